// Package compare looks for programs on which definitions of one language
// differ from each other, or from an implementation.
//
// It runs every spec on all their examples and on what a [generate.Search]
// makes from their syntaxes. Disagreements are taken shortest first; each is
// shrunk, unless it has the cause of one that is already reported.
package compare

import (
	"cmp"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/generate"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/parallel"
	"github.com/langspec/langspec/internal/probe"
	"github.com/langspec/langspec/internal/spec"
)

const (
	// DefaultEffort bounds a comparison without a count. Two cores take up to about half a minute for it.
	DefaultEffort = 36 * generate.Second
	// MaxCount keeps a comparison within memory.
	MaxCount = 1_000_000
	// shownRows bounds the generated programs in a report's table, and the undecided ones.
	shownRows = 24
)

// Options says how specs are compared.
type Options struct {
	Results bool // compare results and errors too
	// Count is the number of programs beside the examples. If it is 0, the search
	// goes on while it makes progress, up to Effort, or else DefaultEffort.
	Count        int
	Effort       int64
	ExamplesOnly bool
	Seed         uint64
	// Work.Steps is the limit of each run; by default it is modest, since a generated program may never end.
	Work limit.Work
	// Implementations take part after the specs.
	Implementations []Implementation
	// Progress, if not nil, is told how many programs have been tried, and about how many there will be at most.
	Progress func(done, total int)
}

// Report is what a comparison found. Whatever it has for each side is in the
// order of the specs, which the implementations follow.
type Report struct {
	// Programs counts those that were tried: the agreed, the undecided and the disagreeing.
	Programs int
	// Undecided counts those on which a side reached a limit, and the others did not disagree.
	Undecided int
	// Endless counts the generated programs among them that no side decided. Any language with loops has some.
	Endless     int
	Disagreeing int
	// Disagreements has one minimal program for each cause, shortest first.
	Disagreements []Disagreement
	// Unexplained counts the disagreeing programs that were left when the search for causes reached its limit.
	Unexplained int
	// Rows has the examples, then the shortest programs that show each rule and each reason for a verdict.
	Rows []Row
	// Open has the shortest of the undecided programs, the endless ones last.
	Open    []Row
	Columns []Column
	// Stopped reports that a time limit or an interrupt cut the comparison short.
	Stopped bool
	// GaveUp reports that implementations reached their limits so often that the other programs were not tried.
	GaveUp bool
	// Omitted has the examples that were not tried.
	Omitted []generate.Omission
	// Defect is the first program on which langspec itself failed, or nil.
	Defect *Row
}

// Row is a program with each side's outcome. Positions in the program have the file name generate.ProgramName.
type Row struct {
	Program  string
	Tokens   int
	Example  string         // its name, if it is one
	Given    string         // the name of the example whose given values it runs with, if any
	Input    engine.Program // the program with those values
	Outcomes []engine.Outcome
	Differs  bool
}

// Disagreement is a minimal program on which the sides differ.
type Disagreement struct {
	Row
	// Rules has the rule to look at in each spec: the one that it blames for its
	// verdict, or else one whose use goes clearly with disagreeing; or nil.
	Rules []*engine.Rule
	// Similar has other minimal programs that were put down to the same cause.
	Similar []Row
}

// Column is what the programs did in one side. An implementation has only the verdicts.
type Column struct {
	Rules []engine.Rule
	// Uses counts, for each rule, the programs that exercised it.
	Uses []int
	// Accepted, Rejected, Errors and Unknown count the verdicts.
	Accepted, Rejected, Errors, Unknown int
	// Mutants counts the changes of the spec that made a difference inside some
	// run, and Survivors has those of them that no program brought to light.
	// Of a version of the first spec, only the places that differ from it are changed.
	Mutants   int
	Survivors []probe.Mutant
}

// Unused lists the rules that no program used, though one could.
func (c Column) Unused() (unused []engine.Rule) {
	for i, rule := range c.Rules {
		if c.Uses[i] == 0 && !rule.Idle {
			unused = append(unused, rule)
		}
	}
	return unused
}

