package check

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
)

// This file has the searches for blind alleys whose findings are warnings.

// suspectSteps bounds the work for a member that probably has a misprint.
const suspectSteps = 4 * memberSteps

// suspectMembers uses no automaton. It lists the members with a word that no left
// side or metarule has, as "were" for "where", and those that share a rare word
// with a left side that has a word which no member or metarule has.
func (c *Checker) suspectMembers() []*hyper.Member {
	const rare = 3 // left sides
	// How often each word occurs.
	onLeft := map[string]int{}
	onRight := map[string]int{}
	inMetarules := map[string]int{}
	count := func(counts map[string]int, words hyper.Words) {
		for _, word := range words.Proper() {
			counts[word]++
		}
	}
	for _, def := range c.Metanotions {
		count(inMetarules, slices.Concat(def.Worded...))
	}
	for _, s := range c.Symbols {
		count(onLeft, s.Key.Words)
	}
	for _, rule := range c.Rules {
		count(onLeft, rule.Left.Words)
	}
	for _, m := range c.Members {
		count(onRight, m.Words)
	}

	besideMisprint := map[string]bool{}
	isNeverAskedFor := func(word string) bool { return onRight[word]+inMetarules[word] == 0 }
	for _, rule := range c.Rules {
		if words := rule.Left.Words.Proper(); !rule.Starred && slices.ContainsFunc(words, isNeverAskedFor) {
			for _, word := range words {
				besideMisprint[word] = onLeft[word] <= rare
			}
		}
	}
	isSuspect := func(word string) bool { return onLeft[word]+inMetarules[word] == 0 || besideMisprint[word] }
	return slices.DeleteFunc(c.liveMembers(), func(m *hyper.Member) bool { return !slices.ContainsFunc(m.Words.Proper(), isSuspect) })
}

// deadMembers warns of the blind alleys that some steps for each member can prove.
// With none, it finds those that match no left side at all.
func (c *Checker) deadMembers(members []*hyper.Member, steps int64) {
	c.byLetters = newProver(c.Linker, steps, nil)
	for _, m := range members {
		if c.dead[m] {
			continue
		}
		if end := c.fatalDeadEnd(c.byLetters, m); end != nil {
			c.reportDead(m, end).Severity = diag.Warning
		}
	}
}

// deadParts warns of the members of which a general rule takes out a part that matches nothing.
func (c *Checker) deadParts() {
	for _, m := range c.liveMembers() {
		if end := c.byLetters.deadPart(m); end != nil {
			c.dead[m] = true
			found := c.d.Warnf(m.Pos, diag.UnmatchedPart, "one way for %s leads to '%s', which matches nothing", m.Quoted(), c.show(end.notion))
			c.addCause(found, end, m)
		}
	}
}

// deadByWords warns of the blind alleys that the search by letters cannot prove:
// those behind an accidental match, and recursions that have no base.
func (c *Checker) deadByWords(members []*hyper.Member, steps int64) {
	byWords := newProver(c.Linker, steps, newAccidents(c.Linker))
	citedBases := map[*hyper.Rule]bool{}
	for _, m := range members {
		if c.dead[m] {
			continue
		}
		byWords.wholes.forgetUsersOf(m.Alternative.Rule)
		var warning *diag.Diagnostic
		switch end := c.fatalDeadEnd(byWords, m); end {
		case nil:
			continue
		case circular:
			c.dead[m] = true
			base := c.likelyBase(m)
			if citedBases[base] {
				continue // one misprint is felt by each member of the recursion
			}
			warning = c.d.Warnf(m.Pos, diag.BlindAlley, "%s is a blind alley: its rules lead back to it, and none ends the recursion", m.Quoted())
			if base != nil {
				citedBases[base] = true
				warning.Details = []diag.Detail{{Pos: base.Left.Pos, Text: base.Left.Quoted() + " may be meant to end it, but no member matches that"}}
			}
		default:
			warning = c.reportDead(m, end)
			warning.Severity = diag.Warning
		}
		warning.Details = append(warning.Details, diag.Detail{Text: "a rule that matches only by accident, as inside a longer word, is not counted"})
	}
}

// likelyBase returns the rule that nothing matches and that has most words of a member, or nil.
func (c *Checker) likelyBase(m *hyper.Member) (base *hyper.Rule) {
	isMatched := c.matches().rules()
	words := m.Words.Proper()
	most := 0
	for _, rule := range c.Rules {
		shared := slices.DeleteFunc(rule.Left.Words.Proper(), func(word string) bool { return !slices.Contains(words, word) })
		if !isMatched[rule] && !rule.Starred && len(shared) > most {
			base = rule
			most = len(shared)
		}
	}
	return base
}
