package lr

import (
	"encoding/binary"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// LR0 returns the cores as a parser that reduces whatever follows, after precedence.
func LR0(cores *Automaton) *Automaton {
	all := cores.Grammar.NewSet()
	for t := range cores.Grammar.Terminals {
		all.Add(cfg.Symbol(t))
	}
	return cores.reducing(func(int32) cfg.Set { return all })
}

// SLR1 returns the cores as a parser that reduces before FOLLOW, after precedence.
func SLR1(cores *Automaton) *Automaton {
	g := cores.Grammar
	return cores.reducing(func(p int32) cfg.Set { return g.Follow(g.Productions[p].Left) })
}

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

// A flow says how lookaheads pass through one core. Its sets are numbered as State.Lookaheads.
type flow struct {
	inner      []cfg.Inclusion
	sources    []int32 // for each kernel item of each transition's target, in order: the set that it inherits
	reductions []int32 // for each reduction: its set
}

// trace finds the flow of a core, and adds to the sets from base on the lookaheads that arise in it.
func (a *Automaton) trace(s *State, sets cfg.Sets, base int, f *flow) {
	g := a.Grammar
	offsets := make([]int32, len(s.Transitions)+1)
	for i, t := range s.Transitions {
		if offsets[i+1] = offsets[i]; t.To != Accept {
			offsets[i+1] += int32(len(a.States[t.To].Kernel))
		}
	}
	predicted := make([]int32, len(s.Predicted)) // by transition, since those on nonterminals come first
	for i, symbol := range s.Predicted {
		t, _ := s.transition(symbol)
		predicted[t] = int32(len(s.Kernel) + i)
	}
	f.inner = f.inner[:0]
	f.sources = append(f.sources[:0], make([]int32, offsets[len(s.Transitions)])...)
	f.reductions = append(f.reductions[:0], make([]int32, len(s.Reductions))...)
	for source, item := range a.Items(s) {
		switch next := g.Next(item); next {
		case cfg.End:
		case cfg.Nothing:
			r, _ := slices.BinarySearchFunc(s.Reductions, g.ProductionOf(item), func(r Reduction, p int32) int { return int(r.Production - p) })
			f.reductions[r] = int32(source)
		default:
			t, _ := s.transition(next)
			k, _ := slices.BinarySearch(a.States[s.Transitions[t].To].Kernel, item+1)
			f.sources[int(offsets[t])+k] = int32(source)
			if !next.IsTerminal() && g.AddFirst(sets.At(base+int(predicted[t])), g.Rest(item+1)) {
				f.inner = append(f.inner, cfg.Inclusion{Whole: predicted[t], Part: int32(source)})
			}
		}
	}
}

// withLookaheads returns a core with the given sets.
func (s State) withLookaheads(sets []cfg.Set, f *flow) State {
	s.Lookaheads, s.Reductions = sets, slices.Clone(s.Reductions)
	for i, source := range f.reductions {
		s.Reductions[i].Lookahead = sets[source]
	}
	return s
}

// LALR1 returns the cores with the lookaheads that merging the canonical states would give, after precedence.
func LALR1(cores *Automaton) *Automaton {
	bases := make([]int32, len(cores.States)+1)
	items := 0
	for i := range cores.States {
		s := &cores.States[i]
		bases[i+1] = bases[i] + int32(len(s.Kernel)+len(s.Predicted))
		items += len(s.Transitions) + len(s.Kernel) + 2*len(s.Predicted)
	}
	sets := cores.Grammar.NewSets(int(bases[len(cores.States)]))
	sets.At(0).Add(cfg.End)
	all := make([]cfg.Set, sets.Len())
	for i := range all {
		all[i] = sets.At(i)
	}
	states := make([]State, len(cores.States))
	inclusions := make([]cfg.Inclusion, 0, items+items/4)
	var f flow
	for i := range states {
		s, base := &cores.States[i], bases[i]
		cores.trace(s, sets, int(base), &f)
		states[i] = s.withLookaheads(all[base:bases[i+1]], &f)
		for _, in := range f.inner {
			inclusions = append(inclusions, cfg.Inclusion{Whole: base + in.Whole, Part: base + in.Part})
		}
		sources := f.sources
		for _, t := range s.Transitions {
			for k := 0; t.To != Accept && k < len(cores.States[t.To].Kernel); k++ {
				inclusions = append(inclusions, cfg.Inclusion{Whole: bases[t.To] + int32(k), Part: base + sources[0]})
				sources = sources[1:]
			}
		}
	}
	sets.Close(inclusions)
	return settle(cores.Grammar, states)
}

// maxCanonicalMegabytes bounds the canonical automaton, whatever steps the user allows.
const maxCanonicalMegabytes = 600

// LR1 returns Knuth's canonical automaton, after precedence. It spends a step
// for each lookahead set and each transition of each state.
func LR1(cores *Automaton, budget *limit.Budget) (*Automaton, *limit.Error) {
	b := canonicalBuilder{cores: cores, index: map[string]int32{}, setIndex: map[string]int32{}}
	b.flows = make([]*coreFlow, len(cores.States))
	end := cores.Grammar.NewSet()
	end.Add(cfg.End)
	b.intern(0, []int32{0}, []int32{b.internSet(end)})
	var states []State
	for len(states) < len(b.kernels) {
		s, work := b.expand(b.kernels[len(states)])
		states = append(states, s)
		b.bytes += 24*len(s.Lookaheads) + 8*len(s.Transitions) + 64*len(s.Reductions)
		if !budget.Spend(int64(work)) {
			return nil, budget.Err()
		}
		if b.bytes > maxCanonicalMegabytes<<20 {
			return nil, limit.Reached("the memory of the canonical LR automaton", maxCanonicalMegabytes, "MB")
		}
	}
	return settle(cores.Grammar, states), nil
}

type canonicalBuilder struct {
	cores    *Automaton
	flows    []*coreFlow
	kernels  []string // by state: its core, then the set of each kernel item, in four bytes each
	index    map[string]int32
	sets     []cfg.Set
	setIndex map[string]int32
	key      []byte
	bytes    int
}

type coreFlow struct {
	flow
	arising, scratch cfg.Sets
	// moves is the transitions in the order in which their symbols follow a
	// dot, so that new states are numbered as textbooks do.
	moves []move
}

// A move is a transition, by its index, with its part of flow.sources.
type move struct {
	transition int
	sources    []int32
}

func (a *Automaton) moves(s *State, sources []int32) (moves []move) {
	parts := make([][]int32, len(s.Transitions))
	for i, t := range s.Transitions {
		if t.To != Accept {
			size := len(a.States[t.To].Kernel)
			parts[i], sources = sources[:size], sources[size:]
		}
	}
	for _, item := range a.Items(s) {
		if i, ok := s.transition(a.Grammar.Next(item)); ok && parts[i] != nil {
			moves, parts[i] = append(moves, move{i, parts[i]}), nil
		}
	}
	return moves
}

func (b *canonicalBuilder) expand(kernel string) (s State, work int) {
	field := func(i int) uint32 { return binary.LittleEndian.Uint32([]byte(kernel[4*i : 4*i+4])) }
	core, g := &b.cores.States[field(0)], b.cores.Grammar
	count := len(core.Kernel) + len(core.Predicted)
	f := b.flows[field(0)]
	if f == nil {
		f = &coreFlow{arising: g.NewSets(count), scratch: g.NewSets(count)}
		b.cores.trace(core, f.arising, 0, &f.flow)
		f.moves, b.flows[field(0)] = b.cores.moves(core, f.sources), f
	}
	ids, sets := make([]int32, count), make([]cfg.Set, count)
	for i := range count {
		if i < len(core.Kernel) {
			ids[i] = int32(field(1 + i))
			copy(f.scratch.At(i), b.sets[ids[i]])
		} else {
			copy(f.scratch.At(i), f.arising.At(i))
		}
	}
	for changed := true; changed; work += len(f.inner) / 4 {
		changed = false
		for _, in := range f.inner {
			changed = f.scratch.At(int(in.Whole)).Include(f.scratch.At(int(in.Part))) || changed
		}
	}
	for i := range count {
		if i >= len(core.Kernel) {
			ids[i] = b.internSet(f.scratch.At(i))
		}
		sets[i] = b.sets[ids[i]]
	}
	s = core.withLookaheads(sets, &f.flow)
	s.Transitions = slices.Clone(s.Transitions)
	for _, m := range f.moves {
		t := &s.Transitions[m.transition]
		t.To = b.intern(t.To, m.sources, ids)
	}
	return s, work + 8 + count*(1+len(sets[0])/16) + len(s.Transitions) + len(f.sources)/8
}

func (b *canonicalBuilder) intern(core int32, sources, ids []int32) int32 {
	b.key = binary.LittleEndian.AppendUint32(b.key[:0], uint32(core))
	for _, source := range sources {
		b.key = binary.LittleEndian.AppendUint32(b.key, uint32(ids[source]))
	}
	state, ok := b.index[string(b.key)]
	if !ok {
		state = int32(len(b.kernels))
		b.kernels = append(b.kernels, string(b.key))
		b.index[b.kernels[state]] = state
		b.bytes += 400 + len(b.key)
	}
	return state
}

func (b *canonicalBuilder) internSet(set cfg.Set) int32 {
	b.key = b.key[:0]
	for _, word := range set {
		b.key = binary.LittleEndian.AppendUint64(b.key, word)
	}
	id, ok := b.setIndex[string(b.key)]
	if !ok {
		id = int32(len(b.sets))
		b.sets, b.setIndex[string(b.key)] = append(b.sets, slices.Clone(set)), id
		b.bytes += 80 + 2*len(b.key)
	}
	return id
}
