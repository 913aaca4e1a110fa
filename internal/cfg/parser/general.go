package parser

import (
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/cfg/lr"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// general is Earley's parser for the trees that an automaton allows.
type general struct {
	*earley.Parser
	grammar  *cfg.Reduced
	original []int32 // by production of an unfolded grammar: the one that it stands for; else nil
}

// newGeneral returns the parser for the grammar itself, unless the automaton has
// lost actions. Then it is for the grammar that is unfolded from that automaton.
func newGeneral(g *cfg.Reduced, automaton func() (*lr.Automaton, *limit.Error), mayBeNarrowed bool) (*general, *limit.Error) {
	if mayBeNarrowed {
		a, err := automaton()
		if err != nil {
			return nil, err
		}
		if a.Narrowed {
			u, err := a.Unfold()
			if err != nil {
				return nil, err
			}
			return &general{earley.NewRestricted(cfg.Reduce(u.Grammar), u.Refused), g, u.Original}, nil
		}
	}
	return &general{Parser: earley.New(g), grammar: g}, nil
}

// production returns the production of the grammar that one of the forest stands for.
func (g *general) production(p int) int32 {
	if g.original != nil {
		return g.original[p]
	}
	return int32(p)
}

// A picker chooses a derivation of a phrase, and appends its children to a buffer, as Forest.First does.
type picker func(n earley.Node, buffer []earley.Node) (production int, children []earley.Node)

// fill builds the tree of the derivations that pick chooses, and reports whether
// any of its phrases has another. It walks the forest with a stack of its own.
func (g *general) fill(tree *Tree, f *earley.Forest, budget *limit.Budget, pick picker) (ambiguous bool) {
	// A frame is an unfinished phrase. Its children are children[first:], of which those from next on are still to be built.
	type frame struct{ production, first, next int32 }
	var frames []frame
	var children []earley.Node
	var built []int32 // the finished children of all frames, as a Tree has them
	enter := func(n earley.Node) {
		first := int32(len(children))
		var p int
		p, children = pick(n, children)
		frames = append(frames, frame{g.production(p), first, first})
		ambiguous = ambiguous || f.IsAmbiguous(n)
	}
	token := 0
	tree.empty()
	enter(f.Root())
	for len(frames) > 0 {
		top := &frames[len(frames)-1]
		if int(top.next) < len(children) {
			child := children[top.next]
			top.next++
			if child.IsLeaf() {
				built = append(built, ^int32(token))
				token++
			} else {
				enter(child)
			}
			continue
		}
		// The phrase is finished, and takes the place of its children.
		depth := len(built) - int(top.next-top.first)
		built = append(built[:depth], tree.add(top.production, built[depth:], token))
		children = children[:top.first]
		frames = frames[:len(frames)-1]
		budget.Charge(1)
		tree.checkSize()
	}
	return ambiguous
}

// accept fills the tree with the first derivations of the forest, and looks for a second.
func (g *general) accept(tree *Tree, f *earley.Forest, budget *limit.Budget) Result {
	r := Result{Verdict: spec.Accept, Tree: tree}
	reached := limit.Catch(func() { r.Ambiguous = g.fill(tree, f, budget, f.First) })
	if reached != nil {
		return Limited(tree.frontier(), reached)
	}
	if r.Ambiguous {
		a := g.ambiguity(f, 0, int32(len(tree.Tokens)), tree.showTokens)
		r.Diagnostics.Warnf(tree.span(a.From, a.To), diag.Ambiguous, "the program has more than one tree: this %s can be read in two ways", a.Name).
			Details = a.Readings
		r.Cause = a.Readings[0].Pos
	}
	return r
}
