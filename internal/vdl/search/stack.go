package search

import (
	"slices"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/control"
	"github.com/langspec/langspec/internal/vdl/rules"
)

// stack is a state that changes in place, and only at its first leaf, so that
// a step allocates nothing. Its frames lie on top of an immutable chain, the
// base, whose nodes become frames one by one as the run gets down to them.
type stack struct {
	budget *limit.Budget
	data   []value.Value
	base   *control.Tree
	frames []frame
	args   []value.Value // of all the frames, in their order
	steps  int64         // taken so far

	rest *control.Tree // what Rest gave in this step
	path []int32       // scratch: while a crown is loaded, the latest at each depth
}

// frame is a node of the control tree.
type frame struct {
	op        *control.Op
	label     *control.Label
	link      *rules.Link // of its draft, or nil
	createdAt int64       // the steps that had been taken when it was made
	firstArg  int32       // in stack.args
	depth     int32
	parent    int32 // its index, or inBase
}

// inBase stands for the node at the top of the base.
const inBase = -1

func newStack(s *State, budget *limit.Budget) stack {
	k := stack{budget: budget, data: slices.Clone(s.Data)}
	k.load(s.trunk, s.crown)
	return k
}

// load replaces the control tree by one that is split as by [control.Tree.Split].
func (k *stack) load(trunk *control.Tree, crown []*control.Node) {
	k.base = trunk
	k.frames = k.frames[:0]
	k.args = k.args[:0]
	// Here path[level] is the parent of a node that is so many levels into the crown.
	k.path = append(k.path[:0], inBase)
	for _, n := range crown {
		level := n.Depth - trunk.Size()
		k.path = append(k.path[:level+1], int32(len(k.frames)))
		k.push(n.Op, n.Label, int32(n.Depth), k.path[level], n.Args)
	}
	k.budget.Charge(int64(len(crown)))
}

func (k *stack) push(op *control.Op, label *control.Label, depth, parent int32, args []value.Value) {
	// Filling the frame in place is several times as fast as copying one in.
	k.frames = extend(k.frames, 1)
	f := &k.frames[len(k.frames)-1]
	f.op = op
	f.label = label
	f.link = nil
	f.createdAt = k.steps
	f.firstArg = int32(len(k.args))
	f.depth = depth
	f.parent = parent
	//lint:ignore S1011 There are few, and appending them at once would cost a call.
	for _, arg := range args {
		k.args = append(k.args, arg)
	}
}

// firstLeaf returns the top frame, or nil if the control is null.
func (k *stack) firstLeaf() *frame {
	if len(k.frames) == 0 && !k.thaw() {
		return nil
	}
	return &k.frames[len(k.frames)-1]
}

// thaw turns the top of the base into a frame. It reports false if there is none.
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

// forkedAt reports whether the tree has other nodes than its first leaf and that leaf's ancestors.
func (k *stack) forkedAt(leaf *frame) bool { return k.size() != int(leaf.depth)+1 }

func (k *stack) argsOf(f *frame) []value.Value {
	return k.args[f.firstArg : int(f.firstArg)+f.op.Arity]
}

// freeze returns the base with the first n frames, as an immutable tree.
func (k *stack) freeze(n int) *control.Tree {
	k.budget.Charge(k.freezingCost(n))
	return k.unchargedTree(n)
}

func (k *stack) freezingCost(frames int) int64 { return int64(rules.NodeSteps * frames) }

func (k *stack) unchargedTree(n int) *control.Tree {
	t := k.base
	for i := range n {
		f := &k.frames[i]
		t = t.PushNew(f.op, f.label, int(f.depth), k.argsOf(f))
	}
	return t
}

// state returns an immutable copy of the state.
func (k *stack) state() State {
	k.budget.Charge(k.freezingCost(len(k.frames)))
	return k.unchargedState()
}

func (k *stack) unchargedState() State {
	return NewState(slices.Clone(k.data), k.unchargedTree(len(k.frames)))
}

// chain returns the first leaf with its nearest ancestors.
func (k *stack) chain() control.Chain {
	downwards := func(yield func(*control.Node) bool) {
		var node control.Node
		for _, f := range slices.Backward(k.frames) {
			node = control.Node{Op: f.op, Label: f.label, Args: k.argsOf(&f), Depth: int(f.depth)}
			if !yield(&node) {
				return
			}
		}
		k.base.Downwards()(yield)
	}
	return control.NewChain(downwards, 0)
}

// Rest returns the tree without its first leaf.
func (k *stack) Rest() *control.Tree {
	if k.rest == nil {
		k.rest = k.freeze(len(k.frames) - 1)
	}
	return k.rest
}

// Alone reports whether the first leaf is the whole tree.
func (k *stack) Alone() bool { return k.size() == 1 }

