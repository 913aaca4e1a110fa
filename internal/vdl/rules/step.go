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
	NodeSteps = 8
	// objectSteps is for making a state into an object, and componentSteps for each of its components.
	objectSteps    = 16
	componentSteps = 3
)

func objectCost(data []value.Value) int { return objectSteps + componentSteps*len(data) }

// Effect is what one step does, beside taking its leaf out of the tree.
type Effect struct {
	Footprint Footprint

	// A macro is replaced by this tree, whose nodes come in the order of a stack: the root first.
	Tree []Draft
	Args []value.Value

	// Any other instruction may do each of the following.
	Passes bool // it hands Pass to the targets of its label
	Pass   value.Value
	Writes []Write
	// Jumps is set if it replaces the whole control tree: by Tree if there is one, and else by Control.
	Jumps   bool
	Control *control.Tree
}

// JumpsTo reports whether the step replaces the control by a certain tree that existed before, or by null.
func (effect *Effect) JumpsTo(t *control.Tree) bool {
	return effect.Jumps && len(effect.Tree) == 0 && effect.Control == t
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

// Evaluator works out steps for one run, on one goroutine. Faults and limits
// unwind the stack, so its methods are called under Try.
type Evaluator struct {
	Matcher *predicate.Matcher
	Budget  *limit.Budget
	Used    []bool // for each of Machine.Cases, whether it has applied

	machine *Machine
	exprs   *expr.Machine
	given   []given

	memos    memoTable
	sampling []sampling // for each instruction

	// The step in hand:
	data    []value.Value
	around  Surroundings
	effect  Effect
	drafts  []Draft
	emitted []value.Value // the arguments of the drafts
}

// NewEvaluator starts a run on a program. The values in overrides replace those that the spec gives.
func (m *Machine) NewEvaluator(budget *limit.Budget, program value.Value, overrides map[string]value.Value) *Evaluator {
	e := &Evaluator{
		Matcher:  predicate.NewMatcher(budget),
		Budget:   budget,
		Used:     make([]bool, len(m.Cases)),
		machine:  m,
		exprs:    expr.NewMachine(budget),
		given:    slices.Clone(m.given),
		sampling: make([]sampling, len(m.Instructions)),
	}
	for i, g := range e.given {
		if v, ok := overrides[g.name]; ok {
			e.given[i] = given{name: g.name, value: v, hasValue: true}
		}
	}
	e.given[0] = given{name: programName, value: program, hasValue: true}
	e.exprs.Host = e
	return e
}

// Machine returns the spec that is being run.
func (e *Evaluator) Machine() *Machine { return e.machine }

// Try calls f, and returns the fault or the limit that ended it, if any.
func (e *Evaluator) Try(f func()) *expr.Fault { return e.exprs.Try(f) }

// Exceed ends the innermost Try with a limit that was reached at an instruction.
func (e *Evaluator) Exceed(op *control.Op, reached *limit.Error) {
	e.exprs.Abort(e.machine.Instructions[op.Index].Pos, reached)
}

// Initial returns the first state.
func (e *Evaluator) Initial() (data []value.Value, tree *control.Tree) {
	m := e.machine
	e.Situate(make([]value.Value, len(m.Components)), noControl{})
	mark := e.exprs.Enter(&m.initialFrame, nil)
	e.evaluateLines(m.initial)
	e.exprs.Leave(mark)
	data = e.effect.Apply(e.data)
	e.checkState(data, e.effect.Control, m.Pos)
	return data, e.effect.Control
}

// Result returns the result of a final state, which must satisfy the state's predicate.
func (e *Evaluator) Result(data []value.Value) value.Value {
	e.checkState(data, nil, e.machine.statePos)
	return e.ResultSoFar(data)
}

// ResultSoFar evaluates the result's expression on the data of any state, as if its control were null.
func (e *Evaluator) ResultSoFar(data []value.Value) value.Value {
	e.Situate(data, noControl{})
	return e.machine.result(e.exprs)
}

// noControl is the surroundings of an expression that belongs to no step.
type noControl struct{}

func (noControl) Rest() *control.Tree { return nil }

func (noControl) Alone() bool { return true }

// Situate sets the state for the steps that follow: its data, and the control tree around the leaf.
func (e *Evaluator) Situate(data []value.Value, around Surroundings) {
	e.data = data
	e.around = around
}

// Step works out the effect of a leaf in that state, without changing either.
// The effect must not be changed, and is good until the next call. The link is
// that of the draft that the leaf was made from, or nil.
func (e *Evaluator) Step(op *control.Op, label *control.Label, link *Link, args []value.Value) *Effect {
	in := e.machine.Instructions[op.Index]

	// Look for a memo: by the link, or else in the table, if that is worth it.
	var known *memo
	if link != nil && link.memo != nil {
		known = link.memo
	} else if s := &e.sampling[op.Index]; s.skipped < e.machine.WarmUp {
		s.skipped++
	} else {
		known = e.recall(in, args, link)
	}
	if known != nil && known.effect != nil {
		return e.repeatStep(known, label, link)
	}

	effect := &e.effect
	effect.reset()

	// Choose a case.
	mark := e.exprs.Enter(&in.frame, args)
	var first, firstOpen int
	c := in.unguarded
	switch {
	case c != nil:
	case known != nil && known.isKept:
		first = known.firstCase
		c, firstOpen = e.choose(in, first)
	default:
		first = in.dispatch.First(e.exprs)
		c, firstOpen = e.choose(in, first)
	}
	if c.index >= 0 {
		e.Used[c.index] = true
	}
	if c.probe != nil {
		c = c.probe.apply(e.exprs.Probe, c)
	}

	// Carry out its action. The reads are noted as they happen.
	e.exprs.Spend(in.Pos, c.steps-in.cases[first].earlierSteps)
	if c.macro != nil {
		e.expand(c.macro)
	} else {
		e.evaluateLines(c.lines)
	}
	e.exprs.Leave(mark)
	effect.Footprint.Writes |= c.footprint.Writes

	if known != nil && !known.isKept {
		e.keep(known, c, firstOpen)
	}
	effect.fitLabel(label)
	if len(effect.Writes) > 0 && e.machine.state != nil {
		e.checkWrites(c)
	}
	return effect
}

// fitLabel adds to an effect what depends on the label of its leaf.
func (effect *Effect) fitLabel(label *control.Label) {
	if label == nil {
		effect.Passes = false // the value has nowhere to go
	} else if effect.Passes && label.Contested {
		effect.Footprint.Writes |= placeBit
	}
}

// reset empties the effect, and keeps its memory.
func (effect *Effect) reset() {
	effect.Footprint = Footprint{}
	effect.Tree = effect.Tree[:0]
	effect.Writes = effect.Writes[:0]
	effect.Passes = false
	effect.Jumps = false
}

// choose returns the first case whose guard is true, starting at an index. It is a
// fault if there is none. The guards before firstOpen were found false without
// reading the state, so they are false for these arguments in every state.
func (e *Evaluator) choose(in *Instruction, first int) (c *Case, firstOpen int) {
	for i := first; i < len(in.cases); i++ {
		if e.effect.Footprint == (Footprint{}) {
			firstOpen = i
		}
		c = in.cases[i]
		if c.guard == nil || c.guard(e.exprs) {
			return c, firstOpen
		}
	}
	e.noCase(in)
	return nil, 0
}

// evaluateLines puts the values of an action's lines into the effect.
func (e *Evaluator) evaluateLines(lines []line) {
	effect := &e.effect
	for i := range lines {
		line := &lines[i]
		if line.jump != nil {
			e.expand(line.jump)
			effect.Jumps = true
			effect.Control = nil
			continue
		}
		v := line.code(e.exprs)
		switch line.target {
		case passTarget:
			effect.Passes = true
			effect.Pass = v
		case controlTarget:
			tree, ok := control.Of(v)
			if !ok {
				e.exprs.Failf(line.pos, "s-c must be a control tree or null, but is given %s", v.Brief())
			}
			effect.Jumps = true
			effect.Control = tree
		default:
			effect.Writes = append(effect.Writes, Write{Component: line.target, Value: v})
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

// readControl returns s-c(xi): the control tree without the leaf in hand.
func (e *Evaluator) readControl() value.Value {
	e.effect.Footprint.Writes |= controlBit
	return e.around.Rest().Value()
}

// checkWrites applies the state's predicate after a step that changes components.
// No predicate can tell one tree from another, so the other steps need no check
// until the control is null.
func (e *Evaluator) checkWrites(c *Case) {
	effect := &e.effect
	if fields := e.machine.stateFields; fields != nil {
		fails := func(w Write) bool { return !e.Matcher.Holds(fields[w.Component], w.Value) }
		if !slices.ContainsFunc(effect.Writes, fails) {
			return
		}
	}
	tree := e.machine.someTree
	isLastStep := effect.JumpsTo(nil) || !effect.Jumps && e.around.Alone()
	if isLastStep {
		tree = nil
	}
	e.checkState(effect.Apply(e.data), tree, c.Pos)
}

// checkState raises a fault at pos if a state fails the state's predicate.
func (e *Evaluator) checkState(data []value.Value, tree *control.Tree, pos diag.Pos) {
	p := e.machine.state
	if p == nil {
		return
	}
	e.exprs.Spend(pos, objectCost(data))
	state := e.machine.object(data, tree.Value(), allComponents)
	if e.Matcher.Holds(p, state) {
		return
	}
	why := e.Matcher.Why(p, state)
	e.exprs.Raise(&expr.Fault{
		Pos:     pos,
		Message: "the state fails its predicate: " + why.Describe(stateName),
		Calls:   why.Details(),
	})
}
