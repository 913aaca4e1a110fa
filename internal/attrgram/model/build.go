package model

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/diag"
)

// longestProduction is where a message cuts a production short, in bytes.
const longestProduction = 1000

// New returns a grammar with the symbols of a context-free one, but no productions or attributes yet.
func New(syntax *cfg.Reduced) *Grammar {
	g := &Grammar{Syntax: syntax}
	add := func(s cfg.Symbol) {
		g.Symbols = append(g.Symbols, &Symbol{Index: len(g.Symbols), Syntax: s, Name: syntax.Name(s), Terminal: s.IsTerminal(), Helper: syntax.IsHelper(s)})
	}
	for i := range syntax.Terminals {
		add(cfg.Symbol(i))
	}
	for i := range syntax.Nonterminals {
		add(cfg.NonterminalAt(i))
	}
	g.Start = g.Symbol(syntax.Start)
	for _, entry := range syntax.Entries {
		g.Entries = append(g.Entries, g.Symbol(entry))
	}
	return g
}

// Symbol returns the counterpart of a context-free symbol.
func (g *Grammar) Symbol(s cfg.Symbol) *Symbol {
	if s.IsTerminal() {
		return g.Symbols[s]
	}
	return g.Symbols[len(g.Syntax.Terminals)+s.Index()]
}

// NewProduction returns the counterpart of a context-free production, without names or rules.
func (g *Grammar) NewProduction(index int) *Production {
	syntax := g.Syntax.Productions[index]
	p := &Production{Syntax: index, Pos: syntax.Pos, Symbols: []*Symbol{g.Symbol(syntax.Left)}}
	for _, s := range syntax.Right {
		p.Symbols = append(p.Symbols, g.Symbol(s))
	}
	return p
}

// AddAttribute gives a symbol an attribute without a direction.
func (g *Grammar) AddAttribute(s *Symbol, name string, pos diag.Pos) *Attribute {
	a := &Attribute{ID: len(g.Attributes), Index: len(s.Attributes), Symbol: s, Name: name, Pos: pos}
	g.Attributes = append(g.Attributes, a)
	s.Attributes = append(s.Attributes, a)
	if s.byName == nil {
		s.byName = map[string]*Attribute{}
	}
	s.byName[name] = a
	return a
}

// Positional returns an attribute that the phrases of a symbol have of themselves, and makes it on first use.
func (g *Grammar) Positional(s *Symbol, name string, pos diag.Pos) *Attribute {
	if s.positional[name] == nil {
		a := &Attribute{ID: len(g.Attributes), Symbol: s, Name: name, Pos: pos}
		g.Attributes = append(g.Attributes, a)
		a.setPositional()
	}
	return s.positional[name]
}

// MakePositional turns an attribute that was taken for an ordinary one into a positional one.
func (a *Attribute) MakePositional() {
	s := a.Symbol
	s.Attributes = slices.Delete(s.Attributes, a.Index, a.Index+1)
	for i, other := range s.Attributes {
		other.Index = i
	}
	delete(s.byName, a.Name)
	a.setPositional()
}

func (a *Attribute) setPositional() {
	a.Kind = Positional
	a.Direction = Synthesized
	if a.Symbol.positional == nil {
		a.Symbol.positional = map[string]*Attribute{}
	}
	a.Symbol.positional[a.Name] = a
}

// AddLocal gives a production a local name, and returns its rule, which has no formula yet.
func (g *Grammar) AddLocal(p *Production, name string, pos diag.Pos) *Rule {
	a := &Attribute{ID: len(g.Attributes), Index: len(p.Locals), Kind: Local, Symbol: p.Left(), Name: name, Pos: pos}
	g.Attributes = append(g.Attributes, a)
	rule := &Rule{Formula: Formula{Op: Absent}, Target: Occurrence{Attribute: a}, Pos: pos}
	p.Locals = append(p.Locals, rule)
	return rule
}

