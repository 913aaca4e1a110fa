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

var errOccurrences = limit.Reached("attributes in all productions", maxOccurrences, "occurrences")

// balance is Tienari's test that every instance in every tree has exactly one rule.
// It also generates the copy rules, and removes the rules in doubt.
func (r *reader) balance() {
	r.findDirections()
	relayed := r.relayCopies()
	if r.checkSize(relayed) {
		// Each step is finished for all productions before the next, which uses what it has marked.
		for _, step := range []func(*model.Production){r.dropDoubtfulRules, r.findMisspeltTargets, r.complete} {
			for _, p := range r.g.Productions {
				step(p)
			}
		}
		r.checkExternal()
	}
}

// balancedProperty sums up the findings about balance.
func (r *reader) balancedProperty() engine.Property {
	balanced := engine.Property{Name: "balanced", Truth: engine.True}
	for _, d := range r.d.Sorted() {
		if d.Code == diag.MissingRule || d.Code == diag.DuplicateRule || d.Code == diag.MixedDirection {
			balanced.Truth = engine.False
			balanced.Reason = append(balanced.Reason, diag.Detail{Pos: d.Pos, Text: d.Message})
		}
	}
	if balanced.Truth == engine.True && (!r.Reduced || len(r.doubts) > 0) {
		balanced.Truth = engine.Inapplicable
		balanced.Reason = []diag.Detail{{Text: "the productions or their rules have mistakes"}}
	}
	return balanced
}

// checkSize reports an error, and returns false, if the grammar has more than
// maxOccurrences, as it must have if the copies could not all be relayed.
func (r *reader) checkSize(relayed bool) bool {
	occurrences := 0
	for _, p := range r.g.Productions {
		for _, s := range p.Symbols {
			occurrences += len(s.Attributes)
		}
		if !relayed || occurrences > maxOccurrences {
			r.d.Errorf(p.Pos, diag.Limit, "%s", errOccurrences)
			r.Reduced = false
			return false
		}
	}
	return true
}

// dropDoubtfulRules reports second rules for an occurrence, and removes both. It
// also removes the rules of attributes without a direction.
func (r *reader) dropDoubtfulRules(p *model.Production) {
	first := map[model.Occurrence]*model.Rule{}
	for _, rule := range p.Rules {
		earlier := first[rule.Target]
		if earlier == nil {
			first[rule.Target] = rule
			continue
		}
		found := r.d.Errorf(rule.Pos, diag.DuplicateRule, "%s has a second rule in %s", p.Name(rule.Target), p)
		found.Details = []diag.Detail{{Pos: earlier.Pos, Text: "the first is here"}}
		r.excused[occurrenceIn{p, rule.Target}] = true
	}
	p.Rules = slices.DeleteFunc(p.Rules, func(rule *model.Rule) bool {
		return r.excused[occurrenceIn{p, rule.Target}] || rule.Target.Attribute.Direction == model.Undirected
	})
}

// findMisspeltTargets looks for an attribute that one rule defines and nothing
// reads, in a production that lacks the rule for a similar name. If S.szie were
// taken for an attribute, every other production of S would be reported for lacking it.
func (r *reader) findMisspeltTargets(p *model.Production) {
	rules := p.ByTarget()
	lacking := map[int][]string{} // by place
	for _, o := range p.Defined() {
		if rules[o] == nil && !r.copies[o.Attribute.Name] && !r.isImplied(o.Attribute) && !r.excused[occurrenceIn{p, o}] {
			lacking[o.Place] = append(lacking[o.Place], o.Attribute.Name)
		}
	}
	for _, rule := range p.Rules {
		a, at := rule.Target.Attribute, rule.Target.Place
		f := r.factsOf(a)
		if lacking[at] == nil || r.declared[a.Symbol] || f.reads > 0 || len(f.rules) != 1 {
			continue
		}
		near := r.suggest(a.Name, nameList{kind: attributesWithoutRules, place: place{p, at}}, func() []string { return lacking[at] })
		if near == "" {
			continue
		}
		meant := model.Occurrence{Place: at, Attribute: a.Symbol.Attribute(near)}
		found := r.d.Errorf(rule.Pos, diag.MissingRule, "%s has no rule for %s, and nothing else mentions %s", p, p.Name(meant), a)
		found.Suggestion = p.Name(meant)
		f.reported = true
		r.excused[occurrenceIn{p, meant}] = true
	}
}

