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
	// implementationBatch is how many programs are run between two reports of progress.
	implementationBatch = 64
)

// runImplementations lets the search run on the specs alone. The implementations
// then get the examples, the kept programs and a sample of the rest; with a
// count, that many of the kept programs and the sample. Only those are tallied.
func (c *comparison) runImplementations() {
	var examples, sample []*generate.Trial
	random := rand.New(rand.NewPCG(c.opts.Seed, 0))
	size, offered := max(c.opts.Count, sampleSize), 0
	c.run(func(t *generate.Trial) {
		switch {
		case t.Given != nil: // an implementation cannot be given values
		case t.Example != "":
			examples = append(examples, t)
		case c.sides(t) != "":
			c.differing = keepFirst(append(c.differing, t), shownRows, generate.Shorter)
		case !c.isOpen(t): // reservoir sampling
			offered++
			if len(sample) < size {
				sample = append(sample, t)
			} else if at := random.IntN(offered); at < size {
				sample[at] = t
			}
		}
	})
	trials := examples
	seen := map[string]bool{}
	for _, t := range slices.Concat(c.differing, c.search.Kept(), sample) {
		if t.Example == "" && !seen[t.Text] && len(seen) < cmp.Or(c.opts.Count, MaxCount) {
			seen[t.Text] = true
			trials = append(trials, t)
		}
	}
	c.differing = nil
	for batch := range slices.Chunk(trials, implementationBatch) {
		parallel.Each(len(batch), func(i int) { c.askImplementations(batch[i]) })
		if c.search.Stopped() {
			return
		}
		for _, t := range batch {
			c.tally(t)
		}
		if c.opts.Progress != nil {
			c.opts.Progress(c.Programs, len(trials))
		}
	}
}

// askImplementations adds their outcomes to those of the specs.
func (c *comparison) askImplementations(t *generate.Trial) {
	for _, implementation := range c.opts.Implementations {
		t.Outcomes = append(t.Outcomes, implementation.Run(t.Text, c.opts.Work))
	}
}
