// Package search explores the runs of a VDL machine. It is an explicit-state
// model checker with partial-order reduction.
//
// It builds a graph of states, but keeps only those at which the order of steps
// matters. An edge stands for one of four things:
//
//   - a part of the first schedule in which race detection has found no race,
//     so that it stands for all schedules (serial.go, race.go);
//   - steps that static analysis shows to be independent of all other branches:
//     each is a persistent set by itself (commute.go);
//   - a run from saving the control to restoring it: a procedure summary (call.go);
//   - where none of these applies, one step of one leaf (expand.go).
//
// A program without races is thus a single edge, however long it runs. The graph
// has every final state, and a fault if any run has one. If the full graph has no
// fault but a trap, from which no run can end, then so has this one.
//
// Control trees are stacks, as package control explains. A leaf is named by its
// offset from the top of that stack, so the first leaf has the offset 0. The first
// schedule is the run that always takes the first leaf.
//
// All of a search's memory belongs to one run, and its work is counted in steps
// of that run's budget. So its outcome depends on no other program.
package search

import (
	"cmp"
	"slices"

	"github.com/langspec/langspec/internal/diag"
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
	// trapSearchGrowth is the factor between the times of two such searches.
	trapSearchGrowth = 16
)

// What is charged beside the steps of the machine, at the rates of expr.DefaultSteps.
const (
	edgeSteps      = 5
	vertexSteps    = 16
	componentSteps = 4   // for each component of a state that is kept
	crownSteps     = 2   // for each node of its crown
	trunkSteps     = 6   // for each node that is put on a trunk
	restSteps      = 4   // for each node of a crown that is made part of a value
	serialSteps    = 160 // for starting a serial run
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

// pace holds the constants by which a search divides its work. Tests make them small.
type pace struct {
	// quantum is the number of steps after which another path gets a turn, and a speculation is first probed.
	quantum int64
	// checkpointEvery is the most settled steps that are taken again to undo a speculation.
	checkpointEvery int64
	// firstLook is the number of steps before a path is first searched for a loop or a landmark.
	firstLook int64
	// minCommuting is the least number of independent steps that may go first before the others get a turn.
	minCommuting int64
}

var usualPace = pace{quantum: 1 << 16, checkpointEvery: 1 << 12, firstLook: 64, minCommuting: 1 << 10}

// search is a graph while it is being built. A vertex is open until it has all its edges.
type search struct {
	*Graph
	Options
	pace
	ev       *rules.Evaluator
	editor   editor
	commuter commuter

	// Both lists may hold vertices that have been closed since.
	queue   []int32 // every open vertex, the oldest first
	dived   []int32 // those that the depth-first half has found, the newest last
	diving  bool    // it is that half's turn
	current int32   // the vertex whose turn it is

	budgetAtStart int64
	stopAt        int64 // the steps after which to stop, if not 0
	stopAtAnyEnd  bool  // the first run that ends is all that is wanted

	suspended     map[int32]*serial // the serial runs that have used up a turn, by the vertex where they began
	wasted        int64             // the steps of speculations that were undone
	noSpeculation bool

	calls *calls // nil if no call is to be summarised
	// The search of a callee is nested in others, and ends at the states whose control is exit.
	callDepth int
	exit      *control.Tree
	returns   []int32 // the vertices of those states
}

// Explore searches the runs from a state. It catches the limits that it reaches, and notes the first in the graph.
func Explore(ev *rules.Evaluator, from State, opts Options) *Graph {
	return exploreAt(usualPace, ev, from, opts)
}

func exploreAt(p pace, ev *rules.Evaluator, from State, opts Options) *Graph {
	s := newSearch(ev, opts, p)
	if s.Machine.Opaque() && !opts.Plain && !opts.OneSchedule {
		s.calls = &calls{summaries: map[uint64][]*summary{}}
		s.callEdges = new([]callEdge)
	}
	return s.explore(from)
}

func newSearch(ev *rules.Evaluator, opts Options, p pace) *search {
	if opts.MaxStates == 0 {
		opts.MaxStates = MaxStates
	}
	return &search{
		Graph:         &Graph{Machine: ev.Machine()},
		Options:       opts,
		pace:          p,
		ev:            ev,
		editor:        editor{budget: ev.Budget},
		commuter:      newCommuter(ev),
		budgetAtStart: ev.Budget.Left(),
	}
}

func (s *search) spent() int64 { return s.budgetAtStart - s.ev.Budget.Left() }

// explore builds the graph.
//
// A limit may strike wherever steps are charged. The graph is sound at each such
// point, because a vertex is closed only after its last edge has been added, and
// an open vertex counts as one from which a run may end.
func (s *search) explore(from State) *Graph {
	reached := limit.Catch(func() {
		s.reach(from, arrival{marks: worthSpeculating})
		s.takeTurns()
	})
	if reached != nil {
		s.noteLimit(s.current, reached)
	}
	if s.Fault == nil {
		s.findTrap()
	}
	return s.Graph
}

// takeTurns shares its steps evenly between going breadth first, so that no
// endless path hides an error, and depth first, so that results come early.
func (s *search) takeTurns() {
	var depthLead int64 // how many more steps have gone into depth than into breadth
	nextTrapSearch := int64(firstTrapSearch)
	for s.anyOpen() && !s.mustStop() {
		before := s.spent()
		s.diving = depthLead <= 0
		if s.diving {
			s.depthFirstTurn()
			depthLead += s.spent() - before
		} else {
			s.breadthFirstTurn()
			depthLead -= s.spent() - before
		}

		// An endless graph may have a finite trap, so look for one ever more seldom.
		if s.spent() > nextTrapSearch && s.Branched && s.stopAt == 0 {
			nextTrapSearch *= trapSearchGrowth
			s.findTrap()
			if s.Trap != nil {
				s.noteError()
			}
		}
	}
}

// anyOpen reports whether a vertex is open. If so, one is then at the head of the queue.
func (s *search) anyOpen() bool {
	for len(s.queue) > 0 && !s.Open(int(s.queue[0])) {
		s.queue = s.queue[1:]
	}
	return len(s.queue) > 0
}

// breadthFirstTurn gives the oldest open vertex a turn.
func (s *search) breadthFirstTurn() {
	v := s.queue[0]
	s.expand(v)
	s.queue = s.queue[1:]
	if s.Open(int(v)) {
		s.queue = append(s.queue, v)
	}
}

// depthFirstTurn gives a turn to the newest open vertex that such turns have led to.
func (s *search) depthFirstTurn() {
	for len(s.dived) > 0 && !s.Open(int(s.dived[len(s.dived)-1])) {
		s.dived = s.dived[:len(s.dived)-1]
	}
	if len(s.dived) == 0 {
		s.dived = append(s.dived, s.queue[0])
	}
	s.expand(s.dived[len(s.dived)-1])
}

// mustStop reports whether the search has found enough. It aborts if a limit has been reached.
func (s *search) mustStop() bool {
	s.current = s.queue[0]
	if reached := s.ev.Budget.Err(); reached != nil {
		limit.Abort(reached) // it was caught by a step, or by a nested search
	}
	if len(s.vertices) > s.MaxStates {
		limit.Abort(limit.Reached("states", int64(s.MaxStates), "states"))
	}
	return s.stopAt > 0 && s.spent() >= s.stopAt || s.stopAtAnyEnd && s.ended || s.calleeIsOverdue()
}

// noteLimit notes a limit that was reached between steps, at a vertex, unless one has been noted before.
func (s *search) noteLimit(v int32, reached *limit.Error) {
	if s.Limit != nil {
		return
	}
	chain := s.vertices[v].Chain(0)
	if run := s.suspended[v]; run != nil {
		chain = run.chain()
	}
	s.setLimit(&expr.Fault{Message: reached.Message, Limit: true}, chain)
}

// setLimit keeps the limit that is to be reported. One that struck inside an expression
// points there. Any other has no position, or that of an earlier step, and is moved to the chain's leaf.
func (s *search) setLimit(reached *expr.Fault, chain control.Chain) {
	instructions := s.Machine.Instructions
	isAtReached := func(in *rules.Instruction) bool { return in.Pos == reached.Pos }
	if reached.Pos == (diag.Pos{}) || slices.ContainsFunc(instructions, isAtReached) {
		reached.Pos = cmp.Or(reached.Pos, s.Machine.Pos)
		if len(chain.Links) > 0 && !instructions[chain.Links[0].Op.Index].BuiltIn {
			reached.Pos = instructions[chain.Links[0].Op.Index].Pos
		}
	}
	s.Limit = &Stop{Fault: reached, Chain: chain}
}

// noteError is called when the verdict is known to be error. It sets the time to stop.
func (s *search) noteError() {
	s.ended = true
	if s.stopAt > 0 {
		return
	}
	s.stopAt = max(s.spent(), 1)
	if !s.Brief {
		s.stopAt += afterError
	}
}

// fail notes that a leaf of a vertex, or with NoLeaf its result, has a fault or is beyond a limit.
func (s *search) fail(v int32, offset int, fault *expr.Fault) {
	at := &s.vertices[v]
	at.marks |= mayEnd
	if fault.Limit {
		if s.Limit == nil {
			s.setLimit(fault, at.Chain(offset))
		}
		return
	}
	if s.Fault == nil {
		s.Fault = &Failure{Fault: fault, Vertex: int(v), Offset: offset}
	}
	s.noteError()
}

// arrival is what a new vertex takes from the path that finds it. See the fields of vertex.
type arrival struct {
	age       int64
	forkDepth int32
	marks     marks
}

// reach returns the vertex of a state, and charges for it if it is new.
func (s *search) reach(state State, by arrival) int32 {
	v, isNew := s.vertexOf(state, by)
	if isNew {
		s.ev.Budget.Charge(state.keepingCost())
	}
	return v
}

// vertexOf returns the vertex of a state, which is added and opened if it is new.
func (s *search) vertexOf(state State, by arrival) (v int32, isNew bool) {
	v, isNew = s.intern(state)
	if !isNew {
		return v, false
	}
	at := &s.vertices[v]
	at.age = int32(min(by.age, maxAge))
	at.marks = by.marks
	if state.Size() > int(by.forkDepth) { // otherwise the last branch of that fork has finished
		at.forkDepth = by.forkDepth
	}
	s.queue = append(s.queue, v)
	if s.diving {
		s.dived = append(s.dived, v)
	}
	return v, true
}
