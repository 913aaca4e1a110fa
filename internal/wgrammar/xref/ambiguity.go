package xref

import (
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/rope"
)

// Ambiguous looks among the shortest instances of a canonical hypernotion for one
// that it matches in two ways. These must differ in a part that passes a test.
func (l *Linker) Ambiguous(n hyper.Notion, matters func(part hyper.Notion) bool) (marks string, ok bool) {
	if len(hyper.Variables(n)) < 2 {
		return "", false
	}
	// Cut the hypernotion against a copy of itself. Two matches can differ only
	// within a piece that holds several variables.
	pieces, _ := l.Cut(Equation{n, n.Shift(n.Width())})
	for _, piece := range pieces {
		if !ok && len(hyper.Variables(piece.Left)) >= 2 && matters(piece.Left) {
			limit.Catch(func() { marks, ok = l.ambiguousInstance(n, piece.Left) })
		}
	}
	return marks, ok
}

// ambiguousInstance looks for an instance of a part that it matches in two ways,
// and completes that to one of the whole hypernotion.
func (l *Linker) ambiguousInstance(whole, part hyper.Notion) (marks string, ok bool) {
	s := l.newSearch(whole.Width(), exampleTries/10)
	isAmbiguous := func(v rope.Value) bool {
		marks = l.store.String(v)
		return l.countMatches(whole, marks, 2) == 2
	}
	ok = s.tryInstances(part, func(v rope.Value) bool {
		return l.countMatches(part, l.store.String(v), 2) == 2 && s.tryInstances(whole, isAmbiguous)
	})
	return marks, ok
}
