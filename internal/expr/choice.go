package expr

import "github.com/langspec/langspec/internal/value"

// compiledCase is a compiled [Case].
type compiledCase struct {
	guard test // nil if it is always true
	value Operand
	steps int // for the value and the guards up to its own, unless the scope is charged for them
}

// choice compiles a conditional, which takes the first case whose guard is true.
func (s *Scope) choice(e *Choice) Code {
	cases := make([]compiledCase, len(e.Cases))
	guards := make([]Expr, len(e.Cases))
	guardNodes := 0
	nodesBefore := s.nodes
	for i, c := range e.Cases {
		guards[i] = c.Guard
		start := s.nodes
		switch {
		case c.Guard == nil:
		case i == 0: // only the first guard is sure to be evaluated
			cases[i].guard = s.Test(c.Guard)
		default:
			cases[i].guard = s.branchTest(c.Guard)
		}
		guardNodes += s.nodes - start

		start = s.nodes
		cases[i].value = s.AsOperand(c.Value, s.branch(c.Value))
		if s.Owner != nil {
			// A function may have dozens of cases, and a call should pay only for what it evaluates.
			cases[i].steps = (guardNodes + s.nodes - start) / nodesPerStep
			s.nodes = nodesBefore
		}
	}

	dispatch := s.Dispatch(guards)
	pos := e.Pos()
	return func(m *Machine) value.Value {
		for i := dispatch.First(m); i < len(cases); i++ {
			if c := &cases[i]; c.guard == nil || c.guard(m) {
				m.budget.Charge(int64(c.steps))
				return c.value.Value(m)
			}
		}
		m.Failf(pos, "no guard of this choice is true")
		return value.Null
	}
}

// leastDispatched is the number of guards from which a table is quicker than trying each.
const leastDispatched = 3

// Dispatch is a jump table for guards that start by comparing one subject with constants. For
//
//	t.op = "get" and isLocal(t) -> …
//	t.op = "get"                -> …
//	t.op in <"and", "or">       -> …
//	is-int(t)                   -> …
//
// it sends "get" to the first guard, "and" and "or" to the third, and anything
// else to the fourth. The guards are then tried as usual from there on.
type Dispatch struct {
	subject   Operand
	first     value.Value // an object that gives each constant the index of the first guard that has it
	otherwise int
}

// Dispatch returns the table for some guards that have been compiled, or nil if none would help. A guard may be nil.
func (s *Scope) Dispatch(guards []Expr) *Dispatch {
	if s.library.isProbed() {
		return nil
	}
	var d Dispatch
	var subject Expr
	for i, guard := range guards {
		tested, constants := s.leadingComparison(guard)
		if i == 0 {
			subject = tested
		}
		if tested == nil || !s.sameSelection(tested, subject) {
			break
		}
		for _, c := range constants {
			if d.first.Select(c).IsNull() {
				d.first = d.first.Put(c, value.Int(int64(i)))
			}
		}
		d.otherwise = i + 1
	}
	if d.otherwise < leastDispatched || !s.Aside(func() { d.subject = s.Operand(subject) }) {
		return nil
	}
	return &d
}

// First returns the index of the first guard that may be true. Without a table, that is 0.
func (d *Dispatch) First(m *Machine) int {
	if d == nil {
		return 0
	}
	return d.lookUp(m)
}

func (d *Dispatch) lookUp(m *Machine) int {
	if subject := d.subject.Value(m); !subject.HasParts() {
		if i, found := d.first.Select(subject).AsInt(); found {
			return int(i)
		}
	}
	return d.otherwise
}

// leadingComparison takes apart a guard that starts with "subject = constant" or
// "subject in constants", and is false if that is. For any other the subject is nil.
func (s *Scope) leadingComparison(guard Expr) (subject Expr, constants []value.Value) {
	e, isBinary := guard.(*Binary)
	if !isBinary {
		return nil, nil
	}
	switch e.Op {
	case "and":
		return s.leadingComparison(e.L)
	case "=":
		constants = s.simpleConstants([]Expr{e.R})
	case "in":
		constants = s.simpleMembers(e.R)
	}
	if constants == nil {
		return nil, nil
	}
	return e.L, constants
}

// simpleMembers is simpleConstants for the items of a list or set that is written out.
func (s *Scope) simpleMembers(e Expr) []value.Value {
	written, ok := e.(*Collection)
	if !ok || written.Clauses != nil {
		return nil
	}
	return s.simpleConstants(written.Items)
}

// simpleConstants returns the values of expressions if all are constants that are compared in constant time, and not null. Otherwise it returns nil.
func (s *Scope) simpleConstants(list []Expr) (constants []value.Value) {
	for _, e := range list {
		c, isConstant := s.Constant(e)
		if !isConstant || c.HasParts() {
			return nil
		}
		constants = append(constants, c)
	}
	return constants
}

// sameSelection reports whether two expressions are one local name, or select the
// same from it, as t.op and s-op(t) do. To evaluate such a one again costs no steps.
func (s *Scope) sameSelection(a, b Expr) bool {
	switch a := a.(type) {
	case *Name:
		b, ok := b.(*Name)
		return ok && a.Text == b.Text && s.IsLocal(a.Text)
	case *Field:
		b, ok := b.(*Field)
		return ok && a.Name.text.String() == b.Name.text.String() && s.sameSelection(a.X, b.X)
	case *Call:
		b, ok := b.(*Call)
		if !ok || len(a.Args) != 1 || len(b.Args) != 1 {
			return false
		}
		aKey, isSelector := s.Constant(a.Fun)
		bKey, _ := s.Constant(b.Fun)
		return isSelector && value.Equal(aKey, bKey) && s.sameSelection(a.Args[0], b.Args[0])
	}
	return false
}
