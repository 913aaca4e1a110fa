// Package regular turns a grammar of type 3 into finite automata: an NFA with
// a state for each nonterminal, the subset construction, and Hopcroft's minimisation.
package regular

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
)

// Automaton is a finite automaton over terminals. State 0 is the first.
type Automaton struct {
	States []State
}

// State is a state with the moves that leave it.
type State struct {
	Name  string // of its nonterminal, if any
	Final bool
	Moves []Move
}

// Move reads a terminal or, in an NFA, nothing.
type Move struct {
	Terminal cfg.Symbol // Empty for nothing
	To       int32
}

// Empty is the terminal of a move that reads nothing.
const Empty = cfg.End

// Obstacles returns the first production that is not right-linear (terminals,
// then at most one nonterminal) and the first that is not left-linear, or -1.
// The grammar is of type 3 if either is -1.
func Obstacles(g *cfg.Grammar) (notRight, notLeft int) {
	hasPhrase := func(symbols []cfg.Symbol) bool {
		return slices.ContainsFunc(symbols, func(s cfg.Symbol) bool { return !s.IsTerminal() })
	}
	notRight = slices.IndexFunc(g.Productions, func(p cfg.Production) bool { return len(p.Right) > 1 && hasPhrase(p.Right[:len(p.Right)-1]) })
	notLeft = slices.IndexFunc(g.Productions, func(p cfg.Production) bool { return len(p.Right) > 1 && hasPhrase(p.Right[1:]) })
	return notRight, notLeft
}

// NFA returns the automaton of a type 3 grammar. In a right-linear one a
// nonterminal is the state from which its sentences lead to the end; in a
// left-linear one, the state to which they lead from the start.
func NFA(g *cfg.Reduced) *Automaton {
	notRight, _ := Obstacles(g.Grammar)
	leftLinear := notRight >= 0
	a := &Automaton{}
	add := func(s State) int32 {
		a.States = append(a.States, s)
		return int32(len(a.States) - 1)
	}
	states := map[cfg.Symbol]int32{}
	stateOf := func(s cfg.Symbol) int32 { // cfg.End stands for the one state that is no nonterminal
		if _, ok := states[s]; !ok {
			state := State{Final: leftLinear && s == g.Start || !leftLinear && s == cfg.End}
			if s != cfg.End {
				state.Name = g.Name(s)
			}
			states[s] = add(state)
		}
		return states[s]
	}
	if leftLinear {
		stateOf(cfg.End)
	}
	stateOf(g.Start)
	for i, p := range g.Productions {
		if !g.Useful(i) {
			continue
		}
		other, word := cfg.End, p.Right
		if at := slices.IndexFunc(word, func(s cfg.Symbol) bool { return !s.IsTerminal() }); at >= 0 {
			other, word = word[at], slices.Concat(word[:at], word[at+1:])
		}
		if len(word) == 0 {
			word = []cfg.Symbol{Empty}
		}
		from, to := stateOf(p.Left), stateOf(other)
		if leftLinear {
			from, to = to, from
		}
		for j, t := range word {
			next := to
			if j < len(word)-1 {
				next = add(State{})
			}
			a.States[from].Moves = append(a.States[from].Moves, Move{t, next})
			from = next
		}
	}
	return a
}
