package regular

import (
	"encoding/binary"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// maxStates bounds the DFA of a grammar, which may be exponential, whatever steps the user allows.
const maxStates = 2_000_000

// MinimalDFA is [Determinise] and then [Minimise], or the limit that they reached.
func MinimalDFA(nfa *Automaton, budget *limit.Budget) (minimal *Automaton, reached *limit.Error) {
	reached = limit.Catch(func() { minimal = Minimise(Determinise(nfa, maxStates, budget)) })
	return minimal, reached
}

// Determinise is the subset construction of Rabin and Scott. The moves of each
// state of the DFA are sorted by terminal. It aborts beyond mostStates.
func Determinise(nfa *Automaton, mostStates int, budget *limit.Budget) *Automaton {
	table := newSubsets(nfa, budget)
	table.intern([]int32{0})
	dfa := &Automaton{}
	var targets byTerminal
	// Working on one subset may add others to the table.
	for i := 0; i < len(table.members); i++ {
		if len(table.members) > mostStates {
			limit.Abort(limit.Reached("the size of a DFA", int64(mostStates), "states"))
		}
		var state State
		for _, member := range table.members[i] {
			state.Final = state.Final || nfa.States[member].Final
			targets.add(nfa.States[member].Moves)
		}
		state.Moves = make([]Move, 0, len(targets.terminals))
		targets.drain(func(t cfg.Symbol, states []int32) {
			state.Moves = append(state.Moves, Move{t, table.intern(states)})
		})
		dfa.States = append(dfa.States, state)
	}
	return dfa
}

// subsetSteps is what it costs to keep a subset, whatever its size.
const subsetSteps = 16

// subsets numbers the sets of NFA states that are closed under empty moves.
type subsets struct {
	budget *limit.Budget
	empty  [][]int32 // by NFA state: where its empty moves lead
	// matters marks the NFA states that are final or read a terminal. A subset
	// lists only those, because the others make no difference to its language.
	matters []bool

	members [][]int32 // of each subset, ascending
	index   map[string]int32

	round         int32
	reached       []int32 // by NFA state: the last round that came to it
	stack, subset []int32
	key           []byte
}

// newSubsets returns an empty table for an NFA.
func newSubsets(nfa *Automaton, budget *limit.Budget) *subsets {
	n := len(nfa.States)
	s := &subsets{budget: budget, empty: make([][]int32, n), matters: make([]bool, n), index: map[string]int32{}, reached: make([]int32, n)}
	for i, state := range nfa.States {
		s.matters[i] = state.Final
		for _, m := range state.Moves {
			if m.Terminal == Empty {
				s.empty[i] = append(s.empty[i], m.To)
			} else {
				s.matters[i] = true
			}
		}
	}
	return s
}

// intern returns the number of the closure of some states, which is new if no subset has those members yet.
func (s *subsets) intern(states []int32) int32 {
	s.close(states)
	s.key = s.key[:0]
	for _, state := range s.subset {
		s.key = binary.LittleEndian.AppendUint32(s.key, uint32(state))
	}
	number, known := s.index[string(s.key)]
	if !known {
		s.budget.Charge(int64(subsetSteps + 2*len(s.subset))) // its members are kept twice, as a list and as a key
		number = int32(len(s.members))
		s.index[string(s.key)] = number
		s.members = append(s.members, slices.Clone(s.subset))
	}
	return number
}

// close puts into s.subset the states that matter and that empty moves lead to from some states.
func (s *subsets) close(states []int32) {
	s.round++
	s.subset = s.subset[:0]
	s.stack = append(s.stack[:0], states...)
	var steps int64
	for ; len(s.stack) > 0; steps++ {
		state := s.stack[len(s.stack)-1]
		s.stack = s.stack[:len(s.stack)-1]
		if s.reached[state] == s.round {
			continue
		}
		s.reached[state] = s.round
		s.stack = append(s.stack, s.empty[state]...)
		if s.matters[state] {
			s.subset = append(s.subset, state)
		}
	}
	s.budget.Charge(steps)
	slices.Sort(s.subset)
}

// byTerminal sorts the targets of moves into a bucket for each terminal.
type byTerminal struct {
	buckets   [][]int32
	terminals []cfg.Symbol // those whose buckets are not empty
}

// add takes in the moves that read a terminal.
func (b *byTerminal) add(moves []Move) {
	for _, m := range moves {
		if m.Terminal == Empty {
			continue
		}
		for int(m.Terminal) >= len(b.buckets) {
			b.buckets = append(b.buckets, nil)
		}
		if len(b.buckets[m.Terminal]) == 0 {
			b.terminals = append(b.terminals, m.Terminal)
		}
		b.buckets[m.Terminal] = append(b.buckets[m.Terminal], m.To)
	}
}

// drain visits the buckets in the order of their terminals, and empties them.
func (b *byTerminal) drain(visit func(t cfg.Symbol, targets []int32)) {
	slices.Sort(b.terminals)
	for _, t := range b.terminals {
		visit(t, b.buckets[t])
		b.buckets[t] = b.buckets[t][:0]
	}
	b.terminals = b.terminals[:0]
}
