// Package lex cuts program text into tokens.
//
// All literals and patterns run as one deterministic automaton, whose states
// are built when the text first needs them. The longest token wins; at equal
// length a literal beats a pattern, and an earlier pattern a later one. No
// token is empty.
//
// A pattern takes its longest match too. But among the ways through it that
// have met one lazy repetition, such as .*?, the match that RE2 prefers wins. So
// a lazy repetition affects its own alternative and no other.
package lex

import (
	"math"
	"slices"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/flat"
	"github.com/langspec/langspec/internal/limit"
)

// Token is a terminal between two byte offsets.
type Token struct {
	Terminal cfg.Symbol
	From, To int32
}

// Stray is the terminal of a run of characters with which no token starts. No grammar has it.
const Stray cfg.Symbol = math.MaxInt32 - 1

// skipped stands in place of a terminal for text between tokens.
const skipped = cfg.End

// maxTokens keeps the tokens of a program, at 12 bytes each, to a small part of the memory of a run.
const maxTokens = 10_000_000

// Lexer is safe for concurrent use.
type Lexer struct {
	g            *cfg.Grammar
	tokens       *automaton
	skip         *automaton // nil for white space
	skipPatterns []string   // from which Fillers are drawn
	// blank marks the ASCII white space that is skipped without a look at the tokens.
	blank [utf8.RuneSelf]bool
	// spacing marks the terminals that begin with white space, such as '\n',
	// and that the default skip therefore leaves alone.
	spacing cfg.Set

	// These are found when first needed, within fixed limits and at no cost to any program's budget.
	samples      func() []sample
	skippedTexts func() map[cfg.Symbol]string
	separator    func() string
	fillers      func() []string
}

// New returns the lexer for the terminals of a grammar. Between tokens it
// passes over matches of skip or, if that is nil, white space. Every pattern
// must have passed [CheckPattern].
func New(g *cfg.Grammar, skip *string) *Lexer {
	l := &Lexer{g: g, tokens: &automaton{}, spacing: g.NewSet()}
	l.samples = sync.OnceValue(l.findSamples)
	l.skippedTexts = sync.OnceValue(l.findSkippedTexts)
	l.fillers = sync.OnceValue(l.findFillers)
	l.separator = sync.OnceValue(l.findSeparator)
	// The order in which tokens are added is their priority.
	for i, t := range g.Terminals {
		if t.Literal != "" {
			l.tokens.addLiteral(cfg.Symbol(i), t.Literal)
		}
	}
	for i, t := range g.Terminals {
		if t.Pattern != "" {
			l.tokens.addPattern(cfg.Symbol(i), t.Pattern)
		}
	}
	if skip == nil {
		l.skipWhiteSpace()
	} else {
		l.skip = &automaton{}
		l.skip.addPattern(Stray, *skip)
		l.skipPatterns = []string{*skip}
	}
	return l
}

// skipWhiteSpace prepares the default skip.
func (l *Lexer) skipWhiteSpace() {
	for t, s := range l.samples() {
		first, _ := utf8.DecodeRuneInString(s.text)
		if unicode.IsSpace(first) {
			l.spacing.Add(cfg.Symbol(t))
		}
	}
	if l.spacing.IsEmpty() {
		for c := range l.blank {
			l.blank[c] = unicode.IsSpace(rune(c))
		}
	}
}

// Scan returns the tokens of a text, the last of which is cfg.End. It stands
// just after the token before it, which is where something may be missing.
// At a limit, Scan returns the tokens so far, which show where it stopped.
func (l *Lexer) Scan(text string, budget *limit.Budget) ([]Token, *limit.Error) {
	s := l.open(text, budget)
	defer s.close()
	reached := limit.Catch(s.scanAll)
	return s.found, reached
}

// A scanner is a Lexer at work on one text.
type scanner struct {
	*Lexer
	text         string
	tokenMatcher *Matcher
	skipMatcher  *Matcher // nil for white space
	found        []Token
}

func (l *Lexer) open(text string, budget *limit.Budget) scanner {
	s := scanner{Lexer: l, text: text, tokenMatcher: l.tokens.open(text, budget)}
	if l.skip != nil {
		s.skipMatcher = l.skip.open(text, budget)
	}
	return s
}

func (s *scanner) close() {
	s.tokenMatcher.Close()
	if s.skipMatcher != nil {
		s.skipMatcher.Close()
	}
}

// scanAll cuts the whole text into s.found.
func (s *scanner) scanAll() {
	text := s.text
	s.found = make([]Token, 0, min(len(text)+1, 1024))
	lastEnd := 0 // of the last token
	for at := 0; at < len(text); {
		if text[at] < utf8.RuneSelf && s.blank[text[at]] {
			at++
			continue
		}
		next := s.next(at)
		count := len(s.found)
		switch {
		case next.terminal == skipped:
			at = next.end
			continue
		case next.terminal == Stray && count > 0 && lastEnd == at && s.found[count-1].Terminal == Stray:
			s.found[count-1].To = int32(next.end) // stray characters in a row are one mistake
		case count == maxTokens:
			limit.Abort(limit.Reached("the length of a program", maxTokens, "tokens"))
		default:
			if count == cap(s.found) {
				s.found = flat.Reserve(s.found, at, len(text))
			}
			s.found = append(s.found, Token{next.terminal, int32(at), int32(next.end)})
		}
		at = next.end
		lastEnd = at
	}
	s.found = append(s.found, Token{cfg.End, int32(lastEnd), int32(lastEnd)})
}

// next returns what stands at an offset: a token, skipped text or one stray character.
func (s *scanner) next(at int) match {
	if s.skipMatcher != nil {
		if end := s.skipMatcher.End(at); end > at {
			return match{skipped, end}
		}
	}
	token := s.tokenMatcher.longest(at)
	isToken := token.end > at
	if c := s.text[at]; isToken && ' ' < c && c < utf8.RuneSelf {
		return token // it does not begin with white space
	}
	r, size := utf8.DecodeRuneInString(s.text[at:])
	switch {
	case s.skip == nil && unicode.IsSpace(r) && !(isToken && s.spacing.Has(token.terminal)):
		return match{skipped, at + size}
	case !isToken:
		return match{Stray, at + size}
	}
	return token
}

// Reads reports whether a text is cut into exactly the given terminals.
func (l *Lexer) Reads(text string, sentence []cfg.Symbol) bool {
	tokens, reached := l.Scan(text, limit.Work{}.Budget(sampleSteps))
	isTerminal := func(t Token, s cfg.Symbol) bool { return t.Terminal == s }
	return reached == nil && slices.EqualFunc(tokens[:len(tokens)-1], sentence, isTerminal)
}
