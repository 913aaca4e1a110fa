// Package control holds control trees, which are immutable, shared and hashed.
//
// A machine works at the leaves of its tree, which may be millions of nodes
// below the root, so a tree is kept upside down, as a persistent stack: each node
// lies on top of its parent, and an earlier sibling's subtree on top of a later
// one's. Read from the top, the stack is the tree in postorder. A node records
// only its depth, which gives the shape. For example, "a; b; {c; d}, e" is
//
//	node  depth
//	d     3      the top, and the first leaf
//	c     2
//	e     2      a leaf, since the node on it is no deeper
//	b     1
//	a     0      the bottom, and the root
//
// Its trunk is a b, and its crown is e c d. Two trees share everything below
// the lowest node in which they differ.
package control

import (
	"iter"
	"slices"

	"github.com/langspec/langspec/internal/value"
)

// Op is the instruction of a node.
type Op struct {
	Name  string
	Index int // among the instructions of its spec
	Arity int
}

// Place is a return place as one node of an expansion sees it.
type Place struct {
	Name    string
	Index   int // among the places of its spec
	Targets []Target
}

// Target is an argument that a value is handed to. It is found by counting
// ancestors, so it stays right when a macro is replaced by its tree.
type Target struct {
	Up  int // 1 for the parent; a place's targets go from near to far
	Arg int
}

// Label says where the value of a node goes.
type Label struct {
	Place *Place
	// Path selects a component of the place; null stands for all of it.
	Path value.Value
	// Contested is set if another node may fill the same component, so that their order matters.
	Contested bool
}

// Fill returns what a target holds once v has been handed to it.
func (l *Label) Fill(old, v value.Value) value.Value {
	if l.Path.IsNull() {
		return v
	}
	return old.Put(l.Path, v)
}

// SameLabel reports whether two labels, which may be nil, lead to the same targets.
func SameLabel(a, b *Label) bool {
	return a == b || a != nil && b != nil && a.Place == b.Place && value.Equal(a.Path, b.Path)
}

// Node is an instruction with its arguments. An unfilled return place is null.
type Node struct {
	Op    *Op
	Label *Label // nil if its value goes nowhere
	Args  []value.Value
	Depth int // 0 for the root
	hash  uint64
}

// NewNode returns a node with its own copy of the arguments.
func NewNode(op *Op, label *Label, depth int, args []value.Value) *Node {
	_, n := allocate[struct{}](op, label, depth, args)
	n.setHash()
	return n
}

// Filled returns the node after a descendant with the given label has handed v to one argument.
func (n *Node) Filled(arg int, label *Label, v value.Value) *Node {
	_, filled := allocate[struct{}](n.Op, n.Label, n.Depth, n.Args)
	filled.Args[arg] = label.Fill(n.Args[arg], v)
	filled.setHash()
	return filled
}

// allocate makes a node without its hash. One allocation holds the node, its
// arguments if they are few, and an Extra for the caller.
func allocate[Extra any](op *Op, label *Label, depth int, args []value.Value) (extra *Extra, n *Node) {
	switch len(args) {
	case 1:
		b := new(block[Extra, [1]value.Value])
		extra, n = b.parts(b.args[:])
	case 2:
		b := new(block[Extra, [2]value.Value])
		extra, n = b.parts(b.args[:])
	case 3:
		b := new(block[Extra, [3]value.Value])
		extra, n = b.parts(b.args[:])
	default:
		b := new(block[Extra, struct{}])
		extra, n = b.parts(make([]value.Value, len(args)))
	}
	n.Op = op
	n.Label = label
	n.Depth = depth
	//lint:ignore S1001 There are few, and copy would cost a call.
	for i := range args {
		n.Args[i] = args[i]
	}
	return extra, n
}

// block is what allocate allocates.
type block[Extra, Args any] struct {
	extra Extra
	args  Args
	node  Node
}

func (b *block[Extra, Args]) parts(args []value.Value) (*Extra, *Node) {
	b.node.Args = args
	return &b.extra, &b.node
}

func (n *Node) setHash() {
	n.hash = Hash(uint64(n.Op.Index)<<32|uint64(n.Depth), n.Args)
	if n.Label != nil {
		n.hash = value.Mix(n.hash+uint64(n.Label.Place.Index), n.Label.Path.Hash())
	}
}

// Hash folds values into a hash.
func Hash(h uint64, values []value.Value) uint64 {
	for _, v := range values {
		h = value.Mix(h, v.Hash())
	}
	return h
}

