package lr

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// A pair is two parsers that have read the same input and parted at a conflict.
// Only the tops of their stacks are known. Both start with the same state, and
// grow downwards together when a reduction needs more.
type pair struct {
	conflict int
	stacks   [2][]int32
	read     []cfg.Symbol // what lies above the first state
	ahead    cfg.Set      // the lookaheads that the reductions since the last shift allow; nil for any
	// may says which parser may still reduce before the next shift. The first
	// goes first, so that no pair is reached in two orders.
	may [2]bool
	// since counts the terminals read after the conflict.
	since int
	// detours counts the times that both parsers began the same phrase and
	// could have read it whole. That seldom helps, so it is tried late.
	detours int
}

type pairSearch struct {
	*Paths
	budget   *limit.Budget
	reserve  int64 // the steps that are kept for later rounds
	width    int   // bounds the conflicts, the states below each, and the detours of this round
	queue    cfg.Queue[*pair]
	seen     map[string]bool
	key      []byte
	finisher finisher
}

// Candidate is a sentence that is likely to have two trees.
type Candidate struct {
	Sentence []cfg.Symbol
	Conflict int // its cause, as an index
	At       int // the number of terminals before the conflict
}

// Candidates yields sentences for some conflicts, short ones first. It
// runs two parsers that take different actions, on whatever symbols both can
// read, until their stacks are alike again. Precedence may forbid the shortest
// sentences that stand for the rest, so the caller must parse each candidate.
func (p *Paths) Candidates(conflicts []Conflict, budget *limit.Budget, yield func(Candidate) bool) {
	// A large grammar has hundreds of contexts for one phrase, and most are as good as the first.
	for _, round := range []struct{ width, share int }{{1, 4}, {4, 3}, {math.MaxInt, 1}} {
		s := pairSearch{Paths: p, budget: budget, width: round.width, seen: map[string]bool{}}
		s.reserve = budget.Left() - budget.Left()/int64(round.share)
		for i, c := range conflicts[:min(round.width, len(conflicts))] {
			s.part(i, c)
		}
		for s.queue.Len() > 0 && s.spend(1) {
			at, _ := s.queue.Pop()
			met := slices.Equal(at.stacks[0], at.stacks[1])
			if met {
				if c, ok := s.candidate(at); ok && !yield(c) {
					return
				}
			}
			s.shift(at)
			s.reduceEither(at, met)
		}
	}
}

// spend counts work, and reports whether this round may go on.
func (s *pairSearch) spend(steps int) bool {
	return s.budget.Spend(int64(steps)) && s.budget.Left() >= s.reserve
}

// part queues a pair for each two actions of a conflict.
func (s *pairSearch) part(index int, c Conflict) {
	start := pair{conflict: index, stacks: [2][]int32{{c.State}, {c.State}}, ahead: s.Grammar.NewSet()}
	start.ahead.Add(c.Terminal)
	reductions := slices.DeleteFunc(slices.Clone(s.States[c.State].Reductions), func(r Reduction) bool { return !r.Applies(c.Terminal) })
	reductions = reductions[:min(len(reductions), max(s.width, 2))]
	for i, first := range reductions {
		s.reduce(start, 0, first, func(at pair) (queued bool) {
			at.may[0] = true
			queued = c.Shift && s.push(at)
			at.may[1] = true
			for _, second := range reductions[i+1:] {
				queued = s.reduce(at, 1, second, s.push) || queued
			}
			return queued
		})
	}
}

func (s *pairSearch) top(at *pair, side int) *State {
	return &s.States[at.stacks[side][len(at.stacks[side])-1]]
}

// reduceEither queues the pair after each reduction. Parsers that have met move as one.
func (s *pairSearch) reduceEither(at *pair, met bool) {
	for side, may := range at.may {
		if !may {
			continue
		}
		next := *at
		next.may[0] = side == 0
		for _, r := range s.top(at, side).Reductions {
			s.reduce(next, side, r, func(next pair) bool {
				if met {
					next.stacks[1-side] = next.stacks[side]
				}
				return s.push(next)
			})
		}
		if met {
			return
		}
	}
}

// reduce calls then for each way in which one parser can make a reduction, and reports whether it took any.
func (s *pairSearch) reduce(at pair, side int, r Reduction, then func(pair) bool) bool {
	if !s.spend(1) || at.ahead != nil && !at.ahead.Meets(r.Lookahead) {
		return false
	}
	p, stack := s.Grammar.Productions[r.Production], at.stacks[side]
	if depth := len(stack) - len(p.Right); depth > 0 {
		if at.ahead == nil {
			at.ahead = r.Lookahead
		} else {
			at.ahead = at.ahead.Common(r.Lookahead)
		}
		at.stacks[side] = append(stack[:depth:depth], s.States[stack[depth-1]].Next(p.Left))
		return then(at)
	}
	at.read = slices.Concat([]cfg.Symbol{s.symbol(stack[0])}, at.read)
	taken := 0
	for _, below := range s.before[stack[0]] {
		if taken == s.width || !s.spend(len(at.read)/8) {
			break
		}
		deeper := at
		for i := range deeper.stacks {
			deeper.stacks[i] = slices.Concat([]int32{below}, at.stacks[i])
		}
		if s.reduce(deeper, side, r, then) {
			taken++
		}
	}
	return taken > 0
}

