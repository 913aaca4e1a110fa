package value

import (
	"cmp"
	"slices"
	"strings"
)

// Compare gives the order in which sets and keys print: by kind, then numbers
// by size, strings by code point, and the rest by their first differing part.
func Compare(a, b Value) int { return compare(a, b, 0) }

// compare descends into the first pair of parts that differ. Hashes find that
// pair, so there is no need to come back up. For depth, see table.sorted.
func compare(a, b Value, depth int) int {
	for {
		if a.isInt() && b.isInt() {
			return cmp.Compare(int64(a.n), int64(b.n))
		}
		if c := cmp.Compare(a.Kind(), b.Kind()); c != 0 || Same(a, b) {
			return c
		}
		switch fa, fb := a.form(), b.form(); {
		case a.Kind() == NumberKind:
			return compareNumbers(a, b)
		case fa == shortForm && fb == shortForm:
			return strings.Compare(a.short(), b.short())
		case a.Kind() == StringKind:
			return compareChars(a.chars(), b.chars())
		case fa != fb:
			return cmp.Compare(fa, fb)
		case fa == boolForm || fa == elemForm:
			return cmp.Compare(int64(a.n), int64(b.n))
		case fa == hostForm:
			a, b = firstDifference(newRope(a.host().Parts()), newRope(b.host().Parts()))
		case fa == listForm || fa == pathForm:
			a, b = firstDifference(a.list(), b.list())
		default:
			a, b = firstDifferentEntry(a.table().sorted(depth), b.table().sorted(depth))
		}
	}
}

// firstDifference returns the first unequal items, or else the lengths.
func firstDifference(r, s *rope[Value]) (a, b Value) {
	for i := 0; i < min(r.len, s.len); {
		at, x, y := r.align(s, i)
		for k := range x {
			if !Equal(x[k], y[k]) {
				return x[k], y[k]
			}
		}
		i = at + len(x)
	}
	return Int(int64(r.len)), Int(int64(s.len))
}

func firstDifferentEntry(x, y []entry) (a, b Value) {
	for i := range min(len(x), len(y)) {
		if !Equal(x[i].key, y[i].key) {
			return x[i].key, y[i].key
		}
		if !Equal(x[i].val, y[i].val) {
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
