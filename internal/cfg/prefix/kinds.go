package prefix

import "github.com/langspec/langspec/internal/cfg"

// Searches try every terminal in every state, and most terminals do there what
// some other does: in a name, each letter. Kinds tells that without making the moves.

// mix scatters the bits of a number. It is the finaliser of MurmurHash3.
func mix(x uint32) uint32 {
	x = (x ^ x>>16) * 0x85EBCA6B
	x = (x ^ x>>13) * 0xC2B2AE35
	return x ^ x>>16
}

// findKinds returns, by group and terminal, a hash of the classes and terminals
// as which that terminal can be read at the start of the group's phrases.
func (g *Grammar) findKinds() [][]uint32 {
	kinds := make([][]uint32, len(g.groups))
	for group, members := range g.groups {
		first := g.symbols[members[0]]
		if first.first.IsEmpty() {
			continue // it is useless, or only empty
		}
		kinds[group] = make([]uint32, len(g.Terminals))
		if first.isClass {
			for t := range first.first.All() {
				kinds[group][t] = mix(uint32(group) + 1)
			}
			continue
		}
		for _, member := range members {
			for _, corner := range g.symbols[member].corners {
				g.addKinds(kinds[group], g.Next(corner), kinds)
			}
		}
	}
	return kinds
}

func (g *Grammar) addKinds(sum []uint32, s cfg.Symbol, kinds [][]uint32) {
	if s.IsTerminal() {
		sum[s] = mix(sum[s] + ^uint32(s))
		return
	}
	for t, kind := range kinds[g.symbols[s.Index()].group] {
		if kind != 0 {
			sum[t] = mix(sum[t] + kind)
		}
	}
}

// kinds fills a buffer with a hash for each terminal. Those with one hash lead
// from a state to the same state, unless hashes collide; 0 leads to Dead.
// A search that trusts this may overlook a text, but never reports a wrong one.
func (a *Automaton) kinds(s State, buffer []uint32) []uint32 {
	buffer = append(buffer[:0], make([]uint32, a.width)...)
	kinds := a.g.kinds()
	for _, e := range a.states.at(int32(s)) {
		a.budget.Charge(int64(1 + a.width/16))
		a.g.addKinds(buffer, a.items[e.item].next, kinds)
	}
	return buffer
}
