package rules

import (
	"slices"

	"github.com/langspec/langspec/internal/expr"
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
	Op    *control.Op
	Label *control.Label // nil for the root, which takes over the macro's label
	Depth int            // below the root
	// From and To delimit its arguments in Effect.Args.
	From, To int
}

// expand puts the nodes of a tree into the effect.
func (e *Evaluator) expand(t *template) {
	e.effect.Args = e.effect.Args[:0]
	if t.fixed != nil {
		e.evaluate(t.args)
		e.effect.Tree = t.fixed
		return
	}
	e.drafts = e.drafts[:0]
	e.emit(t, t.items)
	if e.effect.Tree = e.drafts; t.mayContest {
		e.settleContests(e.drafts)
	}
}

func (e *Evaluator) evaluate(args []expr.Code) {
	for _, arg := range args {
		var v value.Value
		if arg != nil {
			v = arg(e.exprs)
		}
		e.effect.Args = append(e.effect.Args, v)
	}
}

func (e *Evaluator) emit(t *template, items []*item) {
	for _, it := range items {
		if it.loop != nil {
			e.repeat(t, it)
			continue
		}
		from := len(e.effect.Args)
		e.evaluate(it.args)
		label := it.label
		if it.path != nil && label != nil {
			label = e.label(t, it)
		}
		e.drafts = append(e.drafts, Draft{it.op, label, it.depth, from, len(e.effect.Args)})
	}
}

func (e *Evaluator) repeat(t *template, set *item) {
	set.loop(e.exprs, func() {
		e.exprs.Spend(t.pos, NodeSteps*len(set.body))
		if len(e.drafts) > MaxNodes {
			e.exprs.Raise(&expr.Fault{Pos: t.pos, Message: ErrNodes.Message, Limit: true})
		}
		e.emit(t, set.body)
	})
}

// label evaluates the selectors of a label such as elem(i)(v).
func (e *Evaluator) label(t *template, it *item) *control.Label {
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

// settleContests clears the mark from the labels that turn out to fill
// components of their own. It goes by hashes: a collision keeps a mark.
func (e *Evaluator) settleContests(tree []Draft) {
	const whole, part = 1, 1 << 32 // what a label counts for at its own path, and at each prefix of that
	fillers := map[uint64]uint64{}
	paths := make([][]uint64, len(tree))
	var ancestors []int
	for i, d := range slices.Backward(tree) {
		if ancestors = append(ancestors[:d.Depth], i); d.Label == nil || !d.Label.Contested {
			continue
		}
		// Labels that share any target share the farthest.
		farthest := d.Label.Place.Targets[len(d.Label.Place.Targets)-1]
		hash := value.Mix(uint64(ancestors[d.Depth-farthest.Up]), uint64(farthest.Arg))
		for selector := range d.Label.Path.Selectors() {
			fillers[hash] += part
			paths[i], hash = append(paths[i], hash), value.Mix(hash, selector.Hash())
		}
		fillers[hash] += whole
		paths[i] = append(paths[i], hash)
	}
	for i, path := range paths {
		if len(path) > 1 && fillers[path[len(path)-1]] == whole &&
			!slices.ContainsFunc(path[:len(path)-1], func(prefix uint64) bool { return fillers[prefix]%part > 0 }) {
			tree[i].Label.Contested = false // a label with a path is this expansion's own
		}
	}
}

// store builds a tree that is a value.
func (e *Evaluator) store(t *template) (tree *control.Tree) {
	effect := &e.effect
	e.expand(t)
	e.exprs.Spend(t.pos, NodeSteps*len(effect.Tree))
	for _, d := range slices.Backward(effect.Tree) {
		tree = tree.Push(control.NewNode(d.Op, d.Label, d.Depth, effect.Args[d.From:d.To]))
	}
	effect.Tree = nil
	return tree
}
