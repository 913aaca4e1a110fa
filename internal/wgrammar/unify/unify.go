package unify

import "slices"

// Equation says that two values are the same.
type Equation [2]*Value

// Condition says that a value is one of a sort.
type Condition struct {
	Value *Value
	Sort  Sort
}

// Solution is one way to solve an equation. It is exact only with the equations
// and conditions that it leaves, which must wait until more is known.
type Solution struct {
	bindings   []binding
	variables  int // how many there are, with the new ones
	Equations  []Equation
	Conditions []Condition
}

type binding struct {
	variable Item
	value    *Value
}

// Apply gives variables the values of a solution that was found in this env, or in the one that it was cloned from.
func (e *Env) Apply(solution *Solution) {
	for len(e.values) < solution.variables {
		e.values = append(e.values, nil)
	}
	for _, b := range solution.bindings {
		e.Bind(b.variable, b.value)
	}
}

// Unify returns the solutions of an equation between two resolved values. It stops once it has found so many.
func (s *Store) Unify(e *Env, a, b *Value, most int) []Solution {
	if a == b {
		return []Solution{{}}
	}
	if a.IsGround() && b.IsGround() && !a.blocks && !b.blocks {
		return nil
	}
	// The commonest case by far: one side is a variable, and the other is known to fit it.
	for _, sides := range [2]Equation{{a, b}, {b, a}} {
		x, single := sides[0].Variable()
		if v := sides[1]; single && s.Belongs(v, x.Sort()) == Always && !(v.Open && slices.Contains(v.Items, x)) {
			return []Solution{{bindings: []binding{{x, v}}}}
		}
	}
	u := &s.unifier
	u.most = most
	u.variables = e.Len()
	u.solutions = nil
	u.solve(a.Items, b.Items, nil)
	return u.solutions
}

// UnifyWhole is Unify, except that a catch-all never ends inside a variable for data.
// So "where THING1 and THING2" does not match inside a nest that declares the operator "and".
func (s *Store) UnifyWhole(e *Env, a, b *Value, most int) []Solution {
	s.unifier.whole = true
	defer func() { s.unifier.whole = false }()
	return s.Unify(e, a, b, most)
}

// A unifier is a backtracking search for the solutions of one equation. The
// sequences that it handles are never changed, so values may share their memory.
type unifier struct {
	*Store
	most      int
	whole     bool // see UnifyWhole
	solutions []Solution

	// The solution so far. Each method leaves it as it found it.
	variables  int
	bound      [][]Item // by variable; nil for none
	trail      []Item   // the variables that are bound
	waiting    [][2][]Item
	conditions []pendingCondition
}

type pendingCondition struct {
	items []Item
	sort  Sort
}

// A continuation is the equations that are still to be solved.
type continuation struct {
	a, b []Item
	next *continuation
}

// A checkpoint is how large the solution so far was at some time.
type checkpoint struct{ variables, trail, waiting, conditions int }

func (u *unifier) checkpoint() checkpoint {
	return checkpoint{u.variables, len(u.trail), len(u.waiting), len(u.conditions)}
}

func (u *unifier) backtrack(to checkpoint) {
	for _, x := range u.trail[to.trail:] {
		u.bound[x.Number()] = nil
	}
	u.variables = to.variables
	u.trail = u.trail[:to.trail]
	u.waiting = u.waiting[:to.waiting]
	u.conditions = u.conditions[:to.conditions]
}

func (u *unifier) fresh(sort Sort) Item {
	u.variables++
	return Variable(sort, u.variables-1)
}

// valueOf returns what an item is bound to, or nil.
func (u *unifier) valueOf(it Item) []Item {
	if it.IsVariable() && it.Number() < len(u.bound) {
		return u.bound[it.Number()]
	}
	return nil
}

// assign binds a variable. For a frozen one, that is left as an equation.
func (u *unifier) assign(x Item, items []Item) {
	if x.IsFrozen() || u.valueOf(x) != nil {
		u.wait([]Item{x}, items)
		return
	}
	for len(u.bound) <= x.Number() {
		u.bound = append(u.bound, nil)
	}
	if items == nil {
		items = []Item{}
	}
	u.bound[x.Number()] = items
	u.trail = append(u.trail, x)
}

func (u *unifier) wait(a, b []Item) { u.waiting = append(u.waiting, [2][]Item{a, b}) }

// replaceAt returns a sequence with other items in place of one.
func (u *unifier) replaceAt(items []Item, at int, others []Item) []Item {
	if at == 0 && len(others) == 0 {
		return items[1:]
	}
	u.budget.Charge(1 + int64(len(items)+len(others))/itemsPerStep)
	return slices.Concat(items[:at], others, items[at+1:])
}

