package generate

import (
	"math/big"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/engine"
)

// wordClass says how the texts of a terminal are chosen.
type wordClass uint8

const (
	keyword wordClass = iota // it has one text
	choice                   // it has a few, each with a meaning of its own, as operators do
	name                     // its texts matter only in being equal or not, so they are reused
	numeral
	literal // any other value, such as a string
)

// maxWanted bounds the texts of one terminal that are learnt from comparisons.
const maxWanted = 64

// vocabulary is the texts from which the tokens of a terminal are drawn.
type vocabulary struct {
	lex.Texts
	class wordClass
	usual []string
	// mentioned has the words and numbers of the specs that are texts of this terminal.
	mentioned []string
	// wanted has those that a spec was seen to compare a token with. It grows between rounds.
	wanted []string
}

// smallNumerals are the usual numerals, where the language has them. They are
// few, so that operands are often equal, and small, so that loops end.
var smallNumerals = strings.Fields("0 0 0 1 1 1 1 2 2 2 2 3 3 3 5 7 -1 -2 -3 0.5 1.5")

// boundNumerals are where the ranges of machine integers end.
var boundNumerals = func() (numerals []string) {
	for _, bits := range []uint{7, 8, 15, 16, 31, 32, 53, 63, 64} {
		numerals = append(numerals, neighbours(new(big.Int).Lsh(big.NewInt(1), bits))...)
	}
	return numerals
}()

// neighbours returns n-1, n and n+1.
func neighbours(n *big.Int) (numerals []string) {
	for _, step := range []int64{-1, 0, 1} {
		numerals = append(numerals, new(big.Int).Add(n, big.NewInt(step)).String())
	}
	return numerals
}

// newVocabulary classes a terminal by its texts alone.
func newVocabulary(lexer engine.Lexer, terminal cfg.Symbol) vocabulary {
	v := vocabulary{Texts: lexer.Texts(terminal)}
	v.usual = v.Plain
	if len(v.Plain) <= 1 && len(v.Odd) <= 1 {
		return v
	}
	only := func(texts []string) []string {
		return slices.DeleteFunc(slices.Clone(texts), func(text string) bool { return !lexer.IsText(text, terminal) })
	}
	shortest := v.Plain[0]
	last, _ := utf8.DecodeLastRuneInString(shortest)
	numerals := only(smallNumerals)
	switch {
	case unicode.IsLetter(last) && len(v.Plain) >= poolSize && (!v.Complete || len(shortest) == 1):
		v.class = name
		v.usual = v.Plain[:min(len(v.Plain), poolSize+1)]
	case len(numerals) > 0:
		v.class = numeral
		v.usual = numerals
		v.mentioned = only(append([]string{"00", "01", "-0", "0.0", "1.0"}, boundNumerals...))
	case unicode.IsDigit(last) && !v.Complete:
		v.class = numeral
	case v.Complete && len(v.Plain) < 2*wideChoice:
		v.class = choice
	default:
		v.class = literal
		v.usual = v.Plain[:min(len(v.Plain), 2*poolSize+1)]
	}
	if v.Complete {
		v.Odd = v.Plain
	}
	return v
}

// mention offers the words and numbers of a spec to each terminal that has many texts.
func (g *source) mention(texts []string) {
	for t := range g.vocabulary {
		v := &g.vocabulary[t]
		if v.class == keyword || v.Complete {
			continue
		}
		for _, text := range texts {
			if g.Lexer.IsText(text, cfg.Symbol(t)) {
				v.mentioned = append(v.mentioned, text)
			}
		}
	}
}

// want notes a text that a spec looks for in a token.
func (v *vocabulary) want(text string) {
	if len(v.wanted) < maxWanted && !slices.Contains(v.wanted, text) {
		v.wanted = append(v.wanted, text)
	}
}

// class returns that of a terminal. A nonterminal, or a stray token, counts as a keyword.
func (g *source) class(s cfg.Symbol) wordClass {
	if !s.IsTerminal() || s == lex.Stray {
		return keyword
	}
	return g.vocabulary[s].class
}

func (g *source) isKeyword(s cfg.Symbol) bool { return s.IsTerminal() && g.class(s) == keyword }

// isName reports whether a phrase is a name that may be exchanged for another.
func (g *source) isName(p *phrase) bool {
	return g.class(p.symbol) == name && !slices.Contains(g.vocabulary[p.symbol].wanted, p.text)
}

// isFree reports whether a word is free to vary: a name or a value, or one letter or digit of one.
func (g *source) isFree(word lex.Word) bool {
	r, size := utf8.DecodeRuneInString(word.Text)
	isCharacter := size == len(word.Text) && (unicode.IsLetter(r) || unicode.IsDigit(r))
	return isCharacter || g.class(word.Terminal) > choice
}

// wantKeywords makes sure that a keyword of another syntax is tried as a name, where it is one in this.
func (g *source) wantKeywords(other *source) {
	for t := range g.vocabulary {
		if g == other || g.vocabulary[t].class != name {
			continue
		}
		for _, theirs := range other.vocabulary {
			if theirs.class == keyword && len(theirs.Plain) > 0 && len(theirs.Plain[0]) > 1 && g.Lexer.IsText(theirs.Plain[0], cfg.Symbol(t)) {
				g.vocabulary[t].want(theirs.Plain[0])
			}
		}
	}
}
