package meta

// Dead is the state from which nothing is accepted.
const Dead int32 = -1

// Edge is a transition.
type Edge struct {
	Byte byte
	To   int32
}

// DFA is a deterministic automaton that starts in state 0.
type DFA struct {
	// Exact reports that it accepts the values of its metanotion and no others.
	Exact     bool
	Accepting []bool
	Edges     [][]Edge // of each state
	Work      int      // what it took to build, in steps

	column [256]uint16 // of each byte in the table; 0 for those on no edge
	width  int
	table  []int32 // by state and column: 1 + the next state, so that 0 is Dead
}

// newDFA adds a transition table, with a column only for each byte that is on some edge.
func newDFA(edges [][]Edge, accepting []bool, exact bool) *DFA {
	d := &DFA{Exact: exact, Accepting: accepting, Edges: edges, width: 1}
	for _, out := range edges {
		for _, e := range out {
			if d.column[e.Byte] == 0 {
				d.column[e.Byte] = uint16(d.width)
				d.width++
			}
		}
	}
	d.table = make([]int32, len(edges)*d.width)
	for from, out := range edges {
		for _, e := range out {
			d.table[from*d.width+int(d.column[e.Byte])] = e.To + 1
		}
	}
	return d
}

// Step reads one byte in a state other than Dead.
func (d *DFA) Step(state int32, b byte) int32 {
	return d.table[int(state)*d.width+int(d.column[b])] - 1
}

// Run reads a string.
func (d *DFA) Run(state int32, s string) int32 {
	for i := 0; i < len(s) && state != Dead; i++ {
		state = d.Step(state, s[i])
	}
	return state
}

// Accepts reports whether a run may end in the state.
func (d *DFA) Accepts(state int32) bool { return state != Dead && d.Accepting[state] }
