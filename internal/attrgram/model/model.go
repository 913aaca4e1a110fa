// Package model is an attribute grammar once its names are resolved: what the
// dependency analysis, the evaluator and the views all work on.
//
// A place is a position in a production: 0 for the left side, k for the k-th
// symbol on the right. An occurrence is an attribute at a place.
//
// Productions with options, groups and repetitions are written out as plain ones,
// over helper symbols. What a written rule reads or defines inside a helper is
// carried up or down by attributes of that helper, which are named as the rule
// names it. So the analysis and the evaluator need to know of no operators.
package model

import (
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/value"
)

// Grammar is a reduced attribute grammar.
type Grammar struct {
	Syntax *cfg.Reduced
	// Parsed is the grammar of the parser's trees, if that is another: one in which helpers that are alike are shared.
	Parsed      *cfg.Grammar
	Symbols     []*Symbol // the terminals of Syntax, then its nonterminals
	Attributes  []*Attribute
	Productions []*Production // the useful ones, all plain
	Written     []*Production // those that they stand for. A plain one stands for itself
	Start       *Symbol
	Entries     []*Symbol // the other symbols with which a run may start
	Functions   *expr.Library
	// Result reads the start symbol at place 0. If it is nil, the result is made of
	// the start symbol's synthesized attributes.
	Result *Formula
	Given  map[*Attribute]value.Value
}

// Symbol is a terminal or a nonterminal.
type Symbol struct {
	Index       int // in Grammar.Symbols
	Syntax      cfg.Symbol
	Name        string
	Terminal    bool
	Helper      bool // it stands for an option, a group or a repetition
	Attributes  []*Attribute
	Productions []*Production // those with this symbol on the left

	byName, positional map[string]*Attribute
}

// Direction says which side of a node has the rule for an attribute.
type Direction uint8

// The directions. Only a grammar that is not balanced has attributes without one.
const (
	Undirected Direction = iota
	Inherited
	Synthesized
)

func (d Direction) String() string { return [...]string{"undirected", "inherited", "synthesized"}[d] }

// Kind says where an attribute comes from.
type Kind uint8

// The kinds. Only the first two are among the Attributes of their symbol.
const (
	Ordinary   Kind = iota
	Carrier         // of a helper: it holds a written occurrence, and has the name of that
	Positional      // a phrase has it of itself, as it has its text
	Local           // a name that let gives; it stands at place 0
)

// Attribute is an attribute of one symbol.
type Attribute struct {
	ID        int // in Grammar.Attributes
	Index     int // in Symbol.Attributes or, if it is Local, in Production.Locals
	Kind      Kind
	Symbol    *Symbol
	Name      string
	Pos       diag.Pos // its declaration or first mention
	Direction Direction
	Domain    *Domain // nil if it has none
	Reader    string  // of a carrier that brings a value into an option or a group: an occurrence there that needs it
	Alias     string  // of the attribute by which a thread enters a repetition: the target of the rule that is written for it
}

func (a *Attribute) String() string { return a.nameAt(a.Symbol.Name) }

// nameAt spells the attribute of an occurrence of its symbol.
func (a *Attribute) nameAt(symbol string) string {
	switch {
	case a.Kind == Carrier || a.Kind == Local:
		return a.Name
	case a.Alias != "":
		return a.Alias
	case a.Name == Phrase:
		return symbol
	}
	return symbol + "." + a.Name
}

// Intrinsic reports whether the text of the program gives the attribute its value.
func (a *Attribute) Intrinsic() bool {
	return a.Kind == Positional || a.Symbol.Terminal && a.Direction == Synthesized
}

// IsWritten reports whether users know the attribute as one of a symbol.
func (a *Attribute) IsWritten() bool { return a.Kind == Ordinary && !a.Symbol.Helper }

// The intrinsic attributes.
const (
	Text   = "text"
	Line   = "line"
	Column = "column"
	Place  = "place"
	// Phrase is what "condition ... at X" reads: the tokens that X spans. No rule can spell it.
	Phrase = "(phrase)"
)

// Production is one alternative with its rules.
type Production struct {
	Index      int       // in Grammar.Productions
	Syntax     int       // in Grammar.Syntax.Productions
	Symbols    []*Symbol // by place
	Names      []string  // by place, as written: L1 for an occurrence of L
	Pos        diag.Pos
	Rules      []*Rule
	Locals     []*Rule // those for the names that let gives
	Conditions []*Condition

	// Right and Parts are set in a written production. Its places are its symbols
	// and its named groups, from left to right, and Parts has the expression of each.
	Right *ebnf.Expr
	Parts []*ebnf.Expr
	// Origin is the written production of which this is a part, unless it is that itself.
	Origin *Production
}

// Occurrence is an attribute at a place of a production.
type Occurrence struct {
	Place     int
	Attribute *Attribute
}

// Rule defines one occurrence.
type Rule struct {
	Formula
	Target    Occurrence
	Pos       diag.Pos // of the target; of the production if the rule is generated
	Generated bool     // the spec leaves it out
}

// Condition must hold at every node of its production.
type Condition struct {
	Test        Formula
	At, Message *Formula // nil if there is none
	Pos         diag.Pos
	Number      int // among the productions and conditions whose use is counted
}
