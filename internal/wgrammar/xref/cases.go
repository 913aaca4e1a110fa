package xref

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// maxCases bounds the case analysis of one equation. A predicate joins a few
// others by "and", and the word may also hide in a few of its variables.
const maxCases = 64

// Cases lists what the wanted variables on the right of an equation can stand
// for, where no cut settles it: "A and B and C = THING1 and THING2" has two
// cases. Should the boundary fall inside a variable on the left, its two halves
// are segments: new variables, numbered from fresh, that only this linker
// knows; if fresh is negative, there is then just one case, which says nothing. Every solution is an instance of one of the cases.
func (l *Linker) Cases(e Equation, wanted func(hyper.Item) bool, fresh int) []hyper.Substitution {
	_, ground := e.Left.Ground()
	c := caseSplit{Linker: l, fresh: fresh}
	at := 0
	for i, it := range e.Right {
		// Between two variables the boundary could be anywhere, and cases would tell nothing.
		if it.IsVar() && wanted(it) && (ground || (i == 0 || !e.Right[i-1].IsVar()) && (i == len(e.Right)-1 || !e.Right[i+1].IsVar())) {
			c.variables = append(c.variables, int32(at))
		}
		at += max(len(it.Marks), 1)
	}
	if len(c.variables) > 0 {
		if c.g = l.product(e.Left, e.Right); c.g != nil && c.split(c.g.useful(c.g.arcs)) {
			return c.cases
		}
	}
	return []hyper.Substitution{nil}
}

type caseSplit struct {
	*Linker
	g         *product
	variables []int32 // atoms of the right side
	fresh     int
	cases     []hyper.Substitution
}

func (c *caseSplit) crosses(a arc, boundary int32) bool {
	return c.g.nodes[a.from][1].atom < boundary && boundary <= c.g.nodes[a.to][1].atom
}

// crossings returns where the left side is when the right comes to an atom.
func (c *caseSplit) crossings(arcs []arc, boundary int32) (atoms, states []int32) {
	for _, a := range arcs {
		if c.crosses(a, boundary) {
			at := c.g.nodes[a.to][0]
			atoms, states = append(atoms, at.atom), append(states, at.state)
		}
	}
	slices.Sort(atoms)
	slices.Sort(states)
	return slices.Compact(atoms), slices.Compact(states)
}

// split divides the arcs until each boundary falls in one atom of the left side.
func (c *caseSplit) split(arcs []arc) bool {
	if len(c.cases) == maxCases || !c.budget.Spend(int64(len(arcs))) {
		return false
	}
	if c.fresh < 0 && slices.ContainsFunc(c.variables, func(v int32) bool { return c.inside(arcs, v) != nil || c.inside(arcs, v+1) != nil }) {
		return false
	}
	for _, v := range c.variables {
		for _, boundary := range [2]int32{v, v + 1} {
			atoms, _ := c.crossings(arcs, boundary)
			if len(atoms) == 1 {
				continue
			}
			for _, atom := range atoms {
				kept := slices.DeleteFunc(slices.Clone(arcs), func(a arc) bool {
					return c.crosses(a, boundary) && c.g.nodes[a.to][0].atom != atom
				})
				if !c.split(c.g.useful(kept)) {
					return false
				}
			}
			return true
		}
	}
	s := hyper.Substitution{}
	for _, v := range c.variables {
		s[c.g.sides[1].atoms[v].Var] = c.between(arcs, v)
	}
	c.cases = append(c.cases, s)
	return true
}

// inside returns the variable that has read something when the right side comes to a boundary.
func (c *caseSplit) inside(arcs []arc, boundary int32) *part {
	for _, a := range arcs {
		if at := c.g.nodes[a.to][0].atom; c.crosses(a, boundary) && c.g.nodes[a.from][0].atom == at {
			return c.g.sides[0].atoms[at].part
		}
	}
	return nil
}

// between returns the stretch of the left side that an atom of the right one reads.
func (c *caseSplit) between(arcs []arc, atom int32) hyper.Notion {
	left := &c.g.sides[0]
	first, entries := c.crossings(arcs, atom)
	last, exits := c.crossings(arcs, atom+1)
	from, to := int(first[0]), int(last[0])
	head, tail := c.inside(arcs, atom), c.inside(arcs, atom+1)
	var n hyper.Notion
	if from == to {
		if tail != nil {
			n = append(n, c.segment(tail, entries, exits))
		}
		return n
	}
	if head != nil {
		n, from = append(n, c.segment(head, entries, nil)), from+1
	}
	if n = append(n, left.notion(from, to, nil)...); tail != nil {
		n = append(n, c.segment(tail, tail.starts, exits))
	}
	return n
}

// segment returns a new variable for what a part reads from some states to
// others; with no others given, to its end.
func (c *caseSplit) segment(whole *part, starts, ends []int32) hyper.Item {
	if ends == nil {
		for state, accepts := range whole.accepting {
			if accepts {
				ends = append(ends, int32(state))
			}
		}
	}
	key := fmt.Sprintf("%p %v %v", whole.dfa, starts, ends)
	p, ok := c.segments[key]
	if !ok {
		p = &part{meta: hyper.Meta(len(c.parts)), base: whole.base, dfa: whole.dfa, starts: starts}
		p.accepting = make([]bool, len(whole.accepting))
		for _, state := range ends {
			p.accepting[state] = true
		}
		c.segments[key], c.parts = p, append(c.parts, p)
	}
	c.fresh++
	return hyper.Item{Var: hyper.Var(c.fresh - 1), Meta: p.meta}
}

// HasSegments reports whether some notion has a variable that Cases or Narrow made.
func (l *Linker) HasSegments(notions ...hyper.Notion) bool {
	return slices.ContainsFunc(meta.Used(notions...), func(m hyper.Meta) bool { return int(m) >= len(l.Info) })
}
