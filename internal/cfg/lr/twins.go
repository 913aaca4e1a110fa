package lr

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
)

// twins is two parsers with their whole stacks, on one input, a terminal at a
// time. They move as one until they part at a conflict. Unlike a pair, they do
// only what the table allows, and so find the sentences that precedence leaves
// where it forbids the shortest; but they do not get far in a large grammar.
type twins struct {
	Candidate // its Sentence ends in the lookahead; its Conflict is together until they part
	stacks    [2][]int32
	shifted   [2]bool // the lookahead
}

const together = -1

// shiftAction stands beside the indexes of a state's reductions.
const shiftAction = -1

type twinSearch struct {
	*Automaton
	conflicts []Conflict
	round
	queue cfg.Queue[*twins]
}

// runTwins yields sentences on which the table has two runs, and reports whether more are wanted.
func (a *Automaton) runTwins(conflicts []Conflict, r round, yield func(Candidate) bool) bool {
	s := twinSearch{Automaton: a, conflicts: conflicts, round: r}
	s.lookAhead(twins{Candidate: Candidate{Conflict: together}, stacks: [2][]int32{{0}, {0}}})
	for s.queue.Len() > 0 && s.spend(1) {
		at, _ := s.queue.Pop()
		switch {
		case !at.shifted[0] || !at.shifted[1]:
			s.move(at)
		case at.ahead() != cfg.End:
			s.lookAhead(*at)
		case at.Conflict != together:
			if at.Sentence = at.Sentence[:len(at.Sentence)-1]; !yield(at.Candidate) {
				return false
			}
		}
	}
	return true
}

func (t *twins) ahead() cfg.Symbol  { return t.Sentence[len(t.Sentence)-1] }
func (t *twins) top(side int) int32 { return t.stacks[side][len(t.stacks[side])-1] }

func (s *twinSearch) lookAhead(at twins) {
	read := slices.Clip(at.Sentence)
	at.shifted = [2]bool{}
	for t := range s.Grammar.Terminals {
		if at.Sentence = append(read, cfg.Symbol(t)); s.spend(1+len(read)/8) && len(s.actions(&at, 0)) > 0 && len(s.actions(&at, 1)) > 0 {
			s.push(at)
		}
	}
}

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

// move queues the twins after each action of the first that has not shifted.
func (s *twinSearch) move(at *twins) {
	side := slices.Index(at.shifted[:], false)
	actions := s.actions(at, side)
	for i, action := range actions {
		next := s.act(*at, side, action)
		if at.Conflict != together {
			s.push(next)
			continue
		}
		s.push(s.act(next, 1, action))
		for _, other := range actions[i+1:] {
			next.Conflict = slices.IndexFunc(s.conflicts, func(c Conflict) bool { return c.State == at.top(0) && c.Terminal == at.ahead() })
			if next.At = len(at.Sentence) - 1; next.Conflict < 0 || !s.spend(1) {
				break
			}
			s.push(s.act(next, 1, other))
		}
	}
}

func (s *twinSearch) act(at twins, side, action int) twins {
	stack, symbol := at.stacks[side], at.ahead()
	if at.shifted[side] = action == shiftAction; !at.shifted[side] {
		p := s.Grammar.Productions[s.States[at.top(side)].Reductions[action].Production]
		stack, symbol = stack[:len(stack)-len(p.Right)], p.Left
	}
	if symbol != cfg.End {
		at.stacks[side] = append(slices.Clip(stack), s.States[stack[len(stack)-1]].Next(symbol))
	}
	return at
}

func (s *twinSearch) push(at twins) {
	height := len(at.stacks[0]) + len(at.stacks[1])
	flags := [3]bool{at.shifted[0], at.shifted[1], at.Conflict == together}
	if s.spend(4+height/8) && s.isNew(at.stacks, flags[:], []uint64{uint64(at.ahead())}) {
		s.queue.Push(&at, 4*(len(at.Sentence)+s.toFinish(s.Automaton, at.stacks))+height)
	}
}
