package expr

import "github.com/langspec/langspec/internal/value"

// Operand is a compiled expression that is often just a parameter. That is then
// read from its slot, which is several times as fast as calling a [Code].
type Operand struct {
	code Code // nil for a parameter
	slot int
}

// Operand is Compile for an operand.
func (s *Scope) Operand(e Expr) Operand { return s.AsOperand(e, s.Compile(e)) }

// AsOperand makes an operand of an expression that has just been compiled to the given code.
func (s *Scope) AsOperand(e Expr, code Code) Operand {
	if name, isName := e.(*Name); isName && s.probes == nil {
		if variable := s.locals[name.Text]; variable != nil && !variable.lazy {
			return Operand{slot: variable.slot}
		}
	}
	return Operand{code: code}
}

func (s *Scope) operands(list []Expr) []Operand {
	operands := make([]Operand, len(list))
	for i, e := range list {
		operands[i] = s.Operand(e)
	}
	return operands
}

// Value evaluates the operand. It must stay small enough to be inlined.
func (o Operand) Value(m *Machine) value.Value {
	if o.code != nil {
		return o.code(m)
	}
	return m.slots[m.base+o.slot]
}
