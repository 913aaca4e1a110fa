package engine

import (
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

// CheckOptions says how much a check does.
type CheckOptions struct {
	// Work.Steps is 0 unless --max-steps is given to a command that only analyses.
	Work limit.Work
	// ErrorsOnly is set before a run: warnings, notes, properties and figures may be skipped.
	ErrorsOnly bool
	// LR1 asks for the canonical LR automaton even where it is costly.
	LR1 bool
}

// Findings is what a check found.
type Findings struct {
	Diagnostics diag.List
	Properties  []Property // every property of the kind, in a fixed order
	Figures     []Figure   // likewise
}

// Truth is the value of a property.
type Truth uint8

// The values of a property. The last two are null in JSON.
const (
	Inapplicable Truth = iota // makes no sense for this spec, or was not asked for
	Undecided                 // a limit was reached
	False
	True
)

// TruthOf converts a decided answer.
func TruthOf(holds bool) Truth {
	if holds {
		return True
	}
	return False
}

// Property is a class that a spec may belong to, such as lalr1 or ordered.
type Property struct {
	Name  string
	Truth Truth
	// Reason says why it is not True; "require" quotes it.
	Reason []diag.Detail
}

// Figure is a count about a spec, such as lalr1-states.
type Figure struct {
	Name  string
	Value int
	Known bool // false for null
	// Reason, if any, names what keeps the figure from being better.
	Reason []diag.Detail
}

// Decided returns the answer, or nil if there is none.
func (t Truth) Decided() *bool {
	if t != True && t != False {
		return nil
	}
	return new(t == True)
}
