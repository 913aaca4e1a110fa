// Package reference turns a definition into a page to read.
//
// A page has a chapter for each spec, a section for each key, and an entry for
// each name. An entry is made of passages, each of which shows one stretch of a
// file. All that joins the parts of a page is found by position: a name links to
// the passage that holds its definition, a rule's example stands under the passage
// that holds the rule, and comments are read from the gaps between passages. So
// it does not matter how many files there are, or in what notation.
//
// Everything here is plain text. Package report escapes it and draws the diagrams.
package reference

import (
	"strings"

	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/spec"
)

// Page is a whole definition.
type Page struct {
	Chapters []*Chapter // the spec, and then its translator
	Examples []*Example // those that stand for some rule, the accepted and the short ones first
	// Rules counts those whose use can be counted, and Used those of them that have an example.
	Rules, Used int
	// Undecided counts the examples that got no verdict, and so may use more rules than is known.
	Undecided int
}

// Chapter is one spec with the files that it includes.
type Chapter struct {
	Name     string // of its file
	Kind     spec.Kind
	Prose    Prose
	Sections []*Section
}

// Prose is paragraphs, from a description or from comments.
type Prose []Paragraph

// Paragraph is running text or, if Verbatim, lines whose layout matters.
type Paragraph struct {
	Text     string
	Verbatim bool
}

// Section is what a spec has under one key.
type Section struct {
	Title, Anchor string
	Prose         Prose
	Entries       []*Entry

	lastFile string // of the last entry; empty for that of the chapter
}

// Entry is all that defines one name.
type Entry struct {
	Name   string
	Anchor string // has only ASCII letters, digits, hyphens and underscores
	// Heading is the name as it is defined, with any parameters.
	Heading Code
	File    string // if it is not that of the entry before, or at first that of the chapter
	// Lead is from comments that stand apart, and so are about the entries from this one on.
	Lead     Prose
	IsToken  bool
	Prose    Prose
	Passages []*Passage
	// Diagram is the right sides of its rules of syntax, or nil. Targets has the definition of each name in it.
	Diagram *ebnf.Expr
	Targets map[*ebnf.Expr]*Entry
	UsedBy  []*Entry
}

// Passage is a rule of syntax, or some lines of the spec.
type Passage struct {
	Prose   Prose
	Code    Code
	Remarks Prose // from the comments after it
	IsBody  bool  // it belongs to the rule of syntax before it
	Rules   []Rule

	entry *Entry
}

// Code is text in which names are marked.
type Code []Span

// Span is a piece of code.
type Span struct {
	Text   string
	Role   Role
	Target *Entry // nil unless it is a link
}

// Role says what a span is.
type Role string

// The roles.
const (
	Plain   Role = ""
	Literal Role = "literal"
	Comment Role = "comment"
	// Inner is a name within a name: a metanotion in a hypernotion.
	Inner Role = "inner"
	// Further is the number of another definition of the name before it.
	Further Role = "further"
)

// String returns the code as the spec has it.
func (c Code) String() string {
	var text strings.Builder
	for _, span := range c {
		if span.Role != Further {
			text.WriteString(span.Text)
		}
	}
	return text.String()
}

// Rule is a part of the definition whose use can be counted.
type Rule struct {
	IsCondition bool     // which is used when it is false
	Example     *Example // nil if none uses it
}

// Example is one of the examples of a spec.
type Example struct {
	Name, Anchor string
	Program      string
	Verdict      spec.Verdict
	Results      []string
}
