package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync/atomic"
)

const (
	// minimumHeap is how much may be allocated between two collections, however little is live.
	minimumHeap = 16 << 20
	// softLimit is the size at which the collector works harder rather than let the
	// heap double, so that runaway examples side by side stay near what one needs.
	softLimit = 1536 << 20
)

var ballast atomic.Pointer[[minimumHeap]byte]

// tuneCollector sets the soft memory limit, and allocates a ballast: a block that
// takes no memory, since it is never touched, but that the collector counts as
// live. Without it, a long run with a small heap is collected every few megabytes.
//
// Both are put off until the first collection, so that a short run pays nothing.
// The cleanup of an object that is garbage from the start runs just after it.
func tuneCollector() {
	runtime.AddCleanup(new([64]byte), func(struct{}) {
		if os.Getenv("GOMEMLIMIT") == "" {
			debug.SetMemoryLimit(softLimit)
		}
		ballast.Store(new([minimumHeap]byte))
	}, struct{}{})
}
