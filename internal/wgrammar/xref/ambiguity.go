package xref

import (
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/rope"
)

// An Ambiguity is a protonotion that a hypernotion matches in two ways.
type Ambiguity struct {
	Marks string
	// Variables are those of the part of the hypernotion in which the two ways differ.
	Variables []hyper.Item
}

// Ambiguous looks for an ambiguity of a canonical hypernotion among its shortest instances.
func (l *Linker) Ambiguous(n hyper.Notion) (found Ambiguity, ok bool) {
	if len(hyper.Variables(n)) < 2 {
		return found, false
	}
	// Cut the hypernotion against a copy of itself. Two matches can differ only
	// within a piece that holds several variables.
	pieces, _ := l.Cut(Equation{n, n.Shift(n.Width())})
	for _, piece := range pieces {
		found.Variables = hyper.Variables(piece.Left)
		if len(found.Variables) < 2 {
			continue
		}
		limit.Catch(func() { found.Marks, ok = l.ambiguousInstance(n, piece.Left) })
		if ok {
			break
		}
	}
	return found, ok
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
