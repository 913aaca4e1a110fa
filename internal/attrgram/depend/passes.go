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

// moment says when a pass through a production reaches an occurrence: first
// the left side's inherited attributes, then each child's inherited and
// synthesized ones, last the left side's synthesized ones.
func (pg *graph) moment(o model.Occurrence, sweep Sweep) int {
	place, synthesized := o.Place, o.Attribute.Direction == model.Synthesized
	switch {
	case place == 0 && synthesized:
		place = len(pg.Symbols)
	case place > 0 && sweep == RightToLeft:
		place = len(pg.Symbols) - place
	}
	if synthesized {
		return 2*place + 1
	}
	return 2 * place
}

// late reports whether a pass reaches what a rule reads only after the rule.
func (pg *graph) late(e *edge, sweep Sweep) bool {
	return pg.moment(e.read.Occurrence, sweep) > pg.moment(e.rule.Target, sweep)
}

// localCycle returns the reason if the rules of one production need each other.
func (a *Analysis) localCycle() []diag.Detail {
	for _, pg := range a.graphs {
		if cycle := a.cycle(pg, nothing); cycle != nil {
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
				if rule.Target.Place > 0 {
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
				if e := &pg.edges[i]; pg.late(e, LeftToRight) {
					return []diag.Detail{pg.describeLate(e, LeftToRight)}
				}
			}
		}
		return a.localCycle()
	})
}

func (pg *graph) describeLate(e *edge, sweep Sweep) diag.Detail {
	d := pg.describe(e)
	if pg.late(e, sweep) {
		d.Text += ", but a pass from " + sweep.String() + " gets there later"
	}
	return d
}

// link is an edge with its production.
type link struct {
	in *graph
	*edge
}

// Passes finds the fewest passes that evaluate each attribute in one fixed
// pass, going through the given sweeps again and again (Bochmann; Jazayeri and
// Walter). Each pass takes every attribute that it can, which is optimal.
// Tokens have their attributes before the first.
func (a *Analysis) Passes(sweeps ...Sweep) (Answer, []Pass) {
	var passes []Pass
	answer := a.decide(func() []diag.Detail {
		if reason := a.localCycle(); reason != nil {
			return reason
		}
		readers := make([][]link, len(a.g.Attributes))
		for _, pg := range a.graphs {
			for i, e := range pg.edges {
				readers[e.read.Attribute.ID] = append(readers[e.read.Attribute.ID], link{pg, &pg.edges[i]})
			}
		}
		rest := slices.DeleteFunc(slices.Clone(a.g.Attributes), (*model.Attribute).Intrinsic)
		var stuck [][]diag.Detail // the reasons of the latest passes, if they took nothing
		for len(passes) == 0 || len(rest) > 0 {
			pass := Pass{Sweep: sweeps[len(passes)%len(sweeps)]}
			blame := a.postponed(rest, readers, pass.Sweep)
			rest = slices.DeleteFunc(rest, func(x *model.Attribute) bool {
				if blame[x.ID].edge == nil {
					pass.Attributes = append(pass.Attributes, x)
				}
				return blame[x.ID].edge == nil
			})
			passes = append(passes, pass)
			if len(pass.Attributes) > 0 || len(rest) == 0 {
				stuck = nil
			} else if stuck = append(stuck, explainStuck(rest[0], blame, pass.Sweep)); len(stuck) == len(sweeps) {
				passes = nil
				return slices.Concat(stuck...)
			}
		}
		return nil
	})
	return answer, passes
}

// postponed returns, by attribute, the edge that keeps it out of the next
// pass, given the attributes that are left.
func (a *Analysis) postponed(rest []*model.Attribute, readers [][]link, sweep Sweep) []link {
	a.spend(2 * len(a.g.Attributes))
	blame := make([]link, len(a.g.Attributes))
	var out []*model.Attribute
	postpone := func(read *model.Attribute, always bool) {
		a.spend(4 * len(readers[read.ID]))
		for _, l := range readers[read.ID] {
			if target := l.rule.Target.Attribute; blame[target.ID].edge == nil && (always || l.in.late(l.edge, sweep)) {
				blame[target.ID], out = l, append(out, target)
			}
		}
	}
	for _, x := range rest {
		postpone(x, false)
	}
	for i := 0; i < len(out); i++ {
		postpone(out[i], true)
	}
	return blame
}

// explainStuck follows the blame from an attribute, when every one left has
// some. That ends in a ring of attributes which must share a pass and cannot.
func explainStuck(x *model.Attribute, blame []link, sweep Sweep) []diag.Detail {
	for seen := map[*model.Attribute]bool{}; !seen[x]; x = blame[x.ID].read.Attribute {
		seen[x] = true
	}
	reason := []diag.Detail{detail(blame[x.ID].in.Pos, "going from %s, %s would have to be evaluated in a later pass than itself", sweep, x)}
	for y := x; len(reason) == 1 || y != x; y = blame[y.ID].read.Attribute {
		reason = append(reason, blame[y.ID].in.describeLate(blame[y.ID].edge, sweep))
	}
	return reason
}
