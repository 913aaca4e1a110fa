package value

import (
	"slices"
	"sync/atomic"

	"github.com/langspec/langspec/internal/deep"
)

const (
	bucketSize = 8 // entries that are searched in a row before a node is split
	digitBits  = 4
	fanOut     = 1 << digitBits
	// sortsPerStack bounds the recursion when sorting needs the order of nested sets.
	sortsPerStack = 10_000
)

// entry is a component of an object, or a member of a set with the value True.
type entry struct{ key, val Value }

// table is a persistent hash trie. A small one is a single bucket.
type table struct {
	trie
	len  int
	hash uint64 // the sum of the entries' hashes, so that it can be updated
	// rank is the sum of the keys' ranks. It is 1 + … + len only if the keys
	// are elem(1) to elem(len), which is how an object is seen to be a list.
	rank  uint64
	order atomic.Pointer[[]entry] // the sorted entries, once they were needed
}

// trie is a bucket, or a fork on the next digit of the key's hash.
type trie struct {
	bucket []entry
	forks  *[fanOut]*trie
}

func rank(key Value) uint64 {
	const beyond = 1 << 32 // more than any length
	if i, ok := key.AsElem(); ok && 0 < i && i < beyond {
		return uint64(i)
	}
	return beyond
}

// descend follows a hash from the digit at shift down to a bucket.
func (t *trie) descend(hash uint64, shift uint) []entry {
	for ; t.forks != nil; shift += digitBits {
		if t = t.forks[hash>>shift%fanOut]; t == nil {
			return nil
		}
	}
	return t.bucket
}

func indexOf(bucket []entry, key Value) int {
	for i := range bucket {
		if k := bucket[i].key; k.n == key.n && (k.p == key.p || equalApart(k, key)) {
			return i
		}
	}
	return -1
}

// indexOf is the function of that name, metered.
func (m Meter) indexOf(bucket []entry, key Value) int {
	return slices.IndexFunc(bucket, func(e entry) bool { return m.equal(e.key, key) })
}

func (t *table) get(key Value) Value {
	bucket := t.bucket
	if t.forks != nil {
		bucket = t.descend(key.Hash(), 0)
	}
	if i := indexOf(bucket, key); i >= 0 {
		return bucket[i].val
	}
	return Null
}

// with returns the table with another value for a key, or without the key if that is null.
func (t *table) with(key, val Value) *table {
	hash := key.Hash()
	root, old := t.trie.with(key, val, hash, 0)
	if Same(old, val) {
		return t
	}
	out := &table{trie: root, len: t.len, hash: t.hash, rank: t.rank}
	if !old.IsNull() {
		out.len, out.hash, out.rank = out.len-1, out.hash-Mix(hash, old.Hash()), out.rank-rank(key)
	}
	if !val.IsNull() {
		out.len, out.hash, out.rank = out.len+1, out.hash+Mix(hash, val.Hash()), out.rank+rank(key)
	}
	return out
}

func (t trie) with(key, val Value, hash uint64, shift uint) (_ trie, old Value) {
	if t.forks != nil {
		forks, digit := *t.forks, hash>>shift%fanOut
		var child trie
		if forks[digit] != nil {
			child = *forks[digit]
		}
		child, old = child.with(key, val, hash, shift+digitBits)
		forks[digit] = &child
		if child.forks == nil && len(child.bucket) == 0 {
			if forks[digit] = nil; forks == [fanOut]*trie{} {
				return trie{}, old
			}
		}
		return trie{forks: &forks}, old
	}
	switch i := indexOf(t.bucket, key); {
	case i >= 0 && val.IsNull():
		return trie{bucket: slices.Concat(t.bucket[:i], t.bucket[i+1:])}, t.bucket[i].val
	case i >= 0 && Same(val, t.bucket[i].val):
		return t, val
	case i >= 0:
		bucket := make([]entry, len(t.bucket))
		copy(bucket, t.bucket)
		bucket[i].val = val
		return trie{bucket: bucket}, t.bucket[i].val
	case val.IsNull():
		return t, Null
	}
	bucket := make([]entry, len(t.bucket)+1)
	bucket[copy(bucket, t.bucket)] = entry{key, val}
	return split(bucket, shift), Null
}

