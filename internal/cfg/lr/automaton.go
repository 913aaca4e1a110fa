// Package lr builds the automata of the LR family and settles their conflicts
// by precedence, counting as Bison does.
//
// All four methods start from the LR(0) item sets, called cores. SLR(1) takes
// lookaheads from FOLLOW. LALR(1) solves one system of inclusions between the
// lookaheads of all items (spontaneous generation and propagation), and so never
// builds the canonical automaton. That one solves the same inclusions a state at
// a time, and keeps the results apart.
//
// An automaton is narrowed if precedence or preference has taken an action away.
// [Automaton.Unfold] then gives a grammar for the trees that are left, and
// [Automaton.Unusable] the productions that are in none. [Paths.Candidates]
// searches for ambiguous sentences behind the conflicts that remain.
//
// As in the textbooks, the parser accepts on seeing the end of the input and
// has no state after it; in a conflict, accepting counts as a shift.
package lr

import (
	"encoding/binary"
	"iter"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// maxSize bounds the LR(0) automaton, which may be exponential in the grammar,
// by its items and the words of their lookaheads. PostgreSQL's needs under a tenth.
const maxSize = 16_000_000

// Automaton is the states of an LR parser. State 0 is the first. It is not changed once built.
type Automaton struct {
	Grammar *cfg.Reduced
	States  []State
	// Narrowed reports that precedence or preference has taken an action away.
	Narrowed bool
}

// State is a set of items with its actions.
type State struct {
	Kernel    []cfg.Item   // ascending
	Predicted []cfg.Symbol // the nonterminals whose productions the closure adds
	// Lookaheads has a set for each of Kernel, then of Predicted. Only LALR(1) and LR(1) have them.
	Lookaheads  []cfg.Set
	Transitions []Transition // by ascending symbol
	Reductions  []Reduction  // by ascending production
}

// Transition is a shift or a goto.
type Transition struct {
	Symbol cfg.Symbol
	To     int32 // Accept on cfg.End
}

// Accept is where the shift of cfg.End leads, and NoState where a missing transition does.
const (
	Accept  int32 = -1
	NoState int32 = -2
)

// Reduction is a completed production with the terminals before which it applies.
type Reduction struct {
	Production int32
	Lookahead  cfg.Set
	// Refused is the terminals before which it was taken away. Lookahead still
	// has those that another production's nonassoc made an error, since Bison counts them.
	Refused cfg.Set
}

// Applies reports whether the parser may reduce before a terminal.
func (r *Reduction) Applies(t cfg.Symbol) bool { return r.Lookahead.Has(t) && !r.Refused.Has(t) }

// Next returns where a symbol leads.
func (s *State) Next(symbol cfg.Symbol) int32 {
	if i, ok := s.transition(symbol); ok {
		return s.Transitions[i].To
	}
	return NoState
}

// transition returns the index of the transition on a symbol, if there is one. The
// binary search is written out because it is the inner loop of building lookaheads.
func (s *State) transition(symbol cfg.Symbol) (int, bool) {
	low, high := 0, len(s.Transitions)
	for low < high {
		middle := (low + high) / 2
		if s.Transitions[middle].Symbol < symbol {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low, low < len(s.Transitions) && s.Transitions[low].Symbol == symbol
}

// reduction returns the index of the reduction by a production, which the state must have.
func (s *State) reduction(production int32) int {
	i, _ := slices.BinarySearchFunc(s.Reductions, production, func(r Reduction, p int32) int { return int(r.Production - p) })
	return i
}

// Items yields the closure of a state, each item with its index into Lookaheads.
func (a *Automaton) Items(s *State) iter.Seq2[int, cfg.Item] {
	return func(yield func(int, cfg.Item) bool) {
		for i, item := range s.Kernel {
			if !yield(i, item) {
				return
			}
		}
		for i, symbol := range s.Predicted {
			for _, p := range a.Grammar.Alternatives(symbol) {
				if !yield(len(s.Kernel)+i, a.Grammar.FirstItem(p)) {
					return
				}
			}
		}
	}
}

// Cores returns the LR(0) item sets, without lookaheads. States are numbered
// breadth first, in the order in which symbols follow a dot, as textbooks do.
// It has a fixed limit and no budget, so its result can be shared between runs.
func Cores(g *cfg.Reduced) (*Automaton, *limit.Error) {
	b := coreBuilder{
		Automaton:   &Automaton{Grammar: g},
		byKernel:    map[string]int32{},
		byOnlyItem:  make([]int32, g.Items()),
		predictedIn: make([]int, len(g.Nonterminals)),
		successors:  make([][]cfg.Item, len(g.Nonterminals)+len(g.Terminals)),
	}
	b.States = []State{{Kernel: []cfg.Item{cfg.StartItem}}}
	for i := 0; i < len(b.States); i++ { // expand appends the states that it finds
		b.expand(i)
		if b.size > maxSize {
			return nil, limit.Reached("the size of an LR automaton", maxSize, "items and lookahead words")
		}
	}
	return b.Automaton, nil
}

// coreBuilder is the LR(0) automaton under construction.
type coreBuilder struct {
	*Automaton
	byKernel    map[string]int32 // the states whose kernels have several items
	byOnlyItem  []int32          // by item: the state whose kernel is that item alone, or 0
	predictedIn []int            // by nonterminal: 1 + the state that last predicted it
	size        int              // as maxSize counts it

	// These are reused from one state to the next.
	successors [][]cfg.Item // see successor
	symbols    []cfg.Symbol // those that follow a dot, in the order met
	key        []byte
}

// successor returns the kernel to which a symbol leads from the state being
// expanded. Nonterminals are negative, so they come first in the array.
func (b *coreBuilder) successor(symbol cfg.Symbol) *[]cfg.Item {
	return &b.successors[len(b.Grammar.Nonterminals)+int(symbol)]
}

// stateSize is what a state counts for in maxSize beside its items.
const stateSize = 32

// expand completes a state that has only its kernel: it is CLOSURE and GOTO in one pass.
func (b *coreBuilder) expand(index int) {
	g := b.Grammar
	s := b.States[index]
	b.symbols = b.symbols[:0]

	// Each item of the closure is a reduction, or goes into a successor with its dot moved on.
	visit := func(item cfg.Item) {
		b.size++
		next := g.Next(item)
		if next == cfg.Nothing {
			s.Reductions = append(s.Reductions, Reduction{Production: g.ProductionOf(item)})
			return
		}
		kernel := b.successor(next)
		if len(*kernel) == 0 {
			b.symbols = append(b.symbols, next)
		}
		*kernel = append(*kernel, item+1)
		if !next.IsTerminal() && b.predictedIn[next.Index()] != index+1 {
			b.predictedIn[next.Index()] = index + 1
			s.Predicted = append(s.Predicted, next)
		}
	}
	for _, item := range s.Kernel {
		visit(item)
	}
	for i := 0; i < len(s.Predicted); i++ { // visit appends to Predicted
		for _, p := range g.Alternatives(s.Predicted[i]) {
			visit(g.FirstItem(p))
		}
	}

	// Find or add the state of each successor.
	s.Transitions = make([]Transition, len(b.symbols))
	for i, symbol := range b.symbols {
		kernel := b.successor(symbol)
		to := Accept
		if symbol != cfg.End {
			to = b.intern(*kernel)
		}
		s.Transitions[i] = Transition{symbol, to}
		*kernel = (*kernel)[:0]
	}
	slices.SortFunc(s.Transitions, func(a, b Transition) int { return int(a.Symbol - b.Symbol) })
	slices.SortFunc(s.Reductions, func(a, b Reduction) int { return int(a.Production - b.Production) })

	// Count the lookahead sets that LALR(1) will add, since that has no limit of its own.
	wordsPerSet := 4 + len(g.Terminals)/64
	b.size += stateSize + (len(s.Kernel)+len(s.Predicted)+len(s.Reductions))*wordsPerSet
	b.States[index] = s
}

// intern returns the state that has a kernel, and adds it if it is new. Most
// kernels are a single item, and those are found without hashing.
func (b *coreBuilder) intern(kernel []cfg.Item) int32 {
	fresh := int32(len(b.States))
	if len(kernel) == 1 {
		if state := b.byOnlyItem[kernel[0]]; state != 0 {
			return state
		}
		b.byOnlyItem[kernel[0]] = fresh
	} else {
		slices.Sort(kernel)
		b.key = b.key[:0]
		for _, item := range kernel {
			b.key = binary.LittleEndian.AppendUint32(b.key, uint32(item))
		}
		if state, ok := b.byKernel[string(b.key)]; ok {
			return state
		}
		b.byKernel[string(b.key)] = fresh
	}
	b.States = append(b.States, State{Kernel: slices.Clone(kernel)})
	return fresh
}
