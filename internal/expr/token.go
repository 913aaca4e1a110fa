package expr

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// Dialect says what a hyphen means.
type Dialect uint8

// The dialects.
const (
	Attributes Dialect = iota // a hyphen is always minus
	VDL                       // a hyphen before a letter continues a name; s-x is a selector
)

// TokenKind is the class of a token.
type TokenKind uint8

// The kinds of token.
const (
	EOF     TokenKind = iota
	Word              // a name or a keyword, null, true and false included
	Literal           // a number or a string
	Symbol
	Invalid // Text says what is wrong
)

// Token is a word of an expression, or of a notation around expressions.
type Token struct {
	Kind TokenKind
	// Text is the plain spelling: "->" for →, "or" for ∨, "xi" for ξ, "<" for ⟨.
	Text string
	// Value is that of a literal, or the constant in a name such as is-'+'.
	Value      value.Value
	Pos        diag.Pos
	From, To   int  // offsets in the text
	StartsLine bool // no token comes before it on its line
	Column     int  // in code points from 1, within the text
	Indent     int  // the Column of the first token on its line
	tooLarge   bool // of an invalid token: a limit was reached
}

// Is reports whether the token is the given word or symbol.
func (t Token) Is(text string) bool { return t.Text == text && (t.Kind == Word || t.Kind == Symbol) }

var keywords = []string{"or", "and", "not", "in", "div", "mod", "if", "then", "else", "where", "null", "true", "false"}

// constants gives the keywords that are values.
var constants = map[string]value.Value{"null": value.Null, "true": value.True, "false": value.False}

// IsName reports whether the token is a word other than a keyword.
func (t Token) IsName() bool { return t.Kind == Word && !slices.Contains(keywords, t.Text) }

func (t Token) isConstant() bool { return t.Is("null") || t.Is("true") || t.Is("false") }

// opensBracket and closesBracket leave out < and >, which may be operators.
func (t Token) opensBracket() bool  { return t.Is("(") || t.Is("[") || t.Is("{") }
func (t Token) closesBracket() bool { return t.Is(")") || t.Is("]") || t.Is("}") }

// wantsOperand reports whether an expression cannot end with the token.
func (t Token) wantsOperand() bool {
	if t.Kind == Word {
		return !t.IsName() && !t.isConstant()
	}
	return t.Kind == Symbol && !t.closesBracket()
}
