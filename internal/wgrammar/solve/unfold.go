package solve

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/parse"
	"github.com/langspec/langspec/internal/wgrammar/rope"
	"github.com/langspec/langspec/internal/wgrammar/skeleton"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

const (
	// unfoldingShare divides the limit on steps, to give what unfoldings that come to nothing may waste in all.
	unfoldingShare = 16
	// usefulDiscount divides the steps of the others, so that they too leave half of the limit to the solver.
	usefulDiscount = 8
	// longestUnfolded is the length, in bytes, from which an unfolding treats a known value as unknown.
	longestUnfolded = 1 << 10
	// deepestUnfolding bounds the members unfolded on one way, and so the call stack.
	deepestUnfolding = 1 << 12
	// carrySteps is the price, in steps, of carrying a member or an equation along.
	carrySteps = 8
)

// An unfolding follows several members at once, with hypernotions for values. It
// is conjunctive partial deduction: SLD resolution on the members together.
// Each member alone may have too many answers, as a list of names has with any
// type for each, while together they have one or none. It may forget conditions
// but never adds one, so what it finds covers every solution; the solver proves it.
// It does not count brackets, and so cannot do all that type inference does.
type unfolding struct {
	*search
	fresh hyper.Var
	floor int64            // what is left of the budget when it gives up
	found [][]hyper.Notion // the values of the wanted variables; in each, some are protonotions
}

// A conjunction is what is still to hold on one way.
type conjunction struct {
	wanted    []hyper.Notion // what the shared variables have become
	members   []instance
	equations []xref.Equation
}

// An instance is a pattern with hypernotions for its arguments, and the phrase that it must derive.
type instance struct {
	pattern *skeleton.Pattern
	args    []hyper.Notion
	node    earley.Node
}

// unfoldWithEquations unfolds the members that wait for a variable of an unsolved
// equation. In "TYPE x equals int y or TYPE x is in SCOPE = CLAIM1 or CLAIM2", only the
// equation keeps "where CLAIM1" from being any claim at all. So this is tried
// before the members are asked to enumerate their answers.
func (s *search) unfoldWithEquations(st *state, _ []hyper.Var) bool {
	if st.effort != deduce {
		return false
	}
	var tied []hyper.Var
	for i, p := range st.equations() {
		if e := &st.Equations[i]; !p.progress.holds() && len(e.Sides[0]) > 1 && len(e.Sides[1]) > 1 {
			for _, it := range hyper.Variables(e.Sides[:]...) {
				tied = append(tied, it.Var)
			}
		}
	}
	return s.unfold(st, slices.DeleteFunc(awaited(st), func(v hyper.Var) bool { return !slices.Contains(tied, v) }))
}

// unfoldTogether unfolds members that wait for the same variable, after they have been asked to enumerate their answers.
func (s *search) unfoldTogether(st *state, _ []hyper.Var) bool {
	if st.effort != enumerate {
		return false
	}
	var shared []hyper.Var
	variables := awaited(st)
	for i, v := range variables {
		if slices.Contains(variables[:i], v) && !slices.Contains(shared, v) {
			shared = append(shared, v)
		}
	}
	return s.unfold(st, shared)
}

// unfold replaces a state by one for each value that its members and equations leave for one of some variables, if it can find them all.
func (s *search) unfold(st *state, shared []hyper.Var) bool {
	if len(shared) == 0 || s.unfoldingSteps <= 0 {
		return false
	}
	before := s.budget.Left()
	u := unfolding{search: s, floor: before - s.unfoldingSteps/2}
	c, solvable := u.conjunctionOf(st, shared)
	complete := !solvable || u.explore(c, 0)
	spent := before - s.budget.Left()
	if !complete {
		s.unfoldingSteps -= spent + 1
		return false
	}
	s.unfoldingSteps -= spent / usefulDiscount
	slots := st.Slots
	s.branch(st, func(push func() state) {
		for _, values := range u.found {
			i := slices.IndexFunc(values, isGround)
			marks, _ := values[i].Ground()
			value := s.store.Of(marks)
			if s.store.Belongs(value, slots[shared[i]]) {
				push().env[shared[i]] = value
			}
		}
	})
	return true
}

// conjunctionOf returns what a state still waits for, and false if its equations have no solution.
func (u *unfolding) conjunctionOf(st *state, wanted []hyper.Var) (c conjunction, solvable bool) {
	env := u.variables(st.Slots, nil)
	for v, value := range st.env {
		if value != rope.Unknown && u.store.Len(value) < longestUnfolded {
			env[hyper.Var(v)] = hyper.Proto(u.store.String(value))
		}
	}
	for _, v := range wanted {
		c.wanted = append(c.wanted, env[v])
	}
	for i, p := range st.calls() {
		if !p.progress.holds() {
			c.members = append(c.members, instanceOf(st.Calls[i], env, p.node))
		}
	}
	return u.impose(c, equationsOf(st.Clause, env))
}

func isGround(n hyper.Notion) bool {
	_, ok := n.Ground()
	return ok
}

// awaited lists the variables that members wait for, each as often as one does.
func awaited(st *state) (variables []hyper.Var) {
	for i, call := range st.Calls {
		for _, v := range call.Args {
			if !st.calls()[i].progress.holds() && st.env[v] == rope.Unknown {
				variables = append(variables, v)
			}
		}
	}
	return variables
}

