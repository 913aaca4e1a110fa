// Package story puts what a search found into words: faults, loops, the
// runs that lead to different results, traces and graphs.
package story

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/control"
	"github.com/langspec/langspec/internal/vdl/rules"
	"github.com/langspec/langspec/internal/vdl/search"
)

// How much an explanation shows.
const (
	ancestorsShown = 10
	stepsShown     = 24
	resultsShown   = 8
	argumentBytes  = 48
)

// Teller explains one search.
type Teller struct {
	Graph *search.Graph
	// NewEvaluator returns an evaluator for taking steps again, with a budget of its own.
	NewEvaluator func() *rules.Evaluator

	routes *search.Routes
}

func (t *Teller) route(v int) []search.Edge { return t.shortest().To(v) }

func (t *Teller) shortest() *search.Routes {
	if t.routes == nil {
		t.routes = t.Graph.Routes()
	}
	return t.routes
}

func (t *Teller) pos(op *control.Op) diag.Pos {
	if in := t.Graph.Machine.Instructions[op.Index]; !in.BuiltIn {
		return in.Pos
	}
	return diag.Pos{}
}

func short(v value.Value) string { return v.Shortened(argumentBytes) }

// Fault gives the fault with its instruction, and the chain of instructions above that.
func (t *Teller) Fault() diag.Diagnostic {
	f := t.Graph.Fault
	d := f.Diagnostic()
	d.Details = slices.Clone(d.Details)
	if f.Under == search.NoLeaf {
		d.Details = append(d.Details, diag.Detail{Text: "in the final state, after the last step"})
		return d
	}
	state := t.Graph.State(f.Vertex)
	leaf := state.Leaf(f.Under)
	d.Details = append(d.Details, diag.Detail{Pos: t.pos(leaf.Op), Text: "in the instruction " + leaf.Call(value.Value.Brief)})
	for _, above := range state.Control().Ancestors(f.Under, ancestorsShown) {
		d.Details = append(d.Details, diag.Detail{Pos: t.pos(above.Op), Text: "under " + above.Text})
	}
	if leaf.Depth > ancestorsShown {
		d.Details = append(d.Details, diag.Detail{Text: "and under " + diag.Count(int64(leaf.Depth-ancestorsShown), "more instruction")})
	}
	return d
}

// Limit names the limit that ended the search, and says how far it had come.
func (t *Teller) Limit() diag.Diagnostic {
	d := t.Graph.Limit.Diagnostic()
	if found := len(t.Graph.Results); t.Graph.Branched {
		text := fmt.Sprintf("the order of steps may matter here; %s gave %s so far, and --schedule first follows one run", diag.Count(int64(t.Graph.Len()), "state"), diag.Count(int64(found), "result"))
		d.Details = append(slices.Clone(d.Details), diag.Detail{Text: text})
	}
	return d
}

// Loop shows the steps of a loop from which no run can end.
func (t *Teller) Loop(oneSchedule bool) diag.Diagnostic {
	trap := t.Graph.Trap
	var period int64
	for _, e := range trap.Loop {
		period += e.Steps
	}
	d := diag.Diagnostic{Code: diag.EndlessLoop, Severity: diag.Error}
	if d.Message = "the machine reaches a state from which no run can end"; oneSchedule {
		d.Message = "the run that always takes the first leaf never ends"
	}
	d.Message += ": it comes back to that state after " + diag.Count(period, "step")
	outermost := -1
	for step := range t.Graph.Replay(t.NewEvaluator(), trap.Vertex, trap.Loop) {
		if pos := t.pos(step.Leaf.Op); pos != (diag.Pos{}) && (outermost < 0 || step.Leaf.Depth < outermost) {
			d.Pos, outermost = pos, step.Leaf.Depth
		}
		if d.Details = append(d.Details, diag.Detail{Pos: t.pos(step.Leaf.Op), Text: t.step(step)}); len(d.Details) == stepsShown {
			break
		}
	}
	if more := period - int64(len(d.Details)); more > 0 {
		d.Details = append(d.Details, diag.Detail{Text: "and " + diag.Count(more, "more step")})
	}
	if outermost < 0 {
		d.Pos = t.Graph.Machine.Pos
	}
	d.Details = append(d.Details, diag.Detail{Text: "the state has " + strings.Join(t.components(t.Graph.State(trap.Vertex), value.Value.Brief), ", ")})
	return d
}

// step prints an instruction with what it returns and changes.
func (t *Teller) step(s search.Step) string {
	changes := t.changes(s, short)
	if len(changes) == 0 {
		return s.Leaf.Call(short)
	}
	return s.Leaf.Call(short) + " gives " + strings.Join(changes, ", ")
}

