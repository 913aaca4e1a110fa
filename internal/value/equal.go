package value

import "slices"

// equalApart is the rest of [Equal], for values that may be equal but are not the same.
func equalApart(a, b Value) bool {
	if a.form() == shortForm && b.form() == shortForm {
		return a.isTiny() || a.short() == b.short()
	}
	equal, _ := Match(a, b)
	return equal
}

// Match is Equal, and also counts the parts that it had to look at.
//
// Hashes tell nearly all unequal values apart at once. Values with one hash are
// compared part by part, from a worklist, skipping the structure that they share.
func Match(a, b Value) (equal bool, work int) {
	switch {
	case Same(a, b):
		return true, 0
	case !MayBeEqual(a, b) || a.form() != b.form():
		return false, 0
	case a.form() == shortForm:
		return a.isTiny() || a.short() == b.short(), 0
	case a.Hash() != b.Hash():
		return false, 0
	}
	var m matcher
	equal = m.matchTop(a, b)
	for equal && len(m.pending) > 0 {
		next := m.pending[len(m.pending)-1]
		m.pending = m.pending[:len(m.pending)-1]
		equal = m.seenBefore(next) || m.matchTop(next.a, next.b)
	}
	return equal, m.work
}

// matcher holds the pairs that must still prove equal.
type matcher struct {
	pending []pair
	seen    map[[2]identity]struct{}
	work    int
}

type pair struct{ a, b Value }

// rememberAfter is the work after which pairs are remembered. Shared parts
// would otherwise be compared once for each of exponentially many paths.
const rememberAfter = 1 << 10

// seenBefore notes a pair, and reports whether it had been noted.
func (m *matcher) seenBefore(p pair) bool {
	if m.work < rememberAfter {
		return false
	}
	if m.seen == nil {
		m.seen = map[[2]identity]struct{}{}
	}
	before := len(m.seen)
	m.seen[[2]identity{p.a.identity(), p.b.identity()}] = struct{}{}
	return len(m.seen) == before
}

// require settles a pair at once if it can, and else adds it to the pending
// ones. It returns false if the pair is evidently unequal.
func (m *matcher) require(a, b Value) bool {
	m.work++
	switch {
	case Same(a, b):
		return true
	case !MayBeEqual(a, b) || a.form() != b.form():
		return false
	case a.form() == shortForm:
		return a.short() == b.short()
	}
	m.work += visitParts
	m.pending = append(m.pending, pair{a, b})
	return true
}

// matchTop compares the top level of two structures of one form, and requires their parts to be equal.
func (m *matcher) matchTop(a, b Value) bool {
	switch a.form() {
	case bigForm:
		m.work += a.Words() / wordsPerPart
		x, y := a.rat(), b.rat()
		return x.Num().Cmp(y.Num()) == 0 && x.Denom().Cmp(y.Denom()) == 0
	case longForm:
		m.work += a.Len() / charsPerPart
		return compareChars(a.long(), b.long()) == 0
	case setForm, objectForm:
		return a.Len() == b.Len() && m.matchEntries(&a.table().trie, &b.table().trie, 0)
	case hostForm:
		return a.host() == b.host() || slices.EqualFunc(a.host().Parts(), b.host().Parts(), m.require)
	}
	return m.matchItems(a.list(), b.list())
}

func (m *matcher) matchItems(left, right *rope[Value]) bool {
	if left.summary != right.summary {
		return false
	}
	for next := 0; next < left.len; {
		start, leftItems, rightItems := left.nextUnshared(right, next)
		if !slices.EqualFunc(leftItems, rightItems, m.require) {
			return false
		}
		next = start + len(leftItems)
	}
	return true
}

// matchEntries requires b to have every entry of a. Both lie shift bits down
// their tries, whose shapes may differ, since removals do not merge buckets.
func (m *matcher) matchEntries(a, b *trie, shift uint) bool {
	switch {
	case a == b || a == nil:
		return true
	case b == nil:
		return false
	case a.children != nil && b.children != nil:
		for digit := range fanOut {
			if !m.matchEntries(a.children[digit], b.children[digit], shift+digitBits) {
				return false
			}
		}
		return true
	}
	return a.each(func(e entry) bool {
		other, found := counterpart(b, shift, e.key)
		return found && m.require(e.key, other.key) && m.require(e.component, other.component)
	})
}

// counterpart returns the only entry whose key can equal the given one. It goes
// by hashes, because comparing keys here would recurse as deeply as they nest.
func counterpart(t *trie, shift uint, key Value) (entry, bool) {
	hash := key.Hash()
	bucket := t.bucketOf(hash, shift)
	hashesAlike := func(e entry) bool { return MayBeEqual(e.key, key) && e.key.Hash() == hash }
	i := slices.IndexFunc(bucket, hashesAlike)
	if i >= 0 && slices.ContainsFunc(bucket[i+1:], hashesAlike) {
		i = indexOf(bucket, key) // the hashes collide, so the keys must be compared after all
	}
	if i < 0 {
		return entry{}, false
	}
	return bucket[i], true
}
