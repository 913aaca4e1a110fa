package generate

import (
	"math/bits"
	"slices"

	"github.com/langspec/langspec/internal/probe"
)

// goal is something that a program can reach: a rule, an outcome of a test, a
// pair of productions, a place where a mutant would make a difference.
type goal struct {
	side  *side
	best  *specimen // the cheapest program that reaches it
	hits  int       // the programs that did
	picks int       // the bursts that started from it
	// mutant is nil unless the goal is to infect one, and then to kill it.
	mutant *mutant
}

// group is the goals of one rule. The search picks a group before a goal, so
// that a rule with many goals gets no more attention than one with few.
type group struct {
	goals []*goal
	picks int
}

// goalName identifies a goal by hashes of the spec's text, so that two versions of a spec share their goals.
type goalName struct {
	key, rule uint64
	side      *side
	sort      goalSort
	// opposite is the key of the other outcome, if the goal is one of a test.
	opposite uint64
}

// goalSort tells the goals of leads from the others; see lead.go.
type goalSort uint8

const (
	plainGoal goalSort = iota
	leadGoal
	crossedGoal
)

// corpus has the goals that were reached, and through them the programs that are kept.
type corpus struct {
	goals          map[uint64]*goal
	groups         []*group
	byRule         map[uint64]*group
	leads, crossed []*goal
	// frontier has the outcomes of the tests that have never gone the other way.
	frontier []frontierGoal
	alive    []*goal // the mutants that may be worth a hunt
}

// frontierGoal is an outcome of a test. Its program is the nearest there is to the other outcome.
type frontierGoal struct {
	*goal
	opposite uint64
	edited   bool // its rule differs between two versions of the spec
}

// load is low for a test that few programs reach: one that all do has probably only one outcome.
func (f frontierGoal) load() int {
	load := (f.picks + 2) * bits.Len(uint(f.hits)) * (usualTokens + f.best.Size)
	if !f.edited {
		load *= 8
	}
	return load
}

// prune drops the mutants that are dead, and the tests that have gone both ways.
func (c *corpus) prune() {
	c.alive = slices.DeleteFunc(c.alive, func(g *goal) bool { return g.mutant.killed > survives })
	c.frontier = slices.DeleteFunc(c.frontier, func(f frontierGoal) bool { return c.goals[f.opposite] != nil })
}

// addGoal files a goal under its rule.
func (c *corpus) addGoal(g *goal, rule uint64) {
	if c.byRule[rule] == nil {
		c.byRule[rule] = &group{}
		c.groups = append(c.groups, c.byRule[rule])
	}
	c.byRule[rule].goals = append(c.byRule[rule].goals, g)
}

// learn takes in what a program has shown.
func (s *Search) learn(f *finding) {
	s.tried++
	if f.InLanguage() {
		s.admitted++
	}
	if f.Example == "" {
		s.ceiling.note(f.Size, f.slow)
	}
	if f.Clean && f.source.marker != nil && s.tried < mostUnappraised {
		f.source.unappraised = append(f.source.unappraised, f)
	}
	s.reappraise(f.source)
	s.filter.learn(f.traits, f.Clean)
	if f.observer != nil && (f.source.observer == nil || f.Size < f.source.observer.root().size) {
		f.source.observer = f.observer
	}
	if f.operand != nil {
		f.source.operands.add(f.operand)
	}
	if f.unobserved != nil {
		f.unobserved.observed = f.specimen
	}
	for _, h := range f.hints {
		s.learnHint(h)
	}
	for _, g := range f.hits {
		s.reach(g, f.specimen)
	}
	for _, name := range f.novel {
		s.reach(s.goalCalled(name), f.specimen)
	}
	for _, m := range f.infected {
		s.reach(s.mutantGoal(m.side, m.id), f.specimen)
	}
	for _, id := range f.reached {
		if g := s.mutantGoal(s.sides[0], id); g.best == nil {
			g.best = f.specimen
		}
	}
	for _, c := range f.chases {
		s.learnChase(c, f.specimen)
	}
}

// mostUnappraised is the number of programs after which none waits for an observer any more.
const mostUnappraised = 10_000

// reappraise looks again at the programs that were taken to end well before the observer showed what that means.
func (s *Search) reappraise(g *source) {
	if g.observer == nil {
		return
	}
	for _, f := range g.unappraised {
		if !f.ending.isLike(g.observer.endings[g.spec]) {
			f.Clean = false
			f.cost += uncleanCost
		}
	}
	g.unappraised = g.unappraised[:0]
}

