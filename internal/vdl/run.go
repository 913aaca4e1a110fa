package vdl

import (
	"cmp"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/rules"
	"github.com/langspec/langspec/internal/vdl/search"
	"github.com/langspec/langspec/internal/vdl/story"
)

const (
	// defaultSteps lets a while loop go round a million times, and ends an endless one in a few seconds.
	defaultSteps = 120_000_000
	// tellingSteps is for each thing that is worked out after the verdict, such as a trace.
	tellingSteps = 50_000_000
	// maxTreeBytes bounds, by its printed size, a program that is drawn as a tree.
	maxTreeBytes = 1 << 24
)

// run is one program on its way to a verdict.
type run struct {
	*definition
	engine.Outcome
	opts    engine.RunOptions
	source  engine.Program
	program abstract
	given   map[string]value.Value
}

// Run translates or reads a program, applies its predicate, and explores its runs.
func (d *definition) Run(p engine.Program, opts engine.RunOptions) engine.Outcome {
	r := run{definition: d, opts: opts, source: p}
	r.program, r.Outcome = d.abstract(p, opts)
	if r.Verdict != spec.Accept {
		return r.Outcome
	}
	r.readGiven(p.Given)
	if r.Diagnostics.HasErrors() {
		r.Verdict = verdictOf(r.Diagnostics, spec.Error)
		return r.Outcome
	}
	ev := r.newEvaluator(opts.Work.Budget(defaultSteps))
	r.checkProgram(ev)
	if r.Verdict != spec.Accept {
		return r.Outcome
	}

	r.Admitted = true
	r.explore(ev)
	if opts.Tree {
		r.drawProgram()
	}
	if opts.Cover {
		for i, used := range ev.Used {
			if used {
				r.Used = append(r.Used, i)
			}
		}
	}
	return r.Outcome
}

func (r *run) newEvaluator(budget *limit.Budget) *rules.Evaluator {
	ev := r.machine.NewEvaluator(budget, r.program.value, r.given)
	ev.Probe(r.opts.Probe)
	return ev
}

// tellingEvaluator returns an evaluator with a budget of its own, since the search may have used up the run's.
func (r *run) tellingEvaluator() *rules.Evaluator {
	return r.newEvaluator(limit.Work{Context: r.opts.Work.Context}.Budget(tellingSteps))
}

// checkProgram rejects a program that fails its predicate.
func (r *run) checkProgram(ev *rules.Evaluator) {
	p := r.machine.Program
	if p == nil {
		return
	}
	var holds bool
	reached := limit.Catch(func() { holds = ev.Matcher.Holds(p, r.program.value) })
	switch {
	case reached != nil:
		r.giveUp(r.machine.ProgramPos, reached)
	case !holds:
		why := ev.Matcher.Why(p, r.program.value)
		r.Verdict = spec.Reject
		r.Cause = cmp.Or(why.Rule, r.machine.ProgramPos)
		r.Diagnostics = append(r.Diagnostics, r.program.mismatch(why))
	}
}

func (r *run) readGiven(node *spec.Node) {
	for _, pair := range node.AsMapping("given", &r.Diagnostics) {
		if r.given == nil {
			r.given = map[string]value.Value{}
		}
		r.given[pair.Key.String()] = expr.Data(pair.Value, &r.Diagnostics)
	}
}

// fail gives the verdict error or unknown, with its reason.
func (r *run) fail(reason diag.Diagnostic) {
	r.Verdict = verdictOf(diag.List{reason}, spec.Error)
	r.Cause = reason.Pos
	r.Diagnostics = append(r.Diagnostics, reason)
}

// failAt is fail for a fault, which is shown in the program if the spec gave a place there.
func (r *run) failAt(place expr.Place, reason diag.Diagnostic) {
	r.fail(reason)
	if place == (expr.Place{}) || r.source.Object != nil {
		return
	}
	if pos, ok := place.In(r.source.Text); ok {
		shown := &r.Diagnostics[len(r.Diagnostics)-1]
		shown.Details = slices.Insert(slices.Clone(shown.Details), 0, diag.Detail{Pos: reason.Pos, Text: "the error is raised here"})
		shown.Pos = pos
	}
}

