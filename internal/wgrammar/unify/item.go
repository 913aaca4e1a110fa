// Package unify solves equations between hypernotions, word by word.
//
// A value is a sequence of words and variables. Each variable has a sort, which
// is a metanotion: a context-free language over words. Such word equations are
// undecidable, so the unifier is complete or says that it must wait: the
// solutions that it returns, each with the equations that it could not finish,
// cover every solution there is. It guesses nothing.
//
// It works from the left, by Levi's lemma. A variable at the front of one side
// takes some of the items of the other, and the automaton of its sort tells
// which. If it may also end inside a variable there, the equation waits.
//
// Some self-embedding sorts are terms: none of their values starts another, as
// with the modes of ALGOL 68. Two terms that start together therefore end
// together, which lets an automaton step over a variable for one. A spec may
// assume two more things of terms: that one form is a set, and that a term may
// contain itself. Values are kept in a normal form in which equal sets and
// bisimilar cycles are the same items. A set that is all variables, such as
// "union of MOODS MOOD mode", takes another apart in just one of its orders. That
// is complete only where the order does not matter, which the caller must see to.
//
// The files:
//
//	item.go, grammar.go     words and sorts, as the spec gives them
//	code.go                 when letters cannot run together
//	automaton.go, pass.go   the automaton of each sort, built as it is needed
//	store.go, share.go      values and bindings
//	unify.go, scan.go       the unifier
//	term.go, cycle.go       terms, sets and cycles
//	spell.go                cycles in the grammar's own forms
//	segment.go              parts of values, for rules that cut inside one
//	table.go, compare.go    lists of entries with keys; prefixes and infixes
package unify

// Item is a word, a variable, a frozen variable, a cycle (a term that contains itself), or a block (a shared value).
type Item uint64

// Sort is the set of values that a variable ranges over. The first are the grammar's metanotions, in order.
type Sort int32

// An item holds its kind in the top two bits, then a sort, and a number in the lower half.
const (
	kindShift = 62
	sortShift = 32

	wordKind     Item = 0 << kindShift
	cycleKind    Item = 1 << kindShift
	variableKind Item = 2 << kindShift
	frozenKind   Item = 3 << kindShift
	kindMask     Item = 3 << kindShift
	// A block has the kind of a cycle, and this in place of a sort.
	blockKind = cycleKind | 1<<sortShift
)

// Variable returns the variable with a number.
func Variable(sort Sort, number int) Item { return variableKind | Item(sort)<<sortShift | Item(number) }

// Frozen returns a variable that stands for an unknown constant, and is never given a value.
func Frozen(sort Sort, number int) Item { return frozenKind | Item(sort)<<sortShift | Item(number) }

// IsWord reports whether an item is a word.
func (it Item) IsWord() bool { return it&kindMask == wordKind }

// IsVariable reports whether an item is a variable that may be given a value.
func (it Item) IsVariable() bool { return it&kindMask == variableKind }

// IsFrozen reports whether an item is a frozen variable.
func (it Item) IsFrozen() bool { return it&kindMask == frozenKind }

// IsUnknown reports whether an item is a variable, frozen or not.
func (it Item) IsUnknown() bool { return it >= variableKind }

func (it Item) isCycle() bool { return it>>sortShift == cycleKind>>sortShift }

func (it Item) isBlock() bool { return it>>sortShift == blockKind>>sortShift }

// Sort returns the sort of a variable, frozen or not.
func (it Item) Sort() Sort { return Sort((it &^ kindMask) >> sortShift) }

// Number tells an item from the others of its kind.
func (it Item) Number() int { return int(uint32(it)) }

// WordSet is a set of the words of one grammar.
type WordSet []uint64

// Has reports whether a word is in the set.
func (s WordSet) Has(word Item) bool { return s[word/64]&(1<<(word%64)) != 0 }

func (s WordSet) add(word Item) { s[word/64] |= 1 << (word % 64) }

// include adds another set, and reports whether that added anything.
func (s WordSet) include(other WordSet) (grew bool) {
	for i, bits := range other {
		grew = grew || bits&^s[i] != 0
		s[i] |= bits
	}
	return grew
}

// Meets reports whether two sets have a word in common.
func (s WordSet) Meets(other WordSet) bool {
	for i, bits := range other {
		if bits&s[i] != 0 {
			return true
		}
	}
	return false
}

// Within reports whether every word of the set is in another.
func (s WordSet) Within(other WordSet) bool {
	for i, bits := range s {
		if bits&^other[i] != 0 {
			return false
		}
	}
	return true
}
