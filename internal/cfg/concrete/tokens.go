package concrete

import (
	"cmp"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/cfg/lexkeys"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// readTokens takes a mapping from names to their forms, or a list of names and such mappings.
func (r *reader) readTokens() {
	r.root = r.file.Root
	r.keys = lexkeys.NewReader(r.file.Root, &r.problems)
	// After a slip in the value, the tokens are still given, so that their uses cause no errors.
	layout := r.file.Root.Get("layout")
	r.readSwitch("layout", "indent")
	r.hasLayout = layout != nil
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
	if r.hasLayout {
		r.declareLayout(layout.Pos)
	}
}

// declare adds a token. The form is what stands after its name, or nil.
func (r *reader) declare(written diag.Text, form *spec.Node) {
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
	r.keys.Token(&t, form)
	if part, ok := layoutTokens[name]; ok && r.hasLayout {
		if t.HasManyTexts() {
			r.problems.Errorf(written.Pos(), diag.DuplicateName, "layout gives the token %s, so it cannot have a pattern or delimiters", name)
		}
		t = cfg.Terminal{Name: name, Pos: t.Pos, Layout: part.Layout, Called: cmp.Or(t.Called, part.Called)}
	}
	r.tokens[name] = r.Grammar.AddTerminal(t)
	if t.Literal != "" {
		r.literals[name] = r.tokens[name]
	}
}

// layoutTokens has the tokens that layout gives.
var layoutTokens = map[string]cfg.Terminal{
	"NEWLINE": {Layout: cfg.Newline, Called: "the end of the line"},
	"INDENT":  {Layout: cfg.Indent, Called: "an indent"},
	"DEDENT":  {Layout: cfg.Dedent, Called: "the end of the block"},
}

// declareLayout declares the tokens of the layout that the key tokens has not named.
func (r *reader) declareLayout(pos diag.Pos) {
	for _, name := range []string{"NEWLINE", "INDENT", "DEDENT"} {
		if _, isDeclared := r.tokens[name]; !isDeclared {
			t := layoutTokens[name]
			t.Name = name
			t.Pos = pos
			r.tokens[name] = r.Grammar.AddTerminal(t)
		}
	}
}

// readSkip reads what the lexer needs besides the tokens.
func (r *reader) readSkip() {
	r.skip = r.keys.Skip()
	r.contextual = r.readSwitch("lexer", "contextual")
}

// readSwitch reads a key that has only one value, and reports whether it is there with that value.
func (r *reader) readSwitch(key, value string) bool {
	text, ok := r.file.Root.Get(key).AsText(key, &r.problems)
	if ok && text.String() != value {
		r.problems.Errorf(text.Pos(), diag.BadValue, "%s can only be %s", key, value).Suggestion = diag.Nearest(text.String(), []string{value})
	}
	return text.String() == value
}

// finishTokens does what needs the productions: they add the literals, and decide the type of the grammar.
func (r *reader) finishTokens() {
	for i := range r.Grammar.Terminals {
		if t := &r.Grammar.Terminals[i]; t.Literal != "" && r.keys.AnyCase(t.Literal) {
			t.AnyCase = true
		}
	}
	if !r.Partial {
		r.keys.CheckAnyCase()
	}
	if r.contextual && !r.IsContextFree() {
		r.problems.Errorf(r.file.Root.Get("lexer").Pos, diag.BadValue, "a contextual lexer asks the parser what can come next, which only a context-free grammar can tell")
	}
}

// newLexer returns the lexer, which needs the parser only if it is contextual.
func (s *Syntax) newLexer() *lex.Lexer {
	o := lex.Options{Skip: s.skip}
	if s.contextual {
		o.NewContext = func(budget *limit.Budget) lex.Context { return s.parser().NewContext(budget) }
	}
	return lex.New(s.Grammar, o)
}

func (r *reader) readPrefer() { r.Grammar.PreferShift = r.readSwitch("prefer", "shift") }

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
		if t.Delimiters != nil {
			return strings.Contains(t.Delimiters.From+t.Delimiters.To, "\r")
		}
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
		case s.lexer().Shadowed(symbol) && t.AnyCase:
			d.Warnf(t.Pos, diag.HiddenToken, "%s is never read: under any-case it is the same as an earlier literal, so write both alike", t.Name)
		case s.lexer().Shadowed(symbol):
			d.Warnf(t.Pos, diag.HiddenToken, "%s is never read: a literal or an earlier pattern takes every text that it matches", t.Name)
		case s.hasLayout && strings.Trim(s.lexer().SkippedText(symbol), "\r") == "\n":
			d.Warnf(t.Pos, diag.HiddenToken, "layout takes each line break before it can be read as %s; write NEWLINE", t.Name)
		case s.lexer().SkippedText(symbol) != "" && !t.HasManyTexts():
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
