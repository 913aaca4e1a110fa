package expr

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// Compile resolves the names in an expression, reports its mistakes, and returns its code.
func (s *Scope) Compile(e Expr) Code {
	s.nodes++
	switch e := e.(type) {
	case *Const:
		return constant(e.Value)
	case *Name:
		return s.name(e)
	case *Unary:
		if e.Op == "not" {
			return boxed(s.Test(e))
		}
		return s.signed(e)
	case *Binary:
		if isTest(e.Op) {
			return boxed(s.Test(e))
		}
		return s.operation(e)
	case *Field:
		return s.component(e, e.X, value.Str(e.Name.text.String()))
	case *Index:
		return s.index(e)
	case *Call:
		return s.call(e)
	case *Collection:
		return s.collection(e)
	case *Choice:
		return s.choice(e)
	case *Where:
		return s.where(e)
	}
	return unreadable(e)
}

func constant(v value.Value) Code { return func(*Machine) value.Value { return v } }

func boxed(test func(*Machine) bool) Code {
	return func(m *Machine) value.Value { return value.Bool(test(m)) }
}

func isTest(op string) bool { return levels[op] > 0 && levels[op] <= compareLevel }

// branch compiles an expression that may go unevaluated.
func (s *Scope) branch(e Expr) Code {
	s.branches++
	defer func() { s.branches-- }()
	return s.Compile(e)
}

func (s *Scope) branchTest(e Expr) func(*Machine) bool {
	s.branches++
	defer func() { s.branches-- }()
	return s.Test(e)
}

// Test is Compile for an expression that must be true or false.
func (s *Scope) Test(e Expr) func(*Machine) bool {
	switch e := e.(type) {
	case *Unary:
		if e.Op == "not" {
			x := s.Test(e.X)
			return func(m *Machine) bool { return !x(m) }
		}
	case *Binary:
		switch {
		case e.Op == "and":
			l, r := s.Test(e.L), s.branchTest(e.R)
			return func(m *Machine) bool { return l(m) && r(m) }
		case e.Op == "or":
			l, r := s.Test(e.L), s.branchTest(e.R)
			return func(m *Machine) bool { return l(m) || r(m) }
		case isTest(e.Op):
			return s.comparison(e)
		}
	}
	code := s.Compile(e)
	return func(m *Machine) bool {
		v := code(m)
		b, ok := v.AsBool()
		if !ok {
			m.Failf(e.Pos(), "%s must be true or false, but it is %s", e.Source(), v.Brief())
		}
		return b
	}
}

func (s *Scope) choice(e *Choice) Code {
	type arm struct {
		guard func(*Machine) bool
		value Code
	}
	arms := make([]arm, len(e.Cases))
	for i, c := range e.Cases {
		if c.Guard != nil && i == 0 {
			arms[i].guard = s.Test(c.Guard)
		} else if c.Guard != nil {
			arms[i].guard = s.branchTest(c.Guard)
		}
		arms[i].value = s.branch(c.Value)
	}
	return func(m *Machine) value.Value {
		for _, a := range arms {
			if a.guard == nil || a.guard(m) {
				return a.value(m)
			}
		}
		m.Failf(e.Pos(), "no guard of this choice is true")
		return value.Null
	}
}

// component compiles the selection of a constant key.
func (s *Scope) component(at, from Expr, key value.Value) Code {
	if name, ok := from.(*Name); ok {
		switch l := s.locals[name.Text]; {
		case l == nil && s.host.Component != nil:
			if code := s.host.Component(s, name, key, at); code != nil {
				return code
			}
		case l != nil && !l.lazy:
			slot := l.slot
			return func(m *Machine) value.Value { return m.slots[m.base+slot].Select(key) }
		}
	}
	x := s.Compile(from)
	return func(m *Machine) value.Value { return x(m).Select(key) }
}

