package engine

import (
	"strings"

	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

// Outputs returns what the program prints, as an implementation of the
// language would write it to standard output. There is one text for each
// result, since the runs of a VDL machine may differ. A program that fails
// prints its partial result, and one that has no result prints nothing.
func (o Outcome) Outputs() []string {
	results := o.Results
	if o.Verdict != spec.Accept {
		results = nil
		if o.Partial != nil {
			results = []value.Value{*o.Partial}
		}
	}
	if len(results) == 0 {
		return []string{""}
	}
	outputs := make([]string, len(results))
	for i, result := range results {
		outputs[i] = output(result)
	}
	return outputs
}

// output gives a list one item a line, and any other value as one item.
func output(result value.Value) string {
	if result.Kind() != value.ListKind {
		return unquoted(result)
	}
	var lines strings.Builder
	for item := range result.Items() {
		lines.WriteString(unquoted(item))
		lines.WriteByte('\n')
	}
	return lines.String()
}

// unquoted returns a string as it is, and any other value as it prints.
func unquoted(v value.Value) string {
	if text, ok := v.AsString(); ok {
		return text
	}
	return v.String()
}

// SameOutput compares two outputs. One final line break is no difference.
func SameOutput(a, b string) bool {
	return strings.TrimSuffix(a, "\n") == strings.TrimSuffix(b, "\n")
}
