package predicate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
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

// pathShown is the number of selectors that are printed at each end of a long path.
const pathShown = 6

// Describe words the mismatch, in a value that is called whole.
func (m Mismatch) Describe(whole string) string {
	if len(m.Path) == 0 {
		return whole + " " + m.Problem
	}
	var keys []string
	for i, key := range slices.Backward(m.Path) {
		if i < pathShown || i >= len(m.Path)-pathShown {
			keys = append(keys, key.Shortened(40))
			if key.Kind() == value.StringKind && key.Len() <= 40 {
				keys[len(keys)-1] = key.Key()
			}
		} else if i == pathShown {
			keys = append(keys, "…")
		}
	}
	return fmt.Sprintf("%s(%s) %s", strings.Join(keys, " @ "), whole, m.Problem)
}

// Details points at the predicate, if the spec defines it.
func (m Mismatch) Details() []diag.Detail {
	if m.Rule == (diag.Pos{}) {
		return nil
	}
	return []diag.Detail{{Pos: m.Rule, Text: "as " + m.RuleName + " requires"}}
}

// Why explains why v fails p. Where there is a choice, it follows the
// alternative that v resembles most, as far down as that goes.
func (m *Matcher) Why(p *Predicate, v value.Value) Mismatch {
	why := Mismatch{Rule: p.Pos, RuleName: p.name()}
	for {
		f := m.likeliest(p, v)
		if f == nil {
			break
		}
		if f.shape == object {
			why.Rule, why.RuleName = f.owner.Pos, f.owner.name()
		}
		key, component, expected := m.offender(f, v)
		if f.shape == setOf {
			why.Problem = fmt.Sprintf("has the member %s, but expected %s", key.Brief(), expected.describe())
			return why
		}
		why.Path = append(why.Path, key)
		if expected == nil {
			why.Problem = fmt.Sprintf("is a component that %s does not allow", f.owner.name())
			why.Suggestion = diag.Nearest(key.Key(), f.missing(v))
			return why
		}
		p, v = expected, component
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
	bestScore, candidates := 0, 0
	for _, f := range p.forms {
		if f.shape < object || !f.kinds.has(v.Kind()) || v.Len() == 0 {
			continue
		}
		if candidates++; best == nil && v.Kind() == value.ObjectKind {
			best = f
		}
		if score := m.resemblance(f, v); score > bestScore {
			best, bestScore = f, score
		}
	}
	if bestScore == 0 && candidates > 1 {
		return nil
	}
	return best
}

func (m *Matcher) resemblance(f *form, v value.Value) (score int) {
	if f.shape != object || len(f.families) > 0 && v.Kind() == value.ObjectKind {
		score = 1
	}
	for _, field := range f.fields {
		switch component := v.Select(field.selector); {
		case component.IsNull():
		case !m.Holds(field.content, component):
			score += 2
		case len(field.content.forms) == 1 && field.content.forms[0].shape == constant:
			score += 8 // a tag
		default:
			score += 3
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
	for key, component := range v.Components() {
		if m.admits(f, key, component) {
			continue
		}
		expected = f.item
		for _, g := range slices.Backward(f.families) {
			if m.Holds(g.selector, key) {
				expected = g.content
			}
		}
		return key, component, expected
	}
	for _, field := range f.fields {
		if key, component, expected = field.selector, v.Select(field.selector), field.content; !m.Holds(expected, component) {
			break
		}
	}
	return key, component, expected
}
