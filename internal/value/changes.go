package value

// Changes hands visit the components or members of v, leaving out many that
// old has too: all those in the structure that the two share. It stops when
// visit returns false, and reports whether it got through. For a version of a
// collection that is a few edits from old, this takes logarithmic time.
//
// An item of a list may be left out because old has it at another index.
func (v Value) Changes(old Value, visit func(key, component Value) bool) bool {
	switch f := v.form(); {
	case f == listForm && old.form() == f:
		return changedItems(v.list(), old.list(), visit)
	case (f == objectForm || f == setForm) && old.form() == f:
		return changedEntries(&v.table().trie, &old.table().trie, visit)
	}
	for key, component := range v.Unordered() {
		if !visit(key, component) {
			return false
		}
	}
	return true
}

func changedEntries(t, old *trie, visit func(key, component Value) bool) bool {
	switch {
	case t == old || t == nil:
		return true
	case t.forks != nil && old != nil && old.forks != nil:
		for digit, child := range t.forks {
			if !changedEntries(child, old.forks[digit], visit) {
				return false
			}
		}
		return true
	}
	return t.each(func(e entry) bool { return visit(e.key, e.val) })
}

// changedItems lines the ropes up at their starts and at their ends, which
// covers edits at either end and in place.
func changedItems(r, old *rope[Value], visit func(key, item Value) bool) bool {
	for i := 0; i < r.len; {
		if n := max(r.shared(i, old, i), r.shared(i, old, i+old.len-r.len)); n > 0 {
			i += n
			continue
		}
		for _, item := range r.from(i) {
			if i++; !visit(Elem(int64(i)), item) {
				return false
			}
		}
	}
	return true
}
