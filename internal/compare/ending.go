package compare

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/generate"
)

const (
	// leastCount is the number of programs before which a search does not end for want of progress.
	leastCount = 6000
	// leastAfterDisagreement is the like for a search that has found a disagreement.
	leastAfterDisagreement = 2000
	// plenty is the number of disagreeing programs after which more are not worth the wait.
	plenty = 1000
	// hopeless is the number of undecided programs at which a comparison ends, if they are most of all.
	hopeless = 200
)

func (c *comparison) hasCount() bool {
	return c.opts.Count > 0 && c.generated >= min(c.opts.Count, MaxCount)
}

// enough reports whether the search should end. Without a count it ends when
// the second half of its work has brought nothing: no further cause once there
// is a disagreement, and before that no further goal.
func (c *comparison) enough() bool {
	spent := c.search.Spent()
	switch {
	case c.opts.ExamplesOnly || c.search.Stopped():
		return true
	case c.opts.Count > 0:
		return c.hasCount()
	case spent >= c.opts.Effort || c.Undecided >= hopeless && 2*c.Undecided > c.Programs:
		return true
	case c.search.Systematic():
		return false
	case c.Disagreeing > 0:
		isExplored := spent >= 2*c.search.ProgressAt() || spent >= c.opts.Effort/20
		// One slip can go on showing in new ways for long, so that has its bound.
		hasNoNews := spent >= 2*c.news.at || c.Disagreeing >= plenty || spent >= c.news.firstAt+c.opts.Effort/8
		return c.generated >= leastAfterDisagreement && hasNoNews && isExplored
	case c.search.HasLeads() && spent < c.opts.Effort/8: // the specs differ inside, which may yet show
		return false
	}
	return c.generated >= leastCount && spent >= 2*c.search.ProgressAt()
}

// news tells, without shrinking, whether a disagreeing program may have a cause
// that the earlier ones lack: the sides split in a new way, blame another rule,
// or the program does without a rule that all the earlier ones of its sort used.
type news struct {
	common map[signature][]int // the rules of the first spec that all such programs use
	// firstAt and at are the work that was done at the first and at the latest news.
	firstAt, at int64
}

type signature struct {
	sides  string
	blamed diag.Pos // the first rule that a spec blames
}

// add takes in a disagreeing program, which was found after so much work.
func (n *news) add(t *generate.Trial, sides string, spent int64) {
	if len(n.common) == 0 {
		n.firstAt = spent
	}
	key := signature{sides: sides}
	for _, pos := range blames(t, sides) {
		if key.blamed == (diag.Pos{}) {
			key.blamed = pos
		}
	}
	used := t.Outcomes[0].Used
	common, isKnown := n.common[key]
	if !isKnown {
		common = slices.Clone(used)
	}
	before := len(common)
	n.common[key] = slices.DeleteFunc(common, func(rule int) bool { return !slices.Contains(used, rule) })
	if !isKnown || len(n.common[key]) < before {
		n.at = spent
	}
}
