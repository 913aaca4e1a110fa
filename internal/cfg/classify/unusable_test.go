package classify

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/cfgtest"
	"github.com/langspec/langspec/internal/cfg/lr"
)

// usedByTable runs every choice that a table allows on a sentence, with a bounded
// stack, and marks the productions of the runs that accept.
func usedByTable(a *lr.Automaton, sentence []cfg.Symbol, used []bool) {
	const tallest = 8
	input := append(slices.Clone(sentence), cfg.End)
	accepts := map[string]bool{} // false while a configuration is being tried, which cuts off loops
	var run func(stack []int32, at int) bool
	run = func(stack []int32, at int) bool {
		key := fmt.Sprint(stack, at)
		if answer, seen := accepts[key]; seen || len(stack) > tallest {
			return answer
		}
		accepts[key] = false
		state := &a.States[stack[len(stack)-1]]
		to := state.Next(input[at])
		answer := to == lr.Accept || to != lr.NoState && run(append(slices.Clip(stack), to), at+1)
		for _, r := range state.Reductions {
			p := a.Grammar.Productions[r.Production]
			below := slices.Clip(stack[:len(stack)-len(p.Right)])
			if r.Applies(input[at]) && run(append(below, a.States[below[len(below)-1]].Next(p.Left)), at) {
				used[r.Production] = true
				answer = true
			}
		}
		accepts[key] = answer
		return answer
	}
	run([]int32{0}, 0)
}

func TestNoSentenceUsesAnUnusableProduction(t *testing.T) {
	r := rand.New(rand.NewPCG(12, 12))
	reported := 0
	for i := range rounds(1500) {
		g := cfgtest.Random(r)
		cfgtest.Rank(r, g)
		cores, _ := lr.Cores(cfg.Reduce(g))
		a := lr.LALR1(cores)
		if i%2 == 0 {
			a = a.PreferShift()
		}
		unusable := a.Unusable()
		if len(unusable) == 0 {
			continue
		}
		used := make([]bool, len(g.Productions))
		for sentence := range cfgtest.Sentences(4) {
			usedByTable(a, sentence, used)
		}
		for _, p := range unusable {
			reported++
			if used[p] {
				t.Fatalf("%s (%+v): a sentence uses %s", cfgtest.Describe(g), g, g.Rule(int(p)))
			}
		}
	}
	if reported == 0 {
		t.Fatal("no grammar had an unusable production")
	}
}

// rounds returns how many random cases to try: a tenth under -short.
func rounds(full int) int {
	if testing.Short() {
		return full / 10
	}
	return full
}