// split makes a trie of entries with distinct keys. It keeps the slice.
func split(entries []entry, shift uint) trie {
	if len(entries) <= bucketSize || shift >= 64 {
		return trie{bucket: entries}
	}
	var groups [fanOut][]entry
	for _, e := range entries {
		digit := e.key.Hash() >> shift % fanOut
		groups[digit] = append(groups[digit], e)
	}
	forks := new([fanOut]*trie)
	for digit, group := range groups {
		if group != nil {
			child := split(group, shift+digitBits)
			forks[digit] = &child
		}
	}
	return trie{forks: forks}
}

// newTable takes entries with distinct keys and no null value.
func newTable(entries []entry) *table {
	t := &table{trie: split(entries, 0), len: len(entries)}
	for _, e := range entries {
		t.hash += Mix(e.key.Hash(), e.val.Hash())
		t.rank += rank(e.key)
	}
	return t
}

func (t *trie) each(yield func(entry) bool) bool {
	if t.forks != nil {
		for _, child := range t.forks {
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

// sorted returns the entries in the order of their keys. Depth counts the
// sorts that are waiting for this one.
func (t *table) sorted(m Meter, depth int) []entry {
	if t.forks == nil && t.len <= 1 {
		return t.bucket
	}
	if known := t.order.Load(); known != nil {
		return *known
	}
	entries := make([]entry, 0, t.len)
	t.each(func(e entry) bool { entries = append(entries, e); return true })
	sort := func() { slices.SortFunc(entries, func(a, b entry) int { return m.compare(a.key, b.key, depth+1) }) }
	if depth%sortsPerStack == sortsPerStack-1 {
		deep.Continue(sort)
	} else {
		sort()
	}
	t.order.Store(&entries)
	return entries
}

// Builder collects the components of an object or the members of a set. That
// is much cheaper than adding them to a value one by one.
type Builder struct {
	entries []entry
	index   map[uint64][]int32 // by the key's hash, once there are too many to search in a row
	work    int
}

// Work counts the parts of keys that were compared since it was last asked.
func (b *Builder) Work() (parts int) {
	parts, b.work = b.work, 0
	return parts
}

func (b *Builder) isAt(i int, key Value) bool {
	k := b.entries[i].key
	if k.n != key.n {
		return false
	}
	equal, work := Match(k, key)
	b.work += work
	return equal
}

// Grow makes room for n entries.
func (b *Builder) Grow(n int) { b.entries = slices.Grow(b.entries, n) }

// Add adds a member of a set.
func (b *Builder) Add(member Value) { b.place(member).val = True }

// Put does what [Value.Put] does.
func (b *Builder) Put(key, val Value) {
	if key.form() != pathForm {
		b.place(key).val = val
		return
	}
	path := key.list().flat()
	e := b.place(path[0])
	e.val, _ = e.val.putPath(path[1:], val)
}

func (b *Builder) place(key Value) *entry {
	if len(b.entries) <= 2*bucketSize && b.index == nil {
		for i := range b.entries {
			if b.isAt(i, key) {
				return &b.entries[i]
			}
		}
	} else {
		if b.index == nil {
			b.index = map[uint64][]int32{}
			for i, e := range b.entries {
				b.index[e.key.Hash()] = append(b.index[e.key.Hash()], int32(i))
			}
		}
		hash := key.Hash()
		for _, i := range b.index[hash] {
			if b.isAt(int(i), key) {
				return &b.entries[i]
			}
		}
		b.index[hash] = append(b.index[hash], int32(len(b.entries)))
	}
	b.entries = append(b.entries, entry{key: key})
	return &b.entries[len(b.entries)-1]
}

// Set returns the set of what was added. The builder must not be used again.
func (b *Builder) Set() Value { return box(setForm, newTable(b.entries)) }

// Object returns the object of what was put. The builder must not be used again.
func (b *Builder) Object() Value {
	return fromTable(newTable(slices.DeleteFunc(b.entries, func(e entry) bool { return e.val.IsNull() })))
}
