package predicate

import (
	"slices"

	"github.com/langspec/langspec/internal/value"
)

// Union is the values that satisfy one of some predicates, or equal one of some constants.
type Union struct {
	Predicates []*Predicate
	Constants  []value.Value
}

// wholeKinds returns the kinds all of whose values one of the predicates holds for.
func (u Union) wholeKinds() (whole kinds) {
	for _, p := range u.Predicates {
		whole |= p.always
	}
	return whole
}

// CoversEverything reports whether the union is known to have every value, as is-any does.
func (u Union) CoversEverything() bool { return u.wholeKinds() == anyKind }

// Covers reports whether every value that satisfies p is known to be in the union.
//
// This is structural subtyping of recursive types, decided by coinduction as
// Amadio and Cardelli do: a pair of forms that is being compared further up is
// assumed to fit. Each composite form of p must lie within a single form of the
// union, so the answer may be false where p is covered only piecewise.
func (m *Matcher) Covers(u Union, p *Predicate) bool {
	c := coverage{Matcher: m, assumed: map[[2]*form]bool{}}
	return c.covers(u, p)
}

// maxCoverDepth bounds the recursion of one comparison. A deeper one is not proved.
const maxCoverDepth = 200

type coverage struct {
	*Matcher
	assumed map[[2]*form]bool // the pairs being compared: the outer form, then the inner
}

func (c coverage) covers(u Union, p *Predicate) bool {
	if slices.Contains(u.Predicates, p) {
		return true
	}
	return !slices.ContainsFunc(p.forms, func(f *form) bool { return !c.coversForm(u, f) })
}

func (c coverage) includes(outer, inner *Predicate) bool {
	return c.covers(Union{Predicates: []*Predicate{outer}}, inner)
}

// coversForm is covers for one alternative.
func (c coverage) coversForm(u Union, f *form) bool {
	c.budget.Charge(int64(1 + len(u.Predicates) + len(u.Constants)))
	uncovered := f.kinds &^ u.wholeKinds()
	switch {
	case uncovered == 0:
		return true
	case f.shape == constant:
		return c.has(u, f.constant)
	case f.shape == class && uncovered == kindsOf(value.NullKind):
		return c.has(u, value.Null)
	case f.shape == class && uncovered == kindsOf(value.BoolKind):
		return c.has(u, value.Bool(true)) && c.has(u, value.Bool(false))
	}
	for _, p := range u.Predicates {
		if slices.ContainsFunc(p.forms, func(outer *form) bool { return c.within(outer, f) }) {
			return true
		}
	}
	return false
}

func (c coverage) has(u Union, v value.Value) bool {
	return slices.ContainsFunc(u.Constants, func(w value.Value) bool { return value.Equal(v, w) }) ||
		slices.ContainsFunc(u.Predicates, func(p *Predicate) bool { return c.Holds(p, v) })
}

// within reports whether every value of the inner form has the outer form.
func (c coverage) within(outer, inner *form) bool {
	c.budget.Charge(1)
	pair := [2]*form{outer, inner}
	if outer == inner || c.assumed[pair] {
		return true
	}
	if outer.shape != inner.shape || inner.kinds&^outer.kinds != 0 || len(c.assumed) >= maxCoverDepth {
		return false
	}
	c.assumed[pair] = true
	defer delete(c.assumed, pair)
	switch inner.shape {
	case listOf, setOf:
		return c.includes(outer.item, inner.item)
	case object:
		return c.objectWithin(outer, inner)
	}
	return inner.shape == integer
}

// objectWithin is within for two forms of objects.
func (c coverage) objectWithin(outer, inner *form) bool {
	// The outer form must allow each component that the inner one can have.
	for _, field := range inner.fields {
		content := outer.field(field.selector)
		if content == nil || !c.includes(content, field.content) {
			return false
		}
	}
	for _, g := range inner.families {
		allows := func(h family) bool { return c.includes(h.selector, g.selector) && c.includes(h.content, g.content) }
		if !slices.ContainsFunc(outer.families, allows) {
			return false
		}
	}
	// Any further field of the outer form must be optional, and no family of the inner one may supply it.
	for _, field := range outer.fields {
		if inner.field(field.selector) == nil && (len(inner.families) > 0 || !c.Holds(field.content, value.Null)) {
			return false
		}
	}
	return true
}
