package solve

import (
	"slices"

	"github.com/langspec/langspec/internal/wgrammar/rope"
	"github.com/langspec/langspec/internal/wgrammar/skeleton"
)

// A result is what came of trying an equation or a call.
type result uint8

const (
	unchanged result = iota // no variable has gained a value
	learned                 // some has
	failed
	suspended // a goal must be evaluated first; the state is no longer on top
)

// A choice is a call with several answers.
type choice struct {
	call int
	goal goalID // 0 if there is no such call
}

// advance takes the top state as far as it can go without a choice or a new
// goal. A choice is made only when nothing certain is left to do, which is
// known as the Andorra principle.
func (s *search) advance() {
	var st state
	top := s.stack.len() - 1
	s.stack.view(&st, top, s.Clauses[s.stack.headers[top].clause])
	for {
		ambiguous, ok := s.solveEquations(&st)
		if !ok {
			s.stack.pop()
			return
		}
		var best choice
		switch s.makeCalls(&st, ambiguous != noEquation, &best) {
		case learned:
			continue
		case suspended:
		case failed:
			s.stack.pop()
		case unchanged:
			s.choose(&st, ambiguous, best)
		}
		return
	}
}

// choose branches on a call's answers, or else on an equation's solutions. With neither, the state is stuck or done.
func (s *search) choose(st *state, ambiguous int, best choice) {
	switch {
	case best.goal != 0:
		e := st.effort
		s.branch(st, func(push func() state) {
			for a := s.goal(best.goal).first; a != 0; a = s.answers[a].next {
				variant := push()
				s.takeAnswer(&variant, best.call, a, e)
			}
		})
	case ambiguous != noEquation:
		s.branchOnEquation(st, ambiguous)
	case slices.ContainsFunc(st.parts, func(p part) bool { return !p.progress.holds() }):
		s.resolveStuck(st)
	default:
		s.conclude(st, true)
	}
}

// A rank orders the calls of a clause: the likelier to be cheap and to have few answers, the sooner.
type rank uint8

const (
	ground    rank = iota // all its arguments are known
	phrase                // the program may determine the rest
	lookup                // a predicate with some known
	generator             // a predicate with none
)

func rankOf(call *skeleton.Call, known int) rank {
	switch {
	case known == len(call.Args):
		return ground
	case !call.Pattern.Predicate:
		return phrase
	case known > 0:
		return lookup
	}
	return generator
}

// makeCalls makes calls, rank by rank, until one gives a variable its value. It
// sets best to the call that has the fewest answers, of those that have several.
func (s *search) makeCalls(st *state, canSplit bool, best *choice) result {
	calls := st.calls()
	for turn, highest := ground, ground; turn <= highest; turn++ {
		if turn == generator && (canSplit || best.goal != 0) {
			break // any choice is better than listing all values of a predicate
		}
		for i := range calls {
			if calls[i].progress.holds() {
				continue
			}
			var known int
			s.args, known = st.arguments(s.args[:0], &st.Calls[i])
			r := rankOf(&st.Calls[i], known)
			highest = max(highest, r)
			e := st.effort
			if r == ground {
				e = guess // it will never be asked with more values
			}
			if r != turn || calls[i].progress.triedWith(known, e) {
				continue
			}
			if outcome := s.call(st, i, known, e, best); outcome != unchanged {
				return outcome
			}
		}
	}
	return unchanged
}

// call asks for a member, whose arguments are in s.args.
func (s *search) call(st *state, i, known int, e effort, best *choice) result {
	call, p := &st.Calls[i], &st.calls()[i]
	q := question{call.Pattern.Index, p.node, e}
	id, ready := s.ask(q, s.args, s.fuelFor(call, q.node))
	if !ready {
		return suspended
	}
	if id == 0 {
		return s.generalise(p, known, q)
	}
	g := s.goal(id)
	if g.has(open) {
		s.current().flags |= g.flags & limited
	}
	switch {
	case g.answers == 0:
		s.accuse(st, i, id)
		return failed
	case g.has(vacuous):
		p.progress = waiting(known, e)
	case g.answers == 1:
		s.takeAnswer(st, i, g.first, e)
		if !g.has(settled) {
			return learned
		}
	case best.goal == 0 || g.answers < s.goal(best.goal).answers:
		*best = choice{i, id}
	}
	return unchanged
}

// takeAnswer gives a call one answer of the goal that it asked with some effort.
func (s *search) takeAnswer(st *state, i int, id answerID, e effort) {
	a := &s.answers[id]
	slots := st.Calls[i].Args
	known := 0
	for j, slot := range slots {
		st.env[slot] = s.values[int(a.args)+j]
		if st.env[slot] != rope.Unknown {
			known++
		}
	}
	p := &st.calls()[i]
	switch {
	case a.proof != unproved:
		p.progress = provedBy(id)
	case known == len(slots):
		p.progress = untried // asked again, it is ground and gets the full effort
	default:
		p.progress = waiting(known, e)
	}
}
