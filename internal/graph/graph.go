// Package graph holds algorithms on directed graphs, which are given as the successors of each vertex.
package graph

import (
	"math"
	"slices"
)

// Components returns the strongly connected components, each after all those
// that it reaches. It is Tarjan's algorithm, with an explicit stack in place of
// recursion. A vertex is numbered by its position on the stack of open vertices,
// which orders those just as the time of their visits would.
func Components[V ~int | ~int32](successors [][]V) (components [][]V) {
	const unvisited, assigned = 0, math.MaxInt
	// lowLink has, for an open vertex, 1 + the lowest position in open that it is
	// known to reach. A vertex that has its component lowers no other's.
	lowLink := make([]int, len(successors))
	var open []V // visited, and not yet in a component

	type visit struct {
		vertex   V
		position int // in open
		next     int // the successor to look at
	}
	var path []visit // of the depth-first search
	enter := func(v V) {
		path = append(path, visit{vertex: v, position: len(open)})
		open = append(open, v)
		lowLink[v] = len(open)
	}
	for root := range successors {
		if lowLink[root] == unvisited {
			enter(V(root))
		}
		for len(path) > 0 {
			at := &path[len(path)-1]
			if at.next < len(successors[at.vertex]) {
				successor := successors[at.vertex][at.next]
				if lowLink[successor] == unvisited {
					enter(successor) // this edge is looked at again on the way back
				} else {
					lowLink[at.vertex] = min(lowLink[at.vertex], lowLink[successor])
					at.next++
				}
				continue
			}
			// A vertex that reaches nothing below itself is the root of a
			// component, which is all that is open from it on.
			if lowLink[at.vertex] == at.position+1 {
				component := slices.Clone(open[at.position:])
				for _, v := range component {
					lowLink[v] = assigned
				}
				components = append(components, component)
				open = open[:at.position]
			}
			path = path[:len(path)-1]
		}
	}
	return components
}
