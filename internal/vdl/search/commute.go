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
// state is lost by taking it now.
type commuter struct {
	ev     *rules.Evaluator
	editor editor
	others []rules.Footprint // for each leaf of the crown in hand, what the other branches can touch
	reach  []rules.Footprint
	path   []int
	rest   []*control.Node // a copy of the crown, into which nodes can be put back
	// taken, if not nil, is told of each step: the number of nodes that lie on its leaf.
	taken func(under int)
}

// stretch is a sequence of steps that may go first.
type stretch struct {
	end    State
	steps  int64
	cut    bool  // more such steps could be taken
	period int64 // if not 0, the steps go round for ever: as many lead from the end back to it
}

// survey fills others. A leaf's ancestors do not count, for they wait for it.
func (c *commuter) survey(crown []*control.Node) {
	c.others, c.reach, c.path = c.others[:0], c.reach[:0], c.path[:0]
	var beside rules.Footprint
	for i, n := range crown {
		for len(c.path) > 0 && crown[c.path[len(c.path)-1]].Depth >= n.Depth {
			beside, c.path = beside.With(c.reach[c.path[len(c.path)-1]]), c.path[:len(c.path)-1]
		}
		c.others, c.reach, c.path = append(c.others, beside), append(c.reach, c.ev.Machine().Reach(n)), append(c.path, i)
	}
	beside = rules.Footprint{}
	for i := len(crown) - 1; i >= 0; i-- {
		c.others[i], beside = c.others[i].With(beside), beside.With(c.reach[i])
	}
}

// beside returns what the survey found for the leaf in the editor's hand.
func (c *commuter) beside(e *editor) rules.Footprint { return c.others[len(c.others)-len(e.rest)] }

// mayGoFirst returns the effect of the leaf in the editor's hand, if it has one and that commutes with the other branches.
func (c *commuter) mayGoFirst(e *editor, others rules.Footprint) (effect *rules.Effect) {
	if c.ev.Machine().Certain(e.rest[0]).Conflicts(others) {
		return nil
	}
	if c.ev.Try(func() { effect = e.effect(c.ev) }) != nil || effect.Footprint.Conflicts(others) {
		return nil
	}
	return effect
}

// follow takes such steps in rounds, each leaf in turn so that an endless
// branch holds up no other, until there is none, or no fork, or there have been enough.
func (c *commuter) follow(from *State, enough int64) stretch {
	s := stretch{end: *from}
	saved, savedAt := *from, int64(0)
	for s.end.forked() {
		if s.cut = s.steps >= enough || !c.ev.Budget.Spend(int64(len(s.end.crown)*3/2)); s.cut {
			break
		}
		steps := c.round(&s.end)
		if steps == 0 {
			break
		}
		s.end, s.steps = c.editor.close().kept(), s.steps+steps
		if s.end.Equal(&saved) {
			s.cut, s.period = true, s.steps-savedAt
			break
		}
		if s.steps >= 2*savedAt {
			saved, savedAt = s.end, s.steps
		}
	}
	return s
}

// round gives each leaf a turn. Since that costs as much as the crown is large,
// as many steps again go to following branches further, so that a deep one takes linear time.
func (c *commuter) round(s *State) (steps int64) {
	e, spare := &c.editor, len(s.crown)/2
	c.survey(s.crown)
	c.rest = append(c.rest[:0], s.crown...)
	for e.open(&State{s.Data, s.trunk, c.rest}); len(e.rest) > 0; {
		if !e.atLeaf() {
			e.keep()
			continue
		}
		for others := c.beside(e); ; spare-- {
			effect := c.mayGoFirst(e, others)
			if effect == nil {
				e.keep()
				break
			}
			if steps++; c.taken != nil {
				c.taken(len(e.rest) - 1)
			}
			depth, kept := e.rest[0].Depth, len(e.done)
			if e.perform(effect); spare == 0 || len(e.done) == 0 {
				break
			}
			// The branch goes on at the first leaf of a macro's tree, or else at a sibling or the parent, if that is a leaf.
			next := e.done[len(e.done)-1]
			if len(e.done) == kept && (next.Depth > depth || len(e.rest) > 0 && e.rest[0].Depth > next.Depth) {
				break
			}
			others = others.With(c.besideLast(e.done[kept:]))
			e.done, e.rest = e.done[:len(e.done)-1], c.rest[len(c.rest)-len(e.rest)-1:]
			e.rest[0] = next
		}
	}
	return steps
}

// besideLast covers the nodes of a tree, bottom first, other than the last and its ancestors.
func (c *commuter) besideLast(tree []*control.Node) (others rules.Footprint) {
	least := math.MaxInt
	for _, n := range slices.Backward(tree) {
		if n.Depth >= least {
			others = others.With(c.ev.Machine().Reach(n))
		}
		least = min(least, n.Depth)
	}
	return others
}
