package control

import (
	"iter"

	"github.com/langspec/langspec/internal/value"
)

// ancestorsShown is the most ancestors that a Chain names.
const ancestorsShown = 10

// Chain says where a run is: a leaf, and the instructions that wait for it.
type Chain struct {
	Links   []Link // the leaf, then its parent, and so on
	Omitted int    // the ancestors beyond those
}

// Link is a node of a chain.
type Link struct {
	Op   *Op
	Text string // the instruction in brief, with the names of the places that are still to be filled
}

// NewChain returns the chain of the leaf at an offset from the top of a stack,
// whose nodes are given from the top down. It goes no further down than it must.
func NewChain(downwards iter.Seq[*Node], offset int) (chain Chain) {
	places := openPlaces{}
	for n := range downwards {
		awaited := places.visit(n)
		if offset > 0 {
			offset--
			continue
		}
		// Below a node lie the subtrees of its later siblings, and then its parent.
		// The next link is thus the first node whose depth is one less.
		if len(chain.Links) > 0 && n.Depth != chain.Omitted-1 {
			continue
		}
		chain.Links = append(chain.Links, Link{Op: n.Op, Text: n.print(awaited, value.Value.Brief)})
		chain.Omitted = n.Depth
		if len(chain.Links) > ancestorsShown {
			break
		}
	}
	return chain
}
