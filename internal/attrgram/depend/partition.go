package depend

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
)

// Visit is what passes between a node and its parent in one visit.
type Visit struct{ Inherited, Synthesized []*model.Attribute }

// Partition gives, by symbol, the visits of each nonterminal in order.
type Partition [][]Visit

// latestVisits is Kastens's partition of a symbol's attributes under an acyclic,
// transitive graph: each goes into the last visit that it can. It is built from
// the last visit backwards. The chain i1 -> s1 -> i2 -> s2 gives up s2, then i2,
// then s1, then i1, which makes the two visits {i1} {s1} and {i2} {s2}.
func (a *Analysis) latestVisits(s *model.Symbol, m matrix) []Visit {
	rest := slices.Clone(s.Attributes)
	// take removes the attributes of a direction that no remaining attribute of
	// the other direction needs.
	take := func(d model.Direction) (taken []*model.Attribute) {
		a.charge(len(s.Attributes) * (m.width + 4))
		opposite := make(nodeSet, m.width)
		for _, x := range rest {
			if x.Direction != d {
				opposite.add(x.Index)
			}
		}
		kept := rest[:0]
		for _, x := range rest {
			if x.Direction == d && !m.row(x.Index).meets(opposite) {
				taken = append(taken, x)
			} else {
				kept = append(kept, x)
			}
		}
		rest = kept
		return taken
	}
	var visits []Visit
	for len(visits) == 0 || len(rest) > 0 { // a symbol without attributes is still visited once
		synthesized := take(model.Synthesized)
		inherited := take(model.Inherited)
		visits = append(visits, Visit{inherited, synthesized})
	}
	slices.Reverse(visits)
	return visits
}

// complete returns Kastens's partition for induced graphs that have no cycle,
// and the graphs that put each of its sets before the next.
func (a *Analysis) complete(induced *relations) (Partition, *relations) {
	partition, order := make(Partition, len(a.g.Symbols)), a.newRelations()
	for _, s := range a.g.Symbols {
		if s.Terminal {
			continue
		}
		partition[s.Index] = a.latestVisits(s, induced.of[s.Index])
		a.charge(len(s.Attributes) * len(s.Attributes))
		// An edge from each set to the next is enough, since users of the order close it transitively.
		var previous []*model.Attribute
		for _, visit := range partition[s.Index] {
			for _, set := range [][]*model.Attribute{visit.Inherited, visit.Synthesized} {
				for _, from := range previous {
					for _, to := range set {
						order.of[s.Index].add(from.Index, to.Index)
					}
				}
				previous = set
			}
		}
	}
	return partition, order
}

// acyclicInduced returns the induced graphs, or the reason why no order fits them.
func (a *Analysis) acyclicInduced() (*relations, []diag.Detail) {
	induced := a.newRelations()
	pg := a.induce(induced, a.newWorklist(a.graphs...))
	if pg == nil {
		return induced, nil
	}
	head := detail(pg.Pos, "%s has a cycle when each symbol keeps one order in all its places", pg)
	return nil, append([]diag.Detail{head}, pg.explain(a.cycle(pg, induced.everywhere), induced.describe(pg))...)
}

// Ordered tests whether Kastens's construction gives an order of evaluation.
func (a *Analysis) Ordered() Answer {
	return a.decide(func() []diag.Detail {
		induced, reason := a.acyclicInduced()
		if reason != nil {
			return reason
		}
		partition, order := a.complete(induced)
		for _, pg := range a.graphs {
			if cycle := a.cycle(pg, order.everywhere); cycle != nil {
				head := detail(pg.Pos, "%s has a cycle under Kastens's partition", pg)
				return append([]diag.Detail{head}, explainOrder(pg, cycle, induced, partition)...)
			}
		}
		return nil
	})
}

// explainOrder words a cycle under a partition. Each pasted edge is either induced or due to the partition
// alone.
func explainOrder(pg *graph, cycle []int, induced *relations, partition Partition) []diag.Detail {
	return pg.explain(cycle, func(from, to model.Occurrence) diag.Detail {
		if induced.has(Dependency{from.Attribute, to.Attribute}) {
			return induced.describe(pg)(from, to)
		}
		s := from.Attribute.Symbol
		return detail(s.Productions[0].Pos, "%s comes after %s, for %s is partitioned as %s",
			pg.Name(to), pg.Name(from), s.Name, Spell(partition[s.Index]))
	})
}

