package lexkeys

import (
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// anyCase is the value of the key any-case.
type anyCase struct {
	all    bool
	listed []diag.Text
	// isListed has the texts of listed, and asked the literals that the spec was found to have.
	isListed, asked map[string]bool
}

func (r *Reader) readAnyCase() {
	r.anyCase = anyCase{isListed: map[string]bool{}, asked: map[string]bool{}}
	node := r.root.Get("any-case")
	if node == nil {
		return
	}
	var isTruth bool
	r.anyCase.all, isTruth = truth(node)
	switch {
	case isTruth:
	case node.Shape != spec.List:
		r.d.Errorf(node.Pos, diag.BadValue, "any-case must be true, false, or a list of literals such as [begin, end]")
	default:
		r.anyCase.listed = node.AsTexts("any-case", r.d)
		for _, text := range r.anyCase.listed {
			r.anyCase.isListed[text.String()] = true
		}
	}
}

// AnyCase reports whether a literal of the spec matches in either letter case.
func (r *Reader) AnyCase(literal string) bool {
	r.anyCase.asked[literal] = true
	return r.anyCase.all || r.anyCase.isListed[literal]
}

// CheckAnyCase reports the items of any-case that are no literals. It is called after AnyCase has been asked about all.
func (r *Reader) CheckAnyCase() {
	var suggester diag.Suggester
	for _, text := range r.anyCase.listed {
		if !r.anyCase.asked[text.String()] {
			r.d.Errorf(text.Pos(), diag.UndefinedName, "any-case lists %q, but the grammar has no such literal; for a pattern, start it with (?i)", text).
				Suggestion = suggester.Nearest(text.String(), func() []string { return slices.Sorted(maps.Keys(r.anyCase.asked)) })
		}
	}
}
