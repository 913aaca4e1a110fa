package wgrammar

import (
	"github.com/langspec/langspec/internal/engine"
)

// Definition lets the tests reach the phases of a loaded spec.
type Definition = definition

// RunByLetters gives a program to the solver by letters alone.
func (w *definition) RunByLetters(p engine.Program, o engine.RunOptions) engine.Outcome {
	return w.byLetters().Run(p.Text, o, o.Work.Budget(baseSteps))
}
