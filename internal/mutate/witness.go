package mutate

import (
	"slices"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/generate"
	"github.com/langspec/langspec/internal/probe"
	"github.com/langspec/langspec/internal/spec"
)

const (
	// exploreWork bounds the search that comes before the mutants are run.
	exploreWork = 4 * generate.Second
	// The hunt for probed survivors ends after huntWork, or once it has made no
	// progress for huntPatience for each of them, and at most for mostPatience.
	huntWork     = 6 * generate.Second
	huntPatience = generate.Second / 8
	mostPatience = 2 * generate.Second
	// Each surviving variant gets a search of its own, of variantWork at most. All together get allVariantWork.
	variantWork    = generate.Second / 2
	allVariantWork = 5 * generate.Second
	// mostSeeds bounds the examples that such a search starts from.
	mostSeeds = 12
	// Of the programs that the first search kept, so many are tried on a probed survivor, and on a variant.
	keptForProbed, keptForVariant = 40, 300
)

// explore runs the first search. It looks at results even where those are not
// recorded, since the example that is proposed can expect one.
func (s *session) explore() {
	s.search = generate.NewSearch([]*engine.Spec{s.original}, generate.Config{Seed: s.seed, Work: s.opts.Work, Results: true})
	s.search.Explore(exploreWork, func(t *generate.Trial) {
		if t.Example != "" {
			s.exampleTrials = append(s.exampleTrials, t)
		}
		s.progress("exploring the language", percent(s.search.Spent(), exploreWork), 100)
	})
}

func percent(part, whole int64) int { return int(min(100*part/whole, 100)) }

// A stock is programs that the searches have kept, short ones first, each as an example.
type stock struct {
	examples []*example
	trials   map[*example]*generate.Trial
}

// findWitnesses looks for the shortest program that notices each survivor.
func (s *session) findWitnesses(survivors []*mutant) {
	if len(survivors) == 0 || s.stopped() {
		return
	}
	var probed, variants []*mutant
	for _, m := range survivors {
		if m.id == probe.NoMutant {
			variants = append(variants, m)
		} else {
			probed = append(probed, m)
		}
	}
	s.hunt(probed)
	kept := s.takeStock()

	// Shrinking uses the one search, so these go one after another.
	for i, m := range probed {
		s.progress("shrinking witnesses", i, len(probed))
		m.witness = s.witnessOfProbed(m, kept)
	}
	work := min(variantWork, allVariantWork/int64(max(len(variants), 1)))
	s.each("searching for witnesses", len(variants), func(i int) {
		variants[i].witness = s.witnessOfVariant(variants[i], kept, work)
	})
}

// hunt has the search look for programs that kill probed mutants, for as long as it makes progress.
func (s *session) hunt(mutants []*mutant) {
	var ids []probe.MutantID
	for _, m := range mutants {
		ids = append(ids, m.id)
	}
	start := s.search.Spent()
	patience := min(huntPatience*int64(len(ids)), mostPatience)
	for len(ids) > 0 {
		before := s.search.Spent()
		s.progress("hunting survivors", percent(before-start, huntWork), 100)
		s.search.Hunt(ids, huntPatience)
		spent := s.search.Spent()
		isOver := spent == before // all are dead, or there are no more programs
		if isOver || spent-start >= huntWork || spent-max(s.search.ProgressAt(), start) >= patience {
			return
		}
	}
}

// takeStock pastes the programs that the search has kept. The spec's own examples are
// among them, for one may show a difference that it has no expectation about.
func (s *session) takeStock() stock {
	trials := slices.Concat(s.search.Kept(), s.exampleTrials)
	slices.SortStableFunc(trials, generate.Shorter)
	trials = slices.Compact(trials)
	pasted := make([]*example, len(trials))
	s.each("running the programs that were found", len(trials), func(i int) { pasted[i] = s.paste(trials[i]) })
	kept := stock{trials: map[*example]*generate.Trial{}}
	for i, x := range pasted {
		if x != nil {
			kept.examples = append(kept.examples, x)
			kept.trials[x] = trials[i]
		}
	}
	return kept
}

// notices reports whether a program, as an example, would kill a mutant. To
// make the mutant run long is not enough, for that proves no difference.
func (s *session) notices(m *mutant, t *generate.Trial) bool {
	x := s.paste(t)
	return x != nil && s.try(m, x) == killed
}

// shrink returns the smallest example that a search can make of a program which notices a mutant.
func (s *session) shrink(search *generate.Search, m *mutant, t *generate.Trial) *example {
	smallest, _ := search.Shrink(t, func(other *generate.Trial) bool { return s.notices(m, other) })
	return s.withReasons(smallest)
}

// firstNoticing tries at most so many kept programs on a mutant, and returns the first that notices it, or nil.
func (s *session) firstNoticing(m *mutant, kept stock, most int) *generate.Trial {
	candidates := s.reaching(m, kept.examples)
	for _, x := range candidates[:min(len(candidates), most)] {
		if s.try(m, x) == killed {
			return kept.trials[x]
		}
	}
	return nil
}

// witnessOfProbed takes the killer that the hunt found. That compares only
// verdicts and results, so a change of what else golden files hold is left to the kept programs.
func (s *session) witnessOfProbed(m *mutant, kept stock) *example {
	if t := s.search.Witness(m.id); t != nil && s.notices(m, t) {
		return s.withReasons(t)
	}
	if t := s.firstNoticing(m, kept, keptForProbed); t != nil {
		return s.shrink(s.search, m, t)
	}
	return nil
}

// witnessOfVariant tries the kept programs, and then a search over both specs,
// which also draws programs from the variant's syntax.
func (s *session) witnessOfVariant(m *mutant, kept stock, work int64) *example {
	m.variant = s.loadVariant(m.Mutation)
	if m.variant == nil { // time is up
		return nil
	}
	defer func() { m.variant = nil }()

	var seeds []spec.Example
	for _, x := range s.reaching(m, s.examples) {
		if len(seeds) < mostSeeds {
			seeds = append(seeds, x.Example)
		}
	}
	sides := []*engine.Spec{withExamples(s.original, seeds), withExamples(m.variant, nil)}
	search := generate.NewSearch(sides, generate.Config{Seed: s.seed, Work: s.opts.Work, Results: true, Strays: true, Layout: true})

	found := s.firstNoticing(m, kept, keptForVariant)
	for found == nil && search.Spent() < work {
		trials := search.Next()
		if trials == nil {
			break
		}
		slices.SortStableFunc(trials, generate.Shorter)
		isWitness := func(t *generate.Trial) bool { return s.mayDiffer(t) && s.notices(m, t) }
		if at := slices.IndexFunc(trials, isWitness); at >= 0 {
			found = trials[at]
		}
	}
	if found == nil {
		return nil
	}
	return s.shrink(search, m, found)
}

// mayDiffer reports whether an example could tell the two sides of a trial apart.
// The search builds no trees and no traces, so where those are recorded any accepted program could.
func (s *session) mayDiffer(t *generate.Trial) bool {
	original, variant := t.Outcomes[0], t.Outcomes[1]
	record := s.original.File.Record
	return !original.SameMeaning(variant) || original.Verdict == spec.Accept && (record.Tree || record.Trace)
}

func withExamples(s *engine.Spec, examples []spec.Example) *engine.Spec {
	copied := *s
	copied.File = new(*s.File)
	copied.File.Examples = examples
	return &copied
}
