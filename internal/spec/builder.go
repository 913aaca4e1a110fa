package spec

import (
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

const (
	// maxYAMLSize keeps the parser, which needs some 150 bytes for each node,
	// under a gigabyte. The ALGOL 68 Report takes 60 kB.
	maxYAMLSize = 8 << 20
	// maxYAMLDepth is far beyond a written spec, and leaves room for abstract
	// programs that were printed by another tool.
	maxYAMLDepth = 5000
	// maxYAMLNodes and maxYAMLText count with every alias written out.
	maxYAMLNodes = 2_000_000
	maxYAMLText  = 64 << 20
)

// builder is what the readers of YAML and of JSON share as they make nodes:
// the text, the limits on size, and the check for repeated keys.
type builder struct {
	text    diag.Text
	d       *diag.List
	size    expansion // of all that has been read
	stopped bool      // an error has ended the reading
}

// expansion is the size of some YAML with every alias written out.
type expansion struct{ nodes, bytes int }

// grow accounts for more data at an offset, and reports whether all is still within the limits.
func (b *builder) grow(by expansion, depth, at int) bool {
	b.size.nodes += by.nodes
	b.size.bytes += by.bytes
	var reached *limit.Error
	switch {
	case b.stopped:
		return false
	case depth > maxYAMLDepth:
		reached = limit.Reached("YAML nesting", maxYAMLDepth, "levels")
	case b.size.nodes > maxYAMLNodes:
		reached = limit.Reached("YAML alias expansion", maxYAMLNodes, "nodes")
	case b.size.bytes > maxYAMLText:
		reached = limit.Reached("YAML alias expansion", maxYAMLText>>20, "MiB")
	default:
		return true
	}
	b.d.Errorf(b.word(at), diag.Limit, "%v", reached)
	b.stopped = true
	return false
}

// noteKey adds a key to those that a mapping has had so far, or reports it as repeated.
func (b *builder) noteKey(seen map[string]diag.Pos, key *Node) {
	if first, again := seen[key.Text.String()]; again {
		b.d.Errorf(key.Pos, diag.RepeatedKey, "the key %q is repeated; it first stands on line %d", key.Text, first.Line())
		return
	}
	seen[key.Text.String()] = key.Pos
}

// word returns the position of the word that starts at an offset.
func (b *builder) word(at int) diag.Pos {
	const longest = 80
	rest := b.text.String()[at:]
	for i, r := range rest {
		if i >= longest || i > 0 && strings.ContainsRune(" \t\n:,", r) {
			return b.text.At(at, at+i)
		}
	}
	return b.text.At(at, at+len(rest))
}
