package vdl_test

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// This file is an interpreter for the machines of random_test.go, written from
// the manual. It shares no code with the engine, and works in another way: its
// trees are linked nodes, a return place is known by a fresh number, every step
// copies the whole state, and every interleaving is tried.

// datum is null, a number, or an object with the components s-p and s-q. Each part is a numeral, or empty.
type datum struct{ number, p, q string }

func (d datum) String() string {
	var components []string
	if d.p != "" {
		components = append(components, "s-p: "+d.p)
	}
	if d.q != "" {
		components = append(components, "s-q: "+d.q)
	}
	if components != nil {
		return "{" + strings.Join(components, ", ") + "}"
	}
	return cmp.Or(d.number, "null")
}

// node is an instruction in a control tree. It has one argument.
type node struct {
	name     string
	argument datum
	awaits   int    // the return place that the argument is, or 0
	fills    int    // the return place of its label, or 0
	selector string // the component of that place, or empty for all of it
	children []*node
}

func (n *node) clone() *node {
	if n == nil {
		return nil
	}
	c := *n
	c.children = nil
	for _, child := range n.children {
		c.children = append(c.children, child.clone())
	}
	return &c
}

// leaves returns the path from n to each leaf, the first leaf first.
func (n *node) leaves() (paths [][]*node) {
	if len(n.children) == 0 {
		return [][]*node{{n}}
	}
	for _, child := range n.children {
		for _, path := range child.leaves() {
			paths = append(paths, append([]*node{n}, path...))
		}
	}
	return paths
}

// world is a state of a machine.
type world struct {
	counters [2]int // s-a and s-b
	output   datum
	control  *node
	dump     []*node // the trees that calls have saved, which are never changed in place
}

func (w world) result() string {
	return fmt.Sprintf("[%d, %d, %s]", w.counters[0], w.counters[1], w.output)
}

// key is the same for states that differ only in the numbers of their return places.
func (w world) key() string {
	var b strings.Builder
	numbers := map[int]string{0: ""}
	renumber := func(place int) string {
		if _, ok := numbers[place]; !ok {
			numbers[place] = strconv.Itoa(len(numbers))
		}
		return numbers[place]
	}
	var write func(*node)
	write = func(n *node) {
		b.WriteString("(")
		if n != nil {
			b.WriteString(strings.Join([]string{n.name, n.argument.String(), renumber(n.awaits), renumber(n.fills), n.selector}, ","))
			for _, child := range n.children {
				write(child)
			}
		}
		b.WriteString(")")
	}
	write(w.control)
	for _, saved := range w.dump {
		write(saved)
	}
	return w.result() + b.String()
}

// oracle runs one machine.
type oracle struct {
	design
	places int // how many have been made
}

// plant makes a tree from its pattern, with a new return place.
func (o *oracle) plant(p *pattern, n int, w world) *node {
	o.places++
	var grow func(p *pattern) []*node
	grow = func(p *pattern) []*node {
		made := &node{name: p.name, selector: p.selector}
		if p.labelled {
			made.fills = o.places
		}
		if p.receives {
			made.awaits = o.places
		} else {
			made.argument.number = strconv.Itoa(p.argument.value(n, w))
		}
		for _, child := range p.children {
			made.children = append(made.children, grow(child)...)
		}
		if !p.repeated {
			return []*node{made}
		}
		second := made.clone()
		made.argument.number = "1"
		second.argument.number = "2"
		return []*node{made, second}
	}
	return grow(p)[0]
}

// actionOf returns what a leaf does in a state, or false if it fails.
func (o *oracle) actionOf(leaf *node, n int, w world) (action, bool) {
	switch leaf.name {
	case "error":
		return action{}, false
	case "null", "keep", "return":
		return action{}, true
	case "pass":
		return action{pass: &number{kind: "n"}}, true
	case "fold":
		folded, _ := strconv.Atoi(cmp.Or(leaf.argument.number, leaf.argument.p, "2"))
		return action{pass: &number{kind: "constant", constant: folded}}, true
	}
	for _, c := range o.cases[leaf.name] {
		if c.left == nil || c.left.value(n, w) == c.right {
			return c.action, true
		}
	}
	return action{}, false
}

