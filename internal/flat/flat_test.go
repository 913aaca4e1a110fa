package flat

import (
	"slices"
	"testing"
)

func TestArrayAcrossChunksAndAfterClear(t *testing.T) {
	var a Array[int32]
	for round, length := range []int32{3 * chunkSize, 5, chunkSize + 1} {
		a.Clear()
		for i := range length {
			a.Add(i + int32(round))
		}
		for i := range length {
			if *a.At(i) != i+int32(round) || a.Len() != int(length) {
				t.Fatalf("round %d: element %d of %d is %d", round, i, a.Len(), *a.At(i))
			}
		}
	}
}

func TestIndexAgreesWithMap(t *testing.T) {
	var x Index
	want := map[uint32][]int32{}
	for number := int32(1); number < 2000; number++ {
		hash := uint32(number*number%701) << 4 // many collide, in full or in their low bits
		x.Add(hash, number)
		want[hash] = append(want[hash], number)
	}
	for hash := range uint32(701 << 4) {
		if got := slices.Sorted(x.Find(hash)); !slices.Equal(got, want[hash]) {
			t.Fatalf("hash %d: got %v, want %v", hash, got, want[hash])
		}
	}
}
