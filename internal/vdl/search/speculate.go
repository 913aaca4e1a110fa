package search

import (
	"math/bits"

	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/limit"
)

// maxLandmarkGap is about the most steps between two states that a long path keeps, once there are other paths.
const maxLandmarkGap = 1 << 14

// runSerial starts or resumes the serial run from a vertex, and puts what comes of it into the graph.
func (s *search) runSerial(v int32) {
	run := s.suspended[v]
	delete(s.suspended, v)
	if run == nil {
		s.ev.Budget.Charge(serialSteps)
		run = newSerial(s.State(int(v)), s.ev, s.pace, s.forkPolicy())
		run.exit = s.exit
		run.forkDepth = s.forkDepthAt(v)
	}

	landmarks := s.landmarkMask(int64(s.vertices[v].age) + run.steps)
	var why halt
	fault := s.ev.Try(func() { why = run.advance(s.ev, landmarks) })
	if fault == nil && why == paused && s.probeFindsRace(run) {
		why = raced
	}
	switch {
	case fault != nil && fault.Limit:
		s.serialLimit(v, run, fault)
	case fault != nil:
		s.serialFault(v, run, fault)
	case why == raced:
		s.undo(v, run)
	case why == paused:
		if s.suspended == nil {
			s.suspended = map[int32]*serial{}
		}
		s.suspended[v] = run
	case run.steps == 0:
		// It stood at a fork that it may not enter.
		s.commute(v)
	default:
		end := s.reach(run.state(), s.serialArrival(v, run, run.steps))
		s.linkSerial(v, end, run.steps)
		if why == looped {
			s.closeAsLoop(end, run.period(), inOrder)
		}
	}
}

// landmarkMask says where a serial run of some age is to stop and leave a vertex.
//
// Two paths that have come to the same state would each follow the rest of the
// run, since neither keeps its states. So once the graph has branched, a run stops
// at each landmark: a state whose hash has none of the bits of this mask. Both paths
// then stop at the same one, and merge. These are the distinguished points of
// parallel collision search. The gap between them grows with the age of the path.
func (s *search) landmarkMask(age int64) uint64 {
	if !s.Branched {
		return 0
	}
	gap := min(max(s.firstLook, age/4), maxLandmarkGap)
	return 1<<(bits.Len64(uint64(gap))-1) - 1
}

// forkPolicy lets a new serial run speculate, unless undone speculations have taken over an eighth of the steps.
func (s *search) forkPolicy() forkPolicy {
	switch {
	case s.OneSchedule:
		return ignoreForks
	case s.noSpeculation || s.wasted > s.spent()/8+s.quantum:
		return stopAtFork
	}
	return speculate
}

// serialArrival is the arrival after some steps of the serial run from a vertex.
func (s *search) serialArrival(from int32, run *serial, steps int64) arrival {
	return arrival{age: int64(s.vertices[from].age) + steps, forkDepth: run.forkDepth}
}

// linkSerial adds the edge of a serial run, and closes the vertex where that began.
func (s *search) linkSerial(from, to int32, steps int64) {
	s.link(from, Edge{To: to, Steps: steps, course: inOrder})
	s.vertices[from].marks |= closed
}

// serialLimit gives up the serial run from a vertex. Its state may be huge, and is not kept.
func (s *search) serialLimit(v int32, run *serial, reached *expr.Fault) {
	s.vertices[v].marks |= closed | mayEnd
	if s.Limit == nil {
		s.setLimit(reached, run.chain())
	}
}

// serialFault notes a fault of the first schedule. It is a real one even within
// a speculation, but then the other schedules are still to be explored.
//
// The fault has been proved, so it stands even if the budget ends here. The
// search then stops before its next turn.
func (s *search) serialFault(v int32, run *serial, fault *expr.Fault) {
	speculating := run.speculating()
	if speculating {
		limit.Catch(func() { s.undo(v, run) })
	}
	at := v
	if run.steps > 0 {
		state := run.unchargedState()
		at, _ = s.vertexOf(state, s.serialArrival(v, run, run.steps))
		s.linkSerial(v, at, run.steps)
		limit.Catch(func() { s.ev.Budget.Charge(run.freezingCost(len(run.frames)) + state.keepingCost()) })
	}
	if !speculating {
		s.vertices[at].marks |= closed
	}
	if s.Fault != nil && s.Fault.Vertex == int(v) {
		s.Fault = nil // undo has found another, but the first schedule's is the one to show
	}
	s.fail(at, 0, fault)
}

// undo goes back to the start of a speculation, which is then explored step by step.
func (s *search) undo(v int32, run *serial) {
	s.wasted += run.steps - run.settled
	var state State
	// These steps have been taken before, so only a limit can end them.
	reached := s.ev.Try(func() { state = run.lastSettledState(s.ev) })
	switch {
	case reached != nil:
		s.serialLimit(v, run, reached)
	case run.settled > 0:
		by := s.serialArrival(v, run, run.settled)
		by.marks = speculationFailed
		s.linkSerial(v, s.reach(state, by), run.settled)
	case state.forked():
		s.commute(v)
	default:
		s.branch(v, everyLeaf)
	}
}

// probeFindsRace tests a speculation that has gone on for long.
//
// Race detection sees a race only when the second branch runs. If the first waits
// for that one through ever new states, as in "count until the flag is set", it never
// does. So each time that a speculation has grown fourfold, a small search without
// speculation looks whether another schedule has ended by then. If one has, either
// there is a race, or the branch in hand is keeping a sibling from its error.
func (s *search) probeFindsRace(run *serial) bool {
	length := run.steps - run.settled
	if length < run.nextProbe {
		return false
	}
	run.nextProbe = 4 * length

	probe := newSearch(s.ev, Options{Brief: true, MaxStates: s.MaxStates}, s.pace)
	probe.noSpeculation = true
	probe.stopAtAnyEnd = true
	toSpeculation := run.settled - run.checkpointSteps
	probe.stopAt = toSpeculation + length/2
	probe.explore(run.checkpoint)
	if probe.ended {
		s.noSpeculation = true
	}
	return probe.ended
}
