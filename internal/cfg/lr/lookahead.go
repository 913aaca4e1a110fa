package lr

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
)

// LR0 returns the cores as a parser that reduces whatever follows, after precedence.
func LR0(cores *Automaton) *Automaton {
	all := allTerminals(cores.Grammar)
	return cores.reducing(func(int32) cfg.Set { return all })
}

func allTerminals(g *cfg.Reduced) cfg.Set {
	all := g.NewSet()
	for t := range g.Terminals {
		all.Add(cfg.Symbol(t))
	}
	return all
}

// SLR1 returns the cores as a parser that reduces before FOLLOW, after precedence.
func SLR1(cores *Automaton) *Automaton {
	g := cores.Grammar
	return cores.reducing(func(p int32) cfg.Set { return g.Follow(g.Productions[p].Left) })
}

// reducing returns a copy of the cores in which the lookaheads of a reduction
// depend only on its production, after precedence.
func (a *Automaton) reducing(lookahead func(production int32) cfg.Set) *Automaton {
	states := slices.Clone(a.States)
	for i := range states {
		states[i].Reductions = slices.Clone(states[i].Reductions)
		for j := range states[i].Reductions {
			r := &states[i].Reductions[j]
			r.Lookahead = lookahead(r.Production)
		}
	}
	return settle(a.Grammar, states)
}

// A flow says how lookaheads propagate through one core. Its sets are numbered as
// State.Lookaheads: all the items of one predicted nonterminal share a set.
//
// Take the item A -> α • B β with the set L. FIRST(β) arises spontaneously in
// the set of B. If β can be empty, that set also includes L, which is an inner
// inclusion. And L is the source of A -> α B • β in the state after B.
type flow struct {
	inner      []cfg.Inclusion
	sources    []int32 // for each kernel item of each transition's target, in order: the set that it inherits
	reductions []int32 // for each reduction: its set
}

// findFlow overwrites f with the flow of a core. It adds the spontaneous lookaheads
// to sets, in which those of this core start at base.
func (a *Automaton) findFlow(s *State, sets cfg.Sets, base int, f *flow) {
	g := a.Grammar
	// offsets has, by transition, where the kernel of its target starts in f.sources.
	offsets := make([]int32, len(s.Transitions)+1)
	for i, t := range s.Transitions {
		offsets[i+1] = offsets[i]
		if t.To != Accept {
			offsets[i+1] += int32(len(a.States[t.To].Kernel))
		}
	}
	// predictedSet has, by transition, the set of its nonterminal. Such transitions
	// sort first, and there is one for each predicted nonterminal.
	predictedSet := make([]int32, len(s.Predicted))
	for i, symbol := range s.Predicted {
		t, _ := s.transition(symbol)
		predictedSet[t] = int32(len(s.Kernel) + i)
	}

	f.inner = f.inner[:0]
	f.sources = append(f.sources[:0], make([]int32, offsets[len(s.Transitions)])...)
	f.reductions = append(f.reductions[:0], make([]int32, len(s.Reductions))...)
	for set, item := range a.Items(s) {
		next := g.Next(item)
		if next == cfg.End {
			continue // no state comes after it
		}
		if next == cfg.Nothing {
			f.reductions[s.reduction(g.ProductionOf(item))] = int32(set)
			continue
		}
		t, _ := s.transition(next)
		inKernel, _ := slices.BinarySearch(a.States[s.Transitions[t].To].Kernel, item+1)
		f.sources[int(offsets[t])+inKernel] = int32(set)
		if next.IsTerminal() {
			continue
		}
		restIsNullable := g.AddFirst(sets.At(base+int(predictedSet[t])), g.Rest(item+1))
		if restIsNullable {
			f.inner = append(f.inner, cfg.Inclusion{Whole: predictedSet[t], Part: int32(set)})
		}
	}
}

// withLookaheads returns a copy of a core with the given sets, which its reductions share.
func (s State) withLookaheads(sets []cfg.Set, f *flow) State {
	s.Lookaheads = sets
	s.Reductions = slices.Clone(s.Reductions)
	for i, source := range f.reductions {
		s.Reductions[i].Lookahead = sets[source]
	}
	return s
}

// LALR1 returns the cores with the lookaheads that merging the canonical states would give, after precedence.
func LALR1(cores *Automaton) *Automaton {
	// The sets of all states lie in one array. Those of state i start at bases[i].
	bases := make([]int32, len(cores.States)+1)
	likelyInclusions := 0
	for i := range cores.States {
		s := &cores.States[i]
		bases[i+1] = bases[i] + int32(len(s.Kernel)+len(s.Predicted))
		likelyInclusions += len(s.Transitions) + len(s.Kernel) + 2*len(s.Predicted)
	}
	sets := cores.Grammar.NewSets(int(bases[len(cores.States)]))
	sets.At(0).Add(cfg.End) // that of the start item
	all := make([]cfg.Set, sets.Len())
	for i := range all {
		all[i] = sets.At(i)
	}

	// Collect the inclusions within each state, and along each transition.
	states := make([]State, len(cores.States))
	inclusions := make([]cfg.Inclusion, 0, likelyInclusions+likelyInclusions/4)
	var f flow
	for i := range states {
		core, base := &cores.States[i], bases[i]
		cores.findFlow(core, sets, int(base), &f)
		states[i] = core.withLookaheads(all[base:bases[i+1]], &f)
		for _, in := range f.inner {
			inclusions = append(inclusions, cfg.Inclusion{Whole: base + in.Whole, Part: base + in.Part})
		}
		sources := f.sources
		for _, t := range core.Transitions {
			if t.To == Accept {
				continue
			}
			for k := range cores.States[t.To].Kernel {
				inclusions = append(inclusions, cfg.Inclusion{Whole: bases[t.To] + int32(k), Part: base + sources[0]})
				sources = sources[1:]
			}
		}
	}

	// The states point into the array, so solving it fills in their lookaheads.
	sets.Close(inclusions)
	return settle(cores.Grammar, states)
}
