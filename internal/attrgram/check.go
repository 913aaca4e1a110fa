package attrgram

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/attrgram/depend"
	"github.com/langspec/langspec/internal/attrgram/lint"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
)

func (d *definition) Check(o engine.CheckOptions) engine.Findings {
	syntax := d.Concrete.Check(o)
	found := engine.Findings{Diagnostics: slices.Concat(syntax.Diagnostics, d.Diagnostics), Properties: []engine.Property{d.Balanced}}
	var analysis *depend.Analysis
	if d.Reduced {
		// A cycle among the rules that are not in doubt is a mistake of its own.
		analysis = depend.New(d.Grammar, o.Work)
		_, cycles := analysis.WellDefined()
		for _, c := range cycles {
			found.Diagnostics = append(found.Diagnostics, d.circular(c))
		}
	}
	if o.ErrorsOnly {
		return found
	}
	if d.Reduced {
		lint.Types(d.Grammar, &found.Diagnostics)
		if !d.Diagnostics.HasErrors() {
			lint.Unused(d.Grammar, &found.Diagnostics)
		}
	}
	d.classify(analysis, &found)
	found.Properties = append(found.Properties, syntax.Properties...)
	found.Figures = append(found.Figures, syntax.Figures...)
	return found
}

// classify adds the classes and the numbers of passes, which only a balanced grammar has.
func (d *definition) classify(analysis *depend.Analysis, found *engine.Findings) {
	decide := func(name string, test func(*depend.Analysis) depend.Answer) depend.Answer {
		if d.Balanced.Truth != engine.True || !d.Reduced {
			return depend.Answer{Reason: []diag.Detail{{Text: "only a balanced grammar without mistakes is classified"}}}
		}
		answer := test(analysis)
		if answer.Limit != nil {
			found.Diagnostics.Warnf(d.file.Pos, diag.Limit, "%s stays undecided: %s", name, answer.Limit)
		}
		return answer
	}
	for _, class := range depend.Classes {
		found.Properties = append(found.Properties, decide(class.Name, class.Test).Property(class.Name))
	}
	for _, strategy := range depend.Strategies {
		var passes []depend.Pass
		answer := decide(strategy.Name, func(a *depend.Analysis) (answer depend.Answer) {
			answer, passes = a.Passes(strategy.Sweeps...)
			return answer
		})
		figure := engine.Figure{Name: strategy.Name}
		if answer.Truth == engine.True {
			figure.Value, figure.Known = len(passes), true
		}
		found.Figures = append(found.Figures, figure)
	}
}

func (d *definition) circular(c depend.Cycle) diag.Diagnostic {
	found := diag.Diagnostic{Code: diag.Circular, Severity: diag.Error, Pos: c.Rule.Pos, Details: slices.Clone(c.Steps),
		Message: fmt.Sprintf("%s can depend on itself, in %s", c.Production.Name(c.Rule.Target), c.Production)}
	remark := func(text string) { found.Details = append(found.Details, diag.Detail{Text: text}) }
	if !c.HasWitness {
		remark("the program that was found to have this cycle is too long to show")
	} else if text, ok := d.Concrete.Render(c.Witness); ok {
		if found.Witness = &text; !c.Shortest {
			remark("the search for a shorter program ran out of steps")
		}
	}
	if c.Conditional {
		remark("the cycle runs through a branch that may not be taken; under expect: [circular], programs are evaluated by need, and fail only if they enter it")
	}
	return found
}
