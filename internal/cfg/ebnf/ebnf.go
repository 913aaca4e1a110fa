// Package ebnf is the one model of productions as people write them: right sides
// are regular expressions over symbols. Every notation is read into it, and
// [Lower] turns it into the plain productions on which parsing and analysis work.
package ebnf

import "github.com/langspec/langspec/internal/diag"

// MaxDepth bounds the nesting of an expression. Readers refuse a deeper one, so walks may recurse.
const MaxDepth = 200

// Unbounded is the Max of a repetition that has none.
const Unbounded = -1

// Kind is the sort of an expression.
type Kind uint8

// The kinds, each with the fields that it uses.
const (
	Sequence   Kind = iota // Items, one after another; none for the empty text
	Choice                 // one of Items; with none, it derives nothing
	Option                 // Items[0] or the empty text
	Repetition             // from Min to Max of Items[0], with Items[1] between them if there is one
	Named                  // Items[0], which rules call Text
	Symbol                 // the token or nonterminal called Text
	Literal                // the terminal spelt Text; in either letter case if AnyCase

	// The other kinds are lowered only through their Meaning.
	Class      // one character in Ranges
	Difference // what Items[0] derives and Items[1] does not
	Prose      // described by Text, in words
)

// Expr is a part of a right side. No Expr stands in two places, except under a Meaning.
type Expr struct {
	Kind     Kind
	Pos      diag.Pos
	Text     string
	Items    []*Expr
	Min, Max int64
	AnyCase  bool
	Ranges   []Range

	// Spelling, if not empty, is how the expression is shown: as its own notation writes it.
	Spelling string
	// Meaning, if not nil, is lowered in place of the expression, which is still
	// what users see. Without tokens, "ab" may so mean a sequence of two classes.
	Meaning *Expr
}

// Range is the characters from First to Last, both included.
type Range struct{ First, Last rune }

// Production is one alternative of a nonterminal.
type Production struct {
	Left  *Expr // a Symbol
	Right *Expr
	Pos   diag.Pos
	// Helper marks a production that a reader has made up, for a Meaning to refer
	// to. Its left side is in no tree, and should be named as users would know it.
	Helper bool
}

// Alternatives returns a production for each alternative of a rule.
func Alternatives(left, right *Expr) []Production {
	if right.Kind != Choice || right.Meaning != nil || len(right.Items) == 0 {
		return []Production{{Left: left, Right: right, Pos: left.Pos}}
	}
	productions := make([]Production, len(right.Items))
	for i, alternative := range right.Items {
		productions[i] = Production{Left: left, Right: alternative, Pos: alternative.Pos}
	}
	return productions
}

// Walk calls visit on an expression and, unless that returns false, on its Items from left to right.
func (e *Expr) Walk(visit func(*Expr) bool) {
	if !visit(e) {
		return
	}
	for _, item := range e.Items {
		item.Walk(visit)
	}
}

// IsSymbol reports whether an expression is one terminal or nonterminal.
func (e *Expr) IsSymbol() bool { return (e.Kind == Symbol || e.Kind == Literal) && e.Meaning == nil }

// IsPlain reports whether an expression is a string of symbols, which may have names.
func (e *Expr) IsPlain() bool {
	plain := true
	e.Walk(func(part *Expr) bool {
		isNamedSymbol := part.Kind == Named && part.Items[0].IsSymbol()
		plain = plain && part.Meaning == nil && (part.Kind == Sequence || part.IsSymbol() || isNamedSymbol)
		return plain
	})
	return plain
}

// NamesGroup reports whether an expression gives a name to a stretch of text, as
// x=(A B) does. In x=A and x=(A | B) the name is that of whichever symbol is there.
func (e *Expr) NamesGroup() bool {
	if e.Kind != Named {
		return false
	}
	item := e.Items[0]
	if item.Kind != Choice || item.Meaning != nil {
		return !item.IsSymbol()
	}
	for _, alternative := range item.Items {
		if !alternative.IsSymbol() {
			return true
		}
	}
	return false
}

// Separator returns what stands between the items of a repetition, or nil.
func (e *Expr) Separator() *Expr {
	if e.Kind == Repetition && len(e.Items) > 1 {
		return e.Items[1]
	}
	return nil
}
