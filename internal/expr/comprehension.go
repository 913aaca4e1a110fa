package expr

import "github.com/langspec/langspec/internal/value"

// loopHeight is the stack between one clause and the next, in levels of operators.
const loopHeight = 10

// Loop calls body once for each way to satisfy some clauses, with the generated names set.
type Loop func(m *Machine, body func())

// Each compiles the clauses of a comprehension. It calls compileBody while the
// names that they generate are defined.
//
// The first clause becomes a loop or a test around the rest, so
// "x in xs, x > 0, y in ys" runs as: for x in xs { if x > 0 { for y in ys { body() } } }.
func (s *Scope) Each(clauses []Clause, compileBody func()) Loop {
	if len(clauses) == 0 {
		compileBody()
		return func(_ *Machine, body func()) { body() }
	}
	compileRest := func() Loop {
		s.branches++
		defer func() { s.branches-- }()
		return s.Each(clauses[1:], compileBody)
	}
	name, source := membershipOfName(clauses[0].Expr)
	if isNew := name != nil && s.lookUp(name) == nil; isNew {
		return s.generator(name, source, compileRest)
	}
	holds := s.Test(clauses[0].Expr)
	rest := compileRest()
	return func(m *Machine, body func()) {
		if holds(m) {
			rest(m, body)
		}
	}
}

// generator compiles the clause "name in source", and the rest of the comprehension inside it. A range is never built.
func (s *Scope) generator(name *Name, source Expr, compileRest func() Loop) Loop {
	bounds := s.bounds(source)
	var items Code
	if bounds == nil {
		items = s.Compile(source)
	}
	variable := s.declare(name)
	nodesBefore := s.nodes
	rest := compileRest()
	s.forget(variable)

	roundSteps := 1 + (s.nodes-nodesBefore)/nodesPerStep
	pos := source.Pos()
	round := func(m *Machine, item value.Value, body func()) {
		m.Spend(pos, roundSteps)
		m.slots[m.base+variable.slot] = item
		rest(m, body)
	}
	if bounds != nil {
		plus := newOperatorSite("+", pos)
		return func(m *Machine, body func()) {
			m.height += loopHeight
			from, to := bounds(m)
			for i := range m.rangeLength(pos, from, to) {
				round(m, plus.add(m, from, value.Int(int64(i))), body)
			}
			m.height -= loopHeight
		}
	}
	return func(m *Machine, body func()) {
		m.height += loopHeight
		walked := items(m)
		if TypeOf(walked)&walkableType == 0 {
			m.Failf(pos, "%s must be a list, set, object or string, but it is %s", source.Source(), walked.Brief())
		}
		m.chargeOrder(pos, walked)
		for item := range walked.Items() {
			round(m, item, body)
		}
		m.height -= loopHeight
	}
}
