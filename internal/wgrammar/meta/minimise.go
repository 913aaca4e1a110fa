package meta

import "github.com/langspec/langspec/internal/partition"

// minimise merges the equivalent states of an automaton in which every state
// can reach an accepting one. It refines a partition of the states and one of
// the transitions against each other, after Valmari and Lehtinen, so that the
// time depends on the transitions there are and not on the alphabet.
func minimise(edges [][]Edge, accepting []bool) ([][]Edge, []bool) {
	var tails []int32
	var labelled [256][]int32
	incoming := make([][]int32, len(edges))
	for from, out := range edges {
		for _, e := range out {
			t := int32(len(tails))
			tails, labelled[e.Byte], incoming[e.To] = append(tails, int32(from)), append(labelled[e.Byte], t), append(incoming[e.To], t)
		}
	}
	blocks, cords := partition.New(len(edges)), partition.New(len(tails))
	for state, accepts := range accepting {
		if accepts {
			blocks.Mark(int32(state))
		}
	}
	blocks.Split()
	for _, transitions := range labelled {
		for _, t := range transitions {
			cords.Mark(t)
		}
		cords.Split()
	}
	for b, c := 1, 0; c < cords.Len(); c++ {
		for _, t := range cords.Members(c) {
			blocks.Mark(tails[t])
		}
		for blocks.Split(); b < blocks.Len(); b++ {
			for _, state := range blocks.Members(b) {
				for _, t := range incoming[state] {
					cords.Mark(t)
				}
			}
			cords.Split()
		}
	}

	// Number the blocks breadth first, so that the start stays 0.
	number := make([]int32, blocks.Len())
	number[blocks.SetOf(0)] = 1
	var merged [][]Edge
	var accepts []bool
	for order := []int32{0}; len(merged) < len(order); {
		state := order[len(merged)]
		out := edges[state]
		for i, e := range out {
			block := blocks.SetOf(e.To)
			if number[block] == 0 {
				order = append(order, e.To)
				number[block] = int32(len(order))
			}
			out[i].To = number[block] - 1
		}
		merged, accepts = append(merged, out), append(accepts, accepting[state])
	}
	return merged, accepts
}
