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
}

// WellDefined tests whether no derivation tree has a cycle. If one has, it
// returns cycles that share no rule.
func (a *Analysis) WellDefined() (Answer, []Cycle) { return a.wellDefined() }

func (a *Analysis) findCycles() (Answer, []Cycle) {
	var cycles []Cycle
	var last *knuth
	// The search for further cycles shares one budget with the first.
	err := a.attempt(func() {
		ignored := map[*model.Rule]bool{}
		for rest := a; len(cycles) < maxCycles && rest.absolutely() != nil; {
			last = rest.newKnuth()
			if last.search(); last.found == nil {
				return
			}
			last.shortest = true
			last.search()
			cycle := last.describe()
			cycle.Shortest, last = true, nil
			cycles = append(cycles, cycle)
			for _, rule := range cycle.rules {
				ignored[rule] = true
			}
			rest = without(a.g, a.work, ignored)
			rest.budget = a.budget
		}
	})
	if last != nil && last.found != nil { // the limit came after a cycle, which may not be the shortest
		last.attempt(func() { cycles = append(cycles, last.describe()) })
	}
	switch {
	case len(cycles) > 0:
		head := detail(cycles[0].Production.Pos, "a tree has a cycle that closes in %s", cycles[0].Production)
		return Answer{Truth: engine.False, Reason: append([]diag.Detail{head}, cycles[0].Steps...)}, cycles
	case err != nil:
		return undecided(err), nil
	}
	return Answer{Truth: engine.True}, nil
}

// describe spells out the cycle that the search has found.
func (k *knuth) describe() Cycle {
	top := k.found.top
	path := k.cycle(top, k.found.overlay)
	c := Cycle{Production: top.Production, Rule: top.direct(path[len(path)-2], path[len(path)-1]).rule}
	if !k.follow(&c, k.found, path) {
		c.Steps = append(c.Steps, diag.Detail{Text: "and so on"})
	}
	if c.HasWitness = k.found.length <= maxWitness; c.HasWitness {
		before, after, _ := k.g.Syntax.Context(top.Left().Syntax)
		c.Witness = append(k.yield(before, top.Left(), k.found), after...)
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
		if e := t.top.direct(path[i-1], path[i]); e != nil {
			c.Steps, c.rules = append(c.Steps, t.top.describe(e)), append(c.rules, e.rule)
			c.Conditional = c.Conditional || e.read.Conditional
			continue
		}
		from, to := t.top.occurrence(path[i-1]), t.top.occurrence(path[i])
		child := t.children.at(from.Place)
		if !k.follow(c, child, k.pasted(child.top, child.overlay).path(from.Attribute.Index, to.Attribute.Index)) {
			return false
		}
	}
	return true
}

// yield appends the tokens of a subtree for a symbol; nil is a shortest one.
func (k *knuth) yield(tokens []cfg.Symbol, s *model.Symbol, t *subtree) []cfg.Symbol {
	if t == nil || t.top == nil {
		shortest, _ := k.g.Syntax.Shortest(s.Syntax)
		return append(tokens, shortest...)
	}
	if t.length == 0 { // the tree may be huge all the same
		return tokens
	}
	for place := 1; place < len(t.top.Symbols); place++ {
		tokens = k.yield(tokens, t.top.Symbols[place], t.children.at(place))
	}
	return tokens
}
