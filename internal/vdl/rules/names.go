package rules

import (
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/syntax"
)

// needs is a set of components, in the bits of a Footprint.
type needs uint64

const everything = ^needs(placeBit | wholeBit)

func (n needs) footprint() Footprint {
	return Footprint{Reads: uint64(n) &^ controlBit, Writes: uint64(n) & controlBit}
}

// need returns the bit of the component with this selector, or none if no state has one.
func (l *Loaded) need(selector string) needs {
	if index, ok := l.components[selector]; ok {
		return needs(componentBit(index))
	} else if selector == syntax.Control {
		return needs(controlBit)
	}
	return 0
}

func evaluator(m *expr.Machine) *Evaluator { return m.Host.(*Evaluator) }

// host supplies the names that VDL adds to expressions. Only the first state cannot see xi.
func (l *Loaded) host(seesState bool) expr.Host {
	h := expr.Host{Predicate: l.predicate}
	h.Value = func(s *expr.Scope, name *expr.Name) expr.Code {
		if name.Text == "xi" && seesState {
			return l.wholeState(s, name)
		}
		if l.generators[name] && seesState {
			return nil // a given name is no reason to take a generator for a test
		}
		return l.givenValue(name)
	}
	h.Names = func() []string {
		names := slices.AppendSeq(l.predicates.Names(), maps.Keys(l.byName))
		for _, g := range l.given {
			names = append(names, g.name)
		}
		return names
	}
	if seesState {
		h.Component = l.component
	}
	return h
}

func (l *Loaded) predicate(_ *expr.Scope, name *expr.Name) func(*expr.Machine, value.Value) bool {
	p := l.predicates.Lookup(name.Text)
	if p == nil {
		return nil
	}
	return func(m *expr.Machine, v value.Value) bool { return evaluator(m).Matcher.Holds(p, v) }
}

func (l *Loaded) givenValue(name *expr.Name) expr.Code {
	index := l.findGiven(name.Text)
	if index < 0 {
		return nil
	}
	l.mentioned[name.Text] = true
	return func(m *expr.Machine) value.Value {
		g := &evaluator(m).given[index]
		if !g.hasValue {
			m.Failf(name.Pos(), "%s is not given for this program, and the spec's \"given\" has no value for it", g.name)
		}
		return g.value
	}
}

// component compiles s-x(xi), which notes the read in the step's footprint.
func (l *Loaded) component(s *expr.Scope, base *expr.Name, key value.Value, at expr.Expr) expr.Code {
	selector, ok := key.AsString()
	if base.Text != "xi" || !ok {
		return nil
	}
	l.read = append(l.read, mention{selector, at.Pos()})
	l.reads[s] |= l.need(selector)
	if selector == syntax.Control {
		return func(m *expr.Machine) value.Value { return evaluator(m).readControl() }
	}
	index, ok := l.components[selector]
	if !ok {
		return func(*expr.Machine) value.Value { return value.Null }
	}
	bit := componentBit(index)
	return func(m *expr.Machine) value.Value {
		e := evaluator(m)
		e.effect.Footprint.Reads |= bit
		return e.data[index]
	}
}

// wholeState compiles xi on its own, as an object of the components that can be needed of it.
func (l *Loaded) wholeState(s *expr.Scope, name *expr.Name) expr.Code {
	needed, ok := l.narrowed[name]
	if !ok {
		needed = everything
	}
	l.reads[s] |= needed
	return func(m *expr.Machine) value.Value {
		e, tree := evaluator(m), value.Null
		if needed&needs(controlBit) != 0 {
			tree = e.readControl()
		}
		e.effect.Footprint = e.effect.Footprint.With(needed.footprint())
		m.Spend(name.Pos(), objectSteps+componentSteps*len(e.data))
		return e.machine.object(e.data, tree, needed)
	}
}

// object returns a state as a value, with the needed components only.
func (m *Machine) object(data []value.Value, tree value.Value, needed needs) value.Value {
	var b value.Builder
	b.Grow(len(data) + 1)
	b.Put(controlSelector, tree)
	for i, v := range data {
		if needed&needs(componentBit(i)) != 0 {
			b.Put(m.Components[i], v)
		}
	}
	return b.Object()
}

var controlSelector = value.Str(syntax.Control)
