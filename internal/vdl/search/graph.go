package search

import (
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/flat"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/control"
	"github.com/langspec/langspec/internal/vdl/rules"
)

// Graph is what a search found. Vertex 0 is the first state.
type Graph struct {
	Machine  *rules.Machine
	Branched bool     // some vertex has several edges
	Results  []Result // each once, in the order found
	Fault    *Failure // the first that was found
	Trap     *Trap    // looked for only if there is no fault
	Limit    *Stop    // the first limit that kept a run from being followed

	vertices []vertex
	edges    []Edge
	byState  flat.Index       // 1 + the index of each vertex
	byResult map[uint64][]int // indexes into Results, by hash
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
	Vertex int // the state before the step
	Offset int // of its leaf, or NoLeaf
}

// NoLeaf stands for the result of a final state.
const NoLeaf = -1

// Stop is a limit, with the instructions in which a run reached it. That state need not be a vertex.
type Stop struct {
	*expr.Fault
	Chain control.Chain
}

// Trap is a loop among states from which no run can end.
type Trap struct {
	Vertex int
	Loop   []Edge // from that vertex back to it
}

type vertex struct {
	State
	firstEdge, edgesEnd int32 // in Graph.edges
	// age counts the steps since the last choice, on the path that found it, up to maxAge.
	age int32
	// forkDepth is the depth of the branches of the outermost fork that this path is in, or 0. See search.forkDepthAt.
	forkDepth int32
	marks     marks
}

const maxAge = 1 << 30

type marks uint8

const (
	closed            marks = 1 << iota // it has all its edges
	mayEnd                              // it is final, or one of its steps has a fault or is beyond a limit
	speculationFailed                   // a speculation from here has been undone
	noneIndependent                     // no step from here may go first
	worthSpeculating                    // although its tree forks
)

// Edge stands for one step or more.
type Edge struct {
	To     int32
	course course
	Steps  int64
}

// course says which steps an edge stands for, in four bytes since there are
// millions of edges. From 0 up it is the offset of the one leaf that is taken.
type course int32

const (
	inOrder   course = -1 - iota // steps of the first schedule
	commuting                    // the steps that the commuter takes
	firstCall                    // the first of Graph.callEdges; the others count down from here
)

func callCourse(index int) course { return firstCall - course(index) }

// call returns the index in Graph.callEdges, if the edge goes through a callee.
func (c course) call() (index int, ok bool) { return int(firstCall - c), c <= firstCall }

// Len counts the vertices.
func (g *Graph) Len() int { return len(g.vertices) }

// State returns the state of a vertex.
func (g *Graph) State(v int) *State { return &g.vertices[v].State }

// Edges returns the edges from a vertex.
func (g *Graph) Edges(v int) []Edge { return g.edges[g.vertices[v].firstEdge:g.vertices[v].edgesEnd] }

// Open reports whether a vertex was left unexplored.
func (g *Graph) Open(v int) bool { return g.vertices[v].marks&closed == 0 }

// Fails reports whether a step from a vertex has a fault or is beyond a limit.
func (g *Graph) Fails(v int) bool { return g.vertices[v].marks&mayEnd != 0 && !g.vertices[v].Final() }

// link adds an edge. The edges of a vertex lie together, so they are first moved to the end if others follow them.
func (g *Graph) link(from int32, e Edge) {
	v := &g.vertices[from]
	if int(v.edgesEnd) != len(g.edges) {
		old := g.edges[v.firstEdge:v.edgesEnd]
		v.firstEdge = int32(len(g.edges))
		g.edges = append(g.edges, old...)
	}
	g.edges = append(withRoom(g.edges), e)
	v.edgesEnd = int32(len(g.edges))
}

// withRoom doubles a slice that is full. Append would add only a quarter, and copy the graph many times over.
func withRoom[T any](s []T) []T {
	if len(s) < cap(s) {
		return s
	}
	return append(make([]T, 0, 2*len(s)+4), s...)
}

// intern returns the one vertex that has a state.
func (g *Graph) intern(s State) (v int32, isNew bool) {
	hash := uint32(s.Hash() >> 32)
	for number := range g.byState.Find(hash) {
		if g.vertices[number-1].Equal(&s) {
			return number - 1, false
		}
	}
	g.vertices = append(withRoom(g.vertices), vertex{State: s.detached()})
	g.byState.Add(hash, int32(len(g.vertices)))
	return int32(len(g.vertices) - 1), true
}

// addResult notes the result of a final state.
func (g *Graph) addResult(result value.Value, v int32) {
	if g.byResult == nil {
		g.byResult = map[uint64][]int{}
	}
	alike := g.byResult[result.Hash()]
	for _, i := range alike {
		if value.Equal(g.Results[i].Value, result) {
			g.Results[i].Vertices = append(g.Results[i].Vertices, int(v))
			return
		}
	}
	g.byResult[result.Hash()] = append(alike, len(g.Results))
	g.Results = append(g.Results, Result{Value: result, Vertices: []int{int(v)}})
}
