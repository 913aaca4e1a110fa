package xref

import (
	"cmp"

	"github.com/langspec/langspec/internal/flat"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// The sides of a product, as indices.
const (
	leftSide  = 0
	rightSide = 1
)

// A node is a place in each side.
type node [2]place

// An arc joins two nodes, by their indices.
type arc struct{ from, to int32 }

// A product is the product automaton of two sides, as a graph. A path from the
// source to the final node is one way for both to read the same marks.
//
// It departs from the textbook construction in one respect: all that two variables
// read together, until one of them ends, is a single arc. So the graph shows only
// how the atoms line up, and stays small where the automata are large.
type product struct {
	sides [2]side
	nodes []node
	arcs  []arc
	final int32 // source, if there is no path
}

// source is the node before the start. It has no places of its own.
const source int32 = 0

// maxArcs bounds the memory of a product, at several times the largest for ALGOL 68.
const maxArcs = 1 << 21

// isViable reports whether the places of a node can read some byte together, or both are ends.
func (g *product) isViable(at node) bool {
	left, right := &g.sides[leftSide], &g.sides[rightSide]
	a, b := at[leftSide], at[rightSide]
	if left.isEnd(a) || right.isEnd(b) {
		return left.isEnd(a) && right.isEnd(b)
	}
	x, y := &left.atoms[a.atom], &right.atoms[b.atom]
	switch {
	case x.domain == nil:
		return right.read(b, x.Marks[0]) != meta.Dead
	case y.domain == nil:
		return left.read(a, y.Marks[0]) != meta.Dead
	}
	for _, e := range x.domain.dfa.Edges[a.state] {
		if y.domain.dfa.Step(b.state, e.Byte) != meta.Dead {
			return true
		}
	}
	return false
}

// intersect returns the product of two notions, or nil if it is too large or the
// budget runs out. The result is valid until the next call.
func (l *Linker) intersect(left, right hyper.Notion) *product {
	if l.Exhausted() {
		return nil
	}
	b := productBuilder{Linker: l, g: &l.scratch}
	if limit.Catch(func() { b.build(left, right) }) != nil {
		return nil
	}
	return b.g
}

type productBuilder struct {
	*Linker
	g       *product
	numbers flat.Index // of the nodes
	open    [2][]place // memory for the places that follow a node
}

// build adds the nodes that the start leads to, breadth first.
func (b *productBuilder) build(leftNotion, rightNotion hyper.Notion) {
	g := b.g
	left, right := &g.sides[leftSide], &g.sides[rightSide]
	b.load(left, leftNotion)
	b.load(right, rightNotion)
	b.budget.Charge(int64(len(left.places)+len(right.places)) / 4)
	g.nodes = append(g.nodes[:0], node{{atom: -1}, {atom: -1}})
	g.arcs = g.arcs[:0]
	g.final = source

	b.connect(source, left.entries[0], right.entries[0])
	for i := source + 1; int(i) < len(g.nodes); i++ {
		if len(g.arcs) > maxArcs {
			limit.Abort(limit.Reached("the product of two hypernotions", maxArcs, "arcs"))
		}
		if left.isEnd(g.nodes[i][leftSide]) {
			g.final = i // the node is viable, so the right side has ended too
		} else {
			b.expand(i)
		}
	}
}

// expand adds the arcs that leave a node.
func (b *productBuilder) expand(from int32) {
	left, right := &b.g.sides[leftSide], &b.g.sides[rightSide]
	p, q := b.g.nodes[from][leftSide], b.g.nodes[from][rightSide]
	x, y := &left.atoms[p.atom], &right.atoms[q.atom]

	// If either atom is a byte, both sides read that.
	if x.domain == nil || y.domain == nil {
		next := cmp.Or(x.Marks, y.Marks)[0]
		b.connect(from, b.openAt(leftSide, p.atom, left.read(p, next)), b.openAt(rightSide, q.atom, right.read(q, next)))
		return
	}

	// Two variables read on together until the left one ends, whatever the right one does...
	run := jointRun{[2]*domain{x.domain, y.domain}, statePair{p.state, q.state}}
	for _, at := range b.statesAtExit(exit{run, leftSide, x.following}) {
		b.connect(from, left.entries[p.atom+1], b.openAt(rightSide, q.atom, at[rightSide]))
	}
	// ... or until the right one ends, and the left one goes on.
	for _, at := range b.statesAtExit(exit{run, rightSide, y.following}) {
		b.connect(from, []place{{p.atom, at[leftSide]}}, right.entries[q.atom+1])
	}
}

// openAt returns the open places of one side. They are valid until the next call for that side.
func (b *productBuilder) openAt(side int, atom, state int32) []place {
	b.open[side] = b.g.sides[side].appendOpen(b.open[side][:0], place{atom, state})
	return b.open[side]
}

// connect adds an arc from a node to each viable pair of a left and a right place.
func (b *productBuilder) connect(from int32, lefts, rights []place) {
	g := b.g
	b.budget.Charge(1 + int64(len(lefts)*len(rights))/4)
	for _, p := range lefts {
		for _, q := range rights {
			at := node{p, q}
			if !g.isViable(at) {
				continue
			}
			g.arcs = append(g.arcs, arc{from, b.numberOf(at)})
			b.budget.Charge(1)
		}
	}
}

// numberOf returns the index of a node, which is added if it is new.
func (b *productBuilder) numberOf(at node) int32 {
	const golden = 0x9E3779B97F4A7C15 // multiplicative hashing
	var mixed uint64
	for _, p := range at {
		mixed = (mixed>>32 ^ mixed ^ uint64(p.atom)<<32 ^ uint64(p.state)) * golden
	}
	hash := uint32(mixed >> 32)
	for number := range b.numbers.Find(hash) {
		if b.g.nodes[number] == at {
			return number
		}
	}
	number := int32(len(b.g.nodes))
	b.g.nodes = append(b.g.nodes, at)
	b.numbers.Add(hash, number)
	return number
}

// trim returns those of some arcs that lie on a path from the source to the final node.
func (g *product) trim(arcs []arc) []arc {
	backwards := func(a arc) (int32, int32) { return a.to, a.from }
	forwards := func(a arc) (int32, int32) { return a.from, a.to }
	return g.reachable(g.reachable(arcs, g.final, backwards), source, forwards)
}

// reachable returns the arcs that a breadth-first search from a root meets. The
// function ends says which way an arc is followed.
func (g *product) reachable(arcs []arc, root int32, ends func(arc) (tail, head int32)) []arc {
	// The arcs that leave each node form a linked list. Arc i has the number i+1, and 0 ends a list.
	first := make([]int32, len(g.nodes))
	next := make([]int32, len(arcs)+1)
	for i, a := range arcs {
		tail, _ := ends(a)
		next[i+1] = first[tail]
		first[tail] = int32(i + 1)
	}
	met := make([]arc, 0, len(arcs))
	visit := func(at int32) {
		for number := first[at]; number != 0; number = next[number] {
			met = append(met, arcs[number-1])
		}
		first[at] = 0 // a second visit finds no arcs
	}
	// The arcs that have been met are also the queue.
	visit(root)
	for i := 0; i < len(met); i++ {
		_, head := ends(met[i])
		visit(head)
	}
	return met
}
