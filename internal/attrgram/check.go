package attrgram

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/attrgram/depend"
	"github.com/langspec/langspec/internal/attrgram/lint"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
)

// Check reports the mistakes and cycles and, unless only errors are wanted, the
// warnings and the classes of both the attribute grammar and its syntax.
func (d *definition) Check(o engine.CheckOptions) engine.Findings {
	syntax := d.Concrete.Check(o)
	found := engine.Findings{
		Diagnostics: slices.Concat(syntax.Diagnostics, d.Diagnostics),
		Properties:  []engine.Property{d.Balanced},
	}
	var analysis *depend.Analysis
	if d.Reduced {
		// Cycles are looked for even if some rules have mistakes: those rules are
		// left out, and a cycle among the rest is a separate mistake.
		analysis = depend.New(d.Grammar, o.Work)
		_, cycles := analysis.WellDefined()
		for _, cycle := range cycles {
			found.Diagnostics = append(found.Diagnostics, d.describeCycle(cycle))
		}
	}
	if o.ErrorsOnly {
		return found
	}
	if d.Reduced {
		lint.Types(d.Grammar, &found.Diagnostics)
		// A rule that was left out may be the only reader of an attribute, or the only builder of a component.
		if !d.Diagnostics.HasErrors() {
			lint.Unused(d.Grammar, &found.Diagnostics)
			lint.Components(d.Grammar, o.Work, &found.Diagnostics)
		}
	}
	d.classify(analysis, &found)
	found.Properties = append(found.Properties, syntax.Properties...)
	found.Figures = append(found.Figures, syntax.Figures...)
	return found
}

// classify adds the classes and the numbers of passes, which only a balanced grammar has.
func (d *definition) classify(analysis *depend.Analysis, found *engine.Findings) {
	classifiable := d.Balanced.Truth == engine.True && d.Reduced
	warnIfUndecided := func(name string, answer depend.Answer) {
		if answer.Limit != nil {
			found.Diagnostics.Warnf(d.file.Pos, diag.Limit, "%s stays undecided: %s", name, answer.Limit)
		}
	}
	for _, class := range depend.Classes {
		answer := depend.Answer{Reason: []diag.Detail{{Text: "only a balanced grammar without mistakes is classified"}}}
		if classifiable {
			answer = class.Test(analysis)
			warnIfUndecided(class.Name, answer)
		}
		found.Properties = append(found.Properties, answer.Property(class.Name))
	}
	for _, strategy := range depend.Strategies {
		figure := engine.Figure{Name: strategy.Name}
		if classifiable {
			answer, passes := analysis.Passes(strategy.Sweeps...)
			warnIfUndecided(strategy.Name, answer)
			if answer.Truth == engine.True {
				figure.Value = len(passes)
				figure.Known = true
			}
		}
		found.Figures = append(found.Figures, figure)
	}
}

// describeCycle returns the error for a cycle, with a program that has it.
func (d *definition) describeCycle(c depend.Cycle) diag.Diagnostic {
	found := diag.Diagnostic{
		Code:     diag.Circular,
		Severity: diag.Error,
		Pos:      c.Rule.Pos,
		Message:  fmt.Sprintf("%s can depend on itself, in %s", c.Production.Name(c.Rule.Target), c.Production),
		Details:  slices.Clone(c.Steps),
	}
	remark := func(text string) { found.Details = append(found.Details, diag.Detail{Text: text}) }
	if !c.HasWitness {
		remark("the program that was found to have this cycle is too long to show")
	} else if text, ok := d.Concrete.Render(c.Witness); ok {
		found.Witness = &text
		if !c.Shortest {
			remark("the search for a shorter program ran out of steps")
		}
	}
	if c.Conditional {
		remark("the cycle runs through a branch that may not be taken; under expect: [circular], programs are evaluated by need, and fail only if they enter it")
	}
	return found
}
