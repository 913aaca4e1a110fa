package ebnf

import (
	"encoding/binary"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/diag"
)

const (
	// longestName bounds the name of a helper, which would else be quadratic in the nesting.
	longestName = 120
	// mostVariants bounds the plain productions into which one is multiplied out.
	mostVariants = 256
)

// Form says which of the equivalent plain grammars is wanted.
type Form uint8

// The forms. They have the same terminals, written nonterminals and sentences.
const (
	// BottomUp has left-recursive lists, and one helper for all expressions that
	// are alike, so that a parser need not choose between A -> X* a and A -> X* b early.
	BottomUp Form = iota
	// Unshared is BottomUp with helpers of its own for each expression, which can so have their own attributes.
	Unshared
	// TopDown has right-recursive lists. It is LL(1) just if a recursive-descent parser with loops needs one lookahead.
	TopDown
)

// Source is productions with the meaning of their names.
type Source struct {
	// Base has the terminals, the nonterminals that are written, and no productions.
	Base        *cfg.Grammar
	Productions []Production
	// Symbol returns the symbol of Base for an expression of which IsSymbol holds.
	Symbol func(*Expr) cfg.Symbol
	// Levels has the precedence level of each production that is given one with %prec.
	Levels map[int]int
}

// Lowered is a plain grammar with the way back to what was written.
//
// Its first productions stand for those of the source, in order. Then come
// further variants of those that are multiplied out, and then those of helpers.
// BottomUp and Unshared differ only in the last group, and there the
// productions of a helper are adjacent and in the same order.
type Lowered struct {
	*cfg.Grammar
	// Parts has, by production, the expression that each symbol on its right stands for.
	Parts [][]*Expr
	// Stands has the expression of each helper. A repetition may have several
	// helpers, each for some of its items.
	Stands map[cfg.Symbol]*Expr
}

// Lower gives each option, group and repetition a nonterminal, which is marked
// as a helper and named as the expression is written. So Call -> id {Arg ','}+ '!'? is
//
//	Call       -> id {Arg ','}+ '!'?
//	{Arg ','}+ -> Arg | {Arg ','}+ ',' Arg
//	'!'?       -> ε | '!'
//
// The result has as many trees for a sentence as the expressions have ways to match it.
func Lower(source Source, form Form) *Lowered {
	g := *source.Base
	g.Nonterminals = slices.Clone(g.Nonterminals)
	l := &lowering{
		Lowered: &Lowered{Grammar: &g, Stands: map[cfg.Symbol]*Expr{}},
		Source:  source,
		form:    form,
		helpers: map[helperKey]cfg.Symbol{},
		known:   map[*Expr]phrase{},
	}
	var variants []plain
	for i, p := range source.Productions {
		for k, right := range l.variants(p.Right) {
			variant := plain{left: source.Symbol(p.Left), right: right, pos: p.Pos, origin: i}
			if k == 0 {
				l.add(variant)
			} else {
				variants = append(variants, variant)
			}
		}
		if p.Helper {
			g.Nonterminals[source.Symbol(p.Left).Index()].Helper = cfg.Group
		}
	}
	for _, p := range slices.Concat(variants, l.ofHelpers) {
		l.add(p)
	}
	return l.Lowered
}

// A member is a symbol of a plain production, with the expression that it stands for.
type member struct {
	symbol cfg.Symbol
	part   *Expr
}

// A phrase is a string of members.
type phrase []member

// plain is a production that is yet to be added.
type plain struct {
	left   cfg.Symbol
	right  phrase
	pos    diag.Pos
	origin int // in Source.Productions, or cfg.NotWritten
}

// helperKey identifies a helper by its productions and, unless helpers are shared, its expression.
type helperKey struct {
	productions string
	expr        *Expr
}

type lowering struct {
	*Lowered
	Source
	form      Form
	helpers   map[helperKey]cfg.Symbol
	known     map[*Expr]phrase // the answers of meaning
	ofHelpers []plain
}

// add appends a production. Without %prec it has the level of its last terminal, as in yacc.
func (l *lowering) add(p plain) {
	production := cfg.Production{Left: p.left, Right: make([]cfg.Symbol, len(p.right)), Pos: p.pos}
	parts := make([]*Expr, len(p.right))
	for i, m := range p.right {
		production.Right[i] = m.symbol
		parts[i] = m.part
		if m.symbol.IsTerminal() {
			production.Level = l.Terminals[m.symbol].Precedence.Level
		}
	}
	if level, given := l.Levels[p.origin]; given {
		production.Level = level
	}
	l.AddProduction(production)
	l.Parts = append(l.Parts, parts)
	if p.origin != cfg.NotWritten && l.Source.Productions[p.origin].Helper {
		p.origin = cfg.NotWritten
	}
	l.Origins = append(l.Origins, p.origin)
}

// variants returns the right sides for a production. There is one, unless an
// option or a group holds a token with a precedence. Precedence compares a whole
// production with the next token, so E -> E ('+' | '*') E is multiplied out into
// E -> E '+' E | E '*' E.
func (l *lowering) variants(e *Expr) []phrase {
	if l.form == TopDown || e.Meaning != nil || e.NamesGroup() || !l.holdsRankedToken(e) {
		return []phrase{l.phrase(e)}
	}
	var all []phrase
	switch e.Kind {
	case Named:
		return l.variants(e.Items[0])
	case Option:
		all = append([]phrase{nil}, l.variants(e.Items[0])...)
	case Choice:
		for _, item := range e.Items {
			all = append(all, l.variants(item)...)
		}
	case Sequence:
		return l.product(e.Items)
	}
	if all == nil || len(all) > mostVariants {
		return []phrase{l.phrase(e)}
	}
	return all
}

