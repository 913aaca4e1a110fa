package rope

import (
	"slices"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

const (
	// firstWindow is how far each end of a stretch is read before the other has a turn.
	firstWindow = 16
	// glance is how far each end is read by a match that may give up.
	glance = 256
	// worthKeeping is the length of a reading from which its result is remembered.
	worthKeeping = 64
)

// A match is the search for the ways in which one value is one hypernotion.
type match struct {
	*Store
	value  Value
	env    []Value
	quick  bool
	yield  func() bool
	chosen []choice
	ends   [][2]reading // by depth
}

// A choice gives a variable a stretch. The value is made only if the rest matches too.
type choice struct {
	hyper.Item
	from, to int
}

// A scan asks where the variables at the two ends of a stretch can stop.
type scan struct {
	value       Value
	from, to    int32
	first, last hyper.Meta
}

// cuts answers a scan for the end that was quicker to read.
type cuts struct {
	dir     meta.Direction
	lengths []int32
}

// Match calls yield for each way to give the unknown variables of n values so
// that n is v. The values are in env during the call only. It reports whether
// all ways were yielded: not so if yield returns false, or if quick is set and
// the search would have to read far.
func (s *Store) Match(n hyper.Notion, v Value, env []Value, quick bool, yield func() bool) bool {
	var m *match
	if last := len(s.matches) - 1; last >= 0 {
		m, s.matches = s.matches[last], s.matches[:last]
	} else {
		m = &match{Store: s}
	}
	m.value, m.env, m.quick, m.yield = v, env, quick, yield
	all := m.stretch(n, 0, s.Len(v), 0)
	s.matches = append(s.matches, m)
	return all
}

// MatchFirst is Match for the first unknown variable of n alone: it yields each
// value that this can have, whether or not the rest then matches.
func (s *Store) MatchFirst(n hyper.Notion, v Value, env []Value, yield func()) {
	m := match{Store: s, value: v, env: env}
	from := 0
	for ; m.known(&n[0]) >= 0; n = n[1:] {
		from += m.known(&n[0])
	}
	if from > s.Len(v) {
		return
	}
	var r reading
	m.begin(&r, n[0].Meta, meta.Forward)
	if m.advance(&r, scan{value: v, from: int32(from)}, meta.Forward, s.Len(v)-from); !r.dfa.Exact {
		r.lengths = s.recognise(v, from, n[0].Meta, meta.Forward, r.lengths)
	}
	for _, length := range r.lengths {
		if s.budget.Err() == nil {
			env[n[0].Var] = m.make(choice{n[0], from, from + int(length)})
			yield()
		}
	}
	env[n[0].Var] = Unknown
}

// known returns the length of an item, or -1 for a variable without a value.
func (m *match) known(it *hyper.Item) int {
	switch {
	case !it.IsVar():
		return len(it.Marks)
	case m.env[it.Var] == Unknown:
		return -1
	}
	return m.Len(m.env[it.Var])
}

func (m *match) standsAt(it *hyper.Item, at int) bool {
	if !it.IsVar() {
		return m.HasAt(m.value, at, it.Marks)
	}
	v := m.env[it.Var]
	if length := m.Len(v); length > leaf {
		probe, _ := m.chunk(v, 0)
		return m.HasAt(m.value, at, probe) && m.Slice(m.value, at, at+length) == v
	}
	return m.HasAt(m.value, at, m.text(v))
}

// stretch matches n against some bytes of the value, from both ends inwards.
func (m *match) stretch(n hyper.Notion, from, to, depth int) bool {
	if !m.budget.Spend(1) {
		return false
	}
	for ; len(n) > 0; n = n[1:] {
		length := m.known(&n[0])
		if length < 0 {
			break
		}
		if length > to-from || !m.standsAt(&n[0], from) {
			return true
		}
		from += length
	}
	for ; len(n) > 0; n = n[:len(n)-1] {
		length := m.known(&n[len(n)-1])
		if length < 0 {
			break
		}
		if length > to-from || !m.standsAt(&n[len(n)-1], to-length) {
			return true
		}
		to -= length
	}
	if len(n) == 0 {
		return from < to || m.finish()
	}
	// room is what the unknown items have beyond the least that they need.
	room, copies, alone := to-from, 0, true
	for i := range n {
		if length := m.known(&n[i]); length >= 0 {
			room -= length
		} else {
			room -= m.lang.Info[n[i].Meta].Shortest
			copies, alone = copies+1, alone && n[i].Var == n[0].Var
		}
	}
	if room < 0 {
		return true
	}
	if alone {
		end := from + m.lang.Info[n[0].Meta].Shortest + room/copies
		if room%copies != 0 {
			return true
		}
		v := m.Slice(m.value, from, end)
		return !m.Belongs(v, n[0].Meta) || m.bind(n[0].Var, v, n[1:], end, to, depth)
	}
	found, ok := m.scan(scan{m.value, int32(from), int32(to), n[0].Meta, n[len(n)-1].Meta}, depth)
	for i := 0; ok && i < len(found.lengths); i++ {
		if length := int(found.lengths[i]); found.dir == meta.Forward {
			ok = m.choose(choice{n[0], from, from + length}, n[1:], from+length, to, depth+1)
		} else {
			ok = m.choose(choice{n[len(n)-1], to - length, to}, n[:len(n)-1], from, to-length, depth+1)
		}
	}
	return ok
}

func (m *match) bind(variable hyper.Var, v Value, rest hyper.Notion, from, to, depth int) bool {
	m.env[variable] = v
	ok := m.stretch(rest, from, to, depth)
	m.env[variable] = Unknown
	return ok
}

func (m *match) choose(c choice, rest hyper.Notion, from, to, depth int) bool {
	if rest.Count(c.Var) > 0 {
		return m.bind(c.Var, m.make(c), rest, from, to, depth)
	}
	m.chosen = append(m.chosen, c)
	ok := m.stretch(rest, from, to, depth)
	m.chosen = m.chosen[:len(m.chosen)-1]
	return ok
}

func (m *match) make(c choice) Value {
	v := m.Slice(m.value, c.from, c.to)
	m.Vouch(v, c.Meta)
	return v
}

func (m *match) finish() bool {
	for _, c := range m.chosen {
		m.env[c.Var] = m.make(c)
	}
	ok := m.yield()
	for _, c := range m.chosen {
		m.env[c.Var] = Unknown
	}
	return ok
}

// A reading runs the automaton of a metanotion inwards from one end of a stretch.
type reading struct {
	dfa     *meta.DFA
	state   int32
	read    int
	lengths []int32 // at which it accepted
}

// scan reads from both ends by turns, until one automaton can go no further. So
// a short part costs little to take off a long value, at whichever end it is.
func (m *match) scan(q scan, depth int) (cuts, bool) {
	size := int(q.to - q.from)
	metas := [2]hyper.Meta{meta.Forward: q.first, meta.Backward: q.last}
	if size >= worthKeeping || !m.dfa(q.first, meta.Forward).Exact || !m.dfa(q.last, meta.Backward).Exact {
		if found, ok := m.scans[q]; ok {
			return found, true
		}
	}
	for depth >= len(m.ends) {
		m.ends = append(m.ends, [2]reading{})
	}
	for dir := range metas {
		m.begin(&m.ends[depth][dir], metas[dir], meta.Direction(dir))
	}
	for window := firstWindow; !m.quick || window <= glance; window *= 2 {
		for _, dir := range [2]meta.Direction{meta.Backward, meta.Forward} {
			r := &m.ends[depth][dir]
			if !m.advance(r, q, dir, min(window, size)) {
				return cuts{}, false
			}
			if r.state != meta.Dead && r.read < size {
				continue
			}
			if !r.dfa.Exact {
				r.lengths = m.recognise(q.value, int([2]int32{q.from, q.to}[dir]), metas[dir], dir, r.lengths)
			}
			if r.read >= worthKeeping || !r.dfa.Exact {
				m.scans[q], m.bytes = cuts{dir, slices.Clone(r.lengths)}, m.bytes+4*len(r.lengths)
				m.budget.Spend(newValue + int64(len(r.lengths))/8)
			}
			return cuts{dir, r.lengths}, true
		}
	}
	return cuts{}, false
}

func (m *match) begin(r *reading, of hyper.Meta, dir meta.Direction) {
	*r = reading{dfa: m.dfa(of, dir), lengths: r.lengths[:0]}
	if r.dfa.Accepts(0) {
		r.lengths = append(r.lengths, 0)
	}
}

// advance reads on until so many bytes have been read in all.
func (m *match) advance(r *reading, q scan, dir meta.Direction, upTo int) bool {
	before := r.read
	for r.read < upTo && r.state != meta.Dead {
		at, step := int(q.from)+r.read, 1
		if dir == meta.Backward {
			at, step = int(q.to)-1-r.read, -1
		}
		text, start := m.chunk(q.value, at)
		for i := at - start; uint(i) < uint(len(text)) && r.read < upTo; i += step {
			if r.state = r.dfa.Step(r.state, text[i]); r.state == meta.Dead {
				break
			}
			if r.read++; r.dfa.Accepting[r.state] {
				r.lengths = append(r.lengths, int32(r.read))
			}
		}
	}
	return m.budget.Spend(int64(r.read-before) / bytesPerStep)
}
