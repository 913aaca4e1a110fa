package suite

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
)

// addCoverage lists, for each spec, the rules that no example used. They fail
// nothing. A translator that is under test is also covered by the examples of
// its machines, and what they leave out is listed once, with the translator.
func addCoverage(subjects []*subject) {
	type place struct {
		file         string
		line, column int
		text         string
	}
	identities := map[string]string{}
	placeOf := func(rule engine.Rule) place {
		file := rule.Pos.File()
		if identities[file] == "" {
			identities[file] = identity(file)
		}
		return place{identities[file], rule.Pos.Line(), rule.Pos.Column(), rule.Text}
	}
	used, tested := map[place]bool{}, map[string]bool{}
	for _, s := range subjects {
		tested[s.id] = true
		rules := s.spec.Definition.Rules()
		var indexes []int
		for _, c := range s.Cases {
			indexes = append(indexes, c.used...)
		}
		slices.Sort(indexes)
		for _, i := range slices.Compact(indexes) {
			used[placeOf(rules[i])] = true
		}
	}
	for _, s := range subjects {
		c := Case{Name: "coverage"}
		rules, covered := s.spec.Definition.Rules(), 0
		for _, rule := range rules {
			switch at := placeOf(rule); {
			case used[at]:
				covered++
			case at.file != s.id && tested[at.file]:
			case rule.Kind == engine.Condition:
				c.Diagnostics.Notef(rule.Pos, diag.NotCovered, "no example makes this condition false: %s", rule.Text)
			default:
				c.Diagnostics.Notef(rule.Pos, diag.NotCovered, "no example uses this %s: %s", rule.Kind, rule.Text)
			}
		}
		c.Summary = fmt.Sprintf("%d of %d rules", covered, len(rules))
		c.Diagnostics = c.Diagnostics.Sorted()
		s.Cases = append(s.Cases, c)
	}
}
