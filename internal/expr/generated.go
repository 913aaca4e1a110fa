package expr

import (
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// Operator returns an infix operator other than a test, for a rule that a formalism generates. It faults and charges at pos.
func Operator(op string, pos diag.Pos) func(m *Machine, a, b value.Value) value.Value {
	site := newOperatorSite(op, pos)
	if op == "+" {
		return site.add
	}
	return site.apply
}

// Append returns a list with one more item, and charges for it at pos.
func (m *Machine) Append(pos diag.Pos, list, item value.Value) value.Value {
	m.checkItems(pos, list.Len()+1)
	m.Spend(pos, sequenceSteps+min(list.Len(), 16)) // at most a chunk is copied
	return list.Append(item)
}
