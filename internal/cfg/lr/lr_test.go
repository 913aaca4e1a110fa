package lr

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/cfgtest"
	"github.com/langspec/langspec/internal/limit"
)

type item1 struct {
	item  cfg.Item
	ahead cfg.Symbol
}

// naiveLR1 builds the canonical item sets as the textbooks define them.
func naiveLR1(g *cfg.Reduced) (states [][]item1) {
	add := func(set []item1) {
		for i := 0; i < len(set); i++ {
			if next := g.Next(set[i].item); !next.IsTerminal() {
				aheads := g.NewSet()
				g.AddFirst(aheads, append(slices.Clone(g.Rest(set[i].item+1)), set[i].ahead))
				for t := range aheads.All() {
					for _, p := range g.Alternatives(next) {
						if it := (item1{g.FirstItem(p), t}); !slices.Contains(set, it) {
							set = append(set, it)
						}
					}
				}
			}
		}
		slices.SortFunc(set, func(a, b item1) int { return int(a.item-b.item)*8 + int(a.ahead-b.ahead) })
		if !slices.ContainsFunc(states, func(s []item1) bool { return slices.Equal(s, set) }) {
			states = append(states, set)
		}
	}
	add([]item1{{cfg.StartItem, cfg.End}})
	for i := 0; i < len(states); i++ {
		kernels := map[cfg.Symbol][]item1{}
		for _, it := range states[i] {
			if next := g.Next(it.item); next != cfg.Nothing && next != cfg.End {
				kernels[next] = append(kernels[next], item1{it.item + 1, it.ahead})
			}
		}
		for _, kernel := range kernels {
			add(kernel)
		}
	}
	return states
}

// facts lists which lookaheads each item has in a state of which core.
func facts(states [][]item1) map[string]bool {
	all := map[string]bool{}
	for _, s := range states {
		var core []cfg.Item
		for _, it := range s {
			core = append(core, it.item)
		}
		slices.Sort(core)
		core = slices.Compact(core)
		for _, it := range s {
			all[fmt.Sprint(core, it)] = true
		}
	}
	return all
}

func itemSets(a *Automaton) [][]item1 {
	states := make([][]item1, len(a.States))
	for i := range states {
		for source, item := range a.Items(&a.States[i]) {
			for t := range a.States[i].Lookaheads[source].All() {
				states[i] = append(states[i], item1{item, t})
			}
		}
	}
	return states
}

func TestLookaheadsAgreeWithTheDefinition(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 500 {
		g := cfg.Reduce(cfgtest.Random(r))
		cores, _ := Cores(g)
		canonical, _ := LR1(cores, limit.Work{}.Budget(1e7))
		want := naiveLR1(g)
		if len(canonical.States) != len(want) {
			t.Fatalf("%s: %d canonical states, want %d", cfgtest.Describe(g.Grammar), len(canonical.States), len(want))
		}
		for _, a := range []*Automaton{LALR1(cores), canonical} {
			if fmt.Sprint(facts(itemSets(a))) != fmt.Sprint(facts(want)) {
				t.Fatalf("%s: the lookaheads differ", cfgtest.Describe(g.Grammar))
			}
		}
	}
}

func TestClasses(t *testing.T) {
	for grammar, want := range map[string]string{
		"S=(S) S=x":                       "lr0 slr1 lalr1 lr1",
		"S=Sa S=a":                        "lr0 slr1 lalr1 lr1",
		"S=aS S=a":                        "slr1 lalr1 lr1",
		"S=L:R S=R L=*R L=i R=L":          "lalr1 lr1",
		"S=aAd S=bBd S=aBe S=bAe A=c B=c": "lr1",
		"S=Lab L=aL L=a":                  "",
	} {
		cores, _ := Cores(cfg.Reduce(cfgtest.Grammar(grammar)))
		canonical, _ := LR1(cores, limit.Work{}.Budget(1e6))
		var got []string
		for i, a := range []*Automaton{LR0(cores), SLR1(cores), LALR1(cores), canonical} {
			if _, conflict := a.FirstConflict(); !conflict {
				got = append(got, []string{"lr0", "slr1", "lalr1", "lr1"}[i])
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s is %v, want %s", grammar, got, want)
		}
	}
}
