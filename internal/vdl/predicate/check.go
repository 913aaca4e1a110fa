package predicate

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/graph"
	"github.com/langspec/langspec/internal/value"
)

// inhabitants says what is known to satisfy a predicate.
type inhabitants uint8

const (
	null inhabitants = 1 << iota
	other
)

// census finds what satisfies each predicate, as a least fixed point.
type census struct {
	found []inhabitants
	users [][]*Predicate // those whose definitions mention each one
}

// parts lists the predicates that p mentions.
func (p *Predicate) parts() []*Predicate {
	parts := slices.Clone(p.includes)
	for _, f := range p.own {
		for _, field := range f.fields {
			parts = append(parts, field.content)
		}
		for _, g := range f.families {
			parts = append(parts, g.selector, g.content)
		}
	}
	return parts
}

func (c *census) of(p *Predicate) (found inhabitants) {
	for _, q := range p.includes {
		found |= c.found[q.index]
	}
	for _, f := range p.own {
		if f.kinds.has(value.NullKind) {
			found |= null
		}
		if f.shape == object && c.canBuild(f) || f.shape != object && f.kinds != kindsOf(value.NullKind) {
			found |= other
		}
	}
	return found
}

// canBuild reports whether every field can be satisfied, and some component can be other than null.
func (c *census) canBuild(f *form) bool {
	var some inhabitants
	for _, field := range f.fields {
		if c.found[field.content.index] == 0 {
			return false
		}
		some |= c.found[field.content.index]
	}
	for _, g := range f.families {
		some |= c.found[g.selector.index] & c.found[g.content.index]
	}
	return some&other != 0
}

func (c *census) spread(todo []*Predicate) {
	for len(todo) > 0 {
		p := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if more := c.of(p) &^ c.found[p.index]; more != 0 {
			c.found[p.index] |= more
			todo = append(todo, c.users[p.index]...)
		}
	}
}

// checkEmpty reports the predicates that nothing satisfies, and those that
// name themselves as an alternative. A predicate that is empty only because
// another is goes unreported: each group is taken as mended before the groups
// that depend on it are judged.
func (t *Table) checkEmpty() {
	c := census{found: make([]inhabitants, len(t.all)), users: make([][]*Predicate, len(t.all))}
	for _, p := range t.all {
		for _, part := range p.parts() {
			c.users[part.index] = append(c.users[part.index], p)
		}
	}
	c.spread(slices.Clone(t.all))
	isEmpty := func(p *Predicate) bool { return c.found[p.index] == 0 }
	emptyParts := func(p *Predicate) []*Predicate {
		return slices.DeleteFunc(p.parts(), func(q *Predicate) bool { return !isEmpty(q) })
	}
	t.checkLoops(isEmpty)
	for _, group := range t.groups(emptyParts) {
		group = slices.DeleteFunc(group, func(p *Predicate) bool { return !isEmpty(p) })
		for _, p := range group {
			switch {
			case len(group) == 1 && len(p.own) == 1:
				t.d.Errorf(p.own[0].owner.Pos, diag.EmptyPredicate, "nothing satisfies %s: all its components must be null, and an object without components is null itself", p.own[0].owner.name())
			case t.byName[p.Text] != p:
			case len(p.forms) == 0:
				t.d.Errorf(p.Pos, diag.EmptyPredicate, "nothing satisfies %s: its alternatives only lead back to it", p.Text)
			default:
				t.d.Errorf(p.Pos, diag.EmptyPredicate, "nothing satisfies %s: every such object would have to contain another without end; add an alternative that stops, such as 'or is-null'", p.Text)
			}
		}
		var users []*Predicate
		for _, p := range group {
			c.found[p.index] = other
			users = append(users, c.users[p.index]...)
		}
		c.spread(users)
	}
}

// name is what a message that points at the predicate calls it.
func (p *Predicate) name() string {
	if p.Text == anonymousObject {
		return "this predicate"
	}
	return p.Text
}

func (t *Table) checkLoops(isEmpty func(*Predicate) bool) {
	for _, group := range t.groups(func(p *Predicate) []*Predicate { return p.includes }) {
		if len(group) == 1 && !slices.Contains(group[0].includes, group[0]) {
			continue
		}
		group = slices.DeleteFunc(group, func(p *Predicate) bool { return t.byName[p.Text] != p || isEmpty(p) })
		slices.SortFunc(group, func(a, b *Predicate) int { return diag.Compare(a.Pos, b.Pos) })
		if len(group) == 0 {
			continue
		}
		loop := t.d.Warnf(group[0].Pos, diag.PredicateLoop, "%s leads back to itself without selecting a component, so that alternative adds nothing", group[0].Text)
		for _, p := range group[1:] {
			loop.Details = append(loop.Details, diag.Detail{Pos: p.Pos, Text: "through " + p.Text})
		}
	}
}

// groups returns the strongly connected components of a graph over the
// predicates, each after those that it leads to.
func (t *Table) groups(next func(*Predicate) []*Predicate) [][]*Predicate {
	successors := make([][]int, len(t.all))
	for i, p := range t.all {
		for _, q := range next(p) {
			successors[i] = append(successors[i], int(q.index))
		}
	}
	var groups [][]*Predicate
	for _, component := range graph.Components(successors) {
		group := make([]*Predicate, len(component))
		for i, index := range component {
			group[i] = t.all[index]
		}
		groups = append(groups, group)
	}
	return groups
}
