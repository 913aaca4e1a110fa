package lr

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
)

// twins is two parsers with their whole stacks, on one input, a terminal at a
// time. They move as one until they split at a conflict. Unlike a pair, they do
// only what the table allows, and so find the sentences that precedence leaves
// where it forbids the shortest; but they do not get far in a large grammar.
type twins struct {
	Candidate // its Sentence ends in the lookahead; its Conflict is together until they split
	stacks    [2][]int32
	shifted   [2]bool // which parsers have shifted the lookahead
}

// together is the Conflict of twins that have taken the same actions so far.
const together = -1

// shiftAction is the action that shifts. Any other is an index into a state's reductions.
const shiftAction = -1

// twinSearch is a best-first search over twins.
type twinSearch struct {
	*Automaton
	round
	conflicts []Conflict // where twins may split
	queue     cfg.Queue[*twins]
}

// searchTwins yields sentences on which the table has two runs, and reports whether more are wanted.
func (a *Automaton) searchTwins(conflicts []Conflict, r round, yield func(Candidate) bool) bool {
	s := twinSearch{Automaton: a, conflicts: conflicts, round: r}
	s.lookAhead(twins{Candidate: Candidate{Conflict: together}, stacks: [2][]int32{{0}, {0}}})
	for s.queue.Len() > 0 {
		s.charge(1)
		at, _ := s.queue.Pop()
		switch {
		case !at.shifted[0] || !at.shifted[1]:
			s.move(at)
		case at.ahead() != cfg.End:
			s.lookAhead(*at)
		case at.Conflict != together: // both have accepted, in different ways
			at.Sentence = at.Sentence[:len(at.Sentence)-1] // without End
			if !yield(at.Candidate) {
				return false
			}
		}
	}
	return true
}

func (t *twins) ahead() cfg.Symbol { return t.Sentence[len(t.Sentence)-1] }

func (t *twins) top(side int) int32 { return t.stacks[side][len(t.stacks[side])-1] }

// lookAhead queues the twins before each terminal on which both have an action.
func (s *twinSearch) lookAhead(at twins) {
	read := slices.Clip(at.Sentence) // so that each append makes a copy
	at.shifted = [2]bool{}
	for t := range s.Grammar.Terminals {
		s.charge(1 + len(read)/8)
		at.Sentence = append(read, cfg.Symbol(t))
		if len(s.actions(&at, 0)) > 0 && len(s.actions(&at, 1)) > 0 {
			s.push(at)
		}
	}
}

// actions returns all that the table lets one parser do before the lookahead.
func (s *twinSearch) actions(at *twins, side int) (actions []int) {
	state := &s.States[at.top(side)]
	if state.Next(at.ahead()) != NoState {
		actions = append(actions, shiftAction)
	}
	for i := range state.Reductions {
		if state.Reductions[i].Applies(at.ahead()) {
			actions = append(actions, i)
		}
	}
	return actions
}

// move queues the twins after each action of the first parser that has not shifted.
func (s *twinSearch) move(at *twins) {
	side := slices.Index(at.shifted[:], false)
	actions := s.actions(at, side)
	for i, action := range actions {
		next := s.act(*at, side, action)
		if at.Conflict != together {
			s.push(next)
			continue
		}
		// While they are together, the second parser takes the same action, or
		// splits off by a later one if this is one of the conflicts in question.
		s.push(s.act(next, 1, action))
		if i+1 == len(actions) {
			break
		}
		next.Conflict = slices.IndexFunc(s.conflicts, func(c Conflict) bool { return c.State == at.top(0) && c.Terminal == at.ahead() })
		if next.Conflict < 0 {
			continue
		}
		next.At = len(at.Sentence) - 1
		for _, other := range actions[i+1:] {
			s.charge(1)
			s.push(s.act(next, 1, other))
		}
	}
}

// act returns the twins after one parser has taken an action.
func (s *twinSearch) act(at twins, side, action int) twins {
	stack := at.stacks[side]
	pushed := at.ahead()
	at.shifted[side] = action == shiftAction
	if action != shiftAction {
		p := s.Grammar.Productions[s.States[at.top(side)].Reductions[action].Production]
		stack = stack[:len(stack)-len(p.Right)]
		pushed = p.Left
	}
	if pushed != cfg.End {
		at.stacks[side] = append(slices.Clip(stack), s.States[stack[len(stack)-1]].Next(pushed))
	}
	return at
}

// push queues twins, unless they have been seen.
func (s *twinSearch) push(at twins) {
	height := len(at.stacks[0]) + len(at.stacks[1])
	s.charge(4 + height/8)
	flags := [3]bool{at.shifted[0], at.shifted[1], at.Conflict == together}
	if s.isNew(at.stacks, flags[:], []uint64{uint64(at.ahead())}) {
		s.queue.Push(&at, priority(len(at.Sentence)+s.toFinish(s.Automaton, at.stacks), height))
	}
}
