package compare_test

import (
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/compare"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/generate"
)

var (
	allSlips = flag.Bool("slips", false, "look for every planted slip with the default effort, which takes minutes")
	seed     = flag.Uint64("seed", 0, "of the search for the slips in testdata")
)

// sampled says how many of the slips are looked for without the flag: one in this many.
const sampled = 6

func effort() int64 {
	if *allSlips {
		return compare.DefaultEffort
	}
	return 2 * generate.Second
}

// plantedSlip is an entry of a slips.json. The witness shows that the slip can be found, and the search never sees it.
type plantedSlip struct{ Name, File, Old, New, Witness string }

// eachSlip calls test with each language of testdata/slips, a slip, and the two definitions without and with it.
func eachSlip(t *testing.T, wanted func(int) bool, test func(*testing.T, plantedSlip, []*engine.Spec)) {
	for _, name := range []string{"functional", "lox", "stack", "typed"} {
		folder := filepath.Join("testdata", "slips", name)
		var slips []plantedSlip
		if err := json.Unmarshal([]byte(readFile(t, filepath.Join(folder, "slips.json"))), &slips); err != nil {
			t.Fatal(err)
		}
		for i, slip := range slips {
			if !wanted(i) {
				continue
			}
			t.Run(name+"/"+slip.Name, func(t *testing.T) {
				copied := t.TempDir()
				if err := os.CopyFS(copied, os.DirFS(folder)); err != nil {
					t.Fatal(err)
				}
				text := readFile(t, filepath.Join(folder, slip.File))
				if strings.Count(text, slip.Old) != 1 {
					t.Fatalf("%s does not have %q once", slip.File, slip.Old)
				}
				if err := os.WriteFile(filepath.Join(copied, slip.File), []byte(strings.Replace(text, slip.Old, slip.New, 1)), 0o666); err != nil {
					t.Fatal(err)
				}
				test(t, slip, []*engine.Spec{open(t, filepath.Join(folder, name+".yaml")), open(t, filepath.Join(copied, name+".yaml"))})
			})
		}
	}
}

func readFile(t *testing.T, path string) string {
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}

// shows reports whether a program tells two definitions apart in ordinary runs.
func shows(specs []*engine.Spec, text string) bool {
	program := enginetest.Program(text)
	return !specs[0].Run(program, engine.RunOptions{}).SameMeaning(specs[1].Run(program, engine.RunOptions{}))
}

func TestPlantedSlipsAreFound(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes some seconds")
	}
	const mostCauses = 5
	// Without the flag, one slip of each language is looked for.
	const oneOfEach = 1
	eachSlip(t, func(i int) bool { return *allSlips || i == oneOfEach }, func(t *testing.T, slip plantedSlip, specs []*engine.Spec) {
		if !shows(specs, slip.Witness) {
			t.Fatalf("the witness %q does not show the slip", slip.Witness)
		}
		report := compare.Specs(specs, compare.Options{Results: true, Seed: *seed})
		if len(report.Disagreements) == 0 {
			t.Fatalf("nothing was found in %d programs", report.Programs)
		}
		first := report.Disagreements[0]
		t.Logf("%d of %d programs disagree, for %d causes: %s", report.Disagreeing, report.Programs, len(report.Disagreements), first.Program)
		if !shows(specs, first.Program) {
			t.Errorf("%q does not show the slip", first.Program)
		}
		if len(report.Disagreements) > mostCauses {
			t.Errorf("one slip is reported as %d causes", len(report.Disagreements))
		}
	})
}
