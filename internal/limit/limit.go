// Package limit counts work, so that a verdict is the same on every machine,
// and names the limit that ended it.
package limit

import (
	"context"
	"errors"
	"fmt"
)

// Work is what the user allows a task. The zero Work allows the default steps and any time.
type Work struct {
	Steps   int64           // 0 for the task's own default
	Context context.Context // ends the task at --timeout or an interrupt; may be nil
	Tally   *Tally          // gets the budgets that are made; may be nil
}

// Stopped returns why no more work may be started, or nil.
func (w Work) Stopped() *Error {
	switch {
	case w.Context == nil || w.Context.Err() == nil:
		return nil
	case errors.Is(w.Context.Err(), context.DeadlineExceeded):
		return w.outOfTime()
	}
	return &Error{"the work was interrupted"}
}

// Error says which limit was reached. It leads to the verdict unknown.
type Error struct {
	Message string
}

func (e *Error) Error() string { return e.Message }

// Reached describes a fixed limit, as in Reached("call depth", 100000, "calls").
func Reached(name string, size int64, unit string) *Error {
	return &Error{fmt.Sprintf("the limit on %s (%d %s) was reached", name, size, unit)}
}

// pollEvery is the number of steps between two looks at the context.
const pollEvery = 1 << 14

// Budget counts the steps of one task, on one goroutine.
type Budget struct {
	slice int64 // steps left before the next look at the context
	rest  int64 // steps left beyond the slice
	total int64
	ctx   context.Context
	err   *Error
}

// Budget starts the count, with the given steps unless the user chose a number.
func (w Work) Budget(defaultSteps int64) *Budget {
	if w.Steps == 0 {
		w.Steps = defaultSteps
	}
	b := &Budget{rest: w.Steps, total: w.Steps, ctx: w.Context}
	if w.Tally != nil {
		w.Tally.budgets = append(w.Tally.budgets, b)
	}
	return b
}

// Fork returns a budget for a side task, whose steps do not count against this
// one. It has the same context, and at most the steps that this one has left.
func (b *Budget) Fork(steps int64) *Budget {
	return Work{Context: b.ctx}.Budget(max(min(steps, b.Left()), 1))
}

// Charge counts n steps. If that is more than are left, or the context has
// ended, it calls [Abort], and so does every later Charge.
func (b *Budget) Charge(n int64) {
	b.slice -= n
	if b.slice < 0 {
		b.refill()
	}
}

// refill starts the next slice of steps, or aborts. It is kept apart so that
// Charge is small enough to be inlined.
//
//go:noinline
func (b *Budget) refill() {
	work := Work{Context: b.ctx}
	left := b.rest + b.slice // the slice is negative, by what it was overdrawn
	if b.err == nil && left < 0 {
		b.err = work.outOfSteps(b.total)
	}
	if b.err == nil {
		b.err = work.Stopped()
	}
	if b.err != nil {
		b.slice = 0
		b.rest = -1
		Abort(b.err)
	}
	b.slice = min(left, pollEvery)
	b.rest = left - b.slice
}

// Left returns the number of steps that can still be spent.
func (b *Budget) Left() int64 { return max(b.rest+b.slice, 0) }

// Err returns the limit that made Charge abort, or nil.
func (b *Budget) Err() *Error { return b.err }
