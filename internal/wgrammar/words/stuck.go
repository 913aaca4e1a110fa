package words

import (
	"slices"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/parse"
	"github.com/langspec/langspec/internal/wgrammar/unify"
)

// splitsPerLevel bounds the solutions of one equation that are tried.
const splitsPerLevel = 512

// A remedy gets an attempt going when nothing certain is left to do. If it
// reports true, it has run the variants that replace the attempt.
type remedy func(*search, *attempt) bool

// resolveStuck tries the remedies in this order: the cheaper and surer first. None loses a solution.
func (s *search) resolveStuck(at *attempt) bool {
	if at.isComplete() && len(at.conditions) == 0 {
		return false
	}
	remedies := [...]remedy{
		(*search).branchOnProved,
		(*search).tieCycles,
		(*search).branchOnEquation,
		(*search).splitFinite,
		(*search).unfoldCycles,
		(*search).branchOnOpen,
		(*search).splitAny,
	}
	for _, try := range remedies {
		if try(s, at) {
			return true
		}
	}
	return false
}

// inUnknownContext reports whether an attempt is in a context that is not yet
// known. It will be made again when that is, so it need not try hard.
func (s *search) inUnknownContext(at *attempt) bool {
	if at.goal.frozen > 0 && s.level == 1 {
		at.goal.limited = true
		return true
	}
	return false
}

// fewest returns the member with the fewest answers, of those that have several and pass a test, or -1.
// A member that was asked before the last binding does not count: its answers are for other arguments.
func fewest(at *attempt, test func(*member) bool) int {
	best := -1
	for i := range at.members {
		m := &at.members[i]
		if m.request != nil && m.version == at.env.Version && test(m) && (best < 0 || len(m.goal.answers) < len(at.members[best].goal.answers)) {
			best = i
		}
	}
	return best
}

// branchOnMember goes on with each answer of a member, if there is such a member.
func (s *search) branchOnMember(at *attempt, i int) bool {
	if i < 0 {
		return false
	}
	m := at.members[i]
	// A goal that needs itself may gain answers meanwhile, and those are tried too.
	for k := 0; k < len(m.goal.answers) && !s.isDone(at.goal); k++ {
		variant := at.clone()
		s.takeAnswer(variant, i, m.request, m.goal.answers[k])
		if !m.goal.answers[k].proved {
			variant.members[i].branched++
		}
		s.run(variant)
	}
	return true
}

// branchOnProved branches on a member whose answers are all proved.
func (s *search) branchOnProved(at *attempt) bool {
	return s.branchOnMember(at, fewest(at, func(m *member) bool { return !m.goal.isOpen() }))
}

// branchOnOpen branches on a member that has open answers. Each may only lead to
// more, so that is done once for each level; and in the first round only for a phrase.
func (s *search) branchOnOpen(at *attempt) bool {
	if fewest(at, func(*member) bool { return true }) < 0 || s.inUnknownContext(at) {
		return false
	}
	at.goal.limited = true
	if !at.goal.isPhrase() && s.level == 1 {
		return false
	}
	return s.branchOnMember(at, fewest(at, func(m *member) bool { return m.branched < s.level }))
}

// branchOnEquation goes on with each solution of an equation that has several.
// The first is often enough, so they are asked for in growing batches.
func (s *search) branchOnEquation(at *attempt) bool {
	i := slices.IndexFunc(at.equations, func(e equation) bool { return e.several && !e.hasFrozen() })
	if i < 0 {
		return false
	}
	sides := at.equations[i].sides
	for tried, batch := 0, 1; batch <= splitsPerLevel*s.level; batch *= 8 {
		solutions := s.store.Unify(&at.env, sides[0], sides[1], batch)
		for ; tried < len(solutions) && !s.isDone(at.goal); tried++ {
			variant := at.clone()
			variant.equations = slices.Delete(variant.equations, i, i+1)
			variant.apply(&solutions[tried])
			s.run(variant)
		}
		if len(solutions) < batch || s.isDone(at.goal) {
			return true
		}
	}
	// An open answer covers the solutions that were not tried.
	at.goal.limited = true
	s.conclude(at)
	return true
}

// tieCycles solves the equations that make terms contain themselves, and has the rules judge each cycle.
func (s *search) tieCycles(at *attempt) bool {
	if s.wellFormed == nil || len(at.equations) == 0 {
		return false
	}
	var waiting []unify.Equation
	for _, e := range at.equations {
		waiting = append(waiting, e.sides)
	}
	solved := s.store.Tie(waiting)
	if len(solved) == 0 {
		// A cycle that still has holes can be refuted, and must be: what would fill them may wait for it.
		return s.judgeCycles(at.goal, s.store.Tie(s.store.Sketch(waiting))) == unify.Never
	}
	switch s.judgeCycles(at.goal, solved) {
	case unify.Never:
		return true
	case unify.Sometimes:
		at.open = true
	}
	for _, sides := range solved {
		at.equate(sides[0], sides[1])
	}
	s.run(at)
	return true
}

