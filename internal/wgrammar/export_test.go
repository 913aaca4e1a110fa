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

// RunByWords gives a program to the solver by words alone.
func (w *definition) RunByWords(p engine.Program, o engine.RunOptions) engine.Outcome {
	return w.byWords().Run(p.Text, o, o.Work.Budget(baseSteps))
}

// RunWithShortTails is RunByWords for a solver that takes values of so many items for long ones.
func (w *definition) RunWithShortTails(items int, p engine.Program, o engine.RunOptions) engine.Outcome {
	s, _ := w.wordSolver()
	return s.WithLongValue(items).Run(p.Text, o, o.Work.Budget(baseSteps))
}

// WordsAreProved reports whether the solver by words is known to miss nothing.
func (w *definition) WordsAreProved() bool {
	s, _ := w.wordSolver()
	return s.IsComplete()
}
