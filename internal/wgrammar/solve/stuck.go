package solve

import (
	"math/bits"
	"slices"

	"github.com/langspec/langspec/internal/cfg/earley"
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

// unstick deals with a state that waits for values which nothing will bring.
// The cheaper and surer means come first.
func (s *solver) unstick(st state) {
	most := s.current().effort
	if most == deduce || slices.Contains(st.equations, tooLong) {
		s.conclude(st, false)
		return
	}
	unknown := unknowns(&st)
	if len(unknown) == 0 {
		s.conclude(st, false)
		return
	}
	if s.recut(st) {
		return
	}
	count := func(v hyper.Var) int { return s.Info[st.Slots[v]].Count }
	narrowest := slices.MinFunc(unknown, func(a, b hyper.Var) int { return count(a) - count(b) })
	switch {
	case count(narrowest) <= fewValues:
		s.tryValues(st, narrowest, fewValues)
	case st.effort() == enumerate && s.unfold(st):
	case st.effort() < most:
		st.tryHarder()
	case most < guess:
		s.conclude(st, false)
	case !s.followHints(st):
		v := slices.MinFunc(unknown, func(a, b hyper.Var) int { return derived(&st, a) - derived(&st, b) })
		s.tryValues(st, v, s.guessCount())
	}
}

// unknowns lists the variables that something waits for.
func unknowns(st *state) []hyper.Var {
	var vars []hyper.Var
	for i, e := range st.Equations {
		if st.equations[i] <= 0 {
			for _, it := range hyper.Variables(e.Sides[:]...) {
				vars = append(vars, it.Var)
			}
		}
	}
	for i, call := range st.Calls {
		if st.calls[i] <= 0 {
			vars = append(vars, call.Args...)
		}
	}
	return slices.DeleteFunc(vars, func(v hyper.Var) bool { return st.env[v] != rope.Unknown })
}

// derived is the higher, the likelier it is that a variable follows from others and need not be guessed.
func derived(st *state, v hyper.Var) int {
	score := 0
	for i, e := range st.Equations {
		for _, side := range e.Sides {
			if x, single := side.Single(); single && x.Var == v && st.equations[i] <= 0 {
				score |= 4
			}
		}
	}
	if int(v) < st.Pattern.Arity {
		score |= 2
	}
	for i, call := range st.Calls {
		if st.calls[i] <= 0 && !call.Pattern.Predicate && slices.Contains(call.Args, v) {
			score |= 1
		}
	}
	return score
}

// recut cuts an equation again, now that some of its variables have values. In
// "TAG has MODE = TAG' has MODE'" a tag might hold the word "has"; this one does not.
func (s *solver) recut(st state) (progressed bool) {
	for i, e := range st.Equations {
		if st.equations[i] > 0 || e.Guard || len(e.Sides[0]) < 2 || len(e.Sides[1]) < 2 {
			continue
		}
		values, length := hyper.Substitution{}, 0
		for _, it := range hyper.Variables(e.Sides[:]...) {
			if v := st.env[it.Var]; v != rope.Unknown {
				if length += s.store.Len(v); length <= longestRecut {
					values[it.Var] = hyper.Proto(s.store.String(v))
				}
			}
		}
		if len(values) == 0 {
			continue
		}
		pieces, ok := s.cut(xref.Equation{Left: values.Apply(e.Sides[0]), Right: values.Apply(e.Sides[1])})
		if !ok {
			s.drop(st)
			return true
		}
		for _, piece := range pieces {
			for _, sides := range [2][2]hyper.Notion{{piece.Left, piece.Right}, {piece.Right, piece.Left}} {
				_, known := st.known(sides[1])
				if marks, ground := sides[0].Ground(); ground && !known {
					s.branchOnMatch(st, sides[1], s.store.Of(marks), -1)
					return true
				}
			}
		}
	}
	return false
}

// guessCount says how many values to guess: fewer where a later round may well
// have room for all the answers of a phrase, and so need no guess.
func (s *solver) guessCount() int {
	if s.crammed {
		return 1 << (bits.Len32(uint32(s.level)) / 3)
	}
	return int(s.level)
}

// cut is [xref.Linker.Cut]. Its steps take about twice as long as the solver's, and so count twice.
func (s *solver) cut(e xref.Equation) (pieces []xref.Equation, ok bool) {
	if s.linker == nil {
		s.linker = xref.New(s.Language, nil, s.budget)
	}
	before := s.budget.Left()
	pieces, ok = s.linker.Cut(e)
	s.budget.Spend(before - s.budget.Left())
	return pieces, ok
}

// followHints tries the answers that a waiting call has found among those it could not finish.
func (s *solver) followHints(st state) (found bool) {
	for i := range st.Calls {
		args, known := st.arguments(nil, &st.Calls[i])
		if st.calls[i] != waiting(known, guess) || known == len(args) {
			continue
		}
		st.calls[i] += hinted
		id, _ := s.find(question{st.Calls[i].Pattern.Index, earley.Node(st.nodes[i]), guess}, args)
		if g := s.goal(id); g.answers > 1 && g.flags&vacuous != 0 {
			s.branch(st, func(push func() state) {
				for a := g.first; a != 0; a = s.answers[a].next {
					if s.answers[a].args != g.args {
						s.accept(push(), i, a, guess)
					}
				}
				push()
			})
			return true
		}
	}
	return false
}

type guesses struct {
	values []rope.Value
	asked  int
	all    bool
}

// tryValues gives a variable its shortest values. If there are more, it also
// tries those that other variables have, and leaves the rest open.
func (s *solver) tryValues(st state, v hyper.Var, most int) {
	m := st.Slots[v]
	g := s.guesses[m]
	if s.Info[m].Shortest > rope.MaxLength {
		s.err, s.edge = limit.Reached("the length of a protonotion", rope.MaxLength, "bytes"), s.frame().goal
		s.conclude(st, false)
		return
	}
	if g.asked < most && !g.all {
		texts, all := s.First(m, most, s.budget)
		g = guesses{asked: most, all: all}
		for _, marks := range texts {
			g.values = append(g.values, s.store.Of(marks))
			s.store.Vouch(g.values[len(g.values)-1], m)
		}
		s.guesses[m] = g
	}
	values, all := g.values[:min(most, len(g.values))], g.all && len(g.values) <= most
	if !all {
		near := slices.DeleteFunc(slices.Clone(st.env), func(v rope.Value) bool { return v == rope.Unknown || !s.store.Belongs(v, m) })
		values = append(near, values...)
	}
	original := slices.Clone(st.all)
	s.branch(st, func(push func() state) {
		for _, value := range values {
			push().env[v] = value
		}
	})
	if !all {
		s.cutOff()
		s.stack = append(s.stack, original...)
		s.conclude(s.stateAt(s.stack), false)
	}
}
