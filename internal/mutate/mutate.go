// Package mutate is mutation testing for specs. It answers, for each place in
// a definition: would the examples notice if this were wrong?
//
// A mutant is the definition with one small change. There are two sorts. Those
// of expressions and instructions are compiled in beside the original, and are
// switched on for a run (package probe). Those of productions, hyper-rules and
// tokens are variants: specs that are loaded again with the change.
//
// The work has four steps:
//
//  1. Each example is run on the unchanged spec, to see what it reaches (example.go).
//  2. A search explores the language. That gives programs to try, and shows which
//     speculative mutants, such as reverse(x) for x, fit the values at their places.
//  3. Each mutant is run on the examples that reach it, cheapest first, until one fails.
//  4. For each survivor, a program is searched for that would notice it (witness.go),
//     and is written as an example (paste.go).
//
// All limits are counts, and each parallel task has its own answer, so one seed
// gives one report on any number of cores.
package mutate

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/generate"
	"github.com/langspec/langspec/internal/parallel"
	"github.com/langspec/langspec/internal/probe"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/suite"
)

// Report is what mutation testing found.
type Report struct {
	// Spec has the check, and the examples as they fare on the unchanged spec.
	Spec *suite.SpecResult
	// Mutated is false if the spec has errors, so that nothing else was done.
	Mutated bool
	// Mutants counts the killed and the survivors. Endless counts those of the
	// killed that made an example run far longer than it should.
	Mutants, Killed, Endless int
	// Survivors is in the order of the files and their lines.
	Survivors []Survivor
	// Examples has the witnesses of the survivors, each once.
	Examples []*Witness
	// NeedsUpdate reports that the spec has golden files, which new examples need too.
	NeedsUpdate bool
	// Remarks has what was found about the testing as a whole.
	Remarks suite.Case
}

// Survivor is a change that no example notices.
type Survivor struct {
	Pos     diag.Pos
	Change  string   // as in "a - b => a"
	Witness *Witness // nil if none was found
}

// Witness is a program that would notice a change.
type Witness struct {
	Program string
	// Example is an entry for the key examples, on one line, that expects what the unchanged spec does.
	Name, Example string
}

// A mutant is one change, and what has become of it.
type mutant struct {
	spec.Mutation
	id      probe.MutantID // NoMutant for a variant
	variant *engine.Spec   // only while it is needed, for there may be thousands
	fate    fate
	witness *example
}

type fate uint8

const (
	// untested is also the fate of a variant that is no valid spec. It is not counted, since check would refuse it.
	untested fate = iota
	survived
	killed
	endless // an example reached its limit
)

// session is the state of testing one spec.
type session struct {
	opts     suite.Options
	seed     uint64
	original *engine.Spec
	probed   *engine.Spec
	table    *probe.Table
	records  sync.Pool        // of *probe.Run
	rules    map[string][]int // the indexes of the rules at each position
	examples []*example       // those that pass, cheapest first
	search   *generate.Search
	// exampleTrials is the examples as the search has them.
	exampleTrials []*generate.Trial
}

// Spec tests the examples of one spec by mutation. It fails only if there is no such spec.
func Spec(path string, opts suite.Options, seed uint64) (*Report, error) {
	tested, original, err := suite.TestExamples(path, opts)
	if err != nil {
		return nil, err
	}
	r := &Report{Spec: tested, Remarks: suite.Case{Name: "mutants"}}
	if original == nil {
		return r, nil
	}
	r.Mutated = true
	r.NeedsUpdate = !original.File.Record.Nothing
	r.excuseMissingGoldenFiles(original.File.Pos)

	s := newSession(original, opts, seed)
	for _, name := range s.takeExamples(tested.Cases) {
		r.Remarks.Diagnostics.Warnf(original.File.Pos, diag.Limit, "the example %q is left out, since mutation testing takes more steps than its limit allows; raise that limit", name)
	}
	s.explore()
	mutants := slices.Concat(s.probedMutants(), s.variants())
	s.each("running mutants", len(mutants), func(i int) { s.test(mutants[i]) })
	s.findWitnesses(slices.DeleteFunc(slices.Clone(mutants), func(m *mutant) bool { return m.fate != survived }))

	r.tally(mutants, original.File)
	switch stopped := opts.Work.Stopped(); {
	case stopped != nil:
		r.Remarks.Status = suite.Undecided
		r.Remarks.Diagnostics.Warnf(original.File.Pos, diag.Limit, "mutation testing was cut short, so the counts are of a part: %v", stopped)
	case r.Killed == 0 && len(r.Examples) == 0:
		r.Remarks.Status = suite.Undecided
		r.Remarks.Diagnostics.Warnf(original.File.Pos, diag.Limit, "no mutant was killed and no witness was found, so this shows nothing about the examples")
	}
	return r, nil
}

func newSession(original *engine.Spec, opts suite.Options, seed uint64) *session {
	s := &session{opts: opts, seed: seed, original: original, rules: map[string][]int{}}
	s.probed, s.table = original.Probed()
	s.records.New = func() any { return s.table.NewRun() }
	for i, rule := range original.Definition.Rules() {
		s.rules[rule.Pos.String()] = append(s.rules[rule.Pos.String()], i)
	}
	return s
}

func (s *session) stopped() bool { return s.opts.Work.Stopped() != nil }

// progress says how far a step of the work is.
func (s *session) progress(what string, done, total int) {
	if s.opts.Progress != nil {
		s.opts.Progress(done, total, what)
	}
}

// each does n tasks on all cores, until time is up.
func (s *session) each(what string, n int, task func(i int)) {
	var started atomic.Int64
	parallel.Each(n, func(i int) {
		if !s.stopped() {
			s.progress(what, int(started.Add(1)), n)
			task(i)
		}
	})
}

// probedMutants lists the mutants of expressions and instructions. A speculative
// one counts only if some program has had a value at its place that it would change.
func (s *session) probedMutants() (mutants []*mutant) {
	for i, m := range s.table.Mutants {
		id := probe.MutantID(i)
		infects := func(x *example) bool { return x.infects(id) }
		if !m.Speculative || s.search.Infects(id) || slices.ContainsFunc(s.examples, infects) {
			mutants = append(mutants, &mutant{Mutation: spec.Mutation{Pos: m.Pos, Old: m.Old, New: m.New}, id: id})
		}
	}
	return mutants
}

// test runs the examples on a mutant until one notices it.
func (s *session) test(m *mutant) {
	if m.id == probe.NoMutant {
		m.variant = s.loadVariant(m.Mutation)
		if m.variant == nil {
			return
		}
	}
	result := survived
	for _, x := range s.reaching(m, s.examples) {
		result = s.try(m, x)
		if result != survived {
			break
		}
	}
	m.variant = nil
	if !s.stopped() {
		m.fate = result
	}
}
