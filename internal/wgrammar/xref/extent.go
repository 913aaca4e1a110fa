package xref

import (
	"slices"
	"sync"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// Extent says how many values of a hypernotion have some property.
type Extent uint8

// The extents. Some is also the answer where nothing is known.
const (
	None Extent = iota
	Some
	All
)

var symbolEnding = sync.OnceValue(func() *meta.DFA { return meta.Ending(hyper.SymbolSuffix) })

// Symbolic says how many values of a hypernotion end in "symbol".
func (l *Linker) Symbolic(n hyper.Notion) Extent {
	last := len(n) - 1
	if last > 0 && len(n[last].Marks) >= len(hyper.SymbolSuffix) {
		n = n[last:] // the final marks settle it
	}
	return l.extent(n, symbolEnding())
}

// Fits reports whether every value of n is proved to be one of m: either the
// metarules derive n from m as a sentential form, or m has an exact automaton
// that accepts all values of n.
func (l *Linker) Fits(n hyper.Notion, m hyper.Meta) bool {
	n, _ = n.Canonical()
	key := n.Key() + hyper.Notion{{Meta: m}}.Key()
	fits, known := l.fits[key]
	if known {
		return fits
	}
	dfa := l.domainOf(m).dfa
	limit.Catch(func() { fits = l.recognizer.Derives(l.Language, m, l.Plain(n), l.budget) })
	fits = fits || dfa.Exact && l.extent(n, dfa) == All
	l.fits[key] = fits
	return fits
}

// extent says how many values of n an automaton accepts.
func (l *Linker) extent(n hyper.Notion, dfa *meta.DFA) Extent {
	if _, ground := n.Ground(); !ground && l.Exhausted() {
		return Some
	}
	var states []int32
	reached := limit.Catch(func() { states = l.statesAfter(n, dfa) })
	rejects := func(state int32) bool { return !dfa.Accepts(state) }
	switch {
	case reached != nil:
		return Some
	case !slices.ContainsFunc(states, dfa.Accepts):
		return None
	case !slices.ContainsFunc(states, rejects):
		return All
	}
	return Some
}

// statesAfter runs an automaton on all values of n at once, and returns the states that it can end in.
func (l *Linker) statesAfter(n hyper.Notion, dfa *meta.DFA) []int32 {
	states := []int32{0}
	for _, it := range n {
		var next []int32
		for _, state := range states {
			if it.IsVar() && state != meta.Dead {
				next = append(next, l.image(l.domainOf(it.Meta), dfa, state)...)
			} else {
				next = append(next, dfa.Run(state, it.Marks))
			}
		}
		slices.Sort(next)
		states = slices.Compact(next)
	}
	return states
}

type imageKey struct {
	domain *domain
	dfa    *meta.DFA
	from   int32
}

// image returns the states, Dead included, to which the values of a domain take
// an automaton from one state. It is a depth-first search of their product.
func (l *Linker) image(d *domain, dfa *meta.DFA, from int32) []int32 {
	states, known := l.images[imageKey{d, dfa, from}]
	if known {
		return states
	}
	l.seen.reset()
	var stack []statePair
	dies := false
	visit := func(own, other int32) {
		switch {
		case other == meta.Dead:
			dies = true // the rest of the value makes no difference
		case l.seen.add(statePair{own, other}):
			stack = append(stack, statePair{own, other})
			if d.accepting[own] {
				states = append(states, other)
			}
		}
	}
	for _, start := range d.starts {
		visit(start, from)
	}
	for len(stack) > 0 {
		l.budget.Charge(2)
		at := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, e := range d.dfa.Edges[at[0]] {
			visit(e.To, dfa.Step(at[1], e.Byte))
		}
	}
	if dies {
		states = append(states, meta.Dead)
	}
	l.images[imageKey{d, dfa, from}] = states
	return states
}
