package rules

import (
	"slices"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/control"
)

// MaxNodes bounds a control tree. It allows a recursion a million calls deep
// with a few nodes for each, in well under a gigabyte.
const MaxNodes = 1 << 22

// ErrNodes is the limit MaxNodes.
var ErrNodes = limit.Reached("the size of a control tree", MaxNodes, "nodes")

// Draft is a node of an expansion.
type Draft struct {
	Op     *control.Op
	Label  *control.Label // nil for the root, which takes over the macro's label
	Link   *Link          // nil unless the expansion is memoised
	Depth  int32          // below the root
	Parent int32          // its index among the drafts; unused for the root
	// From and To delimit its arguments in Effect.Args.
	From, To int32
}

// expand puts the nodes of a tree into the effect.
func (e *Evaluator) expand(t *template) {
	effect := &e.effect
	if t.fixed != nil {
		effect.Args = slices.Grow(effect.Args[:0], len(t.args))[:len(t.args)]
		for i := range t.args {
			arg := &t.args[i]
			v := value.Null // which a return place starts as
			if !arg.isPlace {
				v = arg.Value(e.exprs)
			}
			effect.Args[arg.index] = v
		}
		effect.Tree = t.fixed
		return
	}

	e.drafts = e.drafts[:0]
	e.emitted = e.emitted[:0]
	e.emit(t, t.items)
	if t.mayContest {
		clearFalseContests(e.drafts)
	}
	effect.Args = stackUp(e.drafts, e.emitted, effect.Args[:0])
	effect.Tree = e.drafts
}

// stackUp turns drafts from the order in which they are evaluated, children
// first, to that in which they are pushed, and sets their parents. It appends
// their arguments to stacked, in that order too.
func stackUp[T any](drafts []Draft, args, stacked []T) []T {
	slices.Reverse(drafts)
	for i := range drafts {
		d := &drafts[i]
		own := args[d.From:d.To]
		d.From = int32(len(stacked))
		stacked = append(stacked, own...)
		d.To = int32(len(stacked))

		// The parent is the node before this one, or an ancestor of that.
		d.Parent = int32(i - 1)
		for i > 0 && drafts[d.Parent].Depth >= d.Depth {
			d.Parent = drafts[d.Parent].Parent
		}
	}
	return stacked
}

// emit adds to e.drafts the nodes that some items of a template stand for.
func (e *Evaluator) emit(t *template, items []*item) {
	for _, it := range items {
		if it.loop != nil {
			e.repeat(t, it)
			continue
		}
		from := len(e.emitted)
		for _, arg := range it.args {
			v := value.Null
			if !arg.isPlace {
				v = arg.Value(e.exprs)
			}
			e.emitted = append(e.emitted, v)
		}
		label := it.label
		if it.path != nil && label != nil {
			label = e.componentLabel(t, it)
		}
		e.drafts = append(e.drafts, Draft{Op: it.op, Label: label, Depth: int32(it.depth), From: int32(from), To: int32(len(e.emitted))})
	}
}

// repeat emits the body of a set of siblings, once for each way to satisfy its clauses.
func (e *Evaluator) repeat(t *template, set *item) {
	set.loop(e.exprs, func() {
		e.exprs.Spend(t.pos, NodeSteps*len(set.body))
		if len(e.drafts) > MaxNodes {
			e.exprs.Abort(t.pos, ErrNodes)
		}
		e.emit(t, set.body)
	})
}

// componentLabel evaluates the selectors of a label such as elem(i)(v). The new label belongs to this expansion alone.
func (e *Evaluator) componentLabel(t *template, it *item) *control.Label {
	label := *it.label
	for i, code := range it.path {
		selector := code(e.exprs)
		if selector.IsNull() {
			e.exprs.Failf(t.pos, "null cannot select a component of the return place %s", label.Place.Name)
		}
		if i > 0 {
			selector = value.Compose(selector, label.Path)
		}
		label.Path = selector
	}
	return &label
}

// clearFalseContests clears Contested from the labels that turn out to fill
// components of their own. In "f(v); {elem(i)(v): g(i) | i in 1..3}" all three
// nodes fill v, but each another element, so their order does not matter.
//
// A label stays contested if another has the same path, a longer path that
// starts with it, or a path that it starts with. Paths are known by their
// hashes: a collision keeps a mark, which only costs time.
func clearFalseContests(tree []Draft) {
	type usage struct {
		ending  int32 // the labels that have this path
		passing int32 // the labels whose path starts with it, and is longer
	}
	usages := map[uint64]usage{}
	prefixes := make([][]uint64, len(tree)) // of each label's path, from the empty one to the whole

	var ancestors []int // by depth
	for i, node := range slices.Backward(tree) {
		ancestors = append(ancestors[:node.Depth], i)
		if node.Label == nil || !node.Label.Contested {
			continue
		}
		// Labels that share any target share the farthest, so that one names the place.
		targets := node.Label.Place.Targets
		farthest := targets[len(targets)-1]
		hash := value.Mix(uint64(ancestors[int(node.Depth)-farthest.Up]), uint64(farthest.Arg))
		for selector := range node.Label.Path.Selectors() {
			u := usages[hash]
			u.passing++
			usages[hash] = u
			prefixes[i] = append(prefixes[i], hash)
			hash = value.Mix(hash, selector.Hash())
		}
		u := usages[hash]
		u.ending++
		usages[hash] = u
		prefixes[i] = append(prefixes[i], hash)
	}

	isFilled := func(path uint64) bool { return usages[path].ending > 0 }
	for i, paths := range prefixes {
		last := len(paths) - 1
		if last < 1 {
			continue // a label without selectors is shared by all expansions, and must not change
		}
		if usages[paths[last]] == (usage{ending: 1}) && !slices.ContainsFunc(paths[:last], isFilled) {
			tree[i].Label.Contested = false
		}
	}
}

// buildTree builds a tree that is a value. It borrows the effect's tree, which such an action does not use.
func (e *Evaluator) buildTree(t *template) *control.Tree {
	e.expand(t)
	e.exprs.Spend(t.pos, NodeSteps*len(e.effect.Tree))
	tree := e.effect.immutableTree()
	e.effect.Tree = nil
	return tree
}

// NewControl returns the control tree after a jump.
func (effect *Effect) NewControl() *control.Tree {
	if len(effect.Tree) == 0 {
		return effect.Control
	}
	return effect.immutableTree()
}

func (effect *Effect) immutableTree() (tree *control.Tree) {
	for _, d := range effect.Tree {
		tree = tree.PushNew(d.Op, d.Label, int(d.Depth), effect.Args[d.From:d.To])
	}
	return tree
}
