// Package lex cuts program text into tokens.
//
// All literals and patterns run as one deterministic automaton, whose states
// are built when the text first needs them. The longest token wins; at equal
// length a literal beats a pattern, and an earlier pattern a later one. A
// pattern takes its longest match, unless it has a non-greedy repetition such
// as .*? and so says which match it wants. No token is empty.
package lex

import (
	"math"
	"regexp/syntax"
	"slices"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/large"
	"github.com/langspec/langspec/internal/limit"
)

// Token is a terminal between two byte offsets.
type Token struct {
	Terminal cfg.Symbol
	From, To int32
}

// Stray is the terminal of a run of characters with which no token starts. No grammar has it.
const Stray cfg.Symbol = math.MaxInt32 - 1

// maxTokens keeps the tokens of a program, at 12 bytes each, to a small part of the memory of a run.
const maxTokens = 10_000_000

// Lexer is safe for concurrent use.
type Lexer struct {
	g      *cfg.Grammar
	tokens *nfa
	skip   *nfa // nil for white space
	// blank marks the ASCII white space that is skipped without a look at the tokens.
	blank [utf8.RuneSelf]bool
	// spacing marks the terminals that begin with white space, such as '\n',
	// and that the default skip therefore leaves alone.
	spacing  cfg.Set
	samples  func() []sample
	scanners sync.Pool
}

// A scanner is what one goroutine has built of the automata.
type scanner struct{ tokens, skip *dfa }

// New returns the lexer for the terminals of a grammar. Between tokens it
// passes over matches of skip or, if that is nil, white space. Every pattern
// must have passed [CheckPattern].
func New(g *cfg.Grammar, skip *string) *Lexer {
	l := &Lexer{g: g, tokens: &nfa{}, spacing: g.NewSet()}
	for i, t := range g.Terminals {
		if t.Literal != "" {
			l.tokens.add(cfg.Symbol(i), &syntax.Regexp{Op: syntax.OpLiteral, Rune: []rune(t.Literal)})
		}
	}
	for i, t := range g.Terminals {
		if t.Pattern != "" {
			l.tokens.addPattern(cfg.Symbol(i), t.Pattern)
		}
	}
	l.samples = sync.OnceValue(l.findSamples)
	l.scanners.New = func() any { return &scanner{newDFA(l.tokens), newDFA(l.skip)} }
	if skip != nil {
		l.skip = &nfa{}
		l.skip.addPattern(Stray, *skip)
		return l
	}
	for c := range l.blank {
		l.blank[c] = unicode.IsSpace(rune(c))
	}
	for t, s := range l.samples() {
		if r, _ := utf8.DecodeRuneInString(s.text); unicode.IsSpace(r) {
			l.spacing.Add(cfg.Symbol(t))
			l.blank = [utf8.RuneSelf]bool{}
		}
	}
	return l
}

// Scan returns the tokens of a text, the last of which is cfg.End. It stands
// just after the token before it, which is where something may be missing.
// At a limit, Scan returns the tokens so far.
func (l *Lexer) Scan(text string, budget *limit.Budget) ([]Token, *limit.Error) {
	s := l.scanners.Get().(*scanner)
	defer l.scanners.Put(s)
	tokens := make([]Token, 0, min(len(text)+1, 1024))
	last := 0
	for at := 0; ; {
		for at < len(text) && text[at] < utf8.RuneSelf && l.blank[text[at]] {
			at++
		}
		if at == len(text) {
			return append(tokens, Token{cfg.End, int32(last), int32(last)}), nil
		}
		terminal, end := l.next(s, text, at, budget)
		if budget.Err() != nil {
			return tokens, budget.Err()
		}
		switch n := len(tokens); {
		case terminal == cfg.End:
		case terminal == Stray && n > 0 && last == at && tokens[n-1].Terminal == Stray:
			tokens[n-1].To, last = int32(end), end
		default:
			if len(tokens) == maxTokens {
				return tokens, limit.Reached("the length of a program", maxTokens, "tokens")
			}
			if len(tokens) == cap(tokens) {
				tokens = Reserve(tokens, at, len(text))
			}
			tokens, last = append(tokens, Token{terminal, int32(at), int32(end)}), end
		}
		at = end
	}
}

// next returns the token at an offset, or cfg.End for something that is skipped.
func (l *Lexer) next(s *scanner, text string, at int, budget *limit.Budget) (terminal cfg.Symbol, end int) {
	if s.skip != nil {
		if _, end = s.skip.match(text, at, budget); end > at {
			return cfg.End, end
		}
	}
	terminal, end = s.tokens.match(text, at, budget)
	r, size := rune(text[at]), 1
	if r >= utf8.RuneSelf {
		r, size = utf8.DecodeRuneInString(text[at:])
	}
	switch {
	case s.skip == nil && (r <= ' ' || r >= utf8.RuneSelf) && unicode.IsSpace(r) && (end == at || !l.spacing.Has(terminal)):
		return cfg.End, at + size
	case end == at:
		return Stray, at + size
	}
	return terminal, end
}

// Reserve enlarges an array that has been filled by the first done parts of a
// task to what all its parts will probably need. Memory that is reserved and
// not used costs nothing, while each copy of a growing array adds to the peak.
func Reserve[T any](array []T, done, parts int) []T {
	const mostAtOnce = 1 << 24
	likely := len(array) * parts / max(done, 1) * 9 / 8
	size := len(array) + max(min(likely-len(array), mostAtOnce), len(array)/4, 64)
	return append(large.Make[T](0, size), array...)
}

// Reads reports whether a text is cut into exactly the given terminals.
func (l *Lexer) Reads(text string, sentence []cfg.Symbol) bool {
	tokens, err := l.Scan(text, limit.Work{}.Budget(sampleSteps))
	return err == nil && slices.EqualFunc(tokens[:len(tokens)-1], sentence, func(t Token, s cfg.Symbol) bool { return t.Terminal == s })
}
