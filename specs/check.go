package specs

import (
	"context"
	"fmt"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
)

// Report is what a check found.
type Report struct {
	Diagnostics []Diagnostic
	// Properties says which classes the spec belongs to, such as "lalr1" or
	// "ordered". Those that are undecided or do not apply are left out.
	Properties map[string]bool
	// Figures has counts such as "lalr1-states", likewise.
	Figures map[string]int
}

// Diagnostic is a finding about a spec or a program.
type Diagnostic struct {
	Code         string // such as "undefined-name"; later releases keep it
	Severity     Severity
	Message      string // later releases may word it differently
	File         string
	Line, Column int  // from 1; columns count code points
	Expected     bool // the spec lists the code under expect
}

// String returns the first line that the command prints for the diagnostic.
func (d Diagnostic) String() string {
	return fmt.Sprintf("%s:%d:%d: %s: %s [%s]", d.File, d.Line, d.Column, d.Severity, d.Message, d.Code)
}

// Severity is "error", "warning" or "note".
type Severity string

// Check returns every finding about the spec, with its properties and figures.
// If the context ends first, what is left stays undecided.
func (s *Spec) Check(ctx context.Context) Report {
	found := s.spec.Check(engine.CheckOptions{Work: limit.Work{Context: limit.ForLibrary(ctx)}})
	report := Report{
		Diagnostics: publicDiagnostics(found.Diagnostics),
		Properties:  map[string]bool{},
		Figures:     map[string]int{},
	}
	for _, p := range found.Properties {
		if holds := p.Truth.Decided(); holds != nil {
			report.Properties[p.Name] = *holds
		}
	}
	for _, f := range found.Figures {
		if f.Known {
			report.Figures[f.Name] = f.Value
		}
	}
	return report
}

func publicDiagnostics(found diag.List) []Diagnostic {
	var public []Diagnostic
	for _, d := range found {
		public = append(public, Diagnostic{
			Code:     string(d.Code),
			Severity: Severity(d.Severity),
			Message:  d.Message,
			File:     d.Pos.File(),
			Line:     d.Pos.Line(),
			Column:   d.Pos.Column(),
			Expected: d.Expected,
		})
	}
	return public
}
