package solve

import (
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/rope"
)

const (
	// recentBits sizes the table of recent matches, which is made once there are that many goals.
	recentBits = 13
	// recentItems is the length of the longest side that it has room for.
	recentItems = 5
)

// A matcher keeps the first solution of an equation, and stops at a second.
type matcher struct {
	env, first []rope.Value
	solutions  int
	yield      func() bool
	recent     []recentMatch
}

// A recentMatch is the outcome of matching a value with a side that had no
// known variable. A list is taken apart in the same way for each name sought in it.
type recentMatch struct {
	clause, side int32
	value        rope.Value
	result       result
	values       [recentItems]rope.Value
}

func (m *matcher) take() bool {
	if m.solutions++; m.solutions == 1 {
		m.first = append(m.first[:0], m.env...)
	}
	return m.solutions == 1
}

// match gives a side's variables their values, if there is just one way for it to be v.
// The sides of a clause are numbered in order.
func (s *solver) match(st *state, side int, n hyper.Notion, v rope.Value) result {
	var r *recentMatch
	if known, _ := st.known(n); known == 0 && len(n) <= recentItems && s.goals.Len() > 1<<recentBits {
		if s.recent == nil {
			s.recent = make([]recentMatch, 1<<recentBits)
		}
		r = &s.recent[hashOf(uint64(st.Index)<<8+uint64(side), []rope.Value{v})>>(32-recentBits)]
		if r.value == v && r.clause == st.Index && r.side == int32(side) {
			for i, it := range n {
				if it.IsVar() {
					st.env[it.Var] = r.values[i]
				}
			}
			return r.result
		}
	}
	s.env, s.solutions = st.env, 0
	outcome := failed
	if !s.store.Match(n, v, st.env, true, s.yield) {
		outcome = unchanged
	} else if s.solutions == 1 {
		outcome = learned
		copy(st.env, s.first)
	}
	// A match that was only too costly may be cheap next time.
	if r != nil && (outcome != unchanged || s.solutions > 1) {
		*r = recentMatch{clause: st.Index, side: int32(side), value: v, result: outcome}
		for i, it := range n {
			if it.IsVar() {
				r.values[i] = st.env[it.Var]
			}
		}
	}
	return outcome
}
