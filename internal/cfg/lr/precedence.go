package lr

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
)

// settle applies precedence to states whose Reductions it may change, and
// drops those that can no longer be reached.
func settle(g *cfg.Reduced, states []State) *Automaton {
	a := &Automaton{Grammar: g, States: states}
	for i := range states {
		a.settleState(&states[i])
	}
	if a.Narrowed {
		a.dropUnreachable()
	}
	return a
}

// settleState goes through the reductions in order, as Bison does: a shift
// that one of them has displaced no longer competes with the next.
func (a *Automaton) settleState(s *State) {
	g := a.Grammar
	var displaced cfg.Set
	var errors []cfg.Symbol
	for i := range s.Reductions {
		r := &s.Reductions[i]
		level := g.Productions[r.Production].Level
		if level == 0 {
			continue
		}
		refused := g.NewSet()
		for _, shift := range s.Transitions {
			t := shift.Symbol
			if !t.IsTerminal() || !r.Lookahead.Has(t) || displaced.Has(t) || g.Terminals[t].Precedence.Level == 0 {
				continue
			}
			winner := g.Terminals[t].Precedence.Associativity
			if other := g.Terminals[t].Precedence.Level; other < level {
				winner = cfg.Left
			} else if other > level {
				winner = cfg.Right
			}
			if winner == cfg.Left || winner == cfg.Nonassoc {
				if displaced == nil {
					displaced = g.NewSet()
				}
				displaced.Add(t)
			}
			if winner == cfg.Right || winner == cfg.Nonassoc {
				refused.Add(t)
			}
			if winner == cfg.Nonassoc {
				errors = append(errors, t)
			}
		}
		a.refuse(r, refused)
	}
	if displaced != nil {
		a.Narrowed = true
		s.Transitions = slices.DeleteFunc(slices.Clone(s.Transitions), func(t Transition) bool { return displaced.Has(t.Symbol) })
	}
	for _, t := range errors {
		for i := range s.Reductions {
			if r := &s.Reductions[i]; r.Lookahead.Has(t) {
				if r.Refused == nil {
					r.Refused = g.NewSet()
				}
				r.Refused.Add(t)
			}
		}
	}
}

// refuse takes terminals away from a reduction, and keeps the set.
func (a *Automaton) refuse(r *Reduction, terminals cfg.Set) {
	if terminals.IsEmpty() {
		return
	}
	a.Narrowed = true
	terminals.Include(r.Refused)
	r.Lookahead, r.Refused = slices.Clone(r.Lookahead), terminals
	r.Lookahead.Exclude(terminals)
}

func (a *Automaton) dropUnreachable() {
	reached := make([]bool, len(a.States))
	reached[0] = true
	count := 0
	for queue := []int32{0}; len(queue) > 0; queue = queue[1:] {
		count++
		for _, t := range a.States[queue[0]].Transitions {
			if t.To != Accept && !reached[t.To] {
				reached[t.To] = true
				queue = append(queue, t.To)
			}
		}
	}
	if count == len(a.States) {
		return
	}
	number := make([]int32, len(a.States))
	kept := a.States[:0]
	for i, s := range a.States {
		if number[i] = int32(len(kept)); reached[i] {
			kept = append(kept, s)
		}
	}
	for i := range kept {
		kept[i].Transitions = slices.Clone(kept[i].Transitions)
		for j, t := range kept[i].Transitions {
			if t.To != Accept {
				kept[i].Transitions[j].To = number[t.To]
			}
		}
	}
	a.States = kept
}

// PreferShift returns the automaton with its conflicts settled as yacc does:
// for the shift, or else for the earliest production.
func (a *Automaton) PreferShift() *Automaton {
	settled := *a
	settled.States = slices.Clone(a.States)
	for i := range settled.States {
		s := &settled.States[i]
		s.Reductions = slices.Clone(s.Reductions)
		taken := a.shifts(s)
		for j := range s.Reductions {
			r := &s.Reductions[j]
			settled.refuse(r, taken.Common(r.Lookahead))
			taken.Include(r.Lookahead)
		}
	}
	return &settled
}

func (a *Automaton) shifts(s *State) cfg.Set {
	shifts := a.Grammar.NewSet()
	for _, t := range s.Transitions {
		if t.Symbol.IsTerminal() {
			shifts.Add(t.Symbol)
		}
	}
	return shifts
}

// Conflict is a state with several actions before one terminal.
type Conflict struct {
	State      int32
	Terminal   cfg.Symbol
	Shift      bool
	Reductions []int32 // productions
}

// Conflicts yields the conflicts by state, then by terminal.
func (a *Automaton) Conflicts(yield func(Conflict) bool) {
	clashing := a.Grammar.NewSet()
	for i := range a.States {
		s := &a.States[i]
		if len(s.Reductions) == 0 {
			continue
		}
		clear(clashing)
		taken := a.shifts(s)
		for _, r := range s.Reductions {
			if taken.Meets(r.Lookahead) {
				clashing.Include(taken.Common(r.Lookahead))
			}
			taken.Include(r.Lookahead)
		}
		for t := range clashing.All() {
			c := Conflict{State: int32(i), Terminal: t, Shift: s.Next(t) != NoState}
			for _, r := range s.Reductions {
				if r.Lookahead.Has(t) {
					c.Reductions = append(c.Reductions, r.Production)
				}
			}
			if !yield(c) {
				return
			}
		}
	}
}

// FirstConflict returns a conflict, if there is one.
func (a *Automaton) FirstConflict() (Conflict, bool) {
	for c := range a.Conflicts {
		return c, true
	}
	return Conflict{}, false
}
