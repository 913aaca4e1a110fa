package generate

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/engine"
)

// mergeRounds bounds the refinement, which a long chain of rules would make quadratic.
const mergeRounds = 40

// merged returns context-free productions in which nonterminals with the same
// alternatives are one, and the start symbol. A skeleton has many such, and a
// phrase can only be moved between places of one symbol.
func merged(syntax *engine.Syntax) (productions []engine.SyntaxRule, start int) {
	// Each symbol's class is named by its first member. The nonterminals start in one class, -1.
	class := make([]int, len(syntax.Symbols))
	for i, s := range syntax.Symbols {
		if class[i] = -1; s.IsTerminal() {
			class[i] = i
		}
	}
	rename := func(symbols []int) []int {
		out := make([]int, len(symbols))
		for i, s := range symbols {
			out[i] = class[s]
		}
		return out
	}
	for range mergeRounds {
		alternatives := make([][]string, len(class))
		for _, r := range syntax.Productions {
			alternatives[r.Left[0]] = append(alternatives[r.Left[0]], fmt.Sprint(rename(r.Right)))
		}
		finer, first := slices.Clone(class), map[string]int{}
		for i, s := range syntax.Symbols {
			if slices.Sort(alternatives[i]); !s.IsTerminal() {
				key := fmt.Sprint(class[i], slices.Compact(alternatives[i]))
				if _, known := first[key]; !known {
					first[key] = i
				}
				finer[i] = first[key]
			}
		}
		if slices.Equal(finer, class) {
			for _, r := range syntax.Productions {
				if class[r.Left[0]] == r.Left[0] {
					productions = append(productions, engine.SyntaxRule{Left: r.Left, Right: rename(r.Right)})
				}
			}
			return productions, class[syntax.Start]
		}
		class = finer
	}
	return syntax.Productions, syntax.Start
}
