// Package search explores the runs of a VDL machine.
//
// It builds a graph of states, but keeps only those at which the order of steps
// matters. An edge stands for one of three things: a stretch of the first
// schedule that has been seen to stand for all schedules (serial.go); steps
// that are known beforehand to commute with all others (commute.go); or, where
// neither applies, one step of one leaf. A program without races is thus a
// single edge, however long it runs. The graph has every final state, a fault
// if any run has one, and a trap, from which no run can end, if the full graph
// has one and no fault.
package search

import (
	"math/bits"

	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/vdl/internal/rules"
)

const (
	// MaxStates bounds the states that are kept, at some 500 bytes each.
	MaxStates = 1_500_000
	// afterError is the number of steps that go into the other runs' results once the verdict is known to be error.
	afterError = 2_000_000
	// firstTrapSearch is the number of steps after which an unfinished graph is first searched for a trap.
	firstTrapSearch = 1 << 20
	// maxLandmarkGap is about the most steps between two states that a long path keeps, once there are other paths.
	maxLandmarkGap = 1 << 14

	// What is charged beside the steps themselves, at the rates of expr.DefaultSteps.
	edgeSteps   = 5
	vertexSteps = 16
	serialSteps = 40
)

// Options directs a search.
type Options struct {
	// OneSchedule follows only the run that always takes the first leaf.
	OneSchedule bool
	// Plain puts every state and every step into the graph.
	Plain bool
	// Brief ends the search at the first error.
	Brief bool
	// MaxStates, if not 0, is a lower limit than the usual one.
	MaxStates int
}

type search struct {
	*Graph
	Options
	pace
	ev       *rules.Evaluator
	editor   editor
	commuter commuter

	open      []int32 // the vertices to expand
	suspended map[int32]*serial
	start     int64 // the steps that were left at the start
	stopAt    int64 // the steps after which to stop, if not 0
	wasted    int64 // the steps of speculations that were undone
	wary      bool  // no more speculation
	probing   bool  // the first run that ends is all that is wanted
}

// Explore searches the runs from a state.
func Explore(ev *rules.Evaluator, from State, opts Options) *Graph {
	return newSearch(ev, opts, usualPace).explore(from)
}

func newSearch(ev *rules.Evaluator, opts Options, p pace) *search {
	if opts.MaxStates == 0 {
		opts.MaxStates = MaxStates
	}
	return &search{
		Graph: &Graph{Machine: ev.Machine()}, Options: opts, pace: p, ev: ev, start: ev.Budget.Left(),
		editor: editor{budget: ev.Budget}, commuter: commuter{ev: ev, editor: editor{budget: ev.Budget}},
	}
}

func (s *search) spent() int64 { return s.start - s.ev.Budget.Left() }

// explore shares its steps evenly between the oldest open vertex, so that no
// endless path hides an error, and the newest, so that results come early.
func (s *search) explore(from State) *Graph {
	s.reach(from, 0, 0)
	s.vertices[0].marks |= unsearched
	var lead int64 // of the newest end
	for nextLook := int64(firstTrapSearch); len(s.open) > 0 && !s.mustStop(); {
		before, v := s.spent(), s.open[0]
		if lead > 0 {
			s.open = s.open[1:]
			s.expand(v)
			lead -= s.spent() - before
		} else {
			v, s.open = s.open[len(s.open)-1], s.open[:len(s.open)-1]
			s.expand(v)
			lead += s.spent() - before
		}
		if s.spent() > nextLook && s.Branched && s.stopAt == 0 {
			if nextLook *= 16; s.findTrap() {
				s.erred()
			}
		}
	}
	if s.Fault == nil {
		s.findTrap()
	}
	return s.Graph
}

func (s *search) mustStop() bool {
	err := s.ev.Budget.Err()
	if err == nil && len(s.vertices) > s.MaxStates {
		err = limit.Reached("states", int64(s.MaxStates), "states")
	}
	if err != nil && s.Limit == nil {
		s.Limit = &expr.Fault{Pos: s.Machine.Pos, Message: err.Message, Limit: true}
		if waiting := &s.vertices[s.open[len(s.open)-1]]; !waiting.Final() {
			s.Limit.Pos = s.Machine.Instructions[waiting.Leaf(0).Op.Index].Pos
		}
	}
	return err != nil || s.stopAt > 0 && s.spent() >= s.stopAt || s.probing && s.ended
}

// erred is called when the verdict is known to be error.
func (s *search) erred() {
	if s.ended = true; s.stopAt > 0 {
		return
	}
	if s.stopAt = s.spent() + 1; !s.Brief {
		s.stopAt += afterError
	} else {
		s.open = nil
	}
}

// reach returns the vertex of a state, which is added and opened if it is new.
func (s *search) reach(state State, age int64, marks marks) int32 {
	v, isNew := s.intern(state)
	if isNew {
		s.ev.Budget.Spend(int64(vertexSteps + len(state.crown) + len(state.Data)))
		s.vertices[v].age, s.vertices[v].marks = int32(min(age, 1<<30)), marks
		s.open = append(s.open, v)
	}
	return v
}

// fail notes that a leaf of a vertex, or with NoLeaf its result, has a fault.
func (s *search) fail(v int32, under int, fault *expr.Fault) {
	if s.vertices[v].marks |= mayEnd; fault.Limit {
		if s.Limit == nil {
			s.Limit = fault
		}
		return
	}
	if s.Fault == nil {
		s.Fault = &Failure{Fault: fault, Vertex: int(v), Under: under}
	}
	s.erred()
}

func (s *search) expand(v int32) {
	at := s.vertices[v]
	switch {
	case at.marks&expanded != 0:
	case at.Final():
		s.finish(v)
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
	state, e := s.vertices[v].State, &s.editor
	nodes := max(len(state.crown), 1)
	for under := range nodes {
		if under > 0 && (s.OneSchedule || state.crown[nodes-under].Depth > state.crown[nodes-under-1].Depth) {
			continue
		}
		if !s.ev.Budget.Spend(int64(edgeSteps + nodes/4)) {
			s.vertices[v].marks |= mayEnd
			s.open = append(s.open, v) // so that the limit is reported
			break
		}
		if e.seek(&state, under); except != nil && except.mayGoFirst(e) != nil {
			continue
		}
		if fault := s.ev.Try(func() { e.perform(e.effect(s.ev)) }); fault != nil {
			s.fail(v, under, fault)
			continue
		}
		s.link(v, Edge{To: s.reach(e.close(), 0, 0), Steps: 1, how: int32(under)})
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
	end := s.reach(stretch.end, int64(at.age)+stretch.steps, marks)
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
		s.suspended[v], s.open = r, append(s.open, v)
	case r.steps == 0:
		s.commute(v)
	default:
		end := s.arrive(v, r.state(), r.steps, 0)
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
func (s *search) arrive(from int32, state State, steps int64, marks marks) int32 {
	end := s.reach(state, int64(s.vertices[from].age)+steps, marks)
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
		at = s.arrive(v, r.state(), r.steps, 0)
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
		s.arrive(v, state, r.settled, racy)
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
