package xref

import (
	"slices"

	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// A statePair has a state of each of two automata.
type statePair [2]int32

// A jointRun is two automata that read the same marks, at least one, from given
// states. The same two big automata meet in rule after rule, so runs are memoised.
type jointRun struct {
	domains [2]*domain
	from    statePair
}

// An exit is the end of a joint run, where the variable of one side ends.
type exit struct {
	jointRun
	side      int
	following string // the marks after that variable
}

// statesAtExit returns the states in which the variable of one side can end. As
// a lookahead, the other must be able to read the marks that follow, or to end within them.
func (l *Linker) statesAtExit(e exit) []statePair {
	states, known := l.exits[e]
	if known {
		return states
	}
	ending, other := e.domains[e.side], e.domains[1-e.side]
	stops := l.stopsOf(e.jointRun)
	l.budget.Charge(int64(len(stops)) / 8)
	l.pairs = l.pairs[:0]
	for _, at := range stops {
		if !ending.accepting[at[e.side]] {
			continue
		}
		state := at[1-e.side]
		for i := 0; i < len(e.following) && state != meta.Dead && !other.accepting[state]; i++ {
			state = other.dfa.Step(state, e.following[i])
		}
		if state != meta.Dead {
			l.pairs = append(l.pairs, at)
		}
	}
	states = slices.Clone(l.pairs)
	l.exits[e] = states
	return states
}

// stopsOf returns the states of a joint run in which either side accepts. It is
// a depth-first search of the product of the two automata.
func (l *Linker) stopsOf(run jointRun) []statePair {
	stops, known := l.jointRuns[run]
	if known {
		return stops
	}
	a, b := run.domains[0], run.domains[1]
	l.seen.reset()
	l.pairs = l.pairs[:0]
	for stack := []statePair{run.from}; len(stack) > 0; {
		at := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		edges := a.dfa.Edges[at[0]]
		l.budget.Charge(1 + int64(len(edges))/8)
		for _, e := range edges {
			next := statePair{e.To, b.dfa.Step(at[1], e.Byte)}
			if next[1] == meta.Dead || !l.seen.add(next) {
				continue
			}
			stack = append(stack, next)
			if a.accepting[next[0]] || b.accepting[next[1]] {
				l.pairs = append(l.pairs, next)
			}
		}
	}
	stops = slices.Clone(l.pairs)
	l.jointRuns[run] = stops
	return stops
}

// A pairSet is a set of pairs of states. In a product of a large automaton with a
// small or a similar one, a state of the large one has few partners, so a short
// list for each state does without hashing.
type pairSet struct {
	partners [][]int32          // by key; see add
	usedKeys []int32            // those whose lists are not empty
	overflow map[statePair]bool // the pairs that found their list full
}

const mostPartners = 16

func (s *pairSet) reset() {
	for _, key := range s.usedKeys {
		s.partners[key] = s.partners[key][:0]
	}
	s.usedKeys = s.usedKeys[:0]
	s.overflow = nil
}

// add reports whether a pair is new.
func (s *pairSet) add(p statePair) bool {
	// A pair is filed under its greater state, which is likelier to be that of
	// the larger automaton. The lowest bit of the key says which of the two that is.
	key, partner := 2*p[0], p[1]
	if p[1] > p[0] {
		key, partner = 2*p[1]+1, p[0]
	}
	for int(key) >= len(s.partners) {
		s.partners = append(s.partners, nil)
	}
	list := s.partners[key]
	switch {
	case slices.Contains(list, partner):
		return false
	case len(list) == mostPartners:
		return s.addToOverflow(p)
	case len(list) == 0:
		s.usedKeys = append(s.usedKeys, key)
	}
	s.partners[key] = append(list, partner)
	return true
}

func (s *pairSet) addToOverflow(p statePair) (isNew bool) {
	if s.overflow[p] {
		return false
	}
	if s.overflow == nil {
		s.overflow = map[statePair]bool{}
	}
	s.overflow[p] = true
	return true
}
