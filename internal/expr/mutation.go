package expr

import "github.com/langspec/langspec/internal/value"

// update applies some of the pairs of a mu to an object.
type update func(m *Machine, object value.Value) value.Value

// mutation compiles mu(start; args), VDL's mutation operator.
func (s *Scope) mutation(start Code, args []Expr) Code {
	apply := s.updates(args)
	return func(m *Machine) value.Value { return apply(m, start(m)) }
}

// mutationOfNull compiles mu0(args). If those are all pairs that are written out, the object is built at once.
func (s *Scope) mutationOfNull(e *Call) Code {
	var pairs []Expr
	for _, arg := range e.Args {
		object, isCollection := arg.(*Collection)
		if !isCollection || object.Shape != value.ObjectKind || object.Clauses != nil {
			return s.mutation(constant(value.Null), e.Args)
		}
		pairs = append(pairs, object.Items...)
	}
	return s.object(e.Pos(), pairs)
}

// updates compiles several arguments of a mu, which apply from left to right.
func (s *Scope) updates(list []Expr) update {
	if len(list) == 1 {
		return s.update(list[0])
	}
	updates := make([]update, len(list))
	for i, e := range list {
		updates[i] = s.update(e)
	}
	return func(m *Machine, object value.Value) value.Value {
		for _, apply := range updates {
			object = apply(m, object)
		}
		return object
	}
}

// update compiles an argument of a mu. Pairs that are written there are applied
// without building an object of them: that would lose the nulls that are meant
// to remove components.
func (s *Scope) update(e Expr) update {
	switch e := e.(type) {
	case *Pair:
		pair := s.pair(e)
		return func(m *Machine, object value.Value) value.Value {
			return m.put(pair.pos, object, pair.key.Value(m), pair.value.Value(m))
		}
	case *Collection:
		if e.Shape != value.ListKind {
			return s.updatesInBrackets(e)
		}
	}
	return s.computedUpdate(e)
}

// updatesInBrackets compiles <key: v>, or the pairs in a set such as {<key: v> | clauses}.
func (s *Scope) updatesInBrackets(e *Collection) update {
	if e.Clauses == nil {
		return s.updates(e.Items)
	}
	var apply update
	loop := s.Each(e.Clauses, func() { apply = s.updates(e.Items) })
	return func(m *Machine, object value.Value) value.Value {
		loop(m, func() { object = apply(m, object) })
		return object
	}
}

// computedUpdate compiles an argument whose value is an object, or a set of objects, to merge in.
func (s *Scope) computedUpdate(e Expr) update {
	code := s.Compile(e)
	pos := e.Pos()
	return func(m *Machine, object value.Value) value.Value {
		argument := code(m)
		additions := argument
		if argument.Kind() != value.SetKind {
			additions = value.List(argument)
		}
		for addition := range additions.Items() {
			if TypeOf(addition)&(ObjectType|NullType) == 0 {
				m.Failf(pos, "mu takes pairs such as <s-a: 1>, but %s is %s", e.Source(), argument.Brief())
			}
			object = m.merge(pos, object, addition)
		}
		return object
	}
}
