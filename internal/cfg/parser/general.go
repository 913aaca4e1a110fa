package parser

import (
	"strings"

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
	original []int32 // for an unfolded grammar, else nil
}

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

// fill builds the tree of the derivations that pick chooses, in the manner of Forest.First.
func (g *general) fill(tree *Tree, f *earley.Forest, budget *limit.Budget, pick func(earley.Node, []earley.Node) (int, []earley.Node)) Result {
	type frame struct{ production, first, next int32 } // first and next index waiting
	var frames []frame
	var waiting []earley.Node
	var built []int32
	r := Result{Verdict: spec.Accept, Tree: tree}
	enter := func(n earley.Node) {
		first := int32(len(waiting))
		var p int
		p, waiting = pick(n, waiting)
		frames = append(frames, frame{g.production(p), first, first})
		r.Ambiguous = r.Ambiguous || f.IsAmbiguous(n)
	}
	token := 0
	tree.empty()
	for enter(f.Root()); len(frames) > 0; {
		top := &frames[len(frames)-1]
		if int(top.next) < len(waiting) {
			child := waiting[top.next]
			if top.next++; child.IsLeaf() {
				built = append(built, ^int32(token))
				token++
			} else {
				enter(child)
			}
			continue
		}
		depth := len(built) - int(top.next-top.first)
		built = append(built[:depth], tree.add(top.production, built[depth:], token))
		frames, waiting = frames[:len(frames)-1], waiting[:top.first]
		if !budget.Spend(1) {
			return Limited(tree.Pos(^int32(token)), budget.Err())
		}
		if tree.isFull() {
			return Limited(tree.Pos(^int32(token)), tooManyNodes())
		}
	}
	return r
}

// accept fills the tree with the first derivations of the forest, and looks for a second.
func (g *general) accept(tree *Tree, f *earley.Forest, budget *limit.Budget) Result {
	r := g.fill(tree, f, budget, f.First)
	if r.Ambiguous {
		a := g.ambiguity(f, 0, int32(len(tree.Tokens)), func(token int) string { return showToken(tree, token) })
		r.Diagnostics.Warnf(tree.span(a.From, a.To), diag.Ambiguous, "the program has more than one tree: this %s can be read in two ways", a.Name).
			Details = a.Readings
		r.Cause = a.Readings[0].Pos
	}
	return r
}

// Ambiguity is a phrase with two trees.
type Ambiguity struct {
	Name     string // of its nonterminal
	From, To int32  // tokens
	// Readings are the two trees in brackets, each at the production of its root.
	Readings []diag.Detail
}

func (g *general) ambiguity(f *earley.Forest, first, last int32, leaf func(token int) string) *Ambiguity {
	n, ok := smallestAmbiguous(f, first, last)
	if !ok {
		return nil
	}
	a := &Ambiguity{}
	a.From, a.To = f.Span(n)
	for p, children := range f.Derivations(n) {
		production := g.grammar.Productions[g.production(p)]
		a.Name = g.grammar.Name(production.Left)
		text := []string{"as ", "or "}[len(a.Readings)] + g.reading(f, production, children, leaf)
		if a.Readings = append(a.Readings, diag.Detail{Pos: production.Pos, Text: text}); len(a.Readings) == 2 {
			break
		}
	}
	return a
}

// smallestAmbiguous returns the shortest phrase with two derivations that
// touches a stretch of positions, the leftmost among equals.
func smallestAmbiguous(f *earley.Forest, first, last int32) (best earley.Node, found bool) {
	seenNode, seenPrefix := make([]bool, f.Size()), make([]bool, f.Prefixes())
	var bestFrom, bestTo int32
	var prefixes []earley.Prefix
	visit := func(n earley.Node) {
		if n.IsLeaf() || seenNode[n] {
			return
		}
		seenNode[n] = true
		from, to := f.Span(n)
		if to < first || from > last {
			return
		}
		if (!found || to-from < bestTo-bestFrom || to-from == bestTo-bestFrom && from <= bestFrom) && f.IsAmbiguous(n) {
			best, bestFrom, bestTo, found = n, from, to, true
		}
		for _, right := range f.Alternatives(n) {
			prefixes = append(prefixes, right)
		}
	}
	for visit(f.Root()); len(prefixes) > 0; {
		p := prefixes[len(prefixes)-1]
		prefixes = prefixes[:len(prefixes)-1]
		for before, last := range f.Splits(p) {
			if visit(last); !seenPrefix[before] {
				seenPrefix[before] = true
				prefixes = append(prefixes, before)
			}
		}
	}
	return best, found
}

// readingTokens is the longest stretch of a reading that is shown in full.
const readingTokens = 12

// reading writes a derivation as E[E[1 + 2] + E[3]]. Two readings differ at their roots, so one level is enough.
func (g *general) reading(f *earley.Forest, p cfg.Production, children []earley.Node, leaf func(token int) string) string {
	words := make([]string, len(children))
	for i, child := range children {
		from, to := f.Span(child)
		if words[i] = strings.Join(elide(int(from), int(to), readingTokens, leaf), " "); !child.IsLeaf() {
			words[i] = g.grammar.Name(p.Right[i]) + "[" + words[i] + "]"
		}
	}
	return g.grammar.Name(p.Left) + "[" + strings.Join(words, " ") + "]"
}

// elide returns the words from one index up to another, or just their ends if there are more than most.
func elide(from, to, most int, word func(int) string) []string {
	var words []string
	for i := from; i < to; i++ {
		if to-from > most && i == from+most/2 {
			words, i = append(words, "…"), to-most/2
		}
		words = append(words, word(i))
	}
	return words
}
