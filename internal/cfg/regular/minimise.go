package regular

import (
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/partition"
)

// Minimise returns the smallest DFA for the language of one in which every
// state leads to a final one. It has no dead state, and its states are numbered
// breadth first. It takes over the moves of the given DFA.
func Minimise(dfa *Automaton) *Automaton {
	blocks := equivalentStates(dfa)
	const unnumbered = -1
	numbers := make([]int32, blocks.Len())
	for block := range numbers {
		numbers[block] = unnumbered
	}
	numbers[blocks.SetOf(0)] = 0
	// The first state that is found in each block stands for it.
	minimal := &Automaton{States: []State{dfa.States[0]}}
	for i := 0; i < len(minimal.States); i++ {
		moves := minimal.States[i].Moves
		for j, m := range moves {
			block := blocks.SetOf(m.To)
			if numbers[block] == unnumbered {
				numbers[block] = int32(len(minimal.States))
				minimal.States = append(minimal.States, dfa.States[m.To])
			}
			moves[j].To = numbers[block]
		}
	}
	return minimal
}

// equivalentStates puts the states of the same language together, by Hopcroft's
// partition refinement. It begins with the final states and the others. Then,
// for each block and terminal, it separates the states that move into the block
// on that terminal from those that do not.
func equivalentStates(dfa *Automaton) *partition.Partition {
	blocks := partition.New(len(dfa.States))
	reversed := make([][]Move, len(dfa.States)) // the moves into each state, turned round
	for i, s := range dfa.States {
		for _, m := range s.Moves {
			reversed[m.To] = append(reversed[m.To], Move{m.Terminal, int32(i)})
		}
		if s.Final {
			blocks.Mark(int32(i))
		}
	}
	blocks.Split()
	// A block that splits keeps its number for the larger part. Going through
	// the blocks by number therefore visits each state only log n times.
	var sources byTerminal
	for block := 0; block < blocks.Len(); block++ {
		for _, state := range blocks.Members(block) {
			sources.add(reversed[state])
		}
		sources.drain(func(_ cfg.Symbol, states []int32) {
			for _, state := range states {
				blocks.Mark(state)
			}
			blocks.Split()
		})
	}
	return blocks
}
