package expr

import (
	"github.com/langspec/langspec/internal/deep"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/probe"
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
)

// Code is a compiled expression. It may be shared between goroutines. It
// unwinds at a fault or a limit, and so must run under [Machine.Try].
type Code func(*Machine) value.Value

// Machine is the state of one run, on one goroutine.
//
// Local names live in slots, on a stack of frames: a name is compiled to its
// offset from the base of the innermost frame. Codes call each other on the Go
// stack, whose height the machine estimates so that it never overflows.
type Machine struct {
	// Host is the formalism's own state, for the codes that its [Host] supplies.
	Host any
	// Probe is the record and the switch of codes that were compiled with probes.
	Probe *probe.Run

	budget  *limit.Budget
	charged diag.Pos // where steps were last charged, which is where a limit is reported

	slots []value.Value
	base  int // where the innermost frame starts in slots
	calls []openCall

	height    int // of the Go stack, in levels of operators
	stackFull int // the height at which to go on with a fresh Go stack
}

// openCall is a call of a function that has not returned.
type openCall struct {
	site *callSite
	base int // of its frame, which starts with the arguments
}

// callSite is a place in the spec where a function is called.
type callSite struct {
	function *Function
	pos      diag.Pos
}

// NewMachine returns a machine that counts its work on a budget.
func NewMachine(budget *limit.Budget) *Machine {
	return &Machine{budget: budget, stackFull: heightPerStack}
}

// Spend charges steps to the budget, for work at a place in the spec.
func (m *Machine) Spend(pos diag.Pos, steps int) {
	m.charged = pos
	m.budget.Charge(int64(steps))
}

// stackTop records how far the machine's stacks reach.
type stackTop struct{ slots, base, calls, height, stackFull int }

func (m *Machine) stackTop() stackTop {
	return stackTop{slots: len(m.slots), base: m.base, calls: len(m.calls), height: m.height, stackFull: m.stackFull}
}

// unwindTo drops the frames and calls that a fault or a limit left open.
func (m *Machine) unwindTo(top stackTop) {
	m.slots = m.slots[:top.slots]
	m.base = top.base
	m.calls = m.calls[:top.calls]
	m.height = top.height
	m.stackFull = top.stackFull
}

// Frame describes the local names of a [Scope].
type Frame struct {
	size int
	lazy []int // the slots of the names that Scope.Where defined
}

// FrameOf returns a frame that holds just some arguments, for a code that has no scope.
func FrameOf(arguments int) Frame { return Frame{size: arguments} }

// Arguments returns what the innermost frame holds, which must be from [FrameOf].
func (m *Machine) Arguments() []value.Value { return m.slots[m.base:] }

// Mark is what Leave needs to undo Enter.
type Mark struct{ base int }

// Enter opens a frame, in which the codes of its scope can run. The arguments
// are the values of the scope's parameters.
func (m *Machine) Enter(frame *Frame, args []value.Value) Mark {
	mark := Mark{base: m.base}
	m.base = m.reserve(frame.size)
	for i := range args { // there are few, and copy would cost a call
		m.slots[m.base+i] = args[i]
	}
	for _, slot := range frame.lazy {
		m.slots[m.base+slot] = unevaluated
	}
	return mark
}

// Leave closes the innermost frame.
func (m *Machine) Leave(mark Mark) {
	m.slots = m.slots[:m.base]
	m.base = mark.base
}

// reserve adds slots, which may hold anything, and returns the index of the
// first. It may move the slots, so no pointer into them may be kept across it.
func (m *Machine) reserve(count int) int {
	first := len(m.slots)
	if first+count > cap(m.slots) {
		m.slots = append(make([]value.Value, 0, 2*(first+count)+16), m.slots...)
	}
	m.slots = m.slots[:first+count]
	return first
}

// descend runs a code whose expression has the given height. Every recursion
// of the evaluator passes through here.
func (m *Machine) descend(pos *diag.Pos, height int, code Code) (result value.Value) {
	m.height += height
	if m.height < m.stackFull {
		result = code(m)
	} else {
		result = m.onFreshStack(*pos, code)
	}
	m.height -= height
	return result
}

// onFreshStack runs a code on another goroutine's stack, and waits for it.
func (m *Machine) onFreshStack(pos diag.Pos, code Code) (result value.Value) {
	const switchSteps = 40
	if m.height > maxHeight {
		m.Abort(pos, limit.Reached("call depth", maxHeight, "levels of operators over all open calls"))
	}
	m.Spend(pos, switchSteps)
	outer := m.stackFull
	m.stackFull = m.height + heightPerStack
	deep.Continue(func() { result = code(m) })
	m.stackFull = outer
	return result
}

// invoke calls a function. Its frame has been reserved from base on, and holds the arguments.
func (m *Machine) invoke(site *callSite, base int) value.Value {
	function := site.function
	m.Spend(site.pos, function.steps)
	if len(m.calls) >= MaxCallDepth {
		limit.Abort(errCallDepth)
	}
	if base > maxSlots {
		limit.Abort(errSlots)
	}

	callerBase := m.base
	m.base = base
	m.calls = append(m.calls, openCall{site: site, base: base})

	// This is descend, written out to save a call.
	var result value.Value
	m.height += function.height
	if m.height < m.stackFull {
		result = function.code(m)
	} else {
		result = m.onFreshStack(site.pos, function.code)
	}
	m.height -= function.height

	m.calls = m.calls[:len(m.calls)-1]
	m.slots = m.slots[:base]
	m.base = callerBase
	return result
}

var (
	errCallDepth = limit.Reached("call depth", MaxCallDepth, "calls")
	errSlots     = limit.Reached("call depth", maxSlots, "local names over all open calls")
)
