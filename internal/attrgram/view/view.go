// Package view builds what "show" prints about an attribute grammar.
package view

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/attrgram/depend"
	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/attrgram/read"
	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// viewer builds one view, with an analysis of its own.
type viewer struct {
	*read.Spec
	*depend.Analysis
	g    *model.Grammar
	file *spec.File
	work limit.Work
}

// All returns the views of a spec.
func All(s *read.Spec, file *spec.File) []engine.View {
	const anyGrammar, balanced = false, true
	view := func(name, summary string, needsBalance bool, build func(*viewer) ([]engine.Section, error)) engine.View {
		return engine.View{Name: name, Summary: summary, Build: func(o engine.ViewOptions) ([]engine.Section, error) {
			if !s.Reduced {
				return nil, errors.New("the productions have mistakes")
			}
			if needsBalance && s.Balanced.Truth != engine.True {
				return nil, refusal("the grammar is not balanced", depend.Answer{Reason: s.Balanced.Reason})
			}
			return build(&viewer{Spec: s, Analysis: depend.New(s.Grammar, o.Work), g: s.Grammar, file: file, work: o.Work})
		}}
	}
	return []engine.View{
		view("attributes", "the direction of each attribute, and the generated copy rules", anyGrammar, (*viewer).attributes),
		view("dependencies", "what needs what, in each production and induced for each symbol", anyGrammar, (*viewer).dependencies),
		view("classes", "each class, with the reason if the grammar is not in it", anyGrammar, (*viewer).classes),
		view("visits", "the partition of each symbol and the visit sequence of each production", balanced, (*viewer).visits),
		view("passes", "the attributes of each pass, left to right and alternating", balanced, (*viewer).passes),
		view("functions", "an evaluation function for each symbol and synthesized attribute", balanced, (*viewer).functions),
		view("scheme", "the translation scheme of an L-attributed grammar", balanced, (*viewer).scheme),
		view("without-left-recursion", "an S-attributed grammar as an L-attributed spec without left recursion", balanced, (*viewer).withoutLeftRecursion),
	}
}

// refusal says why a view does not apply.
func refusal(what string, answer depend.Answer) error {
	if answer.Limit != nil {
		return answer.Limit
	}
	return &engine.Refusal{Message: what, Reason: answer.Reason}
}

// indented writes a reason as lines under its answer.
func (v *viewer) indented(reason []diag.Detail) []string {
	var lines []string
	for _, d := range reason {
		switch d.Pos.File() {
		case "":
			lines = append(lines, "  "+d.Text)
		case v.file.Path:
			lines = append(lines, fmt.Sprintf("  line %d: %s", d.Pos.Line(), d.Text))
		default:
			lines = append(lines, fmt.Sprintf("  %s: %s", d.Pos.LineFrom(v.file.Path), d.Text))
		}
	}
	return lines
}

func list(attributes []*model.Attribute) string { return strings.Join(model.Names(attributes), ", ") }

// title names a plain production: as it is written, or as one way through a part of that.
func (v *viewer) title(p *model.Production) string {
	switch {
	case p.Origin == nil:
		return p.String()
	case p.Left().Helper:
		return v.g.Syntax.Describe(p.Syntax) + ", in " + p.String()
	}
	return (&model.Production{Names: p.Names}).String() // it may be multiplied out
}

// parts returns the plain productions of each written one.
func (v *viewer) parts() map[*model.Production][]*model.Production {
	parts := map[*model.Production][]*model.Production{}
	for _, p := range v.g.Productions {
		written := cmp.Or(p.Origin, p)
		parts[written] = append(parts[written], p)
	}
	return parts
}

// nonterminals returns those of the reduced grammar, helpers included.
func (v *viewer) nonterminals() []*model.Symbol {
	var useful []*model.Symbol
	for _, s := range v.g.Symbols {
		if len(s.Productions) > 0 {
			useful = append(useful, s)
		}
	}
	return useful
}

