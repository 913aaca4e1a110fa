package parser

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/diag"
)

// What a message shows in full.
const (
	longestList    = 20 // expected terminals
	longestStretch = 12 // tokens in a row
	longestToken   = 40 // characters of a token
)

// SyntaxError says what was found at a token, and what could stand there.
func SyntaxError(tree *Tree, at int, expected []cfg.Symbol) diag.Diagnostic {
	g := tree.Grammar
	d := diag.Diagnostic{Code: diag.SyntaxError, Severity: diag.Error, Pos: tree.Pos(^int32(at))}
	if fault, ok := tree.Faults[at]; ok {
		d.Message = fault
		return d
	}
	text := shortText(tree, at)
	switch t := tree.Tokens[at].Terminal; {
	case t == cfg.End:
		d.Message = "found the end of the program"
	case t == lex.Stray:
		d.Message = fmt.Sprintf("found %q, which starts no token", text)
	case g.Terminals[t].HasManyTexts():
		d.Message = fmt.Sprintf("found %s %q", g.Terminals[t].Description(), text)
	default:
		d.Message = "found " + g.Terminals[t].Description()
	}
	var names, keywords []string
	for _, t := range expected {
		if t != cfg.End {
			// Several tokens may be called alike, such as decimal and octal numbers.
			if name := g.Terminals[t].Description(); !slices.Contains(names, name) {
				names = append(names, name)
			}
			keywords = append(keywords, g.Terminals[t].Literal)
		}
	}
	if len(names) > longestList {
		names = append(names[:longestList-1], fmt.Sprintf("one of %d other tokens", len(names)-longestList+1))
	}
	if slices.Contains(expected, cfg.End) {
		names = append(names, "the end of the program")
	}
	if len(names) > 0 {
		d.Message += "; expected " + diag.Join(names, "or")
	}
	d.Suggestion = keywordFor(text, keywords)
	return d
}

// describeRepair says what a repair assumes, and where if that is before the token of its error.
func describeRepair(tree *Tree, r repair, errorAt int) (d diag.Detail) {
	skipped := elide(r.from, r.anchor, func(i int) string { return showToken(tree, i) })
	inserted := elide(0, len(r.inserted), func(i int) string { return tree.Grammar.Terminals[r.inserted[i]].Description() })
	switch {
	case inserted == "":
		d.Text = "to go on, skipped " + skipped
	case skipped == "":
		d.Text = "to go on, assumed that " + inserted + " is missing"
	default:
		d.Text = "to go on, skipped " + skipped + " and assumed " + inserted
	}
	if r.from < errorAt {
		d.Pos = tree.Pos(^int32(r.from))
		if skipped == "" {
			d.Text += " before " + showToken(tree, r.from)
		}
	}
	return d
}

// keywordFor returns the keyword for which a word may be a slip, if any.
func keywordFor(word string, keywords []string) string {
	if len(word) > 2 && strings.ContainsFunc(word, unicode.IsLetter) {
		return diag.Nearest(word, keywords)
	}
	return ""
}

func shortText(tree *Tree, token int) string {
	return diag.Truncate(tree.TokenText(int32(token)), longestToken)
}

// showToken returns a token as the program has it, on one line and not too long.
func showToken(tree *Tree, token int) string {
	if t := tree.Tokens[token].Terminal; t != lex.Stray && tree.Grammar.Terminals[t].Layout != cfg.NoLayout {
		return tree.Grammar.Name(t)
	}
	text := shortText(tree, token)
	if strings.TrimSpace(text) == "" || strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}

// elide joins the words from one index up to another, or just the first and last few of a long stretch.
func elide(from, to int, word func(int) string) string {
	var words []string
	for i := from; i < to; i++ {
		if to-from > longestStretch && i == from+longestStretch/2 {
			words = append(words, "…")
			i = to - longestStretch/2
		}
		words = append(words, word(i))
	}
	return strings.Join(words, " ")
}
