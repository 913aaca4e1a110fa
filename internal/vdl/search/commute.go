package search

import (
	"math"
	"slices"

	"github.com/langspec/langspec/internal/vdl/control"
	"github.com/langspec/langspec/internal/vdl/rules"
)

// commuter takes the steps that may go first: those that conflict with nothing
// that another branch, or anything that it can expand to, may do. Every run
// that ends takes such a step sooner or later, to the same effect, so no final
// state is lost by taking it now. In the terms of partial-order reduction, the
// step is a persistent set by itself.
//
// For example, in "null; bump-x, {null; get-x, get-y}", get-y may go first, since
// no other branch writes s-y. The other two leaves must be tried in both orders.
type commuter struct {
	ev     *rules.Evaluator
	editor editor
	// taken, if not nil, is told the offset of the leaf of each step.
	taken func(offset int)

	// For each node of the crown that was last surveyed:
	reach  []rules.Footprint // what it can touch
	others []rules.Footprint // if it is a leaf, what the other branches can touch

	path  []int           // scratch for survey
	crown []*control.Node // a copy, into which continueBranch can put nodes back
}

func newCommuter(ev *rules.Evaluator) commuter {
	return commuter{ev: ev, editor: editor{budget: ev.Budget}}
}

// commutingPrefix is a sequence of steps that may go first.
type commutingPrefix struct {
	end    State
	steps  int64
	cutOff bool  // more such steps could be taken
	period int64 // if not 0, the steps go round for ever: as many lead from the end back to it
}

// survey fills reach and others. A leaf's ancestors do not count, for they wait for it.
func (c *commuter) survey(crown []*control.Node) {
	c.reach = c.reach[:0]
	c.others = c.others[:0]

	// Going up the stack, gather the nodes below each one, but for the ancestors on its path.
	c.path = c.path[:0]
	var below rules.Footprint
	for i, n := range crown {
		for len(c.path) > 0 {
			last := c.path[len(c.path)-1]
			if crown[last].Depth < n.Depth {
				break
			}
			below = below.With(c.reach[last])
			c.path = c.path[:len(c.path)-1]
		}
		c.path = append(c.path, i)
		c.others = append(c.others, below)
		c.reach = append(c.reach, c.ev.Machine().Reach(n))
	}

	// Going down, add all the nodes above each one. Those above a leaf are in other branches.
	var above rules.Footprint
	for i := len(crown) - 1; i >= 0; i-- {
		c.others[i] = c.others[i].With(above)
		above = above.With(c.reach[i])
	}
}

// othersAt returns what the survey found for the leaf in an editor's hand.
func (c *commuter) othersAt(e *editor) rules.Footprint { return c.others[len(c.others)-len(e.ahead)] }

// isIndependent reports whether the leaf in an editor's hand may go first. The editor's state must have been surveyed.
func (c *commuter) isIndependent(e *editor) bool { return c.independentEffect(e, c.othersAt(e)) != nil }

// independentEffect returns the effect of the leaf in an editor's hand, or nil
// if it conflicts with the other branches. A step that fails gives nil too, and
// is left for search.branch to report.
func (c *commuter) independentEffect(e *editor, others rules.Footprint) (effect *rules.Effect) {
	if c.ev.Machine().Certain(e.ahead[0]).Conflicts(others) {
		return nil // no need to evaluate it
	}
	fault := c.ev.Try(func() { effect = e.effect(c.ev) })
	if fault != nil || effect.Footprint.Conflicts(others) {
		return nil
	}
	return effect
}

// follow takes independent steps until there is none, or no fork, or there have
// been enough. It goes in rounds, so that an endless branch holds up no other.
func (c *commuter) follow(from *State, enough int64) commutingPrefix {
	prefix := commutingPrefix{end: *from}
	// Brent's cycle detection: keep one state, and replace it whenever the steps have doubled.
	saved := *from
	var savedAt int64
	for prefix.end.forked() {
		if prefix.steps >= enough {
			prefix.cutOff = true
			break
		}
		c.ev.Budget.Charge(int64(len(prefix.end.crown) * 3 / 2))
		steps := c.round(&prefix.end)
		if steps == 0 {
			break
		}
		prefix.end = c.editor.close().detached()
		prefix.steps += steps
		if prefix.end.Equal(&saved) {
			prefix.cutOff = true
			prefix.period = prefix.steps - savedAt
			break
		}
		if prefix.steps >= 2*savedAt {
			saved = prefix.end
			savedAt = prefix.steps
		}
	}
	return prefix
}

// round gives each leaf a turn, and leaves the new state in the editor.
//
// A round costs as much as the crown is large. If each leaf took only one step, a
// deep branch would take quadratic time. So a round has spare steps, in proportion
// to the crown, with which it follows branches further.
func (c *commuter) round(s *State) (steps int64) {
	c.survey(s.crown)
	c.crown = append(c.crown[:0], s.crown...)
	e := &c.editor
	e.open(&State{Data: s.Data, trunk: s.trunk, crown: c.crown})
	spare := len(s.crown) / 2
	for len(e.ahead) > 0 {
		if e.atLeaf() {
			steps += c.followBranch(&spare)
		} else {
			e.keep()
		}
	}
	return steps
}

// followBranch takes the leaf in hand if it is independent, and then further
// leaves of its branch, each for one of the spare steps.
func (c *commuter) followBranch(spare *int) (steps int64) {
	e := &c.editor
	others := c.othersAt(e)
	for {
		effect := c.independentEffect(e, others)
		if effect == nil {
			e.keep()
			return steps
		}
		if c.taken != nil {
			c.taken(e.offset())
		}
		depth := e.ahead[0].Depth
		doneBefore := len(e.done)
		e.perform(effect)
		steps++

		expansion := e.done[doneBefore:]
		if *spare == 0 || len(expansion) == 0 && !c.lastDoneIsNextLeaf(depth) {
			return steps
		}
		*spare--
		// The other branches of an expansion are new siblings of its first leaf.
		others = others.With(c.besideFirstLeaf(expansion))
		c.continueBranch()
	}
}

// lastDoneIsNextLeaf reports whether a leaf at some depth, which has just gone, lay
// directly on its sibling or its parent, and whether that node is a leaf now.
func (c *commuter) lastDoneIsNextLeaf(depth int) bool {
	e := &c.editor
	if len(e.done) == 0 {
		return false
	}
	last := e.done[len(e.done)-1]
	hasChild := len(e.ahead) > 0 && e.ahead[0].Depth > last.Depth
	return last.Depth <= depth && !hasChild
}

// continueBranch takes the editor's last node back in hand. It goes into the slot of the leaf that was just performed.
func (c *commuter) continueBranch() {
	e := &c.editor
	last := e.done[len(e.done)-1]
	e.done = e.done[:len(e.done)-1]
	e.ahead = c.crown[len(c.crown)-len(e.ahead)-1:]
	e.ahead[0] = last
}

// besideFirstLeaf covers the nodes of a tree, given bottom first, other than its first leaf and that leaf's ancestors.
func (c *commuter) besideFirstLeaf(tree []*control.Node) (others rules.Footprint) {
	// Going down the stack, an ancestor is a node that is less deep than all before it.
	least := math.MaxInt
	for _, n := range slices.Backward(tree) {
		if n.Depth >= least {
			others = others.With(c.ev.Machine().Reach(n))
		}
		least = min(least, n.Depth)
	}
	return others
}
