package lex

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/cfgtest"
	"github.com/langspec/langspec/internal/limit"
)

// lexer takes literals in quotes, and patterns; they are named A, B and so on.
func lexer(skip *string, tokens ...string) *Lexer {
	g := cfg.New()
	for i, token := range tokens {
		t := cfg.Terminal{Name: string(rune('A' + i)), Pattern: token}
		if literal, ok := strings.CutPrefix(token, "'"); ok {
			t = cfg.Terminal{Name: t.Name, Literal: strings.TrimSuffix(literal, "'")}
		}
		g.AddTerminal(t)
	}
	if skip == nil {
		return New(g, Options{})
	}
	return New(g, Options{Skip: NewSkip([]string{*skip}, nil)})
}

func describe(l *Lexer, text string) string {
	reading, _ := l.Scan(text, limit.Work{}.Budget(1e8))
	tokens := reading.Tokens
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

// Each case has a skip pattern or nil, tokens, a text, and how it is cut.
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
		{nil, []string{`[0-9]+|[0-9]+\.[0-9]+|".*?"`}, `1.5 "a" "b"`, `A:1.5 A:"a" A:"b"`},
		{nil, []string{`-?(?s:[0-9]+|".*?"|[0-9]+\.[0-9]+)`}, `-1.5 -"a" "b"`, `A:-1.5 A:-"a" A:"b"`},
		{nil, []string{`(a|ab)c*?`}, `ab`, `A:ab`},
		{nil, []string{`(a|ab)(<.*?>)?`}, `ab ab<x> a<y>`, `A:ab A:ab<x> A:a<y>`},
		{nil, []string{`".*?"|""".*?"""`}, `"""a"b""" "c"`, `A:"""a"b""" A:"c"`},
		{nil, []string{`"(\\.|.)*?"`}, `"a\\" "b\"c"`, `A:"a\\" A:"b\"c"`},
		{new(`(\s|-|--.*|/\*.*?\*/)+`), []string{"[a-z]"}, "/* a */ b /* c */ d -- e", "A:b A:d"},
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
		t.Errorf("nothing can separate two names, but got %q", text)
	}
}

func TestExponentialAutomaton(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	text := make([]byte, cfgtest.Rounds(40_000))
	for i := range text {
		text[i] = "ab"[r.IntN(2)]
	}
	text[len(text)-21] = 'a'
	if got := describe(lexer(new(""), "[ab]*a[ab]{20}"), string(text)); got != "A:"+string(text) {
		t.Error("the text is not one token")
	}
}

// randomAlternative returns a sequence of repeated atoms. If it is lazy, its first choice is a lazy repetition.
func randomAlternative(r *rand.Rand) (pattern string, lazy bool) {
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	atom := func() string { return pick("a", "b", "é", "[ab]", ".", "(?:a|ab)", "(?:ab|b|bé)") }
	repeats := []string{"", "", "", "*", "+", "?", "{1,3}"}
	lazyRepeats := []string{"*?", "+?", "??", "{1,3}?"}
	lazy = r.IntN(2) == 0
	if lazy {
		pattern = pick("", "a", ".", "ab") + atom() + pick(lazyRepeats...)
		repeats = append(repeats, lazyRepeats...)
	}
	for range 1 + r.IntN(3) {
		pattern += atom() + pick(repeats...)
	}
	return pattern, lazy
}

// The oracle is package regexp, run afresh for each alternative at each offset.
// The texts are long enough to pass several checkpoints.
func TestMatcherAgreesWithRegexp(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range cfgtest.Rounds(300) {
		var alternatives []string
		var oracles []*regexp.Regexp
		for range 1 + r.IntN(3) {
			alternative, lazy := randomAlternative(r)
			oracle := regexp.MustCompile(`\A(?:` + alternative + `)`)
			if !lazy {
				oracle.Longest()
			}
			alternatives = append(alternatives, alternative)
			oracles = append(oracles, oracle)
		}
		text := ""
		for len(text) < 4*checkpointGap {
			text += strings.Repeat([]string{"a", "b", "ab", "é"}[r.IntN(4)], 1+r.IntN(2)*r.IntN(50))
		}
		pattern, _ := Compile("(" + strings.Join(alternatives, "|") + ")")
		m := pattern.Open(text, limit.Work{}.Budget(1e8))
		for at := range text {
			want := at
			for _, oracle := range oracles {
				want = max(want, at+len(oracle.FindString(text[at:])))
			}
			if got := m.End(at); got != want {
				t.Fatalf("%q at %d of %q: the match ends at %d, want %d", alternatives, at, text, got, want)
			}
		}
	}
}

func stepsToScan(t *testing.T, l *Lexer, text string) int64 {
	const steps = 1e9
	budget := limit.Work{}.Budget(steps)
	if _, reached := l.Scan(text, budget); reached != nil {
		t.Fatal(reached)
	}
	return steps - budget.Left()
}

