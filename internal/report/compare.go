package report

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/compare"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/suite"
)

// Comparison is the report of compare.
type Comparison struct{ *suite.Comparison }

func (r Comparison) write(p *printer) {
	var groups []group
	for _, s := range r.Specs {
		groups = append(groups, group{s.Path, []suite.Case{s.Check}})
	}
	if r.Compared {
		groups = append(groups, group{"compare", []suite.Case{r.Case}})
	}
	switch {
	case p.writeForCI(groups):
	case p.Format == JSON:
		writeJSON(p, r.toJSON(p))
	case p.Format == HTML:
		r.html(p)
	default:
		r.text(p)
	}
}

// problems returns the findings of the checks that did not pass; "check" shows the rest.
func (r Comparison) problems() diag.List {
	var found diag.List
	for _, s := range r.Specs {
		if s.Check.Status != suite.Passed {
			found = append(found, s.Check.Diagnostics...)
		}
	}
	return found
}

func (r Comparison) summary() string {
	switch {
	case !r.Compared:
		return "a spec has errors, so nothing was compared"
	case len(r.Disagreements) == 0:
		return r.Case.Summary
	case r.Unexplained > 0:
		return fmt.Sprintf("%s, for at least %s", r.Case.Summary, diag.Count(len(r.Disagreements), "cause"))
	}
	return fmt.Sprintf("%s, for %s", r.Case.Summary, diag.Count(len(r.Disagreements), "cause"))
}

// names returns a column heading for each spec: its file's name, or its path if names repeat.
func (r Comparison) names() []string {
	var names, paths []string
	for _, s := range r.Specs {
		names, paths = append(names, filepath.Base(s.Path)), append(paths, s.Path)
	}
	if len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names) {
		return paths
	}
	return names
}

// facts describes one spec, in lines of a label and a text.
func (r Comparison) facts(i int) [][2]string {
	s, column := r.Specs[i], r.Columns[i]
	facts := [][2]string{
		{"size", fmt.Sprintf("%s, %s", diag.Count(strings.Count(s.Source(), "\n"), "line"), diag.Count(len(column.Rules), "rule"))},
		{"exercised", fmt.Sprintf("%d of %s", column.Exercised(), diag.Count(len(column.Rules), "rule"))},
		{"verdicts", fmt.Sprintf("%d accept, %d reject, %d error, %d unknown", column.Accepted, column.Rejected, column.Errors, column.Unknown)},
	}
	for _, line := range classes(s.Properties, s.Figures) {
		label, text, _ := strings.Cut(line, ": ")
		facts = append(facts, [2]string{label, text})
	}
	return facts
}

// rows returns the programs to tabulate, the disagreements first.
func (r Comparison) rows() []compare.Row {
	var rows []compare.Row
	for _, d := range r.Disagreements {
		rows = append(rows, d.Row)
	}
	for _, row := range r.Rows {
		if !slices.ContainsFunc(r.Disagreements, func(d compare.Disagreement) bool { return d.Program == row.Program && d.Given == row.Given }) {
			rows = append(rows, row)
		}
	}
	return rows
}

func (r Comparison) text(p *printer) {
	p.diagnostics(r.problems())
	if r.Compared {
		for i, s := range r.Specs {
			var t engine.Table
			for _, fact := range r.facts(i) {
				t.Rows = append(t.Rows, fact[:])
			}
			p.section(engine.Section{Title: fmt.Sprintf("%s (%s)", s.Path, s.Kind), Table: &t})
		}
		p.println("")
		p.table("", r.verdictTable())
		p.println("")
		p.diagnostics(r.Case.Diagnostics)
	}
	p.printf("%s %s\n", p.statusMark(r.Status()), r.summary())
}

func (r Comparison) verdictTable() engine.Table {
	const widestProgram, widestResult = 48, 24
	t := engine.Table{Header: append([]string{"", "program"}, r.names()...)}
	for _, row := range r.rows() {
		program := strings.Join(strings.Fields(row.Program), " ")
		cells := []string{"", diag.Truncate(showProgram(program), widestProgram)}
		if row.Differs {
			cells[0] = "!"
		}
		for _, o := range row.Outcomes {
			cell := string(o.Verdict)
			if o.Verdict == spec.Accept && len(o.Results) > 0 {
				cell += " " + diag.Truncate(suite.Reason(o), widestResult)
			}
			cells = append(cells, cell)
		}
		t.Rows = append(t.Rows, cells)
	}
	return t
}

type (
	jsonComparison struct {
		Status        string           `json:"status"`
		Programs      int              `json:"programs"`
		Undecided     int              `json:"undecided"`
		Disagreeing   int              `json:"disagreeing"`
		Disagreements []jsonRow        `json:"disagreements"`
		Specs         []jsonColumn     `json:"specs"`
		Table         []jsonRow        `json:"table"`
		Diagnostics   []jsonDiagnostic `json:"diagnostics"`
	}
	jsonRow struct {
		Program  string         `json:"program"`
		Example  string         `json:"example,omitempty"`
		Given    string         `json:"given-of,omitempty"`
		Verdicts []spec.Verdict `json:"verdicts"`
		Outcomes []jsonOutcome  `json:"outcomes"`
		Similar  []jsonRow      `json:"similar,omitempty"`
	}
	jsonOutcome struct {
		Results []string `json:"results"`
		Reason  string   `json:"reason,omitempty"`
		Rule    *jsonPos `json:"rule,omitempty"`
	}
	jsonColumn struct {
		Path      string    `json:"path"`
		Kind      spec.Kind `json:"kind,omitempty"`
		Rules     int       `json:"rules"`
		Exercised int       `json:"exercised"`
		jsonClasses
	}
)

func rowToJSON(row compare.Row, rules []*engine.Rule) jsonRow {
	j := jsonRow{Program: row.Program, Example: row.Example, Given: row.Given}
	for i, o := range row.Outcomes {
		outcome := jsonOutcome{Results: o.Printed()}
		if o.Verdict != spec.Accept {
			outcome.Reason = suite.Reason(o)
		}
		if rules != nil && rules[i] != nil {
			outcome.Rule = new(posToJSON(rules[i].Pos))
		}
		j.Verdicts, j.Outcomes = append(j.Verdicts, o.Verdict), append(j.Outcomes, outcome)
	}
	return j
}

func (r Comparison) toJSON(p *printer) jsonComparison {
	j := jsonComparison{
		Status: statusName(r.Status()), Programs: r.Programs, Undecided: r.Undecided, Disagreeing: r.Disagreeing,
		Disagreements: []jsonRow{}, Table: []jsonRow{}, Diagnostics: p.diagnosticsToJSON(append(r.problems(), r.Case.Diagnostics...)),
	}
	for _, d := range r.Disagreements {
		entry := rowToJSON(d.Row, d.Rules)
		for _, row := range d.Similar {
			entry.Similar = append(entry.Similar, rowToJSON(row, nil))
		}
		j.Disagreements = append(j.Disagreements, entry)
	}
	for _, row := range r.Rows {
		j.Table = append(j.Table, rowToJSON(row, nil))
	}
	for i, s := range r.Specs {
		column := jsonColumn{Path: s.Path, Kind: s.Kind, jsonClasses: classesToJSON(s.Properties, s.Figures)}
		if r.Compared {
			column.Rules, column.Exercised = len(r.Columns[i].Rules), r.Columns[i].Exercised()
		}
		j.Specs = append(j.Specs, column)
	}
	return j
}
