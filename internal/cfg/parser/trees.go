package parser

import (
	"cmp"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/limit"
)

// A turn is a departure from the first derivations: at the so-manyth ambiguous
// phrase of a tree, in preorder, it takes another one.
type turn struct {
	phrase, derivation int
	earlier            *turn
}

// EachTree yields every tree of the program that one tree is of, until yield
// returns false. Those with the fewest turns come first, so that endlessly
// many variants of one phrase hide no other. The next one overwrites a tree.
func (p *Parser) EachTree(one *Tree, budget *limit.Budget, yield func(*Tree) bool) *limit.Error {
	// The costs of a tree and of a phrase, in steps, cover what the caller does with them too.
	const treeSteps, phraseSteps = 1000, 10
	g, err := p.general()
	if err != nil {
		return err
	}
	f, _, err := g.Parse(lattice(one.Tokens), budget)
	if f == nil {
		return err
	}
	tree := &Tree{Grammar: one.Grammar, Text: one.Text, Tokens: one.Tokens}
	for queue := []*turn{{phrase: -1}}; len(queue) > 0 && budget.Spend(treeSteps); queue = queue[1:] {
		last, wanted, phrase := queue[0], map[int]int{}, -1
		for t := last; t != nil; t = t.earlier {
			wanted[t.phrase] = t.derivation
		}
		pick := func(n earley.Node, buffer []earley.Node) (int, []earley.Node) {
			if budget.Spend(phraseSteps); !f.IsAmbiguous(n) {
				return f.First(n, buffer)
			}
			if phrase++; phrase > last.phrase {
				queue = append(queue, &turn{phrase, 1, last})
			}
			production, buffer, more := derivation(f, n, wanted[phrase], buffer)
			if budget.Spend(int64(wanted[phrase])); more && phrase == last.phrase {
				queue = append(queue, &turn{phrase, last.derivation + 1, last.earlier})
			}
			return production, buffer
		}
		if r := g.fill(tree, f, budget, pick); r.Tree == nil {
			return cmp.Or(budget.Err(), tooManyNodes())
		}
		if !yield(tree) {
			return nil
		}
	}
	return budget.Err()
}

// derivation is Forest.First for the derivation with an index, and reports whether another follows.
func derivation(f *earley.Forest, n earley.Node, index int, buffer []earley.Node) (production int, _ []earley.Node, more bool) {
	for p, children := range f.Derivations(n) {
		if index < 0 {
			return production, buffer, true
		}
		if index--; index < 0 {
			production, buffer = p, append(buffer, children...)
		}
	}
	return production, buffer, false
}
