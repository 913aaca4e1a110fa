package yacc

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
)

// A token with the number 0, here END, is the end of the input. Nobody types
// it: the lexer gives it after the last token, as often as the parser asks. So
// the programs are the right quotient of the grammar's language by END*: the
// texts w for which w END ... END is a sentence. Making END empty would be
// wrong, since it could then stand in the middle of a program.
//
// Each nonterminal that can reach END is split in two. Its "inner" form derives
// the phrases without END. Its "final" form derives those that run into the end
// of the input, less their ENDs, and stands only last in a rule:
//
//	lines: line | lines line        start        -> lines | lines_at_end
//	line:  'x' ';' | 'x' END        lines        -> line | lines line
//	                                lines_at_end -> line_at_end | lines line_at_end
//	                                line         -> 'x' ';'
//	                                line_at_end  -> 'x'
//
// The quotient is exact. What is not kept is a choice by which Bison settles a
// conflict in favour of a rule that needs a token after END, or otherwise fails
// for the END in it: the spec has no such rule, and so accepts the program.

// symbolSet is a set of symbols.
type symbolSet map[*symbol]bool

// endSplit knows which forms each symbol has.
type endSplit struct {
	*grammar
	reachesEnd symbolSet // END itself, and the nonterminals whose rules lead to it
	onlyEnds   symbolSet // it derives END*, so it can stand after the end of the input
	inner      symbolSet // it derives a phrase without END
	final      symbolSet // it derives a phrase in which one or more ENDs come last
	finalForms map[*symbol]*symbol
}

// removeEnd rewrites the rules so that they do without the end of the input,
// and accept the same programs.
func (g *grammar) removeEnd(problems *diag.List) {
	if !slices.ContainsFunc(g.symbols, func(s *symbol) bool { return s.isEnd && s.used }) {
		return
	}
	e := g.newEndSplit()
	if !e.inner[g.start] && !e.final[g.start] {
		problems.Errorf(g.start.pos, diag.EmptyLanguage, "the start symbol %s derives no program, since no token can follow the end of the input", g.start.text)
		return
	}
	// Bison prefers shifting END to any reduction. Here that shift is the
	// reduction of a final rule, and of two reductions the earlier wins.
	var shiftingEnd, rules []rule
	for _, r := range g.rules {
		if all(r.right, e.inner) {
			rules = append(rules, r)
		}
		for _, at := range e.endings(r) {
			if r.right[at].isEnd {
				shiftingEnd = e.addFinalRule(shiftingEnd, r, at)
			} else {
				rules = e.addFinalRule(rules, r, at)
			}
		}
	}
	rules = append(shiftingEnd, rules...)
	g.endSplit = len(e.finalForms) > 0
	if e.inner[g.start] && e.final[g.start] {
		either := g.newNonterminal("start", g.start.pos)
		rules = slices.Insert(rules, 0,
			rule{left: either, right: []*symbol{g.start}},
			rule{left: either, right: []*symbol{e.finalForm(g.start)}})
		g.start = either
	}
	g.rules = e.withoutUnreachedForms(rules)
	for _, s := range g.symbols {
		s.used = s.used && !s.isEnd
	}
}

func (g *grammar) newEndSplit() *endSplit {
	e := &endSplit{grammar: g, finalForms: map[*symbol]*symbol{}}
	isEnd := func(s *symbol) bool { return s.isEnd }
	e.reachesEnd = g.leastSet(isEnd, func(r rule, set symbolSet) bool {
		return slices.ContainsFunc(r.right, func(s *symbol) bool { return set[s] })
	})
	wholeRightSide := func(r rule, set symbolSet) bool { return all(r.right, set) }
	e.onlyEnds = g.leastSet(isEnd, wholeRightSide)
	e.inner = g.leastSet(func(s *symbol) bool { return !e.reachesEnd[s] }, wholeRightSide)
	e.final = g.leastSet(isEnd, func(r rule, set symbolSet) bool {
		e.final = set // endings reads the set as it grows
		return len(e.endings(r)) > 0
	})
	return e
}

// leastSet returns the least set that has the symbols for which seed holds, and
// the left side of each rule for which qualifies holds. It is a worklist
// algorithm: a rule is looked at again when a symbol of its right side joins.
func (g *grammar) leastSet(seed func(*symbol) bool, qualifies func(rule, symbolSet) bool) symbolSet {
	set := symbolSet{}
	for _, s := range g.symbols {
		set[s] = seed(s)
	}
	users := map[*symbol][]rule{}
	for _, r := range g.rules {
		for _, s := range r.right {
			users[s] = append(users[s], r)
		}
	}
	for todo := slices.Clone(g.rules); len(todo) > 0; todo = todo[1:] {
		if r := todo[0]; !set[r.left] && qualifies(r, set) {
			set[r.left] = true
			todo = append(todo, users[r.left]...)
		}
	}
	return set
}

func all(symbols []*symbol, set symbolSet) bool {
	return !slices.ContainsFunc(symbols, func(s *symbol) bool { return !set[s] })
}

// endings returns the places on a right side at which the input can end: all
// before is inner, the symbol there is final, and all after needs only ENDs.
func (e *endSplit) endings(r rule) (places []int) {
	for at, s := range r.right {
		if e.final[s] && all(r.right[at+1:], e.onlyEnds) {
			places = append(places, at)
		}
		if !e.inner[s] {
			break
		}
	}
	return places
}

// addFinalRule adds the rule for the phrases of r in which the input ends at a place.
func (e *endSplit) addFinalRule(rules []rule, r rule, at int) []rule {
	final := rule{left: e.finalForm(r.left), right: slices.Clone(r.right[:at])}
	if last := r.right[at]; !last.isEnd {
		final.right = append(final.right, e.finalForm(last))
	}
	// "a: a END" would give a cycle, and "a: END | END END" one rule twice.
	isCycle := len(final.right) == 1 && final.right[0] == final.left
	isRepeat := slices.ContainsFunc(rules, func(other rule) bool {
		return other.left == final.left && slices.Equal(other.right, final.right)
	})
	if isCycle || isRepeat {
		return rules
	}
	return append(rules, final)
}

// finalForm returns the nonterminal for the final phrases of s. One that has no
// others keeps its name.
func (e *endSplit) finalForm(s *symbol) *symbol {
	if !e.inner[s] {
		return s
	}
	if e.finalForms[s] == nil {
		e.finalForms[s] = e.newNonterminal(s.text+"_at_end", s.pos)
	}
	return e.finalForms[s]
}

// withoutUnreachedForms drops the rules that the start symbol cannot reach. The
// split leaves some, such as those for what follows END.
func (e *endSplit) withoutUnreachedForms(rules []rule) []rule {
	rulesOf := map[*symbol][]rule{}
	for _, r := range rules {
		rulesOf[r.left] = append(rulesOf[r.left], r)
	}
	reached := symbolSet{e.start: true}
	for todo := []*symbol{e.start}; len(todo) > 0; todo = todo[1:] {
		for _, r := range rulesOf[todo[0]] {
			for _, s := range r.right {
				if !reached[s] {
					reached[s] = true
					todo = append(todo, s)
				}
			}
		}
	}
	for _, r := range rules {
		if isWritten := r.left.kind != madeUp; isWritten && !reached[r.left] && !e.reachesEnd[r.left] {
			e.dropped.add("rules that no program can reach")
		}
	}
	return slices.DeleteFunc(rules, func(r rule) bool { return !reached[r.left] })
}
