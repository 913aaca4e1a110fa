package search

import (
	"slices"

	"github.com/langspec/langspec/internal/deep"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/control"
)

const (
	// callSteps is charged for the search of a callee, and callStates is what that counts for among the states that are kept.
	callSteps  = 200
	callStates = 4
	// maxCallLength bounds a run through a callee, which summaries let grow exponentially, so that no sum of lengths overflows.
	maxCallLength = 1 << 40
	// callsPerStack is the number of nested searches that share one goroutine's stack.
	callsPerStack = 1000
)

// calls holds procedure summaries, as in Sharir and Pnueli's functional approach
// to interprocedural analysis, for a search and those nested in it.
//
// A call is a step that saves the control and replaces it. Made beside waiting
// siblings, it saves another tree for each of their states, and a recursion
// would multiply these at every level. But an opaque machine runs the callee
// alike whatever was saved. So the callee is searched once, with a stand-in for
// that tree, and the call becomes an edge to each state in which it is restored.
//
// For example, in n * fact(n - 1) the call may come before or after n is fetched.
// That gives two saved trees at each level, and 2^n dumps at the bottom. With
// summaries, both calls enter the callee in one state, and the work is linear.
//
// That holds only if every run of the callee can go on to restore the tree,
// and keeps no copy. After one that does anything else, such as to fail, jump
// elsewhere or go on too long, calls are followed step by step like all else.
type calls struct {
	standIns  []*control.Tree       // for each depth of nesting
	summaries map[uint64][]*summary // by the hash of the entry state
	kept      int                   // what the summaries, and the searches that wait for a callee, count for in states
	reserve   int64                 // the steps that are held back from callees, so that an endless one hides no sibling's error
	abandoned bool                  // a callee had no summary, and no more are made
}

// summary lists the ways in which a callee returns.
type summary struct {
	entry     State
	callDepth int
	returns   []*calleeReturn
}

// calleeReturn is the data with which a callee restores the control, and a shortest path there.
type calleeReturn struct {
	data  []value.Value
	path  []Edge
	steps int64
}

// callEdge is what an edge through a callee stands for.
type callEdge struct {
	*calleeReturn
	offset int // of the leaf that calls
}

// forkDepthAt returns the depth of the branches of the outermost fork that a vertex
// is in. It returns 0 if the calls there are not to be summarised, as outside any fork.
//
// A fork counts until its last branch has finished: a call whose siblings have all
// gone first is the same one that is made beside them in other runs.
func (s *search) forkDepthAt(v int32) int32 {
	at := &s.vertices[v]
	switch {
	case s.calls == nil || s.calls.abandoned:
		return 0
	case at.forkDepth == 0 && at.forked():
		return int32(at.trunk.Size())
	}
	return at.forkDepth
}

// linkCall adds the edges of a leaf that has been seen to save the given tree and
// to jump: one for each way in which the callee returns. It reports false if there is no summary.
func (s *search) linkCall(v int32, offset int, saved *control.Tree) bool {
	forkDepth := s.forkDepthAt(v)
	if forkDepth == 0 {
		return false
	}
	caller := s.vertices[v].State
	var callee *summary
	if entry, ok := s.entryState(&caller, offset); ok {
		callee = s.summaryOf(entry)
	}
	// A callee that changes a component that can hold trees may have left the stand-in there.
	mayKeepTree := func(r *calleeReturn) bool { return !s.Machine.SameTrees(r.data, caller.Data) }
	if callee == nil || slices.ContainsFunc(callee.returns, mayKeepTree) {
		s.calls.abandoned = true
		s.calls.summaries = nil
		return false
	}
	for _, r := range callee.returns {
		s.ev.Budget.Charge(int64(edgeSteps + len(caller.crown)))
		after := s.reach(NewState(r.data, saved), arrival{forkDepth: forkDepth})
		s.link(v, Edge{To: after, Steps: 1 + r.steps, course: callCourse(len(*s.callEdges))})
		*s.callEdges = append(*s.callEdges, callEdge{r, offset})
	}
	return true
}

// entryState takes the step of a call again, with a stand-in for the tree that it saves. It reports false if that fails.
func (s *search) entryState(caller *State, offset int) (State, bool) {
	c := s.calls
	if len(c.standIns) == s.callDepth {
		c.standIns = append(c.standIns, s.Machine.StandIn(s.callDepth))
	}
	e := &s.editor
	e.seek(caller, offset)
	e.standIn = c.standIns[s.callDepth]
	fault := s.ev.Try(func() { e.perform(e.effect(s.ev)) })
	e.standIn = nil
	if fault != nil {
		return State{}, false
	}
	return e.close(), true
}

// summaryOf returns the summary of the callee that starts in a state, or nil if it has none.
func (s *search) summaryOf(entry State) *summary {
	c := s.calls
	hash := entry.Hash()
	for _, known := range c.summaries[hash] {
		if known.callDepth == s.callDepth && known.entry.Equal(&entry) {
			return known
		}
	}

	made := &summary{entry: entry.detached(), callDepth: s.callDepth}
	callee := s.searchCallee(made.entry)
	if c.abandoned || callee.Fault != nil || callee.Trap != nil || callee.Limit != nil || callee.anyOpen() {
		return nil
	}
	routes := callee.Routes()
	for _, v := range callee.returns {
		if routes.Steps[v] > maxCallLength {
			return nil
		}
		r := &calleeReturn{data: callee.vertices[v].Data, path: routes.To(int(v)), steps: routes.Steps[v]}
		s.ev.Budget.Charge(int64(vertexSteps + len(r.path)))
		made.returns = append(made.returns, r)
	}
	c.summaries[hash] = append(c.summaries[hash], made)
	c.kept += len(made.returns)
	return made
}

// searchCallee explores the runs from an entry state, each as far as the jump to its stand-in.
func (s *search) searchCallee(entry State) *search {
	c := s.calls
	if s.callDepth == 0 {
		// Hold back a quarter of the steps, and all that lie beyond the time to stop.
		c.reserve = s.ev.Budget.Left() / 4
		if s.stopAt > 0 {
			c.reserve = max(c.reserve, s.budgetAtStart-s.stopAt)
		}
	}
	s.ev.Budget.Charge(callSteps)
	callee := newSearch(s.ev, Options{Brief: true, MaxStates: s.MaxStates}, s.pace)
	callee.calls = c
	callee.callEdges = s.callEdges
	callee.callDepth = s.callDepth + 1
	callee.exit = c.standIns[s.callDepth]

	waiting := len(s.vertices) + callStates
	c.kept += waiting
	if callee.callDepth%callsPerStack == 0 {
		deep.Continue(func() { callee.explore(entry) })
	} else {
		callee.explore(entry)
	}
	c.kept -= waiting
	return callee
}

// calleeIsOverdue reports whether this is the search of a callee that is to be given up.
func (s *search) calleeIsOverdue() bool {
	c := s.calls
	return s.callDepth > 0 && (c.abandoned || s.ev.Budget.Left() < c.reserve || c.kept+len(s.vertices) > s.MaxStates)
}
