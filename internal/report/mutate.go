package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/mutate"
	"github.com/langspec/langspec/internal/suite"
)

// Mutation is the report of mutate.
type Mutation struct{ *mutate.Report }

func (r Mutation) write(p *printer) {
	cases := r.unsound()
	if r.Mutated {
		cases = append(cases, r.Case())
	}
	switch {
	case p.writeForCI([]group{{r.Spec.Path, cases}}):
	case p.Format == JSON:
		writeJSON(p, r.toJSON(p))
	default:
		r.text(p)
	}
}

// unsound returns the check and the examples that the unchanged spec does not pass; "test" shows the rest.
func (r Mutation) unsound() []suite.Case {
	cases := append([]suite.Case{r.Spec.Check}, r.Spec.Cases...)
	return slices.DeleteFunc(cases, func(c suite.Case) bool { return c.Status == suite.Passed })
}

// remarks returns all findings but the survivors.
func (r Mutation) remarks() (found diag.List) {
	for _, c := range r.unsound() {
		found = append(found, c.Diagnostics...)
	}
	return append(found, r.Remarks.Diagnostics...)
}

// text lists the survivors without a witness first, so that what needs doing stays on the screen.
func (r Mutation) text(p *printer) {
	p.diagnostics(r.remarks())
	hasWitness := func(s mutate.Survivor) bool { return s.Witness != nil }
	if diag.AtLeast(diag.Note, p.Level) {
		p.survivors("No example notices these changes, and no program was found that would. They may make no difference:",
			slices.DeleteFunc(slices.Clone(r.Survivors), hasWitness))
	}
	p.survivors("No example notices these changes, but a program would:",
		slices.DeleteFunc(slices.Clone(r.Survivors), func(s mutate.Survivor) bool { return !hasWitness(s) }))
	if len(r.Examples) > 0 {
		advice := "Add these under examples in " + r.Spec.Path
		if r.NeedsUpdate {
			advice += ", and run langspec test --update"
		}
		p.printf("%s. Each expects what the spec does, so check that this is right:\n\n", printable(advice))
		for _, w := range r.Examples {
			p.println("  " + printable(w.Example))
		}
		p.println("")
	}
	summary := r.Summary()
	if failing := len(r.unsound()); failing > 0 && r.Mutated {
		summary += fmt.Sprintf("; the unchanged spec does not pass %d of its tests", failing)
	}
	p.printf("%s %s\n", p.statusMark(r.Status()), summary)
}

// survivors lists some by line: the line as it stands, and under it each change with its column.
func (p *printer) survivors(title string, survivors []mutate.Survivor) {
	const widest = 160
	if len(survivors) == 0 {
		return
	}
	p.printf("%s\n\n", title)
	last := ""
	for _, s := range survivors {
		if line := fmt.Sprintf("%s:%d:", s.Pos.File(), s.Pos.Line()); line != last {
			before, word, after := diag.Excerpt(s.Pos)
			p.printf("%s %s\n", p.paint(bold, printable(line)), printable(diag.Truncate(strings.TrimSpace(before+word+after), widest)))
			last = line
		}
		p.printf("  %s %s", p.paint(faint, fmt.Sprintf("column %d:", s.Pos.Column())), printable(s.Change))
		if s.Witness != nil {
			p.printf("   %s", p.paint(cyan, fmt.Sprintf("[%s: %s]", s.Witness.Name, printable(diag.Truncate(showProgram(s.Witness.Program), widest)))))
		}
		p.println("")
	}
	p.println("")
}

type (
	jsonMutation struct {
		Status      string           `json:"status"`
		Mutants     int              `json:"mutants"`
		Killed      int              `json:"killed"`
		ByLimit     int              `json:"killed-by-limit"`
		Survivors   []jsonSurvivor   `json:"survivors"`
		Diagnostics []jsonDiagnostic `json:"diagnostics"`
	}
	jsonSurvivor struct {
		jsonPos
		Change  string  `json:"change"`
		Witness *string `json:"witness,omitempty"`
		Example string  `json:"example,omitempty"`
	}
)

func (r Mutation) toJSON(p *printer) jsonMutation {
	j := jsonMutation{
		Status: statusName(r.Status()), Mutants: r.Mutants, Killed: r.Killed, ByLimit: r.Endless,
		Survivors: []jsonSurvivor{}, Diagnostics: p.diagnosticsToJSON(r.remarks()),
	}
	for _, s := range r.Survivors {
		entry := jsonSurvivor{jsonPos: posToJSON(s.Pos), Change: s.Change}
		if s.Witness != nil {
			entry.Witness = &s.Witness.Program
			entry.Example = s.Witness.Example
		}
		j.Survivors = append(j.Survivors, entry)
	}
	return j
}
