package engine

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/probe"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

// Program is what a definition is run on.
type Program struct {
	// Text is the program. A VDL machine without a translator reads it as YAML or JSON.
	Text diag.Text
	// Object, if not nil, is the abstract program of a VDL machine, and Text is not used.
	Object *spec.Node
	// Given, if not nil, is a mapping that overrides entries of the spec's own "given".
	Given *spec.Node
}

// RunOptions says what a run may spend and what it reports beside the verdict.
type RunOptions struct {
	Work  limit.Work
	Tree  bool
	Trace bool
	// TraceWhole asks for a trace with whole values and control trees.
	TraceWhole bool
	// TraceOnly, if not empty, limits the trace of a [Machine] to the steps of these instructions.
	TraceOnly []string
	// Recorded asks for Tree and Trace as golden files hold them: never
	// shortened, and free of step counts, paths and wording of langspec's own.
	Recorded    bool
	Proofs      bool // a W-grammar's tree includes the proofs of predicates
	States      bool // a VDL run fills Outcome.States
	Cover       bool // fill Outcome.Used
	OneSchedule bool // a VDL machine follows only the first schedule
	// Brief is set where many programs are tried: the first reason for a
	// verdict is enough, and recovery and long explanations may be skipped.
	Brief bool
	// Quiet goes further: diagnostics need no message, and a partial result may be left out.
	Quiet bool
	// Probe is the record and the switch of the run, for a spec from [Spec.Probed].
	Probe *probe.Run
}

// Outcome is what a definition says of a program.
type Outcome struct {
	Verdict spec.Verdict
	// Admitted reports that the program is not rejected, even if the verdict is unknown: a machine has begun to run it.
	Admitted bool
	// Results has one value for an attribute grammar, and the sorted set over all runs for VDL.
	Results []value.Value
	// Partial is set only with the verdict error, by a VDL machine: its result
	// expression on the state in which the reported run failed. It is nil if
	// there is no such state, or if the expression has no value there.
	Partial *value.Value
	// Diagnostics gives the reasons for any verdict but accept, placed in the
	// program where they can be, with the rules involved among their details.
	Diagnostics diag.List
	// Cause is the rule of the spec to blame for a verdict other than accept, if there is one.
	Cause diag.Pos
	Tree  *Tree
	// Ambiguous reports that a second tree was found. It is looked for if Tree is asked for.
	Ambiguous bool
	Trace     []string // lines
	States    *Graph
	Used      []int // indexes into Rules(), each once
}

// Admits reports whether the program is known not to be rejected.
func (o Outcome) Admits() bool {
	return o.Verdict == spec.Accept || o.Verdict == spec.Error || o.Admitted
}

// SameMeaning reports whether two programs get one verdict and, if accepted, the same results. All errors are alike.
func (o Outcome) SameMeaning(other Outcome) bool {
	return o.Verdict == other.Verdict && (o.Verdict != spec.Accept || slices.EqualFunc(o.Results, other.Results, value.Equal))
}

// IsSyntaxError reports whether the program was rejected for its form, and not by a context condition.
func (o Outcome) IsSyntaxError() bool {
	return o.Verdict == spec.Reject && len(o.Diagnostics) > 0 && o.Diagnostics[0].Code == diag.SyntaxError
}

// Tree is a derivation tree. It may be very deep.
type Tree struct {
	Label    string
	Notes    []string // such as "v = 3" or "TALLY = iii"
	Children []*Tree
}

// Printed returns the results as they are written.
func (o Outcome) Printed() []string {
	results := []string{}
	for _, result := range o.Results {
		results = append(results, result.String())
	}
	return results
}

// PrintedPartial returns the partial result as it is written, or nil.
func (o Outcome) PrintedPartial() *string {
	if o.Partial == nil {
		return nil
	}
	return new(o.Partial.String())
}

// Machine is a definition that runs programs by named instructions.
type Machine interface {
	// Instructions lists their names, each once.
	Instructions() []string
}
