//go:build unix

package bench

import (
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/spec"
)

// algol68 returns the spec that algol68spec makes from the Report.
func algol68(b *testing.B) string {
	b.Helper()
	text, err := exec.Command("go", "run", root+"/cmd/algol68spec", outside(b, "LANGSPEC_ALGOL68")).Output()
	if err != nil {
		b.Fatal(err)
	}
	return string(text)
}

// BenchmarkAlgol68Load runs the shortest program, so nearly all its time goes into loading the spec.
func BenchmarkAlgol68Load(b *testing.B) {
	measure(b, "accept", langspec(b), "run", write(b, "algol68.yaml", algol68(b)), "-e", "(SKIP)")
}

func BenchmarkAlgol68Check(b *testing.B) {
	measure(b, "ok ", langspec(b), "check", write(b, "algol68.yaml", algol68(b)))
}

// example returns one of the examples in chapter 11 of the Report, with the brackets that this edition lacks or has too many.
func example(b *testing.B, number int) string {
	b.Helper()
	data, err := os.ReadFile(filepath.Join(outside(b, "LANGSPEC_ALGOL68"), "report_5.html"))
	if err != nil {
		b.Fatal(err)
	}
	found := regexp.MustCompile(fmt.Sprintf(`(?s)<a name=B%X>.*?<pre>(.*?)</pre>`, number)).FindSubmatch(data)
	if found == nil {
		b.Fatalf("the Report has no example 11.%d", number)
	}
	return strings.NewReplacer(
		"= INT n, PROC INT)", "= (INT n, PROC (INT)",
		"(t := ABS", "(t := (ABS",
		"((ds := mn))", "((ds := mn)",
		"  a = zero | b |:", "(a = zero | b |:",
		"HEAP CALL := (fdash", "(HEAP CALL := (fdash",
	).Replace(html.UnescapeString(string(found[1])))
}

const fiveLines = `BEGIN
  PROC fac = (INT n) INT: IF n <= 1 THEN 1 ELSE n * fac (n - 1) FI;
  INT sum := 0;
  FOR i TO 5 DO sum +:= fac (i) OD
END`

// BenchmarkAlgol68Run gives programs to a spec that is loaded.
func BenchmarkAlgol68Run(b *testing.B) {
	d := enginetest.Load(b, algol68(b)).Definition
	run := func(name, program string) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if o := d.Run(enginetest.Program(program), engine.RunOptions{}); o.Verdict != spec.Accept {
					b.Fatalf("%s\n%s", o.Verdict, enginetest.Describe(o.Diagnostics))
				}
			}
		})
	}
	run("five-lines", fiveLines)
	// The first nine examples are declarations, and some use others.
	var declarations []string
	for number := 1; number <= 9; number++ {
		declarations = append(declarations, example(b, number))
	}
	run("examples-1-to-9", "BEGIN "+strings.Join(declarations, ";\n")+"; SKIP END")
	run("example-10", example(b, 10))
	// Each of these has one part n times, with its number put in.
	for _, shape := range []struct{ name, before, part, after string }{
		{"declarations", "", "INT v%d := 1; ", "SKIP"},
		{"declared-mode", "MODE A = INT; ", "A v%d := 1; ", "SKIP"},
		{"mode-declared-last", "", "A v%d := 1; ", "MODE A = INT; SKIP"},
		{"one-declaration", "INT ", "v%d, ", "w; SKIP"},
	} {
		for _, n := range []int{40, 100, 400, 1000} {
			run(fmt.Sprintf("%s/n=%d", shape.name, n), "BEGIN "+shape.before+numbered(shape.part, n)+shape.after+" END")
		}
	}
	run("formula/n=30", "BEGIN "+numbered("%d + ", 29)+"1 END")
}

// numbered repeats a text, with the numbers below n put in.
func numbered(format string, n int) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, format, i)
	}
	return b.String()
}
