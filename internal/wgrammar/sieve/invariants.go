package sieve

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
)

const (
	// maxInvariants bounds the passes over a lattice. A language has about one for each kind of bracket.
	maxInvariants = 16
	// maxWeight keeps the arithmetic exact: past it, no invariant is used.
	maxWeight = 1 << 20
)

// An invariant weighs the terminals so that every sentence has the same sum.
type invariant struct {
	weights vector
	sum     int64
}

type vector []int64

func (v vector) dot(other vector) (sum int64) {
	for i := range v {
		sum += v[i] * other[i]
	}
	return sum
}

func (v vector) tooLarge() bool {
	return slices.ContainsFunc(v, func(x int64) bool { return x > maxWeight || x < -maxWeight })
}

// combine makes v into a·v - b·other, divided by the greatest common divisor of its entries.
func (v vector) combine(a, b int64, other vector) {
	var divisor int64
	for i := range v {
		v[i] = a*v[i] - b*other[i]
		divisor = gcd(divisor, max(v[i], -v[i]))
	}
	for i := range v {
		v[i] /= max(divisor, 1)
	}
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// A counter gives Parikh vectors: how often each terminal occurs in a phrase.
type counter struct {
	*cfg.Reduced
	shortest []vector // by nonterminal, once it is known
}

// count returns the Parikh vector of a shortest phrase of some symbols.
func (c *counter) count(symbols ...cfg.Symbol) vector {
	sum := make(vector, len(c.Terminals))
	for _, s := range symbols {
		if s.IsTerminal() {
			sum[s]++
			continue
		}
		if c.shortest[s.Index()] == nil {
			c.shortest[s.Index()] = c.count(c.Productions[c.ShortestProduction(s)].Right...)
		}
		for t, n := range c.shortest[s.Index()] {
			sum[t] = min(sum[t]+n, maxWeight+1)
		}
	}
	return sum
}

// invariants finds the weights under which all productions of a nonterminal
// weigh the same. Each production gives one linear equation, and the weights are
// a basis of their null space, found by Gaussian elimination.
//
// For "S -> begin S end | x", the first production gives begin + end = 0. That
// leaves the weights (begin: 1, end: -1) with the sum 0, and (x: 1) with the sum 1.
func invariants(g *cfg.Reduced) []invariant {
	c := counter{g, make([]vector, len(g.Nonterminals))}

	// Before any equation, each terminal in use may be counted by itself.
	var basis []vector
	used := make([]bool, len(g.Terminals))
	for i, p := range g.Productions {
		for _, s := range p.Right {
			if s.IsTerminal() && g.Useful(i) && !used[s] {
				used[s] = true
				basis = append(basis, c.count(s))
			}
		}
	}
	// Each production must weigh as much as a shortest phrase of its left side.
	for i, p := range g.Productions {
		if !g.Useful(i) {
			continue
		}
		difference, left := c.count(p.Right...), c.count(p.Left)
		if difference.tooLarge() || left.tooLarge() {
			return nil
		}
		difference.combine(1, 1, left)
		basis = eliminate(basis, difference)
	}
	var all []invariant
	for _, weights := range basis[:min(len(basis), maxInvariants)] {
		all = append(all, invariant{weights, weights.dot(c.count(g.Start))})
	}
	return all
}

// eliminate returns a basis of the combinations under which a difference weighs
// nothing. If the numbers grow too large, it returns none.
func eliminate(basis []vector, difference vector) []vector {
	at := slices.IndexFunc(basis, func(v vector) bool { return v.dot(difference) != 0 })
	if at < 0 {
		return basis
	}
	pivot := basis[at]
	basis = slices.Delete(basis, at, at+1)
	// Under the vectors before the pivot the difference already weighs nothing.
	// From each later one, take as much of the pivot as cancels its weight.
	for _, v := range basis[at:] {
		ofPivot, own := pivot.dot(difference), v.dot(difference)
		if (vector{ofPivot, own}).tooLarge() {
			return nil
		}
		if own != 0 {
			v.combine(ofPivot, own, pivot)
		}
		if v.tooLarge() {
			return nil
		}
	}
	return basis
}
