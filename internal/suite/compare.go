package suite

import (
	"errors"
	"fmt"
	"strings"

	"github.com/langspec/langspec/internal/compare"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

const (
	// shownSimilar bounds the further programs that are listed under a disagreement.
	shownSimilar = 5
	// undecidedShare says how many programs may stay undecided in a comparison
	// that passes: one in this many. Any language with loops has generated
	// programs that never end, and could otherwise never pass.
	undecidedShare = 10
)

// Comparison is what was found by setting specs side by side.
type Comparison struct {
	Specs []*SpecResult
	// Report is empty if a spec has errors, so that nothing was Compared.
	compare.Report
	Compared bool
	// Case has a diagnostic for each disagreement.
	Case Case
}

// Status is the gravest status of the checks and the comparison.
func (c *Comparison) Status() Status {
	return max((&Result{Specs: c.Specs}).Status(), c.Case.Status)
}

// Compare checks the specs that the paths name or hold, and compares them.
func Compare(paths []string, opts Options, how compare.Options) (*Comparison, error) {
	var files []string
	for _, path := range paths { // one at a time, for a spec may be compared with itself
		found, err := find([]string{path})
		if err != nil {
			return nil, err
		}
		files = append(files, found...)
	}
	if len(files) < 2 {
		return nil, errors.New("compare needs at least two specs")
	}
	c := &Comparison{Specs: checkFiles(files, opts, limit.Work{Context: opts.Work.Context}), Case: Case{Name: "comparison"}}
	for _, r := range c.Specs {
		if !r.canRun() {
			return c, nil
		}
	}
	c.run(opts, how)
	if c.Undecided > c.Endless {
		c.Case.Status = max(c.Case.Status, Undecided)
	}
	return c, nil
}

// run compares the specs, and words what was found.
func (c *Comparison) run(opts Options, how compare.Options) {
	var specs []*engine.Spec
	for _, r := range c.Specs {
		specs = append(specs, r.spec)
	}
	how.Work = opts.Work
	if opts.Progress != nil {
		how.Progress = func(done, total int) { opts.Progress(done, total, "comparing "+c.Specs[0].Path) }
	}
	c.Report = *compare.Specs(specs, how)
	c.Compared = true
	c.Case.Summary = c.summary()
	for _, d := range c.Disagreements {
		c.report(d)
	}
	pos := specs[0].File.Pos
	undecided := func(format string, args ...any) {
		c.Case.Status = max(c.Case.Status, Undecided)
		c.Case.Diagnostics.Warnf(pos, diag.Limit, format, args...)
	}
	switch {
	case c.Disagreeing > 0 && len(c.Disagreements) == 0:
		c.Case.failf(pos, diag.Disagreement, "the specs disagree on %d programs, but time ran out before one was explained", c.Disagreeing)
	case c.Stopped:
		undecided("the comparison was cut short: %v", opts.Work.Stopped())
	case c.Programs == 0:
		undecided("there was no program to compare: no spec has examples, or a concrete syntax to draw programs from")
	case c.Disagreeing == 0 && c.NothingAccepted():
		undecided("no program was accepted, so the agreement shows nothing; add an example of the language")
	case c.Undecided*undecidedShare > c.Programs:
		c.Case.Status = max(c.Case.Status, Undecided)
	}
	if len(c.Open) > 0 {
		d := c.Case.Diagnostics.Notef(pos, diag.Limit, "%d of %d programs stayed undecided, which is not agreement; the witness is one of the shortest", c.Undecided, c.Programs)
		d.Witness = &c.Open[0].Program
		d.Details = c.verdicts(c.Open[0], nil)
	}
}

func (c *Comparison) summary() string {
	return fmt.Sprintf("%d programs: %d agreed, %d undecided, %d disagreed", c.Programs, c.Programs-c.Undecided-c.Disagreeing, c.Undecided, c.Disagreeing)
}

// report places a disagreement on the rule that rejects the program, if there is one.
func (c *Comparison) report(d compare.Disagreement) {
	pos, blamed := c.Specs[0].spec.File.Pos, false
	for i, rule := range d.Rules {
		if rejects := d.Outcomes[i].Verdict == spec.Reject; rule != nil && !blamed {
			pos = rule.Pos
			blamed = rejects
		}
	}
	found := c.Case.failf(pos, diag.Disagreement, "the specs disagree on %q", d.Program)
	found.Witness = &d.Program
	found.Details = c.verdicts(d.Row, d.Rules)
	if d.Given != "" {
		found.Message += fmt.Sprintf(", with the given values of the example %q", d.Given)
	}
	for _, row := range d.Similar[:min(len(d.Similar), shownSimilar)] {
		var verdicts []string
		for _, o := range row.Outcomes {
			verdicts = append(verdicts, string(o.Verdict))
		}
		found.Details = append(found.Details, diag.Detail{Text: fmt.Sprintf("likely the same cause (%s): %s", strings.Join(verdicts, ", "), strings.Join(strings.Fields(row.Program), " "))})
	}
}

// verdicts gives each spec's verdict on a program with its reason, and the rule to look at.
func (c *Comparison) verdicts(row compare.Row, rules []*engine.Rule) []diag.Detail {
	var details []diag.Detail
	for i, o := range row.Outcomes {
		text := c.Specs[i].Path + ": " + string(o.Verdict)
		if reason := Reason(o); reason != "" {
			text += ": " + reason
		}
		details = append(details, diag.Detail{Text: text})
		if rules != nil && rules[i] != nil {
			details = append(details, diag.Detail{Text: fmt.Sprintf("  %s: %s", rules[i].Pos, rules[i].Text)})
		}
	}
	return details
}

// Reason sums up an outcome beyond its verdict: its results, or the first reason why it has none.
func Reason(o engine.Outcome) string {
	if o.Verdict != spec.Accept && len(o.Diagnostics) > 0 {
		return o.Diagnostics[0].Message
	}
	var results []string
	for _, result := range o.Results {
		results = append(results, result.Brief())
	}
	return strings.Join(results, " or ")
}

// Source returns the text of the spec, or "" if it could not be read.
func (r *SpecResult) Source() string {
	if file := r.file(); file != nil {
		return file.Source.Content
	}
	return ""
}

// Illustrate runs a program of a comparison again, for its tree and its steps.
func (r *SpecResult) Illustrate(program engine.Program) engine.Outcome {
	const steps = 1_000_000 // what takes more is too large to look at
	return r.spec.Run(program, engine.RunOptions{Work: limit.Work{Steps: steps}, Tree: true, Trace: r.Kind == spec.VDL})
}