// Exercised counts the rules that some program used.
func (c Column) Exercised() int {
	return len(slices.DeleteFunc(slices.Clone(c.Uses), func(uses int) bool { return uses == 0 }))
}

// NothingAccepted reports that no side accepted any program, so that their agreement shows nothing.
func (r *Report) NothingAccepted() bool {
	return !slices.ContainsFunc(r.Columns, func(c Column) bool { return c.Accepted > 0 })
}

// comparison is the state of one.
type comparison struct {
	Report
	specs     []*engine.Spec
	opts      Options
	search    *generate.Search
	generated int // the programs beside the examples
	// unanswered counts the programs that the specs decided, but an implementation did not.
	unanswered int
	differing  []*generate.Trial
	open       []*generate.Trial
	// shortestUse has, by spec and rule, the shortest generated program that uses it, and shortestCause the like for reasons.
	shortestUse   [][]*generate.Trial
	shortestCause map[reason]*generate.Trial
	evidence      evidence
	news          news
}

// reason is a rule that a spec blames for a verdict.
type reason struct {
	spec  int
	cause diag.Pos
}

// Specs compares specs, which must be free of errors, with each other and with the implementations of the options.
func Specs(specs []*engine.Spec, opts Options) *Report {
	config := generate.Config{Seed: opts.Seed, Work: opts.Work, Results: opts.Results, Strays: true, Layout: true}
	opts.Effort = cmp.Or(opts.Effort, DefaultEffort)
	c := &comparison{
		specs: specs, opts: opts, search: generate.NewSearch(specs, config),
		shortestCause: map[reason]*generate.Trial{}, evidence: evidence{}, news: news{common: map[signature][]int{}},
	}
	for _, s := range specs {
		rules := s.Definition.Rules()
		c.Columns = append(c.Columns, Column{Rules: rules, Uses: make([]int, len(rules))})
		c.shortestUse = append(c.shortestUse, make([]*generate.Trial, len(rules)))
	}
	c.Columns = append(c.Columns, make([]Column, len(opts.Implementations))...)
	c.Omitted = slices.Clone(c.search.Omitted())
	if len(opts.Implementations) == 0 {
		c.run(c.tally)
	} else {
		c.runImplementations()
	}
	for i := range specs {
		// Without results, the mutants of every rule that only computes one would survive.
		if opts.Results {
			c.Columns[i].Survivors, c.Columns[i].Mutants = c.search.Survivors(i)
		}
	}
	c.explain()
	c.tabulate()
	c.Stopped = c.search.Stopped()
	return &c.Report
}

// run hands each program of the search to take, until there are enough.
func (c *comparison) run(take func(*generate.Trial)) {
	for c.search.HasExamples() || !c.enough() {
		trials := c.search.Next()
		if trials == nil {
			return
		}
		for _, t := range trials {
			if t.Example == "" && c.hasCount() {
				break
			}
			if t.Example == "" {
				c.generated++
			}
			take(t)
		}
		if c.opts.Progress != nil && c.generated > 0 {
			likely := int(int64(c.generated) * c.opts.Effort / max(c.search.Spent(), 1))
			c.opts.Progress(c.generated, cmp.Or(c.opts.Count, max(likely, c.generated)))
		}
	}
}