// exposeAt returns a sequence in which no bound variable stands at an index.
func (u *unifier) exposeAt(items []Item, at int) []Item {
	for at < len(items) && u.valueOf(items[at]) != nil {
		items = u.replaceAt(items, at, u.valueOf(items[at]))
	}
	return items
}

// exposeAll returns a sequence without bound variables.
func (u *unifier) exposeAll(items []Item) []Item {
	u.budget.Charge(1 + int64(len(items))/itemsPerStep)
	if !slices.ContainsFunc(items, func(it Item) bool { return u.valueOf(it) != nil }) {
		return items
	}
	var out []Item
	for _, it := range items {
		if value := u.valueOf(it); value != nil {
			out = append(out, u.exposeAll(value)...)
		} else {
			out = append(out, it)
		}
	}
	return out
}

// proceed goes on with the next equation, or records a solution if there is none.
func (u *unifier) proceed(next *continuation) {
	if next != nil {
		u.solve(next.a, next.b, next.next)
		return
	}
	solution := Solution{variables: u.variables}
	for _, c := range u.conditions {
		v := u.intern(u.exposeAll(c.items), true)
		switch u.Belongs(v, c.sort) {
		case Never:
			return
		case Sometimes:
			solution.Conditions = append(solution.Conditions, Condition{v, c.sort})
		}
	}
	for _, x := range u.trail {
		solution.bindings = append(solution.bindings, binding{x, u.intern(u.valueOf(x), true)})
	}
	for _, sides := range u.waiting {
		solution.Equations = append(solution.Equations, Equation{u.intern(sides[0], true), u.intern(sides[1], true)})
	}
	u.solutions = append(u.solutions, solution)
}

// solve finds the ways in which two sequences are the same, and goes on with each.
func (u *unifier) solve(a, b []Item, next *continuation) {
	if len(u.solutions) >= u.most {
		return
	}
	u.budget.Charge(3)
	defer u.backtrack(u.checkpoint())
	a, b, ok := u.cancel(a, b)
	switch {
	case !ok:
	case len(a) == 0 || len(b) == 0:
		if u.vanish(a) && u.vanish(b) {
			u.proceed(next)
		}
	case u.leads(b, a):
		u.split(b, a, next)
	default:
		u.split(a, b, next)
	}
}

