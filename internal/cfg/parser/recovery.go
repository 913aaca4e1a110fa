package parser

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

const (
	// recoverySteps describes the errors in some millions of tokens. The verdict does not depend on it.
	recoverySteps = 100_000_000
	// calmTokens must be read after a repair for it, and another error, to be believed.
	calmTokens = 2
	// maxReported errors fill a screen; later ones are mostly their consequences.
	maxReported = 20
	// maxRepairs ends the work on a text that is not meant to be a program at all.
	maxRepairs = 200
	// longestList is the number of terminals that a message names.
	longestList = 20
)

// syntaxErrors reads the tokens, repairing each error and going on.
func (g *general) syntaxErrors(tree *Tree, budget *limit.Budget, firstOnly bool) (errors diag.List) {
	m := mender{tree: tree, budget: limit.Work{Steps: max(min(budget.Left(), recoverySteps), 1)}.Budget(0)}
	var first earley.State
	m.Recognizer, first = g.Recognizer(m.budget)
	m.recent, m.reserve = []earley.State{first}, m.budget.Left()/4
	for calmFrom, repairs := 0, 0; m.readOn(); {
		expected := m.Expected(m.stateAt(m.at))
		if m.Err() != nil {
			break
		}
		if repairs++; len(errors) == maxReported || repairs > maxRepairs {
			errors.Notef(tree.Pos(^int32(m.at)), diag.TooManyErrors, "too many syntax errors; the rest of the program is not checked")
			break
		}
		found := SyntaxError(tree, m.at, slices.Collect(expected.All()))
		if firstOnly {
			return diag.List{found}
		}
		fix, ok := m.findRepair(expected)
		if ok {
			found.Details = []diag.Detail{m.describe(fix)}
		}
		if m.at >= calmFrom {
			errors = append(errors, found)
		}
		if !ok {
			break
		}
		calmFrom = max(fix.anchor, m.at) + calmTokens
		m.apply(fix)
	}
	if m.Err() != nil && len(errors) > 0 {
		errors.Notef(tree.Pos(^int32(m.at)), diag.TooManyErrors, "looking for more errors takes too long; the rest of the program is not checked")
	}
	return errors
}

// A mender reads a program that has errors.
type mender struct {
	*earley.Recognizer
	tree    *Tree
	budget  *limit.Budget
	reserve int64          // steps that are kept for reading on, and not spent on comparing repairs
	at      int            // the next token
	recent  []earley.State // before it, and before a few earlier ones since the last repair
}

func (m *mender) stateAt(token int) earley.State { return m.recent[len(m.recent)-1-(m.at-token)] }

// readOn reads up to the next error, and reports whether there is one.
func (m *mender) readOn() bool {
	var spare earley.State
	for ; m.at < len(m.tree.Tokens); m.at++ {
		next, ok := m.Read(m.stateAt(m.at), m.tree.Tokens[m.at].Terminal, spare)
		if !ok {
			return true
		}
		if spare = (earley.State{}); len(m.recent) > lookBack {
			spare = m.recent[0]
			m.recent = slices.Delete(m.recent, 0, 1)
		}
		m.recent = append(m.recent, next)
	}
	return false
}

// describe says what a repair assumes, and where if that is before the error.
func (m *mender) describe(r repair) (d diag.Detail) {
	skipped := strings.Join(elide(r.from, r.anchor, readingTokens, func(i int) string { return showToken(m.tree, i) }), " ")
	inserted := strings.Join(elide(0, len(r.inserted), readingTokens, func(i int) string { return m.tree.Grammar.Name(r.inserted[i]) }), " ")
	switch {
	case inserted == "":
		d.Text = "to go on, skipped " + skipped
	case skipped == "":
		d.Text = "to go on, assumed that " + inserted + " is missing"
	default:
		d.Text = "to go on, skipped " + skipped + " and assumed " + inserted
	}
	if r.from < m.at {
		if d.Pos = m.tree.Pos(^int32(r.from)); skipped == "" {
			d.Text += " before " + showToken(m.tree, r.from)
		}
	}
	return d
}

// SyntaxError says what was found at a token, and what could stand there.
func SyntaxError(tree *Tree, at int, expected []cfg.Symbol) diag.Diagnostic {
	g := tree.Grammar
	d := diag.Diagnostic{Code: diag.SyntaxError, Severity: diag.Error, Pos: tree.Pos(^int32(at))}
	text := diag.Truncate(tree.TokenText(int32(at)), longestToken)
	switch t := tree.Tokens[at].Terminal; {
	case t == cfg.End:
		d.Message = "found the end of the program"
	case t == lex.Stray:
		d.Message = fmt.Sprintf("found %q, which starts no token", text)
	case g.Terminals[t].Pattern != "":
		d.Message = fmt.Sprintf("found %s %q", g.Name(t), text)
	default:
		d.Message = "found " + g.Name(t)
	}
	var names, keywords []string
	for _, t := range expected {
		if t != cfg.End {
			names = append(names, g.Name(t))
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

// keywordFor returns the keyword for which a word may be a slip, if any.
func keywordFor(word string, keywords []string) string {
	if len(word) > 2 && strings.ContainsFunc(word, unicode.IsLetter) {
		return diag.Nearest(word, keywords)
	}
	return ""
}

// showToken returns a token as the program has it, on one line and not too long.
func showToken(tree *Tree, token int) string {
	text := diag.Truncate(tree.TokenText(int32(token)), longestToken)
	if strings.TrimSpace(text) == "" || strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}

// longestToken is the number of characters of a token that a message shows.
const longestToken = 40
