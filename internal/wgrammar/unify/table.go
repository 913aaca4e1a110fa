package unify

import "slices"

// A table is a list, cut into its entries.
type table struct {
	items      []Item
	parts      []tablePart
	byKey      map[string]bucket
	keyLengths []int             // of those in byKey, each once
	others     []int32           // the parts that are looked at for every key
	selected   map[*Value]*Value // by key
	cut        bool              // its variables leave no doubt where the entries end
}

// A bucket is the parts that matter only for the keys that end in one key.
type bucket struct {
	key   []Item
	parts []int32
}

// A tablePart is an entry, a word between entries such as "new", a block of whole entries, or a variable for one of some known entries.
type tablePart struct {
	from, to  int32
	isEntry   bool
	keyLength int // of an entry; see Store.keyLength
}

type tableKey struct {
	list *Value
	form TableForm
}

// TableForm is the sorts of a list's entries, and of their keys. The key of an entry is its longest ending that is one.
type TableForm struct{ Entry, Key Sort }

// Select returns a list without the entries that have another key. It reports
// false if a variable in the list may yet bring an entry with this one.
func (s *Store) Select(list *Value, form TableForm, key *Value) (*Value, bool) {
	t := s.tableOf(list, form)
	if !t.cut {
		return nil, false
	}
	if known := t.selected[key]; known != nil {
		return known, true
	}
	words := s.flatten(key.Items)
	candidates := slices.Clone(t.others)
	for _, length := range t.keyLengths {
		if length <= len(words) {
			s.budget.Charge(1 + int64(length)/itemsPerStep)
			candidates = append(candidates, t.byKey[Key(words[len(words)-length:])].parts...)
		}
	}
	slices.Sort(candidates)
	s.budget.Charge(1 + int64(len(candidates))/itemsPerStep)
	var kept []Item
	for _, index := range slices.Compact(candidates) {
		part := t.parts[index]
		items := t.items[part.from:part.to]
		switch {
		case part.isEntry:
			if s.mayEndIn(items, words) && part.keyLength <= len(words) {
				kept = append(kept, items...)
			}
		case items[0].IsWord():
			kept = append(kept, items...)
		case items[0].isBlock():
			inner, ok := s.Select(s.values[items[0].Number()], form, key)
			if !ok {
				return nil, false
			}
			kept = append(kept, inner.Items...)
		case s.mayHold(items[0].Sort(), form, key):
			return nil, false
		}
	}
	t.selected[key] = s.intern(kept, true)
	return t.selected[key], true
}

// tableOf returns a list as a table, with an index of its keys.
func (s *Store) tableOf(list *Value, form TableForm) *table {
	t := s.tables[tableKey{list, form}]
	if t != nil {
		return t
	}
	t = s.cutTable(list.Items, form)
	t.byKey = map[string]bucket{}
	for i, part := range t.parts {
		keys, known := s.keysOf(part, t.items[part.from:part.to], form)
		if !known {
			t.others = append(t.others, int32(i))
		}
		for _, key := range keys {
			t.byKey[Key(key)] = bucket{key, append(t.byKey[Key(key)].parts, int32(i))}
			t.keyLengths = append(t.keyLengths, len(key))
		}
	}
	slices.Sort(t.keyLengths)
	t.keyLengths = slices.Compact(t.keyLengths)
	s.tables[tableKey{list, form}] = t
	return t
}

// keysOf lists keys, one of which ends each key for which a part of a table may matter. It reports false if it knows none.
func (s *Store) keysOf(part tablePart, items []Item, form TableForm) (keys [][]Item, known bool) {
	if part.isEntry {
		return [][]Item{items[len(items)-part.keyLength:]}, part.keyLength > 0
	}
	if !items[0].IsUnknown() {
		return nil, false
	}
	for _, a := range s.sorts[items[0].Sort()].alternatives {
		inner := s.tableOf(s.intern(a, true), form)
		if !inner.cut || len(inner.others) > 0 {
			return nil, false
		}
		for _, b := range inner.byKey {
			keys = append(keys, b.key)
		}
	}
	return keys, true
}

// keyLength returns the length of the longest key that an entry is sure to end in, or 0.
// A variable before that may yet make it longer.
func (s *Store) keyLength(entry []Item, key Sort) (length int) {
	for at := len(entry) - 1; at >= 0 && entry[at].IsWord() && s.sorts[key].alphabet.Has(entry[at]); at-- {
		if s.belongs(entry[at:], key) == Always {
			length = len(entry) - at
		}
	}
	return length
}

// mayHold reports whether some alternative of a sort made by OneOf is anything but whole entries with other keys.
func (s *Store) mayHold(choice Sort, form TableForm, key *Value) bool {
	return slices.ContainsFunc(s.sorts[choice].alternatives, func(a []Item) bool {
		kept, ok := s.Select(s.intern(a, true), form, key)
		return !ok || len(kept.Items) > 0
	})
}

// mayEndIn reports false if the last words of an entry are sure to differ from a key.
func (s *Store) mayEndIn(entry, key []Item) bool {
	for i := 1; i <= len(key); i++ {
		if i > len(entry) {
			return false
		}
		if it, word := entry[len(entry)-i], key[len(key)-i]; it != word {
			return it.isCycle() || it.IsUnknown() && (s.mayBeEmpty(it) || !word.IsWord() || s.sorts[it.Sort()].last.Has(word))
		}
	}
	return true
}

// cutTable cuts a list from the left, taking the longest entry each time.
func (s *Store) cutTable(items []Item, form TableForm) *table {
	entry := form.Entry
	s.budget.Charge(1 + int64(len(items))/(itemsPerStep/2))
	t := &table{cut: true, selected: map[*Value]*Value{}}
	first := 0
	// A block at the start is a table of its own, if a word follows it that no entry has.
	if len(items) > 1 && items[0].isBlock() && items[1].IsWord() && !s.sorts[entry].alphabet.Has(items[1]) && !slices.ContainsFunc(items[1:], Item.isBlock) {
		t.parts = []tablePart{{from: 0, to: 1}}
		first = 1
	} else {
		items = s.flatten(items)
	}
	t.items = items
	s.bytes += len(items)
	if s.set != nil && s.sorts[form.Key].alphabet.Has(s.set.open[0]) && len(s.UnsortedSets(items)) > 0 {
		return &table{} // a key may yet change its spelling
	}
	isChoice := func(it Item) bool { return it.IsUnknown() && s.sorts[it.Sort()].choice }
	for from := first; from < len(items); {
		part := tablePart{from: int32(from), to: int32(from + 1)}
		if it := items[from]; !isChoice(it) {
			end, sure := s.entryEnd(items, from, entry)
			if !sure || end == from && !it.IsWord() {
				return &table{}
			}
			if end == from && from > 0 && isChoice(items[from-1]) && s.sorts[entry].alphabet.Has(it) {
				return &table{} // the word goes on with the choice's last entry
			}
			if end > from {
				part = tablePart{int32(from), int32(end), true, s.keyLength(items[from:end], form.Key)}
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
			if p.after.accepts || p.inside.Meets(s.sorts[it.Sort()].alphabet) {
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
