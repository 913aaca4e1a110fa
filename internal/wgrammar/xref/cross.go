package xref

import (
	"slices"

	"github.com/langspec/langspec/internal/wgrammar/meta"
)

type statePair [2]int32

// A crossing is two automata that run over the same marks, at least one. The
// same two big ones meet in rule after rule, so this is where remembering pays.
type crossing struct {
	parts [2]*part
	from  statePair
}

// A way out of a crossing is one side coming to its end, with these marks next.
type wayOut struct {
	crossing
	side int
	next string
}

// exits returns the states in which one side can end, and the other has
// either ended too or can go on with the marks that come next.
func (l *Linker) exits(w wayOut) []statePair {
	exits, ok := l.waysOut[w]
	if ok {
		return exits
	}
	all, other := l.cross(w.crossing), w.parts[1-w.side]
	l.budget.Spend(int64(len(all)) / 8)
	for _, at := range all {
		if !w.parts[w.side].accepting[at[w.side]] {
			continue
		}
		state := at[1-w.side]
		for i := 0; i < len(w.next) && state != meta.Dead && !other.accepting[state]; i++ {
			state = other.dfa.Step(state, w.next[i])
		}
		if state != meta.Dead {
			exits = append(exits, at)
		}
	}
	l.waysOut[w] = exits
	return exits
}

// cross returns the states of a crossing in which either side accepts.
func (l *Linker) cross(c crossing) []statePair {
	exits, ok := l.crossings[c]
	if ok {
		return exits
	}
	a, b := c.parts[0], c.parts[1]
	l.seen.reset()
	for stack := []statePair{c.from}; len(stack) > 0; {
		at := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !l.budget.Spend(1 + int64(len(a.dfa.Edges[at[0]]))/8) {
			return nil
		}
		for _, e := range a.dfa.Edges[at[0]] {
			if next := (statePair{e.To, b.dfa.Step(at[1], e.Byte)}); next[1] != meta.Dead && l.seen.add(next) {
				if stack = append(stack, next); a.accepting[next[0]] || b.accepting[next[1]] {
					exits = append(exits, next)
				}
			}
		}
	}
	l.crossings[c] = exits
	return exits
}

// A pairSet is a set of pairs of states, in which most first states have one partner or few.
type pairSet struct {
	partners [][]int32
	touched  []int32
	overflow map[statePair]bool
}

const fewPartners = 16

func (s *pairSet) reset() {
	for _, state := range s.touched {
		s.partners[state] = s.partners[state][:0]
	}
	s.touched, s.overflow = s.touched[:0], nil
}

// add reports whether a pair is new.
func (s *pairSet) add(p statePair) bool {
	// The greater state is likelier to be that of the greater automaton.
	key, partner := 2*p[0], p[1]
	if p[1] > p[0] {
		key, partner = 2*p[1]+1, p[0]
	}
	for int(key) >= len(s.partners) {
		s.partners = append(s.partners, nil)
	}
	switch list := s.partners[key]; {
	case slices.Contains(list, partner) || len(list) == fewPartners && s.overflow[p]:
		return false
	case len(list) == 0:
		s.touched = append(s.touched, key)
	case len(list) == fewPartners:
		if s.overflow == nil {
			s.overflow = map[statePair]bool{}
		}
		s.overflow[p] = true
		return true
	}
	s.partners[key] = append(s.partners[key], partner)
	return true
}
