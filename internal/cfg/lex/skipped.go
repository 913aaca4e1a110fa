package lex

import (
	"strings"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// SkippedText returns a shortest text of a terminal whose start skip or the
// layout takes wherever the text stands, or "" if none was found.
func (l *Lexer) SkippedText(t cfg.Symbol) string { return l.skippedTexts()[t] }

// A race is a state of the product of the tokens' DFA and that of skip.
type race struct {
	token stateID
	skip  stateID // dead once skip has matched
	begun bool    // a character has been read; an empty match of skip takes nothing
}

// findSkippedTexts tries the sample of each terminal, and then searches for other texts.
func (l *Lexer) findSkippedTexts() map[cfg.Symbol]string {
	texts := map[cfg.Symbol]string{}
	if l.skip != nil {
		l.raceWithSkip(texts)
	}
	for i, t := range l.g.Terminals {
		// The race is between automata, which know nothing of delimiters or layout.
		symbol := cfg.Symbol(i)
		text := l.Sample(symbol)
		isOutsideRace := t.Delimiters != nil || l.hasLayout() && strings.HasPrefix(strings.TrimPrefix(text, "\r"), "\n")
		if isOutsideRace && l.isLostToSkip(symbol, text) {
			texts[symbol] = text
		}
	}
	return texts
}

// raceWithSkip searches the product automaton for texts that a token
// matches and that begin with a match of skip. With skip `//.*` and a token
// `/|//`, skip is still running after "/", and has matched when the token accepts "//".
func (l *Lexer) raceWithSkip(texts map[cfg.Symbol]string) {
	tokens := newDFA(&l.tokens.nfa)
	skip := newDFA(l.skip.starts())
	search := textSearch[race]{
		automata:  []*dfa{tokens, skip},
		promising: func(race) bool { return true },
		step: func(from race, r rune) (race, bool) {
			next := race{token: tokens.move(from.token, r).next, skip: dead, begun: true}
			// Once skip has matched, only the token runs on.
			if next.token == dead || from.skip == dead {
				return next, next.token != dead
			}
			m := skip.move(from.skip, r)
			if from.begun && m.accepted != cfg.End { // it has matched the text before r
				return next, true
			}
			next.skip = m.next
			return next, m.next != dead // if skip fails, it takes no text that starts so
		},
		visit: func(at race, text string) {
			t := tokens.move(at.token, noRune).accepted
			skipMatched := at.skip == dead || skip.move(at.skip, noRune).accepted != cfg.End
			if t != cfg.End && skipMatched && texts[t] == "" && l.isLostToSkip(t, text) {
				texts[t] = text
			}
		},
	}
	// Look within a line first, and then for tokens that are anchored at its start.
	search.from(race{token: tokens.startBehind(' '), skip: skip.startBehind(' ')})
	if l.tokens.asserts {
		search.from(race{token: tokens.startOfText, skip: skip.startOfText})
	}
}

// isLostToSkip tries a text between all the neighbours that assertions can tell apart.
// It reports that the text is never read as a terminal, and that its start is sometimes
// skipped. A limit counts as no, so that it causes no warning.
func (l *Lexer) isLostToSkip(t cfg.Symbol, text string) (isLost bool) {
	neighbours := []string{"", " ", "\n", "a"}
	for _, before := range neighbours {
		for _, after := range neighbours {
			var isRead bool
			s := l.open(before+text+after, limit.Work{}.Budget(sampleSteps))
			reached := limit.Catch(func() {
				if end, unclosed := s.skipped(len(before)); end > len(before) || unclosed != nil {
					isLost = true
					return
				}
				token, _ := s.longestToken(len(before), nil)
				isRead = token == match{t, len(before) + len(text)} || l.newContext != nil
			})
			s.close()
			if isRead || reached != nil {
				return false
			}
		}
	}
	return isLost
}
