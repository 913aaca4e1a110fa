package report

import (
	"encoding/json"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/spec"
)

// Diagnostics is the report of a command that a spec's errors kept from its work.
type Diagnostics diag.List

func (r Diagnostics) write(p *printer) {
	if p.Format != JSON {
		p.diagnostics(diag.List(r))
		return
	}
	writeJSON(p, struct {
		Diagnostics []jsonDiagnostic `json:"diagnostics"`
	}{p.diagnosticsToJSON(diag.List(r))})
}

// Run is the report on one program.
type Run struct {
	engine.Outcome
	// BadSpec says that the diagnostics are errors of the spec, and the program was not run.
	BadSpec bool
}

func (r Run) write(p *printer) {
	switch p.Format {
	case JSON:
		writeJSON(p, r.toJSON(p))
	case SVG:
		p.println(treeSVG(r.Tree))
	case DOT:
		p.dot("states", r.States)
	default:
		r.text(p)
	}
}

// text writes the trace, the tree and the diagnostics, and ends with the verdict and the results.
func (r Run) text(p *printer) {
	for _, line := range r.Trace {
		p.println(printable(line))
	}
	if r.Tree != nil {
		for line := range r.Tree.Outline() {
			p.println(printable(line))
		}
		if r.Ambiguous {
			p.println("(the program has other trees too)")
		}
	}
	p.diagnostics(r.Diagnostics)
	if r.BadSpec {
		p.println("the spec has errors, so the program was not run")
		return
	}
	p.println(p.verdict(r.Verdict))
	for _, result := range r.Results {
		p.println(printable(result.String()))
	}
	if r.Partial != nil {
		p.println("partial: " + printable(r.Partial.String()))
	}
}

func (p *printer) verdict(v spec.Verdict) string {
	switch v {
	case spec.Accept:
		return p.paint(green, string(v))
	case spec.Unknown:
		return p.paint(yellow, string(v))
	}
	return p.paint(red, string(v))
}

type jsonRun struct {
	Verdict     spec.Verdict      `json:"verdict"`
	Results     []string          `json:"results"`
	Values      []json.RawMessage `json:"values"`
	Partial     *string           `json:"partial,omitempty"`
	Diagnostics []jsonDiagnostic  `json:"diagnostics"`
	BadSpec     bool              `json:"spec-has-errors,omitempty"`
	Ambiguous   bool              `json:"ambiguous,omitempty"`
	Tree        []jsonNode        `json:"tree,omitempty"`
	Trace       []string          `json:"trace,omitempty"`
}

// jsonNode is a node of a tree. Nodes are listed, parents first, because JSON readers limit nesting.
type jsonNode struct {
	Depth int      `json:"depth"`
	Label string   `json:"label"`
	Notes []string `json:"notes,omitempty"`
}

func (r Run) toJSON(p *printer) jsonRun {
	j := jsonRun{
		Verdict: r.Verdict, Results: r.Printed(), Values: []json.RawMessage{}, Partial: r.PrintedPartial(),
		Diagnostics: p.diagnosticsToJSON(r.Diagnostics), BadSpec: r.BadSpec, Ambiguous: r.Ambiguous, Trace: r.Trace,
	}
	for _, result := range r.Results {
		data, _ := result.JSON() // null if it is not exact
		j.Values = append(j.Values, data)
	}
	if r.Tree != nil {
		for depth, node := range r.Tree.Walk() {
			j.Tree = append(j.Tree, jsonNode{depth, node.Label, node.Notes})
		}
	}
	return j
}

// Programs is the report of generate: one program a line.
type Programs []string

func (r Programs) write(p *printer) {
	if p.Format == JSON {
		writeJSON(p, struct {
			Programs []string `json:"programs"`
		}{orEmpty(r)})
		return
	}
	for _, program := range r {
		if strings.Contains(program, "\n") {
			program = showProgram(program)
		}
		p.println(printable(program))
	}
}
