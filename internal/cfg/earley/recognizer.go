package earley

import (
	"math"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// Recognizer reads symbols one at a time and builds no forest. Any state
// that it has returned can be continued, which error recovery relies on.
// Its methods charge the budget, so they must run under [limit.Catch].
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
	return &Recognizer{chart: p.newChart(budget), exits: []exit{{}}}, State{kernelBefore(cfg.StartItem, 0)}
}

// Restart forgets all states. It returns the state before any input from which
// only one production of the start symbol may be read.
func (r *Recognizer) Restart(production int32) State {
	c := r.chart
	c.reset()
	r.exits = r.exits[:1]
	if !c.g.Useful(int(production)) {
		return State{}
	}
	accepting := c.waiters.Add(waiter{state: state{item: cfg.StartItem}})
	start := c.goals.Add(goal{symbol: c.g.Start, waiters: accepting})
	return State{kernelBefore(c.g.FirstItem(production), start)}
}

// Read returns the state after one more symbol, if a sentential form can go on so.
// It may overwrite spare, a state that is no longer needed, or the zero State.
func (r *Recognizer) Read(s State, symbol cfg.Symbol, spare State) (next State, ok bool) {
	c := r.chart
	scans := spare.kernel[:0]
	if symbol.IsTerminal() {
		r.ahead[0].Terminal = symbol
		scans = c.close(s.kernel, 0, r.ahead[:], 0, scans)
		return State{scans}, len(scans) > 0
	}
	// A nonterminal is read by the waiters of its goal, if it is sought here.
	c.closeWithoutLookahead(s.kernel)
	if id := c.sought[symbol.Index()]; id >= c.firstGoal {
		for i := c.goals.At(id).waiters; i != 0; i = c.waiters.At(i).earlier {
			scans = append(scans, scan{state: c.waiters.At(i).state})
		}
	}
	return State{scans}, len(scans) > 0
}

// Expected returns the terminals that Read would take.
func (r *Recognizer) Expected(s State) cfg.Set { return r.chart.expected(s.kernel) }

// Continuation returns the shortest terminals that complete a sentence, or the
// first most of them. It does not heed restrictions, so Read may refuse them.
func (r *Recognizer) Continuation(s State, most int) []cfg.Symbol {
	r.findExits()
	c := r.chart
	// Take the state of the kernel that is nearest to the end of a sentence.
	var at state
	shortest := math.MaxInt
	for _, k := range s.kernel {
		if length := c.g.RestLength(k.item+1) + int(r.exits[k.goal].length); length < shortest {
			at = k.state
			shortest = length
		}
	}
	var terminals []cfg.Symbol
	// Finish its production, then that of the waiter at its goal's exit, and so on.
	for len(terminals) < most {
		c.steps++
		c.charge()
		rest, ok := c.g.Shortest(c.g.Rest(at.item + 1)...)
		terminals = append(terminals, rest...)
		if !ok || r.exits[at.goal].waiter == 0 {
			break
		}
		at = c.waiters.At(r.exits[at.goal].waiter).state
	}
	return terminals[:min(most, len(terminals))]
}

// findExits finds the exits of the goals that are new since the last call, by
// Bellman and Ford's relaxation. A goal's waiters mostly belong to earlier goals,
// so a few sweeps are enough.
func (r *Recognizer) findExits() {
	c := r.chart
	first := int32(len(r.exits))
	for range int32(c.goals.Len()) - first {
		r.exits = append(r.exits, exit{length: cfg.Endless})
	}
	for changed := true; changed; {
		c.charge()
		changed = false
		for id := first; id < int32(c.goals.Len()); id++ {
			for i := c.goals.At(id).waiters; i != 0; i = c.waiters.At(i).earlier {
				c.steps++
				w := c.waiters.At(i)
				if length := int32(c.g.RestLength(w.item+1)) + r.exits[w.goal].length; length < r.exits[id].length {
					r.exits[id] = exit{length, i}
					changed = true
				}
			}
		}
	}
}
