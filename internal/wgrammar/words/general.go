package words

import (
	"slices"

	"github.com/langspec/langspec/internal/wgrammar/unify"
)

// A member that is just an unknown NOTION stands for every phrase of the language, and has
// answers without end: "tea", "tea option", "tea option option". So before it is asked,
// all that the attempt knows of that NOTION is put into its value.

// isAskedBlindly reports whether an item is a variable for any words, and an argument of a phrase that is yet to be proved.
func (s *search) isAskedBlindly(at *attempt, it unify.Item) bool {
	if !it.IsVariable() || !s.store.IsCatchAll(it.Sort()) || at.env.ValueOf(it) != nil {
		return false
	}
	for i, m := range at.members {
		if m.proved || at.clause.calls[i].pattern.predicate {
			continue
		}
		if slices.ContainsFunc(s.arguments(at, i), func(arg *unify.Value) bool { return slices.Contains(arg.Items, it) }) {
			return true
		}
	}
	return false
}

// boundNotions confines such a variable by a condition that it stands in, or tries each place
// where an equation lets it end. If it reports true, it has run the variants that replace the attempt.
func (s *search) boundNotions(at *attempt) bool {
	if at.goal.pattern.predicate {
		return false
	}
	isBlind := func(it unify.Item) bool { return s.isAskedBlindly(at, it) }
	for _, c := range at.conditions {
		if i := slices.IndexFunc(c.Value.Items, isBlind); i >= 0 && !s.store.IsCatchAll(c.Sort) {
			at.conditions = append(at.conditions, s.store.Confine(&at.env, c.Value.Items[i], c.Sort))
			s.run(at)
			return true
		}
	}
	for i, e := range at.equations {
		for j, side := range e.sides {
			if len(side.Items) < 2 || !side.Items[1].IsWord() || !isBlind(side.Items[0]) {
				continue
			}
			solutions, ok := s.store.CutAt(&at.env, side, e.sides[1-j])
			if !ok {
				continue
			}
			for _, solution := range solutions {
				variant := at.clone()
				variant.equations = slices.Delete(variant.equations, i, i+1)
				variant.env.Apply(&solution)
				variant.conditions = append(variant.conditions, solution.Conditions...)
				for _, sides := range solution.Equations {
					variant.equate(sides[0], sides[1])
				}
				s.run(variant)
			}
			return true
		}
	}
	return false
}
