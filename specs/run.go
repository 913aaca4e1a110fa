package specs

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/given"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// Verdict is what a spec says of a program.
type Verdict string

// The verdicts. All but Unknown are proved.
const (
	Accept  Verdict = "accept"  // the program is in the language
	Reject  Verdict = "reject"  // it is not
	Error   Verdict = "error"   // it is, but giving it a meaning failed
	Unknown Verdict = "unknown" // a limit was reached, or the context ended
)

// Outcome is the verdict on a program, with its meaning or its reasons.
type Outcome struct {
	Verdict Verdict
	// Results has the values as they print: one for an attribute grammar, and
	// those of all runs for a VDL machine.
	Results []string
	// Diagnostics gives the reasons for any verdict but Accept.
	Diagnostics []Diagnostic
}

// RunOptions changes one run. The zero value changes nothing.
type RunOptions struct {
	// Given replaces values under the spec's key "given". Each is written as
	// it would be there, in YAML: "3", "[1, 2]" or "!expr 1/3".
	Given map[string]string
	// MaxSteps, unless it is 0, replaces the limit on the steps of the run.
	MaxSteps int64
}

// Run gives a program its verdict, which is [Unknown] if the context ends
// first. It fails only if the spec has errors.
func (s *Spec) Run(ctx context.Context, program string) (Outcome, error) {
	return s.RunWith(ctx, program, RunOptions{})
}

// RunWith is [Spec.Run] with options. It also fails if one of those is wrong.
func (s *Spec) RunWith(ctx context.Context, program string, opts RunOptions) (Outcome, error) {
	if opts.MaxSteps < 0 {
		return Outcome{}, fmt.Errorf("RunOptions.MaxSteps is %d, but must not be negative", opts.MaxSteps)
	}
	work := limit.Work{Steps: opts.MaxSteps, Context: limit.ForLibrary(ctx)}
	if err := s.errors(work); err != nil {
		return Outcome{}, err
	}
	var unread diag.List
	source := spec.FromString("<text>", program, &unread)
	if source == nil {
		return publicOutcome(engine.Unread(unread)), nil
	}

	values, err := s.givenValues(opts.Given)
	if err != nil {
		return Outcome{}, fmt.Errorf("RunOptions.Given: %w", err)
	}
	outcome := s.spec.Run(engine.Program{Text: source.Text(), Given: values}, engine.RunOptions{Work: work})
	if err := given.Mistake(outcome); err != nil {
		return Outcome{}, fmt.Errorf("RunOptions.Given: %w", err)
	}
	return publicOutcome(outcome), nil
}

// errors returns the mistakes that keep the spec from running programs. A
// search for them that the context cut short is not remembered. The run that
// follows it is safe, because it stops at once for the same reason.
func (s *Spec) errors(work limit.Work) error {
	blocking := s.blocking.Load()
	if blocking == nil {
		blocking = new(s.spec.Errors(work))
		if work.Stopped() == nil {
			s.blocking.Store(blocking)
		}
	}
	var problems []error
	for _, d := range publicDiagnostics(*blocking) {
		problems = append(problems, errors.New(d.String()))
	}
	return errors.Join(problems...)
}

// givenValues reads RunOptions.Given as a mapping, which is nil if there are no values.
func (s *Spec) givenValues(texts map[string]string) (*spec.Node, error) {
	var values given.Values
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		if err := values.Add(name, texts[name]); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	return values.Over(nil, s.spec.File)
}

func publicOutcome(o engine.Outcome) Outcome {
	return Outcome{Verdict: Verdict(o.Verdict), Results: o.Printed(), Diagnostics: publicDiagnostics(o.Diagnostics)}
}
