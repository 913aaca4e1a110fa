package solve

import (
	"math/bits"
	"slices"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/rope"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

const (
	// fewValues is how many values of a finite unknown are tried before its members are asked to try harder.
	fewValues = 256
	// longestRecut bounds, in bytes, an equation that is cut again with its known values.
	longestRecut = 1 << 14
)

// A remedy tries to get the top state going again, given the variables that it
// waits for. If it reports true, it has changed or replaced the state.
type remedy struct {
	needs effort // the least that the goal must have been asked with
	try   func(s *search, st *state, unknown []hyper.Var) bool
}

// remedies are tried in this order: the cheaper and surer first. All but the last lose no solution.
var remedies = [...]remedy{
	{enumerate, (*search).recut},
	{enumerate, (*search).tryFewValues},
	{enumerate, (*search).refuteByAutomaton},
	{enumerate, (*search).unfoldWithEquations},
	{enumerate, (*search).unfoldTogether},
	{enumerate, (*search).raiseEffort},
	{guess, (*search).followAnswers},
	{guess, (*search).guessValues},
}

// resolveStuck deals with a state that waits for values which nothing will
// bring. If no remedy applies, the state gives an open answer.
func (s *search) resolveStuck(st *state) {
	allowed := s.current().effort
	overLimit := slices.ContainsFunc(st.equations(), func(p part) bool { return p.progress == tooLong })
	if allowed > deduce && !overLimit {
		stuck := *st // a copy of the view, so that only this rare path moves one to the heap
		unknown := unknowns(st)
		for _, r := range &remedies {
			if len(unknown) > 0 && r.needs <= allowed && r.try(s, &stuck, unknown) {
				return
			}
		}
	}
	s.conclude(st, false)
}

// unknowns lists the variables that something waits for.
func unknowns(st *state) []hyper.Var {
	var vars []hyper.Var
	for i, p := range st.equations() {
		if !p.progress.holds() {
			for _, it := range hyper.Variables(st.Equations[i].Sides[:]...) {
				vars = append(vars, it.Var)
			}
		}
	}
	for i, p := range st.calls() {
		if !p.progress.holds() {
			vars = append(vars, st.Calls[i].Args...)
		}
	}
	return slices.DeleteFunc(vars, func(v hyper.Var) bool { return st.env[v] != rope.Unknown })
}

// recut cuts an equation again, now that some of its variables have values. In
// "TAG has MODE = TAG' has MODE'" a tag might hold the word "has"; this one does not.
func (s *search) recut(st *state, _ []hyper.Var) bool {
	for i, e := range st.Equations {
		if st.parts[i].progress.holds() || e.Guard || len(e.Sides[0]) < 2 || len(e.Sides[1]) < 2 {
			continue
		}
		values := s.knownValues(st, hyper.Variables(e.Sides[:]...))
		if len(values) == 0 {
			continue
		}
		pieces, solvable := s.cut(xref.Equation{Left: values.Apply(e.Sides[0]), Right: values.Apply(e.Sides[1])})
		if !solvable {
			s.stack.pop()
			return true
		}
		// A piece with one side known can be matched.
		for _, piece := range pieces {
			for _, sides := range [2][2]hyper.Notion{{piece.Left, piece.Right}, {piece.Right, piece.Left}} {
				_, known := st.known(sides[1])
				if marks, ground := sides[0].Ground(); ground && !known {
					s.branchOnMatch(st, sides[1], s.store.Of(marks), noEquation)
					return true
				}
			}
		}
	}
	return false
}

// knownValues spells the values that some variables have, as far as longestRecut allows.
func (s *search) knownValues(st *state, variables []hyper.Item) hyper.Substitution {
	values := hyper.Substitution{}
	length := 0
	for _, it := range variables {
		v := st.env[it.Var]
		length += s.store.Len(v)
		if v != rope.Unknown && length <= longestRecut {
			values[it.Var] = hyper.Proto(s.store.String(v))
		}
	}
	return values
}

// cut is [xref.Linker.Cut]. Its steps take about twice as long as the solver's, and so count twice.
func (s *search) cut(e xref.Equation) (pieces []xref.Equation, solvable bool) {
	if s.linker == nil {
		s.linker = xref.New(s.Language, nil, s.budget)
	}
	before := s.budget.Left()
	pieces, solvable = s.linker.Cut(e)
	s.budget.Charge(before - s.budget.Left())
	return pieces, solvable
}

// tryFewValues branches on every value of the narrowest unknown, if they are few.
func (s *search) tryFewValues(st *state, unknown []hyper.Var) bool {
	count := func(v hyper.Var) int { return s.Info[st.Slots[v]].Count }
	narrowest := slices.MinFunc(unknown, func(a, b hyper.Var) int { return count(a) - count(b) })
	if count(narrowest) > fewValues {
		return false
	}
	s.tryValues(st, narrowest, fewValues)
	return true
}

// raiseEffort has the members asked again with more effort, up to that of the goal.
func (s *search) raiseEffort(st *state, _ []hyper.Var) bool {
	if st.effort >= s.current().effort {
		return false
	}
	st.effort++
	return true
}

// followAnswers tries the answers that a waiting call has found among those it
// could not finish. The state itself is tried last, so that nothing is lost.
func (s *search) followAnswers(st *state, _ []hyper.Var) bool {
	for i := range st.Calls {
		p := &st.calls()[i]
		args, known := st.arguments(nil, &st.Calls[i])
		if p.progress != waiting(known, guess) || known == len(args) {
			continue
		}
		p.progress = followed(known, guess)
		id, _ := s.find(question{st.Calls[i].Pattern.Index, p.node, guess}, args)
		g := s.goal(id)
		if g.answers <= 1 || !g.has(vacuous) {
			continue // only a goal with the answer that gives no values has others that were passed over
		}
		s.branch(st, func(push func() state) {
			for a := g.first; a != 0; a = s.answers[a].next {
				if s.answers[a].args != g.args {
					variant := push()
					s.takeAnswer(&variant, i, a, guess)
				}
			}
			push()
		})
		return true
	}
	return false
}

// guessValues tries some values of the unknown that is least likely to follow from the others.
func (s *search) guessValues(st *state, unknown []hyper.Var) bool {
	v := slices.MinFunc(unknown, func(a, b hyper.Var) int { return dependence(st, a) - dependence(st, b) })
	count := int(s.level)
	if s.overflowed {
		// A later round may well have room for all the answers of a phrase, and so
		// need no guess. Until then, guess about the cube root of the level.
		count = 1 << (bits.Len32(uint32(s.level)) / 3)
	}
	s.tryValues(st, v, count)
	return true
}

// dependence is the higher, the likelier it is that a variable follows from others and need not be guessed.
func dependence(st *state, v hyper.Var) int {
	const inPhrase, isArgument, isWholeSide = 1, 2, 4
	score := 0
	for i, e := range st.Equations {
		for _, side := range e.Sides {
			if x, single := side.Single(); single && x.Var == v && !st.parts[i].progress.holds() {
				score |= isWholeSide
			}
		}
	}
	if int(v) < st.Pattern.Arity {
		score |= isArgument
	}
	for i, call := range st.Calls {
		if !st.calls()[i].progress.holds() && !call.Pattern.Predicate && slices.Contains(call.Args, v) {
			score |= inPhrase
		}
	}
	return score
}

// guesses are the shortest values of a metanotion.
type guesses struct {
	values []rope.Value
	asked  int  // how many were asked for
	all    bool // there are no more
}

// shortestValues returns up to so many values of a metanotion, and whether those are all.
func (s *search) shortestValues(m hyper.Meta, most int) (values []rope.Value, all bool) {
	g := s.guesses[m]
	if g.asked < most && !g.all {
		texts, all := s.First(m, most, s.budget)
		if err := s.budget.Err(); err != nil {
			limit.Abort(err)
		}
		g = guesses{asked: most, all: all}
		for _, marks := range texts {
			v := s.store.Of(marks)
			s.store.Vouch(v, m)
			g.values = append(g.values, v)
		}
		s.guesses[m] = g
	}
	return g.values[:min(most, len(g.values))], g.all && len(g.values) <= most
}

// tryValues gives a variable its shortest values. If there are more, it also
// tries those that other variables have, and leaves the rest to an open answer.
func (s *search) tryValues(st *state, v hyper.Var, most int) {
	m := st.Slots[v]
	if s.Info[m].Shortest > rope.MaxLength {
		s.reachLengthLimit()
		s.conclude(st, false)
		return
	}
	values, all := s.shortestValues(m, most)
	var rest *state
	if !all {
		unfit := func(v rope.Value) bool { return v == rope.Unknown || !s.store.Belongs(v, m) }
		values = append(slices.DeleteFunc(slices.Clone(st.env), unfit), values...)
		rest = st.clone()
	}
	s.branch(st, func(push func() state) {
		for _, value := range values {
			push().env[v] = value
		}
	})
	if rest != nil {
		s.cutOff()
		top := s.stack.pushCopy(rest)
		s.conclude(&top, false)
	}
}
