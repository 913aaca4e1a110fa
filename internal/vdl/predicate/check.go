package predicate

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/graph"
	"github.com/langspec/langspec/internal/value"
)

// inhabitants says what is known to satisfy a predicate. The value null counts
// apart from all others, since an object needs a component that is not null.
type inhabitants uint8

const (
	nullValue inhabitants = 1 << iota
	otherValue
)

// emptiness finds what satisfies each predicate. This is the emptiness test for
// tree automata: a least fixed point, worked out with a worklist.
type emptiness struct {
	found []inhabitants  // by Predicate.index
	users [][]*Predicate // those whose definitions mention each one
}

func (t *Table) newEmptiness() *emptiness {
	c := &emptiness{found: make([]inhabitants, len(t.all)), users: make([][]*Predicate, len(t.all))}
	for _, p := range t.all {
		for _, part := range p.parts() {
			c.users[part.index] = append(c.users[part.index], p)
		}
	}
	c.spread(slices.Clone(t.all))
	return c
}

func (c *emptiness) isEmpty(p *Predicate) bool { return c.found[p.index] == 0 }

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

// of returns what satisfies p, going by what is known so far of its parts.
func (c *emptiness) of(p *Predicate) (found inhabitants) {
	for _, q := range p.includes {
		found |= c.found[q.index]
	}
	for _, f := range p.own {
		if f.kinds.has(value.NullKind) {
			found |= nullValue
		}
		hasOther := f.kinds != kindsOf(value.NullKind)
		if f.shape == object {
			hasOther = c.canBuild(f)
		}
		if hasOther {
			found |= otherValue
		}
	}
	return found
}

// canBuild reports whether every field can be satisfied, and some component can be other than null.
func (c *emptiness) canBuild(f *form) bool {
	var some inhabitants
	for _, field := range f.fields {
		if c.isEmpty(field.content) {
			return false
		}
		some |= c.found[field.content.index]
	}
	for _, g := range f.families {
		some |= c.found[g.selector.index] & c.found[g.content.index]
	}
	return some&otherValue != 0
}

// spread looks again at some predicates, and at the users of each that gains, until none does.
func (c *emptiness) spread(todo []*Predicate) {
	for len(todo) > 0 {
		p := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if gained := c.of(p) &^ c.found[p.index]; gained != 0 {
			c.found[p.index] |= gained
			todo = append(todo, c.users[p.index]...)
		}
	}
}

// assumeMended goes on as if something satisfied each of some predicates.
func (c *emptiness) assumeMended(group []*Predicate) {
	var users []*Predicate
	for _, p := range group {
		c.found[p.index] = otherValue
		users = append(users, c.users[p.index]...)
	}
	c.spread(users)
}

// checkEmpty reports the predicates that nothing satisfies, and those that
// name themselves as an alternative. A predicate that is empty only because
// another is goes unreported: each group is taken as mended before the groups
// that depend on it are judged.
func (t *Table) checkEmpty() {
	c := t.newEmptiness()
	t.checkLoops(c.isEmpty)
	isInhabited := func(p *Predicate) bool { return !c.isEmpty(p) }
	emptyParts := func(p *Predicate) []*Predicate { return slices.DeleteFunc(p.parts(), isInhabited) }
	for _, group := range t.groups(emptyParts) {
		group = slices.DeleteFunc(group, isInhabited)
		for _, p := range group {
			t.reportEmpty(p, len(group) > 1)
		}
		c.assumeMended(group)
	}
}

// reportEmpty says why nothing satisfies a predicate, which may be one of several that need each other.
func (t *Table) reportEmpty(p *Predicate, inCycle bool) {
	switch {
	case !inCycle && len(p.own) == 1:
		owner := p.own[0].owner
		t.found.Errorf(owner.Pos, diag.EmptyPredicate, "nothing satisfies %s: all its components must be null, and an object without components is null itself", owner.name())
	case !t.isNamed(p):
		// The named predicates of its cycle are reported.
	case len(p.forms) == 0:
		t.found.Errorf(p.Pos, diag.EmptyPredicate, "nothing satisfies %s: its alternatives only lead back to it", p.Text)
	default:
		t.found.Errorf(p.Pos, diag.EmptyPredicate, "nothing satisfies %s: every such object would have to contain another without end; add an alternative that stops, such as 'or is-null'", p.Text)
	}
}

func (t *Table) isNamed(p *Predicate) bool { return t.byName[p.Text] == p }

// name is what a message that points at the predicate calls it.
func (p *Predicate) name() string {
	if p.Text == anonymousObject {
		return "this predicate"
	}
	return p.Text
}

// checkLoops warns once of each cycle of alternatives, unless its predicates are empty and get that error.
func (t *Table) checkLoops(isEmpty func(*Predicate) bool) {
	for _, group := range t.groups(func(p *Predicate) []*Predicate { return p.includes }) {
		isCycle := len(group) > 1 || slices.Contains(group[0].includes, group[0])
		if !isCycle {
			continue
		}
		group = slices.DeleteFunc(group, func(p *Predicate) bool { return !t.isNamed(p) || isEmpty(p) })
		if len(group) == 0 {
			continue
		}
		slices.SortFunc(group, func(a, b *Predicate) int { return diag.Compare(a.Pos, b.Pos) })
		loop := t.found.Warnf(group[0].Pos, diag.PredicateLoop, "%s leads back to itself without selecting a component, so that alternative adds nothing", group[0].Text)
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
