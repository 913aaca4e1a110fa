package search

import (
	"slices"

	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/rules"
)

// Graph is what a search found. Vertex 0 is the first state.
type Graph struct {
	Machine  *rules.Machine
	Branched bool        // some vertex has several edges
	Results  []Result    // each once, in the order found
	Fault    *Failure    // the first that was found
	Trap     *Trap       // looked for only if there is no fault
	Limit    *expr.Fault // the first that kept a run from being followed

	vertices []vertex
	edges    []Edge
	table    []uint64         // open addressing: half a hash, above 1 + the index of a vertex
	results  map[uint64][]int // indexes into Results, by hash
	ended    bool             // some run has a result or an error

	callEdges *[]callEdge // shared with the graphs of callees
}

// Result is the result of a run, with the final states that have it.
type Result struct {
	Value    value.Value
	Vertices []int
}

// Failure is a step that has a fault.
type Failure struct {
	*expr.Fault
	Vertex int
	Under  int // the number of nodes that lie on its leaf, or NoLeaf
}

// NoLeaf stands for the result of a final state.
const NoLeaf = -1

// Trap is a loop among states from which no run can end.
type Trap struct {
	Vertex int
	Loop   []Edge // from that vertex back to it
}

type vertex struct {
	State
	from, to int32 // its edges
	age      int32 // the steps since the last choice, on the path that found it
	join     int32 // see search.joinOf
	marks    marks
}

type marks uint8

const (
	expanded   marks = 1 << iota
	mayEnd           // it is final, or one of its steps has a fault or is beyond a limit
	racy             // a speculation from here has failed
	stuck            // no step may go first
	unsearched       // it is worth a speculation although it forks
)

// Edge stands for one step or more.
type Edge struct {
	To    int32
	how   int32 // for one chosen step, the number of nodes that lie on its leaf; or one of the constants below
	Steps int64
}

const (
	inOrder   = -1 - iota // steps of the first schedule
	commuting             // steps that may go first
	calling               // the first of callEdges; the others count down from here
)

// Len counts the vertices.
func (g *Graph) Len() int { return len(g.vertices) }

// State returns the state of a vertex.
func (g *Graph) State(v int) *State { return &g.vertices[v].State }

// Edges returns the edges from a vertex.
func (g *Graph) Edges(v int) []Edge { return g.edges[g.vertices[v].from:g.vertices[v].to] }

// Open reports whether a vertex was left unexplored.
func (g *Graph) Open(v int) bool { return g.vertices[v].marks&expanded == 0 }

// Fails reports whether a step from a vertex has a fault or is beyond a limit.
func (g *Graph) Fails(v int) bool { return g.vertices[v].marks&mayEnd != 0 && !g.vertices[v].Final() }

// link adds an edge. The edges of a vertex lie together, and are moved if they must be.
func (g *Graph) link(from int32, e Edge) {
	v := &g.vertices[from]
	if int(v.to) != len(g.edges) {
		old := g.edges[v.from:v.to]
		v.from, g.edges = int32(len(g.edges)), append(g.edges, old...)
	}
	g.edges = append(grown(g.edges), e)
	v.to = int32(len(g.edges))
}

// grown doubles a full slice. Append would add only a quarter, and copy the graph many times over.
func grown[T any](s []T) []T {
	if len(s) < cap(s) {
		return s
	}
	return append(make([]T, 0, 2*len(s)+4), s...)
}

func (g *Graph) intern(s State) (v int32, isNew bool) {
	if 2*len(g.vertices) >= len(g.table) {
		g.rehash()
	}
	tag, mask := s.Hash()>>32, uint64(len(g.table)-1)
	slot := tag & mask
	for ; g.table[slot] != 0; slot = (slot + 1) & mask {
		if v = int32(g.table[slot]) - 1; g.table[slot]>>32 == tag && g.vertices[v].Equal(&s) {
			return v, false
		}
	}
	g.vertices = append(grown(g.vertices), vertex{State: s.kept()})
	g.table[slot] = tag<<32 | uint64(len(g.vertices))
	return int32(len(g.vertices) - 1), true
}

func (g *Graph) rehash() {
	old := g.table
	g.table = make([]uint64, max(8, 4*len(old)))
	mask := uint64(len(g.table) - 1)
	for _, entry := range old {
		if entry != 0 {
			slot := entry >> 32 & mask
			for g.table[slot] != 0 {
				slot = (slot + 1) & mask
			}
			g.table[slot] = entry
		}
	}
}

func (g *Graph) addResult(result value.Value, v int32) {
	if g.results == nil {
		g.results = map[uint64][]int{}
	}
	alike := g.results[result.Hash()]
	for _, i := range alike {
		if value.Equal(g.Results[i].Value, result) {
			g.Results[i].Vertices = append(g.Results[i].Vertices, int(v))
			return
		}
	}
	g.results[result.Hash()] = append(alike, len(g.Results))
	g.Results = append(g.Results, Result{result, []int{int(v)}})
}

// findTrap looks for a loop from which there is no way to an end, nor to a vertex that is still open.
func (g *Graph) findTrap() bool {
	v := slices.Index(g.canEnd(), false)
	if v < 0 {
		return false
	}
	var walk []Edge
	seen := map[int]int{}
	for ; ; v = int(walk[len(walk)-1].To) {
		if start, again := seen[v]; again {
			g.Trap, g.ended = &Trap{Vertex: v, Loop: walk[start:]}, true
			return true
		}
		seen[v], walk = len(walk), append(walk, g.Edges(v)[0])
	}
}

// canEnd spreads backwards from the vertices that may end or are open.
func (g *Graph) canEnd() []bool {
	starts := make([]int32, len(g.vertices)+1) // of each vertex's predecessors
	for v := range g.vertices {
		for _, e := range g.Edges(v) {
			starts[e.To]++
		}
	}
	for v := range g.vertices {
		starts[v+1] += starts[v]
	}
	predecessors, can := make([]int32, starts[len(g.vertices)]), make([]bool, len(g.vertices))
	var todo []int32
	for v := range g.vertices {
		for _, e := range g.Edges(v) {
			starts[e.To]--
			predecessors[starts[e.To]] = int32(v)
		}
		if can[v] = g.vertices[v].marks&(expanded|mayEnd) != expanded; can[v] {
			todo = append(todo, int32(v))
		}
	}
	for len(todo) > 0 {
		v := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		for _, p := range predecessors[starts[v]:starts[v+1]] {
			if !can[p] {
				can[p], todo = true, append(todo, p)
			}
		}
	}
	return can
}
