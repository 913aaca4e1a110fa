// Package skeleton compiles a W-grammar to clauses, and to the context-free
// grammar that they form when their equations are ignored.
//
// A pattern is a hypernotion that can be asked for. A clause is one alternative
// of a rule as one pattern uses it: the equations that match the pattern with
// the left side, and a call for each member. Where the match gives a catch-all
// or a finite metanotion its value, that is put into the members, which so
// become new patterns; bounds keep the patterns finite in number. A pattern that
// reaches no symbol is a predicate, and counts as empty in the skeleton.
package skeleton

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/graph"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/lexicon"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// Skeleton is a compiled W-grammar. It does not change, and is safe for concurrent use.
type Skeleton struct {
	*meta.Language
	Patterns    []*Pattern // the first has the start notion as its member
	Clauses     []*Clause
	CFG         *cfg.Grammar
	Productions []*Clause // the clause of each production of CFG
	// Loose reports that a general rule may match inside a value, as that for
	// "THING1 or THING2" does in a mode that has the word "short".
	Loose bool

	known map[string]*Pattern
}

// Pattern is a hypernotion with canonical variables, its arguments.
type Pattern struct {
	Index     int32
	Notion    hyper.Notion
	Arity     int
	Metas     []hyper.Meta // of its arguments
	Clauses   []*Clause
	Empty     []*Clause // those that can derive the empty phrase
	Predicate bool
	// Productive reports that some derivation ends, if equations are ignored.
	Productive bool
	// Plain reports that the skeleton says all: no equation or predicate lies below.
	Plain bool
	// Symbol is its place in the skeleton: a terminal for one symbol, End for a predicate.
	Symbol cfg.Symbol

	Member *hyper.Member // the first that calls it
	parent *Pattern
	growth int
	narrow hyper.Notion // Notion, with what more is known of its metanotions
}

// Clause is one way for a pattern to derive something. Its variables are
// slots, of which the first hold the pattern's arguments.
type Clause struct {
	Index       int32
	Pattern     *Pattern
	Alternative *hyper.Alternative // nil if the pattern is a symbol or empty
	Terminal    *lexicon.Terminal  // the symbol that it is, if that is written
	Slots       []hyper.Meta
	Equations   []Equation
	Calls       []Call
	// Token, if not nil, must match the protonotion that a pattern symbol spells.
	Token hyper.Notion
	// Values gives the variables of the rule's left side in terms of the slots.
	Values hyper.Substitution
}

// Equation is a condition on the slots of a clause.
type Equation struct {
	Sides [2]hyper.Notion
	// Implied reports of a side that it is one variable, to whose metanotion
	// every value of the other side belongs.
	Implied [2]bool
	// Guard makes it the condition that the first side does not end in "symbol".
	Guard bool
}

// Call is a member.
type Call struct {
	Member  *hyper.Member
	Pattern *Pattern
	Args    []hyper.Var // distinct slots
	// Recursive reports that the pattern may lead back to the caller.
	Recursive bool
}