// judgeCycles says whether the cycles in the values of some variables are well formed.
func (s *search) judgeCycles(caller *goal, solved []unify.Equation) unify.Truth {
	truth := unify.Always
	for _, sides := range solved {
		s.assume(hyper.Cycle)
		for _, cycle := range s.store.SimpleCycles(sides[1]) {
			q := question{s.wellFormed, parse.Nowhere, []*unify.Value{cycle}}
			g := s.ask(q, nil, 0)
			if len(g.answers) == 0 {
				s.blameOn(caller, &blame{member: s.wellFormed.member, question: q, goal: g, phrase: caller.node})
				return unify.Never
			}
			if !g.settled {
				truth = unify.Sometimes
				caller.limited = caller.limited || g.limited
			}
		}
	}
	return truth
}

// unfoldCycles shows the members one turn of each cycle that still has holes. With
// "X = ref pair X Y" waiting for Y, it makes X "ref pair X1 Y" and leaves that to X1, since Y may depend on the form of X.
func (s *search) unfoldCycles(at *attempt) bool {
	if s.wellFormed == nil || at.goal.frozen > 0 {
		return false
	}
	unfolded := false
	for i, e := range at.equations {
		x, single := e.sides[0].Variable()
		if !single || at.env.ValueOf(x) != nil || !s.grammar.IsTerm(x.Sort()) {
			continue
		}
		term := s.store.Update(&at.env, e.sides[1])
		if len(term.Items) == 1 || !slices.Contains(term.Items, x) || s.store.Belongs(term, x.Sort()) != unify.Always {
			continue
		}
		at.goal.limited = true
		if at.unfoldings >= s.level {
			return false
		}
		inner := at.env.Fresh(x.Sort())
		turn := s.store.Map(term, func(it unify.Item) unify.Item {
			if it == x {
				return inner
			}
			return it
		})
		at.env.Bind(x, turn)
		at.equations[i] = equation{sides: unify.Equation{s.store.Value(notion{inner}), turn}}
		unfolded = true
	}
	if unfolded {
		at.unfoldings++
		s.run(at)
	}
	return unfolded
}

// obligations lists the values that something still waits on, in a list for each thing that waits.
func obligations(at *attempt) (lists [][]*unify.Value) {
	for _, c := range at.conditions {
		lists = append(lists, []*unify.Value{c.Value})
	}
	for i := range at.equations {
		lists = append(lists, at.equations[i].sides[:])
	}
	for _, m := range at.members {
		if !m.proved {
			lists = append(lists, m.args)
		}
	}
	return lists
}

// ownVariables lists the variables of some values that the goal's answer does not show, so that no caller will give them a value.
func (s *search) ownVariables(at *attempt, values []*unify.Value) (own, all notion) {
	var shown, found renaming
	for _, v := range at.goal.variables {
		s.store.Map(s.store.Resolve(&at.env, notion{v}), shown.rename)
	}
	for _, v := range values {
		s.store.Map(s.store.Update(&at.env, v), found.rename)
	}
	return slices.DeleteFunc(slices.Clone(found.variables), shown.has), found.variables
}

// splitFinite tries the cases of a variable, if something waits only for finite
// variables that no caller can fill in. A condition on such variables is split whatever their sorts.
func (s *search) splitFinite(at *attempt) bool {
	if at.goal.frozen > 0 && !at.isComplete() {
		return false
	}
	infinite := func(it unify.Item) bool { return !s.store.IsFinite(it.Sort()) }
	for i, values := range obligations(at) {
		own, all := s.ownVariables(at, values)
		switch {
		case len(own) == 0:
		case !slices.ContainsFunc(all, infinite):
			return s.split(at, own[0])
		case i < len(at.conditions) && len(own) == len(all) && at.isComplete() && at.narrowings < 4*s.level:
			at.narrowings++
			return s.split(at, own[0])
		}
	}
	return false
}

// splitAny is narrowing: it tries the cases of any variable that something waits
// for, and so builds its value from the metarules, one step more in each round.
func (s *search) splitAny(at *attempt) bool {
	if at.goal.frozen > 0 {
		return false
	}
	waiting := slices.Concat(obligations(at)...)
	own, all := s.ownVariables(at, waiting)
	if len(all) == 0 || at.isComplete() && len(own) == 0 {
		return false
	}
	at.goal.limited = true
	if len(own) == 0 || at.narrowings >= s.level-1 {
		return false
	}
	at.narrowings++
	// The oldest variable is split first, so that no endless one hides another.
	return s.split(at, slices.MinFunc(own, func(a, b unify.Item) int { return a.Number() - b.Number() }))
}

// split goes on with each alternative of a variable's sort.
func (s *search) split(at *attempt, variable unify.Item) bool {
	for _, env := range s.store.Cases(&at.env, variable) {
		s.budget.Charge(8)
		variant := at.clone()
		variant.env = env
		s.run(variant)
	}
	return true
}
