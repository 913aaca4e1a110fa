package suite

import (
	"errors"
	"fmt"
	"slices"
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

// Comparison is what was found by setting specs side by side, and beside implementations.
type Comparison struct {
	Specs []*SpecResult
	// Implementations has their names. As sides of the report, they follow the specs.
	Implementations []string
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

// SideName returns the path of a spec, or the name of an implementation.
func (c *Comparison) SideName(side int) string {
	if side < len(c.Specs) {
		return c.Specs[side].Path
	}
	return c.Implementations[side-len(c.Specs)]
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
	if len(files)+len(how.Implementations) < 2 {
		return nil, errors.New("compare needs at least two specs, or a spec and --against")
	}

	// A number of steps is meant for the programs; a check has limits of its own.
	c := &Comparison{Specs: checkFiles(files, opts, limit.Work{Context: opts.Work.Context}), Case: Case{Name: "comparison"}}
	for _, r := range c.Specs {
		r.refusePart()
	}
	if slices.ContainsFunc(c.Specs, func(r *SpecResult) bool { return !r.canRun() }) {
		return c, nil
	}
	if opts.Restart != nil {
		for _, r := range c.Specs {
			other, err := opts.Restart(r.spec)
			if err != nil {
				return nil, err
			}
			r.spec = other
		}
	}
	c.run(opts, how)
	if how.Results {
		c.noteLackOfResults()
	}

	// Only the generated programs that no side decided are excused. An example,
	// or a program that just one side leaves open, may hide a disagreement.
	if c.Undecided > c.Endless {
		c.Case.Status = max(c.Case.Status, Undecided)
	}
	return c, nil
}

// run compares the sides, and words what was found.
func (c *Comparison) run(opts Options, how compare.Options) {
	var specs []*engine.Spec
	for _, r := range c.Specs {
		specs = append(specs, r.spec)
	}
	for _, implementation := range how.Implementations {
		c.Implementations = append(c.Implementations, implementation.Name())
	}
	how.Work = opts.Work
	if opts.Progress != nil {
		how.Progress = func(done, total int) { opts.Progress(done, total, "comparing "+c.Specs[0].Path) }
	}
	c.Report = *compare.Specs(specs, how)
	c.Compared = true

	agreed := c.Programs - c.Undecided - c.Disagreeing
	c.Case.Summary = fmt.Sprintf("%d programs: %d agreed, %d undecided, %d disagreed", c.Programs, agreed, c.Undecided, c.Disagreeing)
	for _, d := range c.Disagreements {
		c.reportDisagreement(d)
	}
	c.reportDoubts(how)
	c.reportDefect()
	c.reportLeftOut()
}

// subjectOfDisagreement names all the sides together.
func (c *Comparison) subjectOfDisagreement() string {
	specs, implementations := "the specs", "the implementations"
	if len(c.Specs) == 1 {
		specs = "the spec"
	}
	switch len(c.Implementations) {
	case 0:
		return specs
	case 1:
		implementations = "the implementation"
	}
	return specs + " and " + implementations
}

// reportDoubts keeps a comparison from passing if it has shown too little.
func (c *Comparison) reportDoubts(how compare.Options) {
	pos := c.Specs[0].position()
	undecided := func(format string, args ...any) {
		c.Case.Status = max(c.Case.Status, Undecided)
		c.Case.Diagnostics.Warnf(pos, diag.Limit, format, args...)
	}
	switch {
	case c.Disagreeing > 0 && len(c.Disagreements) == 0:
		c.Case.failf(pos, diag.Disagreement, "%s disagree on %d programs, but time ran out before one was explained", c.subjectOfDisagreement(), c.Disagreeing)
	case c.Stopped:
		undecided("the comparison was cut short: %v", how.Work.Stopped())
	case c.GaveUp:
		undecided("the comparison was cut short: an implementation reached a limit on too many programs that the specs decide")
	case c.Programs == 0 && how.ExamplesOnly:
		undecided("there was no program to compare: --count 0 tries only the examples, and there is none to try")
	case c.Programs == 0:
		undecided("there was no program to compare: no spec has examples, or a concrete syntax to draw programs from")
	case c.Disagreeing == 0 && c.NothingAccepted():
		undecided("no program was accepted, so the agreement shows nothing; add an example of the language")
	case c.Undecided*undecidedShare > c.Programs:
		c.Case.Status = max(c.Case.Status, Undecided) // the note on those programs says why
	}
}

// reportLeftOut notes the programs that are neither agreement nor disagreement.
func (c *Comparison) reportLeftOut() {
	pos := c.Specs[0].position()
	if len(c.Open) > 0 {
		d := c.Case.Diagnostics.Notef(pos, diag.Limit, "%d of %d programs stayed undecided, which is not agreement; the witness is one of the shortest", c.Undecided, c.Programs)
		d.Witness = &c.Open[0].Program
		d.Details = c.verdicts(c.Open[0], nil)
	}
	unnoted := map[string]int{} // how many examples have each reason, until it has its note
	for _, o := range c.Omitted {
		unnoted[o.Reason]++
	}
	for _, o := range c.Omitted {
		if count := unnoted[o.Reason]; count > 0 {
			c.Case.Diagnostics.Notef(pos, diag.NotCovered, "the comparison leaves out %s, such as %q, since %s", diag.Count(count, "example"), o.Example, o.Reason)
			delete(unnoted, o.Reason)
		}
	}
}

// reportDefect fails a comparison in which langspec itself failed. That program is undecided, but not by any limit.
func (c *Comparison) reportDefect() {
	if c.Defect == nil {
		return
	}
	at := slices.IndexFunc(c.Defect.Outcomes, engine.Outcome.IsDefect)
	found := c.Defect.Outcomes[at].Diagnostics[0]
	found.Witness = &c.Defect.Program
	c.Case.Diagnostics = append(c.Case.Diagnostics, found)
	c.Case.Status = Failed
}

// noteLackOfResults says so if results were to be compared, but no two sides have any.
func (c *Comparison) noteLackOfResults() {
	lacking := slices.DeleteFunc(slices.Clone(c.Specs), func(r *SpecResult) bool { return r.spec.Definition.HasResults() })
	if len(c.Specs)+len(c.Implementations)-len(lacking) < 2 {
		c.Case.Diagnostics.Notef(lacking[0].position(), diag.NotCovered, "this spec computes no result, so --results has nothing to compare; only the language was compared")
	}
}

// reportDisagreement fails the case with the program, each side's verdict, and the like programs.
func (c *Comparison) reportDisagreement(d compare.Disagreement) {
	found := c.Case.failf(c.placeOf(d), diag.Disagreement, "%s disagree on %q", c.subjectOfDisagreement(), d.Program)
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
		oneLine := strings.Join(strings.Fields(row.Program), " ")
		text := fmt.Sprintf("likely the same cause (%s): %s", strings.Join(verdicts, ", "), oneLine)
		found.Details = append(found.Details, diag.Detail{Text: text})
	}
}

// placeOf returns the first rule that rejects the program of a disagreement, or
// else the last rule that is suspected, or else the first spec as a whole.
func (c *Comparison) placeOf(d compare.Disagreement) diag.Pos {
	pos := c.Specs[0].position()
	for side, rule := range d.Rules {
		if rule == nil {
			continue
		}
		if d.Outcomes[side].Verdict == spec.Reject {
			return rule.Pos
		}
		pos = rule.Pos
	}
	return pos
}

// verdicts gives each side's verdict on a program with its reason, and the rule to look at. The rules may be nil.
func (c *Comparison) verdicts(row compare.Row, rules []*engine.Rule) []diag.Detail {
	var details []diag.Detail
	for side, o := range row.Outcomes {
		text := c.SideName(side) + ": " + string(o.Verdict)
		if reason := Reason(o); reason != "" {
			text += ": " + reason
		}
		if o.Partial != nil && len(c.Implementations) > 0 { // only then is it compared
			text += " (output so far: " + o.Partial.Brief() + ")"
		}
		details = append(details, diag.Detail{Text: text})
		if rules != nil && rules[side] != nil {
			details = append(details, diag.Detail{Text: fmt.Sprintf("  %s: %s", rules[side].Pos, rules[side].Text)})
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

// Sources returns the files of a spec that can run, its own first. The grammars under source are among them.
func (r *SpecResult) Sources() []*diag.Source {
	sources := []*diag.Source{r.spec.File.Source}
	add := func(source *diag.Source) {
		if source != nil && !slices.ContainsFunc(sources, func(s *diag.Source) bool { return s.Name == source.Name }) {
			sources = append(sources, source)
		}
	}
	for _, source := range r.spec.Sources() {
		add(source)
	}
	for _, rule := range r.spec.Definition.Rules() {
		add(rule.Pos.Source())
	}
	return sources
}

// Illustrate runs a program of a comparison again, for its tree and its steps.
func (r *SpecResult) Illustrate(program engine.Program) engine.Outcome {
	const steps = 1_000_000 // what takes more is too large to look at
	return r.spec.Run(program, engine.RunOptions{Work: limit.Work{Steps: steps}, Tree: true, Trace: r.Kind == spec.VDL})
}
