package words

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/parse"
	"github.com/langspec/langspec/internal/wgrammar/unify"
)

// An attempt is a clause on its way to an answer. Its env has the clause's
// variables first, then from compiled.slots the goal's, then any that it makes.
type attempt struct {
	goal       *goal
	clause     *clause
	leaf       earley.Node
	env        unify.Env
	equations  []equation
	conditions []unify.Condition
	members    []member // one for each call
	tail       *tail    // the answer of a member that has not been copied

	open       bool // something has been left out, so it can be no proof
	sound      bool // its text has been found to be some phrase, if not yet the one that is wanted
	mismatch   bool // and that is being compared with what is wanted, so any failure now is no fault inside it
	narrowings int  // how often a variable with infinitely many values has been split into cases
	unfoldings int  // how often its cycles have been unfolded
}

// An equation is one that is still to be solved.
type equation struct {
	sides   unify.Equation
	tried   bool  // with these sides
	several bool  // it then had several solutions
	origin  *goal // the phrase that found it, for a finding
}

func (e equation) hasFrozen() bool { return e.sides[0].Frozen+e.sides[1].Frozen > 0 }

// isFinding reports whether an equation says what a frozen variable is, in a way that means the same to every caller.
func (e equation) isFinding() bool { return e.hasFrozen() && !e.sides[0].Open && !e.sides[1].Open }

func (at *attempt) clone() *attempt {
	variant := *at
	variant.env = at.env.Clone()
	variant.equations = slices.Clone(at.equations)
	variant.conditions = slices.Clone(at.conditions)
	variant.members = slices.Clone(at.members)
	return &variant
}

func (at *attempt) equate(a, b *unify.Value) {
	at.equations = append(at.equations, equation{sides: unify.Equation{a, b}})
}

// apply takes one solution of an equation.
func (at *attempt) apply(solution *unify.Solution) {
	at.env.Apply(solution)
	for _, sides := range solution.Equations {
		at.equations = append(at.equations, equation{sides: sides, tried: true})
	}
	at.conditions = append(at.conditions, solution.Conditions...)
}

func (s *search) newAttempt(g *goal, cl *clause) *attempt {
	s.budget.Charge(8 + int64(len(g.variables))/8)
	return &attempt{goal: g, clause: cl, env: unify.NewEnv(s.slots + len(g.variables))}
}

// try runs a clause, whose phrases are these children or, without any, empty.
func (s *search) try(g *goal, cl *clause, children []earley.Node) {
	if s.isDone(g) {
		return
	}
	at := s.newAttempt(g, cl)
	if !s.matchHead(at) {
		return
	}
	for _, claim := range cl.assumes {
		s.assume(claim)
	}
	for _, e := range cl.equations {
		at.equate(s.store.Value(e[0]), s.store.Value(e[1]))
	}
	for _, c := range cl.conditions {
		at.conditions = append(at.conditions, unify.Condition{Value: s.store.Value(c.notion), Sort: c.sort})
	}
	if cl.terminal != nil {
		at.leaf = children[0]
	}
	if cl.readsToken() {
		token := s.token(cl, at.leaf)
		if token == nil {
			return
		}
		at.equate(s.store.Value(withArgs(g.pattern.notion, g.args)), token)
	}
	at.members = s.membersOf(cl, children)
	// The symbols come first: they are cheap, and the names in them settle many an equation.
	for i, call := range cl.calls {
		if call.pattern.lexical && !at.members[i].proved && s.askMember(at, i) == failed {
			return
		}
	}
	s.run(at)
}

// matchHead ties the head of a clause to the arguments of its goal. It reports false if their first words differ.
func (s *search) matchHead(at *attempt) bool {
	for i, arg := range at.goal.args {
		head := at.clause.head[i]
		isFree := len(head) == 1 && head[0].IsVariable() && at.env.ValueOf(head[0]) == nil
		switch {
		case isFree && head[0].Sort() == at.goal.pattern.parameters[i].Sort():
			at.env.Bind(head[0], arg) // the caller answers for the sort of its argument
		case len(head) > 0 && len(arg.Items) > 0 && head[0].IsWord() && arg.Items[0].IsWord() && head[0] != arg.Items[0]:
			return false
		default:
			at.equate(s.store.Value(head), arg)
		}
	}
	return true
}

// membersOf shares some children out among the calls of a clause that are no predicates.
func (s *search) membersOf(cl *clause, children []earley.Node) []member {
	members := make([]member, len(cl.calls))
	for i, call := range cl.calls {
		if call.pattern.predicate || len(children) == 0 {
			continue
		}
		child := children[0]
		children = children[1:]
		members[i].proved = child.IsLeaf() // the parse has proved it
		if from, to := s.Forest.Span(child); from < to {
			members[i].node = child
		}
	}
	return members
}

