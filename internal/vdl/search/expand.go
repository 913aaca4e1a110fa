package search

import (
	"github.com/langspec/langspec/internal/value"
)

// expand gives a vertex its turn. That closes it, unless a long serial run from it is suspended.
func (s *search) expand(v int32) {
	s.current = v
	at := &s.vertices[v]
	switch {
	case at.Final() && s.callDepth > 0:
		// A callee that ends the whole run has no summary.
		s.calls.abandoned = true
	case at.Final():
		s.finish(v)
	case at.trunk == s.exit:
		at.marks |= closed | mayEnd
		s.returns = append(s.returns, v)
	case s.Plain:
		s.branch(v, everyLeaf)
	case at.marks&speculationFailed != 0 && !at.forked():
		// The serial run stopped at this very step, which may be a call.
		s.branch(v, everyLeaf)
	case s.OneSchedule, !at.forked(), at.marks&worthSpeculating != 0 && !s.noSpeculation:
		s.runSerial(v)
	case at.marks&noneIndependent != 0:
		s.branch(v, everyLeaf)
	default:
		s.commute(v)
	}
}

// finish works out the result of a final state.
func (s *search) finish(v int32) {
	s.vertices[v].marks |= closed | mayEnd
	s.ended = true
	var result value.Value
	fault := s.ev.Try(func() { result = s.ev.Result(s.vertices[v].Data) })
	if fault != nil {
		s.fail(v, NoLeaf, fault)
		return
	}
	s.addResult(result, v)
}

// leafChoice says which leaves get an edge.
type leafChoice bool

const (
	everyLeaf       leafChoice = false
	dependentLeaves leafChoice = true // those whose step may not go first
)

// branch adds an edge for each of the chosen leaves, and closes the vertex.
func (s *search) branch(v int32, choice leafChoice) {
	state := s.vertices[v].State
	if choice == dependentLeaves {
		s.commuter.survey(state.crown)
	}
	nodes := max(len(state.crown), 1)
	for offset := range nodes {
		if offset > 0 && (s.OneSchedule || !state.isLeaf(offset)) {
			continue
		}
		s.ev.Budget.Charge(int64(edgeSteps + nodes/4 + len(state.Data)))
		s.editor.seek(&state, offset)
		if choice == dependentLeaves && s.commuter.isIndependent(&s.editor) {
			continue
		}
		s.takeLeaf(v, offset)
	}
	s.vertices[v].marks |= closed
	if len(s.Edges(int(v))) > 1 {
		s.Branched = true
	}
}

// takeLeaf adds the edge of the leaf in the editor's hand, or notes its fault.
func (s *search) takeLeaf(v int32, offset int) {
	e := &s.editor
	var jumps bool
	fault := s.ev.Try(func() {
		effect := e.effect(s.ev)
		jumps = effect.Jumps
		e.perform(effect)
	})
	if fault != nil {
		s.fail(v, offset, fault)
		return
	}
	next := e.close()
	var by arrival
	if !jumps {
		by.forkDepth = s.forkDepthAt(v)
	} else if e.saved != nil {
		// A step that reads the control and replaces it may be a call. To find out takes the editor.
		next = next.detached()
		if s.linkCall(v, offset, e.saved) {
			return
		}
	}
	s.link(v, Edge{To: s.reach(next, by), Steps: 1, course: course(offset)})
}

// commute adds one edge for the steps that may go first, and closes the vertex.
//
// If such steps go on for ever, the other leaves would never be taken, and their
// faults never found: the ignoring problem of partial-order reduction. So the steps
// are cut off after a while, and then the other leaves get edges too. The while
// doubles each time, which keeps the number of those edges logarithmic.
func (s *search) commute(v int32) {
	at := s.vertices[v]
	prefix := s.commuter.follow(&at.State, max(s.minCommuting, int64(at.age)))
	if prefix.steps == 0 {
		s.branch(v, everyLeaf)
		return
	}
	by := arrival{age: int64(at.age) + prefix.steps, forkDepth: s.forkDepthAt(v)}
	if !prefix.cutOff {
		by.marks = noneIndependent
	}
	end := s.reach(prefix.end, by)
	s.link(v, Edge{To: end, Steps: prefix.steps, course: commuting})
	if prefix.cutOff {
		s.branch(v, dependentLeaves)
	}
	s.vertices[v].marks |= closed
	if prefix.period > 0 {
		s.closeAsLoop(end, prefix.period, commuting)
	}
}

// closeAsLoop closes a vertex that is known to lead back to itself, and from which no run can end.
func (s *search) closeAsLoop(v int32, period int64, by course) {
	if s.Open(int(v)) {
		s.link(v, Edge{To: v, Steps: period, course: by})
		s.vertices[v].marks |= closed
		s.noteError()
	}
}
