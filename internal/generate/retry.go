package generate

import (
	"slices"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/spec"
)

// A program that reaches its limit may need a few more steps, or may never end.
// It is run again with more, as long as the attempts that decide nothing take
// only a small share of all the work. That share is larger where another spec
// has decided the program, since a disagreement may be at stake.

// retryChunk is how many programs are run again before the account is looked at.
const retryChunk = 4

// retries is the account of the further attempts of one sort.
type retries struct {
	made, decided int
	futile        int64 // the work of those that decided nothing
}

// LeavesOpen reports whether an outcome leaves open what the search is about. A
// machine that runs into a limit has still said that the program is in the language.
func (s *Search) LeavesOpen(o engine.Outcome) bool {
	return o.Verdict == spec.Unknown && (s.config.Results || !o.Admits())
}

// isOneSided reports whether a spec has decided what another has left open.
func (s *Search) isOneSided(t *Trial) bool {
	for i, o := range t.Outcomes {
		if !s.LeavesOpen(o) && (o.Verdict == spec.Reject || s.sides[i].Definition.HasResults() || !t.AllAdmit()) {
			return true
		}
	}
	return false
}

// AllAdmit reports whether every side is known not to reject the program.
func (t *Trial) AllAdmit() bool {
	return !slices.ContainsFunc(t.Outcomes, func(o engine.Outcome) bool { return !o.Admits() })
}

// mayRetry says whether an account allows another attempt.
func (s *Search) mayRetry(attempt int, oneSided bool) bool {
	if oneSided {
		return s.oneSided[attempt].futile <= Second+s.spent/8
	}
	if before := s.allSided[attempt-1]; 4*before.decided < 3*before.made && s.admitted > 0 {
		return false // what runs long runs for ever
	}
	return s.allSided[attempt].futile <= Second/50+s.spent/100
}

// retry replaces the findings that are open by those of further attempts.
func (s *Search) retry(findings []*finding) {
	for attempt := 1; attempt < attempts; attempt++ {
		var open []int
		for i, f := range findings {
			if s.couldDecide(f.Trial, attempt) {
				open = append(open, i)
			}
		}
		for chunk := range slices.Chunk(open, retryChunk) {
			chunk = slices.DeleteFunc(chunk, func(i int) bool { return !s.mayRetry(attempt, s.isOneSided(findings[i].Trial)) })
			var jobs []job
			for _, i := range chunk {
				again := findings[i].proposed
				again.Trial = &Trial{Text: again.Text, Size: again.Size, NearMiss: again.NearMiss}
				jobs = append(jobs, func(w *worker) {
					f := w.examine(again, attempt)
					w.findings = append(w.findings, f)
				})
			}
			for k, w := range s.performAll(jobs) {
				for _, f := range w.findings {
					s.settle(findings[chunk[k]], f, attempt)
					findings[chunk[k]] = f
				}
			}
		}
	}
	// A side that often needs more steps gets them at once.
	const fewest, oneIn = 12, 20
	for _, side := range s.sides {
		side.programs += len(findings)
		if side.neededMore >= fewest && side.neededMore*oneIn > side.programs {
			side.steps = min(3*side.steps, mostFirstSteps)
			side.neededMore = 0
			side.programs = 0
		}
	}
}

// couldDecide reports whether an attempt would give more steps to a side that has left a program open.
func (s *Search) couldDecide(t *Trial, attempt int) bool {
	for i, side := range s.sides {
		if s.LeavesOpen(t.Outcomes[i]) && side.limit(t, attempt, s.config.Work) > side.limit(t, attempt-1, s.config.Work) {
			return true
		}
	}
	return false
}

// settle enters a further attempt in its account.
func (s *Search) settle(before, after *finding, attempt int) {
	account := &s.allSided[attempt]
	if s.isOneSided(before.Trial) {
		account = &s.oneSided[attempt]
	}
	account.made++
	if slices.ContainsFunc(after.Outcomes, s.LeavesOpen) {
		account.futile += after.work
	} else {
		account.decided++
	}
	for i, side := range s.sides {
		if s.LeavesOpen(before.Outcomes[i]) && !s.LeavesOpen(after.Outcomes[i]) {
			side.neededMore++
		}
	}
}
