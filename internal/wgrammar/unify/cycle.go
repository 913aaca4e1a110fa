package unify

import (
	"encoding/binary"
	"slices"

	"github.com/langspec/langspec/internal/graph"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
)

// A term that contains itself is a rational tree: a finite graph of terms. The
// store keeps one minimal graph of them all. Each node that lies on a cycle of it
// is one item, whose body is its term with such items for the nodes below.

// A cycleForm is how the grammar itself spells a term that contains itself.
type cycleForm struct {
	definition  []Item // a name, variable 0, and then the term, variable 1
	application []Item // the name
	name, body  Sort
}

// AssumeCycles lets a variable be a term that contains it. It is called before any store is made.
func (g *Grammar) AssumeCycles(a *hyper.Assumption, budget *limit.Budget) error {
	number := func(v hyper.Var) int { return int(v) }
	form := &cycleForm{
		definition:  g.Items(a.Definition.Words, number),
		application: g.Items(a.Application.Words, number),
		name:        Sort(a.Definition.Vars[0].Meta),
		body:        Sort(a.Definition.Vars[1].Meta),
	}
	s := NewStore(g, budget)
	if !g.sorts[form.body].term || s.belongs(form.definition, form.body) != Always || s.belongs(form.application, form.body) != Always {
		return errNoTerm
	}
	g.cycleForm = form
	return nil
}

// named returns a form with a value for the name, and without the term that a definition ends in.
func (f *cycleForm) named(form, name []Item) (items []Item) {
	for _, it := range form {
		if it.IsWord() {
			items = append(items, it)
		} else if it.Number() == 0 {
			items = append(items, name...)
		}
	}
	return items
}

// passCycle is passage for a cycle, which is known in full.
func (s *Store) passCycle(q *state, cycle Item) *passage {
	if after := s.absorb(q, s.sorts[s.root].alphabet); after != nil {
		return &passage{after: after, inside: s.sorts[s.root].later}
	}
	// The stacks that expect a term take it whole, if it is of their sort. The others read its body.
	whole := s.pop(q.atTerm, func(top Item) bool { return s.cycleBelongs(cycle, top.Sort()) })
	result := s.passBody(s.outsideTerms(q), s.bodyOf(cycle))
	result.after = s.union(whole, result.after)
	return result
}

// cycleBelongs reports whether a cycle is of a term's sort: as the grammar's own definition, or unfolded.
func (s *Store) cycleBelongs(cycle Item, sort Sort) bool {
	if s.Includes(sort, s.cycleForm.body) {
		return true
	}
	var stacks []stack
	for _, a := range s.sorts[sort].alternatives {
		stacks = append(stacks, s.push(a, 0))
	}
	return s.mayPass(s.stateOf(stacks), cycle).accepts
}

// bindToItself is the occurs check: it deals with a variable that is to be some
// items among which it stands. That needs a cycle, or all the others to be empty.
// It reports false if there is no solution.
func (u *unifier) bindToItself(x Item, items []Item) bool {
	if u.cycleForm != nil && u.sorts[x.Sort()].term && u.termEnd(items, 0) == len(items) {
		u.wait([]Item{x}, items) // for Tie
		return true
	}
	// Each term of a list that holds the list gets a variable of its own.
	for at := 0; u.cycleForm != nil && at < len(items); at++ {
		end := u.termEnd(items, at)
		if term := items[at:end]; len(term) > 1 && slices.Contains(term, x) {
			standIn := u.fresh(u.standInSort(items, at, end, x.Sort()))
			u.wait([]Item{standIn}, term)
			items = slices.Concat(items[:at], []Item{standIn}, items[end:])
		}
	}
	at := slices.Index(items, x)
	if at < 0 {
		u.bind(x, items, false)
		return true
	}
	u.wait([]Item{x}, items)
	others := slices.Concat(items[:at], items[at+1:])
	return !slices.ContainsFunc(others, func(it Item) bool { return !u.mayBeEmpty(it) })
}

