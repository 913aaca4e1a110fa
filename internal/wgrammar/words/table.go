package words

import (
	"math"
	"slices"
	"unsafe"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/parse"
	"github.com/langspec/langspec/internal/wgrammar/unify"
)

const (
	// goalSteps is the price of a goal, so that a step takes about as long as one of the solver by letters.
	goalSteps = 30
	// answersPerLevel bounds the answers of a goal.
	answersPerLevel = 128
	// lastLevel ends the rounds of a search that no limit on steps has ended.
	lastLevel = 1 << 20
	// deepestGoal bounds the call stack. A statement of a block is one or two goals deep.
	deepestGoal = 100_000
	// maxMegabytes bounds the table and the values, whatever the limit on steps.
	maxMegabytes = 700
)

// A question asks which values of its variables let a pattern derive a node.
type question struct {
	pattern *pattern
	node    earley.Node
	args    []*unify.Value // their variables are numbered as they first occur, from compiled.slots
}

// A status is how far the evaluation of a goal has come.
type status uint8

const (
	stale       status = iota // to be evaluated, keeping the answers that it has
	active                    // being evaluated
	provisional               // evaluated, with the answers so far of an active goal
	finished
)

// A goal is a question in the table.
type goal struct {
	question
	variables notion
	frozen    int32 // how many frozen variables it has: the size of what its context leaves unknown

	answers []*answer
	settled bool // it is proved, whatever its variables are
	vacuous bool // an open answer gives no variable a value, so the goal rules nothing out
	limited bool // a later round may tell more
	watched bool // its answers were used before they were all found
	merged  bool // one open answer stands for several
	probing bool // its clauses ask even for the members that hints hold back

	status status
	level  int   // of its evaluation
	visit  int   // the number of that evaluation
	low    int   // the earliest visit whose unfinished answers it has used, as in Tarjan's algorithm
	outer  *goal // the goal of its pattern that was innermost before it
	growth int   // how often its pattern has been asked with larger arguments, on the same text, on the way here

	sound            bool // see blame.sound
	blame            *blame
	stuckAt          *blame         // a member that it waits for
	stuckOnPredicate bool           // that member is a predicate, or waits for one
	onProof          func(*attempt) // takes the proofs of a goal that is not in the table
}

func (g *goal) isOpen() bool {
	return slices.ContainsFunc(g.answers, func(a *answer) bool { return !a.proved })
}

// decide returns the goal of a question without variables, after as many rounds as can tell more.
func (s *search) decide(p *pattern, node earley.Node, args []*unify.Value) *goal {
	for s.level = 1; ; s.level *= 2 {
		g := s.ask(question{p, node, args}, nil, 0)
		if g.settled || !g.isOpen() || !g.limited || s.level >= lastLevel {
			return g
		}
	}
}

// find returns the goal of a question, if there is one, and the hash to enter it by.
func (s *search) find(q question) (*goal, uint32) {
	const golden = 0x9E3779B97F4A7C15
	h := (uint64(q.node)<<24 ^ uint64(q.pattern.index)) * golden
	for _, v := range q.args {
		h = (h>>32 ^ h ^ uint64(v.ID)) * golden
	}
	hash := uint32(h >> 32)
	for id := range s.index.Find(hash) {
		if g := s.goals[id]; g.pattern == q.pattern && g.node == q.node && slices.Equal(g.args, q.args) {
			return g, hash
		}
	}
	return nil, hash
}

func newGoal(q question, variables notion) *goal {
	g := &goal{question: q, variables: variables}
	for _, v := range q.args {
		g.frozen = max(g.frozen, v.Frozen)
	}
	return g
}

