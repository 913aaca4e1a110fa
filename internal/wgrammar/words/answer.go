package words

import (
	"slices"
	"unsafe"

	"github.com/langspec/langspec/internal/wgrammar/unify"
)

// An answer gives values to the variables of a goal. Its own variables are numbered from 0.
type answer struct {
	values      []*unify.Value
	conditions  []unify.Condition
	findings    []equation // of an open answer: what it has found out about frozen variables
	tail        *tail      // that gives values to some of its variables, or nil
	long        []bool     // by value: it is worth leaving in a tail; nil if nothing in the answer is
	hasFindings bool       // of its own, or in its tails
	variables   int
	// proved means that the goal holds wherever the conditions do. Otherwise the answer is open: the goal may hold.
	proved bool
	proof  *proof
}

// conclude gives the goal the answer that an attempt has come to.
func (s *search) conclude(at *attempt) {
	proved := at.isComplete()
	if at.clause.guarded {
		switch s.endsInSymbol(at) {
		case unify.Always:
			return
		case unify.Sometimes:
			proved = false
		}
	}
	g := at.goal
	if g.onProof != nil {
		if proved {
			g.onProof(at)
		}
		return
	}
	a := s.answerOf(at, proved)
	if !a.proved {
		s.noteStuck(at)
	}
	if entry := s.addAnswer(g, a); entry != nil && s.keepProofs {
		entry.proof = s.proofOf(at)
	}
}

// answerOf returns what an attempt says of its goal's variables.
func (s *search) answerOf(at *attempt, proved bool) *answer {
	g := at.goal
	a := &answer{}
	var own renaming
	for _, v := range g.variables {
		a.values = append(a.values, s.store.Map(s.store.Resolve(&at.env, notion{v}), own.rename))
	}
	// A condition goes up with the answer, if the caller can bring it a value.
	isHidden := func(c unify.Condition) bool { return !slices.ContainsFunc(c.Value.Items, own.has) }
	a.proved = proved && !slices.ContainsFunc(at.conditions, isHidden)
	if a.proved {
		for _, c := range at.conditions {
			a.conditions = append(a.conditions, unify.Condition{Value: s.store.Map(c.Value, own.rename), Sort: c.Sort})
		}
	} else {
		// An open answer leaves its conditions out, but each value must still be of its variable's sort.
		for i := 0; i < len(a.values) && len(at.conditions) > 0; i++ {
			if sort := g.variables[i].Sort(); s.store.Belongs(a.values[i], sort) != unify.Always {
				a.conditions = append(a.conditions, unify.Condition{Value: a.values[i], Sort: sort})
			}
		}
		for _, e := range at.equations {
			if e.isFinding() {
				if e.origin == nil && g.isPhrase() {
					e.origin = g
				}
				a.findings = append(a.findings, e)
			}
		}
	}
	if at.tail != nil {
		t := at.tail.mapped(func(v *unify.Value) *unify.Value { return s.store.Update(&at.env, v) })
		if t.answer.hasFindings || slices.ContainsFunc(t.pending().variables, own.has) {
			a.tail = t.mapped(func(v *unify.Value) *unify.Value { return s.store.Map(v, own.rename) })
		}
	}
	a.variables = len(own.variables)
	s.summarise(a)
	return a
}

// addAnswer enters an answer, unless the goal has it. It returns the entry if a proof is wanted for it.
func (s *search) addAnswer(g *goal, a *answer) (unproved *answer) {
	if len(g.answers) >= answersPerLevel*s.level {
		// One answer that gives no values covers all those that are not kept.
		g.limited = true
		a = s.noValues(g)
	}
	if len(g.answers) >= fewAnswers && !g.watched {
		s.copyTails(g)
	}
	return s.enter(g, a)
}

// enter is addAnswer without a bound.
func (s *search) enter(g *goal, a *answer) (unproved *answer) {
	if g.settled {
		return nil
	}
	s.budget.Charge(4 + int64(len(g.answers))/4)
	at := slices.IndexFunc(g.answers, a.sameAs)
	switch {
	case at < 0:
		s.count(int(unsafe.Sizeof(*a)) + len(a.values)*int(unsafe.Sizeof(a.values[0])))
		g.answers = append(g.answers, a)
	case a.proved && !g.answers[at].proved:
		g.answers[at] = a
	default:
		return nil
	}
	if g.watched {
		s.changes++
	}
	if givesNoValues(g, a) {
		g.settled = a.proved
		g.vacuous = !a.proved
		if g.settled {
			g.answers = []*answer{a}
		}
	}
	if a.proved {
		return a
	}
	return nil
}

