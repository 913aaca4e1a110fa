package lex

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
)

// Contrast returns texts that this lexer reads as a token, and that another reads
// as a different one or as none, although it has a token of that name. There is a
// shortest text for each such pair of readings, unless the search reaches its limit.
// So [0-9]+ in contrast to [0-9]{1,40} gives a numeral of 41 digits.
//
// A text that the patterns of this skip match, and those of the other do not, is a word of cfg.End.
func (l *Lexer) Contrast(other *Lexer) (words []Word) {
	if !slices.EqualFunc(l.g.Terminals, other.g.Terminals, matchAlike) {
		namesakes := map[string]cfg.Symbol{}
		for t, terminal := range other.g.Terminals {
			namesakes[terminal.Name] = cfg.Symbol(t)
		}
		words = contrast(&l.tokens.nfa, &other.tokens.nfa, func(own, theirs cfg.Symbol) bool {
			namesake, exists := namesakes[l.g.Terminals[own].Name]
			return exists && theirs != namesake
		})
	}
	if l.skip != nil && other.skip != nil && !slices.Equal(l.skip.sources, other.skip.sources) {
		isUnskipped := func(_, theirs cfg.Symbol) bool { return theirs == cfg.End }
		for _, word := range contrast(&l.skip.patterns.nfa, &other.skip.patterns.nfa, isUnskipped) {
			words = append(words, Word{cfg.End, word.Text})
		}
	}
	return words
}

// matchAlike reports whether two terminals add the same to an automaton.
func matchAlike(a, b cfg.Terminal) bool {
	return a.Literal == b.Literal && a.Pattern == b.Pattern && a.AnyCase == b.AnyCase
}

// A statePair is a state of the product of two DFAs. The second may be dead.
type statePair struct{ own, theirs stateID }

// contrast searches the product of two automata for texts that the first accepts. It
// returns a shortest one for each pair of terminals that differs; cfg.End stands for no match.
func contrast(first, second *nfa, differs func(own, theirs cfg.Symbol) bool) (words []Word) {
	own := newDFA(first)
	theirs := newDFA(second)
	theirMove := func(from stateID, r rune) move {
		if from == dead {
			return move{dead, cfg.End}
		}
		return theirs.move(from, r)
	}
	found := map[[2]cfg.Symbol]bool{}
	search := textSearch[statePair]{
		automata:  []*dfa{own, theirs},
		promising: func(statePair) bool { return true },
		step: func(from statePair, r rune) (statePair, bool) {
			next := statePair{own.move(from.own, r).next, theirMove(from.theirs, r).next}
			return next, next.own != dead
		},
		visit: func(at statePair, text string) {
			terminal := own.move(at.own, noRune).accepted
			other := theirMove(at.theirs, noRune).accepted
			readings := [2]cfg.Symbol{terminal, other}
			if terminal != cfg.End && !found[readings] && differs(terminal, other) {
				found[readings] = true
				words = append(words, Word{terminal, text})
			}
		},
	}
	search.from(statePair{own.startOfText, theirs.startOfText})
	return words
}
