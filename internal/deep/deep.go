// Package deep lets a recursion go further than one goroutine's stack may grow.
package deep

// Continue runs f on a fresh stack and waits for it. A panic in f goes on in the caller.
func Continue(f func()) {
	done := make(chan any)
	go func() {
		defer func() { done <- recover() }()
		f()
	}()
	if thrown := <-done; thrown != nil {
		panic(thrown)
	}
}
