package rope

import (
	"slices"
	"unsafe"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

const (
	// firstWindow is how far each end is read before the other has a turn.
	firstWindow = 16
	// quickWindow is how far each end is read by a match that may give up.
	quickWindow = 256
	// worthKeeping is the number of bytes read from which the result of a scan is remembered.
	worthKeeping = 64
)

// A scan asks where the variables at the two ends of some bytes of a value can stop.
type scan struct {
	value       Value
	from, to    int32
	first, last hyper.Meta
}

// cuts answers a scan for the end that was quicker to read.
type cuts struct {
	dir     meta.Direction
	lengths []int32 // that the variable at that end can have
}

// A reader runs the automaton of a metanotion inwards from one end of a scan.
type reader struct {
	dfa     *meta.DFA
	state   int32
	count   int     // of the bytes read
	lengths []int32 // at which it accepted
}

// scan reads from both ends by turns, twice as far each time, until one
// automaton can go no further. So a short part costs little to take off a long
// value, at whichever end it is. It reports false if a quick match gives up.
func (m *match) scan(q scan, depth int) (cuts, bool) {
	size := int(q.to - q.from)
	exact := m.dfa(q.first, meta.Forward).Exact && m.dfa(q.last, meta.Backward).Exact
	if size >= worthKeeping || !exact {
		if found, known := m.scans[q]; known {
			return found, true
		}
	}
	for depth >= len(m.readers) {
		m.readers = append(m.readers, [2]reader{})
	}
	readers := &m.readers[depth]
	m.startReader(&readers[meta.Forward], q.first, meta.Forward)
	m.startReader(&readers[meta.Backward], q.last, meta.Backward)
	for window := firstWindow; !m.quick || window <= quickWindow; window *= 2 {
		for _, dir := range [2]meta.Direction{meta.Backward, meta.Forward} {
			r := &readers[dir]
			m.read(r, q, dir, min(window, size))
			if r.state == meta.Dead || r.count == size {
				return m.cutsOf(r, q, dir), true
			}
		}
	}
	return cuts{}, false
}

// cutsOf returns what a reader has found, and remembers it if that took long.
func (m *match) cutsOf(r *reader, q scan, dir meta.Direction) cuts {
	// The automaton of a self-embedding metanotion accepts too much.
	switch {
	case r.dfa.Exact:
	case dir == meta.Forward:
		r.lengths = m.recognise(q.value, int(q.from), q.first, dir, r.lengths)
	default:
		r.lengths = m.recognise(q.value, int(q.to), q.last, dir, r.lengths)
	}
	if r.count >= worthKeeping || !r.dfa.Exact {
		m.budget.Charge(valueSteps + int64(len(r.lengths))/8)
		m.scans[q] = cuts{dir, slices.Clone(r.lengths)}
		m.listBytes += len(r.lengths) * int(unsafe.Sizeof(r.lengths[0]))
	}
	return cuts{dir, r.lengths}
}

func (m *match) startReader(r *reader, of hyper.Meta, dir meta.Direction) {
	*r = reader{dfa: m.dfa(of, dir), lengths: r.lengths[:0]}
	if r.dfa.Accepts(0) {
		r.lengths = append(r.lengths, 0)
	}
}

// read goes on, leaf by leaf, until so many bytes have been read in all or the automaton is dead.
func (m *match) read(r *reader, q scan, dir meta.Direction, upTo int) {
	before := r.count
	for r.count < upTo && r.state != meta.Dead {
		at, step := int(q.from)+r.count, 1
		if dir == meta.Backward {
			at, step = int(q.to)-1-r.count, -1
		}
		leaf, start := m.leafAt(q.value, at)
		for i := at - start; uint(i) < uint(len(leaf)) && r.count < upTo; i += step {
			r.state = r.dfa.Step(r.state, leaf[i])
			if r.state == meta.Dead {
				break
			}
			r.count++
			if r.dfa.Accepting[r.state] {
				r.lengths = append(r.lengths, int32(r.count))
			}
		}
	}
	m.budget.Charge(int64(r.count-before) / bytesPerStep)
}
