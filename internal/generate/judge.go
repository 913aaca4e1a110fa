package generate

import (
	"cmp"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// ProgramName is the file name in positions within a program that was tried.
const ProgramName = "program"

// A generated program may never end, so it first gets about a millisecond's
// steps. If that is not enough it gets more, while a shared allowance lasts.
var stepsByAttempt = [...]int64{50_000, 400_000, 3_200_000}

// retryAllowance is a few seconds' steps.
const retryAllowance = 150_000_000

// futileSteps is how many steps the retries of one size may take in a row without
// deciding a program. After that, what runs long is taken to run for ever.
const futileSteps = 12_000_000

// Trial is a program with what each spec says of it.
type Trial struct {
	Text     string
	Size     int // in tokens
	Outcomes []engine.Outcome
	// Example is the name of the example that it is, if any.
	Example string
	// Given, if not nil, is the example whose values of "given" it runs with.
	Given *spec.Example
	// Mutant reports that it is one change away from a program that some spec does not reject.
	Mutant bool

	steps      []int64 // for each spec, the limit that it sets on this example
	systematic bool    // from an enumeration or a series, which will not come up with it again
	slow       bool    // a spec that only decides membership needed a second attempt
	repairs    int     // how often it may still be changed where a spec rejects it
	readings   map[*source]*reading
	aim        goal
	origin     *Trial // the program that it is a repair of
}

// Shorter orders trials by size, and then by text.
func Shorter(a, b *Trial) int {
	return cmp.Or(cmp.Compare(a.Size, b.Size), cmp.Compare(len(a.Text), len(b.Text)), strings.Compare(a.Text, b.Text))
}

// Program returns what the specs are run on.
func (t *Trial) Program() engine.Program {
	program := engine.Program{Text: diag.NewText(ProgramName, t.Text)}
	if t.Given != nil {
		program.Given = t.Given.Given
	}
	return program
}

// InLanguage reports whether some spec is known not to reject the program.
func (t *Trial) InLanguage() bool {
	return slices.ContainsFunc(t.Outcomes, func(o engine.Outcome) bool { return o.Verdict == spec.Accept || o.Verdict == spec.Error })
}

// Undecided reports whether some spec reached a limit.
func (t *Trial) Undecided() bool {
	return slices.ContainsFunc(t.Outcomes, func(o engine.Outcome) bool { return o.Verdict == spec.Unknown })
}

// judge runs programs on all specs.
type judge struct {
	specs     []*engine.Spec
	work      limit.Work
	allowance int64
	futile    [len(stepsByAttempt)]int64 // by attempt, the steps since one last decided
}

type run struct {
	trial *Trial
	spec  int
}

// judge fills in the outcomes. They do not depend on how the runs are spread over the cores.
func (j *judge) judge(trials []*Trial) {
	var runs []run
	for _, t := range trials {
		t.Outcomes = make([]engine.Outcome, len(j.specs))
		for i := range j.specs {
			runs = append(runs, run{t, i})
		}
	}
	for attempt, steps := range stepsByAttempt {
		if attempt > 0 {
			runs = j.retry(runs, attempt)
		} else {
			runs = j.attempt(runs, steps)
		}
		for _, r := range runs {
			r.trial.slow = r.trial.slow || !j.specs[r.spec].Definition.HasResults()
		}
	}
}

// attempt makes some runs, and returns those that more steps might decide.
func (j *judge) attempt(runs []run, steps int64) []run {
	j.runAll(runs, steps)
	return slices.DeleteFunc(slices.Clone(runs), func(r run) bool {
		return r.trial.Outcomes[r.spec].Verdict != spec.Unknown || j.steps(r, steps) == j.steps(r, steps+1)
	})
}

// retry is attempt for as many of the runs as there are steps for, a few at a time.
func (j *judge) retry(runs []run, attempt int) (open []run) {
	steps := stepsByAttempt[attempt]
	for few := range slices.Chunk(runs, 4) {
		if j.allowance < steps || j.futile[attempt] >= futileSteps {
			break
		}
		left := j.attempt(few, steps)
		spent := int64(len(left)) * steps
		j.allowance -= spent + int64(len(few)-len(left))*steps/4
		if j.futile[attempt] += spent; len(left) < len(few) {
			j.futile[attempt] = 0
		}
		open = append(open, left...)
	}
	return open
}

// steps returns the limit of a run: the user's, or an example's usual one, or the modest one that is offered.
func (j *judge) steps(r run, offered int64) int64 {
	own := j.specs[r.spec].File.Steps
	switch {
	case j.work.Steps != 0:
		return j.work.Steps
	case r.trial.Example != "":
		return r.trial.steps[r.spec]
	case own != 0:
		return min(own, offered)
	}
	return offered
}

func (j *judge) runAll(runs []run, offered int64) {
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(runs)) {
		workers.Go(func() {
			for i := next.Add(1) - 1; i < int64(len(runs)); i = next.Add(1) - 1 {
				r := runs[i]
				opts := engine.RunOptions{Work: limit.Work{Steps: j.steps(r, offered), Context: j.work.Context}, Cover: true, Brief: true}
				r.trial.Outcomes[r.spec] = j.specs[r.spec].Run(r.trial.Program(), opts)
			}
		})
	}
	workers.Wait()
}

// Stopped reports whether time is up, or the work was interrupted.
func (j *judge) Stopped() bool { return j.work.Context != nil && j.work.Context.Err() != nil }

// Strained reports whether so many programs needed more steps that no more are given.
func (j *judge) Strained() bool { return j.allowance < stepsByAttempt[1] }
