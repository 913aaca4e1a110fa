package parser

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/earley"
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
	cost         int          // the more, the less likely
}

// The costs of repairs.
const (
	slipCost    = 0  // a keyword for a word that is close to it
	editCost    = 8  // a token is dropped or added
	replaceCost = 12 // one token for another
	backCost    = 1  // for each token between the repair and the error
)

// findRepairs returns the best repairs for the error at m.at, the likeliest first.
//
// The basis is Röhrich's method: find a continuation of what has been read, skip
// to an anchor, a token that could follow some part of it, and insert that part.
//
// The first anchor of the shortest continuation often closes phrases that the
// program goes on with, and the rest is then all errors. So it must compete with
// the edits of one token, as in Burke and Fisher's method, and the repair after
// which most can be read wins. If none is believable, later anchors are tried.
func (m *mender) findRepairs(expected cfg.Set) []repair {
	// Röhrich's repairs, at the first anchor.
	c := m.continuation(expected)
	tokens := m.tree.Tokens
	anchor := m.at
	for anchor < len(tokens) && !c.anchors.Has(tokens[anchor].Terminal) {
		anchor++
	}
	var anchored []repair
	if anchor < len(tokens) {
		anchored = m.anchoredAt(c, anchor)
	}
	// While there are steps to spare, repairs compete. The anchored ones take part
	// at once only if they skip little: a long skip always reads on well, by hiding errors.
	if m.budget.Left() > m.reserve {
		small := m.edits()
		if anchor < m.at+calmTokens {
			small = slices.Concat(anchored, small)
		}
		best := m.best(small)
		for later := anchor; len(best) == 0 && later < min(anchor+furthestAnchor, len(tokens)); later++ {
			best = m.best(m.anchoredAt(c, later))
		}
		if len(best) > 0 {
			return best
		}
	}
	// No repair is believable, but Röhrich's always makes progress.
	return anchored[:min(1, len(anchored))]
}

// A continuation is the shortest way to finish the program.
type continuation struct {
	terminals []cfg.Symbol
	states    []earley.State // after each prefix
	follow    []cfg.Set      // likewise
	anchors   cfg.Set        // all of follow
}

// continuation reads the shortest way to finish, as far as precedence allows, and notes what can follow each prefix.
func (m *mender) continuation(expected cfg.Set) continuation {
	state := m.stateAt(m.at)
	c := continuation{
		terminals: m.Continuation(state, longestInsertion),
		states:    []earley.State{state},
		follow:    []cfg.Set{expected},
		anchors:   slices.Clone(expected),
	}
	for _, t := range c.terminals {
		var ok bool
		state, ok = m.Read(state, t, earley.State{})
		if !ok {
			break
		}
		follow := m.Expected(state)
		c.states = append(c.states, state)
		c.follow = append(c.follow, follow)
		c.anchors.Include(follow)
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
		state := m.stateAt(from)
		token := m.tree.Tokens[from].Terminal
		back := backCost * (m.at - from)
		// Drop the token.
		if token != cfg.End {
			repairs = append(repairs, repair{from: from, anchor: from + 1, state: state, cost: editCost + back})
		}
		for t := range m.Expected(state).All() {
			if t == cfg.End {
				continue
			}
			// Add t before the token, or put t in its place.
			next, _ := m.Read(state, t, earley.State{})
			repairs = append(repairs, repair{from: from, anchor: from, inserted: []cfg.Symbol{t}, state: next, cost: editCost + back})
			if token != cfg.End && token != t {
				cost := replaceCost + back
				if keywordFor(shortText(m.tree, from), []string{g.Terminals[t].Literal}) != "" {
					cost = slipCost
				}
				repairs = append(repairs, repair{from: from, anchor: from + 1, inserted: []cfg.Symbol{t}, state: next, cost: cost})
			}
		}
	}
	return repairs
}

// A rival is a repair that is being followed through the tokens after it.
type rival struct {
	repair
	now  earley.State
	next int // the token that it reads next
}

// best returns the repairs after which most is read, the cheapest first. It
// returns none if no repair lets calmTokens be read.
func (m *mender) best(repairs []repair) []repair {
	slices.SortStableFunc(repairs, func(a, b repair) int { return a.cost - b.cost })
	var rivals []rival
	for i := 0; i < len(repairs) && len(rivals) < maxRivals; i++ {
		r := repairs[i]
		next := max(r.anchor, m.at) + calmTokens
		if now, ok := m.readSome(r.state, r.anchor, next); ok {
			rivals = append(rivals, rival{r, now, next})
		}
	}
	// Read on with all of them, a token at a time, until one is left or all fail at once.
	for to := m.at + calmTokens + 1; len(rivals) > 1 && to <= min(m.at+horizon, len(m.tree.Tokens)); to++ {
		if rivals[0].cost == slipCost && to > m.at+slipHorizon {
			return []repair{rivals[0].repair}
		}
		survivors := m.survivors(rivals, to)
		if len(survivors) == 0 {
			break
		}
		rivals = survivors
	}
	best := make([]repair, len(rivals))
	for i, r := range rivals {
		best[i] = r.repair
	}
	return best
}

// survivors returns the rivals that can read up to a token, having read so far.
func (m *mender) survivors(rivals []rival, to int) (survivors []rival) {
	for _, r := range rivals {
		if now, ok := m.readSome(r.now, r.next, to); ok {
			survivors = append(survivors, rival{r.repair, now, max(r.next, to)})
		}
	}
	return survivors
}
