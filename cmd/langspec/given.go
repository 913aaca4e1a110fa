package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/spec"
)

// givenSource is the file name in the positions of what --given says.
const givenSource = "<given>"

// givenValues collects the uses of --given, as entries of a mapping. The
// library's own flag for lists would split a value such as [1, 2] at its comma.
type givenValues []spec.Pair

func (g *givenValues) String() string { return "" }

// Set reads NAME=VALUE. The value is YAML data, as under the key "given".
func (g *givenValues) Set(assignment string) error {
	name, text, ok := strings.Cut(assignment, "=")
	name = strings.TrimSpace(name)
	if !ok || name == "" {
		return errors.New("write NAME=VALUE")
	}
	var problems diag.List
	value := spec.ParseData(diag.NewText(givenSource, text), &problems)
	if value != nil {
		expr.Data(value, &problems)
	}
	if value == nil || problems.HasErrors() {
		return errors.New(problems[0].Message)
	}
	*g = append(*g, spec.Pair{Key: diag.NewText(givenSource, name), Value: value})
	return nil
}

// over returns an example's given values, which may be nil, followed by those
// of the command line. Of two entries with one name, the later counts.
func (g *givenValues) over(own *spec.Node, file *spec.File) (*spec.Node, error) {
	if len(*g) == 0 {
		return own, nil
	}
	if !slices.Contains(spec.Keys(file.Kind), "given") {
		return nil, fmt.Errorf("--given: a spec of kind %s has no given values", file.Kind)
	}
	// An attribute grammar checks the names itself, against its start symbol.
	if file.Kind == spec.VDL {
		if err := g.checkNames(file); err != nil {
			return nil, fmt.Errorf("--given: %w", err)
		}
	}
	return &spec.Node{Shape: spec.Mapping, Pairs: slices.Concat(entriesOf(own), *g)}, nil
}

// checkNames refuses a name that neither a machine nor its examples give, since no rule could read it.
func (g *givenValues) checkNames(file *spec.File) error {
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
	for _, entry := range *g {
		if !slices.Contains(names, entry.Key.String()) {
			return unknown("given value", entry.Key.String(), slices.Compact(names))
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

// mistakesInGiven makes a usage error of a run's complaint about --given, which is no verdict on the program.
func mistakesInGiven(outcome engine.Outcome) error {
	for _, d := range outcome.Diagnostics {
		if d.Pos.File() != givenSource || d.Code != diag.UndefinedName {
			continue
		}
		if d.Suggestion != "" {
			return fmt.Errorf("--given: %s; did you mean %q?", d.Message, d.Suggestion)
		}
		return fmt.Errorf("--given: %s", d.Message)
	}
	return nil
}