func TestWorkIsLinear(t *testing.T) {
	for _, c := range []struct {
		l    *Lexer
		unit string
	}{
		{lexer(nil, "[a-z]+", "<[^>]*>", "'<'"), "a < b\n"},
		{lexer(nil, "'é'", "(ééé)*b"), "é"},
		{lexer(new(`\s+|(?s)/\*.*?\*/`), "'/'", "'*'", "'p'"), "/*p "},
		{lexer(nil, `\b<[^>]*>`, "[a<]"), "a<"},
	} {
		short := stepsToScan(t, c.l, strings.Repeat(c.unit, 1000))
		long := stepsToScan(t, c.l, strings.Repeat(c.unit, 10_000))
		if long > 11*short {
			t.Errorf("%q: %d steps, and %d for ten times the text", c.unit, short, long)
		}
	}
}

// A lexer that has read other texts must charge what a new one does.
func TestWorkDependsOnTheTextAlone(t *testing.T) {
	if testing.Short() {
		t.Skip("it fills the cache several times")
	}
	const pattern = "[ab]*a[ab]{20}"
	r := rand.New(rand.NewPCG(8, 8))
	shared := lexer(nil, pattern)
	// The short texts overflow a cache only together, and the long one does so alone.
	for _, length := range []int{15_000, 15_000, 15_000, 35_000, 100} {
		text := make([]byte, length)
		for i := range text {
			text[i] = "ab"[r.IntN(2)]
		}
		text[length-21] = 'a'
		alone := stepsToScan(t, lexer(nil, pattern), string(text))
		if after := stepsToScan(t, shared, string(text)); after != alone {
			t.Errorf("%d bytes take %d steps alone, and %d after other texts", length, alone, after)
		}
		if paidForStates := alone > int64(length)+1; paidForStates != (length == 35_000) {
			t.Errorf("%d bytes take %d steps", length, alone)
		}
	}
}

func TestSkippedText(t *testing.T) {
	for _, c := range []struct{ skip, token, want string }{
		{`\s+|//.*`, `//|\+|/`, "//"},
		{`\s+|//.*`, `'//='`, "//="},
		{`\s+|//.*`, `/|/=`, ""},
		{`\s*|rem.*`, `[a-z]+`, "rem"},
		{`\s+`, `"[^"]*"`, ""},
		{`/\*.*?\*/`, `/[^/]+/`, "/**/"},
		{`\s+|(?m:^\*.*)`, `'*'`, ""},
		{`\s+|(?m:^c.*)`, `[a-z]+`, ""},
		{`\s+|(?m:_$)`, `'_'`, ""},
		{`(?m:^\*.*)|--.*`, `[*-]+`, "--"},
		{`(?m:^#.*)`, `(?m)^#if`, "#if"},
	} {
		if got := lexer(&c.skip, c.token).SkippedText(1); got != c.want {
			t.Errorf("skip %s takes %q of %s, want %q", c.skip, got, c.token, c.want)
		}
	}
}

func TestNeedsCR(t *testing.T) {
	for pattern, want := range map[string]bool{
		`\r\n`: true, `[a-z]+[\r]\n`: true, `\r*`: true, `\r\n|\r`: true, `(?i)a\x0d`: true,
		`\r?\n`: false, `[\r\n]`: false, `\r|a`: false, `.`: false, `\s`: false, `\b`: false,
	} {
		if p, _ := Compile(pattern); p.NeedsCR() != want {
			t.Errorf("%s: want %v", pattern, want)
		}
	}
}

// Without a lazy repetition the match is the longest. With one, it lies between RE2's choice and the longest.
func FuzzMatch(f *testing.F) {
	for _, pattern := range []string{"a|ab|abc", `(a|b)*?c`, `\bab+\b`, "(?i)[k-s]+", `(?s).{2,3}$`, `[^\x00-\x7f]+`} {
		f.Add(pattern, "abbc ſé")
	}
	f.Fuzz(func(t *testing.T, pattern, text string) {
		re, err := regexp.Compile(`\A(?:` + pattern + `)`)
		if _, bad := CheckPattern(pattern); bad != nil || err != nil || !utf8.ValidString(text) {
			return
		}
		p, _ := Compile(pattern)
		least := len(re.FindString(text))
		re.Longest()
		most := len(re.FindString(text))
		if p.automaton.lastLazy == 0 {
			least = most
		}
		var end int
		reached := limit.Catch(func() { end = p.Open(text, limit.Work{}.Budget(1e8)).End(0) })
		if reached == nil && (end < least || end > most) {
			t.Errorf("matched %d bytes, want %d to %d", end, least, most)
		}
	})
}
