package depend

import (
	"sort"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

// graph is the dependency graph of a production.
type graph struct {
	*model.Production
	first []int // by place, and one more: the node of its first attribute
	edges []edge
}

// edge is a rule's need of an occurrence.
type edge struct {
	from, to int
	rule     *model.Rule
	read     model.Read
}

func newGraph(p *model.Production, ignored map[*model.Rule]bool) *graph {
	pg := &graph{Production: p, first: make([]int, len(p.Symbols)+1)}
	for place, s := range p.Symbols {
		pg.first[place+1] = pg.first[place] + len(s.Attributes)
	}
	for _, rule := range p.Rules {
		if !ignored[rule] {
			for _, read := range rule.Reads {
				pg.edges = append(pg.edges, edge{pg.node(read.Occurrence), pg.node(rule.Target), rule, read})
			}
		}
	}
	return pg
}

func (pg *graph) size() int                   { return pg.first[len(pg.Symbols)] }
func (pg *graph) node(o model.Occurrence) int { return pg.first[o.Place] + o.Attribute.Index }

func (pg *graph) occurrence(node int) model.Occurrence {
	place := sort.SearchInts(pg.first, node+1) - 1
	return model.Occurrence{Place: place, Attribute: pg.Symbols[place].Attributes[node-pg.first[place]]}
}

// direct returns the edge that a rule puts between two nodes, or nil. An
// unconditional one is preferred.
func (pg *graph) direct(from, to int) *edge {
	var found *edge
	for i, e := range pg.edges {
		if e.from == from && e.to == to && (found == nil || found.read.Conditional) {
			found = &pg.edges[i]
		}
	}
	return found
}

// describe words an edge for a reason.
func (pg *graph) describe(e *edge) diag.Detail {
	return detail(e.rule.Pos, "%s needs %s, in %s", pg.Name(e.rule.Target), pg.Name(e.read.Occurrence), pg)
}

// overlay chooses the graph to paste at a place of a production; the zero matrix is none.
type overlay func(place int, s *model.Symbol) matrix

func nothing(int, *model.Symbol) matrix { return matrix{} }

// pasted returns the graph of a production with others laid over its places.
func (a *Analysis) pasted(pg *graph, over overlay) matrix {
	m := a.newMatrix(pg.size())
	a.spend(len(pg.edges) + len(pg.Symbols))
	for _, e := range pg.edges {
		m.add(e.from, e.to)
	}
	for place, s := range pg.Symbols {
		m.paste(over(place, s), pg.first[place])
	}
	return m
}

// newMatrix charges a step for each byte, so that the budget bounds memory too.
func (a *Analysis) newMatrix(n int) matrix {
	if n > maxOccurrences {
		panic(exhausted{limit.Reached("attributes in a production", maxOccurrences, "occurrences")})
	}
	a.spend(32 + n*((n+63)/64)*8)
	return newMatrix(n)
}

// cycle returns the nodes of a cycle in a pasted graph, the first one again at
// the end, or nil. It is a shortest one through the first rule that is on any.
func (a *Analysis) cycle(pg *graph, over overlay) []int {
	closed := a.pasted(pg, over)
	if a.close(closed) {
		return nil
	}
	m := a.pasted(pg, over)
	for _, e := range pg.edges {
		if e.from == e.to {
			return []int{e.to, e.to}
		}
		if closed.has(e.to, e.from) {
			return append(m.path(e.to, e.from), e.to)
		}
	}
	return nil
}

// explain words each edge of a path, last first, so that it reads as a chain
// of needs. Edges that no rule of the production makes are left to indirect.
func (pg *graph) explain(path []int, indirect func(from, to model.Occurrence) diag.Detail) []diag.Detail {
	var steps []diag.Detail
	for i := len(path) - 1; i > 0; i-- {
		if e := pg.direct(path[i-1], path[i]); e != nil {
			steps = append(steps, pg.describe(e))
		} else {
			steps = append(steps, indirect(pg.occurrence(path[i-1]), pg.occurrence(path[i])))
		}
	}
	return steps
}
