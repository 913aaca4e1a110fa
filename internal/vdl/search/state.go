package search

import (
	"slices"

	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/control"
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
	return State{Data: data, trunk: trunk, crown: crown}
}

// Control returns the control tree.
func (s *State) Control() *control.Tree { return s.trunk.PushAll(s.crown) }

// Size counts the nodes of the control tree.
func (s *State) Size() int { return s.trunk.Size() + len(s.crown) }

// Final reports whether the control is null.
func (s *State) Final() bool { return s.trunk == nil }

func (s *State) forked() bool { return len(s.crown) > 0 }

// Leaf returns the leaf at an offset from the top of the stack.
func (s *State) Leaf(offset int) *control.Node {
	if !s.forked() {
		return s.trunk.Top
	}
	return s.crown[len(s.crown)-1-offset]
}

// isLeaf reports whether a node of the crown, other than the top one, has no child lying on it.
func (s *State) isLeaf(offset int) bool {
	i := len(s.crown) - 1 - offset
	return s.crown[i+1].Depth <= s.crown[i].Depth
}

// Chain returns the leaf at an offset with its nearest ancestors. It is empty for a final state.
func (s *State) Chain(offset int) control.Chain {
	return control.NewChain(s.Control().Downwards(), offset)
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

// detached returns a state from an editor in a form that outlives the editor's next use.
func (s State) detached() State {
	s.crown = slices.Clone(s.crown)
	return s
}

// keepingCost is what is charged for the memory of a vertex with this state.
func (s *State) keepingCost() int64 {
	return int64(vertexSteps + crownSteps*len(s.crown) + componentSteps*len(s.Data))
}
