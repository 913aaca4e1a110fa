package xref

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// CatchAll reports whether a metanotion can stand for a whole notion of the
// grammar, as NOTION does in "NOTION list".
func (l *Linker) CatchAll(m hyper.Meta) bool {
	isCatchAll, known := l.catchAlls[m]
	if !known {
		isCatchAll = slices.ContainsFunc(l.Heads, func(h *Head) bool {
			return len(h.Notion) > 0 && l.extent(h.Notion, l.domainOf(m).dfa) != None
		})
		l.catchAlls[m] = isCatchAll
	}
	return isCatchAll
}

// IsGeneral reports whether a rule takes notions out of its left side and makes
// members of them, as "NOTION option: NOTION; EMPTY" does.
func (l *Linker) IsGeneral(rule *hyper.Rule) bool {
	return slices.ContainsFunc(rule.Left.Notion, func(it hyper.Item) bool {
		return it.IsVar() && l.Info[it.Meta].Class != meta.Finite && l.Selects(rule, it.Var)
	})
}

type ruleVariable struct {
	rule *hyper.Rule
	v    hyper.Var
}

// Selects reports whether a variable of a rule is a catch-all that helps to
// choose the rules of its members. One that is only handed on in brackets, as by
// "where (NOTION) contains (a)", is a text to work on, and chooses none.
func (l *Linker) Selects(rule *hyper.Rule, v hyper.Var) bool {
	if rule == nil || !l.CatchAll(rule.Vars[v].Meta) {
		return false
	}
	key := ruleVariable{rule, v}
	selects, known := l.selectors[key]
	if known {
		return selects
	}
	l.selectors[key] = false // the answer for a recursive rule that comes back here
	for _, a := range rule.Alternatives {
		for _, m := range a.Members {
			if !selects && m.Notion.Count(v) > 0 {
				selects = !isBracketed(m.Notion, v) || l.choosesRule(m.Notion, v)
			}
		}
	}
	l.selectors[key] = selects
	return selects
}

// isBracketed reports whether a variable stands only between round brackets.
func isBracketed(n hyper.Notion, v hyper.Var) bool {
	depth := 0
	for _, it := range n {
		if it.IsVar() && it.Var == v && depth <= 0 {
			return false
		}
		depth += strings.Count(it.Marks, "(") - strings.Count(it.Marks, ")")
	}
	return true
}

// choosesRule reports whether some rule that a member can use compares one of its
// variables with marks, or gives it to a variable that selects.
func (l *Linker) choosesRule(member hyper.Notion, v hyper.Var) bool {
	pattern, original := member.Canonical()
	for _, link := range l.Links(pattern) {
		depends := func(it hyper.Item) bool {
			return !it.IsVar() || l.Selects(link.Rule, it.Var-hyper.Var(pattern.Width()))
		}
		for _, piece := range link.Pieces {
			x, single := piece.Left.Single()
			if single && original[x.Var] == v && slices.ContainsFunc(piece.Right, depends) {
				return true
			}
		}
	}
	return false
}