// standInSort returns a sort for a variable that stands for one term of a list, if possible one that keeps the list in its own sort.
func (s *Store) standInSort(list []Item, from, to int, listSort Sort) Sort {
	for sort := range Sort(len(s.sorts)) {
		if s.sorts[sort].term && s.belongs(list[from:to], sort) == Always &&
			s.belongs(slices.Concat(list[:from], []Item{Variable(sort, 0)}, list[to:]), listSort) == Always {
			return sort
		}
	}
	return s.root
}

// Sketch returns some equations with a shortest value for each term that none of them defines.
// Such a term lies on no cycle of theirs, so the cycles that Tie then finds have the shapes of the true ones.
func (s *Store) Sketch(equations []Equation) (sketched []Equation) {
	defined := map[Item]bool{}
	for _, e := range equations {
		for _, side := range e {
			if x, single := side.Variable(); single {
				defined[x] = true
			}
		}
	}
	fill := func(v *Value) *Value {
		var items []Item
		for _, it := range v.Items {
			if it.IsVariable() && !defined[it] && s.isWholeTerms(it.Sort()) {
				items = append(items, s.sorts[it.Sort()].shortest...)
			} else {
				items = append(items, it)
			}
		}
		return s.intern(items, true)
	}
	for _, e := range equations {
		sketched = append(sketched, Equation{fill(e[0]), fill(e[1])})
	}
	return sketched
}

// isWholeTerms reports whether each value of a sort is a term, or some members of a set.
func (s *Store) isWholeTerms(sort Sort) bool {
	return s.sorts[sort].term || s.set != nil && s.Includes(s.set.list, sort)
}

// Tie solves those equations "X = a term" that mention no variable but each
// other's. It returns the variables with their values, which the caller must
// still unify; none if there is no such system.
func (s *Store) Tie(equations []Equation) (solved []Equation) {
	if s.cycleForm == nil {
		return nil
	}
	var variables []Item
	definitions := map[Item]*Value{}
	for _, e := range equations {
		for _, sides := range [2]Equation{e, {e[1], e[0]}} {
			x, single := sides[0].Variable()
			term := sides[1]
			if single && definitions[x] == nil && len(term.Items) > 1 && s.sorts[x.Sort()].term && s.termEnd(term.Items, 0) == len(term.Items) {
				variables = append(variables, x)
				definitions[x] = term
			}
		}
	}
	// Drop the definitions that need a variable without one, until the rest is closed.
	undefined := func(it Item) bool { return it.IsUnknown() && definitions[it] == nil }
	for before := -1; before != len(definitions); {
		before = len(definitions)
		for _, x := range variables {
			if term := definitions[x]; term != nil && slices.ContainsFunc(term.Items, undefined) {
				delete(definitions, x)
			}
		}
	}
	variables = slices.DeleteFunc(variables, undefined)
	if len(variables) == 0 {
		return nil
	}
	// Minimise the new terms together with the known cycles, so that equal ones get the same item.
	g := termGraph{Store: s, definitions: definitions, numbers: map[string]int{}}
	for number := range s.cycles {
		g.node([]Item{cycleKind | Item(number)})
	}
	var roots []int
	for _, x := range variables {
		roots = append(roots, g.node([]Item{x}))
	}
	g.minimise()
	g.addCycles()
	for i, x := range variables {
		solved = append(solved, Equation{s.Value([]Item{x}), s.Value(g.spell(g.class[roots[i]]))})
	}
	return solved
}

// A termGraph has a node for each term in a system of equations, and in the cycles that are known.
type termGraph struct {
	*Store
	definitions map[Item]*Value
	numbers     map[string]int
	nodes       []termNode

	class   []int // of each node; bisimilar nodes share one
	example []int // a node of each class
	cycleOf map[int]Item
}

