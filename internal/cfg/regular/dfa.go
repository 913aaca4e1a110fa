package regular

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/partition"
)

// maxStates bounds the subset construction, which may be exponential, whatever steps the user allows.
const maxStates = 2_000_000

// MinimalDFA returns the smallest deterministic automaton for the language of
// an NFA in which every state leads to a final one. It has no dead state, and
// its states are numbered breadth first.
func MinimalDFA(nfa *Automaton, budget *limit.Budget) (*Automaton, *limit.Error) {
	dfa, err := subsets(nfa, budget)
	if err != nil {
		return nil, err
	}
	block := equivalence(dfa).SetOf
	minimal := &Automaton{}
	number := map[int32]int32{block(0): 0}
	for queue := []int32{0}; len(queue) > 0; queue = queue[1:] {
		s := dfa.States[queue[0]]
		for i, m := range s.Moves {
			if _, ok := number[block(m.To)]; !ok {
				number[block(m.To)] = int32(len(number))
				queue = append(queue, m.To)
			}
			s.Moves[i].To = number[block(m.To)]
		}
		minimal.States = append(minimal.States, s)
	}
	return minimal, nil
}

func byTerminal(a, b Move) int { return cmp.Compare(a.Terminal, b.Terminal) }

// runs calls visit for each run of moves on one terminal, having sorted them.
func runs(moves []Move, visit func([]Move)) {
	slices.SortFunc(moves, byTerminal)
	for len(moves) > 0 {
		n := 1
		for n < len(moves) && moves[n].Terminal == moves[0].Terminal {
			n++
		}
		visit(moves[:n])
		moves = moves[n:]
	}
}

func subsets(nfa *Automaton, budget *limit.Budget) (*Automaton, *limit.Error) {
	var sets [][]int32
	var set []int32
	var key []byte
	index := map[string]int32{}
	member := make([]bool, len(nfa.States))
	include := func(state int32) {
		if !member[state] {
			member[state], set = true, append(set, state)
		}
	}
	intern := func(moves []Move) int32 {
		set, key = set[:0], key[:0]
		for _, m := range moves {
			include(m.To)
		}
		for i := 0; i < len(set); i++ {
			budget.Spend(int64(1 + len(nfa.States[set[i]].Moves)/4))
			for _, m := range nfa.States[set[i]].Moves {
				if m.Terminal == Empty {
					include(m.To)
				}
			}
		}
		slices.Sort(set)
		for _, state := range set {
			member[state], key = false, binary.AppendUvarint(key, uint64(state))
		}
		id, ok := index[string(key)]
		if !ok {
			id = int32(len(sets))
			index[string(key)], sets = id, append(sets, slices.Clone(set))
		}
		return id
	}
	dfa := &Automaton{}
	var moves []Move
	for intern([]Move{{}}); len(dfa.States) < len(sets); {
		var s State
		moves = moves[:0]
		for _, state := range sets[len(dfa.States)] {
			s.Final = s.Final || nfa.States[state].Final
			moves = append(moves, nfa.States[state].Moves...)
		}
		runs(moves, func(run []Move) {
			if run[0].Terminal != Empty && budget.Spend(int64(8+len(run))) {
				s.Moves = append(s.Moves, Move{run[0].Terminal, intern(run)})
			}
		})
		if dfa.States = append(dfa.States, s); budget.Err() != nil {
			return nil, budget.Err()
		}
		if len(sets) > maxStates {
			return nil, limit.Reached("the size of a DFA", maxStates, "states")
		}
	}
	return dfa, nil
}

// equivalence puts the states of the same language together.
func equivalence(dfa *Automaton) *partition.Partition {
	p := partition.New(len(dfa.States))
	into := make([][]Move, len(dfa.States)) // with To as the state that the move leaves
	for i, s := range dfa.States {
		for _, m := range s.Moves {
			into[m.To] = append(into[m.To], Move{m.Terminal, int32(i)})
		}
		if s.Final {
			p.Mark(int32(i))
		}
	}
	p.Split()
	// A block that splits keeps its number for the larger part. Going through
	// the blocks by number therefore visits each state only log n times.
	var moves []Move
	for b := 0; b < p.Len(); b++ {
		moves = moves[:0]
		for _, state := range p.Members(b) {
			moves = append(moves, into[state]...)
		}
		runs(moves, func(run []Move) {
			for _, m := range run {
				p.Mark(m.To)
			}
			p.Split()
		})
	}
	return p
}
