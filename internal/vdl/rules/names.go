package rules

import (
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/syntax"
)

// evaluator returns the run that an expression is evaluated for.
func evaluator(m *expr.Machine) *Evaluator { return m.Host.(*Evaluator) }

// hostWithoutState supplies the names that the first state sees: predicates and given names.
func (l *Loaded) hostWithoutState() expr.Host {
	return expr.Host{
		Predicate: l.predicate,
		Value:     func(_ *expr.Scope, name *expr.Name) expr.Code { return l.givenValue(name) },
		Names:     l.knownNames,
	}
}

// hostWithState supplies the names that every other expression sees, which include xi.
func (l *Loaded) hostWithState() expr.Host {
	host := l.hostWithoutState()
	host.Component = l.component
	host.Value = func(scope *expr.Scope, name *expr.Name) expr.Code {
		switch {
		case name.Text == stateName:
			return l.wholeState(scope, name)
		case l.generators[name]:
			// The clause "x in e" generates only if x is new. It is to do so even if an x is given.
			return nil
		}
		return l.givenValue(name)
	}
	return host
}

// knownNames lists what a misspelt name may have stood for.
func (l *Loaded) knownNames() []string {
	names := slices.AppendSeq(l.predicates.Names(), maps.Keys(l.byName))
	for _, g := range l.given {
		names = append(names, g.name)
	}
	return names
}

// predicate compiles the application of a predicate, or returns nil if the name is none.
func (l *Loaded) predicate(_ *expr.Scope, name *expr.Name) func(*expr.Machine, value.Value) bool {
	p := l.predicates.Lookup(name.Text)
	if p == nil {
		return nil
	}
	l.predicateAt[name] = p
	return func(m *expr.Machine, v value.Value) bool { return evaluator(m).Matcher.Holds(p, v) }
}

// givenValue compiles the program or a given name, or returns nil if the name is neither.
func (l *Loaded) givenValue(name *expr.Name) expr.Code {
	index := l.findGiven(name.Text)
	if index < 0 {
		return nil
	}
	l.usedGiven[name.Text] = true
	return func(m *expr.Machine) value.Value {
		g := &evaluator(m).given[index]
		if !g.hasValue {
			m.Failf(name.Pos(), "%s is not given for this program, and the spec's \"given\" has no value for it", g.name)
		}
		return g.value
	}
}

// component compiles s-x(xi), which notes the read in the step's footprint. It returns nil for any other selection.
func (l *Loaded) component(scope *expr.Scope, base *expr.Name, key value.Value, at expr.Expr) expr.Code {
	selector, ok := key.AsString()
	if base.Text != stateName || !ok {
		return nil
	}
	l.read = append(l.read, mention{selector, at.Pos()})
	l.scopeReads[scope] |= l.componentNamed(selector)
	if selector == syntax.Control {
		return func(m *expr.Machine) value.Value { return evaluator(m).readControl() }
	}
	index, ok := l.components[selector]
	if !ok {
		return func(*expr.Machine) value.Value { return value.Null } // nothing writes it
	}
	bit := componentBit(index)
	return func(m *expr.Machine) value.Value {
		e := evaluator(m)
		e.effect.Footprint.Reads |= bit
		return e.data[index]
	}
}

// wholeState compiles xi on its own, as an object of the components that can be read of it there.
func (l *Loaded) wholeState(scope *expr.Scope, name *expr.Name) expr.Code {
	needed, ok := l.argumentReads[name]
	if !ok {
		needed = allComponents
	}
	l.scopeReads[scope] |= needed
	return func(m *expr.Machine) value.Value {
		e := evaluator(m)
		tree := value.Null
		if needed&componentSet(controlBit) != 0 {
			tree = e.readControl()
		}
		e.effect.Footprint = e.effect.Footprint.With(needed.footprint())
		m.Spend(name.Pos(), objectCost(e.data))
		return e.machine.object(e.data, tree, needed)
	}
}

// object returns a state as a value, with the needed components only.
func (m *Machine) object(data []value.Value, tree value.Value, needed componentSet) value.Value {
	var b value.Builder
	b.Grow(len(data) + 1)
	b.Put(controlSelector, tree)
	for i, v := range data {
		if needed&componentSet(componentBit(i)) != 0 {
			b.Put(m.Components[i], v)
		}
	}
	return b.Object()
}

var controlSelector = value.Intern(syntax.Control)

// The names that every machine has.
const (
	stateName   = "xi"
	programName = "program"
)

// componentNamed returns the set of the component with this selector, which is empty if no state has one.
func (l *Loaded) componentNamed(selector string) componentSet {
	if index, ok := l.components[selector]; ok {
		return componentSet(componentBit(index))
	}
	if selector == syntax.Control {
		return componentSet(controlBit)
	}
	return 0
}
