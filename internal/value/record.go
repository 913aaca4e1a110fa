package value

import "slices"

// Record describes small objects whose keys are known beforehand, as those of {x: 1, y: a + b} are.
type Record struct {
	keys   []Value
	hashes []uint64
}

// NewRecord takes a few different strings. For any other keys it returns nil.
func NewRecord(keys []Value) *Record {
	if len(keys) > bucketSize {
		return nil
	}
	r := &Record{keys: keys}
	for i, key := range keys {
		isRepeated := slices.ContainsFunc(keys[:i], func(other Value) bool { return Equal(key, other) })
		if isRepeated || key.Kind() != StringKind {
			return nil
		}
		r.hashes = append(r.hashes, key.Hash())
	}
	return r
}

// Of returns the object with a component for each key, leaving out the nulls. It does not keep the slice.
func (r *Record) Of(components []Value) Value {
	present := 0
	for _, component := range components {
		if !component.IsNull() {
			present++
		}
	}
	if present == 0 {
		return Null
	}
	t := newSmallTable(present)
	for i, component := range components {
		if !component.IsNull() {
			t.add(r.keys[i], r.hashes[i], component)
		}
	}
	return box(objectForm, t)
}
