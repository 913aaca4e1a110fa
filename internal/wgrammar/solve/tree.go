package solve

import (
	"math"
	"slices"
	"strconv"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/parse"
	"github.com/langspec/langspec/internal/wgrammar/rope"
	"github.com/langspec/langspec/internal/wgrammar/skeleton"
)

// proofOf returns the state that proved an answer.
func (s *search) proofOf(a answerID) (st state) {
	i := int32(s.answers[a].proof) - 1
	s.proofs.view(&st, i, s.Clauses[s.proofs.headers[i].clause])
	return st
}

// accepted returns the outcome of a program whose root has a proved answer.
func (s *search) accepted(root answerID, options engine.RunOptions) engine.Outcome {
	o := engine.Outcome{Verdict: spec.Accept}
	if options.Cover {
		o.Used = s.used(root)
	}
	if !options.Tree {
		return o
	}
	// A tree is bounded by its size. Only the search for a second one counts as steps.
	b := treeBuilder{search: s, options: options, counting: true, unlimited: limit.Work{}.Budget(math.MaxInt64)}
	s.store.ChargeTo(b.unlimited)
	s.census = &census{shortest: map[hyper.Meta][]string{}}
	if err := limit.Catch(func() { o.Tree = b.build(root) }); err != nil {
		o.Ambiguous = b.ambiguous
		return s.WithoutTree(o, options.Recorded, err)
	}
	o.Ambiguous = b.ambiguous
	return o
}

// used lists the alternatives in a proof, those of its predicates included.
func (s *search) used(root answerID) []int {
	var used []int
	seen := make([]bool, len(s.answers))
	listed := make([]bool, len(s.Alternatives))
	for stack := []answerID{root}; len(stack) > 0; {
		st := s.proofOf(stack[len(stack)-1])
		stack = stack[:len(stack)-1]
		if a := st.Alternative; a != nil && a.Index >= 0 && !listed[a.Index] {
			listed[a.Index] = true
			used = append(used, a.Index)
		}
		for _, p := range st.calls() {
			if p.progress != evident && !seen[p.progress] {
				seen[p.progress] = true
				stack = append(stack, answerID(p.progress))
			}
		}
	}
	slices.Sort(used)
	return used
}

// A treeBuilder turns a proof into a tree, from the top down.
type treeBuilder struct {
	*search
	options   engine.RunOptions
	unlimited *limit.Budget
	counting  bool // a second tree is still looked for
	ambiguous bool
	bytes     int
}

// A pendingNode is a node that is yet to be filled in.
type pendingNode struct {
	tree    *engine.Tree
	pattern *skeleton.Pattern
	node    earley.Node
	args    []rope.Value
	proof   progress
	above   []namedValue // of its parent's left side
}

// A namedValue is a metanotion of a node's left side.
type namedValue struct {
	name  string
	value rope.Value
}

// build returns the tree, or nil if it is to be recorded and there is a second.
func (b *treeBuilder) build(root answerID) *engine.Tree {
	top := &engine.Tree{}
	stack := []pendingNode{{tree: top, pattern: b.Patterns[0], node: b.Forest.Root(), proof: provedBy(root)}}
	for len(stack) > 0 {
		last := len(stack) - 1
		stack = b.expand(stack[last], stack[:last])
		if b.ambiguous && b.options.Recorded {
			return nil
		}
	}
	if len(top.Children) == 1 {
		return top.Children[0]
	}
	return &engine.Tree{Label: b.Members[0].Text} // the start notion is a predicate
}

// prove returns the state that proves a node, with a value in every slot: the
// census's choice while there is one, and otherwise the first proof that was found.
func (b *treeBuilder) prove(n pendingNode) *state {
	var proof *state
	if b.counting && !n.pattern.Predicate {
		b.store.ChargeTo(b.budget)
		err := limit.Catch(func() { b.takeCensus(question{n.pattern.Index, n.node, guess}, n.args) })
		b.store.ChargeTo(b.unlimited)
		b.ambiguous = err == nil && b.census.ambiguous
		b.counting = err == nil && !b.ambiguous
		proof = b.census.proof
	}
	if proof == nil || !b.counting {
		first := b.proofOf(answerID(n.proof))
		proof = first.clone()
	}
	copy(proof.env, n.args)
	b.fill(proof)
	return proof
}

// expand labels a node, and pushes its children so that the first is on top.
func (b *treeBuilder) expand(n pendingNode, stack []pendingNode) []pendingNode {
	b.countBytes(parse.NodeBytes)
	if n.proof == evident {
		b.labelSymbol(n, n.node)
		return stack
	}
	st := b.prove(n)
	var own []namedValue
	switch {
	case st.Terminal != nil:
		b.labelSymbol(n, st.leaf())
	case st.Alternative == nil:
		b.labelSymbol(n, parse.Nowhere)
	default:
		own = b.labelRule(n, st)
	}
	base := len(stack)
	for i, call := range st.Calls {
		args, _ := st.arguments(nil, &call)
		if call.Pattern.Predicate && !b.options.Proofs || b.store.Build(call.Pattern.Notion, args) == rope.Empty {
			continue
		}
		child := &engine.Tree{}
		p := st.calls()[i]
		n.tree.Children = append(n.tree.Children, child)
		stack = append(stack, pendingNode{child, call.Pattern, p.node, args, p.progress, own})
	}
	slices.Reverse(stack[base:])
	return stack
}

func (b *treeBuilder) countBytes(more int) {
	b.bytes += more
	if b.bytes > parse.MaxTreeBytes {
		limit.Abort(parse.TreeTooLarge())
	}
}

// value spells a value, and counts its size before it is written out.
func (b *treeBuilder) value(v rope.Value) string {
	most := parse.TreeValue
	if b.options.Recorded {
		most = rope.MaxLength
	}
	b.countBytes(parse.BytesPerMark * min(b.store.Len(v), most))
	return b.spell(v, most)
}

// labelSymbol writes a protonotion and, for a leaf, its text. It is spelled as a
// whole, so that a record does not show how far a member was specialised.
func (b *treeBuilder) labelSymbol(n pendingNode, leaf earley.Node) {
	n.tree.Label = b.value(b.store.Build(n.pattern.Notion, n.args))
	if leaf.IsLeaf() {
		n.tree.Label += " " + strconv.Quote(b.Spelling(leaf))
	}
}

// labelRule writes the left side of a rule: with its values put in or, for the
// record, as it stands and with the values that differ from its parent's.
func (b *treeBuilder) labelRule(n pendingNode, st *state) []namedValue {
	rule := st.Alternative.Rule
	own := make([]namedValue, len(st.Values))
	for v := range own {
		own[v] = namedValue{rule.Vars[v].Name, b.store.Build(st.Values[hyper.Var(v)], st.env)}
	}
	if !b.options.Recorded {
		n.tree.Label = b.Write(rule.Left.Notion, func(it hyper.Item) string { return b.value(own[it.Var].value) })
		return nil
	}
	n.tree.Label = rule.Left.Text
	for _, v := range own {
		if !slices.Contains(n.above, v) {
			n.tree.Notes = append(n.tree.Notes, v.name+" = "+hyper.OrEmpty(b.value(v.value)))
		}
	}
	return own
}
