// Package generate makes programs for specs of any kind, knowing only their
// syntax and their verdicts.
//
// A [Search] draws sentences from each spec's syntax, both shortest first and at
// random with names from a small pool, and runs them. The syntax ignores context
// conditions, so many are rejected; those are changed where the spec points. Of
// the rest, the search keeps the shortest that shows each feature: a rule used,
// or a name that recurs in certain places. It mutates and grows what it keeps.
// All choices come from the seed, and all limits are counts, so the programs
// are the same on every machine.
package generate

import (
	"math/rand/v2"
	"slices"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
)

const (
	// batchSize is how many programs are run, in parallel, before the search learns from them.
	batchSize = 48
	// maxRepeats is how many proposals in a row may be old before the search gives up.
	maxRepeats = 2000
	// manyRepeats is how many show that short programs are running out.
	manyRepeats = 60
	// usualTokens bounds a mutant of a short program, since mistakes show in short ones.
	usualTokens = 40
	// maxRepairs is for a program that tries a rare rule; others seldom get one.
	maxRepairs = 4
	// fewUsers is the most kept programs that use a rule which is rare.
	fewUsers = 5
)

// Search tries programs on some specs.
type Search struct {
	judge
	random   *rand.Rand
	sources  []*source
	numerals []string // those that the specs' rules mention
	examples []*Trial
	queue    []*Trial // to be tried before anything new is drawn
	seen     map[string]bool
	near     map[string]bool // if not nil, gets the old programs that mutation came up with again
	corpus   corpus
	tried    int
	// mutants counts the mutants that were run, and viable those in the language.
	mutants, viable int
	ceiling         ceiling
	postponed       []*Trial // proposals that were above the ceiling
	dry             bool     // sentences and their mutants have run out
}

// source is the syntax of one spec.
type source struct {
	*grammar
	sentences *enumerator
	usable    []int         // the rules that some sentence uses
	users     [][]*specimen // for each rule, the kept programs that use it
	tries     []int         // for each rule, how often it was aimed at
}

// NewSearch starts a search. The specs must be free of errors.
func NewSearch(specs []*engine.Spec, seed uint64, work limit.Work) *Search {
	s := &Search{
		judge:   judge{specs: specs, work: work, allowance: retryAllowance},
		random:  rand.New(rand.NewPCG(seed, 0)),
		seen:    map[string]bool{},
		ceiling: ceiling{size: firstCeiling},
	}
	for _, one := range specs {
		if syntax := one.Definition.Syntax(limit.Work{Context: work.Context}); syntax != nil && len(syntax.Symbols) > 0 {
			s.addSource(syntax)
		}
		for _, r := range one.Definition.Rules() {
			s.numerals = append(s.numerals, numeral.FindAllString(r.Text, -1)...)
		}
	}
	s.numerals = slices.Compact(slices.Sorted(slices.Values(s.numerals)))
	objects := s.sources == nil
	if objects {
		s.addSource(dataSyntax)
	}
	s.addExamples(objects)
	return s
}

func (s *Search) addSource(syntax *engine.Syntax) {
	g := newGrammar(syntax)
	from := &source{grammar: g, sentences: g.enumerator(), users: make([][]*specimen, len(g.rules)), tries: make([]int, len(g.rules))}
	for i, r := range g.rules {
		if r.least < endless && g.reaches(g.start, r.left) {
			from.usable = append(from.usable, i)
		}
	}
	s.sources = append(s.sources, from)
}

func (s *Search) size(text string) int { return len(s.sources[0].split(text)) }

// Keywords returns the tokens of a program that are not names or numerals.
func (s *Search) Keywords(t *Trial) []string {
	return slices.DeleteFunc(s.sources[0].split(t.Text), s.sources[0].isName)
}

// Stray lets the search go on to programs that are several changes away from
// the language, once it can think of no others. It reports whether that is news.
func (s *Search) Stray() bool {
	before := s.dry
	s.dry = true
	return !before
}

// unbounded lets programs be of any size from the start, even if many are then undecided.
func (s *Search) unbounded() { s.ceiling.size, s.ceiling.off = maxTokens, true }

// Next tries up to the given number of new programs; the first call tries all
// the examples instead, if there are any. It returns none when it can think of no more.
func (s *Search) Next(most int) []*Trial {
	trials := s.examples
	if s.examples = nil; trials == nil {
		for before := -1; trials == nil && before != s.ceiling.size; {
			trials, before = s.batch(min(most, batchSize)), s.ceiling.size
			if trials == nil {
				s.ceiling.adjust()
			}
		}
	}
	s.judge.judge(trials)
	for _, t := range trials {
		s.learn(t)
	}
	s.ceiling.adjust()
	return trials
}

func (s *Search) batch(n int) (trials []*Trial) {
	s.queue, s.postponed = append(s.queue, s.postponed...), nil
	for repeats := 0; len(trials) < n && repeats < maxRepeats; repeats++ {
		t := s.propose(repeats > manyRepeats)
		if t == nil {
			continue
		}
		if s.seen[t.Text] {
			if t.Mutant && s.near != nil {
				s.near[t.Text] = true
			}
			continue
		}
		if t.Size = s.size(t.Text); t.Size <= s.ceiling.size {
			s.seen[t.Text] = true
			trials, repeats = append(trials, t), 0
		} else if t.systematic && len(s.postponed) < maxTokens {
			s.postponed = append(s.postponed, t)
		}
	}
	return trials
}

// sparse reports whether a change in one place seldom leads from a program to another.
func (s *Search) sparse() bool {
	return len(s.corpus.kept) == 0 || s.mutants >= batchSize && s.viable*20 <= s.mutants
}

func (s *Search) learn(t *Trial) {
	s.tried++
	if t.Example == "" {
		s.ceiling.note(t)
	}
	if t.Mutant {
		s.mutants++
	}
	if !t.InLanguage() {
		s.repair(t)
		return
	}
	if t.Mutant {
		s.viable++
	}
	if t.Size > maxTokens {
		return
	}
	if s.sparse() && t.Example == "" {
		s.continueSeries(t)
	}
	kept := s.corpus.offer(t, s.sources[0].grammar)
	if kept == nil {
		return
	}
	for _, from := range s.sources {
		for _, p := range kept.read(from).phrases {
			if p.rule >= 0 && !slices.Contains(from.users[p.rule], kept) {
				from.users[p.rule] = append(slices.DeleteFunc(from.users[p.rule], (*specimen).outdone), kept)
			}
		}
	}
}
