package lr

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
)

// A pair is two parsers that have read the same input and taken different actions
// at a conflict. If their stacks become equal again, that input has two trees.
// Such an input is called a unifying counterexample, and the search for one goes
// outwards from the conflict.
//
// Only the tops of the stacks are known. Both start with the conflict's state, and
// grow downwards together when a reduction needs more. For the conflict at
// E + E • +, with each state written as the symbol that leads to it:
//
//	first parser reduces         second parser shifts
//	E                            E + E         the stacks grow down to the first E
//	E + E                        E + E + E     both read + and E
//	E                            E             both reduce, and the stacks are equal
type pair struct {
	conflict int // an index
	stacks   [2][]int32
	read     []cfg.Symbol // the input above the lowest state
	ahead    cfg.Set      // the lookaheads that the reductions since the last shift allow; nil for any
	// mayReduce says which parser may still reduce before the next shift. The
	// first goes first, so that no pair is reached in two orders.
	mayReduce [2]bool
	// sinceConflict counts the terminals read after the conflict.
	sinceConflict int
	// detours counts the times that both parsers began the same phrase and
	// could have read it whole. That seldom helps, so it is tried late.
	detours int
	// unwound counts the right-recursive phrases that were closed at the
	// conflict. A longer list before it seldom helps either.
	unwound int
}

// pairBounds cuts a search down to the likeliest pairs.
type pairBounds struct {
	width   int // how many conflicts are tried, and how many states below each state
	detours int // a pair has fewer than this
}

// pairSearch is a best-first search over pairs.
type pairSearch struct {
	*Paths
	round
	pairBounds
	queue cfg.Queue[*pair]
}

// searchPairs yields a candidate for each pair whose stacks become equal, and reports whether more are wanted.
func (p *Paths) searchPairs(conflicts []Conflict, r round, bounds pairBounds, yield func(Candidate) bool) bool {
	s := pairSearch{Paths: p, round: r, pairBounds: bounds}
	for i, c := range conflicts[:min(bounds.width, len(conflicts))] {
		s.start(i, c)
	}
	for s.queue.Len() > 0 {
		s.charge(1)
		at, _ := s.queue.Pop()
		met := slices.Equal(at.stacks[0], at.stacks[1])
		if met {
			if c, ok := s.candidate(at); ok && !yield(c) {
				return false
			}
		}
		// Even a pair that has met goes on, since precedence may forbid its candidate.
		s.shift(at)
		s.reduceEither(at, met)
	}
	return true
}

// start queues a pair for each two actions of a conflict. The first parser
// reduces, and the second is either left to shift or makes a later reduction.
func (s *pairSearch) start(index int, c Conflict) {
	start := pair{conflict: index, stacks: [2][]int32{{c.State}, {c.State}}, ahead: s.Grammar.NewSet()}
	start.ahead.Add(c.Terminal)
	reductions := slices.DeleteFunc(slices.Clone(s.States[c.State].Reductions), func(r Reduction) bool { return !r.Applies(c.Terminal) })
	reductions = reductions[:min(len(reductions), max(s.width, 2))]
	for i, first := range reductions {
		s.reduce(start, 0, first, func(at pair) (viable bool) {
			at.mayReduce[0] = true
			if c.Shift {
				viable = s.push(at)
			}
			at.mayReduce[1] = true
			for _, second := range reductions[i+1:] {
				if s.reduce(at, 1, second, s.push) {
					viable = true
				}
			}
			return viable
		})
	}
}

func (s *pairSearch) top(at *pair, side int) *State {
	return &s.States[at.stacks[side][len(at.stacks[side])-1]]
}

