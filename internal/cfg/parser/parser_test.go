package parser

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/cfgtest"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/cfg/lr"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

func parse(p *Parser, sentence []cfg.Symbol) Result {
	text := strings.Join(p.Grammar.Names(sentence), "")
	tokens := make([]lex.Token, len(sentence)+1)
	for i := range tokens {
		tokens[i] = lex.Token{From: int32(i), To: int32(min(i+1, len(sentence)))}
		if i < len(sentence) {
			tokens[i].Terminal = sentence[i]
		}
	}
	return p.Parse(diag.NewText("program", text), lex.Reading{Tokens: tokens}, limit.Work{}.Budget(1e7), false)
}

func trees(r Result) int {
	switch {
	case r.Verdict == spec.Unknown:
		return -1
	case r.Verdict == spec.Reject:
		return 0
	case r.Ambiguous:
		return 2
	}
	return 1
}

func withoutTable(g *cfg.Reduced) *Parser {
	p := New(g)
	p.table = func() *table { return nil }
	return p
}

func TestAgreesWithBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range cfgtest.Rounds(400) {
		g := cfg.Reduce(cfgtest.Random(r))
		p := New(g)
		general := withoutTable(g)
		for sentence := range cfgtest.Sentences(5) {
			got := parse(p, sentence)
			other := parse(general, sentence)
			want := cfgtest.Trees(g.Grammar, sentence)
			switch {
			case trees(got) != want || trees(other) != want:
				t.Fatalf("%s on %s: %d and %d trees, want %d", cfgtest.Describe(g.Grammar), g.Spell(sentence), trees(got), trees(other), want)
			case want == 1 && (!slices.Equal(got.Tree.Nodes, other.Tree.Nodes) || !slices.Equal(got.Tree.Kids, other.Tree.Kids)):
				t.Fatalf("%s on %s: the trees differ", cfgtest.Describe(g.Grammar), g.Spell(sentence))
			}
		}
	}
}

// runs tries every choice that an automaton has, and counts the runs that
// accept, up to two. It is not sure of the count if some run goes on too long.
func runs(a *lr.Automaton, stack []int32, input []cfg.Symbol, fuel *int) (count int) {
	*fuel--
	if *fuel < 0 {
		return 0
	}
	s := &a.States[stack[len(stack)-1]]
	switch next := s.Next(input[0]); next {
	case lr.Accept:
		count++
	case lr.NoState:
	default:
		count += runs(a, append(slices.Clip(stack), next), input[1:], fuel)
	}
	for _, r := range s.Reductions {
		if p := a.Grammar.Productions[r.Production]; r.Applies(input[0]) {
			below := slices.Clip(stack[:len(stack)-len(p.Right)])
			count += runs(a, append(below, a.States[below[len(below)-1]].Next(p.Left)), input, fuel)
		}
	}
	return min(count, 2)
}

// With precedence, a sentence has as many trees as the automaton has accepting runs.
func TestPrecedenceActsOnTheTable(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	r := rand.New(rand.NewPCG(6, 6))
	narrowed := 0
	for range cfgtest.Rounds(2500) {
		grammar := cfgtest.Random(r)
		cfgtest.Rank(r, grammar)
		grammar.PreferShift = r.IntN(3) == 0
		g := cfg.Reduce(grammar)
		p := New(g)
		general := withoutTable(g)
		a, _ := p.LALR1()
		if g.PreferShift {
			a = a.PreferShift()
		}
		if !a.Narrowed {
			continue
		}
		narrowed++
		for sentence := range cfgtest.Sentences(5) {
			fuel := 300
			want := runs(a, []int32{0}, append(slices.Clip(sentence), cfg.End), &fuel)
			got := trees(parse(p, sentence))
			other := trees(parse(general, sentence))
			if got < want || other < want || fuel >= 0 && (got != want || other != want) {
				t.Fatalf("%s (%+v) on %s: %d and %d trees, want %d", cfgtest.Describe(grammar), grammar, g.Spell(sentence), got, other, want)
			}
		}
	}
	if narrowed < cfgtest.Rounds(450) {
		t.Errorf("precedence acted on only %d grammars", narrowed)
	}
}

func TestEndsWhereTheSettledTableLoops(t *testing.T) {
	for _, grammar := range []string{"S=ASb S=Bb A= B=", "S=Bb A=C C=A B=A A=a"} {
		g := cfgtest.Grammar(grammar)
		g.PreferShift = true
		reduced := cfg.Reduce(g)
		sentence, _ := reduced.Shortest(g.Start)
		if got := parse(New(reduced), sentence); got.Verdict != spec.Accept {
			t.Errorf("%s: got %s", grammar, got.Verdict)
		}
	}
}
