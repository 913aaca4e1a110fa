package concrete

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/spec"
)

// Written is a production as the spec has it.
type Written struct {
	ebnf.Production
	Rules []*spec.Node // the value under its key, in each file that has it
}

// Common is the rules under a key without an arrow, which all alternatives of a nonterminal have.
type Common struct {
	Name  *ebnf.Expr
	Rules *spec.Node
}

// Symbol returns what a name or a literal of a written production stands for.
func (s *Syntax) Symbol(e *ebnf.Expr) cfg.Symbol { return s.symbols[e] }

// Lower returns the written productions as a plain grammar. Grammar is the form [ebnf.BottomUp].
func (s *Syntax) Lower(form ebnf.Form) *ebnf.Lowered { return ebnf.Lower(s.source, form) }

// mergeRepeats takes a production that another file writes again for the same production, whose rules add up.
func (r *reader) mergeRepeats() {
	if len(r.file.Sources()) < 2 {
		return
	}
	spell := func(p ebnf.Printer, d draft) string {
		return p.Print(&ebnf.Expr{Kind: ebnf.Sequence, Items: d.left}) + " -> " + p.Print(d.right)
	}
	bySymbols := ebnf.Source{Base: r.Grammar, Symbol: r.Symbol}.Printer()
	byNames := ebnf.Printer{Symbol: func(e *ebnf.Expr) string {
		if e.Kind == ebnf.Literal {
			return Quote(e.Text)
		}
		return e.Text
	}}
	var merged []draft
	first := map[string]int{}
	for _, d := range r.drafts {
		key := spell(bySymbols, d)
		i, isRepeat := first[key]
		if !isRepeat || merged[i].pos.File() == d.pos.File() {
			first[key] = len(merged)
			merged = append(merged, d)
			continue
		}
		earlier := &merged[i]
		if d.prec != nil {
			earlier.prec = d.prec
		}
		switch {
		case len(earlier.rules) == 0: // no rule depends on its names
			earlier.left = d.left
			earlier.right = d.right
			earlier.rules = d.rules
		case len(d.rules) == 0 || spell(byNames, d) == spell(byNames, *earlier):
			earlier.rules = slices.Concat(earlier.rules, d.rules)
		default:
			found := r.problems.Errorf(d.pos, diag.DuplicateName, "another file has this production with other names for its occurrences; to add rules to it, write it as %s", spell(byNames, *earlier))
			found.Details = []diag.Detail{{Pos: earlier.pos, Text: "it is here"}}
		}
	}
	r.drafts = merged
}

// addProductions lowers the productions into the Grammar if all are context-free, and else keeps them as rewrites.
func (r *reader) addProductions() {
	if slices.ContainsFunc(r.drafts, func(d draft) bool { return len(d.left) > 1 }) {
		r.addRewrites()
		return
	}
	r.source = ebnf.Source{Base: r.Grammar, Symbol: r.Symbol, Levels: map[int]int{}}
	for i, d := range r.drafts {
		p := ebnf.Production{Left: d.left[0], Right: d.right, Pos: d.pos, Helper: d.helper}
		r.source.Productions = append(r.source.Productions, p)
		r.Written = append(r.Written, Written{Production: p, Rules: d.rules})
		if d.prec != nil {
			r.source.Levels[i] = r.level(*d.prec)
		}
	}
	syntax := r.Syntax
	r.Grammar = r.Lower(ebnf.BottomUp).Grammar
	if len(r.Grammar.Productions) > len(r.Written) {
		r.Grammar.TopDown = func() *cfg.Grammar { return syntax.Lower(ebnf.TopDown).Grammar }
	}
}

// addRewrites keeps the productions of a grammar of type 0 or 1, and reports what only a context-free one can have.
func (r *reader) addRewrites() {
	for _, d := range r.drafts {
		if !d.right.IsPlain() {
			r.problems.Errorf(d.right.Pos, diag.RuleSyntax, "options, groups and repetitions need a context-free grammar, and this one has several symbols on a left side; write them out as productions")
		}
		var symbols []cfg.Symbol
		for _, e := range d.symbols(map[*ebnf.Expr]bool{}) {
			symbols = append(symbols, r.Symbol(e))
		}
		split := len(d.left)
		r.rewrites = append(r.rewrites, Rewrite{Left: symbols[:split:split], Right: symbols[split:], Pos: d.pos})
	}
	for _, key := range []string{"precedence", "prefer", "tables"} {
		if node := r.file.Root.Get(key); node != nil {
			r.problems.Errorf(node.Pos, diag.BadValue, "%s acts on LR tables, which only a context-free grammar has", key)
		}
	}
}

// Rules lists the written productions, by their indexes. Those that a reader has made up come last, and are left out.
func (s *Syntax) Rules() []engine.Rule {
	var rules []engine.Rule
	for _, w := range s.rewrites {
		rules = append(rules, engine.Rule{Kind: engine.Production, Pos: w.Pos, Text: s.Spell(w)})
	}
	printer := s.source.Printer()
	for i, w := range s.Written {
		if !w.Helper {
			rules = append(rules, engine.Rule{Kind: engine.Production, Pos: w.Pos, Text: printer.Print(w.Left) + " -> " + printer.Print(w.Right), Idle: s.published != nil && !s.Reduced().Useful(i)})
		}
	}
	return rules
}
