package rules

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/control"
	"github.com/langspec/langspec/internal/vdl/predicate"
)

// What is charged for time, or for memory that may be kept, at the rates of expr.DefaultSteps.
const (
	// stepSteps is for a step of the machine, before its expressions.
	stepSteps = 1
	// NodeSteps is for a node of an immutable tree.
	NodeSteps      = 8
	objectSteps    = 16
	componentSteps = 3
)

// Effect is what one step does, beside taking its leaf out of the tree.
type Effect struct {
	Footprint Footprint

	// A macro is replaced by this tree, in which children come before their parents.
	Tree []Draft
	Args []value.Value

	Passes  bool
	Pass    value.Value
	Writes  []Write
	Jumps   bool // the whole control tree is replaced
	Control *control.Tree
}

// Write gives a component a new value.
type Write struct {
	Component int
	Value     value.Value
}

// Surroundings is the control tree around the leaf in hand.
type Surroundings interface {
	// Rest returns the tree without that leaf. Few steps ask for it.
	Rest() *control.Tree
	// Alone reports whether that would be null.
	Alone() bool
}

// Evaluator works out steps for one run, on one goroutine. Faults travel as
// panics, so its methods are called under Try.
type Evaluator struct {
	Matcher *predicate.Matcher
	Budget  *limit.Budget
	Used    []bool // for each of Machine.Cases, whether it has applied

	machine *Machine
	exprs   *expr.Machine
	given   []given

	// The step in hand:
	data   []value.Value
	args   []value.Value
	around Surroundings
	effect Effect
	drafts []Draft
}

// NewEvaluator starts a run on a program. The values in overrides replace those that the spec gives.
func (m *Machine) NewEvaluator(budget *limit.Budget, program value.Value, overrides map[string]value.Value) *Evaluator {
	e := &Evaluator{
		Matcher: predicate.NewMatcher(budget), Budget: budget, Used: make([]bool, len(m.Cases)),
		machine: m, exprs: expr.NewMachine(budget), given: slices.Clone(m.given),
	}
	for i, g := range e.given {
		if v, ok := overrides[g.name]; ok {
			e.given[i] = given{g.name, v, true}
		}
	}
	e.given[0] = given{"program", program, true}
	e.exprs.Host = e
	return e
}

// Machine returns the spec that is being run.
func (e *Evaluator) Machine() *Machine { return e.machine }

// Try calls f, and returns the fault that ended it, if any.
func (e *Evaluator) Try(f func()) *expr.Fault { return e.exprs.Try(f) }

// Exceed raises the fault of a limit that was reached at an instruction.
func (e *Evaluator) Exceed(op *control.Op, err *limit.Error) {
	e.exprs.Raise(&expr.Fault{Pos: e.machine.Instructions[op.Index].Pos, Message: err.Message, Limit: true})
}

// Initial returns the first state.
func (e *Evaluator) Initial() (data []value.Value, tree *control.Tree) {
	m := e.machine
	e.data, e.around = make([]value.Value, len(m.Components)), fixed{}
	mark := e.exprs.Enter(m.initialSize, nil)
	e.perform(m.initial)
	e.exprs.Leave(mark)
	data = e.effect.Apply(e.data)
	e.checkState(data, e.effect.Control, m.Pos)
	return data, e.effect.Control
}

// Result returns the result of a final state.
func (e *Evaluator) Result(data []value.Value) value.Value {
	e.data, e.around = data, fixed{}
	e.checkState(data, nil, e.machine.statePos)
	return e.machine.result(e.exprs)
}

// fixed is the surroundings of an expression that belongs to no step.
type fixed struct{}

func (fixed) Rest() *control.Tree { return nil }
func (fixed) Alone() bool         { return true }

// Step works out the effect of a leaf, which is good until the next call.
func (e *Evaluator) Step(op *control.Op, label *control.Label, args, data []value.Value, around Surroundings) *Effect {
	in, effect, m := e.machine.Instructions[op.Index], &e.effect, e.exprs
	e.data, e.args, e.around = data, args, around
	effect.Footprint, effect.Passes, effect.Jumps = Footprint{}, false, false
	effect.Tree, effect.Writes = effect.Tree[:0], effect.Writes[:0]

	var mark expr.Mark
	if !in.BuiltIn {
		mark = m.Enter(in.frame, args)
	}
	c := e.choose(in)
	if !e.Budget.Spend(c.steps) {
		e.Exceed(op, e.Budget.Err())
	}
	if c.macro != nil {
		e.expand(c.macro)
	} else {
		e.perform(c.lines)
	}
	if !in.BuiltIn {
		m.Leave(mark)
	}

	effect.Footprint.Writes |= c.footprint.Writes
	if effect.Passes = effect.Passes && label != nil; effect.Passes && label.Contested {
		effect.Footprint.Writes |= placeBit
	}
	if e.machine.state != nil && len(effect.Writes) > 0 {
		e.checkWrites(c)
	}
	return effect
}

func (e *Evaluator) choose(in *Instruction) *Case {
	for _, c := range in.cases {
		if c.guard == nil || c.guard(e.exprs) {
			if c.index >= 0 {
				e.Used[c.index] = true
			}
			return c
		}
	}
	e.noCase(in)
	return nil
}

func (e *Evaluator) perform(lines []line) {
	effect := &e.effect
	for i := range lines {
		switch v := lines[i].code(e.exprs); lines[i].target {
		case passTarget:
			effect.Passes, effect.Pass = true, v
		case controlTarget:
			if effect.Control, effect.Jumps = control.Of(v); !effect.Jumps {
				e.exprs.Failf(lines[i].pos, "s-c must be a control tree or null, but is given %s", v.Brief())
			}
		default:
			effect.Writes = append(effect.Writes, Write{lines[i].target, v})
		}
	}
}

// Apply returns the data after the step. The data before it stays as it is.
func (effect *Effect) Apply(data []value.Value) []value.Value {
	if len(effect.Writes) > 0 {
		data = slices.Clone(data)
	}
	for _, w := range effect.Writes {
		data[w.Component] = w.Value
	}
	return data
}

func (e *Evaluator) readControl() value.Value {
	e.effect.Footprint.Writes |= controlBit
	return e.around.Rest().Value()
}

// checkWrites applies the state's predicate after a step that changes components.
// No predicate can tell one tree from another, so the other steps need no check
// until the control is null.
func (e *Evaluator) checkWrites(c *Case) {
	fields, effect := e.machine.stateFields, &e.effect
	if fields != nil && !slices.ContainsFunc(effect.Writes, func(w Write) bool { return !e.Matcher.Holds(fields[w.Component], w.Value) }) {
		return
	}
	tree := e.machine.someTree
	if effect.Jumps && effect.Control == nil || !effect.Jumps && e.around.Alone() {
		tree = nil
	}
	e.checkState(effect.Apply(e.data), tree, c.Pos)
}

func (e *Evaluator) checkState(data []value.Value, tree *control.Tree, pos diag.Pos) {
	p := e.machine.state
	if p == nil {
		return
	}
	e.Budget.Spend(int64(objectSteps + componentSteps*len(data)))
	state := e.machine.object(data, tree.Value(), everything)
	if e.Matcher.Holds(p, state) {
		return
	}
	why := e.Matcher.Why(p, state)
	e.exprs.Raise(&expr.Fault{
		Pos: pos, Message: "the state fails its predicate: " + why.Describe("xi"),
		Calls: why.Details(),
	})
}
