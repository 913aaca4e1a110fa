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

func (v vector) small() bool {
	return !slices.ContainsFunc(v, func(x int64) bool { return x > maxWeight || x < -maxWeight })
}

// combine makes v the smallest whole multiple of a·v - b·other.
func (v vector) combine(a, b int64, other vector) {
	var common int64
	for i := range v {
		v[i] = a*v[i] - b*other[i]
		for x := max(v[i], -v[i]); x != 0; {
			common, x = x, common%x
		}
	}
	for i := range v {
		v[i] /= max(common, 1)
	}
}

// invariants starts from the weights that count one terminal each, and keeps
// the combinations under which all productions of a nonterminal weigh the same.
func invariants(g *cfg.Reduced) []invariant {
	counts := make([]vector, len(g.Nonterminals)) // of the terminals in a shortest phrase
	var count func(symbols ...cfg.Symbol) vector
	count = func(symbols ...cfg.Symbol) vector {
		sum := make(vector, len(g.Terminals))
		for _, s := range symbols {
			if s.IsTerminal() {
				sum[s]++
				continue
			}
			if counts[s.Index()] == nil {
				counts[s.Index()] = count(g.Productions[g.ShortestProduction(s)].Right...)
			}
			for t, n := range counts[s.Index()] {
				sum[t] = min(sum[t]+n, maxWeight+1)
			}
		}
		return sum
	}
	var basis []vector
	used := make([]bool, len(g.Terminals))
	for i, p := range g.Productions {
		for _, s := range p.Right {
			if s.IsTerminal() && g.Useful(i) && !used[s] {
				used[s], basis = true, append(basis, count(s))
			}
		}
	}
	for i, p := range g.Productions {
		if !g.Useful(i) {
			continue
		}
		difference := count(p.Right...)
		if !difference.small() || !count(p.Left).small() {
			return nil
		}
		difference.combine(1, 1, count(p.Left))
		at := slices.IndexFunc(basis, func(v vector) bool { return v.dot(difference) != 0 })
		if at < 0 {
			continue
		}
		pivot := basis[at]
		basis = slices.Delete(basis, at, at+1)
		for _, v := range basis[at:] {
			if factors := (vector{pivot.dot(difference), v.dot(difference)}); !factors.small() {
				return nil
			} else if factors[1] != 0 {
				if v.combine(factors[0], factors[1], pivot); !v.small() {
					return nil
				}
			}
		}
	}
	var all []invariant
	for _, weights := range basis[:min(len(basis), maxInvariants)] {
		all = append(all, invariant{weights, weights.dot(count(g.Start))})
	}
	return all
}
