package solve

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/parse"
	"github.com/langspec/langspec/internal/wgrammar/skeleton"
)

// Past these sizes an equation is not tested against the regular approximation.
const (
	mostStates    = 256
	mostSummaries = 512
)

// A stateSet is some states of one automaton.
type stateSet [mostStates / 64]uint64

func (s *stateSet) add(state int) { s[state/64] |= 1 << (state % 64) }

func (s *stateSet) has(state int) bool { return s[state/64]&(1<<(state%64)) != 0 }

func (s *stateSet) include(other stateSet) {
	for i := range s {
		s[i] |= other[i]
	}
}

func (s stateSet) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// A relation says, for each state, where some protonotions lead from there.
type relation []stateSet

// A summaryKey asks about the values that one argument can have when a pattern derives a node.
type summaryKey struct {
	pattern  *skeleton.Pattern
	node     earley.Node
	argument hyper.Var
}

// An approximation is abstract interpretation of the members of a state. One side of an
// equation is made a finite automaton. A member may have infinitely many values, but they
// do only finitely many things to that automaton, so a least fixed point finds them all.
//
// Take "DRINK with cake = NOTION1 with NOTION2", where NOTION1 derives "c". That may be
// "cake", "cake option", and so on. None leads anywhere from the start, which wants "tea".
type approximation struct {
	*search
	edges   [][]meta.Edge // by state
	closure []stateSet    // by state, with the states after the parts that may end there

	ofMeta    map[hyper.Meta]relation
	summaries map[summaryKey]relation
	keys      []summaryKey
}

// refuteByAutomaton drops a state if the values that its members can have cannot solve one of its equations.
func (s *search) refuteByAutomaton(st *state, _ []hyper.Var) bool {
	if st.effort != deduce {
		return false // it has been tried
	}
	waitedFor := awaited(st)
	isAwaited := func(it hyper.Item) bool { return it.IsVar() && slices.Contains(waitedFor, it.Var) }
	for i, e := range st.Equations {
		for _, sides := range [2][2]hyper.Notion{e.Sides, {e.Sides[1], e.Sides[0]}} {
			if st.parts[i].progress.holds() || s.unfoldingSteps <= 0 || len(sides[0]) < 2 || len(sides[1]) < 2 ||
				slices.ContainsFunc(sides[0], isAwaited) || !slices.ContainsFunc(sides[1], isAwaited) {
				continue
			}
			before := s.budget.Left()
			a := approximation{search: s, ofMeta: map[hyper.Meta]relation{}, summaries: map[summaryKey]relation{}}
			if a.build(s.knownValues(st, hyper.Variables(sides[0])).Apply(sides[0])) && a.refutes(st, sides[1], before-s.unfoldingSteps/2) {
				s.stack.pop()
				return true
			}
			s.unfoldingSteps -= before - s.budget.Left()
		}
	}
	return false
}

// build makes the automaton of a notion: those of its items in a row, then one final state. It reports false if that is too large.
func (a *approximation) build(n hyper.Notion) bool {
	var next []int // by state, where the next item starts if this one may end there; else 0
	for _, it := range n {
		base := len(a.edges)
		if !it.IsVar() {
			for i := range min(len(it.Marks), mostStates) {
				a.edges = append(a.edges, []meta.Edge{{Byte: it.Marks[i], To: int32(base + i + 1)}})
				next = append(next, 0)
			}
			continue
		}
		dfa := a.DFA(it.Meta, meta.Forward)
		for state, edges := range dfa.Edges[:min(len(dfa.Edges), mostStates)] {
			moved := slices.Clone(edges)
			for i := range moved {
				moved[i].To += int32(base)
			}
			a.edges = append(a.edges, moved)
			next = append(next, 0)
			if dfa.Accepting[state] {
				next[base+state] = base + len(dfa.Edges)
			}
		}
	}
	a.edges = append(a.edges, nil)
	next = append(next, 0)
	a.budget.Charge(int64(len(a.edges)))
	if len(a.edges) > mostStates {
		return false
	}
	a.closure = make([]stateSet, len(a.edges))
	for state := range slices.Backward(a.edges) {
		a.closure[state].add(state)
		if next[state] != 0 {
			a.closure[state].include(a.closure[next[state]])
		}
	}
	return true
}

// refutes reports whether no values of a state's members let a notion lead from the first state to the last. It gives up at a floor of the budget.
func (a *approximation) refutes(st *state, n hyper.Notion, floor int64) bool {
	var nodes []earley.Node
	for _, p := range st.calls() {
		nodes = append(nodes, p.node)
	}
	for grew := true; grew; {
		known := len(a.keys)
		if a.compose(n, st.Clause, nodes)[0].has(len(a.edges) - 1) {
			return false // summaries only grow
		}
		grew = len(a.keys) > known
		for i := 0; i < len(a.keys); i++ {
			if len(a.keys) > mostSummaries || a.budget.Left() < floor {
				return false
			}
			grew = a.summarise(a.keys[i]) || grew
		}
	}
	return true
}

