package lr

import (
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
	// unwound counts the right-recursive phrases that were closed at the
	// conflict. A longer list before it seldom helps either.
	unwound int
}

type pairSearch struct {
	*Paths
	round
	width   int // bounds the conflicts, and the states below each
	detours int // bounds those of a pair
	queue   cfg.Queue[*pair]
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
	const all = math.MaxInt
	for _, r := range []struct{ width, detours, shares int }{{1, 1, 6}, {4, 4, 5}, {all, 1, 2}, {all, all, 1}} {
		if r.detours == all && p.Narrowed && !p.runTwins(conflicts, newRound(budget, 2), yield) {
			return
		}
		s := pairSearch{Paths: p, round: newRound(budget, int64(r.shares)), width: r.width, detours: r.detours}
		for i, c := range conflicts[:min(r.width, len(conflicts))] {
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
		if at.since == 0 && len(p.Right) > 0 && p.Right[len(p.Right)-1] == p.Left {
			at.unwound++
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
		next := pair{conflict: at.conflict, unwound: at.unwound, may: [2]bool{true, true}, since: at.since + s.Grammar.Length(t.Symbol)}
		if s.Grammar.Nullable(t.Symbol) {
			next.ahead = at.ahead
		} else if at.ahead != nil && !at.ahead.Has(s.openingOf(t.Symbol)) {
			continue
		}
		if other := second.Next(t.Symbol); other != NoState {
			if next.detours = at.detours; other == t.To && at.since > 0 && !slices.ContainsFunc(s.States[other].Kernel, s.isBegun) {
				if next.detours++; next.detours >= s.detours {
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
	if !s.isNew(at.stacks, at.may[:], at.ahead) {
		return true
	}
	rest := s.toFinish(s.Automaton, at.stacks)
	// Height counts too, or a run of empty phrases would cost nothing.
	s.queue.Push(&at, 4*(s.distance[at.stacks[0][0]]+s.Grammar.Length(at.read...)+rest+detourCost*(at.detours+max(at.unwound-1, 0)))+height)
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
