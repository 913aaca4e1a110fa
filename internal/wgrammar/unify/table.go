package unify

import "slices"

// A table is a list, cut into its entries.
type table struct {
	parts []tablePart
	cut   bool // its variables leave no doubt where the entries end
}

// A tablePart is an entry, a word between entries such as "new", or a variable for one of some known entries.
type tablePart struct {
	from, to int32
	isEntry  bool
}

type tableKey struct {
	list  *Value
	entry Sort
}

// Select returns a list without those entries that do not end in a key. It
// reports false if a variable in the list may yet bring such an entry.
func (s *Store) Select(list *Value, entry Sort, key *Value) (*Value, bool) {
	t := s.tables[tableKey{list, entry}]
	if t == nil {
		t = s.cutTable(list.Items, entry)
		s.tables[tableKey{list, entry}] = t
	}
	if !t.cut {
		return nil, false
	}
	s.budget.Charge(1 + int64(len(t.parts))/itemsPerStep)
	var kept []Item
	for _, part := range t.parts {
		items := list.Items[part.from:part.to]
		switch {
		case part.isEntry:
			if mayEndIn(items, key.Items) {
				kept = append(kept, items...)
			}
		case items[0].IsWord():
			kept = append(kept, items...)
		case s.mayHold(items[0].Sort(), entry, key):
			return nil, false
		}
	}
	return s.intern(kept, true), true
}

// mayHold reports whether some alternative of a sort made by OneOf is anything but whole entries with other keys.
func (s *Store) mayHold(choice, entry Sort, key *Value) bool {
	return slices.ContainsFunc(s.sorts[choice].alternatives, func(a []Item) bool {
		kept, ok := s.Select(s.intern(a, true), entry, key)
		return !ok || len(kept.Items) > 0
	})
}

func mayEndIn(entry, key []Item) bool {
	for i := 1; i <= len(key); i++ {
		if i > len(entry) {
			return false
		}
		if it := entry[len(entry)-i]; it != key[len(key)-i] {
			return !it.IsWord()
		}
	}
	return true
}

// cutTable cuts a list from the left, taking the longest entry each time.
func (s *Store) cutTable(items []Item, entry Sort) *table {
	s.budget.Charge(1 + int64(len(items))/(itemsPerStep/2))
	t := &table{cut: true}
	for from := 0; from < len(items); {
		part := tablePart{from: int32(from), to: int32(from + 1)}
		if it := items[from]; !it.IsUnknown() || !s.sorts[it.Sort()].choice {
			end, sure := s.entryEnd(items, from, entry)
			if !sure || end == from && !it.IsWord() {
				return &table{}
			}
			if end > from {
				part = tablePart{int32(from), int32(end), true}
			}
		}
		t.parts = append(t.parts, part)
		from = int(part.to)
	}
	return t
}

// entryEnd returns the end of the longest entry that starts at an index, or that
// index if there is none. It is not sure if an entry may end in or with a variable.
func (s *Store) entryEnd(items []Item, from int, entry Sort) (end int, sure bool) {
	end = from
	q := s.start(entry)
	for at := from; at < len(items); at++ {
		it := items[at]
		if it.IsUnknown() {
			p := s.passage(q, it)
			if p.after.accepts || p.inside.meets(s.sorts[it.Sort()].alphabet) {
				return from, false
			}
			if p.after == s.dead && !s.continuesPast(q, items[at:]) {
				break
			}
		}
		q = s.mayPass(q, it)
		if q == s.dead {
			break
		}
		if q.accepts {
			end = at + 1
		}
	}
	return end, q != s.vague
}

// continuesPast reports whether a state can read on after some variables that it cannot read, if those are empty.
func (s *Store) continuesPast(q *state, items []Item) bool {
	for _, it := range items {
		if it.IsWord() {
			return s.step(q, it) != s.dead
		}
		if s.passage(q, it).after != s.dead {
			return true
		}
		if !s.mayBeEmpty(it) {
			break
		}
	}
	return false
}
