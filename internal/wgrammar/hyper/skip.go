package hyper

import (
	"strings"

	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// Skip is what may stand between symbols, any number of times.
type Skip struct{ Items []*lex.Pattern }

// readSkip reads one pattern, or a list of them.
func (r *reader) readSkip(node *spec.Node) {
	if node == nil {
		return
	}
	r.g.Skip = &Skip{}
	for _, text := range node.AsTexts("skip", r.d) {
		source := text.String()
		if node.Style == spec.Literal || node.Style == spec.Folded {
			source = strings.TrimRight(source, "\n")
		}
		pattern, err := lex.Compile(source)
		if err != nil {
			r.d.Errorf(text.Pos(), diag.BadPattern, "skip cannot be read as RE2: %v", err)
			continue
		}
		r.g.Skip.Items = append(r.g.Skip.Items, pattern)
	}
}
