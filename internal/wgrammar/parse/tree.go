package parse

import (
	"slices"
	"strconv"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
)

const (
	// TreeValue is the length, in bytes, from which a value is shortened in a tree that is not recorded.
	TreeValue = 48
	// MaxTreeBytes bounds a tree. A recorded one is never shortened, so a
	// tally that counts its levels makes it quadratic in the program.
	MaxTreeBytes = 256 << 20
	// NodeBytes is what a node takes beside its text, and BytesPerMark what a value takes for each byte of its marks.
	NodeBytes, BytesPerMark = 128, 4
)

// A Step is how a solver derives one node of a tree. Its nodes have the type N, and its values the type V.
type Step[N any, V comparable] struct {
	Rule     *hyper.Rule // nil for a symbol, or for an assumed predicate
	Values   []V         // of the variables of the rule's left side; without a rule, the one protonotion
	Leaf     earley.Node // of a symbol that is written
	Children []N
}

// A TreeBuilder turns a proof into a tree, from the top down.
type TreeBuilder[N any, V comparable] struct {
	Program *Program
	Grammar *hyper.Grammar
	Options engine.RunOptions
	Derive  func(N) Step[N, V]
	Spell   func(V) string // it counts what it writes

	// Ambiguous is set by Derive, once that has found a second tree.
	Ambiguous bool
	bytes     int
}

// A pendingNode is a node that is yet to be filled in.
type pendingNode[N any, V comparable] struct {
	node  N
	tree  *engine.Tree
	above []namedValue[V] // of its parent's left side
}

// A namedValue is a metanotion of a node's left side.
type namedValue[V comparable] struct {
	name  string
	value V
}

// Build returns the tree under the node that calls the start notion, or nil if it is to be recorded and there is a second.
func (b *TreeBuilder[N, V]) Build(root N) *engine.Tree {
	b.bytes = 0
	top := &engine.Tree{}
	for stack := []pendingNode[N, V]{{node: root, tree: top}}; len(stack) > 0; {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		b.Count(NodeBytes)
		step := b.Derive(n.node)
		if b.Ambiguous && b.Options.Recorded {
			return nil
		}
		own := b.label(n, step)
		for range step.Children {
			n.tree.Children = append(n.tree.Children, &engine.Tree{})
		}
		for i, child := range slices.Backward(step.Children) {
			stack = append(stack, pendingNode[N, V]{child, n.tree.Children[i], own})
		}
	}
	if len(top.Children) == 1 {
		return top.Children[0]
	}
	return &engine.Tree{Label: b.Grammar.Members[0].Text} // the start notion is a predicate
}

// Count adds to the size of the tree, and aborts past the limit.
func (b *TreeBuilder[N, V]) Count(bytes int) {
	b.bytes += bytes
	if b.bytes > MaxTreeBytes {
		limit.Abort(limit.Reached("the size of a tree", MaxTreeBytes>>20, "MB"))
	}
}

// label writes a symbol with its text, or the left side of a rule. That has its values put in
// or, for the record, stands as it is written, with the values that differ from its parent's.
func (b *TreeBuilder[N, V]) label(n pendingNode[N, V], step Step[N, V]) (own []namedValue[V]) {
	switch {
	case step.Rule == nil:
		n.tree.Label = b.Spell(step.Values[0])
		if step.Leaf.IsLeaf() {
			n.tree.Label += " " + strconv.Quote(b.Program.Spelling(step.Leaf))
		}
	case !b.Options.Recorded:
		n.tree.Label = b.Grammar.Write(step.Rule.Left.Notion, func(it hyper.Item) string { return b.Spell(step.Values[it.Var]) })
	default:
		n.tree.Label = step.Rule.Left.Text
		for v, value := range step.Values {
			own = append(own, namedValue[V]{step.Rule.Vars[v].Name, value})
			if !slices.Contains(n.above, own[v]) {
				n.tree.Notes = append(n.tree.Notes, own[v].name+" = "+hyper.OrEmpty(b.Spell(value)))
			}
		}
	}
	return own
}

// WithoutTree returns the outcome of an accepted program whose tree met a limit.
func (p *Program) WithoutTree(accepted engine.Outcome, recorded bool, err *limit.Error) engine.Outcome {
	if recorded {
		return Undecided(p.Text.At(0, 0), "the program is accepted, but its tree cannot be recorded (write record: [] to keep verdicts only)", err)
	}
	accepted.Verdict = spec.Accept
	accepted.Diagnostics.Notef(p.Text.At(0, 0), diag.Limit, "the tree is not shown: %v", err)
	return accepted
}
