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
	callsPerStack = 1000
)

// calls holds the summaries of calls, for a search and those nested in it.
//
// A call is a step that saves the control and replaces it. Made beside waiting
// siblings, it saves another tree for each of their states, and a recursion
// would multiply these at every level. But an opaque machine runs the callee
// alike whatever was saved. So the callee is searched once, with a stand-in for
// that tree, and the call becomes an edge to each state in which it is restored.
//
// That holds only if every run of the callee can go on to restore the tree,
// and keeps no copy. After one that does anything else, such as to fail, jump
// elsewhere or go on too long, calls are followed step by step like all else.
type calls struct {
	standIns  []*control.Tree // for each depth of nesting
	summaries map[uint64][]*summary
	kept      int   // what the summaries, and the searches that wait for a callee, count for in states
	reserve   int64 // the steps that are held back from callees, so that an endless one hides no sibling's error
	abandoned bool
}

// summary lists the ways in which a callee comes back.
type summary struct {
	entry   State
	depth   int
	returns []*comeback
}

// comeback is the data with which a callee restores the control, and a shortest path there.
type comeback struct {
	data  []value.Value
	path  []Edge
	steps int64
}

// callEdge is what an edge through a callee stands for.
type callEdge struct {
	*comeback
	under int // the number of nodes that lie on the leaf that calls
}

// joinOf returns the size of the trunk at the outermost fork that a vertex is in, or 0 if its
// calls are not to be summarised. A fork counts until its last branch has finished: a call
// whose siblings have all gone first is the same one that is made beside them in other runs.
func (s *search) joinOf(v int32) int32 {
	switch at := &s.vertices[v]; {
	case s.calls == nil || s.calls.abandoned:
		return 0
	case at.join == 0 && at.forked():
		return int32(at.trunk.Size())
	default:
		return at.join
	}
}

// call adds the edges of a leaf that has been seen to save the given tree and to jump. It reports false if there is no summary.
func (s *search) call(v int32, under int, saved *control.Tree) bool {
	c, state, join, e := s.calls, s.vertices[v].State, s.joinOf(v), &s.editor
	if join == 0 {
		return false
	}
	if len(c.standIns) == s.depth {
		c.standIns = append(c.standIns, s.Machine.StandIn(s.depth))
	}
	e.seek(&state, under)
	e.standIn = c.standIns[s.depth]
	fault := s.ev.Try(func() { e.perform(e.effect(s.ev)) })
	e.standIn = nil
	var callee *summary
	if fault == nil {
		callee = s.summary(e.close())
	}
	if callee == nil || slices.ContainsFunc(callee.returns, func(r *comeback) bool { return !s.Machine.SameTrees(r.data, state.Data) }) {
		c.abandoned, c.summaries = true, nil
		return false
	}
	for _, r := range callee.returns {
		s.ev.Budget.Spend(int64(edgeSteps + len(state.crown)))
		*s.callEdges = append(*s.callEdges, callEdge{r, under})
		s.link(v, Edge{To: s.reach(NewState(r.data, saved), 0, join, 0), Steps: 1 + r.steps, how: int32(calling + 1 - len(*s.callEdges))})
	}
	return true
}

// summary returns the summary of the callee that starts in a state, or nil if it has none.
func (s *search) summary(entry State) *summary {
	c, hash := s.calls, entry.Hash()
	for _, known := range c.summaries[hash] {
		if known.depth == s.depth && known.entry.Equal(&entry) {
			return known
		}
	}
	found := &summary{entry: entry.kept(), depth: s.depth}
	callee := s.searchCallee(found.entry)
	if c.abandoned || callee.Fault != nil || callee.Trap != nil || callee.Limit != nil || callee.anyOpen() {
		return nil
	}
	routes := callee.Routes()
	for _, v := range callee.returns {
		if routes.Steps[v] > maxCallLength {
			return nil
		}
		r := &comeback{callee.vertices[v].Data, routes.To(int(v)), routes.Steps[v]}
		s.ev.Budget.Spend(int64(vertexSteps + len(r.path)))
		found.returns = append(found.returns, r)
	}
	c.summaries[hash], c.kept = append(c.summaries[hash], found), c.kept+len(found.returns)
	return found
}

func (s *search) searchCallee(entry State) *search {
	c := s.calls
	if s.depth == 0 {
		c.reserve = s.ev.Budget.Left() / 4
		if s.stopAt > 0 {
			c.reserve = max(c.reserve, s.start-s.stopAt)
		}
	}
	s.ev.Budget.Spend(callSteps)
	callee := newSearch(s.ev, Options{Brief: true, MaxStates: s.MaxStates}, s.pace)
	callee.calls, callee.callEdges, callee.depth, callee.exit = c, s.callEdges, s.depth+1, c.standIns[s.depth]
	c.kept += len(s.vertices) + callStates
	if callee.depth%callsPerStack == 0 {
		deep.Continue(func() { callee.explore(entry) })
	} else {
		callee.explore(entry)
	}
	c.kept -= len(s.vertices) + callStates
	return callee
}

// overdue reports whether this is the search of a callee that is to be given up.
func (s *search) overdue() bool {
	c := s.calls
	return s.depth > 0 && (c.abandoned || s.ev.Budget.Left() < c.reserve || c.kept+len(s.vertices) > s.MaxStates)
}
