// Package lex cuts program text into tokens, and writes tokens as text.
//
// All literals and patterns run as one deterministic automaton, whose states
// are built when the text first needs them. The longest token wins; at equal
// length a literal beats a pattern, and an earlier pattern a later one. No
// token is empty, but for some that come from the layout.
//
// A pattern takes its longest match too. But among the ways through it that
// have met one lazy repetition, such as .*?, the match that RE2 prefers wins. So
// a lazy repetition affects its own alternative and no other.
//
// Text between delimiters may nest, which no automaton can follow. It is matched
// apart, and then competes as a pattern does.
package lex

import (
	"math"
	"slices"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// Token is a terminal between two byte offsets.
type Token struct {
	Terminal cfg.Symbol
	From, To int32
}

// Stray is the terminal of text that is no token. No grammar has it.
const Stray cfg.Symbol = math.MaxInt32 - 1

// Reading is a text as tokens.
type Reading struct {
	// Tokens ends in cfg.End, which stands just after the token before it. That is where something may be missing.
	Tokens []Token
	// Faults says what is wrong at a Stray, by its index, where more is known than that no token starts there.
	Faults map[int]string
	// LostContext reports that a contextual lexer came to a place at which no token
	// could come next. From there on all tokens competed, so they may not be those that were meant.
	LostContext bool
}

// Context follows a parse of one text, and so knows what can come next.
type Context interface {
	// Allows reports whether some sentence goes on with a terminal.
	Allows(cfg.Symbol) bool
	// Read moves past a terminal that is allowed.
	Read(cfg.Symbol)
}

// Options is what a Lexer needs besides the terminals.
type Options struct {
	// Skip is what may stand between tokens; nil for white space.
	Skip *Skip
	// NewContext, if not nil, makes the lexer contextual: only the tokens that can
	// come next compete. It and its Context charge the budget.
	NewContext func(*limit.Budget) Context
}

// Lexer is safe for concurrent use.
type Lexer struct {
	g          *cfg.Grammar
	tokens     *automaton
	delimited  []cfg.Symbol // the terminals that have Delimiters
	skip       *Skip
	newContext func(*limit.Budget) Context
	layout     [cfg.Dedent + 1]cfg.Symbol // the terminal of each part, or cfg.End without a layout
	// blank marks the ASCII white space that is skipped without a look at the tokens.
	blank [utf8.RuneSelf]bool
	// mayStartSkip marks the ASCII characters at which it is worth asking whether something is skipped.
	mayStartSkip [utf8.RuneSelf]bool
	// spacing marks the terminals that begin with white space, such as '\n',
	// and that the default skip therefore leaves alone.
	spacing cfg.Set

	// These are found when first needed, within fixed limits and at no cost to any program's budget.
	samples      func() []sample
	skippedTexts func() map[cfg.Symbol]string
	separator    func() string
	fillers      func() []string
}

// New returns the lexer for the terminals of a grammar. Every pattern must have
// passed [CheckPattern]. A grammar has all three terminals of a layout, or none.
func New(g *cfg.Grammar, o Options) *Lexer {
	l := &Lexer{g: g, tokens: &automaton{}, skip: o.Skip, newContext: o.NewContext, spacing: g.NewSet()}
	l.samples = sync.OnceValue(l.findSamples)
	l.skippedTexts = sync.OnceValue(l.findSkippedTexts)
	l.fillers = sync.OnceValue(l.findFillers)
	l.separator = sync.OnceValue(l.findSeparator)
	for _, symbol := range byPriority(g) {
		switch t := &g.Terminals[symbol]; {
		case t.Layout != cfg.NoLayout:
			l.layout[t.Layout] = symbol
		case t.Delimiters != nil:
			l.delimited = append(l.delimited, symbol)
		default:
			l.tokens.addTerminal(symbol, t)
		}
	}
	if l.skip == nil {
		l.skipWhiteSpace()
	} else {
		l.mayStartSkip = l.skip.firstCharacters()
	}
	for c := range ' ' + 1 { // the default skip and the layout take white space
		l.mayStartSkip[c] = true
	}
	return l
}

// byPriority returns the terminals in the order in which they win among equally long tokens.
func byPriority(g *cfg.Grammar) []cfg.Symbol {
	var exact, anyCase, others []cfg.Symbol
	for i, t := range g.Terminals {
		switch {
		case t.Literal == "":
			others = append(others, cfg.Symbol(i))
		case t.AnyCase:
			anyCase = append(anyCase, cfg.Symbol(i))
		default:
			exact = append(exact, cfg.Symbol(i))
		}
	}
	return slices.Concat(exact, anyCase, others)
}

// addTerminal adds the literal or the pattern of a terminal, if it has one.
func (n *nfa) addTerminal(symbol cfg.Symbol, t *cfg.Terminal) {
	switch {
	case t.Literal != "":
		n.addLiteral(symbol, t.Literal, t.AnyCase)
	case t.Pattern != "":
		n.addPattern(symbol, t.Pattern)
	}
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
		l.blank['\n'] = !l.hasLayout()
	}
}

// Scan cuts a text into tokens. At a limit it returns the tokens so far, which show where it stopped.
func (l *Lexer) Scan(text string, budget *limit.Budget) (Reading, *limit.Error) {
	return l.scan(text, budget, false)
}

// Rescan is for a text that was rejected. It looks for a string or a comment that
// is not closed, although its opening could be read as other tokens, as /* can be
// read as / and *. If there is one, it returns the tokens with a fault at that place.
func (l *Lexer) Rescan(text string, first Reading, budget *limit.Budget) (second Reading, found bool) {
	second, reached := l.scan(text, budget, true)
	for at := range second.Faults {
		if at < len(first.Tokens) && first.Tokens[at].Terminal != Stray {
			found = reached == nil
		}
	}
	return second, found
}

func (l *Lexer) scan(text string, budget *limit.Budget, wary bool) (Reading, *limit.Error) {
	s := l.open(text, budget)
	defer s.close()
	s.wary = wary
	reached := limit.Catch(func() {
		if l.newContext != nil {
			s.context = l.newContext(budget)
		}
		s.scanAll()
	})
	return s.Reading, reached
}

// Reads reports whether a text is cut into exactly the given terminals.
func (l *Lexer) Reads(text string, sentence []cfg.Symbol) bool {
	reading, reached := l.Scan(text, limit.Work{}.Budget(sampleSteps))
	isTerminal := func(t Token, s cfg.Symbol) bool { return t.Terminal == s }
	return reached == nil && slices.EqualFunc(reading.Tokens[:len(reading.Tokens)-1], sentence, isTerminal)
}
