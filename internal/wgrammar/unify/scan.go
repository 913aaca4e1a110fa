package unify

import (
	"math"
	"slices"
)

// mostUnfoldings bounds the cycles that one scan opens.
const mostUnfoldings = 64

// A scan is where a variable may end, if it starts where a sequence does.
type scan struct {
	items []Item // the sequence, without bound variables as far as it was read
	cuts  []cut
	empty []int // the indexes of variables that must be empty if a cut lies beyond them

	endsInsideFirst bool // the first item is a variable, and it may end inside that
	obstacle        Item // a later item that it may end inside, or 0; the cuts are then not all
}

// A cut is a place between two items.
type cut struct {
	at          int
	fits        bool // the items before it are sure to be of the variable's sort
	holdsItself bool // the variable is among them
}

// scan runs the automaton of a variable over a sequence. It looks one word ahead:
// the variable can end only where what follows it can start.
func (u *unifier) scan(x Item, following, items []Item) (sc scan) {
	lookahead, mayEnd := u.lookahead(following)
	r := u.startReading(x.Sort())
	holdsItself := false
	moved := true // since the last cut; if not, that cut covers this place too
	cutAt := func(at int) {
		if moved {
			sc.cuts = append(sc.cuts, cut{at, u.accepts(&r) == Always, holdsItself})
			moved = false
		}
	}
	at := 0
	for unfoldings := 0; r.may != u.dead; {
		items = u.exposeAt(items, at)
		if at == len(items) {
			if r.may.accepts && mayEnd {
				cutAt(at)
			}
			break
		}
		it := items[at]
		startsWithCut := len(following) > 0 && following[0].IsWord() && u.takesWhole(x, it) // its first word would be cut off
		if r.may.accepts && lookahead.Meets(u.firstWords(it)) && !startsWithCut {
			cutAt(at)
		}
		if !it.IsWord() {
			p := u.passage(r.may, it)
			switch {
			case !lookahead.Meets(p.inside) || u.takesWhole(x, it):
				// The variable cannot end inside this item.
			case !u.mayStraddle(following, items[at:]) || len(items)-at > u.longestTail(following, items):
				// It could, but what follows it cannot match the rest.
			case it.isBlock() || it.isCycle() && unfoldings < mostUnfoldings:
				// It may, and the words of the item are known, so they are read.
				unfoldings++
				items = u.replaceAt(items, at, u.bodyOf(it))
				continue
			case it.IsUnknown() && at == 0:
				sc.endsInsideFirst = true
			default:
				sc.obstacle = it
				return sc
			}
			if p.after == u.dead && u.mayBeEmpty(it) {
				// The variable can get past this item only if the item is empty.
				sc.empty = append(sc.empty, at)
				at++
				continue
			}
		}
		u.read(&r, it)
		holdsItself = holdsItself || it == x
		moved = true
		at++
	}
	u.budget.Charge(2 + int64(at)/(itemsPerStep/2))
	sc.items = items
	return sc
}

// shortPattern bounds the items after a cut that are examined beyond the first.
const shortPattern = 16

// isPlain reports whether a sequence is short, and has only words and variables without values.
func (u *unifier) isPlain(items []Item) bool {
	return len(items) <= shortPattern && !slices.ContainsFunc(items, func(it Item) bool {
		return !it.IsWord() && (!it.IsUnknown() || u.valueOf(it) != nil)
	})
}

// wordsOf returns the words that a word or a variable may have.
func (s *Store) wordsOf(it Item) WordSet {
	if it.IsWord() {
		return s.only[it]
	}
	return s.sorts[it.Sort()].alphabet
}

// longestTail returns the most items that can lie after a cut, or in part after
// it. It reads them from the end, until what follows the cut cannot hold them. So
// "NEST new DECS" need not look into any layer of a nest but the last.
func (u *unifier) longestTail(following, items []Item) int {
	if len(following) == 0 || !u.isPlain(following) {
		return math.MaxInt
	}
	// If the first item is a word that no variable can hold, its occurrences are counted.
	first := following[0]
	counted := u.isOutsideTerms(first)
	occurrences := 0
	words := u.newWordSet()
	for _, it := range following {
		words.include(u.wordsOf(it))
		if it == first {
			occurrences++
		} else if counted && u.wordsOf(it).Has(first) {
			counted = false
		}
	}
	u.budget.Charge(int64(len(items)) / itemsPerStep)
	for at, it := range slices.Backward(items) {
		if it == first {
			occurrences--
		}
		switch {
		case u.valueOf(it) != nil:
			return math.MaxInt // its value will take its place, and the count would be off
		case it.IsWord() && !words.Has(it):
			return len(items) - at - 1
		case counted && occurrences == 0:
			return len(items) - at
		}
	}
	return math.MaxInt
}

// mayStraddle reports false if what follows a cut cannot start inside the first of some items and go on with the second.
func (u *unifier) mayStraddle(following, items []Item) bool {
	if !items[0].IsUnknown() || !u.isPlain(following) || len(items) > 1 && (u.valueOf(items[1]) != nil || u.mayBeEmpty(items[1])) {
		return true
	}
	next := u.newWordSet() // the words that the second item may start with
	if len(items) > 1 {
		next = u.firstWords(items[1])
	}
	if len(following) > 1 && following[0].IsWord() && following[1].IsWord() && !u.wordsOf(items[0]).Has(following[1]) {
		return next.Has(following[1])
	}
	if len(items) == 1 {
		return true
	}
	// That word is not the first of what follows the cut.
	if first := following[0]; !first.IsWord() && u.sorts[first.Sort()].later.Meets(next) {
		return true
	}
	return slices.ContainsFunc(following[1:], func(it Item) bool { return u.wordsOf(it).Meets(next) })
}

// takesWhole reports that a variable is not to end inside an item, although it could. See UnifyWhole.
func (u *unifier) takesWhole(x, it Item) bool {
	return u.whole && u.sorts[x.Sort()].catchAll && it.IsUnknown() && u.sorts[it.Sort()].data
}

// lookahead returns the words that a sequence may start with, and whether it may be empty.
func (u *unifier) lookahead(items []Item) (words WordSet, mayBeEmpty bool) {
	items = u.exposeAt(items, 0)
	if len(items) > 0 && !u.mayBeEmpty(items[0]) {
		return u.firstWords(items[0]), false
	}
	words = u.newWordSet()
	for read := 0; len(items) > 0; items = u.exposeAt(items[1:], 0) {
		read++
		if read > shortPattern {
			return u.allWords, true // a long row of variables would be read again for each of them
		}
		words.include(u.firstWords(items[0]))
		if !u.mayBeEmpty(items[0]) {
			return words, false
		}
	}
	return words, true
}
