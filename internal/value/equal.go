package value

import (
	"slices"
	"unsafe"
)

// Equal reports whether two values are the same value.
func Equal(a, b Value) bool { return a.n == b.n && (a.p == b.p || equalApart(a, b)) }

// equalApart compares values with the same n and different pointers.
func equalApart(a, b Value) bool {
	if a.form() == shortForm && !b.isInt() {
		return a.short() == b.short()
	}
	equal, _ := Match(a, b)
	return equal
}

// Match is Equal, and also counts the parts that it had to look at.
func Match(a, b Value) (equal bool, work int) {
	switch {
	case Same(a, b):
		return true, 0
	case a.n != b.n || a.form() != b.form():
		return false, 0
	case a.form() == shortForm:
		return a.short() == b.short(), 0
	case a.Hash() != b.Hash():
		return false, 0
	}
	var m matcher
	for equal = m.parts(a, b); equal && len(m.todo) > 0; {
		last := len(m.todo) - 1
		a, b, m.todo = m.todo[last].key, m.todo[last].val, m.todo[:last]
		equal = m.met(a, b) || m.parts(a, b)
	}
	return equal, m.work
}

// matcher holds the pairs that must still prove equal.
type matcher struct {
	todo []entry
	seen map[[2]unsafe.Pointer]struct{}
	work int
}

// rememberAfter is the work after which pairs are remembered. Shared parts
// would otherwise be compared once for each of exponentially many paths.
const rememberAfter = 1 << 10

func (m *matcher) met(a, b Value) bool {
	if m.work < rememberAfter {
		return false
	}
	if m.seen == nil {
		m.seen = map[[2]unsafe.Pointer]struct{}{}
	}
	before := len(m.seen)
	m.seen[[2]unsafe.Pointer{a.p, b.p}] = struct{}{}
	return len(m.seen) == before
}

// later settles a pair at once if it can, and else puts it off.
func (m *matcher) later(a, b Value) bool {
	m.work++
	switch {
	case Same(a, b):
		return true
	case a.n != b.n || a.form() != b.form():
		return false
	case a.form() == shortForm:
		return a.short() == b.short()
	}
	m.work += 4
	m.todo = append(m.todo, entry{a, b})
	return true
}

// parts compares the top level of two values of one form.
func (m *matcher) parts(a, b Value) bool {
	switch a.form() {
	case bigForm:
		m.work += a.Words() / 8
		x, y := &a.big().rat, &b.big().rat
		return x.Num().Cmp(y.Num()) == 0 && x.Denom().Cmp(y.Denom()) == 0
	case longForm:
		m.work += a.Len() / 16
		return compareChars(a.long(), b.long()) == 0
	case setForm, objectForm:
		return a.Len() == b.Len() && m.within(&a.table().trie, &b.table().trie, 0)
	case hostForm:
		return a.host() == b.host() || slices.EqualFunc(a.host().Parts(), b.host().Parts(), m.later)
	}
	r, s := a.list(), b.list()
	if r.sum != s.sum {
		return false
	}
	for i := 0; i < r.len; {
		at, x, y := r.align(s, i)
		if !slices.EqualFunc(x, y, m.later) {
			return false
		}
		i = at + len(x)
	}
	return true
}

// within reports whether b can have every entry of a.
func (m *matcher) within(a, b *trie, shift uint) bool {
	switch {
	case a == b || a == nil:
		return true
	case b == nil:
		return false
	case a.forks != nil && b.forks != nil:
		for digit := range fanOut {
			if !m.within(a.forks[digit], b.forks[digit], shift+digitBits) {
				return false
			}
		}
		return true
	}
	return a.each(func(e entry) bool {
		hash := e.key.Hash()
		bucket := b.descend(hash, shift)
		alike := func(f entry) bool { return f.key.n == e.key.n && f.key.Hash() == hash }
		i := slices.IndexFunc(bucket, alike)
		if i >= 0 && slices.ContainsFunc(bucket[i+1:], alike) {
			i = indexOf(bucket, e.key) // the hashes collide
		}
		return i >= 0 && m.later(e.key, bucket[i].key) && m.later(e.val, bucket[i].val)
	})
}
