// Package generate makes programs for specs of any kind. It knows nothing of
// any language: it has only the specs' syntaxes, and sees inside their runs.
//
// A [Search] is a coverage-guided fuzzer over derivation trees:
//
//   - It starts from the examples, the shortest sentences, and a sentence for each production.
//   - It keeps the shortest program for each goal: a rule used, an outcome of a
//     test, a pair of cases or of productions, two mentions of a name (corpus.go, examine.go).
//   - It changes and grows what it keeps (change.go, grow.go), most often for the
//     rules that few programs reach, and learns which changes are futile (filter.go).
//   - It changes a rejected program where the spec points (repair.go).
//   - It finds out how the language shows a value, and shows the names and phrases
//     of its programs (observe.go).
//   - It writes into a program the values that the spec compares with (hint.go).
//   - It runs mutants of the specs, keeps what kills one, and hunts the survivors (hunt.go).
//   - Given two versions of one spec, it follows the values that differ between them (lead.go).
//
// Its shares and weights were set by trying them on the slips in internal/compare/testdata.
//
// The work goes in rounds. The jobs of a round are planned from one stream of
// random numbers, run in parallel without changing any shared state, and are
// learnt from in their order. All limits are counts. So one seed gives the same
// programs on every machine, with any number of cores.
package generate

import (
	"cmp"
	_ "embed"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/kinds"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/parallel"
	"github.com/langspec/langspec/internal/probe"
)

// Second is the work that takes one core about a second.
const Second = 18_000_000

// emptyRounds is how many rounds in a row may bring no new program before the search gives up.
const emptyRounds = 30

//go:embed data.yaml
var dataSyntax string

// Config says what a search is for.
type Config struct {
	Seed uint64
	// Work.Steps, if set, is the limit of each run. The context ends the search.
	Work limit.Work
	// Results is set if what programs do matters, and not only which are rejected.
	Results bool
	// Strays asks also for programs whose tokens are changed without regard to the grammar.
	Strays bool
	// Layout asks also for programs with odd tokens, comments and unusual white space.
	Layout bool

	coverOnly  bool // no mutant is run
	nearMisses bool // a text is tried again if it turns out to be a near miss
}

// Search tries programs on some specs. It is for one goroutine, and itself uses all cores.
type Search struct {
	config  Config
	sides   []*side
	sources []*source
	dice
	corpus
	filter  filter
	ceiling ceiling
	hinted  map[uint64]int // how often each hint has been followed
	seen    map[uint64]bool
	// editedRules has the rules in which two versions of a spec differ.
	editedRules map[uint64]bool
	wanted      []probe.MutantID // those that Hunt is looking for

	examples           []*Trial // that are still to be tried
	omitted            []Omission
	oneSided, allSided [attempts]retries

	rounds, tried, admitted int
	streams                 uint64 // of random numbers, that have been handed out
	dry                     int    // rises while new programs are hard to come by
	spent, progressAt       int64
}

// NewSearch starts a search. The specs must be free of errors.
func NewSearch(specs []*engine.Spec, config Config) *Search {
	s := &Search{
		config:  config,
		dice:    newDice(config.Seed, 0),
		corpus:  corpus{goals: map[uint64]*goal{}, byRule: map[uint64]*group{}},
		filter:  make(filter, traitCount),
		ceiling: ceiling{size: firstCeiling},
		hinted:  map[uint64]int{},
		seen:    map[uint64]bool{},
		sides:   make([]*side, len(specs)),
	}
	syntaxes := make([]*engine.Syntax, len(specs))
	parallel.Each(len(specs), func(i int) {
		s.sides[i] = newSide(specs[i], i, config)
		syntaxes[i] = s.sides[i].Definition.Syntax(limit.Work{Context: config.Work.Context})
	})
	for _, side := range s.sides[1:] {
		side.align(s.sides[0])
	}
	s.focusOnEdits()
	objects := !slices.ContainsFunc(syntaxes, func(syntax *engine.Syntax) bool { return syntax != nil })
	if objects {
		syntaxes[0] = kinds.Parse(diag.NewSource("", dataSyntax)).Definition.Syntax(limit.Work{})
	}
	s.addSources(syntaxes)
	if config.Layout {
		s.contrastLexers(syntaxes)
	}
	s.addExamples(objects)
	return s
}

// focusOnEdits finds the rules in which versions of a spec differ. If all the
// specs are versions of the first, a mutant anywhere else is of no interest.
func (s *Search) focusOnEdits() {
	s.editedRules = map[uint64]bool{}
	for _, side := range s.sides {
		for _, site := range side.table.Sites {
			if side.edited[site.Key] {
				s.editedRules[site.Rule] = true
			}
		}
	}
	if len(s.editedRules) == 0 || slices.ContainsFunc(s.sides[1:], func(other *side) bool { return !other.akin }) {
		return
	}
	first := s.sides[0]
	for id, m := range first.table.Mutants {
		first.ignored[id] = first.ignored[id] || !s.editedRules[first.table.Sites[m.Site].Rule]
	}
}

