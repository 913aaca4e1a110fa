// Package notation reads grammars as standards print them: ABNF, the EBNFs of
// the W3C, of Wirth and of ISO 14977, and classic BNF, alone or in the fenced
// blocks of a Markdown file. ABNF is also picked out of the whole text of an RFC.
//
// Each notation has a scanner that turns its signs into one set of tokens, and
// one parser builds expressions of package ebnf from those. Text that is not
// grammar, such as the page footers of an RFC, is first overwritten with
// blanks, so every offset is still that of the file. [Merge] then joins the
// rules of several files.
package notation

import (
	"strings"

	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/lazy"
	"github.com/langspec/langspec/internal/limit"
)

// Notation is a way of writing productions.
type Notation string

// The notations. The zero Notation leaves it to the text.
const (
	ABNF  Notation = "abnf"
	W3C   Notation = "w3c"
	Wirth Notation = "wirth"
	ISO   Notation = "iso"
	BNF   Notation = "bnf"
)

// Notations lists them.
var Notations = []Notation{ABNF, W3C, Wirth, ISO, BNF}

// Rule is one definition in a file.
type Rule struct {
	Name     *ebnf.Expr // a Symbol
	Body     *ebnf.Expr // nil if it could not be read
	Notation Notation
	Adds     bool // it is written with =/
	Lexical  bool // it stands after @terminals
}

// File is what one file defines.
type File struct {
	Rules []Rule
	Pass  *ebnf.Expr // what @pass says may stand between tokens, or nil
}

// Read reads a file of rules. Its mistakes go to d.
func Read(source *diag.Source, notation Notation, d *diag.List) File {
	text := withoutPageBreaks(source.Content)
	if notation == ABNF && isWholeRFC(text) {
		return readBlocks(source, text, rulesInRFC(source, text, d), ABNF, d)
	}
	return readBlocks(source, text, []block{{0, len(text)}}, notation, d)
}

// maxSize bounds the rules in one file. Those of the SQL standard take a fifth of it.
const maxSize = 1 << 20

// A block is a stretch of a file that holds whole rules.
type block struct{ from, to int }

// readBlocks reads some blocks of a text in one dialect: the first that the
// text suggests and that finds no mistake, or else the one that finds fewest.
func readBlocks(source *diag.Source, text string, blocks []block, notation Notation, d *diag.List) File {
	size := 0
	for _, b := range blocks {
		size += b.to - b.from
	}
	if size > maxSize {
		d.Errorf(source.Span(0, 0), diag.Limit, "%v", limit.Reached("the size of a grammar file", maxSize>>20, "MiB"))
		return File{}
	}
	var best *parser
	for _, dialect := range dialectsFor(source, text, blocks, notation) {
		p := &parser{source: source, dialect: dialect}
		for _, b := range blocks {
			p.parse(scan(source, text, b, dialect, &p.problems))
		}
		if best == nil || p.mistakes < best.mistakes {
			best = p
		}
		if best.mistakes == 0 {
			break
		}
	}
	*d = append(*d, best.problems...)
	return best.File
}

// pageFurniture matches the lines that the RFC Editor puts round a page break, and round code.
var pageFurniture = lazy.Regexp(`(?m)^(?:\S.*  \[Page \d+\]|\f?(?:RFC \d+|Internet-Draft)  .* \d{4}|[ \t]*<CODE (?:BEGINS>.*|ENDS>))[ \t\f]*$`)

func withoutPageBreaks(text string) string { return pageFurniture().ReplaceAllStringFunc(text, blanks) }

// blanks returns as many blanks as a text has bytes.
func blanks(text string) string { return strings.Repeat(" ", len(text)) }
