package read

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
)

const (
	// maxOccurrences bounds the product of attributes and places, which a small spec can make enormous.
	maxOccurrences = 1_000_000
	// maxMistakes is where the search for missing rules stops, for the same reason.
	maxMistakes = 5000
)

// balance is Tienari's test that every instance in every tree has exactly one rule.
func (r *reader) balance() {
	r.direct()
	if r.fits() {
		for _, step := range []func(*model.Production){r.dropDoubtfulRules, r.findSlips, r.complete} {
			for _, p := range r.g.Productions {
				step(p)
			}
		}
		r.checkExternal()
	}
	r.Balanced = engine.Property{Name: "balanced", Truth: engine.True}
	for _, d := range r.d.Sorted() {
		if d.Code == diag.MissingRule || d.Code == diag.DuplicateRule || d.Code == diag.MixedDirection {
			r.Balanced.Truth = engine.False
			r.Balanced.Reason = append(r.Balanced.Reason, diag.Detail{Pos: d.Pos, Text: d.Message})
		}
	}
	if r.Balanced.Truth == engine.True && (!r.Reduced || len(r.doubts) > 0) {
		r.Balanced.Truth, r.Balanced.Reason = engine.Inapplicable, []diag.Detail{{Text: "the productions or their rules have mistakes"}}
	}
}

// fits gives symbols the attributes that they pass on, and reports whether the grammar is then within its limit.
func (r *reader) fits() bool {
	occurrences := 0
	if !r.relayCopies() {
		occurrences = maxOccurrences + 1
	}
	for _, p := range r.g.Productions {
		for _, s := range p.Symbols {
			occurrences += len(s.Attributes)
		}
		if occurrences > maxOccurrences {
			r.d.Errorf(p.Pos, diag.Limit, "%s", limit.Reached("attributes in all productions", maxOccurrences, "occurrences"))
			r.Reduced = false
			return false
		}
	}
	return true
}

// dropDoubtfulRules reports second rules for an occurrence. It removes both, as
// it does the rules of attributes without a direction, and marks them as dealt with.
func (r *reader) dropDoubtfulRules(p *model.Production) {
	first := map[model.Occurrence]*model.Rule{}
	for _, rule := range p.Rules {
		if earlier := first[rule.Target]; earlier == nil {
			first[rule.Target] = rule
		} else {
			r.d.Errorf(rule.Pos, diag.DuplicateRule, "%s has a second rule in %s", p.Name(rule.Target), p).
				Details = []diag.Detail{{Pos: earlier.Pos, Text: "the first is here"}}
			r.excused[occurrenceIn{p, rule.Target}] = true
		}
	}
	p.Rules = slices.DeleteFunc(p.Rules, func(rule *model.Rule) bool {
		return r.excused[occurrenceIn{p, rule.Target}] || rule.Target.Attribute.Direction == model.Undirected
	})
}

type occurrenceIn struct {
	in *model.Production
	model.Occurrence
}

// findSlips looks for a misspelt target: an attribute that one rule defines and
// nothing reads, in a production that lacks the rule for a like name. Taken at
// its word, it would be missing from every other production.
func (r *reader) findSlips(p *model.Production) {
	lacking, rules := map[int][]string{}, p.ByTarget()
	for _, o := range p.Defined() {
		if rules[o] == nil && !r.copies[o.Attribute.Name] && !r.excused[occurrenceIn{p, o}] {
			lacking[o.Place] = append(lacking[o.Place], o.Attribute.Name)
		}
	}
	for _, rule := range p.Rules {
		a, at := rule.Target.Attribute, rule.Target.Place
		f := &r.facts[a.ID]
		if lacking[at] == nil || r.declared[a.Symbol] || f.reads > 0 || len(f.rules) != 1 {
			continue
		}
		if near := r.nearest(a.Name, func() []string { return lacking[at] }); near != "" {
			meant := model.Occurrence{Place: at, Attribute: a.Symbol.Attribute(near)}
			r.d.Errorf(rule.Pos, diag.MissingRule, "%s has no rule for %s, and nothing else mentions %s", p, p.Name(meant), a).
				Suggestion = p.Name(meant)
			f.settled, r.excused[occurrenceIn{p, meant}] = true, true
		}
	}
}

// complete is the second step: a production has a rule for each synthesized
// attribute on its left and each inherited one on its right, or can copy it.
func (r *reader) complete(p *model.Production) {
	rules := p.ByTarget()
	for _, o := range p.Defined() {
		if rules[o] != nil || r.excused[occurrenceIn{p, o}] || r.facts[o.Attribute.ID].settled ||
			r.doubts[place{p, o.Place}] && !r.copies[o.Attribute.Name] || r.doubts[place{p, anywhere}] {
			continue
		}
		if len(*r.d) >= maxMistakes {
			if len(*r.d) == maxMistakes {
				r.d.Errorf(p.Pos, diag.Limit, "%s", limit.Reached("the mistakes in a spec", maxMistakes, "findings"))
			}
			return
		}
		why := ""
		if r.copies[o.Attribute.Name] {
			source, obstacle := r.source(p, o)
			if obstacle == "" {
				p.Rules = append(p.Rules, model.CopyRule(o, source, p.Pos))
				continue
			}
			why = ", and none can be generated: " + obstacle
		}
		written := r.Concrete.Written[p.Syntax]
		pos := written.Left.Pos()
		if o.Place > 0 {
			pos = written.Right[o.Place-1].Pos()
		}
		found := r.d.Errorf(pos, diag.MissingRule, "%s has no rule for the %s attribute %s%s", p, o.Attribute.Direction, p.Name(o), why)
		if others := r.facts[o.Attribute.ID].rules; len(others) > 0 {
			found.Details = []diag.Detail{{Pos: others[0].pos, Text: fmt.Sprintf("this rule makes %s %s", o.Attribute, o.Attribute.Direction)}}
		}
	}
}

// checkExternal is the third step: the root's inherited attributes and the
// leaves' synthesized ones get their values from outside.
func (r *reader) checkExternal() {
	for _, a := range r.g.Attributes {
		given := r.facts[a.ID].given != diag.Pos{}
		switch {
		case r.facts[a.ID].settled:
		case a.Intrinsic() && !slices.Contains(intrinsic, a.Name):
			r.reportOnToken(a)
			a.Direction = model.Undirected
		case a.Symbol == r.g.Start && a.Direction == model.Inherited && !given && !r.doubts[place{}]:
			r.d.Errorf(a.Pos, diag.MissingRule, "%s is inherited, and %s is the start symbol, so it needs a value under given", a, a.Symbol.Name)
		}
	}
}
