package check

import (
	"fmt"
	"slices"
	"sync"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

// listedValues is how many values a message names.
const listedValues = 6

// Options are what the search for warnings needs from its caller.
type Options struct {
	// Steps is a second budget, for use if the first is nearly spent.
	Steps int64
	// EveryAmbiguity notes also the ambiguous matches that are harmless.
	EveryAmbiguity bool
}

// Warnings returns the warnings and notes, and whether a limit may have hidden some.
// The checks run from the cheapest to the most costly, so that a limit hides only the last.
func (c *Checker) Warnings(o Options) (found diag.List, incomplete bool) {
	c.d = &found
	for _, rule := range c.Rules {
		c.untiedVariables(rule)
	}
	if c.Partial || c.skeleton == nil {
		c.misspeltMembers()
		return found, c.Exhausted()
	}
	c.unusedMetanotions()
	c.unreachableRules()

	ranOut := c.Exhausted()
	if c.Budget().Left() < o.Steps/4 {
		c.Linker = c.Renewed(limit.Work{}.Budget(o.Steps))
		c.isSecondBudget = true
	}
	c.ReuseCases()
	c.checkMatches(o)
	incomplete = ranOut || c.Exhausted()
	if incomplete || c.HasWild() {
		c.misspeltMembers()
	}
	return found, incomplete
}

// checkMatches runs the checks that need the linker. On a second budget it also
// repeats the search for errors, which the first may have cut short.
func (c *Checker) checkMatches(o Options) {
	c.matches = sync.OnceValue(c.findMatches)
	var suspects []*hyper.Member

	// First what needs only the links of each member.
	if c.isSecondBudget {
		suspects = c.suspectMembers()
		c.deadMembers(slices.Concat(suspects, c.Members), 0)
	}
	missing := c.missingInstances()

	// Then what follows a few members, or follows general rules alone.
	c.deadByWords(suspects, memberSteps) // so that one hard suspect does not starve the others
	c.deadByWords(suspects, suspectSteps)
	c.ambiguousMatches(c.matches(), o.EveryAmbiguity)
	unused := c.unusedAlternatives(c.matches())

	// Last the searches through all rules.
	if c.isSecondBudget {
		c.deadMembers(c.Members, memberSteps)
	}
	c.deadParts()
	missing = slices.DeleteFunc(missing, func(gap missingInstance) bool { return c.dead[gap.member] })
	c.deadByWords(c.Members, memberSteps)

	// These were held back, since a dead member accounts for some of them.
	c.reportMissing(missing)
	c.reportUnused(unused)
	c.misspeltLeftSides()
}

// liveMembers lists those that have not been reported.
func (c *Checker) liveMembers() []*hyper.Member {
	return slices.DeleteFunc(slices.Clone(c.Members), func(m *hyper.Member) bool { return c.dead[m] })
}

// A hypernotion is a left side or a member, with the rule that it stands in.
type hypernotion struct {
	*hyper.Written
	rule *hyper.Rule
}

func (c *Checker) hypernotions() (all []hypernotion) {
	for _, rule := range c.Rules {
		all = append(all, hypernotion{&rule.Left, rule})
	}
	for _, m := range c.Members {
		all = append(all, hypernotion{&m.Written, m.Alternative.Rule})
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
		c.unreachable[rule] = !reached[rule]
		switch {
		case reached[rule] || rule.Starred:
		case c.Symbolic(rule.Left.Notion) == xref.All:
			c.d.Warnf(rule.Left.Pos, diag.Unreachable, "%s is never used: '%s' is a terminal, since it ends in 'symbol'", rule.Called(), rule.Left.Text)
		default:
			c.d.Warnf(rule.Left.Pos, diag.Unreachable, "no derivation from '%s' uses the rule for %s", start.Text, rule.Left.Quoted())
		}
	}
}

// A missingInstance is the values of a finite metanotion for which a member has no rule.
type missingInstance struct {
	member   *hyper.Member
	variable hyper.Item
	values   []string
}

// missingInstances looks at each member that is no predicate; a predicate is meant to fail for some values.
func (c *Checker) missingInstances() (all []missingInstance) {
	phrases := c.skeleton.PhraseMembers()
	for _, m := range c.liveMembers() {
		if !phrases[m] {
			continue
		}
		missing := map[hyper.Var][]string{}
		for _, i := range c.instances(m) {
			if len(c.linksOf(i.notion)) == 0 && c.Symbolic(i.notion) == xref.None {
				missing[i.variable] = append(missing[i.variable], hyper.OrEmpty(c.Spell(i.value)))
			}
		}
		for _, v := range hyper.Variables(m.Notion) {
			if values := missing[v.Var]; len(values) > 0 {
				all = append(all, missingInstance{m, v, values})
			}
		}
	}
	return all
}

func (c *Checker) reportMissing(all []missingInstance) {
	for _, gap := range all {
		m := gap.member
		values := gap.values
		if len(values) > listedValues {
			values = append(values[:listedValues-1], fmt.Sprintf("one of %d more", len(values)-listedValues+1))
		}
		name := m.Alternative.Rule.Vars[gap.variable.Var].Name
		c.d.Warnf(m.Pos, diag.MissingInstance, "%s has no rule where %s is %s", m.Quoted(), name, diag.Join(values, "or"))
	}
}