// attributes shows a table of the attributes and, if there are any, one of the generated rules.
func (v *viewer) attributes() ([]engine.Section, error) {
	table := &engine.Table{Header: []string{"attribute", "direction", "domain", "from outside"}}
	for _, s := range v.g.Symbols {
		for _, a := range s.Attributes {
			if !a.IsWritten() {
				continue
			}
			var domain, fromOutside string
			if a.Domain != nil {
				domain = a.Domain.Name
			}
			if given, ok := v.g.Given[a]; ok {
				fromOutside = "given as " + given.Brief()
			} else if a.Intrinsic() {
				fromOutside = "the token's own"
			}
			table.Rows = append(table.Rows, []string{a.String(), a.Direction.String(), domain, fromOutside})
		}
	}
	sections := []engine.Section{{Title: "attributes", Table: table}}
	copies := &engine.Table{Header: []string{"production", "rule"}}
	parts := v.parts()
	for _, p := range v.g.Written {
		for _, rule := range generatedRules(parts[p]) {
			copies.Rows = append(copies.Rows, []string{p.String(), rule.text})
		}
	}
	if len(copies.Rows) > 0 {
		sections = append(sections, engine.Section{Title: "generated copy rules", Table: copies})
	}
	return sections, nil
}

// nameIn spells an occurrence. Where a list is a shorter list and an item, that of the shorter list is the previous item's.
func nameIn(p *model.Production, o model.Occurrence) string {
	if a := o.Attribute; o.Place > 0 && a.Symbol == p.Left() && a.Symbol.Helper && a.Kind == model.Ordinary {
		return "the previous item's " + a.Name
	}
	return p.Name(o)
}

// A generatedRule is one that copy, thread or collect supplies, as text.
type generatedRule struct {
	target *ebnf.Expr // the symbol, list or group whose attribute it defines
	text   string
}

// generatedRules returns those of a written production, from its plain ones.
func generatedRules(parts []*model.Production) []generatedRule {
	var rules []generatedRule
	seen := map[string]bool{}
	for _, p := range parts {
		for _, rule := range p.Rules {
			if !rule.Generated {
				continue
			}
			if text := spellGenerated(p, rule); text != "" && !seen[text] {
				seen[text] = true
				rules = append(rules, generatedRule{p.Parts[rule.Target.Place], text})
			}
		}
	}
	return rules
}

// spellGenerated returns a generated rule as users should see it, or "" if it only serves a helper.
func spellGenerated(p *model.Production, rule *model.Rule) string {
	target := rule.Target.Attribute
	switch {
	case target.Symbol.Helper && (target.Kind != model.Carrier || target.Direction == model.Synthesized):
		return ""
	case rule.Op != model.Copy:
		return p.OneLine().Rule(rule)
	case p.Carries(rule, rule.Reads[0].Occurrence):
		return ""
	}
	if source := rule.Reads[0].Attribute; source.Symbol.Helper && source.Kind == model.Ordinary {
		// A thread comes out of a helper, from whichever symbol was last in it or before it.
		startsList := func(a *model.Attribute) bool { return a.Alias == p.Name(rule.Target) }
		if slices.ContainsFunc(source.Symbol.Attributes, startsList) {
			return p.Name(rule.Target) + " = " + nameIn(p, rule.Reads[0].Occurrence)
		}
		return p.Name(rule.Target) + " = the value on its left"
	}
	return p.OneLine().Rule(rule)
}

// classes shows each class and number of passes, with the reason against it.
func (v *viewer) classes() ([]engine.Section, error) {
	var lines []string
	add := func(name, yes, no string, answer depend.Answer) {
		words := map[engine.Truth]string{engine.True: yes, engine.False: no, engine.Undecided: "undecided", engine.Inapplicable: "does not apply"}
		lines = append(lines, name+": "+words[answer.Truth])
		lines = append(lines, v.indented(answer.Reason)...)
	}
	add(v.Balanced.Name, "yes", "no", depend.Answer{Truth: v.Balanced.Truth, Reason: v.Balanced.Reason})
	if v.Balanced.Truth == engine.True {
		for _, class := range depend.Classes {
			add(class.Name, "yes", "no", class.Test(v.Analysis))
		}
		for _, strategy := range depend.Strategies {
			answer, passes := v.Passes(strategy.Sweeps...)
			add(strategy.Name, fmt.Sprint(len(passes)), "no number is enough", answer)
		}
	}
	return []engine.Section{{Lines: lines}}, nil
}