// Spell writes the visits of a symbol as their sets, in order.
func Spell(visits []Visit) string {
	var sets []string
	for _, visit := range visits {
		for _, set := range [][]*model.Attribute{visit.Inherited, visit.Synthesized} {
			sets = append(sets, "{"+strings.Join(model.Names(set), ", ")+"}")
		}
	}
	return strings.Join(sets, " ")
}

// Partitioned searches for any partition under which no production has a
// cycle. It returns Kastens's if that is one.
func (a *Analysis) Partitioned() (Answer, Partition) {
	s := &partitionSearch{Analysis: a, failures: make([]int, len(a.graphs))}
	answer := a.decide(func() []diag.Detail {
		induced, reason := a.acyclicInduced()
		if reason != nil {
			return reason
		}
		if s.solve(induced) {
			return nil
		}
		// No single cycle is the reason, so name the worst production and give one example.
		worst := a.graphs[slices.Index(s.failures, slices.Max(s.failures))]
		partition, order := a.complete(induced)
		example, cycle := s.conflict(order)
		return append([]diag.Detail{
			detail(worst.Pos, "every partition leaves a cycle in some production, most often in %s", worst),
			detail(example.Pos, "under Kastens's partition, for one, %s has this cycle", example),
		}, explainOrder(example, cycle, induced, partition)...)
	})
	return answer, s.found
}

// partitionSearch decides the order of pairs of attributes, by backtracking. The problem is NP-complete.
type partitionSearch struct {
	*Analysis
	// failures counts, by production, the dead ends that it led to. The search takes
	// the worst production first (the fail-first principle), so that it does not try
	// every way to settle the other conflicts before one that cannot be settled.
	failures []int
	found    Partition
}

// solve reports whether acyclic induced graphs extend to a partition. Where
// Kastens's completion makes a cycle, some edge of it is the completion's own
// choice: that pair is tried in both orders, the reversed one first.
func (s *partitionSearch) solve(induced *relations) bool {
	partition, order := s.complete(induced)
	pg, cycle := s.conflict(order)
	if pg == nil {
		s.found = partition
		return true
	}
	chosen := chosenEdge(pg, cycle, induced)
	reversed := Dependency{From: chosen.To, To: chosen.From}
	for _, d := range []Dependency{reversed, chosen} {
		if trial, acyclic := s.assume(induced, d); acyclic && s.solve(trial) {
			return true
		}
	}
	s.failures[pg.Index]++
	return false
}

// assume returns a copy of induced graphs with one more edge and all that follows from it.
func (s *partitionSearch) assume(induced *relations, d Dependency) (trial *relations, acyclic bool) {
	trial = &relations{}
	for _, m := range induced.of {
		s.charge(48 + 8*len(m.words))
		trial.of = append(trial.of, m.clone())
	}
	trial.of[d.From.Symbol.Index].add(d.From.Index, d.To.Index)
	pending := s.newWorklist()
	s.addAround(pending, d.From.Symbol)
	return trial, s.induce(trial, pending) == nil
}

// conflict returns the production with the most failures that has a cycle under an order.
func (s *partitionSearch) conflict(order *relations) (*graph, []int) {
	s.charge(16 * len(s.graphs))
	worstFirst := slices.Clone(s.graphs)
	slices.SortStableFunc(worstFirst, func(a, b *graph) int { return s.failures[b.Index] - s.failures[a.Index] })
	for _, pg := range worstFirst {
		if cycle := s.cycle(pg, order.everywhere); cycle != nil {
			return pg, cycle
		}
	}
	return nil, nil
}

// chosenEdge returns an edge of a cycle that neither a rule nor the induced
// graphs demand. There is one, since those alone have no cycle.
func chosenEdge(pg *graph, cycle []int, induced *relations) Dependency {
	for i := 1; ; i++ {
		d := Dependency{pg.occurrence(cycle[i-1]).Attribute, pg.occurrence(cycle[i]).Attribute}
		if pg.ruleEdge(cycle[i-1], cycle[i]) == nil && !induced.has(d) {
			return d
		}
	}
}