// goalCalled returns the goal of a name. It files one that is new.
func (s *Search) goalCalled(name goalName) *goal {
	g := s.goals[name.key]
	if g != nil { // an earlier program of this round has reached it
		return g
	}
	g = &goal{side: name.side}
	s.goals[name.key] = g
	switch name.sort {
	case leadGoal:
		s.leads = append(s.leads, g)
	case crossedGoal:
		s.crossed = append(s.crossed, g)
	default:
		s.addGoal(g, name.rule)
	}
	if name.opposite != 0 {
		s.frontier = append(s.frontier, frontierGoal{g, name.opposite, s.editedRules[name.rule]})
	}
	return g
}

func (s *Search) mutantGoal(of *side, id probe.MutantID) *goal {
	if of.mutants[id] == nil {
		site := of.table.Sites[of.table.Mutants[id].Site]
		g := &goal{side: of, mutant: &mutant{id: id, edited: of.edited[site.Key]}}
		of.mutants[id] = g
		s.alive = append(s.alive, g)
		s.addGoal(g, site.Rule)
	}
	return of.mutants[id]
}

// reach keeps a program if it is the first or the cheapest for a goal.
func (s *Search) reach(g *goal, p *specimen) {
	g.hits++
	if g.best == nil {
		s.progressAt = s.spent
	}
	if g.best == nil || p.cost < g.best.cost {
		g.best = p
		s.keep(p)
	}
}

// keep makes the phrases of a program available to others.
func (s *Search) keep(p *specimen) {
	if p.kept {
		return
	}
	p.kept = true
	for _, g := range s.sources {
		r := p.read(g)
		for i, spot := range r.outline {
			if spot.isNode() && r.isOutermost(i) {
				g.users[spot.production]++
			}
		}
		if r.outline != nil && p.Clean {
			g.stock.add(g, r.root())
			g.stock.addDeclarations(g, r.outline)
		}
		if p.InLanguage() {
			g.noteHosts(p, r.outline)
		}
		s.spent += runSteps + 3*tokenSteps*int64(p.Size)
	}
}

// load is high for a rule that has had its share: many programs reach it, or
// none that ends well. A rule that needs several names is deep, and gets more.
func (gr *group) load() int {
	const deepest = 6
	first := gr.goals[0]
	load := first.hits + burst*gr.picks
	if !first.best.Clean {
		load = 4*load + 200
	}
	return 16 * load / (1 + min(first.best.names, deepest))
}

func (g *goal) load() int {
	load := g.hits + 2*burst*g.picks
	if !g.best.Clean {
		load = 4*load + 20
	}
	return load * (usualTokens + g.best.Size)
}

// crossedLoad weighs size more than load does: a lead that has grown by a whole item for a goal has it only by the way.
func (g *goal) crossedLoad() int {
	return (g.picks + 1 + bits.Len(uint(g.hits))/2) * g.best.Size * g.best.Size / (2 + min(g.best.names, 8))
}

// pickGoal picks a rule that few programs reach, and then one of its goals.
func (c *corpus) pickGoal(d dice) (*group, *goal) {
	gr := tournament(d, c.groups, 1+d.IntN(6), (*group).load)
	return gr, tournament(d, gr.goals, 1+d.IntN(6), (*goal).load)
}

// specimen returns a program of a goal. For a mutant it is mostly the one that shows its effect.
func (g *goal) specimen(d dice) *specimen {
	if g.mutant != nil && g.mutant.killer != nil && d.chance(60) {
		return g.mutant.killer
	}
	return g.best
}

// relative picks a kept program that reaches something rare, and that shares
// rare productions with the one in hand. It returns nil if it finds none.
func (c *corpus) relative(d dice, g *source, to outline) *reading {
	if len(c.groups) == 0 {
		return nil
	}
	var closest *reading
	most := -1
	for range 1 + d.IntN(8) {
		p := pick(d, tournament(d, c.groups, 3, (*group).load).goals).specimen(d)
		if !p.InLanguage() || !p.Clean && d.chance(70) {
			continue
		}
		r := p.read(g)
		if r.outline == nil {
			continue
		}
		shared := 0
		for _, s := range to {
			if s.isNode() && len(s.children) > 1 && r.productions.has(s.production) {
				shared += 1 << 20 / (g.users[s.production] + 10)
			}
		}
		if shared > most {
			closest = r
			most = shared
		}
	}
	return closest
}
