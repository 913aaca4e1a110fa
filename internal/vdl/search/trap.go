package search

import (
	"slices"
)

// findTrap sets Trap, if there is a loop from which no path leads to an end, nor to a vertex that is still open.
func (g *Graph) findTrap() {
	v := slices.Index(g.canEnd(), false)
	if v < 0 {
		return
	}
	// Such a vertex has an edge, and leads only to others of its sort. So any walk from it comes to a loop.
	var walk []Edge
	stepAt := map[int]int{}
	for {
		if start, again := stepAt[v]; again {
			g.Trap = &Trap{Vertex: v, Loop: walk[start:]}
			g.ended = true
			return
		}
		stepAt[v] = len(walk)
		next := g.Edges(v)[0]
		walk = append(walk, next)
		v = int(next.To)
	}
}

// canEnd finds the vertices that lead to one that may end or is open, by backward reachability.
func (g *Graph) canEnd() []bool {
	can := make([]bool, len(g.vertices))
	var todo []int32
	for v := range g.vertices {
		if g.Open(v) || g.vertices[v].marks&mayEnd != 0 {
			can[v] = true
			todo = append(todo, int32(v))
		}
	}
	starts, predecessors := g.predecessors()
	for len(todo) > 0 {
		v := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		for _, p := range predecessors[starts[v]:starts[v+1]] {
			if !can[p] {
				can[p] = true
				todo = append(todo, p)
			}
		}
	}
	return can
}

// predecessors reverses the edges by a counting sort. Those of v are list[starts[v]:starts[v+1]].
func (g *Graph) predecessors() (starts, list []int32) {
	// Count the edges into each vertex, and sum up, so that starts[v] is the end of v's part.
	starts = make([]int32, len(g.vertices)+1)
	for v := range g.vertices {
		for _, e := range g.Edges(v) {
			starts[e.To]++
		}
	}
	for v := range g.vertices {
		starts[v+1] += starts[v]
	}
	// Fill each part from its end, which leaves starts[v] at its beginning.
	list = make([]int32, starts[len(g.vertices)])
	for v := range g.vertices {
		for _, e := range g.Edges(v) {
			starts[e.To]--
			list[starts[e.To]] = int32(v)
		}
	}
	return starts, list
}
