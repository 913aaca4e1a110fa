package unify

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
		if r.may.accepts && lookahead.meets(u.firstWords(it)) {
			cutAt(at)
		}
		if !it.IsWord() {
			p := u.passage(r.may, it)
			switch {
			case !lookahead.meets(p.inside) || u.takesWhole(x, it):
			case it.isCycle() && unfoldings < mostUnfoldings:
				unfoldings++
				items = u.replaceAt(items, at, u.cycles[it.Number()])
				continue
			case it.IsUnknown() && at == 0:
				sc.endsInsideFirst = true
			default:
				sc.obstacle = it
				return sc
			}
			if p.after == u.dead && u.mayBeEmpty(it) {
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

// takesWhole reports that a variable is not to end inside an item, although it
// could. It is part of matching by words that a catch-all never cuts a piece of
// data in two: "where THING1 and THING2" does not match inside a nest that
// declares the operator "and".
func (u *unifier) takesWhole(x, it Item) bool {
	return u.sorts[x.Sort()].catchAll && (it.isCycle() || u.sorts[it.Sort()].data)
}

// lookahead returns the words that a sequence may start with, and whether it may be empty.
func (u *unifier) lookahead(items []Item) (words WordSet, mayBeEmpty bool) {
	items = u.exposeAt(items, 0)
	if len(items) > 0 && !u.mayBeEmpty(items[0]) {
		return u.firstWords(items[0]), false
	}
	words = u.newWordSet()
	for ; len(items) > 0; items = u.exposeAt(items[1:], 0) {
		words.include(u.firstWords(items[0]))
		if !u.mayBeEmpty(items[0]) {
			return words, false
		}
	}
	return words, true
}
