package check

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

// listedValues is how many values a message names.
const listedValues = 6

// Warnings returns the warnings and notes.
func (c *Checker) Warnings() diag.List {
	c.d = new(diag.List)
	for _, rule := range c.Rules {
		c.untiedVariables(rule)
	}
	if c.Partial || c.skeleton == nil {
		return *c.d
	}
	c.unusedMetanotions()
	c.unreachableRules()
	phrases := c.skeleton.PhraseMembers()
	for _, m := range c.Members {
		if c.dead[m] {
			continue
		}
		if end := c.deadPart(m); end != nil {
			found := c.d.Warnf(m.Pos, diag.UnmatchedPart, "one way for %s leads to '%s', which matches nothing", m.Quoted(), c.show(end.notion))
			c.addCause(found, end, m)
		} else if phrases[m] {
			c.missingInstances(m)
		}
	}
	c.ambiguousMatches()
	return *c.d
}

// hypernotions lists the left sides and the members.
func (c *Checker) hypernotions() []*hyper.Written {
	var all []*hyper.Written
	for _, rule := range c.Rules {
		all = append(all, &rule.Left)
	}
	for _, m := range c.Members {
		all = append(all, &m.Written)
	}
	return all
}

// unreachableRules warns of the rules that nothing leads to: neither the start
// notion, nor a starred rule, nor a rule that a blind alley is a slip for.
func (c *Checker) unreachableRules() {
	start := c.Members[0]
	if len(c.linksOf(start.Notion)) == 0 && len(c.meant) == 0 {
		return // nothing is reached, for one reason
	}
	// What "*token: NOTION token" may lead to is anything, and would hide every finding.
	isAnyNotion := func(v hyper.Variable) bool { return c.Info[v.Meta].Recursive && c.CatchAll(v.Meta) }
	roots := slices.Clone(c.meant)
	for _, rule := range c.Rules {
		if rule.Starred && !slices.ContainsFunc(rule.Vars, isAnyNotion) {
			roots = append(roots, rule)
		}
	}
	reached := c.skeleton.Reached(c.Linker, roots)
	for _, rule := range c.Rules {
		switch {
		case reached[rule] || rule.Starred:
		case c.Symbolic(rule.Left.Notion) == xref.All:
			c.d.Warnf(rule.Left.Pos, diag.Unreachable, "%s is never used: '%s' is a terminal, since it ends in 'symbol'", rule.Called(), rule.Left.Text)
		default:
			c.d.Warnf(rule.Left.Pos, diag.Unreachable, "no derivation from '%s' uses the rule for %s", start.Text, rule.Left.Quoted())
		}
	}
}

// missingInstances warns of the values of a finite metanotion for which a member has no rule.
func (c *Checker) missingInstances(m *hyper.Member) {
	missing := map[hyper.Var][]string{}
	for _, i := range c.instances(m) {
		if len(c.linksOf(i.notion)) == 0 && c.Symbolic(i.notion) == xref.None {
			missing[i.variable] = append(missing[i.variable], hyper.OrEmpty(c.Spell(i.value)))
		}
	}
	for _, v := range hyper.Variables(m.Notion) {
		values := missing[v.Var]
		if len(values) == 0 {
			continue
		}
		if len(values) > listedValues {
			values = append(values[:listedValues-1], fmt.Sprintf("one of %d more", len(values)-listedValues+1))
		}
		name := m.Alternative.Rule.Vars[v.Var].Name
		c.d.Warnf(m.Pos, diag.MissingInstance, "%s has no rule where %s is %s", m.Quoted(), name, diag.Join(values, "or"))
	}
}

// ambiguousMatches notes each hypernotion, where it first stands, that one protonotion matches in two ways.
func (c *Checker) ambiguousMatches() {
	seen := map[string]bool{}
	for _, w := range c.hypernotions() {
		n, _ := w.Notion.Canonical()
		if seen[n.Key()] || slices.ContainsFunc(meta.Used(n), c.IsWild) {
			continue
		}
		seen[n.Key()] = true
		if found, ok := c.Ambiguous(n); ok {
			c.d.Notef(w.Pos, diag.AmbiguousMatch, "'%s' matches %s in more than one way", hyper.OrEmpty(c.Spell(found.Marks)), w.Quoted())
		}
	}
}
