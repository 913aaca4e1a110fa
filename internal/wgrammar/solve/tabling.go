package solve

import (
	"math"

	"github.com/langspec/langspec/internal/flat"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/parse"
	"github.com/langspec/langspec/internal/wgrammar/rope"
)

const (
	// firstLevel is low, so that a search that branches without end cannot starve an easy proof.
	firstLevel = 1
	// lastLevel keeps the level from overflowing.
	lastLevel = math.MaxInt32 / 4
	// deducedAnswers is how many answers a goal may have before it is better to wait for more values.
	deducedAnswers = 16
	// listedAnswers is how many it may have for each level, with effort, unless it feeds on its own
	// answers. Finding two letters in the alphabet, as ALGOL 68 does to tell them apart, takes 351.
	listedAnswers = 512
	// goalSteps is the price of a goal: mostly that of the misses in the cache.
	goalSteps = 8
	// laterGoalSteps is added after the first round, so that a search without end is
	// given up sooner than a long program is.
	laterGoalSteps = 80
	// maxMegabytes bounds the table, the stacks and the protonotions, whatever the limit on steps.
	maxMegabytes = 700
)

// A frame is the evaluation of one goal. It makes passes over the goal's clauses.
type frame struct {
	goal        goalID
	states      int32 // how many states were on the stack before it
	provisional int32 // how many goals were provisional before it
	visit       int32 // the number of this evaluation
	low         int32 // the earliest visit whose unfinished answers this pass has used, as in Tarjan's algorithm
	changed     bool  // a watched goal has gained an answer since this pass began
}

// decide returns the goal of a question, after as many rounds as can tell more.
func (s *search) decide(q question, args []rope.Value) goalID {
	s.level = firstLevel
	step, lastCutOffs := int32(1), 0
	for ; ; s.round++ {
		s.cutOffs = 0
		s.overflowed = false
		id, _ := s.ask(q, args, s.level)
		s.evaluate()
		if !s.goal(id).has(open|limited) || s.level > lastLevel {
			return id
		}
		// Iterative deepening. If this round cut off about as many goals as the last, the
		// search is following a chain, so the step can double. If it cut off many more,
		// the search is branching, and the step is halved.
		switch {
		case 2*s.cutOffs <= 3*lastCutOffs:
			step *= 2
		case s.cutOffs > 4*lastCutOffs:
			step = max(step/2, 1)
		}
		s.level += step
		lastCutOffs = s.cutOffs
	}
}

// evaluate runs until no frame is left.
func (s *search) evaluate() {
	for turn := 1; len(s.frames) > 0; turn++ {
		if turn%1024 == 0 && s.bytes() > maxMegabytes<<20 {
			limit.Abort(limit.Reached("the solver's memory", maxMegabytes, "MB"))
		}
		if s.stack.len() > s.frame().states {
			s.advance()
		} else {
			s.endPass()
		}
		s.budget.Charge(1)
	}
}

func (s *search) frame() *frame { return &s.frames[len(s.frames)-1] }

func (s *search) current() *goal { return s.goal(s.frame().goal) }

func (s *search) argsOf(g *goal) []rope.Value {
	return s.values[g.args:][:s.Patterns[g.pattern].Arity]
}

// ask looks a question up. If its answers are not ready, it starts their
// evaluation, and the caller must come back. If that would take fuel and there
// is none, it returns no goal.
func (s *search) ask(q question, args []rope.Value, fuel int32) (id goalID, ready bool) {
	id, hash := s.find(q, args)
	if id == 0 {
		if fuel < 0 {
			return 0, true
		}
		s.budget.Charge(goalSteps + int64(min(s.round, 1))*laterGoalSteps)
		id = s.newGoal(q, args)
		s.index.Add(hash, int32(id))
		s.enter(id, fuel)
		return id, false
	}
	g := s.goal(id)
	mayTellMore := g.has(open|limited) && fuel >= 0 && (g.round < s.round || g.fuel < fuel)
	switch {
	case g.status == active || g.status == provisional:
		// The goal needs itself. The caller takes the answers so far, and joins its component.
		g.flags |= watched
		s.frame().low = min(s.frame().low, g.low)
	case g.status == stale && fuel < 0:
		return 0, true
	case g.status == stale || mayTellMore:
		if g.status == finished || g.round < s.round {
			s.reopen(id, s.Patterns[g.pattern].Arity)
		}
		s.enter(id, fuel)
		return id, false
	}
	return id, true
}

// enter starts the evaluation of a goal.
func (s *search) enter(id goalID, fuel int32) {
	s.visits++
	g := s.goal(id)
	g.status = active
	g.fuel = fuel
	g.round = s.round
	g.low = s.visits
	f := frame{goal: id, states: s.stack.len(), provisional: int32(len(s.provisional)), visit: s.visits}
	s.frames = append(flat.Room(s.frames, 1), f)
	s.beginPass()
}

