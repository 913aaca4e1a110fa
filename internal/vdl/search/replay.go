package search

import (
	"iter"
	"slices"

	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/control"
	"github.com/langspec/langspec/internal/vdl/rules"
)

// Step is one step of a run, taken again to be shown.
type Step struct {
	Leaf          *control.Node
	Under         int // the number of nodes that lay on the leaf
	Before, After State
	Passes        bool
	Pass          value.Value
}

// Take takes the step of the leaf that lies under the given number of nodes. It reports false on a fault.
func Take(ev *rules.Evaluator, from State, under int) (step Step, ok bool) {
	e := editor{budget: ev.Budget}
	e.seek(&from, under)
	ev.Budget.Spend(int64(len(from.crown)))
	fault := ev.Try(func() {
		effect := e.effect(ev)
		e.perform(effect)
		step = Step{Leaf: from.Leaf(under), Under: under, Before: from, After: e.close(), Passes: effect.Passes, Pass: effect.Pass}
	})
	return step, fault == nil
}

// Chosen returns the leaf with which an edge from a vertex starts, if that was chosen among others.
func (g *Graph) Chosen(from int, e Edge) (leaf *control.Node, ok bool) {
	if e, _ = g.unfold(e); e.how < 0 {
		return nil, false
	}
	return g.vertices[from].Leaf(int(e.how)), true
}

// unfold takes an edge through a callee apart into the call and the callee's path. Any other edge stays as it is.
func (g *Graph) unfold(e Edge) (first Edge, rest []Edge) {
	if e.how > calling {
		return e, nil
	}
	call := (*g.callEdges)[calling-e.how]
	return Edge{Steps: 1, how: int32(call.under)}, call.path
}

// Replay yields the steps of a path from a vertex. It ends early if the evaluator's budget does.
func (g *Graph) Replay(ev *rules.Evaluator, from int, path []Edge) iter.Seq[Step] {
	return func(yield func(Step) bool) {
		state := g.vertices[from].State
		for paths := [][]Edge{path}; len(paths) > 0 && ev.Budget.Err() == nil; {
			last := len(paths) - 1
			if len(paths[last]) == 0 {
				paths = paths[:last]
				continue
			}
			e, callee := g.unfold(paths[last][0])
			paths = append(paths[:last], paths[last][1:], callee)
			for under := range e.leaves(ev, state) {
				step, ok := Take(ev, state, under)
				if !ok || !yield(step) {
					return
				}
				state = step.After
			}
		}
	}
}

// leaves yields, for each step of the edge, the number of nodes that lie on its leaf.
func (e Edge) leaves(ev *rules.Evaluator, from State) iter.Seq[int] {
	if e.how == commuting {
		var taken []int
		c := commuter{ev: ev, editor: editor{budget: ev.Budget}, taken: func(under int) { taken = append(taken, under) }}
		c.follow(&from, e.Steps)
		return slices.Values(taken)
	}
	return func(yield func(int) bool) {
		for i := int64(0); i < e.Steps && yield(int(max(e.how, 0))); i++ {
		}
	}
}
