package expr

import (
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// Compile resolves the names in an expression, reports its mistakes, and returns its code.
//
// This is closure generation: each node becomes a Go closure that calls those of
// its operands. Whatever can be decided from the text is decided here, once.
func (s *Scope) Compile(e Expr) Code {
	if s.probes != nil {
		return s.probeValue(e)
	}
	return s.compile(e)
}

// compile is Compile without a probe around the whole expression.
func (s *Scope) compile(e Expr) Code {
	s.nodes++
	switch e := e.(type) {
	case *precompiled:
		s.variables++ // it may mention some
		return e.code
	case *Const:
		return constant(e.Value)
	case *Name:
		return s.name(e)
	case *Unary:
		if e.Op == "not" {
			return testAsValue(s.Test(e))
		}
		return s.foldIfClosed(func() Code { return s.signed(e) })
	case *Binary:
		if isTest(e.Op) {
			return testAsValue(s.Test(e))
		}
		return s.foldIfClosed(func() Code { return s.operation(e) })
	case *Field:
		// The key is the name as it was typed: x.μ is not x.mu.
		return s.component(e, e.X, value.Intern(e.Name.text.String()))
	case *Index:
		return s.index(e)
	case *Call:
		return s.foldIfClosed(func() Code { return s.call(e) })
	case *Collection:
		return s.foldIfClosed(func() Code { return s.collection(e) })
	case *Choice:
		return s.choice(e)
	case *Where:
		return s.where(e)
	}
	return mistaken(e)
}

func (s *Scope) compileAll(list []Expr) []Code {
	codes := make([]Code, len(list))
	for i, e := range list {
		codes[i] = s.Compile(e)
	}
	return codes
}

func constant(v value.Value) Code { return func(*Machine) value.Value { return v } }

// mistaken stands for an expression with a mistake, should the spec be run all the same.
func mistaken(e Expr) Code {
	return func(m *Machine) value.Value {
		m.Failf(e.Pos(), "this expression has a mistake, and no value")
		return value.Null
	}
}

// test is a compiled expression that is true or false.
type test = func(*Machine) bool

func testAsValue(holds test) Code {
	return func(m *Machine) value.Value { return value.Bool(holds(m)) }
}

// isTest reports whether an infix operator is logical or a comparison.
func isTest(op string) bool { return orLevel <= levels[op] && levels[op] <= compareLevel }

// Test is Compile for an expression that must be true or false. Logical
// operators and comparisons hand on Go booleans, and make no values.
func (s *Scope) Test(e Expr) func(*Machine) bool {
	if s.probes != nil {
		return s.probeTest(e)
	}
	return s.test(e)
}

// test is Test without a probe around the whole expression.
func (s *Scope) test(e Expr) test {
	switch e := e.(type) {
	case *Unary:
		if e.Op == "not" {
			operand := s.Test(e.X)
			return func(m *Machine) bool { return !operand(m) }
		}
	case *Binary:
		if e.Op == "and" || e.Op == "or" {
			return s.shortCircuit(e)
		}
		if isTest(e.Op) {
			return s.comparison(e)
		}
	case *Call:
		if holds := s.predicateTest(e); holds != nil {
			return holds
		}
	}
	code := s.Compile(e)
	return func(m *Machine) bool {
		v := code(m)
		holds, isBool := v.AsBool()
		if !isBool {
			m.Failf(e.Pos(), "%s must be true or false, but it is %s", e.Source(), v.Brief())
		}
		return holds
	}
}

// shortCircuit compiles "and" or "or".
func (s *Scope) shortCircuit(e *Binary) test {
	left := s.Test(e.L)
	right := s.branchTest(e.R)
	if e.Op == "and" {
		return func(m *Machine) bool { return left(m) && right(m) }
	}
	return func(m *Machine) bool { return left(m) || right(m) }
}

// branch compiles an expression that may go unevaluated; see [Scope.Conditional].
func (s *Scope) branch(e Expr) Code {
	s.branches++
	defer func() { s.branches-- }()
	return s.Compile(e)
}

// branchTest is branch for a test.
func (s *Scope) branchTest(e Expr) test {
	s.branches++
	defer func() { s.branches-- }()
	return s.Test(e)
}

// component compiles whole, which selects a constant string from an expression.
func (s *Scope) component(whole, from Expr, key value.Value) Code {
	if name, isName := from.(*Name); isName {
		if code := s.componentOfName(whole, name, key); code != nil {
			return code
		}
	}
	owner := s.Compile(from)
	return func(m *Machine) value.Value { return owner(m).Field(key) }
}

// componentOfName compiles a selection from one of the host's names, such as
// L.v, or straight from a slot. Otherwise it returns nil.
func (s *Scope) componentOfName(whole Expr, name *Name, key value.Value) Code {
	switch variable := s.locals[name.Text]; {
	case variable == nil && s.host.Component != nil:
		code := s.host.Component(s, name, key, whole)
		if code != nil {
			s.noteHost()
		}
		return code
	case variable != nil && !variable.lazy:
		s.variables++
		slot := variable.slot
		return func(m *Machine) value.Value { return m.slots[m.base+slot].Field(key) }
	}
	return nil
}

// index compiles x[key]. On a list or string, an integer counts from 1; anything else is a selector.
func (s *Scope) index(e *Index) Code {
	if key, isConstant := s.Constant(e.Key); isConstant && key.Kind() == value.StringKind {
		return s.component(e, e.X, key)
	}
	ownerCode := s.Compile(e.X)
	keyCode := s.Operand(e.Key)
	pos := e.Pos()
	return func(m *Machine) value.Value {
		owner := ownerCode(m)
		key := keyCode.Value(m)
		i, isInt := key.AsInt()
		switch {
		case !isInt || owner.Kind() != value.ListKind && owner.Kind() != value.StringKind:
			return m.selectKey(pos, owner, key)
		case i < 1 || i > int64(owner.Len()):
			return value.Null
		}
		return owner.At(int(i - 1))
	}
}

// selectKey is [value.Value.Select], charged for.
func (m *Machine) selectKey(pos diag.Pos, owner, key value.Value) value.Value {
	if size, isObject := owner.ObjectLen(); isObject && key.IsShortString() {
		m.Spend(pos, 1+tableSteps(size))
		return owner.Field(key)
	}
	m.Spend(pos, key.Steps()+lookUpSteps(owner))
	m.chargeKeyParts(pos, owner, key)
	return owner.Select(key)
}
