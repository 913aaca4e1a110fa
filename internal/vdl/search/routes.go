package search

import (
	"container/heap"
	"slices"
)

// Routes is a tree of shortest paths from the first state. So two of its paths that part never meet again.
type Routes struct {
	Steps []int64 // of the path to each vertex
	// The last edge of the path to each vertex, and the vertex where that edge starts.
	lastEdge []Edge
	previous []int32
}

// Routes is Dijkstra's algorithm. Most edges are single steps, so many vertices
// have one distance. They wait in a bucket, and only the distances are in the heap.
func (g *Graph) Routes() *Routes {
	n := len(g.vertices)
	r := &Routes{Steps: make([]int64, n), lastEdge: make([]Edge, n), previous: make([]int32, n)}
	buckets := map[int64][]int32{0: {0}}
	distances := &minHeap{0}
	for distances.Len() > 0 {
		distance := heap.Pop(distances).(int64)
		for _, v := range buckets[distance] {
			if r.Steps[v] != distance {
				continue // a shorter path has been found since
			}
			for _, e := range g.Edges(int(v)) {
				next := distance + e.Steps
				isReached := e.To == 0 || r.Steps[e.To] != 0
				if isReached && r.Steps[e.To] <= next {
					continue
				}
				r.Steps[e.To] = next
				r.lastEdge[e.To] = e
				r.previous[e.To] = v
				if buckets[next] == nil {
					heap.Push(distances, next)
				}
				buckets[next] = append(buckets[next], e.To)
			}
		}
		delete(buckets, distance)
	}
	return r
}

// To returns the edges of the path to a vertex.
func (r *Routes) To(v int) (path []Edge) {
	for v != 0 {
		path = append(path, r.lastEdge[v])
		v = int(r.previous[v])
	}
	slices.Reverse(path)
	return path
}

// minHeap is a heap.Interface over distances.
type minHeap []int64

func (h minHeap) Len() int { return len(h) }

func (h minHeap) Less(i, j int) bool { return h[i] < h[j] }

func (h minHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }

func (h *minHeap) Push(x any) { *h = append(*h, x.(int64)) }

func (h *minHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
