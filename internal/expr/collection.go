package expr

import (
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// collection compiles a list, set or object, written out or as a comprehension.
func (s *Scope) collection(e *Collection) Code {
	if v, isConstant := s.constantCollection(e); isConstant {
		return constant(v)
	}
	switch {
	case e.Shape == value.SetKind:
		return s.set(e)
	case e.Shape == value.ObjectKind && e.Clauses == nil:
		return s.object(e.Pos(), e.Items)
	case e.Shape == value.ObjectKind:
		return s.objectComprehension(e)
	case e.Clauses == nil:
		return listOf(e.Pos(), s.compileAll(e.Items))
	}
	return s.listComprehension(e)
}

// constantCollection folds a list or set of constants, so that it is built only once.
func (s *Scope) constantCollection(e *Collection) (value.Value, bool) {
	if e.Clauses != nil {
		return value.Null, false
	}
	items := make([]value.Value, len(e.Items))
	for i, item := range e.Items {
		v, isConstant := s.Constant(item)
		if !isConstant {
			return value.Null, false
		}
		items[i] = v
	}
	if e.Shape != value.SetKind {
		return value.List(items...), true
	}
	set := value.Set(items...)
	value.Presort(set) // runs share it
	return set, true
}

func listOf(pos diag.Pos, items []Code) Code {
	return func(m *Machine) value.Value {
		list := make([]value.Value, len(items))
		for i, item := range items {
			list[i] = item(m)
		}
		m.Spend(pos, sequenceSteps+len(list)*itemSteps)
		return value.List(list...)
	}
}

func (s *Scope) listComprehension(e *Collection) Code {
	var item Code
	loop := s.Each(e.Clauses, func() { item = s.Compile(e.Items[0]) })
	pos := e.Pos()
	return func(m *Machine) value.Value {
		var list []value.Value
		m.Spend(pos, sequenceSteps)
		loop(m, func() {
			list = append(list, item(m))
			m.checkItems(pos, len(list))
			m.Spend(pos, 2*itemSteps) // the slice grows by copying
		})
		return value.List(list...)
	}
}

// set compiles a set, with or without clauses.
func (s *Scope) set(e *Collection) Code {
	var items []Code
	loop := s.Each(e.Clauses, func() { items = s.compileAll(e.Items) })
	pos := e.Pos()
	return func(m *Machine) value.Value {
		var members value.Builder
		m.Spend(pos, sequenceSteps)
		loop(m, func() {
			for _, item := range items {
				members.Add(item(m))
				m.Spend(pos, entrySteps+members.Work())
			}
		})
		return members.Set()
	}
}

// pairCode is a compiled [Pair].
type pairCode struct {
	key, value Operand
	pos        diag.Pos // of the key
}

func (s *Scope) pair(e *Pair) pairCode {
	return pairCode{key: s.Operand(e.Key), value: s.Operand(e.Value), pos: e.Key.Pos()}
}

// pairs compiles the items of an object.
func (s *Scope) pairs(items []Expr) []pairCode {
	pairs := make([]pairCode, len(items))
	for i, item := range items {
		pairs[i] = s.pair(item.(*Pair))
	}
	return pairs
}

func (p *pairCode) evaluate(m *Machine) (key, component value.Value) {
	key = p.key.Value(m)
	component = p.value.Value(m)
	m.checkKey(p.pos, key, component)
	return key, component
}

// pairSteps is for a pair that is written out. It is less than entrySteps, as there is no index and no growing.
const pairSteps = 3

// object compiles an object whose pairs are written out.
func (s *Scope) object(pos diag.Pos, items []Expr) Code {
	pairs := s.pairs(items)
	keys := make([]value.Value, len(items))
	for i, item := range items {
		keys[i], _ = s.Constant(item.(*Pair).Key)
	}
	record := value.NewRecord(keys)
	if record == nil || s.probes != nil {
		return objectOf(pos, pairs)
	}
	return func(m *Machine) value.Value {
		// The components are kept in slots, which saves allocating a slice.
		base := m.reserve(len(pairs))
		for i := range pairs {
			v := pairs[i].value.Value(m) // which may move the slots
			m.slots[base+i] = v
		}
		m.Spend(pos, sequenceSteps+pairSteps*len(pairs))
		object := record.Of(m.slots[base:])
		m.slots = m.slots[:base]
		return object
	}
}

// objectOf builds an object whose keys may be any values.
func objectOf(pos diag.Pos, pairs []pairCode) Code {
	return func(m *Machine) value.Value {
		var object value.Builder
		object.Grow(len(pairs))
		steps := sequenceSteps
		for i := range pairs {
			key, component := pairs[i].evaluate(m)
			innerObjects := key.Steps() - 1 // that a composed selector makes
			steps += pairSteps + entrySteps*innerObjects
			object.Put(key, component)
		}
		m.Spend(pos, steps+object.Work())
		return object.Object()
	}
}

func (s *Scope) objectComprehension(e *Collection) Code {
	var pair pairCode
	loop := s.Each(e.Clauses, func() { pair = s.pair(e.Items[0].(*Pair)) })
	pos := e.Pos()
	return func(m *Machine) value.Value {
		var object value.Builder
		m.Spend(pos, sequenceSteps)
		loop(m, func() {
			key, component := pair.evaluate(m)
			object.Put(key, component)
			m.Spend(pos, entrySteps*key.Steps()+object.Work())
		})
		return object.Object()
	}
}
