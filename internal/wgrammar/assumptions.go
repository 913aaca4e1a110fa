package wgrammar

import (
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
)

func (w *definition) checkAssumptions(o engine.CheckOptions) diag.List {
	if len(w.lang.Assumptions) == 0 || w.lang.Start == nil || w.reading.HasErrors() {
		return nil
	}
	_, found := w.wordSolver()
	return found
}
