package check

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

// A metaAlternative is one alternative of a metarule.
type metaAlternative struct {
	meta  hyper.Meta
	index int
}

// A usage works out which alternatives of metarules take part in some match. Given
//
//	TYPE :: int; function yielding TYPE.
//	SIMPLE :: int; function yeilding SIMPLE.
//
// and the one equation TYPE = SIMPLE, no solution is made with the second
// alternative of SIMPLE. Every test errs towards "used".
type usage struct {
	*Checker
	// suspects has, for each metanotion, the alternatives that are not yet seen to be used.
	suspects map[hyper.Meta][]int
	isInUse  map[hyper.Meta]bool         // some alternative of it is used
	needed   map[hyper.Meta][]hyper.Meta // the answers of below
}

// unusedAlternatives lists the alternatives that no match uses, of the metanotions of which others are used.
func (c *Checker) unusedAlternatives(found matches) (unused []metaAlternative) {
	if !found.complete {
		return nil
	}
	u := usage{Checker: c, suspects: map[hyper.Meta][]int{}, isInUse: map[hyper.Meta]bool{}, needed: map[hyper.Meta][]hyper.Meta{}}
	for m, def := range c.Metanotions {
		for i := range def.Sources {
			if !def.Starred && !c.IsWild(hyper.Meta(m)) {
				u.suspects[hyper.Meta(m)] = append(u.suspects[hyper.Meta(m)], i)
			}
		}
	}
	u.excuse(found)

	// First the equations that use every value of a side, which leave few suspects for the rest.
	equations := u.equations(found)
	for _, e := range equations {
		other, isVariable := e.Right.Single()
		if isVariable && u.hasSuspects(e.Left) && c.Fits(e.Left, other.Meta) {
			u.useAll(e.Left)
		}
	}
	for _, e := range equations {
		for _, v := range hyper.Variables(e.Left) {
			u.tryAlternatives(v, e)
		}
	}

	for m, def := range c.Metanotions {
		for _, i := range u.suspects[hyper.Meta(m)] {
			if u.isInUse[hyper.Meta(m)] && !isLetterOrEmpty(def.Sources[i]) {
				unused = append(unused, metaAlternative{hyper.Meta(m), i})
			}
		}
	}
	return unused
}

// isLetterOrEmpty tells the alternatives that are there for completeness, as all the letters of an alphabet are.
func isLetterOrEmpty(w hyper.Written) bool {
	_, ground := w.Notion.Ground()
	return ground && len(w.Words.Proper()) == 0
}

// excuse counts as used what cannot be judged by matches: the metanotions that
// representations name, those of general rules and of the patterns that these cannot
// be seen to take apart, and those of left sides that nothing matches.
func (u *usage) excuse(found matches) {
	for _, s := range u.Symbols {
		u.useAll(s.Key.Notion)
	}
	for _, pattern := range found.notTakenApart {
		u.useAll(pattern)
	}
	isMatched := found.rules()
	for _, rule := range u.Rules {
		if !isMatched[rule] || u.IsGeneral(rule) {
			u.useAll(rule.Left.Notion)
		}
	}
}

// equations returns the pieces of the matches, once each and both ways round. A
// piece that only hands a part to a general rule is left out: the part has matches of its own.
func (u *usage) equations(found matches) (all []xref.Equation) {
	seen := map[[2]string]bool{}
	add := func(left, right hyper.Notion) {
		left, _ = left.Canonical()
		right, _ = right.Canonical()
		if key := [2]string{left.Key(), right.Key()}; !seen[key] {
			seen[key] = true
			all = append(all, xref.Equation{Left: left, Right: right.Shift(left.Width())})
		}
	}
	for _, m := range found.all {
		for _, piece := range m.Pieces {
			if !u.hasSelector(m.Rule, piece.Right, m.pattern.Width()) {
				add(piece.Left, piece.Right)
				add(piece.Right, piece.Left)
			}
		}
	}
	return all
}

// below lists the metanotions that the alternatives of one need, directly or not.
func (u *usage) below(m hyper.Meta) []hyper.Meta {
	list, known := u.needed[m]
	if !known {
		list = u.Needed(meta.Used(u.Metanotions[m].Alternatives...)...)
		u.needed[m] = list
	}
	return list
}

func (u *usage) hasSuspects(n hyper.Notion) bool {
	isSuspect := func(m hyper.Meta) bool { return len(u.suspects[m]) > 0 }
	return slices.ContainsFunc(meta.Used(n), func(m hyper.Meta) bool { return isSuspect(m) || slices.ContainsFunc(u.below(m), isSuspect) })
}

// useAll clears every alternative from which a value of a notion can be made.
func (u *usage) useAll(n hyper.Notion) {
	for _, m := range u.Needed(meta.Used(n)...) {
		delete(u.suspects, m)
	}
}

// tryAlternatives clears the suspects that may be used for a variable on the left
// of an equation. One of its own is put in its place. One that lies deeper may
// stand anywhere in the value, so it is enough that the right side can contain it.
func (u *usage) tryAlternatives(v hyper.Item, e xref.Equation) {
	u.clear(v.Meta, func(alternative hyper.Notion) bool {
		value := alternative.Untied(e.Left.Width() + e.Right.Width())
		_, solvable := u.Cut(xref.Equation{Left: hyper.Substitution{v.Var: value}.Apply(e.Left), Right: e.Right})
		return solvable
	})
	for _, m := range u.below(v.Meta) {
		u.clear(m, func(alternative hyper.Notion) bool { return u.MayContain(e.Right, alternative) })
	}
}

// clear takes the alternatives of a metanotion that pass a test off its suspects.
func (u *usage) clear(m hyper.Meta, mayBeUsed func(alternative hyper.Notion) bool) {
	before := len(u.suspects[m])
	u.suspects[m] = slices.DeleteFunc(u.suspects[m], func(i int) bool { return mayBeUsed(u.Metanotions[m].Alternatives[i]) })
	u.isInUse[m] = u.isInUse[m] || len(u.suspects[m]) < before
}

// reportUnused warns of the unused alternatives that no dead member accounts for.
func (c *Checker) reportUnused(unused []metaAlternative) {
	var reported []hyper.Meta
	for m := range c.dead {
		reported = append(reported, meta.Used(m.Notion)...)
	}
	accountedFor := c.Needed(reported...)
	for _, a := range unused {
		if slices.Contains(accountedFor, a.meta) {
			continue
		}
		def := c.Metanotions[a.meta]
		w := def.Sources[a.index]
		c.d.Warnf(w.Pos, diag.UnusedAlternative, "no value of %s that is made with the alternative %s takes part in any match", def.Name, w.Quoted())
	}
}
