package value

import (
	"slices"
	"sync/atomic"
)

const (
	bucketSize = 8 // the most entries that are searched in a row; a larger bucket is split
	digitBits  = 4 // of the hash, for each level of the trie
	fanOut     = 1 << digitBits
)

// entry is a component of an object, or a member of a set with the component True.
type entry struct{ key, component Value }

// table holds the entries of a set or object in a persistent hash trie, which
// is updated by path copying. A small one is a single bucket.
type table struct {
	trie
	len     int
	hash    uint64                // the sum of the entries' hashes, so that it can be updated
	rankSum uint64                // of the keys; see isList
	order   atomic.Pointer[order] // once it was needed
}

// trie is a bucket of entries, or has a child for each value of the next digit of a key's hash.
type trie struct {
	bucket   []entry
	children *[fanOut]*trie
}

func (v Value) hasTable() bool {
	f := v.form()
	return f == setForm || f == objectForm
}

// rank is i for the key elem(i), and more than any length for any other key.
func rank(key Value) uint64 {
	const beyond = 1 << 32
	if i, ok := key.AsElem(); ok && 0 < i && i < beyond {
		return uint64(i)
	}
	return beyond
}

// isList reports whether the keys are elem(1) to elem(len). No other keys have
// ranks that add up to as little as 1 + … + len.
func (t *table) isList() bool {
	n := uint64(t.len)
	return t.rankSum == n*(n+1)/2
}

// newTable takes entries with distinct keys and no null component. It keeps the slice.
func newTable(entries []entry) *table {
	t := &table{trie: newTrie(entries, 0)}
	for _, e := range entries {
		t.count(e.key, e.key.Hash(), e.component)
	}
	return t
}

// newSmallTable returns an empty table with room for up to bucketSize entries. The
// table and its bucket are one allocation, which halves the cost of a small object.
func newSmallTable(room int) *table {
	switch room {
	case 0, 1:
		return withBucket(func(a *[1]entry) []entry { return a[:0] })
	case 2:
		return withBucket(func(a *[2]entry) []entry { return a[:0] })
	case 3:
		return withBucket(func(a *[3]entry) []entry { return a[:0] })
	case 4:
		return withBucket(func(a *[4]entry) []entry { return a[:0] })
	case 5:
		return withBucket(func(a *[5]entry) []entry { return a[:0] })
	case 6:
		return withBucket(func(a *[6]entry) []entry { return a[:0] })
	}
	return withBucket(func(a *[bucketSize]entry) []entry { return a[:0] })
}

// withBucket allocates a table together with an array, which slice makes into its bucket.
func withBucket[Array any](slice func(*Array) []entry) *table {
	both := new(struct {
		table
		array Array
	})
	both.bucket = slice(&both.array)
	return &both.table
}

// add puts an entry with a new key into a small table that is being built.
func (t *table) add(key Value, keyHash uint64, component Value) {
	t.bucket = t.bucket[:t.len+1]
	t.bucket[t.len] = entry{key, component}
	t.count(key, keyHash, component)
}

// count adds an entry to the totals of a table that is being built.
func (t *table) count(key Value, keyHash uint64, component Value) {
	t.len++
	t.hash += Mix(keyHash, component.Hash())
	t.rankSum += rank(key)
}

// newTrie sorts entries into buckets by their hashes, of which shift bits have been used.
func newTrie(entries []entry, shift uint) trie {
	if len(entries) <= bucketSize || shift >= 64 {
		return trie{bucket: entries}
	}
	var groups [fanOut][]entry
	for _, e := range entries {
		digit := digitOf(e.key.Hash(), shift)
		groups[digit] = append(groups[digit], e)
	}
	children := new([fanOut]*trie)
	for digit, group := range groups {
		if group != nil {
			child := newTrie(group, shift+digitBits)
			children[digit] = &child
		}
	}
	return trie{children: children}
}

func digitOf(hash uint64, shift uint) uint64 { return (hash >> shift) % fanOut }

// bucketOf follows a hash down to a bucket, from the digit at shift.
func (t *trie) bucketOf(hash uint64, shift uint) []entry {
	for ; t.children != nil; shift += digitBits {
		t = t.children[digitOf(hash, shift)]
		if t == nil {
			return nil
		}
	}
	return t.bucket
}

