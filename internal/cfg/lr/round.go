package lr

import (
	"encoding/binary"

	"github.com/langspec/langspec/internal/limit"
)

// A round is one of the searches for a group of conflicts.
type round struct {
	budget   *limit.Budget
	reserve  int64 // the steps that are kept for later rounds
	seen     map[string]bool
	key      []byte
	finisher finisher
}

// newRound may spend one share of what is left.
func newRound(budget *limit.Budget, shares int64) round {
	return round{budget: budget, reserve: budget.Left() - budget.Left()/shares, seen: map[string]bool{}}
}

// spend counts work, and reports whether this round may go on.
func (r *round) spend(steps int) bool {
	return r.budget.Spend(int64(steps)) && r.budget.Left() >= r.reserve
}

// isNew reports that two parsers have not been in this situation before.
func (r *round) isNew(stacks [2][]int32, flags []bool, ahead []uint64) bool {
	r.key = r.key[:0]
	for _, stack := range stacks {
		r.key = binary.AppendUvarint(r.key, uint64(len(stack)))
		for _, state := range stack {
			r.key = binary.AppendUvarint(r.key, uint64(state))
		}
	}
	for _, flag := range flags {
		if r.key = append(r.key, 0); flag {
			r.key[len(r.key)-1] = 1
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
		length = max(length, r.finisher.finish(a, stack))
		r.spend(r.finisher.work / 3)
	}
	return length
}
