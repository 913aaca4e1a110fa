package expr

import (
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/value"
)

// This file is constant folding. An expression is closed if its value is the same
// wherever and whenever it is evaluated, as that of {kind: "nil"} or special("NaN") is.
// It is then evaluated once, while the spec is loaded. One that fails or takes
// long is left alone, so that its fault or its cost belongs to the run that needs it.

// foldingSteps bounds the work on one closed expression.
const foldingSteps = 200

// folding is an expression that is closed unless one of its functions mentions a name of the host.
type folding struct {
	code      Code
	functions []*Function
	value     value.Value
	isFolded  bool
}

// foldIfClosed compiles an expression, and folds it if that is possible.
func (s *Scope) foldIfClosed(compile func() Code) Code {
	variablesBefore := s.variables
	callsBefore := len(s.called)
	code := compile()
	if s.variables > variablesBefore || s.library.isProbed() {
		return code
	}
	f := &folding{code: code, functions: s.called[callsBefore:]}
	if s.Owner != nil {
		// The functions that it calls may not have been compiled yet.
		s.library.foldings = append(s.library.foldings, f)
	} else {
		f.try()
	}
	return func(m *Machine) value.Value {
		if f.isFolded {
			return f.value
		}
		return code(m)
	}
}

// try evaluates the expression, if it is closed. All functions must have been compiled and marked.
func (f *folding) try() {
	for _, function := range f.functions {
		if !function.isClosed {
			return
		}
	}
	m := NewMachine(limit.Work{}.Budget(foldingSteps))
	fault := m.Try(func() {
		f.value = f.code(m)
		m.meter(m.charged).Presort(f.value) // runs share it
	})
	f.isFolded = fault == nil
}

// foldFunctions marks the functions whose values depend on their arguments alone, and then folds their bodies' parts.
func (l *Library) foldFunctions() {
	callers := map[*Function][]*Function{}
	var open []*Function // those whose callers are still to be marked
	for _, f := range l.functions {
		for _, called := range f.Scope.calls {
			callers[called] = append(callers[called], f)
		}
		f.isClosed = !f.Scope.mentionsHost
		if !f.isClosed {
			open = append(open, f)
		}
	}
	for i := 0; i < len(open); i++ {
		for _, caller := range callers[open[i]] {
			if caller.isClosed {
				caller.isClosed = false
				open = append(open, caller)
			}
		}
	}

	for _, f := range l.foldings {
		f.try()
	}
	l.foldings = nil
}

// noteHost notes that the expression in hand depends on the host.
func (s *Scope) noteHost() {
	s.variables++
	s.mentionsHost = true
}
