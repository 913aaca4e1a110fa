package classify

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lr"
	"github.com/langspec/langspec/internal/diag"
)

// warnUnusable warns of each production that precedence or prefer leaves to no program.
func (c *Classifier) warnUnusable(d *diag.List, lalr *lr.Automaton) {
	settled := lalr
	if c.g.PreferShift {
		settled = lalr.PreferShift()
	}
	unusable := settled.Unusable()
	if len(unusable) == 0 {
		return
	}
	byPrecedence := unusable
	if c.g.PreferShift {
		byPrecedence = lalr.Unusable()
	}
	losses := c.losses(settled)
	for _, p := range unusable {
		culprit := "prefer: shift"
		if _, found := slices.BinarySearch(byPrecedence, p); found {
			culprit = "precedence"
		}
		warning := d.Warnf(c.g.Productions[p].Pos, diag.UnusableProduction, "no program can use %s, because of %s", c.g.Describe(int(p)), culprit)
		if lost, ok := losses[p]; ok {
			warning.Details = c.describeLoss(settled, lost)
		} else {
			warning.Details = []diag.Detail{{Text: "each tree that has it needs an action that another production has lost"}}
		}
	}
}

// A loss is an action that was taken away: the shift or reduction of an item, in a state, before a terminal.
type loss struct {
	state    int
	item     cfg.Item
	terminal cfg.Symbol
}

// losses returns the first action that each production has lost, if it has lost any.
func (c *Classifier) losses(a *lr.Automaton) map[int32]loss {
	losses := map[int32]loss{}
	note := func(l loss) {
		p := c.g.ProductionOf(l.item)
		if _, known := losses[p]; !known {
			losses[p] = l
		}
	}
	for i := range a.States {
		s := &a.States[i]
		for _, item := range a.Items(s) {
			if a.HasLostShift(s, item) {
				note(loss{i, item, c.g.Next(item)})
			}
		}
		for _, r := range s.Reductions {
			completed := c.g.FirstItem(r.Production) + cfg.Item(len(c.g.Productions[r.Production].Right))
			for t := range r.Refused.All() {
				note(loss{i, completed, t})
				break
			}
		}
	}
	return losses
}

// describeLoss says which action was taken away, and what the parser does in its place.
func (c *Classifier) describeLoss(a *lr.Automaton, l loss) []diag.Detail {
	lost := diag.Detail{Text: fmt.Sprintf("before %s, state %d does not %s", c.terminal(l.terminal), l.state, c.action(l.item))}
	s := &a.States[l.state]
	left := lr.Conflict{State: int32(l.state), Terminal: l.terminal, Shift: s.Next(l.terminal) != lr.NoState}
	for _, r := range s.Reductions {
		if r.Applies(l.terminal) {
			left.Reductions = append(left.Reductions, r.Production)
		}
	}
	winners := c.actions(a, left)
	if len(winners) == 0 {
		return []diag.Detail{lost, {Text: "nonassoc makes that a syntax error"}}
	}
	winners[0].Text = "it chooses to " + winners[0].Text
	return []diag.Detail{lost, winners[0]}
}
