package expr

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// nodesPerStep is how many operators and operands run in the time of a step.
const nodesPerStep = 4

// Scope compiles the expressions that share one frame of local names: the body
// of a function, a rule, or all parts of an instruction's definition.
type Scope struct {
	// Owner is the function whose body is being compiled, or nil.
	Owner *Function

	library  *Library
	host     Host
	d        *diag.List
	locals   map[string]*local // those visible at the node in hand; an entry may be nil
	frame    Frame
	calls    []*Function
	branches int          // how many enclose the node in hand
	nodes    int          // how many have been compiled
	probes   *scopeProbes // nil for ordinary runs

	// What tells whether an expression is closed; see fold.go.
	variables    int         // how often a local name or one of the host's has been declared or mentioned
	called       []*Function // for each call so far
	mentionsHost bool
}

// local is a parameter, a generated name, or a name of a "where". Each has a
// slot of its own in the frame.
type local struct {
	name     *Name
	pos      diag.Pos // of the name
	slot     int
	lazy     bool   // it belongs to a "where", and is evaluated by need
	code     Code   // of a lazy one
	height   int    // that its code adds to the stack, on top of whichever expression first needs it
	shadowed *local // the outer one of the same name
}

// These two selectors, which no expression can make, fill the slot of a lazy
// name before and while it is evaluated.
var (
	unevaluated = value.Elem(-value.MaxElem)
	evaluating  = value.Elem(value.MaxElem)
)

// forcingHeight is the stack between a mention of a lazy name and its definition, in levels of operators.
const forcingHeight = 2

// NewScope starts an empty frame. Mistakes in what it compiles are added to d.
func (l *Library) NewScope(host Host, d *diag.List) *Scope {
	return &Scope{library: l, host: host, d: d, locals: map[string]*local{}, probes: l.newScopeProbes()}
}

// Params declares the parameters. It comes before any other use of the scope.
func (s *Scope) Params(names []*Name) { s.declareAll(names) }

// Where defines names for all that is compiled afterwards. Each is evaluated
// at most once in a frame, when it is first needed.
func (s *Scope) Where(bindings []Binding) {
	for _, variable := range s.bind(bindings) {
		s.frame.lazy = append(s.frame.lazy, variable.slot)
	}
}

// IsLocal reports whether a name is a parameter or is otherwise defined in the scope.
func (s *Scope) IsLocal(name string) bool { return s.locals[name] != nil }

// Conditional reports whether the mention in hand may go unevaluated although
// the whole expression is evaluated.
func (s *Scope) Conditional() bool { return s.branches > 0 }

// Calls lists the spec's functions that the compiled expressions mention.
func (s *Scope) Calls() []*Function { return s.calls }

// Steps is what one run through all that was compiled should be charged. Calls,
// loops and operations on large values charge for themselves.
func (s *Scope) Steps() int { return 1 + s.nodes/nodesPerStep }

// Frame returns what [Machine.Enter] needs, once everything is compiled.
func (s *Scope) Frame() Frame { return s.frame }

// Close makes a code open its own frame, once everything is compiled.
func (s *Scope) Close(code Code) Code {
	frame := s.frame
	if frame.size == 0 {
		return code
	}
	return func(m *Machine) value.Value {
		mark := m.Enter(&frame, nil)
		result := code(m)
		m.Leave(mark)
		return result
	}
}

// Constant returns the value of a literal or of a selector's name.
func (s *Scope) Constant(e Expr) (value.Value, bool) {
	switch e := e.(type) {
	case *Const:
		return e.Value, true
	case *Name:
		isSelector := s.library.dialect == VDL && strings.HasPrefix(e.Text, "s-")
		if isSelector && !s.IsLocal(e.Text) && s.library.byName[e.Text] == nil {
			return value.Intern(e.Text), true
		}
	}
	return value.Null, false
}

// declare gives a name a new slot, and makes it visible until it is forgotten.
func (s *Scope) declare(name *Name) *local {
	variable := &local{name: name, pos: name.Pos(), slot: s.frame.size, shadowed: s.locals[name.Text]}
	s.frame.size++
	s.variables++
	s.locals[name.Text] = variable
	return variable
}

// declareAll declares names that must differ from each other.
func (s *Scope) declareAll(names []*Name) []*local {
	firstSlot := s.frame.size
	variables := make([]*local, len(names))
	for i, name := range names {
		if earlier := s.locals[name.Text]; earlier != nil && earlier.slot >= firstSlot {
			s.d.Errorf(name.Pos(), diag.DuplicateName, "%s is defined twice", name.Text)
		}
		variables[i] = s.declare(name)
	}
	return variables
}

// forget ends the scope of some names, and uncovers those that they shadowed.
func (s *Scope) forget(variables ...*local) {
	for _, variable := range slices.Backward(variables) {
		s.locals[variable.name.Text] = variable.shadowed
	}
}

// bind declares lazy names and compiles their definitions. Each sees the
// others, but in place of itself it sees the outer name, as in "where x = x + 1".
func (s *Scope) bind(bindings []Binding) []*local {
	names := make([]*Name, len(bindings))
	for i, binding := range bindings {
		names[i] = binding.Name
	}
	variables := s.declareAll(names)
	for _, variable := range variables {
		variable.lazy = true
	}
	for i, variable := range variables {
		name := variable.name.Text
		visible := s.locals[name]
		s.locals[name] = variable.shadowed
		variable.code = s.branch(bindings[i].Value)
		variable.height = bindings[i].Value.node().height + forcingHeight
		s.locals[name] = visible
	}
	return variables
}

// where compiles an expression with local names.
func (s *Scope) where(e *Where) Code {
	variables := s.bind(e.Bindings)
	body := s.Compile(e.Body)
	s.forget(variables...)
	return func(m *Machine) value.Value {
		// In a loop, the slots still hold the values of the last round.
		for _, variable := range variables {
			m.slots[m.base+variable.slot] = unevaluated
		}
		return body(m)
	}
}

// read compiles a mention of the name.
func (l *local) read() Code {
	slot := l.slot
	if !l.lazy {
		return func(m *Machine) value.Value { return m.slots[m.base+slot] }
	}
	return func(m *Machine) value.Value {
		v := m.slots[m.base+slot]
		if value.Same(v, unevaluated) || value.Same(v, evaluating) {
			return l.force(m)
		}
		return v
	}
}

// force evaluates a lazy name. Its slot is marked meanwhile ("blackholing"), so that a cycle is a fault and no hang.
func (l *local) force(m *Machine) value.Value {
	slot := m.base + l.slot
	if value.Same(m.slots[slot], evaluating) {
		m.Failf(l.pos, "%s depends on itself", l.name.Text)
	}
	m.slots[slot] = evaluating
	v := m.descend(&l.pos, l.height, l.code)
	m.slots[slot] = v
	return v
}