// giveUp ends a program that is accepted so far in unknown, since what was asked of it is beyond a limit.
func (r *run) giveUp(pos diag.Pos, reached *limit.Error) {
	if r.Verdict == spec.Accept {
		r.fail(diag.Diagnostic{Code: diag.Limit, Severity: diag.Error, Pos: pos, Message: reached.Message})
	}
}

// explore searches the runs of the program, and gives the verdict, the results and whatever else was asked for.
func (r *run) explore(ev *rules.Evaluator) {
	var first search.State
	fault := ev.Try(func() { first = search.NewState(ev.Initial()) })
	if fault != nil {
		reason := fault.Diagnostic()
		reason.Pos = cmp.Or(reason.Pos, r.machine.Pos)
		reason.Details = append(reason.Details, diag.Detail{Text: "in the first state"})
		r.failAt(fault.Place, reason)
		return
	}

	g := search.Explore(ev, first, search.Options{OneSchedule: r.opts.OneSchedule, Brief: r.opts.Brief})
	teller := &story.Teller{Graph: g, NewEvaluator: r.tellingEvaluator}
	// An error that has been proved counts for more than a limit on some other run.
	switch {
	case r.opts.Quiet && g.Fault != nil:
		r.fail(g.Fault.Diagnostic())
	case r.opts.Quiet && g.Trap == nil && g.Limit != nil:
		r.fail(diag.Diagnostic{Code: diag.Limit, Severity: diag.Error, Pos: r.machine.Pos, Message: g.Limit.Message})
	case g.Fault != nil:
		r.failAt(g.Fault.Place, teller.Fault())
		r.keepPartial(g.State(g.Fault.Vertex))
	case g.Trap != nil:
		r.fail(teller.Loop(r.opts.OneSchedule))
		r.keepPartial(g.State(g.Trap.Vertex))
	case g.Limit != nil:
		r.fail(teller.Limit(r.opts.Work.HasFlags()))
	}
	r.collect(g.Results)

	if r.Verdict == spec.Accept && len(g.Results) > 1 && !r.opts.Brief {
		r.Diagnostics = append(r.Diagnostics, teller.Several(g.Results))
	}
	if r.opts.Trace {
		r.trace(teller)
	}
	if r.opts.States {
		r.States = teller.States(r.opts.OneSchedule)
	}
}

// keepPartial sets the result so far, from the state in which the reported run
// failed. There is none if the result's expression has no value there.
func (r *run) keepPartial(failed *search.State) {
	ev := r.tellingEvaluator()
	var partial value.Value
	fault := ev.Try(func() {
		partial = ev.ResultSoFar(failed.Data)
		if _, whole := partial.Print(value.MaxPrinted); !whole {
			limit.Abort(errPrintedSize)
		}
	})
	switch {
	case fault == nil:
		r.Partial = &partial
	case fault.Limit:
		reason := &r.Diagnostics[len(r.Diagnostics)-1]
		reason.Details = append(reason.Details, diag.Detail{Pos: r.machine.ResultPos, Text: "the result so far is beyond a limit, and is left out"})
	}
}

// trace sets the trace. One that is to be recorded must be whole, and is of an accepted program only.
func (r *run) trace(teller *story.Teller) {
	if !r.opts.Recorded {
		r.Trace = teller.Trace(story.TraceOptions{Whole: r.opts.TraceWhole, Only: r.opts.TraceOnly})
		return
	}
	if r.Verdict != spec.Accept {
		return
	}
	var reached *limit.Error
	r.Trace, reached = teller.RecordedTrace()
	if reached != nil {
		r.giveUp(r.machine.Pos, reached)
	}
}

var errPrintedSize = limit.Reached("the size of the printed results", value.MaxPrinted, "bytes")

// collect sorts the results, and takes as many as can be printed.
func (r *run) collect(results []search.Result) {
	slices.SortFunc(results, func(a, b search.Result) int { return value.Compare(a.Value, b.Value) })
	room := value.MaxPrinted
	for _, result := range results {
		text, whole := result.Value.Print(room)
		if !whole {
			r.giveUp(r.machine.ResultPos, errPrintedSize)
			return
		}
		r.Results = append(r.Results, result.Value)
		room -= len(text)
	}
}

func (r *run) drawProgram() {
	if _, whole := r.program.value.Print(maxTreeBytes); whole {
		r.Tree = r.program.tree()
	} else {
		r.giveUp(r.program.pos, limit.Reached("the size of a program that is drawn", maxTreeBytes, "bytes"))
	}
}
