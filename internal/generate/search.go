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
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

const (
	// batchSize is how many programs are run, in parallel, before the search learns from them.
	batchSize = 48
	// maxRepeats is how many proposals in a row may be old before the search gives up.
	maxRepeats = 2000
	// usualTokens bounds a mutant of a short program, since mistakes show in short ones.
	usualTokens = 40
	maxRepairs  = 3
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
	corpus   corpus
	// tried counts the programs that were run, and found those in the language.
	tried, found int
}

// source is the syntax of one spec.
type source struct {
	*grammar
	sentences *enumerator
	unused    []int // the rules that no kept program is known to use
}

// NewSearch starts a search. The specs must be free of errors.
func NewSearch(specs []*engine.Spec, seed uint64, work limit.Work) *Search {
	s := &Search{
		judge:  judge{specs: specs, work: work, allowance: retryAllowance},
		random: rand.New(rand.NewPCG(seed, 0)),
		seen:   map[string]bool{},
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
	for _, one := range specs {
		for _, e := range one.File.Examples {
			if text, ok := exampleText(e, objects); ok && !s.seen[text] {
				s.seen[text] = true
				s.examples = append(s.examples, &Trial{Text: text, Size: s.size(text), Example: e.Name, steps: e.Steps})
			}
		}
	}
	return s
}

func (s *Search) addSource(syntax *engine.Syntax) {
	g := newGrammar(syntax)
	from := &source{grammar: g, sentences: g.enumerator()}
	for i, r := range g.rules {
		if r.least < endless && g.reaches(g.start, r.left) {
			from.unused = append(from.unused, i)
		}
	}
	s.sources = append(s.sources, from)
}

// exampleText returns the program of an example. One that cannot be read is for "test" to report.
func exampleText(e spec.Example, objects bool) (string, bool) {
	var problems diag.List
	switch {
	case e.Object != nil:
		text := expr.Data(e.Object, &problems).String()
		return text, objects && problems == nil
	case e.File != "":
		source, _ := spec.ReadText(e.File, &problems)
		if source == nil {
			return "", false
		}
		return source.Content, true
	}
	return e.Input.String(), true
}

func (s *Search) size(text string) int { return len(s.sources[0].split(text)) }

// Next tries up to the given number of new programs; the first call tries all
// the examples instead, if there are any. It returns none when it can think of no more.
func (s *Search) Next(most int) []*Trial {
	trials := s.examples
	if s.examples = nil; trials == nil {
		for repeats := 0; len(trials) < min(most, batchSize) && repeats < maxRepeats; repeats++ {
			if t := s.propose(); t != nil && !s.seen[t.Text] {
				s.seen[t.Text], t.Size = true, s.size(t.Text)
				trials, repeats = append(trials, t), 0
			}
		}
	}
	s.judge.judge(trials)
	for _, t := range trials {
		s.learn(t)
	}
	return trials
}

func (from *source) trial(tokens []string) *Trial {
	if tokens == nil || len(tokens) > maxTokens {
		return nil
	}
	return &Trial{Text: from.write(tokens)}
}

// propose returns a program, which may be an old one, or nil.
func (s *Search) propose() *Trial {
	if len(s.queue) > 0 {
		t := s.queue[0]
		s.queue = s.queue[1:]
		return t
	}
	from := pick(s.random, s.sources)
	enumerated := 8
	if s.tried < 10*batchSize || s.sparse() {
		enumerated = 40
	}
	switch n := s.random.IntN(100); {
	case n < enumerated:
		return from.trial(s.enumerate(from))
	case n < enumerated+12 && len(from.unused) > 0:
		return from.trial(s.cover(from))
	case n >= 88 || len(s.corpus.kept) == 0:
		return from.trial(s.draw(from))
	}
	return s.mutant(from)
}

// sparse reports whether few sentences have turned out to be programs.
func (s *Search) sparse() bool { return s.found*10 < s.tried }

func (s *Search) enumerate(from *source) []string {
	sentence, ok := from.sentences.next()
	if !ok {
		return nil
	}
	d := from.deriver(s.random, nil)
	for _, terminal := range sentence {
		d.derive(terminal, 0)
	}
	return append([]string{}, d.made.tokens...)
}

func (s *Search) draw(from *source) []string {
	if len(from.symbols[from.start].rules) == 0 {
		return nil
	}
	d := from.deriver(s.random, nil)
	d.derive(from.start, s.random.IntN(1+s.random.IntN(usualTokens/2+s.tried/500)))
	return d.made.tokens
}

// cover aims at a rule that no kept program uses.
func (s *Search) cover(from *source) []string {
	target := pick(s.random, from.unused)
	if len(s.corpus.kept) > 0 && chance(s.random, 70) {
		return s.mutator(from, s.corpus.pick(s.random).read(from)).through(target)
	}
	d := from.deriver(s.random, nil)
	d.deriveThrough(from.start, s.random.IntN(6), target)
	return d.made.tokens
}

func (s *Search) mutator(from *source, r *reading) *mutator {
	donor := func() *reading {
		if len(s.corpus.kept) == 0 {
			return r
		}
		return s.corpus.pick(s.random).read(from)
	}
	return &mutator{from.grammar, r, s.random, donor, -1}
}

func (s *Search) mutant(from *source) (t *Trial) {
	parent := s.corpus.pick(s.random)
	if chance(s.random, 5) {
		return &Trial{Text: renumber(s.random, parent.Text, s.numerals), Mutant: true}
	}
	tokens := s.mutator(from, parent.read(from)).mutate()
	if t = from.trial(tokens); t == nil || len(tokens) > max(usualTokens, parent.Size+10) {
		return nil
	}
	t.Mutant = true
	return t
}

func (s *Search) learn(t *Trial) {
	s.tried++
	if !t.inLanguage() {
		s.repair(t)
		return
	}
	s.found++
	if t.Size > maxTokens {
		return
	}
	if s.sparse() || s.found < 8 {
		s.continueSeries(t)
	}
	if kept := s.corpus.offer(t, s.sources[0].grammar); kept != nil {
		for _, from := range s.sources {
			if len(from.unused) > 0 {
				used := kept.read(from).phrases
				from.unused = slices.DeleteFunc(from.unused, func(rule int) bool {
					return slices.ContainsFunc(used, func(p phrase) bool { return p.rule == rule })
				})
			}
		}
	}
}

// repair changes a sentence at the place where it fails a context condition.
func (s *Search) repair(t *Trial) {
	if t.repairs == maxRepairs || t.Size > usualTokens || !chance(s.random, 40) {
		return
	}
	focus := -1
	from := pick(s.random, s.sources)
	for _, o := range t.Outcomes {
		if len(o.Diagnostics) > 0 && o.Diagnostics[0].Code == diag.FailedCondition && o.Diagnostics[0].Pos.File() == ProgramName {
			pos := o.Diagnostics[0].Pos
			before, _, _ := diag.Excerpt(pos)
			lines := strings.SplitAfter(t.Text, "\n")
			focus = max(focus, len(from.split(strings.Join(lines[:pos.Line()-1], "")+before)))
		}
	}
	if focus < 0 {
		return
	}
	m := s.mutator(from, from.read(t.Text))
	m.focus = focus
	if mended := from.trial(m.mutate()); mended != nil {
		mended.repairs = t.repairs + 1
		s.queue = append(s.queue, mended)
	}
}

// continueSeries guesses the next programs of a language such as xⁿyⁿzⁿ, where
// no change in one place leads from a program to another.
func (s *Search) continueSeries(t *Trial) {
	const terms = 4
	from := s.sources[0]
	long := from.split(t.Text)
	var best []string
	for _, kept := range s.corpus.kept {
		if kept.Size < t.Size && kept.Size >= len(best) {
			if short := from.split(kept.Text); extrapolate(short, long, 1) != nil {
				best = short
			}
		}
	}
	for times := 1; times <= terms; times++ {
		if next := from.trial(extrapolate(best, long, times)); next != nil {
			s.queue = append(s.queue, next)
		}
	}
}
