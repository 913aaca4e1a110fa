package scannerless

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/chars"
	"github.com/langspec/langspec/internal/cfg/lex"
)

// Alphabet is the terminals of a grammar without tokens. It serves as its
// lexer, for which each code point is a token.
type Alphabet struct{ classes *chars.Alphabet }

// terminal returns that of a code point, or lex.Stray.
func (a *Alphabet) terminal(c rune) cfg.Symbol {
	class := a.classes.Class(c)
	if class == chars.None {
		return lex.Stray
	}
	return cfg.Symbol(class + 1)
}

// union returns the code points of some terminals.
func (a *Alphabet) union(terminals []cfg.Symbol) chars.Set {
	var ranges []chars.Range
	for _, t := range terminals {
		if t != cfg.End {
			ranges = append(ranges, a.classes.Classes[t-1]...)
		}
	}
	return chars.Of(ranges...)
}

func (a *Alphabet) pattern(terminals []cfg.Symbol) string { return a.union(terminals).Pattern() }

// Cut returns the tokens of a text, without cfg.End but with room for it.
func (a *Alphabet) Cut(text string) []lex.Token {
	tokens := make([]lex.Token, 0, utf8.RuneCountInString(text)+1)
	for at := 0; at < len(text); {
		c, size := utf8.DecodeRuneInString(text[at:])
		tokens = append(tokens, lex.Token{Terminal: a.terminal(c), From: int32(at), To: int32(at + size)})
		at += size
	}
	return tokens
}

// Spell joins words, with nothing between them.
func (a *Alphabet) Spell(words []lex.Word) (string, bool) {
	var text strings.Builder
	for _, word := range words {
		text.WriteString(word.Text)
	}
	return text.String(), true
}

// IsText reports whether a text is one code point of a terminal.
func (a *Alphabet) IsText(text string, t cfg.Symbol) bool {
	c, size := utf8.DecodeRuneInString(text)
	return size > 0 && size == len(text) && a.terminal(c) == t
}

// Fillers returns nothing, since nothing is skipped.
func (a *Alphabet) Fillers() []string { return nil }

// Texts returns the readable members of a terminal, and as odd ones the ends of its ranges too.
func (a *Alphabet) Texts(t cfg.Symbol) (texts lex.Texts) {
	if t == cfg.End {
		return texts
	}
	for _, c := range chars.Readable {
		if a.terminal(c) == t {
			texts.Plain = append(texts.Plain, string(c))
		}
	}
	texts.Odd = slices.Clone(texts.Plain)
	members := 0
	for _, r := range a.classes.Classes[t-1] {
		members += int(r.Last-r.First) + 1
		for _, end := range []string{string(r.First), string(r.Last)} {
			if !slices.Contains(texts.Odd, end) {
				texts.Odd = append(texts.Odd, end)
			}
		}
	}
	texts.Complete = len(texts.Odd) == members
	if texts.Complete || len(texts.Plain) == 0 {
		texts.Plain = texts.Odd
	}
	return texts
}

// Render returns a text for a sentence.
func (a *Alphabet) Render(sentence []cfg.Symbol) string {
	var text strings.Builder
	for _, t := range sentence {
		text.WriteRune(a.sample(t))
	}
	return text.String()
}

func (a *Alphabet) sample(t cfg.Symbol) rune {
	for _, c := range chars.Readable {
		if a.terminal(c) == t {
			return c
		}
	}
	return a.classes.Classes[t-1][0].First
}

// isSpace reports whether some terminals can all be white space.
func (a *Alphabet) isSpace(terminals []cfg.Symbol) bool {
	return strings.TrimFunc(a.Render(terminals), unicode.IsSpace) == ""
}
