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

// States draws the states of a run with every step between them, none left out by reduction.
func (t *Teller) States(oneSchedule bool) *engine.Graph {
	var drawing engine.Graph
	add := func(s *search.State) {
		tree := diag.Count(int64(s.Size()), "node")
		if s.Size() <= maxNodesDrawn {
			tree = s.Control().Value().Brief()
		}
		label := strings.Join(append(t.data(s, nil, value.Value.Brief), "s-c: "+tree), "\n")
		drawing.Nodes = append(drawing.Nodes, engine.Vertex{Label: label, Marked: s.Final()})
	}
	end := func(from int, label string) {
		drawing.Edges = append(drawing.Edges, engine.Edge{From: from, To: len(drawing.Nodes), Dashed: true})
		drawing.Nodes = append(drawing.Nodes, engine.Vertex{Label: label})
	}
	g := search.Explore(t.NewEvaluator(), *t.Graph.State(0), search.Options{Plain: true, OneSchedule: oneSchedule, MaxStates: maxDrawn})
	for v := range g.Len() {
		add(g.State(v))
	}
	for v := range g.Len() {
		for _, e := range g.Edges(v) {
			leaf, _ := g.Chosen(v, e)
			drawing.Edges = append(drawing.Edges, engine.Edge{From: v, To: int(e.To), Label: leaf.Call(short)})
		}
		if g.Open(v) && !g.State(v).Final() {
			end(v, "…")
		} else if g.Fails(v) {
			end(v, "error")
		}
	}
	return &drawing
}
