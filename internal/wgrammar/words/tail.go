package words

import (
	"slices"

	"github.com/langspec/langspec/internal/wgrammar/unify"
)

// What a list of n declarations declares is one declaration, and then what the other
// n-1 do. To copy that at every step would take quadratic time and memory. So a long
// value that an attempt only passes on is not copied. Its variable stays free, and the
// attempt's own answer refers to the member's, as the cell of a linked list refers to its tail:
//
//	"a; b; c"   DECS = int a DECS1, where DECS1 is as the answer for "b; c" says
//
// The chain is followed once, by the first attempt that needs the value.

// longValue is the length, in items, from which a value is left in a tail. So many findings are left there too.
const longValue = 32

// A tail says that some values are an instance of an answer.
type tail struct {
	answer    *answer
	variables notion         // of its goal
	values    []*unify.Value // one for each of those
	member    int            // whose answer it is
}

func (t *tail) mapped(change func(*unify.Value) *unify.Value) *tail {
	out := *t
	out.values = nil
	for _, v := range t.values {
		out.values = append(out.values, change(v))
	}
	return &out
}

// next returns the answer in the tail, or nil.
func (a *answer) next() *answer {
	if a.tail == nil {
		return nil
	}
	return a.tail.answer
}

// allValues returns the values of an answer, and then those that its tail is about.
func (a *answer) allValues() []*unify.Value {
	if a.tail == nil {
		return a.values
	}
	return slices.Concat(a.values, a.tail.values)
}

// pending returns the variables that get a long value from a tail.
func (t *tail) pending() *renaming {
	found := &renaming{}
	for j, v := range t.values {
		if t.answer.isLong(j) {
			found.renameAll(v.Items)
		}
	}
	return found
}

// summarise notes what a caller must know of an answer without following its tail.
func (s *search) summarise(a *answer) {
	a.hasFindings = len(a.findings) > 0 || a.tail != nil && a.tail.answer.hasFindings
	isLong := func(v *unify.Value) bool { return len(v.Items) >= s.longValue }
	if a.tail == nil && len(a.findings) < s.longValue && !slices.ContainsFunc(a.values, isLong) {
		return
	}
	pending := &renaming{}
	if a.tail != nil {
		pending = a.tail.pending()
	}
	a.long = make([]bool, len(a.values))
	for j, v := range a.values {
		a.long[j] = isLong(v) || slices.ContainsFunc(v.Items, pending.has)
	}
}

func (a *answer) isLong(value int) bool { return a.long != nil && a.long[value] }

// mayLeave reports whether an attempt can do without the long values of a member's answer:
// nothing else in the attempt reads them, and the member would not be asked again with them.
// Their variables then stay free to the end, so whatever values the tail has for them will do.
func (s *search) mayLeave(at *attempt, i int, r *request, a *answer, exhausted bool) bool {
	m := &at.members[i]
	isPlain := !r.blind && len(r.frozen)+len(r.forgotten)+len(a.conditions) == 0
	if a.long == nil || at.tail != nil || !isPlain || !r.isPhrase() || m.goal.status != finished {
		return false
	}
	var left renaming
	for j, x := range r.variables {
		if a.isLong(j) {
			left.rename(x)
		}
	}
	isBound := func(x unify.Item) bool { return at.env.ValueOf(x) != nil }
	reads := func(v *unify.Value) bool {
		return v.Open && slices.ContainsFunc(s.store.Update(&at.env, v).Items, left.has)
	}
	if slices.ContainsFunc(left.variables, isBound) {
		return false
	}
	for j, arg := range m.args {
		if !a.proved && !exhausted && !r.pattern.forgotten[j] && reads(arg) {
			return false
		}
	}
	for other := range at.members {
		if other != i && !at.members[other].proved && slices.ContainsFunc(s.arguments(at, other), reads) {
			return false
		}
	}
	return !slices.ContainsFunc(at.equations, func(e equation) bool { return reads(e.sides[0]) || reads(e.sides[1]) }) &&
		!slices.ContainsFunc(at.conditions, func(c unify.Condition) bool { return reads(c.Value) })
}

// leaveInTail takes only the short values of an answer.
func (s *search) leaveInTail(at *attempt, i int, r *request, a *answer) {
	short := slices.Clone(a.values)
	at.tail = &tail{answer: a, variables: at.members[i].goal.variables, member: i}
	for j, x := range r.variables {
		at.tail.values = append(at.tail.values, s.store.Value(notion{x}))
		if a.isLong(j) {
			short[j] = nil
		}
	}
	s.bindValues(at, r, r.variables, short, a.variables)
}

// variablesFor returns a variable of an attempt for each value of a tail, to give to the tail's answer.
func (s *search) variablesFor(at *attempt, t *tail, translate func(unify.Item) unify.Item) (variables notion) {
	for j, v := range t.values {
		v = s.store.Map(v, translate)
		x := at.env.Fresh(t.variables[j].Sort())
		// A variable that was left free for the tail can simply stand for the new one.
		if free, single := v.Variable(); single && t.answer.isLong(j) && free.Sort() == x.Sort() && at.env.ValueOf(free) == nil {
			at.env.Bind(free, s.store.Value(notion{x}))
		} else {
			at.equate(s.store.Value(notion{x}), v)
		}
		variables = append(variables, x)
	}
	return variables
}

// copyTails follows the tails of a goal's answers, unless all have the same, and drops the answers that
// turn out alike. One value could otherwise pass for many, if a list can be parsed in many ways.
func (s *search) copyTails(g *goal) {
	if !slices.ContainsFunc(g.answers, func(a *answer) bool { return a.next() != g.answers[0].next() }) {
		return
	}
	answers := g.answers
	g.answers = nil
	for _, a := range answers {
		if a.tail != nil {
			at := s.newAttempt(g, byMeaning)
			s.copyAnswer(at, &request{variables: g.variables, firstNew: int(g.frozen)}, a)
			if !s.propagate(at) {
				continue
			}
			whole := s.answerOf(at, a.proved && at.isComplete())
			whole.proof = a.proof
			a = whole
		}
		s.enter(g, a)
	}
}
