package concrete

import (
	"maps"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/spec"
)

// Outline returns the productions as they are written, wherever they were read from.
func (s *Syntax) Outline() engine.Outline {
	o := outliner{Syntax: s, firstRule: map[string]diag.Pos{}}
	o.Keys = s.root
	o.Definitions = map[*ebnf.Expr][]diag.Pos{}
	for _, w := range s.Written {
		if !w.Helper {
			o.add(engine.Productions, w.Production, s.Grammar.Name(s.Symbol(w.Left)), w.Rules)
		}
	}
	for _, c := range s.Common {
		left := &ebnf.Expr{Kind: ebnf.Symbol, Pos: c.Name.Pos, Text: s.Grammar.Name(s.Symbol(c.Name))}
		o.rules = append(o.rules, engine.WrittenRule{Sort: engine.Productions, Pos: left.Pos, Text: "every " + left.Text + ":", Left: left, Bodies: []*spec.Node{c.Rules}})
	}
	if s.published != nil {
		o.addPublished()
	}
	for _, w := range s.rewrites {
		o.addRewrite(w)
	}
	for _, rule := range o.rules {
		rule.Left.Walk(func(e *ebnf.Expr) bool { return e == rule.Left || o.link(e) })
		if rule.Right != nil {
			rule.Right.Walk(o.link)
		}
	}
	o.Outline.Rules = o.rules
	return o.Outline
}

type outliner struct {
	*Syntax
	engine.Outline
	rules     []engine.WrittenRule
	firstRule map[string]diag.Pos // of each left side
}

// add adds a production under the name of its left side, so that L1 and L head one entry.
func (o *outliner) add(sort engine.RuleSort, p ebnf.Production, name string, bodies []*spec.Node) {
	printer := ebnf.Printer{Symbol: written}
	o.rules = append(o.rules, engine.WrittenRule{
		Sort:   sort,
		Pos:    p.Pos,
		Text:   printer.Print(p.Left) + " -> " + printer.Print(p.Right),
		Left:   &ebnf.Expr{Kind: ebnf.Symbol, Pos: p.Left.Pos, Text: name},
		Right:  p.Right,
		Bodies: bodies,
	})
	o.noteLeftSide(name, p.Pos)
}

func (o *outliner) noteLeftSide(name string, rule diag.Pos) {
	if _, known := o.firstRule[name]; !known {
		o.firstRule[name] = rule
	}
}

// addPublished adds the rules of a source that are no productions: those that make tokens, and ABNF's core rules.
func (o *outliner) addPublished() {
	isAdded := maps.Clone(o.firstRule)
	for _, p := range o.lexicalParts {
		_, isProduction := isAdded[p.Left.Text]
		if def := o.published.Lookup(p.Left.Text); !isProduction && (def == nil || !def.Core) {
			o.add(engine.LexicalRules, p, p.Left.Text, nil)
		}
	}
	for _, def := range o.published.Definitions {
		if !def.Core {
			continue
		}
		// A core rule has the position of its first use. Here it needs one of its own.
		pos := diag.NewSource("RFC 5234 "+def.Name.Text, def.Name.Text).Text().Pos()
		for _, alternative := range def.Alternatives {
			right := clone(alternative)
			right.Walk(func(e *ebnf.Expr) bool {
				e.Pos = diag.Pos{}
				return true
			})
			o.add(engine.CoreRules, ebnf.Production{Left: &ebnf.Expr{Kind: ebnf.Symbol, Text: def.Name.Text}, Right: right, Pos: pos}, def.Name.Text, nil)
		}
	}
}

// addRewrite adds a production of type 0 or 1. It defines each name on its left that no earlier one does.
func (o *outliner) addRewrite(w Rewrite) {
	left := &ebnf.Expr{Kind: ebnf.Symbol, Pos: w.Pos, Text: o.Grammar.Spell(w.Left), Items: o.leaves(w.Left)}
	right := &ebnf.Expr{Kind: ebnf.Sequence, Items: o.leaves(w.Right)}
	o.rules = append(o.rules, engine.WrittenRule{Sort: engine.Productions, Pos: w.Pos, Text: o.Spell(w), Left: left, Right: right})
	for _, symbol := range w.Left {
		if !symbol.IsTerminal() {
			o.noteLeftSide(o.Grammar.Name(symbol), w.Pos)
		}
	}
}

// written returns a name with the number of its occurrence, as attribute rules use it, or a literal in quotes.
func written(e *ebnf.Expr) string {
	switch {
	case e.Spelling != "":
		return e.Spelling
	case e.Kind == ebnf.Literal:
		return Quote(e.Text)
	}
	return e.Text
}

// link notes where a name is defined. It is a visitor for Walk.
func (o *outliner) link(e *ebnf.Expr) bool {
	if e.Kind != ebnf.Symbol {
		return true
	}
	name := e.Text
	if symbol, isResolved := o.symbols[e]; isResolved {
		name = o.Grammar.Name(symbol)
	}
	if pos, hasRule := o.firstRule[name]; hasRule {
		o.Definitions[e] = []diag.Pos{pos}
	} else if token, isToken := o.tokens[name]; isToken {
		o.Definitions[e] = []diag.Pos{o.Grammar.Terminals[token].Pos}
	}
	return true
}

// leaves returns an expression for each symbol of a production of type 0 or 1.
func (o *outliner) leaves(symbols []cfg.Symbol) (leaves []*ebnf.Expr) {
	for _, symbol := range symbols {
		e := &ebnf.Expr{Kind: ebnf.Symbol, Text: o.Grammar.Name(symbol)}
		if _, isNamed := o.Lookup(e.Text); !isNamed {
			e = &ebnf.Expr{Kind: ebnf.Literal, Text: o.Grammar.Terminals[symbol].Literal, Spelling: e.Text}
		}
		leaves = append(leaves, e)
	}
	return leaves
}