// AddProduction makes a production part of the grammar.
func (g *Grammar) AddProduction(p *Production) {
	p.Index = len(g.Productions)
	g.Productions = append(g.Productions, p)
	left := p.Left()
	left.Productions = append(left.Productions, p)
}

// CopyRule returns the generated rule "target = source".
func CopyRule(target, source Occurrence, pos diag.Pos) *Rule {
	return &Rule{Formula: Formula{Reads: []Read{{Occurrence: source}}}, Target: target, Pos: pos, Generated: true}
}

// Attribute returns the attribute of that name, or nil.
func (s *Symbol) Attribute(name string) *Attribute { return s.byName[name] }

// Directed returns the attributes of one direction.
func (s *Symbol) Directed(d Direction) []*Attribute {
	var found []*Attribute
	for _, a := range s.Attributes {
		if a.Direction == d {
			found = append(found, a)
		}
	}
	return found
}

// Names returns the names of attributes.
func Names(attributes []*Attribute) []string {
	names := make([]string, len(attributes))
	for i, a := range attributes {
		names[i] = a.Name
	}
	return names
}

// Left returns the symbol on the left side.
func (p *Production) Left() *Symbol { return p.Symbols[0] }

// String returns the production as it is written.
func (p *Production) String() string {
	switch {
	case p.Origin != nil:
		return p.Origin.String()
	case p.Right != nil:
		return p.Names[0] + " -> " + ebnf.Printer{Most: longestProduction}.Print(p.Right)
	case len(p.Names) == 1:
		return p.Names[0] + " -> ε"
	}
	return p.Names[0] + " -> " + strings.Join(p.Names[1:], " ")
}

// Name spells an occurrence as the production's rules do.
func (p *Production) Name(o Occurrence) string { return o.Attribute.nameAt(p.Names[o.Place]) }

// Carries reports whether a rule only hands a value on, unchanged in name, between a helper and what is around it or in it.
func (p *Production) Carries(rule *Rule, read Occurrence) bool {
	viaHelper := rule.Target.Attribute.Symbol.Helper || read.Attribute.Symbol.Helper
	return rule.Generated && viaHelper && p.Name(rule.Target) == p.Name(read)
}

// AllRules returns the rules for the local names, and then those for attributes.
func (p *Production) AllRules() []*Rule { return slices.Concat(p.Locals, p.Rules) }

// Defined returns the occurrences for which a balanced production has a rule:
// the synthesized ones on the left and the inherited ones on the right.
func (p *Production) Defined() []Occurrence {
	var defined []Occurrence
	for place, s := range p.Symbols {
		for _, a := range s.Directed(DefinedAt(place)) {
			defined = append(defined, Occurrence{place, a})
		}
	}
	return defined
}

// DefinedAt returns the direction of the attributes that a production defines at a place.
func DefinedAt(place int) Direction {
	if place == 0 {
		return Synthesized
	}
	return Inherited
}

// ByTarget indexes the rules of a production by the occurrence that each defines.
func (p *Production) ByTarget() map[Occurrence]*Rule {
	rules := make(map[Occurrence]*Rule, len(p.Rules))
	for _, r := range p.AllRules() {
		rules[r.Target] = r
	}
	return rules
}

// Formulas returns the formulas of a production's rules, then those of its conditions.
func (p *Production) Formulas() []*Formula {
	var formulas []*Formula
	for _, r := range p.AllRules() {
		formulas = append(formulas, &r.Formula)
	}
	return append(formulas, p.ConditionFormulas()...)
}

// ConditionFormulas returns the tests, places and messages of a production's conditions.
func (p *Production) ConditionFormulas() []*Formula {
	var formulas []*Formula
	for _, c := range p.Conditions {
		formulas = append(formulas, &c.Test)
		for _, part := range []*Formula{c.At, c.Message} {
			if part != nil {
				formulas = append(formulas, part)
			}
		}
	}
	return formulas
}
