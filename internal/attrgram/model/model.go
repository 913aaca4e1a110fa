// Package model is an attribute grammar once its names are resolved: what the
// dependency analysis, the evaluator and the views all work on.
//
// A place is a position in a production: 0 for the left side, k for the k-th
// symbol on the right. An occurrence is an attribute at a place.
package model

import (
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/value"
)

// Grammar is a reduced attribute grammar.
type Grammar struct {
	Syntax      *cfg.Reduced
	Symbols     []*Symbol // the terminals of Syntax, then its nonterminals
	Attributes  []*Attribute
	Productions []*Production // the useful ones
	Start       *Symbol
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
	Attributes  []*Attribute
	Productions []*Production // those with this symbol on the left

	byName map[string]*Attribute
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

// Attribute is an attribute of one symbol.
type Attribute struct {
	ID        int // in Grammar.Attributes
	Index     int // in Symbol.Attributes
	Symbol    *Symbol
	Name      string
	Pos       diag.Pos // its declaration or first mention
	Direction Direction
	Domain    *Domain // nil if it has none
}

func (a *Attribute) String() string { return a.Symbol.Name + "." + a.Name }

// Intrinsic reports whether the lexer gives the attribute its value.
func (a *Attribute) Intrinsic() bool { return a.Symbol.Terminal && a.Direction == Synthesized }

// The intrinsic attributes.
const (
	Text   = "text"
	Line   = "line"
	Column = "column"
)

// Production is one alternative with its rules.
type Production struct {
	Index      int       // in Grammar.Productions
	Syntax     int       // in Grammar.Syntax.Productions
	Symbols    []*Symbol // by place
	Names      []string  // by place, as written: L1 for an occurrence of L
	Pos        diag.Pos
	Rules      []*Rule
	Conditions []*Condition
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
	Generated bool     // a copy rule that the spec leaves out
}

// Condition must hold at every node of its production.
type Condition struct {
	Test    Formula
	Message *Formula // nil if there is none
	Pos     diag.Pos
}