// summarise adds to a summary what each clause gives, and reports whether that was anything or needs new summaries.
func (a *approximation) summarise(key summaryKey) (grew bool) {
	summary, known := a.summaries[key], len(a.keys)
	add := func(c *skeleton.Clause, children []earley.Node) {
		nodes := make([]earley.Node, len(c.Calls))
		for i, call := range c.Calls {
			if !call.Pattern.Predicate && len(children) > 0 {
				if a.Width(children[0]) > 0 {
					nodes[i] = children[0]
				}
				children = children[1:]
			}
		}
		for state, reached := range a.compose(definition(c, key.argument), c, nodes) {
			before := summary[state]
			summary[state].include(reached)
			grew = grew || summary[state] != before
		}
	}
	if key.node == parse.Nowhere {
		for _, c := range key.pattern.Empty {
			add(c, nil)
		}
	} else {
		for production, children := range a.Forest.Derivations(key.node) {
			add(a.Productions[production], children)
		}
	}
	return grew || len(a.keys) > known
}

// definition returns what an equation of a clause says that a slot is, or else the slot itself.
func definition(c *skeleton.Clause, slot hyper.Var) hyper.Notion {
	for _, e := range c.Equations {
		for side, n := range e.Sides {
			if x, single := n.Single(); single && x.Var == slot && !e.Guard {
				return e.Sides[1-side]
			}
		}
	}
	return hyper.Notion{{Var: slot, Meta: c.Slots[slot]}}
}

// compose returns the relation of a notion in a clause whose calls derive some nodes.
func (a *approximation) compose(n hyper.Notion, c *skeleton.Clause, nodes []earley.Node) relation {
	result := slices.Clone(relation(a.closure))
	for _, it := range n {
		a.budget.Charge(int64(len(result) * (1 + len(it.Marks)/4)))
		var ofVariable relation
		if it.IsVar() {
			ofVariable = a.variable(it, c, nodes)
		}
		for from, reached := range result {
			var after stateSet
			if it.IsVar() {
				for state := range reached.all() {
					after.include(ofVariable[state])
				}
			} else {
				after = reached
				for i := range len(it.Marks) {
					after = a.step(after, it.Marks[i])
				}
			}
			result[from] = after
		}
	}
	return result
}

func (a *approximation) step(from stateSet, mark byte) (to stateSet) {
	for state := range from.all() {
		for _, e := range a.edges[state] {
			if e.Byte == mark {
				to.include(a.closure[e.To])
			}
		}
	}
	return to
}

// variable returns the relation of a slot: the summary so far of the first call that has it, or else that of its metanotion.
func (a *approximation) variable(it hyper.Item, c *skeleton.Clause, nodes []earley.Node) relation {
	for i, call := range c.Calls {
		if at := slices.Index(call.Args, it.Var); at >= 0 && !nodes[i].IsLeaf() {
			key := summaryKey{call.Pattern, nodes[i], hyper.Var(at)}
			if a.summaries[key] == nil {
				a.summaries[key] = make(relation, len(a.edges))
				a.keys = append(a.keys, key)
			}
			return a.summaries[key]
		}
	}
	if a.ofMeta[it.Meta] == nil {
		a.ofMeta[it.Meta] = a.anyValue(a.DFA(it.Meta, meta.Forward))
	}
	return a.ofMeta[it.Meta]
}

// anyValue returns the relation of all that a metanotion's automaton accepts, by running the two together.
func (a *approximation) anyValue(dfa *meta.DFA) relation {
	type pair struct{ own, ofMeta int32 }
	result := make(relation, len(a.edges))
	for from := range a.edges {
		var work []pair
		seen := map[pair]bool{}
		reach := func(states stateSet, ofMeta int32) {
			for state := range states.all() {
				if p := (pair{int32(state), ofMeta}); ofMeta != meta.Dead && !seen[p] {
					seen[p] = true
					work = append(work, p)
				}
			}
		}
		for reach(a.closure[from], 0); len(work) > 0; work = work[1:] {
			p := work[0]
			a.budget.Charge(1 + int64(len(a.edges[p.own])))
			if dfa.Accepts(p.ofMeta) {
				result[from].add(int(p.own))
			}
			for _, e := range a.edges[p.own] {
				reach(a.closure[e.To], dfa.Step(p.ofMeta, e.Byte))
			}
		}
	}
	return result
}
