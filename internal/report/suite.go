package report

import (
	"fmt"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/suite"
)

// Suite is the report of check or test.
type Suite struct {
	*suite.Result
	Tested bool
}

func (r Suite) write(p *printer) {
	var groups []group
	for _, s := range r.Specs {
		groups = append(groups, group{s.Path, append([]suite.Case{s.Check}, s.Cases...)})
	}
	if r.Orphans.Status != suite.Passed {
		groups = append(groups, group{r.Orphans.Name, []suite.Case{r.Orphans}})
	}
	switch {
	case p.writeForCI(groups):
	case p.Format == JSON:
		writeJSON(p, r.toJSON(p))
	default:
		r.text(p)
	}
}

func statusName(s suite.Status) string {
	return [...]string{suite.Passed: "passed", suite.Undecided: "undecided", suite.Failed: "failed", suite.Unreadable: "failed"}[s]
}

// statusMark starts the line that sums up a spec.
func (p *printer) statusMark(s suite.Status) string {
	switch s {
	case suite.Passed:
		return p.paint(green, "ok") + "     "
	case suite.Undecided:
		return p.paint(yellow, "unknown")
	}
	return p.paint(red, "FAIL") + "   "
}

const markIndent = "        "

// tally counts by status.
type tally struct {
	Passed    int `json:"passed"`
	Failed    int `json:"failed"`
	Undecided int `json:"undecided"`
}

func (t *tally) add(s suite.Status) {
	switch s {
	case suite.Passed:
		t.Passed++
	case suite.Undecided:
		t.Undecided++
	default:
		t.Failed++
	}
}

func (t *tally) addExamples(cases []suite.Case) {
	for _, c := range cases {
		if c.IsExample() {
			t.add(c.Status)
		}
	}
}

func (t tally) describe(noun string) string {
	text := diag.Count(t.Passed+t.Failed+t.Undecided, noun)
	if t.Failed > 0 {
		text += fmt.Sprintf(", %d failed", t.Failed)
	}
	if t.Undecided > 0 {
		text += fmt.Sprintf(", %d undecided", t.Undecided)
	}
	return text
}

// text writes the findings and a status line for each spec, then the totals.
func (r Suite) text(p *printer) {
	var specs, examples tally
	for _, s := range r.Specs {
		specs.add(s.Status())
		examples.addExamples(s.Cases)
		if s.NotReached() {
			continue
		}
		p.diagnostics(s.Check.Diagnostics)
		for _, c := range s.Cases {
			p.caseText(c)
		}
		if r.Tested {
			p.testSummary(s)
		} else {
			p.checkSummary(s)
		}
	}
	p.caseText(r.Orphans)
	if len(r.Specs) == 1 && len(r.Orphans.Diagnostics) == 0 && len(r.Orphans.Removed) == 0 {
		return // the spec's own line says it all
	}
	summary := specs.describe("spec")
	if r.Tested {
		summary += "; " + examples.describe("example")
	}
	if n := len(r.Orphans.Diagnostics); n > 0 && !r.Orphans.NotReached {
		summary += "; " + diag.Count(n, "golden file") + " without a spec"
	}
	p.printf("%s %s\n", p.statusMark(r.Status()), summary)
}

func (p *printer) caseText(c suite.Case) {
	p.diagnostics(c.Diagnostics)
	for _, path := range c.Written {
		p.println("wrote   " + printable(path))
	}
	for _, path := range c.Removed {
		p.println("removed " + printable(path))
	}
}

func (p *printer) testSummary(s *suite.SpecResult) {
	var examples tally
	examples.addExamples(s.Cases)
	summary := examples.describe("example")
	if len(s.Cases) == 0 && s.Check.Status >= suite.Failed {
		summary = "no example was run"
	}
	p.printf("%s %s (%s)\n", p.statusMark(s.Status()), printable(s.Path), summary)
	for _, c := range s.Cases {
		if c.Summary != "" {
			p.println(markIndent + printable(c.Name+": "+c.Summary))
		}
	}
}

func (p *printer) checkSummary(s *suite.SpecResult) {
	p.printf("%s %s", p.statusMark(s.Status()), printable(s.Path))
	if s.Kind != "" {
		p.printf(" (%s)", s.Kind)
	}
	p.println("")
	for _, line := range classes(s.Properties, s.Figures) {
		p.println(markIndent + line)
	}
}

