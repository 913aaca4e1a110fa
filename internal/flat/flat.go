// Package flat has containers for millions of small records that are known by number.
package flat

import (
	"iter"
	"slices"

	"github.com/langspec/langspec/internal/large"
)

// Room makes space for n more elements by doubling, which copies less than append does.
func Room[T any](s []T, n int) []T {
	if len(s)+n > cap(s) {
		return slices.Grow(s, max(n, len(s)))
	}
	return s
}

// Reserve enlarges an array that has been filled by the first done parts of a
// task to what all its parts will probably need. Memory that is reserved and
// not used costs nothing, while each copy of a growing array adds to the peak.
func Reserve[T any](array []T, done, parts int) []T {
	const mostAtOnce = 1 << 24
	likely := len(array) * parts / max(done, 1) * 9 / 8
	size := len(array) + max(min(likely-len(array), mostAtOnce), len(array)/4, 64)
	return append(large.Make[T](0, size), array...)
}

const (
	chunkBits = 12
	chunkSize = 1 << chunkBits
)

// Array is a list that is no longer copied once it is large. A pointer from At is valid until the next Add.
type Array[T any] struct {
	chunks [][]T
	length int32
}

// Len returns the number of elements.
func (a *Array[T]) Len() int { return int(a.length) }

// At returns an element.
func (a *Array[T]) At(i int32) *T { return &a.chunks[i>>chunkBits][i&(chunkSize-1)] }

// Add appends an element and returns its number.
func (a *Array[T]) Add(element T) int32 {
	last := int(a.length >> chunkBits)
	if last == len(a.chunks) {
		capacity := chunkSize
		if last == 0 {
			capacity = 16 // most arrays stay small
		}
		a.chunks = append(a.chunks, make([]T, 0, capacity))
	}
	a.chunks[last] = append(a.chunks[last], element)
	a.length++
	return a.length - 1
}

// Clear removes all elements and keeps the memory.
func (a *Array[T]) Clear() {
	for i := 0; i < len(a.chunks) && len(a.chunks[i]) > 0; i++ {
		a.chunks[i] = a.chunks[i][:0]
	}
	a.length = 0
}

// Index finds numbers other than 0 by a hash of what they stand for. It is an
// open hash table with linear probing. The caller keeps the keys, and compares them.
type Index struct {
	slots []slot
	used  int
}

type slot struct {
	hash   uint32
	number int32 // 0 if the slot is free
}

// Bytes returns the memory that the index takes.
func (x *Index) Bytes() int { return 8 * len(x.slots) }

// Find yields the numbers that were added with a hash.
func (x *Index) Find(hash uint32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		mask := uint32(len(x.slots) - 1)
		for i := hash; x.used > 0 && x.slots[i&mask].number != 0; i++ {
			if s := x.slots[i&mask]; s.hash == hash && !yield(s.number) {
				return
			}
		}
	}
}

// Add enters a number.
func (x *Index) Add(hash uint32, number int32) {
	x.used++
	if 3*x.used > 2*len(x.slots) {
		old := x.slots
		x.slots = make([]slot, max(64, 2*len(old)))
		for _, s := range old {
			if s.number != 0 {
				x.place(s)
			}
		}
	}
	x.place(slot{hash, number})
}

func (x *Index) place(s slot) {
	mask := uint32(len(x.slots) - 1)
	i := s.hash
	for x.slots[i&mask].number != 0 {
		i++
	}
	x.slots[i&mask] = s
}
