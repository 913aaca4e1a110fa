package depend

import (
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
)

// This file decides each class straight from its definition, however slowly.

type symbolGraphs = digraph[*model.Attribute]

func naivePaste(p *model.Production, over func(place int) symbolGraphs) digraph[model.Occurrence] {
	d := digraph[model.Occurrence]{}
	for _, rule := range p.Rules {
		for _, read := range rule.Reads {
			d.add(read.Occurrence, rule.Target)
		}
	}
	for place, s := range p.Symbols {
		for _, from := range s.Attributes {
			for _, to := range over(place)[from] {
				d.add(model.Occurrence{Place: place, Attribute: from}, model.Occurrence{Place: place, Attribute: to})
			}
		}
	}
	return d
}

// naiveFixpoint grows graphs by projecting each place of each production that wanted accepts.
func naiveFixpoint(g *model.Grammar, wanted func(place int, from, to *model.Attribute) bool, over func(own symbolGraphs, hole, place int) symbolGraphs) symbolGraphs {
	own := symbolGraphs{}
	for changed := true; changed; {
		changed = false
		for _, p := range g.Productions {
			for hole, s := range p.Symbols {
				if s.Terminal {
					continue
				}
				d := naivePaste(p, func(place int) symbolGraphs { return over(own, hole, place) })
				for _, from := range s.Attributes {
					for _, to := range d.reached(model.Occurrence{Place: hole, Attribute: from}) {
						if to.Place == hole && wanted(hole, from, to.Attribute) && own.add(from, to.Attribute) {
							changed = true
						}
					}
				}
			}
		}
	}
	return own
}

func noCycleUnder(g *model.Grammar, over func(place int) symbolGraphs) bool {
	return !slices.ContainsFunc(g.Productions, func(p *model.Production) bool { return naivePaste(p, over).cyclic() })
}

// naiveNoncircular finds the IO and OI graphs by their definitions, and tests both classes with them.
func naiveNoncircular(g *model.Grammar) (absolutely, symbolwise bool) {
	below := func(io symbolGraphs, _, place int) symbolGraphs {
		if place == 0 {
			return nil
		}
		return io
	}
	io := naiveFixpoint(g, func(place int, from, to *model.Attribute) bool {
		return place == 0 && from.Direction == model.Inherited && to.Direction == model.Synthesized
	}, below)
	both := naiveFixpoint(g, func(place int, from, to *model.Attribute) bool {
		return place > 0 && from.Direction == model.Synthesized && to.Direction == model.Inherited
	}, func(oi symbolGraphs, hole, place int) symbolGraphs {
		switch place {
		case 0:
			return oi
		case hole:
			return nil
		}
		return io
	})
	for from, ends := range io {
		both[from] = ends
	}
	absolutely = noCycleUnder(g, func(place int) symbolGraphs { return below(io, 0, place) })
	return absolutely, absolutely && !both.cyclic()
}

// naiveOrdered is Kastens's construction, with each attribute's set found by repeated relaxation.
func naiveOrdered(g *model.Grammar) bool {
	induced := naiveFixpoint(g, func(int, *model.Attribute, *model.Attribute) bool { return true },
		func(own symbolGraphs, _, _ int) symbolGraphs { return own })
	if induced.cyclic() {
		return false
	}
	// Sets are numbered from the last: odd ones are synthesized.
	set := map[*model.Attribute]int{}
	for range g.Attributes {
		for _, a := range g.Attributes {
			n := 1
			for _, user := range induced[a] {
				n = max(n, set[user])
			}
			if (n%2 == 1) != (a.Direction == model.Synthesized) {
				n++
			}
			set[a] = n
		}
	}
	for _, a := range g.Attributes {
		for _, b := range a.Symbol.Attributes {
			if set[a] > set[b] {
				induced.add(a, b)
			}
		}
	}
	return noCycleUnder(g, func(int) symbolGraphs { return induced })
}

// naivePartitioned tries every total order of every symbol's attributes.
func naivePartitioned(g *model.Grammar, order []*model.Attribute) bool {
	chain := symbolGraphs{}
	for i := 1; i < len(order); i++ {
		if order[i-1].Symbol == order[i].Symbol {
			chain.add(order[i-1], order[i])
		}
	}
	if !noCycleUnder(g, func(int) symbolGraphs { return chain }) {
		return false
	}
	return len(order) == len(g.Attributes) || slices.ContainsFunc(g.Attributes[len(order)].Symbol.Attributes, func(a *model.Attribute) bool {
		return !slices.Contains(order, a) && naivePartitioned(g, append(order, a))
	})
}

// walk lists the groups of occurrences in the order in which a pass meets them.
func walk(p *model.Production, sweep Sweep) [][2]int {
	groups := [][2]int{{0, int(model.Inherited)}}
	for i := 1; i < len(p.Symbols); i++ {
		place := map[Sweep]int{LeftToRight: i, RightToLeft: len(p.Symbols) - i}[sweep]
		groups = append(groups, [2]int{place, int(model.Inherited)}, [2]int{place, int(model.Synthesized)})
	}
	return append(groups, [2]int{0, int(model.Synthesized)})
}

// naivePasses puts off each attribute until its rules find what they read, and
// returns 0 if that never ends.
func naivePasses(g *model.Grammar, sweeps ...Sweep) int {
	if !noCycleUnder(g, func(int) symbolGraphs { return nil }) {
		return 0
	}
	pass, last := map[*model.Attribute]int{}, 0
	for changed := true; changed; {
		changed = false
		for _, p := range g.Productions {
			for _, rule := range p.Rules {
				target := rule.Target.Attribute
				groups := walk(p, sweeps[pass[target]%len(sweeps)])
				when := func(o model.Occurrence) int { return slices.Index(groups, [2]int{o.Place, int(o.Attribute.Direction)}) }
				if slices.ContainsFunc(rule.Reads, func(r model.Read) bool {
					return pass[r.Attribute] > pass[target] || pass[r.Attribute] == pass[target] && when(r.Occurrence) > when(rule.Target)
				}) {
					pass[target]++
					last, changed = max(last, pass[target]), true
				}
			}
		}
		if last > 2*len(g.Attributes) {
			return 0
		}
	}
	return last + 1
}
