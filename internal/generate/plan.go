package generate

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg/lex"
)

const (
	// A round has few jobs while nearly every program is news, and then enough to keep many cores busy.
	fewestJobs, mostJobs = 6, 32
	// mostTrims bounds the bursts that are spent on shortening one program.
	mostTrims = 3
	// warmUp is the number of programs before which hunting would be wasted: most mutants die by themselves.
	warmUp = 1200

	// The shares of the jobs, in percent of those that the kinds before have left.
	drawShare     = 2
	strayShare    = 6
	frontierShare = 15
	leadShare     = 60
	huntShare     = 55
)

// plan chooses the jobs of a round.
func (s *Search) plan() (jobs []job) {
	size := min(max(s.tried/50, fewestJobs), mostJobs)
	for _, g := range s.sources {
		jobs = slices.Concat(jobs, s.contrastJobs(g), s.enumerationJobs(g, size), s.coverJobs(g, size), s.observerJobs(g), s.lexicalJobs(g, size))
	}
	for range size {
		jobs = append(jobs, s.randomJob())
	}
	return jobs
}

// enumerationJobs takes the next sentences of a source. They matter at the
// start, and wherever changing a program seldom gives another.
func (s *Search) enumerationJobs(g *source, size int) (jobs []job) {
	const firstPrograms = 300
	e, count := g.sentences, 1
	isSparse := 20*s.admitted <= s.tried
	switch {
	case e.small || s.dry > 0 || isSparse || s.tried < firstPrograms:
		count = size
	case e.length > usualTokens:
		return nil
	}
	d := &drawer{source: g, dice: s.dice}
	before := e.work
	var sentences [][]lex.Word
	for len(sentences) < count*burst && (e.length <= s.ceiling.size || e.small) {
		words, ok := e.next(d)
		if !ok {
			break
		}
		sentences = append(sentences, words)
	}
	const symbolSteps = 3
	s.spent += symbolSteps * int64(e.work-before)
	for some := range slices.Chunk(sentences, burst) {
		jobs = append(jobs, func(w *worker) {
			for _, words := range some {
				w.try(w.fromWords(g, words))
			}
		})
	}
	return jobs
}

// coverJobs gives each production a sentence of its own, so that reaching them all takes linear time.
func (s *Search) coverJobs(g *source, size int) (jobs []job) {
	if !g.canDerive() {
		g.uncovered = nil
	}
	count := min(len(g.uncovered), 4*size*burst)
	for some := range slices.Chunk(g.uncovered[:count], burst) {
		jobs = append(jobs, func(w *worker) { w.cover(g, some) })
	}
	g.uncovered = g.uncovered[count:]
	return jobs
}

// observerJobs looks for an observer, keenly in the first rounds, and then now and again for a shorter one.
func (s *Search) observerJobs(g *source) (jobs []job) {
	const keenRounds, keenJobs = 8, 4
	if g.marker == nil {
		return nil
	}
	count := 1
	switch {
	case s.rounds < keenRounds:
		count = keenJobs
	case g.observer != nil && s.rounds%keenRounds != 0:
		return nil
	}
	for i := range count {
		var model *specimen
		switch {
		case g.observer != nil && (i+s.rounds/keenRounds)%2 == 1:
			model = g.observer.specimen
		case len(s.groups) > 0 && s.chance(50):
			_, goal := s.pickGoal(s.dice)
			model = goal.specimen(s.dice)
		}
		jobs = append(jobs, func(w *worker) { w.seekObserver(g, g.marker, model) })
	}
	return jobs
}

// randomJob chooses what to spend one burst on.
func (s *Search) randomJob() job {
	const firstPrograms = 200
	g := pick(s.dice, s.sources)
	switch {
	case g.canDerive() && (len(s.groups) == 0 || s.chance(drawShare) || s.tried < firstPrograms && s.chance(50)):
		return func(w *worker) { w.drawPrograms(g) }
	case len(s.groups) == 0:
		empty := s.newSpecimen(&Trial{})
		return func(w *worker) { w.stray(g, empty) }
	case s.config.Strays && s.chance(min(strayShare+10*s.dry, 80)):
		parent := pick(s.dice, pick(s.dice, s.groups).goals).specimen(s.dice)
		if parent.isHeavy {
			return s.jobOn(parent, s.sides[g.spec], nil, freely)
		}
		return func(w *worker) { w.stray(g, parent) }
	case len(s.frontier) > 0 && s.chance(frontierShare):
		test := tournament(s.dice, s.frontier, 12, frontierGoal.load)
		test.picks++
		return s.jobOn(test.best, test.side, nil, s.manner(25, 50))
	case len(s.leads) > 0 && s.chance(leadShare):
		lead := s.pickLead()
		lead.picks++
		return s.jobOn(lead.best, lead.side, nil, s.manner(50, 25))
	case len(s.alive) > 0 && (s.tried > warmUp || s.wanted != nil) && s.chance(s.huntShare()):
		prey := s.pickPrey()
		prey.picks++
		parent := prey.best
		if prey.mutant.trail != nil && s.chance(75) {
			parent = prey.mutant.trail
		}
		return s.jobOn(parent, prey.side, prey, s.manner(50, 20))
	}
	group, goal := s.pickGoal(s.dice)
	if !goal.best.InLanguage() && s.chance(60) { // little grows from a rejected program
		group, goal = s.pickGoal(s.dice)
	}
	group.picks++
	goal.picks++
	return s.jobOn(goal.specimen(s.dice), goal.side, nil, s.manner(15, 35))
}

// manner picks one, with the given percentages of narrow and of slight variation.
func (s *Search) manner(narrow, slight int) manner {
	switch roll := s.IntN(100); {
	case roll < narrow:
		return narrowly
	case roll < narrow+slight:
		return slightly
	}
	return freely
}

// huntShare is less while few mutants are alive, since those are mostly equivalent.
func (s *Search) huntShare() int {
	if s.wanted != nil {
		return huntShare
	}
	return min(huntShare, 10+len(s.alive))
}

// jobOn returns the next job for a program: it is first trimmed, then looked into, and from then on varied.
func (s *Search) jobOn(parent *specimen, of *side, prey *goal, how manner) job {
	g := of.source
	if of.akin || s.chance(20) { // another syntax may offer changes that this one does not
		g = pick(s.dice, s.sources)
	}
	if parent.isHeavy && g.canDerive() {
		return func(w *worker) { w.drawPrograms(g) }
	}
	trim := parent.trims < min(parent.Size/(2*burst), mostTrims)
	look := !trim && !parent.looked && parent.InLanguage() && g.observer != nil && (how == narrowly || parent.Clean && s.chance(30))
	if trim {
		parent.trims++
	}
	parent.looked = parent.looked || look
	if !trim && parent.observed != nil && how != freely && s.chance(60) {
		parent = parent.observed
	}
	return func(w *worker) {
		w.prey = prey
		switch {
		case parent.read(g).outline == nil:
			w.stray(g, parent)
		case trim:
			w.trim(g, parent)
		case look:
			w.look(g, parent)
		case !parent.InLanguage() && w.chance(60):
			w.repair(w.changerFor(g), parent)
		default:
			w.vary(g, parent, how)
		}
	}
}
