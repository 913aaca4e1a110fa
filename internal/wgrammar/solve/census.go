package solve

import (
	"cmp"
	"slices"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/parse"
	"github.com/langspec/langspec/internal/wgrammar/rope"
)

// fillSteps bounds the search for the shortest values of one metanotion.
const fillSteps = 1 << 20

// A census goes through all proofs of one node of a tree, where the solver is
// content with the first. Proofs that differ only in their predicates, or in
// which of two overlapping rules they use, give the same tree.
type census struct {
	goal      goalID
	proof     *state // of those proofs, the one that comes first in the spec
	children  []child
	ambiguous bool
	shortest  map[hyper.Meta][]string // the first two values of each metanotion; kept from node to node
}

// A child is a node of a tree as far as its parent can tell.
type child struct {
	notion   rope.Value
	from, to int32
}

// takeCensus evaluates a proved goal again. It finds a proof that does not
// depend on the order of the search, or that there is a second tree.
func (s *search) takeCensus(q question, args []rope.Value) {
	*s.census = census{goal: s.newGoal(q, args), shortest: s.census.shortest}
	s.enter(s.census.goal, s.level)
	s.evaluate()
}

// count takes the top state off the stack, and enters it in the census if it is a proof.
func (s *search) count(st *state, proved bool) {
	proof := st.clone()
	s.stack.pop()
	if !proved {
		return
	}
	c := s.census
	free := s.fill(proof)
	var children []child
	for i, call := range proof.Calls {
		if call.Pattern.Predicate {
			continue
		}
		args, _ := proof.arguments(nil, &call)
		next := child{notion: s.store.Build(call.Pattern.Notion, args)}
		if node := proof.calls()[i].node; node != parse.Nowhere {
			next.from, next.to = s.Forest.Span(node)
		}
		if next.notion != rope.Empty {
			children = append(children, next)
		}
		// A phrase with a free variable gives one tree for each value.
		if slices.ContainsFunc(call.Args, func(v hyper.Var) bool { return slices.Contains(free, v) }) {
			c.ambiguous = true
		}
	}
	switch {
	case c.proof != nil && !slices.Equal(children, c.children):
		c.ambiguous = true
	case c.proof == nil || s.compareProofs(proof, c.proof) < 0:
		c.proof = proof
		c.children = children
	}
	if c.ambiguous {
		s.stack.truncate(s.frame().states)
	}
}

// fill gives its shortest value to each variable that a proof leaves free, and
// returns those that could have another.
func (s *search) fill(st *state) (free []hyper.Var) {
	for v, m := range st.Slots {
		if st.env[v] != rope.Unknown {
			continue
		}
		values, known := s.census.shortest[m]
		if !known {
			values, _ = s.First(m, 2, limit.Work{}.Budget(fillSteps))
			s.census.shortest[m] = values
		}
		st.env[v] = rope.Empty
		if len(values) > 0 {
			st.env[v] = s.store.Of(values[0])
		}
		if len(values) > 1 {
			free = append(free, hyper.Var(v))
		}
	}
	return free
}

// compareProofs orders proofs by their rule, then by the lengths of its left side's values.
func (s *search) compareProofs(a, b *state) int {
	if a.Alternative == nil || b.Alternative == nil {
		return 0
	}
	length := func(st *state, v hyper.Var) int { return s.store.Len(s.store.Build(st.Values[v], st.env)) }
	order := cmp.Compare(a.Alternative.Index, b.Alternative.Index)
	for v := hyper.Var(0); order == 0 && int(v) < len(a.Values); v++ {
		order = cmp.Compare(length(a, v), length(b, v))
	}
	return order
}
