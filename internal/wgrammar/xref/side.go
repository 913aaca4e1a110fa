package xref

import (
	"slices"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// An atom is one byte of a hypernotion, or one variable.
type atom struct {
	hyper.Item
	domain    *domain // nil for a byte
	following string  // the marks that follow a variable
}

// A place is a state of a side: an atom that is about to read a byte, and the
// state of its domain. The atom after the last one stands for the end.
type place struct{ atom, state int32 }

// A side is a hypernotion as a nondeterministic automaton: the concatenation of
// its atoms. Two occurrences of one variable are taken to be independent.
type side struct {
	atoms []atom
	// entries has the places that are open on coming to each atom: its own and,
	// if it can be empty, those of the next. This is the ε-closure.
	entries [][]place
	places  []place // the memory of entries
}

// load makes a side of a notion, in the memory that the side has.
func (l *Linker) load(s *side, n hyper.Notion) {
	s.atoms = s.atoms[:0]
	for at, it := range n {
		if it.IsVar() {
			a := atom{Item: it, domain: l.domainOf(it.Meta)}
			if at+1 < len(n) {
				a.following = n[at+1].Marks
			}
			s.atoms = append(s.atoms, a)
		}
		for i := range len(it.Marks) {
			s.atoms = append(s.atoms, atom{Item: hyper.Item{Marks: it.Marks[i : i+1]}})
		}
	}
	s.findEntries()
}

// findEntries works from the end, since the entries of an atom may include those of the next.
func (s *side) findEntries() {
	s.places = s.places[:0]
	s.entries = slices.Grow(s.entries[:0], len(s.atoms)+1)[:len(s.atoms)+1]
	for i := len(s.atoms); i >= 0; i-- {
		from := len(s.places)
		if i == len(s.atoms) || s.atoms[i].domain == nil {
			s.places = append(s.places, place{atom: int32(i)})
		} else {
			d := s.atoms[i].domain
			mayBeEmpty := false
			for _, state := range d.starts {
				s.places = append(s.places, place{int32(i), state})
				mayBeEmpty = mayBeEmpty || d.accepting[state]
			}
			if mayBeEmpty {
				s.places = append(s.places, s.entries[i+1]...)
			}
		}
		s.entries[i] = s.places[from:]
	}
}

func (s *side) isEnd(p place) bool { return int(p.atom) == len(s.atoms) }

// read returns the state of an atom after a byte, or Dead.
func (s *side) read(p place, b byte) int32 {
	a := &s.atoms[p.atom]
	switch {
	case a.domain != nil:
		return a.domain.dfa.Step(p.state, b)
	case a.Marks[0] == b:
		return 0
	}
	return meta.Dead
}

// edges returns the bytes that can be read at a place, with the states that they lead to.
func (s *side) edges(p place) []meta.Edge {
	a := &s.atoms[p.atom]
	if a.domain == nil {
		return []meta.Edge{{Byte: a.Marks[0]}}
	}
	return a.domain.dfa.Edges[p.state]
}

// appendOpen appends the places that are open once an atom has read its way to
// a state: the same atom if it can read on, and the next one if it can stop.
func (s *side) appendOpen(places []place, p place) []place {
	d := s.atoms[p.atom].domain
	if d != nil && len(d.dfa.Edges[p.state]) > 0 {
		places = append(places, p)
	}
	if d == nil || d.accepting[p.state] {
		places = append(places, s.entries[p.atom+1]...)
	}
	return places
}

// notion returns the atoms from one index up to another. If keep is not nil, it
// says by index which of the variables are included.
func (s *side) notion(from, to int, keep []bool) hyper.Notion {
	var n hyper.Notion
	var marks []byte // since the last variable that was kept
	for i := from; i < to; i++ {
		a := s.atoms[i]
		marks = append(marks, a.Marks...)
		if a.domain != nil && (keep == nil || keep[i]) {
			n = append(n, hyper.Proto(string(marks))...)
			n = append(n, a.Item)
			marks = marks[:0]
		}
	}
	return append(n, hyper.Proto(string(marks))...)
}
