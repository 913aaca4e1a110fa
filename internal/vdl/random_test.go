package vdl_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/vdl"
)

var oracleMachines = flag.Int("oracle-machines", 500, "the number of random machines to hold against the oracle")

// design is a machine as data. The engine reads its text, and the oracle reads the data.
type design struct {
	start *pattern
	names []string
	cases map[string][]designCase
}

// designCase has the guard left = right, or with no left the guard otherwise.
type designCase struct {
	left   *number
	right  int
	action action
}

// action is a macro, or else lines.
type action struct {
	macro  *pattern
	pass   *number
	writes [2]*number // to s-a and s-b
	stops  bool       // it sets the control to null
	call   *pattern   // it saves the control, and runs this tree under return
}

// pattern is a written tree. Its one return place is called v.
type pattern struct {
	name     string
	argument number
	receives bool // the argument is v instead
	labelled bool
	selector string // of its label
	repeated bool   // it is a set of two siblings, with the arguments 1 and 2
	children []*pattern
}

// number is an expression whose value is 0, 1 or 2.
type number struct {
	kind     string // constant, n, s-a, s-b or sum
	constant int
}

func (e number) value(n int, w world) int {
	switch e.kind {
	case "n":
		return n
	case "s-a":
		return w.counters[0]
	case "s-b":
		return w.counters[1]
	case "sum":
		return (w.counters[0] + e.constant) % 3
	}
	return e.constant
}

func (e number) String() string {
	switch e.kind {
	case "n":
		return "n"
	case "s-a", "s-b":
		return e.kind + "(xi)"
	case "sum":
		return fmt.Sprintf("sum(xi, %d)", e.constant)
	}
	return strconv.Itoa(e.constant)
}

// String writes the tree on one line, with braces around each child.
func (p *pattern) String() string {
	text := p.name
	switch {
	case p.repeated:
		text += "(k) | k in 1..2"
	case p.receives:
		text += "(v)"
	case p.name != "null" && p.name != "error":
		text += "(" + p.argument.String() + ")"
	}
	if p.selector != "" {
		text = p.selector + "(v): " + text
	} else if p.labelled {
		text = "v: " + text
	}
	separator := "; "
	for _, child := range p.children {
		text += separator + "{" + child.String() + "}"
		separator = ", "
	}
	return text
}

// String writes the action, with its further lines indented.
func (a action) String() string {
	if a.macro != nil {
		return a.macro.String()
	}
	var lines []string
	if a.pass != nil {
		lines = append(lines, "PASS: "+a.pass.String())
	}
	for i, write := range a.writes {
		if write != nil {
			lines = append(lines, []string{"s-a: ", "s-b: "}[i]+write.String())
		}
	}
	if a.stops {
		lines = append(lines, "s-c: null")
	}
	if a.call != nil {
		lines = append(lines, "s-k: mu0(<s-c: s-c(xi)>, <s-k: s-k(xi)>)", "s-c: return; "+a.call.String())
	}
	return strings.Join(lines, "\n      ")
}

const designHead = `langspec: vdl
functions:
  sum(state, k): (s-a(state) + k) mod 3
result: "[s-a(xi), s-b(xi), s-o(xi)]"
initial: {s-a: 0, s-b: 0, s-o: 0, s-k: null, s-c: %q}
instructions:
  keep(v): |
    s-o: v
  fold(v): |
    is-int(v) -> PASS: v
    s-p(v) != null -> PASS: s-p(v)
    otherwise -> PASS: 2
  return: |
    s-c: s-c @ s-k(xi)
    s-k: s-k @ s-k(xi)
`

func (d design) String() string {
	text := fmt.Sprintf(designHead, d.start.String())
	for _, name := range d.names {
		text += "  " + name + "(n): |\n"
		for _, c := range d.cases[name] {
			guard := "otherwise"
			if c.left != nil {
				guard = fmt.Sprintf("%s = %d", c.left, c.right)
			}
			text += fmt.Sprintf("    %s -> %s\n", guard, c.action)
		}
	}
	return text
}

// designer draws designs.
type designer struct {
	*rand.Rand
	names []string
	// The chances, in per cent, of a write, of a step that replaces the control, of an error, and of a loop.
	writes, jumps, errors, loops int
}

func (d designer) chance(percent int) bool { return d.IntN(100) < percent }

func (d designer) number() *number {
	kinds := []string{"constant", "constant", "n", "n", "s-a", "s-b", "sum"}
	return &number{kind: kinds[d.IntN(len(kinds))], constant: d.IntN(3)}
}

