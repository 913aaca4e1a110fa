// Package large allocates the arrays that grow with the size of a program.
//
// A run fills such an array once and ends soon after, so faulting its memory in
// page by page can take longer than all the work done on it.
package large

import "unsafe"

// hugePage is the usual size of a huge page, in bytes.
const hugePage = 2 << 20

// Make is make for a slice, and asks the system to back a large one with huge pages.
func Make[T any](length, capacity int) []T {
	array := make([]T, length, capacity)
	bytes := uintptr(capacity) * unsafe.Sizeof(array[0])
	if bytes >= 2*hugePage { // then it covers a whole one, wherever it starts
		start := (*byte)(unsafe.Pointer(unsafe.SliceData(array)))
		adviseHugePages(unsafe.Slice(start, bytes))
	}
	return array
}
