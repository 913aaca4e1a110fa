// Package story puts what a search found into words: faults, loops, the
// runs that lead to different results, traces and graphs.
package story

import (
	"cmp"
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
	stepsShown    = 24
	resultsShown  = 8
	argumentBytes = 48
	treeBytes     = 400
)

// Teller explains one search.
type Teller struct {
	Graph *search.Graph
	// NewEvaluator returns an evaluator for taking steps again, with a budget of its own.
	NewEvaluator func() *rules.Evaluator

	routes *search.Routes // made when first needed
}

// route returns a shortest path from the first state to a vertex.
func (t *Teller) route(v int) []search.Edge { return t.shortest().To(v) }

// nearest returns the final state with a result that takes the fewest steps to reach.
func (t *Teller) nearest(r search.Result) int {
	steps := t.shortest().Steps
	return slices.MinFunc(r.Vertices, func(a, b int) int { return cmp.Compare(steps[a], steps[b]) })
}

func (t *Teller) shortest() *search.Routes {
	if t.routes == nil {
		t.routes = t.Graph.Routes()
	}
	return t.routes
}

// pos returns where an instruction is defined, or nowhere if it is built in.
func (t *Teller) pos(op *control.Op) diag.Pos {
	if in := t.Graph.Machine.Instructions[op.Index]; !in.BuiltIn {
		return in.Pos
	}
	return diag.Pos{}
}

func short(v value.Value) string { return v.Shortened(argumentBytes) }

// describeStep prints an instruction with what it returns and changes.
func (t *Teller) describeStep(s search.Step) string {
	changes := t.changes(s, short)
	if len(changes) == 0 {
		return s.Leaf.Call(short)
	}
	return s.Leaf.Call(short) + " gives " + strings.Join(changes, ", ")
}

// changes prints what a step returns, and the components that it changes.
func (t *Teller) changes(s search.Step, show func(value.Value) string) (lines []string) {
	if s.Passes {
		lines = append(lines, "PASS: "+show(s.Pass))
	}
	return append(lines, t.changedData(s.After.Data, s.Before.Data, show)...)
}

// changedComponents returns the indexes of the components that differ from the old ones, in the order of their selectors.
func (t *Teller) changedComponents(data, old []value.Value) (changed []int) {
	for i, v := range data {
		if !value.Equal(v, old[i]) {
			changed = append(changed, i)
		}
	}
	selectors := t.Graph.Machine.Components
	slices.SortFunc(changed, func(i, j int) int { return value.Compare(selectors[i], selectors[j]) })
	return changed
}

// changedData prints the components that differ from the old ones.
func (t *Teller) changedData(data, old []value.Value, show func(value.Value) string) (lines []string) {
	for _, i := range t.changedComponents(data, old) {
		lines = append(lines, t.Graph.Machine.Components[i].Key()+": "+show(data[i]))
	}
	return lines
}

// data prints the components of a state that are not null, but for the control.
func (t *Teller) data(s *search.State, show func(value.Value) string) []string {
	return t.changedData(s.Data, make([]value.Value, len(s.Data)), show)
}

// components prints a whole state.
func (t *Teller) components(s *search.State, show func(value.Value) string) []string {
	return append(t.data(s, show), "s-c: "+show(s.Control().Value()))
}
