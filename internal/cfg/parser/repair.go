package parser

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/diag"
)

const (
	// longestInsertion is how much of a continuation supplies anchors.
	longestInsertion = 50
	// lookBack is how many tokens before an error may be its cause: whlie (a) reads as a call up to its end.
	lookBack = 24
	// enoughEdits ends that look back, in a grammar with hundreds of keywords.
	enoughEdits = 800
	// horizon is how far repairs are followed to tell them apart. A wrong bracket shows only where its phrase ends.
	horizon = 300
	// slipHorizon is enough to believe that a word was meant to be a keyword.
	slipHorizon = 4
	// maxRivals is how many repairs are followed past calmTokens.
	maxRivals = 24
	// furthestAnchor is how many tokens are searched for a better anchor than the first.
	furthestAnchor = 30
)

// A repair drops the tokens from one up to an anchor, and puts terminals in their place.
type repair struct {
	from, anchor int
	inserted     []cfg.Symbol
	state        earley.State // after the insertion
	peers        []repair     // others after which just as much can be read
	cost         int          // the more, the less likely
}

// The costs of repairs.
const (
	slipCost    = 0  // a keyword for a word that is close to it
	editCost    = 8  // a token is dropped or added
	replaceCost = 12 // one token for another
	backCost    = 1  // for each token between the repair and the error
)

// findRepair finds a continuation of what has been read, skips to an anchor, a
// token that could follow some part of it, and inserts that part.
//
// The first anchor of the shortest continuation often closes phrases that the
// program goes on with, and the rest is then all errors. So it must compete with
// the continuations that differ from the program in one token, and the one after
// which most can be read wins. If none is believable, later anchors are tried.
func (m *mender) findRepair(expected cfg.Set) (repair, bool) {
	c := m.continuation(expected)
	anchor := m.at
	for anchor < len(m.tree.Tokens) && !c.anchors.Has(m.tree.Tokens[anchor].Terminal) {
		anchor++
	}
	var first, near []repair
	if anchor < len(m.tree.Tokens) {
		if first = m.anchoredAt(c, anchor); anchor < m.at+calmTokens {
			near = slices.Clone(first)
		}
	}
	if m.budget.Left() > m.reserve {
		if r, ok := m.best(append(near, m.edits()...)); ok {
			return r, true
		}
		for later := anchor; later < min(anchor+furthestAnchor, len(m.tree.Tokens)); later++ {
			if r, ok := m.best(m.anchoredAt(c, later)); ok {
				return r, true
			}
		}
	}
	if len(first) == 0 || m.Err() != nil {
		return repair{}, false
	}
	return first[0], true
}

// A continuation is the shortest way to finish the program.
type continuation struct {
	terminals []cfg.Symbol
	states    []earley.State // after each prefix
	follow    []cfg.Set      // likewise
	anchors   cfg.Set        // all of follow
}

func (m *mender) continuation(expected cfg.Set) continuation {
	state := m.stateAt(m.at)
	c := continuation{m.Continuation(state, longestInsertion), []earley.State{state}, []cfg.Set{expected}, slices.Clone(expected)}
	for _, t := range c.terminals {
		var ok bool
		if state, ok = m.Read(state, t, earley.State{}); !ok {
			break
		}
		c.states, c.follow = append(c.states, state), append(c.follow, m.Expected(state))
		c.anchors.Include(c.follow[len(c.follow)-1])
	}
	return c
}

// anchoredAt returns a repair for each prefix of a continuation that a token can follow, the shortest first.
func (m *mender) anchoredAt(c continuation, anchor int) (repairs []repair) {
	for length, follow := range c.follow {
		if follow.Has(m.tree.Tokens[anchor].Terminal) {
			cost := editCost * (anchor - m.at + length)
			if anchor-m.at == 1 && length == 1 {
				cost = replaceCost
			}
			repairs = append(repairs, repair{from: m.at, anchor: anchor, inserted: c.terminals[:length], state: c.states[length], cost: cost})
		}
	}
	return repairs
}

// edits returns the ways to add, drop or replace one token, at the error or a little before it.
func (m *mender) edits() (repairs []repair) {
	g := m.tree.Grammar
	for from := m.at; from > m.at-len(m.recent) && len(repairs) < enoughEdits; from-- {
		state, token, back := m.stateAt(from), m.tree.Tokens[from].Terminal, backCost*(m.at-from)
		if token != cfg.End {
			repairs = append(repairs, repair{from: from, anchor: from + 1, state: state, cost: editCost + back})
		}
		for t := range m.Expected(state).All() {
			if t == cfg.End {
				continue
			}
			next, _ := m.Read(state, t, earley.State{})
			repairs = append(repairs, repair{from: from, anchor: from, inserted: []cfg.Symbol{t}, state: next, cost: editCost + back})
			if token != cfg.End && token != t {
				cost := replaceCost + back
				if keywordFor(diag.Truncate(m.tree.TokenText(int32(from)), longestToken), []string{g.Terminals[t].Literal}) != "" {
					cost = slipCost
				}
				repairs = append(repairs, repair{from: from, anchor: from + 1, inserted: []cfg.Symbol{t}, state: next, cost: cost})
			}
		}
	}
	return repairs
}

// best returns the repair after which most is read, the cheapest among equals, if any lets calmTokens be read.
func (m *mender) best(repairs []repair) (best repair, found bool) {
	type rival struct {
		*repair
		now  earley.State
		next int // token
	}
	slices.SortStableFunc(repairs, func(a, b repair) int { return a.cost - b.cost })
	var rivals []rival
	for i := 0; i < len(repairs) && len(rivals) < maxRivals; i++ {
		r := &repairs[i]
		next := max(r.anchor, m.at) + calmTokens
		if now, ok := m.readSome(r.state, r.anchor, next); ok {
			rivals = append(rivals, rival{r, now, next})
		}
	}
	if len(rivals) == 0 {
		return repair{}, false
	}
	for to := m.at + calmTokens + 1; len(rivals) > 1 && to <= min(m.at+horizon, len(m.tree.Tokens)); to++ {
		if rivals[0].cost == slipCost && to > m.at+slipHorizon {
			return *rivals[0].repair, true
		}
		var going []rival
		for _, r := range rivals {
			if now, ok := m.readSome(r.now, r.next, to); ok {
				going = append(going, rival{r.repair, now, max(r.next, to)})
			}
		}
		if len(going) == 0 {
			break
		}
		rivals = going
	}
	best = *rivals[0].repair
	for _, r := range rivals[1:] {
		best.peers = append(best.peers, *r.repair)
	}
	return best, true
}

// apply goes on after a repair and its peers at once, so that a later error is one whichever of them is right.
func (m *mender) apply(r repair) {
	all := append(r.peers, r)
	for _, r := range all {
		m.at = max(m.at, r.anchor)
	}
	var either earley.State
	for _, r := range all {
		if state, ok := m.readSome(r.state, r.anchor, m.at); ok {
			either = either.Or(state)
		}
	}
	m.recent = []earley.State{either}
}

// readSome reads the tokens from one up to another, or to the end.
func (m *mender) readSome(state earley.State, from, to int) (_ earley.State, ok bool) {
	for i := from; i < min(to, len(m.tree.Tokens)); i++ {
		if state, ok = m.Read(state, m.tree.Tokens[i].Terminal, earley.State{}); !ok {
			return state, false
		}
	}
	return state, true
}
