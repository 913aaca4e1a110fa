package spec

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
)

// From returns a copy of the file whose programs are phrases of another symbol.
//
// An attribute grammar's keys given and result speak of its own start symbol, so the
// readers of productions need both, and Root stays as it is. A W-grammar needs only the new one.
func (f *File) From(start diag.Text) *File {
	other := *f
	other.Restart = start
	if f.Kind == WGrammar {
		root := *f.Root
		root.Pairs = slices.DeleteFunc(slices.Clone(root.Pairs), func(p Pair) bool { return p.Key.String() == "start" })
		root.Pairs = append(root.Pairs, Pair{Key: diag.NewText("", "start"), Value: &Node{Shape: Scalar, Pos: start.Pos(), Text: start}})
		other.Root = &root
	}
	return &other
}
