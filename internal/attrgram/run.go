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

// Run parses a program and evaluates its tree. Each of the two has its own budget.
func (d *definition) Run(program engine.Program, o engine.RunOptions) engine.Outcome {
	var mistakes diag.List
	given := d.given(program.Given, &mistakes)
	// A grammar whose language is empty is not reduced either, but it can be run: it rejects everything.
	if !d.Reduced && (d.Concrete.Broken || !d.Grammar.Syntax.IsEmpty()) {
		mistakes.Errorf(d.file.Pos, diag.Fault, "the productions have mistakes, so no program can be run")
	}
	if len(mistakes) > 0 {
		return engine.Outcome{Verdict: spec.Error, Diagnostics: mistakes, Cause: mistakes[0].Pos}
	}
	parsed := d.Concrete.Parse(program.Text, o)
	if parsed.Verdict != spec.Accept {
		out := engine.Outcome{Verdict: parsed.Verdict, Diagnostics: parsed.Diagnostics, Cause: parsed.Cause}
		if o.Trace && !o.Recorded {
			// There are no instances to trace, but the parser's steps show the way
			// to the error. If a limit cuts them off, the verdict still stands.
			out.Trace, _ = d.Concrete.Trace(program.Text, parsed, o)
		}
		return out
	}
	if parsed.Ambiguous && d.Concrete.IsPublished() {
		return d.runPublished(parsed, given, o)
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
	out.Diagnostics[0].Severity = diag.Error // to the parser, ambiguity is only a warning
	if o.Cover {
		out.Used = parsed.Tree.Used()
	}
	evaluator := d.evaluator()
	budget := o.Work.Budget(expr.DefaultSteps)

	// One tree that meets its conditions settles it, and the first one usually does.
	verdict := evaluator.Conditions(parsed.Tree, given, budget, o)
	if verdict == spec.Accept {
		if o.Tree {
			out.Tree = parsed.Tree.Export(nil)
		}
		return out
	}
	someTreePasses := false
	reached := d.Concrete.EachTree(parsed.Tree, budget, func(tree *parser.Tree) bool {
		switch evaluator.Conditions(tree, given, budget, o) {
		case spec.Accept:
			someTreePasses = true
		case spec.Unknown:
			verdict = spec.Unknown
		}
		return !someTreePasses
	})
	if someTreePasses {
		return out
	}
	if reached == nil && verdict == spec.Reject {
		// Every tree has a false condition. Those of the first tree are reported.
		out = evaluator.Run(parsed.Tree, given, o.Work.Budget(expr.DefaultSteps), o)
		out.Ambiguous = true
		return out
	}
	out.Verdict = spec.Unknown
	found := out.Diagnostics.Errorf(out.Diagnostics[0].Pos, diag.Limit, "a limit was reached before it was known whether every tree has a false condition")
	if reached != nil {
		found.Details = []diag.Detail{{Text: reached.Message}}
	}
	return out
}

// given returns the start symbol's inherited attributes for one run: the spec's
// values, overridden by those that an example gives in node.
func (d *definition) given(node *spec.Node, mistakes *diag.List) map[*model.Attribute]value.Value {
	entries := node.AsMapping("given", mistakes)
	if len(entries) == 0 {
		return d.Grammar.Given
	}
	start := d.Grammar.Start
	given := maps.Clone(d.Grammar.Given) // the spec's own map is shared between runs
	for _, entry := range entries {
		name := read.GivenName(entry.Key, start)
		attribute := start.Attribute(name.String())
		if attribute == nil || attribute.Direction != model.Inherited {
			mistake := mistakes.Errorf(name.Pos(), diag.UndefinedName, "%s is given, but is no inherited attribute of %s", name, start.Name)
			mistake.Suggestion = diag.Nearest(name.String(), model.Names(start.Directed(model.Inherited)))
			continue
		}
		given[attribute] = expr.Data(entry.Value, mistakes)
	}
	return given
}
