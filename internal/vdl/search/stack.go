package search

import (
	"slices"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/control"
	"github.com/langspec/langspec/internal/vdl/rules"
)

// stack is a state that changes in place, and only at its first leaf, so that
// a step allocates nothing. Its frames lie on top of an immutable chain.
type stack struct {
	budget *limit.Budget
	data   []value.Value
	base   *control.Tree
	frames []frame
	args   []value.Value
	steps  int64 // taken so far

	rest *control.Tree // what Rest gave in this step
	path []int32       // scratch: the frame at each depth of an expansion
}

// frame is a node of the control tree.
type frame struct {
	op     *control.Op
	label  *control.Label
	born   int64 // the steps that had been taken when it was made
	args   int32 // where its arguments start
	depth  int32
	parent int32 // its index, or inBase
}

// inBase stands for the node at the top of the base.
const inBase = -1

func newStack(s *State, budget *limit.Budget) stack {
	k := stack{budget: budget, data: slices.Clone(s.Data)}
	k.load(s.trunk, s.crown)
	return k
}

func (k *stack) load(trunk *control.Tree, crown []*control.Node) {
	k.base, k.frames, k.args = trunk, k.frames[:0], k.args[:0]
	k.budget.Spend(int64(len(crown)))
	k.path = append(k.path[:0], inBase)
	for _, n := range crown {
		level := n.Depth - trunk.Size()
		k.path = append(k.path[:level+1], int32(len(k.frames)))
		k.push(n.Op, n.Label, int32(n.Depth), k.path[level], n.Args)
	}
}

func (k *stack) push(op *control.Op, label *control.Label, depth, parent int32, args []value.Value) {
	// Filling the frame in place is several times as fast as copying one in.
	k.frames = grown(k.frames)[:len(k.frames)+1]
	f := &k.frames[len(k.frames)-1]
	f.op, f.label, f.born, f.args, f.depth, f.parent = op, label, k.steps, int32(len(k.args)), depth, parent
	//lint:ignore S1011 There are few, and appending them at once would cost a call.
	for _, arg := range args {
		k.args = append(k.args, arg)
	}
}

// top returns the first leaf, or nil if the control is null.
func (k *stack) top() *frame {
	if len(k.frames) == 0 && !k.thaw() {
		return nil
	}
	return &k.frames[len(k.frames)-1]
}

func (k *stack) thaw() bool {
	if k.base == nil {
		return false
	}
	n := k.base.Top
	k.base = k.base.Below
	k.push(n.Op, n.Label, int32(n.Depth), inBase, n.Args)
	return true
}

func (k *stack) size() int { return k.base.Size() + len(k.frames) }

func (k *stack) argsOf(f *frame) []value.Value { return k.args[f.args : int(f.args)+f.op.Arity] }

// tree returns the base with the first n frames.
func (k *stack) tree(n int) *control.Tree {
	k.budget.Spend(int64(rules.NodeSteps * n))
	t := k.base
	for i := range n {
		f := &k.frames[i]
		t = t.Push(control.NewNode(f.op, f.label, int(f.depth), k.argsOf(f)))
	}
	return t
}

func (k *stack) state() State { return NewState(slices.Clone(k.data), k.tree(len(k.frames))) }

// Rest returns the tree without its first leaf.
func (k *stack) Rest() *control.Tree {
	if k.rest == nil {
		k.rest = k.tree(len(k.frames) - 1)
	}
	return k.rest
}

// Alone reports whether the first leaf is the whole tree.
func (k *stack) Alone() bool { return k.size() == 1 }

// effect works out the step of the first leaf, without taking it.
func (k *stack) effect(ev *rules.Evaluator, top *frame) *rules.Effect {
	effect := ev.Step(top.op, top.label, k.args[top.args:], k.data, k)
	if k.size()+len(effect.Tree) > rules.MaxNodes {
		ev.Exceed(top.op, rules.ErrNodes)
	}
	return effect
}

// perform takes the step of the first leaf.
func (k *stack) perform(effect *rules.Effect) {
	leaf := &k.frames[len(k.frames)-1]
	k.frames, k.args = k.frames[:len(k.frames)-1], k.args[:leaf.args]
	k.steps++
	for _, w := range effect.Writes {
		k.data[w.Component] = w.Value
	}
	switch {
	case effect.Jumps:
		k.load(effect.Control.Split())
	case len(effect.Tree) > 0:
		k.expand(leaf.label, leaf.depth, leaf.parent, effect)
	case effect.Passes:
		k.pass(leaf, effect.Pass)
	}
	if k.rest != nil {
		// A machine that reads its control is likely to do so again, and should not pay for the same frames twice.
		if k.rest = nil; !effect.Jumps {
			k.load(k.tree(len(k.frames)).Split())
		}
	}
}

func (k *stack) expand(label *control.Label, depth, parent int32, effect *rules.Effect) {
	if len(k.path) < len(effect.Tree) {
		k.path = slices.Grow(k.path[:0], len(effect.Tree))[:len(effect.Tree)]
	}
	for i := len(effect.Tree) - 1; i >= 0; i-- {
		d := &effect.Tree[i]
		if d.Depth > 0 {
			label, parent = d.Label, k.path[d.Depth-1]
		}
		k.path[d.Depth] = int32(len(k.frames))
		k.push(d.Op, label, depth+int32(d.Depth), parent, effect.Args[d.From:d.To])
	}
}

func (k *stack) pass(leaf *frame, v value.Value) {
	at, up := leaf.parent, 1
	for _, target := range leaf.label.Place.Targets {
		for ; up < target.Up && at != inBase; up++ {
			at = k.frames[at].parent
		}
		if at == inBase {
			k.base = k.base.Filled(target.Up-up, target.Arg, leaf.label, v)
		} else {
			arg := &k.args[int(k.frames[at].args)+target.Arg]
			*arg = leaf.label.Fill(*arg, v)
		}
	}
}

// snapshot is a state as a stack can compare itself with it.
type snapshot struct {
	data  []value.Value
	tree  *control.Tree
	steps int64
}

func (k *stack) snapshot() snapshot {
	return snapshot{slices.Clone(k.data), k.tree(len(k.frames)), k.steps}
}

// matches reports whether the stack is in the state of the snapshot.
func (k *stack) matches(s *snapshot) bool {
	t := s.tree
	if t.Size() != k.size() || !control.SameValues(k.args[k.frames[len(k.frames)-1].args:], t.Top.Args) || !control.SameValues(k.data, s.data) {
		return false
	}
	for i := len(k.frames) - 1; i >= 0; i, t = i-1, t.Below {
		f, n := &k.frames[i], t.Top
		if f.op != n.Op || int(f.depth) != n.Depth || !control.SameLabel(f.label, n.Label) || !control.SameValues(k.argsOf(f), n.Args) {
			k.budget.Spend(int64(len(k.frames)-i) / 4)
			return false
		}
	}
	return k.base.Equal(t)
}
