package view

import (
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/attrgram/depend"
	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/engine"
)

func (v *viewer) dependencies() ([]engine.Section, error) {
	induced, err := v.Induced()
	if err != nil {
		return nil, err
	}
	var sections []engine.Section
	for _, p := range v.g.Productions {
		if len(p.Rules) > 0 {
			sections = append(sections, productionGraph(p))
		}
	}
	for _, s := range v.nonterminals() {
		if len(s.Attributes) > 0 {
			sections = append(sections, symbolGraph(s, induced[s.Index]))
		}
	}
	return sections, nil
}

// productionGraph marks the occurrences that the production defines, and dashes the reads in branches.
func productionGraph(p *model.Production) engine.Section {
	section := engine.Section{Title: p.String(), Graph: &engine.Graph{}}
	nodes, rules := map[model.Occurrence]int{}, p.ByTarget()
	node := func(o model.Occurrence) int {
		if _, ok := nodes[o]; !ok {
			nodes[o] = len(nodes)
			section.Graph.Nodes = append(section.Graph.Nodes, engine.Vertex{Label: p.Name(o), Marked: rules[o] != nil})
		}
		return nodes[o]
	}
	for _, rule := range p.Rules {
		target, certain := node(rule.Target), map[model.Occurrence]bool{}
		for _, read := range rule.Reads {
			certain[read.Occurrence] = certain[read.Occurrence] || !read.Conditional
		}
		var needs []string
		for _, read := range rule.Reads {
			sure, first := certain[read.Occurrence]
			if delete(certain, read.Occurrence); !first {
				continue
			}
			if needs = append(needs, p.Name(read.Occurrence)); !sure {
				needs[len(needs)-1] += " (in a branch)"
			}
			section.Graph.Edges = append(section.Graph.Edges, engine.Edge{From: node(read.Occurrence), To: target, Dashed: !sure})
		}
		if needs == nil {
			needs = []string{"nothing"}
		}
		section.Lines = append(section.Lines, p.Name(rule.Target)+" needs "+strings.Join(needs, ", "))
	}
	return section
}

// symbolGraph marks the synthesized attributes, and dashes all but the IO graph.
func symbolGraph(s *model.Symbol, induced depend.Induced) engine.Section {
	section := engine.Section{Title: "induced for " + s.Name, Graph: &engine.Graph{}}
	for _, a := range s.Attributes {
		section.Graph.Nodes = append(section.Graph.Nodes, engine.Vertex{Label: a.String(), Marked: a.Direction == model.Synthesized})
	}
	through := map[depend.Dependency]string{}
	for _, d := range induced.IO {
		through[d] = "IO"
	}
	for _, d := range induced.OI {
		through[d] = "OI"
	}
	how := map[string]string{"IO": "through a subtree (IO)", "OI": "through a context (OI)", "": "indirectly"}
	for _, d := range induced.All {
		section.Lines = append(section.Lines, fmt.Sprintf("%s may need %s %s", d.To, d.From, how[through[d]]))
		section.Graph.Edges = append(section.Graph.Edges, engine.Edge{From: d.From.Index, To: d.To.Index, Label: through[d], Dashed: through[d] != "IO"})
	}
	if section.Lines == nil {
		section.Lines = []string{"no attribute needs another"}
	}
	return section
}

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
		section, sequence := engine.Section{Title: p.String()}, depend.Sequence(p, partition)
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
			section.Lines = append(section.Lines, fmt.Sprintf("%d: %s", i+1, strings.Join(append(steps, "leave"), "; ")))
		}
		sections = append(sections, section)
	}
	return sections, nil
}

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

// scheme puts the rules for a symbol's inherited attributes just before it, and all else at the end.
func (v *viewer) scheme() ([]engine.Section, error) {
	if answer := v.LAttributed(); answer.Truth != engine.True {
		return nil, refusal("the grammar is not L-attributed, so it has no translation scheme", answer)
	}
	oneVisit := make(depend.Partition, len(v.g.Symbols))
	for _, s := range v.nonterminals() {
		oneVisit[s.Index] = []depend.Visit{{Inherited: s.Directed(model.Inherited), Synthesized: s.Directed(model.Synthesized)}}
	}
	var lines []string
	for _, p := range v.g.Productions {
		actions := make([][]string, len(p.Symbols))
		for _, action := range depend.Sequence(p, oneVisit)[0] {
			if rule := action.Rule; rule != nil {
				actions[rule.Target.Place] = append(actions[rule.Target.Place], p.OneLine().Rule(rule))
			}
		}
		for _, c := range p.Conditions {
			actions[0] = append(actions[0], p.OneLine().Condition(c))
		}
		words := []string{p.Names[0], "->"}
		act := func(place int) {
			if len(actions[place]) > 0 {
				words = append(words, "{"+strings.Join(actions[place], "; ")+"}")
			}
		}
		for place := 1; place < len(p.Symbols); place++ {
			act(place)
			words = append(words, p.Names[place])
		}
		if len(p.Symbols) == 1 {
			words = append(words, "ε")
		}
		act(0)
		lines = append(lines, strings.Join(words, " "))
	}
	return []engine.Section{{Lines: lines}}, nil
}
