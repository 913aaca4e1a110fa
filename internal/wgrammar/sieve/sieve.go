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
	edges := in.Edges
	starts := make([]int32, in.Last+2) // of the edges from each position
	for _, e := range edges {
		starts[e.From+1]++
	}
	for i := range in.Last + 1 {
		starts[i+1] += starts[i]
	}
	keep = make([]bool, len(edges))
	for i, e := range edges {
		if keep[i] = keep[i] || e.From == 0 && s.follows[cfg.End].Has(e.Terminal); keep[i] {
			furthest = max(furthest, e.To)
			for j := starts[e.To]; j < starts[e.To+1]; j++ {
				keep[j] = keep[j] || s.follows[e.Terminal].Has(edges[j].Terminal)
			}
		}
	}
	for i := len(edges) - 1; i >= 0; i-- {
		e := edges[i]
		goesOn := e.To == in.Last && s.follows[e.Terminal].Has(cfg.End)
		for j := starts[e.To]; j < starts[e.To+1]; j++ {
			goesOn = goesOn || keep[j] && s.follows[e.Terminal].Has(edges[j].Terminal)
		}
		keep[i] = keep[i] && goesOn
	}
	before, after := make([]bounds, in.Last+1), make([]bounds, in.Last+1)
	for _, inv := range s.invariants {
		inv.sift(in, keep, before, after)
	}
	return keep, furthest
}

// bounds are the least and the greatest sum over some paths.
type bounds struct{ least, most int64 }

var noPath = bounds{math.MaxInt64 / 4, math.MinInt64 / 4}

func (b *bounds) extend(from bounds, weight int64) {
	if from != noPath {
		b.least, b.most = min(b.least, from.least+weight), max(b.most, from.most+weight)
	}
}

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
		if e := in.Edges[i]; keep[i] {
			a, b, rest := before[e.From], after[e.To], inv.sum-inv.weights[e.Terminal]
			if keep[i] = a.least+b.least <= rest && rest <= a.most+b.most; keep[i] {
				after[e.From].extend(b, inv.weights[e.Terminal])
			}
		}
	}
}
