package depend

import (
	"cmp"
	"fmt"
	"sort"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

// graph is the dependency graph of a production. Its nodes are the occurrences,
// numbered place by place.
type graph struct {
	*model.Production
	firstNode []int // by place; one more entry at the end counts all the nodes
	edges     []edge
	// positional has the reads of what phrases have of themselves. No rule defines that, so it has no node.
	positional []edge
}

// edge leads from an occurrence that a rule reads to the one that it defines.
type edge struct {
	from, to int
	rule     *model.Rule
	read     model.Read
}

// newGraph returns the graph of a production, without the edges of the ignored rules.
func newGraph(p *model.Production, ignored map[*model.Rule]bool) *graph {
	pg := &graph{Production: p, firstNode: make([]int, len(p.Symbols)+1)}
	for place, s := range p.Symbols {
		pg.firstNode[place+1] = pg.firstNode[place] + len(s.Attributes)
	}
	ofLocals := make([][]model.Read, len(p.Locals))
	for _, rule := range p.Rules {
		if ignored[rule] {
			continue
		}
		for _, read := range throughLocals(p, rule.Reads, ofLocals) {
			if read.Attribute.Kind == model.Positional {
				pg.positional = append(pg.positional, edge{rule: rule, read: read})
			} else {
				pg.edges = append(pg.edges, edge{pg.node(read.Occurrence), pg.node(rule.Target), rule, read})
			}
		}
	}
	return pg
}

// throughLocals replaces each read of a local name by what its let reads, so that a
// let changes no class. The answers for the lets are kept in ofLocals.
func throughLocals(p *model.Production, reads []model.Read, ofLocals [][]model.Read) []model.Read {
	if len(p.Locals) == 0 {
		return reads
	}
	type key struct {
		model.Occurrence
		conditional bool
	}
	all := []model.Read{}
	seen := map[key]bool{}
	for _, read := range reads {
		inner := []model.Read{read}
		if a := read.Attribute; a.Kind == model.Local {
			if ofLocals[a.Index] == nil {
				ofLocals[a.Index] = throughLocals(p, p.Locals[a.Index].Reads, ofLocals)
			}
			inner = ofLocals[a.Index]
		}
		for _, r := range inner {
			r.Conditional = r.Conditional || read.Conditional
			if k := (key{r.Occurrence, r.Conditional}); !seen[k] {
				seen[k] = true
				all = append(all, r)
			}
		}
	}
	return all
}

func (pg *graph) size() int { return pg.firstNode[len(pg.Symbols)] }

func (pg *graph) node(o model.Occurrence) int { return pg.firstNode[o.Place] + o.Attribute.Index }

// occurrence is the inverse of node.
func (pg *graph) occurrence(node int) model.Occurrence {
	place := sort.SearchInts(pg.firstNode, node+1) - 1 // the last one that starts at or before the node
	return model.Occurrence{Place: place, Attribute: pg.Symbols[place].Attributes[node-pg.firstNode[place]]}
}

// ruleEdge returns the edge that a rule puts between two nodes, or nil. An
// unconditional one is preferred.
func (pg *graph) ruleEdge(from, to int) *edge {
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
	target := cmp.Or(e.rule.Target.Attribute.Reader, pg.Name(e.rule.Target))
	return diag.Detail{Pos: e.rule.Pos, Text: pg.need(target, e)}
}

// need says that an occurrence needs what an edge reads.
func (pg *graph) need(target string, e *edge) string {
	return fmt.Sprintf("%s needs %s, in %s", target, pg.Name(e.read.Occurrence), pg)
}

// carries reports whether an edge only leads into or out of a helper, and so is no step of a reason.
func (pg *graph) carries(e *edge) bool { return pg.Carries(e.rule, e.read.Occurrence) }

// overlay chooses the graph to paste at a place of a production; the zero matrix is none.
type overlay func(place int, s *model.Symbol) matrix

func noOverlay(int, *model.Symbol) matrix { return matrix{} }

// pasted returns the graph of a production with others laid over its places.
func (a *Analysis) pasted(pg *graph, over overlay) matrix {
	m := a.newMatrix(pg.size())
	a.charge(len(pg.edges) + len(pg.Symbols))
	for _, e := range pg.edges {
		m.add(e.from, e.to)
	}
	for place, s := range pg.Symbols {
		m.paste(over(place, s), pg.firstNode[place])
	}
	return m
}

// newMatrix charges a step for each byte, so that the budget bounds memory too.
func (a *Analysis) newMatrix(n int) matrix {
	if n > maxOccurrences {
		limit.Abort(limit.Reached("attributes in a production", maxOccurrences, "occurrences"))
	}
	a.charge(32 + 8*n*wordsFor(n))
	return newMatrix(n)
}

// cycle returns the nodes of a cycle in a pasted graph, the first one again at
// the end, or nil. It is a shortest one through the first rule that is on any.
func (a *Analysis) cycle(pg *graph, over overlay) []int {
	closure := a.pasted(pg, over)
	acyclic := a.closeTransitively(closure)
	if acyclic {
		return nil
	}
	// The closure says which edge is on a cycle, and the graph itself gives the steps.
	plain := a.pasted(pg, over)
	for _, e := range pg.edges {
		if e.from == e.to {
			return []int{e.to, e.to}
		}
		if closure.has(e.to, e.from) {
			return append(plain.path(e.to, e.from), e.to)
		}
	}
	return nil
}

// explain words each edge of a path, last first, so that it reads as a chain of
// needs. An edge that no rule of the production makes is worded by describePasted.
func (pg *graph) explain(path []int, describePasted func(from, to model.Occurrence) diag.Detail) []diag.Detail {
	var steps []diag.Detail
	for i := len(path) - 1; i > 0; i-- {
		from, to := path[i-1], path[i]
		if e := pg.ruleEdge(from, to); e == nil {
			steps = append(steps, describePasted(pg.occurrence(from), pg.occurrence(to)))
		} else if !pg.carries(e) {
			steps = append(steps, pg.describe(e))
		}
	}
	return steps
}