// tally counts a program, and keeps it if the report may need it.
func (c *comparison) tally(t *generate.Trial) {
	c.Programs++
	sides := c.sides(t)
	isOpen := sides == "" && c.isOpen(t)
	switch {
	case sides != "":
		c.Disagreeing++
		c.differing = keepFirst(append(c.differing, t), maxKept, generate.Shorter)
		c.news.add(t, sides, c.search.Spent())
	case isOpen:
		c.Undecided++
		if c.isEndless(t) {
			c.Endless++
		}
		c.open = keepFirst(append(c.open, t), shownRows, c.moreTelling)
	}
	if c.Defect == nil && slices.ContainsFunc(t.Outcomes, engine.Outcome.IsDefect) {
		c.Defect = new(c.row(t))
	}
	// Evidence is only needed to explain disagreements, and it is not cheap.
	if !isOpen && (c.Disagreeing > 0 || c.Programs < leastCount) {
		c.evidence.add(c.clues(t), sides != "")
	}
	if t.Example != "" {
		c.Rows = append(c.Rows, c.row(t))
	}
	for i, o := range t.Outcomes {
		c.Columns[i].count(o)
		if i >= len(c.specs) {
			continue
		}
		if why := (reason{i, o.Cause}); isShorter(t, c.shortestCause[why]) {
			c.shortestCause[why] = t
		}
		for _, rule := range o.Used {
			c.Columns[i].Uses[rule]++
			if isShorter(t, c.shortestUse[i][rule]) {
				c.shortestUse[i][rule] = t
			}
		}
	}
}

// isShorter reports whether a program is generated, and shorter than another, which may be nil.
func isShorter(t, other *generate.Trial) bool {
	return t.Example == "" && (other == nil || t.Size <= other.Size && generate.Shorter(t, other) < 0)
}

// moreTelling orders undecided programs: first those that some side has decided.
func (c *comparison) moreTelling(a, b *generate.Trial) int {
	switch {
	case c.isEndless(a) == c.isEndless(b):
		return generate.Shorter(a, b)
	case c.isEndless(a):
		return 1
	}
	return -1
}

// keepFirst cuts a list down to its first n once it is twice as long.
func keepFirst(trials []*generate.Trial, n int, order func(a, b *generate.Trial) int) []*generate.Trial {
	if len(trials) < 2*n {
		return trials
	}
	slices.SortStableFunc(trials, order)
	return trials[:n]
}

func (c *comparison) row(t *generate.Trial) Row {
	row := Row{Program: t.Text, Tokens: t.Size, Example: t.Example, Input: t.Program(), Outcomes: t.Outcomes, Differs: c.sides(t) != ""}
	if t.Given != nil {
		row.Given = t.Given.Name
	}
	return row
}

// explained runs a program again wherever a spec has a reason to give, since the search builds no messages.
func (c *comparison) explained(row Row) Row {
	row.Outcomes = slices.Clone(row.Outcomes)
	for i, s := range c.specs {
		if len(row.Outcomes[i].Diagnostics) == 0 || c.search.Stopped() {
			continue
		}
		work := c.opts.Work
		if row.Outcomes[i].Verdict == spec.Unknown {
			if row.Example != "" { // it has taken long once, and the limit is in its message
				continue
			}
			work.Steps = cmp.Or(work.Steps, c.search.Limit(i))
		}
		if full := s.Run(row.Input, engine.RunOptions{Work: work, Cover: true}); full.Verdict == row.Outcomes[i].Verdict {
			row.Outcomes[i] = full
		}
	}
	return row
}

// tabulate chooses the rows of the table, evenly from the programs that are the shortest for something.
func (c *comparison) tabulate() {
	telling := slices.Concat(c.shortestUse...)
	for _, t := range c.shortestCause {
		telling = append(telling, t)
	}
	telling = slices.DeleteFunc(telling, func(t *generate.Trial) bool { return t == nil })
	slices.SortFunc(telling, generate.Shorter)
	telling = slices.Compact(telling)
	shown := min(len(telling), shownRows)
	for i := range shown {
		c.Rows = append(c.Rows, c.row(telling[i*len(telling)/shown]))
	}
	slices.SortStableFunc(c.open, c.moreTelling)
	for _, t := range c.open[:min(len(c.open), shownRows)] {
		c.Open = append(c.Open, c.row(t))
	}
	c.Rows = parallel.Map(c.Rows, c.explained)
	c.Open = parallel.Map(c.Open, c.explained)
}
