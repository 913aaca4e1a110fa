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
// A copy is pruned if it is useless, or if nothing in the FOLLOW set of its left
// side is allowed after it. That makes other sets smaller, so pruning is repeated.
func (u *Unfolded) survivors(originals int) []bool {
	kept := slices.Repeat([]bool{true}, len(u.Original))
	var pruned *cfg.Reduced
	for range maxPrunings {
		pruned = restrict(u.Grammar, kept)
		allowed := findFollowers(pruned, u.Refused)
		changed := false
		for p, production := range pruned.Productions {
			if pruned.Useful(p) && !allowed.after(int32(p)).Meets(pruned.Follow(production.Left)) {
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

// followers knows before which terminals the parser can finish each nonterminal of
// an unfolded grammar. A refusal deep in a phrase holds for all that end with it:
// if L -> a is refused before a, then no phrase of L -> a L | a can be followed by
// a, and so S -> L a is unusable. The sets may be too large, but never too small.
type followers struct {
	g       *cfg.Reduced
	refused map[int32]cfg.Set // by production
	allowed cfg.Sets          // by nonterminal
	all     cfg.Set
	scratch cfg.Set
}

// findFollowers finds the least sets, with a worklist of productions.
func findFollowers(g *cfg.Reduced, refused map[int32]cfg.Set) *followers {
	f := &followers{g: g, refused: refused, allowed: g.NewSets(len(g.Nonterminals)), all: allTerminals(g), scratch: g.NewSet()}
	users := make([][]int32, len(g.Nonterminals))
	queued := make([]bool, len(g.Productions))
	var queue []int32
	// Going backwards mostly meets a nonterminal's productions before those that use it.
	for p, production := range slices.Backward(g.Productions) {
		if !g.Useful(p) {
			continue
		}
		queued[p] = true
		queue = append(queue, int32(p))
		for _, s := range production.Right {
			if !s.IsTerminal() {
				users[s.Index()] = append(users[s.Index()], int32(p))
			}
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		queued[p] = false
		left := g.Productions[p].Left.Index()
		grew := f.allowed.At(left).Include(f.after(p))
		if !grew {
			continue
		}
		for _, user := range users[left] {
			if !queued[user] {
				queued[user] = true
				queue = append(queue, user)
			}
		}
	}
	return f
}

// after returns the terminals before which a production can be finished, by the sets
// known so far. The result is nil or empty if there is none, and holds until the next call.
func (f *followers) after(production int32) cfg.Set {
	next := f.scratch // the terminals that may come after the symbols read so far
	copy(next, f.all)
	for _, s := range f.g.Productions[production].Right {
		switch {
		case s.IsTerminal() && next.Has(s):
			copy(next, f.all)
		case !s.IsTerminal() && next.Meets(f.g.First(s)):
			copy(next, f.allowed.At(s.Index()))
		case f.g.Nullable(s): // it can only be empty here, so what held before it still does
			copy(next, next.Common(f.allowed.At(s.Index())))
		default:
			return nil
		}
	}
	next.Exclude(f.refused[production])
	return next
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