// reduceEither queues the pair after each reduction. Parsers that have met move as one.
func (s *pairSearch) reduceEither(at *pair, met bool) {
	for side, may := range at.mayReduce {
		if !may {
			continue
		}
		next := *at
		next.mayReduce[0] = side == 0 // once the second has reduced, the first is done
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

// reduce calls then for each way in which one parser can make a reduction. It
// reports whether any of those calls found its pair viable.
func (s *pairSearch) reduce(at pair, side int, r Reduction, then func(pair) (viable bool)) bool {
	s.charge(1)
	if at.ahead != nil && !at.ahead.Meets(r.Lookahead) {
		return false
	}
	p := s.Grammar.Productions[r.Production]
	stack := at.stacks[side]
	if kept := len(stack) - len(p.Right); kept > 0 {
		// The known part of the stack has the right side, and a state below it.
		if at.ahead == nil {
			at.ahead = r.Lookahead
		} else {
			at.ahead = at.ahead.Common(r.Lookahead)
		}
		if at.sinceConflict == 0 && len(p.Right) > 0 && p.Right[len(p.Right)-1] == p.Left {
			at.unwound++
		}
		at.stacks[side] = append(stack[:kept:kept], s.States[stack[kept-1]].Next(p.Left))
		return then(at)
	}

	// It is too short. Put each possible predecessor under both stacks, and try again.
	at.read = slices.Concat([]cfg.Symbol{s.accessingSymbol(stack[0])}, at.read)
	viable := 0
	for _, below := range s.predecessors[stack[0]] {
		if viable == s.width {
			break
		}
		s.charge(len(at.read) / 8)
		deeper := at
		for i := range deeper.stacks {
			deeper.stacks[i] = slices.Concat([]int32{below}, at.stacks[i])
		}
		if s.reduce(deeper, side, r, then) {
			viable++
		}
	}
	return viable > 0
}

// shift queues the pair after each symbol that both parsers can read. A
// nonterminal stands for its shortest sentence.
func (s *pairSearch) shift(at *pair) {
	first, second := s.top(at, 0), s.top(at, 1)
	s.charge(len(first.Transitions) / 16)
	for _, t := range first.Transitions {
		// Right after the conflict, its own terminal must come.
		if t.To == Accept || at.sinceConflict == 0 && !t.Symbol.IsTerminal() {
			continue
		}
		next := pair{
			conflict:      at.conflict,
			mayReduce:     [2]bool{true, true},
			sinceConflict: at.sinceConflict + s.Grammar.Length(t.Symbol),
			detours:       at.detours,
			unwound:       at.unwound,
		}
		if s.Grammar.Nullable(t.Symbol) {
			next.ahead = at.ahead // nothing is read, so the lookahead is still to come
		} else if at.ahead != nil && !at.ahead.Has(s.openingOf(t.Symbol)) {
			continue
		}
		secondTo := second.Next(t.Symbol)
		if secondTo == NoState {
			continue
		}
		if secondTo == t.To && at.sinceConflict > 0 && s.onlyBeginsPhrases(t.To) {
			next.detours++
			if next.detours >= s.detours {
				continue
			}
		}
		next.stacks = [2][]int32{append(slices.Clip(at.stacks[0]), t.To), append(slices.Clip(at.stacks[1]), secondTo)}
		next.read = append(slices.Clip(at.read), t.Symbol)
		s.push(next)
	}
}

// onlyBeginsPhrases reports whether each kernel item of a state has read just its first symbol.
func (s *pairSearch) onlyBeginsPhrases(state int32) bool {
	return !slices.ContainsFunc(s.States[state].Kernel, func(item cfg.Item) bool { return s.Grammar.Dot(item) > 1 })
}

// detourCost is how many terminals longer a detour makes a sentence seem.
const detourCost = 3

// push queues a pair, unless it has been seen, and reports whether it is viable.
func (s *pairSearch) push(at pair) bool {
	height := len(at.stacks[0]) + len(at.stacks[1])
	s.charge(2 + (height+len(at.read)+len(at.ahead))/8)
	if !s.hasAction(&at, 0) || !s.hasAction(&at, 1) {
		return false
	}
	if s.isNew(at.stacks, at.mayReduce[:], at.ahead) {
		length := s.distance[at.stacks[0][0]] + s.Grammar.Length(at.read...) + s.toFinish(s.Automaton, at.stacks)
		penalty := detourCost * (at.detours + max(at.unwound-1, 0))
		queued := at // only a pair that is queued moves to the heap
		s.queue.Push(&queued, priority(length+penalty, height))
	}
	return true
}

// hasAction reports whether one parser has an action on some lookahead that is left.
func (s *pairSearch) hasAction(at *pair, side int) bool {
	if at.ahead == nil {
		return true
	}
	top := s.top(at, side)
	s.charge(len(top.Transitions) / 64)
	if at.mayReduce[side] && slices.ContainsFunc(top.Reductions, func(r Reduction) bool { return r.Lookahead.Meets(at.ahead) }) {
		return true
	}
	return slices.ContainsFunc(top.Transitions, func(t Transition) bool { return at.ahead.Has(t.Symbol) })
}

// candidate puts the shortest beginning and end around what a pair has read. It
// fails if the sentence is too long to show.
func (s *pairSearch) candidate(at *pair) (Candidate, bool) {
	stack, before := s.path(at.stacks[0][0])
	s.finisher.shortest(s.Automaton, append(stack, at.stacks[0][1:]...))
	after := s.finisher.rest(s.Grammar)
	sentence, ok := s.Grammar.Shortest(slices.Concat(before, at.read, after)...)
	s.charge(len(stack) + len(sentence) + s.finisher.work)
	beforeConflict := s.Grammar.Length(before...) + s.Grammar.Length(at.read...) - at.sinceConflict
	return Candidate{Sentence: sentence, Conflict: at.conflict, At: beforeConflict}, ok
}
