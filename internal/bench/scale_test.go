//go:build unix

package bench

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// BenchmarkThousandSpecs tests 1,000 specs, a quarter of each kind, with 10 examples each.
func BenchmarkThousandSpecs(b *testing.B) {
	kinds := []struct {
		starter string
		program func(n int) string
	}{
		{"grammar", func(n int) string { return strings.Repeat("(a + 2) * ", n) + "b" }},
		{"attribute-grammar", func(n int) string { return strings.Repeat("(1 + 2) * ", n) + "3" }},
		{"w-grammar", func(n int) string { return strings.Repeat("a", n) + strings.Repeat("b", n) + strings.Repeat("c", n) }},
		{"vdl", func(n int) string { return strings.Repeat("{s-left: 1, s-right: ", n) + "2" + strings.Repeat("}", n) }},
	}
	folder := filepath.Join(b.TempDir(), "specs")
	if err := os.Mkdir(folder, 0o777); err != nil {
		b.Fatal(err)
	}
	for i := range 1000 {
		kind := kinds[i%len(kinds)]
		starter, err := os.ReadFile(filepath.Join(root, "specs", "starters", kind.starter+".yaml"))
		if err != nil {
			b.Fatal(err)
		}
		text, _, _ := strings.Cut(string(starter), "\nexamples:")
		text += "\nexamples:\n"
		for n := 1; n <= 10; n++ {
			text += fmt.Sprintf("  size-%d: %q\n", n, kind.program(n))
		}
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprintf("spec-%d.yaml", i)), []byte(text), 0o666); err != nil {
			b.Fatal(err)
		}
	}
	if out, err := exec.Command(langspec(b), "test", "--update", folder).CombinedOutput(); err != nil {
		b.Fatalf("%v\n%.2000s", err, out)
	}
	measure(b, "ok      1000 specs; 10000 examples\n", langspec(b), "test", folder)
}
