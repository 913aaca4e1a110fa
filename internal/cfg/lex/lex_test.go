package lex

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// lexer takes literals in quotes, and patterns; they are named A, B and so on.
func lexer(skip *string, tokens ...string) *Lexer {
	g := cfg.New()
	for i, token := range tokens {
		t := cfg.Terminal{Name: string(rune('A' + i)), Pattern: token}
		if literal, ok := strings.CutPrefix(token, "'"); ok {
			t.Literal, t.Pattern = strings.TrimSuffix(literal, "'"), ""
		}
		g.AddTerminal(t)
	}
	return New(g, skip)
}

func describe(l *Lexer, text string) string {
	tokens, _ := l.Scan(text, limit.Work{}.Budget(1e8))
	var words []string
	for _, t := range tokens[:len(tokens)-1] {
		name := "?"
		if t.Terminal != Stray {
			name = l.g.Name(t.Terminal)
		}
		words = append(words, name+":"+text[t.From:t.To])
	}
	return strings.Join(words, " ")
}

func TestScan(t *testing.T) {
	for _, c := range []struct {
		skip       *string
		tokens     []string
		text, want string
	}{
		{nil, []string{"[a-z]+", "'if'"}, "if iffy i", "B:if A:iffy A:i"},
		{nil, []string{"[a-c]+", "[a-z]+"}, "abc abd", "A:abc B:abd"},
		{nil, []string{"a|ab", "'c'"}, "abc", "A:ab B:c"},
		{nil, []string{`\d+`, `\d+\.\d+`, "'..'"}, "1..2.5", "A:1 C:.. B:2.5"},
		{nil, []string{`\pL+`}, "größe\u00a0λ €", "A:größe A:λ ?:€"},
		{nil, []string{"a*"}, "aab", "A:aa ?:b"},
		{nil, []string{"(?i)begin"}, "BeGin", "A:BeGin"},
		{nil, []string{`if\b`, "[a-z]"}, "if ifx", "A:if B:i B:f B:x"},
		{nil, []string{"(?m)^#", "#"}, "##\n#", "A:# B:# A:#"},
		{nil, []string{"'\n'", "[ a]+"}, " a \n a", "B:a  A:\n B:a"},
		{new(`\s+|(?s)/\*.*?\*/`), []string{"'/'", "'*'"}, "/* a */ / * /* b */", "A:/ B:*"},
		{new(""), []string{"'a'"}, "a a", "A:a ?:  A:a"},
	} {
		if got := describe(lexer(c.skip, c.tokens...), c.text); got != c.want {
			t.Errorf("%q on %q: got %q, want %q", c.tokens, c.text, got, c.want)
		}
	}
}

func TestRender(t *testing.T) {
	l := lexer(nil, "[a-z]+", "'a'", `"[^"]*"`, "[b-c]")
	if text, ok := l.Render([]cfg.Symbol{1, 2, 3}); text != `b a ""` || !ok {
		t.Errorf("got %q", text)
	}
	if !l.Shadowed(4) || l.Shadowed(1) {
		t.Error("only the last pattern is shadowed")
	}
	if text, ok := lexer(new(""), "[a-z]+").Render([]cfg.Symbol{1, 1}); ok {
		t.Errorf("nothing can part two names, but got %q", text)
	}
}

func TestExponentialAutomaton(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	text := make([]byte, 100_000)
	for i := range text {
		text[i] = "ab"[r.IntN(2)]
	}
	text[len(text)-21] = 'a'
	if got := describe(lexer(new(""), "[ab]*a[ab]{20}"), string(text)); got != "A:"+string(text) {
		t.Error("the text is not one token")
	}
}

func FuzzMatch(f *testing.F) {
	for _, pattern := range []string{"a|ab|abc", `(a|b)*?c`, `\bab+\b`, "(?i)[k-s]+", `(?s).{2,3}$`, `[^\x00-\x7f]+`} {
		f.Add(pattern, "abbc ſé")
	}
	f.Fuzz(func(t *testing.T, pattern, text string) {
		re, err := regexp.Compile(`\A(?:` + pattern + `)`)
		if _, bad := CheckPattern(pattern); bad != nil || err != nil || !utf8.ValidString(text) {
			return
		}
		var n nfa
		if n.addPattern(1, pattern); !n.code[0].ordered {
			re.Longest()
		}
		budget := limit.Work{}.Budget(1e8)
		if _, end := newDFA(&n).match(text, 0, budget); end != len(re.FindString(text)) && budget.Err() == nil {
			t.Errorf("matched %d bytes, but regexp matches %d", end, len(re.FindString(text)))
		}
	})
}
