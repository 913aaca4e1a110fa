package solve

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/flat"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/parse"
)

// A blame is a member that was refuted, and the phrase that is to answer for it.
type blame struct {
	member *hyper.Member
	goal   goalID
	phrase earley.Node
}

// accuse records that a call has no answers. A phrase keeps the failure that
// lies furthest on in the program, as the likeliest to be the mistake; a
// predicate keeps its last.
func (s *search) accuse(st *state, i int, id goalID) {
	owner, callee := s.current(), s.goal(id)
	b := blame{st.Calls[i].Member, id, callee.node}
	switch {
	case owner.node == parse.Nowhere:
	case callee.node == parse.Nowhere:
		b.phrase = subject(st, i, owner.node)
	case callee.blame != 0 && s.goal(s.blames[callee.blame].goal).pattern != callee.pattern:
		// The fault is deeper, unless the phrase has only failed to be a shorter one of its own kind.
		b = s.blames[callee.blame]
	}
	if owner.blame == 0 {
		s.blames = append(flat.Room(s.blames, 1), b)
		owner.blame = blameID(len(s.blames) - 1)
	} else if owner.node == parse.Nowhere || s.likelier(b, s.blames[owner.blame]) {
		s.blames[owner.blame] = b
	}
}

func (s *search) likelier(a, b blame) bool {
	return s.Likelier(a.phrase, b.phrase, s.goal(a.goal).node == parse.Nowhere, s.goal(b.goal).node == parse.Nowhere)
}

// subject returns the phrase that a predicate speaks of: the one member that
// shares the most variables with it, if it has no others; or else the whole. Of
// two that share as many, a recursive one is the context, such as the list so far.
func subject(st *state, predicate int, whole earley.Node) earley.Node {
	foreign := func(slot hyper.Var) bool { return !slices.Contains(st.Calls[predicate].Args, slot) }
	best, bestScore := whole, 0
	for i, call := range st.Calls {
		node := st.calls()[i].node
		if node == parse.Nowhere || len(call.Args) == 0 || slices.ContainsFunc(call.Args, foreign) {
			continue
		}
		score := 2 * len(call.Args)
		if call.Recursive {
			score--
		}
		switch {
		case score > bestScore:
			best = node
			bestScore = score
		case score == bestScore:
			best = whole
		}
	}
	return best
}
