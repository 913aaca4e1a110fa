package meta

import (
	"math/rand/v2"
	"slices"
	"testing"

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
					parts, longer := map[string]bool{it.Marks: true}, map[string]bool{}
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
					grown, values[m][text] = grown || !values[m][text], true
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

func TestAgainstDerivation(t *testing.T) {
	texts := []string{""}
	for i := 0; len(texts[i]) < longest; i++ {
		texts = append(texts, texts[i]+"a", texts[i]+"b")
	}
	for seed := range uint64(300) {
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
					var r Recognizer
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
