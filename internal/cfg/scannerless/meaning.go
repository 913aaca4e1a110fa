// Package scannerless runs grammars that have no tokens, as ABNF and most
// printed EBNF are meant: code point by code point, with nothing skipped.
//
// The terminals are the classes of code points that the grammar tells apart, so
// it is an ordinary context-free grammar, and all that works on those works on it.
// A literal or a range means a string or a choice of those terminals. Verdicts and
// syntax errors come from the automaton of package prefix, and only a tree
// needs the general parser.
//
// Where a grammar makes tokens of some rules, [Patterns] turns those into patterns for the lexer.
package scannerless

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/chars"
	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

// Meanings gives a Meaning to the expressions that package ebnf cannot lower by itself.
// Its methods charge the budget, so they must run under [limit.Catch].
type Meanings struct {
	Grammar *cfg.Grammar              // gets the terminals and nonterminals that are made up
	Symbols map[*ebnf.Expr]cfg.Symbol // gets the symbol of each expression that is made up for one
	Budget  *limit.Budget
}

// leaves returns the literals and classes in some productions.
func leaves(productions []ebnf.Production) (found []*ebnf.Expr) {
	for _, p := range productions {
		p.Right.Walk(func(e *ebnf.Expr) bool {
			if e.Kind == ebnf.Literal || e.Kind == ebnf.Class {
				found = append(found, e)
			}
			return true
		})
	}
	return found
}

// sets returns what may stand at each position of a literal or a class.
func sets(leaf *ebnf.Expr) []chars.Set {
	if leaf.Kind == ebnf.Class {
		return []chars.Set{chars.Of(leaf.Ranges...)}
	}
	var all []chars.Set
	for _, c := range leaf.Text {
		if leaf.AnyCase {
			all = append(all, chars.EitherCase(c))
		} else {
			all = append(all, chars.One(c))
		}
	}
	return all
}

// Characters spells out every literal and class. The grammar must have no
// terminals yet, so that class i of the alphabet is terminal i+1.
func (m Meanings) Characters(productions []ebnf.Production) *Alphabet {
	all := leaves(productions)
	return &Alphabet{m.spell(all, all, m.addClass)}
}

// Classes spells out the classes in a grammar that has tokens. A class is split
// where a literal of one character would take a member away from it.
// Literal returns the terminal of such a literal.
func (m Meanings) Classes(productions []ebnf.Production, literal func(text string, pos diag.Pos) cfg.Symbol) {
	short := slices.DeleteFunc(leaves(productions), func(e *ebnf.Expr) bool { return utf8.RuneCountInString(e.Text) > 1 })
	classes := slices.DeleteFunc(slices.Clone(short), func(e *ebnf.Expr) bool { return e.Kind != ebnf.Class && !e.AnyCase })
	m.spell(short, classes, func(class chars.Set, pos diag.Pos) cfg.Symbol {
		if c, ok := class.Only(); ok {
			return literal(string(c), pos)
		}
		return m.addClass(class, pos)
	})
}

// longestName bounds what a class of characters is called.
const longestName = 40

func nameOf(set chars.Set) string {
	words := set.Words()
	if len(words) == 1 {
		return words[0]
	}
	return "[" + diag.Truncate(strings.Join(words, " "), longestName) + "]"
}

func (m Meanings) addClass(class chars.Set, pos diag.Pos) cfg.Symbol {
	t := cfg.Terminal{Name: nameOf(class), Pos: pos, Pattern: class.Pattern()}
	if c, ok := class.Only(); ok {
		t = cfg.Terminal{Name: t.Name, Pos: pos, Literal: string(c)}
	}
	return m.Grammar.AddTerminal(t)
}

// spell partitions the characters by some leaves, and gives a Meaning to those
// that are wanted. It asks for the terminal of each class that they use, in the order of the classes.
func (m Meanings) spell(distinguished, wanted []*ebnf.Expr, terminal func(chars.Set, diag.Pos) cfg.Symbol) *chars.Alphabet {
	var distinct []chars.Set
	choices := map[string]*ebnf.Expr{} // the Meaning of each set, by its pattern
	for _, leaf := range distinguished {
		for _, set := range sets(leaf) {
			m.Budget.Charge(int64(1 + len(set)))
			if key := set.Pattern(); choices[key] == nil {
				choices[key] = &ebnf.Expr{Kind: ebnf.Choice, Pos: leaf.Pos}
				distinct = append(distinct, set)
			}
		}
	}
	alphabet := chars.NewAlphabet(distinct, m.Budget)

	// Each leaf means the choice for its set, or a string of those.
	isWanted := map[*ebnf.Expr]bool{}
	for _, leaf := range wanted {
		leaf.Meaning = &ebnf.Expr{Kind: ebnf.Sequence, Pos: leaf.Pos}
		for _, set := range sets(leaf) {
			choice := choices[set.Pattern()]
			isWanted[choice] = true
			leaf.Meaning.Items = append(leaf.Meaning.Items, &ebnf.Expr{Kind: ebnf.Class, Pos: leaf.Pos, Ranges: set, Spelling: nameOf(set), Meaning: choice})
		}
		if len(leaf.Meaning.Items) == 1 {
			leaf.Meaning = leaf.Meaning.Items[0].Meaning
		}
	}

	// The choices get their terminals.
	users := make([][]*ebnf.Expr, len(alphabet.Classes))
	for _, set := range distinct {
		if choice := choices[set.Pattern()]; isWanted[choice] {
			for _, class := range alphabet.ClassesOf(set) {
				m.Budget.Charge(memberSteps)
				users[class] = append(users[class], choice)
			}
		}
	}
	for class, some := range users {
		if len(some) > 0 {
			t := terminal(alphabet.Classes[class], some[0].Pos)
			for _, choice := range some {
				choice.Items = append(choice.Items, m.use(t, choice.Pos))
			}
		}
	}
	for choice := range isWanted {
		if len(choice.Items) == 1 { // it needs no helper
			t := m.Symbols[choice.Items[0]]
			*choice = *choice.Items[0]
			m.Symbols[choice] = t
		}
	}
	return alphabet
}

// memberSteps is the cost of one class in one set, which becomes a production.
const memberSteps = 100

// use returns a new expression for a symbol.
func (m Meanings) use(s cfg.Symbol, pos diag.Pos) *ebnf.Expr {
	e := &ebnf.Expr{Kind: ebnf.Symbol, Pos: pos, Text: m.Grammar.Name(s)}
	m.Symbols[e] = s
	return e
}
