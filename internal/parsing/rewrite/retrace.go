package rewrite

import (
	"math"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// maxSteps bounds a derivation that is retraced. One may be exponential in its sentence.
const maxSteps = 1_000_000

// A tracer undoes the steps that brought a form into a finished closure. The closure
// keeps no derivations, so the tracer saturates each place again and watches the firings.
type tracer struct {
	*closure
	form  []cfg.Symbol // the target at first, and the closure's first form in the end
	steps []Step       // the latest first
}

func (c *closure) path() []Step {
	c.stepsLeft = math.MaxInt64 // the turns are over
	t := tracer{closure: c, form: slices.Clone(c.target)}
	t.undo(0, c.from, emptyForm, c.room)
	return t.steps
}

// undo is given a form whose part from an index on is in prepend(symbols, s,
// room). It takes steps back until that part is the symbols and a form of s.
func (t *tracer) undo(at int, symbols []cfg.Symbol, s set, room int) {
	for i, symbol := range symbols {
		var firings []firing
		rest := t.prepend(symbols[i+1:], s, room-i-1)
		t.saturate(symbol, rest, room-i, func(f firing) { firings = append(firings, f) })
		t.charge(len(firings) * len(t.form))
		// Going backwards, a form that was not there before a firing was added by it.
		for _, f := range slices.Backward(firings) {
			if !t.holds(f.before, t.form[at+i:]) {
				t.undoFiring(at+i, f)
			}
		}
	}
}

// undoFiring takes back the steps that followed a firing, which brings the right side
// of its rule to light, and then the firing itself.
func (t *tracer) undoFiring(at int, f firing) {
	r := t.rules[f.rule]
	t.undo(at+1, r.Right[1:], t.after(f.before, r.Left), f.room-1)
	t.form = slices.Replace(t.form, at, at+len(r.Right), r.Left...)
	t.steps = append(t.steps, Step{Rule: r.number, At: at})
	if len(t.steps) > maxSteps {
		limit.Abort(limit.Reached("the length of a derivation", maxSteps, "steps"))
	}
}