// pattern draws a tree for one instruction. It mostly uses the instructions after that one, so that most machines end.
func (d designer) pattern(in, depth int) *pattern {
	p := &pattern{name: "pass", argument: *d.number()}
	next := in + 1 + d.IntN(2)
	switch {
	case d.chance(d.errors):
		p.name = "error"
	case d.chance(d.loops):
		p.name = d.names[d.IntN(len(d.names))]
	case next < len(d.names):
		p.name = d.names[next]
	case d.chance(30):
		p.name = "null"
	}
	if depth == 0 || d.chance(30) {
		return p
	}
	for range 1 + d.IntN(2) {
		child := d.pattern(in, depth-1)
		child.labelled = d.chance(75)
		if child.labelled {
			child.selector = []string{"", "", "s-p", "s-q"}[d.IntN(4)]
		}
		child.repeated = len(child.children) == 0 && child.name == "pass" && d.chance(20)
		p.children = append(p.children, child)
	}
	if slices.ContainsFunc(p.children, func(child *pattern) bool { return child.labelled }) && d.chance(70) {
		p.name = []string{"fold", "fold", "keep"}[d.IntN(3)]
		p.receives = true
	}
	return p
}

// action draws an action for one instruction.
func (d designer) action(in int) action {
	switch {
	case d.chance(d.loops):
		return action{macro: &pattern{name: d.names[in], argument: number{kind: "n"}}} // a busy wait
	case d.chance(40):
		return action{macro: d.pattern(in, 1+d.IntN(2))}
	}
	a := action{pass: d.number()}
	for i := range a.writes {
		if d.chance(d.writes) {
			a.writes[i] = d.number()
			if d.chance(30) {
				a.pass = nil
			}
		}
	}
	if d.chance(d.jumps) {
		a.call = d.pattern(in, 1)
	} else if d.chance(d.jumps / 4) {
		a.stops = true
	}
	return a
}

// randomDesign draws the machine of a seed.
func randomDesign(seed uint64) design {
	r := rand.New(rand.NewPCG(seed, 12))
	d := designer{Rand: r, writes: 20 * r.IntN(4), jumps: 20 * r.IntN(3), errors: 6 * r.IntN(2), loops: 6 * r.IntN(3)}
	d.names = []string{"first", "second", "third", "fourth"}[:2+r.IntN(3)]
	made := design{names: d.names, cases: map[string][]designCase{}}
	made.start = &pattern{name: "keep", receives: true, children: []*pattern{{name: "first", labelled: true}}}
	if d.chance(60) {
		made.start.children = append(made.start.children, &pattern{name: "second", argument: number{constant: 1}, labelled: d.chance(30)})
	}
	for in, name := range d.names {
		var cases []designCase
		for range d.IntN(3) {
			cases = append(cases, designCase{left: d.number(), right: d.IntN(3), action: d.action(in)})
		}
		if len(cases) == 0 || !d.chance(2*d.errors) {
			cases = append(cases, designCase{action: d.action(in)})
		}
		made.cases[name] = cases
	}
	return made
}

// disagreement says how an outcome differs from the truth, or is empty.
func disagreement(got engine.Outcome, want truth) string {
	results := slices.Sorted(slices.Values(got.Printed()))
	if !slices.Equal(results, want.results) {
		return fmt.Sprintf("the results are %v, not %v", results, want.results)
	}
	if len(want.atFaults)+len(want.atTraps) == 0 {
		if got.Verdict != spec.Accept || got.Partial != nil {
			return fmt.Sprintf("the verdict is %s, with the partial result %v, but no run fails", got.Verdict, got.Partial)
		}
		return ""
	}
	if got.Verdict != spec.Error {
		return fmt.Sprintf("the verdict is %s, not error", got.Verdict)
	}
	partials := want.atFaults
	if got.Diagnostics[0].Code == diag.EndlessLoop {
		partials = want.atTraps
	}
	if got.Partial == nil || !slices.Contains(partials, got.Partial.String()) {
		return fmt.Sprintf("the partial result of the %s is %v, not one of %v", got.Diagnostics[0].Code, got.Partial, partials)
	}
	return ""
}

// TestRunsAgreeWithOracle holds verdicts, results and partial results against the oracle, on all schedules and on the first.
func TestRunsAgreeWithOracle(t *testing.T) {
	machines, maxStates := *oracleMachines, 600
	if testing.Short() {
		machines, maxStates = 50, 200
	}
	var compared, several, faults, traps int
	for seed := range uint64(machines) {
		d := randomDesign(seed)
		s := enginetest.Load(t, d.String())
		if seed%2 == 1 {
			vdl.MemoiseAtOnce(s.Definition) // these runs are too short to come to it otherwise
		}
		for _, firstOnly := range []bool{false, true} {
			o := oracle{design: d}
			want, ok := o.explore(firstOnly, maxStates)
			if !ok {
				continue
			}
			got := s.Run(enginetest.Program("0"), engine.RunOptions{OneSchedule: firstOnly})
			if difference := disagreement(got, want); difference != "" {
				t.Fatalf("seed %d, first schedule only %v: %s\n%s", seed, firstOnly, difference, d)
			}
			if !firstOnly {
				compared++
				several += min(len(want.results)/2, 1)
				faults += min(len(want.atFaults), 1)
				traps += min(len(want.atTraps), 1)
			}
		}
	}
	t.Logf("%d machines compared: %d with several results, %d with a fault, %d with a trap", compared, several, faults, traps)
	if compared < machines/3 || min(several, faults, traps) < machines/50 {
		t.Error("the random machines are too much alike")
	}
}
