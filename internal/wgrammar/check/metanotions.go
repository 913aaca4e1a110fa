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
// nowhere on its right, while one that it may be a slip for stands only on the right.
// That is a namesake with another number or, even in one alternative alone, a metanotion that looks like it.
func (c *Checker) untiedVariables(rule *hyper.Rule) {
	left := rule.Left.Notion
	var right hyper.Notion
	for _, a := range rule.Alternatives {
		right = append(right, a.Right()...)
	}
	// partner returns a variable that only some right side has, and that passes a test, if a variable of the left is not there.
	partner := func(v hyper.Item, right hyper.Notion, test func(hyper.Item) bool) (hyper.Item, bool) {
		onlyRight := hyper.VariablesOnlyIn(right, left)
		if at := slices.IndexFunc(onlyRight, test); at >= 0 && right.Count(v.Var) == 0 {
			return onlyRight[at], true
		}
		return hyper.Item{}, false
	}
	for _, v := range hyper.Variables(left) {
		if left.Count(v.Var) > 1 || c.IsWild(v.Meta) {
			continue
		}
		if namesake, ok := partner(v, right, func(other hyper.Item) bool { return other.Meta == v.Meta }); ok {
			c.warnOfUntied(diag.MisnumberedVariable, rule, v, namesake)
			c.warnOfDigits(rule, v, namesake)
			continue
		}
		looksAlike := func(other hyper.Item) bool { return other.Meta != v.Meta && c.lookAlike(v.Meta, other.Meta) }
		for _, a := range rule.Alternatives {
			if other, ok := partner(v, a.Right(), looksAlike); ok && !rule.Starred {
				c.warnOfUntied(diag.UntiedMetanotion, rule, v, other)
				break
			}
		}
	}
}

// lookAlike reports whether one metanotion is easily written for another. Either
// their names differ by a slip of the pen, as TAG and TAX do, or they begin alike
// and one includes the other, as with MODE and MOID, or DECS and DECSETY.
func (c *Checker) lookAlike(a, b hyper.Meta) bool {
	x, y := []rune(c.Metanotions[a].Name), []rune(c.Metanotions[b].Name)
	if min(len(x), len(y)) < 3 || c.IsWild(b) {
		return false // short names are all alike
	}
	if isSlip(string(x), string(y)) {
		return true
	}
	return slices.Equal(x[:2], y[:2]) && (slices.Contains(c.Included(a), b) || slices.Contains(c.Included(b), a))
}

func (c *Checker) warnOfUntied(code diag.Code, rule *hyper.Rule, onLeft, onRight hyper.Item) {
	name, other := rule.Vars[onLeft.Var].Name, rule.Vars[onRight.Var].Name
	message := "%s stands only on the left of %s and %s only on the right, so nothing ties them"
	if slices.ContainsFunc(rule.Alternatives, func(a *hyper.Alternative) bool { return hyper.Notion(a.Right()).Count(onLeft.Var) > 0 }) {
		message = "one alternative of %[2]s lacks %[1]s and has %[3]s, which the left side lacks, so nothing ties them there"
	}
	c.d.Warnf(rule.Left.Place(onLeft.Var), code, message, name, rule.Called(), other).Suggestion = other
}

// warnOfDigits explains "N1 stars: N stars, star" in a grammar whose tallies are made of the mark 1.
func (c *Checker) warnOfDigits(rule *hyper.Rule, onLeft, onRight hyper.Item) {
	other := rule.Vars[onRight.Var].Name
	if digits, ok := c.DigitsAdded(rule.Vars[onLeft.Var].Name, other); ok {
		hyper.WarnOfNumber(c.d, rule.Left.Place(onLeft.Var), other, digits)
	}
}
