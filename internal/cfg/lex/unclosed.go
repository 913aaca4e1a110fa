package lex

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
)

// aComment is what messages call an item of skip.
const aComment = "a comment"

// Unclosed is a string, a comment or the like that lacks its end.
type Unclosed struct {
	OpeningEnd int // the offset after its opening, such as " or /*
	End        int // of its line or of the program, as far as it can reach
	Message    string
}

// someToken returns what a message calls one token of a terminal.
func (l *Lexer) someToken(terminal cfg.Symbol) string {
	t := &l.g.Terminals[terminal]
	if t.Called != "" {
		return t.Called
	}
	return "a token " + t.Name
}

// unclosedPattern returns the comment or token of a pattern that opens at an offset
// and is not closed, or nil. The token that can be read there ends at tokenEnd.
func (s *scanner) unclosedPattern(at, tokenEnd int) *Unclosed {
	if s.skipper != nil {
		if u := s.skipper.unclosedPattern(at, tokenEnd); u != nil {
			return u
		}
	}
	run, found := s.matcher.unclosed(at, tokenEnd, s.barred)
	if !found || s.context != nil && !s.context.Allows(run.terminal) {
		return nil
	}
	return run.describe(s.text, s.someToken(run.terminal))
}

func (s *Skipper) unclosedPattern(at, tokenEnd int) *Unclosed {
	if run, found := s.patterns.unclosed(at, tokenEnd, nil); found {
		return run.describe(s.patterns.text, aComment)
	}
	return nil
}

// An openRun is a run of a pattern that has an opening and a body, but no end.
type openRun struct {
	terminal        cfg.Symbol
	openingEnd, end int
}

func (r openRun) describe(text, what string) *Unclosed {
	message := "found " + what + " that is not closed"
	if r.end < len(text) {
		message += " on its line"
	}
	return &Unclosed{OpeningEnd: r.openingEnd, End: r.end, Message: message}
}

// unclosed reports whether the automaton, started at an offset, reads an opening
// that is longer than the token up to tokenEnd, and then runs into the end of the
// line or of the text without a match.
//
// A pattern does not say what its opening is. It is taken to be a quotation mark,
// or a text that ends in a sign and after which both letters and spaces may follow.
// So on "/* a" the pattern /\*.*?\*/ has the opening /*, but on "0x" the pattern 0x[0-9a-f]+ has none.
//
// To stay linear, it does not start within the text that an earlier call has read.
func (m *Matcher) unclosed(from, tokenEnd int, barred []cfg.Symbol) (run openRun, found bool) {
	if from < m.probed {
		return run, false
	}
	state := m.startWithout(m.text, from, barred)
	for at := from; ; {
		m.probed = at
		m.budget.Charge(1)
		if run.openingEnd == 0 && at > from && at >= tokenEnd && m.isOpening(m.text[from:at], state) {
			if at == tokenEnd {
				return run, false // the opening is a token in its own right, as < is beside <[^>]*>
			}
			run.openingEnd = at
		}
		if threads := m.states[state].threads; len(threads) > 0 {
			run.terminal = m.code[threads[0].pc].terminal
		}
		step, size := m.slowMove(state, at)
		if step.accepted != cfg.End && at > tokenEnd {
			return run, false
		}
		if step.next == dead {
			run.end = at
			return run, run.openingEnd > 0 && (at == len(m.text) || m.text[at] == '\n' || m.text[at] == '\r')
		}
		state = step.next
		at += size
	}
}

// longestOpening bounds an opening, in bytes. That of an XML section, <![CDATA[, has nine.
const longestOpening = 16

// isOpening reports whether a text that leads to a state is the opening of a string, a comment or the like.
func (m *Matcher) isOpening(text string, state stateID) bool {
	if text == `"` || text == "'" || text == "`" {
		return true
	}
	last, _ := utf8.DecodeLastRuneInString(text)
	if len(text) > longestOpening || unicode.IsLetter(last) || unicode.IsDigit(last) || strings.ContainsFunc(text, unicode.IsSpace) {
		return false
	}
	return m.move(state, ' ').next != dead && m.move(state, 'a').next != dead
}
