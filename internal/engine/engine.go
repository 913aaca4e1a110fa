// Package engine is all that the commands know of a formalism: a spec is
// loaded into a [Definition], which can be checked and can run a program.
// Everything that crosses this boundary is plain data; nothing here prints.
package engine

import (
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// Definition is a loaded spec. Its methods may be called from several
// goroutines at once and in any order, and give the same answer every time.
// Run, Syntax and the views are used only if Check finds no error but those
// that the spec expects; they then do what they can.
type Definition interface {
	// Check returns every finding about the spec, those of loading included.
	Check(CheckOptions) Findings
	// Run gives one program its verdict.
	Run(Program, RunOptions) Outcome
	// Views lists what "show" can print.
	Views() []View
	// Rules lists the parts whose use can be counted; Outcome.Used indexes it.
	Rules() []Rule
	// Syntax returns a grammar from which programs can be drawn, or nil if
	// programs are objects.
	Syntax(limit.Work) *Syntax
	// HasResults reports whether an accepted program is given a result.
	HasResults() bool
}

// Expander is a Definition whose rules stand for production rules: a W-grammar.
type Expander interface {
	// Expand yields, shortest first and once each, the production rules in
	// which no metanotion has more than length marks, until yield returns false.
	// A negative length asks for the default.
	Expand(length int, work limit.Work, yield func(rule string) bool) Expansion
}

// Expansion says how far a listing of production rules went.
type Expansion struct {
	Finite   bool         // the grammar has finitely many production rules
	Complete bool         // all of them were listed
	Length   int          // the bound that was used
	Limit    *limit.Error // what cut the listing short of that bound, if anything
}

// Loader builds a definition, however faulty the spec: its mistakes come out of Check.
type Loader func(file *spec.File, open Opener) Definition

// Opener loads the spec of the given kind that another names, such as a
// translator. If that cannot be read or run, it adds the reasons to d and returns nil.
type Opener func(path diag.Text, kind spec.Kind, d *diag.List) Definition

// Loaders has the loader of each kind of spec.
type Loaders map[spec.Kind]Loader

// Rule is a part of a definition that a program may exercise.
type Rule struct {
	Kind RuleKind
	Pos  diag.Pos
	Text string // on one line
	// Idle marks a production of a published grammar that no program from this start rule can use.
	Idle bool
}

// RuleKind says what sort of part a Rule is.
type RuleKind string

// The kinds of rule.
const (
	Alternative RuleKind = "hyper-alternative"
	Production  RuleKind = "production"
	Case        RuleKind = "instruction case"
	Condition   RuleKind = "condition" // used when it is false
)
