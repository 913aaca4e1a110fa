package report

import (
	_ "embed"
	"fmt"
	"hash/crc32"
	"html/template"
	"path/filepath"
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
		Files []pageFile // none for an implementation
	}
	pageFile struct {
		Name  string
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
				column.Files = r.listings(side)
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

// lineID names the line of a position in the listings of a spec.
func lineID(side int, pos diag.Pos) string { return anchor(side, pos.File(), pos.Line()) }

// anchor has a checksum in place of the path, which may hold any character.
func anchor(side int, path string, line int) string {
	return fmt.Sprintf("s%d-%x-%d", side, crc32.ChecksumIEEE([]byte(path)), line)
}

// listings returns the lines of each file of a spec, marking the rules that no
// program used and those that a disagreement points at.
func (r Comparison) listings(side int) (files []pageFile) {
	unused, blamed := map[string]bool{}, map[string]bool{}
	for _, rule := range r.Columns[side].Unused() {
		unused[lineID(side, rule.Pos)] = true
	}
	for _, d := range r.Disagreements {
		if rule := d.Rules[side]; rule != nil {
			blamed[lineID(side, rule.Pos)] = true
		}
	}
	for _, source := range r.Specs[side].Sources() {
		file := pageFile{Name: source.Name}
		for text := range strings.Lines(source.Content) {
			id := anchor(side, source.Name, len(file.Lines)+1)
			file.Lines = append(file.Lines, pageLine{id, strings.TrimSuffix(text, "\n"), unused[id], blamed[id]})
		}
		files = append(files, file)
	}
	return files
}

// pageProgram has a cell for each side. The rules are those of a disagreement, or nil.
func (r Comparison) pageProgram(row compare.Row, rules []*engine.Rule, illustrate bool) pageProgram {
	program := pageProgram{Text: strings.TrimSpace(row.Program), Example: row.Example, Differs: row.Differs, Open: rules != nil}
	for side, o := range row.Outcomes {
		cell := pageCell{Verdict: o.Verdict, Reason: suite.Reason(o)}
		if rules != nil && rules[side] != nil {
			rule := rules[side]
			cell.RuleID = lineID(side, rule.Pos)
			cell.Rule = fmt.Sprintf("%s:%d: %s", filepath.Base(rule.Pos.File()), rule.Pos.Line(), rule.Text)
		}
		if illustrate && side < len(r.Specs) && o.Verdict != spec.Unknown {
			cell.illustrate(r.Specs[side].Illustrate(row.Input))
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
