package check

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

// Warnings returns the warnings and notes.
func (c *Checker) Warnings() diag.List {
	c.d = new(diag.List)
	for _, rule := range c.Rules {
		c.misnumbered(rule)
	}
	if c.Partial || c.skeleton == nil {
		return *c.d
	}
	c.unusedMetanotions()
	phrases := c.reach()
	for _, m := range c.Members {
		if c.dead[m] {
			continue
		}
		if end := c.partlyDead(m); end != nil {
			c.trace(c.d.Warnf(m.Pos, diag.UnmatchedPart, "one way for '%s' leads to '%s', which matches nothing", m.Text, c.show(end.notion)), end, m)
		} else if phrases[m] {
			c.missingInstances(m)
		}
	}
	c.twofold()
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

// reach warns of the rules that nothing leads to, and returns the members that are no predicates.
func (c *Checker) reach() (phrases map[*hyper.Member]bool) {
	roots := slices.Clone(c.meant)
	for _, rule := range c.Rules {
		// What "*token: NOTION token" may lead to is anything, and would hide every finding.
		if rule.Starred && !slices.ContainsFunc(rule.Vars, func(v hyper.Variable) bool { return c.Info[v.Meta].Recursive && c.CatchAll(v.Meta) }) {
			roots = append(roots, rule)
		}
	}
	reached, phrases := c.skeleton.Reached(c.Linker, roots), map[*hyper.Member]bool{}
	for _, clause := range c.skeleton.Clauses {
		for _, call := range clause.Calls {
			phrases[call.Member] = phrases[call.Member] || !call.Pattern.Predicate
		}
	}
	if len(c.links(c.Members[0].Notion)) == 0 && len(c.meant) == 0 {
		return phrases // nothing is reached, for one reason
	}
	for _, rule := range c.Rules {
		switch {
		case reached[rule] || rule.Starred:
		case c.Symbolic(rule.Left.Notion) == xref.All:
			c.d.Warnf(rule.Left.Pos, diag.Unreachable, "this rule is never used: '%s' is a terminal, since it ends in 'symbol'", rule.Left.Text)
		default:
			c.d.Warnf(rule.Left.Pos, diag.Unreachable, "no derivation from '%s' uses the rule for '%s'", c.Members[0].Text, rule.Left.Text)
		}
	}
	return phrases
}

func (c *Checker) missingInstances(m *hyper.Member) {
	missing := map[hyper.Var][]string{}
	for _, i := range c.instances(m) {
		if len(c.links(i.notion)) == 0 && c.Symbolic(i.notion) == xref.None {
			missing[i.variable] = append(missing[i.variable], hyper.OrEmpty(c.Spell(i.value)))
		}
	}
	for _, v := range hyper.Variables(m.Notion) {
		values := missing[v.Var]
		if len(values) > listedValues {
			values = append(values[:listedValues-1], fmt.Sprintf("one of %d more", len(values)-listedValues+1))
		}
		if len(values) > 0 {
			c.d.Warnf(m.Pos, diag.MissingInstance, "'%s' has no rule where %s is %s", m.Text, m.Alternative.Rule.Vars[v.Var].Name, diag.Join(values, "or"))
		}
	}
}

// twofold notes each hypernotion, where it first stands, that one protonotion matches in two ways.
func (c *Checker) twofold() {
	seen := map[string]bool{}
	for _, w := range c.hypernotions() {
		n, _ := w.Notion.Canonical()
		if seen[n.Key()] || slices.ContainsFunc(meta.Used(n), c.IsWild) {
			continue
		}
		seen[n.Key()] = true
		if marks, ok := c.Twofold(n); ok {
			c.d.Notef(w.Pos, diag.AmbiguousMatch, "'%s' matches '%s' in more than one way", hyper.OrEmpty(c.Spell(marks)), w.Text)
		}
	}
}
