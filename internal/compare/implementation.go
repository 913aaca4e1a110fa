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
	// leastChoice is how many programs the search makes beyond a count, so that there is a choice.
	leastChoice = 2000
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
				c.Omitted = append(c.Omitted, generate.Omission{Example: t.Example, Reason: "an implementation cannot be handed the values under given"})
			}
		}
	}
	c.tallyWithImplementations(examples)
	if !c.opts.ExamplesOnly && !c.GaveUp {
		c.tallyWithImplementations(c.chooseForImplementations())
	}
}

// chooseForImplementations runs the search, and returns the generated programs
// that are worth a slow run. It takes in turn from the kept programs, a sample of
// the admitted and a sample of the rejected. So even a small count, or an early
// end, has tried whether an implementation is too strict and whether it is too lenient.
func (c *comparison) chooseForImplementations() (chosen []*generate.Trial) {
	wanted := cmp.Or(c.opts.Count, MaxCount)
	size := max(c.opts.Count, sampleSize/2)
	if c.opts.Count > 0 {
		c.opts.Count += leastChoice
	}
	random := rand.New(rand.NewPCG(c.opts.Seed, 0))
	admitted, rejected := reservoir{size: size, random: random}, reservoir{size: size, random: random}
	var differing []*generate.Trial
	c.run(func(t *generate.Trial) {
		switch {
		case c.sides(t) != "":
			differing = keepFirst(append(differing, t), shownRows, generate.Shorter)
		case t.InLanguage():
			admitted.offer(t)
		default:
			rejected.offer(t)
		}
	})

	lists := [][]*generate.Trial{differing, c.search.Kept(), admitted.trials, rejected.trials}
	longest := 0
	for _, list := range lists {
		random.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
		longest = max(longest, len(list))
	}
	seen := map[string]bool{}
	for i := range longest {
		for _, list := range lists {
			if i < len(list) && len(chosen) < wanted && !seen[list[i].Text] && c.isWorthARun(list[i]) {
				seen[list[i].Text] = true
				chosen = append(chosen, list[i])
			}
		}
	}
	return chosen
}

// isWorthARun leaves out the examples, which have had theirs, and a program that a
// spec leaves open: that may never end, and would only use up its time.
func (c *comparison) isWorthARun(t *generate.Trial) bool {
	return t.Example == "" && t.Given == nil && (!t.Undecided() || c.sides(t) != "")
}

// A reservoir keeps a uniform sample of the programs that it is offered.
type reservoir struct {
	size, offered int
	random        *rand.Rand
	trials        []*generate.Trial
}

func (r *reservoir) offer(t *generate.Trial) {
	r.offered++
	if len(r.trials) < r.size {
		r.trials = append(r.trials, t)
	} else if at := r.random.IntN(r.offered); at < r.size {
		r.trials[at] = t
	}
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
