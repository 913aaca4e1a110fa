package lex

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/cfgtest"
	"github.com/langspec/langspec/internal/limit"
)

func layoutLexer() *Lexer {
	g := cfg.New()
	for _, literal := range []string{"a", "(", ")"} {
		g.AddTerminal(cfg.Terminal{Name: literal, Literal: literal})
	}
	g.AddTerminal(cfg.Terminal{Name: ";", Layout: cfg.Newline})
	g.AddTerminal(cfg.Terminal{Name: ">", Layout: cfg.Indent})
	g.AddTerminal(cfg.Terminal{Name: "<", Layout: cfg.Dedent})
	return New(g, Options{Skip: NewSkip([]string{`\s+|#.*`}, nil)})
}

// names returns the names of the tokens, up to a "?" for the first fault.
func names(l *Lexer, text string) (names string) {
	for _, t := range l.Cut(text) {
		if t.Terminal == Stray {
			return names + "?"
		}
		names += l.g.Name(t.Terminal)
	}
	return names
}

// byLines is the off-side rule a line at a time, for one width of a tab.
func byLines(text string, tab int) (names string) {
	levels := []int{0}
	depth := 0
	for line := range strings.Lines(text) {
		code, _, _ := strings.Cut(line, "#")
		tokens := strings.Join(strings.Fields(code), "")
		if tokens == "" {
			continue
		}
		column := 0
		for _, c := range code[:strings.Index(code, tokens[:1])] {
			column++
			for c == '\t' && column%tab != 0 {
				column++
			}
		}
		switch {
		case depth > 0:
		case column > slices.Max(levels):
			levels = append(levels, column)
			names += ">"
		case !slices.Contains(levels, column):
			return names + "?"
		default:
			kept := slices.Index(levels, column) + 1
			names += strings.Repeat("<", len(levels)-kept)
			levels = levels[:kept]
		}
		names += tokens
		depth += strings.Count(tokens, "(") - strings.Count(tokens, ")")
		if depth == 0 {
			names += ";"
		}
	}
	if depth > 0 {
		return names
	}
	return names + strings.Repeat("<", len(levels)-1)
}

func randomLines(r *rand.Rand) (text string) {
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	for range r.IntN(8) {
		text += pick("", "", " ", " ", "  ", "\t", " \t", "        ")
		text += pick("a", "a", "a a ", "", "# (", "a # a", "(a\n)", "a(\n\n  # \n a)")
		text += pick("\n", "\n", "\r\n")
	}
	return text + pick("", "a", " a", " ", "#", "(a")
}

// A text must have the tokens that it has with tabs of both 1 and 8 columns, and a fault where those differ.
func TestLayoutAgreesWithReadingByLines(t *testing.T) {
	l := layoutLexer()
	r := rand.New(rand.NewPCG(1, 1))
	for range cfgtest.Rounds(5000) {
		text := randomLines(r)
		got := names(l, text)
		narrow := byLines(text, 1)
		wide := byLines(text, 8)
		before, isFaulty := strings.CutSuffix(got, "?")
		switch {
		case narrow == wide && got != wide, narrow != wide && !(isFaulty && strings.HasPrefix(wide, before)):
			t.Fatalf("%q: got %s, want %s or %s", text, got, narrow, wide)
		case isFaulty:
			continue
		}
		var words []Word
		for _, token := range l.Cut(text) {
			words = append(words, Word{token.Terminal, text[token.From:token.To]})
		}
		if spelt, ok := l.Spell(words); !ok || names(l, spelt) != got {
			t.Fatalf("%q is spelt %q", text, spelt)
		}
	}
}

// The oracle counts levels from each opening.
func TestDelimitersAgreeWithCounting(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	word := func(length int) (text string) {
		for range length {
			text += string("(*)"[r.IntN(3)])
		}
		return text
	}
	for range cfgtest.Rounds(3000) {
		d := &cfg.Delimiters{From: word(1 + r.IntN(2)), To: word(1 + r.IntN(2)), Nested: r.IntN(3) > 0}
		text := word(30)
		skipper := NewSkip(nil, []*cfg.Delimiters{d}).Open(text, limit.Work{}.Budget(1e6))
		for from := range text {
			want := from
			depth := 1
			for at := from + len(d.From); strings.HasPrefix(text[from:], d.From) && at < len(text) && depth > 0; {
				switch {
				case strings.HasPrefix(text[at:], d.To):
					depth--
					at += len(d.To)
				case d.Nested && strings.HasPrefix(text[at:], d.From):
					depth++
					at += len(d.From)
				default:
					at++
				}
				if depth == 0 {
					want = at
				}
			}
			if got := skipper.End(from); got != want {
				t.Fatalf("%+v at %d of %s: ends at %d, want %d", d, from, text, got, want)
			}
		}
	}
}

// Whatever the text, its tokens are in order, and the work is linear.
func FuzzScan(f *testing.F) {
	g := layoutLexer().g
	g.AddTerminal(cfg.Terminal{Name: "s", Pattern: `"[^"\n]*"|<<[^>!]*>`})
	g.AddTerminal(cfg.Terminal{Name: "t", Delimiters: &cfg.Delimiters{From: "(", To: "]", Nested: true}})
	l := New(g, Options{Skip: NewSkip([]string{`\s+|#.*\n|\\\n|/\*(?s:.*?)\*/`}, []*cfg.Delimiters{{From: "{-", To: "-}", Nested: true}})})
	for _, unit := range []string{"a\n a\n", "(", "<", "<<!", "\"a\n", "/*a", "{-", "a \\\n#\n\t"} {
		f.Add(strings.Repeat(unit, 2000) + "!")
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, wary := range []bool{false, true} {
			reading, reached := l.scan(text, limit.Work{}.Budget(int64(4*checkpointGap*(len(text)+1))), wary)
			if reached != nil {
				t.Fatal(reached)
			}
			end := int32(0)
			for _, token := range reading.Tokens {
				if token.From < end || token.To < token.From || int(token.To) > len(text) {
					t.Fatalf("%v comes after offset %d", token, end)
				}
				end = token.To
			}
		}
	})
}

// Skip may stand any number of times, so a pattern that repeats its items must mean the same as their list.
func TestLayoutIsTheSameUnderARepeatedSkip(t *testing.T) {
	items := []string{`\s`, `#.*`, `\{[^}]*\}`, `\\\n`}
	g := layoutLexer().g
	listed := New(g, Options{Skip: NewSkip(items, nil)})
	repeated := New(g, Options{Skip: NewSkip([]string{"(" + strings.Join(items, "|") + ")+"}, nil)})
	if got := names(repeated, "a # b\n{c} a {d\n} a"); got != "a;aa;" {
		t.Errorf("a line break between two comments: got %s", got)
	}
	parts := []string{"a", "a", " ", "\n", "\n", "# b\n", "{c}", "{d\n}", "\\\n"}
	r := rand.New(rand.NewPCG(1, 1))
	for range cfgtest.Rounds(2000) {
		text := ""
		for range r.IntN(10) {
			text += parts[r.IntN(len(parts))]
		}
		if got, want := names(repeated, text), names(listed, text); got != want {
			t.Fatalf("%q: got %s, want %s", text, got, want)
		}
	}
}
