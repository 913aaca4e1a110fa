// Package lint warns of what an attribute grammar probably does not mean:
// attributes that nothing needs, and rules that are sure to fail.
package lint

import (
	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
)

// Unused warns of the attributes that neither the result nor a condition can need.
func Unused(g *model.Grammar, d *diag.List) {
	needs := make([][]model.Read, len(g.Attributes))
	var wanted []model.Read
	for _, p := range g.Productions {
		for _, rule := range p.Rules {
			needs[rule.Target.Attribute.ID] = append(needs[rule.Target.Attribute.ID], rule.Reads...)
		}
		for _, f := range p.Formulas()[len(p.Rules):] {
			wanted = append(wanted, f.Reads...)
		}
	}
	if g.Result != nil {
		wanted = append(wanted, g.Result.Reads...)
	} else {
		for _, a := range g.Start.Directed(model.Synthesized) {
			wanted = append(wanted, model.Read{Occurrence: model.Occurrence{Attribute: a}})
		}
	}
	needed := make([]bool, len(g.Attributes))
	for i := 0; i < len(wanted); i++ {
		if id := wanted[i].Attribute.ID; !needed[id] {
			needed[id], wanted = true, append(wanted, needs[id]...)
		}
	}
	for _, a := range g.Attributes {
		if !needed[a.ID] && !a.Intrinsic() {
			d.Warnf(a.Pos, diag.UnusedAttribute, "%s is never evaluated, for neither the result nor a condition needs it", a)
		}
	}
}
