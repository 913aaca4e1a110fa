// Package sieve removes from a lattice, in linear time, edges that no sentence can use.
//
// Where names are spelled letter by letter, every "end" may also be the end of
// a name. A parser then carries one open block for each "end" that it has passed,
// which is quadratic. The sieve knows two things of every sentence: which
// terminal may follow which, and which sums are the same for all, such as the
// begins less the ends. An edge goes if no path through it can meet both.
package sieve

import (
	"math"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/earley"
)

// The sieve is cubic in the terminals, and is left out for a grammar past these sizes.
const (
	maxTerminals   = 256
	maxProductions = 4096
)

// Sieve is safe for concurrent use.
type Sieve struct {
	follows    []cfg.Set // what may come after each terminal; End stands for both ends of the sentence
	invariants []invariant
}

// New returns the sieve of a grammar, or nil if it is too large.
func New(g *cfg.Reduced) *Sieve {
	if len(g.Terminals) > maxTerminals || len(g.Productions) > maxProductions || g.IsEmpty() {
		return nil
	}
	s := &Sieve{invariants: invariants(g)}
	for range g.Terminals {
		s.follows = append(s.follows, g.NewSet())
	}
	s.follows[cfg.End].Include(g.First(g.Start))
	for i, p := range g.Productions {
		for j, x := range p.Right {
			if x.IsTerminal() && g.Useful(i) && g.AddFirst(s.follows[x], p.Right[j+1:]) {
				s.follows[x].Include(g.Follow(p.Left))
			}
		}
	}
	return s
}

// Keep says of each edge whether a sentence may use it. It also returns the
// furthest position that a path reaches on which each terminal may follow the last.
func (s *Sieve) Keep(in *earley.Lattice) (keep []bool, furthest int32) {
	keep, furthest = s.siftByFollowers(in)
	before, after := make([]bounds, in.Last+1), make([]bounds, in.Last+1)
	for _, inv := range s.invariants {
		inv.sift(in, keep, before, after)
	}
	return keep, furthest
}

// siftByFollowers keeps the edges of the paths through the whole lattice on which each terminal may follow the last.
func (s *Sieve) siftByFollowers(in *earley.Lattice) (keep []bool, furthest int32) {
	// The edges from position p are those from starts[p] up to starts[p+1].
	edges := in.Edges
	starts := make([]int32, in.Last+2)
	for _, e := range edges {
		starts[e.From+1]++
	}
	for p := range in.Last + 1 {
		starts[p+1] += starts[p]
	}

	// Forwards: mark the edges that such a path reaches from the start.
	keep = make([]bool, len(edges))
	for i, e := range edges {
		if e.From == 0 && s.follows[cfg.End].Has(e.Terminal) {
			keep[i] = true
		}
		if !keep[i] {
			continue
		}
		furthest = max(furthest, e.To)
		for j := starts[e.To]; j < starts[e.To+1]; j++ {
			keep[j] = keep[j] || s.follows[e.Terminal].Has(edges[j].Terminal)
		}
	}

	// Backwards: unmark those from which none goes on to the end.
	for i := len(edges) - 1; i >= 0; i-- {
		e := edges[i]
		goesOn := e.To == in.Last && s.follows[e.Terminal].Has(cfg.End)
		for j := starts[e.To]; j < starts[e.To+1]; j++ {
			goesOn = goesOn || keep[j] && s.follows[e.Terminal].Has(edges[j].Terminal)
		}
		keep[i] = keep[i] && goesOn
	}
	return keep, furthest
}

// bounds are the least and the greatest sum over some paths.
type bounds struct{ least, most int64 }

var noPath = bounds{math.MaxInt64 / 4, math.MinInt64 / 4}

// extend takes in the paths that are those of from and one more edge.
func (b *bounds) extend(from bounds, weight int64) {
	if from != noPath {
		b.least, b.most = min(b.least, from.least+weight), max(b.most, from.most+weight)
	}
}

// sift drops each edge through which no path can have the invariant's sum. It
// bounds the sums of the paths before and after each position, in room that the caller lends.
func (inv invariant) sift(in *earley.Lattice, keep []bool, before, after []bounds) {
	for i := range before {
		before[i], after[i] = noPath, noPath
	}
	before[0], after[in.Last] = bounds{}, bounds{}
	for i, e := range in.Edges {
		if keep[i] {
			before[e.To].extend(before[e.From], inv.weights[e.Terminal])
		}
	}
	for i := len(in.Edges) - 1; i >= 0; i-- {
		if !keep[i] {
			continue
		}
		e := in.Edges[i]
		left, right := before[e.From], after[e.To]
		needed := inv.sum - inv.weights[e.Terminal]
		keep[i] = left.least+right.least <= needed && needed <= left.most+right.most
		if keep[i] {
			after[e.From].extend(right, inv.weights[e.Terminal])
		}
	}
}
