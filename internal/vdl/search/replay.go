package search

import (
	"iter"
	"slices"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/control"
	"github.com/langspec/langspec/internal/vdl/rules"
)

// Step is one step of a run, taken again to be shown.
type Step struct {
	Leaf          *control.Node
	Offset        int // of that leaf
	Before, After State
	Passes        bool
	Pass          value.Value
}

// Take takes the step of the leaf at an offset. It reports false on a fault or a limit.
func Take(ev *rules.Evaluator, from State, offset int) (Step, bool) {
	step := Step{Leaf: from.Leaf(offset), Offset: offset, Before: from}
	fault := ev.Try(func() {
		ev.Budget.Charge(int64(len(from.crown)))
		e := editor{budget: ev.Budget}
		e.seek(&from, offset)
		effect := e.effect(ev)
		e.perform(effect)
		step.After = e.close()
		step.Passes = effect.Passes
		step.Pass = effect.Pass
	})
	return step, fault == nil
}

// Chosen returns the leaf with which an edge from a vertex starts, if that was chosen among others.
func (g *Graph) Chosen(from int, e Edge) (leaf *control.Node, ok bool) {
	first, _ := g.unfold(e)
	if first.course < 0 {
		return nil, false
	}
	return g.vertices[from].Leaf(int(first.course)), true
}

// unfold takes an edge through a callee apart into the call and the callee's path. Any other edge stays as it is.
func (g *Graph) unfold(e Edge) (first Edge, rest []Edge) {
	index, ok := e.course.call()
	if !ok {
		return e, nil
	}
	call := (*g.callEdges)[index]
	return Edge{Steps: 1, course: course(call.offset)}, call.path
}

// Replay yields the steps of a path from a vertex. It ends early if the evaluator's budget does.
func (g *Graph) Replay(ev *rules.Evaluator, from int, path []Edge) iter.Seq[Step] {
	return func(yield func(Step) bool) {
		state := g.vertices[from].State
		// What is left of the path of each open call, the innermost last.
		pending := [][]Edge{path}
		for len(pending) > 0 && ev.Budget.Err() == nil {
			last := len(pending) - 1
			if len(pending[last]) == 0 {
				pending = pending[:last]
				continue
			}
			e, calleePath := g.unfold(pending[last][0])
			pending[last] = pending[last][1:]
			pending = append(pending, calleePath)
			for offset := range e.offsets(ev, state) {
				step, ok := Take(ev, state, offset)
				if !ok || !yield(step) {
					return
				}
				state = step.After
			}
		}
	}
}

// offsets yields the leaf of each step of an edge, other than one through a callee.
func (e Edge) offsets(ev *rules.Evaluator, from State) iter.Seq[int] {
	switch e.course {
	case commuting:
		// The graph does not keep these steps, but the commuter takes the same ones again.
		// If the budget ends meanwhile, none of them can be taken.
		var taken []int
		c := newCommuter(ev)
		c.taken = func(offset int) { taken = append(taken, offset) }
		limit.Catch(func() { c.follow(&from, e.Steps) })
		return slices.Values(taken)
	case inOrder:
		return func(yield func(int) bool) {
			for range e.Steps {
				if !yield(0) {
					return
				}
			}
		}
	}
	return slices.Values([]int{int(e.course)})
}
