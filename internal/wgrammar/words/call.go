package words

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/unify"
)

const (
	// fewAnswers is how many proved answers of a member are tried at once, before the later members are asked.
	fewAnswers = 8
	// How often, for each level, a predicate may be asked with larger arguments than the one that needs it.
	groundGrowth, openGrowth = 32, 2
)

// A member is what an attempt knows of one call.
type member struct {
	node     earley.Node
	proved   bool
	answer   *answer        // that proves it; nil for a symbol
	version  int            // of the env, when it was last looked at
	args     []*unify.Value // with which it was
	goal     *goal          // that it last asked
	request  *request       // if that has several answers, of which none is chosen yet
	branched int            // how often open answers have been chosen among
}

// A request is a member as it is put to the table, with what is needed to take an answer back.
type request struct {
	question
	selected  []*unify.Value   // the member's arguments, with only the relevant entries of a table
	variables notion           // the attempt's variable for each of the goal's
	forgotten []unify.Equation // each argument that is not passed, with the variable that stands for it
	frozen    notion           // the attempt's variable for each new frozen one
	blind     bool             // a table is left out of the question, so no answer proves the member
	firstNew  int              // the number of the first of those
}

// A result is what came of asking the members.
type result uint8

const (
	unchanged result = iota
	learned
	failed
)

// askMembers asks the members in order, until one brings something new or is worth branching on.
func (s *search) askMembers(at *attempt) result {
	needsFrozen := func(e equation) bool { return e.hasFrozen() && !e.isFinding() }
	if at.goal.frozen > 0 && !at.goal.isPhrase() && slices.ContainsFunc(at.equations, needsFrozen) {
		return unchanged // the members would only take apart what is not known
	}
	for i := range at.members {
		m := &at.members[i]
		if !m.proved && m.version != at.env.Version {
			m.version = at.env.Version
			if r := s.askMember(at, i); r != unchanged {
				return r
			}
		}
		if m.request != nil && len(m.goal.answers) <= fewAnswers && !m.goal.isOpen() {
			break
		}
	}
	return unchanged
}

// arguments returns the values of a member's arguments.
func (s *search) arguments(at *attempt, i int) []*unify.Value {
	call := &at.clause.calls[i]
	args := make([]*unify.Value, len(call.args))
	for j, arg := range call.args {
		args[j] = s.store.Resolve(&at.env, arg)
	}
	return args
}

// askMember asks for a member, unless nothing has changed for it or it must wait. It takes the answer if there is just one.
func (s *search) askMember(at *attempt, i int) result {
	m := &at.members[i]
	call := &at.clause.calls[i]
	args := s.arguments(at, i)
	if m.args != nil && slices.Equal(args, m.args) {
		return unchanged
	}
	m.args = args
	m.request = nil
	heldBack := mustWait(call.pattern, args)
	if heldBack && !at.goal.probing {
		return unchanged
	}
	if s.memberAwaitsText(at, call.pattern, args) {
		return unchanged
	}
	r, growth := s.request(at, question{call.pattern, m.node, args})
	if r == nil {
		return unchanged
	}
	// Number the variables as they first occur, so that questions which differ only in their names are one goal.
	canonical := renaming{first: s.slots}
	for j, arg := range r.args {
		if arg.Open {
			r.args[j] = s.store.Map(arg, canonical.rename)
		}
	}
	r.variables = canonical.variables
	variables := canonical.renameAll(r.variables)
	if g, _ := s.find(r.question); g != nil && g.status == active && g.pattern.predicate && len(variables) > 0 {
		// A predicate that needs itself with the same unknowns would list its solutions without end.
		at.goal.limited = true
		return unchanged
	}
	g := s.ask(r.question, variables, growth)
	// New arguments may come to the same goal, if they differ only in what is forgotten or left out. An open answer
	// has then nothing more to give. A proved one is taken again, since it must be compared with those arguments.
	askedBefore := g == m.goal && m.answer != nil && (r.blind || !m.answer.proved)
	m.goal = g
	at.goal.limited = at.goal.limited || g.limited && g.isOpen()
	switch {
	case len(g.answers) == 0:
		s.accuse(at, i, g)
		return failed
	case g.vacuous && s.level == 1 || askedBefore:
		// Nothing is learned: the goal rules nothing out, or its answer has been taken already.
	case len(g.answers) == 1:
		s.takeAnswer(at, i, r, g.answers[0])
		return learned
	case s.takeCommonValues(at, args, r, g):
		return learned
	default:
		// The choice is put off until nothing certain is left to do.
		m.request = r
		m.answer = nil
	}
	return unchanged
}

