package story

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/vdl/rules"
	"github.com/langspec/langspec/internal/vdl/search"
)

const (
	// maxTraceBytes bounds a trace: some hundred thousand steps.
	maxTraceBytes = 1 << 25
	// lineOverhead is what an indented line counts for beside its text.
	lineOverhead = 32
	// maxSeen bounds the states in which a trace that is not recorded looks for a loop.
	maxSeen = 1 << 17
	// printedNodeSteps is charged for printing a node of a control tree.
	printedNodeSteps = 10
)

var (
	errTraceSize = limit.Reached("the size of a trace", maxTraceBytes, "bytes")
	errTraceWork = &limit.Error{Message: "the limit on the work of printing a trace was reached"}
)

// firstSchedule yields the steps of the run that always takes the first leaf,
// until it ends, has a fault or comes to a state for the second time. Only
// so many of the first states are remembered.
func (t *Teller) firstSchedule(ev *rules.Evaluator, remembered int) iter.Seq[search.Step] {
	return func(yield func(search.Step) bool) {
		seen := map[uint64][]search.State{}
		state := *t.Graph.State(0)
		for !state.Final() {
			hash := state.Hash()
			if slices.ContainsFunc(seen[hash], func(s search.State) bool { return s.Equal(&state) }) {
				return
			}
			if len(seen) < remembered {
				seen[hash] = append(seen[hash], state)
			}
			step, ok := search.Take(ev, state, 0)
			if !ok || !yield(step) {
				return
			}
			state = step.After
		}
	}
}

// TraceOptions says what a trace shows.
type TraceOptions struct {
	Whole bool     // values and control trees are not shortened
	Only  []string // if not empty, the instructions whose steps are shown
}

// traceStyle says how a trace is printed.
type traceStyle struct {
	TraceOptions
	numbered bool
}

// RecordedTrace is the trace for a golden file. It follows the first schedule,
// so that it does not depend on how the search works, and shortens nothing.
// It fails if the trace is beyond a limit.
func (t *Teller) RecordedTrace() ([]string, *limit.Error) {
	ev := t.NewEvaluator()
	return t.printTrace(t.firstSchedule(ev, math.MaxInt), ev.Budget, traceStyle{TraceOptions: TraceOptions{Whole: true}})
}

// Trace shows a run that has the verdict: one to the fault, one to the loop
// and once round it, or the first schedule if that ends, and else one that does.
func (t *Teller) Trace(opts TraceOptions) []string {
	g := t.Graph
	ev := t.NewEvaluator()
	steps := t.firstSchedule(ev, maxSeen)
	var ending string
	switch {
	case g.Fault != nil:
		steps = g.Replay(ev, 0, t.route(g.Fault.Vertex))
		if g.Fault.Offset != search.NoLeaf {
			ending = "then " + g.State(g.Fault.Vertex).Leaf(g.Fault.Offset).Call(opts.show) + " fails"
		}
	case g.Trap != nil:
		toLoop := t.route(g.Trap.Vertex)
		steps = g.Replay(ev, 0, slices.Concat(toLoop, g.Trap.Loop))
		ending = fmt.Sprintf("this is the state after step %d again", length(toLoop))
	case len(g.Results) > 0 && !t.firstScheduleEnds():
		steps = g.Replay(ev, 0, t.route(t.nearest(g.Results[0])))
	}

	lines, reached := t.printTrace(steps, ev.Budget, traceStyle{TraceOptions: opts, numbered: true})
	if reached != nil {
		ending = "the trace stops here: " + reached.Message
	}
	if ending != "" {
		lines = append(lines, ending)
	}
	return lines
}

// printTrace gives the first state, and for each step its instruction, what it
// returns, the components that it changes, and the control tree that it leaves.
// At a limit it returns the lines so far. The budget is the one that the steps are taken on.
func (t *Teller) printTrace(steps iter.Seq[search.Step], budget *limit.Budget, style traceStyle) (lines []string, reached *limit.Error) {
	first := t.Graph.State(0)
	lines = append(t.data(first, style.show), "s-c: "+style.showControl(first.Control()))
	var number, size int
	reached = limit.Catch(func() {
		for step := range steps {
			number++
			if len(style.Only) > 0 && !slices.Contains(style.Only, step.Leaf.Op.Name) {
				continue
			}
			head := step.Leaf.Call(style.show)
			if style.numbered {
				head = fmt.Sprintf("%d. %s", number, head)
			}
			lines = append(lines, head)
			size += len(head)
			for _, line := range t.stepLines(step, style.TraceOptions) {
				lines = append(lines, "    "+line)
				size += len(line) + lineOverhead
			}
			if size > maxTraceBytes {
				limit.Abort(errTraceSize)
			}
			if style.Whole {
				budget.Charge(int64(printedNodeSteps * step.After.Size()))
			}
		}
	})
	// No flag raises this budget, so its own message would mislead. It may also have ended the steps quietly.
	if budget.Err() != nil {
		reached = errTraceWork
	}
	return lines, reached
}

// stepLines gives what a step returns, the components that it changes, and the control tree that it leaves.
func (t *Teller) stepLines(step search.Step, opts TraceOptions) (lines []string) {
	if step.Passes {
		lines = append(lines, "PASS: "+opts.show(step.Pass))
	}
	before, after := step.Before.Data, step.After.Data
	for _, i := range t.changedComponents(after, before) {
		lines = append(lines, t.Graph.Machine.Components[i].Key()+": "+opts.showChange(before[i], after[i]))
	}
	return append(lines, "s-c: "+opts.showControl(step.After.Control()))
}

// firstScheduleEnds is false if the first schedule goes round a busy wait.
func (t *Teller) firstScheduleEnds() bool {
	if t.Graph.Len() <= 2 {
		return true // the graph is one run, from the first state to its result
	}
	first := search.Explore(t.NewEvaluator(), *t.Graph.State(0), search.Options{OneSchedule: true, Brief: true})
	return first.Trap == nil
}
