package solve

import (
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/rope"
)

// noEquation stands where the index of an equation is wanted, and there is none.
const noEquation = -1

// manySplits is how many solutions an equation with three or more unknowns may
// have before they are chosen one by one, so that each can rule out many.
const manySplits = 256

// solveEquations solves the equations that have a known side and at most one
// solution, until none is left, and reports false if one has no solution. It
// returns the first that has a known side and several solutions.
func (s *search) solveEquations(st *state) (ambiguous int, ok bool) {
	parts := st.equations()
	for again := true; again; {
		again = false
		ambiguous = noEquation
		for i := range parts {
			p := &parts[i].progress
			if p.holds() || *p == tooLong {
				continue
			}
			e := &st.Equations[i]
			leftCount, left := st.known(e.Sides[0])
			rightCount, right := st.known(e.Sides[1])
			if !left && (!right || e.Guard) {
				continue
			}
			// An equation is tried again only once more of its variables are known.
			if tried := waiting(leftCount+rightCount, deduce); *p != tried {
				*p = tried
				// Of two known sides, the one with fewer items is built, and the other matched.
				from := 1
				if left && (!right || len(e.Sides[0]) <= len(e.Sides[1]) || e.Guard) {
					from = 0
				}
				switch s.solveFrom(st, i, from) {
				case failed:
					return noEquation, false
				case learned:
					*p = evident
					again = again || i > 0 // the new values may help an earlier equation
				}
			}
			if ambiguous == noEquation && !p.holds() && *p != tooLong {
				ambiguous = i
			}
		}
	}
	return ambiguous, true
}

// solveFrom tries an equation from its known side.
func (s *search) solveFrom(st *state, i, from int) result {
	e := &st.Equations[i]
	v, other := s.store.Build(e.Sides[from], st.env), e.Sides[1-from]
	x, single := other.Single()
	holds := false
	switch {
	case v == rope.Unknown:
		s.reachLengthLimit()
		st.parts[i].progress = tooLong
		return unchanged
	case e.Guard:
		// A guard has one side, and says that its value is no symbol.
		at := s.store.Len(v) - len(hyper.SymbolSuffix)
		holds = at < 0 || !s.store.HasAt(v, at, hyper.SymbolSuffix)
	case single && st.env[x.Var] != rope.Unknown:
		holds = st.env[x.Var] == v
	case single:
		if e.Implied[1-from] {
			s.store.Vouch(v, x.Meta)
		}
		st.env[x.Var] = v
		holds = s.store.Belongs(v, x.Meta)
	default:
		return s.match(st, 2*i+1-from, other, v)
	}
	if holds {
		return learned
	}
	return failed
}

func (s *search) reachLengthLimit() {
	s.fixedLimit = limit.Reached("the length of a protonotion", rope.MaxLength, "bytes")
	s.lastCutOff = s.frame().goal
}

// branchOnEquation goes on with each solution of an equation that has a known side.
func (s *search) branchOnEquation(st *state, i int) {
	known, other := st.Equations[i].Sides[0], st.Equations[i].Sides[1]
	if _, all := st.known(known); !all {
		known, other = other, known
	}
	s.branchOnMatch(st, other, s.store.Build(known, st.env), i)
}

// branchOnMatch goes on with each way in which a notion is a value. That solves
// the equation with the given index, if there is one.
func (s *search) branchOnMatch(st *state, n hyper.Notion, v rope.Value, equation int) {
	s.env = append(s.env[:0], st.env...)
	env := s.env
	// With three unknowns or more, the first can be chosen alone and the equation solved later.
	divisible := equation != noEquation && st.unknownIn(n) > 2
	s.branch(st, func(push func() state) {
		first := s.stack.len()
		all := s.store.Match(n, v, env, false, func() bool {
			variant := push()
			copy(variant.env, env)
			if equation != noEquation {
				variant.parts[equation].progress = evident
			}
			return !divisible || s.stack.len()-first < manySplits
		})
		if !all {
			// There are too many: choose only the first variable, and leave the equation for later.
			s.stack.truncate(first)
			s.store.MatchFirst(n, v, env, func() { copy(push().env, env) })
		}
	})
}

const (
	// recentBits sizes the cache of recent matches, which is made once there are that many goals.
	recentBits = 13
	// recentItems is the length of the longest side that it has room for.
	recentItems = 5
)

// A matcher keeps the first solution of an equation, and stops at a second.
type matcher struct {
	matching   []rope.Value // the env that the store is filling in
	first      []rope.Value
	solutions  int
	onSolution func() bool // keepFirst, bound once
	recent     []recentMatch
}

// A recentMatch is the outcome of matching a value with a side that had no
// known variable. A list is taken apart in the same way for each name sought in it.
type recentMatch struct {
	clause, side int32
	value        rope.Value
	result       result
	values       [recentItems]rope.Value // by item
}

func (m *matcher) keepFirst() bool {
	m.solutions++
	if m.solutions == 1 {
		m.first = append(m.first[:0], m.matching...)
	}
	return m.solutions == 1
}

// cacheEntry returns the place of a match in the direct-mapped cache, or nil if it has none.
func (s *search) cacheEntry(st *state, side int, n hyper.Notion, v rope.Value) *recentMatch {
	if known, _ := st.known(n); known > 0 || len(n) > recentItems || s.goals.Len() <= 1<<recentBits {
		return nil
	}
	if s.recent == nil {
		s.recent = make([]recentMatch, 1<<recentBits)
	}
	return &s.recent[hashOf(uint64(st.Index)<<8+uint64(side), []rope.Value{v})>>(32-recentBits)]
}

// match gives a side's variables their values, if there is just one way for it to be v.
// The sides of a clause are numbered in order.
func (s *search) match(st *state, side int, n hyper.Notion, v rope.Value) result {
	entry := s.cacheEntry(st, side, n, v)
	if entry != nil && entry.value == v && entry.clause == st.Index && entry.side == int32(side) {
		for i, it := range n {
			if it.IsVar() {
				st.env[it.Var] = entry.values[i]
			}
		}
		return entry.result
	}
	s.matching = st.env
	s.solutions = 0
	outcome := failed
	if all := s.store.Match(n, v, st.env, true, s.onSolution); !all {
		outcome = unchanged
	} else if s.solutions == 1 {
		outcome = learned
		copy(st.env, s.first)
	}
	// A match that was only too costly may be cheap next time.
	if entry != nil && (outcome != unchanged || s.solutions > 1) {
		*entry = recentMatch{clause: st.Index, side: int32(side), value: v, result: outcome}
		for i, it := range n {
			if it.IsVar() {
				entry.values[i] = st.env[it.Var]
			}
		}
	}
	return outcome
}
