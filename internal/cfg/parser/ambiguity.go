package parser

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

// Ambiguity is a phrase with two trees.
type Ambiguity struct {
	Name     string // of its nonterminal
	From, To int32  // tokens
	// Readings are the two trees in brackets, each at the production of its root.
	Readings []diag.Detail
}

// Ambiguity returns the smallest phrase that touches a position of a sentence and has
// two trees, after precedence and before preference; or nil if there is none or work ran out.
func (p *Parser) Ambiguity(sentence []cfg.Symbol, at int, budget *limit.Budget) *Ambiguity {
	g, err := p.general()
	if err != nil {
		return nil
	}
	tokens := make([]lex.Token, len(sentence)+1)
	for i, t := range sentence {
		tokens[i].Terminal = t
	}
	forest, _, _ := g.Sample(lattice(tokens), budget)
	if forest == nil {
		return nil
	}
	return g.ambiguity(forest, int32(at), int32(at), func(from, to int) string {
		return elide(from, to, func(token int) string { return p.Grammar.Name(sentence[token]) })
	})
}

// ambiguity describes the smallest ambiguous phrase that touches a stretch of
// positions, or returns nil. Show says how to show the tokens from one up to another.
func (g *general) ambiguity(f *earley.Forest, first, last int32, show func(from, to int) string) *Ambiguity {
	n, ok := smallestAmbiguous(f, first, last)
	if !ok {
		return nil
	}
	a := &Ambiguity{}
	a.From, a.To = f.Span(n)
	openings := []string{"as ", "or "}
	for p, children := range f.Derivations(n) {
		production := g.grammar.Productions[g.production(p)]
		a.Name = g.grammar.Name(production.Left)
		text := openings[len(a.Readings)] + g.reading(f, production, children, show)
		a.Readings = append(a.Readings, diag.Detail{Pos: production.Pos, Text: text})
		if len(a.Readings) == len(openings) {
			break
		}
	}
	return a
}

// smallestAmbiguous returns the shortest phrase with two derivations that
// touches a stretch of positions, the leftmost among equals.
func smallestAmbiguous(f *earley.Forest, first, last int32) (best earley.Node, found bool) {
	seenNode := make([]bool, f.Size())
	seenPrefix := make([]bool, f.Prefixes())
	var prefixes []earley.Prefix // those whose members are still to be visited
	beatsBest := func(from, to int32) bool {
		bestFrom, bestTo := f.Span(best)
		return to-from < bestTo-bestFrom || to-from == bestTo-bestFrom && from <= bestFrom
	}
	visit := func(n earley.Node) {
		if n.IsLeaf() || seenNode[n] {
			return
		}
		seenNode[n] = true
		from, to := f.Span(n)
		if to < first || from > last {
			return
		}
		if (!found || beatsBest(from, to)) && f.IsAmbiguous(n) {
			best = n
			found = true
		}
		for _, right := range f.Alternatives(n) {
			prefixes = append(prefixes, right)
		}
	}
	visit(f.Root())
	for len(prefixes) > 0 {
		p := prefixes[len(prefixes)-1]
		prefixes = prefixes[:len(prefixes)-1]
		for before, member := range f.Splits(p) {
			visit(member)
			if !seenPrefix[before] {
				seenPrefix[before] = true
				prefixes = append(prefixes, before)
			}
		}
	}
	return best, found
}

// reading writes a derivation as E[E[1 + 2] + E[3]]. Two readings differ at their roots, so one level is enough.
// A list is written with its items in a row, and not as the shorter list and its last item.
func (g *general) reading(f *earley.Forest, p cfg.Production, children []earley.Node, show func(from, to int) string) string {
	var words []string // last first
	for {
		lengthens := len(p.Right) > 1 && p.Right[0] == p.Left && g.grammar.IsHelper(p.Left)
		for i, child := range slices.Backward(children) {
			from, to := f.Span(child)
			word := show(int(from), int(to))
			switch {
			case i == 0 && lengthens:
			case child.IsLeaf():
				words = append(words, word)
			default:
				words = append(words, g.grammar.Name(p.Right[i])+"["+word+"]")
			}
		}
		if !lengthens {
			break
		}
		if len(words) >= longestStretch {
			words = append(words, "…")
			break
		}
		var shorter int
		shorter, children = f.First(children[0], nil)
		p = g.grammar.Productions[g.production(shorter)]
	}
	slices.Reverse(words)
	return g.grammar.Name(p.Left) + "[" + strings.Join(words, " ") + "]"
}
