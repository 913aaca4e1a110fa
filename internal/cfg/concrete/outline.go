package concrete

import (
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/spec"
)

// productionsKey is the key under which the rules of an outline are shown, wherever they were read from.
const productionsKey = "productions"

// Outline returns the productions as they are written.
func (s *Syntax) Outline() engine.Outline {
	o := outliner{Syntax: s, definitions: map[*ebnf.Expr][]diag.Pos{}, firstRule: map[cfg.Symbol]diag.Pos{}}
	for _, w := range s.Written {
		o.noteLeftSide(s.Symbol(w.Left), w.Pos)
	}
	for _, w := range s.rewrites {
		for _, symbol := range w.Left {
			o.noteLeftSide(symbol, w.Pos)
		}
	}

	var rules []engine.WrittenRule
	printer := ebnf.Printer{Symbol: o.written}
	for _, w := range s.Written {
		if !w.Helper {
			text := printer.Print(w.Left) + " -> " + printer.Print(w.Right)
			rules = append(rules, engine.WrittenRule{Key: productionsKey, Pos: w.Pos, Text: text, Left: o.left(w.Left), Right: w.Right, Bodies: w.Rules})
			w.Right.Walk(o.link)
		}
	}
	for _, c := range s.Common {
		rules = append(rules, engine.WrittenRule{Key: productionsKey, Pos: c.Name.Pos, Text: "every " + c.Name.Text + ":", Left: o.left(c.Name), Bodies: []*spec.Node{c.Rules}})
	}
	for _, w := range s.rewrites {
		left := &ebnf.Expr{Kind: ebnf.Symbol, Pos: w.Pos, Text: s.Grammar.Spell(w.Left), Items: o.leaves(w.Left)}
		right := &ebnf.Expr{Kind: ebnf.Sequence, Items: o.leaves(w.Right)}
		rules = append(rules, engine.WrittenRule{Key: productionsKey, Pos: w.Pos, Text: s.Spell(w), Left: left, Right: right})
	}
	return engine.Outline{Rules: rules, Definitions: o.definitions}
}

type outliner struct {
	*Syntax
	definitions map[*ebnf.Expr][]diag.Pos
	firstRule   map[cfg.Symbol]diag.Pos
}

func (o *outliner) noteLeftSide(symbol cfg.Symbol, rule diag.Pos) {
	if _, known := o.firstRule[symbol]; !known {
		o.firstRule[symbol] = rule
	}
}

// written returns a name with the number of its occurrence, as attribute rules use it, or a literal in quotes.
func (o *outliner) written(e *ebnf.Expr) string {
	switch {
	case e.Spelling != "":
		return e.Spelling
	case e.Kind == ebnf.Literal:
		return Quote(e.Text)
	}
	return e.Text
}

// left returns a left side under the name of its symbol, so that L1 and L head one entry.
func (o *outliner) left(e *ebnf.Expr) *ebnf.Expr {
	return &ebnf.Expr{Kind: ebnf.Symbol, Pos: e.Pos, Text: o.Grammar.Name(o.Symbol(e))}
}

// link notes where a name is defined. It is a visitor for Walk.
func (o *outliner) link(e *ebnf.Expr) bool {
	if e.Kind != ebnf.Symbol {
		return true
	}
	symbol, isResolved := o.symbols[e]
	if !isResolved { // it is lowered through its Meaning
		symbol, isResolved = o.Lookup(e.Text)
	}
	if isResolved {
		o.define(e, symbol)
	}
	return true
}

func (o *outliner) define(e *ebnf.Expr, symbol cfg.Symbol) {
	if symbol.IsTerminal() {
		o.definitions[e] = []diag.Pos{o.Grammar.Terminals[symbol].Pos}
	} else if pos, ok := o.firstRule[symbol]; ok {
		o.definitions[e] = []diag.Pos{pos}
	}
}

// leaves returns an expression for each symbol of a production of type 0 or 1.
func (o *outliner) leaves(symbols []cfg.Symbol) (leaves []*ebnf.Expr) {
	for _, symbol := range symbols {
		e := &ebnf.Expr{Kind: ebnf.Symbol, Text: o.Grammar.Name(symbol)}
		if _, isNamed := o.Lookup(e.Text); isNamed {
			o.define(e, symbol)
		} else {
			e = &ebnf.Expr{Kind: ebnf.Literal, Text: o.Grammar.Terminals[symbol].Literal, Spelling: e.Text}
		}
		leaves = append(leaves, e)
	}
	return leaves
}
