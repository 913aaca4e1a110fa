package wgrammar

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/assume"
	"github.com/langspec/langspec/internal/wgrammar/check"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/skeleton"
)

// checkAssumptions reports the hints and assumptions that do not fit the rules. A full check also tests the assumptions against the rules.
func (w *definition) checkAssumptions(o engine.CheckOptions) diag.List {
	if !w.isGuided() || w.lang.Start == nil || w.reading.HasErrors() {
		return nil
	}
	byWords, unfit := w.wordSolver()
	found := slices.Clone(unfit)
	if o.ErrorsOnly || found.HasErrors() {
		return found
	}
	t := assume.Tester{Language: w.lang, Lexicon: w.lexicon, Work: o.Work}
	t.Skeleton = func(lang *meta.Language) *skeleton.Skeleton {
		linker := w.linker(lang, limit.Work{})
		return skeleton.Build(linker, w.lexicon.Terminals, check.Futile(linker))
	}
	t.Predicates(&found)
	if len(w.lang.Assumptions) > 0 && !found.HasErrors() {
		t.Programs(w.syntaxOf(w.skeleton().CFG), byWords, w.letterSolver(), &found)
	}
	return found
}
