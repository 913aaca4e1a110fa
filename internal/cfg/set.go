package cfg

import (
	"iter"
	"math/bits"
	"slices"
)

// Set is a set of terminals of one grammar. The nil Set is empty, and can only be read.
type Set []uint64

// NewSet returns an empty set.
func (g *Grammar) NewSet() Set { return g.NewSets(1).At(0) }

// Has reports whether t is a member.
func (s Set) Has(t Symbol) bool { return uint(t>>6) < uint(len(s)) && s[t>>6]&(1<<(t&63)) != 0 }

// Add makes t a member.
func (s Set) Add(t Symbol) { s[t>>6] |= 1 << (t & 63) }

// Remove takes t out.
func (s Set) Remove(t Symbol) { s[t>>6] &^= 1 << (t & 63) }

// Include adds the members of other, and reports whether any was new.
func (s Set) Include(other Set) bool {
	var added uint64
	for i, word := range other {
		added |= word &^ s[i]
		s[i] |= word
	}
	return added != 0
}

// Exclude takes the members of other out.
func (s Set) Exclude(other Set) {
	for i, word := range other {
		s[i] &^= word
	}
}

// Meets reports whether the sets share a member.
func (s Set) Meets(other Set) bool {
	for i := range min(len(s), len(other)) {
		if s[i]&other[i] != 0 {
			return true
		}
	}
	return false
}

// Common returns a new set of the shared members.
func (s Set) Common(other Set) Set {
	common := slices.Clone(s)
	for i := range common {
		common[i] &= other[i]
	}
	return common
}

// IsEmpty reports whether there is no member.
func (s Set) IsEmpty() bool { return !s.Meets(s) }

// All yields the members in ascending order.
func (s Set) All() iter.Seq[Symbol] {
	return func(yield func(Symbol) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(Symbol(i<<6 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// Sets is an array of sets in one allocation.
type Sets struct {
	width int
	words []uint64
}

// NewSets returns n empty sets.
func (g *Grammar) NewSets(n int) Sets {
	width := (len(g.Terminals) + 63) / 64
	return Sets{width, make([]uint64, n*width)}
}

// At returns one of the sets.
func (s Sets) At(i int) Set { return s.words[i*s.width : (i+1)*s.width : (i+1)*s.width] }

// Len returns the number of sets.
func (s Sets) Len() int { return len(s.words) / s.width }
