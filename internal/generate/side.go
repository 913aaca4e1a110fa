package generate

import (
	"slices"
	"sync"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/probe"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

// A generated program may never end, so it first gets few steps. A side gets
// more if many of its programs turn out to need them.
const (
	firstSteps = 5_000
	// firstParsingSteps is for a spec without results, whose runs are costlier but nearly always end.
	firstParsingSteps = 50_000
	mostFirstSteps    = 400_000
	// retryFactor is how many times the steps each further attempt gets, up to mostSteps.
	retryFactor = 16
	mostSteps   = 3_200_000
	attempts    = 3
	// runSteps is what a run costs beside the steps that it counts, and tokenSteps what each token adds.
	runSteps, tokenSteps = 200, 15
)

// side is one spec of a search, compiled with probes.
type side struct {
	*engine.Spec
	index       int
	table       *probe.Table
	source      *source
	rules       []engine.Rule
	ruleKeys    []uint64 // hashes of their texts
	comparisons map[probe.SiteID]probe.Comparison
	constants   map[uint64]bool // the hashes of the table's
	runs        sync.Pool       // of *probe.Run

	// twins has, for each site, the first side's site of the same text and rule, if there is one.
	twins []probe.SiteID
	// akin reports that the side is a version of the first: most of their rules and sites are the same.
	akin bool
	// edited has the keys of the sites and rules that a version of this spec lacks.
	edited map[uint64]bool

	// These change, but only between rounds.
	steps int64 // of a first attempt
	// neededMore counts the programs, among those since the steps were last raised, that a further attempt decided.
	neededMore, programs int
	mutants              []*goal // by probe.MutantID; nil until some run infects it
	ignored              []bool  // by probe.MutantID: nothing more is to be learnt from it
}

// newSide compiles a spec with probes, and indexes its rules, comparisons and constants.
func newSide(one *engine.Spec, index int, config Config) *side {
	s := &side{index: index, rules: one.Definition.Rules(), steps: firstSteps, edited: map[uint64]bool{}}
	s.Spec, s.table = one.Probed()
	s.runs.New = func() any { return s.table.NewRun() }
	if !one.Definition.HasResults() {
		s.steps = firstParsingSteps
	}
	namesakes := map[string]uint64{}
	for _, r := range s.rules {
		s.ruleKeys = append(s.ruleKeys, probe.Hash(r.Text)+namesakes[r.Text])
		namesakes[r.Text]++
	}
	s.comparisons = map[probe.SiteID]probe.Comparison{}
	for _, c := range s.table.Comparisons {
		s.comparisons[c.Site] = c
	}
	s.constants = map[uint64]bool{}
	for _, v := range s.table.Constants {
		s.constants[v.Hash()] = true
	}
	s.twins = slices.Repeat([]probe.SiteID{probe.NoSite}, len(s.table.Sites))
	s.mutants = make([]*goal, len(s.table.Mutants))
	s.ignored = make([]bool, len(s.table.Mutants))
	for id, m := range s.table.Mutants {
		// A machine rejects nothing, so its mutants can only change results.
		s.ignored[id] = config.coverOnly || !config.Results && s.table.Sites[m.Site].InMachine
	}
	return s
}

// keys returns those of all sites and rules.
func (s *side) keys() map[uint64]bool {
	keys := map[uint64]bool{}
	for _, site := range s.table.Sites {
		keys[site.Key] = true
	}
	for _, key := range s.ruleKeys {
		keys[key] = true
	}
	return keys
}

// align finds what a side has in common with the first. What is common is explored in the first alone.
func (s *side) align(first *side) {
	sites := map[uint64]probe.SiteID{}
	for id, site := range first.table.Sites {
		sites[site.Key] = probe.SiteID(id)
	}
	for id, site := range s.table.Sites {
		if twin, ok := sites[site.Key]; ok {
			s.twins[id] = twin
		}
	}
	for id, m := range s.table.Mutants {
		s.ignored[id] = s.ignored[id] || s.twins[m.Site] != probe.NoSite
	}
	own, theirs := s.keys(), first.keys()
	common := 0
	for key := range own {
		if theirs[key] {
			common++
		}
	}
	s.akin = 2*common >= max(len(own), len(theirs))
	if !s.akin {
		return
	}
	for key := range own {
		if !theirs[key] {
			s.edited[key] = true
		}
	}
	for key := range theirs {
		if !own[key] {
			first.edited[key] = true
		}
	}
}

// limit returns the steps of a run, or 0 for the default: the user's, or an
// example's usual ones, or the modest ones of an attempt.
func (s *side) limit(t *Trial, attempt int, user limit.Work) int64 {
	switch {
	case user.Steps != 0:
		return user.Steps
	case t.Example != "":
		return t.steps[s.index]
	}
	steps := s.steps
	for range attempt {
		steps = min(steps*retryFactor, mostSteps)
	}
	if own := s.File.Steps; own != 0 {
		return min(own, steps)
	}
	return steps
}

// run runs a program with whatever mutant the record is started for. It also returns the work.
func (s *side) run(t *Trial, record *probe.Run, steps int64, user limit.Work) (engine.Outcome, int64) {
	work := limit.Work{Steps: steps, Tally: &limit.Tally{}}
	// Watching a context takes a goroutine for each run, and a short run ends soon enough.
	if steps == 0 || steps > mostFirstSteps {
		work.Context = user.Context
	}
	opts := engine.RunOptions{Work: work, Cover: record.Mutant == probe.NoMutant, Brief: true, Quiet: true, Probe: record}
	outcome := s.Run(t.Program(), opts)
	if work.Stopped() != nil { // the run may have been left behind, and still be writing
		limit.Abort(work.Stopped())
	}
	return outcome, runSteps + tokenSteps*int64(t.Size) + work.Tally.Take()
}

// ending says how an accepted run ended, as far as that can be seen without
// knowing the language. Many definitions report an error in their result.
type ending struct {
	halt       probe.SiteID // the case that cut the run short, if any
	components uint64       // of the result, a bit for each
}

// endingOf leaves out the components that are named by the program, as those of a store are.
func endingOf(t *Trial, o engine.Outcome, record *probe.Run) ending {
	const mostComponents = 16
	end := ending{halt: record.Halt}
	if len(o.Results) == 0 || o.Results[0].Kind() != value.ObjectKind || o.Results[0].Len() > mostComponents {
		return end
	}
	for key := range o.Results[0].Unordered() {
		if text, ok := key.AsString(); ok && !hasWord(t.Text, text) {
			end.components |= 1 << (key.Hash() % 64)
		}
	}
	return end
}

// endsWell reports whether a run ended as the observer does. Without an observer, any accepted run did.
func (s *side) endsWell(t *Trial, o engine.Outcome, record *probe.Run) bool {
	model := s.source.observer
	if o.Verdict != spec.Accept || model == nil {
		return o.Verdict == spec.Accept
	}
	return endingOf(t, o, record).isLike(model.endings[s.index])
}

// isLike reports whether a run ended with nothing that a usual one lacks.
func (end ending) isLike(usual ending) bool {
	return end.components&^usual.components == 0 && (end.halt == probe.NoSite || end.halt == usual.halt)
}
