package value

// Changes hands visit the components or members of v, leaving out many that
// old has too: all those in the structure that the two share. It stops when
// visit returns false, and reports whether it got through. For a version of a
// collection that is a few edits from old, this takes logarithmic time.
//
// An item of a list may be left out because old has it at another index.
func (v Value) Changes(old Value, visit func(key, component Value) bool) bool {
	switch {
	case v.form() == listForm && old.form() == listForm:
		return changedItems(v.list(), old.list(), visit)
	case v.hasTable() && old.form() == v.form():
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
	case t.children != nil && old != nil && old.children != nil:
		for digit, child := range t.children {
			if !changedEntries(child, old.children[digit], visit) {
				return false
			}
		}
		return true
	}
	return t.each(func(e entry) bool { return visit(e.key, e.component) })
}

// changedItems lines the ropes up at their starts and at their ends, which
// covers edits at either end and in place.
func changedItems(r, old *rope[Value], visit func(key, item Value) bool) bool {
	growth := r.len - old.len
	for i := 0; i < r.len; {
		shared := max(r.sharedRun(i, old, i), r.sharedRun(i, old, i-growth))
		if shared > 0 {
			i += shared
			continue
		}
		for _, item := range r.pieceAt(i) {
			if !visit(Elem(int64(i+1)), item) {
				return false
			}
			i++
		}
	}
	return true
}
