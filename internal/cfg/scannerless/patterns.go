package scannerless

import (
	"regexp/syntax"
	"slices"
	"unicode"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/chars"
	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/cfg/regular"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

// patternSteps bounds the work on all tokens of a grammar, at about a second.
const patternSteps = 60_000_000

// Patterns returns an RE2 pattern for each of some rules, by way of its minimal
// DFA. One that derives nothing gets "". The productions must define every name that they use.
func Patterns(productions []ebnf.Production, tokens []*ebnf.Expr, problems *diag.List) []string {
	patterns := make([]string, len(tokens))
	if len(tokens) == 0 {
		return patterns
	}
	m := Meanings{Grammar: cfg.New(), Symbols: map[*ebnf.Expr]cfg.Symbol{}, Budget: limit.Work{}.Budget(patternSteps)}
	named := map[string]cfg.Symbol{}
	for _, p := range productions {
		if _, known := named[p.Left.Text]; !known {
			named[p.Left.Text] = m.Grammar.AddNonterminal(p.Left.Text, p.Left.Pos)
		}
	}
	symbol := func(e *ebnf.Expr) cfg.Symbol {
		if s, isMadeUp := m.Symbols[e]; isMadeUp {
			return s
		}
		return named[e.Text]
	}
	inHand := tokens[0]
	tooLarge := func() {
		problems.Errorf(inHand.Pos, diag.Limit, "%s is too large to be a token; give it a pattern under tokens", inHand.Text)
	}
	reached := limit.Catch(func() {
		alphabet := m.Characters(productions)
		differences, helpers := m.Differences(productions)
		g := ebnf.Lower(ebnf.Source{Base: m.Grammar, Productions: slices.Concat(productions, helpers), Symbol: symbol}, ebnf.BottomUp).Grammar
		languages := regular.NewLanguages(g, exceptions(differences), m.Budget)
		for i, token := range tokens {
			inHand = token
			dfa, obstacle := languages.DFA(named[token.Text])
			if dfa == nil {
				problems.Errorf(token.Pos, diag.NotRegular, "the token %s must be regular, but %s; for text that nests, list it under tokens with from, to and nested", token.Text, describeRecursion(g, obstacle))
				continue
			}
			if dfa.States[0].Final {
				problems.Warnf(token.Pos, diag.EmptyToken, "%s derives the empty text, but a token is never empty; where it may be left out, make it optional", token.Text)
			}
			pattern, _ := regular.Pattern(dfa, alphabet.pattern, m.Budget)
			if _, err := syntax.Parse(pattern, syntax.Perl); err != nil {
				tooLarge()
				continue
			}
			patterns[i] = pattern
		}
	})
	if reached != nil {
		tooLarge()
	}
	return patterns
}

// FromPattern returns the expression for an RE2 pattern, with every part at one
// position. It reports false for a pattern that looks round itself, as ^ and \b do, or that is lazy or very deep.
func FromPattern(pattern string, pos diag.Pos) (*ebnf.Expr, bool) {
	re, err := syntax.Parse(pattern, syntax.Perl)
	if err != nil {
		return nil, false
	}
	ok := true
	var convert func(re *syntax.Regexp, depth int) *ebnf.Expr
	convert = func(re *syntax.Regexp, depth int) *ebnf.Expr {
		e, known := operator(re, pos)
		ok = ok && known && re.Flags&syntax.NonGreedy == 0 && depth < ebnf.MaxDepth-1
		for _, sub := range re.Sub {
			e.Items = append(e.Items, convert(sub, depth+1))
		}
		return e
	}
	e := convert(re, 1)
	return e, ok
}

// operator returns the expression for the root of a pattern, without the parts below it.
func operator(re *syntax.Regexp, pos diag.Pos) (e *ebnf.Expr, known bool) {
	class := func(set chars.Set) *ebnf.Expr {
		return &ebnf.Expr{Kind: ebnf.Class, Pos: pos, Ranges: set, Spelling: nameOf(set)}
	}
	e = &ebnf.Expr{Pos: pos}
	switch re.Op {
	case syntax.OpEmptyMatch, syntax.OpConcat, syntax.OpCapture:
	case syntax.OpNoMatch, syntax.OpAlternate:
		e.Kind = ebnf.Choice
	case syntax.OpQuest:
		e.Kind = ebnf.Option
	case syntax.OpStar:
		e = &ebnf.Expr{Kind: ebnf.Repetition, Pos: pos, Max: ebnf.Unbounded}
	case syntax.OpPlus:
		e = &ebnf.Expr{Kind: ebnf.Repetition, Pos: pos, Min: 1, Max: ebnf.Unbounded}
	case syntax.OpRepeat:
		e = &ebnf.Expr{Kind: ebnf.Repetition, Pos: pos, Min: int64(re.Min), Max: int64(re.Max)}
	case syntax.OpAnyChar:
		e = class(chars.Scalars)
	case syntax.OpAnyCharNotNL:
		e = class(chars.One('\n').Complement())
	case syntax.OpCharClass:
		var ranges []chars.Range
		for pair := range slices.Chunk(re.Rune, 2) {
			ranges = append(ranges, chars.Span(pair[0], pair[1]))
		}
		e = class(chars.Of(ranges...))
	case syntax.OpLiteral:
		for _, c := range re.Rune {
			cases := chars.One(c)
			for other := unicode.SimpleFold(c); other != c && re.Flags&syntax.FoldCase != 0; other = unicode.SimpleFold(other) {
				cases = append(cases, chars.Span(other, other))
			}
			e.Items = append(e.Items, class(chars.Of(cases...)))
		}
	default:
		return e, false
	}
	return e, true
}
