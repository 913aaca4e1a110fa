package words

import (
	"slices"

	"github.com/langspec/langspec/internal/wgrammar/parse"
	"github.com/langspec/langspec/internal/wgrammar/unify"
)

// A set is taken apart in one order, which to a predicate is as good as any. A phrase has
// the order of its text, though. So whatever could give a list the members of a set
// waits for the phrases that may read that list: the attempt's own, and its callers'.

// equationAwaitsText reports whether an equation must wait for that reason.
func (s *search) equationAwaitsText(at *attempt, sides unify.Equation) bool {
	return at.goal.isPhrase() && s.mayBeRead(at, slices.Concat(s.store.TakenApart(sides[0]), s.store.TakenApart(sides[1])))
}

// memberAwaitsText reports whether a member with some arguments must. A predicate may
// give any list the members of a set, but a phrase only one that it is given as a set.
func (s *search) memberAwaitsText(at *attempt, p *pattern, args []*unify.Value) bool {
	if !at.goal.isPhrase() {
		return false
	}
	var lists notion
	for _, arg := range args {
		lists = append(lists, s.store.MemberLists(arg)...)
	}
	if len(lists) > 0 && !p.predicate {
		lists = s.store.TakenApart(s.store.Value(withArgs(p.notion, args)))
	}
	return s.mayBeRead(at, lists)
}

// mayBeRead reports whether one of some variables stands outside every set in an unproved phrase of an attempt, or in its goal.
func (s *search) mayBeRead(at *attempt, variables notion) bool {
	if len(variables) == 0 {
		return false
	}
	var lists renaming
	lists.renameAll(variables)
	reads := func(p *pattern, args []*unify.Value) bool {
		outside := s.store.Resolve(&at.env, withArgs(p.notion, args)).Items
		if !slices.ContainsFunc(outside, lists.has) {
			return false
		}
		for _, set := range slices.Backward(s.store.UnsortedSets(outside)) {
			outside = slices.Concat(outside[:set.From], outside[set.To:])
		}
		return slices.ContainsFunc(outside, lists.has)
	}
	for i, m := range at.members {
		if !m.proved && m.node != parse.Nowhere && reads(at.clause.calls[i].pattern, s.arguments(at, i)) {
			return true
		}
	}
	return reads(at.goal.pattern, at.goal.args)
}
