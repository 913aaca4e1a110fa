package eval

import (
	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/cfg/parser"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/large"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/value"
)

const (
	// maxInstances keeps the instances of a tree, at 17 bytes and at most 16 more on the stack, within a gigabyte.
	maxInstances = 30_000_000
	// maxNested bounds the rules in progress on the Go stack, each of which may be a deep expression.
	maxNested = 32
)

// state is how far the evaluation of an instance has come.
type state uint8

const (
	unasked state = iota
	pending
	evaluated
	failed
)

// task is an instance that is being evaluated.
type task struct {
	node  int32 // where the rule's production is applied
	slot  int32
	rule  int32 // an index into Evaluator.rules
	ready int32 // how many of the rule's leading reads have been asked for
}

// run is the evaluation of one tree.
type run struct {
	*Evaluator
	tree    *parser.Tree
	machine *expr.Machine
	budget  *limit.Budget
	given   map[*model.Attribute]value.Value
	places  places

	firstSlot []int32       // by node
	above     []link        // by node, if the grammar inherits
	values    []value.Value // by slot
	states    []state       // by slot

	stack  []task // each instance waits for the next
	nested int    // the calls of read that are open on the Go stack
	node   int32  // of the formula in progress
	kids   int32  // where that node's children start in tree.Kids
	trace  *trace // nil unless one is wanted
}

// link is a node's parent, and its place there.
type link struct{ parent, place int32 }

var (
	// abandoned unwinds the rules in progress, which stay on the stack.
	abandoned = &expr.Fault{}
	// failedBefore is the fault of reading an instance whose own fault is already on record.
	failedBefore = &expr.Fault{}
)

// start prepares to evaluate a tree, or returns the limit that its instances exceed.
func (e *Evaluator) start(tree *parser.Tree, given map[*model.Attribute]value.Value, budget *limit.Budget) (*run, *limit.Error) {
	if e.numbering != nil {
		tree = e.numbering.apply(tree)
	}
	r := &run{Evaluator: e, tree: tree, budget: budget, machine: expr.NewMachine(budget), given: given, places: places{tree: tree}}
	r.machine.Host = r
	return r, limit.Catch(r.allocate)
}

// allocate gives each instance a slot, and links each node to its parent.
func (r *run) allocate() {
	nodes := r.tree.Nodes
	r.firstSlot = large.Make[int32](len(nodes), len(nodes))
	slots := 0
	for i, n := range nodes {
		r.firstSlot[i] = int32(slots)
		slots += int(r.productions[n.Production].slots)
		if slots > maxInstances {
			limit.Abort(limit.Reached("attribute instances", maxInstances, "in a tree"))
		}
	}
	r.budget.Charge(int64(slots))
	r.values = large.Make[value.Value](slots, slots)
	r.states = make([]state, slots)
	r.stack = large.Make[task](0, slots) // what is never reached costs no memory, while growing would copy
	if !r.inherits {
		return // no rule is ever looked for in a parent
	}
	r.above = large.Make[link](len(nodes), len(nodes))
	for parent := range int32(len(nodes)) {
		for i, child := range r.tree.Children(parent) {
			if isNode := child >= 0; isNode {
				r.above[child] = link{parent, int32(i) + 1}
			}
		}
	}
}

// enter makes a node that of the formula in progress.
func (r *run) enter(node int32) {
	r.node = node
	r.kids = r.tree.Nodes[node].Kids
}

// childAt returns the node or the token at a place of the formula in progress. A tree stores token t as ^t.
func (r *run) childAt(place int) int32 {
	if place == 0 {
		return r.node
	}
	return r.tree.Kids[r.kids+int32(place)-1]
}

// locate returns the node that holds an instance of the formula in progress, and its slot.
func (r *run) locate(a *access) (holder, slot int32) {
	holder = r.node
	if a.child != ownNode {
		holder = r.tree.Kids[r.kids+a.child]
	}
	return holder, r.firstSlot[holder] + a.offset
}

// read returns an instance for the formula in progress, and evaluates it if need be.
func (r *run) read(a *access) value.Value {
	holder, slot := r.locate(a)
	if r.states[slot] != evaluated {
		reader := r.node
		floor := len(r.stack)
		r.push(a, holder, slot)
		r.nested++
		if r.nested > maxNested {
			r.machine.Raise(abandoned) // evaluate resumes with the instance just pushed
		}
		r.work(floor)
		r.nested--
		r.enter(reader)
	}
	if r.trace != nil {
		r.traceRead(r.trace.levels[slot])
	}
	return r.values[slot]
}

// push puts an instance that has no value on the stack, with the rule that defines it.
func (r *run) push(a *access, holder, slot int32) {
	switch r.states[slot] {
	case pending:
		r.machine.Raise(r.cycle(slot))
	case failed:
		r.machine.Raise(failedBefore)
	}
	var node int32
	var definer *rule
	below := r.productions[r.tree.Nodes[holder].Production].rules[0]
	switch {
	case a.rule != nil: // the reader's own production defines it
		node = r.node
		definer = a.rule
	case below[a.offset] != nil: // synthesized: the holder's production does
		node = holder
		definer = below[a.offset]
	case holder == r.tree.Root(): // inherited at the root: it is given
		node = holder
		definer = r.root.rules[0][a.offset]
	default: // inherited: the parent's production does
		above := r.above[holder]
		node = above.parent
		definer = r.productions[r.tree.Nodes[node].Production].rules[above.place][a.offset]
	}
	r.states[slot] = pending
	r.stack = append(r.stack, task{node: node, slot: slot, rule: definer.id})
}

// work evaluates instances from the top of the stack until only floor are left.
func (r *run) work(floor int) {
nextTask:
	for len(r.stack) > floor {
		top := &r.stack[len(r.stack)-1]
		rule := r.rules[top.rule]
		r.enter(top.node)

		// Suspend the task at its next leading read that has no value.
		for int(top.ready) < len(rule.leading) {
			a := rule.leading[top.ready]
			top.ready++
			if holder, slot := r.locate(a); r.states[slot] != evaluated {
				r.push(a, holder, slot)
				continue nextTask
			}
		}

		// Run the rule. It may call work again, which leaves the stack as it found it.
		slot := top.slot
		r.machine.Spend(rule.pos, rule.steps)
		v := rule.code(r.machine)
		if domain := rule.target.Attribute.Domain; domain != nil && !domain.Has(v) {
			r.machine.Failf(rule.pos, "%s is %s, which is outside its domain, %s", rule.in.Name(rule.target), v.Brief(), domain.Name)
		}
		r.values[slot] = v
		r.states[slot] = evaluated
		if r.trace != nil {
			r.traceValue(r.stack[len(r.stack)-1])
		}
		r.stack = r.stack[:len(r.stack)-1]
	}
}

// evaluate returns the value of a formula at a node. After a fault, the stack
// shows what was being evaluated, until [run.failStack] clears it.
func (r *run) evaluate(f *formula, node int32, pos diag.Pos) (v value.Value, fault *expr.Fault) {
	for {
		r.nested = 0
		fault = r.machine.Try(func() {
			r.work(0) // finish what the last attempt abandoned, innermost first
			r.enter(node)
			r.machine.Spend(pos, f.steps)
			v = f.code(r.machine)
		})
		if fault != abandoned {
			return v, fault
		}
	}
}

// failStack marks the instances on the stack as failed: each needed the next.
func (r *run) failStack() {
	for _, t := range r.stack {
		r.states[t.slot] = failed
	}
	r.stack = r.stack[:0]
}
