package generate

import (
	"math/bits"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/probe"
	"github.com/langspec/langspec/internal/spec"
)

// A program that tells a definition from one of its mutants kills that mutant.
// It is likely to show a real slip at the same place, so it is kept. Most
// mutants die of the first program that infects them. The survivors are hunted:
// their programs are changed in bursts, and a burst goes on from a changed
// program if the wrong value gets further in it.

// kill says how well a program shows a mutant.
type kill uint8

const (
	survives kill = iota
	// neverEnds is no proof of a difference, but leaves nothing to hunt for.
	neverEnds
	// fails means that the mutant makes a good program fail. That shows that the place is reached, but not its value.
	fails
	// shows means another result, or another language.
	shows
)

const (
	// mostChases bounds the mutants that are run on one program.
	mostChases = 10
	// triesAfterFailure is how many more programs get the chance to show a mutant that has made one fail.
	triesAfterFailure = 6
	// siteWorth is what one more site that a wrong value reaches is worth: a program of ten more tokens.
	siteWorth = 10 * tokenCost
)

// mutant is the state of the hunt for one mutant.
type mutant struct {
	id     probe.MutantID
	edited bool // it lies where another version of the spec differs
	killed kill
	killer *specimen
	tries  int
	// trail is the program in which its wrong value has got furthest, and reach says how far.
	trail *specimen
	reach int
}

type mutantName struct {
	side *side
	id   probe.MutantID
}

// chase is a run of a mutant.
type chase struct {
	mutantName
	killed kill
	reach  int
	// isIdle reports that the mutant changed no value anywhere, although the program seemed to infect it.
	isIdle bool
}

// chaseMutants runs some of the mutants that a program infects: the prey, those
// that have never been run, and now and then one of the least tried.
func (w *worker) chaseMutants(f *finding, prey *goal) {
	var chosen []mutantName
	var others []*goal
	if prey != nil && w.records[prey.side.index].Reaches(prey.side.table.Mutants[prey.mutant.id].Site) {
		// A mutant that is asked for by name may never be seen to infect a run.
		if prey.hits == 0 || slices.Contains(f.hits, prey) {
			chosen = append(chosen, mutantName{prey.side, prey.mutant.id})
		}
	}
	for _, name := range f.infected {
		if f.InLanguage() && !slices.Contains(w.chased, name) && len(chosen) < mostChases {
			chosen = append(chosen, name)
			w.chased = append(w.chased, name)
		}
	}
	for _, g := range f.hits {
		if g.mutant != nil && g != prey && (f.InLanguage() || !g.best.InLanguage() || !g.side.table.Mutants[g.mutant.id].Speculative) {
			others = append(others, g)
		}
	}
	extra := 0
	switch {
	case f.improves:
		extra = 4
	case f.InLanguage() && w.chance(35), w.chance(10):
		extra = 1
	}
	for ; extra > 0 && len(others) > 0; extra-- {
		g := tournament(w.dice, others, 8, func(g *goal) int { return (g.mutant.tries + 1) << g.mutant.killed })
		others = slices.DeleteFunc(others, func(other *goal) bool { return other == g })
		// One that has survived many programs is left to the hunt.
		const fewTries = 4
		if w.IntN(g.mutant.tries+1) < fewTries {
			chosen = append(chosen, mutantName{g.side, g.mutant.id})
		}
	}
	for _, name := range chosen {
		if f.Outcomes[name.side.index].Verdict != spec.Unknown {
			f.chases = append(f.chases, w.chase(f, name))
		}
	}
}

// chase runs a mutant on a program.
func (w *worker) chase(f *finding, name mutantName) chase {
	s, record := name.side, w.mutantRecords[name.side.index]
	record.Start(name.id)
	// Many mutants never end, so each gets only a few times the steps that the program took.
	steps := min(2*f.runWork[s.index], mostSteps)
	mutated, work := s.run(f.Trial, record, steps, w.config.Work)
	w.work += work
	original := f.Outcomes[s.index]
	c := chase{mutantName: name}
	switch {
	case !w.differ(original, mutated) && mutated.Verdict == spec.Unknown && w.config.Results:
		c.killed = neverEnds
	case !w.differ(original, mutated):
		const least = 1 << 20 // so that any reach is more than none
		unchanged := w.records[s.index]
		c.isIdle = !slices.ContainsFunc(unchanged.Reached, func(id probe.SiteID) bool { return unchanged.Record(id).Values != record.Record(id).Values })
		c.reach = least + siteWorth*probe.Spread(unchanged, record) - f.cost
	case mutated.Verdict == spec.Error && original.Verdict == spec.Accept, f.Clean && mutated.Verdict == spec.Accept && !s.endsWell(f.Trial, mutated, record):
		c.killed = fails
	default:
		c.killed = shows
	}
	return c
}