// SameValues reports whether two sequences of one length are equal.
func SameValues(a, b []value.Value) bool {
	for i := range a {
		if !value.Equal(a[i], b[i]) {
			return false
		}
	}
	return true
}

// HashOn returns the hash of the stack that has n on top of one with the given hash.
func (n *Node) HashOn(below uint64) uint64 { return value.Mix(below, n.hash) }

// Equal reports whether two nodes are alike.
func (n *Node) Equal(m *Node) bool {
	return n == m || n.hash == m.hash && n.Op == m.Op && n.Depth == m.Depth &&
		SameLabel(n.Label, m.Label) && SameValues(n.Args, m.Args)
}

// Tree is a control tree. The nil Tree is the null control.
type Tree struct {
	Top   *Node
	Below *Tree
	size  int
	hash  uint64
}

// Push returns the tree with one more node on top.
func (t *Tree) Push(n *Node) *Tree {
	return &Tree{Top: n, Below: t, size: t.Size() + 1, hash: n.HashOn(t.Hash())}
}

// PushNew is Push of a [NewNode], in one allocation.
func (t *Tree) PushNew(op *Op, label *Label, depth int, args []value.Value) *Tree {
	pushed, n := allocate[Tree](op, label, depth, args)
	n.setHash()
	pushed.Top = n
	pushed.Below = t
	pushed.size = t.Size() + 1
	pushed.hash = n.HashOn(t.Hash())
	return pushed
}

// Single returns the tree of one instruction.
func Single(op *Op, args ...value.Value) *Tree {
	var empty *Tree
	return empty.PushNew(op, nil, 0, args)
}

// PushAll pushes nodes in their order.
func (t *Tree) PushAll(nodes []*Node) *Tree {
	for _, n := range nodes {
		t = t.Push(n)
	}
	return t
}

// Size counts the nodes.
func (t *Tree) Size() int {
	if t == nil {
		return 0
	}
	return t.size
}

// Hash is the same for equal trees.
func (t *Tree) Hash() uint64 {
	if t == nil {
		return 0
	}
	return t.hash
}

// Forked reports whether the tree has several leaves. If not, it is a chain.
func (t *Tree) Forked() bool { return t != nil && t.size != t.Top.Depth+1 }

// Equal reports whether two trees are alike. It stops where they share their nodes.
func (t *Tree) Equal(u *Tree) bool {
	for t != u {
		if t == nil || u == nil || t.hash != u.hash || !t.Top.Equal(u.Top) {
			return false
		}
		t, u = t.Below, u.Below
	}
	return true
}

// Downwards yields the nodes from the top of the stack to the root.
func (t *Tree) Downwards() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		for rest := t; rest != nil; rest = rest.Below {
			if !yield(rest.Top) {
				return
			}
		}
	}
}

// Split returns the trunk, which is the chain from the root down to the first
// node with several children, and the crown, which is the rest, bottom first.
func (t *Tree) Split() (trunk *Tree, crown []*Node) {
	// Take off nodes until a chain is left. The shallowest of them has a sibling,
	// so the trunk ends at its parent.
	trunkSize := t.Size()
	for ; t.Forked(); t = t.Below {
		trunkSize = min(trunkSize, t.Top.Depth)
		crown = append(crown, t.Top)
	}
	// The rest of that chain is the last branch.
	for ; t.Size() > trunkSize; t = t.Below {
		crown = append(crown, t.Top)
	}
	slices.Reverse(crown)
	return t, crown
}

// Filled returns the chain t after v has been handed to its node up places from the top.
func (t *Tree) Filled(up, arg int, label *Label, v value.Value) *Tree {
	if up == 0 {
		return t.Below.Push(t.Top.Filled(arg, label, v))
	}
	return t.Below.Filled(up-1, arg, label, v).Push(t.Top)
}

// Value returns the tree as a value.
func (t *Tree) Value() value.Value {
	if t == nil {
		return value.Null
	}
	return value.FromHost(t)
}

// Of returns the tree that a value is, which for null is nil.
func Of(v value.Value) (t *Tree, ok bool) {
	host, _ := v.AsHost()
	t, ok = host.(*Tree)
	return t, ok || v.IsNull()
}

// Parts gives the values by which trees are compared: the tree below the top node, and all that tells that node apart.
func (t *Tree) Parts() []value.Value {
	n := t.Top
	var place, path value.Value
	if n.Label != nil {
		place = value.Int(int64(n.Label.Place.Index))
		path = n.Label.Path
	}
	return append([]value.Value{t.Below.Value(), value.Str(n.Op.Name), value.Int(int64(n.Depth)), place, path}, n.Args...)
}
