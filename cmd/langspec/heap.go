package main

import "runtime"

// minimumHeap is how much may be allocated between two collections, however little is live.
const minimumHeap = 16 << 20

// withRoomyHeap calls run while it holds a block that is never touched, and so
// takes no memory, but that the collector counts as live. A long run that keeps
// little would otherwise be collected every few megabytes, which slows it down.
func withRoomyHeap(run func() int) int {
	ballast := make([]byte, minimumHeap)
	defer runtime.KeepAlive(ballast)
	return run()
}
