package words

import (
	"cmp"
	"slices"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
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
	b := &treeBuilder{search: s}
	b.tree = parse.TreeBuilder[treeNode, *unify.Value]{Program: s.Program, Grammar: s.lang.Grammar, Options: options, Derive: b.derive, Spell: b.value}
	build := func() { o.Tree = b.tree.Build(treeNode{root.question, root.answers[0]}) }
	// The tree of the first proof stands if the search for a second one meets a
	// limit. It is built beforehand, since no tree can be built after a limit.
	if err := limit.Catch(build); err != nil {
		return s.WithoutTree(o, options.Recorded, err)
	}
	b.counting = true
	limit.Catch(build)
	o.Ambiguous = b.tree.Ambiguous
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

// A treeBuilder finds the step that derives each node of a tree.
type treeBuilder struct {
	*search
	tree     parse.TreeBuilder[treeNode, *unify.Value]
	counting bool // a second tree is looked for
}

// A treeNode is a question whose arguments have no variables.
type treeNode struct {
	question
	answer *answer // that covers it; nil for a symbol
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
	g := &goal{question: question{pattern: b.patterns[0]}}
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
			b.tree.Ambiguous = true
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

// derive returns the step of a node.
func (b *treeBuilder) derive(n treeNode) (step parse.Step[treeNode, *unify.Value]) {
	whole := func() []*unify.Value { return []*unify.Value{b.store.Value(withArgs(n.pattern.notion, n.args))} }
	if n.answer == nil {
		step.Values = whole()
		step.Leaf = n.node
		return step
	}
	var p *proof
	if b.counting && !n.pattern.predicate {
		p = b.takeCensus(n.question)
	}
	if p == nil {
		p, _ = b.ground(n.answer.proof, n.args)
	}
	if p.clause.alternative == nil {
		step.Values = whole()
		step.Leaf = p.leaf
	} else {
		step.Rule = p.clause.alternative.Rule
		step.Values = p.values
	}
	for i, m := range p.members {
		callee := p.clause.calls[i].pattern
		vanishes := size(m.args) == 0 && len(withArgs(callee.notion, m.args)) == 0
		if callee.predicate && !b.tree.Options.Proofs || vanishes {
			continue
		}
		step.Children = append(step.Children, treeNode{question{callee, m.node, m.args}, m.answer})
	}
	return step
}

// value spells a value, and counts its size.
func (b *treeBuilder) value(v *unify.Value) string {
	most := parse.TreeValue
	if b.tree.Options.Recorded {
		most = parse.MaxTreeBytes / parse.NodeBytes
	}
	text := b.writeValue(&variableNames{store: b.store}, v.Items, most)
	b.tree.Count(parse.BytesPerMark * len(text))
	return text
}
