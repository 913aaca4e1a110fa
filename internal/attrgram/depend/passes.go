package depend

import (
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
)

// Sweep is the direction of a depth-first pass over a tree.
type Sweep uint8

// The sweeps.
const (
	LeftToRight Sweep = iota
	RightToLeft
)

func (s Sweep) String() string { return [...]string{"left to right", "right to left"}[s] }

// Pass is one sweep with the attributes that it evaluates.
type Pass struct {
	Sweep      Sweep
	Attributes []*model.Attribute
}

// moment says when a pass through a production reaches an occurrence. In
// A -> B C, going from left to right, the moments are:
//
//	A inherited 0;  B inherited 2, synthesized 3;  C inherited 4, synthesized 5;  A synthesized 7
func (pg *graph) moment(o model.Occurrence, sweep Sweep) int {
	synthesized := o.Attribute.Direction == model.Synthesized
	turn := o.Place
	switch {
	case o.Place == 0 && synthesized:
		turn = len(pg.Symbols)
	case o.Place > 0 && sweep == RightToLeft:
		turn = len(pg.Symbols) - o.Place
	}
	if synthesized {
		return 2*turn + 1
	}
	return 2 * turn
}

// readsTooEarly reports whether a pass reaches a rule before the occurrence that it reads.
func (pg *graph) readsTooEarly(e *edge, sweep Sweep) bool {
	return pg.moment(e.read.Occurrence, sweep) > pg.moment(e.rule.Target, sweep)
}

// localCycle returns the reason if the rules of one production need each other.
func (a *Analysis) localCycle() []diag.Detail {
	for _, pg := range a.graphs {
		if cycle := a.cycle(pg, noOverlay); cycle != nil {
			return append([]diag.Detail{detail(pg.Pos, "the rules of %s need each other", pg)}, pg.explain(cycle, nil)...)
		}
	}
	return nil
}

// SAttributed tests whether all attributes are synthesized and can be evaluated bottom-up.
func (a *Analysis) SAttributed() Answer {
	return a.decide(func() []diag.Detail {
		for _, pg := range a.graphs {
			for _, rule := range pg.Rules {
				if rule.Target.Place > 0 && rule.Target.Attribute.Reader == "" {
					return []diag.Detail{detail(rule.Pos, "%s is inherited, in %s", pg.Name(rule.Target), pg)}
				}
			}
		}
		if given := a.g.Start.Directed(model.Inherited); len(given) > 0 {
			return []diag.Detail{detail(given[0].Pos, "%s is inherited, from given", given[0])}
		}
		return a.localCycle()
	})
}

// LAttributed tests whether each inherited attribute needs only what a
// left-to-right parser has seen: the left side's inherited attributes, the
// symbols before it, tokens included, and other inherited attributes of its own symbol.
func (a *Analysis) LAttributed() Answer {
	return a.decide(func() []diag.Detail {
		for _, pg := range a.graphs {
			for i := range pg.edges {
				if e := &pg.edges[i]; pg.readsTooEarly(e, LeftToRight) {
					return []diag.Detail{pg.describeLate(e, LeftToRight)}
				}
			}
			for i := range pg.positional {
				// Where the left side starts is known from its start, but its text only at its end.
				e := &pg.positional[i]
				if pg.readsTooEarly(e, LeftToRight) && (e.read.Place > 0 || e.read.Attribute.Name == model.Text) {
					return []diag.Detail{pg.describeLate(e, LeftToRight)}
				}
			}
		}
		return a.localCycle()
	})
}

// describeLate words an edge, and says so if a pass reaches its ends in the wrong order.
func (pg *graph) describeLate(e *edge, sweep Sweep) diag.Detail {
	d := pg.describe(e)
	if pg.readsTooEarly(e, sweep) {
		d.Text += ", but a pass from " + sweep.String() + " gets there later"
	}
	return d
}

// productionEdge is an edge with its production.
type productionEdge struct {
	in *graph
	*edge
}

