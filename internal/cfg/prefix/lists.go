package prefix

import (
	"cmp"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/flat"
)

// An entry is an item with the frame to which its phrase returns.
type entry struct {
	item  cfg.Item
	frame int32
	// awaited is, in a frame, the nonterminal after whose phrase the item goes on.
	awaited cfg.Symbol
}

const entryBytes = 12

func compareEntries(a, b entry) int {
	switch {
	case a.item != b.item:
		return cmp.Compare(a.item, b.item)
	case a.frame != b.frame:
		return cmp.Compare(a.frame, b.frame)
	}
	return cmp.Compare(a.awaited, b.awaited)
}

// lists numbers sets of entries, so that equal sets have one number. The empty set is 0, and must come first.
type lists struct {
	entries []entry
	ends    []int32 // by number: where the set ends in entries
	index   flat.Index
}

func (l *lists) at(number int32) []entry {
	if number == 0 {
		return nil
	}
	return l.entries[l.ends[number-1]:l.ends[number]]
}

// intern returns the number of a set. It sorts the slice, and does not keep it.
func (l *lists) intern(set []entry) (number int32, isNew bool) {
	if len(set) == 0 {
		isNew = len(l.ends) == 0
		if isNew {
			l.ends = append(l.ends, 0)
		}
		return 0, isNew
	}
	slices.SortFunc(set, compareEntries)
	set = slices.Compact(set)
	const goldenRatio = 0x9E3779B97F4A7C15
	var sum uint64
	for _, e := range set {
		sum = (sum>>29 ^ sum ^ uint64(e.item)<<32 ^ uint64(e.frame)) * goldenRatio
	}
	hash := uint32(sum >> 32)
	for known := range l.index.Find(hash) {
		if slices.Equal(l.at(known), set) {
			return known, false
		}
	}
	number = int32(len(l.ends))
	l.entries = append(flat.Room(l.entries, len(set)), set...)
	l.ends = append(l.ends, int32(len(l.entries)))
	l.index.Add(hash, number)
	return number, true
}

func (l *lists) bytes() int { return entryBytes*len(l.entries) + 4*len(l.ends) + l.index.Bytes() }
