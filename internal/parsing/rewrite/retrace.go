package rewrite

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// maxSteps bounds a derivation that is retraced. One may be exponential in its sentence.
const maxSteps = 1_000_000

// A tracer undoes the steps that brought a form into a finished closure.
type tracer struct {
	*closure
	budget *limit.Budget
	form   []cfg.Symbol
	steps  []Step
	err    *limit.Error
}

func (c *closure) path(budget *limit.Budget) ([]Step, *limit.Error) {
	t := tracer{closure: c, budget: budget, form: slices.Clone(c.target)}
	t.undo(0, c.from, emptyForm, c.room)
	return t.steps, t.err
}

// undo is given a form whose part from an index on is in prepend(symbols, s,
// room). It takes steps back until that part is the symbols and a form of s.
func (t *tracer) undo(at int, symbols []cfg.Symbol, s set, room int) {
	for i := 0; i < len(symbols) && t.err == nil; i++ {
		var firings []firing
		before := t.work
		t.pause = t.work + t.budget.Left()
		t.saturate(symbols[i], t.prepend(symbols[i+1:], s, room-i-1), room-i, func(f firing) { firings = append(firings, f) })
		if !t.budget.Spend(t.work-before+int64(len(firings)*len(t.form))) || t.stopped() {
			t.err = outOfWork(t.budget)
		}
		for _, f := range slices.Backward(firings) {
			if t.err == nil && !t.holds(f.before, t.form[at+i:]) {
				t.undoFiring(at+i, f)
			}
		}
	}
}

func (t *tracer) undoFiring(at int, f firing) {
	r := t.rules[f.rule]
	if t.undo(at+1, r.Right[1:], t.after(f.before, r.Left), f.room-1); t.err != nil {
		return
	}
	t.form, t.steps = slices.Replace(t.form, at, at+len(r.Right), r.Left...), append(t.steps, Step{r.number, at})
	if len(t.steps) > maxSteps {
		t.err = limit.Reached("the length of a derivation", maxSteps, "steps")
	}
}
