package suite

import (
	"fmt"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
)

// A rulePlace identifies a rule across specs. A translator's rules are loaded
// once for itself and once for each machine, so their indexes and positions differ.
type rulePlace struct {
	file         string // its identity
	line, column int
	text         string
}

// coverage is which rules the examples of all specs under test have used.
type coverage struct {
	used       map[rulePlace]bool
	tested     map[string]bool   // by the identities of the specs
	identities map[string]string // of paths; a cache
}

// addCoverage lists, for each spec, the rules that no example used. They fail
// nothing. A translator that is under test is also covered by the examples of
// its machines, and what they leave out is listed once, with the translator.
func addCoverage(subjects []*subject) {
	all := coverage{used: map[rulePlace]bool{}, tested: map[string]bool{}, identities: map[string]string{}}
	for _, s := range subjects {
		all.add(s)
	}
	for _, s := range subjects {
		s.Cases = append(s.Cases, all.caseFor(s))
	}
}

func (v coverage) placeOf(rule engine.Rule) rulePlace {
	path := rule.Pos.File()
	if v.identities[path] == "" {
		v.identities[path] = identity(path)
	}
	return rulePlace{v.identities[path], rule.Pos.Line(), rule.Pos.Column(), rule.Text}
}

// add notes the rules that the examples of one spec have used.
func (v coverage) add(s *subject) {
	v.tested[s.id] = true
	rules := s.spec.Definition.Rules()
	used := make([]bool, len(rules))
	for _, c := range s.Cases {
		for _, i := range c.used {
			used[i] = true
		}
	}
	for i, rule := range rules {
		if used[i] {
			v.used[v.placeOf(rule)] = true
		}
	}
}

// caseFor counts the rules of one spec that were used, and has a note for each of the others.
func (v coverage) caseFor(s *subject) Case {
	c := Case{Name: "coverage"}
	rules := s.spec.Definition.Rules()
	covered := 0
	for _, rule := range rules {
		place := v.placeOf(rule)
		switch {
		case v.used[place]:
			covered++
		case place.file != s.id && v.tested[place.file]:
			// It is listed with its own spec.
		case rule.Kind == engine.Condition:
			c.Diagnostics.Notef(rule.Pos, diag.NotCovered, "no example makes this condition false: %s", rule.Text)
		default:
			c.Diagnostics.Notef(rule.Pos, diag.NotCovered, "no example uses this %s: %s", rule.Kind, rule.Text)
		}
	}
	c.Summary = fmt.Sprintf("%d of %d rules", covered, len(rules))
	c.Diagnostics = c.Diagnostics.Sorted()
	return c
}
