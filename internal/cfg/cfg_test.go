package cfg_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/cfgtest"
)

func TestSets(t *testing.T) {
	g := cfg.Reduce(cfgtest.Grammar("E=TX X=+TX X= T=FY Y=*FY Y= F=(E) F=i F=U U=Uu"))
	want := []string{"E: ( i / $ )", "T: ( i / $ + )", "X: + / $ )", "F: ( i / $ + * )", "Y: * / $ + )", "U: ε / ε"}
	for i := range g.Nonterminals {
		s := cfg.NonterminalAt(i)
		if got := g.Name(s) + ": " + g.Spell(slices.Collect(g.First(s).All())) + " / " + g.Spell(slices.Collect(g.Follow(s).All())); got != want[i] {
			t.Errorf("got %s, want %s", got, want[i])
		}
	}
	if clash, ok := g.FirstClash(); ok {
		t.Errorf("the grammar is LL(1), but has %v", clash)
	}
}

func TestShortestAndContext(t *testing.T) {
	g := cfg.Reduce(cfgtest.Grammar("S=aaaB S=(A) A=xBy A=z B=BB B=b"))
	sentence, _ := g.Shortest(g.Start)
	before, after, _ := g.Context(cfg.NonterminalAt(1))
	if got := g.Spell(sentence) + " | " + g.Spell(before) + " | " + g.Spell(after); got != "( z ) | a a a | ε" {
		t.Errorf("got %s", got)
	}
}

func TestExponentialSentenceIsNotWritten(t *testing.T) {
	var rules []string
	for c := 'A'; c < 'Z'; c++ {
		rules = append(rules, string(c)+"="+strings.Repeat(string(c+1), 4))
	}
	g := cfg.Reduce(cfgtest.Grammar(strings.Join(rules, " ") + " Z=z"))
	if _, ok := g.Shortest(g.Start); ok || g.IsEmpty() {
		t.Errorf("written: %v, empty: %v", ok, g.IsEmpty())
	}
}

func TestShortestAgreesWithBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range cfgtest.Rounds(300) {
		g := cfg.Reduce(cfgtest.Random(r))
		shortest, ok := g.Shortest(g.Start)
		if ok && cfgtest.Trees(g.Grammar, shortest) == 0 {
			t.Fatalf("%s does not derive %s", cfgtest.Describe(g.Grammar), g.Spell(shortest))
		}
		for sentence := range cfgtest.Sentences(min(g.Length(g.Start), 4)) {
			if len(sentence) < g.Length(g.Start) && cfgtest.Trees(g.Grammar, sentence) > 0 {
				t.Fatalf("%s derives the shorter %s", cfgtest.Describe(g.Grammar), g.Spell(sentence))
			}
		}
	}
}
