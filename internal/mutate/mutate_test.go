package mutate

import (
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/suite"
)

// specs has one of each kind, and one with a source. Their examples are weak on purpose.
func specs() []string {
	all := []string{"operators.yaml", "version.yaml", "lists.yaml", "counts.yaml", "stack.yaml"}
	if testing.Short() {
		return all[:1]
	}
	return all
}

// scratch returns the path of a spec in a copy of the test data, with its golden files written.
func scratch(t *testing.T, name string) string {
	t.Helper()
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS("testdata")); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(folder, name)
	update(t, path)
	return path
}

func update(t *testing.T, path string) {
	t.Helper()
	if result, err := suite.Test([]string{path}, suite.Options{Update: true}); err != nil || result.Status() != suite.Passed {
		t.Fatalf("%s does not pass: %v, %+v", path, err, result.Specs[0])
	}
}

func mutated(t *testing.T, path string) *Report {
	t.Helper()
	r, err := Spec(path, suite.Options{}, 0)
	if err != nil || !r.Mutated {
		t.Fatalf("%s: %v", path, err)
	}
	return r
}

// rewrite changes a file, and returns a function that restores it.
func rewrite(t *testing.T, path string, change func(string) string) (restore func()) {
	t.Helper()
	old, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	write := func(content string) {
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	write(change(string(old)))
	return func() { write(string(old)) }
}

// want has, for each spec, changes that its examples miss, each with a shortest program that shows it.
var want = map[string]map[string]string{
	"operators.yaml": {"E1.v - E2.v => E1.v": "0 - 1", "number(d.text) < 8 => number(d.text) <= 8": "8", "E2.v != 0 => true": "0 / 0"},
	"version.yaml":   {`1*2("." number) => 1*3("." number)`: "0.0.0.0", "%x61-63 => %x61-62": "0.0-c"},
	"lists.yaml":     {"{Item ','}* => {Item ','}+": "[]", "'!'? => nothing": "[]!", "[a-z_][a-z0-9]* => [a-z][a-z0-9]*": "[_]"},
	"counts.yaml":    {"where N is even => EMPTY": "a.", "N b run => N1 b run": "aab", "'!' => nothing": "aa!"},
	"stack.yaml":     {"Op* => Op+": "", "s-stack(xi) = <> => true": "0drop"},
}

func TestPastedWitnessesKillTheirMutants(t *testing.T) {
	for _, name := range specs() {
		t.Run(name, func(t *testing.T) {
			path := scratch(t, name)
			before := mutated(t, path)
			if before.Status() != suite.Failed || before.Killed+len(before.Survivors) != before.Mutants {
				t.Errorf("status %d for %s", before.Status(), before.Summary())
			}
			unspaced := func(program string) string { return strings.ReplaceAll(program, " ", "") }
			for change, program := range want[name] {
				isWanted := func(s Survivor) bool {
					return s.Change == change && s.Witness != nil && len(unspaced(s.Witness.Program)) == len(unspaced(program))
				}
				if !slices.ContainsFunc(before.Survivors, isWanted) {
					t.Errorf("%s has no witness as short as %q", change, program)
				}
			}

			rewrite(t, path, func(text string) string {
				for _, w := range before.Examples {
					text += "  " + w.Example + "\n"
				}
				return text
			})
			update(t, path)
			for _, s := range mutated(t, path).Survivors {
				wasWitnessed := func(old Survivor) bool {
					return old.Witness != nil && old.Change == s.Change && old.Pos.String() == s.Pos.String()
				}
				if slices.ContainsFunc(before.Survivors, wasWitnessed) {
					t.Errorf("%s: %s survives its witness", s.Pos, s.Change)
				}
			}
		})
	}
}

// The oracle makes each change in the text of the file, and tests the spec from scratch.
func TestMutantsFareAsEditedSpecsDo(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	for _, name := range specs() {
		t.Run(name, func(t *testing.T) {
			path := scratch(t, name)
			tested, original, _ := suite.TestExamples(path, suite.Options{})
			s := newSession(original, suite.Options{}, 0)
			s.takeExamples(tested.Cases)
			s.explore()
			fates := map[fate]int{}
			for _, m := range slices.Concat(s.probedMutants(), s.variants()) {
				s.test(m)
				before, word, after := diag.Excerpt(m.Pos)
				line := before + word + after
				// What is left out may take a separator with it, and a pattern is shown whole.
				at := strings.LastIndex(line[:min(len(before)+len(m.Old), len(line))], m.Old)
				if m.New == "" || at < 0 || m.fate == untested {
					continue
				}
				restore := rewrite(t, m.Pos.File(), func(text string) string {
					return strings.Replace(text, line, line[:at]+m.New+line[at+len(m.Old):], 1)
				})
				edited, runnable, _ := suite.TestExamples(path, suite.Options{})
				restore()
				if runnable == nil { // the new text needs YAML quotes, or is a mistake that check sees
					continue
				}
				fates[m.fate]++
				if noticed := edited.Status() != suite.Passed; noticed == (m.fate == survived) {
					t.Errorf("%s: %s => %s has the fate %d", m.Pos, m.Old, m.New, m.fate)
				}
			}
			if fates[survived] < 3 || fates[killed] < 3 {
				t.Errorf("too few mutants were tried: %v", fates)
			}
		})
	}
}

func TestTheReportIsTheSameOnAnyNumberOfCores(t *testing.T) {
	if testing.Short() {
		t.Skip("it mutates a spec twice")
	}
	path := scratch(t, "stack.yaml")
	listing := func(cores int) (lines []string) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		r := mutated(t, path)
		for _, d := range r.Case().Diagnostics {
			lines = append(lines, d.Pos.String(), d.Message)
		}
		for _, w := range r.Examples {
			lines = append(lines, w.Example)
		}
		return append(lines, r.Summary())
	}
	if one, many := listing(1), listing(5); !reflect.DeepEqual(one, many) {
		t.Errorf("one core:\n%q\nfive:\n%q", one, many)
	}
}

// written returns the path of a new spec.
func written(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "spec.yaml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestARunThatKillsNothingIsUndecided(t *testing.T) {
	r := mutated(t, written(t, "langspec: grammar\nproductions: S ->\n"))
	if r.Status() != suite.Undecided {
		t.Errorf("the status is %d, with %s", r.Status(), r.Summary())
	}
}

// An ordinary run has sum(15) folded, and so takes far fewer steps than one with probes.
func TestAnExampleThatIsLeftOutIsNamed(t *testing.T) {
	path := written(t, `langspec: attribute-grammar
record: nothing
functions:
  sum(n): if n = 0 then 0 else n + sum(n - 1)
productions:
  S -> 'a': 'S.v = length([sum(15) | i in 1..500])'
examples:
  tight: {input: a, result: 500, limits: {steps: 9000}}
`)
	tested, original, err := suite.TestExamples(path, suite.Options{})
	if err != nil || tested.Status() != suite.Passed {
		t.Fatalf("the spec does not pass: %v, %+v", err, tested)
	}
	if got := newSession(original, suite.Options{}, 0).takeExamples(tested.Cases); !slices.Equal(got, []string{"tight"}) {
		t.Errorf("left out: %q", got)
	}
}
