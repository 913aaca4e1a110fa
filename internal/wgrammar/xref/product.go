package xref

import (
	"slices"
	"sync"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// A part is the automaton of a variable: that of its metanotion or, for a
// segment of a value, the same with other first and last states.
type part struct {
	meta      hyper.Meta // as notions name it
	base      hyper.Meta // the metanotion whose automaton it has
	dfa       *meta.DFA
	starts    []int32
	accepting []bool
	loose     *part       // for one that Narrow made, the same with all words allowed
	ends      *[2]outline // once they are asked for
}

// anything stands for the automata that are first needed after the budget has run out.
var anything = sync.OnceValue(meta.Anything)

func newPart(m, base hyper.Meta, dfa *meta.DFA) *part {
	return &part{meta: m, base: base, dfa: dfa, starts: []int32{0}, accepting: dfa.Accepting}
}

func (l *Linker) part(m hyper.Meta) *part {
	if l.parts[m] == nil {
		dfa := anything()
		if l.budget.Err() == nil {
			dfa = l.DFA(m, meta.Forward)
			l.budget.Spend(int64(dfa.Work))
		}
		l.parts[m] = newPart(m, m, dfa)
	}
	return l.parts[m]
}

// An atom is one byte of a hypernotion, or one variable.
type atom struct {
	hyper.Item
	part *part  // nil for a byte
	next string // the marks that follow a variable
}

// A place is an atom that is about to read a byte, and its state; or the end.
type place struct{ atom, state int32 }

// A side is a hypernotion as an automaton.
type side struct {
	atoms  []atom
	enter  [][]place // the places that are open on coming to each atom
	places []place   // holds those
}

// load makes a side of a notion, in the memory that the side has.
func (l *Linker) load(s *side, n hyper.Notion) {
	s.atoms, s.places = s.atoms[:0], s.places[:0]
	for at, it := range n {
		if it.IsVar() {
			a := atom{Item: it, part: l.part(it.Meta)}
			if at+1 < len(n) {
				a.next = n[at+1].Marks
			}
			s.atoms = append(s.atoms, a)
		}
		for i := range len(it.Marks) {
			s.atoms = append(s.atoms, atom{Item: hyper.Item{Marks: it.Marks[i : i+1]}})
		}
	}
	s.enter = slices.Grow(s.enter[:0], len(s.atoms)+1)[:len(s.atoms)+1]
	for i := len(s.atoms); i >= 0; i-- {
		from := len(s.places)
		if i == len(s.atoms) || s.atoms[i].part == nil {
			s.places = append(s.places, place{atom: int32(i)})
		} else {
			p, passes := s.atoms[i].part, false
			for _, state := range p.starts {
				s.places, passes = append(s.places, place{int32(i), state}), passes || p.accepting[state]
			}
			if passes {
				s.places = append(s.places, s.enter[i+1]...)
			}
		}
		s.enter[i] = s.places[from:]
	}
}

func (s *side) ended(p place) bool { return int(p.atom) == len(s.atoms) }

// read returns the state of an atom after a byte.
func (s *side) read(p place, b byte) int32 {
	a := &s.atoms[p.atom]
	switch {
	case a.part != nil:
		return a.part.dfa.Step(p.state, b)
	case a.Marks[0] == b:
		return 0
	}
	return meta.Dead
}

// after appends the places that are open once an atom has read its way to a state.
func (s *side) after(places []place, p place) []place {
	part := s.atoms[p.atom].part
	if part != nil && len(part.dfa.Edges[p.state]) > 0 {
		places = append(places, p)
	}
	if part == nil || part.accepting[p.state] {
		places = append(places, s.enter[p.atom+1]...)
	}
	return places
}

// notion returns some atoms as a notion, without those for which skip is set.
func (s *side) notion(from, to int, skip []bool) hyper.Notion {
	var n hyper.Notion
	var marks []byte
	for i, a := range s.atoms[from:to] {
		if marks = append(marks, a.Marks...); a.part != nil && (skip == nil || !skip[from+i]) {
			n, marks = append(append(n, hyper.Proto(string(marks))...), a.Item), marks[:0]
		}
	}
	return append(n, hyper.Proto(string(marks))...)
}

// A product is the ways in which two hypernotions can read the same marks. A
// stretch that two variables read together is one arc, however long it is.
type product struct {
	sides [2]side
	nodes [][2]place // the first is before the start
	arcs  []arc
	final int32 // 0 if there is no way
}

type arc struct{ from, to int32 }

// viable reports whether two places might read a byte together, or both are ends.
func (g *product) viable(at [2]place) bool {
	if a, b := g.sides[0].ended(at[0]), g.sides[1].ended(at[1]); a || b {
		return a && b
	}
	for i, p := range at {
		if a := &g.sides[i].atoms[p.atom]; a.part == nil {
			return g.sides[1-i].read(at[1-i], a.Marks[0]) != meta.Dead
		}
	}
	other := g.sides[1].atoms[at[1].atom].part.dfa
	for _, e := range g.sides[0].atoms[at[0].atom].part.dfa.Edges[at[0].state] {
		if other.Step(at[1].state, e.Byte) != meta.Dead {
			return true
		}
	}
	return false
}

// maxArcs bounds the memory of a product, at several times the largest for ALGOL 68.
const maxArcs = 1 << 21

// product returns nil if it is too large, or the budget runs out. Each product takes the place of the last.
func (l *Linker) product(left, right hyper.Notion) *product {
	if l.budget.Err() != nil {
		return nil
	}
	g := &l.scratch
	l.load(&g.sides[0], left)
	l.load(&g.sides[1], right)
	g.nodes, g.arcs, g.final = append(g.nodes[:0], [2]place{{atom: -1}, {atom: -1}}), g.arcs[:0], 0
	l.budget.Spend(int64(len(g.sides[0].places)+len(g.sides[1].places)) / 4)
	known := map[[2]place]int32{}
	connect := func(from int, as, bs []place) {
		l.budget.Spend(1 + int64(len(as)*len(bs))/4)
		for _, a := range as {
			for _, b := range bs {
				at := [2]place{a, b}
				if !g.viable(at) {
					continue
				}
				id, ok := known[at]
				if !ok {
					id = int32(len(g.nodes))
					known[at], g.nodes = id, append(g.nodes, at)
				}
				g.arcs = append(g.arcs, arc{int32(from), id})
				l.budget.Spend(1)
			}
		}
	}
	connect(0, g.sides[0].enter[0], g.sides[1].enter[0])
	var as, bs []place
	for i := 1; i < len(g.nodes) && l.budget.Err() == nil; i++ {
		if len(g.arcs) > maxArcs {
			return nil
		}
		a, b := g.nodes[i][0], g.nodes[i][1]
		if g.sides[0].ended(a) {
			g.final = int32(i)
			continue
		}
		x, y := &g.sides[0].atoms[a.atom], &g.sides[1].atoms[b.atom]
		if x.part == nil || y.part == nil {
			c := (x.Marks + y.Marks)[0]
			as = g.sides[0].after(as[:0], place{a.atom, g.sides[0].read(a, c)})
			bs = g.sides[1].after(bs[:0], place{b.atom, g.sides[1].read(b, c)})
			connect(i, as, bs)
			continue
		}
		// At least one side moves on: the crossing covers the case that neither does.
		c := crossing{[2]*part{x.part, y.part}, statePair{a.state, b.state}}
		for _, exit := range l.exits(wayOut{c, 0, x.next}) {
			bs = g.sides[1].after(bs[:0], place{b.atom, exit[1]})
			connect(i, g.sides[0].enter[a.atom+1], bs)
		}
		for _, exit := range l.exits(wayOut{c, 1, y.next}) {
			connect(i, append(as[:0], place{a.atom, exit[0]}), g.sides[1].enter[b.atom+1])
		}
	}
	if l.budget.Err() != nil {
		return nil
	}
	return g
}

// useful returns those of some arcs that lie on a way from the start to the end.
func (g *product) useful(arcs []arc) []arc {
	for _, root := range [2]int32{g.final, 0} {
		ends := func(a arc) (int32, int32) {
			if root == 0 {
				return a.from, a.to
			}
			return a.to, a.from
		}
		first, next := make([]int32, len(g.nodes)), make([]int32, len(arcs)+1)
		for i, a := range arcs {
			from, _ := ends(a)
			first[from], next[i+1] = int32(i+1), first[from]
		}
		var kept []arc
		for queue := []int32{root}; len(queue) > 0; queue = queue[1:] {
			i := first[queue[0]]
			for first[queue[0]] = 0; i != 0; i = next[i] {
				_, to := ends(arcs[i-1])
				kept, queue = append(kept, arcs[i-1]), append(queue, to)
			}
		}
		arcs = kept
	}
	return arcs
}
