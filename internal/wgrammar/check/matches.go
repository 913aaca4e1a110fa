package check

import (
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

// The parts that general rules take out of members are followed within these
// bounds. ALGOL 68 has fewer than two for each member.
const baseParts, partsPerMember = 1000, 8

// A match is a pattern with a head that it may use.
type match struct {
	pattern hyper.Notion // canonical
	xref.Link
}

// matches are all the ways in which the members meet left sides and symbols.
type matches struct {
	all []match
	// notTakenApart has the patterns of which some part is not known.
	notTakenApart []hyper.Notion
	// complete is false if some parts were not followed.
	complete bool
}

// rules returns the rules that are matched.
func (found matches) rules() map[*hyper.Rule]bool {
	isMatched := map[*hyper.Rule]bool{}
	for _, m := range found.all {
		isMatched[m.Rule] = true
	}
	return isMatched
}

// findMatches links each member and, where that is to a general rule, the parts
// that the rule takes out of it. A general rule's own members, such as "where
// THING1", match nearly everything, and so count only with those parts put in.
func (c *Checker) findMatches() matches {
	var queue []hyper.Notion
	seen := map[string]bool{}
	enqueue := func(n hyper.Notion) {
		n, _ = n.Canonical()
		if key := n.Key(); !seen[key] {
			seen[key] = true
			queue = append(queue, n)
		}
	}
	for _, m := range c.Members {
		if !c.hasSelector(m.Alternative.Rule, m.Notion, 0) {
			enqueue(m.Notion)
		}
	}

	var found matches
	x := newExplorer(c.Linker, memberSteps)
	// Every "(NOTION) is (a) and ..." has a case with an "and" in the NOTION, whose parts would be unknown.
	x.accidents = newAccidents(c.Linker)
	x.accidents.inCatchAlls = true
	// The queue grows as it is read: each part is linked as a member is.
	for i := 0; i < len(queue); i++ {
		pattern := queue[i]
		if i > baseParts+partsPerMember*len(c.Members) || c.Exhausted() {
			return found
		}
		for _, link := range c.Links(pattern) {
			found.all = append(found.all, match{pattern, link})
			if link.Rule == nil || !c.IsGeneral(link.Rule) || c.Accidental(pattern, link.Notion) {
				continue
			}
			for _, part := range c.partsOf(x, pattern, link) {
				enqueue(part.notion)
				if !part.isKnown {
					found.notTakenApart = append(found.notTakenApart, pattern)
				}
			}
		}
	}
	found.complete = !c.Exhausted()
	return found
}

// A part is a member of a general rule, with what a pattern gives its variables.
type part struct {
	notion  hyper.Notion
	isKnown bool // all the variables that make the rule general have values
}

// partsOf returns the parts of a pattern in each case. A variable that would get
// a segment of a value, or a very long one, stays as it is.
func (c *Checker) partsOf(x *explorer, pattern hyper.Notion, link xref.Link) (parts []part) {
	for _, values := range x.cases(pattern, link) {
		maps.DeleteFunc(values, func(_ hyper.Var, value hyper.Notion) bool { return c.HasDerived(value) || value.Size() > maxSize })
		for _, a := range link.Rule.Alternatives {
			for _, m := range a.Members {
				if c.hasSelector(link.Rule, m.Notion, 0) {
					n := values.Apply(m.Notion.Shift(pattern.Width()))
					parts = append(parts, part{n, !c.hasSelector(link.Rule, n, pattern.Width())})
				}
			}
		}
	}
	return parts
}

// hasSelector reports whether a notion has one of the variables that make a rule
// general. The rule's variables are numbered from shift in it.
func (c *Checker) hasSelector(rule *hyper.Rule, n hyper.Notion, shift int) bool {
	if rule == nil || rule == c.Start || !c.IsGeneral(rule) {
		return false
	}
	return slices.ContainsFunc(n, func(it hyper.Item) bool {
		return it.IsVar() && int(it.Var) >= shift && c.Info[it.Meta].Class != meta.Finite && c.Selects(rule, it.Var-hyper.Var(shift))
	})
}
