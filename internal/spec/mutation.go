package spec

import "github.com/langspec/langspec/internal/diag"

// Mutation is a change of a spec in one place, for mutation testing.
type Mutation struct {
	Pos      diag.Pos
	Old, New string // in the spec's own notation, on one line; New is empty if Old is left out
	// Rule is the position of the production or hyper-alternative that it lies in, if any.
	Rule diag.Pos
}

// Mutator is offered each change that a reader of rules could make, and reports
// whether to make it. So one that always refuses lists the changes, and one that
// accepts one change turns the spec into that mutant.
type Mutator func(Mutation) bool
