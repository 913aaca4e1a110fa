package report

import (
	_ "embed"
	"fmt"
	"html/template"
	"strings"

	"github.com/langspec/langspec/internal/compare"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/suite"
)

//go:embed page.html
var pageTemplate string

const (
	// longestRun is the number of lines of a run that the page shows.
	longestRun = 300
	// mostIllustration is the size in bytes past which further programs get no trees and runs, so that the page still opens.
	mostIllustration = 12 << 20
)

type (
	page struct {
		Summary, Status, Problems string
		Specs                     []pageSpec
		Programs                  []pageProgram
	}
	pageSpec struct {
		Name  string
		Kind  spec.Kind
		Facts [][2]string
		Lines []pageLine
	}
	pageLine struct {
		ID, Text       string
		Unused, Blamed bool
	}
	pageProgram struct {
		Text, Example string
		Differs, Open bool
		Cells         []pageCell
	}
	pageCell struct {
		Spec, Reason, Rule, RuleID, Run string
		Verdict                         spec.Verdict
		Tree                            template.HTML
	}
)

// html writes one page that needs no other file and no script.
func (r Comparison) html(p *printer) {
	data := page{Summary: r.summary(), Status: statusName(r.Status()), Problems: plainText(r.problems(), p.Level)}
	if r.Compared {
		names, size := r.names(), 0
		for side, name := range names {
			column := pageSpec{Name: name, Kind: r.kind(side), Facts: r.facts(side)}
			if side < len(r.Specs) {
				column.Lines = r.listing(side)
			}
			data.Specs = append(data.Specs, column)
		}
		for n, row := range r.rows() {
			var rules []*engine.Rule
			if n < len(r.Disagreements) {
				rules = r.Disagreements[n].Rules
			}
			program := r.pageProgram(row, rules, size < mostIllustration)
			for i := range program.Cells {
				program.Cells[i].Spec = names[i]
				size += len(program.Cells[i].Tree) + len(program.Cells[i].Run)
			}
			data.Programs = append(data.Programs, program)
		}
	}
	// The template is fixed and tested, and the printer keeps a write error.
	_ = template.Must(template.New("page").Parse(pageTemplate)).Execute(p, data)
}

// lineID names a line of a spec's listing, or is "" for a position in another file.
func (r Comparison) lineID(spec int, pos diag.Pos) string {
	if pos.File() != r.Specs[spec].Path {
		return ""
	}
	return fmt.Sprintf("s%d-%d", spec, pos.Line())
}

// listing returns a spec's lines, marking the rules that no program used and those that a disagreement points at.
func (r Comparison) listing(spec int) []pageLine {
	unused, blamed := map[string]bool{}, map[string]bool{}
	for i, rule := range r.Columns[spec].Rules {
		if r.Columns[spec].Uses[i] == 0 {
			unused[r.lineID(spec, rule.Pos)] = true
		}
	}
	for _, d := range r.Disagreements {
		if rule := d.Rules[spec]; rule != nil {
			blamed[r.lineID(spec, rule.Pos)] = true
		}
	}
	var lines []pageLine
	for text := range strings.Lines(r.Specs[spec].Source()) {
		id := fmt.Sprintf("s%d-%d", spec, len(lines)+1)
		lines = append(lines, pageLine{id, strings.TrimSuffix(text, "\n"), unused[id], blamed[id]})
	}
	return lines
}

func (r Comparison) pageProgram(row compare.Row, rules []*engine.Rule, illustrate bool) pageProgram {
	program := pageProgram{Text: strings.TrimSpace(row.Program), Example: row.Example, Differs: row.Differs, Open: rules != nil}
	for i, o := range row.Outcomes {
		cell := pageCell{Verdict: o.Verdict, Reason: suite.Reason(o)}
		if rules != nil && rules[i] != nil {
			cell.Rule, cell.RuleID = fmt.Sprintf("line %d: %s", rules[i].Pos.Line(), rules[i].Text), r.lineID(i, rules[i].Pos)
			if cell.RuleID == "" {
				cell.Rule = fmt.Sprintf("%s: %s", rules[i].Pos, rules[i].Text)
			}
		}
		if illustrate && i < len(r.Specs) && o.Verdict != spec.Unknown {
			cell.illustrate(r.Specs[i].Illustrate(row.Input))
		}
		program.Cells = append(program.Cells, cell)
	}
	return program
}

func (c *pageCell) illustrate(o engine.Outcome) {
	if o.Verdict != c.Verdict {
		return
	}
	if o.Tree != nil {
		c.Tree = template.HTML(treeSVG(o.Tree)) // which escapes every label
	}
	c.Run = strings.Join(o.Trace[:min(len(o.Trace), longestRun)], "\n")
	if len(o.Trace) > longestRun {
		c.Run += "\n(" + diag.Count(len(o.Trace)-longestRun, "more line") + ")"
	}
}
