package limit

import (
	"context"
	"fmt"
)

// libraryKey marks the context of work that a Go program asked for.
type libraryKey struct{}

// ForLibrary marks a context as that of a Go caller, who has no flags to set.
// The mark travels in the context because every part of a task is handed that,
// whatever steps it is allowed.
func ForLibrary(ctx context.Context) context.Context {
	return context.WithValue(ctx, libraryKey{}, true)
}

// HasFlags reports whether the work was asked for on the command line, so that a message may advise a flag.
func (w Work) HasFlags() bool {
	return w.Context == nil || w.Context.Value(libraryKey{}) == nil
}

// outOfTime describes a deadline that has passed.
func (w Work) outOfTime() *Error {
	if w.HasFlags() {
		return &Error{"the time limit was reached; raise it with --timeout"}
	}
	return &Error{"the deadline of the context was reached"}
}

// outOfSteps describes a budget that is spent, and how to get a larger one.
func (w Work) outOfSteps(steps int64) *Error {
	setting := "--max-steps"
	if !w.HasFlags() {
		setting = "RunOptions.MaxSteps"
	}
	return &Error{fmt.Sprintf("the limit of %d steps was reached; raise it with %s or limits: {steps: N}", steps, setting)}
}
