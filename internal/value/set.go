package value

// Set returns the set of the given members.
func Set(members ...Value) Value {
	var b Builder
	b.Grow(len(members))
	for _, member := range members {
		b.Add(member)
	}
	return b.Set()
}

// Has reports whether a set has a member, or an object a key.
func (v Value) Has(member Value) bool { return v.hasTable() && !v.table().get(member).IsNull() }

// With returns a set with one more member.
func (v Value) With(member Value) Value { return box(setForm, v.table().with(member, True)) }

// Without returns a set with one member less.
func (v Value) Without(member Value) Value { return box(setForm, v.table().with(member, Null)) }

// Difference calls found for each member of a set that another lacks. It skips
// the structure that the two share.
func (m Meter) Difference(set, other Value, found func(member Value)) {
	m.difference(&set.table().trie, &other.table().trie, 0, found)
}

// difference walks two tries side by side, from shift bits down.
func (m Meter) difference(a, b *trie, shift uint, found func(member Value)) {
	switch {
	case a == b || a == nil:
	case b != nil && a.children != nil && b.children != nil:
		for digit := range fanOut {
			m.difference(a.children[digit], b.children[digit], shift+digitBits, found)
		}
	default:
		a.each(func(e entry) bool {
			m.count(visitParts)
			if b == nil || !m.bucketHas(b.bucketOf(e.key.Hash(), shift), e.key) {
				found(e.key)
			}
			return true
		})
	}
}