// product returns the variants of a sequence. An item that would give it too many stays a helper.
func (l *lowering) product(items []*Expr) []phrase {
	all := []phrase{nil}
	for _, item := range items {
		ends := l.variants(item)
		if len(all)*len(ends) > mostVariants {
			ends = []phrase{l.phrase(item)}
		}
		var longer []phrase
		for _, start := range all {
			for _, end := range ends[1:] {
				longer = append(longer, slices.Concat(start, end))
			}
		}
		for i := range all {
			all[i] = append(all[i], ends[0]...)
		}
		all = append(all, longer...)
	}
	return all
}

// holdsRankedToken reports whether a token with a precedence stands in an expression, outside its repetitions.
func (l *lowering) holdsRankedToken(e *Expr) (found bool) {
	e.Walk(func(part *Expr) bool {
		if part.IsSymbol() {
			s := l.Symbol(part)
			found = found || s.IsTerminal() && l.Terminals[s].Precedence.Level != 0
		}
		return !found && part.Kind != Repetition && part.Meaning == nil
	})
	return found
}

// phrase returns the symbols for an expression, and makes the helpers among them.
func (l *lowering) phrase(e *Expr) phrase {
	switch {
	case e.Meaning != nil:
		return l.meaning(e)
	case e.IsSymbol():
		return phrase{{l.Symbol(e), e}}
	case e.NamesGroup():
		return l.helper(e, cfg.Group, l.alternatives(e.Items[0])...)
	}
	switch e.Kind {
	case Named:
		return l.phrase(e.Items[0])
	case Sequence:
		var all phrase
		for _, item := range e.Items {
			all = append(all, l.phrase(item)...)
		}
		return all
	case Option:
		return l.helper(e, cfg.Option, slices.Insert(l.alternatives(e.Items[0]), 0, nil)...)
	case Repetition:
		return l.repetition(e)
	case Choice:
		return l.helper(e, cfg.Group, l.alternatives(e)...)
	}
	return l.helper(e, cfg.Group) // without a Meaning, it derives nothing
}

// meaning returns one symbol for the Meaning of an expression. Expressions may share a Meaning, which is lowered once.
func (l *lowering) meaning(e *Expr) phrase {
	symbols, known := l.known[e.Meaning]
	if !known {
		if e.Meaning.IsSymbol() {
			symbols = l.phrase(e.Meaning)
		} else {
			symbols = l.helper(e, cfg.Group, l.alternatives(e.Meaning)...)
		}
		l.known[e.Meaning] = symbols
	}
	return phrase{{symbols[0].symbol, e}}
}

// alternatives returns a phrase for each item of a choice, and one for any other expression.
func (l *lowering) alternatives(e *Expr) []phrase {
	if e.Kind != Choice || e.Meaning != nil {
		return []phrase{l.phrase(e)}
	}
	all := make([]phrase, len(e.Items))
	for i, item := range e.Items {
		all[i] = l.phrase(item)
	}
	return all
}

// itself stands, in the productions of a helper that is being made, for that helper.
const itself = cfg.Nothing

// helper returns the nonterminal that has the given right sides, and makes it if there is none.
func (l *lowering) helper(e *Expr, kind cfg.Helper, rights ...phrase) phrase {
	key := helperKey{productions: encode(kind, rights)}
	if l.form != BottomUp {
		key.expr = e
	}
	symbol, exists := l.helpers[key]
	if exists {
		return phrase{{symbol, e}}
	}
	symbol = l.AddNonterminal(l.name(e), e.Pos)
	l.Nonterminals[symbol.Index()].Helper = kind
	l.helpers[key] = symbol
	l.Stands[symbol] = e
	for _, right := range rights {
		p := plain{left: symbol, right: slices.Clone(right), pos: e.Pos, origin: cfg.NotWritten}
		for i := range p.right {
			if p.right[i].symbol == itself {
				p.right[i].symbol = symbol
			}
		}
		if kind != cfg.Repetition && len(right) > 0 {
			p.pos = right[0].part.Pos
		}
		l.ofHelpers = append(l.ofHelpers, p)
	}
	return phrase{{symbol, e}}
}

// encode returns a text that only equal productions share.
func encode(kind cfg.Helper, rights []phrase) string {
	bytes := []byte{byte(kind)}
	for _, right := range rights {
		bytes = binary.AppendUvarint(bytes, uint64(len(right)))
		for _, m := range right {
			bytes = binary.AppendVarint(bytes, int64(m.symbol))
		}
	}
	return string(bytes)
}

// name returns what a helper is called. Like a production of the plain grammar,
// it has the names of symbols, and not those of their occurrences.
func (l *lowering) name(e *Expr) string {
	printer := l.Printer()
	printer.Most = longestName
	return printer.Print(e)
}

// Printer returns one that writes symbols by their own names, as the plain grammar does.
func (s Source) Printer() Printer {
	return Printer{Symbol: func(e *Expr) string { return s.Base.Name(s.Symbol(e)) }, Unnamed: true}
}