// cancel takes off what two sequences both start with, and the words that they
// both end with, until one is empty or starts with a variable. It reports false if they differ.
func (u *unifier) cancel(a, b []Item) (_, _ []Item, ok bool) {
	for len(a) > 0 && len(b) > 0 && a[len(a)-1].IsWord() && b[len(b)-1].IsWord() {
		if a[len(a)-1] != b[len(b)-1] {
			return nil, nil, false
		}
		if u.set != nil && u.sorts[u.root].alphabet.Has(a[len(a)-1]) {
			break // it may close a set, whose members need not match from the end
		}
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	for {
		a, b = u.exposeAt(a, 0), u.exposeAt(b, 0)
		switch {
		case len(a) == 0 || len(b) == 0:
			return a, b, true
		case a[0] == b[0] && u.set != nil && a[0] == u.set.open[0]:
			a, b, ok = u.cancelSets(a, b)
			if !ok {
				return nil, nil, false
			}
		case a[0] == b[0]:
			a, b = a[1:], b[1:]
		case a[0].IsUnknown() || b[0].IsUnknown():
			return a, b, true
		case a[0].isBlock() && (!b[0].isBlock() || a[0] > b[0]) || a[0].isCycle() && b[0].IsWord():
			a = u.replaceAt(a, 0, u.bodyOf(a[0])) // of two blocks, the later may hold the earlier
		case b[0].isBlock() || b[0].isCycle() && a[0].IsWord():
			b = u.replaceAt(b, 0, u.bodyOf(b[0]))
		default:
			return nil, nil, false
		}
	}
}

// vanish makes every item empty, and reports whether it can be.
func (u *unifier) vanish(items []Item) bool {
	for _, it := range items {
		if value := u.valueOf(it); value != nil {
			if !u.vanish(value) {
				return false
			}
		} else if u.mayBeEmpty(it) {
			u.assign(it, nil)
		} else {
			return false
		}
	}
	return true
}

// leads reports whether the first item of a is a better variable to split b with than the reverse.
func (u *unifier) leads(a, b []Item) bool {
	switch {
	case !a[0].IsUnknown() || !b[0].IsUnknown():
		return a[0].IsUnknown()
	case u.sorts[a[0].Sort()].catchAll != u.sorts[b[0].Sort()].catchAll:
		return u.sorts[a[0].Sort()].catchAll
	}
	return len(a) == 1 && len(b) > 1 // a variable that is the whole side can only take all
}

// split is Levi's lemma. The variable x starts a. Either it takes some whole items
// of b; or b starts with a longer variable y, which takes x and more whole items of a.
//
// In "MODE TAG = REFETY int letter a", MODE takes "REFETY int". In
// "MODE TAG = DEC", MODE ends inside DEC, so DEC takes "MODE TAG".
func (u *unifier) split(a, b []Item, next *continuation) {
	ofX := u.scan(a[0], a[1:], b)
	var ofY scan
	if ofX.obstacle == 0 && ofX.endsInsideFirst {
		ofY = u.scan(b[0], b[1:], a)
	}
	if obstacle := max(ofX.obstacle, ofY.obstacle); obstacle != 0 {
		u.getAround(obstacle, a, b, next)
		return
	}
	for _, c := range ofX.cuts {
		u.take(a, &ofX, c, next)
	}
	for _, c := range ofY.cuts {
		if c.at > 1 {
			u.take(b, &ofY, c, next)
		}
	}
}

// take gives the variable that starts a side the items before a cut, and goes on with what follows both.
func (u *unifier) take(side []Item, sc *scan, c cut, next *continuation) {
	defer u.backtrack(u.checkpoint())
	x := side[0]
	items := sc.items[:c.at:c.at]
	for _, at := range slices.Backward(sc.empty) {
		if at < c.at {
			u.vanish(items[at : at+1])
			items = u.replaceAt(items, at, nil)
		}
	}
	if c.holdsItself {
		if !u.bindToItself(x, items) {
			return
		}
	} else {
		u.bind(x, items, c.fits)
	}
	u.solve(side[1:], sc.items[c.at:], next)
}

// bind gives a variable some items. Unless they are sure to fit its sort, that becomes a condition.
func (u *unifier) bind(x Item, items []Item, fits bool) {
	// Of two variables, the wider is bound to the narrower, and any to a frozen one.
	if len(items) == 1 && items[0].IsVariable() && (!fits || x.IsFrozen()) {
		y := items[0]
		if wider := u.Includes(y.Sort(), x.Sort()); wider || x.IsFrozen() {
			items = []Item{x}
			x = y
			fits = wider
		}
	}
	u.assign(x, items)
	if !fits {
		u.conditions = append(u.conditions, pendingCondition{items, x.Sort()})
	}
}

// getAround deals with a variable of one side that may end inside a variable of
// the other, the obstacle. It tries cases, then smaller equations, and else waits.
func (u *unifier) getAround(obstacle Item, a, b []Item, next *continuation) {
	for _, x := range []Item{obstacle, a[0], b[0]} {
		if !x.IsVariable() {
			continue
		}
		// Cases of such a sort come to an end: it is finite, or it is not recursive, since it is no data.
		if info := &u.sorts[x.Sort()]; !info.catchAll && (info.finite || !info.data) {
			before := u.checkpoint()
			for _, alternative := range info.alternatives {
				u.assign(x, renumber(alternative, u.fresh))
				u.solve(a, b, next)
				u.backtrack(before)
			}
			return
		}
	}
	a, b = u.flatten(u.exposeAll(a)), u.flatten(u.exposeAll(b))
	i, j, possible := u.pivot(a, b)
	switch {
	case !possible:
	case i < 0:
		u.wait(a, b)
		u.proceed(next)
	case len(a[i+1:]) == 1 || len(b[j+1:]) == 1: // a variable alone is bound at once, which may settle the other part
		u.solve(a[i+1:], b[j+1:], &continuation{a[:i], b[:j], next})
	default:
		u.solve(a[:i], b[:j], &continuation{a[i+1:], b[j+1:], next})
	}
}

// pivot finds a word that stands at the same place in two sequences, or returns -1.
// If no variable of one side can hold a word, that side shows all its occurrences;
// so if the other shows as many, they pair up, and if it shows more, there is no solution.
func (u *unifier) pivot(a, b []Item) (i, j int, possible bool) {
	hiddenInA, hiddenInB := u.hiddenWords(a), u.hiddenWords(b)
	surplus := map[Item]int{} // of a over b
	for side, items := range [2][]Item{a, b} {
		for _, it := range items {
			if it.IsWord() && !(hiddenInA.Has(it) && hiddenInB.Has(it)) {
				surplus[it] += 1 - 2*side
			}
		}
	}
	for word, more := range surplus {
		if more > 0 && !hiddenInB.Has(word) || more < 0 && !hiddenInA.Has(word) {
			return -1, -1, false
		}
	}
	for i, it := range a {
		if more, counted := surplus[it]; counted && more == 0 {
			return i, slices.Index(b, it), true
		}
	}
	return -1, -1, true
}

// hiddenWords returns the words that may hide in the variables, sets and cycles of a sequence.
func (u *unifier) hiddenWords(items []Item) WordSet {
	words := u.newWordSet()
	if u.set != nil || u.cycleForm != nil {
		words.include(u.sorts[u.root].alphabet)
	}
	for _, it := range items {
		if it.IsUnknown() {
			words.include(u.wordsOf(it))
		}
	}
	return words
}
