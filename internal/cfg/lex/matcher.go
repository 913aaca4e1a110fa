package lex

import (
	"sync"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

const (
	// maxCache bounds the bytes of the states that one text may use. Past it they are forgotten and built again.
	maxCache = 32 << 20
	// checkpointGap is the number of bytes between the places at which a Matcher remembers results.
	checkpointGap = 64
	// maxResults bounds the results that are remembered, to about 100 MB.
	maxResults = 1 << 21
)

// Matcher finds matches in one text, on one goroutine.
//
// It takes linear time over all offsets together, by Reps's memoised maximal
// munch. What a run finds from some place on depends only on its state there,
// so it stops where an earlier run has been in the same state. With the pattern
// <[^>]*> and the text "a < b; a < b; …", the run from the first < reads to the
// end in vain, and each later run soon joins it. Reps remembers every place; to
// spare memory and the inner loop, only one in checkpointGap is remembered here.
//
// The steps that it charges depend on the text alone, although its DFA is kept
// from text to text. It charges one for each byte that it looks at. It also
// counts the states that this text enters as if each had to be built. When those
// fill a cache, it charges for them, empties the DFA and starts a new epoch.
type Matcher struct {
	*dfa
	pool   *sync.Pool
	text   string
	budget *limit.Budget

	epoch      int
	epochBytes int   // of the states entered in this epoch
	epochCost  int64 // of building them

	results map[checkpoint]match // the last match of a run from each, or the zero match
	trail   []checkpoint         // those that the run in hand has passed

	probed int // the offset up to which unclosed has looked
}

// A checkpoint is a state of the DFA at an offset of the text.
type checkpoint struct {
	state stateID
	at    int
}

// A match is a token and the offset at which it ends.
type match struct {
	terminal cfg.Symbol // cfg.End if there is no match
	end      int
}

// An automaton is an NFA, with the Matchers for it that are not in use.
type automaton struct {
	nfa
	idle sync.Pool
}

// open returns a Matcher for a text.
func (a *automaton) open(text string, budget *limit.Budget) *Matcher {
	m, reused := a.idle.Get().(*Matcher)
	if !reused {
		m = &Matcher{dfa: newDFA(&a.nfa), pool: &a.idle}
	}
	if m.bytes > maxCache {
		m.forget()
	}
	m.text = text
	m.budget = budget
	m.probed = 0
	m.startEpoch()
	return m
}

// Close hands the Matcher's cache on to a later text. It is safe after a limit was reached.
func (m *Matcher) Close() {
	m.text = ""
	m.budget = nil
	m.results = nil
	m.pool.Put(m)
}

func (m *Matcher) startEpoch() {
	m.epoch++
	m.epochBytes = 0
	m.epochCost = 0
	m.results = nil
	m.trail = m.trail[:0]
}

// End returns where the match that starts at an offset ends, or that offset if there is no match.
func (m *Matcher) End(at int) int { return m.longest(at, nil).end }

// longest returns the longest match at an offset, of any terminal but the barred
// ones. If there is none, it ends at that offset.
func (m *Matcher) longest(from int, barred []cfg.Symbol) match {
	text := m.text
	best := match{end: from}
	state := m.start(text, from)
	if len(barred) > 0 {
		state = m.startWithout(text, from, barred)
	}
	at := from
	nextCheckpoint := from - from%checkpointGap + checkpointGap
	for {
		// If an earlier run was here in this state, the rest of this run would repeat it.
		if at >= nextCheckpoint {
			nextCheckpoint += checkpointGap
			if result, known := m.pass(checkpoint{state, at}); known {
				if result.terminal != cfg.End {
					best = result
				}
				break
			}
		}
		// The usual case is a known move on ASCII from a state that this epoch has counted.
		var step move
		size := 1
		if row := &m.rows[state]; row.epoch == m.epoch && at < len(text) && text[at] < utf8.RuneSelf {
			step = row.moves[text[at]]
		}
		if step.next == unbuilt {
			step, size = m.slowMove(state, at)
		}
		// A move tells what ends before its character, because $ and \b must see that character.
		if step.accepted != cfg.End {
			best = match{step.accepted, at}
		}
		if step.next == dead {
			break
		}
		state = step.next
		at += size
	}
	if len(m.trail) > 0 {
		m.remember(best)
	}
	m.budget.Charge(int64(at-from) + 1)
	return best
}

// pass returns what an earlier run found from a checkpoint. If none came by, it adds the checkpoint to the trail.
func (m *Matcher) pass(c checkpoint) (result match, known bool) {
	result, known = m.results[c]
	if !known {
		m.trail = append(m.trail, c)
	}
	return result, known
}

// remember notes the result of a run at the checkpoints of its trail.
func (m *Matcher) remember(best match) {
	trail := m.trail
	m.trail = m.trail[:0]
	if len(trail) == 1 && best.end >= trail[0].at {
		return // an ordinary short token, which is cheaper to read again
	}
	if m.results == nil || len(m.results) > maxResults {
		m.results = map[checkpoint]match{}
	}
	// A match that ended before a checkpoint is not found by a run that joins there.
	for _, c := range trail {
		if best.end >= c.at {
			m.results[c] = best
		} else {
			m.results[c] = match{}
		}
	}
}

// slowMove counts a state if it is new in this epoch, and returns its move on
// the character at an offset, with the size of that character.
func (m *Matcher) slowMove(state stateID, at int) (step move, size int) {
	if m.rows[state].epoch != m.epoch {
		if m.epochBytes > maxCache {
			m.budget.Charge(m.epochCost)
			current := m.states[state]
			m.forget()
			m.startEpoch()
			state = m.intern(current)
		}
		m.rows[state].epoch = m.epoch
		m.epochBytes += m.size(state)
		m.epochCost += m.cost(state)
	}
	if at == len(m.text) {
		return m.move(state, noRune), 0
	}
	r, size := utf8.DecodeRuneInString(m.text[at:])
	return m.move(state, r), size
}
