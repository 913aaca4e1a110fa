package regular

import (
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// Pattern returns an RE2 pattern for the language of a DFA, and false if that is empty.
// Class gives the pattern that matches any one of some terminals.
//
// It is Brzozowski and McCluskey's state elimination. Edges carry patterns, and a
// state is removed by joining each edge into it with each edge out of it. The
// state that adds the least text goes first.
func Pattern(dfa *Automaton, class func([]cfg.Symbol) string, budget *limit.Budget) (string, bool) {
	first := int32(len(dfa.States))
	last := first + 1
	e := elimination{budget: budget}
	for range last + 1 {
		e.out = append(e.out, map[int32]string{})
		e.in = append(e.in, map[int32]bool{})
	}
	e.add(first, 0, "")
	var remaining []int32
	for i, s := range dfa.States {
		terminals := map[int32][]cfg.Symbol{}
		for _, m := range s.Moves {
			terminals[m.To] = append(terminals[m.To], m.Terminal)
		}
		for to, some := range terminals {
			e.add(int32(i), to, class(some))
		}
		if s.Final {
			e.add(int32(i), last, "")
		}
		remaining = append(remaining, int32(i))
	}
	for len(remaining) > 0 {
		state := slices.MinFunc(remaining, func(a, b int32) int { return e.growth(a) - e.growth(b) })
		e.remove(state)
		remaining = slices.DeleteFunc(remaining, func(s int32) bool { return s == state })
	}
	pattern, ok := e.out[first][last]
	return pattern, ok
}

// An elimination is a graph whose edges are patterns that may be put side by side without brackets.
type elimination struct {
	out    []map[int32]string
	in     []map[int32]bool
	budget *limit.Budget
}

func (e *elimination) add(from, to int32, pattern string) {
	if other, ok := e.out[from][to]; ok {
		pattern = "(?:" + other + "|" + pattern + ")"
	}
	e.budget.Charge(int64(len(pattern)))
	e.out[from][to] = pattern
	e.in[to][from] = true
}

// growth estimates how much longer the patterns get if a state is removed.
func (e *elimination) growth(state int32) int {
	ins, outs := len(e.in[state]), len(e.out[state])
	e.budget.Charge(int64(ins + outs))
	growth := 0
	for from := range e.in[state] {
		growth += len(e.out[from][state]) * (outs - 1)
	}
	for _, pattern := range e.out[state] {
		growth += len(pattern) * (ins - 1)
	}
	return growth
}

func (e *elimination) remove(state int32) {
	loop, loops := e.out[state][state]
	if loops {
		loop = "(?:" + loop + ")*"
		delete(e.out[state], state)
		delete(e.in[state], state)
	}
	targets := slices.Sorted(maps.Keys(e.out[state]))
	for _, from := range slices.Sorted(maps.Keys(e.in[state])) {
		for _, to := range targets {
			e.add(from, to, e.out[from][state]+loop+e.out[state][to])
		}
		delete(e.out[from], state)
	}
	for _, to := range targets {
		delete(e.in[to], state)
	}
}
