package lex

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/cfg"
)

// lexerOf takes literals in single quotes, and patterns as they are.
func lexerOf(skip *string, tokens ...string) *Lexer {
	g := cfg.New()
	for _, token := range tokens {
		if literal, ok := strings.CutPrefix(token, "'"); ok {
			g.AddTerminal(cfg.Terminal{Name: token, Literal: strings.TrimSuffix(literal, "'")})
		} else {
			g.AddTerminal(cfg.Terminal{Name: token, Pattern: token})
		}
	}
	if skip == nil {
		return New(g, Options{})
	}
	return New(g, Options{Skip: NewSkip([]string{*skip}, nil)})
}

func TestSpelledWordsReadBack(t *testing.T) {
	const name, minus, decrement, doc, open, shut, number, dot = 1, 2, 3, 4, 5, 6, 7, 8
	l := lexerOf(nil, `[a-z]+`, `'-'`, `'--'`, `#[^\n]*`, `'('`, `')'`, `[0-9]+(\.[0-9]+)?`, `'.'`)
	for want, words := range map[string][]Word{
		"f (a)": {{name, "f"}, {open, "("}, {name, "a"}, {shut, ")"}},
		"- - a": {{minus, "-"}, {minus, "-"}, {name, "a"}},
		"-- a":  {{decrement, "--"}, {name, "a"}},
		"#x\na": {{doc, "#x"}, {name, "a"}},
		"a.b":   {{name, "a"}, {dot, "."}, {name, "b"}},
		"1 .2":  {{number, "1"}, {dot, "."}, {number, "2"}},
	} {
		if got, ok := l.Spell(words); got != want || !ok {
			t.Errorf("got %q, %v; want %q", got, ok, want)
		}
	}
	nothing := ""
	if text, ok := lexerOf(&nothing, `[a-z]+`).Spell([]Word{{name, "a"}, {name, "b"}}); ok {
		t.Errorf("two names that nothing can part are spelt %q", text)
	}
}

func TestTextsOfATerminal(t *testing.T) {
	l := lexerOf(nil, `[0-9]`, `==|!=`, `'a'`, `[a-z]+`, `/\*(?s:.)*?\*/`)
	if got := l.Texts(1); !got.Complete || len(got.Plain) != 10 {
		t.Errorf("the digits are %v", got)
	}
	if got := l.Texts(2); !got.Complete || !slices.Equal(got.Plain, []string{"==", "!="}) {
		t.Errorf("the operators are %v", got)
	}
	if got := l.Texts(4); got.Complete || !slices.Equal(got.Plain[:3], []string{"b", "c", "d"}) {
		t.Errorf("the names beside the keyword a are %v", got.Plain)
	}
	lazy := l.Texts(5)
	for _, text := range slices.Concat(lazy.Plain, lazy.Odd) {
		if strings.Index(text[2:], "*/") != len(text)-4 {
			t.Errorf("a lazy pattern ends before the end of %q", text)
		}
	}
	if len(lazy.Odd) == 0 {
		t.Error("a lazy pattern has no odd text")
	}
}

func TestFillersHaveComments(t *testing.T) {
	skip := `[ \n]+|#[^\n]*`
	fillers := lexerOf(&skip, `'a'`).Fillers()
	if fillers[0] != " " || !slices.Contains(fillers, "#") || slices.Contains(fillers, "\t") {
		t.Errorf("got %q", fillers)
	}
}

// Without assertions, every text that is drawn from a pattern matches it.
func FuzzDrawTexts(f *testing.F) {
	for _, seed := range []string{`[a-z]\w*`, `"([^"\\]|\\.)*"`, `(?i)0x[0-9a-f]{2,4}|\pL+`, `(a|b){2,3}c?`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, pattern string) {
		whole, err := regexp.Compile(`\A(?:` + pattern + `)\z`)
		if _, plainErr := regexp.Compile(pattern); err != nil || plainErr != nil || strings.ContainsAny(pattern, "$^bBAzPQx") {
			DrawTexts(pattern, func(string) bool { return true })
			return
		}
		DrawTexts(pattern, func(text string) bool {
			if len(text) < longestText/10 && !whole.MatchString(text) {
				t.Errorf("%q does not match %s", text, pattern)
			}
			return true
		})
	})
}
