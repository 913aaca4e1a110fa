package story

import (
	"cmp"
	"fmt"
	"iter"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/vdl/search"
)

// Several shows where the runs to the first two results part, and a shortest run to each result. The results are sorted.
func (t *Teller) Several(results []search.Result) diag.Diagnostic {
	d := diag.Diagnostic{
		Code: diag.SeveralResults, Severity: diag.Note, Pos: t.Graph.Machine.Pos,
		Message: fmt.Sprintf("the order of steps matters: there are %d results", len(results)),
	}
	addDetail := func(pos diag.Pos, format string, args ...any) {
		d.Details = append(d.Details, diag.Detail{Pos: pos, Text: fmt.Sprintf(format, args...)})
	}
	var paths [][]search.Edge
	for _, r := range results[:min(len(results), resultsShown)] {
		paths = append(paths, t.route(t.nearest(r)))
	}

	if shared, steps, ok := t.parting(paths[0], paths[1]); ok {
		tree := steps[0].Before.Control().Value().Shortened(treeBytes)
		addDetail(diag.Pos{}, "two runs first part at step %d, where s-c is %s", shared+1, tree)
		for i, step := range steps {
			addDetail(t.pos(step.Leaf.Op), "the run to %s goes on with %s", short(results[i].Value), t.describeStep(step))
		}
		d.Pos = cmp.Or(t.pos(steps[0].Leaf.Op), d.Pos)
	}
	for i, path := range paths {
		addDetail(diag.Pos{}, "a shortest run to %s (%s): %s", short(results[i].Value), diag.Count(length(path), "step"), t.outline(path))
	}
	if more := len(results) - len(paths); more > 0 {
		addDetail(diag.Pos{}, "and %s", diag.Count(more, "more result"))
	}
	return d
}

// parting returns the first steps in which two paths differ, and the number of steps
// that they share. It reports false if they share more than can be taken again.
func (t *Teller) parting(a, b []search.Edge) (shared int64, steps [2]search.Step, ok bool) {
	// Pass over the edges that they share. Both end in final states, so neither is a prefix of the other.
	at := 0
	for a[0] == b[0] {
		at = int(a[0].To)
		shared += a[0].Steps
		a, b = a[1:], b[1:]
	}
	// Two edges through one callee start alike, so go on step by step.
	nextOfB, stop := iter.Pull(t.Graph.Replay(t.NewEvaluator(), at, b))
	defer stop()
	for stepOfA := range t.Graph.Replay(t.NewEvaluator(), at, a) {
		stepOfB, more := nextOfB()
		if !more {
			break
		}
		if stepOfA.Offset != stepOfB.Offset {
			return shared, [2]search.Step{stepOfA, stepOfB}, true
		}
		shared++
	}
	return 0, steps, false
}

// outline prints a run on one line. Of a long one it names only the steps
// that were chosen among others, as in "[12 steps], bump, [30 steps]".
func (t *Teller) outline(path []search.Edge) string {
	var parts []string
	if length(path) <= stepsShown {
		for step := range t.Graph.Replay(t.NewEvaluator(), 0, path) {
			parts = append(parts, step.Leaf.Call(short))
		}
		return strings.Join(parts, ", ")
	}

	var unnamed int64 // the steps since the last that was named
	countUnnamed := func() {
		if unnamed > 0 {
			parts = append(parts, "["+diag.Count(unnamed, "step")+"]")
		}
	}
	at := 0
	for _, e := range path {
		leaf, chosen := t.Graph.Chosen(at, e)
		if chosen && len(t.Graph.Edges(at)) > 1 && len(parts) < stepsShown {
			countUnnamed()
			parts = append(parts, leaf.Call(short))
			unnamed = e.Steps - 1
		} else {
			unnamed += e.Steps
		}
		at = int(e.To)
	}
	countUnnamed()
	return strings.Join(parts, ", ")
}
