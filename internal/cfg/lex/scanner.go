package lex

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/flat"
	"github.com/langspec/langspec/internal/limit"
)

// maxTokens keeps the tokens of a program, at 12 bytes each, to a small part of the memory of a run.
const maxTokens = 10_000_000

// A scanner is a Lexer at work on one text.
type scanner struct {
	*Lexer
	Reading
	text     string
	matcher  *Matcher
	brackets []bracketMatcher // parallel to Lexer.delimited
	skipper  *Skipper         // nil for white space
	context  Context          // nil while all tokens compete
	lines    *lines           // nil without a layout
	wary     bool             // see [Lexer.Rescan]
	barred   []cfg.Symbol     // those that allowedToken has last refused
}

func (l *Lexer) open(text string, budget *limit.Budget) *scanner {
	s := &scanner{Lexer: l, text: text, matcher: l.tokens.open(text, budget)}
	for _, t := range l.delimited {
		s.brackets = append(s.brackets, bracketMatcher{Delimiters: l.g.Terminals[t].Delimiters, text: text, budget: budget})
	}
	if l.skip != nil {
		s.skipper = l.skip.Open(text, budget)
	}
	if l.hasLayout() {
		s.lines = newLines()
	}
	return s
}

func (s *scanner) close() {
	s.matcher.Close()
	if s.skipper != nil {
		s.skipper.Close()
	}
}

// scanAll cuts the whole text into s.Tokens.
func (s *scanner) scanAll() {
	text := s.text
	s.Tokens = make([]Token, 0, min(len(text)+1, 1024))
	// In most lexers nothing but the automaton has a say in a token.
	automatonAlone := s.context == nil && s.lines == nil && len(s.delimited) == 0 && !s.wary
	for at := 0; at < len(text); {
		c := text[at]
		if c < utf8.RuneSelf && s.blank[c] {
			at++
			continue
		}
		if c >= utf8.RuneSelf || s.mayStartSkip[c] {
			end, unclosed := s.skipped(at)
			if unclosed != nil {
				s.addFault(at, unclosed)
				end = unclosed.End
			}
			if end > at {
				at = end
				continue
			}
		}
		if automatonAlone {
			token := s.matcher.longest(at, nil)
			if token.end > at {
				s.add(token.terminal, at, token.end)
				at = token.end
				continue
			}
		}
		if s.lines != nil {
			s.startToken(at)
		}
		at = s.addToken(at)
	}
	if s.lines != nil {
		s.endLines()
	}
	end := s.lastEnd()
	s.Tokens = append(s.Tokens, Token{cfg.End, int32(end), int32(end)})
}

// lastEnd returns the offset at which the last token ends.
func (s *scanner) lastEnd() int {
	if len(s.Tokens) == 0 {
		return 0
	}
	return int(s.Tokens[len(s.Tokens)-1].To)
}

// skipped returns the end of one piece of text that is passed over from an offset,
// or else that offset. There may then be a comment that is not closed.
func (s *scanner) skipped(at int) (end int, unclosed *Unclosed) {
	end = at
	if s.skipper != nil {
		end, unclosed = s.skipper.match(at)
	} else if r, size := utf8.DecodeRuneInString(s.text[at:]); unicode.IsSpace(r) && !s.startsSpacing(at) {
		end += size
	}
	if s.lines != nil && unclosed == nil {
		end = s.passLayout(at, end)
	}
	return end, unclosed
}

// startsSpacing reports whether the token at an offset is one that must begin with white space.
func (s *scanner) startsSpacing(at int) bool {
	if s.spacing.IsEmpty() {
		return false
	}
	token, _ := s.allowedToken(at)
	return s.spacing.Has(token.terminal)
}

// addToken adds what stands at an offset where nothing is skipped, and returns its end.
func (s *scanner) addToken(at int) int {
	token, unclosed := s.allowedToken(at)
	if unclosed == nil && (token.end == at || s.wary) {
		unclosed = s.unclosedPattern(at, token.end)
	}
	if unclosed == nil && token.end == at && s.context != nil {
		// The parser will stop here. Its message is best if it names the token that the text looks like.
		token, unclosed = s.longestToken(at, nil)
	}
	switch {
	case unclosed != nil:
		s.addFault(at, unclosed)
		return unclosed.End
	case token.end == at:
		return s.addStray(at)
	}
	s.add(token.terminal, at, token.end)
	if s.lines != nil {
		s.countBrackets(token.terminal, s.text[at:token.end])
	}
	return token.end
}

// allowedToken is longestToken among the terminals that can come next. Mostly the
// winner among all terminals is one of them. If not, it is barred, and the rest compete again.
func (s *scanner) allowedToken(at int) (match, *Unclosed) {
	s.barred = s.barred[:0]
	for {
		token, unclosed := s.longestToken(at, s.barred)
		if s.context == nil || token.terminal == cfg.End || s.context.Allows(token.terminal) {
			return token, unclosed
		}
		s.barred = append(s.barred, token.terminal)
	}
}

// longestToken returns the token that wins at an offset, among the terminals that
// are not barred. A token between delimiters that is not closed competes with its
// opening alone, and only wins if that is longer than any whole token.
func (s *scanner) longestToken(at int, barred []cfg.Symbol) (best match, unclosed *Unclosed) {
	best = s.matcher.longest(at, barred)
	for i, terminal := range s.delimited {
		b := &s.brackets[i]
		if !b.opensAt(at) || slices.Contains(barred, terminal) {
			continue
		}
		end, isClosed := b.end(at)
		if !isClosed {
			end = at + len(b.From)
		}
		winsTie := isClosed && (unclosed != nil || terminal < best.terminal && s.g.Terminals[best.terminal].Literal == "")
		if end > best.end || end == best.end && winsTie {
			best = match{terminal, end}
			unclosed = nil
			if !isClosed {
				unclosed = b.unclosed(at, s.someToken(terminal))
			}
		}
	}
	return best, unclosed
}

// add appends a token, and tells the context of it.
func (s *scanner) add(terminal cfg.Symbol, from, to int) {
	if len(s.Tokens) == maxTokens {
		limit.Abort(limit.Reached("the length of a program", maxTokens, "tokens"))
	}
	if len(s.Tokens) == cap(s.Tokens) {
		s.Tokens = flat.Reserve(s.Tokens, from, len(s.text))
	}
	s.Tokens = append(s.Tokens, Token{terminal, int32(from), int32(to)})
	switch {
	case s.context == nil:
	case terminal != Stray && s.context.Allows(terminal):
		s.context.Read(terminal)
	default:
		s.context = nil
		s.LostContext = true
	}
}

// addStray adds one character that starts no token, and returns its end. Several in a row are one mistake.
func (s *scanner) addStray(at int) int {
	_, size := utf8.DecodeRuneInString(s.text[at:])
	last := len(s.Tokens) - 1
	if last >= 0 && s.Tokens[last].Terminal == Stray && s.lastEnd() == at && s.Faults[last] == "" {
		s.Tokens[last].To += int32(size)
	} else {
		s.add(Stray, at, at+size)
	}
	return at + size
}

// addFault adds a Stray for the opening of something that is not closed.
func (s *scanner) addFault(at int, u *Unclosed) { s.addExplained(at, u.OpeningEnd, u.Message) }

// addExplained adds a Stray with a message of its own.
func (s *scanner) addExplained(from, to int, message string) {
	if s.Faults == nil {
		s.Faults = map[int]string{}
	}
	s.Faults[len(s.Tokens)] = message
	s.add(Stray, from, to)
}
