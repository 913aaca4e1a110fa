package lex

import (
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/cfg"
)

func TestContrast(t *testing.T) {
	lexer := func(terminal cfg.Terminal, skip string) *Lexer {
		g := cfg.New()
		terminal.Name = "t"
		g.AddTerminal(terminal)
		return New(g, Options{Skip: NewSkip([]string{skip}, nil)})
	}
	token := func(pattern string) *Lexer { return lexer(cfg.Terminal{Pattern: pattern}, " ") }
	skip := func(pattern string) *Lexer { return lexer(cfg.Terminal{Literal: "x"}, pattern) }
	for name, c := range map[string]struct {
		own, other *Lexer
		want       []string
	}{
		"one language":       {token(`a+`), token(`aa*`), nil},
		"a smaller language": {token(`a{1,40}`), token(`a+`), nil},
		"a bound":            {token(`a+`), token(`a{1,40}`), []string{strings.Repeat("a", 41)}},
		"one character":      {token(`"[^"]*"`), token(`"[^"\x07]*"`), []string{"\"\a\""}},
		"letter case":        {lexer(cfg.Terminal{Literal: "a1", AnyCase: true}, " "), lexer(cfg.Terminal{Literal: "a1"}, " "), []string{"A1"}},
		"a comment":          {skip(`#.*`), skip(`#[^\n!]*`), []string{"#!"}},
		"no skip at all":     {skip(`#`), New(token(`x`).g, Options{Skip: NewSkip(nil, nil)}), []string{"#"}},
	} {
		var got []string
		for _, word := range c.own.Contrast(c.other) {
			got = append(got, word.Text)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
