package sieve

import (
	"math/rand/v2"
	"testing"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/limit"
)

// TestKeepsEveryParse checks, on random grammars and lattices, that no edge of the forest is dropped.
func TestKeepsEveryParse(t *testing.T) {
	parsed, dropped := 0, 0
	for seed := range uint64(3000) {
		r := rand.New(rand.NewPCG(seed, 0))
		g := cfg.New()
		var symbols []cfg.Symbol
		for range 3 {
			symbols = append(symbols, g.AddTerminal(cfg.Terminal{}), g.AddNonterminal("", g.Terminals[0].Pos))
		}
		g.Start = symbols[1]
		for i := range 5 {
			p := cfg.Production{Left: symbols[i%3*2+1]}
			for range r.IntN(4) {
				p.Right = append(p.Right, symbols[r.IntN(len(symbols))])
			}
			g.AddProduction(p)
		}
		in := &earley.Lattice{Last: 1 + r.Int32N(6)}
		for from := range in.Last {
			for range 3 {
				in.Edges = append(in.Edges, earley.Edge{Terminal: symbols[2*r.IntN(3)], From: from, To: min(from+1+r.Int32N(2), in.Last)})
			}
		}
		reduced := cfg.Reduce(g)
		forest, _, _ := earley.New(reduced).Parse(in, limit.Work{}.Budget(1<<30))
		if forest == nil {
			continue
		}
		keep, _ := New(reduced).Keep(in)
		seen := map[earley.Node]bool{}
		for stack := []earley.Node{forest.Root()}; len(stack) > 0; stack = stack[1:] {
			if n := stack[0]; n.IsLeaf() && !keep[n.Edge()] {
				t.Fatalf("seed %d: edge %d is dropped", seed, n.Edge())
			} else if !n.IsLeaf() && !seen[n] {
				seen[n] = true
				for _, children := range forest.Derivations(n) {
					stack = append(stack, children...)
				}
			}
		}
		parsed++
		for _, kept := range keep {
			if !kept {
				dropped++
			}
		}
	}
	if parsed < 300 || dropped < parsed {
		t.Errorf("only %d lattices were parsed, and %d edges dropped", parsed, dropped)
	}
}