// A termNode is a term, taken apart: words, with a hole for each child.
type termNode struct {
	items    []Item
	children []int
	isSet    bool
	cycle    Item // the known cycle that it is, or 0
}

const hole = variableKind

// node returns the number of a term's node.
func (g *termGraph) node(term []Item) int {
	key := string(appendKey(nil, term))
	if number, known := g.numbers[key]; known {
		return number
	}
	number := len(g.nodes)
	g.numbers[key] = number
	g.nodes = append(g.nodes, termNode{})
	var n termNode
	switch first := term[0]; {
	case first.isCycle():
		n.cycle = first
		term = g.cycles[first.Number()]
	case len(term) == 1 && first.IsVariable():
		term = g.definitions[first].Items
	}
	n.isSet = g.isSet(term)
	n.items = []Item{term[0]}
	for at := 1; at < len(term); {
		end := g.termEnd(term, at)
		if end == at {
			n.items = append(n.items, term[at])
			at++
			continue
		}
		n.items = append(n.items, hole)
		n.children = append(n.children, g.node(term[at:end]))
		at = end
	}
	g.nodes[number] = n
	return number
}

// minimise finds the bisimilar nodes by Moore's partition refinement. The children of a set count as a set.
func (g *termGraph) minimise() {
	g.class = make([]int, len(g.nodes))
	for before := -1; before != len(g.example); {
		before = len(g.example)
		g.budget.Charge(8 * int64(len(g.nodes)))
		g.example = nil
		refined := make([]int, len(g.nodes))
		classes := map[string]int{}
		for i, n := range g.nodes {
			children := g.classesOf(n.children)
			signature := binary.AppendUvarint(nil, uint64(g.class[i]))
			if n.isSet {
				slices.Sort(children)
				children = slices.Compact(children)
				signature = appendKey(signature, nil)
			} else {
				signature = appendKey(signature, n.items)
			}
			for _, class := range children {
				signature = binary.AppendUvarint(signature, uint64(class))
			}
			class, known := classes[string(signature)]
			if !known {
				class = len(g.example)
				classes[string(signature)] = class
				g.example = append(g.example, i)
			}
			refined[i] = class
		}
		g.class = refined
	}
}

func (g *termGraph) classesOf(nodes []int) (classes []int) {
	for _, n := range nodes {
		classes = append(classes, g.class[n])
	}
	return classes
}

// addCycles gives an item to each class that lies on a cycle and has none.
func (g *termGraph) addCycles() {
	g.cycleOf = map[int]Item{}
	successors := make([][]int, len(g.example))
	for class, i := range g.example {
		successors[class] = g.classesOf(g.nodes[i].children)
	}
	for i, n := range g.nodes {
		if n.cycle != 0 {
			g.cycleOf[g.class[i]] = n.cycle
		}
	}
	var added []int
	for _, component := range graph.Components(successors) {
		for _, class := range component {
			if (len(component) > 1 || slices.Contains(successors[class], class)) && g.cycleOf[class] == 0 {
				g.cycleOf[class] = cycleKind | Item(len(g.cycles)+len(added))
				added = append(added, class)
			}
		}
	}
	for _, class := range added {
		g.cycles = append(g.cycles, g.body(class))
	}
}

// spell returns the normal form of a class.
func (g *termGraph) spell(class int) []Item {
	if cycle := g.cycleOf[class]; cycle != 0 {
		return []Item{cycle}
	}
	return g.body(class)
}

// body returns the term of a class, with its children in normal form.
func (g *termGraph) body(class int) (items []Item) {
	n := g.nodes[g.example[class]]
	var children [][]Item
	for _, child := range n.children {
		children = append(children, g.spell(g.class[child]))
	}
	if n.isSet {
		return g.spellSet(children)
	}
	for _, it := range n.items {
		if it == hole {
			items = append(items, children[0]...)
			children = children[1:]
		} else {
			items = append(items, it)
		}
	}
	g.budget.Charge(1 + int64(len(items))/itemsPerStep)
	return items
}
