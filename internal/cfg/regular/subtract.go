package regular

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// Exact is a plain grammar for the language of one that has differences. It has
// that grammar's symbols, and copies of its nonterminals. The trees of the two
// correspond one to one.
type Exact struct {
	*cfg.Grammar
	Original []int32 // by production: the one that it is a copy of
}

// Subtract takes the differences out of a grammar, given the DFA of what each
// excludes. It is the construction of Bar-Hillel, Perles and Shamir, top down.
//
// For D = A - B, the DFA of B reads along with A. A copy of a nonterminal derives
// those of its sentences that take the DFA from one state to another, and D
// keeps the copies of A that do not end in a final state. Differences may nest,
// so a copy follows a set of states at once. A DFA that is stuck leaves the set,
// and where the set is empty, the nonterminal itself serves.
func Subtract(g *cfg.Grammar, excluded map[cfg.Symbol]*Automaton, budget *limit.Budget) Exact {
	exact := *g
	exact.Nonterminals = slices.Clone(g.Nonterminals)
	exact.Productions = nil
	exact.Origins = nil
	exact.TopDown = nil
	s := subtraction{
		Exact: Exact{Grammar: &exact}, written: g, budget: budget,
		firstState: map[cfg.Symbol]int32{}, alternatives: map[cfg.Symbol][]int32{}, byEntry: map[string]*copying{},
	}
	for i, p := range g.Productions {
		s.alternatives[p.Left] = append(s.alternatives[p.Left], int32(i))
		if excluded[p.Left] == nil {
			s.add(p, int32(i))
		}
	}
	for i := range g.Nonterminals {
		if n := cfg.NonterminalAt(i); excluded[n] != nil {
			s.firstState[n] = s.join(excluded[n])
			s.copying(n, nil)
		}
	}
	for ; len(s.queue) > 0; s.queue = s.queue[1:] {
		s.expand(s.queue[0])
	}
	for _, c := range s.all {
		for i, p := range c.productions {
			s.add(p, c.originals[i])
		}
	}
	return s.Exact
}

type subtraction struct {
	Exact
	written      *cfg.Grammar
	budget       *limit.Budget
	alternatives map[cfg.Symbol][]int32

	dfas       Automaton            // all of them, side by side
	firstState map[cfg.Symbol]int32 // of each difference's DFA

	all, queue []*copying
	byEntry    map[string]*copying
}

// A copying makes the copies of one nonterminal from one set of states.
type copying struct {
	symbol cfg.Symbol
	entry  []int32 // ascending
	exits  []exit
	byExit map[string]cfg.Symbol
	users  []*copying // those that must be expanded again if there is a new exit
	isUser map[*copying]bool
	queued bool

	productions []cfg.Production
	originals   []int32
}

// An exit is a copy, with the state to which it takes each state of the entry.
type exit struct {
	symbol cfg.Symbol
	states []int32
}

// copySteps is the cost of looking up a copy, or of making a production.
const copySteps = 50

func (s *subtraction) add(p cfg.Production, original int32) {
	s.AddProduction(p)
	s.Origins = append(s.Origins, s.written.Origin(int(original)))
	s.Original = append(s.Original, original)
}

// join puts a DFA beside the others, and returns its first state there.
func (s *subtraction) join(dfa *Automaton) int32 {
	base := int32(len(s.dfas.States))
	for _, state := range dfa.States {
		state.Moves = slices.Clone(state.Moves)
		for i := range state.Moves {
			state.Moves[i].To += base
		}
		s.dfas.States = append(s.dfas.States, state)
	}
	return base
}

// copying returns the work on a nonterminal from a set of states, and queues it if it is new.
func (s *subtraction) copying(symbol cfg.Symbol, entry []int32) *copying {
	s.budget.Charge(copySteps)
	key := fmt.Sprint(symbol, entry)
	if s.byEntry[key] == nil {
		c := &copying{symbol: symbol, entry: entry, byExit: map[string]cfg.Symbol{}, isUser: map[*copying]bool{}}
		s.byEntry[key] = c
		s.all = append(s.all, c)
		s.enqueue(c)
	}
	return s.byEntry[key]
}

func (s *subtraction) enqueue(c *copying) {
	if !c.queued {
		c.queued = true
		s.queue = append(s.queue, c)
	}
}

// expand makes the productions of a copying anew, from the exits that are known.
func (s *subtraction) expand(c *copying) {
	c.queued = false
	c.productions = nil
	c.originals = nil
	states := c.entry
	if first, isDifference := s.firstState[c.symbol]; isDifference {
		states = append(slices.Clone(states), first)
	}
	for _, p := range s.alternatives[c.symbol] {
		s.walk(c, p, nil, states)
	}
}

// walk goes through the rest of a production in every way. It has read the copies in right, and is in some states.
func (s *subtraction) walk(c *copying, production int32, right []cfg.Symbol, states []int32) {
	s.budget.Charge(int64(1 + len(states)))
	members := s.written.Productions[production].Right
	if len(right) == len(members) {
		s.finish(c, production, right, states)
		return
	}
	member := members[len(right)]
	entry := slices.DeleteFunc(slices.Clone(states), func(state int32) bool { return state == stuck })
	after := make([]int32, len(states))
	if member.IsTerminal() || len(entry) == 0 {
		for i, state := range states {
			after[i] = s.dfas.next(state, member)
		}
		s.walk(c, production, append(right, member), after)
		return
	}
	slices.Sort(entry)
	inner := s.copying(member, slices.Compact(entry))
	if !inner.isUser[c] {
		inner.isUser[c] = true
		inner.users = append(inner.users, c)
	}
	for _, e := range inner.exits {
		for i, state := range states {
			after[i] = stuck
			if at, ok := slices.BinarySearch(inner.entry, state); ok {
				after[i] = e.states[at]
			}
		}
		s.walk(c, production, append(right, e.symbol), after)
	}
}

// finish adds a copy of a production that ends in some states, unless its own difference excludes it.
func (s *subtraction) finish(c *copying, production int32, right []cfg.Symbol, states []int32) {
	if own := len(c.entry); own < len(states) && states[own] != stuck && s.dfas.States[states[own]].Final {
		return
	}
	s.budget.Charge(int64(copySteps + len(right)))
	states = states[:len(c.entry)]
	key := fmt.Sprint(states)
	left, known := c.byExit[key]
	if !known {
		left = c.symbol
		if len(c.entry) > 0 {
			left = cfg.NonterminalAt(len(s.Nonterminals))
			s.Nonterminals = append(s.Nonterminals, s.Nonterminals[c.symbol.Index()])
		}
		c.byExit[key] = left
		c.exits = append(c.exits, exit{left, slices.Clone(states)})
		for _, user := range c.users {
			s.enqueue(user)
		}
	}
	p := s.written.Productions[production]
	p.Left = left
	p.Right = slices.Clone(right)
	c.productions = append(c.productions, p)
	c.originals = append(c.originals, production)
}