// variables gives the first slots of a clause these arguments, and the rest new variables.
func (u *unfolding) variables(slots []hyper.Meta, args []hyper.Notion) hyper.Substitution {
	env := hyper.Substitution{}
	for v, m := range slots {
		if v < len(args) {
			env[hyper.Var(v)] = args[v]
		} else {
			env[hyper.Var(v)] = hyper.Notion{{Var: u.fresh, Meta: m}}
			u.fresh++
		}
	}
	return env
}

func instanceOf(call skeleton.Call, env hyper.Substitution, node earley.Node) instance {
	member := instance{pattern: call.Pattern, node: node}
	for _, v := range call.Args {
		member.args = append(member.args, env[v])
	}
	return member
}

func equationsOf(c *skeleton.Clause, env hyper.Substitution) (equations []xref.Equation) {
	for _, e := range c.Equations {
		if !e.Guard {
			equations = append(equations, xref.Equation{Left: env.Apply(e.Sides[0]), Right: env.Apply(e.Sides[1])})
		}
	}
	return equations
}

// explore unfolds the members in turn, so that an endless one hides no other. It
// reports whether every way has failed or come to a value.
func (u *unfolding) explore(c conjunction, depth int) bool {
	if slices.ContainsFunc(c.wanted, isGround) {
		same := func(values []hyper.Notion) bool { return slices.EqualFunc(values, c.wanted, slices.Equal) }
		if !slices.ContainsFunc(u.found, same) {
			u.found = append(u.found, c.wanted)
		}
		return len(u.found) <= fewValues
	}
	if len(c.members) == 0 || depth == deepestUnfolding || u.budget.Left() <= u.floor {
		return false
	}
	member := c.members[0]
	if member.node == parse.Nowhere {
		for _, clause := range member.pattern.Empty {
			if !u.use(c, clause, nil, depth) {
				return false
			}
		}
		return true
	}
	for production, children := range u.Forest.Derivations(member.node) {
		if !u.use(c, u.Productions[production], children, depth) {
			return false
		}
	}
	return true
}

// use goes on with the members of a clause in place of the first member.
func (u *unfolding) use(c conjunction, clause *skeleton.Clause, children []earley.Node, depth int) bool {
	env := u.variables(clause.Slots, c.members[0].args)
	equations := equationsOf(clause, env)
	if clause.Token != nil {
		marks := u.store.String(u.Tokens[children[0].Edge()].Value)
		equations = append(equations, xref.Equation{Left: hyper.Proto(marks), Right: env.Apply(clause.Token)})
	}
	c.members = slices.Clone(c.members[1:])
	for _, call := range clause.Calls {
		node := parse.Nowhere
		if !call.Pattern.Predicate && len(children) > 0 {
			node = children[0]
			children = children[1:]
			if node.IsLeaf() || call.Pattern.Plain {
				continue
			}
			if u.Width(node) == 0 {
				node = parse.Nowhere
			}
		}
		// A member that is known in full can tell nothing of the rest.
		member := instanceOf(call, env, node)
		if slices.ContainsFunc(member.args, func(n hyper.Notion) bool { return !isGround(n) }) {
			c.members = append(c.members, member)
		}
	}
	u.budget.Charge(int64(carrySteps * (len(clause.Slots) + len(c.members) + 1)))
	c, ok := u.impose(c, equations)
	return !ok || u.explore(c, depth+1)
}

// impose adds equations, and replaces each variable that one of their pieces
// defines. It reports false if they have no solution.
func (u *unfolding) impose(c conjunction, equations []xref.Equation) (_ conjunction, ok bool) {
	c.equations = slices.Clone(c.equations)
	for len(equations) > 0 && u.budget.Left() > max(u.floor, 0) {
		pieces, ok := u.cut(equations[0])
		if !ok {
			return c, false
		}
		equations = equations[1:]
		at := slices.IndexFunc(pieces, func(e xref.Equation) bool { return u.definition(e) != nil })
		if at < 0 {
			c.equations = append(c.equations, pieces...)
			continue
		}
		// Put the definition in everywhere. Equations that were set aside may now be cut further.
		s := u.definition(pieces[at])
		equations = slices.Concat(pieces[:at], pieces[at+1:], equations, c.equations)
		for i, e := range equations {
			equations[i] = xref.Equation{Left: u.apply(s, e.Left), Right: u.apply(s, e.Right)}
		}
		c = conjunction{wanted: u.applyAll(s, c.wanted), members: slices.Clone(c.members)}
		for i := range c.members {
			c.members[i].args = u.applyAll(s, c.members[i].args)
		}
	}
	return c, true
}

// definition returns what an equation says that a variable is. Of two variables it keeps the narrower.
func (u *unfolding) definition(e xref.Equation) hyper.Substitution {
	x, left := e.Left.Single()
	y, right := e.Right.Single()
	switch {
	case right && e.Left.Count(y.Var) == 0 && (!left || u.Info[x.Meta].Count <= u.Info[y.Meta].Count):
		return hyper.Substitution{y.Var: e.Left}
	case left && e.Right.Count(x.Var) == 0:
		return hyper.Substitution{x.Var: e.Right}
	}
	return nil
}

func (u *unfolding) apply(s hyper.Substitution, n hyper.Notion) hyper.Notion {
	if u.budget.Left() <= u.floor {
		return n // the variable stays as one that nothing ties, and the notion doubles no more
	}
	n = s.Apply(n)
	u.budget.Charge(int64(carrySteps + len(n) + n.Size()/4))
	return n
}

func (u *unfolding) applyAll(s hyper.Substitution, notions []hyper.Notion) []hyper.Notion {
	notions = slices.Clone(notions)
	for i, n := range notions {
		notions[i] = u.apply(s, n)
	}
	return notions
}
