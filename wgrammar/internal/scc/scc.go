// Package scc finds the strongly connected components of a graph.
package scc

// Find returns the components, each after all those that it reaches, and the
// component of each vertex. It is Tarjan's algorithm.
func Find[V ~int | ~int32](edges [][]V) (components [][]V, of []int) {
	number := make([]int, len(edges))
	of = make([]int, len(edges))
	var stack []V
	count := 0
	var visit func(v V) int
	visit = func(v V) int {
		count++
		low, base := count, len(stack)
		number[v], of[v], stack = count, -1, append(stack, v)
		for _, w := range edges[v] {
			if number[w] == 0 {
				low = min(low, visit(w))
			} else if of[w] < 0 {
				low = min(low, number[w])
			}
		}
		if low == number[v] {
			for _, w := range stack[base:] {
				of[w] = len(components)
			}
			components, stack = append(components, append([]V(nil), stack[base:]...)), stack[:base]
		}
		return low
	}
	for v := range edges {
		if number[v] == 0 {
			visit(V(v))
		}
	}
	return components, of
}
