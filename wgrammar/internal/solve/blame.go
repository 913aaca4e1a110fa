package solve

import (
	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/wgrammar/internal/flat"
	"github.com/langspec/langspec/wgrammar/internal/hyper"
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
func (s *solver) accuse(st *state, i int, id goalID) {
	owner, callee := s.current(), s.goal(id)
	b := blame{st.Calls[i].Member, id, callee.node}
	switch {
	case owner.node == nowhere:
	case callee.node == nowhere:
		b.phrase = subject(st, i, owner.node)
	case callee.blame != 0 && s.goal(s.blames[callee.blame].goal).pattern != callee.pattern:
		// The fault is deeper, unless the phrase has only failed to be a shorter one of its own kind.
		b = s.blames[callee.blame]
	}
	if owner.blame == 0 {
		s.blames = append(flat.Room(s.blames, 1), b)
		owner.blame = blameID(len(s.blames) - 1)
	} else if owner.node == nowhere || s.weight(b) > s.weight(s.blames[owner.blame]) {
		s.blames[owner.blame] = b
	}
}

func (s *solver) weight(b blame) int64 {
	from, _ := s.forest.Span(b.phrase)
	if s.goal(b.goal).node == nowhere {
		return 2*int64(from) + 1
	}
	return 2 * int64(from)
}

// subject returns the phrase that a predicate speaks of: the one member that
// shares the most variables with it, if it has no others; or else the whole.
func subject(st *state, predicate int, whole earley.Node) earley.Node {
	best, most := whole, 0
	for i, call := range st.Calls {
		shared := 0
		for _, slot := range call.Args {
			for _, other := range st.Calls[predicate].Args {
				if slot == other {
					shared++
				}
			}
		}
		switch node := earley.Node(st.nodes[i]); {
		case node == nowhere || shared < len(call.Args):
		case shared > most:
			best, most = node, shared
		case shared == most:
			best = whole
		}
	}
	return best
}
