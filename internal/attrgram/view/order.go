package view

import (
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/attrgram/depend"
	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/engine"
)

// visits shows the partition of each symbol, and then the visit sequence of each production.
func (v *viewer) visits() ([]engine.Section, error) {
	answer, partition := v.Partitioned()
	if answer.Truth != engine.True {
		return nil, refusal("the grammar is not partitioned, so it has no visit sequences", answer)
	}
	table := &engine.Table{Header: []string{"symbol", "visit", "inherited", "synthesized"}}
	for _, s := range v.nonterminals() {
		for i, visit := range partition[s.Index] {
			table.Rows = append(table.Rows, []string{s.Name, fmt.Sprint(i + 1), list(visit.Inherited), list(visit.Synthesized)})
		}
	}
	sections := []engine.Section{{Title: "partitions", Table: table}}
	for _, p := range v.g.Productions {
		sections = append(sections, engine.Section{Title: v.title(p), Lines: visitLines(p, partition)})
	}
	return sections, nil
}

// visitLines writes each visit to a production as "1: evaluate A.i; visit A (1); leave".
func visitLines(p *model.Production, partition depend.Partition) []string {
	var lines []string
	sequence := depend.Sequence(p, partition)
	for i, actions := range sequence {
		var steps []string
		for _, action := range actions {
			if action.Rule != nil {
				steps = append(steps, "evaluate "+p.Name(action.Rule.Target))
			} else {
				steps = append(steps, fmt.Sprintf("visit %s (%d)", p.Names[action.Place], action.Visit+1))
			}
		}
		if i == len(sequence)-1 && len(p.Conditions) > 0 {
			steps = append(steps, "test the conditions")
		}
		steps = append(steps, "leave")
		lines = append(lines, fmt.Sprintf("%d: %s", i+1, strings.Join(steps, "; ")))
	}
	return lines
}

// passes shows, for each strategy, the attributes of each pass, or why no number is enough.
func (v *viewer) passes() ([]engine.Section, error) {
	var sections []engine.Section
	for _, strategy := range depend.Strategies {
		answer, passes := v.Passes(strategy.Sweeps...)
		section := engine.Section{Title: strategy.Name}
		switch answer.Truth {
		case engine.Undecided:
			return nil, answer.Limit
		case engine.False:
			section.Lines = append([]string{"no number is enough:"}, v.indented(answer.Reason)...)
		default:
			section.Table = &engine.Table{Header: []string{"pass", "direction", "attributes"}}
		}
		for i, pass := range passes {
			var names []string
			for _, a := range pass.Attributes {
				if a.IsWritten() {
					names = append(names, a.String())
				}
			}
			slices.Sort(names)
			section.Table.Rows = append(section.Table.Rows, []string{fmt.Sprint(i + 1), pass.Sweep.String(), strings.Join(names, ", ")})
		}
		sections = append(sections, section)
	}
	return sections, nil
}

// scheme shows an L-attributed grammar as a syntax-directed translation scheme.
func (v *viewer) scheme() ([]engine.Section, error) {
	if answer := v.LAttributed(); answer.Truth != engine.True {
		return nil, refusal("the grammar is not L-attributed, so it has no translation scheme", answer)
	}
	// One visit to each symbol is enough, and its sequence orders the rules.
	oneVisit := make(depend.Partition, len(v.g.Symbols))
	for _, s := range v.nonterminals() {
		oneVisit[s.Index] = []depend.Visit{{Inherited: s.Directed(model.Inherited), Synthesized: s.Directed(model.Synthesized)}}
	}
	var lines []string
	parts := v.parts()
	for _, p := range v.g.Written {
		lines = append(lines, schemeLine(p, parts[p], depend.Sequence(p, oneVisit)[0]))
	}
	return []engine.Section{{Lines: lines}}, nil
}

// schemeLine writes a production with the rules for each symbol's inherited
// attributes just before it, and all else at the end: A -> {B.i = 1} B {A.s = B.s}.
// A let comes before the first rule that needs it.
func schemeLine(p *model.Production, parts []*model.Production, sequence []depend.Action) string {
	actions := map[*ebnf.Expr][]string{} // by the part of the production that their targets belong to
	left := p.Parts[0]
	var lets []string // those that wait for the rule that needs them
	placed := map[*model.Rule]bool{}
	for _, action := range sequence {
		rule := action.Rule
		placed[rule] = true
		switch {
		case rule == nil, rule.Generated && rule.Target.Attribute.Kind == model.Local:
		case rule.Target.Attribute.Kind == model.Local:
			lets = append(lets, p.OneLine().Rule(rule))
		default:
			target := p.Parts[rule.Target.Place]
			actions[target] = slices.Concat(actions[target], lets, []string{p.OneLine().Rule(rule)})
			lets = nil
		}
	}
	// A production with operators has the rules for thread and collect only once it is written out.
	for _, rule := range generatedRules(parts) {
		if !slices.Contains(actions[rule.target], rule.text) {
			actions[rule.target] = append(actions[rule.target], rule.text)
		}
	}
	for _, let := range p.Locals {
		if !placed[let] && !let.Generated {
			actions[left] = append(actions[left], p.OneLine().Rule(let))
		}
	}
	for _, c := range p.Conditions {
		actions[left] = append(actions[left], p.OneLine().Condition(c))
	}

	before := map[*ebnf.Expr]string{}
	for part, texts := range actions {
		before[part] = "{" + strings.Join(texts, "; ") + "}"
	}
	return strings.TrimSpace(p.Names[0] + " -> " + withActions(p.Right, before).String() + " " + before[left])
}

// withActions returns a copy of an expression in which some parts have a text before them.
func withActions(e *ebnf.Expr, before map[*ebnf.Expr]string) *ebnf.Expr {
	copied := *e
	copied.Items = nil
	for _, item := range e.Items {
		copied.Items = append(copied.Items, withActions(item, before))
	}
	symbol := e
	if e.Kind == ebnf.Named && e.Items[0].IsSymbol() { // the text goes before the name
		symbol = e.Items[0]
		copied.Items = e.Items
	}
	if before[symbol] == "" {
		return &copied
	}
	return &ebnf.Expr{Kind: ebnf.Sequence, Items: []*ebnf.Expr{{Kind: ebnf.Prose, Spelling: before[symbol]}, &copied}}
}
