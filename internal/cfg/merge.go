package cfg

import (
	"fmt"
	"slices"
)

// mergeRounds bounds the refinement, which a long chain of rules would make quadratic.
const mergeRounds = 40

// Merged returns a grammar with the same symbols and sentences, in which
// nonterminals that have the same alternatives are replaced by the first of them.
//
// It is Moore's refinement: all nonterminals start in one class, and a class is
// split until its members have the same alternatives, written in classes. With
// A -> 'x' A | 'y' and B -> 'x' B | 'y', nothing ever tells A from B.
func (g *Grammar) Merged() *Grammar {
	class := make([]Symbol, len(g.Nonterminals)) // each is named by its first member
	for i := range class {
		class[i] = NonterminalAt(0)
	}
	for range mergeRounds {
		finer := g.refine(class)
		if slices.Equal(finer, class) {
			merged := *g
			merged.Start = class[g.Start.Index()]
			merged.Productions = nil
			merged.Origins = nil
			merged.TopDown = nil
			for _, p := range g.Productions {
				if class[p.Left.Index()] == p.Left {
					p.Right = inClasses(p.Right, class)
					merged.Productions = append(merged.Productions, p)
				}
			}
			return &merged
		}
		class = finer
	}
	return g
}

// refine splits each class by the alternatives of its members.
func (g *Grammar) refine(class []Symbol) []Symbol {
	alternatives := make([][]string, len(class))
	for _, p := range g.Productions {
		left := p.Left.Index()
		alternatives[left] = append(alternatives[left], fmt.Sprint(inClasses(p.Right, class)))
	}
	finer := make([]Symbol, len(class))
	first := map[string]Symbol{}
	for i := range class {
		slices.Sort(alternatives[i])
		key := fmt.Sprint(class[i], slices.Compact(alternatives[i]))
		if _, known := first[key]; !known {
			first[key] = NonterminalAt(i)
		}
		finer[i] = first[key]
	}
	return finer
}

func inClasses(symbols, class []Symbol) []Symbol {
	renamed := slices.Clone(symbols)
	for i, s := range symbols {
		if !s.IsTerminal() {
			renamed[i] = class[s.Index()]
		}
	}
	return renamed
}
