// Package search explores the runs of a VDL machine.
//
// It builds a graph of states, but keeps only those at which the order of steps
// matters. An edge stands for one of four things: a stretch of the first
// schedule that has been seen to stand for all schedules (serial.go); steps
// that are known beforehand to commute with all others (commute.go); a run from
// saving the control to restoring it (call.go); or, where none of these
// applies, one step of one leaf. A program without races is thus a single edge,
// however long it runs. The graph has every final state, a fault if any run has
// one, and a trap, from which no run can end, if the full graph has one and no
// fault.
package search

import (
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/vdl/control"
	"github.com/langspec/langspec/internal/vdl/rules"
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
	crownSteps  = 2
	trunkSteps  = 6
	serialSteps = 160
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

	queue     []int32 // every open vertex, and some that no longer are
	dived     []int32 // those that were found by diving
	diving    bool
	suspended map[int32]*serial
	start     int64 // the steps that were left at the start
	stopAt    int64 // the steps after which to stop, if not 0
	wasted    int64 // the steps of speculations that were undone
	wary      bool  // no more speculation
	probing   bool  // the first run that ends is all that is wanted

	calls *calls // nil if no call is to be summarised
	// The search of a callee is nested in others, and ends at the states whose control is exit.
	depth   int
	exit    *control.Tree
	returns []int32
}

// Explore searches the runs from a state.
func Explore(ev *rules.Evaluator, from State, opts Options) *Graph {
	return exploreAt(usualPace, ev, from, opts)
}

func exploreAt(p pace, ev *rules.Evaluator, from State, opts Options) *Graph {
	s := newSearch(ev, opts, p)
	if s.Machine.Opaque() && !opts.Plain && !opts.OneSchedule {
		s.calls, s.callEdges = &calls{summaries: map[uint64][]*summary{}}, new([]callEdge)
	}
	return s.explore(from)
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

// explore shares its steps evenly between going breadth first, so that no
// endless path hides an error, and depth first, so that results come early.
func (s *search) explore(from State) *Graph {
	s.reach(from, 0, 0, unsearched)
	var lead int64 // of the steps that went into depth
	for nextLook := int64(firstTrapSearch); s.anyOpen() && !s.mustStop(); {
		before := s.spent()
		if s.diving = lead <= 0; s.diving {
			s.dive()
			lead += s.spent() - before
		} else {
			s.sweep()
			lead -= s.spent() - before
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

func (s *search) anyOpen() bool {
	for len(s.queue) > 0 && !s.Open(int(s.queue[0])) {
		s.queue = s.queue[1:]
	}
	return len(s.queue) > 0
}

// sweep gives the oldest open vertex a turn.
func (s *search) sweep() {
	v := s.queue[0]
	s.queue = s.queue[1:]
	if s.expand(v); s.Open(int(v)) {
		s.queue = append(s.queue, v)
	}
}

// dive gives a turn to the newest open vertex that diving has led to.
func (s *search) dive() {
	for len(s.dived) > 0 && !s.Open(int(s.dived[len(s.dived)-1])) {
		s.dived = s.dived[:len(s.dived)-1]
	}
	if len(s.dived) == 0 {
		s.dived = append(s.dived, s.queue[0])
	}
	s.expand(s.dived[len(s.dived)-1])
}

func (s *search) mustStop() bool {
	err := s.ev.Budget.Err()
	if err == nil && len(s.vertices) > s.MaxStates {
		err = limit.Reached("states", int64(s.MaxStates), "states")
	}
	if err != nil {
		s.exceed(s.queue[0], err)
	}
	return err != nil || s.stopAt > 0 && s.spent() >= s.stopAt || s.probing && s.ended || s.overdue()
}

// exceed notes that a limit keeps a vertex from being explored.
func (s *search) exceed(v int32, err *limit.Error) {
	pos := s.Machine.Pos
	if at := &s.vertices[v]; !at.Final() && !s.Machine.Instructions[at.Leaf(0).Op.Index].BuiltIn {
		pos = s.Machine.Instructions[at.Leaf(0).Op.Index].Pos
	}
	if s.Limit == nil {
		s.Limit = &expr.Fault{Pos: pos, Message: err.Message, Limit: true}
	}
}

// erred is called when the verdict is known to be error.
func (s *search) erred() {
	if s.ended = true; s.stopAt > 0 {
		return
	}
	if s.stopAt = max(s.spent(), 1); !s.Brief {
		s.stopAt += afterError
	}
}

// reach returns the vertex of a state, which is added and opened if it is new.
func (s *search) reach(state State, age int64, join int32, marks marks) int32 {
	v, isNew := s.intern(state)
	if isNew {
		s.ev.Budget.Spend(int64(vertexSteps + crownSteps*len(state.crown) + 4*len(state.Data)))
		s.vertices[v].age, s.vertices[v].marks = int32(min(age, 1<<30)), marks
		if state.Size() > int(join) {
			s.vertices[v].join = join
		}
		if s.queue = append(s.queue, v); s.diving {
			s.dived = append(s.dived, v)
		}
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
