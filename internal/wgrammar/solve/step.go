package solve

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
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
	goal goalID
}

// advance takes the top state as far as it can go without a choice or a new
// goal. A choice is made only when nothing certain is left to do.
func (s *solver) advance() {
	st := s.stateAt(s.stack)
	for {
		split, ok := s.solveEquations(&st)
		if !ok {
			s.drop(st)
			return
		}
		var best choice
		switch s.makeCalls(&st, split >= 0, &best) {
		case learned:
			continue
		case suspended:
		case failed:
			s.drop(st)
		case unchanged:
			s.choose(st, split, best)
		}
		return
	}
}

func (s *solver) choose(st state, split int, best choice) {
	pending := func(p progress) bool { return p <= 0 }
	switch {
	case best.goal != 0:
		e := st.effort()
		s.branch(st, func(push func() state) {
			for a := s.goal(best.goal).first; a != 0; a = s.answers[a].next {
				s.accept(push(), best.call, a, e)
			}
		})
	case split >= 0:
		sides := &st.Equations[split].Sides
		from := 0
		if _, all := st.known(sides[0]); !all {
			from = 1
		}
		s.branchOnMatch(st, sides[1-from], s.store.Build(sides[from], st.env), split)
	case slices.ContainsFunc(st.equations, pending) || slices.ContainsFunc(st.calls, pending):
		s.unstick(st)
	default:
		s.conclude(st, true)
	}
}

// solveEquations solves those equations that have one known side and at most
// one solution. It returns another with a known side, or -1.
func (s *solver) solveEquations(st *state) (split int, ok bool) {
	for again := true; again; {
		again, split = false, -1
		for i := range st.Equations {
			if st.equations[i] > 0 {
				continue
			}
			e := &st.Equations[i]
			leftCount, left := st.known(e.Sides[0])
			rightCount, right := st.known(e.Sides[1])
			if !left && (!right || e.Guard) || st.equations[i] == tooLong {
				continue
			}
			if tried := waiting(leftCount+rightCount, deduce); st.equations[i] != tried {
				from := 1
				if left && (!right || len(e.Sides[0]) <= len(e.Sides[1]) || e.Guard) {
					from = 0
				}
				st.equations[i] = tried
				switch s.solve(st, i, from) {
				case failed:
					return -1, false
				case learned:
					st.equations[i], again = evident, i > 0 || again
				}
			}
			if split < 0 && st.equations[i] < 0 && st.equations[i] != tooLong {
				split = i
			}
		}
	}
	return split, true
}

// tooLong is the progress of an equation whose known side is over the limit.
const tooLong = -evident

// solve tries an equation from its known side.
func (s *solver) solve(st *state, i, from int) result {
	e := &st.Equations[i]
	v, other := s.store.Build(e.Sides[from], st.env), e.Sides[1-from]
	x, single := other.Single()
	holds := false
	switch {
	case v == rope.Unknown:
		s.err, s.edge = limit.Reached("the length of a protonotion", rope.MaxLength, "bytes"), s.frame().goal
		st.equations[i] = tooLong
		return unchanged
	case e.Guard:
		at := s.store.Len(v) - len(hyper.SymbolSuffix)
		holds = at < 0 || !s.store.HasAt(v, at, hyper.SymbolSuffix)
	case single && st.env[x.Var] != rope.Unknown:
		holds = st.env[x.Var] == v
	case single:
		if e.Implied[1-from] {
			s.store.Vouch(v, x.Meta)
		}
		st.env[x.Var], holds = v, s.store.Belongs(v, x.Meta)
	default:
		return s.match(st, 2*i+1-from, other, v)
	}
	if holds {
		return learned
	}
	return failed
}

// The ranks of calls, in the order in which they are made.
const (
	ground    = iota // all its arguments are known
	phrase           // the program may determine the rest
	lookup           // a predicate with some known
	generator        // a predicate with none
)