// beginPass pushes a state for each clause by which the current goal may derive its node.
func (s *search) beginPass() {
	f, g := s.frame(), s.current()
	f.low = math.MaxInt32
	f.changed = false
	g.flags &^= watched
	switch {
	case g.node == parse.Nowhere:
		clauses := s.Patterns[g.pattern].Empty
		for i := len(clauses) - 1; i >= 0; i-- {
			s.start(g, clauses[i], nil)
		}
	case s.Forest.IsAmbiguous(g.node):
		s.startEveryDerivation(g)
	default:
		var production int
		production, s.children = s.Forest.First(g.node, s.children[:0])
		s.start(g, s.Productions[production], s.children)
	}
}

// startEveryDerivation is apart from beginPass so that only an ambiguous node pays for the iterator.
func (s *search) startEveryDerivation(g *goal) {
	for production, children := range s.Forest.Derivations(g.node) {
		c := s.Productions[production]
		s.start(g, c, children)
		s.budget.Charge(1 + stateSize(c)/2)
	}
}

// endPass is the completion of SLG resolution. Goals that need each other form a
// strongly connected component, whose leader is the one entered first. The others
// stay provisional until the leader makes a pass in which no answer that was
// used has changed. Then they are all finished.
func (s *search) endPass() {
	f, g := *s.frame(), s.current()
	if !g.has(settled) && f.low < f.visit {
		// Not the leader: the caller inherits the dependence.
		g.status = provisional
		g.low = f.low
		s.provisional = append(s.provisional, f.goal)
		s.frames = s.frames[:len(s.frames)-1]
		caller := s.frame()
		caller.low = min(caller.low, f.low)
		caller.changed = caller.changed || f.changed
		return
	}
	component := s.provisional[f.provisional:]
	s.provisional = s.provisional[:f.provisional]
	if g.has(settled) || f.changed {
		// The pass was cut short or must be made again, so the others may lack answers.
		for _, id := range component {
			s.goal(id).status = stale
		}
	} else {
		s.finish(g, component)
	}
	if f.changed && !g.has(settled) {
		s.beginPass()
		return
	}
	g.status = finished
	s.frames = s.frames[:len(s.frames)-1]
}

// finish marks a component as finished. If a later round may tell more of one goal, it may of all.
func (s *search) finish(leader *goal, component []goalID) {
	for _, id := range component {
		leader.flags |= s.goal(id).flags & limited
	}
	for _, id := range component {
		s.goal(id).status = finished
		s.goal(id).flags |= leader.flags & limited
	}
}

// cutOff records that the current goal was not pursued to its end.
func (s *search) cutOff() {
	s.current().flags |= limited
	s.lastCutOff = s.frame().goal
	s.cutOffs++
}

// mostAnswers says how many answers of a goal are kept.
func (s *search) mostAnswers(g *goal) int32 {
	if g.effort == deduce {
		return deducedAnswers
	}
	perLevel := int32(listedAnswers)
	if g.has(watched) {
		perLevel = deducedAnswers
	}
	return perLevel * min(s.level, math.MaxInt32/perLevel)
}

// conclude gives the current goal the answer that the top state has come to, and removes the state.
func (s *search) conclude(st *state, proved bool) {
	f, g := s.frame(), s.current()
	if s.census != nil && s.census.goal == f.goal {
		s.count(st, proved)
		return
	}
	full := g.answers >= s.mostAnswers(g)
	if full && g.has(vacuous) {
		s.stack.truncate(f.states)
		return
	}
	if added := s.addAnswer(st, proved); added && full && !g.has(settled) {
		// One answer that gives no values covers all those that are not kept.
		s.answerTo(f.goal, s.argsOf(g))
		g.flags |= open | vacuous
		if g.effort != deduce {
			s.overflowed = s.overflowed || g.effort == enumerate && g.node != parse.Nowhere
			s.cutOff()
		}
	}
	// Nothing is added to a proof of everything, nor, without effort or room, to knowing nothing.
	if g.has(settled) || g.has(vacuous) && (g.effort == deduce || full) {
		s.stack.truncate(f.states)
	} else {
		s.stack.pop()
	}
}

// addAnswer enters a state's answer for the current goal, and reports whether its values are new.
func (s *search) addAnswer(st *state, proved bool) (added bool) {
	f, g := s.frame(), s.current()
	s.budget.Charge(int64(min(g.answers, fewAnswers)))
	id, added := s.answerTo(f.goal, st.env[:st.Pattern.Arity])
	a := &s.answers[id]
	newlyProved := proved && a.proof == unproved
	if newlyProved {
		a.proof = s.keepProof(st)
	}
	if (added || newlyProved) && g.has(watched) {
		f.changed = true
	}
	givesNoValues := a.args == g.args
	switch {
	case a.proof != unproved && givesNoValues:
		s.settle(g, id)
	case a.proof == unproved && givesNoValues:
		g.flags |= open | vacuous
	case a.proof == unproved:
		g.flags |= open
	}
	return added
}

// keepProof returns the proof that a state is.
func (s *search) keepProof(st *state) proofID {
	if !s.keepProofs {
		return notKept
	}
	s.proofs.pushCopy(st)
	return proofID(s.proofs.len())
}
