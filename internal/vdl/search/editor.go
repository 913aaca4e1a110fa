package search

import (
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/control"
	"github.com/langspec/langspec/internal/vdl/rules"
)

// editor makes a state out of another. It is a zipper over the crown: it goes
// through the nodes from the bottom of the stack, keeping some and performing others.
//
// For example, the tree "a; b; c, {d; e}" has the trunk a b and the crown d e c.
// To perform e, the editor keeps d and drops e, and closing then adds c. Were c
// performed, d e would be a chain, which closing moves onto the trunk.
type editor struct {
	budget *limit.Budget
	data   []value.Value
	trunk  *control.Tree
	done   []*control.Node // the new nodes so far
	ahead  []*control.Node // the old nodes that are left; the node in hand comes first
	// path has the ancestors of the node in hand that are not in the trunk, as indexes into done.
	path []int
	only [1]*control.Node // backs ahead where there is no crown

	saved   *control.Tree // what Rest gave in the last step, if it was asked
	standIn *control.Tree // if not nil, what Rest gives
}

// open starts at the bottom of a state's crown, or at its only leaf.
func (e *editor) open(s *State) {
	e.data = s.Data
	e.done = e.done[:0]
	if s.forked() {
		e.trunk = s.trunk
		e.ahead = s.crown
		return
	}
	e.only[0] = s.trunk.Top
	e.trunk = s.trunk.Below
	e.ahead = e.only[:]
}

// seek opens a state at the node with the given offset.
func (e *editor) seek(s *State, offset int) {
	e.open(s)
	for e.offset() > offset {
		e.keep()
	}
}

// offset returns that of the node in hand.
func (e *editor) offset() int { return len(e.ahead) - 1 }

func (e *editor) atLeaf() bool { return len(e.ahead) == 1 || e.ahead[1].Depth <= e.ahead[0].Depth }

// keep moves on, and leaves the node in hand as it is.
func (e *editor) keep() {
	e.add(e.ahead[0])
	e.ahead = e.ahead[1:]
}

func (e *editor) add(n *control.Node) {
	e.path = append(e.path[:n.Depth-e.trunk.Size()], len(e.done))
	e.done = append(e.done, n)
}

// Rest returns the tree without the leaf in hand.
func (e *editor) Rest() *control.Tree {
	if e.saved == nil {
		e.budget.Charge(int64(restSteps * (len(e.done) + len(e.ahead))))
		e.saved = e.trunk.PushAll(e.done).PushAll(e.ahead[1:])
	}
	return e.saved
}

// Alone reports whether the leaf in hand is the whole tree.
func (e *editor) Alone() bool { return e.ahead[0].Depth == 0 }

// effect works out the step of the leaf in hand.
func (e *editor) effect(ev *rules.Evaluator) *rules.Effect {
	leaf := e.ahead[0]
	e.saved = e.standIn
	ev.Situate(e.data, e)
	effect := ev.Step(leaf.Op, leaf.Label, nil, leaf.Args)
	if e.trunk.Size()+len(e.done)+len(e.ahead)+len(effect.Tree) > rules.MaxNodes {
		ev.Exceed(leaf.Op, rules.ErrNodes)
	}
	return effect
}

// perform takes the step of the leaf in hand, and moves on past the nodes that it makes.
func (e *editor) perform(effect *rules.Effect) {
	leaf := e.ahead[0]
	e.ahead = e.ahead[1:]
	e.data = effect.Apply(e.data)
	e.budget.Charge(int64(rules.NodeSteps * len(effect.Tree)))
	switch {
	case effect.Jumps:
		e.trunk, e.ahead = effect.NewControl().Split()
		e.done = e.done[:0]
	case effect.Passes:
		e.pass(leaf, effect.Pass)
	default:
		for _, d := range effect.Tree {
			if d.Depth == 0 {
				d.Label = leaf.Label // the root takes over the macro's label
			}
			e.add(control.NewNode(d.Op, d.Label, leaf.Depth+int(d.Depth), effect.Args[d.From:d.To]))
		}
	}
}

// pass hands a value to the targets of a leaf's label.
func (e *editor) pass(leaf *control.Node, v value.Value) {
	for _, target := range leaf.Label.Place.Targets {
		depth := leaf.Depth - target.Up
		trunkSize := e.trunk.Size()
		if depth < trunkSize {
			e.trunk = e.trunk.Filled(trunkSize-1-depth, target.Arg, leaf.Label, v)
			continue
		}
		i := e.path[depth-trunkSize]
		e.done[i] = e.done[i].Filled(target.Arg, leaf.Label, v)
	}
}

// close returns the new state, whose crown is good until the editor is used again.
func (e *editor) close() State {
	e.done = append(e.done, e.ahead...)
	// In a chain each node is as deep as it is high in the stack. A node that is less
	// deep has a sibling, so the trunk must end above the shallowest such node.
	base := e.trunk.Size()
	chain := len(e.done)
	for i, n := range e.done {
		if n.Depth != base+i {
			chain = min(chain, n.Depth-base)
		}
	}
	e.budget.Charge(int64(trunkSteps * chain))
	return State{Data: e.data, trunk: e.trunk.PushAll(e.done[:chain]), crown: e.done[chain:]}
}