// mark marks each pattern that has a clause with enough marked calls. needs
// says how many are enough; a negative number, that none are.
func (s *Skeleton) mark(needs func(*Clause) int) []bool {
	marked := make([]bool, len(s.Patterns))
	callers := make([][]*Clause, len(s.Patterns))
	missing := make([]int, len(s.Clauses))
	var queue []*Clause
	for _, p := range s.Patterns {
		for _, c := range p.Clauses {
			if missing[c.Index] = needs(c); missing[c.Index] == 0 {
				queue = append(queue, c)
			}
			for _, call := range c.Calls {
				callers[call.Pattern.Index] = append(callers[call.Pattern.Index], c)
			}
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		if p := queue[0].Pattern; !marked[p.Index] {
			marked[p.Index] = true
			for _, c := range callers[p.Index] {
				if missing[c.Index]--; missing[c.Index] == 0 {
					queue = append(queue, c)
				}
			}
		}
	}
	return marked
}

// anyCall marks the patterns that have a clause of some sort, or call one that is marked.
func (s *Skeleton) anyCall(sort func(*Clause) bool) []bool {
	return s.mark(func(c *Clause) int {
		if sort(c) {
			return 0
		}
		return 1
	})
}

// classify tells predicates from phrases, and finds what the solver may skip.
func (s *Skeleton) classify() {
	writes := s.anyCall(func(c *Clause) bool { return c.Terminal != nil })
	productive := s.mark(func(c *Clause) int { return len(c.Calls) })
	for i, p := range s.Patterns {
		p.Predicate, p.Productive = !writes[i] && i > 0, productive[i]
	}

	// "real literal" with no rule reaches no symbol, yet is no predicate if
	// "int literal" is a phrase: it must drop out, not count as empty.
	phrases := map[*hyper.Member]bool{}
	calls := make([][]int32, len(s.Patterns))
	for _, c := range s.Clauses {
		for _, call := range c.Calls {
			phrases[call.Member] = phrases[call.Member] || !call.Pattern.Predicate
			calls[c.Pattern.Index] = append(calls[c.Pattern.Index], call.Pattern.Index)
		}
	}
	component := graph.Membership(graph.Components(calls))
	for _, p := range s.Patterns {
		p.Clauses = slices.DeleteFunc(p.Clauses, func(c *Clause) bool {
			return slices.ContainsFunc(c.Calls, func(call Call) bool { return phrases[call.Member] && !call.Pattern.Productive })
		})
		for _, c := range p.Clauses {
			for i, call := range c.Calls {
				c.Calls[i].Recursive = component[call.Pattern.Index] == component[p.Index]
			}
		}
	}

	nullable := s.mark(func(c *Clause) int {
		if c.Terminal != nil {
			return -1
		}
		return len(c.Calls)
	})
	conditional := s.anyCall(func(c *Clause) bool {
		return len(c.Equations) > 0 || c.Token != nil ||
			slices.ContainsFunc(c.Calls, func(call Call) bool { return call.Pattern.Predicate })
	})
	for i, p := range s.Patterns {
		p.Plain = !conditional[i] && !p.Predicate
	}
	for _, p := range s.Patterns {
		for _, c := range p.Clauses {
			if c.Terminal == nil && !slices.ContainsFunc(c.Calls, func(call Call) bool { return !nullable[call.Pattern.Index] && !call.Pattern.Predicate }) {
				p.Empty = append(p.Empty, c)
			}
		}
	}
}

// derive writes the clauses of all but the predicates as productions.
func (s *Skeleton) derive(terminals []*lexicon.Terminal) {
	s.CFG = cfg.New()
	for _, t := range terminals {
		s.CFG.AddTerminal(cfg.Terminal{Name: t.Name(), Pos: t.Entry.Key.Pos})
	}
	var phrases []*Pattern
	for _, p := range s.Patterns {
		switch {
		case p.Predicate:
		case p.Plain && p.Arity == 0 && len(p.Clauses) == 1 && p.Clauses[0].Terminal != nil:
			p.Symbol = p.Clauses[0].Terminal.Symbol
		default:
			p.Symbol = s.CFG.AddNonterminal(s.Show(p.Notion), p.Member.Pos)
			phrases = append(phrases, p)
		}
	}
	s.CFG.Start = s.Patterns[0].Symbol
	for _, p := range phrases {
		for _, c := range p.Clauses {
			production := cfg.Production{Left: p.Symbol}
			if c.Terminal != nil {
				production.Right = []cfg.Symbol{c.Terminal.Symbol}
			}
			for _, call := range c.Calls {
				if !call.Pattern.Predicate {
					production.Right = append(production.Right, call.Pattern.Symbol)
				}
			}
			s.CFG.AddProduction(production)
			s.Productions = append(s.Productions, c)
		}
	}
}
