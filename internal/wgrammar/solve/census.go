package solve

import (
	"cmp"
	"slices"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/rope"
)

// A census goes through all proofs of one node of a tree, where the solver is
// content with the first. Proofs that differ only in their predicates, or in
// which of two overlapping rules they use, give the same tree.
type census struct {
	goal      goalID
	proof     []int32 // of those proofs, the one that comes first in the spec
	children  []child
	ambiguous bool
}

// A child is a node of a tree as far as its parent can tell.
type child struct {
	notion   rope.Value
	from, to int32
}

// takeCensus reports a proof for a proved goal that does not depend on the order
// of the search, or that there is a second tree. If a limit is reached, it reports neither.
func (s *solver) takeCensus(q question, args []rope.Value) (proof []int32, ambiguous bool) {
	c := &census{goal: s.newGoal(q, args)}
	s.census = c
	if s.enter(c.goal, s.level); !s.evaluate() {
		return nil, false
	}
	return c.proof, c.ambiguous
}

func (s *solver) count(st state, proved bool) {
	proof := s.stateAt(slices.Clone(st.all))
	if s.drop(st); !proved {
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
		if node := earley.Node(proof.nodes[i]); node != nowhere {
			next.from, next.to = s.forest.Span(node)
		}
		if next.notion != rope.Empty {
			children = append(children, next)
		}
		c.ambiguous = c.ambiguous || slices.ContainsFunc(call.Args, func(v hyper.Var) bool { return slices.Contains(free, v) })
	}
	switch {
	case c.proof != nil && !slices.Equal(children, c.children):
		c.ambiguous = true
	case c.proof == nil || s.compare(proof, s.stateAt(c.proof)) < 0:
		c.proof, c.children = proof.all, children
	}
	if c.ambiguous {
		s.stack = s.stack[:s.frame().base]
	}
}

// fill gives its shortest value to each variable that a proof leaves free, and
// returns those that could have another.
func (s *solver) fill(st state) (free []hyper.Var) {
	for v, m := range st.Slots {
		if st.env[v] != rope.Unknown {
			continue
		}
		values := s.shortest(m)
		if st.env[v] = rope.Empty; len(values) > 0 {
			st.env[v] = s.store.Of(values[0])
		}
		if len(values) > 1 {
			free = append(free, hyper.Var(v))
		}
	}
	return free
}

// compare orders proofs by their rule, then by the lengths of its left side's values.
func (s *solver) compare(a, b state) int {
	if a.Alternative == nil || b.Alternative == nil {
		return 0
	}
	order := cmp.Compare(a.Alternative.Index, b.Alternative.Index)
	for v := hyper.Var(0); order == 0 && int(v) < len(a.Values); v++ {
		order = s.store.Len(s.store.Build(a.Values[v], a.env)) - s.store.Len(s.store.Build(b.Values[v], b.env))
	}
	return order
}
