package value

import (
	"cmp"
	"slices"
	"strings"
)

// Compare gives the total order in which sets and keys print: by kind, then
// numbers by size, strings by code point, and the rest by their first differing part.
func Compare(a, b Value) int { return Meter(nil).compare(a, b, sorting{}) }

// Compare is [Compare], metered.
func (m Meter) Compare(a, b Value) int { return m.compare(a, b, sorting{}) }

// compare orders two values lexicographically. Their first pair of unequal
// parts decides, so the loop goes on with that pair and never has to come back.
func (m Meter) compare(a, b Value, how sorting) int {
	for {
		if a.isInt() && b.isInt() {
			return cmp.Compare(a.small(), b.small())
		}
		if a.Kind() != b.Kind() || Same(a, b) {
			return cmp.Compare(a.Kind(), b.Kind())
		}
		switch shape := a.form(); {
		case a.Kind() == NumberKind:
			return m.compareNumbers(a, b)
		case a.Kind() == StringKind:
			return m.compareStrings(a, b)
		case shape != b.form(): // elem(i) comes before a composed selector
			return cmp.Compare(shape, b.form())
		case shape == boolForm || shape == elemForm:
			return cmp.Compare(a.payload(), b.payload())
		case shape == hostForm:
			a, b = m.firstDifferentItems(newRope(a.host().Parts()), newRope(b.host().Parts()))
		case shape == listForm || shape == pathForm:
			a, b = m.firstDifferentItems(a.list(), b.list())
		default:
			a, b = m.firstDifferentEntries(a.table().sorted(m, how), b.table().sorted(m, how))
		}
	}
}

func (m Meter) compareNumbers(a, b Value) int {
	if a.IsFloat() || b.IsFloat() {
		m.count(a.Words() + b.Words())
		return compareWithFloat(a, b)
	}
	words := min(a.Words(), b.Words())
	if a.IsInteger() && b.IsInteger() {
		m.count(words / wordsPerPart)
	} else {
		m.count(productParts(words)) // fractions are multiplied crosswise
	}
	return compareExact(a, b)
}

func (m Meter) compareStrings(a, b Value) int {
	if a.form() == shortForm && b.form() == shortForm {
		return strings.Compare(a.short(), b.short())
	}
	m.count(min(a.Len(), b.Len()) / charsPerPart)
	return compareChars(a.chars(), b.chars())
}

// firstDifferentItems returns the first unequal items, or else the lengths.
func (m Meter) firstDifferentItems(left, right *rope[Value]) (a, b Value) {
	for next := 0; next < min(left.len, right.len); {
		start, leftItems, rightItems := left.nextUnshared(right, next)
		for i := range leftItems {
			if !m.equal(leftItems[i], rightItems[i]) {
				m.count(visitParts + i)
				return leftItems[i], rightItems[i]
			}
		}
		m.count(visitParts + len(leftItems))
		next = start + len(leftItems)
	}
	return Int(int64(left.len)), Int(int64(right.len))
}

// firstDifferentEntries returns the first unequal keys or components, or else the lengths.
func (m Meter) firstDifferentEntries(left, right []entry) (a, b Value) {
	for i := range min(len(left), len(right)) {
		m.count(visitParts)
		if !m.equal(left[i].key, right[i].key) {
			return left[i].key, right[i].key
		}
		if !m.equal(left[i].component, right[i].component) {
			return left[i].component, right[i].component
		}
	}
	return Int(int64(len(left))), Int(int64(len(right)))
}

func compareChars(left, right *rope[char]) int {
	for next := 0; next < min(left.len, right.len); {
		start, leftChars, rightChars := left.nextUnshared(right, next)
		if order := slices.Compare(leftChars, rightChars); order != 0 {
			return order
		}
		next = start + len(leftChars)
	}
	return cmp.Compare(left.len, right.len)
}
