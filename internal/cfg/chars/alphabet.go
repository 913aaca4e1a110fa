package chars

import (
	"slices"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/limit"
)

// None is the class of a code point that is in no set.
const None = -1

// Readable is the characters of which samples are made where there is a choice, best first.
const Readable = "abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ_+-*/=<>.,:;!?@$%&^~|()[]{}#'\"`\\ \n\t\réλ中😀"

// Alphabet is the coarsest partition in which each of some sets is a union of
// classes. The sets a-z, a-f and 0-9 give the classes 0-9, a-f and g-z.
// Surrogates are in no class, since no text holds one.
type Alphabet struct {
	Classes []Set // those with the most readable members first, so that searches meet them first

	// The code points are cut into intervals at each end of a range of some set.
	starts []rune  // ascending, from 0
	class  []int32 // by interval
	ascii  [utf8.RuneSelf]int32
}

// NewAlphabet partitions the code points by some sets. It charges a step for each interval of each set.
func NewAlphabet(sets []Set, budget *limit.Budget) *Alphabet {
	a := &Alphabet{starts: []rune{0}}
	surrogates := Scalars.Complement()
	for _, r := range slices.Concat(append(slices.Clip(sets), surrogates)...) {
		a.starts = append(a.starts, r.First, r.Last+1)
	}
	slices.Sort(a.starts)
	a.starts = slices.Compact(a.starts)

	// Each set moves its intervals to new blocks, one for each block that they come from.
	// Block 0 keeps the intervals that are in no set.
	block := make([]int, len(a.starts))
	blocks := 1
	for _, s := range sets {
		moved := map[int]int{}
		for _, r := range s {
			for i := a.interval(r.First); a.starts[i] <= r.Last; i++ {
				budget.Charge(1)
				if moved[block[i]] == 0 {
					moved[block[i]] = blocks
					blocks++
				}
				block[i] = moved[block[i]]
			}
		}
	}
	for i := a.interval(surrogates[0].First); a.starts[i] <= surrogates[0].Last; i++ {
		block[i] = 0
	}
	a.number(block)
	return a
}

// number makes a class of each block of intervals but block 0.
func (a *Alphabet) number(block []int) {
	classes := map[int]int32{0: None}
	meet := func(b int) {
		if _, known := classes[b]; !known {
			classes[b] = int32(len(a.Classes))
			a.Classes = append(a.Classes, nil)
		}
	}
	for _, c := range Readable {
		meet(block[a.interval(c)])
	}
	for i, b := range block {
		meet(b)
		class := classes[b]
		a.class = append(a.class, class)
		if class != None {
			a.Classes[class] = append(a.Classes[class], Span(a.starts[i], a.starts[i+1]-1))
		}
	}
	for i, class := range a.Classes {
		a.Classes[i] = Of(class...)
	}
	for c := range a.ascii {
		a.ascii[c] = a.class[a.interval(rune(c))]
	}
}

func (a *Alphabet) interval(c rune) int {
	i, isStart := slices.BinarySearch(a.starts, c)
	if isStart {
		return i
	}
	return i - 1
}

// Class returns the index of the class of a code point, or None.
func (a *Alphabet) Class(c rune) int {
	if c < utf8.RuneSelf {
		return int(a.ascii[c])
	}
	return int(a.class[a.interval(c)])
}

// ClassesOf returns, ascending, the classes that make up one of the sets.
func (a *Alphabet) ClassesOf(s Set) []int {
	var classes []int
	for _, r := range s {
		for i := a.interval(r.First); a.starts[i] <= r.Last; i++ {
			if a.class[i] != None {
				classes = append(classes, int(a.class[i]))
			}
		}
	}
	slices.Sort(classes)
	return slices.Compact(classes)
}
