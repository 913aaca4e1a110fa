package meta

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/cfg/cfgtest"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
)

const longest = 6

// derivable lists the short values of each metanotion, by applying the metarules until nothing is new.
func derivable(g *hyper.Grammar) []map[string]bool {
	values := make([]map[string]bool, len(g.Metanotions))
	for m := range values {
		values[m] = map[string]bool{}
	}
	for grown := true; grown; {
		grown = false
		for m, def := range g.Metanotions {
			for _, n := range def.Alternatives {
				texts := map[string]bool{"": true}
				for _, it := range n {
					parts := map[string]bool{it.Marks: true}
					longer := map[string]bool{}
					if it.IsVar() {
						parts = values[it.Meta]
					}
					for a := range texts {
						for b := range parts {
							if len(a)+len(b) <= longest {
								longer[a+b] = true
							}
						}
					}
					texts = longer
				}
				for text := range texts {
					grown = grown || !values[m][text]
					values[m][text] = true
				}
			}
		}
	}
	return values
}

func randomMetarules(r *rand.Rand) *hyper.Grammar {
	g := &hyper.Grammar{Metanotions: make([]hyper.Metanotion, 3)}
	for m := range g.Metanotions {
		for range 1 + r.IntN(3) {
			var n hyper.Notion
			for range r.IntN(4) {
				n = n.Append([]hyper.Item{{Marks: "a"}, {Marks: "b"}, {Meta: hyper.Meta(r.IntN(m + 1))}, {Meta: hyper.Meta(r.IntN(3))}}[r.IntN(4)])
			}
			g.Metanotions[m].Alternatives = append(g.Metanotions[m].Alternatives, n)
		}
	}
	return g
}

// The lists, the recognizer and the automata must agree with derivable on every short text.
func TestAgainstDerivation(t *testing.T) {
	texts := []string{""}
	for i := 0; len(texts[i]) < longest; i++ {
		texts = append(texts, texts[i]+"a", texts[i]+"b")
	}
	var r Recognizer
	for seed := range uint64(cfgtest.Rounds(300)) {
		g := randomMetarules(rand.New(rand.NewPCG(seed, 0)))
		l := New(g)
		lister := l.Values(Many, limit.Work{}.Budget(1<<40))
		for i, values := range derivable(g) {
			m := hyper.Meta(i)
			for _, text := range texts {
				want := values[text]
				if slices.Contains(lister.OfLength(m, len(text)), text) != want {
					t.Fatalf("seed %d: the list of %d is wrong about %q", seed, m, text)
				}
				for _, dir := range []Direction{Forward, Backward} {
					read := []byte(text)
					if dir == Backward {
						slices.Reverse(read)
					}
					r.Start(l, m, dir)
					for _, b := range read {
						r.Feed(b)
					}
					dfa := l.DFA(m, dir)
					got := dfa.Accepts(dfa.Run(0, string(read)))
					if r.Accepts() != want || got != want && (want || dfa.Exact) || dfa.Exact != (l.Info[m].Class != SelfEmbedding) {
						t.Fatalf("seed %d: %q for %d: want %v, recognizer %v, automaton %v (exact: %v)", seed, text, m, want, r.Accepts(), got, dfa.Exact)
					}
				}
			}
		}
	}
}

// notion reads small letters as marks, and a digit as the metanotion of that number.
func notion(text string) (n hyper.Notion) {
	for _, c := range text {
		if '0' <= c && c <= '9' {
			n = n.Append(hyper.Item{Meta: hyper.Meta(c - '0')})
		} else {
			n = n.Append(hyper.Item{Marks: string(c)})
		}
	}
	return n
}

// metarules takes the alternatives of each metanotion, with semicolons between them.
func metarules(rules ...string) *hyper.Grammar {
	g := &hyper.Grammar{Metanotions: make([]hyper.Metanotion, len(rules))}
	for m, rule := range rules {
		for alternative := range strings.SplitSeq(rule, ";") {
			g.Metanotions[m].Alternatives = append(g.Metanotions[m].Alternatives, notion(alternative))
		}
	}
	return g
}

func TestDerives(t *testing.T) {
	l := New(metarules("a;é", "0;10", "x2y1;", "3"))
	if l.Info[1].Shortest != 1 || l.Info[3].Class != Valueless {
		t.Errorf("got %+v", l.Info)
	}
	var r Recognizer
	for _, c := range []struct {
		m    hyper.Meta
		form string
		want bool
	}{
		{1, "10é0", true}, {1, "01", false}, {0, "1", false}, {1, "", false},
		{2, "xx2y1ya", true}, {2, "xy0", true}, {2, "x2y", false}, {2, "", true}, {3, "a", false},
	} {
		if r.Derives(l, c.m, notion(c.form), limit.Work{}.Budget(1e6)) != c.want {
			t.Errorf("%d derives %q: want %v", c.m, c.form, c.want)
		}
	}
}

// Past each limit, the automaton takes every string of the right marks, and the recognizer stays exact.
func TestCoarseAutomaton(t *testing.T) {
	deep := metarules("ab")
	for m := range hyper.Meta(maxDepth + 1) {
		deep.Metanotions = append(deep.Metanotions, hyper.Metanotion{Alternatives: []hyper.Notion{{{Meta: m}}}})
	}
	a := func(n int) string { return strings.Repeat("a", n) }
	for _, c := range []struct {
		name           string
		g              *hyper.Grammar
		value, noValue string
		slow           bool
	}{
		{"too deep", deep, "ab", "ba", false},
		{"too many subsets", metarules("a;b", ";10", "1a"+strings.Repeat("0", 17)), "b" + a(18), "b" + a(17), false},
		{"too large an NFA", metarules(a(1100), "b;"+strings.Repeat("0", 1000)), "b", a(1100), true},
	} {
		if c.slow && testing.Short() {
			continue
		}
		l := New(c.g)
		m := hyper.Meta(len(l.Info) - 1)
		dfa := l.DFA(m, Forward)
		if dfa.Exact || len(dfa.Edges) != 1 {
			t.Fatalf("%s: the automaton is not the coarse one", c.name)
		}
		if !dfa.Accepts(dfa.Run(0, c.value)) || !dfa.Accepts(dfa.Run(0, c.noValue)) || dfa.Accepts(dfa.Run(0, "c")) {
			t.Errorf("%s: the automaton does not take just the strings of a and b", c.name)
		}
		var r Recognizer
		budget := limit.Work{}.Budget(1e8)
		if !r.Derives(l, m, notion(c.value), budget) || r.Derives(l, m, notion(c.noValue), budget) {
			t.Errorf("%s: the recognizer is wrong", c.name)
		}
	}
}
