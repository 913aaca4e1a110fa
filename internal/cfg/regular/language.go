package regular

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/graph"
	"github.com/langspec/langspec/internal/limit"
)

// Exceptions makes some nonterminals differences: such a one derives what its
// productions derive, less the sentences of the nonterminal that it maps to.
type Exceptions map[cfg.Symbol]cfg.Symbol

// maxPartStates bounds the DFA of one nonterminal.
const maxPartStates = 20_000

// Languages finds the minimal DFAs of nonterminals. It knows that one is
// regular if each recursion below it is only on the left or only on the right,
// and passes through no difference. Mohri and Nederhof call that strongly regular.
type Languages struct {
	g            *cfg.Grammar
	exceptions   Exceptions
	alternatives [][]int32 // by nonterminal, as are the next three
	uses         [][]int32
	component    []int
	dfas         []*Automaton
	components   [][]int32 // of mutually recursive nonterminals
	budget       *limit.Budget
}

// NewLanguages prepares a grammar. The budget is charged by DFA.
func NewLanguages(g *cfg.Grammar, exceptions Exceptions, budget *limit.Budget) *Languages {
	n := len(g.Nonterminals)
	l := &Languages{
		g: g, exceptions: exceptions, budget: budget,
		alternatives: make([][]int32, n), uses: make([][]int32, n), component: make([]int, n), dfas: make([]*Automaton, n),
	}
	for i, p := range g.Productions {
		left := p.Left.Index()
		l.alternatives[left] = append(l.alternatives[left], int32(i))
		for _, s := range p.Right {
			if !s.IsTerminal() {
				l.uses[left] = append(l.uses[left], int32(s.Index()))
			}
		}
	}
	for difference, excluded := range exceptions {
		l.uses[difference.Index()] = append(l.uses[difference.Index()], int32(excluded.Index()))
	}
	l.components = graph.Components(l.uses)
	for number, members := range l.components {
		for _, member := range members {
			l.component[member] = number
		}
	}
	return l
}

// DFA returns the minimal DFA of a nonterminal. If that is not known to be
// regular, it returns nil and the nonterminals whose recursion stands in the way.
func (l *Languages) DFA(s cfg.Symbol) (dfa *Automaton, obstacle []cfg.Symbol) {
	// List what is needed and not yet known, and build it from the bottom up.
	needed := []int32{int32(s.Index())}
	listed := map[int32]bool{needed[0]: true}
	for i := 0; i < len(needed); i++ {
		for _, used := range l.uses[needed[i]] {
			if !listed[used] && l.dfas[used] == nil {
				listed[used] = true
				needed = append(needed, used)
			}
		}
	}
	slices.SortStableFunc(needed, func(a, b int32) int { return l.component[a] - l.component[b] })
	for _, n := range needed {
		if l.dfas[n] == nil {
			l.dfas[n] = l.build(n)
		}
		if l.dfas[n] == nil {
			for _, member := range l.components[l.component[n]] {
				obstacle = append(obstacle, cfg.NonterminalAt(int(member)))
			}
			return nil, obstacle
		}
	}
	return l.dfas[s.Index()], nil
}

// build returns the DFA of a nonterminal whose lower components have theirs, or nil if its own is not linear.
func (l *Languages) build(n int32) *Automaton {
	members := l.components[l.component[n]]
	for _, member := range members {
		excluded, isDifference := l.exceptions[cfg.NonterminalAt(int(member))]
		if isDifference && (len(members) > 1 || slices.Contains(l.uses[member], member) || excluded.Index() == int(member)) {
			return nil
		}
	}
	nfa := l.linearNFA(n, false)
	if nfa == nil {
		nfa = l.linearNFA(n, true)
	}
	if nfa == nil {
		return nil
	}
	dfa := Determinise(nfa, maxPartStates, l.budget)
	if excluded, ok := l.exceptions[cfg.NonterminalAt(int(n))]; ok {
		dfa = difference(dfa, l.dfas[excluded.Index()], l.budget)
	}
	return Minimise(trim(dfa))
}

