package compare

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/generate"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/parallel"
	"github.com/langspec/langspec/internal/spec"
)

// Implementation is a side of a comparison that the search cannot see into, and
// that may be slow. It is called from several goroutines at once.
type Implementation interface {
	// Name is what a report calls it.
	Name() string
	// Run gives a program its verdict, which may be Crashed. It ends when the context of the work does.
	Run(program string, work limit.Work) engine.Outcome
	// SameMeaning reports whether an outcome of its own means the same as that of
	// a spec or of another implementation. Each has the verdict accept or error.
	SameMeaning(own, other engine.Outcome) bool
}

// Crashed is the verdict of an implementation that died. It agrees with nothing.
const Crashed spec.Verdict = "crash"

const (
	// sampleSize is how many of the programs that the search did not keep are given to implementations.
	sampleSize = 1000
	// The programs are run in batches, with a report of progress after each. The
	// first are small, so that an implementation which never answers is soon given up.
	firstBatch, largestBatch = 4, 64
	// mostUnanswered is on how many programs that the specs decide the implementations may reach a limit.
	mostUnanswered = 16
)

// runImplementations lets the search run on the specs alone. The implementations
// get the examples, then the kept programs and a sample of the rest; with a
// count, that many of the kept programs and the sample. Only those are tallied.
func (c *comparison) runImplementations() {
	// The examples come before the search, so that a broken implementation shows at once.
	var examples []*generate.Trial
	if c.search.HasExamples() {
		for _, t := range c.search.Next() {
			if t.Given == nil {
				examples = append(examples, t)
			} else {
				c.Withheld = append(c.Withheld, t.Example)
			}
		}
	}
	c.tallyWithImplementations(examples)
	if !c.opts.ExamplesOnly && !c.GaveUp {
		c.tallyWithImplementations(c.chooseForImplementations())
	}
}

// chooseForImplementations runs the search, and returns the generated programs that are worth a slow run.
func (c *comparison) chooseForImplementations() (chosen []*generate.Trial) {
	var differing, sample []*generate.Trial
	random := rand.New(rand.NewPCG(c.opts.Seed, 0))
	size, offered := max(c.opts.Count, sampleSize), 0
	c.run(func(t *generate.Trial) {
		switch {
		case c.sides(t) != "":
			differing = keepFirst(append(differing, t), shownRows, generate.Shorter)
		case !c.isOpen(t): // reservoir sampling
			offered++
			if len(sample) < size {
				sample = append(sample, t)
			} else if at := random.IntN(offered); at < size {
				sample[at] = t
			}
		}
	})
	seen := map[string]bool{}
	for _, t := range slices.Concat(differing, c.search.Kept(), sample) {
		// A program that a spec leaves open may never end, and would only use up its time.
		isWorthARun := t.Example == "" && t.Given == nil && (!t.Undecided() || c.sides(t) != "")
		if isWorthARun && !seen[t.Text] && len(seen) < cmp.Or(c.opts.Count, MaxCount) {
			seen[t.Text] = true
			chosen = append(chosen, t)
		}
	}
	return chosen
}

// tallyWithImplementations runs the implementations on programs, on all cores, and counts those programs.
func (c *comparison) tallyWithImplementations(trials []*generate.Trial) {
	total := c.Programs + len(trials)
	for len(trials) > 0 {
		if c.unanswered >= mostUnanswered {
			c.GaveUp = true
			return
		}
		batch := trials[:min(len(trials), max(c.Programs, firstBatch), largestBatch)]
		trials = trials[len(batch):]
		parallel.Each(len(batch), func(i int) { c.askImplementations(batch[i]) })
		if c.search.Stopped() {
			return
		}
		for _, t := range batch {
			if slices.IndexFunc(t.Outcomes, isUnknown) >= len(c.specs) {
				c.unanswered++
			}
			c.tally(t)
		}
		if c.opts.Progress != nil {
			c.opts.Progress(c.Programs, total)
		}
	}
}

func isUnknown(o engine.Outcome) bool { return o.Verdict == spec.Unknown }

// askImplementations adds their outcomes to those of the specs.
func (c *comparison) askImplementations(t *generate.Trial) {
	if len(c.opts.Implementations) == 0 {
		return
	}
	// The search leaves out partial results, but they are the output of a run that fails.
	for i, s := range c.specs {
		if c.opts.Results && t.Outcomes[i].Verdict == spec.Error {
			t.Outcomes[i].Partial = s.Run(t.Program(), engine.RunOptions{Work: c.opts.Work, Brief: true}).Partial
		}
	}
	for _, implementation := range c.opts.Implementations {
		t.Outcomes = append(t.Outcomes, implementation.Run(t.Text, c.opts.Work))
	}
}
