package expr

import (
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/value"
)

// shownCalls is how many of the innermost calls a fault lists.
const shownCalls = 4

// Fault says why an expression has no value.
type Fault struct {
	Pos     diag.Pos // in the spec
	Place   Place    // in the program, if the spec gave one to error(message, place)
	Message string
	// SpecMessage is the part of Message that the spec wrote, as in error("...").
	SpecMessage string
	Limit       bool          // a limit was reached, so nothing is proved
	Calls       []diag.Detail // the innermost function calls, with their arguments
}

// Diagnostic returns the fault as an error with the code diag.Fault or diag.Limit.
func (f *Fault) Diagnostic() diag.Diagnostic {
	code := diag.Fault
	if f.Limit {
		code = diag.Limit
	}
	return diag.Diagnostic{
		Code: code, Severity: diag.Error, Message: f.Message, SpecMessage: f.SpecMessage, Pos: f.Pos, Details: f.Calls,
	}
}

// Try runs a task, and returns the fault that ended it, if any. Calls may nest.
//
// A task can end early in two ways. A fault of the program is raised by
// [Machine.Raise] or [Machine.Failf]. A limit unwinds by [limit.Abort], from
// anywhere inside the task; Try is then its [limit.Catch], and describes it as a
// Fault with Limit set, the place last charged, and the calls that were open.
func (m *Machine) Try(task func()) (fault *Fault) {
	saved := m.stackTop()
	reached := limit.Catch(func() { fault = catchFault(task) })
	if reached != nil {
		// Unwinding leaves the machine's stacks as they were when the limit struck.
		fault = &Fault{Pos: m.charged, Message: reached.Message, Limit: true, Calls: m.openCalls()}
	}
	if fault != nil {
		m.unwindTo(saved)
	}
	return fault
}

// catchFault runs a task, and returns the fault that it raised, or nil.
func catchFault(task func()) (fault *Fault) {
	defer func() {
		switch thrown := recover().(type) {
		case nil:
		case *Fault:
			fault = thrown
		default:
			panic(thrown)
		}
	}()
	task()
	return nil
}

// Eval runs a code under Try.
func (m *Machine) Eval(code Code) (result value.Value, fault *Fault) {
	fault = m.Try(func() { result = code(m) })
	return result, fault
}

// Raise ends the innermost Try with a fault of the program. For a limit, use [Machine.Abort].
func (m *Machine) Raise(fault *Fault) { panic(fault) }

// Failf raises a fault at a place in the spec.
func (m *Machine) Failf(pos diag.Pos, format string, args ...any) {
	m.Raise(&Fault{Pos: pos, Message: fmt.Sprintf(format, args...), Calls: m.openCalls()})
}

// Abort is [limit.Abort] for a limit that was reached at a place in the spec.
func (m *Machine) Abort(pos diag.Pos, reached *limit.Error) {
	m.charged = pos
	limit.Abort(reached)
}

// openCalls describes the calls that have not returned, the innermost first.
func (m *Machine) openCalls() []diag.Detail {
	var details []diag.Detail
	for depth, call := range slices.Backward(m.calls) {
		if len(details) == shownCalls {
			return append(details, diag.Detail{Text: "and in " + diag.Count(depth+1, "more call")})
		}
		function := call.site.function
		args := make([]string, len(function.Params))
		for i := range args {
			args[i] = m.slots[call.base+i].Brief()
		}
		text := fmt.Sprintf("in the call %s(%s)", function.Name.Text, strings.Join(args, ", "))
		details = append(details, diag.Detail{Pos: call.site.pos, Text: text})
	}
	return details
}
