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
// there, each with the terminals before which its reduction is refused.
//
// Take E -> E + E | n with + grouping to the left. The E that begins after a +
// reaches a state that has lost its shift of +, so its copy E2 lacks the sum:
//
//	E1 -> E1 + E2 | n
//	E2 -> n
func (a *Automaton) Unfold() (*Unfolded, *limit.Error) { return a.unfold(maxUnfolded) }

// unfold is Unfold with a limit on the symbols of the result.
func (a *Automaton) unfold(most int) (*Unfolded, *limit.Error) {
	g := a.Grammar
	u := &unfolder{
		Unfolded:  &Unfolded{Grammar: &cfg.Grammar{Terminals: g.Terminals}, Refused: map[int32]cfg.Set{}},
		automaton: a,
		affected:  a.affected(),
		copies:    map[origin]cfg.Symbol{},
	}
	u.Grammar.Start = u.copyOf(origin{g.Start, 0})
	size := 0
	for i := 0; i < len(u.origins); i++ { // copying a production may add origins
		for _, p := range g.Alternatives(u.origins[i].symbol) {
			size += 4 + len(g.Productions[p].Right)
			if size > most {
				return nil, limit.Reached("the size of a grammar unfolded for precedence", int64(most), "symbols")
			}
			u.copyProduction(cfg.NonterminalAt(i), p)
		}
	}
	return u.Unfolded, nil
}

// An origin is a symbol with the state in which it begins. That is NoState for a
// nonterminal that narrowing does not affect, since one copy serves everywhere.
type origin struct {
	symbol cfg.Symbol
	state  int32
}

// unfolder is an unfolded grammar under construction.
type unfolder struct {
	*Unfolded
	automaton *Automaton
	affected  []bool   // by original nonterminal
	origins   []origin // by copy
	copies    map[origin]cfg.Symbol
}

// copyOf returns the symbol of the unfolded grammar for an origin, and adds it if it is new.
func (u *unfolder) copyOf(at origin) cfg.Symbol {
	if at.symbol.IsTerminal() {
		return at.symbol
	}
	if !u.affected[at.symbol.Index()] {
		at.state = NoState
	}
	copied, known := u.copies[at]
	if !known {
		original := u.automaton.Grammar.Nonterminals[at.symbol.Index()]
		copied = u.Grammar.AddNonterminal(original.Name, original.Pos)
		u.copies[at] = copied
		u.origins = append(u.origins, at)
	}
	return copied
}

// copyProduction walks a production through the automaton from the state in which
// its left side begins, and gives the copy of that side the production if it gets through.
func (u *unfolder) copyProduction(left cfg.Symbol, production int32) {
	states := u.automaton.States
	right := u.automaton.Grammar.Productions[production].Right
	copied := cfg.Production{Left: left, Right: make([]cfg.Symbol, len(right))}
	state := u.origins[left.Index()].state
	affected := state != NoState
	for i, s := range right {
		copied.Right[i] = u.copyOf(origin{s, state})
		if affected {
			state = states[state].Next(s)
			if state == NoState {
				return // the shift was taken away
			}
		}
	}
	index := u.Grammar.AddProduction(copied)
	u.Original = append(u.Original, production)
	if affected {
		end := &states[state]
		if refused := end.Reductions[end.reduction(production)].Refused; refused != nil {
			u.Refused[int32(index)] = refused
		}
	}
}

// affected marks the nonterminals that have a tree which needs an action that was taken away.
func (a *Automaton) affected() []bool {
	g := a.Grammar
	affected := make([]bool, len(g.Nonterminals))
	var queue []cfg.Symbol
	markLeftSide := func(production int32) {
		left := g.Productions[production].Left
		if !affected[left.Index()] {
			affected[left.Index()] = true
			queue = append(queue, left)
		}
	}
	// Start from the productions that have lost a reduction or a shift.
	for i := range a.States {
		s := &a.States[i]
		for _, r := range s.Reductions {
			if r.Refused != nil {
				markLeftSide(r.Production)
			}
		}
		for _, item := range a.Items(s) {
			if a.HasLostShift(s, item) {
				markLeftSide(g.ProductionOf(item))
			}
		}
	}
	// Then go up to every nonterminal that uses an affected one.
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
			markLeftSide(p)
		}
	}
	return affected
}

// HasLostShift reports whether precedence has taken away the shift that an item of a state needs next.
func (a *Automaton) HasLostShift(s *State, item cfg.Item) bool {
	next := a.Grammar.Next(item)
	return next != cfg.Nothing && s.Next(next) == NoState
}
