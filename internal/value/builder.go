package value

import "slices"

// maxUnindexed is the most entries that a Builder searches in a row.
const maxUnindexed = 2 * bucketSize

// Builder collects the components of an object or the members of a set. That
// is much cheaper than adding them to a value one by one.
type Builder struct {
	entries []entry
	index   map[uint64][]int32 // places in entries by the key's hash; nil while there are few
	work    int
}

// Work counts the parts of keys that were compared since it was last asked.
func (b *Builder) Work() int {
	parts := b.work
	b.work = 0
	return parts
}

// Grow makes room for n entries.
func (b *Builder) Grow(n int) { b.entries = slices.Grow(b.entries, n) }

// Add adds a member of a set.
func (b *Builder) Add(member Value) { b.entryFor(member).component = True }

// Put does what [Value.Put] does.
func (b *Builder) Put(key, component Value) {
	if key.form() != pathForm {
		b.entryFor(key).component = component
		return
	}
	path := key.list().flat()
	outermost := b.entryFor(path[0])
	outermost.component, _ = outermost.component.putPath(path[1:], component)
}

// entryFor returns the entry of a key, which it adds with a null component if there is none.
func (b *Builder) entryFor(key Value) *entry {
	if len(b.entries) <= maxUnindexed {
		for i := range b.entries {
			if MayBeEqual(b.entries[i].key, key) && b.hasKeyAt(i, key) {
				return &b.entries[i]
			}
		}
	} else {
		b.buildIndex()
		hash := key.Hash()
		for _, i := range b.index[hash] {
			if b.hasKeyAt(int(i), key) {
				return &b.entries[i]
			}
		}
		b.index[hash] = append(b.index[hash], int32(len(b.entries)))
	}
	b.entries = append(b.entries, entry{key: key})
	return &b.entries[len(b.entries)-1]
}

func (b *Builder) hasKeyAt(i int, key Value) bool {
	equal, work := Match(b.entries[i].key, key)
	b.work += work
	return equal
}

// buildIndex makes the index, unless there is one.
func (b *Builder) buildIndex() {
	if b.index != nil {
		return
	}
	b.index = map[uint64][]int32{}
	for i, e := range b.entries {
		hash := e.key.Hash()
		b.index[hash] = append(b.index[hash], int32(i))
	}
}

// Set returns the set of what was added. The builder must not be used again.
func (b *Builder) Set() Value { return box(setForm, newTable(b.entries)) }

// Object returns the object of what was put. The builder must not be used again.
func (b *Builder) Object() Value {
	present := slices.DeleteFunc(b.entries, func(e entry) bool { return e.component.IsNull() })
	return fromTable(newTable(present))
}
