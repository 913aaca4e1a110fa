package depend

import (
	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
)

const (
	// maxCycles bounds the independent cycles reported, for each costs a test.
	maxCycles = 20
	// maxCycleSteps and maxWitness bound what is shown of a cycle: the smallest
	// tree that has one can be exponential in the size of the grammar.
	maxCycleSteps = 200
	maxWitness    = 10_000
)

// Cycle is a cycle among the attribute instances of one derivation tree.
type Cycle struct {
	Rule        *model.Rule       // where it closes
	Production  *model.Production // of that rule
	Steps       []diag.Detail     // each a rule and what it needs
	Conditional bool              // some step stands in a branch that may not be taken
	// Witness is the tokens of a program that has the cycle, if HasWitness.
	Witness    []cfg.Symbol
	HasWitness bool
	Shortest   bool // no shorter program has a cycle, those reported earlier aside

	rules []*model.Rule
	last  string // the occurrence that the last step defines
}

// WellDefined tests whether no derivation tree has a cycle. If one has, it
// returns cycles that share no rule.
func (a *Analysis) WellDefined() (Answer, []Cycle) { return a.wellDefined() }

// findCycles finds a shortest cycle, takes its rules out, and starts again, all on
// one budget. Knuth's test runs only while the cheap test under IO graphs fails.
func (a *Analysis) findCycles() (Answer, []Cycle) {
	var cycles []Cycle
	var running *knuth // the search whose cycle is not yet among those
	reached := a.attempt(func() {
		ignored := map[*model.Rule]bool{}
		rest := a
		for len(cycles) < maxCycles && rest.cycleUnderIO() != nil {
			// Look for any cycle first, since minding lengths makes the sets larger.
			running = rest.newKnuth()
			running.search()
			if running.found == nil {
				return
			}
			running.shortest = true
			running.search()
			cycle := running.describe()
			cycle.Shortest = true
			cycles = append(cycles, cycle)
			running = nil

			for _, rule := range cycle.rules {
				ignored[rule] = true
			}
			rest = newAnalysis(a.g, a.work, ignored)
			rest.budget = a.budget
		}
	})
	if running != nil && running.found != nil {
		// The limit came after a cycle was found. It is real, if perhaps not the shortest.
		running.attempt(func() { cycles = append(cycles, running.describe()) })
	}
	switch {
	case len(cycles) > 0:
		head := detail(cycles[0].Production.Pos, "a tree has a cycle that closes in %s", cycles[0].Production)
		return Answer{Truth: engine.False, Reason: append([]diag.Detail{head}, cycles[0].Steps...)}, cycles
	case reached != nil:
		return undecided(reached), nil
	}
	return Answer{Truth: engine.True}, nil
}

// describe spells out the cycle that the search has found.
func (k *knuth) describe() Cycle {
	top := k.found.top
	path := k.cycle(top, k.found.overlay)
	closing := top.ruleEdge(path[len(path)-2], path[len(path)-1])
	c := Cycle{Production: top.Production, Rule: closing.rule, HasWitness: k.found.length <= maxWitness}
	complete := k.follow(&c, k.found, path)
	if len(c.rules) == 0 {
		c.rules = append(c.rules, closing.rule)
	}
	if !complete {
		c.Steps = append(c.Steps, diag.Detail{Text: "and so on"})
	}
	if c.HasWitness {
		before, after, _ := k.g.Syntax.Context(top.Left().Syntax)
		c.Witness = append(k.appendTokens(before, top.Left(), k.found), after...)
	}
	return c
}

// follow adds the steps of a path through the top of a tree, last first,
// going down wherever it crosses a subtree. It reports whether all were added.
func (k *knuth) follow(c *Cycle, t *subtree, path []int) bool {
	for i := len(path) - 1; i > 0; i-- {
		if len(c.Steps) == maxCycleSteps {
			return false
		}
		if e := t.top.ruleEdge(path[i-1], path[i]); e != nil {
			c.Conditional = c.Conditional || e.read.Conditional
			c.addStep(t.top, e)
			continue
		}
		// The edge was pasted from a child, in whose own graph it is a path.
		from, to := t.top.occurrence(path[i-1]), t.top.occurrence(path[i])
		child := t.children.at(from.Place)
		inChild := k.pasted(child.top, child.overlay).path(from.Attribute.Index, to.Attribute.Index)
		if !k.follow(c, child, inChild) {
			return false
		}
	}
	return true
}

// addStep adds the step for an edge. The rules that a helper is given are none of
// the user's, so the step before goes on through them to what they read.
func (c *Cycle) addStep(pg *graph, e *edge) {
	switch {
	case pg.carries(e):
	case e.rule.Generated && e.rule.Target.Attribute.Symbol.Helper && len(c.Steps) > 0:
		c.Steps[len(c.Steps)-1].Text = pg.need(c.last, e)
	default:
		if len(c.Steps) == 0 { // the last rule on the path closes the cycle
			c.Production = pg.Production
			c.Rule = e.rule
		}
		c.last = pg.Name(e.rule.Target)
		c.Steps = append(c.Steps, pg.describe(e))
		c.rules = append(c.rules, e.rule)
	}
}

// appendTokens appends the tokens of a subtree for a symbol; nil is a shortest one.
func (k *knuth) appendTokens(tokens []cfg.Symbol, s *model.Symbol, t *subtree) []cfg.Symbol {
	if t == nil || t.top == nil {
		shortest, _ := k.g.Syntax.Shortest(s.Syntax)
		return append(tokens, shortest...)
	}
	if t.length == 0 { // the tree may be huge all the same
		return tokens
	}
	for place := 1; place < len(t.top.Symbols); place++ {
		tokens = k.appendTokens(tokens, t.top.Symbols[place], t.children.at(place))
	}
	return tokens
}
