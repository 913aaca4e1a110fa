package earley

import (
	"iter"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/flat"
)

// Forest holds all trees of an input, shared, packed and binarised. It has
// cycles if the grammar does, but the first derivation of each node, followed
// downwards, gives a finite tree. Only what Root reaches is meaningful.
type Forest struct {
	g            *cfg.Reduced
	in           *Lattice
	root         Node
	goals        *flat.Array[goal]
	nodes        flat.Array[node]
	alternatives flat.Array[alternative]
	splits       flat.Array[split]
}

// Node is a phrase, numbered below Forest.Size, or if negative a leaf.
type Node int32

// IsLeaf reports whether n is a terminal.
func (n Node) IsLeaf() bool { return n < 0 }

// Edge returns the index of a leaf in Lattice.Edges.
func (n Node) Edge() int { return int(^n) }

// Prefix is the first few members of a production over a stretch of the input.
type Prefix int32

// NoPrefix is the prefix of no members.
const NoPrefix Prefix = 0

// A node is a goal with the position at which it ends, and its first alternative.
type node struct {
	goal, to int32
	alternative
}

// An alternative is a production of a node, with all that it has read.
type alternative struct {
	production int32
	right      Prefix
	other      int32 // the next alternative of the node, or 0
}

// A split is one way to read a prefix. A Prefix is the index of its first split.
type split struct {
	before Prefix
	last   Node
	other  int32 // the next split of the prefix, or 0
}

func newForest(g *cfg.Reduced, in *Lattice, goals *flat.Array[goal]) *Forest {
	f := &Forest{g: g, in: in, goals: goals}
	f.nodes.Add(node{})
	f.alternatives.Add(alternative{})
	f.splits.Add(split{})
	return f
}

func (f *Forest) bytes() int64 {
	return bytesOf(&f.nodes) + bytesOf(&f.alternatives) + bytesOf(&f.splits)
}

func (f *Forest) newNode(goal, to, production int32, right Prefix) Node {
	return Node(f.nodes.Add(node{goal, to, alternative{production: production, right: right}}))
}

func (f *Forest) addAlternative(n Node, production int32, right Prefix) {
	first := f.nodes.At(int32(n))
	first.other = f.alternatives.Add(alternative{production, right, first.other})
}

// putFirst gives a node a new first alternative, in place of a placeholder or before the old one.
func (f *Forest) putFirst(n Node, production int32, right Prefix) {
	first := f.nodes.At(int32(n))
	if first.production != chain {
		f.addAlternative(n, first.production, first.right)
	}
	first.production = production
	first.right = right
}

func (f *Forest) newPrefix(before Prefix, last Node) Prefix {
	return Prefix(f.splits.Add(split{before: before, last: last}))
}

func (f *Forest) addSplit(p, before Prefix, last Node) {
	other := f.splits.Add(split{before, last, f.splits.At(int32(p)).other})
	f.splits.At(int32(p)).other = other
}

// Root returns the start symbol over the whole input.
func (f *Forest) Root() Node { return f.root }

// Size returns a bound on the nodes.
func (f *Forest) Size() int { return f.nodes.Len() }

// Prefixes returns a bound on the prefixes.
func (f *Forest) Prefixes() int { return f.splits.Len() }

// Symbol returns the nonterminal of a phrase or the terminal of a leaf.
func (f *Forest) Symbol(n Node) cfg.Symbol {
	if n.IsLeaf() {
		return f.in.Edges[n.Edge()].Terminal
	}
	return f.goals.At(f.nodes.At(int32(n)).goal).symbol
}

// Span returns the positions between which a phrase or a leaf lies.
func (f *Forest) Span(n Node) (from, to int32) {
	if n.IsLeaf() {
		return f.in.Edges[n.Edge()].From, f.in.Edges[n.Edge()].To
	}
	phrase := f.nodes.At(int32(n))
	return f.goals.At(phrase.goal).from, phrase.to
}

// Alternatives yields the productions of a phrase, each with its whole right
// side. One production may come several times, with different splits.
func (f *Forest) Alternatives(n Node) iter.Seq2[int, Prefix] {
	return func(yield func(int, Prefix) bool) {
		for a := f.nodes.At(int32(n)).alternative; yield(int(a.production), a.right) && a.other != 0; {
			a = *f.alternatives.At(a.other)
		}
	}
}

// Splits yields the ways to cut the last member off a prefix.
func (f *Forest) Splits(p Prefix) iter.Seq2[Prefix, Node] {
	return func(yield func(Prefix, Node) bool) {
		for i := int32(p); i != 0; {
			s := *f.splits.At(i)
			if !yield(s.before, s.last) {
				return
			}
			i = s.other
		}
	}
}

// First returns the first derivation of a phrase, its children appended to buffer.
func (f *Forest) First(n Node, buffer []Node) (production int, children []Node) {
	first := f.nodes.At(int32(n))
	start := len(buffer)
	for p := first.right; p != NoPrefix; {
		s := f.splits.At(int32(p))
		buffer = append(buffer, s.last)
		p = s.before
	}
	slices.Reverse(buffer[start:])
	return int(first.production), buffer
}

// IsAmbiguous reports whether a phrase has a second derivation, whatever its children have.
func (f *Forest) IsAmbiguous(n Node) bool {
	first := f.nodes.At(int32(n))
	for p := first.right; p != NoPrefix; {
		s := f.splits.At(int32(p))
		if s.other != 0 {
			return true
		}
		p = s.before
	}
	return first.other != 0
}

// Derivations yields each production of a phrase with each choice of children.
// The slice is used again for the next.
func (f *Forest) Derivations(n Node) iter.Seq2[int, []Node] {
	return func(yield func(int, []Node) bool) {
		for production, right := range f.Alternatives(n) {
			children := make([]Node, len(f.g.Productions[production].Right))
			if !f.choose(right, children, len(children), func() bool { return yield(production, children) }) {
				return
			}
		}
	}
}

// choose fills the first count children in each way that a prefix allows.
func (f *Forest) choose(p Prefix, children []Node, count int, filled func() bool) bool {
	if count == 0 {
		return filled()
	}
	for before, last := range f.Splits(p) {
		children[count-1] = last
		if !f.choose(before, children, count-1, filled) {
			return false
		}
	}
	return true
}
