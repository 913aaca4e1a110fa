package expr

import (
	"maps"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

const (
	// nodesPerStep is how many operators and operands run in the time of a step.
	nodesPerStep = 4
	// maxSuggestions keeps a spec with thousands of undefined names from taking quadratic time.
	maxSuggestions = 100
)

// Scope compiles the expressions that share one frame of local names: the body
// of a function, a rule, or all parts of an instruction's definition.
type Scope struct {
	// Owner is the function whose body is being compiled, or nil.
	Owner *Function

	library  *Library
	host     Host
	d        *diag.List
	locals   map[string]*local
	frame    Frame
	calls    []*Function
	branches int // how many enclose the node in hand
	nodes    int
}

// local is a parameter, a generated name, or a name of a "where".
type local struct {
	name   *Name
	slot   int
	lazy   bool
	code   Code   // of a lazy one
	hidden *local // the outer one of the same name
}

// These two selectors, which no expression can make, fill the slot of a lazy
// name before and while it is evaluated.
var (
	unevaluated = value.Elem(-value.MaxElem)
	evaluating  = value.Elem(value.MaxElem)
)

// NewScope starts an empty frame. Mistakes in what it compiles are added to d.
func (l *Library) NewScope(host Host, d *diag.List) *Scope {
	return &Scope{library: l, host: host, d: d, locals: map[string]*local{}}
}

// Params declares the parameters. It comes before any other use of the scope.
func (s *Scope) Params(names []*Name) { s.declareAll(names) }

// Where defines names for all that is compiled afterwards. Each is evaluated
// at most once in a frame, when it is first needed.
func (s *Scope) Where(bindings []Binding) {
	for _, l := range s.bind(bindings) {
		s.frame.lazy = append(s.frame.lazy, l.slot)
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
		mark := m.Enter(frame, nil)
		v := code(m)
		m.Leave(mark)
		return v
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
			return value.Str(e.Text), true
		}
	}
	return value.Null, false
}

func (s *Scope) declare(name *Name) *local {
	l := &local{name: name, slot: s.frame.size, hidden: s.locals[name.Text]}
	s.frame.size++
	s.locals[name.Text] = l
	return l
}

func (s *Scope) declareAll(names []*Name) []*local {
	first := s.frame.size
	locals := make([]*local, len(names))
	for i, name := range names {
		if locals[i] = s.declare(name); locals[i].hidden != nil && locals[i].hidden.slot >= first {
			s.d.Errorf(name.Pos(), diag.DuplicateName, "%s is defined twice", name.Text)
		}
	}
	return locals
}

func (s *Scope) forget(locals []*local) {
	for _, l := range slices.Backward(locals) {
		s.locals[l.name.Text] = l.hidden
	}
}

// bind declares lazy names. Each sees the others, but in place of itself the outer name.
func (s *Scope) bind(bindings []Binding) []*local {
	names := make([]*Name, len(bindings))
	for i, b := range bindings {
		names[i] = b.Name
	}
	locals := s.declareAll(names)
	for _, l := range locals {
		l.lazy = true
	}
	for i, l := range locals {
		visible := s.locals[l.name.Text]
		s.locals[l.name.Text] = l.hidden
		code, height, pos := s.branch(bindings[i].Value), bindings[i].Value.node().height+2, l.name.Pos()
		l.code = func(m *Machine) value.Value { return m.descend(&pos, height, code) }
		s.locals[l.name.Text] = visible
	}
	return locals
}

func (s *Scope) where(e *Where) Code {
	locals := s.bind(e.Bindings)
	body := s.Compile(e.Body)
	s.forget(locals)
	return func(m *Machine) value.Value {
		for _, l := range locals {
			m.slots[m.base+l.slot] = unevaluated
		}
		return body(m)
	}
}

func (l *local) read() Code {
	slot := l.slot
	if !l.lazy {
		return func(m *Machine) value.Value { return m.slots[m.base+slot] }
	}
	return func(m *Machine) value.Value {
		v := m.slots[m.base+slot]
		if value.Same(v, evaluating) {
			m.Failf(l.name.Pos(), "%s depends on itself", l.name.Text)
		}
		if value.Same(v, unevaluated) {
			m.slots[m.base+slot] = evaluating
			v = l.code(m)
			m.slots[m.base+slot] = v
		}
		return v
	}
}

// lookUp compiles a name that has a value, or returns nil.
func (s *Scope) lookUp(name *Name) Code {
	if l := s.locals[name.Text]; l != nil {
		return l.read()
	}
	if s.host.Value != nil {
		if code := s.host.Value(s, name); code != nil {
			if builtins[name.Text] != nil {
				s.library.hidden[name.Text] = true
			}
			return code
		}
	}
	if v, ok := s.Constant(name); ok {
		return constant(v)
	}
	return nil
}

func (s *Scope) name(name *Name) Code {
	if code := s.lookUp(name); code != nil {
		return code
	}
	if f := s.library.byName[name.Text]; f != nil {
		return s.callFunction(f, name, nil)
	}
	if _, isBuiltin := builtins[name.Text]; isBuiltin || s.predicate(name) != nil {
		s.d.Errorf(name.Pos(), diag.UndefinedName, "%s has no value here; to apply it, write %[1]s(…)", name.Text)
		return unreadable(name)
	}
	return s.undefined(name)
}

func (s *Scope) predicate(name *Name) func(*Machine, value.Value) bool {
	if s.host.Predicate == nil {
		return nil
	}
	return s.host.Predicate(s, name)
}

func (s *Scope) undefined(name *Name) Code {
	found := s.d.Errorf(name.Pos(), diag.UndefinedName, "%s is not defined", name.Text)
	if s.library.suggestions++; s.library.suggestions > maxSuggestions {
		return unreadable(name)
	}
	var own []string
	for text, l := range s.locals {
		if l != nil {
			own = append(own, text)
		}
	}
	if s.host.Names != nil {
		own = append(own, s.host.Names()...)
	}
	own = slices.AppendSeq(own, maps.Keys(s.library.byName))
	before, after, hyphenated := strings.Cut(name.Text, "-")
	if hyphenated && slices.Contains(own, before) {
		found.Message += "; a hyphen before a letter continues a name"
		found.Suggestion = before + " - " + after
	}
	if near := diag.Nearest(name.Text, slices.Concat(own, keywords, slices.Collect(maps.Keys(builtins)))); near != "" {
		found.Suggestion = near
	}
	return unreadable(name)
}

// unreadable stands for an expression with a mistake, should the spec be run all the same.
func unreadable(e Expr) Code {
	return func(m *Machine) value.Value {
		m.Failf(e.Pos(), "this expression has a mistake, and no value")
		return value.Null
	}
}
