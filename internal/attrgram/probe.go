package attrgram

import (
	"github.com/langspec/langspec/internal/attrgram/eval"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/probe"
)

// Probed compiles the functions and the rules again. The grammar and its parser are shared.
func (d *definition) Probed(table *probe.Table) engine.Definition {
	mistakes := new(diag.List) // they are known from reading
	grammar := *d.Grammar
	grammar.Functions = expr.NewLibrary(d.file.Root.Get("functions"), expr.Attributes, mistakes)
	grammar.Functions.Probe(table)
	grammar.Functions.Compile(expr.Host{}, mistakes)
	evaluator := eval.New(&grammar)
	probed := *d
	probed.evaluator = func() *eval.Evaluator { return evaluator }
	return &probed
}
