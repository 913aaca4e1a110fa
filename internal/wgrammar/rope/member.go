package rope

import (
	"unsafe"

	"github.com/langspec/langspec/internal/flat"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// What reading costs, so that a step takes about as long as one of a solver.
const (
	bytesPerStep = 8 // by an automaton
	itemsPerStep = 3 // by the recognizer
)

// A membership is what is known of whether a value belongs to a metanotion.
type membership uint8

const (
	untested membership = iota
	inside
	outside
)

// knowledge is what a store has found out about its values.
type knowledge struct {
	domains    []domain      // by metanotion
	runs       map[run]int32 // the state in which each ends
	scans      map[scan]cuts
	recognizer meta.Recognizer
	spare      []*match // finished matches, to be used again
	listBytes  int      // of the lists in the domains and the cuts
}

// A domain is a metanotion, with what has been asked of it.
type domain struct {
	members  []membership // by value
	dfas     [2]*meta.DFA // by direction
	included []hyper.Meta // itself, then the metanotions whose values are its own too
}

// A run is an automaton that starts to read a long value in some state.
type run struct {
	value Value
	meta  hyper.Meta
	state int32
}

func newKnowledge(metas int) knowledge {
	return knowledge{domains: make([]domain, metas), runs: map[run]int32{}, scans: map[scan]cuts{}}
}

// bytes estimates the memory that the knowledge takes.
func (k *knowledge) bytes() int {
	const mapOverhead = 2 // a map has about twice the room that its entries need
	runs := len(k.runs) * int(unsafe.Sizeof(run{})+unsafe.Sizeof(meta.Dead))
	scans := len(k.scans) * int(unsafe.Sizeof(scan{})+unsafe.Sizeof(cuts{}))
	return k.listBytes + mapOverhead*(runs+scans)
}

func (s *Store) dfa(m hyper.Meta, dir meta.Direction) *meta.DFA {
	d := &s.domains[m]
	if d.dfas[dir] == nil {
		d.dfas[dir] = s.lang.DFA(m, dir)
	}
	return d.dfas[dir]
}

func (d *domain) membership(v Value) membership {
	if int(v) < len(d.members) {
		return d.members[v]
	}
	return untested
}

func (s *Store) record(v Value, m hyper.Meta, found membership) {
	d := &s.domains[m]
	if more := int(v) + 1 - len(d.members); more > 0 {
		s.budget.Charge(int64(more) / 64)
		d.members = flat.Room(d.members, more)[:v+1]
		s.listBytes += more
	}
	d.members[v] = found
}

// Vouch records that a value is known to belong to a metanotion.
func (s *Store) Vouch(v Value, m hyper.Meta) { s.record(v, m, inside) }

// Belongs reports whether a value is one of a metanotion.
func (s *Store) Belongs(v Value, m hyper.Meta) bool {
	found := s.domains[m].membership(v)
	if found == untested {
		found = outside
		if s.test(v, m) {
			found = inside
		}
		s.record(v, m, found)
	}
	return found == inside
}

// test decides a membership by the cheapest means that can: what is known of a
// narrower metanotion, then the automaton, and last the recognizer.
func (s *Store) test(v Value, m hyper.Meta) bool {
	d := &s.domains[m]
	if d.included == nil {
		d.included = s.lang.Included(m)
	}
	for _, narrower := range d.included[1:] {
		if s.domains[narrower].membership(v) == inside {
			return true
		}
	}
	dfa := s.dfa(m, meta.Forward)
	if !dfa.Accepts(s.endState(run{v, m, 0})) {
		return false
	}
	return dfa.Exact || len(s.recognise(v, 0, m, meta.Forward, []int32{s.nodes[v].length})) > 0
}

// endState returns the state in which a run ends. It is remembered for each
// subtree, so a long value that shares most of its tree with an earlier one is
// read in logarithmic time.
func (s *Store) endState(r run) int32 {
	if r.state == meta.Dead {
		return meta.Dead
	}
	if length := s.Len(r.value); length <= maxLeaf {
		s.budget.Charge(1 + int64(length)/bytesPerStep)
		return s.dfa(r.meta, meta.Forward).Run(r.state, s.leafText(r.value))
	}
	state, known := s.runs[r]
	if !known {
		s.budget.Charge(valueSteps)
		left, right := s.halves(r.value)
		middle := s.endState(run{left, r.meta, r.state})
		state = s.endState(run{right, r.meta, middle})
		s.runs[r] = state
	}
	return state
}

// recognise keeps those of some ascending lengths for which the bytes of v,
// read from an offset in one direction, are a value of m.
func (s *Store) recognise(v Value, origin int, m hyper.Meta, dir meta.Direction, lengths []int32) []int32 {
	r := &s.recognizer
	r.Start(s.lang, m, dir)
	kept := lengths[:0]
	read := 0
	leaf, leafStart := "", 0
	for _, length := range lengths {
		for ; read < int(length); read++ {
			at := origin + read
			if dir == meta.Backward {
				at = origin - 1 - read
			}
			if at < leafStart || at >= leafStart+len(leaf) {
				leaf, leafStart = s.leafAt(v, at)
			}
			work := r.Feed(leaf[at-leafStart])
			if work == 0 {
				return kept // no value starts with these bytes
			}
			s.budget.Charge(int64(1 + work/itemsPerStep))
		}
		if r.Accepts() {
			kept = append(kept, length)
		}
	}
	return kept
}
