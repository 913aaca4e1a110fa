package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// minimumHeap is how much may be allocated between two collections, however little is live.
const minimumHeap = 16 << 20

// softLimit is the size at which the collector works harder rather than let the
// heap double, so that runaway examples side by side stay near what one needs.
const softLimit = 1536 << 20

// withRoomyHeap calls run while it holds a block that is never touched, and so
// takes no memory, but that the collector counts as live. A long run that keeps
// little would otherwise be collected every few megabytes, which slows it down.
func withRoomyHeap(run func() int) int {
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(softLimit)
	}
	ballast := make([]byte, minimumHeap)
	defer runtime.KeepAlive(ballast)
	return run()
}
