package parser

import (
	"iter"
	"slices"
	"strconv"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/flat"
	"github.com/langspec/langspec/internal/large"
	"github.com/langspec/langspec/internal/limit"
)

// maxNodes bounds a tree, at 20 bytes a node. That is thirty for each of a million
// tokens; a grammar of empty phrases can have exponentially many for none.
const maxNodes = 30_000_000

// Tree is a derivation tree in flat arrays.
type Tree struct {
	Grammar *cfg.Grammar
	Text    diag.Text
	Tokens  []lex.Token    // the last is cfg.End
	Faults  map[int]string // see lex.Reading
	Nodes   []Node         // in postorder, so the root is the last
	Kids    []int32        // a child is an index into Nodes or, if negative, ^index into Tokens
}

// Node is a phrase.
type Node struct {
	Production int32
	Kids       int32 // where its children start in Tree.Kids
	Token      int32 // its first token; for an empty phrase, the one after it
}

// Root returns the node of the start symbol.
func (t *Tree) Root() int32 { return int32(len(t.Nodes) - 1) }

// Children returns a child for each symbol on the right of a node's production.
func (t *Tree) Children(node int32) []int32 {
	n := t.Nodes[node]
	return t.Kids[n.Kids : int(n.Kids)+len(t.Grammar.Productions[n.Production].Right)]
}

// TokenText returns a token as the program has it.
func (t *Tree) TokenText(token int32) string {
	return t.Text.String()[t.Tokens[token].From:t.Tokens[token].To]
}

// End returns the index of the token after a child.
func (t *Tree) End(child int32) int32 {
	for child >= 0 {
		children := t.Children(child)
		if len(children) == 0 {
			return t.Nodes[child].Token
		}
		child = children[len(children)-1]
	}
	return ^child + 1
}

// Pos returns the position of a child: a whole phrase, or a token.
func (t *Tree) Pos(child int32) diag.Pos {
	if child < 0 {
		return t.span(^child, ^child+1)
	}
	return t.span(t.Nodes[child].Token, t.End(child))
}

// span returns the position of the tokens from one up to another.
func (t *Tree) span(from, to int32) diag.Pos {
	start := int(t.Tokens[from].From)
	if to == from {
		return t.Text.At(start, start)
	}
	return t.Text.At(start, int(t.Tokens[to-1].To))
}

// Used returns the written productions in the tree, ascending.
func (t *Tree) Used() []int {
	seen := make([]bool, len(t.Grammar.Productions))
	for _, n := range t.Nodes {
		seen[n.Production] = true
	}
	var used []int
	for p := range seen {
		if seen[p] && t.Grammar.Origin(p) != cfg.NotWritten {
			used = append(used, t.Grammar.Origin(p))
		}
	}
	slices.Sort(used)
	return slices.Compact(used)
}

// IsHelper reports whether a child is the node of an option, a group or a repetition.
func (t *Tree) IsHelper(child int32) bool {
	return child >= 0 && t.Grammar.IsHelper(t.Grammar.Productions[t.Nodes[child].Production].Left)
}

// WrittenChildren yields the children of a node, with each helper replaced by its own.
func (t *Tree) WrittenChildren(node int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		// A list is as deep as it is long, so the helpers that are open have a stack of their own.
		var buffer [8][]int32
		open := append(buffer[:0], t.Children(node))
		for len(open) > 0 {
			top := &open[len(open)-1]
			if len(*top) == 0 {
				open = open[:len(open)-1]
				continue
			}
			child := (*top)[0]
			*top = (*top)[1:]
			if t.IsHelper(child) {
				open = append(open, t.Children(child))
			} else if !yield(child) {
				return
			}
		}
	}
}

// Leaf returns a token as trees and traces show it: '+', or num "12".
func (t *Tree) Leaf(token int32) string {
	terminal := t.Tokens[token].Terminal
	if terminal == lex.Stray {
		return strconv.Quote(t.TokenText(token))
	}
	if !t.Grammar.Terminals[terminal].HasManyTexts() {
		return t.Grammar.Name(terminal)
	}
	return t.Grammar.Name(terminal) + " " + strconv.Quote(t.TokenText(token))
}

// Export returns the tree for printing, without its helpers. Notes, if not nil, annotates each node.
func (t *Tree) Export(notes func(node int32) []string) *engine.Tree {
	if t.Grammar.Tokenless {
		return t.exportRuns(notes)
	}
	nodes := make([]engine.Tree, len(t.Nodes))
	leaves := make([]engine.Tree, len(t.Tokens))
	kids := make([]*engine.Tree, 0, len(t.Kids))
	for i, n := range t.Nodes {
		node := int32(i)
		if t.IsHelper(node) && node != t.Root() {
			continue
		}
		first := len(kids)
		for child := range t.WrittenChildren(node) {
			if child >= 0 {
				kids = append(kids, &nodes[child])
			} else {
				leaves[^child].Label = t.Leaf(^child)
				kids = append(kids, &leaves[^child])
			}
		}
		nodes[i].Label = t.Grammar.Name(t.Grammar.Productions[n.Production].Left)
		nodes[i].Children = slices.Clip(kids[first:])
		if notes != nil {
			nodes[i].Notes = notes(node)
		}
	}
	return &nodes[t.Root()]
}

// empty removes the nodes, and makes room for as many as most grammars need.
func (t *Tree) empty() {
	t.Nodes = large.Make[Node](0, 3*len(t.Tokens)/2)
	t.Kids = large.Make[int32](0, 5*len(t.Tokens)/2)
}

// add appends a node. It ends just before the given token.
func (t *Tree) add(production int32, children []int32, next int) int32 {
	if len(t.Nodes) == cap(t.Nodes) {
		t.Nodes = flat.Reserve(t.Nodes, next, len(t.Tokens))
	}
	if len(t.Kids)+len(children) > cap(t.Kids) {
		t.Kids = flat.Reserve(t.Kids, next, len(t.Tokens))
	}
	var first int32 // token
	switch {
	case len(children) == 0:
		first = int32(next)
	case children[0] < 0:
		first = ^children[0]
	default:
		first = t.Nodes[children[0]].Token
	}
	t.Nodes = append(t.Nodes, Node{production, int32(len(t.Kids)), first})
	if len(children) == 1 { // the commonest case, for which a copy is slow
		t.Kids = append(t.Kids, children[0])
	} else {
		t.Kids = append(t.Kids, children...)
	}
	return t.Root()
}

// checkSize aborts if the tree has reached its limit.
func (t *Tree) checkSize() {
	if len(t.Nodes) > maxNodes || len(t.Kids) > 2*maxNodes {
		abortLargeTree()
	}
}

// abortLargeTree is kept apart so that checkSize is small enough to be inlined.
//
//go:noinline
func abortLargeTree() { limit.Abort(limit.Reached("the size of a tree", maxNodes, "nodes")) }

// frontier returns the position of the token after the last node of an unfinished tree.
func (t *Tree) frontier() diag.Pos {
	if len(t.Nodes) == 0 {
		return t.Pos(^0)
	}
	return t.Pos(^t.End(t.Root()))
}