// takeCommonValues gives a variable the value that all the answers of a goal have for it, and reports
// whether there was any. An operator has an answer for each of its modes, but all spell it alike, and
// its priority may rule it out before any of them is tried.
func (s *search) takeCommonValues(at *attempt, args []*unify.Value, r *request, g *goal) (taken bool) {
	if g.status != finished || len(g.answers) <= fewAnswers {
		return false
	}
	s.budget.Charge(int64(len(g.answers)) / 8)
	for j, value := range g.answers[0].values {
		differs := func(a *answer) bool { return a.values[j] != value }
		// A variable that only stands in for an argument tells the attempt nothing.
		isOurs := slices.ContainsFunc(args, func(arg *unify.Value) bool { return arg.Open && slices.Contains(arg.Items, r.variables[j]) })
		if isOurs && value.IsGround() && !slices.ContainsFunc(g.answers, differs) {
			at.env.Bind(r.variables[j], value)
			taken = true
		}
	}
	return taken
}

// mustWait reports whether a hint holds a member back.
func mustWait(p *pattern, args []*unify.Value) bool {
	return slices.ContainsFunc(p.waits, func(w wait) bool {
		return allHold(w.guards, args) && slices.ContainsFunc(w.needs, func(i int) bool { return !args[i].IsGround() })
	})
}

// request turns a member into the question that is put to the table, and says
// how often its pattern has grown. It returns nil if the member must wait.
func (s *search) request(at *attempt, q question) (r *request, growth int) {
	selected, blind := s.selectEntries(at, q)
	if blind && !q.isPhrase() {
		return nil, 0
	}
	r = &request{question: question{q.pattern, q.node, slices.Clone(selected)}, selected: selected, blind: blind}
	for i, forget := range q.pattern.forgotten {
		// A row of variables says hardly more than one does. In an unknown context, where
		// hints may be set aside, each phrase inside another could lengthen it and so be a new goal.
		isRow := len(selected[i].Items) > 1 && !slices.ContainsFunc(selected[i].Items, func(it unify.Item) bool { return !it.IsVariable() })
		if forget || isRow && at.goal.frozen > 0 && q.isPhrase() && !q.pattern.context[i] {
			s.forget(at, r, i)
		}
	}
	s.freeze(r)
	outer := s.innermost[q.pattern.index]
	if outer == nil || outer.node != q.node {
		return r, 0
	}
	if size(r.args) <= size(outer.args) {
		return r, outer.growth
	}
	growth = outer.growth + 1
	switch {
	case q.isPhrase() && growth >= s.level:
		// Subgoal abstraction. With "MODE value: ref MODE value", the goal "int value" would ask
		// "ref int value", and so on without end. But "MODE value" has few answers, and they settle it.
		at.goal.limited = true
		for i, arg := range r.args {
			if arg != outer.args[i] || arg.Open {
				r.args[i] = selected[i]
				s.forget(at, r, i)
			}
		}
	case growth > groundGrowth*s.level, growth > openGrowth*s.level && slices.ContainsFunc(r.args, func(v *unify.Value) bool { return v.Open }):
		at.goal.limited = true
		return nil, 0
	}
	return r, growth
}

// size measures arguments, for telling whether they grow. Each further frozen variable counts too.
func size(args []*unify.Value) (items int) {
	for _, v := range args {
		items += int(v.Length + v.Frozen)
	}
	return items
}

// selectEntries leaves out of a table the entries that do not matter. Until the
// key and the table are known well enough, a predicate must wait. A phrase may be
// what tells the key, so it is asked blind: with a table of which nothing is known.
func (s *search) selectEntries(at *attempt, q question) (selected []*unify.Value, blind bool) {
	table := q.pattern.table
	if table == nil {
		return q.args, false
	}
	key := s.store.Value(withArgs(table.key, q.args))
	selected = slices.Clone(q.args)
	for _, i := range table.lists {
		ok := key.IsGround()
		if ok {
			selected[i], ok = s.store.Select(q.args[i], table.form, key)
		}
		if ok {
			s.assume(hyper.Table)
		} else {
			selected[i] = s.store.Value(notion{at.env.Fresh(q.pattern.parameters[i].Sort())})
			blind = true
		}
	}
	return selected, blind
}

// forget puts a new variable in place of an argument.
func (s *search) forget(at *attempt, r *request, i int) {
	sort := r.pattern.parameters[i].Sort()
	if x, single := r.args[i].Variable(); single && x.Sort() == sort && !slices.Contains(r.args[:i], r.args[i]) {
		return // it is as general as can be
	}
	general := s.store.Value(notion{at.env.Fresh(sort)})
	r.forgotten = append(r.forgotten, unify.Equation{r.args[i], general})
	r.args[i] = general
}

// freeze replaces the variables in a context by frozen ones. The context is then a
// constant, which the goals below pass on in one step however many holes it has.
func (s *search) freeze(r *request) {
	for _, arg := range r.selected {
		r.firstNew = max(r.firstNew, int(arg.Frozen))
	}
	numbers := renaming{first: r.firstNew}
	for i, arg := range r.args {
		if !r.pattern.context[i] || r.pattern.forgotten[i] || !arg.Open {
			continue
		}
		r.args[i] = s.store.Map(arg, func(it unify.Item) unify.Item {
			if it.IsFrozen() {
				return it
			}
			return unify.Frozen(it.Sort(), numbers.rename(it).Number())
		})
	}
	r.frozen = numbers.variables
}
