package attrgram

import (
	"maps"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/attrgram/read"
	"github.com/langspec/langspec/internal/cfg/concrete"
	"github.com/langspec/langspec/internal/cfg/parser"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

func (d *definition) Run(program engine.Program, o engine.RunOptions) engine.Outcome {
	var mistakes diag.List
	given := d.given(program.Given, &mistakes)
	if !d.Reduced && (d.Concrete.Broken || !d.Grammar.Syntax.IsEmpty()) {
		mistakes.Errorf(d.file.Pos, diag.Fault, "the productions have mistakes, so no program can be run")
	}
	if len(mistakes) > 0 {
		return engine.Outcome{Verdict: spec.Error, Diagnostics: mistakes, Cause: mistakes[0].Pos}
	}
	parsed := d.Concrete.Parse(program.Text, o)
	if parsed.Verdict != spec.Accept {
		out := engine.Outcome{Verdict: parsed.Verdict, Diagnostics: parsed.Diagnostics, Cause: parsed.Cause}
		if o.Trace && !o.Recorded { // there are no instances, but the parser's steps show the way to the error
			out.Trace, _ = d.Concrete.Trace(program.Text, parsed, o) // the verdict stands without them
		}
		return out
	}
	if parsed.Ambiguous {
		return d.runAmbiguous(parsed, given, o)
	}
	return d.evaluator().Run(parsed.Tree, given, o.Work.Budget(expr.DefaultSteps), o)
}

// runAmbiguous judges a program with several trees. It has no single meaning,
// which is an error, unless it is rejected whichever tree is taken.
func (d *definition) runAmbiguous(parsed concrete.Parsed, given map[*model.Attribute]value.Value, o engine.RunOptions) engine.Outcome {
	out := engine.Outcome{Verdict: spec.Error, Ambiguous: true, Diagnostics: parsed.Diagnostics, Cause: parsed.Cause}
	out.Diagnostics[0].Severity = diag.Error
	if o.Cover {
		out.Used = parsed.Tree.Used()
	}
	budget, e := o.Work.Budget(expr.DefaultSteps), d.evaluator()
	verdict := e.Conditions(parsed.Tree, given, budget)
	if verdict == spec.Accept {
		if o.Tree {
			out.Tree = parsed.Tree.Export(nil)
		}
		return out
	}
	passes := false
	err := d.Concrete.EachTree(parsed.Tree, budget, func(tree *parser.Tree) bool {
		switch e.Conditions(tree, given, budget) {
		case spec.Accept:
			passes = true
		case spec.Unknown:
			verdict = spec.Unknown
		}
		return !passes
	})
	switch {
	case passes:
	case err == nil && verdict == spec.Reject:
		out = e.Run(parsed.Tree, given, o.Work.Budget(expr.DefaultSteps), o)
		out.Ambiguous = true
	default:
		out.Verdict = spec.Unknown
		found := out.Diagnostics.Errorf(out.Diagnostics[0].Pos, diag.Limit, "a limit was reached before it was known whether every tree has a false condition")
		if err != nil {
			found.Details = []diag.Detail{{Text: err.Message}}
		}
	}
	return out
}

// given lays an example's values over those of the spec.
func (d *definition) given(node *spec.Node, mistakes *diag.List) map[*model.Attribute]value.Value {
	entries, start := node.AsMapping("given", mistakes), d.Grammar.Start
	if len(entries) == 0 {
		return d.Grammar.Given
	}
	given := maps.Clone(d.Grammar.Given)
	for _, entry := range entries {
		name := read.GivenName(entry.Key, start)
		if a := start.Attribute(name.String()); a != nil && a.Direction == model.Inherited {
			given[a] = expr.Data(entry.Value, mistakes)
		} else {
			mistakes.Errorf(name.Pos(), diag.UndefinedName, "%s is given, but is no inherited attribute of %s", name, start.Name).
				Suggestion = diag.Nearest(name.String(), model.Names(start.Directed(model.Inherited)))
		}
	}
	return given
}