func (t *Teller) changes(s search.Step, show func(value.Value) string) (lines []string) {
	if s.Passes {
		lines = append(lines, "PASS: "+show(s.Pass))
	}
	return append(lines, t.data(&s.After, s.Before.Data, show)...)
}

// data prints, in order, the components that differ from those of old, which may be nil for none.
func (t *Teller) data(s *search.State, old []value.Value, show func(value.Value) string) (lines []string) {
	selectors := t.Graph.Machine.Components
	var changed []int
	for i, v := range s.Data {
		if old == nil && !v.IsNull() || old != nil && !value.Equal(v, old[i]) {
			changed = append(changed, i)
		}
	}
	slices.SortFunc(changed, func(i, j int) int { return value.Compare(selectors[i], selectors[j]) })
	for _, i := range changed {
		lines = append(lines, selectors[i].Key()+": "+show(s.Data[i]))
	}
	return lines
}

// components prints a whole state.
func (t *Teller) components(s *search.State, show func(value.Value) string) []string {
	return append(t.data(s, nil, show), "s-c: "+show(s.Control().Value()))
}

// Several shows where the runs to two of the results part, and a shortest run to each. The results are sorted.
func (t *Teller) Several(results []search.Result) diag.Diagnostic {
	d := diag.Diagnostic{
		Code: diag.SeveralResults, Severity: diag.Note, Pos: t.Graph.Machine.Pos,
		Message: fmt.Sprintf("the order of steps matters: there are %d results", len(results)),
	}
	var paths [][]search.Edge
	for _, r := range results[:min(len(results), resultsShown)] {
		paths = append(paths, t.route(t.nearest(r)))
	}
	if before, steps, ok := t.parting(paths[0], paths[1]); ok {
		d.Details = []diag.Detail{{Text: fmt.Sprintf("two runs first part at step %d, where s-c is %s", before+1, steps[0].Before.Control().Value().Shortened(treeBytes))}}
		for i, step := range steps {
			d.Details = append(d.Details, diag.Detail{Pos: t.pos(step.Leaf.Op), Text: fmt.Sprintf("the run to %s goes on with %s", short(results[i].Value), t.step(step))})
		}
		d.Pos = cmp.Or(t.pos(steps[0].Leaf.Op), d.Pos)
	}
	for i, path := range paths {
		length := diag.Count(t.shortest().Steps[path[len(path)-1].To], "step")
		d.Details = append(d.Details, diag.Detail{Text: fmt.Sprintf("a shortest run to %s (%s): %s", short(results[i].Value), length, t.outline(path))})
	}
	if more := len(results) - len(paths); more > 0 {
		d.Details = append(d.Details, diag.Detail{Text: "and " + diag.Count(int64(more), "more result")})
	}
	return d
}

// parting returns the first steps in which two paths differ, and the number of steps before them.
// Two edges through one callee start alike. It reports false if they stay so for longer than can be retraced.
func (t *Teller) parting(a, b []search.Edge) (before int64, steps [2]search.Step, ok bool) {
	at := 0
	for ; a[0] == b[0]; a, b = a[1:], b[1:] {
		at, before = int(a[0].To), before+a[0].Steps
	}
	next, stop := iter.Pull(t.Graph.Replay(t.NewEvaluator(), at, b))
	defer stop()
	for steps[0] = range t.Graph.Replay(t.NewEvaluator(), at, a) {
		if steps[1], ok = next(); !ok || steps[0].Under != steps[1].Under {
			return before, steps, ok
		}
		before++
	}
	return before, steps, false
}

func (t *Teller) nearest(r search.Result) int {
	steps := t.shortest().Steps
	return slices.MinFunc(r.Vertices, func(a, b int) int { return int(steps[a] - steps[b]) })
}

// outline prints a run on one line. Of a long one it names only the steps that were chosen among others.
func (t *Teller) outline(path []search.Edge) string {
	var parts []string
	left := t.shortest().Steps[path[len(path)-1].To]
	if left <= stepsShown {
		for step := range t.Graph.Replay(t.NewEvaluator(), 0, path) {
			parts = append(parts, step.Leaf.Call(short))
		}
		return strings.Join(parts, ", ")
	}
	at, skipped := 0, int64(0)
	for _, e := range path {
		leaf, chosen := t.Graph.Chosen(at, e)
		if chosen && len(t.Graph.Edges(at)) > 1 && len(parts) < stepsShown {
			if skipped > 0 {
				parts = append(parts, "["+diag.Count(skipped, "step")+"]")
			}
			parts, skipped = append(parts, leaf.Call(short)), e.Steps-1
		} else {
			skipped += e.Steps
		}
		at = int(e.To)
	}
	if skipped > 0 {
		parts = append(parts, "["+diag.Count(skipped, "step")+"]")
	}
	return strings.Join(parts, ", ")
}
