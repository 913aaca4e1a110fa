package parser

import (
	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/limit"
)

// A turn is a departure from the first derivations. The ambiguous phrases of a
// tree are numbered in preorder, and at one of them it takes another derivation.
// With the turns before it, it describes a whole tree.
type turn struct {
	phrase, derivation int
	earlier            *turn
}

// EachTree yields every tree of the program that one tree is of, until yield
// returns false. Those with the fewest turns come first, so that endlessly
// many variants of one phrase hide no other. The next one overwrites a tree.
func (p *Parser) EachTree(one *Tree, budget *limit.Budget, yield func(*Tree) bool) *limit.Error {
	g, err := p.general()
	if err != nil {
		return err
	}
	f, _, err := g.Parse(lattice(one.Tokens), budget)
	if f == nil {
		return err
	}
	tree := &Tree{Grammar: one.Grammar, Text: one.Text, Tokens: one.Tokens}
	e := enumeration{forest: f, budget: budget, queue: []*turn{{phrase: -1}}}
	return limit.Catch(func() {
		for len(e.queue) > 0 {
			e.startTree()
			g.fill(tree, f, budget, e.pick)
			if !yield(tree) {
				return
			}
		}
	})
}

// The costs of a tree and of a phrase, in steps, cover what the caller of EachTree does with them too.
const (
	treeSteps   = 1000
	phraseSteps = 10
)

// An enumeration goes breadth first through the lists of turns. Building a tree
// queues its successors: the tree whose last turn takes the next derivation, and
// those with one more turn at a later phrase. So each tree is queued once.
type enumeration struct {
	forest *earley.Forest
	budget *limit.Budget
	queue  []*turn

	// The tree in hand.
	last        *turn
	derivations map[int]int // by phrase, for those with a turn
	phrase      int         // the number of the last ambiguous phrase that was picked
}

func (e *enumeration) startTree() {
	e.budget.Charge(treeSteps)
	e.last = e.queue[0]
	e.queue = e.queue[1:]
	e.phrase = -1
	e.derivations = map[int]int{}
	for t := e.last; t != nil; t = t.earlier {
		e.derivations[t.phrase] = t.derivation
	}
}

// pick is the picker for the tree in hand.
func (e *enumeration) pick(n earley.Node, buffer []earley.Node) (int, []earley.Node) {
	e.budget.Charge(phraseSteps)
	if !e.forest.IsAmbiguous(n) {
		return e.forest.First(n, buffer)
	}
	e.phrase++
	if e.phrase > e.last.phrase {
		e.queue = append(e.queue, &turn{e.phrase, 1, e.last})
	}
	index := e.derivations[e.phrase]
	e.budget.Charge(int64(index))
	production, buffer, more := derivation(e.forest, n, index, buffer)
	if more && e.phrase == e.last.phrase {
		e.queue = append(e.queue, &turn{e.phrase, index + 1, e.last.earlier})
	}
	return production, buffer
}

// derivation is Forest.First for the derivation with an index, and reports whether another follows.
func derivation(f *earley.Forest, n earley.Node, index int, buffer []earley.Node) (production int, _ []earley.Node, more bool) {
	count := 0
	for p, children := range f.Derivations(n) {
		if count > index {
			return production, buffer, true
		}
		if count == index {
			production = p
			buffer = append(buffer, children...)
		}
		count++
	}
	return production, buffer, false
}
