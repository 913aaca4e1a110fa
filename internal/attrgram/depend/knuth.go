package depend

import (
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/cfg"
)

// subtree stands for a derivation tree by the dependencies that it gives its root.
// While a production is being filled in, it stands for the children chosen so far.
type subtree struct {
	graph    matrix
	length   int    // in tokens
	top      *graph // nil for a shortest tree, whose dependencies are not counted on
	children *choice
}

// choice is a list of the subtrees at the places of a production, last first.
// A place that it does not name holds a shortest tree.
type choice struct {
	place   int
	subtree *subtree
	earlier *choice
}

func (c *choice) at(place int) *subtree {
	for ; c != nil; c = c.earlier {
		if c.place == place {
			return c.subtree
		}
	}
	return nil
}

// knuth is Knuth's exact test, which finds the set of graphs that the subtrees
// of each symbol can have. Three things keep the sets small: an edge is dropped
// unless the IO and OI graphs put it on a cycle; a graph is dropped if another
// includes it; and children are pasted one at a time, so that their
// combinations merge before they multiply.
type knuth struct {
	*Analysis
	suspects []matrix     // by symbol: the IO edges that might be on a cycle
	sets     [][]*subtree // by symbol
	// shortest makes the search go on after a cycle, for one in a shorter program.
	shortest bool
	// found is a tree in whose top production a cycle closes, with the length
	// of the shortest program that holds it.
	found *subtree
}

func (a *Analysis) newKnuth() *knuth {
	k := &knuth{Analysis: a}
	for _, s := range a.g.Symbols {
		closed, suspects := a.symbolwise(s), a.newMatrix(len(s.Attributes))
		a.close(closed)
		for _, d := range a.io.list(s) {
			if closed.has(d.To.Index, d.From.Index) {
				suspects.add(d.From.Index, d.To.Index)
			}
		}
		k.suspects = append(k.suspects, suspects)
	}
	return k
}

func (k *knuth) search() {
	k.sets = nil
	for _, s := range k.g.Symbols {
		k.sets = append(k.sets, []*subtree{{graph: k.newMatrix(len(s.Attributes)), length: k.g.Syntax.Length(s.Syntax)}})
	}
	q := k.newQueue(k.graphs...)
	for pg := range q.drain {
		left := pg.Left().Index
		for _, t := range k.fill(pg) {
			if k.admit(&k.sets[left], k.root(t)) {
				q.add(k.above[left])
			}
		}
		if k.found != nil && !k.shortest {
			return
		}
	}
}

// fill returns the ways of putting known subtrees under a production that
// leave it without a cycle, and records those that do not.
func (k *knuth) fill(pg *graph) []*subtree {
	// rest[place] is the least length of the places from that one on.
	rest := make([]int, len(pg.Symbols)+1)
	for place := len(pg.Symbols) - 1; place > 0; place-- {
		rest[place] = plus(rest[place+1], k.g.Syntax.Length(pg.Symbols[place].Syntax))
	}
	var partial []*subtree
	try := func(t *subtree, next int) {
		whole := plus(plus(t.length, rest[next]), k.g.Syntax.ContextLength(pg.Left().Syntax))
		switch {
		case k.found != nil && whole >= k.found.length:
		case !k.close(t.graph):
			t.length, k.found = whole, t
		default:
			forget(t.graph, pg.first[1], pg.first[next])
			k.admit(&partial, t)
		}
	}
	try(&subtree{graph: k.pasted(pg, nothing), top: pg}, 1)
	for place := 1; place < len(pg.Symbols); place++ {
		before := partial
		partial = nil
		for _, t := range before {
			for _, child := range k.sets[pg.Symbols[place].Index] {
				m := k.newMatrix(pg.size())
				m.paste(t.graph, 0)
				m.paste(child.graph, pg.first[place])
				try(&subtree{m, plus(t.length, child.length), pg, &choice{place, child, t.children}}, place+1)
			}
		}
	}
	return partial
}

// plus adds lengths, which may grow exponentially.
func plus(a, b int) int { return min(a+b, cfg.Endless) }

// forget removes the edges at the nodes from one up to another. The graph is
// closed, so the paths through them remain.
func forget(m matrix, from, to int) {
	gone := make([]uint64, m.width)
	for node := from; node < to; node++ {
		gone[node>>6] |= 1 << (node & 63)
		clear(m.row(node))
	}
	for node := range m.n {
		for i, word := range gone {
			m.row(node)[i] &^= word
		}
	}
}

// root projects a filled production onto its left side.
func (k *knuth) root(t *subtree) *subtree {
	suspects := k.suspects[t.top.Left().Index]
	m := k.newMatrix(suspects.n)
	for from := range m.n {
		for i, word := range suspects.row(from) {
			m.row(from)[i] = word & t.graph.row(from)[i]
		}
	}
	return &subtree{m, t.length, t.top, t.children}
}

// admit adds a subtree to a set unless a member is as good, and drops those that it beats.
func (k *knuth) admit(set *[]*subtree, t *subtree) bool {
	beats := func(a, b *subtree) bool { return (!k.shortest || a.length <= b.length) && b.graph.within(a.graph) }
	k.spend(len(*set) * (2 + len(t.graph.words)/8))
	if slices.ContainsFunc(*set, func(old *subtree) bool { return beats(old, t) }) {
		return false
	}
	*set = append(slices.DeleteFunc(*set, func(old *subtree) bool { return beats(t, old) }), t)
	return true
}

// overlay returns the graphs of a subtree's children.
func (t *subtree) overlay(place int, _ *model.Symbol) matrix {
	if child := t.children.at(place); child != nil {
		return child.graph
	}
	return matrix{}
}
