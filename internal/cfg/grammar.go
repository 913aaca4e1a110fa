// Package cfg models context-free grammars and computes what follows from
// their productions alone: useful symbols, FIRST and FOLLOW, shortest sentences.
//
// A terminal is a class of tokens and a nonterminal a class of phrases; both
// are symbols. A production is one alternative of a nonterminal. A sentence is
// a string of terminals. A production is useful if some derivation of a
// sentence from the start symbol uses it; the useful ones form the reduced
// grammar, on which all analysis and parsing is done.
//
// The packages below this one are its phases:
//
//	ebnf      productions with operators to plain ones
//	lex       text to tokens
//	lexkeys   the keys of a spec that describe tokens and what is skipped
//	earley    the general parser: a token lattice to a shared forest
//	lr        the LR automata, with precedence
//	parser    tokens to one tree, by table where that is right, or to errors
//	regular   finite automata: the subset construction and minimisation
//	prefix    a recogniser whose states are built on demand, and a search for ambiguity
//	chars     sets and classes of code points
//	scannerless  grammars without tokens
//	classify  properties, figures, conflicts and views of a grammar
//	concrete  all of these for the grammar keys of a spec
package cfg

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
)

// Symbol is a terminal (from 0 upwards) or a nonterminal (from -1 downwards),
// so that both can be added in any order and still index dense arrays.
type Symbol int32

// End is the terminal that stands for the end of the input.
const End Symbol = 0

// NonterminalAt returns the nonterminal with the given index.
func NonterminalAt(index int) Symbol { return ^Symbol(index) }

// IsTerminal reports whether s is a terminal.
func (s Symbol) IsTerminal() bool { return s >= 0 }

// Index returns the place of s in Grammar.Terminals or Grammar.Nonterminals.
func (s Symbol) Index() int { return int(s ^ s>>31) } // s if it is a terminal, else ^s

// Nonterminal describes a class of phrases.
type Nonterminal struct {
	Name   string
	Pos    diag.Pos
	Helper Helper
}

// Helper says which part of a written production a nonterminal stands for. A
// helper is named as that part is written, and has no node in a tree that is shown.
type Helper uint8

// The kinds of helper.
const (
	NoHelper Helper = iota
	Group
	Option
	Repetition
)

// NotWritten is the origin of a helper's production.
const NotWritten = -1

// Production is one alternative of a nonterminal.
type Production struct {
	Left  Symbol
	Right []Symbol
	Pos   diag.Pos
	Level int // its precedence level, or 0
}

// Precedence is the place of a terminal among the precedence declarations.
type Precedence struct {
	Level         int // from 1, loosest first; 0 for none
	Associativity Associativity
}

// Associativity says what happens between a production and a terminal of one level.
type Associativity uint8

// The associativities.
const (
	Unsettled Associativity = iota // the conflict stays
	Left                           // reduce
	Right                          // shift
	Nonassoc                       // a syntax error
)

// Grammar is a context-free grammar. Any is allowed: empty productions,
// cycles, nonterminals without productions. It must not change once analysed.
type Grammar struct {
	Terminals    []Terminal // the first is End
	Nonterminals []Nonterminal
	Productions  []Production
	Start        Symbol // a nonterminal
	Canonical    bool   // precedence and preference act on the canonical LR(1) tables, not on the LALR(1) ones
	PreferShift  bool   // conflicts that precedence leaves are settled as yacc does
	Tokenless    bool   // the terminals are classes of code points, and nothing is skipped

	// Entries are further nonterminals with which a derivation may start, so that what they lead to is useful too.
	Entries []Symbol
	// Origins has, by production, the index of the written one that it stands for,
	// or NotWritten. If it is nil, each stands for itself.
	Origins []int
	// TopDown, if not nil, returns the grammar with its repetitions as loops, on which LL(1) is judged.
	TopDown func() *Grammar
	// Approximate marks such a grammar if it has made large bounds of repetitions smaller.
	Approximate bool
}

// New returns a grammar that has only the terminal End.
func New() *Grammar { return &Grammar{Terminals: []Terminal{{Name: "$"}}} }

// AddTerminal returns a new terminal.
func (g *Grammar) AddTerminal(t Terminal) Symbol {
	g.Terminals = append(g.Terminals, t)
	return Symbol(len(g.Terminals) - 1)
}

// AddNonterminal returns a new nonterminal.
func (g *Grammar) AddNonterminal(name string, pos diag.Pos) Symbol {
	g.Nonterminals = append(g.Nonterminals, Nonterminal{Name: name, Pos: pos})
	return NonterminalAt(len(g.Nonterminals) - 1)
}

// AddProduction returns the index of a new production.
func (g *Grammar) AddProduction(p Production) int {
	g.Productions = append(g.Productions, p)
	return len(g.Productions) - 1
}

// IsHelper reports whether a symbol stands for an option, a group or a repetition.
func (g *Grammar) IsHelper(s Symbol) bool {
	return !s.IsTerminal() && g.Nonterminals[s.Index()].Helper != NoHelper
}

// Origin returns the index of the written production that one stands for, or NotWritten.
func (g *Grammar) Origin(production int) int {
	if g.Origins == nil {
		return production
	}
	return g.Origins[production]
}

// Name returns a symbol as productions write it.
func (g *Grammar) Name(s Symbol) string {
	if s.IsTerminal() {
		return g.Terminals[s].Name
	}
	return g.Nonterminals[s.Index()].Name
}

// Names returns the name of each symbol.
func (g *Grammar) Names(symbols []Symbol) []string {
	names := make([]string, len(symbols))
	for i, s := range symbols {
		names[i] = g.Name(s)
	}
	return names
}

// Spell returns a string of symbols, or ε.
func (g *Grammar) Spell(symbols []Symbol) string {
	if len(symbols) == 0 {
		return "ε"
	}
	return strings.Join(g.Names(symbols), " ")
}

// Rule returns a production as "A -> B 'x'".
func (g *Grammar) Rule(production int) string {
	p := g.Productions[production]
	return g.Name(p.Left) + " -> " + g.Spell(p.Right)
}

// Describe words a production. That of a helper is worded as a way through what the user wrote.
func (g *Grammar) Describe(production int) string {
	p := g.Productions[production]
	left := g.Nonterminals[p.Left.Index()]
	switch {
	case left.Helper == NoHelper:
		return g.Rule(production)
	case left.Helper == Repetition && len(p.Right) == 0:
		return "no item of " + left.Name
	case left.Helper == Repetition && slices.Contains(p.Right, p.Left):
		return "one more item of " + left.Name
	case left.Helper == Repetition:
		return "some items of " + left.Name
	case len(p.Right) == 0:
		return "nothing for " + left.Name
	}
	return g.Spell(p.Right) + " for " + left.Name
}
