package expr

import (
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// loopHeight is the stack between one clause and the next, in levels of operators.
const loopHeight = 10

// Loop calls body once for each way to satisfy some clauses, with the generated names set.
type Loop func(m *Machine, body func())

// Each compiles the clauses of a comprehension. It calls compileBody while the
// names that they generate are defined.
func (s *Scope) Each(clauses []Clause, compileBody func()) Loop {
	if len(clauses) == 0 {
		compileBody()
		return func(_ *Machine, body func()) { body() }
	}
	var rest Loop
	compileRest := func() {
		s.branches++
		rest = s.Each(clauses[1:], compileBody)
		s.branches--
	}
	name, source := s.generator(clauses[0].Expr)
	if name == nil {
		test := s.Test(clauses[0].Expr)
		compileRest()
		return func(m *Machine, body func()) {
			if test(m) {
				rest(m, body)
			}
		}
	}
	walk, pos := s.source(source), source.Pos()
	l, before := s.declare(name), s.nodes
	compileRest()
	s.forget([]*local{l})
	steps := 1 + (s.nodes-before)/nodesPerStep
	return func(m *Machine, body func()) {
		m.height += loopHeight
		walk(m, func(item value.Value) {
			m.Spend(pos, steps)
			m.slots[m.base+l.slot] = item
			rest(m, body)
		})
		m.height -= loopHeight
	}
}

// generator takes apart a clause "name in e" whose name is new.
func (s *Scope) generator(clause Expr) (name *Name, source Expr) {
	b, ok := clause.(*Binary)
	if !ok || b.Op != "in" {
		return nil, nil
	}
	if name, ok = b.L.(*Name); !ok || s.lookUp(name) != nil {
		return nil, nil
	}
	return name, b.R
}

// source compiles what a generator walks through. A range is never built.
func (s *Scope) source(e Expr) func(*Machine, func(value.Value)) {
	pos := e.Pos()
	if bounds := s.bounds(e); bounds != nil {
		plus := newSite("+", pos)
		return func(m *Machine, visit func(value.Value)) {
			from, to := bounds(m)
			for i := range m.rangeLength(pos, from, to) {
				visit(plus.add(m, from, value.Int(int64(i))))
			}
		}
	}
	code := s.Compile(e)
	return func(m *Machine, visit func(value.Value)) {
		v := code(m)
		if TypeOf(v)&(collectionType|StringType) == 0 {
			m.Failf(pos, "%s must be a list, set, object or string, but it is %s", e.Source(), v.Brief())
		}
		m.order(pos, v)
		for item := range v.Items() {
			visit(item)
		}
	}
}

// order charges for walking through a value in order.
func (m *Machine) order(pos diag.Pos, v value.Value) {
	if !v.IsOrdered() {
		m.Spend(pos, sortSteps(v.Len()))
		m.meter(pos).Order(v)
	}
}

func (s *Scope) collection(e *Collection) Code {
	if v, ok := s.literal(e); ok {
		return constant(v)
	}
	switch {
	case e.Shape == value.ObjectKind:
		return s.object(e)
	case e.Shape == value.SetKind:
		return s.set(e)
	}
	var items []Code
	loop, pos := s.Each(e.Clauses, func() { items = s.compileAll(e.Items) }), e.Pos()
	if e.Clauses == nil {
		return func(m *Machine) value.Value {
			list := make([]value.Value, len(items))
			for i, item := range items {
				list[i] = item(m)
			}
			m.Spend(pos, sequenceSteps+len(list)*itemSteps)
			return value.List(list...)
		}
	}
	return func(m *Machine) value.Value {
		var list []value.Value
		m.Spend(pos, sequenceSteps)
		loop(m, func() {
			list = append(list, items[0](m))
			m.checkItems(pos, len(list))
			m.Spend(pos, 2*itemSteps) // the slice grows by copying
		})
		return value.List(list...)
	}
}

// literal returns a list or set of constants, which is built only once.
func (s *Scope) literal(e *Collection) (v value.Value, ok bool) {
	items := make([]value.Value, len(e.Items))
	for i, item := range e.Items {
		if items[i], ok = s.Constant(item); !ok {
			return v, false
		}
	}
	if e.Shape == value.SetKind {
		set := value.Set(items...)
		value.Presort(set)
		return set, e.Clauses == nil
	}
	return value.List(items...), e.Clauses == nil
}

func (s *Scope) set(e *Collection) Code {
	var items []Code
	loop, pos := s.Each(e.Clauses, func() { items = s.compileAll(e.Items) }), e.Pos()
	return func(m *Machine) value.Value {
		var b value.Builder
		m.Spend(pos, sequenceSteps)
		loop(m, func() {
			for _, item := range items {
				b.Add(item(m))
				m.Spend(pos, entrySteps+b.Work())
			}
		})
		return b.Set()
	}
}

// pairCode is a compiled [Pair].
type pairCode struct {
	key, value Code
	pos        diag.Pos
}

func (s *Scope) pairs(items []Expr) []pairCode {
	pairs := make([]pairCode, len(items))
	for i, item := range items {
		p := item.(*Pair)
		pairs[i] = pairCode{s.Compile(p.Key), s.Compile(p.Value), p.Key.Pos()}
	}
	return pairs
}

func (p *pairCode) eval(m *Machine) (key, component value.Value) {
	key, component = p.key(m), p.value(m)
	m.checkKey(p.pos, key, component)
	return key, component
}

func (m *Machine) checkKey(pos diag.Pos, key, component value.Value) {
	if key.IsNull() {
		m.Failf(pos, "null cannot be a key or selector; it was to select %s", component.Brief())
	}
}

func (s *Scope) object(e *Collection) Code {
	var pairs []pairCode
	loop, pos := s.Each(e.Clauses, func() { pairs = s.pairs(e.Items) }), e.Pos()
	if e.Clauses == nil {
		return objectOf(pos, pairs)
	}
	return func(m *Machine) value.Value {
		var b value.Builder
		m.Spend(pos, sequenceSteps)
		loop(m, func() {
			key, component := pairs[0].eval(m)
			b.Put(key, component)
			m.Spend(pos, entrySteps*key.Steps()+b.Work())
		})
		return b.Object()
	}
}

func objectOf(pos diag.Pos, pairs []pairCode) Code {
	return func(m *Machine) value.Value {
		var b value.Builder
		b.Grow(len(pairs))
		steps := sequenceSteps
		for i := range pairs {
			key, component := pairs[i].eval(m)
			steps += 3 + entrySteps*(key.Steps()-1)
			b.Put(key, component)
		}
		m.Spend(pos, steps+b.Work())
		return b.Object()
	}
}

// change applies some of the pairs of a mu to an object.
type change func(m *Machine, into value.Value) value.Value

// mutation compiles mu(x; pairs) or, without x, mu0(pairs).
func (s *Scope) mutation(e *Call, start Code, args []Expr) Code {
	if items, plain := plainPairs(args); plain && start == nil {
		return objectOf(e.Pos(), s.pairs(items))
	}
	if start == nil {
		start = constant(value.Null)
	}
	apply := s.changes(args)
	return func(m *Machine) value.Value { return apply(m, start(m)) }
}

func plainPairs(args []Expr) (items []Expr, ok bool) {
	for _, arg := range args {
		c, ok := arg.(*Collection)
		if !ok || c.Shape != value.ObjectKind || c.Clauses != nil {
			return nil, false
		}
		items = append(items, c.Items...)
	}
	return items, true
}

func (s *Scope) changes(list []Expr) change {
	if len(list) == 1 {
		return s.change(list[0])
	}
	changes := make([]change, len(list))
	for i, e := range list {
		changes[i] = s.change(e)
	}
	return func(m *Machine, into value.Value) value.Value {
		for _, apply := range changes {
			into = apply(m, into)
		}
		return into
	}
}

// change compiles a pair, or pairs in braces, without building an object of
// them: that would lose the nulls that are meant to remove components.
func (s *Scope) change(e Expr) change {
	switch e := e.(type) {
	case *Pair:
		p := s.pairs([]Expr{e})[0]
		return func(m *Machine, into value.Value) value.Value { return m.put(p.pos, into, p.key(m), p.value(m)) }
	case *Collection:
		if e.Shape == value.ListKind {
			break
		}
		var apply change
		loop := s.Each(e.Clauses, func() { apply = s.changes(e.Items) })
		if e.Clauses == nil {
			return apply
		}
		return func(m *Machine, into value.Value) value.Value {
			loop(m, func() { into = apply(m, into) })
			return into
		}
	}
	code, pos := s.Compile(e), e.Pos()
	return func(m *Machine, into value.Value) value.Value {
		v := code(m)
		objects := value.List(v)
		if v.Kind() == value.SetKind {
			objects = v
		}
		for object := range objects.Items() {
			if TypeOf(object)&(ObjectType|NullType) == 0 {
				m.Failf(pos, "mu takes pairs such as <s-a: 1>, but %s is %s", e.Source(), v.Brief())
			}
			into = m.merge(pos, into, object)
		}
		return into
	}
}

func (m *Machine) merge(pos diag.Pos, into, from value.Value) value.Value {
	if into.IsNull() {
		return from
	}
	for key, component := range from.Unordered() {
		into = m.put(pos, into, key, component)
	}
	return into
}
