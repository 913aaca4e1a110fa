package concrete

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// readTokens takes a mapping from names to patterns, or a list of names and such mappings.
func (r *reader) readTokens() {
	node := r.file.Root.Get("tokens")
	items := []*spec.Node{node}
	if node == nil || node.Shape != spec.Mapping {
		items = node.AsList("tokens", &r.problems)
	}
	for _, item := range items {
		if item.Shape != spec.Mapping {
			if name, ok := item.AsText("a token's name", &r.problems); ok {
				r.declare(name, nil)
			}
		}
		for _, pair := range item.Pairs {
			r.declare(pair.Key, pair.Value)
		}
	}
}

// declare adds a token. One without a pattern stands for its own name.
func (r *reader) declare(written diag.Text, pattern *spec.Node) {
	name := spec.TidyAll(written).String()
	if _, twice := r.tokens[name]; twice {
		r.problems.Errorf(written.Pos(), diag.DuplicateName, "the token %s is declared twice", name)
		return
	}
	if strings.TrimSpace(name) == "" {
		r.problems.Errorf(written.Pos(), diag.BadValue, "a token needs a name")
		return
	}
	t := cfg.Terminal{Name: name, Pos: written.Pos()}
	if pattern.IsEmpty() {
		t.Literal = name
		r.literals[name] = cfg.Symbol(len(r.Grammar.Terminals))
	} else {
		text, matchesEmpty, ok := r.readPattern(pattern, "the pattern of "+name)
		t.Pattern = text
		switch {
		case ok && text == "":
			r.problems.Errorf(pattern.Pos, diag.BadPattern, "the pattern of %s is empty", name)
		case matchesEmpty:
			r.problems.Warnf(pattern.Pos, diag.EmptyToken, "the pattern of %s matches the empty text, but a token is never empty; where it may be left out, add an alternative without it", name)
		}
	}
	r.tokens[name] = r.Grammar.AddTerminal(t)
}

// readPattern reads and checks a pattern. Block text loses its last line break.
func (r *reader) readPattern(node *spec.Node, what string) (pattern string, matchesEmpty, ok bool) {
	text, ok := node.AsText(what, &r.problems)
	if !ok {
		return "", false, false
	}
	pattern = text.String()
	if node.Style == spec.Literal || node.Style == spec.Folded {
		pattern = strings.TrimRight(pattern, "\n")
	}
	matchesEmpty, err := lex.CheckPattern(pattern)
	if err != nil {
		r.problems.Errorf(text.Pos(), diag.BadPattern, "%s cannot be read as RE2: %v", what, err)
		return "", false, false
	}
	return pattern, matchesEmpty, true
}

func (r *reader) readSkip() {
	if node := r.file.Root.Get("skip"); node != nil {
		pattern, _, _ := r.readPattern(node, "skip")
		r.skip = &pattern
	}
}

func (r *reader) readPrefer() {
	if text, ok := r.file.Root.Get("prefer").AsText("prefer", &r.problems); ok {
		r.Grammar.PreferShift = text.String() == "shift"
		if !r.Grammar.PreferShift {
			r.problems.Errorf(text.Pos(), diag.BadValue, "prefer can only be shift").Suggestion = diag.Nearest(text.String(), []string{"shift"})
		}
	}
}

func (r *reader) readTables() {
	text, ok := r.file.Root.Get("tables").AsText("tables", &r.problems)
	r.Grammar.Canonical = text.String() == "lr1"
	if ok && !r.Grammar.Canonical && text.String() != "lalr1" {
		r.problems.Errorf(text.Pos(), diag.BadValue, "tables must be lalr1 or lr1, not %q", text)
	}
}

// NeedsCR reports that some token cannot be matched without a carriage return.
func (s *Syntax) NeedsCR() bool { return s.needsCR() }

func (s *Syntax) someTokenNeedsCR() bool {
	return slices.ContainsFunc(s.Grammar.Terminals, func(t cfg.Terminal) bool {
		if t.Pattern == "" {
			return strings.Contains(t.Literal, "\r")
		}
		pattern, err := lex.Compile(t.Pattern)
		return err == nil && pattern.NeedsCR()
	})
}

// checkTokens reports tokens that the lexer cannot read, wholly or in part, and those that no production wants.
func (s *Syntax) checkTokens(d *diag.List) {
	used := s.Grammar.NewSet()
	for _, rewrite := range s.Rewrites() {
		for _, side := range [][]cfg.Symbol{rewrite.Left, rewrite.Right} {
			for _, symbol := range side {
				if symbol.IsTerminal() {
					used.Add(symbol)
				}
			}
		}
	}
	var unused []string
	var first diag.Pos
	for i, t := range s.Grammar.Terminals {
		switch symbol := cfg.Symbol(i); {
		case symbol == cfg.End:
		case s.lexer().Shadowed(symbol):
			d.Warnf(t.Pos, diag.HiddenToken, "%s is never read: a literal or an earlier pattern takes every text that it matches", t.Name)
		case s.lexer().SkippedText(symbol) != "" && t.Pattern == "":
			d.Warnf(t.Pos, diag.HiddenToken, "skip takes the start of %s before it can be read as a token", t.Name)
		case s.lexer().SkippedText(symbol) != "":
			d.Warnf(t.Pos, diag.HiddenToken, "skip takes the start of %q before it can be read as %s", s.lexer().SkippedText(symbol), t.Name)
		case !used.Has(symbol) && !s.ranked[symbol] && !s.Broken:
			if len(unused) == 0 {
				first = t.Pos
			}
			unused = append(unused, t.Name)
		}
	}
	if len(unused) > 0 {
		d.Notef(first, diag.UnusedToken, "no production uses %s", someOf(unused))
	}
}
