package vdl_test

import (
	"fmt"
	"regexp"
	"slices"
	"sort"
	"strings"
	"sync"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

func TestPartialResult(t *testing.T) {
	const onlyInts = "state: {s-c: is-control, s-x: is-int}\n"
	for _, c := range []struct{ spec, want string }{
		{machine("keep(3); error('stop'); keep(2); keep(1)"), "2"},
		{machine("error"), "0"},
		{machine("keep(v); v: double('a'); bump"), "1"},
		{machine("spin; keep(7)"), "7"},
		// A step that fails changes nothing.
		{machine("s-x: 1\ns-y: 1 / 0"), "0"},
		{machine("keep('a'); keep(4)") + onlyInts, "4"},
		// Where the first schedule fails, that is the run that is reported.
		{machine("null; {error; keep(1)}, keep(2)"), "1"},
		// The control is left out.
		{"langspec: vdl\ninitial: {s-c: error, s-x: 1}\n", "{s-x: 1}"},
		// There is no failed state, or the result has no value in it.
		{machine("keep(1)"), "none"},
		{"langspec: vdl\ninitial: {s-c: null, s-x: 1 / 0}\n", "none"},
		{"langspec: vdl\nresult: 1 / s-x(xi)\ninitial: {s-c: error, s-x: 0}\n", "none"},
		{machine("count(0)"), "none"},
	} {
		o := enginetest.Load(t, c.spec).Run(enginetest.Program("5"), engine.RunOptions{Work: limit.Work{Steps: 10_000}})
		got := "none"
		if o.Partial != nil {
			got = o.Partial.String()
		}
		if got != c.want {
			t.Errorf("got %s, want %s\n%s", got, c.want, c.spec)
		}
	}
}

func TestErrorWithTheSpecsMessageAndPlace(t *testing.T) {
	for _, c := range []struct{ definition, specMessage, word string }{
		{"error", "", "error"},
		{"error('stop')", "stop", "error"},
		{"error('stop', {line: 1, column: 5})", "stop", "7"},
		{"s-x: error('stop', {line: 1, column: 5})", "stop", "7"},
		{"error('stop', {line: 9, column: 1})", "stop", "error"},
		{"error('stop', 1)", "", "error"},
	} {
		definition := strings.NewReplacer("line", "'line'", "column", "'column'").Replace(c.definition)
		o := enginetest.Load(t, machine(definition)).Run(enginetest.Program("[5, 7]"), engine.RunOptions{})
		reason := o.Diagnostics[0]
		_, word, _ := diag.Excerpt(reason.Pos)
		if o.Verdict != spec.Error || reason.SpecMessage != c.specMessage || word != c.word {
			t.Errorf("%s: %s at %q, with the spec's message %q", c.definition, o.Verdict, word, reason.SpecMessage)
		}
	}
}

func TestLimitShowsTheInstructionChain(t *testing.T) {
	const more = "  climb: keep(0); climb\n  endless(n): |\n    PASS: forever(n)\n"
	for definition, want := range map[string]string{
		"keep(v); v: add(1, w); w: count(0)": `in the instruction count\(\d+\)\nunder add\(1, w\)\nunder keep\(v\)$`,
		"both(a, b); a: count(0), b: get":    `in the instruction count\(\d+\)\nunder both\(a, b\)$`,
		"climb":                              `in the instruction climb(\nunder keep\(0\)){10}\nand under [\d,]+ more instructions$`,
		"keep(v); v: endless(1)":             `more calls\nin the instruction endless\(1\)\nunder keep\(v\)$`,
	} {
		text := strings.Replace(machine(definition), "functions:\n", "functions:\n  forever(n): forever(n + 1)\n", 1) + more
		o := enginetest.Load(t, text).Run(enginetest.Program("5"), engine.RunOptions{Work: limit.Work{Steps: 5000}})
		if got := told(o); o.Verdict != spec.Unknown || !regexp.MustCompile(want).MatchString(got) {
			t.Errorf("%s: %s\n%s", definition, o.Verdict, got)
		}
	}
}

// TestLimitNeverChangesAVerdict lets the budget end at each point of a run. What
// is found by then must be true of the whole run, and nothing may panic.
func TestLimitNeverChangesAVerdict(t *testing.T) {
	machines, stride := uint64(40), int64(7)
	if testing.Short() {
		machines, stride = 8, 53
	}
	var unknown, decided int
	for seed := range machines {
		d := randomDesign(seed)
		s := enginetest.Load(t, d.String())
		whole := s.Run(enginetest.Program("0"), engine.RunOptions{Work: limit.Work{Steps: 100_000}})
		if whole.Verdict == spec.Unknown || whole.Verdict == spec.Error && len(whole.Results) > 0 {
			continue // its own results may be incomplete
		}
		for steps := int64(1); steps < 2000; steps += stride {
			cut := s.Run(enginetest.Program("0"), engine.RunOptions{Work: limit.Work{Steps: steps}})
			if cut.Verdict != spec.Unknown {
				decided++
				if brief(cut) != brief(whole) {
					t.Fatalf("seed %d: %s in %d steps, but %s in the end\n%s", seed, brief(cut), steps, brief(whole), d)
				}
				break
			}
			unknown++
			isWrong := func(result string) bool { return !slices.Contains(whole.Printed(), result) }
			if cut.Diagnostics[0].Pos.Line() == 0 || slices.ContainsFunc(cut.Printed(), isWrong) {
				t.Fatalf("seed %d, %d steps: %s\n%s%s", seed, steps, brief(cut), enginetest.Describe(cut.Diagnostics), d)
			}
		}
	}
	if unknown == 0 || decided == 0 {
		t.Errorf("%d runs were cut short, and %d were not", unknown, decided)
	}
}

// TestVerdictDoesNotDependOnEarlierRuns finds the fewest steps that a program
// needs, each time on a machine that is newly loaded. It must need exactly as
// many after other runs have filled any cache that they might share.
func TestVerdictDoesNotDependOnEarlierRuns(t *testing.T) {
	var table []string
	for i := range 100 {
		table = append(table, fmt.Sprintf("k%d: %d", i*37%100, i))
	}
	text := machine("is-table(table) and is-int-list(t) -> null; keep(length([k | k in selectors(table)])), keep(length(text(table)))") +
		"predicates:\n  is-table: {is-string: is-int}\nprogram: is-int-list\ngiven: {table: {" + strings.Join(table, ", ") + "}}\n"
	verdict := func(s *engine.Spec, steps int) spec.Verdict {
		return s.Run(enginetest.Program("[1, 2, 3]"), engine.RunOptions{Work: limit.Work{Steps: int64(steps)}}).Verdict
	}
	needed := 1 + sort.Search(1<<15, func(i int) bool { return verdict(enginetest.Load(t, text), 1+i) == spec.Accept })

	used := enginetest.Load(t, text)
	used.Check(engine.CheckOptions{})
	var others sync.WaitGroup
	for _, steps := range []int{needed / 3, needed / 2, needed, 2 * needed} {
		others.Add(1)
		go func() {
			defer others.Done()
			verdict(used, steps)
		}()
	}
	others.Wait()
	if short, enough := verdict(used, needed-1), verdict(used, needed); short != spec.Unknown || enough != spec.Accept {
		t.Errorf("a first run needs %d steps; a later one is %s with one fewer, and %s with as many", needed, short, enough)
	}
}
