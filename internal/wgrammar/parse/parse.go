// Package parse parses a program with the context-free skeleton of a W-grammar,
// and words the verdicts that a solver comes to along the forest.
package parse

import (
	"sync"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/lexicon"
	"github.com/langspec/langspec/internal/wgrammar/sieve"
)

// worthSifting is the number of choices in cutting a program from which the sieve saves more than it costs.
const worthSifting = 256

// Parser parses with one skeleton. It is safe for concurrent use.
type Parser struct {
	Lexicon *lexicon.Lexicon
	earley  *earley.Parser
	sieve   func() *sieve.Sieve // nil if the skeleton is too large for one
}

// New prepares a skeleton, whose terminals are those of the lexicon.
func New(skeleton *cfg.Grammar, x *lexicon.Lexicon) *Parser {
	g := cfg.Reduce(skeleton)
	return &Parser{x, earley.New(g), sync.OnceValue(func() *sieve.Sieve { return sieve.New(g) })}
}

// Program is a text that the skeleton derives.
type Program struct {
	Text   diag.Text
	Forest *earley.Forest
	Tokens []lexicon.Token // one for each leaf's edge

	reading *lexicon.Reading
}

// Nowhere is the node of a predicate or an empty phrase, which mean the same at any place.
const Nowhere earley.Node = 0

// Parse cuts a text into symbols and parses them. If that fails, it returns nil
// and the outcome: a syntax error, or unknown at a limit.
func (p *Parser) Parse(text diag.Text, cut func() *lexicon.Reading, budget *limit.Budget, brief bool) (*Program, engine.Outcome) {
	var whole *lexicon.Reading
	if err := limit.Catch(func() { whole = cut() }); err != nil {
		return nil, Undecided(text.At(0, 0), "the program is not cut into symbols", err)
	}
	reading := whole
	furthest := int32(0)
	if whole.Forks >= worthSifting && p.sieve() != nil {
		var keep []bool
		keep, furthest = p.sieve().Keep(&whole.Lattice)
		reading = whole.Only(keep)
	}
	forest, failure, err := p.earley.Parse(&reading.Lattice, budget)
	switch {
	case forest != nil:
		return &Program{text, forest, reading.Tokens, reading}, engine.Outcome{}
	case err != nil:
		return nil, Undecided(text.At(0, 0), "the program is not parsed by the skeleton", err)
	case reading != whole:
		// The sieve looks ahead, so only the whole reading shows where the program goes wrong.
		_, failure, _ = p.earley.Parse(&whole.Lattice, budget)
		if failure == nil {
			failure = &earley.Failure{Position: furthest}
		}
	}
	if at, unclosed := p.Lexicon.Unclosed(text.String(), whole, whole.StartAfter(failure.Position), budget); unclosed != nil {
		return nil, rejection(diag.Diagnostic{Code: diag.SyntaxError, Pos: text.At(at, unclosed.OpeningEnd), Message: unclosed.Message})
	}
	return nil, p.syntaxError(text, whole, failure, brief)
}

// Width returns the length of a node's text.
func (p *Program) Width(node earley.Node) int32 {
	if node == Nowhere {
		return 0
	}
	from, to := p.Forest.Span(node)
	return to - from
}

// Extent returns the text of a node, without what is skipped around it.
func (p *Program) Extent(node earley.Node) diag.Text {
	from, to := p.Forest.Span(node)
	start := min(p.reading.StartAfter(from), int(to))
	end := max(p.reading.EndBefore(to), start)
	return p.Text.Slice(start, end).Trim()
}

// Spelling returns the text of a leaf.
func (p *Program) Spelling(leaf earley.Node) string {
	token := p.Tokens[leaf.Edge()]
	return p.Text.String()[token.From:token.To]
}
