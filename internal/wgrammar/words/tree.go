package words

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/parse"
	"github.com/langspec/langspec/internal/wgrammar/unify"
)

// A proof is an attempt that has come to an end, with its variables replaced by their values.
type proof struct {
	clause     *clause
	leaf       earley.Node
	args       []*unify.Value // of its goal
	values     []*unify.Value // of the variables of the rule's left side
	conditions []unify.Condition
	members    []member
	variables  int
}

func (s *search) proofOf(at *attempt) *proof {
	p := &proof{clause: at.clause, leaf: at.leaf, conditions: at.conditions, members: at.members, variables: at.env.Len()}
	for _, value := range at.clause.values {
		p.values = append(p.values, s.store.Value(value))
	}
	p.args = at.goal.args
	s.count(parse.NodeBytes * (1 + len(p.members)))
	return p.mapped(func(v *unify.Value) *unify.Value { return s.store.Update(&at.env, v) })
}

// mapped returns a proof with each of its values changed.
func (p *proof) mapped(change func(*unify.Value) *unify.Value) *proof {
	all := func(values []*unify.Value) (changed []*unify.Value) {
		for _, v := range values {
			changed = append(changed, change(v))
		}
		return changed
	}
	out := *p
	out.args, out.values = all(p.args), all(p.values)
	out.conditions, out.members = slices.Clone(p.conditions), slices.Clone(p.members)
	for i, c := range p.conditions {
		out.conditions[i].Value = change(c.Value)
	}
	for i, m := range p.members {
		out.members[i].args = all(m.args)
	}
	return &out
}

// accepted returns the outcome of a program whose root is proved.
func (s *search) accepted(root *goal, options engine.RunOptions) engine.Outcome {
	o := engine.Outcome{Verdict: spec.Accept}
	if options.Cover {
		o.Used = used(root.answers[0])
	}
	if !options.Tree {
		return o
	}
	b := treeBuilder{search: s, options: options, counting: true}
	err := limit.Catch(func() { o.Tree = b.build(root) })
	o.Ambiguous = b.ambiguous
	if err != nil {
		return s.WithoutTree(o, options.Recorded, err)
	}
	return o
}

// used lists the alternatives in a proof, those of its predicates included.
func used(root *answer) (alternatives []int) {
	seen := map[*answer]bool{root: true}
	for stack := []*answer{root}; len(stack) > 0; {
		p := stack[len(stack)-1].proof
		stack = stack[:len(stack)-1]
		if a := p.clause.alternative; a != nil && a.Index >= 0 {
			alternatives = append(alternatives, a.Index)
		}
		for _, m := range p.members {
			if m.answer != nil && !seen[m.answer] {
				seen[m.answer] = true
				stack = append(stack, m.answer)
			}
		}
	}
	slices.Sort(alternatives)
	return slices.Compact(alternatives)
}

// A treeBuilder turns a proof into a tree, from the top down.
type treeBuilder struct {
	*search
	options   engine.RunOptions
	counting  bool // a second tree is still looked for
	ambiguous bool
	treeBytes int
}

// A pendingNode is a node that is yet to be filled in. Its arguments have no variables.
type pendingNode struct {
	question
	tree   *engine.Tree
	answer *answer      // that covers it; nil for a symbol
	above  []namedValue // of its parent's left side
}

// A namedValue is a metanotion of a node's left side.
type namedValue struct {
	name  string
	value *unify.Value
}

// build returns the tree, or nil if it is to be recorded and there is a second.
func (b *treeBuilder) build(root *goal) *engine.Tree {
	top := &engine.Tree{}
	for stack := []pendingNode{{question: root.question, tree: top, answer: root.answers[0]}}; len(stack) > 0; {
		last := len(stack) - 1
		stack = b.expand(stack[last], stack[:last])
		if b.ambiguous && b.options.Recorded {
			return nil
		}
	}
	if len(top.Children) == 1 {
		return top.Children[0]
	}
	return &engine.Tree{Label: root.pattern.member.Text} // the start notion is a predicate
}

// ground returns the instance of a proof that has some arguments, with the
// shortest value for each variable that is left. It reports whether a phrase had one that could have been another.
func (b *treeBuilder) ground(general *proof, args []*unify.Value) (instance *proof, free bool) {
	// What was frozen for the proof is known now.
	variables := general.variables
	general = general.mapped(func(v *unify.Value) *unify.Value {
		return b.store.Map(v, func(it unify.Item) unify.Item {
			if !it.IsFrozen() {
				return it
			}
			variables = max(variables, general.variables+it.Number()+1)
			return unify.Variable(it.Sort(), general.variables+it.Number())
		})
	})
	g := &goal{}
	g.onProof = func(at *attempt) {
		instance = general.mapped(func(v *unify.Value) *unify.Value { return b.store.Update(&at.env, v) })
		g.settled = true
	}
	at := &attempt{goal: g, clause: byMeaning, env: unify.NewEnv(variables), conditions: slices.Clone(general.conditions)}
	for i, arg := range args {
		at.equate(general.args[i], arg)
	}
	b.run(at)
	if instance == nil {
		limit.Abort(&limit.Error{Message: "no values were found for the variables of a proof"})
	}
	for i, m := range instance.members {
		for _, it := range slices.DeleteFunc(withArgs(instance.clause.calls[i].pattern.notion, m.args), unify.Item.IsWord) {
			free = free || it.IsVariable() && !instance.clause.calls[i].pattern.predicate && b.store.HasSeveral(it.Sort())
		}
	}
	return instance.mapped(b.store.Least), free
}

