package engine

import (
	"iter"
	"strconv"
	"strings"
)

// deepestIndent is the depth past which an outline numbers its levels instead
// of indenting them, so that its size stays linear in the size of the tree.
// Golden files hold outlines, so it must never change.
const deepestIndent = 32

// Walk yields each node with its depth, parents first, without recursion.
func (t *Tree) Walk() iter.Seq2[int, *Tree] {
	return func(yield func(int, *Tree) bool) {
		// For each level down to the current node, the siblings that are still to be visited.
		pending := [][]*Tree{{t}}
		for len(pending) > 0 {
			depth := len(pending) - 1
			if len(pending[depth]) == 0 {
				pending = pending[:depth]
				continue
			}
			node := pending[depth][0]
			pending[depth] = pending[depth][1:]
			if !yield(depth, node) {
				return
			}
			pending = append(pending, node.Children)
		}
	}
}

// Outline yields the tree as indented lines.
func (t *Tree) Outline() iter.Seq[string] {
	return func(yield func(string) bool) {
		for depth, node := range t.Walk() {
			line := strings.Repeat("  ", min(depth, deepestIndent))
			if depth > deepestIndent {
				line += "[" + strconv.Itoa(depth) + "] "
			}
			line += node.Label
			if len(node.Notes) > 0 {
				line += "  {" + strings.Join(node.Notes, "; ") + "}"
			}
			if !yield(strings.ReplaceAll(line, "\n", `\n`)) {
				return
			}
		}
	}
}
