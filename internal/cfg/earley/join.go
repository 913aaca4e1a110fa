package earley

import (
	"unsafe"

	"github.com/langspec/langspec/internal/cfg"
)

// A joinTable finds the prefix that an item of a goal already has at this position.
//
// It is an open hash table of its own, and not a flat.Index, because it is
// emptied at every position and read in the cubic loop. It keeps each key in its
// slot, and a change of round empties it at no cost. With a flat.Index,
// BenchmarkSample takes a quarter longer on ambiguous input and a sixth longer on sums.
type joinTable struct {
	slots []joinSlot // a power of two
	round int32
	used  int
}

type joinSlot struct {
	key    uint64
	round  int32 // the slot is free unless this is the table's round
	prefix Prefix
}

func joinKey(item cfg.Item, goal int32) uint64 { return uint64(item)<<32 | uint64(goal) }

func (t *joinTable) reset() {
	t.round++
	t.used = 0
}

// bytes returns the memory that the table takes while it grows, with its old slots and twice as many new ones.
func (t *joinTable) bytes() int64 { return 3 * int64(len(t.slots)) * int64(unsafe.Sizeof(joinSlot{})) }

// slot returns the place of a key's prefix, and whether the key was there before.
func (t *joinTable) slot(key uint64) (prefix *Prefix, found bool) {
	if 2*t.used >= len(t.slots) {
		t.grow()
	}
	const goldenRatio = 0x9E3779B97F4A7C15 // Fibonacci hashing
	mask := uint64(len(t.slots) - 1)
	for i := key * goldenRatio >> 32; ; i++ {
		s := &t.slots[i&mask]
		if s.round != t.round {
			s.key = key
			s.round = t.round
			t.used++
			return &s.prefix, false
		}
		if s.key == key {
			return &s.prefix, true
		}
	}
}

func (t *joinTable) grow() {
	old := t.slots
	t.slots = make([]joinSlot, max(32, 2*len(old)))
	t.used = 0
	for _, s := range old {
		if s.round == t.round {
			prefix, _ := t.slot(s.key)
			*prefix = s.prefix
		}
	}
}
