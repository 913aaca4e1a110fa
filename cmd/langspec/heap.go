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

// tuneCollector waits for the first collection, so that a small run, which has
// none, pays nothing. It then holds a block that is never touched, and so takes
// no memory, but that the collector counts as live: a long run that keeps little
// would otherwise be collected every few megabytes.
func tuneCollector() {
	runtime.AddCleanup(new([64]byte), func(struct{}) {
		if os.Getenv("GOMEMLIMIT") == "" {
			debug.SetMemoryLimit(softLimit)
		}
		ballast.Store(new([minimumHeap]byte))
	}, struct{}{})
}
