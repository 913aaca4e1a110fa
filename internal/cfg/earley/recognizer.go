package earley

import (
	"math"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// Recognizer reads terminals one at a time and builds no forest. Any state
// that it has returned can be continued, which error recovery relies on.
type Recognizer struct {
	chart *chart
	exits []exit // by goal
	ahead [1]Edge
}

// State is a recognizer's knowledge of a prefix of a sentence.
type State struct{ kernel []scan }

// Or returns a state that can go on as either of two.
func (s State) Or(other State) State { return State{slices.Concat(s.kernel, other.kernel)} }

// An exit is the cheapest way from the completion of a goal to the end of a sentence.
type exit struct{ length, waiter int32 }

// Recognizer returns a recognizer and its state before any input.
func (p *Parser) Recognizer(budget *limit.Budget) (*Recognizer, State) {
	return &Recognizer{chart: p.newChart(budget), exits: []exit{{}}}, State{startKernel()}
}

// Err returns the limit that was reached, after which no answer means anything.
func (r *Recognizer) Err() *limit.Error { return r.chart.err }

// Read returns the state after one more terminal, if a sentence can go on so.
// It may overwrite spare, a state that is no longer needed, or the zero State.
func (r *Recognizer) Read(s State, t cfg.Symbol, spare State) (next State, ok bool) {
	r.ahead[0].Terminal = t
	scans := r.chart.close(s.kernel, 0, r.ahead[:], 0, spare.kernel[:0])
	return State{scans}, len(scans) > 0 && r.Err() == nil
}

// Expected returns the terminals that Read would take.
func (r *Recognizer) Expected(s State) cfg.Set { return r.chart.expected(s.kernel) }

// Continuation returns the shortest terminals that complete a sentence, or the
// first most of them. It does not heed restrictions, so Read may refuse them.
func (r *Recognizer) Continuation(s State, most int) []cfg.Symbol {
	r.findExits()
	c := r.chart
	at, shortest := state{}, math.MaxInt
	for _, k := range s.kernel {
		if length := c.g.RestLength(k.item+1) + int(r.exits[k.goal].length); length < shortest {
			at, shortest = k.state, length
		}
	}
	var terminals []cfg.Symbol
	for len(terminals) < most && c.charge() {
		c.steps++
		rest, ok := c.g.Shortest(c.g.Rest(at.item + 1)...)
		if terminals = append(terminals, rest...); !ok || r.exits[at.goal].waiter == 0 {
			break
		}
		at = c.waiters.At(r.exits[at.goal].waiter).state
	}
	return terminals[:min(most, len(terminals))]
}

// findExits relaxes the goals that are new since the last call. A goal's
// waiters mostly belong to earlier goals, so a few sweeps are enough.
func (r *Recognizer) findExits() {
	c, first := r.chart, int32(len(r.exits))
	for range int32(c.goals.Len()) - first {
		r.exits = append(r.exits, exit{length: cfg.Endless})
	}
	for changed := true; changed && c.charge(); {
		changed = false
		for id := first; id < int32(c.goals.Len()); id++ {
			for i := c.goals.At(id).waiters; i != 0; i = c.waiters.At(i).earlier {
				c.steps++
				w := c.waiters.At(i)
				if length := int32(c.g.RestLength(w.item+1)) + r.exits[w.goal].length; length < r.exits[id].length {
					r.exits[id], changed = exit{length, i}, true
				}
			}
		}
	}
}
