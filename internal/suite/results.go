package suite

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

// checkResults reports the expected results that cannot be read.
func checkResults(examples []spec.Example, d *diag.List) {
	for _, e := range examples {
		expectedResults(e, d)
	}
}

func expectedResults(e spec.Example, d *diag.List) []value.Value {
	var results []value.Value
	for _, n := range e.Results {
		results = append(results, expr.Data(n, d))
	}
	return results
}

// resultsHold fails the case unless the outcome has just the results that the example expects.
func resultsHold(e spec.Example, o engine.Outcome, c *Case) bool {
	want := expectedResults(e, &c.Diagnostics)
	if value.Equal(asSet(want), asSet(o.Results)) {
		return true
	}
	d := c.failf(e.ResultsPos, diag.WrongResult, "example %q: expected %s, got %s", e.Name, describeResults(want), describeResults(o.Results))
	if len(want) == 1 && len(o.Results) == 1 {
		if text, ok := o.Results[0].AsString(); ok && text == e.Results[0].Text.String() {
			d.Message += "; the result is a string, so put the expected one in quotes"
		}
	}
	c.Diagnostics = append(c.Diagnostics, o.Diagnostics...) // such as the runs that lead to each result
	return false
}

// asSet wraps each result in a list, so that null counts as one.
func asSet(results []value.Value) value.Value {
	results = slices.Clone(results)
	for i, result := range results {
		results[i] = value.List(result)
	}
	return value.Set(results...)
}

func describeResults(results []value.Value) string {
	const longest = 2000 // bytes; "run" prints a result whole
	var texts []string
	for _, result := range results {
		text := result.Brief()
		if value.Printable(result) == nil && len(result.String()) <= longest {
			text = result.String()
		}
		texts = append(texts, text)
	}
	switch len(texts) {
	case 0:
		return "no result"
	case 1:
		return "the result " + texts[0]
	}
	return "the results " + diag.Join(texts, "and")
}
