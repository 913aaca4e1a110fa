package search

import (
	"math/bits"

	"github.com/langspec/langspec/internal/vdl/control"
	"github.com/langspec/langspec/internal/vdl/rules"
)

// serial follows the first schedule, for as long as that stands for them all.
//
// Where the tree has one leaf there is no choice. Where it forks, serial goes on
// by speculation: it notes what each step reads and writes, and compares that
// with the steps already taken in other branches. If the branches all finish
// with no conflict, then every order of their steps has the same effect, since
// in any order each step reads the same values. Otherwise the speculation is
// undone, and the search looks at that fork step by step.
type serial struct {
	stack
	pace
	mode speculation
	exit *control.Tree // a jump to this ends the run
	join int32         // as by search.joinOf, for the last settled state

	// settled counts the steps up to the last state outside a speculation.
	settled int64
	// anchor is a settled state not long before that, from which it can be made again.
	anchor      State
	anchorSteps int64

	race         raceDetector
	outer, inner loopDetector // among the settled states, and within a speculation
	nextProbe    int64
}

// pace holds the constants by which a run divides its work. Tests make them small.
type pace struct {
	// quantum is the number of steps after which another path gets a turn, and a speculation is first doubted.
	quantum int64
	// anchorEvery is the most settled steps that are taken again to undo a speculation.
	anchorEvery int64
	// firstLook is the number of steps before a path is first searched for a loop or a landmark.
	firstLook int64
	// stretch is the least number of commuting steps that may go first before the others get a turn.
	stretch int64
}

var usualPace = pace{quantum: 1 << 16, anchorEvery: 1 << 12, firstLook: 64, stretch: 1 << 10}

type speculation uint8

const (
	speculate speculation = iota
	stopAtFork
	ignoreForks // only the first schedule is wanted
)

// halt says why a serial run has stopped.
type halt uint8

const (
	arrived halt = iota // at a final state, a landmark or a fork that it may not enter
	paused
	looped // the state is one that it had outer.saved.steps steps in
	raced  // the speculation must be undone, or the next step may be a call to summarise
)

func newSerial(s *State, ev *rules.Evaluator, p pace, mode speculation) *serial {
	r := &serial{stack: newStack(s, ev.Budget), pace: p, mode: mode, anchor: *s, nextProbe: p.quantum}
	r.outer.next = p.firstLook
	return r
}

// run takes up to a quantum of steps. With a landmark mask other than 0, it stops at a settled
// state whose hash has none of those bits. Paths that have joined then stop at the same state.
func (r *serial) run(ev *rules.Evaluator, landmarks uint64) halt {
	for end := r.steps + r.quantum; r.steps < end; {
		top := r.top()
		if top == nil {
			r.settled = r.steps
			return arrived
		}
		forked := r.size() != int(top.depth)+1
		guessing := r.race.within(top.depth) || forked && r.mode != ignoreForks
		switch {
		case !guessing:
			if r.settled = r.steps; top.depth < r.join {
				r.join = 0
			}
			if r.outer.repeats(&r.stack, top, 0) {
				return looped
			}
			if landmarks != 0 && r.steps > 0 && r.glance(top)&landmarks == 0 {
				return arrived
			}
			if r.steps-r.anchorSteps >= r.anchorEvery && !forked {
				top = r.dropAnchor()
			}
		case r.mode == stopAtFork:
			r.settled = r.steps
			return arrived
		case r.steps-r.settled > 4*r.firstLook && r.repeatsWithin(top):
			return raced
		}
		effect, depth := r.effect(ev, top), top.depth
		if guessing && !r.race.admits(effect.Footprint, r.steps+1) {
			return raced
		}
		if effect.Jumps && r.join > 0 {
			return raced
		}
		if r.perform(effect); effect.Jumps && effect.Control == r.exit {
			r.settled = r.steps
			return arrived
		}
		if guessing && len(effect.Tree) == 0 && len(r.frames) > 0 {
			if next := &r.frames[len(r.frames)-1]; next.depth >= depth {
				r.race.nextSibling(depth, next.born)
			}
		}
	}
	return paused
}

