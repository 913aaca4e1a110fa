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
	node, slot int32 // the node is that of the rule's production
	rule       int32
	ready      int32 // how many of the rule's leading reads have their values
}

// run is the evaluation of one tree.
type run struct {
	*Evaluator
	tree    *parser.Tree
	machine *expr.Machine
	budget  *limit.Budget
	given   map[*model.Attribute]value.Value
	places  places

	first  []int32 // by node: its first slot
	above  []link  // by node, if the grammar inherits
	values []value.Value
	states []state

	stack      []task
	nested     int
	node, kids int32 // of the formula in progress: its node, and where its children start
	trace      *trace
}

// link is a node's parent, and its place there.
type link struct{ parent, place int32 }

var (
	// abandoned unwinds the rules in progress, which stay on the stack.
	abandoned = &expr.Fault{}
	// known is the fault of reading an instance that has failed before, which is no news.
	known = &expr.Fault{}
)

func (e *Evaluator) start(tree *parser.Tree, given map[*model.Attribute]value.Value, budget *limit.Budget) (*run, *limit.Error) {
	r := &run{Evaluator: e, tree: tree, budget: budget, machine: expr.NewMachine(budget), given: given, places: places{tree: tree}}
	r.machine.Host = r
	return r, r.allocate()
}

func (r *run) allocate() *limit.Error {
	nodes := r.tree.Nodes
	r.first = large.Make[int32](len(nodes), len(nodes))
	total := int32(0)
	for i, n := range nodes {
		r.first[i] = total
		if total += r.productions[n.Production].slots; total > maxInstances {
			return limit.Reached("attribute instances", maxInstances, "in a tree")
		}
	}
	if !r.budget.Spend(int64(total)) {
		return r.budget.Err()
	}
	r.values, r.states = large.Make[value.Value](int(total), int(total)), make([]state, total)
	r.stack = large.Make[task](0, int(total)) // what is never reached costs no memory, while growing would copy
	if r.inherits {
		r.above = large.Make[link](len(nodes), len(nodes))
		for parent := range int32(len(nodes)) {
			for i, child := range r.tree.Children(parent) {
				if child >= 0 {
					r.above[child] = link{parent, int32(i) + 1}
				}
			}
		}
	}
	return nil
}

func (r *run) enter(node int32) { r.node, r.kids = node, r.tree.Nodes[node].Kids }

// locate returns the node that holds an instance of the formula in progress, and its slot.
func (r *run) locate(a *access) (holder, slot int32) {
	if holder = r.node; a.child != own {
		holder = r.tree.Kids[r.kids+a.child]
	}
	return holder, r.first[holder] + a.offset
}

// read returns an instance for the formula in progress.
func (r *run) read(a *access) value.Value {
	holder, slot := r.locate(a)
	if r.states[slot] != evaluated {
		node, floor := r.node, len(r.stack)
		r.push(a, holder, slot)
		if r.nested++; r.nested > maxNested {
			r.machine.Raise(abandoned)
		}
		r.work(floor)
		r.nested--
		r.enter(node)
	}
	if r.trace != nil {
		r.traceRead(r.trace.levels[slot])
	}
	return r.values[slot]
}

// push finds the rule for an instance that has no value, and puts it on the stack.
func (r *run) push(a *access, holder, slot int32) {
	node, rule := r.node, a.rule
	if rule == nil {
		node, rule = holder, r.productions[r.tree.Nodes[holder].Production].rules[0][a.offset]
	}
	if rule == nil && holder == r.tree.Root() {
		rule = r.root.rules[0][a.offset]
	} else if rule == nil {
		above := r.above[holder]
		node, rule = above.parent, r.productions[r.tree.Nodes[above.parent].Production].rules[above.place][a.offset]
	}
	switch r.states[slot] {
	case pending:
		r.machine.Raise(r.cycle(slot))
	case failed:
		r.machine.Raise(known)
	}
	r.states[slot] = pending
	r.stack = append(r.stack, task{node: node, slot: slot, rule: rule.id})
}

// work evaluates the instances on the stack until only so many are left.
func (r *run) work(floor int) {
next:
	for len(r.stack) > floor {
		top := &r.stack[len(r.stack)-1]
		rule := r.rules[top.rule]
		r.enter(top.node)
		for int(top.ready) < len(rule.leading) {
			a := rule.leading[top.ready]
			top.ready++
			if holder, slot := r.locate(a); r.states[slot] != evaluated {
				r.push(a, holder, slot)
				continue next
			}
		}
		slot := top.slot
		r.machine.Spend(rule.pos, rule.steps)
		v := rule.code(r.machine)
		if domain := rule.target.Attribute.Domain; domain != nil && !domain.Has(v) {
			r.machine.Failf(rule.pos, "%s is %s, which is outside its domain, %s", rule.in.Name(rule.target), v.Brief(), domain.Name)
		}
		r.values[slot], r.states[slot] = v, evaluated
		if r.trace != nil {
			r.trace.entries = append(r.trace.entries, entry{r.holder(r.stack[len(r.stack)-1]), slot, rule.target.Attribute})
		}
		r.stack = r.stack[:len(r.stack)-1]
	}
}

// evaluate returns the value of a formula at a node. After a fault, the stack
// shows what was being evaluated, until [run.giveUp] clears it.
func (r *run) evaluate(f *formula, node int32, pos diag.Pos) (v value.Value, fault *expr.Fault) {
	for {
		r.nested = 0
		fault = r.machine.Try(func() {
			r.work(0)
			r.enter(node)
			r.machine.Spend(pos, f.steps)
			v = f.code(r.machine)
		})
		if fault != abandoned {
			return v, fault
		}
	}
}

// giveUp marks the instances on the stack as failed: each needed the next.
func (r *run) giveUp() {
	for _, t := range r.stack {
		r.states[t.slot] = failed
	}
	r.stack = r.stack[:0]
}
