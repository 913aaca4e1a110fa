package expr

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// call compiles f(args). A name is tried as a selector's name, a function of
// the spec, a value to select with, a predicate, and last a built-in function.
// So a spec's own names hide the built-in ones, and new ones can be added.
func (s *Scope) call(e *Call) Code {
	name, isName := e.Fun.(*Name)
	if !isName {
		return s.selection(e, s.Operand(e.Fun))
	}
	if key, isSelector := s.Constant(name); isSelector && len(e.Args) == 1 {
		return s.component(e, e.Args[0], key)
	}
	if function := s.library.byName[name.Text]; function != nil && !s.IsLocal(name.Text) {
		return s.callFunction(function, name, e.Args)
	}
	if selector := s.lookUp(name); selector != nil {
		return s.selection(e, s.AsOperand(name, selector))
	}
	if predicate := s.predicate(name); predicate != nil {
		return testAsValue(s.callPredicate(predicate, name, e))
	}
	if builtins[name.Text] != nil {
		return s.callBuiltin(name, e)
	}
	s.compileAll(e.Args) // for their own mistakes
	return s.undefined(name)
}

// selection compiles the application of a selector.
func (s *Scope) selection(e *Call, selector Operand) Code {
	args := s.compileAll(e.Args)
	if len(args) != 1 {
		s.d.Errorf(e.Fun.Pos(), diag.WrongArity, "%s is applied as a selector, which takes 1 argument, but is given %d", e.Fun.Source(), len(args))
		return mistaken(e)
	}
	owner := args[0]
	pos := e.Pos()
	return func(m *Machine) value.Value {
		key := selector.Value(m)
		return m.selectKey(pos, owner(m), key)
	}
}

// predicateTest compiles a call that [Scope.call] would take for that of a predicate. For any other it returns nil.
func (s *Scope) predicateTest(e *Call) test {
	name, isName := e.Fun.(*Name)
	if !isName || s.probes != nil || s.library.byName[name.Text] != nil || s.lookUp(name) != nil {
		return nil
	}
	predicate := s.predicate(name)
	if predicate == nil {
		return nil
	}
	s.nodes++
	return s.callPredicate(predicate, name, e)
}

func (s *Scope) callPredicate(holds func(*Machine, value.Value) bool, name *Name, e *Call) test {
	args, ok := s.arguments(name, e.Args, 1, 1)
	if !ok {
		fail := mistaken(e)
		return func(m *Machine) bool { return fail(m).IsNull() }
	}
	operand := args[0]
	return func(m *Machine) bool { return holds(m, operand.Value(m)) }
}

// callFunction compiles a call of one of the spec's functions. That may not be
// compiled yet, so its code and the size of its frame are read when the call runs.
func (s *Scope) callFunction(function *Function, name *Name, operands []Expr) Code {
	if !slices.Contains(s.calls, function) {
		s.calls = append(s.calls, function)
	}
	s.called = append(s.called, function)
	if function.broken {
		s.compileAll(operands) // for their own mistakes
		return mistaken(name)
	}
	args, ok := s.arguments(name, operands, len(function.Params), len(function.Params))
	if !ok {
		return mistaken(name)
	}
	site := &callSite{function: function, pos: name.Pos()}
	return func(m *Machine) value.Value {
		// The arguments are evaluated in the caller's frame, and stored in the callee's.
		base := m.reserve(function.slots)
		for i, arg := range args {
			v := arg.Value(m) // which may move the slots
			m.slots[base+i] = v
		}
		return m.invoke(site, base)
	}
}

// callBuiltin compiles a call of a built-in function, which checks the type of each argument.
func (s *Scope) callBuiltin(name *Name, e *Call) Code {
	switch {
	case name.Text == "mu0":
		return s.mutationOfNull(e)
	case name.Text == "mu" && len(e.Args) > 0:
		return s.mutation(s.Compile(e.Args[0]), e.Args[1:])
	}
	called := builtins[name.Text]
	args, ok := s.arguments(name, e.Args, called.least, called.most)
	if !ok {
		return mistaken(e)
	}
	site := &builtinSite{name: name, pos: name.Pos()}
	return func(m *Machine) value.Value {
		// The arguments are kept in slots, which saves allocating a slice.
		base := m.reserve(len(args))
		for i, arg := range args {
			v := arg.Value(m)
			if TypeOf(v)&called.param(i) == 0 {
				m.Failf(site.pos, "%s, but is given %s", called.takes(name.Text, i), v.Brief())
			}
			m.slots[base+i] = v
		}
		result := called.run(invocation{m, site}, m.slots[base:])
		m.slots = m.slots[:base]
		return result
	}
}

// arguments compiles the arguments of a call. If their number is wrong, it reports that and fails.
func (s *Scope) arguments(name *Name, args []Expr, least, most int) ([]Operand, bool) {
	operands := s.operands(args)
	if least <= len(args) && len(args) <= most {
		return operands, true
	}
	found := s.d.Errorf(name.Pos(), diag.WrongArity, "%s takes %s, but is given %d", name.Text, describeArity(least, most), len(args))
	if function := s.library.byName[name.Text]; function != nil {
		found.Details = []diag.Detail{{Pos: function.Name.Pos(), Text: "it is defined here"}}
	}
	return nil, false
}

func describeArity(least, most int) string {
	switch most {
	case anyNumber:
		return "at least " + diag.Count(least, "argument")
	case least:
		return diag.Count(most, "argument")
	case least + 1:
		return fmt.Sprintf("%d or %s", least, diag.Count(most, "argument"))
	}
	return fmt.Sprintf("%d to %s", least, diag.Count(most, "argument"))
}
