package regular

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/cfgtest"
	"github.com/langspec/langspec/internal/limit"
)

func accepts(a *Automaton, state int32, sentence []cfg.Symbol) bool {
	for _, t := range sentence {
		i := slices.IndexFunc(a.States[state].Moves, func(m Move) bool { return m.Terminal == t })
		if i < 0 {
			return false
		}
		state = a.States[state].Moves[i].To
	}
	return a.States[state].Final
}

// The DFA must accept the language of the grammar, and its states must all have different languages, none empty.
func TestMinimalDFA(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for tried := 0; tried < cfgtest.Rounds(600); {
		g := cfg.Reduce(cfgtest.Random(r))
		if notRight, notLeft := Obstacles(g.Grammar); notRight >= 0 && notLeft >= 0 || g.IsEmpty() || len(g.Productions) < 4 {
			continue
		}
		tried++
		nfa, _ := NFA(g)
		dfa, _ := MinimalDFA(nfa, limit.Work{}.Budget(1e6))
		for sentence := range cfgtest.Sentences(4) {
			if accepts(dfa, 0, sentence) != (cfgtest.Trees(g.Grammar, sentence) > 0) {
				t.Fatalf("%s: the DFA is wrong about %s", cfgtest.Describe(g.Grammar), g.Spell(sentence))
			}
		}
		languages := map[string]bool{fmt.Sprint([][]cfg.Symbol(nil)): true}
		for state := range int32(len(dfa.States)) {
			var language [][]cfg.Symbol
			for sentence := range cfgtest.Sentences(min(len(dfa.States), 9)) {
				if accepts(dfa, state, sentence) {
					language = append(language, sentence)
				}
			}
			languages[fmt.Sprint(language)] = true
		}
		if len(languages) != len(dfa.States)+1 {
			t.Fatalf("%s: a state is dead, or like another", cfgtest.Describe(g.Grammar))
		}
	}
}