// linearNFA is [NFA] for the component of a nonterminal, with a copy of the DFA
// of each lower one in its place. It returns nil if the component is not linear on that side.
func (l *Languages) linearNFA(n int32, leftLinear bool) *Automaton {
	// State 0 is the first, state 1 stands for no member, and the members follow.
	const noMember = 1
	members := l.components[l.component[n]]
	nfa := &Automaton{States: make([]State, 2+len(members))}
	stateOf := map[cfg.Symbol]int32{}
	for i, member := range members {
		stateOf[cfg.NonterminalAt(int(member))] = int32(2 + i)
	}
	isMember := func(s cfg.Symbol) bool { return stateOf[s] != 0 }
	// path adds a way between two states, which a left-linear production takes backwards.
	path := func(from int32, symbols []cfg.Symbol, to int32) {
		if leftLinear {
			from, to = to, from
		}
		for _, s := range symbols {
			from = l.extend(nfa, from, s)
		}
		nfa.States[from].Moves = append(nfa.States[from].Moves, Move{Empty, to})
	}
	for _, member := range members {
		for _, p := range l.alternatives[member] {
			right := l.g.Productions[p].Right
			other := int32(noMember)
			switch last := len(right) - 1; {
			case last >= 0 && leftLinear && isMember(right[0]):
				other = stateOf[right[0]]
				right = right[1:]
			case last >= 0 && !leftLinear && isMember(right[last]):
				other = stateOf[right[last]]
				right = right[:last]
			}
			if slices.ContainsFunc(right, isMember) {
				return nil
			}
			path(stateOf[l.g.Productions[p].Left], right, other)
		}
	}
	first, final := stateOf[cfg.NonterminalAt(int(n))], int32(noMember)
	if leftLinear {
		first, final = final, first
	}
	nfa.States[0].Moves = []Move{{Empty, first}}
	nfa.States[final].Final = true
	return nfa
}

// extend adds the states that read a symbol from a state, and returns the one after it.
func (l *Languages) extend(nfa *Automaton, from int32, s cfg.Symbol) int32 {
	after := int32(len(nfa.States))
	nfa.States = append(nfa.States, State{})
	if s.IsTerminal() {
		nfa.States[from].Moves = append(nfa.States[from].Moves, Move{s, after})
		return after
	}
	base := after + 1
	nfa.States[from].Moves = append(nfa.States[from].Moves, Move{Empty, base})
	for _, state := range l.dfas[s.Index()].States {
		l.budget.Charge(int64(subsetSteps + len(state.Moves)))
		var moves []Move
		for _, m := range state.Moves {
			moves = append(moves, Move{m.Terminal, base + m.To})
		}
		if state.Final {
			moves = append(moves, Move{Empty, after})
		}
		nfa.States = append(nfa.States, State{Moves: moves})
	}
	return after
}

// stuck is where a DFA is after a terminal for which it has no move.
const stuck = -1

// next returns where a terminal leads from a state of a DFA, or from stuck.
func (a *Automaton) next(state int32, t cfg.Symbol) int32 {
	if state == stuck {
		return stuck
	}
	moves := a.States[state].Moves
	i, ok := slices.BinarySearchFunc(moves, t, func(m Move, t cfg.Symbol) int { return int(m.Terminal - t) })
	if !ok {
		return stuck
	}
	return moves[i].To
}

// difference returns a DFA for the sentences of one that another lacks, by the product construction.
func difference(a, b *Automaton, budget *limit.Budget) *Automaton {
	pairs := [][2]int32{{0, 0}}
	numbers := map[[2]int32]int32{{0, 0}: 0}
	product := &Automaton{}
	for i := 0; i < len(pairs); i++ {
		inA, inB := a.States[pairs[i][0]], pairs[i][1]
		state := State{Final: inA.Final && (inB == stuck || !b.States[inB].Final)}
		for _, m := range inA.Moves {
			budget.Charge(subsetSteps)
			to := [2]int32{m.To, b.next(inB, m.Terminal)}
			if _, known := numbers[to]; !known {
				numbers[to] = int32(len(pairs))
				pairs = append(pairs, to)
			}
			state.Moves = append(state.Moves, Move{m.Terminal, numbers[to]})
		}
		product.States = append(product.States, state)
	}
	return product
}

// trim removes the moves into states that lead to no final one, and returns the same DFA.
func trim(dfa *Automaton) *Automaton {
	sources := make([][]int32, len(dfa.States))
	live := make([]bool, len(dfa.States))
	var found []int32
	for i, s := range dfa.States {
		for _, m := range s.Moves {
			sources[m.To] = append(sources[m.To], int32(i))
		}
		if s.Final {
			live[i] = true
			found = append(found, int32(i))
		}
	}
	for ; len(found) > 0; found = found[1:] {
		for _, source := range sources[found[0]] {
			if !live[source] {
				live[source] = true
				found = append(found, source)
			}
		}
	}
	for i := range dfa.States {
		dfa.States[i].Moves = slices.DeleteFunc(dfa.States[i].Moves, func(m Move) bool { return !live[m.To] })
	}
	return dfa
}
