// Package given reads the values that the caller of a run puts in place of
// those under a spec's key "given".
package given

import (
	"errors"
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/spec"
)

// sourceName is the file name in the positions of the caller's values.
const sourceName = "<given>"

// Values is the caller's values, as the entries of a mapping.
type Values []spec.Pair

// Add reads one value. Its text is YAML data, as under the key "given".
func (v *Values) Add(name, text string) error {
	var problems diag.List
	value := spec.ParseData(diag.NewText(sourceName, text), &problems)
	if value != nil {
		expr.Data(value, &problems)
	}
	if value == nil || problems.HasErrors() {
		return errors.New(problems[0].Message)
	}
	*v = append(*v, spec.Pair{Key: diag.NewText(sourceName, name), Value: value})
	return nil
}

// Over returns an example's own given values, which may be nil, followed by the
// caller's. Of two entries with one name, the later counts.
func (v Values) Over(own *spec.Node, file *spec.File) (*spec.Node, error) {
	if len(v) == 0 || file == nil {
		return own, nil
	}
	if !slices.Contains(spec.Keys(file.Kind), "given") {
		return nil, fmt.Errorf("a spec of kind %s has no given values", file.Kind)
	}
	// An attribute grammar checks the names itself, against its start symbol: see Mistake.
	if file.Kind == spec.VDL {
		if err := v.checkNames(file); err != nil {
			return nil, err
		}
	}
	return &spec.Node{Shape: spec.Mapping, Pairs: slices.Concat(entriesOf(own), v)}, nil
}

// checkNames refuses a name that neither a machine nor its examples give, since no rule could read it.
func (v Values) checkNames(file *spec.File) error {
	entries := slices.Clone(entriesOf(file.Root.Get("given")))
	for _, e := range file.Examples {
		entries = append(entries, entriesOf(e.Given)...)
	}
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Key.String())
	}
	if len(names) == 0 {
		return fmt.Errorf("%s has no given values", file.Path)
	}
	slices.Sort(names)
	for _, entry := range v {
		if !slices.Contains(names, entry.Key.String()) {
			return diag.NoSuch("given value", entry.Key.String(), slices.Compact(names))
		}
	}
	return nil
}

func entriesOf(mapping *spec.Node) []spec.Pair {
	if mapping == nil {
		return nil
	}
	return mapping.Pairs
}

// Mistake returns a run's complaint about the caller's values, which is no verdict on the program.
func Mistake(outcome engine.Outcome) error {
	for _, d := range outcome.Diagnostics {
		if d.Pos.File() != sourceName || d.Code != diag.UndefinedName {
			continue
		}
		if d.Suggestion != "" {
			return fmt.Errorf("%s; did you mean %q?", d.Message, d.Suggestion)
		}
		return errors.New(d.Message)
	}
	return nil
}
