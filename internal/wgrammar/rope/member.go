package rope

import (
	"github.com/langspec/langspec/internal/flat"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// What reading costs, so that a step takes about as long as one of a solver.
const (
	bytesPerStep = 8 // by an automaton
	itemsPerStep = 3 // by the recognizer
)

type fact uint8

const (
	untested fact = iota
	inside
	outside
)

// knowledge is what a store has found out about its values.
type knowledge struct {
	metas      []domain
	runs       map[run]int32
	scans      map[scan]cuts
	recognizer meta.Recognizer
	matches    []*match // spare ones
	bytes      int      // in the facts and the cuts
}

// A domain is a metanotion, with what has been asked of it.
type domain struct {
	facts    []fact // by value
	dfas     [2]*meta.DFA
	included []hyper.Meta
}

// A run is an automaton that starts to read a long value in some state.
type run struct {
	value Value
	meta  hyper.Meta
	state int32
}

func newKnowledge(metas int) knowledge {
	return knowledge{metas: make([]domain, metas), runs: map[run]int32{}, scans: map[scan]cuts{}}
}

func (s *Store) dfa(m hyper.Meta, dir meta.Direction) *meta.DFA {
	d := &s.metas[m]
	if d.dfas[dir] == nil {
		d.dfas[dir] = s.lang.DFA(m, dir)
	}
	return d.dfas[dir]
}

func (d *domain) fact(v Value) fact {
	if int(v) < len(d.facts) {
		return d.facts[v]
	}
	return untested
}

func (s *Store) record(v Value, m hyper.Meta, f fact) {
	d := &s.metas[m]
	if more := int(v) + 1 - len(d.facts); more > 0 {
		d.facts, s.bytes = flat.Room(d.facts, more)[:v+1], s.bytes+more
		s.budget.Spend(int64(more) / 64)
	}
	d.facts[v] = f
}

// Vouch records that a value is known to belong to a metanotion.
func (s *Store) Vouch(v Value, m hyper.Meta) { s.record(v, m, inside) }

// Belongs reports whether a value is one of a metanotion.
func (s *Store) Belongs(v Value, m hyper.Meta) bool {
	f := s.metas[m].fact(v)
	if f == untested {
		if f = outside; s.test(v, m) {
			f = inside
		}
		s.record(v, m, f)
	}
	return f == inside
}

func (s *Store) test(v Value, m hyper.Meta) bool {
	d := &s.metas[m]
	if d.included == nil {
		d.included = s.lang.Included(m)
	}
	for _, part := range d.included[1:] {
		if s.metas[part].fact(v) == inside {
			return true
		}
	}
	dfa := s.dfa(m, meta.Forward)
	if !dfa.Accepts(s.run(run{v, m, 0})) {
		return false
	}
	return dfa.Exact || len(s.recognise(v, 0, m, meta.Forward, []int32{s.nodes[v].length})) > 0
}

func (s *Store) run(r run) int32 {
	if r.state == meta.Dead {
		return meta.Dead
	}
	if length := s.Len(r.value); length <= leaf {
		s.budget.Spend(1 + int64(length)/bytesPerStep)
		return s.dfa(r.meta, meta.Forward).Run(r.state, s.text(r.value))
	}
	state, ok := s.runs[r]
	if !ok {
		if !s.budget.Spend(newValue) {
			return meta.Dead
		}
		left, right := s.halves(r.value)
		state = s.run(run{right, r.meta, s.run(run{left, r.meta, r.state})})
		s.runs[r] = state
	}
	return state
}

// recognise keeps those of some ascending lengths for which the bytes of v,
// read from an offset in one direction, are a value of m.
func (s *Store) recognise(v Value, origin int, m hyper.Meta, dir meta.Direction, lengths []int32) []int32 {
	r := &s.recognizer
	r.Start(s.lang, m, dir)
	kept, read := lengths[:0], 0
	text, start := "", 0
	for _, length := range lengths {
		for ; read < int(length); read++ {
			at := origin + read
			if dir == meta.Backward {
				at = origin - 1 - read
			}
			if at < start || at >= start+len(text) {
				text, start = s.chunk(v, at)
			}
			work := r.Feed(text[at-start])
			if work == 0 || !s.budget.Spend(int64(1+work/itemsPerStep)) {
				return kept
			}
		}
		if r.Accepts() {
			kept = append(kept, length)
		}
	}
	return kept
}
