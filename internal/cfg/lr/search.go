package lr

import (
	"encoding/binary"
	"math"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// Candidate is a sentence that is likely to have two trees.
type Candidate struct {
	Sentence []cfg.Symbol
	Conflict int // its cause, as an index
	At       int // the number of terminals before the conflict
}

// A strategy is one way to search for candidates.
type strategy struct {
	twins  bool // it is a twinSearch, and not a pairSearch
	bounds pairBounds
	share  int64 // it may use one in so many of the steps that are left
}

const unbounded = math.MaxInt

// strategies are tried in order. A large grammar has hundreds of contexts for one
// phrase, and most are as good as the first, so the narrow searches come first.
var strategies = []strategy{
	{bounds: pairBounds{width: 1, detours: 1}, share: 6},
	{bounds: pairBounds{width: 4, detours: 4}, share: 5},
	{bounds: pairBounds{width: unbounded, detours: 1}, share: 2},
	{twins: true, share: 2},
	{bounds: pairBounds{width: unbounded, detours: unbounded}, share: 1},
}

// Candidates yields sentences for some conflicts, short ones first, until yield
// returns false or the budget ends. Yield may charge that budget too. Precedence
// may forbid a candidate's second tree, so the caller must parse each one.
func (p *Paths) Candidates(conflicts []Conflict, budget *limit.Budget, yield func(Candidate) bool) {
	for _, strategy := range strategies {
		if strategy.twins && !p.Narrowed {
			continue // twins only find more than pairs where actions were taken away
		}
		r := round{budget: budget, reserve: budget.Left() - budget.Left()/strategy.share, seen: map[string]bool{}}
		wantsMore := true
		// Whichever limit ends a round, the next one has what is left.
		limit.Catch(func() {
			if strategy.twins {
				wantsMore = p.searchTwins(conflicts, r, yield)
			} else {
				wantsMore = p.searchPairs(conflicts, r, strategy.bounds, yield)
			}
		})
		if !wantsMore {
			return
		}
	}
}

// A round is the run of one strategy: its steps, and the configurations that it has seen.
type round struct {
	budget   *limit.Budget
	reserve  int64 // the steps that are kept for later rounds
	seen     map[string]bool
	key      []byte
	finisher finisher
}

var shareUsedUp = &limit.Error{Message: "this search has used its share of the steps"}

// charge counts steps, and aborts the round once it has used its share.
func (r *round) charge(steps int) {
	r.budget.Charge(int64(steps))
	if r.budget.Left() < r.reserve {
		limit.Abort(shareUsedUp)
	}
}

// isNew records a configuration of two parsers, and reports whether it is the first of its kind.
func (r *round) isNew(stacks [2][]int32, flags []bool, ahead []uint64) bool {
	r.key = r.key[:0]
	for _, stack := range stacks {
		r.key = binary.AppendUvarint(r.key, uint64(len(stack)))
		for _, state := range stack {
			r.key = binary.AppendUvarint(r.key, uint64(state))
		}
	}
	for _, flag := range flags {
		if flag {
			r.key = append(r.key, 1)
		} else {
			r.key = append(r.key, 0)
		}
	}
	for _, word := range ahead {
		r.key = binary.AppendUvarint(r.key, word)
	}
	if r.seen[string(r.key)] {
		return false
	}
	r.seen[string(r.key)] = true
	return true
}

// toFinish returns how many terminals at least the phrases on both stacks still need.
func (r *round) toFinish(a *Automaton, stacks [2][]int32) (length int) {
	for _, stack := range stacks {
		length = max(length, r.finisher.shortest(a, stack))
		r.charge(r.finisher.work / 3)
	}
	return length
}

// priority orders the configurations of a best-first search by the length of the
// sentence that they are likely to lead to. The height of the stacks counts a
// little too, or an endless run of empty phrases would cost nothing.
func priority(length, height int) int { return 4*length + height }
