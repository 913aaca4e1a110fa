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
	options         engine.RunOptions
	falseConditions findings
	faults          findings
	limits          findings
	wasFalse        map[int]bool // by the number of a condition
	longestLine     int          // of the program, in bytes; 0 until it is needed
}

// findings is the diagnostics of one kind.
type findings struct {
	list    diag.List
	omitted int      // how many more there were than are listed
	first   diag.Pos // the earliest position of one in the program
	cause   diag.Pos // the rule or condition in the spec that is behind that one
}

func (f *findings) add(d diag.Diagnostic, cause diag.Pos) {
	if len(f.list) == 0 || diag.Compare(d.Pos, f.first) < 0 {
		f.first = d.Pos
		f.cause = cause
	}
	f.list = append(f.list, d)
}

func (f *findings) isEmpty() bool { return len(f.list) == 0 }

// outcome returns a verdict with the findings as its reasons, in the order of the program.
func (f *findings) outcome(verdict spec.Verdict) engine.Outcome {
	slices.SortStableFunc(f.list, func(a, b diag.Diagnostic) int { return diag.Compare(a.Pos, b.Pos) })
	if f.omitted > 0 {
		last := &f.list[len(f.list)-1]
		last.Details = append(last.Details, diag.Detail{Text: fmt.Sprintf("%d more are not listed", f.omitted)})
	}
	return engine.Outcome{Verdict: verdict, Diagnostics: f.list, Cause: f.cause}
}

// Run gives a tree its verdict. Given has the inherited attributes of the root. In
// Outcome.Used, the conditions come after all the productions.
func (e *Evaluator) Run(tree *parser.Tree, given map[*model.Attribute]value.Value, budget *limit.Budget, o engine.RunOptions) engine.Outcome {
	r, reached := e.start(tree, given, budget)
	if reached != nil {
		return limited(tree, reached)
	}
	r.machine.Probe = o.Probe
	if o.Trace {
		r.trace = newTrace(len(r.values))
	}
	j := &judgement{run: r, options: o}
	out := j.judge()
	if o.Cover {
		// A condition is covered by a program that makes it false.
		out.Used = append(tree.Used(), slices.Sorted(maps.Keys(j.wasFalse))...)
	}
	w := &writer{run: r, recorded: o.Recorded, whole: o.TraceWhole}
	if o.Tree {
		out.Tree = r.tree.Export(w.notes)
	}
	if o.Trace {
		out.Trace = w.traceLines()
	}
	if w.full() && o.Recorded { // a golden file must not hold a part as if it were the whole
		return limited(tree, limit.Reached("a recorded tree or trace", maxWritten, "bytes"))
	}
	return out
}

// Conditions judges a tree by its conditions alone, and ignores faults. It returns
// reject if one is false, accept if none is, and unknown if a limit hides which.
func (e *Evaluator) Conditions(tree *parser.Tree, given map[*model.Attribute]value.Value, budget *limit.Budget, o engine.RunOptions) spec.Verdict {
	if e.conditionCount == 0 {
		return spec.Accept
	}
	r, reached := e.start(tree, given, budget)
	if reached != nil {
		return spec.Unknown
	}
	r.machine.Probe = o.Probe
	j := &judgement{run: r, options: engine.RunOptions{Brief: true, Quiet: true}}
	j.checkConditions()
	switch {
	case !j.falseConditions.isEmpty():
		return spec.Reject
	case !j.limits.isEmpty():
		return spec.Unknown
	}
	return spec.Accept
}

// limited returns the verdict unknown, reported at the first token.
func limited(tree *parser.Tree, reached *limit.Error) engine.Outcome {
	const firstToken = ^0
	out := engine.Outcome{Verdict: spec.Unknown}
	out.Diagnostics.Errorf(tree.Pos(firstToken), diag.Limit, "%s", reached)
	return out
}

// judge evaluates the conditions and then the result, and ranks what they met. A
// false condition rejects whatever else happens. A condition that ran into a
// limit might have been false, so a limit outranks a fault.
func (j *judgement) judge() engine.Outcome {
	j.checkConditions()
	var results []value.Value
	if j.falseConditions.isEmpty() && j.limits.isEmpty() && j.faults.isEmpty() && j.result != nil {
		results = j.evaluateResult()
	}
	switch {
	case !j.falseConditions.isEmpty():
		return j.falseConditions.outcome(spec.Reject)
	case !j.limits.isEmpty():
		return j.limits.outcome(spec.Unknown)
	case !j.faults.isEmpty():
		return j.faults.outcome(spec.Error)
	}
	return engine.Outcome{Verdict: spec.Accept, Results: results}
}

// checkConditions evaluates the conditions of every node, children before their
// parents. It goes on after a fault, since a later condition may be false.
func (j *judgement) checkConditions() {
	if j.conditionCount == 0 {
		return
	}
	oneFalseIsEnough := j.options.Brief && !j.options.Cover
	for node, n := range j.tree.Nodes {
		p := &j.productions[n.Production]
		for i := range p.conditions {
			c := &p.conditions[i]
			holds, fault := j.evaluate(&c.test, int32(node), c.Pos)
			if fault != nil {
				j.recordFault(fault, int32(node), c.Pos, func() string { return "in a condition of " + p.String() })
			} else if !value.Same(holds, value.True) {
				j.recordFalse(c, p, int32(node))
			}
			if j.budget.Err() != nil || oneFalseIsEnough && !j.falseConditions.isEmpty() {
				return
			}
		}
	}
}

// evaluateResult returns the one result, or records why there is none.
func (j *judgement) evaluateResult() []value.Value {
	pos := j.grammar.Start.Productions[0].Pos
	if j.grammar.Result != nil {
		pos = j.grammar.Result.Text.Pos()
	}
	result, fault := j.evaluate(j.result, j.tree.Root(), pos)
	if fault == nil {
		// A value with shared parts may be small in memory and yet too large to print.
		if err := value.Printable(result); err != nil {
			fault = &expr.Fault{Pos: pos, Message: err.Message, Limit: true}
		}
	}
	if fault != nil {
		j.recordFault(fault, j.tree.Root(), pos, func() string { return "in the result" })
		return nil
	}
	return []value.Value{result}
}
