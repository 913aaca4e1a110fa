package view

import (
	"cmp"
	"fmt"
	"slices"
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
	parts := v.parts()
	for _, p := range v.g.Written {
		if section := productionGraph(p, parts[p]); section.Lines != nil {
			sections = append(sections, section)
		}
	}
	for _, s := range v.nonterminals() {
		if len(s.Attributes) > 0 && !s.Helper {
			sections = append(sections, symbolGraph(s, induced[s.Index]))
		}
	}
	return sections, nil
}

// A need is an occurrence that a rule reads. It is conditional only if all its reads are.
type need struct {
	name        string
	conditional bool
}

// productionGraph marks the occurrences that a written production defines, and dashes
// the reads in branches. Its plain productions are laid over each other, by the names of their occurrences.
func productionGraph(written *model.Production, parts []*model.Production) engine.Section {
	section := engine.Section{Title: written.String(), Graph: &engine.Graph{}}
	targets, needs := needsByName(parts)
	nodes := map[string]int{}
	node := func(key string) int {
		if _, known := nodes[key]; !known {
			_, isDefined := needs[key]
			nodes[key] = len(section.Graph.Nodes)
			section.Graph.Nodes = append(section.Graph.Nodes, engine.Vertex{Label: labelOf(key), Marked: isDefined})
		}
		return nodes[key]
	}
	for _, target := range targets {
		to := node(target)
		var words []string
		for _, n := range needs[target] {
			word := labelOf(n.name)
			if n.conditional {
				word += " (in a branch)"
			}
			words = append(words, word)
			section.Graph.Edges = append(section.Graph.Edges, engine.Edge{From: node(n.name), To: to, Dashed: n.conditional})
		}
		section.Lines = append(section.Lines, labelOf(target)+" needs "+cmp.Or(strings.Join(words, ", "), "nothing"))
	}
	return section
}

// keyOf names an occurrence. A plain production may have two places of one name, as in
// A -> B B with copy rules, and there a line break and the place follow the name.
func keyOf(p *model.Production, o model.Occurrence) string {
	if p.Origin != nil {
		return nameIn(p, o)
	}
	return fmt.Sprint(p.Name(o), "\n", o.Place)
}

func labelOf(key string) string {
	label, _, _ := strings.Cut(key, "\n")
	return label
}

// needsByName returns what some productions define, in order, and what each of those reads.
// The rules that only carry a value to or from a helper are left out.
func needsByName(parts []*model.Production) (targets []string, needs map[string][]need) {
	needs = map[string][]need{}
	index := map[[2]string]int{} // of a need among those of its target
	for _, p := range parts {
		for _, rule := range p.AllRules() {
			reads := slices.DeleteFunc(slices.Clone(rule.Reads), func(read model.Read) bool { return p.Carries(rule, read.Occurrence) })
			if rule.Generated && len(reads) == 0 && !rule.Target.Attribute.IsWritten() || len(reads) == 0 && len(rule.Reads) > 0 {
				continue
			}
			target := keyOf(p, rule.Target)
			if _, known := needs[target]; !known {
				targets = append(targets, target)
				needs[target] = nil
			}
			for _, read := range reads {
				pair := [2]string{target, keyOf(p, read.Occurrence)}
				if i, seen := index[pair]; seen {
					needs[target][i].conditional = needs[target][i].conditional && read.Conditional
				} else {
					index[pair] = len(needs[target])
					needs[target] = append(needs[target], need{pair[1], read.Conditional})
				}
			}
		}
	}
	return targets, needs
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
