package search

import (
	"slices"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/control"
	"github.com/langspec/langspec/internal/vdl/rules"
)

// State is a state of the machine. It is immutable. Its control tree is split
// as by [control.Tree.Split], so that a step anywhere copies only the crown.
type State struct {
	Data  []value.Value
	trunk *control.Tree
	crown []*control.Node // empty unless the tree has several leaves
}

// NewState puts components and a control tree together.
func NewState(data []value.Value, tree *control.Tree) State {
	trunk, crown := tree.Split()
	return State{data, trunk, crown}
}

// Control returns the control tree.
func (s *State) Control() *control.Tree { return s.trunk.PushAll(s.crown) }

// Size counts the nodes of the control tree.
func (s *State) Size() int { return s.trunk.Size() + len(s.crown) }

// Final reports whether the control is null.
func (s *State) Final() bool { return s.trunk == nil }

func (s *State) forked() bool { return len(s.crown) > 0 }

// Leaf returns the leaf that lies under the given number of nodes; 0 gives the first leaf.
func (s *State) Leaf(under int) *control.Node {
	if !s.forked() {
		return s.trunk.Top
	}
	return s.crown[len(s.crown)-1-under]
}

// Hash is the same for equal states.
func (s *State) Hash() uint64 {
	h := s.trunk.Hash()
	for _, n := range s.crown {
		h = n.HashOn(h)
	}
	return control.Hash(h, s.Data)
}

// Equal reports whether two states are alike.
func (s *State) Equal(t *State) bool {
	return slices.EqualFunc(s.crown, t.crown, (*control.Node).Equal) &&
		control.SameValues(s.Data, t.Data) && s.trunk.Equal(t.trunk)
}

// kept returns a state from an editor in a form that outlives the editor's next use.
func (s State) kept() State {
	s.crown = slices.Clone(s.crown)
	return s
}

// editor makes a state out of another by going through its nodes from the
// bottom of the stack, keeping some and performing others.
type editor struct {
	budget *limit.Budget
	data   []value.Value
	trunk  *control.Tree
	done   []*control.Node
	rest   []*control.Node // the node in hand comes first
	path   []int           // for each depth below the trunk, where the last such node is in done
	only   [1]*control.Node

	saved   *control.Tree // what Rest gave in the last step, if it was asked
	standIn *control.Tree // if not nil, what Rest gives
}

func (e *editor) open(s *State) {
	e.data, e.trunk, e.rest, e.done = s.Data, s.trunk, s.crown, e.done[:0]
	if !s.forked() {
		e.only[0] = s.trunk.Top
		e.trunk, e.rest = s.trunk.Below, e.only[:]
	}
}

// seek opens a state at the node that lies under the given number of others.
func (e *editor) seek(s *State, under int) {
	for e.open(s); len(e.rest) > under+1; {
		e.keep()
	}
}

func (e *editor) atLeaf() bool { return len(e.rest) == 1 || e.rest[1].Depth <= e.rest[0].Depth }

func (e *editor) keep() {
	e.add(e.rest[0])
	e.rest = e.rest[1:]
}

func (e *editor) add(n *control.Node) {
	e.path = append(e.path[:n.Depth-e.trunk.Size()], len(e.done))
	e.done = append(e.done, n)
}

// Rest returns the tree without the leaf in hand.
func (e *editor) Rest() *control.Tree {
	if e.saved == nil {
		e.budget.Spend(int64(4 * (len(e.done) + len(e.rest))))
		e.saved = e.trunk.PushAll(e.done).PushAll(e.rest[1:])
	}
	return e.saved
}

// Alone reports whether the leaf in hand is the whole tree.
func (e *editor) Alone() bool { return e.rest[0].Depth == 0 }

// effect works out the step of the leaf in hand.
func (e *editor) effect(ev *rules.Evaluator) *rules.Effect {
	leaf := e.rest[0]
	e.saved = e.standIn
	effect := ev.Step(leaf.Op, leaf.Label, leaf.Args, e.data, e)
	if e.trunk.Size()+len(e.done)+len(e.rest)+len(effect.Tree) > rules.MaxNodes {
		ev.Exceed(leaf.Op, rules.ErrNodes)
	}
	return effect
}

// perform takes the step of the leaf in hand.
func (e *editor) perform(effect *rules.Effect) {
	leaf := e.rest[0]
	e.data, e.rest = effect.Apply(e.data), e.rest[1:]
	switch {
	case effect.Jumps:
		e.trunk, e.rest = effect.Control.Split()
		e.done = e.done[:0]
	case effect.Passes:
		e.pass(leaf, effect.Pass)
	}
	e.budget.Spend(int64(rules.NodeSteps * len(effect.Tree)))
	for _, d := range slices.Backward(effect.Tree) {
		if d.Depth == 0 {
			d.Label = leaf.Label
		}
		e.add(control.NewNode(d.Op, d.Label, leaf.Depth+d.Depth, effect.Args[d.From:d.To]))
	}
}

func (e *editor) pass(leaf *control.Node, v value.Value) {
	for _, target := range leaf.Label.Place.Targets {
		if level := leaf.Depth - target.Up - e.trunk.Size(); level < 0 {
			e.trunk = e.trunk.Filled(-level-1, target.Arg, leaf.Label, v)
		} else {
			e.done[e.path[level]] = e.done[e.path[level]].Filled(target.Arg, leaf.Label, v)
		}
	}
}

// close returns the new state, whose crown is good until the editor is used again.
func (e *editor) close() State {
	e.done = append(e.done, e.rest...)
	base, chain := e.trunk.Size(), len(e.done)
	for i, n := range e.done {
		if n.Depth != base+i {
			chain = min(chain, n.Depth-base)
		}
	}
	e.budget.Spend(int64(trunkSteps * chain))
	return State{e.data, e.trunk.PushAll(e.done[:chain]), e.done[chain:]}
}