// sameAs reports whether two answers are written alike.
func (a *answer) sameAs(other *answer) bool {
	sameSides := func(e, f equation) bool { return e.sides == f.sides }
	return a.next() == other.next() && slices.Equal(a.allValues(), other.allValues()) &&
		slices.Equal(a.conditions, other.conditions) && slices.EqualFunc(a.findings, other.findings, sameSides)
}

// noValues returns the open answer that says nothing.
func (s *search) noValues(g *goal) *answer {
	a := &answer{variables: len(g.variables)}
	for i, v := range g.variables {
		a.values = append(a.values, s.store.Value(notion{unify.Variable(v.Sort(), i)}))
	}
	return a
}

// givesNoValues reports whether an answer leaves the variables of a goal as they are.
func givesNoValues(g *goal, a *answer) bool {
	for i, value := range a.values {
		if x, single := value.Variable(); !single || x != unify.Variable(g.variables[i].Sort(), i) {
			return false
		}
	}
	return len(a.conditions)+len(a.findings) == 0 && a.tail == nil
}

// takeAnswer gives a member one answer of its goal.
func (s *search) takeAnswer(at *attempt, i int, r *request, a *answer) {
	m := &at.members[i]
	// The goal has already done all that it can with the values of its one answer, so the member
	// need not be asked again with them. That is so only if the goal saw the arguments as they are.
	exhausted := !r.blind && len(r.frozen)+len(r.forgotten) == 0 && len(m.goal.answers) == 1 && m.goal.status == finished && !m.goal.merged
	if at.tail != nil && at.tail.member == i {
		at.tail = nil // the new answer is for arguments that are better known
	}
	if s.mayLeave(at, i, r, a, exhausted) {
		s.leaveInTail(at, i, r, a)
	} else {
		s.copyAnswer(at, r, a)
	}
	// What was left out of the question is compared with the answer.
	for _, sides := range r.forgotten {
		at.equate(sides[0], sides[1])
	}
	if a.proved && slices.Contains(r.pattern.forgotten, true) && s.Width(m.node) == s.Width(at.goal.node) {
		at.goal.sound = true
		at.sound = true
		at.mismatch = at.mismatch || len(r.forgotten) > 0
	}
	m.proved = a.proved && !r.blind
	m.answer = a
	m.request = nil
	if m.proved {
		m.args = r.selected
	} else if exhausted {
		m.args = s.arguments(at, i)
	}
}

// copyAnswer gives the variables of a request their values, from an answer and from all its tails.
func (s *search) copyAnswer(at *attempt, r *request, a *answer) {
	for ours := r.variables; a != nil; a = a.next() {
		translate := s.bindValues(at, r, ours, a.values, a.variables)
		for _, c := range a.conditions {
			at.conditions = append(at.conditions, unify.Condition{Value: s.store.Map(c.Value, translate), Sort: c.Sort})
		}
		// A finding about a variable that has been thawed can be solved. Any other is passed further up.
		for _, finding := range a.findings {
			e := equation{sides: finding.sides, tried: true, origin: finding.origin}
			if len(r.frozen) > 0 {
				e.sides = unify.Equation{s.store.Map(e.sides[0], translate), s.store.Map(e.sides[1], translate)}
				e.tried = false
			}
			at.equations = append(at.equations, e)
		}
		if a.tail != nil {
			ours = s.variablesFor(at, a.tail, translate)
		}
	}
}

// bindValues gives some variables of an attempt the values of an answer, except where one is nil.
// It returns the function that gives an unknown of the answer its name in the attempt.
func (s *search) bindValues(at *attempt, r *request, ours notion, values []*unify.Value, variables int) (translate func(unify.Item) unify.Item) {
	s.budget.Charge(4 + int64(variables)/4)
	// An answer's variable that is the whole value of one of ours needs no new name.
	names := make(notion, variables)
	for j, value := range values {
		if value == nil {
			continue
		}
		if x, single := value.Variable(); single && names[x.Number()] == 0 && x.Sort() == ours[j].Sort() {
			names[x.Number()] = ours[j]
		}
	}
	translate = func(it unify.Item) unify.Item {
		switch {
		case it.IsFrozen() && it.Number() >= r.firstNew:
			return r.frozen[it.Number()-r.firstNew] // it was frozen for the question, and is thawed
		case it.IsFrozen():
			return it
		case names[it.Number()] == 0:
			names[it.Number()] = at.env.Fresh(it.Sort())
		}
		return names[it.Number()]
	}
	for j, theirs := range values {
		if theirs == nil {
			continue
		}
		value := s.store.Map(theirs, translate)
		switch x, single := value.Variable(); {
		case single && x == ours[j]:
		case theirs.Frozen > int32(r.firstNew) || at.env.ValueOf(ours[j]) != nil:
			at.equate(s.store.Value(notion{ours[j]}), value) // thawed, the value may hold the variable itself
		default:
			at.env.Bind(ours[j], value)
		}
	}
	return translate
}
