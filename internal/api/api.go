// Package api holds the types that the four public packages share, each under
// an alias. Whatever is exported here is therefore public, and stays for good.
package api

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/kinds"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// Spec is a loaded spec. It may be used from several goroutines at once.
type Spec struct {
	spec   *engine.Spec
	errors func() diag.List
}

// Report is what a check found.
type Report struct {
	Diagnostics []Diagnostic
	// Properties and Figures leave out those that are undecided or do not apply.
	Properties map[string]bool
	Figures    map[string]int
}

// Outcome is what a spec says of a program.
type Outcome struct {
	Verdict     Verdict
	Results     []string // as values print
	Diagnostics []Diagnostic
}

// Verdict is "accept", "reject", "error" or "unknown".
type Verdict string

// Severity is "error", "warning" or "note".
type Severity string

// Diagnostic is a finding about a spec or a program.
type Diagnostic struct {
	Code         string
	Severity     Severity
	Message      string
	File         string
	Line, Column int  // from 1; columns count code points
	Expected     bool // the spec lists the code under expect
}

// String returns the first line that the command prints for the diagnostic.
func (d Diagnostic) String() string {
	return fmt.Sprintf("%s:%d:%d: %s: %s [%s]", d.File, d.Line, d.Column, d.Severity, d.Message, d.Code)
}

// Load reads a spec of one kind.
func Load(path string, kind spec.Kind) (*Spec, error) {
	s, err := kinds.Open(path)
	if err != nil {
		return nil, err
	}
	if s.File != nil && s.File.Kind != kind {
		return nil, fmt.Errorf("%s is of kind %s, not %s", path, s.File.Kind, kind)
	}
	return &Spec{s, sync.OnceValue(func() diag.List { return s.Errors(limit.Work{}) })}, nil
}

// Check returns every finding about the spec, with its properties and figures.
// If the context ends first, what is left stays undecided.
func (s *Spec) Check(ctx context.Context) Report {
	found := s.spec.Check(engine.CheckOptions{Work: limit.Work{Context: ctx}})
	r := Report{convert(found.Diagnostics), map[string]bool{}, map[string]int{}}
	for _, p := range found.Properties {
		if holds := p.Truth.Decided(); holds != nil {
			r.Properties[p.Name] = *holds
		}
	}
	for _, f := range found.Figures {
		if f.Known {
			r.Figures[f.Name] = f.Value
		}
	}
	return r
}

// Run gives a program its verdict, which is "unknown" if the context ends
// first. It fails only if the spec has errors.
func (s *Spec) Run(ctx context.Context, program string) (Outcome, error) {
	var problems []error
	for _, d := range convert(s.errors()) {
		problems = append(problems, errors.New(d.String()))
	}
	if len(problems) > 0 {
		return Outcome{}, errors.Join(problems...)
	}
	var unread diag.List
	source := spec.FromString("<text>", program, &unread)
	o := engine.Unread(unread)
	if source != nil {
		o = s.spec.Run(engine.Program{Text: source.Text()}, engine.RunOptions{Work: limit.Work{Context: ctx}})
	}
	return Outcome{Verdict(o.Verdict), o.Printed(), convert(o.Diagnostics)}, nil
}

func convert(found diag.List) []Diagnostic {
	var out []Diagnostic
	for _, d := range found {
		out = append(out, Diagnostic{string(d.Code), Severity(d.Severity), d.Message, d.Pos.File(), d.Pos.Line(), d.Pos.Column(), d.Expected})
	}
	return out
}
