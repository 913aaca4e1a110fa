package vdl

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/predicate"
)

// abstract is a program as the machine takes it.
type abstract struct {
	value value.Value
	node  *spec.Node // the YAML that it was read from, if any
	pos   diag.Pos
}

// abstract translates or reads a program. If the outcome's verdict is not accept, that is the program's.
func (d *definition) abstract(p engine.Program, opts engine.RunOptions) (abstract, engine.Outcome) {
	if p.Object == nil && d.translator != nil {
		out := d.translator.Run(engine.Program{Text: p.Text}, engine.RunOptions{Work: opts.Work, Cover: opts.Cover, Brief: opts.Brief, Quiet: opts.Quiet, Probe: opts.Probe})
		translated := engine.Outcome{Verdict: out.Verdict, Diagnostics: out.Diagnostics, Cause: out.Cause}
		for _, used := range out.Used {
			translated.Used = append(translated.Used, len(d.machine.Cases)+used)
		}
		a := abstract{pos: p.Text.Trim().At(0, 0)}
		if len(out.Results) > 0 {
			a.value = out.Results[0]
		}
		return a, translated
	}
	out := engine.Outcome{Verdict: spec.Accept}
	a := abstract{node: p.Object, pos: p.Text.At(0, 0)}
	if a.node == nil {
		a.node = spec.ParseData(p.Text, &out.Diagnostics)
	}
	a.value = expr.Data(a.node, &out.Diagnostics)
	if out.Diagnostics.HasErrors() {
		out.Verdict = verdictOf(out.Diagnostics, spec.Reject)
	}
	return a, out
}

// verdictOf returns the verdict that some errors prove, which is none if one of them is a limit.
func verdictOf(found diag.List, proved spec.Verdict) spec.Verdict {
	if slices.ContainsFunc(found, func(d diag.Diagnostic) bool { return d.Code == diag.Limit }) {
		return spec.Unknown
	}
	return proved
}

// mismatch reports why the program fails its predicate, at the offending component if the program is YAML.
func (a abstract) mismatch(why predicate.Mismatch) diag.Diagnostic {
	pos, node := a.pos, a.node
	if node != nil {
		pos = node.Pos
	}
	for _, selector := range why.Path {
		if node == nil {
			break
		}
		parent := node
		node = nil
		if i, ok := selector.AsElem(); ok && 0 < i && i <= int64(len(parent.Items)) {
			node = parent.Items[i-1]
			pos = node.Pos
		}
		for _, pair := range parent.Pairs {
			if value.Equal(expr.Key(pair, new(diag.List)), selector) {
				node, pos = pair.Value, pair.Key.Pos()
			}
		}
	}
	return diag.Diagnostic{
		Code: diag.FailedCondition, Severity: diag.Error, Pos: pos,
		Message:    "the program fails its predicate: " + why.Describe("program"),
		Suggestion: why.Suggestion, Details: why.Details(),
	}
}

// tree draws the program, with a node for each component.
func (a abstract) tree() *engine.Tree {
	type task struct {
		tree  *engine.Tree
		value value.Value
	}
	root := &engine.Tree{Label: "program"}
	for todo := []task{{root, a.value}}; len(todo) > 0; {
		t := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if kind := t.value.Kind(); kind != value.ObjectKind && kind != value.ListKind || t.value.Len() == 0 {
			t.tree.Label += ": " + t.value.String()
			continue
		}
		for selector, component := range t.value.Components() {
			child := &engine.Tree{Label: selector.Key()}
			t.tree.Children, todo = append(t.tree.Children, child), append(todo, task{child, component})
		}
	}
	return root
}
