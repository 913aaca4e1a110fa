package value

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// Compare gives the order in which sets and keys print: by kind, then numbers
// by size, strings by code point, and the rest by their first differing part.
func Compare(a, b Value) int { return Meter(nil).compare(a, b, 0) }

// Meter hears of the parts that an operation looks at, for two values can differ
// far down. It may end the work by limit.Abort. A nil one hears nothing.
type Meter func(parts int)

func (m Meter) count(parts int) {
	if m != nil && parts > 0 {
		m(parts)
	}
}

// Compare is [Compare], metered.
func (m Meter) Compare(a, b Value) int { return m.compare(a, b, 0) }

// Order does the sorting that walking a value would do.
func (m Meter) Order(v Value) {
	if !v.IsOrdered() {
		v.table().sorted(m, 0)
	}
}

// productParts is as many parts as could be compared while numbers of so many words are multiplied.
func productParts(words int) int { return int(math.Pow(float64(words), 1.6)) / 2 }

func (m Meter) equal(a, b Value) bool {
	equal, work := Match(a, b)
	m.count(work)
	return equal
}

// compare descends into the first pair of parts that differ. Hashes find that
// pair, so there is no need to come back up. For depth, see table.sorted.
func (m Meter) compare(a, b Value, depth int) int {
	for {
		if a.isInt() && b.isInt() {
			return cmp.Compare(int64(a.n), int64(b.n))
		}
		if c := cmp.Compare(a.Kind(), b.Kind()); c != 0 || Same(a, b) {
			return c
		}
		switch fa, fb := a.form(), b.form(); {
		case a.Kind() == NumberKind:
			if words := min(a.Words(), b.Words()); a.IsInteger() && b.IsInteger() {
				m.count(words / 8)
			} else {
				m.count(productParts(words))
			}
			return compareNumbers(a, b)
		case fa == shortForm && fb == shortForm:
			return strings.Compare(a.short(), b.short())
		case a.Kind() == StringKind:
			m.count(min(a.Len(), b.Len()) / 16)
			return compareChars(a.chars(), b.chars())
		case fa != fb:
			return cmp.Compare(fa, fb)
		case fa == boolForm || fa == elemForm:
			return cmp.Compare(int64(a.n), int64(b.n))
		case fa == hostForm:
			a, b = m.firstDifference(newRope(a.host().Parts()), newRope(b.host().Parts()))
		case fa == listForm || fa == pathForm:
			a, b = m.firstDifference(a.list(), b.list())
		default:
			a, b = m.firstDifferentEntry(a.table().sorted(m, depth), b.table().sorted(m, depth))
		}
	}
}

// firstDifference returns the first unequal items, or else the lengths.
func (m Meter) firstDifference(r, s *rope[Value]) (a, b Value) {
	for i := 0; i < min(r.len, s.len); {
		at, x, y := r.align(s, i)
		for k := range x {
			if !m.equal(x[k], y[k]) {
				m.count(4 + k)
				return x[k], y[k]
			}
		}
		m.count(4 + len(x))
		i = at + len(x)
	}
	return Int(int64(r.len)), Int(int64(s.len))
}

func (m Meter) firstDifferentEntry(x, y []entry) (a, b Value) {
	for i := range min(len(x), len(y)) {
		if m.count(4); !m.equal(x[i].key, y[i].key) {
			return x[i].key, y[i].key
		}
		if !m.equal(x[i].val, y[i].val) {
			return x[i].val, y[i].val
		}
	}
	return Int(int64(len(x))), Int(int64(len(y)))
}

func compareChars(r, s *rope[char]) int {
	for i := 0; i < min(r.len, s.len); {
		at, x, y := r.align(s, i)
		if c := slices.Compare(x, y); c != 0 {
			return c
		}
		i = at + len(x)
	}
	return cmp.Compare(r.len, s.len)
}
