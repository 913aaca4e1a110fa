package check

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// unusedMetanotions warns of those that no rule, symbol or hint needs, even indirectly.
func (c *Checker) unusedMetanotions() {
	var roots []hyper.Meta
	for m, def := range c.Metanotions {
		if !def.Defined {
			return // it may be a slip for one that seems unused
		}
		if def.Starred {
			roots = append(roots, hyper.Meta(m))
		}
	}
	for _, w := range c.hypernotions() {
		roots = append(roots, meta.Used(w.Notion)...)
	}
	for _, s := range c.Symbols {
		roots = append(roots, meta.Used(s.Key.Notion)...)
	}
	used := make([]bool, len(c.Metanotions))
	for _, m := range c.Needed(slices.Concat(roots, c.Hinted)...) {
		used[m] = true
	}
	for m, def := range c.Metanotions {
		if !used[m] && !c.IsWild(hyper.Meta(m)) {
			c.d.Warnf(def.Pos, diag.UnusedMetanotion, "no hyper-rule or symbol needs the metanotion %s", def.Quoted())
		}
	}
}

// untiedVariables warns of a variable that stands once on the left of a rule and
// nowhere on its right, while a namesake with another number stands only on the right.
func (c *Checker) untiedVariables(rule *hyper.Rule) {
	left := rule.Left.Notion
	var right hyper.Notion
	for _, a := range rule.Alternatives {
		right = append(right, a.Right()...)
	}
	onlyRight := hyper.VariablesOnlyIn(right, left)
	for _, v := range hyper.VariablesOnlyIn(left, right) {
		if left.Count(v.Var) > 1 || c.IsWild(v.Meta) {
			continue
		}
		at := slices.IndexFunc(onlyRight, func(other hyper.Item) bool { return other.Meta == v.Meta })
		if at >= 0 {
			c.warnOfUntied(diag.MisnumberedVariable, rule, v, onlyRight[at])
		}
	}
}

func (c *Checker) warnOfUntied(code diag.Code, rule *hyper.Rule, onLeft, onRight hyper.Item) {
	name, other := rule.Vars[onLeft.Var].Name, rule.Vars[onRight.Var].Name
	c.d.Warnf(rule.Left.Place(onLeft.Var), code, "%s stands only on the left of %s and %s only on the right, so nothing ties them", name, rule.Called(), other).
		Suggestion = other
}
