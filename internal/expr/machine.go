package expr

import (
	"fmt"
	"strings"

	"github.com/langspec/langspec/internal/deep"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/value"
)

const (
	// DefaultSteps takes a few seconds and about a gigabyte at worst: work is
	// charged so that a step is some 30 ns and keeps at most 12 bytes.
	DefaultSteps = 100_000_000
	// MaxCallDepth lets a function recurse down a list of a million items.
	MaxCallDepth = 1 << 20
	// maxHeight bounds the levels of operators over all open calls, and so the memory of their stacks.
	maxHeight = 8 << 20
	// heightPerStack keeps each goroutine's stack at a few megabytes, which is cheap to grow.
	heightPerStack = 1 << 15
	// maxSlots bounds the local names of all open calls.
	maxSlots = 16 << 20
	// shownCalls is how many of the innermost calls a fault lists.
	shownCalls = 4
)

// Code is a compiled expression. It may be shared between goroutines. It panics
// on a fault, and so must run under [Machine.Try].
type Code func(*Machine) value.Value

// Machine is the state of one run, on one goroutine.
type Machine struct {
	// Host is the formalism's own state, for the codes that its [Host] supplies.
	Host any

	budget *limit.Budget
	slots  []value.Value
	base   int // where the innermost frame starts in slots
	calls  []call
	height int // of the Go stack, in levels of operators
	hopAt  int // the height at which to go on with a fresh stack
}

// call is a function that has not returned.
type call struct {
	site *callSite
	base int
}

type callSite struct {
	function *Function
	pos      diag.Pos
}

// NewMachine returns a machine that counts its work on a budget.
func NewMachine(budget *limit.Budget) *Machine {
	return &Machine{budget: budget, hopAt: heightPerStack}
}

// Fault says why an expression has no value.
type Fault struct {
	Pos     diag.Pos // in the spec
	Message string
	Limit   bool          // a limit was reached, so nothing is proved
	Calls   []diag.Detail // the innermost function calls, with their arguments
}

// Diagnostic returns the fault as an error with the code diag.Fault or diag.Limit.
func (f *Fault) Diagnostic() diag.Diagnostic {
	code := diag.Fault
	if f.Limit {
		code = diag.Limit
	}
	return diag.Diagnostic{Code: code, Severity: diag.Error, Message: f.Message, Pos: f.Pos, Details: f.Calls}
}

// Try calls f, and returns the fault that ended it, if any. Calls may nest.
func (m *Machine) Try(f func()) (fault *Fault) {
	slots, base, calls, height, hopAt := len(m.slots), m.base, len(m.calls), m.height, m.hopAt
	defer func() {
		thrown := recover()
		if thrown == nil {
			return
		}
		m.slots, m.base, m.calls, m.height, m.hopAt = m.slots[:slots], base, m.calls[:calls], height, hopAt
		var ok bool
		if fault, ok = thrown.(*Fault); !ok {
			panic(thrown)
		}
	}()
	f()
	return nil
}

// Eval runs a code under Try.
func (m *Machine) Eval(code Code) (v value.Value, fault *Fault) {
	fault = m.Try(func() { v = code(m) })
	return v, fault
}

// Raise ends the innermost Try with a fault.
func (m *Machine) Raise(f *Fault) { panic(f) }

// Failf raises a fault.
func (m *Machine) Failf(pos diag.Pos, format string, args ...any) {
	panic(&Fault{Pos: pos, Message: fmt.Sprintf(format, args...), Calls: m.openCalls()})
}

func (m *Machine) exceed(pos diag.Pos, err *limit.Error) {
	panic(&Fault{Pos: pos, Message: err.Message, Limit: true, Calls: m.openCalls()})
}