// step performs one leaf, counted from the first. It reports false if that fails.
func (o *oracle) step(before world, index int) (world, bool) {
	after := before
	after.control = before.control.clone()
	path := after.control.leaves()[index]
	leaf, ancestors := path[len(path)-1], path[:len(path)-1]
	n, _ := strconv.Atoi(leaf.argument.number)
	act, ok := o.actionOf(leaf, n, before)
	if !ok {
		return world{}, false
	}

	// A macro becomes its tree, whose root keeps the label.
	if act.macro != nil {
		root := o.plant(act.macro, n, before)
		root.fills = leaf.fills
		root.selector = leaf.selector
		*leaf = *root
		return after, true
	}

	// Any other instruction leaves the tree. Its lines all read the state before the step.
	if len(ancestors) == 0 {
		after.control = nil
	} else {
		parent := ancestors[len(ancestors)-1]
		parent.children = slices.DeleteFunc(parent.children, func(child *node) bool { return child == leaf })
	}
	for i, write := range act.writes {
		if write != nil {
			after.counters[i] = write.value(n, before)
		}
	}
	switch {
	case leaf.name == "keep":
		after.output = leaf.argument
	case leaf.name == "return" && len(before.dump) > 0:
		after.control = before.dump[len(before.dump)-1]
		after.dump = before.dump[:len(before.dump)-1]
	case leaf.name == "return", act.stops:
		after.control = nil
	case act.call != nil:
		after.dump = append(slices.Clone(before.dump), after.control)
		after.control = &node{name: "return", children: []*node{o.plant(act.call, n, before)}}
	case act.pass != nil && leaf.fills != 0:
		handUp(leaf, ancestors, strconv.Itoa(act.pass.value(n, before)))
	}
	return after, true
}

// handUp gives a value to each argument above a leaf that is its return place.
func handUp(leaf *node, ancestors []*node, numeral string) {
	for _, above := range ancestors {
		if above.awaits != leaf.fills {
			continue
		}
		switch leaf.selector {
		case "":
			above.argument = datum{number: numeral}
		case "s-p":
			above.argument = datum{p: numeral, q: above.argument.q}
		case "s-q":
			above.argument = datum{p: above.argument.p, q: numeral}
		}
	}
}

// truth is what all the runs of a machine come to.
type truth struct {
	results []string
	// The value of the result's expression in each state where a step fails, and in each from which no run can end.
	atFaults, atTraps []string
}

// explore tries every leaf of every state, or only the first leaf. It reports false if there are over maxStates.
func (o *oracle) explore(firstOnly bool, maxStates int) (truth, bool) {
	start := world{output: datum{number: "0"}}
	start.control = o.plant(o.start, 0, start)
	states := []world{start}
	index := map[string]int{start.key(): 0}
	predecessors := map[int][]int{}
	results := map[string]bool{}
	var found truth
	var ends []int
	for i := 0; i < len(states); i++ {
		w := states[i]
		if len(states) > maxStates || len(w.key()) > 600 {
			return truth{}, false
		}
		if w.control == nil {
			results[w.result()] = true
			ends = append(ends, i)
			continue
		}
		for leaf := range w.control.leaves() {
			if firstOnly && leaf > 0 {
				break
			}
			next, ok := o.step(w, leaf)
			if !ok {
				found.atFaults = append(found.atFaults, w.result())
				ends = append(ends, i)
				continue
			}
			key := next.key()
			if _, known := index[key]; !known {
				index[key] = len(states)
				states = append(states, next)
			}
			predecessors[index[key]] = append(predecessors[index[key]], i)
		}
	}

	canEnd := map[int]bool{}
	for ; len(ends) > 0; ends = ends[1:] {
		if !canEnd[ends[0]] {
			canEnd[ends[0]] = true
			ends = append(ends, predecessors[ends[0]]...)
		}
	}
	for i, w := range states {
		if !canEnd[i] {
			found.atTraps = append(found.atTraps, w.result())
		}
	}
	found.results = slices.Sorted(maps.Keys(results))
	return found, true
}
