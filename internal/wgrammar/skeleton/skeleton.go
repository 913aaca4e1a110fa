// Package skeleton compiles a W-grammar to clauses, and to the context-free
// grammar that they form when their equations are ignored.
//
// A pattern is a hypernotion that can be asked for. A clause is one alternative
// of a rule as one pattern uses it: the equations that match the pattern with
// the left side, and a call for each member. Where the match gives a catch-all
// or a finite metanotion its value, that is put into the members, which so
// become new patterns; bounds keep the patterns finite in number. A pattern that
// reaches no symbol is a predicate, and counts as empty in the skeleton.
//
// This is polyvariant specialisation, as a partial evaluator does it. Given
//
//	program: TAG name list.
//	NOTION list: NOTION; NOTION list, comma symbol, NOTION.
//
// the pattern "TAG name list" gets the two productions
//
//	<TAG name list> -> <TAG name>
//	<TAG name list> -> <TAG name list> ',' <TAG name>
//
// where a nonterminal for NOTION itself would derive every phrase of the language.
package skeleton

import (
	"github.com/langspec/langspec/internal/cfg"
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
	parent *Pattern      // the pattern in whose clause that member stands
	growth int           // how often a member has grown on the way here
	narrow hyper.Notion  // Notion, with what more is known of its metanotions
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

// buildCFG writes the clauses of all but the predicates as productions.
func (s *Skeleton) buildCFG(terminals []*lexicon.Terminal) {
	s.CFG = cfg.New()
	for _, t := range terminals {
		s.CFG.AddTerminal(cfg.Terminal{Name: t.Name(), Pos: t.Entry.Key.Pos})
	}
	var phrases []*Pattern
	for _, p := range s.Patterns {
		switch {
		case p.Predicate:
		case p.Plain && p.Arity == 0 && len(p.Clauses) == 1 && p.Clauses[0].Terminal != nil:
			// The pattern is just one symbol, and needs no nonterminal.
			p.Symbol = p.Clauses[0].Terminal.Symbol
		default:
			p.Symbol = s.CFG.AddNonterminal(s.Show(p.Notion), p.Member.Pos)
			phrases = append(phrases, p)
		}
	}
	s.CFG.Start = s.Patterns[0].Symbol
	for _, p := range phrases {
		for _, c := range p.Clauses {
			s.CFG.AddProduction(c.production())
			s.Productions = append(s.Productions, c)
		}
	}
}

// production returns a clause without its equations and predicates.
func (c *Clause) production() cfg.Production {
	p := cfg.Production{Left: c.Pattern.Symbol}
	if c.Terminal != nil {
		p.Right = []cfg.Symbol{c.Terminal.Symbol}
	}
	for _, call := range c.Calls {
		if !call.Pattern.Predicate {
			p.Right = append(p.Right, call.Pattern.Symbol)
		}
	}
	return p
}