// token returns the words of the symbol that a pattern has matched, or nil if the key has none that spell it.
// They are those of the key's spell or, where that cuts up a word of the grammar, the fewest that there can be.
func (s *search) token(cl *clause, leaf earley.Node) *unify.Value {
	t := cl.terminal
	id := tokenID{t.Symbol, s.Tokens[leaf.Edge()].Value}
	if v, known := s.tokens[id]; known {
		return v
	}
	s.tokens[id] = nil
	marks := s.marks.String(id.protonotion)
	key := s.store.Value(s.grammar.Items(t.Words, func(v hyper.Var) int { return int(v) }))
	env := unify.NewEnv(len(t.Entry.Vars))
	fits := func(words string) bool {
		items, ok := s.grammar.Words(words)
		if ok && strings.ReplaceAll(words, " ", "") == marks && len(s.store.Unify(&env, key, s.store.Value(items), 1)) > 0 {
			s.tokens[id] = s.store.Value(items)
		}
		return s.tokens[id] != nil
	}
	if !slices.ContainsFunc(t.Protonotions(s.Spelling(leaf), s.budget), fits) {
		fits(s.lang.Spell(marks))
	}
	return s.tokens[id]
}

// run takes an attempt to its answers. It does all that is certain before it
// makes a choice, which is known as the Andorra principle.
func (s *search) run(at *attempt) {
	for !s.isDone(at.goal) && s.propagate(at) && !s.boundNotions(at) {
		switch s.askMembers(at) {
		case failed:
			return
		case unchanged:
			if !s.resolveStuck(at) {
				s.conclude(at)
			}
			return
		}
	}
}

// propagate solves each equation that has one solution, drops the conditions that hold, and reports false if anything fails.
func (s *search) propagate(at *attempt) bool {
	for again := true; again; {
		again = false
		waiting := 0 // so many have been kept, and moved to the front
		for i := 0; i < len(at.equations); i++ {
			e := at.equations[i]
			sides := unify.Equation{s.store.Update(&at.env, e.sides[0]), s.store.Update(&at.env, e.sides[1])}
			switch {
			case e.tried && sides == e.sides:
			case s.equationAwaitsText(at, sides):
				e = equation{sides: sides, origin: e.origin}
			default:
				solutions := s.store.Unify(&at.env, sides[0], sides[1], 2)
				if len(solutions) == 0 {
					s.accuseFinding(at, e)
					return false
				}
				if len(solutions) == 1 {
					version := at.env.Version
					at.apply(&solutions[0])
					again = again || waiting > 0 && at.env.Version != version // the new values may help an earlier equation
					continue
				}
				e = equation{sides, true, true, e.origin}
			}
			at.equations[waiting] = e
			waiting++
		}
		at.equations = at.equations[:waiting]
	}
	undecided := at.conditions[:0]
	for _, c := range at.conditions {
		c.Value = s.store.Update(&at.env, c.Value)
		switch s.store.Belongs(c.Value, c.Sort) {
		case unify.Never:
			return false
		case unify.Sometimes:
			if !slices.Contains(undecided, c) {
				undecided = append(undecided, c)
			}
		}
	}
	at.conditions = undecided
	return true
}

// isComplete reports whether an attempt has nothing left to prove but its conditions.
func (at *attempt) isComplete() bool {
	return !at.open && len(at.equations) == 0 && !slices.ContainsFunc(at.members, func(m member) bool { return !m.proved })
}

// noteStuck remembers a member that an open answer waits for, in case the verdict is unknown.
// One that leads to a predicate is preferred, since a phrase mostly just waits for its context.
func (s *search) noteStuck(at *attempt) {
	g := at.goal
	for i, m := range at.members {
		if m.proved || m.args == nil {
			continue
		}
		call := &at.clause.calls[i]
		onPredicate := call.pattern.predicate || m.goal != nil && m.goal.stuckOnPredicate
		if g.stuckAt == nil || onPredicate && !g.stuckOnPredicate {
			g.stuckAt = &blame{member: call.member, question: question{call.pattern, m.node, m.args}, goal: m.goal, phrase: m.node}
			g.stuckOnPredicate = onPredicate
		}
	}
}

// assume records that a verdict may rest on an assumption.
func (s *search) assume(claim hyper.Claim) { s.assumed[claim] = true }

// isPhrase reports whether a question is about some text.
func (q *question) isPhrase() bool { return q.node != parse.Nowhere }
