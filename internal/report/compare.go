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

// implementationKind stands where a spec has its kind.
const implementationKind spec.Kind = "implementation"

// kind returns that of a side.
func (r Comparison) kind(side int) spec.Kind {
	if side < len(r.Specs) {
		return r.Specs[side].Kind
	}
	return implementationKind
}

// names returns a column heading for each side. That of a spec is its file's name, or its path if names repeat.
func (r Comparison) names() []string {
	var names, paths []string
	for _, s := range r.Specs {
		names = append(names, filepath.Base(s.Path))
		paths = append(paths, s.Path)
	}
	if len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names) {
		names = paths
	}
	return append(names, r.Implementations...)
}

// findings says what the programs did in one side, in lines of a label and a text.
func (r Comparison) findings(side int) [][2]string {
	column := r.Columns[side]
	verdicts := [2]string{"verdicts", fmt.Sprintf("%d accept, %d reject, %d error, %d unknown", column.Accepted, column.Rejected, column.Errors, column.Unknown)}
	if side >= len(r.Specs) {
		return [][2]string{verdicts}
	}
	exercised := fmt.Sprintf("%d of %s", column.Exercised(), diag.Count(len(column.Rules), "rule"))
	if column.Mutants > 0 {
		exercised += fmt.Sprintf("; %d of %s killed", column.Mutants-len(column.Survivors), diag.Count(column.Mutants, "mutant"))
	}
	return [][2]string{verdicts, {"exercised", exercised}}
}

// facts is findings with the size and the classes of the spec.
func (r Comparison) facts(i int) [][2]string {
	if i >= len(r.Specs) {
		return r.findings(i)
	}
	s := r.Specs[i]
	lines := 0
	for _, source := range s.Sources() {
		lines += strings.Count(source.Content, "\n")
	}
	size := fmt.Sprintf("%s, %s", diag.Count(lines, "line"), diag.Count(len(r.Columns[i].Rules), "rule"))
	facts := append([][2]string{{"size", size}}, r.findings(i)...)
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

// text prints what each spec did and what the search did not reach in it, and then the disagreements.
func (r Comparison) text(p *printer) {
	p.diagnostics(r.problems())
	if r.Compared {
		for i := range r.Columns {
			var t engine.Table
			for _, line := range r.findings(i) {
				t.Rows = append(t.Rows, line[:])
			}
			t.Rows = append(t.Rows, r.unreached(i)...)
			p.section(engine.Section{Title: fmt.Sprintf("%s (%s)", r.SideName(i), r.kind(i)), Table: &t})
		}
		p.println("")
		p.diagnostics(r.Case.Diagnostics)
	}
	p.printf("%s %s\n", p.statusMark(r.Status()), r.summary())
}

// unreached lists the first few rules that never ran and mutants that were never
// killed: a slip there would have gone unnoticed. After a disagreement the search
// ends early, so the list would say little.
func (r Comparison) unreached(i int) (rows [][]string) {
	const shown, widest = 5, 100
	if r.Disagreeing > 0 {
		return nil
	}
	add := func(label string, count int, item func(int) (diag.Pos, string)) {
		for k := range min(count, shown) {
			pos, text := item(k)
			rows = append(rows, []string{label, fmt.Sprintf("%s:%d: %s", filepath.Base(pos.File()), pos.Line(), diag.Truncate(text, widest))})
			label = ""
		}
		if count > shown {
			rows = append(rows, []string{"", fmt.Sprintf("and %d more, which --format json lists", count-shown)})
		}
	}
	unused, survivors := r.Columns[i].Unused(), r.Columns[i].Survivors
	add("never run", len(unused), func(k int) (diag.Pos, string) { return unused[k].Pos, unused[k].Text })
	add("never killed", len(survivors), func(k int) (diag.Pos, string) { return survivors[k].Pos, survivors[k].Change() })
	return rows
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
		Partial *string  `json:"partial,omitempty"`
		Reason  string   `json:"reason,omitempty"`
		Rule    *jsonPos `json:"rule,omitempty"`
	}
	jsonColumn struct {
		Path        string      `json:"path"`
		Kind        spec.Kind   `json:"kind,omitempty"`
		Rules       int         `json:"rules"`
		Exercised   int         `json:"exercised"`
		NeverRun    []jsonPlace `json:"never-run"`
		Mutants     int         `json:"mutants"`
		NeverKilled []jsonPlace `json:"never-killed"`
		jsonClasses
	}
	jsonPlace struct {
		jsonPos
		Text string `json:"text"`
	}
)

func rowToJSON(row compare.Row, rules []*engine.Rule) jsonRow {
	j := jsonRow{Program: row.Program, Example: row.Example, Given: row.Given}
	for i, o := range row.Outcomes {
		outcome := jsonOutcome{Results: o.Printed(), Partial: o.PrintedPartial()}
		if o.Verdict != spec.Accept {
			outcome.Reason = suite.Reason(o)
		}
		if rules != nil && rules[i] != nil {
			outcome.Rule = new(posToJSON(rules[i].Pos))
		}
		j.Verdicts = append(j.Verdicts, o.Verdict)
		j.Outcomes = append(j.Outcomes, outcome)
	}
	return j
}

// toJSON lists an implementation among the specs, so that each verdict of a row has its entry there.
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
		column := jsonColumn{Path: s.Path, Kind: s.Kind, NeverRun: []jsonPlace{}, NeverKilled: []jsonPlace{}, jsonClasses: classesToJSON(s.Properties, s.Figures)}
		if r.Compared {
			column.add(r.Columns[i])
		}
		j.Specs = append(j.Specs, column)
	}
	for _, name := range r.Implementations {
		j.Specs = append(j.Specs, jsonColumn{Path: name, Kind: implementationKind, NeverRun: []jsonPlace{}, NeverKilled: []jsonPlace{}, jsonClasses: classesToJSON(nil, nil)})
	}
	return j
}

// add fills in what the programs reached in a spec.
func (j *jsonColumn) add(column compare.Column) {
	j.Rules = len(column.Rules)
	j.Exercised = column.Exercised()
	j.Mutants = column.Mutants
	for _, rule := range column.Unused() {
		j.NeverRun = append(j.NeverRun, jsonPlace{posToJSON(rule.Pos), rule.Text})
	}
	for _, m := range column.Survivors {
		j.NeverKilled = append(j.NeverKilled, jsonPlace{posToJSON(m.Pos), m.Change()})
	}
}
