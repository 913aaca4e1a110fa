// Package rules compiles and checks the instructions of a VDL spec, and works
// out what one step does. It does not choose the steps.
package rules

import (
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/control"
	"github.com/langspec/langspec/internal/vdl/predicate"
	"github.com/langspec/langspec/internal/vdl/syntax"
)

// Machine is a compiled spec. It is shared by all runs.
type Machine struct {
	Instructions []*Instruction // indexed by control.Op.Index
	Cases        []*Case        // those that the spec defines
	// Components lists the selectors of the state, other than s-c. The values of
	// a state's components are kept in a slice with the same indexes: its data.
	Components []value.Value
	Program    *predicate.Predicate // or nil
	Start      []Use                // the instructions that the first state mentions
	Pos        diag.Pos             // of the first state
	ProgramPos diag.Pos
	ResultPos  diag.Pos

	state       *predicate.Predicate   // or nil
	stateFields []*predicate.Predicate // for each component, if the state's predicate judges them one by one
	statePos    diag.Pos
	someTree    *control.Tree // stands for any tree before the state's predicate
	standIn     *control.Op   // nil unless the machine is opaque
	holders     []int         // the components of an opaque machine that may hold a tree
	given       []given
	initial     []line
	initialSize expr.Frame
	result      expr.Code
}

// given is a name whose value comes with the program.
type given struct {
	name     string
	value    value.Value
	hasValue bool // false for a name that only examples give
}

// Instruction is a compiled definition.
type Instruction struct {
	control.Op
	Pos     diag.Pos
	BuiltIn bool
	Head    string // the name with its parameters
	Uses    []Use
	// Reach covers every step of the instruction and of all that it can expand to.
	Reach Footprint

	certain Footprint
	cases   []*Case
	frame   expr.Frame
	scope   *expr.Scope
	fails   bool // it is the built-in error
}

// Use is a mention of an instruction in a tree.
type Use struct {
	Instruction *Instruction
	// Stored is set if the tree is put into the state or returned, and does not replace a macro.
	Stored bool
}

// Case is a compiled case.
type Case struct {
	Pos   diag.Pos
	Text  string
	index int // in Machine.Cases; -1 if it is built in

	guard     func(*expr.Machine) bool // nil if it always holds
	reason    *reason
	macro     *template
	lines     []line
	footprint Footprint // what it writes
	steps     int64
}

// line computes one value of an action.
type line struct {
	target int // the index of a component, or one of the two below
	pos    diag.Pos
	code   expr.Code
}

const (
	passTarget = -1 - iota
	controlTarget
)

// Footprint is what steps read and write, as sets of bits. Two components may
// share a bit, which can only hide that steps commute.
type Footprint struct{ Reads, Writes uint64 }

const (
	// controlBit is written by a step that reads or writes s-c. Since every step
	// changes the control tree, such a step commutes with none.
	controlBit uint64 = 1 << iota
	// placeBit is written by a step that fills a contested return place.
	placeBit
	// wholeBit is written by each step that changes the state, if the state's
	// predicate relates components, so that no combination of them goes unchecked.
	wholeBit
	reservedBits = iota
)

func componentBit(index int) uint64 { return 1 << (reservedBits + index%(64-reservedBits)) }

// With returns the union.
func (f Footprint) With(g Footprint) Footprint {
	return Footprint{f.Reads | g.Reads, f.Writes | g.Writes}
}

// TouchesControl reports whether s-c is read or written.
func (f Footprint) TouchesControl() bool { return f.Writes&controlBit != 0 }

// Conflicts reports whether the order of two steps, or sets of steps, may matter.
func (f Footprint) Conflicts(g Footprint) bool {
	return f.Writes&(g.Reads|g.Writes|controlBit)|g.Writes&(f.Reads|controlBit) != 0
}

// Reach covers every step that a node can lead to.
func (m *Machine) Reach(n *control.Node) Footprint {
	reach := m.Instructions[n.Op.Index].Reach
	if n.Label != nil && n.Label.Contested {
		reach.Writes |= placeBit
	}
	return reach
}

// Certain is a part of the footprint that the next step of a node has, whichever case applies.
func (m *Machine) Certain(n *control.Node) Footprint { return m.Instructions[n.Op.Index].certain }

// Touched lists the components that a footprint may read and write. It lists s-c with both if it does either.
func (m *Machine) Touched(f Footprint) (reads, writes []string) {
	if f.TouchesControl() {
		reads, writes = []string{syntax.Control}, []string{syntax.Control}
	}
	for i, selector := range m.Components {
		if f.Reads&componentBit(i) != 0 {
			reads = append(reads, selector.Key())
		}
		if f.Writes&componentBit(i) != 0 {
			writes = append(writes, selector.Key())
		}
	}
	return reads, writes
}
