package meta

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
	blocks, cords := newPartition(len(edges)), newPartition(len(tails))
	for state, accepts := range accepting {
		if accepts {
			blocks.mark(int32(state))
		}
	}
	blocks.split()
	for _, transitions := range labelled {
		for _, t := range transitions {
			cords.mark(t)
		}
		cords.split()
	}
	for b, c := 1, 0; c < len(cords.sets); c++ {
		for _, t := range cords.members(c) {
			blocks.mark(tails[t])
		}
		for blocks.split(); b < len(blocks.sets); b++ {
			for _, state := range blocks.members(b) {
				for _, t := range incoming[state] {
					cords.mark(t)
				}
			}
			cords.split()
		}
	}

	// Number the blocks breadth first, so that the start stays 0.
	number := make([]int32, len(blocks.sets))
	number[blocks.set[0]] = 1
	var merged [][]Edge
	var accepts []bool
	for order := []int32{0}; len(merged) < len(order); {
		state := order[len(merged)]
		out := edges[state]
		for i, e := range out {
			block := blocks.set[e.To]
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

// A partition keeps each set as a range of elements, with its marked ones first.
type partition struct {
	elements, place, set []int32
	sets                 []span
	touched              []int32
}

type span struct{ from, marked, to int32 }

func newPartition(n int) *partition {
	p := &partition{elements: make([]int32, n), place: make([]int32, n), set: make([]int32, n), sets: []span{{to: int32(n)}}}
	for i := range int32(n) {
		p.elements[i], p.place[i] = i, i
	}
	return p
}

func (p *partition) members(set int) []int32 { return p.elements[p.sets[set].from:p.sets[set].to] }

// mark marks an element that is not yet marked.
func (p *partition) mark(e int32) {
	s := &p.sets[p.set[e]]
	if s.marked == s.from {
		p.touched = append(p.touched, p.set[e])
	}
	other := p.elements[s.marked]
	p.elements[p.place[e]], p.place[other] = other, p.place[e]
	p.elements[s.marked], p.place[e] = e, s.marked
	s.marked++
}

// split parts the marked elements of each set from the rest. The smaller part is the new set.
func (p *partition) split() {
	for _, set := range p.touched {
		s := p.sets[set]
		small, large := span{s.from, s.from, s.marked}, span{s.marked, s.marked, s.to}
		if s.marked-s.from > s.to-s.marked {
			small, large = large, small
		}
		if p.sets[set] = large; small.from < small.to {
			p.sets = append(p.sets, small)
			for _, e := range p.members(len(p.sets) - 1) {
				p.set[e] = int32(len(p.sets) - 1)
			}
		}
	}
	p.touched = p.touched[:0]
}
