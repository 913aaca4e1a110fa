package depend

import (
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/cfg"
)

// subtree stands for a derivation tree by the dependencies that it gives its root.
// While a production is being filled in, it stands for the children chosen so far,
// and its graph is over all the occurrences of the production.
type subtree struct {
	graph    matrix
	length   int    // in tokens
	top      *graph // the production at its root; nil for a shortest tree, whose dependencies are not counted on
	children *choice
}

// choice is a list of the subtrees at the places of a production, last first.
// A place that it does not name holds a shortest tree.
type choice struct {
	place   int
	subtree *subtree
	earlier *choice
}

// at returns the subtree that is chosen for a place, or nil.
func (c *choice) at(place int) *subtree {
	for ; c != nil; c = c.earlier {
		if c.place == place {
			return c.subtree
		}
	}
	return nil
}

// knuth is Knuth's exact test, which finds the set of graphs that the subtrees
// of each symbol can have. It is needed where one IO graph for all subtrees is too
// coarse. If one subtree of X makes s1 need i1 and another makes s2 need i2, then
// the rules X.i1 = X.s2 and X.i2 = X.s1 have a cycle with the union of the two,
// but with neither alone.
//
// Three things keep the sets small: an edge is dropped unless the IO and OI graphs
// put it on a cycle; a graph is dropped if another includes it; and children are
// pasted one at a time, so that their combinations merge before they multiply.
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

// newKnuth prepares the test by finding the suspect edges.
func (a *Analysis) newKnuth() *knuth {
	k := &knuth{Analysis: a}
	for _, s := range a.g.Symbols {
		closure := a.ioWithOI(s)
		a.closeTransitively(closure)
		suspects := a.newMatrix(len(s.Attributes))
		for _, d := range a.io.list(s) {
			if closure.has(d.To.Index, d.From.Index) {
				suspects.add(d.From.Index, d.To.Index)
			}
		}
		k.suspects = append(k.suspects, suspects)
	}
	return k
}

// search builds subtrees bottom-up until no set grows, and leaves any cycle in k.found.
func (k *knuth) search() {
	// Each symbol starts with its shortest tree, taken to have no dependencies.
	k.sets = nil
	for _, s := range k.g.Symbols {
		k.sets = append(k.sets, []*subtree{{graph: k.newMatrix(len(s.Attributes)), length: k.g.Syntax.Length(s.Syntax)}})
	}
	pending := k.newWorklist(k.graphs...)
	for pg := range pending.drain {
		left := pg.Left().Index
		for _, t := range k.fill(pg) {
			if k.admit(&k.sets[left], k.projectOntoRoot(t)) {
				pending.add(k.usedIn[left])
			}
		}
		if k.found != nil && !k.shortest {
			return
		}
	}
}

// fill returns the ways of putting known subtrees under a production that leave
// it without a cycle. A way that makes one goes into k.found.
func (k *knuth) fill(pg *graph) []*subtree {
	// around[place] is the fewest tokens that a program has besides the children before that place.
	around := make([]int, len(pg.Symbols)+1)
	around[len(pg.Symbols)] = k.g.Syntax.ContextLength(pg.Left().Syntax)
	for place := len(pg.Symbols) - 1; place > 0; place-- {
		around[place] = addLengths(around[place+1], k.g.Syntax.Length(pg.Symbols[place].Syntax))
	}
	var partial []*subtree
	// consider takes a tree whose children are chosen for the places before next.
	consider := func(t *subtree, next int) {
		programLength := addLengths(t.length, around[next])
		if k.found != nil && programLength >= k.found.length {
			return // it cannot give a shorter witness
		}
		acyclic := k.closeTransitively(t.graph)
		if !acyclic {
			t.length = programLength
			k.found = t
			return
		}
		// The closure keeps the paths through the chosen children, so their own
		// nodes can go. Trees that differ only there then become equal.
		t.graph.isolate(pg.firstNode[1], pg.firstNode[next])
		k.admit(&partial, t)
	}
	consider(&subtree{graph: k.pasted(pg, noOverlay), top: pg}, 1)
	for place := 1; place < len(pg.Symbols); place++ {
		before := partial
		partial = nil
		for _, t := range before {
			for _, child := range k.sets[pg.Symbols[place].Index] {
				m := k.newMatrix(pg.size())
				m.paste(t.graph, 0)
				m.paste(child.graph, pg.firstNode[place])
				chosen := &choice{place: place, subtree: child, earlier: t.children}
				consider(&subtree{graph: m, length: addLengths(t.length, child.length), top: pg, children: chosen}, place+1)
			}
		}
	}
	return partial
}

// addLengths saturates, since lengths may grow exponentially.
func addLengths(a, b int) int { return min(a+b, cfg.Endless) }

// projectOntoRoot keeps the suspect edges that a filled production has on its left
// side. The attributes of that side are the first nodes of its graph.
func (k *knuth) projectOntoRoot(t *subtree) *subtree {
	suspects := k.suspects[t.top.Left().Index]
	m := k.newMatrix(suspects.n)
	for from := range m.n {
		for i, word := range suspects.row(from) {
			m.row(from)[i] = word & t.graph.row(from)[i]
		}
	}
	return &subtree{graph: m, length: t.length, top: t.top, children: t.children}
}

// admit keeps a set an antichain. It adds a subtree unless a member subsumes it,
// drops the members that it subsumes, and reports whether it was added.
func (k *knuth) admit(set *[]*subtree, t *subtree) bool {
	// A tree with more edges closes every cycle that one with fewer does.
	subsumes := func(a, b *subtree) bool {
		return (!k.shortest || a.length <= b.length) && b.graph.isSubgraphOf(a.graph)
	}
	k.charge(len(*set) * (2 + len(t.graph.words)/8))
	if slices.ContainsFunc(*set, func(old *subtree) bool { return subsumes(old, t) }) {
		return false
	}
	*set = slices.DeleteFunc(*set, func(old *subtree) bool { return subsumes(t, old) })
	*set = append(*set, t)
	return true
}

// overlay returns the graphs of a subtree's children.
func (t *subtree) overlay(place int, _ *model.Symbol) matrix {
	if child := t.children.at(place); child != nil {
		return child.graph
	}
	return matrix{}
}
