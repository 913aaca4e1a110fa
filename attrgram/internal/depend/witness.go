package depend

import (
	"slices"

	"github.com/langspec/langspec/attrgram/internal/model"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
)

const (
	// maxCycles bounds the independent cycles reported, for each costs a test.
	maxCycles = 20
	// maxCycleSteps and maxWitness bound what is shown of a cycle: the smallest
	// tree that has one can be exponential in the size of the grammar.
	maxCycleSteps = 200
	maxWitness    = 100_000
	// endless is where lengths stop growing, so that they cannot overflow.
	endless = 1 << 60
)

// Cycle is a cycle among the attribute instances of one derivation tree.
type Cycle struct {
	Rule        *model.Rule       // where it closes
	Production  *model.Production // of that rule
	Steps       []diag.Detail     // each a rule and what it needs
	Conditional bool              // some step stands in a branch that may not be taken
	// Witness is the tokens of a program that has the cycle, if HasWitness.
	Witness    []*model.Symbol
	HasWitness bool
	Shortest   bool // no shorter program has a cycle, those reported earlier aside

	rules []*model.Rule
}

// WellDefined tests whether no derivation tree has a cycle. If one has, it
// returns cycles that share no rule.
func (a *Analysis) WellDefined() (Answer, []Cycle) {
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
		c.Witness = k.sizes.surround(top.Left(), k.sizes.yield(nil, top.Left(), k.found))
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

// sizes holds, by symbol, the shortest phrase and the shortest context.
type sizes struct {
	inside, outside []int64 // in tokens
	best            []*graph
	context         []hole // the zero hole for the start symbol
}

// hole is a place on the right side of a production.
type hole struct {
	in    *graph
	place int
}

func plus(a, b int64) int64 { return min(a+b, endless) }

func (a *Analysis) measure() *sizes {
	const none = endless + 1
	n := len(a.g.Symbols)
	z := &sizes{slices.Repeat([]int64{none}, n), slices.Repeat([]int64{none}, n), make([]*graph, n), make([]hole, n)}
	for _, s := range a.g.Symbols {
		if s.Terminal {
			z.inside[s.Index] = 1
		}
	}
	// beside is the length of a right side but for one place, or none.
	beside := func(pg *graph, hole int) (length int64) {
		a.spend(len(pg.Symbols))
		for place, s := range pg.Symbols {
			if place > 0 && place != hole {
				if z.inside[s.Index] == none {
					return none
				}
				length = plus(length, z.inside[s.Index])
			}
		}
		return length
	}
	q := a.newQueue(a.graphs...)
	for pg := range q.drain {
		if left, length := pg.Left().Index, beside(pg, 0); length < z.inside[left] {
			z.inside[left], z.best[left] = length, pg
			q.add(a.above[left])
		}
	}
	z.outside[a.g.Start.Index] = 0
	q.add(a.below[a.g.Start.Index])
	for pg := range q.drain {
		for place, s := range pg.Symbols {
			if place == 0 || s.Terminal {
				continue
			}
			if length := plus(z.outside[pg.Left().Index], beside(pg, place)); length < z.outside[s.Index] {
				z.outside[s.Index], z.context[s.Index] = length, hole{pg, place}
				q.add(a.below[s.Index])
			}
		}
	}
	return z
}

// yield appends the tokens of a subtree for a symbol; nil is a shortest one.
func (z *sizes) yield(tokens []*model.Symbol, s *model.Symbol, t *subtree) []*model.Symbol {
	if s.Terminal {
		return append(tokens, s)
	}
	if t == nil || t.top == nil {
		t = &subtree{top: z.best[s.Index], length: z.inside[s.Index]}
	}
	if t.length == 0 { // the tree may be huge all the same
		return tokens
	}
	for place := 1; place < len(t.top.Symbols); place++ {
		tokens = z.yield(tokens, t.top.Symbols[place], t.children.at(place))
	}
	return tokens
}

// surround puts a phrase of a symbol into its shortest context.
func (z *sizes) surround(s *model.Symbol, phrase []*model.Symbol) []*model.Symbol {
	for h := z.context[s.Index]; h.in != nil; h = z.context[h.in.Left().Index] {
		var before []*model.Symbol
		for _, sibling := range h.in.Symbols[1:h.place] {
			before = z.yield(before, sibling, nil)
		}
		phrase = slices.Insert(phrase, 0, before...)
		for _, sibling := range h.in.Symbols[h.place+1:] {
			phrase = z.yield(phrase, sibling, nil)
		}
	}
	return phrase
}
