package lr

import (
	"encoding/binary"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// maxCanonicalMegabytes bounds the canonical automaton, whatever steps the user allows.
const maxCanonicalMegabytes = 600

// These estimate the bytes that the parts of the canonical automaton keep, with
// their entries in maps. They are fixed, so that the limit is the same on every machine.
const (
	stateBytes      = 400
	setBytes        = 80
	lookaheadBytes  = 24
	transitionBytes = 8
	reductionBytes  = 64
)

// LR1 returns Knuth's canonical automaton, after precedence, or the limit that
// stopped it. It charges about a step for each lookahead set and transition of each state.
func LR1(cores *Automaton, budget *limit.Budget) (*Automaton, *limit.Error) {
	b := canonicalBuilder{
		cores:    cores,
		budget:   budget,
		flows:    make([]*coreFlow, len(cores.States)),
		byKernel: map[string]int32{},
		setIDs:   map[string]int32{},
	}
	if reached := limit.Catch(b.build); reached != nil {
		return nil, reached
	}
	return settle(cores.Grammar, b.states), nil
}

// canonicalBuilder is the canonical automaton under construction. Equal lookahead
// sets are stored once, so a state is known by its core and a few ids of sets.
type canonicalBuilder struct {
	cores    *Automaton
	budget   *limit.Budget
	flows    []*coreFlow // by core; nil until needed
	kernels  []kernelKey // by state, those not yet expanded included
	byKernel map[string]int32
	states   []State
	sets     []cfg.Set // by id
	setIDs   map[string]int32
	key      []byte // reused
	bytes    int
}

// A kernelKey is the core of a state, then the id of each kernel item's set, in four bytes each.
type kernelKey string

func (k kernelKey) field(i int) int32 {
	return int32(binary.LittleEndian.Uint32([]byte(k[4*i : 4*i+4])))
}

func (k kernelKey) core() int32 { return k.field(0) }

func (k kernelKey) setID(item int) int32 { return k.field(1 + item) }

// build expands states in the order in which they are found, until none is new.
func (b *canonicalBuilder) build() {
	end := b.cores.Grammar.NewSet()
	end.Add(cfg.End)
	b.intern(0, []int32{0}, []int32{b.internSet(end)})
	for len(b.states) < len(b.kernels) {
		s := b.expand(b.kernels[len(b.states)])
		b.states = append(b.states, s)
		b.bytes += lookaheadBytes*len(s.Lookaheads) + transitionBytes*len(s.Transitions) + reductionBytes*len(s.Reductions)
		if b.bytes > maxCanonicalMegabytes<<20 {
			limit.Abort(limit.Reached("the memory of the canonical LR automaton", maxCanonicalMegabytes, "MB"))
		}
	}
}

// coreFlow is what all the canonical states of one core share.
type coreFlow struct {
	flow
	spontaneous cfg.Sets
	scratch     cfg.Sets // the sets of the state being expanded
	// moves is the transitions in the order in which their symbols follow a
	// dot, so that new states are numbered as textbooks do.
	moves []move
}

// A move is a transition, by its index, with its part of flow.sources.
type move struct {
	transition int
	sources    []int32
}

// flowOf returns the flow of a core, which it finds on first use.
func (b *canonicalBuilder) flowOf(index int32) *coreFlow {
	if b.flows[index] == nil {
		core := &b.cores.States[index]
		count := len(core.Kernel) + len(core.Predicted)
		f := &coreFlow{spontaneous: b.cores.Grammar.NewSets(count), scratch: b.cores.Grammar.NewSets(count)}
		b.cores.findFlow(core, f.spontaneous, 0, &f.flow)
		f.moves = b.cores.moves(core, f.sources)
		b.flows[index] = f
	}
	return b.flows[index]
}

// moves divides the sources of a core among its transitions, and orders those by their first items.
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
			moves = append(moves, move{i, parts[i]})
			parts[i] = nil // it is listed once
		}
	}
	return moves
}

// expand returns the state that has a kernel, and interns the kernels of its successors.
func (b *canonicalBuilder) expand(kernel kernelKey) State {
	core := &b.cores.States[kernel.core()]
	f := b.flowOf(kernel.core())
	count := len(core.Kernel) + len(core.Predicted)
	steps := 8 + len(core.Transitions) + len(f.sources)/8

	// Start from the sets of the kernel and the spontaneous lookaheads.
	ids := make([]int32, count)
	for i := range core.Kernel {
		ids[i] = kernel.setID(i)
		copy(f.scratch.At(i), b.sets[ids[i]])
	}
	for i := len(core.Kernel); i < count; i++ {
		copy(f.scratch.At(i), f.spontaneous.At(i))
	}
	// Propagate them to a fixed point. Only the sets of predicted nonterminals grow.
	for changed := true; changed; {
		changed = false
		for _, in := range f.inner {
			if f.scratch.At(int(in.Whole)).Include(f.scratch.At(int(in.Part))) {
				changed = true
			}
		}
		steps += len(f.inner) / 4
	}
	for i := len(core.Kernel); i < count; i++ {
		ids[i] = b.internSet(f.scratch.At(i))
	}
	sets := make([]cfg.Set, count)
	for i, id := range ids {
		sets[i] = b.sets[id]
	}

	// Redirect each transition from a core to the canonical state of that core.
	s := core.withLookaheads(sets, &f.flow)
	s.Transitions = slices.Clone(s.Transitions)
	for _, m := range f.moves {
		t := &s.Transitions[m.transition]
		t.To = b.intern(t.To, m.sources, ids)
	}
	b.budget.Charge(int64(steps + count*(1+len(sets[0])/16)))
	return s
}

// intern returns the state of a core whose k-th kernel item has the set ids[sources[k]].
func (b *canonicalBuilder) intern(core int32, sources, ids []int32) int32 {
	b.key = binary.LittleEndian.AppendUint32(b.key[:0], uint32(core))
	for _, source := range sources {
		b.key = binary.LittleEndian.AppendUint32(b.key, uint32(ids[source]))
	}
	state, known := b.byKernel[string(b.key)]
	if !known {
		key := string(b.key)
		state = int32(len(b.kernels))
		b.kernels = append(b.kernels, kernelKey(key))
		b.byKernel[key] = state
		b.bytes += stateBytes + len(key)
	}
	return state
}

// internSet returns the id of a set, and keeps a copy if it is new.
func (b *canonicalBuilder) internSet(set cfg.Set) int32 {
	b.key = b.key[:0]
	for _, word := range set {
		b.key = binary.LittleEndian.AppendUint64(b.key, word)
	}
	id, known := b.setIDs[string(b.key)]
	if !known {
		id = int32(len(b.sets))
		b.sets = append(b.sets, slices.Clone(set))
		b.setIDs[string(b.key)] = id
		b.bytes += setBytes + 2*len(b.key)
	}
	return id
}

// tableSteps bounds the canonical automaton of a grammar that is parsed by it.
const tableSteps = 40_000_000

// Tables returns the automaton by which programs are parsed, after precedence:
// lalr itself, unless the grammar asks for the choices of the canonical one.
// Merging states can change the language only where some action is taken away,
// so without conflicts or precedence at work lalr serves for both.
func Tables(cores, lalr *Automaton) (*Automaton, *limit.Error) {
	if !cores.Grammar.Canonical {
		return lalr, nil
	}
	if _, conflicting := lalr.FirstConflict(); !conflicting && !lalr.Narrowed {
		return lalr, nil
	}
	canonical, reached := LR1(cores, limit.Work{}.Budget(tableSteps))
	if reached != nil {
		return nil, reached
	}
	return canonical.merged(), nil
}
