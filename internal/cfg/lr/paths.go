package lr

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
)

// Paths knows how the states of an automaton are reached. It is for one goroutine.
type Paths struct {
	*Automaton
	predecessors [][]int32    // by state: those with a transition to it, the nearest to the start first
	distance     []int        // by state: the length of the shortest input that reaches it
	parent       []int32      // by state: the one before it on that input
	opening      []cfg.Symbol // by nonterminal: the answer of openingOf, or End until it is asked
}

// Paths finds a shortest input for every state, by Dijkstra's algorithm. A
// transition is as long as the shortest sentence of its symbol.
func (a *Automaton) Paths() *Paths {
	p := &Paths{
		Automaton:    a,
		predecessors: make([][]int32, len(a.States)),
		distance:     slices.Repeat([]int{cfg.Endless + 1}, len(a.States)),
		parent:       make([]int32, len(a.States)),
		opening:      make([]cfg.Symbol, len(a.Grammar.Nonterminals)),
	}
	var queue cfg.Queue[int32]
	p.distance[0] = 0
	queue.Push(0, 0)
	for queue.Len() > 0 {
		state, distance := queue.Pop()
		if distance > p.distance[state] {
			continue // a shorter way was found after this one was queued
		}
		for _, t := range a.States[state].Transitions {
			if t.To == Accept {
				continue
			}
			p.predecessors[t.To] = append(p.predecessors[t.To], state)
			further := min(distance+a.Grammar.Length(t.Symbol), cfg.Endless)
			if further < p.distance[t.To] {
				p.distance[t.To] = further
				p.parent[t.To] = state
				queue.Push(t.To, further)
			}
		}
	}
	return p
}

// accessingSymbol returns the symbol on every transition into a state other than the first.
func (a *Automaton) accessingSymbol(state int32) cfg.Symbol {
	return a.Grammar.Next(a.States[state].Kernel[0] - 1)
}

// path returns the stack, and its symbols, with which the shortest input reaches a state.
func (p *Paths) path(state int32) (stack []int32, symbols []cfg.Symbol) {
	for ; state != 0; state = p.parent[state] {
		stack = append(stack, state)
		symbols = append(symbols, p.accessingSymbol(state))
	}
	stack = append(stack, 0)
	slices.Reverse(stack)
	slices.Reverse(symbols)
	return stack, symbols
}

// Input returns a shortest input that brings the parser to a state, unless it is too long to show.
func (p *Paths) Input(state int32) ([]cfg.Symbol, bool) {
	_, symbols := p.path(state)
	return p.Grammar.Shortest(symbols...)
}

// openingOf returns the first terminal of a symbol's shortest sentence, which must not be empty.
func (p *Paths) openingOf(s cfg.Symbol) cfg.Symbol {
	if s.IsTerminal() {
		return s
	}
	if p.opening[s.Index()] == cfg.End {
		right := p.Grammar.Productions[p.Grammar.ShortestProduction(s)].Right
		firstNonempty := slices.IndexFunc(right, func(s cfg.Symbol) bool { return !p.Grammar.Nullable(s) })
		p.opening[s.Index()] = p.openingOf(right[firstNonempty])
	}
	return p.opening[s.Index()]
}

// A completion is the top of a stack after the rest of an item has been read and reduced.
type completion struct {
	state int32    // Accept once no phrase is open
	depth int32    // the index of the stack at which that state stands; all below is as it was
	item  cfg.Item // the item that was completed
	from  int32    // the completion before, as an index into finisher.settled, or -1
}

// A finisher finds the shortest way to finish the phrases that are open on a
// stack. It keeps its arrays from one search to the next.
type finisher struct {
	queue   cfg.Queue[completion]
	settled []completion // those whose shortest input is known
	work    int          // done by the last search
}

// shortest returns the length of the shortest input that finishes every phrase
// which begins on a stack, not heeding precedence. The stack may be just the top
// of a longer one. This is Dijkstra's algorithm, with an edge for each kernel item.
func (f *finisher) shortest(a *Automaton, stack []int32) int {
	g := a.Grammar
	f.queue.Clear()
	f.settled = f.settled[:0]
	f.work = 0
	f.queue.Push(completion{depth: int32(len(stack) - 1), state: stack[len(stack)-1], from: -1}, 0)
	for f.queue.Len() > 0 {
		at, length := f.queue.Pop()
		f.work += 1 + len(f.settled)/16
		if slices.ContainsFunc(f.settled, func(c completion) bool { return c.depth == at.depth && c.state == at.state }) {
			continue
		}
		f.settled = append(f.settled, at)
		if at.state == Accept {
			return length
		}
		for _, item := range a.States[at.state].Kernel {
			// Pop what the item has read, and push the goto of its left side. If that
			// empties the stack, or the item is the start item, the search is done.
			next := completion{depth: at.depth - int32(g.Dot(item)) + 1, state: Accept, item: item, from: int32(len(f.settled) - 1)}
			if p := g.ProductionOf(item); p >= 0 && next.depth > 0 {
				next.state = a.States[stack[next.depth-1]].Next(g.Productions[p].Left)
			}
			f.work++
			f.queue.Push(next, length+g.RestLength(item))
		}
	}
	return cfg.Endless
}

// rest returns the symbols that are read on the way that the last search found.
func (f *finisher) rest(g *cfg.Reduced) (symbols []cfg.Symbol) {
	for at := f.settled[len(f.settled)-1]; at.from >= 0; at = f.settled[at.from] {
		symbols = slices.Concat(g.Rest(at.item), symbols)
	}
	return symbols
}
