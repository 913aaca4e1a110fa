package search

import (
	"github.com/langspec/langspec/vdl/internal/control"
	"github.com/langspec/langspec/vdl/internal/rules"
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

// mayGoFirst returns the effect of the leaf in the editor's hand, if it has one and that commutes with the other branches.
func (c *commuter) mayGoFirst(e *editor) (effect *rules.Effect) {
	others := c.others[len(c.others)-len(e.rest)]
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

func (c *commuter) round(s *State) (steps int64) {
	e := &c.editor
	c.survey(s.crown)
	for e.open(s); len(e.rest) > 0; {
		var effect *rules.Effect
		if e.atLeaf() {
			effect = c.mayGoFirst(e)
		}
		if effect == nil {
			e.keep()
			continue
		}
		if steps++; c.taken != nil {
			c.taken(len(e.rest) - 1)
		}
		e.perform(effect)
	}
	return steps
}
