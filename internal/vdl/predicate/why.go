package predicate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/value"
)

// Mismatch says why a value fails a predicate.
type Mismatch struct {
	Path []value.Value // the selectors that lead to the offending component, the first to apply first
	// Problem completes a sentence whose subject is that component.
	Problem    string
	Suggestion string
	Rule       diag.Pos // the predicate that it fails
	RuleName   string
}

// How much of a path is printed.
const (
	pathShown  = 6  // the selectors at each end of a long path
	keyLongest = 40 // the length of one selector
)

// Describe words the mismatch, in a value that is called whole: "s-b @ s-a(program) is 1, but expected is-string".
func (m Mismatch) Describe(whole string) string {
	if len(m.Path) == 0 {
		return whole + " " + m.Problem
	}
	var keys []string
	for i, key := range slices.Backward(m.Path) {
		if i < pathShown || i >= len(m.Path)-pathShown {
			keys = append(keys, printKey(key))
		} else if i == pathShown {
			keys = append(keys, "…")
		}
	}
	return fmt.Sprintf("%s(%s) %s", strings.Join(keys, " @ "), whole, m.Problem)
}

func printKey(key value.Value) string {
	if key.Kind() == value.StringKind && key.Len() <= keyLongest {
		return key.Key()
	}
	return key.Shortened(keyLongest)
}

// Details points at the predicate, if the spec defines it.
func (m Mismatch) Details() []diag.Detail {
	if m.Rule == (diag.Pos{}) {
		return nil
	}
	return []diag.Detail{{Pos: m.Rule, Text: "as " + m.RuleName + " requires"}}
}

// Why explains why v fails p. It does not abort: if the budget ends, it says only that v fails.
func (m *Matcher) Why(p *Predicate, v value.Value) Mismatch {
	why := Mismatch{Problem: "does not satisfy " + p.name(), Rule: p.Pos, RuleName: p.name()}
	limit.Catch(func() { why = m.locate(p, v) })
	return why
}

// locate finds the component that makes v fail p. Where there is a choice, it
// follows the alternative that v resembles most, as far down as that goes.
func (m *Matcher) locate(p *Predicate, v value.Value) Mismatch {
	why := Mismatch{Rule: p.Pos, RuleName: p.name()}
	for f := m.likeliest(p, v); f != nil; f = m.likeliest(p, v) {
		if f.shape == object {
			why.Rule = f.owner.Pos
			why.RuleName = f.owner.name()
		}
		key, component, expected := m.offender(f, v)
		if f.shape == setOf {
			// No selector leads to a member, so the path ends here.
			why.Problem = fmt.Sprintf("has the member %s, but expected %s", key.Brief(), expected.describe())
			return why
		}
		why.Path = append(why.Path, key)
		if expected == nil {
			why.Problem = fmt.Sprintf("is a component that %s does not allow", f.owner.name())
			why.Suggestion = diag.Nearest(key.Key(), f.missing(v))
			return why
		}
		p = expected
		v = component
	}
	found := v.Brief()
	if v.IsNull() && len(why.Path) > 0 {
		found = "missing"
	}
	why.Problem = fmt.Sprintf("is %s, but expected %s", found, p.describe())
	return why
}

// describe names a predicate, and says what a name that is a choice stands for.
func (p *Predicate) describe() string {
	if len(p.includes) == 1 && p.includes[0].Text != anonymousObject {
		return fmt.Sprintf("%s (%s)", p.Text, p.includes[0].Text)
	}
	return p.Text
}

// missing lists the fixed selectors for which v has no component.
func (f *form) missing(v value.Value) []string {
	var keys []string
	for _, field := range f.fields {
		if v.Select(field.selector).IsNull() {
			keys = append(keys, field.selector.Key())
		}
	}
	return keys
}

// likeliest returns the composite form that v was most likely meant to have, or nil if none stands out.
func (m *Matcher) likeliest(p *Predicate, v value.Value) *form {
	var best *form
	var bestScore, candidates int
	for _, f := range p.forms {
		if !f.shape.isComposite() || !f.kinds.has(v.Kind()) || v.Len() == 0 {
			continue
		}
		candidates++
		// An object is held against the only form of an object, even if they have nothing in common.
		if best == nil && v.Kind() == value.ObjectKind {
			best = f
		}
		if score := m.resemblance(f, v); score > bestScore {
			best = f
			bestScore = score
		}
	}
	if bestScore == 0 && candidates > 1 {
		return nil
	}
	return best
}

// What a value scores for resembling a form.
const (
	sameKindScore   = 1 // the form takes any number of components, in a value of this kind
	wrongFieldScore = 2 // the value has a field's selector, with a component that fails
	rightFieldScore = 3
	tagScore        = 8 // the field is one constant, as in s-op: '+', and the value has it
)

// resemblance scores how likely v was meant to have a form.
func (m *Matcher) resemblance(f *form, v value.Value) (score int) {
	if f.shape != object || len(f.families) > 0 && v.Kind() == value.ObjectKind {
		score = sameKindScore
	}
	for _, field := range f.fields {
		switch component := v.Select(field.selector); {
		case component.IsNull():
			// It is absent, and scores nothing.
		case !m.Holds(field.content, component):
			score += wrongFieldScore
		case len(field.content.forms) == 1 && field.content.forms[0].shape == constant:
			score += tagScore
		default:
			score += rightFieldScore
		}
	}
	return score
}

// offender returns a component of v that makes it fail f, and the predicate
// that the component fails, which is nil if it should not be there at all.
func (m *Matcher) offender(f *form, v value.Value) (key, component value.Value, expected *Predicate) {
	if f.shape == setOf {
		for member := range v.Items() {
			if !m.Holds(f.item, member) {
				return member, member, f.item
			}
		}
	}
	// A misspelt selector is both a component too many and a field that is missing. The first says more.
	for key, component := range v.Components() {
		if !m.admits(f, key, component) {
			return key, component, m.expectedAt(f, key)
		}
	}
	for _, field := range f.fields {
		component := v.Select(field.selector)
		if !m.Holds(field.content, component) {
			return field.selector, component, field.content
		}
	}
	return value.Null, value.Null, nil
}

// expectedAt returns the predicate of a list's items, or of the first family that has a selector, or nil.
func (m *Matcher) expectedAt(f *form, selector value.Value) *Predicate {
	for _, g := range f.families {
		if m.Holds(g.selector, selector) {
			return g.content
		}
	}
	return f.item
}
