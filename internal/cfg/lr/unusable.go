package lr

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/diag"
)

const (
	// maxPrunedStates and maxPrunedSymbols bound the automata that Unusable also
	// unfolds, and their unfolded grammars. Languages the size of C fit.
	maxPrunedStates  = 1000
	maxPrunedSymbols = 200_000
	// maxPrunings bounds the rounds of pruning. Each finds only what is certain, so stopping early is safe.
	maxPrunings = 16
)

// Unusable returns, in order, productions of the reduced grammar that no program
// can use once the automaton is narrowed. Every one that it returns is unusable.
//
// It finds all that Bison calls "useless in parser due to conflicts": those by
// which no state reduces. In an automaton of moderate size it also finds those that
// are reduced only on ways that cannot be finished. It leaves out productions that
// are unusable just because the first kind are, since mending those mends them.
func (a *Automaton) Unusable() []int32 {
	if !a.Narrowed {
		return nil
	}
	g := a.Grammar
	reduced := a.reduced()
	var inSomeTree []bool // nil if it is not known
	var usefulWithoutUnreduced *cfg.Reduced
	if len(a.States) <= maxPrunedStates {
		if unfolded, tooLarge := a.unfold(maxPrunedSymbols); tooLarge == nil {
			inSomeTree = unfolded.survivors(len(g.Productions))
			usefulWithoutUnreduced = restrict(g.Grammar, reduced)
		}
	}
	var unusable []int32
	for p := range g.Productions {
		neverReduced := g.Useful(p) && !reduced[p]
		neverFinished := inSomeTree != nil && usefulWithoutUnreduced.Useful(p) && !inSomeTree[p]
		if neverReduced || neverFinished {
			unusable = append(unusable, int32(p))
		}
	}
	return unusable
}

// reduced marks the productions by which some state reduces before some terminal.
func (a *Automaton) reduced() []bool {
	reduced := make([]bool, len(a.Grammar.Productions))
	for i := range a.States {
		for _, r := range a.States[i].Reductions {
			if !reduced[r.Production] && hasMemberOutside(r.Lookahead, r.Refused) {
				reduced[r.Production] = true
			}
		}
	}
	return reduced
}

func hasMemberOutside(set, excluded cfg.Set) bool {
	for t := range set.All() {
		if !excluded.Has(t) {
			return true
		}
	}
	return false
}

// survivors marks the original productions that have a copy left after pruning.
// A copy is pruned if it is useless, or is refused before all of the FOLLOW set
// of its left side. That makes other FOLLOW sets smaller, so pruning is repeated.
func (u *Unfolded) survivors(originals int) []bool {
	kept := slices.Repeat([]bool{true}, len(u.Original))
	var pruned *cfg.Reduced
	for range maxPrunings {
		pruned = restrict(u.Grammar, kept)
		changed := false
		for p, refused := range u.Refused {
			if pruned.Useful(int(p)) && !hasMemberOutside(pruned.Follow(pruned.Productions[p].Left), refused) {
				kept[p] = false
				changed = true
			}
		}
		if !changed {
			break
		}
	}
	survives := make([]bool, originals)
	for p, original := range u.Original {
		if kept[p] && pruned.Useful(p) {
			survives[original] = true
		}
	}
	return survives
}

// restrict reduces a grammar with only some of its productions. The others keep
// their indexes, but are given a right side that derives nothing.
func restrict(g *cfg.Grammar, kept []bool) *cfg.Reduced {
	restricted := *g
	restricted.Nonterminals = slices.Clone(g.Nonterminals)
	restricted.Productions = slices.Clone(g.Productions)
	unproductive := []cfg.Symbol{restricted.AddNonterminal("", diag.Pos{})}
	for p := range restricted.Productions {
		if !kept[p] {
			restricted.Productions[p].Right = unproductive
		}
	}
	return cfg.Reduce(&restricted)
}