// Passes finds the fewest passes that evaluate each attribute in one fixed
// pass, going through the given sweeps again and again (Bochmann; Jazayeri and
// Walter). Each pass takes every attribute that it can, which is optimal.
// Tokens have their attributes before the first.
func (a *Analysis) Passes(sweeps ...Sweep) (Answer, []Pass) {
	var passes []Pass
	answer := a.decide(func() (reason []diag.Detail) {
		reason = a.localCycle()
		if reason == nil {
			passes, reason = a.assignPasses(sweeps)
		}
		return reason
	})
	return answer, passes
}

// assignPasses returns at least one pass, or else why no number of them is enough.
func (a *Analysis) assignPasses(sweeps []Sweep) (passes []Pass, reason []diag.Detail) {
	readers := make([][]productionEdge, len(a.g.Attributes)) // by the attribute that is read
	for _, pg := range a.graphs {
		for i, e := range pg.edges {
			id := e.read.Attribute.ID
			readers[id] = append(readers[id], productionEdge{pg, &pg.edges[i]})
		}
	}
	unassigned := slices.DeleteFunc(slices.Clone(a.g.Attributes), func(x *model.Attribute) bool { return x.Intrinsic() || x.Kind == model.Local })
	var deadlocks [][]diag.Detail // one for each of the latest passes that took nothing
	for len(passes) == 0 || len(unassigned) > 0 {
		pass := Pass{Sweep: sweeps[len(passes)%len(sweeps)]}
		blame := a.postponed(unassigned, readers, pass.Sweep)
		var later []*model.Attribute
		for _, x := range unassigned {
			if blame[x.ID].edge == nil {
				pass.Attributes = append(pass.Attributes, x)
			} else {
				later = append(later, x)
			}
		}
		passes = append(passes, pass)
		unassigned = later
		if len(pass.Attributes) > 0 || len(unassigned) == 0 {
			deadlocks = nil
			continue
		}
		// An empty pass is no failure until every sweep has been tried in vain.
		deadlocks = append(deadlocks, explainDeadlock(unassigned[0], blame, pass.Sweep))
		if len(deadlocks) == len(sweeps) {
			return nil, slices.Concat(deadlocks...)
		}
	}
	return passes, nil
}

// postponed returns, by attribute, the edge that keeps it out of the next pass,
// or the zero edge. An attribute is postponed if one of its rules reads an
// unassigned attribute too early, or reads a postponed one at all.
func (a *Analysis) postponed(unassigned []*model.Attribute, readers [][]productionEdge, sweep Sweep) []productionEdge {
	a.charge(2 * len(a.g.Attributes))
	blame := make([]productionEdge, len(a.g.Attributes))
	var queue []*model.Attribute
	postpone := func(e productionEdge) {
		target := e.rule.Target.Attribute
		if blame[target.ID].edge == nil {
			blame[target.ID] = e
			queue = append(queue, target)
		}
	}
	for _, x := range unassigned {
		a.charge(4 * len(readers[x.ID]))
		for _, e := range readers[x.ID] {
			if e.in.readsTooEarly(e.edge, sweep) {
				postpone(e)
			}
		}
	}
	for i := 0; i < len(queue); i++ {
		edges := readers[queue[i].ID]
		a.charge(4 * len(edges))
		for _, e := range edges {
			postpone(e)
		}
	}
	return blame
}

// explainDeadlock follows the blame from an attribute, when every one left has
// some. That ends in a cycle of attributes which must share a pass and cannot.
func explainDeadlock(x *model.Attribute, blame []productionEdge, sweep Sweep) []diag.Detail {
	// Walk until an attribute comes again: that one is on the cycle.
	seen := map[*model.Attribute]bool{}
	for !seen[x] {
		seen[x] = true
		x = blame[x.ID].read.Attribute
	}
	reason := []diag.Detail{detail(blame[x.ID].in.Pos, "going from %s, %s would have to be evaluated in a later pass than itself", sweep, x)}
	for e := blame[x.ID]; ; e = blame[e.read.Attribute.ID] {
		if !e.in.carries(e.edge) || e.in.readsTooEarly(e.edge, sweep) {
			reason = append(reason, e.in.describeLate(e.edge, sweep))
		}
		if e.read.Attribute == x {
			return reason
		}
	}
}