// indexOf returns the place of a key in a bucket, or -1.
func indexOf(bucket []entry, key Value) int {
	for i := range bucket {
		if Equal(bucket[i].key, key) {
			return i
		}
	}
	return -1
}

// get returns the component of a key, or null.
func (t *table) get(key Value) Value {
	bucket := t.bucket
	if t.children != nil { // a single bucket needs no hash
		bucket = t.bucketOf(key.Hash(), 0)
	}
	if i := indexOf(bucket, key); i >= 0 {
		return bucket[i].component
	}
	return Null
}

// with returns the table with another component for a key, or without the key if that is null.
func (t *table) with(key, component Value) *table {
	hash := key.Hash()
	var updated *table
	var old Value
	if t.children == nil && t.len < bucketSize && !component.IsNull() {
		updated, old = t.withInSmall(key, component)
	} else {
		updated = new(table)
		updated.trie, old = t.trie.with(key, component, hash, 0)
	}
	if Same(old, component) {
		return t
	}

	// The totals lose the old entry and gain the new.
	updated.len = t.len
	updated.hash = t.hash
	updated.rankSum = t.rankSum
	if !old.IsNull() {
		updated.len--
		updated.hash -= Mix(hash, old.Hash())
		updated.rankSum -= rank(key)
	}
	if !component.IsNull() {
		updated.count(key, hash, component)
	}
	return updated
}

// withInSmall adds or replaces an entry in a copy of a single bucket that is not full. The copy has no totals yet.
func (t *table) withInSmall(key, component Value) (updated *table, old Value) {
	i := indexOf(t.bucket, key)
	if i < 0 {
		i = t.len
	}
	size := max(t.len, i+1)
	updated = newSmallTable(size)
	bucket := updated.bucket[:size]
	//lint:ignore S1001 There are few, and copy would cost a call.
	for j := range t.bucket {
		bucket[j] = t.bucket[j]
	}
	old = bucket[i].component
	if old.IsNull() {
		bucket[i].key = key
	}
	bucket[i].component = component
	updated.bucket = bucket
	return updated, old
}

// with is table.with for a trie that lies shift bits down. It also returns the component that the key had.
func (t trie) with(key, component Value, hash uint64, shift uint) (updated trie, old Value) {
	if t.children == nil {
		return t.withInBucket(key, component, shift)
	}
	children := *t.children // a copy
	digit := digitOf(hash, shift)
	var child trie
	if children[digit] != nil {
		child = *children[digit]
	}
	child, old = child.with(key, component, hash, shift+digitBits)
	children[digit] = &child

	// Drop a child that has become empty, and this node too if that was its last.
	if child.children == nil && len(child.bucket) == 0 {
		children[digit] = nil
		if children == [fanOut]*trie{} {
			return trie{}, old
		}
	}
	return trie{children: &children}, old
}

// withInBucket adds, removes or replaces an entry in a copy of the bucket.
func (t trie) withInBucket(key, component Value, shift uint) (updated trie, old Value) {
	i := indexOf(t.bucket, key)
	if i >= 0 {
		old = t.bucket[i].component
	}
	switch {
	case Same(old, component):
		return t, old
	case component.IsNull():
		return trie{bucket: slices.Concat(t.bucket[:i], t.bucket[i+1:])}, old
	case i >= 0:
		bucket := make([]entry, len(t.bucket))
		copy(bucket, t.bucket)
		bucket[i].component = component
		return trie{bucket: bucket}, old
	}
	bucket := make([]entry, len(t.bucket)+1)
	copy(bucket, t.bucket)
	bucket[len(t.bucket)] = entry{key, component}
	return newTrie(bucket, shift), old
}

// each yields the entries until yield returns false, and reports whether it got through.
func (t *trie) each(yield func(entry) bool) bool {
	if t.children != nil {
		for _, child := range t.children {
			if child != nil && !child.each(yield) {
				return false
			}
		}
	}
	for _, e := range t.bucket {
		if !yield(e) {
			return false
		}
	}
	return true
}