// shift queues the pair after each symbol that both parsers can read. A
// nonterminal stands for its shortest sentence.
func (s *pairSearch) shift(at *pair) {
	first, second := s.top(at, 0), s.top(at, 1)
	s.spend(len(first.Transitions) / 16)
	for _, t := range first.Transitions {
		if t.To == Accept || at.since == 0 && !t.Symbol.IsTerminal() {
			continue
		}
		next := pair{conflict: at.conflict, may: [2]bool{true, true}, since: at.since + s.Grammar.Length(t.Symbol)}
		if s.Grammar.Nullable(t.Symbol) {
			next.ahead = at.ahead
		} else if at.ahead != nil && !at.ahead.Has(s.openingOf(t.Symbol)) {
			continue
		}
		if other := second.Next(t.Symbol); other != NoState {
			if next.detours = at.detours; other == t.To && at.since > 0 && !slices.ContainsFunc(s.States[other].Kernel, s.isBegun) {
				if next.detours++; next.detours >= s.width {
					continue
				}
			}
			next.stacks = [2][]int32{append(slices.Clip(at.stacks[0]), t.To), append(slices.Clip(at.stacks[1]), other)}
			next.read = append(slices.Clip(at.read), t.Symbol)
			s.push(next)
		}
	}
}

// isBegun reports that an item had read something before its last symbol.
func (s *pairSearch) isBegun(item cfg.Item) bool { return s.Grammar.Dot(item) > 1 }

// detourCost is how many terminals longer a detour makes a sentence seem.
const detourCost = 3

// push queues a pair by the length of the shortest sentence that it could lead to, and reports whether it can go on.
func (s *pairSearch) push(at pair) bool {
	height := len(at.stacks[0]) + len(at.stacks[1])
	if !s.spend(2+(height+len(at.read)+len(at.ahead))/8) || !s.goesOn(&at) {
		return false
	}
	s.key = s.key[:0]
	for side, stack := range at.stacks {
		s.key = binary.AppendUvarint(s.key, uint64(len(stack)))
		for _, state := range stack {
			s.key = binary.AppendUvarint(s.key, uint64(state))
		}
		if at.may[side] {
			s.key = append(s.key, 1)
		} else {
			s.key = append(s.key, 0)
		}
	}
	for _, word := range at.ahead {
		s.key = binary.AppendUvarint(s.key, word)
	}
	if s.seen[string(s.key)] {
		return true
	}
	s.seen[string(s.key)] = true
	rest := 0
	for _, stack := range at.stacks {
		rest = max(rest, s.finisher.finish(s.Automaton, stack))
		s.spend(s.finisher.work / 3)
	}
	// Height counts too, or a run of empty phrases would cost nothing.
	s.queue.Push(&at, 4*(s.distance[at.stacks[0][0]]+s.Grammar.Length(at.read...)+rest+detourCost*at.detours)+height)
	return true
}

// goesOn reports whether each parser has an action on some lookahead that is left.
func (s *pairSearch) goesOn(at *pair) bool {
	for side := 0; side < 2 && at.ahead != nil; side++ {
		top := s.top(at, side)
		if s.spend(len(top.Transitions) / 64); !(at.may[side] && slices.ContainsFunc(top.Reductions, func(r Reduction) bool { return r.Lookahead.Meets(at.ahead) })) &&
			!slices.ContainsFunc(top.Transitions, func(t Transition) bool { return at.ahead.Has(t.Symbol) }) {
			return false
		}
	}
	return true
}

// candidate puts the shortest beginning and end around what a pair has read.
func (s *pairSearch) candidate(at *pair) (Candidate, bool) {
	stack, before := s.path(at.stacks[0][0])
	s.finisher.finish(s.Automaton, append(stack, at.stacks[0][1:]...))
	sentence, ok := s.Grammar.Shortest(slices.Concat(before, at.read, s.finisher.rest(s.Grammar))...)
	c := Candidate{sentence, at.conflict, s.Grammar.Length(before...) + s.Grammar.Length(at.read...) - at.since}
	return c, s.spend(len(stack)+len(sentence)+s.finisher.work) && ok
}