// learnChase keeps a program that kills a mutant better than any before, and follows one that carries it further.
func (s *Search) learnChase(c chase, p *specimen) {
	g := c.side.mutants[c.id]
	m := g.mutant
	m.tries++
	if c.isIdle && m.trail == nil {
		m.tries += burst
		return
	}
	switch {
	case c.killed > m.killed:
		m.killed = c.killed
		m.tries = 0
		m.trail = nil
		if c.killed > neverEnds {
			m.killer = p
			s.keep(p)
			s.progressAt = s.spent
		}
	case c.killed == survives && m.killed == survives && c.reach >= m.reach:
		if m.trail != nil && c.reach > m.reach+siteWorth/3 { // progress earns the hunt more time
			g.picks = g.picks * 2 / 3
			m.tries = m.tries * 2 / 3
		}
		m.trail = p
		m.reach = c.reach
	}
	if m.killed == shows || m.killed > survives && m.tries >= triesAfterFailure {
		c.side.ignored[c.id] = true
	}
}

// huntLoad is high for a mutant that has had its share of hunting, or that any
// program reaches: that one is probably equivalent, or would have died by now.
func (g *goal) huntLoad() int {
	const deepest = 4
	load := 64 * (g.picks + g.mutant.tries + 5) * bits.Len(uint(g.hits/32+2)) / (1 + min(g.best.names, deepest))
	load *= usualTokens + g.best.Size
	if !g.best.Clean {
		load *= 2
	}
	if !g.mutant.edited {
		load *= 4
	}
	return load
}

// pickPrey returns a mutant that is still alive, or nil.
func (s *Search) pickPrey() *goal {
	const entrants = 12
	if len(s.alive) == 0 {
		return nil
	}
	return tournament(s.dice, s.alive, entrants, (*goal).huntLoad)
}

// Survivors returns the mutants of a spec that some program infected but none killed, and how many were infected.
func (s *Search) Survivors(spec int) (survivors []probe.Mutant, infected int) {
	of := s.sides[spec]
	for id, g := range of.mutants {
		if g == nil || g.hits == 0 {
			continue
		}
		infected++
		if g.mutant.killed == survives {
			survivors = append(survivors, of.table.Mutants[id])
		}
	}
	slices.SortStableFunc(survivors, func(a, b probe.Mutant) int { return diag.Compare(a.Pos, b.Pos) })
	return survivors, infected
}

// Infects reports whether some program was seen to infect a mutant of the first spec.
func (s *Search) Infects(id probe.MutantID) bool {
	g := s.sides[0].mutants[id]
	return g != nil && g.hits > 0
}

// Hunt looks for programs that kill some mutants of the first spec, until all
// are dead or it has done about so much work. It goes on from what the search
// has found so far. The mutants are those of the table of [engine.Spec.Probed],
// which is the same each time.
func (s *Search) Hunt(mutants []probe.MutantID, work int64) {
	first := s.sides[0]
	for id := range first.ignored {
		first.ignored[id] = true
	}
	for _, id := range mutants {
		g := first.mutants[id]
		first.ignored[id] = g != nil && g.mutant.killer != nil
	}
	s.wanted = mutants
	defer func() { s.wanted = nil }()
	isAlive := func(id probe.MutantID) bool {
		return first.mutants[id] == nil || first.mutants[id].mutant.killer == nil
	}
	for end := s.spent + work; s.spent < end && !s.Stopped() && slices.ContainsFunc(mutants, isAlive); {
		s.alive = s.alive[:0]
		for _, id := range mutants {
			if g := first.mutants[id]; g != nil && isAlive(id) {
				g.mutant.killed = survives
				first.ignored[id] = false
				s.alive = append(s.alive, g)
			}
		}
		if s.Next() == nil {
			return
		}
	}
}

// noteWanted makes a goal of each mutant that is asked for and whose site a program reaches, even if it does not seem infected.
func (w *worker) noteWanted(f *finding) {
	first := w.sides[0]
	for _, id := range w.wanted {
		name := mutantName{first, id}
		if first.mutants[id] == nil && w.records[0].Reaches(first.table.Mutants[id].Site) && !slices.Contains(f.infected, name) {
			f.reached = append(f.reached, id)
		}
	}
}

// Witness returns a minimal program that kills a mutant of the first spec, or
// nil if none was found. Its outcome is that of the unchanged spec.
func (s *Search) Witness(id probe.MutantID) *Trial {
	first := s.sides[0]
	g := first.mutants[id]
	if g == nil || g.mutant.killer == nil {
		return nil
	}
	smallest, _ := s.Shrink(g.mutant.killer.Trial, func(t *Trial) bool {
		record := first.runs.Get().(*probe.Run)
		record.Start(id)
		mutated, _ := first.run(t, record, first.limit(t, 1, s.config.Work), s.config.Work)
		first.runs.Put(record)
		return s.differ(t.Outcomes[0], mutated)
	})
	return smallest
}