// classes sums up properties and figures in a few lines, such as "is: lalr1, lr1".
// What keeps a figure from being better comes last.
func classes(properties []engine.Property, figures []engine.Figure) []string {
	var lines []string
	add := func(label string, items []string) {
		if len(items) > 0 {
			lines = append(lines, label+": "+strings.Join(items, ", "))
		}
	}
	names := map[engine.Truth][]string{}
	for _, property := range properties {
		names[property.Truth] = append(names[property.Truth], property.Name)
	}
	add("is", names[engine.True])
	add("is not", names[engine.False])
	add("undecided", names[engine.Undecided])
	var known []string
	for _, f := range figures {
		if f.Known {
			known = append(known, fmt.Sprintf("%s %d", f.Name, f.Value))
		}
	}
	add("figures", known)
	for _, f := range figures {
		if len(f.Reason) > 0 {
			texts := make([]string, len(f.Reason))
			for i, detail := range f.Reason {
				texts[i] = detail.Text
			}
			lines = append(lines, printable(strings.Join(texts, " ")))
		}
	}
	return lines
}

type jsonSuite struct {
	Status   string     `json:"status"`
	Specs    []jsonSpec `json:"specs"`
	Examples *tally     `json:"examples,omitempty"`
	Orphans  *jsonCase  `json:"orphans,omitempty"`
}

type jsonSpec struct {
	Path        string           `json:"path"`
	Kind        *spec.Kind       `json:"kind"`
	Status      string           `json:"status"`
	Diagnostics []jsonDiagnostic `json:"diagnostics"`
	jsonClasses
	Examples []jsonCase `json:"examples,omitzero"`
	Tests    []jsonCase `json:"tests,omitzero"`
}

type jsonClasses struct {
	Properties map[string]*bool `json:"properties"`
	Figures    map[string]*int  `json:"figures"`
}

type jsonCase struct {
	Name        string           `json:"name"`
	Status      string           `json:"status"`
	Verdict     spec.Verdict     `json:"verdict,omitempty"`
	Results     []string         `json:"results,omitempty"`
	Partial     *string          `json:"partial,omitempty"`
	Summary     string           `json:"summary,omitempty"`
	Diagnostics []jsonDiagnostic `json:"diagnostics"`
	Written     []string         `json:"written,omitempty"`
	Removed     []string         `json:"removed,omitempty"`
}

func (p *printer) caseToJSON(c suite.Case) jsonCase {
	return jsonCase{
		Name: c.Name, Status: statusName(c.Status), Verdict: c.Verdict, Results: c.Results, Partial: c.Partial,
		Summary: c.Summary, Diagnostics: p.diagnosticsToJSON(c.Diagnostics), Written: c.Written, Removed: c.Removed,
	}
}

func classesToJSON(properties []engine.Property, figures []engine.Figure) jsonClasses {
	j := jsonClasses{map[string]*bool{}, map[string]*int{}}
	for _, property := range properties {
		j.Properties[property.Name] = property.Truth.Decided()
	}
	for _, f := range figures {
		j.Figures[f.Name] = nil
		if f.Known {
			j.Figures[f.Name] = &f.Value
		}
	}
	return j
}

// toJSON gives check and test one shape, to which test adds the cases and the totals.
func (r Suite) toJSON(p *printer) jsonSuite {
	out := jsonSuite{Status: statusName(r.Status())}
	if r.Tested {
		out.Examples = &tally{}
		out.Orphans = new(p.caseToJSON(r.Orphans))
	}
	for _, s := range r.Specs {
		j := jsonSpec{Path: s.Path, Status: statusName(s.Status()), Diagnostics: p.diagnosticsToJSON(s.Check.Diagnostics), jsonClasses: classesToJSON(s.Properties, s.Figures)}
		if s.Kind != "" {
			j.Kind = &s.Kind
		}
		if r.Tested {
			j.Examples, j.Tests = []jsonCase{}, []jsonCase{}
			out.Examples.addExamples(s.Cases)
		}
		for _, c := range s.Cases {
			if c.IsExample() {
				j.Examples = append(j.Examples, p.caseToJSON(c))
			} else {
				j.Tests = append(j.Tests, p.caseToJSON(c))
			}
		}
		out.Specs = append(out.Specs, j)
	}
	return out
}
