// Package vdl checks and runs machines in the Vienna Definition Language.
package vdl

import (
	"github.com/langspec/langspec/internal/api"
	"github.com/langspec/langspec/internal/spec"
)

// These types are the same for every kind of spec.
type (
	// Spec is a loaded spec, safe for use by several goroutines. Its methods are
	//
	//	Check(ctx context.Context) Report
	//	Run(ctx context.Context, program string) (Outcome, error)
	//
	// Run fails only if the spec has errors.
	Spec = api.Spec
	// Report holds the Diagnostics of a check, and the Properties and Figures that it decided.
	Report = api.Report
	// Outcome holds a program's Verdict, its printed Results, and the Diagnostics that give the reasons.
	Outcome = api.Outcome
	// Diagnostic is a finding: Code, Severity, Message, File, Line, Column, and whether it is Expected.
	Diagnostic = api.Diagnostic
	// Verdict is "accept", "reject", "error" or "unknown".
	Verdict = api.Verdict
	// Severity is "error", "warning" or "note".
	Severity = api.Severity
)

// Load reads a spec of kind vdl. It fails if the file cannot be read
// or is of another kind; mistakes in the spec come out of its Check method.
func Load(path string) (*Spec, error) { return api.Load(path, spec.VDL) }