// guessing reports whether the run, which is paused or has met a fault, is within a speculation.
func (r *serial) guessing() bool { return r.settled < r.steps || r.mode == speculate && r.forked() }

func (r *serial) forked() bool {
	top := r.top()
	return top != nil && r.size() != int(top.depth)+1
}

// glance hashes a part of the state that is enough to tell most states apart.
func (r *serial) glance(top *frame) uint64 {
	return control.Hash(control.Hash(uint64(r.size())<<20+uint64(top.op.Index), r.argsOf(top)), r.data)
}

func (r *serial) dropAnchor() *frame {
	r.anchor, r.anchorSteps = r.state(), r.steps
	r.load(r.anchor.trunk, nil)
	return r.top()
}

func (r *serial) repeatsWithin(top *frame) bool {
	if r.inner.saved.steps <= r.settled {
		r.inner = loopDetector{}
	}
	return r.inner.repeats(&r.stack, top, r.settled)
}

// undo returns the last settled state.
func (r *serial) undo(ev *rules.Evaluator) State {
	k := newStack(&r.anchor, ev.Budget)
	for range r.settled - r.anchorSteps {
		k.perform(k.effect(ev, k.top()))
	}
	return k.state()
}

// loopDetector is Brent's method: it keeps one state, and another in its place
// each time that the path has doubled in length.
type loopDetector struct {
	saved snapshot
	op    *control.Op // of the saved first leaf
	next  int64       // the step at which to save
}

func (l *loopDetector) repeats(k *stack, top *frame, start int64) bool {
	return (top.op == l.op || k.steps >= l.next) && l.look(k, top, start)
}

func (l *loopDetector) look(k *stack, top *frame, start int64) bool {
	if top.op == l.op && k.steps > l.saved.steps && k.matches(&l.saved) {
		return true
	}
	if k.steps >= l.next {
		l.saved, l.op, l.next = k.snapshot(), top.op, k.steps+max(k.steps-start, 1)
	}
	return false
}

// raceDetector finds conflicts between steps that need not be in the order in which they are taken.
type raceDetector struct {
	joins []join
	// The last step at which each bit of a footprint was read and written, and the bits that ever were.
	read, written [64]int64
	touched       uint64
}

// join is a fork some of whose branches have finished.
type join struct {
	depth int32 // of the branches
	// parallel covers the steps that need not have come before those of the branch in hand.
	parallel rules.Footprint
}

// within forgets the forks that a leaf at this depth is no longer inside, and reports whether any is left.
func (d *raceDetector) within(depth int32) bool {
	for len(d.joins) > 0 && d.joins[len(d.joins)-1].depth > depth {
		d.joins = d.joins[:len(d.joins)-1]
	}
	return len(d.joins) > 0
}

// admits notes a step, unless it conflicts with one in another branch.
func (d *raceDetector) admits(f rules.Footprint, step int64) bool {
	if f == (rules.Footprint{}) {
		return true
	}
	if f.TouchesControl() || len(d.joins) > 0 && f.Conflicts(d.joins[len(d.joins)-1].parallel) {
		return false
	}
	d.touched |= f.Reads | f.Writes
	for set := f.Reads; set != 0; set &= set - 1 {
		d.read[bits.TrailingZeros64(set)] = step
	}
	for set := f.Writes; set != 0; set &= set - 1 {
		d.written[bits.TrailingZeros64(set)] = step
	}
	return true
}

// nextSibling is called when a branch at some depth has finished and another
// is next. Its first leaf has waited since it was born, and could have gone
// before any step that was taken meanwhile.
func (d *raceDetector) nextSibling(depth int32, born int64) {
	if last := len(d.joins) - 1; last < 0 {
		d.joins = append(d.joins, join{depth: depth})
	} else if d.joins[last].depth < depth {
		d.joins = append(d.joins, join{depth, d.joins[last].parallel})
	}
	parallel := &d.joins[len(d.joins)-1].parallel
	for set := d.touched; set != 0; set &= set - 1 {
		bit := bits.TrailingZeros64(set)
		if d.read[bit] > born {
			parallel.Reads |= 1 << bit
		}
		if d.written[bit] > born {
			parallel.Writes |= 1 << bit
		}
	}
}
