package wgrammar

import (
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// The default limit on steps is a few seconds' work, and more for a long program.
const (
	baseSteps = 80_000_000
	mostSteps = 130_000_000
	// bytesPerMillion is the length of program that earns a million steps more.
	bytesPerMillion = 20_000
)

// A search that needs more steps than these is not linear, and makes way for the solver by words.
const quickSteps, quickStepsPerByte = 1_000_000, 200

// extraShare divides the limit on steps, to give what the strategies beside the main one get together.
const extraShare = 4

// A solver gives a program a verdict within a budget.
type solver interface {
	Run(diag.Text, engine.RunOptions, *limit.Budget) engine.Outcome
}

// A strategy is one try at a verdict. An accept always counts, since it rests on a derivation.
type strategy struct {
	applies func(*trial) bool
	solver  func(*definition) solver
	steps   func(*trial) int64
	// complete reports that the solver considers every derivation, so that its reject counts too.
	complete bool
}

// strategies are tried in this order, until one gives a verdict that counts.
var strategies = []strategy{
	// By letters, briefly. Where keywords can be read as letters, a search that is
	// not over soon is probably lost among those readings. A tree must say whether
	// another reading gives a second one, so for a tree the full search is not put off.
	{
		applies:  (*trial).mayGetLost,
		solver:   (*definition).byLetters,
		steps:    func(t *trial) int64 { return min(quickSteps+quickStepsPerByte*int64(t.text.Len()), t.extraSteps/2) },
		complete: true,
	},
	// By words, early, if that search was lost or some rules match by accident.
	{
		applies: func(t *trial) bool { return t.mayGetLost() || t.hasAccidents() },
		solver:  (*definition).byWords,
		steps:   func(t *trial) int64 { return t.extraSteps },
	},
	// By letters, with the whole limit.
	{
		applies:  func(*trial) bool { return true },
		solver:   (*definition).byLetters,
		steps:    func(t *trial) int64 { return t.mainSteps },
		complete: true,
	},
	// By words, as a last resort.
	{
		applies: func(t *trial) bool { return t.wordsSaid == nil },
		solver:  (*definition).byWords,
		steps:   func(t *trial) int64 { return t.extraSteps },
	},
}

// A trial is one program on its way through the strategies.
type trial struct {
	*definition
	text        diag.Text
	options     engine.RunOptions
	mainSteps   int64           // the limit on steps
	extraSteps  int64           // what is left for the strategies beside the main one
	lettersSaid *engine.Outcome // the last of a complete strategy
	wordsSaid   *engine.Outcome // the last of any other
}

func (t *trial) mayGetLost() bool { return t.hasKeywords() && !t.options.Tree && !t.hasAccidents() }

// decide gives a program its verdict.
func (w *definition) decide(text diag.Text, o engine.RunOptions) engine.Outcome {
	steps := o.Work.Budget(min(baseSteps+int64(text.Len()/bytesPerMillion)*1_000_000, mostSteps)).Left()
	try := func(text diag.Text) engine.Outcome {
		t := trial{definition: w, text: text, options: o, mainSteps: steps, extraSteps: steps / extraShare}
		return t.run()
	}
	if text.Len() == 0 || strings.TrimSpace(text.String()) != "" {
		return try(text)
	}
	// White space alone is the empty program, unless symbols are written so.
	empty := try(text.Slice(0, 0))
	if empty.Verdict != spec.Accept {
		if written := try(text); written.Verdict != spec.Reject {
			return written
		}
	}
	return empty
}

// run goes through the strategies.
func (t *trial) run() engine.Outcome {
	for _, s := range strategies {
		if !s.applies(t) {
			continue
		}
		steps := max(s.steps(t), 1)
		budget := limit.Work{Context: t.options.Work.Context, Tally: t.options.Work.Tally}.Budget(steps)
		outcome := s.solver(t.definition).Run(t.text, t.options, budget)
		if steps != t.mainSteps {
			t.extraSteps -= steps - budget.Left()
		}
		switch {
		case outcome.Verdict == spec.Accept:
			return outcome
		case !s.complete:
			t.wordsSaid = &outcome
		case outcome.Verdict == spec.Reject:
			return t.bestExplained(outcome)
		default:
			t.lettersSaid = &outcome
		}
	}
	return t.undecided()
}

// bestExplained returns a proved rejection. Where rules match by accident, the
// solver by letters is apt to blame one of those, so a reason found by words is preferred.
func (t *trial) bestExplained(proved engine.Outcome) engine.Outcome {
	if t.wordsSaid != nil && t.wordsSaid.Verdict == spec.Reject && t.hasAccidents() {
		return *t.wordsSaid
	}
	return proved
}

// undecided returns the outcome of the solver by letters, with any rejection by words as a hint.
func (t *trial) undecided() engine.Outcome {
	outcome := *t.lettersSaid
	if t.wordsSaid.Verdict == spec.Reject {
		cause := t.wordsSaid.Diagnostics[0]
		hint := diag.Detail{Pos: cause.Pos, Text: "unless letters run together into other words, the program is rejected: " + cause.Message}
		outcome.Diagnostics[0].Details = append(outcome.Diagnostics[0].Details, hint)
	}
	return outcome
}
