package depend

import (
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

// Dependency says that one attribute of a symbol may need another.
type Dependency struct{ From, To *model.Attribute }

// relations has a graph for each symbol, over its attributes. Those of
// terminals stay empty, for a terminal is never visited.
type relations struct {
	of []matrix
	// origin has, by symbol and edge, the production that first gave it; nil in a search.
	origin [][]*model.Production
}

func (a *Analysis) newRelations() *relations {
	r := &relations{origin: make([][]*model.Production, len(a.g.Symbols))}
	for _, s := range a.g.Symbols {
		r.of = append(r.of, a.newMatrix(len(s.Attributes)))
	}
	return r
}

func (r *relations) everywhere(_ int, s *model.Symbol) matrix { return r.of[s.Index] }

func (r *relations) onTheRight(place int, s *model.Symbol) matrix {
	if place == 0 {
		return matrix{}
	}
	return r.of[s.Index]
}

// project adds the edges that a closed graph has among the attributes at one
// place, and reports whether any was new. With a direction, it takes only those
// that lead from an attribute of that direction to one of the other.
func (a *Analysis) project(r *relations, pg *graph, closed matrix, place int, source model.Direction) (changed bool) {
	s, first := pg.Symbols[place], pg.first[place]
	if s.Terminal {
		return false
	}
	a.spend(2 * len(s.Attributes) * len(s.Attributes))
	m := r.of[s.Index]
	for i, from := range s.Attributes {
		if source != model.Undirected && from.Direction != source {
			continue
		}
		for j, to := range s.Attributes {
			if closed.has(first+i, first+j) && !m.has(i, j) && i != j && to.Direction != source {
				m.add(i, j)
				changed = true
				a.noteOrigin(r, Dependency{from, to}, pg.Production)
			}
		}
	}
	return changed
}

func (d Dependency) index() int { return d.From.Index*len(d.From.Symbol.Attributes) + d.To.Index }

func (r *relations) has(d Dependency) bool {
	return r.of[d.From.Symbol.Index].has(d.From.Index, d.To.Index)
}

func (a *Analysis) noteOrigin(r *relations, d Dependency, p *model.Production) {
	if r.origin == nil {
		return
	}
	s := d.From.Symbol
	if r.origin[s.Index] == nil {
		a.spend(8 * len(s.Attributes) * len(s.Attributes))
		r.origin[s.Index] = make([]*model.Production, len(s.Attributes)*len(s.Attributes))
	}
	r.origin[s.Index][d.index()] = p
}

// describe words an edge of a symbol's graph at a place of a production.
func (r *relations) describe(pg *graph) func(from, to model.Occurrence) diag.Detail {
	return func(from, to model.Occurrence) diag.Detail {
		return r.because(Dependency{from.Attribute, to.Attribute}, pg.Name(from), pg.Name(to))
	}
}

func (r *relations) because(d Dependency, from, to string) diag.Detail {
	p := r.origin[d.From.Symbol.Index][d.index()]
	return detail(p.Pos, "%s may need %s, because of %s", to, from, p)
}

// ioGraphs says which synthesized attributes may need which inherited ones through a subtree.
func (a *Analysis) ioGraphs() *relations {
	if a.io != nil {
		return a.io
	}
	io, q := a.newRelations(), a.newQueue(a.graphs...)
	for pg := range q.drain {
		m := a.pasted(pg, io.onTheRight)
		a.close(m)
		if a.project(io, pg, m, 0, model.Inherited) {
			q.add(a.above[pg.Left().Index])
		}
	}
	a.io = io
	return io
}

// oiGraphs says which inherited attributes may need which synthesized ones through a context.
func (a *Analysis) oiGraphs() *relations {
	if a.oi != nil {
		return a.oi
	}
	io, oi, q := a.ioGraphs(), a.newRelations(), a.newQueue(a.graphs...)
	for pg := range q.drain {
		for hole, child := range pg.Symbols {
			if hole == 0 || child.Terminal {
				continue
			}
			m := a.pasted(pg, func(place int, s *model.Symbol) matrix {
				switch place {
				case 0:
					return oi.of[s.Index]
				case hole:
					return matrix{}
				}
				return io.of[s.Index]
			})
			a.close(m)
			if a.project(oi, pg, m, hole, model.Synthesized) {
				q.add(a.below[child.Index])
			}
		}
	}
	a.oi = oi
	return oi
}

// induce completes Kastens's induced graphs: whatever order one place of a
// symbol needs holds at all of them. It stops at a production that gets a
// cycle, and returns it; the queue can then be taken up again.
func (a *Analysis) induce(r *relations, q *queue) *graph {
	for pg := range q.drain {
		m := a.pasted(pg, r.everywhere)
		if !a.close(m) {
			return pg
		}
		a.spread(r, q, pg, m)
	}
	return nil
}

func (a *Analysis) spread(r *relations, q *queue, pg *graph, closed matrix) {
	for place, s := range pg.Symbols {
		if a.project(r, pg, closed, place, model.Undirected) {
			a.addAround(q, s)
		}
	}
}

// addAround queues every production in which a symbol occurs.
func (a *Analysis) addAround(q *queue, s *model.Symbol) {
	a.spend(len(a.below[s.Index]) + len(a.above[s.Index]))
	q.add(a.below[s.Index])
	q.add(a.above[s.Index])
}

// AbsolutelyNoncircular tests whether no production has a cycle under the IO
// graphs of its right side.
func (a *Analysis) AbsolutelyNoncircular() Answer { return a.decide(a.absolutely) }

func (a *Analysis) absolutely() []diag.Detail {
	io := a.ioGraphs()
	for _, pg := range a.graphs {
		if cycle := a.cycle(pg, io.onTheRight); cycle != nil {
			head := detail(pg.Pos, "%s has a cycle when the subtrees of each symbol are laid over each other", pg)
			return append([]diag.Detail{head}, pg.explain(cycle, io.describe(pg))...)
		}
	}
	return nil
}

// SymbolwiseNoncircular tests, beyond [Analysis.AbsolutelyNoncircular], whether
// each symbol's IO and OI graphs together have no cycle.
func (a *Analysis) SymbolwiseNoncircular() Answer {
	return a.decide(func() []diag.Detail {
		if reason := a.absolutely(); reason != nil {
			return reason
		}
		for _, s := range a.g.Symbols {
			closed := a.symbolwise(s)
			if a.close(closed) {
				continue
			}
			node := slices.IndexFunc(s.Attributes, func(x *model.Attribute) bool { return closed.has(x.Index, x.Index) })
			cycle := a.symbolwise(s).path(node, node)
			reason := []diag.Detail{detail(s.Productions[0].Pos, "the IO and OI graphs of %s together have a cycle", s.Name)}
			for i := len(cycle) - 1; i > 0; i-- {
				d, r := Dependency{s.Attributes[cycle[i-1]], s.Attributes[cycle[i]]}, a.io
				if d.From.Direction == model.Synthesized {
					r = a.oi
				}
				reason = append(reason, r.because(d, d.From.String(), d.To.String()))
			}
			return reason
		}
		return nil
	})
}

// symbolwise lays a symbol's IO and OI graphs over each other.
func (a *Analysis) symbolwise(s *model.Symbol) matrix {
	m := a.newMatrix(len(s.Attributes))
	m.paste(a.ioGraphs().of[s.Index], 0)
	m.paste(a.oiGraphs().of[s.Index], 0)
	return m
}

// Induced is what may need what among the attributes of a symbol.
type Induced struct {
	IO  []Dependency // through a subtree
	OI  []Dependency // through a context
	All []Dependency // Kastens's induced graph, which includes both
}

// Induced returns the graphs of each symbol.
func (a *Analysis) Induced() (bySymbol []Induced, err *limit.Error) {
	err = a.attempt(func() {
		all, q := a.newRelations(), a.newQueue(a.graphs...)
		for pg := a.induce(all, q); pg != nil; pg = a.induce(all, q) {
			m := a.pasted(pg, all.everywhere)
			a.close(m)
			a.spread(all, q, pg, m)
		}
		for _, s := range a.g.Symbols {
			a.spend(64 * len(s.Attributes) * len(s.Attributes)) // for the lists, and what is made of them
			bySymbol = append(bySymbol, Induced{a.ioGraphs().list(s), a.oiGraphs().list(s), all.list(s)})
		}
	})
	return bySymbol, err
}

func (r *relations) list(s *model.Symbol) []Dependency {
	var list []Dependency
	for i, from := range s.Attributes {
		for j := range r.of[s.Index].successors(i) {
			list = append(list, Dependency{from, s.Attributes[j]})
		}
	}
	return list
}
