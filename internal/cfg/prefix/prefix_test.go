package prefix

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/cfgtest"
	"github.com/langspec/langspec/internal/limit"
)

func budget(steps int64) *limit.Budget { return limit.Work{}.Budget(steps) }

func after(a *Automaton, sentence []cfg.Symbol) State {
	state := a.Start()
	for _, t := range sentence {
		state = a.Next(state, t)
	}
	return state
}

// The oracle counts trees by trying every split.
func TestAcceptsWhatHasATree(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range cfgtest.Rounds(600) {
		g := cfgtest.Random(r)
		a := New(Prepare(cfg.Reduce(g)), budget(1e9))
		for sentence := range cfgtest.Sentences(5) {
			state := after(a, sentence)
			derived := cfgtest.Trees(g, sentence) > 0
			if a.Accepts(state) != derived {
				t.Fatalf("%s\n%v: derived is %t", cfgtest.Describe(g), sentence, derived)
			}
			for next := cfg.Symbol(1); next <= 2; next++ {
				if a.Expected(state).Has(next) != (a.Next(state, next) != Dead) {
					t.Fatalf("%s\n%v: Expected is wrong about %d", cfgtest.Describe(g), sentence, next)
				}
			}
			for i := range sentence {
				if derived && a.Distance(after(a, sentence[:i])) > len(sentence)-i {
					t.Fatalf("%s\n%v: the distance after %d is no lower bound", cfgtest.Describe(g), sentence, i)
				}
			}
		}
	}
}

func TestFindsTheShortestAmbiguity(t *testing.T) {
	const longest = 5
	r := rand.New(rand.NewPCG(3, 4))
	ambiguous, proved := 0, 0
	for range cfgtest.Rounds(400) {
		g := cfgtest.Random(r)
		reduced := cfg.Reduce(g)
		want := longest + 1
		for sentence := range cfgtest.Sentences(longest) {
			if len(sentence) < want && cfgtest.Trees(g, sentence) > 1 {
				want = len(sentence)
			}
		}
		overlaps, reached := Overlaps(Prepare(reduced), budget(150_000))
		got := longest + 1
		for _, o := range overlaps {
			before, after, _ := reduced.Context(g.Productions[o.Productions[0]].Left)
			witness := slices.Concat(before, o.Phrase, after)
			if len(witness) <= 8 && cfgtest.Trees(g, witness) < 2 {
				t.Fatalf("%s\n%v has no second tree", cfgtest.Describe(g), witness)
			}
			got = min(got, len(witness))
		}
		if got != want {
			t.Fatalf("%s\nthe shortest witness has %d terminals, not %d", cfgtest.Describe(g), want, got)
		}
		if want <= longest {
			ambiguous++
		} else if reached == nil && !reduced.IsEmpty() {
			proved++
		}
	}
	if ambiguous == 0 || proved == 0 {
		t.Errorf("%d grammars were ambiguous and %d proved not to be; both must occur", ambiguous, proved)
	}
}

// Where nothing nests, a long input must come back to old states. Each grammar is ambiguous or right-recursive.
func TestStatesRepeat(t *testing.T) {
	for _, productions := range []string{"S=aS S=", "S=WV V=Wb W= W=Wa", "S=aT T=S T= T=bS", "S=LL L= L=La"} {
		g := cfgtest.Grammar(productions)
		a := New(Prepare(cfg.Reduce(g)), budget(1e9))
		letter := cfg.Symbol(slices.IndexFunc(g.Terminals, func(t cfg.Terminal) bool { return strings.Contains(t.Name, "a") }))
		if after(a, slices.Repeat([]cfg.Symbol{letter}, 1000)) == Dead || len(a.states.ends) > 6 {
			t.Errorf("%s: %d states", productions, len(a.states.ends))
		}
	}
}

func TestTrimKeepsTheState(t *testing.T) {
	g := cfgtest.Grammar("S=aSb S=")
	right := g.Productions[0].Right
	a := New(Prepare(cfg.Reduce(g)), budget(1e9))
	state := after(a, []cfg.Symbol{right[0], right[0]})
	a.moves = append(a.moves, make([]State, cacheBytes/4)...)
	state = a.Next(a.Trim(state), right[2])
	if len(a.moves) > 100 || a.Accepts(state) || !a.Accepts(a.Next(state, right[2])) {
		t.Errorf("after a trim, aabb is read wrongly, or %d moves are kept", len(a.moves))
	}
}

func TestContrastAgainstTheOracle(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	differing := 0
	for range cfgtest.Rounds(300) {
		// The second grammar lacks one production of the first.
		g := cfgtest.Random(r)
		other := *g
		dropped := r.IntN(len(g.Productions))
		other.Productions = slices.Delete(slices.Clone(g.Productions), dropped, dropped+1)
		differ := func(sentence []cfg.Symbol) bool {
			return (cfgtest.Trees(g, sentence) > 0) != (cfgtest.Trees(&other, sentence) > 0)
		}

		found := Contrast([2]*Grammar{Prepare(cfg.Reduce(g)), Prepare(cfg.Reduce(&other))}, []Letter{{1, 1}, {2, 2}}, budget(200_000))
		for _, letters := range found[:min(len(found), 3)] {
			var sentence []cfg.Symbol
			for _, letter := range letters {
				sentence = append(sentence, cfg.Symbol(letter+1))
			}
			if len(sentence) <= 8 && !differ(sentence) {
				t.Fatalf("%s\nwithout %d, %v has the same verdict", cfgtest.Describe(g), dropped, sentence)
			}
		}
		if len(found) > 0 {
			differing++
			continue
		}
		for sentence := range cfgtest.Sentences(4) {
			if differ(sentence) {
				t.Fatalf("%s\nwithout %d, %v is missed", cfgtest.Describe(g), dropped, sentence)
			}
		}
	}
	if differing == 0 {
		t.Error("no two grammars differed")
	}
}