func rank(call *skeleton.Call, known int) int {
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

// makeCalls makes calls until one gives a variable its value. It sets best to
// the call that has the fewest answers, of those that have several.
func (s *solver) makeCalls(st *state, canSplit bool, best *choice) result {
	for turn, last := ground, ground; turn <= last; turn++ {
		if turn == generator && (canSplit || best.goal != 0) {
			break
		}
		for i := range st.Calls {
			if st.calls[i] > 0 {
				continue
			}
			var known int
			s.scratch, known = st.arguments(s.scratch[:0], &st.Calls[i])
			r, e := rank(&st.Calls[i], known), st.effort()
			if r == ground {
				e = guess
			}
			if last = max(last, r); r != turn || isWaiting(st.calls[i], known, e) {
				continue
			}
			if done := s.call(st, i, known, e, best); done != unchanged {
				return done
			}
		}
	}
	return unchanged
}

// call asks for a member, whose arguments are in s.scratch.
func (s *solver) call(st *state, i, known int, e effort, best *choice) result {
	call := &st.Calls[i]
	q := question{call.Pattern.Index, earley.Node(st.nodes[i]), e}
	id, ready := s.ask(q, s.scratch, s.fuelFor(call, q.node))
	if !ready {
		return suspended
	}
	if id == 0 {
		return s.generalise(st, i, known, q)
	}
	g := s.goal(id)
	if g.flags&open != 0 {
		s.current().flags |= g.flags & limited
	}
	switch {
	case g.answers == 0:
		s.accuse(st, i, id)
		return failed
	case g.flags&vacuous != 0:
		st.calls[i] = waiting(known, e)
	case g.answers == 1:
		if s.accept(*st, i, g.first, e); g.flags&settled == 0 {
			return learned
		}
	case best.goal == 0 || g.answers < s.goal(best.goal).answers:
		*best = choice{i, id}
	}
	return unchanged
}

// fuelFor says how many more times notions may grow below a call. A recursion
// that reads less of the program, or whose arguments shrink or are only passed
// on, ends by itself and is free.
func (s *solver) fuelFor(call *skeleton.Call, node earley.Node) int32 {
	g := s.current()
	if !call.Recursive || s.width(node) < s.width(g.node) {
		return s.level
	}
	own := s.argsOf(g)
	if s.bulk(call.Pattern, s.scratch) < s.bulk(s.Patterns[g.pattern], own) {
		return g.fuel
	}
	for i := range s.scratch {
		if !passedOn(s.scratch, i, own) {
			return g.fuel - 1
		}
	}
	return g.fuel
}

// bulk measures arguments by their lengths, those with many values before all
// others. So it falls when a letter is taken off a text and kept apart.
func (s *solver) bulk(p *skeleton.Pattern, args []rope.Value) (bulk int64) {
	var narrow int64
	for i, v := range args {
		if length := int64(s.store.Len(v)); s.Info[p.Metas[i]].Count > fewValues {
			bulk += length
		} else {
			narrow += length
		}
	}
	const weight = 1 << 20
	return bulk*weight + min(narrow, weight-1)
}

func (s *solver) width(node earley.Node) int32 {
	if node == nowhere {
		return 0
	}
	from, to := s.forest.Span(node)
	return to - from
}

// passedOn reports whether an argument is unknown or, like those before it
// that are equal, matched by an argument of the caller.
func passedOn(args []rope.Value, i int, own []rope.Value) bool {
	spare := 0
	for _, v := range own {
		if v == args[i] {
			spare++
		}
	}
	for _, v := range args[:i] {
		if v == args[i] {
			spare--
		}
	}
	return spare > 0 || args[i] == rope.Unknown
}

// generalise is what becomes of a call without fuel: it is asked with the
// arguments that have grown left unknown. Seen from below, a notion that grows
// on the way down shrinks, so that question may well have a complete answer.
func (s *solver) generalise(st *state, i, known int, q question) result {
	args, e := slices.Clone(s.scratch), q.effort
	for j := range args {
		if !passedOn(args, j, s.argsOf(s.current())) {
			s.scratch[j] = rope.Unknown
		}
	}
	q.effort = enumerate
	id, ready := s.ask(q, s.scratch, 0)
	if !ready {
		return suspended
	}
	possible := false
	for a := s.goal(id).first; a != 0 && s.budget.Spend(1); a = s.answers[a].next {
		fits, covers := true, s.answers[a].proof != 0
		for j, v := range s.values[s.answers[a].args:][:len(args)] {
			if v != rope.Unknown && v != args[j] {
				fits, covers = fits && args[j] == rope.Unknown, false
			}
		}
		if possible = possible || fits; covers {
			st.calls[i] = progress(a)
			return unchanged
		}
	}
	if !possible {
		return failed
	}
	s.cutOff()
	st.calls[i] = waiting(known, e)
	return unchanged
}