// ask returns the goal of a question, with all the answers that can be had now.
func (s *search) ask(q question, variables notion, growth int) *goal {
	g, hash := s.find(q)
	if g == nil {
		s.budget.Charge(goalSteps)
		s.count(int(unsafe.Sizeof(*g)) + int(unsafe.Sizeof(q.args[0]))*(len(q.args)+len(variables)))
		g = newGoal(q, variables)
		s.index.Add(hash, int32(len(s.goals)))
		s.goals = append(s.goals, g)
	}
	if g.status != active && g.limited && g.level < s.level && g.isOpen() {
		// What was left open is tried harder. What was proved stays.
		g.answers = slices.DeleteFunc(g.answers, func(a *answer) bool { return !a.proved })
		g.vacuous = false
		g.limited = false
		g.status = stale
	}
	if g.status == stale {
		g.growth = growth
		s.evaluate(g)
	}
	if g.status != finished {
		// The goal needs itself. The caller takes the answers so far, and joins its component.
		g.watched = true
		caller := s.stack[len(s.stack)-1]
		caller.low = min(caller.low, g.low, g.visit)
	}
	return g
}

// count adds to the memory in use.
func (s *search) count(bytes int) {
	s.bytes += bytes
	if s.bytes+s.store.Bytes() > maxMegabytes<<20 {
		limit.Abort(limit.Reached("the solver's memory", maxMegabytes, "MB"))
	}
}

// evaluate finds the answers of a goal. Goals that need each other form a strongly
// connected component, whose leader is the one entered first. The others stay
// provisional until the leader makes a pass in which no answer that was used has changed.
func (s *search) evaluate(g *goal) {
	if len(s.stack) >= deepestGoal {
		limit.Abort(limit.Reached("the depth of goals", deepestGoal, "goals"))
	}
	g.status = active
	g.level = s.level
	s.visits++
	g.visit = s.visits
	g.outer = s.innermost[g.pattern.index]
	s.innermost[g.pattern.index] = g
	s.stack = append(s.stack, g)
	first := len(s.provisional)
	for g.status == active {
		changes := s.changes
		g.low = math.MaxInt
		g.watched = false
		s.pass(g)
		component := s.provisional[first:]
		switch {
		case g.low < g.visit && !g.settled:
			g.status = provisional
			s.provisional = append(s.provisional, g)
			continue
		case g.settled || s.changes != changes:
			// The pass was cut short or must be made again, so the others may lack answers.
			for _, other := range component {
				other.status = stale
			}
			if g.settled {
				g.status = finished
			}
		default:
			s.finish(g, component)
		}
		s.provisional = s.provisional[:first]
		s.changes = changes
	}
	s.stack = s.stack[:len(s.stack)-1]
	s.innermost[g.pattern.index] = g.outer
}

// finish marks a component as finished. If a later round may tell more of one goal, it may of all.
func (s *search) finish(leader *goal, component []*goal) {
	for _, g := range component {
		leader.limited = leader.limited || g.limited
	}
	for _, g := range component {
		g.status = finished
		g.limited = leader.limited
	}
	leader.status = finished
	if len(component) == 0 && !leader.watched {
		s.reduceChoice(leader)
	}
}

// pass tries each clause by which a goal may derive its node.
func (s *search) pass(g *goal) {
	if s.decideByMeaning(g) {
		return
	}
	if g.node == parse.Nowhere {
		for _, cl := range g.pattern.empty {
			s.try(g, cl, nil)
		}
		return
	}
	if !s.Forest.IsAmbiguous(g.node) {
		var buffer [4]earley.Node
		production, children := s.Forest.First(g.node, buffer[:0])
		for _, cl := range s.productions[production] {
			s.try(g, cl, children)
		}
		return
	}
	for production, children := range s.Forest.Derivations(g.node) {
		for _, cl := range s.productions[production] {
			s.try(g, cl, children)
		}
		if s.isDone(g) {
			return
		}
	}
}

// isDone reports whether a goal needs no more answers: it is proved, or it has too many.
func (s *search) isDone(g *goal) bool {
	return g.settled || g.vacuous && len(g.answers) > answersPerLevel*s.level
}
