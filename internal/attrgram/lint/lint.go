// Package lint warns of what an attribute grammar probably does not mean:
// attributes that nothing needs, rules that are sure to fail, comparisons that
// cannot change, and components that nothing builds.
package lint

import (
	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
)

// Unused warns of the attributes that neither the result nor a condition can need.
// It is a search backwards along the rules, as in the removal of dead code.
func Unused(g *model.Grammar, d *diag.List) {
	var queue []*model.Attribute
	reads := make([][]*model.Attribute, len(g.Attributes)) // by attribute: what its rules read
	for _, p := range g.Productions {
		for _, rule := range p.AllRules() {
			id := rule.Target.Attribute.ID
			reads[id] = appendReads(reads[id], &rule.Formula)
		}
		for _, f := range p.ConditionFormulas() {
			queue = appendReads(queue, f)
		}
	}
	if g.Result != nil {
		queue = appendReads(queue, g.Result)
	} else {
		queue = append(queue, g.Start.Directed(model.Synthesized)...)
	}
	for _, entry := range g.Entries {
		queue = append(queue, entry.Directed(model.Synthesized)...)
	}
	needed := make([]bool, len(g.Attributes))
	for ; len(queue) > 0; queue = queue[1:] {
		if id := queue[0].ID; !needed[id] {
			needed[id] = true
			queue = append(queue, reads[id]...)
		}
	}
	for _, a := range g.Attributes {
		if !needed[a.ID] && a.IsWritten() && !a.Intrinsic() {
			warnUnused(a, d)
		}
	}
	// Alternatives that share a let have a local name each, and one that needs it is enough.
	settled := map[diag.Pos]bool{}
	for _, a := range g.Attributes {
		if a.Kind == model.Local && needed[a.ID] {
			settled[a.Pos] = true
		}
	}
	for _, p := range g.Written {
		for _, let := range p.Locals {
			if !let.Generated && !settled[let.Pos] {
				settled[let.Pos] = true
				warnUnused(let.Target.Attribute, d)
			}
		}
	}
}

func warnUnused(a *model.Attribute, d *diag.List) {
	d.Warnf(a.Pos, diag.UnusedAttribute, "%s is never evaluated, for neither the result nor a condition needs it", a)
}

func appendReads(attributes []*model.Attribute, f *model.Formula) []*model.Attribute {
	for _, read := range f.Reads {
		attributes = append(attributes, read.Attribute)
	}
	return attributes
}

// formulas returns all those of a grammar: of its rules, its conditions and its result.
func formulas(g *model.Grammar) []*model.Formula {
	var all []*model.Formula
	for _, p := range g.Productions {
		all = append(all, p.Formulas()...)
	}
	if g.Result != nil {
		all = append(all, g.Result)
	}
	return all
}
