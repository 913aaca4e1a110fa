package search

import (
	"math/bits"

	"github.com/langspec/langspec/internal/expr"
)

// expand adds the edges of a vertex, or takes a part of a long serial run from it.
func (s *search) expand(v int32) {
	at := s.vertices[v]
	switch {
	case at.Final() && s.depth > 0:
		s.calls.abandoned = true
	case at.Final():
		s.finish(v)
	case at.trunk == s.exit:
		s.vertices[v].marks |= expanded | mayEnd
		s.returns = append(s.returns, v)
	case s.Plain, at.marks&racy != 0 && !at.forked():
		s.branch(v, nil)
	case s.OneSchedule, !at.forked(), at.marks&unsearched != 0 && !s.wary:
		s.runSerial(v)
	case at.marks&stuck != 0:
		s.branch(v, nil)
	default:
		s.commute(v)
	}
}

func (s *search) finish(v int32) {
	s.vertices[v].marks |= expanded | mayEnd
	s.ended = true
	if fault := s.ev.Try(func() { s.addResult(s.ev.Result(s.vertices[v].Data), v) }); fault != nil {
		s.fail(v, NoLeaf, fault)
	}
}

// branch adds an edge for each leaf; with a commuter, only for those that may not go first.
func (s *search) branch(v int32, except *commuter) {
	state, join, e := s.vertices[v].State, s.joinOf(v), &s.editor
	nodes := max(len(state.crown), 1)
	for under := range nodes {
		if under > 0 && (s.OneSchedule || state.crown[nodes-under].Depth > state.crown[nodes-under-1].Depth) {
			continue
		}
		if !s.ev.Budget.Spend(int64(edgeSteps + nodes/4 + len(state.Data))) {
			s.vertices[v].marks |= mayEnd
			s.exceed(v, s.ev.Budget.Err())
			break
		}
		if e.seek(&state, under); except != nil && except.mayGoFirst(e, except.beside(e)) != nil {
			continue
		}
		var jumps bool
		if fault := s.ev.Try(func() { effect := e.effect(s.ev); jumps = effect.Jumps; e.perform(effect) }); fault != nil {
			s.fail(v, under, fault)
			continue
		}
		if next := e.close(); !jumps {
			s.link(v, Edge{To: s.reach(next, 0, join, 0), Steps: 1, how: int32(under)})
		} else if next = next.kept(); e.saved == nil || !s.call(v, under, e.saved) {
			s.link(v, Edge{To: s.reach(next, 0, 0, 0), Steps: 1, how: int32(under)})
		}
	}
	s.vertices[v].marks |= expanded
	s.Branched = s.Branched || len(s.Edges(int(v))) > 1
}

// commute takes the steps that may go first. If they go on for long, the other
// leaves get their turn too, ever more seldom, so that they are not put off for ever.
func (s *search) commute(v int32) {
	at := s.vertices[v]
	stretch := s.commuter.follow(&at.State, max(s.stretch, int64(at.age)))
	if stretch.steps == 0 {
		s.branch(v, nil)
		return
	}
	var marks marks
	if !stretch.cut {
		marks = stuck
	}
	end := s.reach(stretch.end, int64(at.age)+stretch.steps, s.joinOf(v), marks)
	s.link(v, Edge{To: end, Steps: stretch.steps, how: commuting})
	if s.vertices[v].marks |= expanded; stretch.cut {
		s.commuter.survey(at.crown)
		s.branch(v, &s.commuter)
	}
	if stretch.period > 0 {
		s.loop(end, stretch.period, commuting)
	}
}

// loop closes a vertex that is known to lead back to itself and nowhere else.
func (s *search) loop(v int32, period int64, how int32) {
	if s.vertices[v].marks&expanded == 0 {
		s.vertices[v].marks |= expanded
		s.link(v, Edge{To: v, Steps: period, how: how})
		s.erred()
	}
}

func (s *search) runSerial(v int32) {
	r, at := s.suspended[v], s.vertices[v]
	if delete(s.suspended, v); r == nil {
		s.ev.Budget.Spend(serialSteps)
		r = newSerial(&at.State, s.ev, s.pace, s.speculation())
		r.exit, r.join = s.exit, s.joinOf(v)
	}
	var landmarks uint64
	if s.Branched {
		gap := min(max(s.firstLook, (int64(at.age)+r.steps)/4), maxLandmarkGap)
		landmarks = 1<<(bits.Len64(uint64(gap))-1) - 1
	}
	var why halt
	fault := s.ev.Try(func() { why = r.run(s.ev, landmarks) })
	switch {
	case fault != nil && fault.Limit:
		s.vertices[v].marks |= expanded
		s.fail(v, 0, fault)
	case fault != nil:
		s.serialFault(v, r, fault)
	case why == raced, why == paused && s.doubt(r):
		s.undo(v, r)
	case why == paused:
		if s.suspended == nil {
			s.suspended = map[int32]*serial{}
		}
		s.suspended[v] = r
	case r.steps == 0:
		s.commute(v)
	default:
		end := s.arrive(v, r.state(), r.steps, r.join, 0)
		if why == looped {
			s.loop(end, r.steps-r.outer.saved.steps, inOrder)
		}
	}
}

// speculation keeps the steps that are wasted below those that are not.
func (s *search) speculation() speculation {
	switch {
	case s.OneSchedule:
		return ignoreForks
	case s.wary || s.wasted > s.spent()/8+s.quantum:
		return stopAtFork
	}
	return speculate
}

// arrive adds the edge of a serial run.
func (s *search) arrive(from int32, state State, steps int64, join int32, marks marks) int32 {
	end := s.reach(state, int64(s.vertices[from].age)+steps, join, marks)
	s.vertices[from].marks |= expanded
	s.link(from, Edge{To: end, Steps: steps, how: inOrder})
	return end
}

// serialFault notes a fault of the first schedule. It is a real one even within
// a speculation, but then the other schedules are still to be explored.
func (s *search) serialFault(v int32, r *serial, fault *expr.Fault) {
	guessing, at := r.guessing(), v
	if guessing {
		s.undo(v, r)
	}
	if r.steps > 0 {
		at = s.arrive(v, r.state(), r.steps, r.join, 0)
	}
	if !guessing {
		s.vertices[at].marks |= expanded
	}
	if s.Fault != nil && s.Fault.Vertex == int(v) {
		s.Fault = nil // the first schedule's is the one to show
	}
	s.fail(at, 0, fault)
}

// undo goes back to the start of a speculation, which is then looked at step by step.
func (s *search) undo(v int32, r *serial) {
	s.wasted += r.steps - r.settled
	var state State
	switch fault := s.ev.Try(func() { state = r.undo(s.ev) }); {
	case fault != nil:
		s.vertices[v].marks |= expanded
		s.fail(v, 0, fault)
	case r.settled > 0:
		s.arrive(v, state, r.settled, r.join, racy)
	case state.forked():
		s.commute(v)
	default:
		s.branch(v, nil)
	}
}

// doubt looks, now and then during a long speculation, whether another schedule
// has ended by then. If so there is a race, and the branch in hand may be
// waiting for ever for a sibling, or keeping it from its error.
func (s *search) doubt(r *serial) bool {
	length := r.steps - r.settled
	if length < r.nextProbe {
		return false
	}
	r.nextProbe = 4 * length
	probe := newSearch(s.ev, Options{Brief: true, MaxStates: s.MaxStates}, s.pace)
	probe.wary, probe.probing, probe.stopAt = true, true, r.settled-r.anchorSteps+length/2
	probe.explore(r.anchor)
	s.wary = s.wary || probe.ended
	return probe.ended
}
