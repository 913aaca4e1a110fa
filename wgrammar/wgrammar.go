// Package wgrammar checks and runs two-level (van Wijngaarden) grammars.
//
// Whether such a grammar derives a program is undecidable, so a program is
// accepted or rejected only where that is proved, and is otherwise unknown.
//
// The types are those of package [specs], whose documentation has their fields
// and methods. It also loads specs of any kind, and from an [io/fs.FS].
package wgrammar

import (
	"github.com/langspec/langspec/internal/api"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/specs"
)

// Load reads a spec of kind w-grammar. It fails if the file cannot be read
// or is of another kind; mistakes in the spec come out of [specs.Spec.Check].
func Load(path string) (*Spec, error) { return api.Load(path, spec.WGrammar) }

// Spec is a loaded spec, with the methods [specs.Spec.Check], [specs.Spec.Run],
// [specs.Spec.RunWith] and [specs.Spec.Kind].
type Spec = specs.Spec

// Report has the Diagnostics, Properties and Figures of a check: see [specs.Report].
type Report = specs.Report

// RunOptions has the Given values and MaxSteps of a run: see [specs.RunOptions].
type RunOptions = specs.RunOptions

// Outcome has the Verdict, Results and Diagnostics of a run: see [specs.Outcome].
type Outcome = specs.Outcome

// Diagnostic is a finding with its Code, Severity, Message and place: see [specs.Diagnostic].
type Diagnostic = specs.Diagnostic

// Severity is "error", "warning" or "note".
type Severity = specs.Severity

// Verdict is what a spec says of a program.
type Verdict = specs.Verdict

// The verdicts. All but Unknown are proved.
const (
	Accept  = specs.Accept
	Reject  = specs.Reject
	Error   = specs.Error
	Unknown = specs.Unknown
)
