package words

import (
	"slices"

	"github.com/langspec/langspec/internal/wgrammar/unify"
)

// reduceChoice deals with a phrase that has several answers because its context is
// not yet known. "A x" is a declaration or a formula until A is looked up, and k
// such phrases in a row would give 2^k nests.
//
// First the clauses are tried again without waiting, since what is known of the
// context may refute some. If several answers remain, one takes their place.
func (s *search) reduceChoice(g *goal) {
	isChoice := func() bool { return len(g.answers) > 1 && g.isOpen() }
	if g.probing {
		return
	}
	if g.frozen == 0 || !g.isPhrase() || !isChoice() {
		s.copyTails(g)
		return
	}
	if s.level == 1 {
		g.limited = true
	}
	probe := newGoal(g.question, g.variables)
	probe.probing = true
	first := len(s.provisional)
	s.evaluate(probe)
	if probe.status == finished {
		g.answers = probe.answers
		g.blame = probe.blame
		g.settled = probe.settled
		g.vacuous = probe.vacuous
	}
	// A probe that needs a goal under way tells nothing, and what it found must be found again.
	for _, other := range s.provisional[first:] {
		other.status = stale
	}
	s.provisional = s.provisional[:first]
	s.copyTails(g)
	if isChoice() && s.level == 1 {
		merged := s.merge(g)
		g.answers = []*answer{merged}
		g.vacuous = givesNoValues(g, merged)
		g.merged = true
	}
}

// merge returns an open answer that covers all those of a goal, by
// anti-unification. Each value keeps what all the answers start and end with.
// Between those stands one variable, whose sort is the choice of what they have
// there. So a look-up can still tell that "A x" declares no operator.
func (s *search) merge(g *goal) *answer {
	merged := &answer{findings: commonFindings(g.answers)}
	fresh := func(sort unify.Sort) unify.Item {
		merged.variables++
		return unify.Variable(sort, merged.variables-1)
	}
	// A variable of the merged answer stands for one variable of each answer.
	shared := map[string]unify.Item{}
	// common generalises a column, which has one item from each answer: the same word in all, or variables of one sort.
	common := func(column notion) (unify.Item, bool) {
		first := column[0]
		if !first.IsVariable() {
			return first, !slices.ContainsFunc(column, func(it unify.Item) bool { return it != first })
		}
		if slices.ContainsFunc(column, func(it unify.Item) bool { return !it.IsVariable() || it.Sort() != first.Sort() }) {
			return 0, false
		}
		key := unify.Key(column)
		if shared[key] == 0 {
			shared[key] = fresh(first.Sort())
		}
		return shared[key], true
	}
	// The answers have one tail or none. What it is about is generalised like their other values.
	variables := g.variables
	sharedTail := g.answers[0].tail
	if sharedTail != nil {
		variables = slices.Concat(variables, sharedTail.variables)
	}
	for i, v := range variables {
		var middles []notion
		for _, a := range g.answers {
			items := a.allValues()[i].Items
			middles = append(middles, items)
			s.budget.Charge(int64(len(items)) / 4)
		}
		suffix := trimCommon(middles, common, true)
		prefix := trimCommon(middles, common, false)
		value := slices.Concat(prefix, suffix)
		cutsSet := func(a *answer) bool {
			items := a.allValues()[i].Items
			return slices.ContainsFunc(s.store.UnsortedSets(items), func(set unify.Span) bool {
				return set.Straddles(len(prefix)) || set.Straddles(len(items)-len(suffix))
			})
		}
		switch {
		case !slices.ContainsFunc(middles, func(n notion) bool { return len(n) > 0 }):
			// The answers agree on the whole value.
		case s.grammar.IsList(v.Sort()) && !slices.ContainsFunc(g.answers, cutsSet):
			value = slices.Concat(prefix, notion{fresh(s.store.OneOf(s.store.Name(v.Sort()), middles))}, suffix)
		default:
			value = notion{fresh(v.Sort())}
		}
		// The merged answer has no conditions, so its value must be sure to be of the variable's sort.
		if s.store.Belongs(s.store.Value(value), v.Sort()) != unify.Always {
			value = notion{fresh(v.Sort())}
		}
		merged.values = append(merged.values, s.store.Value(value))
	}
	var own renaming
	for i, value := range merged.values {
		merged.values[i] = s.store.Map(value, own.rename)
	}
	merged.variables = len(own.variables)
	if sharedTail != nil {
		merged.tail = &tail{answer: sharedTail.answer, variables: sharedTail.variables, values: merged.values[len(g.variables):]}
		merged.values = merged.values[:len(g.variables)]
	}
	s.summarise(merged)
	return merged
}

// commonFindings returns the findings that some answers all have.
func commonFindings(answers []*answer) []equation {
	common := slices.Clone(answers[0].findings)
	for _, a := range answers[1:] {
		has := map[unify.Equation]bool{}
		for _, e := range a.findings {
			has[e.sides] = true
		}
		common = slices.DeleteFunc(common, func(e equation) bool { return !has[e.sides] })
	}
	return common
}

// trimCommon takes off one end of some sequences the items that they have in common, and returns those.
func trimCommon(sequences []notion, common func(column notion) (unify.Item, bool), fromEnd bool) (trimmed notion) {
	column := make(notion, len(sequences))
	for !slices.ContainsFunc(sequences, func(n notion) bool { return len(n) == 0 }) {
		for i, n := range sequences {
			column[i] = n[0]
			if fromEnd {
				column[i] = n[len(n)-1]
			}
		}
		it, ok := common(column)
		if !ok {
			break
		}
		trimmed = append(trimmed, it)
		for i, n := range sequences {
			sequences[i] = n[1:]
			if fromEnd {
				sequences[i] = n[:len(n)-1]
			}
		}
	}
	if fromEnd {
		slices.Reverse(trimmed)
	}
	return trimmed
}
