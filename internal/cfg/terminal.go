package cfg

import "github.com/langspec/langspec/internal/diag"

// Terminal describes a class of tokens. Only Name is needed for parsing.
type Terminal struct {
	Name       string // as productions write it: id, or '+' with its quotes
	Called     string // in messages about programs, such as "a number"; or ""
	Pos        diag.Pos
	Precedence Precedence

	// One of these four says what its tokens are.
	Literal    string // the one spelling
	Pattern    string // in RE2's notation
	Delimiters *Delimiters
	Layout     Layout

	AnyCase bool // Literal matches in either letter case
}

// HasManyTexts reports whether the text of a token tells more than its terminal does.
func (t *Terminal) HasManyTexts() bool { return t.Pattern != "" || t.Delimiters != nil }

// Description returns what a message about a program calls the terminal.
func (t *Terminal) Description() string {
	if t.Called != "" {
		return t.Called
	}
	return t.Name
}

// Delimiters describes the text from one literal up to and including another.
type Delimiters struct {
	From, To string
	Nested   bool // each From inside needs a To of its own
	// FromAnyCase and ToAnyCase let the literals match in either letter case.
	FromAnyCase, ToAnyCase bool
}

// Layout tells apart the terminals that come from line breaks and indentation.
type Layout uint8

// The parts of a layout.
const (
	NoLayout Layout = iota
	Newline
	Indent
	Dedent
)
