package value

import (
	"slices"

	"github.com/langspec/langspec/internal/deep"
)

// sortsPerStack bounds the recursion on one goroutine's stack when sorting needs the order of nested sets.
const sortsPerStack = 10_000

// order is the entries of a table, in the order of their keys.
type order struct {
	entries []entry
	// isForShow is set if they were sorted only to be shown, as in a message or a
	// trace. A run must not get that work for nothing, or its steps would depend
	// on what was shown, so it sorts them again.
	isForShow bool
}

// sorting is what a comparison hands on to the sorts that it needs.
type sorting struct {
	waiting   int // the sorts that wait for it, as comparing keys that are sets sorts those in turn
	isForShow bool
}

// sorted returns the entries in the order of their keys, and remembers it.
func (t *table) sorted(m Meter, how sorting) []entry {
	if t.children == nil && t.len <= 1 {
		return t.bucket
	}
	known := t.order.Load()
	if known != nil && (!known.isForShow || how.isForShow) {
		return known.entries
	}
	entries := make([]entry, 0, t.len)
	t.each(func(e entry) bool {
		entries = append(entries, e)
		return true
	})
	inner := sorting{waiting: how.waiting + 1, isForShow: how.isForShow}
	sort := func() {
		slices.SortFunc(entries, func(a, b entry) int { return m.compare(a.key, b.key, inner) })
	}
	if inner.waiting%sortsPerStack == 0 {
		deep.Continue(sort)
	} else {
		sort()
	}
	// Only a finished order is stored, since the meter may end the sort.
	t.order.CompareAndSwap(known, &order{entries: entries, isForShow: how.isForShow})
	return entries
}

// IsOrdered reports whether Items and At have nothing left to sort.
func (v Value) IsOrdered() bool {
	if !v.hasTable() {
		return true
	}
	known := v.table().order.Load()
	return known != nil && !known.isForShow
}

// Order does the sorting that walking a value would do.
func (m Meter) Order(v Value) {
	if !v.IsOrdered() {
		v.table().sorted(m, sorting{})
	}
}

// Presort sorts every set and object in a value.
//
// A set or object keeps its order once it has been sorted, and whoever sorts it
// is charged. So a value that several runs share, such as a constant of a spec,
// must be presorted: otherwise the first run would pay for the others. The order
// is the only thing in a value that is worked out on demand.
func Presort(v Value) { Meter(nil).Presort(v) }

// Presort is [Presort], metered.
func (m Meter) Presort(v Value) {
	seen := map[identity]bool{} // shared parts can be reached by exponentially many paths
	var pending []Value
	add := func(part Value) {
		if part.Kind() >= ListKind && !seen[part.identity()] {
			seen[part.identity()] = true
			pending = append(pending, part)
		}
	}
	add(v)
	for len(pending) > 0 {
		next := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		m.count(visitParts * next.Len())
		m.Order(next)
		switch next.form() {
		case listForm, pathForm:
			for item := range next.list().each {
				add(item)
			}
		case setForm, objectForm:
			for key, component := range next.Unordered() {
				add(key)
				add(component)
			}
		}
	}
}
