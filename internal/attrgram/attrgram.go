// Package attrgram checks and runs attribute grammars.
//
// Reading derives the direction of each attribute from where its rules stand,
// generates the copy rules, and applies Tienari's test of balance: every
// attribute instance of every tree has exactly one rule.
//
// Checking decides each class by its own definition, on the reduced grammar.
// Circularity is Knuth's exact test, which runs only where the polynomial test
// of Kennedy and Warren fails, and gives a shortest program that has a cycle.
//
// Running does not depend on the class. It is Takeda and Katayama's
// output-oriented evaluation: an instance is evaluated when the result or a
// condition needs it, and at most once. So a circular grammar still gives a
// meaning to each program whose cycles are not needed.
package attrgram

import (
	"slices"
	"sync"

	"github.com/langspec/langspec/internal/attrgram/eval"
	"github.com/langspec/langspec/internal/attrgram/read"
	"github.com/langspec/langspec/internal/attrgram/view"
	"github.com/langspec/langspec/internal/cfg/parser"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// definition is a loaded attribute grammar.
type definition struct {
	*read.Spec
	file *spec.File
	// evaluator compiles the rules on its first call. That uses no budget and no
	// context, so it does not matter which run comes first.
	evaluator func() *eval.Evaluator
	sights    func() []parser.Sight // see findSights
}

// Load builds the definition of a spec, however faulty: its mistakes come out of Check.
func Load(file *spec.File, _ engine.Opener) engine.Definition {
	d := &definition{Spec: read.Read(file), file: file}
	d.evaluator = sync.OnceValue(func() *eval.Evaluator { return eval.New(d.Grammar) })
	d.sights = sync.OnceValue(d.findSights)
	return d
}

func (d *definition) Views() []engine.View {
	return slices.Concat(view.All(d.Spec, d.file), d.Concrete.Views())
}

// Rules lists the productions, then the conditions, as the evaluator numbers them.
func (d *definition) Rules() []engine.Rule {
	return slices.Concat(d.Concrete.Rules(), d.Conditions)
}

func (d *definition) Syntax(limit.Work) *engine.Syntax { return d.Concrete.Generator() }

// HasOwnStart implements [engine.Restartable].
func (d *definition) HasOwnStart() bool { return d.Concrete.HasOwnStart() }

func (d *definition) HasResults() bool { return eval.HasResult(d.Grammar) }

// NeedsCR implements [engine.Lexical].
func (d *definition) NeedsCR() bool { return d.Concrete.NeedsCR() }
