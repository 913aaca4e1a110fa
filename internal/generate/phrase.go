package generate

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lex"
)

// phrase is a derivation tree. It never changes, so programs share their phrases.
type phrase struct {
	symbol     cfg.Symbol
	production int32 // -1 for a token
	size       int   // in tokens
	text       string
	children   []*phrase
}

func leaf(terminal cfg.Symbol, text string) *phrase {
	return &phrase{symbol: terminal, production: -1, size: 1, text: text}
}

func (g *source) node(production int32, children []*phrase) *phrase {
	p := &phrase{symbol: g.Productions[production].Left, production: production, children: children}
	for _, child := range children {
		p.size += child.size
	}
	return p
}

func (p *phrase) isToken() bool { return p.production < 0 }
func (p *phrase) isNode() bool  { return p.production >= 0 }

// core passes over productions such as Expr -> Term, or Sum -> Term ('+' Term)*
// with no operator, down to the node that says what a phrase is.
func (p *phrase) core() *phrase {
	for inner := p.passedOn(); inner != nil; inner = p.passedOn() {
		p = inner
	}
	return p
}

// passedOn returns the child node that has all the tokens of a phrase, or nil.
func (p *phrase) passedOn() *phrase {
	for _, child := range p.children {
		if child.size > 0 || len(p.children) == 1 {
			if child.size == p.size && child.isNode() {
				return child
			}
			break
		}
	}
	return nil
}

func (p *phrase) words() []lex.Word { return p.appendWords(make([]lex.Word, 0, p.size)) }

func (p *phrase) appendWords(words []lex.Word) []lex.Word {
	if p.isToken() {
		return append(words, lex.Word{Terminal: p.symbol, Text: p.text})
	}
	for _, child := range p.children {
		if child.size > 0 {
			words = child.appendWords(words)
		}
	}
	return words
}

// withChild returns a node with another phrase as one of its children.
func (g *source) withChild(p *phrase, at int, child *phrase) *phrase {
	children := slices.Clone(p.children)
	children[at] = child
	return g.node(p.production, children)
}

// mapTokens returns a phrase with each of its tokens replaced.
func (g *source) mapTokens(p *phrase, replace func(token *phrase) *phrase) *phrase {
	if p.isToken() {
		return replace(p)
	}
	if p.size == 0 {
		return p
	}
	children := make([]*phrase, len(p.children))
	for i, child := range p.children {
		children[i] = g.mapTokens(child, replace)
	}
	return g.node(p.production, children)
}

// spot is a phrase at its place in a tree.
type spot struct {
	*phrase
	parent int32 // an index into the outline, or -1
	at     int32 // among the children of the parent
	from   int32 // the number of tokens before it
	end    int32 // the index after its last descendant
}

// outline lists the spots of a tree in preorder. An empty phrase has no spots inside it.
type outline []spot

func newOutline(root *phrase) outline {
	o := make(outline, 0, 3*root.size+1)
	o.add(spot{phrase: root, parent: -1})
	return o
}

func (o *outline) add(s spot) {
	index := int32(len(*o))
	*o = append(*o, s)
	if s.size > 0 {
		from := s.from
		for at, child := range s.children {
			o.add(spot{phrase: child, parent: index, at: int32(at), from: from})
			from += int32(child.size)
		}
	}
	(*o)[index].end = int32(len(*o))
}

func (o outline) root() *phrase { return o[0].phrase }

// isOutermost reports whether a spot is not directly inside another of its symbol, as the start of a list is.
func (o outline) isOutermost(i int) bool {
	return o[i].parent < 0 || o[o[i].parent].symbol != o[i].symbol
}

// topOfChain returns the outermost spot that has just the tokens of one.
func (o outline) topOfChain(i int) int {
	for o[i].parent >= 0 && o[o[i].parent].size == o[i].size {
		i = int(o[i].parent)
	}
	return i
}

// replace returns the tree with another phrase at one spot, or nil if that phrase is nil.
func (g *source) replace(o outline, i int, p *phrase) *phrase {
	if p == nil {
		return nil
	}
	for ; o[i].parent >= 0; i = int(o[i].parent) {
		p = g.withChild(o[o[i].parent].phrase, int(o[i].at), p)
	}
	return p
}
