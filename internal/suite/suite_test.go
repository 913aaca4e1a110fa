package suite

import (
	"context"
	"fmt"
	"os"
	"sort"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/kinds"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// Most of this package is tested through the command, by the scripts in cmd/langspec/testdata/script.

func write(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
}

// TestAnInterruptIsReportedOnce interrupts an update as it starts to check, and as it starts to run examples.
func TestAnInterruptIsReportedOnce(t *testing.T) {
	text := "langspec: grammar\nproductions: S -> 'a'\nexamples:\n"
	for i := range 10 {
		text += fmt.Sprintf("  e%d: a\n", i)
	}
	for phase, want := range map[string]string{"checking": "3 specs not checked", "running": "30 examples not run"} {
		t.Chdir(t.TempDir())
		for _, name := range []string{"a.yaml", "b.yaml", "c.yaml"} {
			write(t, name, text)
		}
		const leftOver = "golden/a/old.golden"
		if err := goldenFiles.Write(leftOver, []byte("verdict: accept\n")); err != nil {
			t.Fatal(err)
		}
		ctx, interrupt := context.WithCancel(t.Context())
		defer interrupt()
		result, err := Test([]string{"."}, Options{Update: true, Work: limit.Work{Context: ctx}, Progress: func(_, _ int, what string) {
			if strings.HasPrefix(what, phase) {
				interrupt()
			}
		}})
		if err != nil {
			t.Fatal(err)
		}
		var messages []string
		for _, s := range result.Specs {
			for _, c := range append(s.Cases, s.Check) {
				for _, d := range c.Diagnostics {
					messages = append(messages, d.Message)
				}
			}
		}
		if len(messages) != 1 || !strings.Contains(messages[0], want) || result.Status() != Undecided || isGone(leftOver) {
			t.Errorf("%s: status %d, messages %q, left-over file gone: %t", phase, result.Status(), messages, isGone(leftOver))
		}
	}
}

// TestAVerdictDoesNotDependOnEarlierRuns finds, for an example of each bundled
// spec, the fewest steps that decide it once all examples have filled the caches.
// A spec that has run nothing must need just as many.
func TestAVerdictDoesNotDependOnEarlierRuns(t *testing.T) {
	paths, err := find([]string{"../../specs"})
	if testing.Short() {
		paths, err = find([]string{"../../specs/starters"})
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range paths {
		open := func() *engine.Spec {
			s, err := kinds.Open(path)
			if err != nil {
				t.Fatal(err)
			}
			return s
		}
		used := open()
		if used.File.Part {
			continue
		}
		used.Check(engine.CheckOptions{})
		examples := used.File.Examples
		for _, e := range examples {
			Judge(used, e, engine.RunOptions{})
		}
		for _, e := range []spec.Example{examples[0], examples[len(examples)-1]} {
			decides := func(s *engine.Spec, steps int64) bool {
				c := Judge(s, e, engine.RunOptions{Work: limit.Work{Steps: steps}}).Case
				return c.Verdict != spec.Unknown
			}
			const most = 200_000
			fewest := int64(1 + sort.Search(most, func(i int) bool { return decides(used, int64(i+1)) }))
			if fewest > 1 && decides(open(), fewest-1) || fewest <= most && !decides(open(), fewest) {
				t.Errorf("%s: %s needs %d steps after the others, but not when it runs first", path, e.Name, fewest)
			}
		}
	}
}
