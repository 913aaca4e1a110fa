// Package parallel is the worker pool: it spreads independent tasks over all cores.
package parallel

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Each calls task(0) to task(n-1), starting them in that order, and returns when
// all have ended. A task stores its answer under its own index, so the answers
// do not depend on the number of cores.
//
// A task must catch its own limits. If one panics, no further task is started,
// and Each panics in the caller's goroutine, where the defect can be reported.
func Each(n int, task func(i int)) {
	workers := min(n, runtime.GOMAXPROCS(0))
	if workers <= 1 {
		for i := range n {
			task(i)
		}
		return
	}

	var started atomic.Int64
	var defect atomic.Pointer[string]
	work := func() {
		defer func() {
			if cause := recover(); cause != nil {
				defect.CompareAndSwap(nil, new(fmt.Sprintf("%v\n%s", cause, debug.Stack())))
			}
		}()
		for defect.Load() == nil {
			i := int(started.Add(1)) - 1
			if i >= n {
				return
			}
			task(i)
		}
	}
	var group sync.WaitGroup
	for range workers {
		group.Go(work)
	}
	group.Wait()
	if cause := defect.Load(); cause != nil {
		panic(*cause)
	}
}

// Map returns the answer of the task for each item, in the order of the items.
func Map[Item, Answer any](items []Item, task func(Item) Answer) []Answer {
	answers := make([]Answer, len(items))
	Each(len(items), func(i int) { answers[i] = task(items[i]) })
	return answers
}