func (s *Scope) index(e *Index) Code {
	if key, ok := s.Constant(e.Key); ok && key.Kind() == value.StringKind {
		return s.component(e, e.X, key)
	}
	x, key, pos := s.Compile(e.X), s.Compile(e.Key), e.Pos()
	return func(m *Machine) value.Value {
		from, k := x(m), key(m)
		if i, ok := k.AsInt(); ok && (from.Kind() == value.ListKind || from.Kind() == value.StringKind) {
			if i < 1 || i > int64(from.Len()) {
				return value.Null
			}
			return from.At(int(i - 1))
		}
		return m.selectKey(pos, from, k)
	}
}

func (m *Machine) selectKey(pos diag.Pos, from, key value.Value) value.Value {
	m.Spend(pos, key.Steps()+lookUpSteps(from))
	m.seek(pos, from, key)
	return from.Select(key)
}

func (s *Scope) call(e *Call) Code {
	name, isName := e.Fun.(*Name)
	if !isName {
		return s.selection(e, s.Compile(e.Fun))
	}
	if key, ok := s.Constant(name); ok && len(e.Args) == 1 {
		return s.component(e, e.Args[0], key)
	}
	if f := s.library.byName[name.Text]; f != nil && !s.IsLocal(name.Text) {
		return s.callFunction(f, name, e.Args)
	}
	if code := s.lookUp(name); code != nil {
		return s.selection(e, code)
	}
	if test := s.predicate(name); test != nil {
		args := s.arguments(name, e.Args, 1, 1)
		if args == nil {
			return unreadable(e)
		}
		x := args[0]
		return func(m *Machine) value.Value { return value.Bool(test(m, x(m))) }
	}
	if _, ok := builtins[name.Text]; ok {
		return s.callBuiltin(name, e)
	}
	s.compileAll(e.Args)
	return s.undefined(name)
}

// selection compiles the application of a selector.
func (s *Scope) selection(e *Call, selector Code) Code {
	args, pos := s.compileAll(e.Args), e.Pos()
	if len(args) != 1 {
		s.d.Errorf(e.Fun.Pos(), diag.WrongArity, "%s is applied as a selector, which takes 1 argument, but is given %d", e.Fun.Source(), len(args))
		return unreadable(e)
	}
	x := args[0]
	return func(m *Machine) value.Value {
		key := selector(m)
		return m.selectKey(pos, x(m), key)
	}
}

func (s *Scope) compileAll(list []Expr) []Code {
	codes := make([]Code, len(list))
	for i, e := range list {
		codes[i] = s.Compile(e)
	}
	return codes
}

// arguments compiles arguments. If their number is wrong it says so and returns nil.
func (s *Scope) arguments(name *Name, args []Expr, least, most int) []Code {
	codes := s.compileAll(args)
	if least <= len(args) && len(args) <= most {
		return codes
	}
	takes := diag.Count(most, "argument")
	if most == anyNumber {
		takes = "at least " + diag.Count(least, "argument")
	} else if least+1 < most {
		takes = fmt.Sprintf("%d to %s", least, takes)
	} else if least < most {
		takes = fmt.Sprintf("%d or %s", least, takes)
	}
	found := s.d.Errorf(name.Pos(), diag.WrongArity, "%s takes %s, but is given %d", name.Text, takes, len(args))
	if f := s.library.byName[name.Text]; f != nil {
		found.Details = []diag.Detail{{Pos: f.Name.Pos(), Text: "it is defined here"}}
	}
	return nil
}

func (s *Scope) callFunction(f *Function, name *Name, operands []Expr) Code {
	if !slices.Contains(s.calls, f) {
		s.calls = append(s.calls, f)
	}
	if f.broken {
		s.compileAll(operands)
		return unreadable(name)
	}
	args := s.arguments(name, operands, len(f.Params), len(f.Params))
	if args == nil {
		return unreadable(name)
	}
	site := &callSite{f, name.Pos()}
	return func(m *Machine) value.Value {
		base := m.reserve(f.Scope.frame.size)
		for i, arg := range args {
			v := arg(m) // which may move the slots
			m.slots[base+i] = v
		}
		return m.invoke(site, base)
	}
}
