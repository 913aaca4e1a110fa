package lr

import (
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// maxUnfolded bounds the symbols in an unfolded grammar. It is about 200 MB.
const maxUnfolded = 3_000_000

// Unfolded is a grammar whose trees are just those that a narrowed automaton
// can build. It lets the general parser honour precedence as it acts on the tables.
type Unfolded struct {
	Grammar  *cfg.Grammar
	Original []int32           // by production: the one that it copies
	Refused  map[int32]cfg.Set // by production: the terminals that may not follow it
}

// Unfold copies each nonterminal that narrowing affects once for each state in
// which it can begin. The copy has the productions whose shifts are all still
// there.
func (a *Automaton) Unfold() (*Unfolded, *limit.Error) {
	g, affected := a.Grammar, a.affected()
	u := &Unfolded{Grammar: &cfg.Grammar{Terminals: g.Terminals}, Refused: map[int32]cfg.Set{}}
	type place struct {
		symbol cfg.Symbol
		state  int32
	}
	var places []place
	copies := map[place]cfg.Symbol{}
	copyOf := func(at place) cfg.Symbol {
		if at.symbol.IsTerminal() {
			return at.symbol
		}
		if !affected[at.symbol.Index()] {
			at.state = NoState
		}
		if _, ok := copies[at]; !ok {
			original := g.Nonterminals[at.symbol.Index()]
			copies[at], places = u.Grammar.AddNonterminal(original.Name, original.Pos), append(places, at)
		}
		return copies[at]
	}
	u.Grammar.Start = copyOf(place{g.Start, 0})
	size := 0
	for i := 0; i < len(places); i++ {
	alternatives:
		for _, p := range g.Alternatives(places[i].symbol) {
			state, right := places[i].state, g.Productions[p].Right
			if size += 4 + len(right); size > maxUnfolded {
				return nil, limit.Reached("the size of a grammar unfolded for precedence", maxUnfolded, "symbols")
			}
			copied := cfg.Production{Left: cfg.NonterminalAt(i), Right: make([]cfg.Symbol, len(right))}
			for j, s := range right {
				if copied.Right[j] = copyOf(place{s, state}); state != NoState {
					if state = a.States[state].Next(s); state == NoState {
						continue alternatives
					}
				}
			}
			if state != NoState {
				for _, r := range a.States[state].Reductions {
					if r.Production == p && r.Refused != nil {
						u.Refused[int32(len(u.Original))] = r.Refused
					}
				}
			}
			u.Grammar.AddProduction(copied)
			u.Original = append(u.Original, p)
		}
	}
	return u, nil
}

// affected marks the nonterminals that have a tree which needs an action that was taken away.
func (a *Automaton) affected() []bool {
	g := a.Grammar
	affected := make([]bool, len(g.Nonterminals))
	var queue []cfg.Symbol
	mark := func(production int32) {
		if left := g.Productions[production].Left; !affected[left.Index()] {
			affected[left.Index()] = true
			queue = append(queue, left)
		}
	}
	for i := range a.States {
		s := &a.States[i]
		for _, r := range s.Reductions {
			if r.Refused != nil {
				mark(r.Production)
			}
		}
		for _, item := range a.Items(s) {
			if next := g.Next(item); next != cfg.Nothing && s.Next(next) == NoState {
				mark(g.ProductionOf(item))
			}
		}
	}
	users := make([][]int32, len(g.Nonterminals))
	for i, p := range g.Productions {
		for _, s := range p.Right {
			if !s.IsTerminal() {
				users[s.Index()] = append(users[s.Index()], int32(i))
			}
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, p := range users[queue[0].Index()] {
			mark(p)
		}
	}
	return affected
}
