package search

import (
	"container/heap"
	"slices"
)

// Routes holds a shortest path from the first state to each vertex. Two paths part once and for all.
type Routes struct {
	Steps []int64 // of each path
	from  []int32
	by    []Edge
}

// Routes is Dijkstra's algorithm.
func (g *Graph) Routes() *Routes {
	n := len(g.vertices)
	r := &Routes{Steps: make([]int64, n), from: make([]int32, n), by: make([]Edge, n)}
	// Vertices wait in buckets by their distance, since most edges are single steps.
	waiting, distances := map[int64][]int32{0: {0}}, &ascending{0}
	for distances.Len() > 0 {
		distance := heap.Pop(distances).(int64)
		for _, v := range waiting[distance] {
			if r.Steps[v] != distance {
				continue
			}
			for _, e := range g.Edges(int(v)) {
				if next := distance + e.Steps; e.To != 0 && (r.Steps[e.To] == 0 || next < r.Steps[e.To]) {
					if r.Steps[e.To], r.from[e.To], r.by[e.To] = next, v, e; waiting[next] == nil {
						heap.Push(distances, next)
					}
					waiting[next] = append(waiting[next], e.To)
				}
			}
		}
		delete(waiting, distance)
	}
	return r
}

// To returns the edges of the path to a vertex.
func (r *Routes) To(v int) (path []Edge) {
	for ; v != 0; v = int(r.from[v]) {
		path = append(path, r.by[v])
	}
	slices.Reverse(path)
	return path
}

type ascending []int64

func (a ascending) Len() int           { return len(a) }
func (a ascending) Less(i, j int) bool { return a[i] < a[j] }
func (a ascending) Swap(i, j int)      { a[i], a[j] = a[j], a[i] }
func (a *ascending) Push(x any)        { *a = append(*a, x.(int64)) }
func (a *ascending) Pop() any {
	last := (*a)[len(*a)-1]
	*a = (*a)[:len(*a)-1]
	return last
}
