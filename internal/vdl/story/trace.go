package story

import (
	"fmt"
	"iter"
	"slices"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/rules"
	"github.com/langspec/langspec/internal/vdl/search"
)

const (
	// maxTraceBytes bounds a trace: some hundred thousand steps.
	maxTraceBytes = 1 << 25
	// treeBytes is how much of a control tree or a component is shown, outside golden files.
	treeBytes = 400
)

var (
	errTraceSize = limit.Reached("the size of a trace", maxTraceBytes, "bytes")
	errTraceWork = &limit.Error{Message: "the limit on the work of printing a trace was reached"}
)

// firstSchedule yields the steps of the run that always takes the first leaf,
// until it ends, has a fault or comes to a state for the second time.
func (t *Teller) firstSchedule(ev *rules.Evaluator) iter.Seq[search.Step] {
	return func(yield func(search.Step) bool) {
		seen := map[uint64][]search.State{}
		for state := *t.Graph.State(0); !state.Final(); {
			hash := state.Hash()
			if slices.ContainsFunc(seen[hash], func(s search.State) bool { return s.Equal(&state) }) {
				return
			}
			step, ok := search.Take(ev, state, 0)
			if !ok || !yield(step) {
				return
			}
			seen[hash], state = append(seen[hash], state), step.After
		}
	}
}

// RecordedTrace is the trace for a golden file. It follows the first schedule,
// so that it does not depend on how the search works, and shortens nothing.
// It fails if the trace is beyond a limit.
func (t *Teller) RecordedTrace() ([]string, *limit.Error) {
	ev := t.NewEvaluator()
	return t.trace(t.firstSchedule(ev), ev.Budget, func(v value.Value) string { return v.Shortened(maxTraceBytes) }, false)
}

// Trace shows a run that has the verdict: one to the fault, one to the loop
// and once round it, or the first schedule if that ends, and else one that does.
func (t *Teller) Trace() []string {
	g, ev := t.Graph, t.NewEvaluator()
	steps, last := t.firstSchedule(ev), ""
	switch {
	case g.Fault != nil:
		steps = g.Replay(ev, 0, t.route(g.Fault.Vertex))
		if g.Fault.Under != search.NoLeaf {
			last = "then " + g.State(g.Fault.Vertex).Leaf(g.Fault.Under).Call(value.Value.Brief) + " fails"
		}
	case g.Trap != nil:
		steps = g.Replay(ev, 0, append(t.route(g.Trap.Vertex), g.Trap.Loop...))
		last = fmt.Sprintf("this is the state after step %d again", t.shortest().Steps[g.Trap.Vertex])
	case len(g.Results) > 0 && !t.firstScheduleEnds():
		steps = g.Replay(ev, 0, t.route(t.nearest(g.Results[0])))
	}
	lines, err := t.trace(steps, ev.Budget, func(v value.Value) string { return v.Shortened(treeBytes) }, true)
	if err != nil {
		last = "the trace stops here: " + err.Message
	}
	if last != "" {
		lines = append(lines, last)
	}
	return lines
}

// trace gives the first state, and for each step its instruction, what it
// returns, the components that it changes, and the control tree that it leaves.
func (t *Teller) trace(steps iter.Seq[search.Step], budget *limit.Budget, show func(value.Value) string, numbered bool) ([]string, *limit.Error) {
	lines := t.components(t.Graph.State(0), show)
	n, size := 0, 0
	for step := range steps {
		head := step.Leaf.Call(show)
		if n++; numbered {
			head = fmt.Sprintf("%d. %s", n, head)
		}
		lines, size = append(lines, head), size+len(head)
		for _, line := range append(t.changes(step, show), "s-c: "+show(step.After.Control().Value())) {
			lines, size = append(lines, "    "+line), size+len(line)+32
		}
		if size > maxTraceBytes {
			return lines, errTraceSize
		}
		budget.Spend(int64(10 * step.After.Size()))
	}
	if budget.Err() != nil {
		return lines, errTraceWork
	}
	return lines, nil
}

// firstScheduleEnds is false if the first schedule goes round a busy wait.
func (t *Teller) firstScheduleEnds() bool {
	return t.Graph.Len() <= 2 || search.Explore(t.NewEvaluator(), *t.Graph.State(0), search.Options{OneSchedule: true, Brief: true}).Trap == nil
}
