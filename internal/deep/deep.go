// Package deep lets a recursion go further than one goroutine's stack may grow.
package deep

// Continue runs a task on a new goroutine, which has a fresh stack, and waits
// for it. A panic in the task goes on in the caller, so limit.Abort unwinds through it.
func Continue(task func()) {
	done := make(chan any)
	go func() {
		defer func() { done <- recover() }()
		task()
	}()
	thrown := <-done
	if thrown != nil {
		panic(thrown)
	}
}
