package earley

const (
	chunkBits = 14
	chunkSize = 1 << chunkBits
)

// An arena is an array that grows without being copied once it is large, so
// that its peak memory is its size. A pointer from at is valid until the next add.
type arena[T any] struct {
	chunks [][]T
	size   int32
}

func (a *arena[T]) at(i int32) *T { return &a.chunks[i>>chunkBits][i&(chunkSize-1)] }

func (a *arena[T]) add(value T) int32 {
	last := int(a.size >> chunkBits)
	if last == len(a.chunks) {
		capacity := chunkSize
		if last == 0 {
			capacity = 32
		}
		a.chunks = append(a.chunks, make([]T, 0, capacity))
	}
	a.chunks[last] = append(a.chunks[last], value)
	a.size++
	return a.size - 1
}

// A joinTable finds the prefix that an item already has at this position. It is
// an open hash table that a change of round empties at no cost.
type joinTable struct {
	slots []joinSlot
	round int32
	used  int
}

type joinSlot struct {
	key    uint64
	round  int32
	prefix Prefix
}

func (t *joinTable) reset() { t.round, t.used = t.round+1, 0 }

// slot returns the place of a key's prefix, and whether the key was there before.
func (t *joinTable) slot(key uint64) (prefix *Prefix, found bool) {
	if 2*t.used >= len(t.slots) {
		t.grow()
	}
	mask := uint64(len(t.slots) - 1)
	for i := key * 0x9E3779B97F4A7C15 >> 32; ; i++ {
		s := &t.slots[i&mask]
		if s.round != t.round {
			s.key, s.round = key, t.round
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
	t.slots, t.used = make([]joinSlot, max(32, 2*len(old))), 0
	for _, s := range old {
		if s.round == t.round {
			prefix, _ := t.slot(s.key)
			*prefix = s.prefix
		}
	}
}