// complete is the second step of Tienari's test: a production has a rule for each
// synthesized attribute on its left and each inherited one on its right, or can copy it.
func (r *reader) complete(p *model.Production) {
	rules := p.ByTarget()
	for _, o := range p.Defined() {
		if rules[o] != nil || r.isImplied(o.Attribute) || r.isExplained(p, o) {
			continue
		}
		if len(*r.d) >= maxMistakes {
			if len(*r.d) == maxMistakes { // this finding goes past it, so it is made once
				r.d.Errorf(p.Pos, diag.Limit, "%s", limit.Reached("the mistakes in a spec", maxMistakes, "findings"))
			}
			return
		}
		if !r.copies[o.Attribute.Name] {
			r.reportMissing(p, o, "")
			continue
		}
		sources, obstacle := r.copySource(p, o)
		if obstacle != "" {
			r.reportMissing(p, o, ", and none can be generated: "+obstacle)
			continue
		}
		copied := model.CopyRule(o, sources[0], p.Pos)
		copied.Reads[0].Others = sources[1:]
		p.Rules = append(p.Rules, copied)
	}
}

// isExplained reports whether a mistake that is already reported may be why an occurrence has no rule.
func (r *reader) isExplained(p *model.Production, o model.Occurrence) bool {
	return r.excused[occurrenceIn{p, o}] ||
		r.factsOf(o.Attribute).reported ||
		r.doubts[place{p, anywhere}] ||
		r.doubts[place{p, o.Place}] && !r.copies[o.Attribute.Name]
}

// reportMissing reports a missing rule, at the symbol that it is for.
func (r *reader) reportMissing(p *model.Production, o model.Occurrence, remark string) {
	found := r.d.Errorf(p.Parts[o.Place].Pos, diag.MissingRule, "%s has no rule for the %s attribute %s%s", p, o.Attribute.Direction, p.Name(o), remark)
	if others := r.factsOf(o.Attribute).rules; len(others) > 0 {
		found.Details = []diag.Detail{{Pos: others[0].pos, Text: fmt.Sprintf("this rule makes %s %s", o.Attribute, o.Attribute.Direction)}}
	}
	found.Details = append(found.Details, r.whereItGoes(o.Attribute)...)
}

// whereItGoes follows an attribute that the spec never mentions to one that it does.
// A missing rule shows where the copying ends, but it may belong at any step on the way.
func (r *reader) whereItGoes(a *model.Attribute) (steps []diag.Detail) {
	const mostShown = 10
	for to, passes := r.passedTo[a]; passes && len(steps) < mostShown; to, passes = r.passedTo[to.Attribute] {
		if !to.Attribute.Symbol.Helper {
			text := fmt.Sprintf("it would be copied to %s, which has no rule either in %s", to.in.Name(to.Occurrence), to.in)
			steps = append(steps, diag.Detail{Pos: to.in.Parts[to.Place].Pos, Text: text})
		}
	}
	return steps
}

// checkExternal is the third step: the root's inherited attributes and the
// leaves' synthesized ones get their values from outside.
func (r *reader) checkExternal() {
	for _, a := range r.g.Attributes {
		f := r.factsOf(a)
		if f.reported || a.Kind != model.Ordinary {
			continue
		}
		switch {
		case a.Intrinsic() && !slices.Contains(intrinsic, a.Name):
			r.reportOnToken(a)
			a.Direction = model.Undirected
		case a.Symbol == r.g.Start && a.Direction == model.Inherited && !f.isGiven() && !r.doubts[givenKey]:
			r.d.Errorf(a.Pos, diag.MissingRule, "%s is inherited, and %s is the start symbol, so it needs a value under given", a, a.Symbol.Name)
		}
	}
}
