package mutate

import (
	"cmp"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/probe"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/suite"
)

// A mutant may never end, and waiting for the usual limit each time would take
// hours. It gets slowdown times the steps that the example takes, and at least
// leastSteps. Parsing by a spec without results is costlier, but nearly always ends.
const (
	slowdown          = 30
	leastSteps        = 100_000
	leastParsingSteps = 2_000_000
)

// An example is one that the unchanged spec passes, with what its run did there.
type example struct {
	spec.Example
	// expectations is the mapping that a generated example is written as; see paste.
	expectations string
	golden       string
	steps        int64
	// These are sorted.
	reached  []probe.SiteID
	infected []probe.MutantID
	used     []int
}

func has[T cmp.Ordered](sorted []T, item T) bool {
	_, found := slices.BinarySearch(sorted, item)
	return found
}

func (x *example) infects(id probe.MutantID) bool { return has(x.infected, id) }

// takeExamples keeps those of the spec whose cases have passed. One that fails already can notice nothing.
// With probes nothing is folded or memoised, so an example may reach its limit here alone. Those are returned.
func (s *session) takeExamples(cases []suite.Case) (tooLong []string) {
	written := s.original.File.Examples
	s.examples = make([]*example, len(written))
	s.each("running the examples", len(written), func(i int) {
		if cases[i].Status == suite.Passed {
			s.examples[i] = s.observe(written[i])
		}
	})
	for i, x := range s.examples {
		if x == nil && cases[i].Status == suite.Passed && !s.stopped() {
			tooLong = append(tooLong, written[i].Name)
		}
	}
	s.examples = slices.DeleteFunc(s.examples, func(x *example) bool { return x == nil })
	slices.SortStableFunc(s.examples, func(a, b *example) int { return cmp.Compare(a.steps, b.steps) })
	return tooLong
}

// observe runs an example on the unchanged spec. It returns nil unless it passes.
func (s *session) observe(e spec.Example) *example {
	work := s.opts.Work
	work.Tally = &limit.Tally{}
	record := s.startRecord(probe.NoMutant)
	judged := suite.Judge(s.probed, e, engine.RunOptions{Work: work, Cover: true, Probe: record})
	if s.stopped() { // the run may have been left behind, and still be writing
		return nil
	}
	defer s.records.Put(record)
	if judged.Status != suite.Passed {
		return nil
	}
	return &example{
		Example:  e,
		golden:   judged.Golden,
		steps:    work.Tally.Take(),
		reached:  slices.Sorted(slices.Values(record.Reached)),
		infected: slices.Sorted(slices.Values(record.Infected)),
		used:     slices.Sorted(slices.Values(judged.Outcome.Used)),
	}
}

func (s *session) startRecord(id probe.MutantID) *probe.Run {
	record := s.records.Get().(*probe.Run)
	record.Start(id)
	return record
}

// reaching returns those of some examples that could notice a mutant, the likely ones first.
//
// A run that does not come to the site of a probed mutant cannot be affected. A
// variant may affect any program: one that was rejected, or that gains a second
// tree or other tokens. So none is left out, but those that use its rule come first.
func (s *session) reaching(m *mutant, examples []*example) []*example {
	var likely, others []*example
	rules := s.rules[m.Rule.String()]
	for _, x := range examples {
		switch {
		case m.id == probe.NoMutant && slices.ContainsFunc(rules, func(rule int) bool { return has(x.used, rule) }):
			likely = append(likely, x)
		case m.id == probe.NoMutant:
			others = append(others, x)
		case x.infects(m.id):
			likely = append(likely, x)
		case has(x.reached, s.table.Mutants[m.id].Site):
			others = append(others, x)
		}
	}
	return append(likely, others...)
}

// try runs one example on a mutant, and judges it as a test would.
func (s *session) try(m *mutant, x *example) fate {
	subject := m.variant
	run := engine.RunOptions{Work: limit.Work{Steps: s.stepsFor(x), Context: s.opts.Work.Context}}
	if m.id != probe.NoMutant {
		subject = s.probed
		run.Probe = s.startRecord(m.id)
	}
	judged := suite.Judge(subject, x.Example, run)
	if s.stopped() { // the run says nothing, and may still be writing to its record
		return survived
	}
	if run.Probe != nil {
		s.records.Put(run.Probe)
	}
	switch {
	case judged.Status == suite.Undecided:
		return endless
	case judged.Status != suite.Passed, judged.Golden != x.golden && !s.original.File.Record.Nothing:
		return killed
	}
	return survived
}

// stepsFor returns the limit of a mutant's run on an example, or 0 for the example's usual one.
func (s *session) stepsFor(x *example) int64 {
	usual := cmp.Or(s.opts.Work.Steps, x.Steps, s.original.File.Steps)
	if x.Expect == spec.Unknown { // to reach the usual limit is what it expects
		return usual
	}
	steps := max(slowdown*x.steps, leastSteps)
	if !s.original.Definition.HasResults() {
		steps = max(steps, leastParsingSteps)
	}
	return min(steps, cmp.Or(usual, steps))
}

// excuseMissingGoldenFiles passes the examples that only lack their golden files. They are judged by what an update would write.
func (r *Report) excuseMissingGoldenFiles(pos diag.Pos) {
	missing := 0
	for i := range r.Spec.Cases {
		c := &r.Spec.Cases[i]
		if len(c.Diagnostics) == 1 && c.Diagnostics[0].Code == diag.GoldenMissing {
			missing++
			c.Status = suite.Passed
			c.Diagnostics = nil
		}
	}
	if missing > 0 {
		r.Remarks.Diagnostics.Notef(pos, diag.GoldenMissing, "the golden files of %s are missing; the mutants are judged by those that langspec test --update would write", diag.Count(missing, "example"))
	}
}
