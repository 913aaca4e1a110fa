package earley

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
