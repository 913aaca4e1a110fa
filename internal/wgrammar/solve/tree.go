package solve

import (
	"math"
	"slices"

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
	b := &treeBuilder{search: s, counting: true, unlimited: limit.Work{}.Budget(math.MaxInt64)}
	b.tree = parse.TreeBuilder[treeNode, rope.Value]{Program: s.Program, Grammar: s.Grammar, Options: options, Derive: b.derive, Spell: b.value}
	s.store.ChargeTo(b.unlimited)
	s.census = &census{shortest: map[hyper.Meta][]string{}}
	top := treeNode{pattern: s.Patterns[0], node: s.Forest.Root(), proof: provedBy(root)}
	err := limit.Catch(func() { o.Tree = b.tree.Build(top) })
	o.Ambiguous = b.tree.Ambiguous
	if err != nil {
		return s.WithoutTree(o, options.Recorded, err)
	}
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

// A treeBuilder finds the step that derives each node of a tree.
type treeBuilder struct {
	*search
	tree      parse.TreeBuilder[treeNode, rope.Value]
	unlimited *limit.Budget
	counting  bool // a second tree is still looked for
}

// A treeNode is a proved goal, with a value for each argument.
type treeNode struct {
	pattern *skeleton.Pattern
	node    earley.Node
	args    []rope.Value
	proof   progress
}

// prove returns the state that proves a node, with a value in every slot: the
// census's choice while there is one, and otherwise the first proof that was found.
func (b *treeBuilder) prove(n treeNode) *state {
	var proof *state
	if b.counting && !n.pattern.Predicate {
		b.store.ChargeTo(b.budget)
		err := limit.Catch(func() { b.takeCensus(question{n.pattern.Index, n.node, guess}, n.args) })
		b.store.ChargeTo(b.unlimited)
		b.tree.Ambiguous = err == nil && b.census.ambiguous
		b.counting = err == nil && !b.tree.Ambiguous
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

// derive returns the step of a node. A symbol is spelled as a whole, so that a record does not show how far a member was specialised.
func (b *treeBuilder) derive(n treeNode) (step parse.Step[treeNode, rope.Value]) {
	if n.proof == evident {
		step.Values = []rope.Value{b.store.Build(n.pattern.Notion, n.args)}
		step.Leaf = n.node
		return step
	}
	st := b.prove(n)
	if st.Alternative == nil {
		step.Values = []rope.Value{b.store.Build(n.pattern.Notion, n.args)}
	} else {
		step.Rule = st.Alternative.Rule
		for v := range len(st.Values) {
			step.Values = append(step.Values, b.store.Build(st.Values[hyper.Var(v)], st.env))
		}
	}
	if st.Terminal != nil {
		step.Leaf = st.leaf()
	}
	for i, call := range st.Calls {
		args, _ := st.arguments(nil, &call)
		if call.Pattern.Predicate && !b.tree.Options.Proofs || b.store.Build(call.Pattern.Notion, args) == rope.Empty {
			continue
		}
		p := st.calls()[i]
		step.Children = append(step.Children, treeNode{call.Pattern, p.node, args, p.progress})
	}
	return step
}

// value spells a value, and counts its size before it is written out.
func (b *treeBuilder) value(v rope.Value) string {
	most := parse.TreeValue
	if b.tree.Options.Recorded {
		most = rope.MaxLength
	}
	b.tree.Count(parse.BytesPerMark * min(b.store.Len(v), most))
	return b.spell(v, most)
}
