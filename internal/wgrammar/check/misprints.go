package check

import (
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
)

// This file has the searches for blind alleys whose findings are warnings.

// suspectSteps bounds the work for a member that probably has a misprint.
const suspectSteps = 4 * memberSteps

// wordCounts says how often each word occurs on a left side or in a symbol, in a member, and in a metarule.
type wordCounts struct{ onLeft, onRight, inMetarules map[string]int }

func (c *Checker) countWords() wordCounts {
	w := wordCounts{map[string]int{}, map[string]int{}, map[string]int{}}
	count := func(counts map[string]int, words hyper.Words) {
		for _, word := range words.Proper() {
			counts[word]++
		}
	}
	for _, def := range c.Metanotions {
		count(w.inMetarules, slices.Concat(def.Worded...))
	}
	for _, s := range c.Symbols {
		count(w.onLeft, s.Key.Words)
	}
	for _, rule := range c.Rules {
		count(w.onLeft, rule.Left.Words)
	}
	for _, m := range c.Members {
		count(w.onRight, m.Words)
	}
	return w
}

// misspeltMembers warns of the words that only members have, and that are nearly a word of a left side or
// a metarule. That proves nothing, so it only stands in for searches that a limit or another mistake has hampered.
func (c *Checker) misspeltMembers() {
	w := c.countWords()
	var suggester diag.Suggester
	known := func() []string {
		return slices.AppendSeq(slices.Collect(maps.Keys(w.onLeft)), maps.Keys(w.inMetarules))
	}
	// The words of a symbol need stand nowhere else, since a pattern may have a metanotion for them.
	// That goes for "go on token" too, if there is a rule "NOTION token: NOTION symbol".
	endsSymbol := map[string]bool{hyper.SymbolSuffix: true}
	for _, m := range c.Members {
		if left := m.Alternative.Rule.Left.Words; lastWord(m.Words) == hyper.SymbolSuffix && len(left) == 2 && left[0].IsVar() {
			endsSymbol[lastWord(left)] = true
		}
	}
	for _, m := range c.liveMembers() {
		if last := lastWord(m.Words); last != "" && endsSymbol[last] {
			continue
		}
		for _, word := range m.Words.Proper() {
			if w.onLeft[word]+w.inMetarules[word] > 0 || c.Mentions[word] > w.onRight[word] {
				continue
			}
			if meant := suggester.Nearest(word, known); meant != "" {
				const message = "%s is probably a blind alley: no left side, metarule or symbol has the word '%s'"
				c.d.Warnf(m.Pos, diag.BlindAlley, message, m.Quoted(), word).Suggestion = meant
				break
			}
		}
	}
}

// misspeltLeftSides warns of the rules that no member matches, and that have a word which occurs
// nowhere else but is nearly one of some member or metarule. A general rule may lead to any rule, so they pass for reachable.
func (c *Checker) misspeltLeftSides() {
	if len(c.dead) > 0 {
		return // a blind alley is the plainer sign of the same misprint
	}
	w := c.countWords()
	var suggester diag.Suggester
	known := func() []string {
		return slices.AppendSeq(slices.Collect(maps.Keys(w.onRight)), maps.Keys(w.inMetarules))
	}
	isMatched := c.matches().rules()
	for _, rule := range c.Rules {
		if isMatched[rule] || rule.Starred || c.unreachable[rule] {
			continue
		}
		for _, word := range rule.Left.Words.Proper() {
			if w.onRight[word]+w.inMetarules[word] > 0 {
				continue
			}
			if meant := suggester.Nearest(word, known); meant != "" {
				const message = "the rule for %s is probably never used: no member or metarule has the word '%s'"
				c.d.Warnf(rule.Left.Pos, diag.Unreachable, message, rule.Left.Quoted(), word).Suggestion = meant
				break
			}
		}
	}
}

// lastWord returns the word that a notion ends in, or "" if that is a metanotion.
func lastWord(words hyper.Words) string {
	if len(words) == 0 {
		return ""
	}
	return words[len(words)-1].Marks
}

// suspectMembers uses no automaton. It lists the members with a word that no left
// side or metarule has, as "were" for "where", and those that share a rare word
// with a left side that has a word which no member or metarule has.
func (c *Checker) suspectMembers() []*hyper.Member {
	const rare = 3 // left sides
	w := c.countWords()
	besideMisprint := map[string]bool{}
	isNeverAskedFor := func(word string) bool { return w.onRight[word]+w.inMetarules[word] == 0 }
	for _, rule := range c.Rules {
		if words := rule.Left.Words.Proper(); !rule.Starred && slices.ContainsFunc(words, isNeverAskedFor) {
			for _, word := range words {
				besideMisprint[word] = w.onLeft[word] <= rare
			}
		}
	}
	isSuspect := func(word string) bool { return w.onLeft[word]+w.inMetarules[word] == 0 || besideMisprint[word] }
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
