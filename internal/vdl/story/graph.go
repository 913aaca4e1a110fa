package story

import (
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/search"
)

const (
	// maxDrawn bounds the states of a drawing; no larger one can be read, or laid out in good time.
	maxDrawn = 1000
	// maxNodesDrawn bounds a control tree that is printed for each state.
	maxNodesDrawn = 1000
)

// States draws the states of a run with every step between them. It searches again, without any reduction.
func (t *Teller) States(oneSchedule bool) *engine.Graph {
	opts := search.Options{Plain: true, OneSchedule: oneSchedule, MaxStates: maxDrawn}
	g := search.Explore(t.NewEvaluator(), *t.Graph.State(0), opts)

	// The nodes of the drawing are the vertices, and after them the marks for runs that do not go on.
	var drawing engine.Graph
	for v := range g.Len() {
		drawing.Nodes = append(drawing.Nodes, t.drawState(g.State(v)))
	}
	addMark := func(from int, label string) {
		drawing.Edges = append(drawing.Edges, engine.Edge{From: from, To: len(drawing.Nodes), Dashed: true})
		drawing.Nodes = append(drawing.Nodes, engine.Vertex{Label: label})
	}
	for v := range g.Len() {
		for _, e := range g.Edges(v) {
			leaf, _ := g.Chosen(v, e)
			drawing.Edges = append(drawing.Edges, engine.Edge{From: v, To: int(e.To), Label: leaf.Call(short)})
		}
		if g.Open(v) && !g.State(v).Final() {
			addMark(v, "…")
		} else if g.Fails(v) {
			addMark(v, "error")
		}
	}
	return &drawing
}

func (t *Teller) drawState(s *search.State) engine.Vertex {
	tree := diag.Count(s.Size(), "node")
	if s.Size() <= maxNodesDrawn {
		tree = s.Control().Value().Brief()
	}
	lines := append(t.data(s, value.Value.Brief), "s-c: "+tree)
	return engine.Vertex{Label: strings.Join(lines, "\n"), Marked: s.Final()}
}
