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
	// steps gives its budget, which is taken from the extra steps. Without that, it has the whole limit.
	steps func(*trial) int64
	// complete reports whether the solver considers every derivation, so that its reject counts too.
	complete func(*trial) bool
}

func always(*trial) bool { return true }

// strategies are tried in this order, until one gives a verdict that counts.
var strategies = []strategy{
	// Briefly by each, if the spec only assumes words. Either solver may be lost where the other is quick.
	{applies: (*trial).onlyAssumesWords, solver: (*definition).byWords, steps: (*trial).briefSteps, complete: always},
	{applies: (*trial).onlyAssumesWords, solver: (*definition).byLetters, steps: (*trial).briefSteps, complete: always},
	// By words, if the spec has hints or assumptions for it.
	{
		applies:  (*trial).isGuided,
		solver:   (*definition).byWords,
		complete: (*trial).wordsSuffice,
	},
	// By letters, briefly. Where keywords can be read as letters, a search that is
	// not over soon is probably lost among those readings. A tree must say whether
	// another reading gives a second one, so for a tree the full search is not put off.
	{
		applies:  func(t *trial) bool { return !t.isGuided() && t.mayGetLost() },
		solver:   (*definition).byLetters,
		steps:    (*trial).briefSteps,
		complete: always,
	},
	// By words, early, if that search was lost, or some rules match by accident or inside a value.
	{
		applies:  func(t *trial) bool { return !t.isGuided() && (t.mayGetLost() || t.hasAccidents() || t.cutsValues()) },
		solver:   (*definition).byWords,
		steps:    func(t *trial) int64 { return t.extraSteps },
		complete: (*trial).wordsSuffice,
	},
	// By letters, unless the spec assumes words and says more besides, which is a sign that letters are of no use.
	{
		applies:  func(t *trial) bool { return !t.assumesWords() || t.onlyAssumesWords() },
		solver:   (*definition).byLetters,
		complete: always,
	},
	// By words, as a last resort. It gets more than a brief try only if it may read the program in fewer ways.
	{
		applies: func(t *trial) bool { return t.inconclusive == nil && !t.assumesWords() },
		solver:  (*definition).byWords,
		steps: func(t *trial) int64 {
			if t.hasKeywords() {
				return t.extraSteps
			}
			return min(t.quickSteps(), t.extraSteps)
		},
		complete: (*trial).wordsSuffice,
	},
}

// A trial is one program on its way through the strategies.
type trial struct {
	*definition
	text       diag.Text
	options    engine.RunOptions
	mainSteps  int64 // the limit on steps
	extraSteps int64 // what is left for the strategies that do not get that

	unknown      *engine.Outcome // of the last strategy that is complete
	inconclusive *engine.Outcome // of the last that is not
}

// isGuided reports whether the spec has anything to tell the solver by words.
func (w *definition) isGuided() bool { return w.lang.Hints.Any() || len(w.lang.Assumptions) > 0 }

// wordsSuffice reports whether it is assumed or proved that letters need not run together.
func (t *trial) wordsSuffice() bool {
	s, _ := t.wordSolver()
	return t.assumesWords() || s.IsComplete()
}

func (t *trial) onlyAssumesWords() bool {
	return t.assumesWords() && !t.lang.Hints.Any() && len(t.lang.Assumptions) == 1
}

func (t *trial) mayGetLost() bool { return t.hasKeywords() && !t.options.Tree && !t.hasAccidents() }

// cutsValues reports whether a general rule may match inside a value, where the solver by letters is apt to be lost.
// For a tree that solver must still go first, unless the other is sure to find any second tree too.
func (t *trial) cutsValues() bool { return t.skeleton().Loose && (!t.options.Tree || t.wordsSuffice()) }

func (t *trial) quickSteps() int64 { return quickSteps + quickStepsPerByte*int64(t.text.Len()) }

// briefSteps leaves at least half of the extra steps to later strategies.
func (t *trial) briefSteps() int64 { return min(t.quickSteps(), t.extraSteps/2) }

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
		outcome := t.try(s)
		switch {
		case outcome.Verdict == spec.Accept:
			return outcome
		case !s.complete(t):
			t.inconclusive = &outcome
		case outcome.Verdict == spec.Reject:
			return t.bestExplained(outcome)
		default:
			t.unknown = &outcome
		}
	}
	return t.undecided()
}

// try runs one strategy within its budget.
func (t *trial) try(s strategy) engine.Outcome {
	work := t.options.Work
	work.Steps = t.mainSteps
	if s.steps != nil {
		work.Steps = max(s.steps(t), 1)
	}
	budget := work.Budget(work.Steps)
	outcome := s.solver(t.definition).Run(t.text, t.options, budget)
	if s.steps != nil {
		t.extraSteps -= work.Steps - budget.Left()
	}
	return outcome
}

func (t *trial) rejectedByWords() bool {
	return t.inconclusive != nil && t.inconclusive.Verdict == spec.Reject
}

// bestExplained returns a proved rejection. Where rules match by accident, the
// solver by letters is apt to blame one of those, so a reason found by words is preferred.
func (t *trial) bestExplained(proved engine.Outcome) engine.Outcome {
	if t.rejectedByWords() && t.hasAccidents() {
		proved.Diagnostics = t.inconclusive.Diagnostics[:1]
		proved.Cause = t.inconclusive.Cause
	}
	return proved
}

// undecided returns the verdict unknown. If the program is rejected by words, it says which assumption would make that count.
func (t *trial) undecided() engine.Outcome {
	outcome := *t.unknown
	if t.rejectedByWords() {
		cause := t.inconclusive.Diagnostics[0]
		d := &outcome.Diagnostics[0]
		d.Details = append(d.Details,
			diag.Detail{Text: "if letters are never meant to run together into other words, say so with assume: {words: true}"},
			diag.Detail{Pos: cause.Pos, Text: "the program is then rejected: " + cause.Message})
	}
	return outcome
}
