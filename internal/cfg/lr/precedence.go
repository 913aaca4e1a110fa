package lr

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
)

// settle applies precedence to states, and drops those that can then not be
// reached. It changes their Reductions in place, but no set and no Transitions,
// which may be shared.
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

// resolve applies yacc's rule to a conflict between a production of some level
// and the shift of a terminal, and returns which of the two actions lose. The
// higher level wins, and on one level associativity decides. If both lose, the
// terminal is a syntax error there; if neither does, the conflict stays.
func resolve(level int, terminal cfg.Precedence) (shiftLoses, reductionLoses bool) {
	switch {
	case terminal.Level == 0:
		return false, false
	case terminal.Level != level:
		return terminal.Level < level, terminal.Level > level
	}
	nonassoc := terminal.Associativity == cfg.Nonassoc
	return nonassoc || terminal.Associativity == cfg.Left, nonassoc || terminal.Associativity == cfg.Right
}

// settleState resolves the shift/reduce conflicts of a state. It goes through the
// reductions in order, as Bison does: a shift that has lost to one of them does
// not compete with the next.
func (a *Automaton) settleState(s *State) {
	g := a.Grammar
	var lostShifts cfg.Set // nil while it is empty
	var syntaxErrors []cfg.Symbol
	for i := range s.Reductions {
		r := &s.Reductions[i]
		level := g.Productions[r.Production].Level
		if level == 0 {
			continue
		}
		refused := g.NewSet()
		for _, shift := range s.Transitions {
			t := shift.Symbol
			if !t.IsTerminal() || !r.Lookahead.Has(t) || lostShifts.Has(t) {
				continue
			}
			shiftLoses, reductionLoses := resolve(level, g.Terminals[t].Precedence)
			if shiftLoses {
				if lostShifts == nil {
					lostShifts = g.NewSet()
				}
				lostShifts.Add(t)
			}
			if reductionLoses {
				refused.Add(t)
			}
			if shiftLoses && reductionLoses {
				syntaxErrors = append(syntaxErrors, t)
			}
		}
		a.refuse(r, refused)
	}
	if lostShifts != nil {
		a.Narrowed = true
		s.Transitions = slices.DeleteFunc(slices.Clone(s.Transitions), func(t Transition) bool { return lostShifts.Has(t.Symbol) })
	}
	// A syntax error also overrides the other reductions; see Reduction.Refused.
	for _, t := range syntaxErrors {
		for i := range s.Reductions {
			r := &s.Reductions[i]
			if !r.Lookahead.Has(t) {
				continue
			}
			if r.Refused == nil {
				r.Refused = g.NewSet()
			}
			r.Refused.Add(t)
		}
	}
}

// refuse takes terminals away from a reduction. The given set becomes its Refused.
func (a *Automaton) refuse(r *Reduction, terminals cfg.Set) {
	if terminals.IsEmpty() {
		return
	}
	a.Narrowed = true
	terminals.Include(r.Refused)
	r.Refused = terminals
	r.Lookahead = slices.Clone(r.Lookahead) // other items may share it
	r.Lookahead.Exclude(terminals)
}

// dropUnreachable removes the states to which only lost shifts led, and renumbers the rest in order.
func (a *Automaton) dropUnreachable() {
	reached := make([]bool, len(a.States))
	reached[0] = true
	for queue := []int32{0}; len(queue) > 0; queue = queue[1:] {
		for _, t := range a.States[queue[0]].Transitions {
			if t.To != Accept && !reached[t.To] {
				reached[t.To] = true
				queue = append(queue, t.To)
			}
		}
	}
	if !slices.Contains(reached, false) {
		return
	}
	newNumber := make([]int32, len(a.States))
	kept := a.States[:0]
	for i, s := range a.States {
		if reached[i] {
			newNumber[i] = int32(len(kept))
			kept = append(kept, s)
		}
	}
	for i := range kept {
		kept[i].Transitions = slices.Clone(kept[i].Transitions) // the cores share them
		for j, t := range kept[i].Transitions {
			if t.To != Accept {
				kept[i].Transitions[j].To = newNumber[t.To]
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

// shifts returns a new set of the terminals that a state shifts or accepts on.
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
		// A terminal clashes if a reduction wants it after a shift or an earlier reduction has taken it.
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
