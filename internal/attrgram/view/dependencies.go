package view

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/langspec/langspec/internal/attrgram/depend"
	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/engine"
)

// dependencies shows the graph of each production, and then the induced graph of each symbol.
func (v *viewer) dependencies() ([]engine.Section, error) {
	induced, reached := v.Induced()
	if reached != nil {
		return nil, reached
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
	rules := p.ByTarget()
	nodes := map[model.Occurrence]int{}
	node := func(o model.Occurrence) int {
		if _, known := nodes[o]; !known {
			nodes[o] = len(section.Graph.Nodes)
			section.Graph.Nodes = append(section.Graph.Nodes, engine.Vertex{Label: p.Name(o), Marked: rules[o] != nil})
		}
		return nodes[o]
	}
	for _, rule := range p.Rules {
		target := node(rule.Target)
		var needs []string
		for _, read := range distinctReads(rule) {
			need := p.Name(read.Occurrence)
			if read.Conditional {
				need += " (in a branch)"
			}
			needs = append(needs, need)
			section.Graph.Edges = append(section.Graph.Edges, engine.Edge{From: node(read.Occurrence), To: target, Dashed: read.Conditional})
		}
		section.Lines = append(section.Lines, p.Name(rule.Target)+" needs "+cmp.Or(strings.Join(needs, ", "), "nothing"))
	}
	return section
}

// distinctReads returns one read for each occurrence in a rule. It is conditional only if all of them are.
func distinctReads(rule *model.Rule) []model.Read {
	var reads []model.Read
	index := map[model.Occurrence]int{}
	for _, read := range rule.Reads {
		if i, seen := index[read.Occurrence]; seen {
			reads[i].Conditional = reads[i].Conditional && read.Conditional
			continue
		}
		index[read.Occurrence] = len(reads)
		reads = append(reads, read)
	}
	return reads
}

// symbolGraph marks the synthesized attributes, and dashes all but the IO graph.
func symbolGraph(s *model.Symbol, induced depend.Induced) engine.Section {
	section := engine.Section{Title: "induced for " + s.Name, Graph: &engine.Graph{}}
	for _, a := range s.Attributes {
		section.Graph.Nodes = append(section.Graph.Nodes, engine.Vertex{Label: a.String(), Marked: a.Direction == model.Synthesized})
	}
	label := map[depend.Dependency]string{} // an edge of neither graph has none
	for _, d := range induced.IO {
		label[d] = "IO"
	}
	for _, d := range induced.OI {
		label[d] = "OI"
	}
	how := map[string]string{"IO": "through a subtree (IO)", "OI": "through a context (OI)", "": "indirectly"}
	for _, d := range induced.All {
		section.Lines = append(section.Lines, fmt.Sprintf("%s may need %s %s", d.To, d.From, how[label[d]]))
		section.Graph.Edges = append(section.Graph.Edges, engine.Edge{From: d.From.Index, To: d.To.Index, Label: label[d], Dashed: label[d] != "IO"})
	}
	if section.Lines == nil {
		section.Lines = []string{"no attribute needs another"}
	}
	return section
}
