package lr

import (
	"encoding/binary"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
)

// merged returns a smaller automaton that parses as a canonical one does. Like
// IELR(1), it merges the states of a core as LALR(1) would, except where that
// could change the choice between two actions.
//
// A terminal is contested in a core if the core's states have, between them, more
// than one action for it. States stay apart if they differ on a contested terminal,
// or lead to states that stay apart. Before any other terminal, merging can only
// add a reduction where there was an error, which is then found before the next shift.
func (a *Automaton) merged() *Automaton {
	cores, _ := a.partition(func(key []byte, state int) []byte {
		for _, item := range a.States[state].Kernel {
			key = binary.AppendUvarint(key, uint64(item))
		}
		return key
	})
	contested := a.contested(cores)
	class, count := a.partition(func(key []byte, state int) []byte {
		s := &a.States[state]
		key = binary.AppendUvarint(key, uint64(cores[state]))
		key = appendSet(key, a.shifts(s))
		for _, r := range s.Reductions {
			key = appendSet(key, contested[cores[state]].Common(r.Lookahead))
			key = appendSet(key, r.Refused)
		}
		return key
	})

	// Moore's algorithm: split classes by where their transitions lead, until none splits.
	for before := 0; count > before; {
		before = count
		previous := class
		class, count = a.partition(func(key []byte, state int) []byte {
			key = binary.AppendUvarint(key, uint64(previous[state]))
			for _, t := range a.States[state].Transitions {
				if t.To != Accept {
					key = binary.AppendUvarint(key, uint64(previous[t.To]))
				}
			}
			return key
		})
	}
	return a.quotient(class)
}

// partition gives states with equal keys one number, in the order of their first states.
func (a *Automaton) partition(appendKey func(key []byte, state int) []byte) (class []int32, count int) {
	numbers := map[string]int32{}
	var key []byte
	for state := range a.States {
		key = appendKey(key[:0], state)
		number, known := numbers[string(key)]
		if !known {
			number = int32(len(numbers))
			numbers[string(key)] = number
		}
		class = append(class, number)
	}
	return class, len(numbers)
}

// appendSet adds the members of a set to a key, and a 0 to end them.
func appendSet(key []byte, set cfg.Set) []byte {
	for t := range set.All() {
		key = binary.AppendUvarint(key, uint64(t)+1)
	}
	return append(key, 0)
}

// contested returns the contested terminals of each core.
func (a *Automaton) contested(cores []int32) map[int32]cfg.Set {
	// For each core, the terminals of its shifts, and then of each of its reductions.
	actions := map[int32][]cfg.Set{}
	for i, core := range cores {
		s := &a.States[i]
		for len(actions[core]) <= len(s.Reductions) {
			actions[core] = append(actions[core], a.Grammar.NewSet())
		}
		actions[core][0].Include(a.shifts(s))
		for j, r := range s.Reductions {
			actions[core][j+1].Include(r.Lookahead)
		}
	}
	contested := map[int32]cfg.Set{}
	for core, sets := range actions {
		contested[core] = a.Grammar.NewSet()
		seen := sets[0]
		for _, set := range sets[1:] {
			contested[core].Include(seen.Common(set))
			seen.Include(set)
		}
	}
	return contested
}

// quotient returns the automaton with one state for each class. Its items have no lookaheads.
func (a *Automaton) quotient(class []int32) *Automaton {
	result := &Automaton{Grammar: a.Grammar, Narrowed: a.Narrowed}
	for i, s := range a.States {
		if isFirst := int(class[i]) == len(result.States); !isFirst {
			for j, r := range s.Reductions {
				result.States[class[i]].Reductions[j].Lookahead.Include(r.Lookahead)
			}
			continue
		}
		s.Lookaheads = nil
		s.Transitions = slices.Clone(s.Transitions)
		for j, t := range s.Transitions {
			if t.To != Accept {
				s.Transitions[j].To = class[t.To]
			}
		}
		s.Reductions = slices.Clone(s.Reductions)
		for j, r := range s.Reductions {
			s.Reductions[j].Lookahead = slices.Clone(r.Lookahead)
		}
		result.States = append(result.States, s)
	}
	return result
}