// effect works out the step of the first leaf, without taking it. The evaluator must be situated in this stack.
func (k *stack) effect(ev *rules.Evaluator, leaf *frame) *rules.Effect {
	return ev.Step(leaf.op, leaf.label, leaf.link, k.args[leaf.firstArg:])
}

// perform takes the step of the first leaf.
func (k *stack) perform(effect *rules.Effect) {
	k.steps++
	for i := range effect.Writes {
		w := &effect.Writes[i]
		k.data[w.Component] = w.Value
	}
	switch {
	case effect.Jumps:
		k.jump(effect)
	case len(effect.Tree) > 0:
		k.expand(effect)
	default:
		top := len(k.frames) - 1
		leaf := &k.frames[top] // which stays readable until the next push
		k.frames = k.frames[:top]
		k.args = k.args[:leaf.firstArg]
		if effect.Passes {
			k.pass(leaf.label, leaf.parent, effect.Pass)
		}
	}
	if k.rest != nil {
		k.keepFrozen(effect)
	}
}

// jump replaces the whole control tree.
func (k *stack) jump(effect *rules.Effect) {
	k.load(effect.Control.Split())
	if len(effect.Tree) > 0 {
		// The tree is that of a macro which is all that is left.
		k.budget.Charge(int64(len(effect.Tree)))
		k.push(nil, nil, 0, inBase, nil)
		k.expand(effect)
	}
}

// keepFrozen follows a step that has read the control. The machine is likely to
// do so again, and should not pay for the same frames twice.
func (k *stack) keepFrozen(effect *rules.Effect) {
	k.rest = nil
	if !effect.Jumps {
		k.load(k.freeze(len(k.frames)).Split())
	}
}

// expand replaces the first leaf by the tree of a macro. The root takes the leaf's
// frame, and so keeps its label, depth and parent.
func (k *stack) expand(effect *rules.Effect) {
	root := len(k.frames) - 1
	firstArg := k.frames[root].firstArg
	depth := k.frames[root].depth

	k.args = extend(k.args[:firstArg], len(effect.Args))
	args := k.args[firstArg:]
	//lint:ignore S1001 There are few, and copy would cost a call.
	for i := range effect.Args {
		args[i] = effect.Args[i]
	}

	k.frames = extend(k.frames[:root+1], len(effect.Tree)-1)
	frames := k.frames[root:]
	for i := range effect.Tree {
		d, f := &effect.Tree[i], &frames[i]
		f.op = d.Op
		f.link = d.Link
		f.createdAt = k.steps
		if i > 0 {
			f.label = d.Label
			f.firstArg = firstArg + d.From
			f.depth = depth + d.Depth
			f.parent = int32(root) + d.Parent
		}
	}
}

// extend lengthens a slice by elements that may hold anything. It doubles one that is full, as withRoom does.
func extend[T any](s []T, more int) []T {
	if len(s)+more > cap(s) {
		s = append(make([]T, 0, 2*len(s)+more+4), s...)
	}
	return s[:len(s)+more]
}

// pass hands a value to the targets of a leaf's label. They go from near to far, so one climb finds them all.
func (k *stack) pass(label *control.Label, parent int32, v value.Value) {
	if len(k.frames) == 0 && k.thaw() {
		parent = 0 // it is the next leaf, and is cheaper to fill as a frame
	}
	ancestor := parent
	climbed := 1
	for _, target := range label.Place.Targets {
		for climbed < target.Up && ancestor != inBase {
			ancestor = k.frames[ancestor].parent
			climbed++
		}
		if ancestor == inBase {
			k.base = k.base.Filled(target.Up-climbed, target.Arg, label, v)
		} else {
			arg := &k.args[int(k.frames[ancestor].firstArg)+target.Arg]
			*arg = label.Fill(*arg, v)
		}
	}
}

// snapshot is a state in a form that a stack can compare itself with.
type snapshot struct {
	data  []value.Value
	tree  *control.Tree
	steps int64 // that had been taken
}

func (k *stack) snapshot() snapshot {
	return snapshot{data: slices.Clone(k.data), tree: k.freeze(len(k.frames)), steps: k.steps}
}

// matches reports whether the stack is in the state of a snapshot whose first leaf has the same instruction.
func (k *stack) matches(s *snapshot) bool {
	// First compare what is likeliest to differ.
	t := s.tree
	leafArgs := k.args[k.frames[len(k.frames)-1].firstArg:]
	if t.Size() != k.size() || !control.SameValues(leafArgs, t.Top.Args) || !control.SameValues(k.data, s.data) {
		return false
	}
	for i := len(k.frames) - 1; i >= 0; i-- {
		f, n := &k.frames[i], t.Top
		if f.op != n.Op || int(f.depth) != n.Depth || !control.SameLabel(f.label, n.Label) || !control.SameValues(k.argsOf(f), n.Args) {
			k.budget.Charge(int64(len(k.frames)-i) / 4)
			return false
		}
		t = t.Below
	}
	return k.base.Equal(t)
}
