package eval

import (
	"fmt"
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/cfg/parser"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

// judgement collects the reasons for a verdict.
type judgement struct {
	*run
	options engine.RunOptions
	falsity findings
	faults  findings
	limits  findings
	broken  map[int]bool // the conditions that were false, by number
	longest int          // line of the program, once it is needed
}

// findings is diagnostics of one sort, with the rule behind the first in the program.
type findings struct {
	list    diag.List
	omitted int
	cause   diag.Pos
	first   diag.Pos
}

func (f *findings) add(d diag.Diagnostic, cause diag.Pos) {
	if len(f.list) == 0 || diag.Compare(d.Pos, f.first) < 0 {
		f.cause, f.first = cause, d.Pos
	}
	f.list = append(f.list, d)
}

// Run gives a tree its verdict. Given overrides the grammar's own. In
// Outcome.Used, the conditions are numbered in order after all the productions.
func (e *Evaluator) Run(tree *parser.Tree, given map[*model.Attribute]value.Value, budget *limit.Budget, o engine.RunOptions) engine.Outcome {
	r, err := e.start(tree, given, budget)
	if err != nil {
		return limited(tree, err)
	}
	if o.Trace {
		r.trace = newTrace(len(r.values))
	}
	j := &judgement{run: r, options: o}
	out := j.judge()
	if o.Cover {
		out.Used = tree.Used()
		for _, number := range slices.Sorted(maps.Keys(j.broken)) {
			out.Used = append(out.Used, len(e.productions)+number)
		}
	}
	w := &writer{run: r, recorded: o.Recorded}
	if o.Tree {
		out.Tree = tree.Export(w.notes)
	}
	if o.Trace {
		out.Trace = w.traceLines()
	}
	if w.full() && o.Recorded {
		return limited(tree, limit.Reached("a recorded tree or trace", maxWritten, "bytes"))
	}
	return out
}

// Conditions returns reject if a condition of a tree is false, accept if none
// is, whatever faults, and unknown if a limit hides which.
func (e *Evaluator) Conditions(tree *parser.Tree, given map[*model.Attribute]value.Value, budget *limit.Budget) spec.Verdict {
	if e.conditions == 0 {
		return spec.Accept
	}
	r, err := e.start(tree, given, budget)
	if err != nil {
		return spec.Unknown
	}
	j := &judgement{run: r, options: engine.RunOptions{Brief: true}}
	switch j.checkConditions(); {
	case len(j.falsity.list) > 0:
		return spec.Reject
	case len(j.limits.list) > 0:
		return spec.Unknown
	}
	return spec.Accept
}

func limited(tree *parser.Tree, err *limit.Error) engine.Outcome {
	out := engine.Outcome{Verdict: spec.Unknown}
	out.Diagnostics.Errorf(tree.Pos(^0), diag.Limit, "%s", err)
	return out
}

// judge ranks the reasons. A false condition rejects whatever else happens. A
// condition that ran into a limit might have been false, so it hides a fault.
func (j *judgement) judge() engine.Outcome {
	j.checkConditions()
	var out engine.Outcome
	if len(j.falsity.list)+len(j.limits.list)+len(j.faults.list) == 0 && j.result != nil {
		out.Results = j.evaluateResult()
	}
	var reasons findings
	switch {
	case len(j.falsity.list) > 0:
		out.Verdict, reasons = spec.Reject, j.falsity
	case len(j.limits.list) > 0:
		out.Verdict, reasons = spec.Unknown, j.limits
	case len(j.faults.list) > 0:
		out.Verdict, reasons = spec.Error, j.faults
	default:
		out.Verdict = spec.Accept
		return out
	}
	out.Diagnostics, out.Cause = reasons.list, reasons.cause
	slices.SortStableFunc(out.Diagnostics, func(a, b diag.Diagnostic) int { return diag.Compare(a.Pos, b.Pos) })
	if reasons.omitted > 0 {
		last := &out.Diagnostics[len(out.Diagnostics)-1]
		last.Details = append(last.Details, diag.Detail{Text: fmt.Sprintf("%d more are not listed", reasons.omitted)})
	}
	return out
}

func (j *judgement) checkConditions() {
	if j.conditions == 0 {
		return
	}
	for node, n := range j.tree.Nodes {
		p := &j.productions[n.Production]
		for i := range p.conditions {
			c := &p.conditions[i]
			holds, fault := j.evaluate(&c.test, int32(node), c.Pos)
			if fault != nil {
				j.record(fault, int32(node), c.Pos, func() string { return "in a condition of " + p.String() })
			} else if !value.Same(holds, value.True) {
				j.falsify(c, p, int32(node))
			}
			if j.budget.Err() != nil || len(j.falsity.list) > 0 && j.options.Brief && !j.options.Cover {
				return
			}
		}
	}
}

func (j *judgement) evaluateResult() []value.Value {
	pos := j.g.Start.Productions[0].Pos
	if j.g.Result != nil {
		pos = j.g.Result.Text.Pos()
	}
	result, fault := j.evaluate(j.result, j.tree.Root(), pos)
	if fault == nil {
		if err := value.Printable(result); err != nil {
			fault = &expr.Fault{Pos: pos, Message: err.Message, Limit: true}
		}
	}
	if fault != nil {
		j.record(fault, j.tree.Root(), pos, func() string { return "in the result" })
		return nil
	}
	return []value.Value{result}
}
