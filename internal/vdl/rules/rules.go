// Package rules compiles and checks the instructions of a VDL spec, and works
// out what one step does. It does not choose the steps.
//
// [Load] compiles a spec to a [Machine], which never changes afterwards and is
// shared by all runs. Everything that a run changes, its caches and its budget
// included, belongs to that run's [Evaluator].
//
// Two static analyses serve the search. The [Footprint] of each instruction
// says which steps are independent (reach.go), and an escape analysis says
// whether saved control trees are opaque (escape.go). Steps that do not depend
// on the state are worked out once in a run (memo.go).
package rules

import (
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/control"
	"github.com/langspec/langspec/internal/vdl/predicate"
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
	// WarmUp is how many steps of each instruction a run takes before it memoises any. Tests change it.
	WarmUp int32

	state       *predicate.Predicate   // or nil
	stateFields []*predicate.Predicate // for each component, if the state's predicate judges them one by one
	statePos    diag.Pos
	someTree    *control.Tree // stands for any tree when the state's predicate is applied

	standIn     *control.Op // nil unless the machine is opaque
	treeHolders []int       // the components of an opaque machine that may hold a tree

	given        []given // the first is the program
	initial      []line
	initialFrame expr.Frame
	result       expr.Code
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

	certain   Footprint // what every one of its cases writes
	cases     []*Case
	unguarded *Case          // the first case, if it has no guard
	dispatch  *expr.Dispatch // may be nil
	frame     expr.Frame
	scope     *expr.Scope
	isError   bool // it is the built-in instruction error
}

// Use is a mention of an instruction in a tree.
type Use struct {
	Instruction *Instruction
	// Stored is set if the tree is put into the state or returned, and does not replace a macro.
	Stored bool
}

// Case is a compiled case. Its action is either a macro or lines.
type Case struct {
	Pos   diag.Pos
	Text  string
	index int // in Machine.Cases; -1 if it is built in

	guard        func(*expr.Machine) bool // nil if it always holds
	parts        *guardParts              // nil if some case of the instruction always holds
	macro        *template
	lines        []line
	footprint    Footprint  // what it writes
	steps        int        // what is charged for its action, and for the guards up to its own
	earlierSteps int        // the part of that for the guards before its own
	probe        *caseProbe // nil for ordinary runs
}

// line computes one value of an action.
type line struct {
	target int // the index of a component, or one of the two below
	pos    diag.Pos
	code   expr.Code
	// jump takes the place of code in "s-c: tree", unless the action builds another tree too.
	jump *template
}

// The targets of a line that are not in Machine.Components.
const (
	passTarget = -1 - iota
	controlTarget
)
