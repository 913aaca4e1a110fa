// Package regular has finite automata: the NFA of a type 3 grammar, the subset
// construction, and Hopcroft's minimisation. The metarules of W-grammars use the last two as well.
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
	b := nfaBuilder{g: g, leftLinear: leftLinear, states: map[cfg.Symbol]int32{}}
	// The state that is made first is the start.
	if leftLinear {
		b.stateOf(noPhrase)
	}
	b.stateOf(g.Start)
	for i, p := range g.Productions {
		if g.Useful(i) {
			b.addProduction(p)
		}
	}
	return &b.Automaton
}

// noPhrase stands for the one state that is no nonterminal: the end of a
// right-linear grammar's automaton, or the start of a left-linear one's.
const noPhrase = cfg.End

type nfaBuilder struct {
	Automaton
	g          *cfg.Reduced
	leftLinear bool
	states     map[cfg.Symbol]int32
}

func (b *nfaBuilder) addState(s State) int32 {
	b.States = append(b.States, s)
	return int32(len(b.States) - 1)
}

// stateOf returns the state of a nonterminal or of noPhrase, and makes it if need be.
func (b *nfaBuilder) stateOf(s cfg.Symbol) int32 {
	if _, ok := b.states[s]; !ok {
		state := State{Final: b.leftLinear && s == b.g.Start || !b.leftLinear && s == noPhrase}
		if s != noPhrase {
			state.Name = b.g.Name(s)
		}
		b.states[s] = b.addState(state)
	}
	return b.states[s]
}

// addProduction adds a path that reads the terminals of a production. It leads
// from A to B for A -> x y B, and from B to A for A -> B x y.
func (b *nfaBuilder) addProduction(p cfg.Production) {
	phrase := noPhrase
	var terminals []cfg.Symbol
	for _, s := range p.Right {
		if s.IsTerminal() {
			terminals = append(terminals, s)
		} else {
			phrase = s
		}
	}
	if len(terminals) == 0 {
		terminals = []cfg.Symbol{Empty}
	}
	from := b.stateOf(p.Left)
	to := b.stateOf(phrase)
	if b.leftLinear {
		from, to = to, from
	}
	for i, t := range terminals {
		next := to
		if i < len(terminals)-1 {
			next = b.addState(State{})
		}
		b.States[from].Moves = append(b.States[from].Moves, Move{t, next})
		from = next
	}
}
