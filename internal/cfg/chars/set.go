// Package chars has sets of code points, and the partition of all code points
// into the classes that a grammar tells apart.
package chars

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/langspec/langspec/internal/cfg/ebnf"
)

// Range is the code points from First to Last, both included.
type Range = ebnf.Range

// Span returns a range.
func Span(first, last rune) Range { return Range{First: first, Last: last} }

// Set is a set of code points. Its ranges ascend, and no two of them touch.
type Set []Range

// Scalars is what a text can hold: all code points but the surrogates.
var Scalars = Set{Span(0, 0xD7FF), Span(0xE000, unicode.MaxRune)}

// Of returns the set of the code points in any of the ranges.
func Of(ranges ...Range) Set {
	sorted := slices.SortedFunc(slices.Values(ranges), func(a, b Range) int { return cmp.Compare(a.First, b.First) })
	var s Set
	for _, r := range sorted {
		if last := len(s) - 1; last >= 0 && r.First <= s[last].Last+1 {
			s[last].Last = max(s[last].Last, r.Last)
		} else {
			s = append(s, r)
		}
	}
	return s
}

// One returns the set of one code point.
func One(c rune) Set { return Set{Span(c, c)} }

// EitherCase returns the set of a character and, if it is an ASCII letter, of
// its other case. That is what RFC 5234 means by case-insensitive.
func EitherCase(c rune) Set {
	if c > unicode.MaxASCII {
		return One(c)
	}
	upper := unicode.ToUpper(c)
	lower := unicode.ToLower(c)
	return Of(Span(upper, upper), Span(lower, lower))
}

// Complement returns the code points that are not in s.
func (s Set) Complement() Set {
	var gaps Set
	next := rune(0)
	for _, r := range s {
		if next < r.First {
			gaps = append(gaps, Span(next, r.First-1))
		}
		next = r.Last + 1
	}
	if next <= unicode.MaxRune {
		gaps = append(gaps, Span(next, unicode.MaxRune))
	}
	return gaps
}

// Minus returns the code points of s that are not in other.
func (s Set) Minus(other Set) Set { return Of(slices.Concat(s.Complement(), other)...).Complement() }

// Only returns the member of a set that has just one.
func (s Set) Only() (c rune, ok bool) {
	if len(s) != 1 || s[0].First != s[0].Last {
		return 0, false
	}
	return s[0].First, true
}

// Pattern returns an RE2 pattern that matches one member. The set must not be empty.
func (s Set) Pattern() string {
	var b strings.Builder
	for _, r := range s {
		fmt.Fprintf(&b, `\x{%X}`, r.First)
		if r.Last > r.First {
			fmt.Fprintf(&b, `-\x{%X}`, r.Last)
		}
	}
	return "[" + b.String() + "]"
}

// Words returns the set as a message lists it: '+', '0'-'9', U+0080-U+10FFFF.
// Two neighbours are listed one by one. The gap of the surrogates is not shown.
func (s Set) Words() []string {
	if i := slices.IndexFunc(s, func(r Range) bool { return r.Last == Scalars[0].Last }); i >= 0 && i+1 < len(s) && s[i+1].First == Scalars[1].First {
		s = Of(append(slices.Clone(s), Span(s[i].Last, s[i+1].First))...)
	}
	var words []string
	for _, r := range s {
		switch r.Last - r.First {
		case 0:
			words = append(words, Name(r.First))
		case 1:
			words = append(words, Name(r.First), Name(r.Last))
		default:
			words = append(words, Name(r.First)+"-"+Name(r.Last))
		}
	}
	return words
}

// Name returns a character in quotes if it is ASCII and can be typed, and else its number.
func Name(c rune) string {
	switch {
	case c == '\t':
		return `'\t'`
	case c == '\n':
		return `'\n'`
	case c == '\r':
		return `'\r'`
	case c == '\'':
		return `"'"`
	case ' ' <= c && c <= '~':
		return "'" + string(c) + "'"
	}
	return fmt.Sprintf("U+%04X", c)
}
