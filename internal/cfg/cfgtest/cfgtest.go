// Package cfgtest makes grammars and sentences for tests.
package cfgtest

import (
	"iter"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/diag"
)

// Rounds returns how many random cases to try: all, or a tenth under -short.
func Rounds(all int) int {
	if testing.Short() {
		return all / 10
	}
	return all
}

// Grammar reads productions such as "S=aSb S=". Capitals are nonterminals, and the first is the start.
func Grammar(productions string) *cfg.Grammar {
	g := cfg.New()
	symbols := map[rune]cfg.Symbol{}
	for production := range strings.FieldsSeq(productions) {
		var all []cfg.Symbol
		for _, c := range strings.Replace(production, "=", "", 1) {
			if _, ok := symbols[c]; !ok && 'A' <= c && c <= 'Z' {
				symbols[c] = g.AddNonterminal(string(c), diag.Pos{})
			} else if !ok {
				symbols[c] = g.AddTerminal(cfg.Terminal{Name: string(c), Literal: string(c)})
			}
			all = append(all, symbols[c])
		}
		g.AddProduction(cfg.Production{Left: all[0], Right: all[1:]})
	}
	g.Start = cfg.NonterminalAt(0)
	return g
}

// Random returns a small grammar over the terminals 1 and 2. Most have empty
// productions, cycles, useless symbols or ambiguity.
func Random(r *rand.Rand) *cfg.Grammar {
	g := cfg.New()
	for _, name := range []string{"a", "b"} {
		g.AddTerminal(cfg.Terminal{Name: name, Literal: name})
	}
	count := 1 + r.IntN(4)
	for i := range count {
		left := g.AddNonterminal("SABC"[i:i+1], diag.Pos{})
		for range 1 + r.IntN(3) {
			right := make([]cfg.Symbol, r.IntN(4))
			for j := range right {
				right[j] = cfg.Symbol(1 + r.IntN(2))
				if r.IntN(2) == 0 {
					right[j] = cfg.NonterminalAt(r.IntN(count))
				}
			}
			g.AddProduction(cfg.Production{Left: left, Right: right})
		}
	}
	g.Start = cfg.NonterminalAt(0)
	return g
}

// Rank gives terminals and productions random precedences.
func Rank(r *rand.Rand, g *cfg.Grammar) {
	associativities := [3]cfg.Associativity{1: cfg.Associativity(r.IntN(4)), 2: cfg.Associativity(r.IntN(4))}
	for i := 1; i < len(g.Terminals); i++ {
		level := r.IntN(3)
		g.Terminals[i].Precedence = cfg.Precedence{Level: level, Associativity: associativities[level]}
	}
	for i := range g.Productions {
		g.Productions[i].Level = r.IntN(3)
	}
}

// Sentences yields every string of the terminals 1 and 2 up to a length.
func Sentences(longest int) iter.Seq[[]cfg.Symbol] {
	return func(yield func([]cfg.Symbol) bool) {
		// The digits of a binary number below its leading 1 spell a sentence.
		for bits := 1; bits < 2<<longest; bits++ {
			var sentence []cfg.Symbol
			for rest := bits; rest > 1; rest >>= 1 {
				sentence = append(sentence, cfg.Symbol(1+rest&1))
			}
			if !yield(sentence) {
				return
			}
		}
	}
}

// Describe lists the productions, for the message of a failed test.
func Describe(g *cfg.Grammar) string {
	rules := make([]string, len(g.Productions))
	for i := range rules {
		rules[i] = g.Rule(i)
	}
	return strings.Join(rules, "; ")
}

// Phrase is a symbol between two positions.
type Phrase struct {
	Symbol   cfg.Symbol
	From, To int
}

// CountTrees returns how many trees each phrase has, up to most, given those of
// the terminals. It tries every split until nothing changes.
func CountTrees(g *cfg.Grammar, terminals map[Phrase]int, last, most int) map[Phrase]int {
	counts := terminals
	// ways counts the trees of a string of symbols, from the counts so far.
	var ways func(right []cfg.Symbol, from, to int) int
	ways = func(right []cfg.Symbol, from, to int) (n int) {
		if len(right) == 0 && from == to {
			return 1
		}
		for middle := from; len(right) > 0 && middle <= to; middle++ {
			if first := counts[Phrase{right[0], from, middle}]; first > 0 {
				n += first * ways(right[1:], middle, to)
			}
		}
		return n
	}
	for length := range last + 1 {
		for from := range last - length + 1 {
			for changed := true; changed; {
				changed = false
				sums := make([]int, len(g.Nonterminals))
				for _, p := range g.Productions {
					sums[p.Left.Index()] += ways(p.Right, from, from+length)
				}
				for i, n := range sums {
					if phrase := (Phrase{cfg.NonterminalAt(i), from, from + length}); min(n, most) > counts[phrase] {
						counts[phrase] = min(n, most)
						changed = true
					}
				}
			}
		}
	}
	return counts
}

// Trees returns how many trees a sentence has, up to two.
func Trees(g *cfg.Grammar, sentence []cfg.Symbol) int {
	terminals := map[Phrase]int{}
	for i, t := range sentence {
		terminals[Phrase{t, i, i + 1}] = 1
	}
	return CountTrees(g, terminals, len(sentence), 2)[Phrase{g.Start, 0, len(sentence)}]
}
