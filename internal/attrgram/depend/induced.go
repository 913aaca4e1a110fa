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

// everywhere is the overlay that pastes each symbol's graph at all places.
func (r *relations) everywhere(_ int, s *model.Symbol) matrix { return r.of[s.Index] }

// onTheRight is the overlay that leaves the left side bare.
func (r *relations) onTheRight(place int, s *model.Symbol) matrix {
	if place == 0 {
		return matrix{}
	}
	return r.of[s.Index]
}

// project adds to a symbol's graph the edges that a closed production graph has
// among the attributes at one place, and reports whether any was new. If source is
// a direction, it takes only edges from that direction to the other; if it is
// Undirected, it takes all.
func (a *Analysis) project(r *relations, pg *graph, closed matrix, place int, source model.Direction) (changed bool) {
	s := pg.Symbols[place]
	if s.Terminal {
		return false
	}
	a.charge(2 * len(s.Attributes) * len(s.Attributes))
	first := pg.firstNode[place]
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

// index numbers the pairs of attributes of one symbol.
func (d Dependency) index() int { return d.From.Index*len(d.From.Symbol.Attributes) + d.To.Index }

func (r *relations) has(d Dependency) bool {
	return r.of[d.From.Symbol.Index].has(d.From.Index, d.To.Index)
}

// noteOrigin records which production gave an edge, for the sake of reasons.
func (a *Analysis) noteOrigin(r *relations, d Dependency, p *model.Production) {
	if r.origin == nil {
		return
	}
	s := d.From.Symbol
	if r.origin[s.Index] == nil {
		a.charge(8 * len(s.Attributes) * len(s.Attributes))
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

// because words an edge, with the given names for its ends, by the production that gave it.
func (r *relations) because(d Dependency, from, to string) diag.Detail {
	p := r.origin[d.From.Symbol.Index][d.index()]
	return detail(p.Pos, "%s may need %s, because of %s", to, from, p)
}

// ioGraphs says which synthesized attributes may need which inherited ones through
// a subtree. It is the least fixed point of Kennedy and Warren, found bottom-up.
func (a *Analysis) ioGraphs() *relations {
	if a.io != nil {
		return a.io
	}
	io := a.newRelations()
	pending := a.newWorklist(a.graphs...)
	for pg := range pending.drain {
		m := a.pasted(pg, io.onTheRight)
		a.closeTransitively(m)
		if a.project(io, pg, m, 0, model.Inherited) {
			pending.add(a.usedIn[pg.Left().Index])
		}
	}
	a.io = io
	return io
}

// oiGraphs says which inherited attributes may need which synthesized ones through
// a context. It works top-down: the context of a child is that of its parent, the
// production, and the subtrees of its siblings.
func (a *Analysis) oiGraphs() *relations {
	if a.oi != nil {
		return a.oi
	}
	io := a.ioGraphs()
	oi := a.newRelations()
	pending := a.newWorklist(a.graphs...)
	for pg := range pending.drain {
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
			a.closeTransitively(m)
			if a.project(oi, pg, m, hole, model.Synthesized) {
				pending.add(a.definedBy[child.Index])
			}
		}
	}
	a.oi = oi
	return oi
}

// induce completes Kastens's induced graphs: whatever order one place of a
// symbol needs holds at all of them. It stops at a production that gets a
// cycle, and returns it; the worklist can then be taken up again.
func (a *Analysis) induce(r *relations, pending *worklist) (cyclic *graph) {
	for pg := range pending.drain {
		m := a.pasted(pg, r.everywhere)
		acyclic := a.closeTransitively(m)
		if !acyclic {
			return pg
		}
		a.projectEverywhere(r, pending, pg, m)
	}
	return nil
}

// projectEverywhere projects a closed graph onto each of its symbols, and queues what that affects.
func (a *Analysis) projectEverywhere(r *relations, pending *worklist, pg *graph, closed matrix) {
	for place, s := range pg.Symbols {
		if a.project(r, pg, closed, place, model.Undirected) {
			a.addAround(pending, s)
		}
	}
}

// addAround queues every production in which a symbol occurs.
func (a *Analysis) addAround(q *worklist, s *model.Symbol) {
	a.charge(len(a.definedBy[s.Index]) + len(a.usedIn[s.Index]))
	q.add(a.definedBy[s.Index])
	q.add(a.usedIn[s.Index])
}

// AbsolutelyNoncircular tests whether no production has a cycle under the IO
// graphs of its right side.
func (a *Analysis) AbsolutelyNoncircular() Answer { return a.decide(a.cycleUnderIO) }

// cycleUnderIO describes a cycle that some production has under the IO graphs, or returns nil.
func (a *Analysis) cycleUnderIO() []diag.Detail {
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
		if reason := a.cycleUnderIO(); reason != nil {
			return reason
		}
		for _, s := range a.g.Symbols {
			if reason := a.cycleOfSymbol(s); reason != nil {
				return reason
			}
		}
		return nil
	})
}

// cycleOfSymbol describes a cycle in a symbol's IO and OI graphs together, or returns nil.
func (a *Analysis) cycleOfSymbol(s *model.Symbol) []diag.Detail {
	closure := a.ioWithOI(s)
	acyclic := a.closeTransitively(closure)
	if acyclic {
		return nil
	}
	onCycle := slices.IndexFunc(s.Attributes, func(x *model.Attribute) bool { return closure.has(x.Index, x.Index) })
	cycle := a.ioWithOI(s).path(onCycle, onCycle)
	reason := []diag.Detail{detail(s.Productions[0].Pos, "the IO and OI graphs of %s together have a cycle", s.Name)}
	for i := len(cycle) - 1; i > 0; i-- {
		d := Dependency{s.Attributes[cycle[i-1]], s.Attributes[cycle[i]]}
		source := a.io
		if d.From.Direction == model.Synthesized {
			source = a.oi
		}
		reason = append(reason, source.because(d, d.From.String(), d.To.String()))
	}
	return reason
}

// ioWithOI lays a symbol's IO and OI graphs over each other.
func (a *Analysis) ioWithOI(s *model.Symbol) matrix {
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

// Induced returns the graphs of each symbol, even where they have cycles.
func (a *Analysis) Induced() (bySymbol []Induced, reached *limit.Error) {
	reached = a.attempt(func() {
		all := a.newRelations()
		pending := a.newWorklist(a.graphs...)
		for pg := range pending.drain {
			m := a.pasted(pg, all.everywhere)
			a.closeTransitively(m)
			a.projectEverywhere(all, pending, pg, m)
		}
		for _, s := range a.g.Symbols {
			a.charge(64 * len(s.Attributes) * len(s.Attributes)) // for the lists, and what is made of them
			bySymbol = append(bySymbol, Induced{IO: a.ioGraphs().list(s), OI: a.oiGraphs().list(s), All: all.list(s)})
		}
	})
	return bySymbol, reached
}

// list returns the edges of a symbol's graph.
func (r *relations) list(s *model.Symbol) []Dependency {
	var list []Dependency
	for i, from := range s.Attributes {
		for j := range r.of[s.Index].successors(i) {
			list = append(list, Dependency{from, s.Attributes[j]})
		}
	}
	return list
}
