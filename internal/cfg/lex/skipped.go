package lex

import (
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// SkippedText returns a shortest text of a terminal whose start the skip pattern
// takes wherever the text stands, or "" if none was found.
func (l *Lexer) SkippedText(t cfg.Symbol) string { return l.skippedTexts()[t] }

// A race is a state of the product of the tokens' DFA and that of skip.
type race struct {
	token stateID
	skip  stateID // dead once skip has matched
	begun bool    // a character has been read; an empty match of skip takes nothing
}

// findSkippedTexts searches the product automaton for texts that a token
// matches and that begin with a match of skip. With skip `//.*` and a token
// `/|//`, skip is still running after "/", and has matched when the token accepts "//".
func (l *Lexer) findSkippedTexts() map[cfg.Symbol]string {
	if l.skip == nil {
		return nil
	}
	texts := map[cfg.Symbol]string{}
	tokens := newDFA(&l.tokens.nfa)
	skip := newDFA(&l.skip.nfa)
	search := textSearch[race]{
		automata:  []*dfa{tokens, skip},
		promising: func(race) bool { return true },
		step: func(from race, r rune) (race, bool) {
			next := race{token: tokens.move(from.token, r).next, skip: dead, begun: true}
			if next.token == dead || from.skip == dead {
				return next, next.token != dead
			}
			m := skip.move(from.skip, r)
			if from.begun && m.accepted != cfg.End {
				return next, true
			}
			next.skip = m.next
			return next, m.next != dead
		},
		visit: func(at race, text string) {
			t := tokens.move(at.token, noRune).accepted
			skipMatched := at.skip == dead || skip.move(at.skip, noRune).accepted != cfg.End
			if t != cfg.End && skipMatched && texts[t] == "" && !l.isReadSomewhere(t, text) {
				texts[t] = text
			}
		},
	}
	// Look within a line first, and then for tokens that are anchored at its start.
	search.from(race{token: tokens.startBehind(' '), skip: skip.startBehind(' ')})
	if l.tokens.asserts {
		search.from(race{token: tokens.startOfText, skip: skip.startOfText})
	}
	return texts
}

// isReadSomewhere reports whether a text is read as a terminal between any of
// the neighbours that assertions can tell apart. A limit counts as yes, so that it causes no warning.
func (l *Lexer) isReadSomewhere(t cfg.Symbol, text string) bool {
	neighbours := []string{"", " ", "\n", "a"}
	for _, before := range neighbours {
		for _, after := range neighbours {
			var got match
			s := l.open(before+text+after, limit.Work{}.Budget(sampleSteps))
			reached := limit.Catch(func() { got = s.next(len(before)) })
			s.close()
			if reached != nil || got == (match{t, len(before) + len(text)}) {
				return true
			}
		}
	}
	return false
}