func (m *Machine) openCalls() (details []diag.Detail) {
	for i := len(m.calls) - 1; i >= 0; i-- {
		if len(details) == shownCalls {
			return append(details, diag.Detail{Text: fmt.Sprintf("and in %s", diag.Count(i+1, "more call"))})
		}
		c := m.calls[i]
		args := make([]string, len(c.site.function.Params))
		for k := range args {
			args[k] = m.slots[c.base+k].Brief()
		}
		text := fmt.Sprintf("in the call %s(%s)", c.site.function.Name.Text, strings.Join(args, ", "))
		details = append(details, diag.Detail{Pos: c.site.pos, Text: text})
	}
	return details
}

// Spend counts steps, and raises a fault at pos once the budget is used up.
func (m *Machine) Spend(pos diag.Pos, steps int) {
	if !m.budget.Spend(int64(steps)) {
		m.exceed(pos, m.budget.Err())
	}
}

// Frame describes the local names of a [Scope].
type Frame struct {
	size int
	lazy []int // the slots of the names that Scope.Where defined
}

// Mark is what Leave needs to undo Enter.
type Mark struct{ base int }

// Enter opens a frame, in which the codes of its scope can run. The arguments
// are the values of the scope's parameters.
func (m *Machine) Enter(f Frame, args []value.Value) Mark {
	mark := Mark{m.base}
	m.base = m.reserve(f.size)
	for i := range args { // there are few, and copy would cost a call
		m.slots[m.base+i] = args[i]
	}
	for _, slot := range f.lazy {
		m.slots[m.base+slot] = unevaluated
	}
	return mark
}

// Leave closes the innermost frame.
func (m *Machine) Leave(mark Mark) { m.slots, m.base = m.slots[:m.base], mark.base }

// reserve adds slots, which may hold anything, and returns the index of the first.
func (m *Machine) reserve(n int) int {
	at := len(m.slots)
	if at+n > cap(m.slots) {
		m.slots = append(make([]value.Value, 0, 2*(at+n)+16), m.slots...)
	}
	m.slots = m.slots[:at+n]
	return at
}

// Deeper runs a code that may come back here, as when an attribute is evaluated
// by need. The recursion may be millions of levels deep.
func (m *Machine) Deeper(pos diag.Pos, code Code) value.Value {
	const usualHeight = 3
	return m.descend(&pos, usualHeight, code)
}

func (m *Machine) descend(pos *diag.Pos, height int, code Code) (v value.Value) {
	if m.height += height; m.height < m.hopAt {
		v = code(m)
	} else {
		v = m.hop(*pos, code)
	}
	m.height -= height
	return v
}

func (m *Machine) hop(pos diag.Pos, code Code) (v value.Value) {
	const hopSteps = 40
	if m.height > maxHeight {
		m.exceed(pos, limit.Reached("call depth", maxHeight, "levels of operators over all open calls"))
	}
	m.Spend(pos, hopSteps)
	outer := m.hopAt
	m.hopAt = m.height + heightPerStack
	deep.Continue(func() { v = code(m) })
	m.hopAt = outer
	return v
}

// invoke calls a function whose arguments are in the slots from base on.
func (m *Machine) invoke(site *callSite, base int) value.Value {
	f := site.function
	if !m.budget.Spend(f.steps) || len(m.calls) >= MaxCallDepth || base > maxSlots {
		m.refuse(site)
	}
	outer := m.base
	m.base = base
	m.calls = append(m.calls, call{site, base})
	v := m.descend(&site.pos, f.height, f.code)
	m.calls, m.slots, m.base = m.calls[:len(m.calls)-1], m.slots[:base], outer
	return v
}

func (m *Machine) refuse(site *callSite) {
	switch {
	case m.budget.Err() != nil:
		m.exceed(site.pos, m.budget.Err())
	case len(m.calls) >= MaxCallDepth:
		m.exceed(site.pos, limit.Reached("call depth", MaxCallDepth, "calls"))
	}
	m.exceed(site.pos, limit.Reached("call depth", maxSlots, "local names over all open calls"))
}
