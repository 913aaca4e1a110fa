package view

import (
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/attrgram/depend"
	"github.com/langspec/langspec/internal/attrgram/model"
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
		sections = append(sections, engine.Section{Title: p.String(), Lines: visitLines(p, partition)})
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
			section.Lines = append([]string{"no number is enough:"}, indented(answer.Reason)...)
		default:
			section.Table = &engine.Table{Header: []string{"pass", "direction", "attributes"}}
		}
		for i, pass := range passes {
			var names []string
			for _, a := range pass.Attributes {
				names = append(names, a.String())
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
	for _, p := range v.g.Productions {
		lines = append(lines, schemeLine(p, depend.Sequence(p, oneVisit)[0]))
	}
	return []engine.Section{{Lines: lines}}, nil
}

// schemeLine writes a production with the rules for each symbol's inherited
// attributes just before it, and all else at the end: A -> {B.i = 1} B {A.s = B.s}.
func schemeLine(p *model.Production, sequence []depend.Action) string {
	actions := make([][]string, len(p.Symbols)) // by the place of their targets
	for _, action := range sequence {
		if rule := action.Rule; rule != nil {
			actions[rule.Target.Place] = append(actions[rule.Target.Place], p.OneLine().Rule(rule))
		}
	}
	for _, c := range p.Conditions {
		actions[0] = append(actions[0], p.OneLine().Condition(c))
	}
	words := []string{p.Names[0], "->"}
	writeActions := func(place int) {
		if len(actions[place]) > 0 {
			words = append(words, "{"+strings.Join(actions[place], "; ")+"}")
		}
	}
	for place := 1; place < len(p.Symbols); place++ {
		writeActions(place)
		words = append(words, p.Names[place])
	}
	if len(p.Symbols) == 1 {
		words = append(words, "ε")
	}
	writeActions(0)
	return strings.Join(words, " ")
}
