package search

import (
	"github.com/langspec/langspec/internal/vdl/control"
	"github.com/langspec/langspec/internal/vdl/rules"
)

// serial follows the first schedule, for as long as that stands for them all.
//
// Where the tree has one leaf there is no choice. Where it forks, serial goes on
// by speculation: a [raceDetector] compares what each step reads and writes with
// the steps already taken in other branches. If the branches all finish with no
// conflict, then every order of their steps has the same effect, since in any
// order each step reads the same values. Otherwise the speculation is undone,
// and the search looks at that fork step by step.
//
// A state outside any speculation is called settled. The counts of steps keep the
// order checkpointSteps <= settled <= steps.
type serial struct {
	stack
	pace
	policy    forkPolicy
	exit      *control.Tree // a jump to this ends the run
	forkDepth int32         // as by search.forkDepthAt, for the last settled state

	// settled counts the steps up to the last settled state.
	settled int64
	// checkpoint is a settled state not long before that, from which it can be made again.
	checkpoint      State
	checkpointSteps int64

	races           raceDetector
	settledLoop     loopDetector // among the settled states
	speculativeLoop loopDetector // within the speculation in hand
	nextProbe       int64        // the length of a speculation at which search.probeFindsRace looks next
}

// forkPolicy says what a serial run does where the tree has several leaves.
type forkPolicy uint8

const (
	speculate forkPolicy = iota
	stopAtFork
	ignoreForks // only the first schedule is wanted
)

// halt says why a serial run has stopped.
type halt uint8

const (
	arrived halt = iota // at a final state, the exit, a landmark, or a fork that it may not enter
	paused              // its turn is over
	looped              // it has had this settled state before
	raced               // it must go back to the last settled state
)

func newSerial(from *State, ev *rules.Evaluator, p pace, policy forkPolicy) *serial {
	r := &serial{stack: newStack(from, ev.Budget), pace: p, policy: policy, checkpoint: *from, nextProbe: p.quantum}
	r.settledLoop.nextSave = p.firstLook
	return r
}

// advance takes up to a quantum of steps. With a mask other than 0, it also stops
// at the landmarks that search.landmarkMask describes. Nearly all the time of
// a long run is spent in this loop.
func (r *serial) advance(ev *rules.Evaluator, landmarks uint64) halt {
	ev.Situate(r.data, &r.stack)
	for end := r.steps + r.quantum; r.steps < end; {
		leaf := r.firstLeaf()
		if leaf == nil {
			r.settled = r.steps
			return arrived
		}

		// A speculation lasts until the last branch of its fork has finished.
		depth := leaf.depth
		size := r.size()
		forked := size != int(depth)+1
		r.races.leaveForksBelow(depth)
		speculating := r.races.inFork() || forked && r.policy != ignoreForks

		// Decide whether to stop before this step.
		switch {
		case !speculating:
			r.settled = r.steps
			if depth < r.forkDepth {
				r.forkDepth = 0
			}
			if r.settledLoop.repeats(&r.stack, leaf, 0) {
				return looped
			}
			if landmarks != 0 && r.steps > 0 && r.quickHash(leaf)&landmarks == 0 {
				return arrived
			}
			if r.steps-r.checkpointSteps >= r.checkpointEvery && !forked {
				r.saveCheckpoint()
				leaf = r.firstLeaf()
			}
		case r.policy == stopAtFork:
			r.settled = r.steps
			return arrived
		case r.steps-r.settled > 4*r.firstLook && r.speculationRepeats(leaf):
			// The branch goes round a loop, which a sibling might end. Most speculations
			// are over in a few steps, and are spared the cost of looking for that.
			return raced
		}

		// Work out the step, and take it unless it races.
		effect, steps := leaf.link.Known(leaf.label)
		if effect != nil && steps < r.budget.Left() {
			r.budget.Charge(steps)
		} else { // this way also reports the end of the budget at the right place
			effect = r.effect(ev, leaf)
		}
		if size+len(effect.Tree) > rules.MaxNodes {
			ev.Exceed(leaf.op, rules.ErrNodes)
		}
		if speculating && effect.Footprint != (rules.Footprint{}) && !r.races.admit(effect.Footprint, r.steps+1) {
			return raced
		}
		if effect.Jumps && r.forkDepth > 0 {
			return raced // it may be a call, which the search is to summarise
		}
		r.perform(effect)
		if effect.JumpsTo(r.exit) {
			r.settled = r.steps
			return arrived
		}

		// If a leaf has gone and the next is not its parent, another branch of a fork begins.
		if speculating && len(effect.Tree) == 0 && len(r.frames) > 0 {
			if next := &r.frames[len(r.frames)-1]; next.depth >= depth {
				r.races.startBranch(depth, next.createdAt)
			}
		}
	}
	return paused
}

// speculating reports whether the run, which has met a fault, is within a speculation.
func (r *serial) speculating() bool {
	if r.settled < r.steps {
		return true
	}
	leaf := r.firstLeaf()
	return r.policy == speculate && leaf != nil && r.forkedAt(leaf)
}

// period returns the length of the loop, once the run has looped.
func (r *serial) period() int64 { return r.steps - r.settledLoop.saved.steps }

// quickHash hashes a part of the state that is enough to tell most states apart.
func (r *serial) quickHash(leaf *frame) uint64 {
	shape := uint64(r.size())<<20 + uint64(leaf.op.Index)
	return control.Hash(control.Hash(shape, r.argsOf(leaf)), r.data)
}

// saveCheckpoint keeps the state, whose tree must be a chain. That becomes the base of the stack, so the next checkpoint shares it.
func (r *serial) saveCheckpoint() {
	r.checkpoint = r.state()
	r.checkpointSteps = r.steps
	r.load(r.checkpoint.trunk, nil)
}

// speculationRepeats reports whether the speculation in hand has had this state before.
func (r *serial) speculationRepeats(leaf *frame) bool {
	if r.speculativeLoop.saved.steps <= r.settled {
		r.speculativeLoop = loopDetector{} // it was of an earlier speculation
	}
	return r.speculativeLoop.repeats(&r.stack, leaf, r.settled)
}

// lastSettledState makes that state again, by taking the steps from the checkpoint.
func (r *serial) lastSettledState(ev *rules.Evaluator) State {
	k := newStack(&r.checkpoint, ev.Budget)
	ev.Situate(k.data, &k)
	for range r.settled - r.checkpointSteps {
		k.perform(k.effect(ev, k.firstLeaf()))
	}
	return k.state()
}

// loopDetector is Brent's cycle detection: it compares each state with one that it
// keeps, and keeps another in its place each time that the path has doubled in length.
type loopDetector struct {
	saved    snapshot
	op       *control.Op // of the saved first leaf
	nextSave int64       // the step at which to replace the snapshot
}

// repeats reports whether the stack is in the saved state. The path began at the step start.
func (l *loopDetector) repeats(k *stack, leaf *frame, start int64) bool {
	// This test is inlined, and spares most steps the call.
	return (leaf.op == l.op || k.steps >= l.nextSave) && l.compareOrSave(k, leaf, start)
}

func (l *loopDetector) compareOrSave(k *stack, leaf *frame, start int64) bool {
	if leaf.op == l.op && k.steps > l.saved.steps && k.matches(&l.saved) {
		return true
	}
	if k.steps >= l.nextSave {
		l.saved = k.snapshot()
		l.op = leaf.op
		l.nextSave = k.steps + max(k.steps-start, 1)
	}
	return false
}
