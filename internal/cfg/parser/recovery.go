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
	// calmTokens must be read after a repair before another error is believed.
	calmTokens = 2
	// maxReported errors fill a screen; later ones are mostly their consequences.
	maxReported = 20
	// maxRepairs ends the work on a text that is not meant to be a program at all.
	maxRepairs = 200
	// longestInsertion is how much of a continuation supplies anchors.
	longestInsertion = 50
	// longestList is the number of terminals that a message names.
	longestList = 20
)

// syntaxErrors reads the tokens, repairing each error and going on.
func (g *general) syntaxErrors(tree *Tree, budget *limit.Budget, firstOnly bool) (errors diag.List) {
	r, state := g.Recognizer(limit.Work{Steps: max(min(budget.Left(), recoverySteps), 1)}.Budget(0))
	var spare earley.State
	calmFrom := 0
	for at, repairs := 0, 0; at < len(tree.Tokens); {
		next, ok := r.Read(state, tree.Tokens[at].Terminal, spare)
		if ok {
			state, spare, at = next, state, at+1
			continue
		}
		expected := r.Expected(state)
		if r.Err() != nil {
			break
		}
		if repairs++; len(errors) == maxReported || repairs > maxRepairs {
			errors.Notef(tree.Pos(^int32(at)), diag.TooManyErrors, "too many syntax errors; the rest of the program is not checked")
			break
		}
		found := SyntaxError(tree, at, slices.Collect(expected.All()))
		if firstOnly {
			return diag.List{found}
		}
		fix, ok := findRepair(r, state, expected, tree.Tokens, at, found.Suggestion, tree.Grammar)
		if ok {
			found.Details = []diag.Detail{{Text: fix.describe(tree, at)}}
		}
		if at >= calmFrom {
			errors = append(errors, found)
		}
		if !ok {
			break
		}
		state, at, calmFrom = fix.state, fix.anchor, fix.anchor+calmTokens
	}
	return errors
}

// A repair drops the tokens before an anchor and puts terminals in their place.
type repair struct {
	anchor   int
	inserted []cfg.Symbol
	state    earley.State // after the insertion
}

// findRepair takes the shortest continuation of what has been read. Its anchors
// are the terminals that could follow some part of it. Tokens are skipped up
// to the first anchor, and the shortest part that the anchor can follow is
// inserted. A word that is a slip for a keyword is read as that keyword instead.
func findRepair(r *earley.Recognizer, state earley.State, expected cfg.Set, tokens []lex.Token, at int, keyword string, g *cfg.Grammar) (repair, bool) {
	for t := range expected.All() {
		if keyword != "" && g.Terminals[t].Literal == keyword {
			if next, _ := r.Read(state, t, earley.State{}); r.Expected(next).Has(tokens[at+1].Terminal) {
				return repair{at + 1, []cfg.Symbol{t}, next}, true
			}
		}
	}
	continuation := r.Continuation(state, longestInsertion)
	states, anchors := []earley.State{state}, []cfg.Set{expected}
	all := slices.Clone(expected)
	for _, t := range continuation {
		next, ok := r.Read(state, t, earley.State{})
		if !ok {
			break
		}
		state = next
		states, anchors = append(states, state), append(anchors, r.Expected(state))
		all.Include(anchors[len(anchors)-1])
	}
	for ; at < len(tokens) && r.Err() == nil; at++ {
		if t := tokens[at].Terminal; all.Has(t) {
			length := slices.IndexFunc(anchors, func(s cfg.Set) bool { return s.Has(t) })
			return repair{at, continuation[:length], states[length]}, true
		}
	}
	return repair{}, false
}

func (r repair) describe(tree *Tree, at int) string {
	skipped := strings.Join(elide(at, r.anchor, readingTokens, func(i int) string { return showToken(tree, i) }), " ")
	inserted := strings.Join(elide(0, len(r.inserted), readingTokens, func(i int) string { return tree.Grammar.Name(r.inserted[i]) }), " ")
	switch {
	case inserted == "":
		return "to go on, skipped " + skipped
	case skipped == "":
		return "to go on, assumed that " + inserted + " is missing"
	}
	return "to go on, skipped " + skipped + " and assumed " + inserted
}

// SyntaxError says what was found at a token, and what could stand there.
func SyntaxError(tree *Tree, at int, expected []cfg.Symbol) diag.Diagnostic {
	g := tree.Grammar
	d := diag.Diagnostic{Code: diag.SyntaxError, Severity: diag.Error, Pos: tree.Pos(^int32(at))}
	text := clip(tree.TokenText(int32(at)))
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
	if len(text) > 2 && strings.ContainsFunc(text, unicode.IsLetter) {
		d.Suggestion = diag.Nearest(text, keywords)
	}
	return d
}

// showToken returns a token as the program has it, on one line and not too long.
func showToken(tree *Tree, token int) string {
	text := clip(tree.TokenText(int32(token)))
	if strings.TrimSpace(text) == "" || strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}

func clip(text string) string {
	const most = 40
	if clipped := fmt.Sprintf("%.*s", most, text); len(clipped) < len(text) {
		return clipped + "…"
	}
	return text
}
