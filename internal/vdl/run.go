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
	// tellingSteps is for taking steps again in order to show them.
	tellingSteps = 50_000_000
	// maxTreeBytes bounds, by its printed size, a program that is drawn as a tree.
	maxTreeBytes = 1 << 24
)

// run is one program on its way to a verdict.
type run struct {
	*definition
	engine.Outcome
	opts    engine.RunOptions
	program abstract
	given   map[string]value.Value
}

func (d *definition) Run(p engine.Program, opts engine.RunOptions) engine.Outcome {
	r := run{definition: d, opts: opts}
	if r.program, r.Outcome = d.abstract(p, opts); r.Verdict != spec.Accept {
		return r.Outcome
	}
	if r.readGiven(p.Given); r.Diagnostics.HasErrors() {
		r.Verdict = verdictOf(r.Diagnostics, spec.Error)
		return r.Outcome
	}
	ev := r.evaluator(opts.Work.Budget(defaultSteps))
	if d.machine.Program != nil && !ev.Matcher.Holds(d.machine.Program, r.program.value) {
		why := ev.Matcher.Why(d.machine.Program, r.program.value)
		r.Verdict, r.Cause = spec.Reject, cmp.Or(why.Rule, d.machine.ProgramPos)
		r.Diagnostics = append(r.Diagnostics, r.program.mismatch(why))
		return r.Outcome
	}
	r.explore(ev)
	if opts.Tree {
		r.drawProgram()
	}
	for i, used := range ev.Used {
		if used && opts.Cover {
			r.Used = append(r.Used, i)
		}
	}
	return r.Outcome
}

func (r *run) readGiven(node *spec.Node) {
	for _, pair := range node.AsMapping("given", &r.Diagnostics) {
		if r.given == nil {
			r.given = map[string]value.Value{}
		}
		r.given[pair.Key.String()] = expr.Data(pair.Value, &r.Diagnostics)
	}
}

func (r *run) evaluator(budget *limit.Budget) *rules.Evaluator {
	return r.machine.NewEvaluator(budget, r.program.value, r.given)
}

// fail gives the verdict error or unknown, with its reason.
func (r *run) fail(reason diag.Diagnostic) {
	r.Verdict, r.Cause = verdictOf(diag.List{reason}, spec.Error), reason.Pos
	r.Diagnostics = append(r.Diagnostics, reason)
}

// exceed ends an accepted program in unknown, since what was asked of it is beyond a limit.
func (r *run) exceed(pos diag.Pos, err *limit.Error) {
	if r.Verdict == spec.Accept {
		r.fail(diag.Diagnostic{Code: diag.Limit, Severity: diag.Error, Pos: pos, Message: err.Message})
	}
}

func (r *run) explore(ev *rules.Evaluator) {
	var first search.State
	if fault := ev.Try(func() { first = search.NewState(ev.Initial()) }); fault != nil {
		reason := fault.Diagnostic()
		reason.Details = append(reason.Details, diag.Detail{Text: "in the first state"})
		r.fail(reason)
		return
	}
	g := search.Explore(ev, first, search.Options{OneSchedule: r.opts.OneSchedule, Brief: r.opts.Brief})
	teller := story.Teller{Graph: g, NewEvaluator: func() *rules.Evaluator {
		return r.evaluator(limit.Work{Context: r.opts.Work.Context}.Budget(tellingSteps))
	}}
	switch {
	case g.Fault != nil:
		r.fail(teller.Fault())
	case g.Trap != nil:
		r.fail(teller.Loop(r.opts.OneSchedule))
	case g.Limit != nil:
		r.fail(teller.Limit())
	}
	r.collect(g.Results)
	if r.Verdict == spec.Accept && len(g.Results) > 1 && !r.opts.Brief {
		r.Diagnostics = append(r.Diagnostics, teller.Several(g.Results))
	}
	if r.opts.Trace && !r.opts.Recorded {
		r.Trace = teller.Trace()
	} else if r.opts.Trace && r.Verdict == spec.Accept {
		var err *limit.Error
		if r.Trace, err = teller.RecordedTrace(); err != nil {
			r.exceed(r.machine.Pos, err)
		}
	}
	if r.opts.States {
		r.States = teller.States(r.opts.OneSchedule)
	}
}

// collect sorts the results, and takes as many as can be printed.
func (r *run) collect(results []search.Result) {
	slices.SortFunc(results, func(a, b search.Result) int { return value.Compare(a.Value, b.Value) })
	room := value.MaxPrinted
	for _, result := range results {
		text, whole := result.Value.Print(room)
		if !whole {
			r.exceed(r.machine.ResultPos, limit.Reached("the size of the printed results", value.MaxPrinted, "bytes"))
			return
		}
		r.Results, room = append(r.Results, result.Value), room-len(text)
	}
}

func (r *run) drawProgram() {
	if _, whole := r.program.value.Print(maxTreeBytes); whole {
		r.Tree = r.program.tree()
	} else {
		r.exceed(r.program.pos, limit.Reached("the size of a program that is drawn", maxTreeBytes, "bytes"))
	}
}