// addSources makes a source of each syntax that differs from those before.
func (s *Search) addSources(syntaxes []*engine.Syntax) {
	var fingerprints []uint64
	var mentioned []string
	for i, syntax := range syntaxes {
		mentioned = append(mentioned, s.sides[i].mentioned()...)
		if syntax == nil {
			continue
		}
		own := fingerprint(syntax)
		at := slices.Index(fingerprints, own)
		if at < 0 {
			at = len(s.sources)
			fingerprints = append(fingerprints, own)
			s.sources = append(s.sources, newSource(syntax, at, i))
		}
		s.sides[i].source = s.sources[at]
	}
	slices.Sort(mentioned)
	for _, side := range s.sides {
		side.source = cmp.Or(side.source, s.sources[0])
	}
	for _, g := range s.sources {
		g.mention(slices.Compact(slices.Clone(mentioned)))
		for _, other := range s.sources {
			g.wantKeywords(other)
		}
		if s.config.Results && s.sides[g.spec].Definition.HasResults() && g.canDerive() {
			g.marker = g.markerToken()
		}
		if s.config.Layout {
			g.untried = g.oddities()
		}
		if g.canDerive() {
			s.ceiling.size = max(s.ceiling.size, g.Length(g.Start))
		}
	}
}

// Next runs one round, and returns its programs, which are all new. The first
// call tries the examples instead, if there are any. It returns none when it
// can think of no more, or time is up.
func (s *Search) Next() (trials []*Trial) {
	if s.examples != nil {
		trials = s.round(s.exampleJobs())
		// However long the examples take, the search gets all its own work.
		s.spent = 0
		s.progressAt = 0
		return trials
	}
	for empty := 0; trials == nil && empty < emptyRounds && !s.Stopped(); {
		jobs := s.plan()
		trials = s.round(jobs)
		s.rounds++
		before := s.ceiling.size
		s.ceiling.adjust()
		switch {
		case s.ceiling.size > before && before < largestChanged:
		case len(trials) < len(jobs):
			s.dry++
			empty++
		case len(trials) > burst*len(jobs)/2:
			s.dry = max(s.dry-1, 0)
		}
	}
	return trials
}

// round does some jobs, and learns from them.
func (s *Search) round(jobs []job) (trials []*Trial) {
	var findings []*finding
	for _, w := range s.performAll(jobs) {
		for _, f := range w.findings {
			// Two workers may have made one program.
			if id := s.identity(f.Trial); !s.seen[id] || f.Example != "" {
				s.seen[id] = s.seen[id] || f.Given == nil
				findings = append(findings, f)
			}
		}
	}
	s.retry(findings)
	for _, f := range findings {
		s.learn(f)
		trials = append(trials, f.Trial)
	}
	s.prune()
	return trials
}

// performAll does jobs on all cores, and counts their work.
func (s *Search) performAll(jobs []job) []*worker {
	workers := make([]*worker, len(jobs))
	parallel.Each(len(jobs), func(i int) { workers[i] = s.perform(jobs[i], s.streams+1+uint64(i)) })
	s.streams += uint64(len(jobs))
	for _, w := range workers {
		s.spent += w.work
		for _, f := range w.findings {
			s.spent += f.work
		}
	}
	return workers
}

// identity is what makes a program new.
func (s *Search) identity(t *Trial) uint64 {
	if s.config.nearMisses && t.NearMiss {
		return ^probe.Hash(t.Text)
	}
	return probe.Hash(t.Text)
}

func (s *Search) size(text string) int { return len(s.sources[0].Lexer.Cut(text)) }

// Stopped reports whether time is up, or the work was interrupted.
func (s *Search) Stopped() bool { return s.config.Work.Stopped() != nil }

// Spent returns the work so far, beside that on the examples; see [Second].
func (s *Search) Spent() int64 { return s.spent }

// Limit returns the steps that a spec gets for a generated program at first.
func (s *Search) Limit(spec int) int64 { return s.sides[spec].limit(&Trial{}, 0, s.config.Work) }

// ProgressAt returns the work that had been done when a goal was last reached or a mutant killed.
func (s *Search) ProgressAt() int64 { return s.progressAt }

// HasLeads reports whether some program has run through a place where two versions of a spec differ.
func (s *Search) HasLeads() bool { return len(s.leads) > 0 }

// Systematic reports whether a production or an odd token is still to get its program, or a small syntax has sentences left.
func (s *Search) Systematic() bool {
	return slices.ContainsFunc(s.sources, func(g *source) bool {
		return len(g.uncovered)+len(g.untried) > 0 || g.sentences.small && !g.sentences.ended
	})
}

// Kept returns the shortest program for each goal and the killer of each mutant, short ones first.
func (s *Search) Kept() (kept []*Trial) {
	for _, group := range s.groups {
		for _, g := range group.goals {
			kept = append(kept, g.best.Trial)
			if g.mutant != nil && g.mutant.killer != nil {
				kept = append(kept, g.mutant.killer.Trial)
			}
		}
	}
	slices.SortStableFunc(kept, Shorter)
	return slices.CompactFunc(kept, func(a, b *Trial) bool { return a.Text == b.Text })
}

// Keywords returns the tokens of a program that are not names or values.
func (s *Search) Keywords(t *Trial) (keywords []string) {
	g := s.sources[0]
	for _, word := range g.cut(t.Text) {
		if !g.isFree(word) {
			keywords = append(keywords, word.Text)
		}
	}
	return keywords
}
