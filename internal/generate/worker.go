package generate

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/probe"
)

const (
	// burst is how many programs a job makes from one.
	burst = 6
	// usualTokens is the size of a program that is still short, and largestChanged bounds one that is grown.
	usualTokens, largestChanged = 40, 120
	// repairShare is the percentage of rejected programs that are repaired, beside those that reach a new goal.
	repairShare = 12
	// draftSteps is the work of making a program, and draftTokenSteps what each of its tokens adds.
	draftSteps, draftTokenSteps = 120, 12
)

// worker does one job: it makes a few programs and runs them. It reads the state
// of the search and never writes it, and it has its own dice, so what it finds
// does not depend on what other workers do meanwhile.
type worker struct {
	*Search
	dice
	// For each side: the record of the last program, and that of its last mutant.
	records, mutantRecords []*probe.Run
	changers               []*changer // by source
	prey                   *goal      // the mutant that is hunted, or nil
	chased                 []mutantName
	findings               []*finding
	work                   int64 // beside that of the findings
}

// job is the task of a worker.
type job func(*worker)

// perform does a job. If time is up, the worker has what was finished by then.
func (s *Search) perform(task job, stream uint64) *worker {
	w := &worker{Search: s, dice: newDice(s.config.Seed, stream), changers: make([]*changer, len(s.sources))}
	for _, side := range s.sides {
		w.records = append(w.records, side.runs.Get().(*probe.Run))
		w.mutantRecords = append(w.mutantRecords, side.runs.Get().(*probe.Run))
	}
	if s.Stopped() || limit.Catch(func() { task(w) }) != nil {
		return w
	}
	for i, side := range s.sides {
		side.runs.Put(w.records[i])
		side.runs.Put(w.mutantRecords[i])
	}
	return w
}

// changerFor returns the changer of a source. It borrows from the stock, and from programs that are related to its host.
func (w *worker) changerFor(g *source) *changer {
	if w.changers[g.index] != nil {
		return w.changers[g.index]
	}
	c := &changer{drawer: drawer{source: g, dice: w.dice, fuel: drawingFuel}}
	c.donor = func() outline {
		if r := w.relative(w.dice, g, c.host); r != nil {
			return r.outline
		}
		return nil
	}
	c.lend = func(symbol cfg.Symbol) *phrase {
		if symbol.IsTerminal() {
			return nil
		}
		if c.swarm != nil || w.chance(40) {
			donor := c.donor()
			if i := w.pickSpot(donor, func(p *phrase) bool { return p.symbol == symbol }); i >= 0 {
				return donor[i].phrase
			}
		}
		if c.swarm != nil {
			return nil
		}
		return g.stock.pick(w.dice, symbol)
	}
	w.changers[g.index] = c
	return c
}

// narrow keeps a changer to the productions of one program, of a few related
// ones, and a few at random. The features that matter to a goal then meet far
// more often than when all compete. (This is swarm testing.)
func (w *worker) narrow(c *changer, host *reading) {
	const strangers = 4 // percent
	c.swarm = slices.Clone(c.structural)
	c.swarm.include(host.productions)
	donors := []outline{host.outline}
	for range 1 + w.IntN(2) {
		if r := w.relative(w.dice, c.source, host.outline); r != nil {
			c.swarm.include(r.productions)
			donors = append(donors, r.outline)
		}
	}
	if c.observer != nil {
		for _, s := range c.observer.outline {
			if s.isNode() {
				c.swarm.add(s.production)
			}
		}
	}
	for range min(len(c.Productions)*strangers/100+1, window) {
		c.swarm.add(w.Int32N(int32(len(c.Productions))))
	}
	c.donor = func() outline { return pick(w.dice, donors) }
}

// try runs a candidate, unless its text has been tried, and then returns nil.
func (w *worker) try(c candidate) *finding {
	if w.seen[w.identity(c.Trial)] || slices.ContainsFunc(w.findings, func(f *finding) bool { return f.Text == c.Text }) {
		return nil
	}
	if c.root == nil || c.source.index != 0 {
		c.Size = w.size(c.Text)
	}
	return w.run(c, 0)
}

// run examines a candidate with the steps of an attempt, and runs mutants on it.
func (w *worker) run(c candidate, attempt int) *finding {
	f := w.examine(c, attempt)
	w.findings = append(w.findings, f)
	if len(f.hits)+len(f.novel) == 0 {
		return f
	}
	var hinted [][]lex.Word
	if !c.hinted && (f.improves || w.chance(3)) || c.hinted && len(f.novel) > 0 && len(w.findings) < 8*mostHints {
		hinted = w.followHints(f)
	}
	w.chaseMutants(f, w.prey)
	for _, words := range hinted {
		next := w.fromWords(c.source, words)
		next.hinted = true
		next.NearMiss = f.InLanguage()
		w.try(next)
	}
	return f
}

func (w *worker) fromWords(g *source, words []lex.Word) candidate {
	w.work += draftSteps + draftTokenSteps*int64(len(words))
	text, _ := g.Lexer.Spell(words)
	return candidate{Trial: &Trial{Text: text}, source: g}
}

// fromTree writes a tree. If its tokens cannot be written so that they read back, the text has no tree.
func (w *worker) fromTree(g *source, root *phrase) candidate {
	w.work += draftSteps + draftTokenSteps*int64(root.size)
	text, ok := g.Lexer.Spell(root.words())
	c := candidate{Trial: &Trial{Text: text, Size: root.size}, source: g}
	if ok {
		c.root = root
	}
	return c
}

// tryTree runs a tree that is not too large. It may be nil.
func (w *worker) tryTree(g *source, root *phrase) *finding {
	if root == nil || root.size > w.ceiling.size {
		return nil
	}
	return w.try(w.fromTree(g, root))
}
