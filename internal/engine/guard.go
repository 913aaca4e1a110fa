package engine

import (
	"runtime/debug"
	"strings"
	"time"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

// grace is how long a formalism gets to notice by itself that time is up, and to say where it was.
const grace = 500 * time.Millisecond

// guard calls into a formalism, so that neither a panic in it nor a loop that
// counts no steps takes the other specs of a run down. It returns either the
// call's answer, or one diagnostic that says why there is none.
func guard[T any](s *Spec, work limit.Work, call func() T) (T, diag.List) {
	if work.Context == nil || work.Context.Done() == nil {
		return recovering(s, call) // the work can never be stopped
	}

	// A goroutine cannot be killed, so the call gets one that can be abandoned.
	if work.Stopped() == nil {
		var answer T
		var failure diag.List
		done := make(chan struct{})
		go func() {
			defer close(done)
			answer, failure = recovering(s, call)
		}()
		select {
		case <-done:
			return answer, failure
		case <-work.Context.Done():
		}
		select {
		case <-done:
			return answer, failure
		case <-time.After(grace):
		}
	}
	var nothing T
	var stopped diag.List
	stopped.Warnf(s.File.Pos, diag.Limit, "%v", work.Stopped())
	return nothing, stopped
}

// recovering makes the call, and turns a panic into a diagnostic with the stack.
// A limit that the formalism did not catch itself is still only a limit.
func recovering[T any](s *Spec, call func() T) (answer T, failure diag.List) {
	defer func() {
		cause := recover()
		if cause == nil {
			return
		}
		d := failure.Errorf(s.File.Pos, diag.InternalError, "langspec failed on this spec (%v); this is a defect, please report it", cause)
		for line := range strings.Lines(string(debug.Stack())) {
			d.Details = append(d.Details, diag.Detail{Text: strings.TrimSpace(line)})
		}
	}()
	if reached := limit.Catch(func() { answer = call() }); reached != nil {
		failure.Warnf(s.File.Pos, diag.Limit, "%v", reached)
	}
	return answer, failure
}

// IsDefect reports whether a run has no verdict because langspec itself failed.
func (o Outcome) IsDefect() bool {
	return len(o.Diagnostics) > 0 && o.Diagnostics[0].Code == diag.InternalError
}
