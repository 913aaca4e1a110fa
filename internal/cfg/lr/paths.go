package lr

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
)

// Paths knows how the states of an automaton are reached and left.
type Paths struct {
	*Automaton
	before   [][]int32 // by state: those with a transition to it, the nearest to the start first
	distance []int     // by state: the length of the shortest input that reaches it
	parent   []int32   // by state: the one before it on that input
	opening  []cfg.Symbol
}

// Paths finds a shortest input for every state.
func (a *Automaton) Paths() *Paths {
	p := &Paths{
		Automaton: a,
		before:    make([][]int32, len(a.States)),
		distance:  slices.Repeat([]int{cfg.Endless + 1}, len(a.States)),
		parent:    make([]int32, len(a.States)),
		opening:   make([]cfg.Symbol, len(a.Grammar.Nonterminals)),
	}
	var queue cfg.Queue[int32]
	queue.Push(0, 0)
	for p.distance[0] = 0; queue.Len() > 0; {
		state, distance := queue.Pop()
		if distance > p.distance[state] {
			continue
		}
		for _, t := range a.States[state].Transitions {
			if t.To == Accept {
				continue
			}
			p.before[t.To] = append(p.before[t.To], state)
			if further := min(distance+a.Grammar.Length(t.Symbol), cfg.Endless); further < p.distance[t.To] {
				p.distance[t.To], p.parent[t.To] = further, state
				queue.Push(t.To, further)
			}
		}
	}
	return p
}

// symbol returns the symbol on every transition into a state.
func (a *Automaton) symbol(state int32) cfg.Symbol {
	return a.Grammar.Next(a.States[state].Kernel[0] - 1)
}

// path returns the stack, and its symbols, with which the shortest input reaches a state.
func (p *Paths) path(state int32) (stack []int32, symbols []cfg.Symbol) {
	for ; state != 0; state = p.parent[state] {
		stack, symbols = append(stack, state), append(symbols, p.symbol(state))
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
		p.opening[s.Index()] = p.openingOf(right[slices.IndexFunc(right, func(s cfg.Symbol) bool { return !p.Grammar.Nullable(s) })])
	}
	return p.opening[s.Index()]
}

// An exit is a step in finishing the phrases that are open on a stack.
type exit struct {
	depth, state int32    // the state stands at this index of the stack
	item         cfg.Item // finishing this item led here
	from         int32    // an index into the exits taken so far
}

// A finisher keeps its arrays from one search to the next.
type finisher struct {
	queue cfg.Queue[exit]
	taken []exit
	work  int // done by the last search
}

// finish returns the length of the shortest input that finishes every phrase
// which begins on a stack, not heeding precedence. The last exit taken ends the way there.
func (f *finisher) finish(a *Automaton, stack []int32) int {
	g := a.Grammar
	f.queue.Clear()
	f.taken, f.work = f.taken[:0], 0
	f.queue.Push(exit{depth: int32(len(stack) - 1), state: stack[len(stack)-1], from: -1}, 0)
	for f.queue.Len() > 0 {
		at, length := f.queue.Pop()
		f.work += 1 + len(f.taken)/16
		if slices.ContainsFunc(f.taken, func(e exit) bool { return e.depth == at.depth && e.state == at.state }) {
			continue
		}
		if f.taken = append(f.taken, at); at.state == Accept {
			return length
		}
		for _, item := range a.States[at.state].Kernel {
			next := exit{depth: at.depth - int32(g.Dot(item)) + 1, state: Accept, item: item, from: int32(len(f.taken) - 1)}
			if p := g.ProductionOf(item); p >= 0 && next.depth > 0 {
				next.state = a.States[stack[next.depth-1]].Next(g.Productions[p].Left)
			}
			f.work++
			f.queue.Push(next, length+g.RestLength(item))
		}
	}
	return cfg.Endless
}

// rest returns the symbols on the way that finish found.
func (f *finisher) rest(g *cfg.Reduced) (symbols []cfg.Symbol) {
	for at := f.taken[len(f.taken)-1]; at.from >= 0; at = f.taken[at.from] {
		symbols = slices.Concat(g.Rest(at.item), symbols)
	}
	return symbols
}
