// Package compare looks for programs on which definitions of one language differ.
//
// It runs every spec on all their examples and on what a [generate.Search]
// makes from their syntaxes. Disagreements are taken shortest first; each is
// shrunk, unless it has the cause of one that is already reported.
package compare

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/generate"
	"github.com/langspec/langspec/internal/limit"
)

const (
	// DefaultCount is the number of programs that are tried beside the examples.
	DefaultCount = 6000
	// leastCount is tried even where the programs need many steps.
	leastCount = 1000
	// plenty is the number of disagreeing programs after which more are not worth the wait.
	plenty = 1000
	// hopeless is the like for undecided programs, each of which takes all the steps that it is given.
	hopeless = 200
	// MaxCount keeps a comparison within memory.
	MaxCount = 1_000_000
	// shownRows bounds the generated programs in a report's table, and the undecided ones.
	shownRows = 24
)

// Options says how specs are compared.
type Options struct {
	Results bool // compare results and errors too
	Count   int  // programs beside the examples; 0 for the default
	Seed    uint64
	// Work.Steps is the limit of each run; by default it is modest, since a generated program may never end.
	Work limit.Work
	// Progress, if not nil, is told how many programs have been tried.
	Progress func(done, total int)
}

// Report is what a comparison found. Whatever it has for each spec is in the order of the specs.
type Report struct {
	// Programs counts those that were tried: the agreed, the undecided and the disagreeing.
	Programs int
	// Undecided counts those on which a spec reached a limit, and the others did not disagree.
	Undecided   int
	Disagreeing int
	// Disagreements has one minimal program for each cause, shortest first.
	Disagreements []Disagreement
	// Unexplained counts the disagreeing programs that were left when the search for causes reached its limit.
	Unexplained int
	// Rows has the examples, then the shortest programs that show each rule and each reason for a verdict.
	Rows []Row
	// Open has the shortest of the undecided programs.
	Open    []Row
	Columns []Column
	// Stopped reports that a time limit or an interrupt cut the comparison short.
	Stopped bool
}

// Row is a program with each spec's outcome. Positions in the program have the file name generate.ProgramName.
type Row struct {
	Program  string
	Tokens   int
	Example  string         // its name, if it is one
	Given    string         // the name of the example whose given values it runs with, if any
	Input    engine.Program // the program with those values
	Outcomes []engine.Outcome
	Differs  bool
}

// Disagreement is a minimal program on which the specs differ.
type Disagreement struct {
	Row
	// Rules has the rule to look at in each spec: the one that it blames for its
	// verdict, or else one whose use goes clearly with disagreeing; or nil.
	Rules []*engine.Rule
	// Similar has other minimal programs that were put down to the same cause.
	Similar []Row
}

// Column is what the programs did in one spec.
type Column struct {
	Rules []engine.Rule
	// Uses counts, for each rule, the programs that exercised it.
	Uses []int
	// Accepted, Rejected, Errors and Unknown count the verdicts.
	Accepted, Rejected, Errors, Unknown int
}

// Exercised counts the rules that some program used.
func (c Column) Exercised() int {
	return len(slices.DeleteFunc(slices.Clone(c.Uses), func(n int) bool { return n == 0 }))
}

// Specs compares two or more specs, which must be free of errors.
func Specs(specs []*engine.Spec, opts Options) *Report {
	c := &comparison{specs: specs, opts: opts, search: generate.NewSearch(specs, opts.Seed, opts.Work), shortest: map[sight]*generate.Trial{}, evidence: evidence{}}
	for _, s := range specs {
		rules := s.Definition.Rules()
		c.Columns = append(c.Columns, Column{Rules: rules, Uses: make([]int, len(rules))})
	}
	total := min(opts.Count, MaxCount)
	if total == 0 {
		total = DefaultCount
	}
	for done := 0; done < total && !c.search.Stopped(); {
		trials := c.search.Next(total - done)
		if len(trials) == 0 && opts.Count == 0 {
			total = leastCount // what is left to try is far from any program
		}
		if len(trials) == 0 && !c.search.Stray() {
			break
		}
		for _, t := range trials {
			if c.tally(t); t.Example == "" {
				done++
			}
		}
		if opts.Progress != nil {
			opts.Progress(done, total)
		}
		if opts.Count == 0 && c.enough(done) {
			break
		}
	}
	c.explain()
	c.tabulate()
	c.Stopped = c.search.Stopped()
	return &c.Report
}

// enough reports whether a default comparison should end early.
func (c *comparison) enough(done int) bool {
	if c.Undecided >= hopeless && 2*c.Undecided > c.Programs {
		return true
	}
	return done >= leastCount && (c.search.Strained() || c.Disagreeing >= plenty || c.Undecided >= hopeless)
}

type comparison struct {
	Report
	specs     []*engine.Spec
	opts      Options
	search    *generate.Search
	differing []*generate.Trial
	open      []*generate.Trial
	shortest  map[sight]*generate.Trial
	evidence  evidence
}

// sight is something of one spec that the table should show: a rule in use, or a reason for a verdict.
type sight struct {
	spec, rule int
	cause      diag.Pos
}

func (c *comparison) tally(t *generate.Trial) {
	c.Programs++
	differs := c.sides(t) != ""
	switch {
	case differs:
		c.Disagreeing++
		c.differing = keepShortest(append(c.differing, t), maxKept)
	case t.Undecided():
		c.Undecided++
		c.open = keepShortest(append(c.open, t), shownRows)
	}
	if differs || !t.Undecided() {
		c.evidence.add(c.clues(t), differs)
	}
	if t.Example != "" {
		c.Rows = append(c.Rows, c.row(t))
	}
	for i, o := range t.Outcomes {
		column := &c.Columns[i]
		column.count(o)
		c.note(sight{i, -1, o.Cause}, t)
		for _, rule := range o.Used {
			column.Uses[rule]++
			c.note(sight{spec: i, rule: rule}, t)
		}
	}
}

// keepShortest cuts a list down to n once it is twice as long.
func keepShortest(trials []*generate.Trial, n int) []*generate.Trial {
	if len(trials) < 2*n {
		return trials
	}
	slices.SortFunc(trials, generate.Shorter)
	return trials[:n]
}

func (c *comparison) note(s sight, t *generate.Trial) {
	if old := c.shortest[s]; t.Example == "" && (old == nil || generate.Shorter(t, old) < 0) {
		c.shortest[s] = t
	}
}

func (c *comparison) row(t *generate.Trial) Row {
	row := Row{Program: t.Text, Tokens: t.Size, Example: t.Example, Input: t.Program(), Outcomes: t.Outcomes, Differs: c.sides(t) != ""}
	if t.Given != nil {
		row.Given = t.Given.Name
	}
	return row
}

func (c *comparison) tabulate() {
	var telling []*generate.Trial
	for _, t := range c.shortest {
		telling = append(telling, t)
	}
	slices.SortFunc(telling, generate.Shorter)
	telling = slices.Compact(telling)
	shown := min(len(telling), shownRows)
	for i := range shown {
		c.Rows = append(c.Rows, c.row(telling[i*len(telling)/shown]))
	}
	slices.SortFunc(c.open, generate.Shorter)
	for _, t := range c.open[:min(len(c.open), shownRows)] {
		c.Open = append(c.Open, c.row(t))
	}
}
