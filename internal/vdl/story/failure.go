package story

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/control"
	"github.com/langspec/langspec/internal/vdl/search"
)

// Fault gives the fault with its instruction, and the chain of instructions above that.
func (t *Teller) Fault() diag.Diagnostic {
	failure := t.Graph.Fault
	d := failure.Diagnostic()
	where := []diag.Detail{{Text: "in the final state, after the last step"}}
	if failure.Offset != search.NoLeaf {
		where = t.chain(t.Graph.State(failure.Vertex).Chain(failure.Offset))
	}
	d.Details = slices.Concat(d.Details, where)
	return d
}

// chain gives a line to each instruction of a chain.
func (t *Teller) chain(chain control.Chain) (details []diag.Detail) {
	for i, link := range chain.Links {
		lead := "under "
		if i == 0 {
			lead = "in the instruction "
		}
		details = append(details, diag.Detail{Pos: t.pos(link.Op), Text: lead + link.Text})
	}
	if chain.Omitted > 0 {
		details = append(details, diag.Detail{Text: "and under " + diag.Count(chain.Omitted, "more instruction")})
	}
	return details
}

// Limit names the limit that ended the search, and says in which instructions and
// after how many states. With hasFlags, it may advise a flag of the command.
func (t *Teller) Limit(hasFlags bool) diag.Diagnostic {
	g := t.Graph
	d := g.Limit.Diagnostic()
	d.Details = slices.Concat(d.Details, t.chain(g.Limit.Chain))
	if g.Branched {
		text := fmt.Sprintf("the order of steps may matter here; %s gave %s so far", diag.Count(g.Len(), "state"), diag.Count(len(g.Results), "result"))
		if hasFlags {
			text += ", and --schedule first follows one run"
		}
		d.Details = append(d.Details, diag.Detail{Text: text})
	}
	return d
}

// Loop shows the steps of a loop from which no run can end.
func (t *Teller) Loop(oneSchedule bool) diag.Diagnostic {
	trap := t.Graph.Trap
	period := length(trap.Loop)
	claim := "the machine reaches a state from which no run can end"
	if oneSchedule {
		claim = "the run that always takes the first leaf never ends"
	}
	d := diag.Diagnostic{
		Code: diag.EndlessLoop, Severity: diag.Error, Pos: t.Graph.Machine.Pos,
		Message: claim + ": it comes back to that state after " + diag.Count(period, "step"),
	}

	// List the first steps, and blame the spec's instruction that is nearest to the root among them.
	blamedDepth := math.MaxInt
	for step := range t.Graph.Replay(t.NewEvaluator(), trap.Vertex, trap.Loop) {
		pos := t.pos(step.Leaf.Op)
		if pos != (diag.Pos{}) && step.Leaf.Depth < blamedDepth {
			d.Pos = pos
			blamedDepth = step.Leaf.Depth
		}
		d.Details = append(d.Details, diag.Detail{Pos: pos, Text: t.describeStep(step)})
		if len(d.Details) == stepsShown {
			break
		}
	}
	if more := period - int64(len(d.Details)); more > 0 {
		d.Details = append(d.Details, diag.Detail{Text: "and " + diag.Count(more, "more step")})
	}
	state := t.components(t.Graph.State(trap.Vertex), value.Value.Brief)
	d.Details = append(d.Details, diag.Detail{Text: "the state has " + strings.Join(state, ", ")})
	return d
}

// length counts the steps of a path.
func length(path []search.Edge) (steps int64) {
	for _, e := range path {
		steps += e.Steps
	}
	return steps
}
