// Package regular has finite automata: the NFA of a type 3 grammar, the subset
// construction, and Hopcroft's minimisation. The metarules of W-grammars use the last two as well.
package regular

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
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
// The grammar is of type 3 if either is -1. A regular expression over terminals counts as a terminal.
func Obstacles(g *cfg.Grammar) (notRight, notLeft int) {
	e := newExpressions(g)
	hasPhrase := func(symbols []cfg.Symbol) bool { return slices.ContainsFunc(symbols, e.isPhrase) }
	notRight = slices.IndexFunc(g.Productions, func(p cfg.Production) bool { return len(p.Right) > 1 && hasPhrase(p.Right[:len(p.Right)-1]) })
	notLeft = slices.IndexFunc(g.Productions, func(p cfg.Production) bool { return len(p.Right) > 1 && hasPhrase(p.Right[1:]) })
	return notRight, notLeft
}

// expressions tells the helpers that are regular expressions over terminals, such as ('a' | 'b'+)*.
type expressions struct {
	g           *cfg.Grammar
	productions map[cfg.Symbol][][]cfg.Symbol // the right sides of each helper
	phrase      map[cfg.Symbol]bool           // the answers of isPhrase
}

func newExpressions(g *cfg.Grammar) *expressions {
	e := &expressions{g: g, productions: map[cfg.Symbol][][]cfg.Symbol{}, phrase: map[cfg.Symbol]bool{}}
	for _, p := range g.Productions {
		if g.IsHelper(p.Left) {
			e.productions[p.Left] = append(e.productions[p.Left], p.Right)
		}
	}
	return e
}

// isPhrase reports whether a symbol is a nonterminal that is no such expression.
func (e *expressions) isPhrase(s cfg.Symbol) bool {
	if !e.g.IsHelper(s) || s == e.g.Start {
		return !s.IsTerminal()
	}
	if _, known := e.phrase[s]; !known {
		e.phrase[s] = true // so it is, if it is met again other than as the start of its own list
		e.phrase[s] = slices.ContainsFunc(e.productions[s], func(right []cfg.Symbol) bool {
			rest, _ := afterSelf(s, right)
			return slices.ContainsFunc(rest, e.isPhrase)
		})
	}
	return e.phrase[s]
}

// afterSelf removes the left side from the start of a right side, as in the production that lengthens a list.
func afterSelf(left cfg.Symbol, right []cfg.Symbol) (rest []cfg.Symbol, lengthens bool) {
	if len(right) > 0 && right[0] == left {
		return right[1:], true
	}
	return right, false
}

// mostMoves bounds an NFA, in which a repetition with large bounds has a move for each item.
const mostMoves = 2_000_000

// NFA returns the automaton of a type 3 grammar. In a right-linear one a
// nonterminal is the state from which its sentences lead to the end; in a
// left-linear one, the state to which they lead from the start.
func NFA(g *cfg.Reduced) (*Automaton, *limit.Error) {
	notRight, _ := Obstacles(g.Grammar)
	leftLinear := notRight >= 0
	b := nfaBuilder{expressions: newExpressions(g.Grammar), leftLinear: leftLinear, states: map[cfg.Symbol]int32{}}
	// The state that is made first is the start.
	if leftLinear {
		b.stateOf(noPhrase)
	}
	b.stateOf(g.Start)
	reached := limit.Catch(func() {
		for i, p := range g.Productions {
			if g.Useful(i) && b.isPhrase(p.Left) {
				b.addProduction(p)
			}
		}
	})
	return &b.Automaton, reached
}

// noPhrase stands for the one state that is no nonterminal: the end of a
// right-linear grammar's automaton, or the start of a left-linear one's.
const noPhrase = cfg.End

type nfaBuilder struct {
	Automaton
	*expressions
	moves      int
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
		if s != noPhrase && !b.g.IsHelper(s) {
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
		if b.isPhrase(s) {
			phrase = s
		} else {
			terminals = append(terminals, s)
		}
	}
	from := b.stateOf(p.Left)
	to := b.stateOf(phrase)
	if b.leftLinear {
		from, to = to, from
	}
	b.addPath(from, to, terminals)
}

// addPath joins two states by a string of terminals and regular expressions, as Thompson's construction does.
func (b *nfaBuilder) addPath(from, to int32, symbols []cfg.Symbol) {
	if len(symbols) == 0 {
		symbols = []cfg.Symbol{Empty}
	}
	for i, s := range symbols {
		next := to
		if i < len(symbols)-1 {
			next = b.addState(State{})
		}
		if s.IsTerminal() {
			b.addMove(from, Move{s, next})
		} else {
			b.addExpression(from, next, s)
		}
		from = next
	}
}

// addExpression joins two states by the alternatives of a helper. A list has a state of its own, on which it loops.
func (b *nfaBuilder) addExpression(from, to int32, helper cfg.Symbol) {
	end := to
	for _, right := range b.productions[helper] {
		if rest, lengthens := afterSelf(helper, right); lengthens {
			if end == to {
				end = b.addState(State{})
				b.addMove(end, Move{Empty, to})
			}
			b.addPath(end, end, rest)
		}
	}
	for _, right := range b.productions[helper] {
		if _, lengthens := afterSelf(helper, right); !lengthens {
			b.addPath(from, end, right)
		}
	}
}

func (b *nfaBuilder) addMove(from int32, m Move) {
	b.States[from].Moves = append(b.States[from].Moves, m)
	b.moves++
	if b.moves > mostMoves {
		limit.Abort(limit.Reached("the size of an NFA", mostMoves, "moves"))
	}
}
