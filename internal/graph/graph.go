// Package graph holds algorithms on directed graphs, which are given as the successors of each vertex.
package graph

import "slices"

// Components returns the strongly connected components, each after all those
// that it reaches. It is Tarjan's algorithm, without recursion.
func Components[V ~int | ~int32](successors [][]V) (components [][]V) {
	type visit struct {
		vertex V
		next   int // the successor to look at
		base   int // where the vertex is in open
	}
	const closed = int(^uint(0) >> 1)
	low := make([]int, len(successors)) // 0 before the visit; then 1 + the lowest place in open that it reaches
	var open []V
	var path []visit
	enter := func(v V) {
		path, open = append(path, visit{vertex: v, base: len(open)}), append(open, v)
		low[v] = len(open)
	}
	for root := range successors {
		if low[root] == 0 {
			enter(V(root))
		}
		for len(path) > 0 {
			at := &path[len(path)-1]
			if at.next < len(successors[at.vertex]) {
				if w := successors[at.vertex][at.next]; low[w] == 0 {
					enter(w)
				} else {
					low[at.vertex] = min(low[at.vertex], low[w])
					at.next++
				}
				continue
			}
			if low[at.vertex] == at.base+1 {
				for _, v := range open[at.base:] {
					low[v] = closed
				}
				components, open = append(components, slices.Clone(open[at.base:])), open[:at.base]
			}
			path = path[:len(path)-1]
		}
	}
	return components
}