// A child is a node of a tree as far as its parent can tell.
type child struct {
	marks    string
	from, to int32
}

// takeCensus goes through all proofs of a node. It returns the one that comes first in
// the spec, unless two give different children. Predicates make no difference.
func (b *treeBuilder) takeCensus(q question) (first *proof) {
	var proofs []*proof
	g := newGoal(q, nil)
	g.onProof = func(at *attempt) { proofs = append(proofs, b.proofOf(at)) }
	b.evaluate(g)
	var children []child
	for _, general := range proofs {
		p, free := b.ground(general, q.args)
		own := b.childrenOf(p)
		if free || first != nil && !slices.Equal(own, children) {
			b.ambiguous = true
			b.counting = false
			return nil
		}
		if first == nil || b.compareProofs(p, first) < 0 {
			first = p
			children = own
		}
	}
	return first
}

func (b *treeBuilder) childrenOf(p *proof) (children []child) {
	for i, m := range p.members {
		callee := p.clause.calls[i].pattern
		if callee.predicate {
			continue
		}
		next := child{marks: b.store.Marks(withArgs(callee.notion, m.args))}
		if m.node != parse.Nowhere {
			next.from, next.to = b.Forest.Span(m.node)
		}
		if next.marks != "" {
			children = append(children, next)
		}
	}
	return children
}

// compareProofs orders proofs by their rule, then by the lengths of its left side's values.
func (b *treeBuilder) compareProofs(p, other *proof) int {
	if p.clause.alternative == nil || other.clause.alternative == nil {
		return 0
	}
	order := cmp.Compare(p.clause.alternative.Index, other.clause.alternative.Index)
	for v := 0; order == 0 && v < len(p.values); v++ {
		order = cmp.Compare(len(b.store.Marks(p.values[v].Items)), len(b.store.Marks(other.values[v].Items)))
	}
	return order
}

// expand labels a node, and pushes its children so that the first is on top.
func (b *treeBuilder) expand(n pendingNode, stack []pendingNode) []pendingNode {
	b.countBytes(parse.NodeBytes)
	if n.answer == nil {
		b.labelSymbol(n, n.node)
		return stack
	}
	var p *proof
	if b.counting && !n.pattern.predicate {
		p = b.takeCensus(n.question)
	}
	if p == nil {
		p, _ = b.ground(n.answer.proof, n.args)
	}
	var own []namedValue
	if p.clause.alternative == nil {
		b.labelSymbol(n, p.leaf)
	} else {
		own = b.labelRule(n, p)
	}
	base := len(stack)
	for i, m := range p.members {
		callee := p.clause.calls[i].pattern
		vanishes := size(m.args) == 0 && len(withArgs(callee.notion, m.args)) == 0
		if callee.predicate && !b.options.Proofs || vanishes {
			continue
		}
		next := &engine.Tree{}
		n.tree.Children = append(n.tree.Children, next)
		stack = append(stack, pendingNode{question{callee, m.node, m.args}, next, m.answer, own})
	}
	slices.Reverse(stack[base:])
	return stack
}

func (b *treeBuilder) countBytes(more int) {
	b.treeBytes += more
	if b.treeBytes > parse.MaxTreeBytes {
		limit.Abort(parse.TreeTooLarge())
	}
}

// value spells a value, and counts its size.
func (b *treeBuilder) value(items notion) string {
	most := parse.TreeValue
	if b.options.Recorded {
		most = parse.MaxTreeBytes / parse.NodeBytes
	}
	text := b.writeValue(&variableNames{store: b.store}, items, most)
	b.countBytes(parse.BytesPerMark * len(text))
	return text
}

// labelSymbol writes a protonotion and, for a leaf, its text.
func (b *treeBuilder) labelSymbol(n pendingNode, leaf earley.Node) {
	n.tree.Label = b.value(withArgs(n.pattern.notion, n.args))
	if leaf.IsLeaf() {
		n.tree.Label += " " + strconv.Quote(b.Spelling(leaf))
	}
}

// labelRule writes the left side of a rule: with its values put in or, for the
// record, as it stands and with the values that differ from its parent's.
func (b *treeBuilder) labelRule(n pendingNode, p *proof) []namedValue {
	rule := p.clause.alternative.Rule
	if !b.options.Recorded {
		n.tree.Label = b.lang.Write(rule.Left.Notion, func(it hyper.Item) string { return b.value(p.values[it.Var].Items) })
		return nil
	}
	n.tree.Label = rule.Left.Text
	var own []namedValue
	for v, value := range p.values {
		own = append(own, namedValue{rule.Vars[v].Name, value})
		if !slices.Contains(n.above, own[v]) {
			n.tree.Notes = append(n.tree.Notes, own[v].name+" = "+hyper.OrEmpty(b.value(value.Items)))
		}
	}
	return own
}
