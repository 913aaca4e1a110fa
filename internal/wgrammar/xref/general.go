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
	general, ok := l.general[m]
	if !ok {
		general = slices.ContainsFunc(l.Heads, func(h *Head) bool {
			return len(h.Notion) > 0 && l.extent(h.Notion, l.part(m).dfa) != None
		})
		l.general[m] = general
	}
	return general
}

type ruleVar struct {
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
	selects, ok := l.selecting[ruleVar{rule, v}]
	if ok {
		return selects
	}
	l.selecting[ruleVar{rule, v}] = false
	for _, a := range rule.Alternatives {
		for _, m := range a.Members {
			selects = selects || m.Notion.Count(v) > 0 && (!bracketed(m.Notion, v) || l.handsOn(m.Notion, v))
		}
	}
	l.selecting[ruleVar{rule, v}] = selects
	return selects
}

// IsGeneral reports whether a rule takes parts out of its left side, as that for "NOTION option" does.
func (l *Linker) IsGeneral(rule *hyper.Rule) bool {
	return slices.ContainsFunc(rule.Left.Notion, func(it hyper.Item) bool {
		return it.IsVar() && l.Info[it.Meta].Class != meta.Finite && l.Selects(rule, it.Var)
	})
}

func bracketed(n hyper.Notion, v hyper.Var) bool {
	depth := 0
	for _, it := range n {
		if it.IsVar() && it.Var == v && depth <= 0 {
			return false
		}
		depth += strings.Count(it.Marks, "(") - strings.Count(it.Marks, ")")
	}
	return true
}

// handsOn reports whether a member compares a variable with marks, or gives it to one that selects.
func (l *Linker) handsOn(member hyper.Notion, v hyper.Var) bool {
	n, old := member.Canonical()
	for _, link := range l.Links(n) {
		for _, piece := range link.Pieces {
			if x, single := piece.Left.Single(); !single || old[x.Var] != v {
				continue
			}
			if slices.ContainsFunc(piece.Right, func(it hyper.Item) bool {
				return !it.IsVar() || l.Selects(link.Rule, it.Var-hyper.Var(n.Width()))
			}) {
				return true
			}
		}
	}
	return false
}
