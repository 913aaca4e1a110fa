package concrete

import (
	"maps"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/cfg/scannerless"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// alphabetSteps bounds the work of spelling out literals and classes, at a fraction of a second.
const alphabetSteps = 30_000_000

// findTerminals decides what the terminals of a published grammar are: classes of
// characters, or tokens if some rules are meant as those. It leaves drafts that can be lowered.
func (r *reader) findTerminals() {
	// A token of the spec replaces the rule of its name.
	for _, name := range slices.Sorted(maps.Keys(r.tokens)) {
		if def := r.published.Lookup(name); def != nil {
			r.tokens[def.Name.Text] = r.tokens[name]
			r.drafts = slices.DeleteFunc(r.drafts, func(d draft) bool { return d.left[0] == def.Name })
		}
	}
	r.walkDrafts(func(e *ebnf.Expr) {
		if e.Kind == ebnf.Literal && r.keys.AnyCase(e.Text) {
			e.AnyCase = true
		}
	})
	lexical := r.readLexical()
	hasTokens := len(lexical) > 0 || len(r.tokens) > 0 || r.file.Root.Get("lexical") != nil
	if hasTokens {
		r.makeTokens(lexical)
	} else {
		r.refuseKeys("needs tokens, and this grammar is read character by character; list the rules that are tokens under lexical, or write lexical: [] to make tokens of just the literals",
			"skip", "precedence", "prefer", "tables", "lexer")
	}

	m := scannerless.Meanings{Grammar: r.Grammar, Symbols: r.symbols, Budget: limit.Work{}.Budget(alphabetSteps)}
	productions := productionsOf(r.drafts)
	reached := limit.Catch(func() {
		if hasTokens {
			m.Classes(productions, r.literal)
		} else {
			r.published.alphabet = m.Characters(productions)
			r.Grammar.Tokenless = true
		}
	})
	if reached != nil {
		r.problems.Errorf(r.file.Pos, diag.Limit, "the grammar tells too many classes of characters apart")
		r.drafts = nil
		r.usefulUnknown = true
		return
	}
	r.walkDrafts(func(e *ebnf.Expr) {
		if e.IsSymbol() && e.AnyCase {
			r.symbols[e] = r.anyCaseLiteral(e)
		}
	})
	var helpers []ebnf.Production
	r.published.differences, helpers = m.Differences(productions)
	for _, p := range helpers {
		r.drafts = append(r.drafts, draft{left: []*ebnf.Expr{p.Left}, right: p.Right, helper: true, pos: p.Pos})
	}
	// Rules lists the productions that are no helpers, by their indexes.
	slices.SortStableFunc(r.drafts, func(a, b draft) int {
		switch {
		case a.helper == b.helper:
			return 0
		case a.helper:
			return 1
		}
		return -1
	})
}

func (r *reader) walkDrafts(visit func(*ebnf.Expr)) {
	for _, d := range r.drafts {
		d.right.Walk(func(e *ebnf.Expr) bool {
			visit(e)
			return true
		})
	}
}

func productionsOf(drafts []draft) []ebnf.Production {
	productions := make([]ebnf.Production, len(drafts))
	for i, d := range drafts {
		productions[i] = ebnf.Production{Left: d.left[0], Right: d.right, Pos: d.pos}
	}
	return productions
}

// literal returns the terminal of a literal, which is made at its first use.
func (r *reader) literal(text string, pos diag.Pos) cfg.Symbol {
	if _, known := r.literals[text]; !known {
		r.literals[text] = r.Grammar.AddTerminal(cfg.Terminal{Name: Quote(text), Pos: pos, Literal: text})
	}
	return r.literals[text]
}

// anyCaseLiteral returns the one terminal for all spellings of a literal that ABNF lets be in either case.
func (r *reader) anyCaseLiteral(e *ebnf.Expr) cfg.Symbol {
	key := "\x00" + strings.ToLower(e.Text) // apart from the literal that has one case
	if _, known := r.literals[key]; !known {
		r.literals[key] = r.Grammar.AddTerminal(cfg.Terminal{Name: Quote(e.Text), Pos: e.Pos, Literal: e.Text, AnyCase: true})
	}
	return r.literals[key]
}

// readLexical returns the names of the rules that are meant as tokens, or as parts of those.
func (r *reader) readLexical() map[string]bool {
	lexical := map[string]bool{}
	defined := map[string]bool{}
	for _, d := range r.drafts {
		name := d.left[0].Text
		defined[name] = true
		if def := r.published.Lookup(name); def != nil && def.Lexical {
			lexical[name] = true
		}
	}
	for _, text := range r.file.Root.Get("lexical").AsTexts("lexical", &r.problems) {
		name := r.resolve(strings.Trim(text.String(), "<>"))
		_, isToken := r.tokens[name]
		switch {
		case defined[name]:
			lexical[name] = true
		case !isToken && !r.Partial:
			r.problems.Errorf(text.Pos(), diag.UndefinedName, "lexical lists %s, but the grammar has no such rule", name).
				Suggestion = diag.Nearest(name, slices.Sorted(maps.Keys(defined)))
		}
	}
	return lexical
}

// passName is the name of the rule for what @pass skips. No file can write it.
const passName = "@pass"

// makeTokens turns the lexical rules that the others use into tokens. It takes
// from the drafts those, and all rules that only they lead to.
func (r *reader) makeTokens(lexical map[string]bool) {
	if pass := r.published.Pass; pass != nil {
		r.published.Resolve(pass)
		r.drafts = append(r.drafts, draft{left: []*ebnf.Expr{{Kind: ebnf.Symbol, Pos: pass.Pos, Text: passName}}, right: pass, pos: pass.Pos})
		lexical[passName] = true
	}
	uses := map[string][]string{}
	isUsed := map[string]bool{}
	for _, d := range r.drafts {
		for _, e := range namesIn(d.right) {
			uses[d.left[0].Text] = append(uses[d.left[0].Text], e.Text)
			isUsed[e.Text] = true
		}
	}

	// The phrases are the rules that no lexical rule leads to, and what they lead to without
	// entering a lexical rule. So a rule such as digit may be both in a token and in a phrase.
	inTokens := reachable(slices.Collect(maps.Keys(lexical)), func(name string) []string { return uses[name] })
	var phrases []string
	for _, d := range r.drafts {
		if !inTokens[d.left[0].Text] {
			phrases = append(phrases, d.left[0].Text)
		}
	}
	inPhrases := reachable(phrases, func(name string) []string {
		if lexical[name] {
			return nil
		}
		return uses[name]
	})

	var tokens []*ebnf.Expr
	var parts []draft           // the productions from which the patterns are made
	var kept []draft            // those that stay in the grammar
	listed := map[string]bool{} // the rules whose first production has been met
	for _, d := range r.drafts {
		left := d.left[0]
		if inTokens[left.Text] {
			parts = append(parts, d)
		}
		switch {
		case !lexical[left.Text] && inPhrases[left.Text]:
			kept = append(kept, d)
		case !lexical[left.Text] || listed[left.Text]:
			// It is only a part of tokens, or a further production of a rule that has been dealt with.
		case inPhrases[left.Text] || left.Text == passName:
			tokens = append(tokens, left)
		case !isUsed[left.Text]:
			r.published.unusedTokens = append(r.published.unusedTokens, left)
		}
		listed[left.Text] = true
	}
	if len(kept) == 0 && len(r.drafts) > 0 {
		r.problems.Errorf(r.drafts[0].pos, diag.BadValue, "every rule is a token or a part of one, so none can be the start rule; add a rule that uses the tokens")
	}
	r.drafts = kept
	r.declareRules(tokens, r.tokenPatterns(tokens, parts))
}

// tokenPatterns returns the pattern of each token, or "" where there is none. Parts has all their rules.
func (r *reader) tokenPatterns(tokens []*ebnf.Expr, parts []draft) []string {
	defined := map[string]bool{}
	for _, d := range parts {
		defined[d.left[0].Text] = true
		if slices.ContainsFunc(d.rules, func(rules *spec.Node) bool { return !rules.IsEmpty() }) {
			r.problems.Errorf(d.pos, diag.BadValue, "%s is a token or a part of one, so it has no node that could have attributes; use the text of the token", d.left[0].Text)
		}
	}
	complete := true
	var productions []ebnf.Production
	for _, d := range parts {
		for _, e := range namesIn(d.right) {
			if defined[e.Text] {
				continue
			}
			complete = false
			if _, isToken := r.tokens[e.Text]; isToken {
				r.problems.Errorf(e.Pos, diag.BadValue, "%s is under tokens, so it cannot be a part of the token %s; move it under fragments", e.Text, d.left[0].Text)
			} else if r.published.Lookup(e.Text) == nil {
				r.undefinedRule(e.Text, e.Pos).Suggestion = diag.Nearest(e.Text, slices.Sorted(maps.Keys(defined)))
			}
			defined[e.Text] = true
		}
		// A rule may serve phrases too, where its leaves get other meanings.
		productions = append(productions, ebnf.Production{Left: d.left[0], Right: clone(d.right), Pos: d.pos})
	}
	r.lexicalParts = productions
	if !complete {
		return make([]string, len(tokens))
	}
	return scannerless.Patterns(productions, tokens, &r.problems)
}

// declareRules makes a token of each rule that has a pattern. Any other derives nothing.
func (r *reader) declareRules(tokens []*ebnf.Expr, patterns []string) {
	for i, token := range tokens {
		switch {
		case token.Text == passName:
			if r.skip == nil && patterns[i] != "" {
				r.skip = lex.NewSkip([]string{"(?:" + patterns[i] + ")+"}, nil)
			}
		case patterns[i] == "":
			r.drafts = append(r.drafts, draft{left: []*ebnf.Expr{token}, right: &ebnf.Expr{Kind: ebnf.Choice, Pos: token.Pos}, helper: true, pos: token.Pos})
		default:
			r.tokens[token.Text] = r.Grammar.AddTerminal(cfg.Terminal{Name: token.Text, Pos: token.Pos, Pattern: patterns[i]})
		}
	}
}

// undefinedRule reports a name that a file under source uses and does not define.
func (r *reader) undefinedRule(name string, pos diag.Pos) *diag.Diagnostic {
	return r.problems.Errorf(pos, diag.UndefinedName, "no rule defines %s; a spec can add it, from another file under source, or under productions or tokens", name)
}

// namesIn returns the uses of rules in an expression, as it is written.
func namesIn(e *ebnf.Expr) (names []*ebnf.Expr) {
	e.Walk(func(part *ebnf.Expr) bool {
		if part.Kind == ebnf.Symbol {
			names = append(names, part)
		}
		return true
	})
	return names
}

func clone(e *ebnf.Expr) *ebnf.Expr {
	copied := *e
	copied.Items = nil
	for _, item := range e.Items {
		copied.Items = append(copied.Items, clone(item))
	}
	return &copied
}

// reachable returns some vertices of a graph with all that they lead to.
func reachable[V comparable](from []V, successors func(V) []V) map[V]bool {
	reached := map[V]bool{}
	for pending := slices.Clone(from); len(pending) > 0; {
		v := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if !reached[v] {
			reached[v] = true
			pending = append(pending, successors(v)...)
		}
	}
	return reached
}
