// Package solve decides whether a forest of the skeleton holds a derivation of
// the W-grammar.
//
// A goal is a pattern, a node of the forest, and those of the pattern's
// arguments that are known. Each goal is evaluated once, to a set of answers,
// and kept in a table; nothing backtracks into it. A clause solves an equation
// as soon as one side is known, and asks its members in whatever order their
// values allow, so values flow down, up and sideways. A member that needs a
// value which is not yet known gives an open answer: it passes up what it could
// find, such as the names that it declares, and is asked again later.
//
// Answers always cover every solution, so a goal without any is refuted. Goals
// that need themselves are evaluated to a least fixed point. What could go on
// for ever (a notion that grows, a set of answers, a guess) is cut off with an
// open answer at a level that rises from round to round. Before a value is
// guessed, the members that share it are unfolded together, symbolically.
package solve

import (
	"math"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/flat"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/lexicon"
	"github.com/langspec/langspec/internal/wgrammar/rope"
	"github.com/langspec/langspec/internal/wgrammar/skeleton"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

const (
	// firstLevel is low, so that a search that branches without end cannot starve an easy proof.
	firstLevel = 1
	// deducedAnswers is how many answers a goal may have before it is better to wait for more values.
	deducedAnswers = 16
	// listedAnswers is how many it may have for each level, with effort, unless it feeds on its own
	// answers. Finding two letters in the alphabet, as ALGOL 68 does to tell them apart, takes 351.
	listedAnswers = 512
	// newGoal is the price of a goal, in steps: mostly that of the misses in the cache.
	newGoal = 8
	// deeperGoal is added after the first round, so that a search without end is
	// given up sooner than a long program is.
	deeperGoal = 80
	// maxMegabytes bounds the table, the stacks and the protonotions, whatever the limit on steps.
	maxMegabytes = 700
)

type solver struct {
	*skeleton.Skeleton
	table
	forest *earley.Forest
	tokens []lexicon.Token
	store  *rope.Store
	budget *limit.Budget
	linker *xref.Linker // made when an equation must be cut again

	frames  []frame
	stack   []int32  // the states of all frames
	pending []goalID // the provisional goals
	visits  int32
	blames  []blame
	proofs  []int32 // nil unless they are kept
	census  *census

	round, level int32
	frontier     int          // how often this round has cut something off
	crammed      bool         // in this round some phrase has had more answers than are kept
	edge         goalID       // the last goal in which it did
	err          *limit.Error // a fixed limit that cut something off
	wastable     int64        // the steps left for unfoldings that come to nothing
	guesses      map[hyper.Meta]guesses
	fillers      map[hyper.Meta][]string // for variables that a proof leaves free

	scratch, solution []int32
	children          []earley.Node
	matcher
}

// A frame is the evaluation of one goal. Its states lie on the stack above base.
type frame struct {
	goal       goalID
	base       int32
	pending    int32 // how many goals were provisional before it
	visit, low int32
	changed    bool // a watched goal has gained an answer since this pass began
}

// decide returns the goal of the start notion, after as many rounds as can tell more.
func (s *solver) decide() goalID {
	root := question{node: s.forest.Root(), effort: guess}
	step, before := int32(1), 0
	for s.level = firstLevel; ; s.round++ {
		s.frontier, s.crammed = 0, false
		id, ready := s.ask(root, nil, s.level)
		if !ready && !s.evaluate() || s.goal(id).flags&(open|limited) != open|limited || s.level > math.MaxInt32/4 {
			return id
		}
		// A chain is followed twice as far each time, and a bush one step further.
		switch {
		case 2*s.frontier <= 3*before:
			step *= 2
		case s.frontier > 4*before:
			step = max(step/2, 1)
		}
		s.level, before = s.level+step, s.frontier
	}
}

// evaluate runs until no frame is left, and reports false if a limit stopped it.
func (s *solver) evaluate() bool {
	for turn := 1; len(s.frames) > 0; turn++ {
		if turn%1024 == 0 && s.bytes() > maxMegabytes<<20 {
			s.err = limit.Reached("the solver's memory", maxMegabytes, "MB")
			return false
		}
		if f := s.frame(); len(s.stack) > int(f.base) {
			s.advance()
		} else {
			s.leave()
		}
		if !s.budget.Spend(1) {
			return false
		}
	}
	return true
}

func (s *solver) bytes() int {
	return 44*s.goals.Len() + 16*cap(s.answers) + s.index.Bytes() + s.crowded.Bytes() + 24*cap(s.frames) + 24*cap(s.blames) +
		4*(cap(s.values)+cap(s.stack)+cap(s.proofs)) + s.store.Bytes()
}

func (s *solver) frame() *frame { return &s.frames[len(s.frames)-1] }

func (s *solver) current() *goal { return s.goal(s.frame().goal) }

func (s *solver) argsOf(g *goal) []rope.Value {
	return s.values[g.args:][:s.Patterns[g.pattern].Arity]
}

// ask looks a question up. If its answers are not ready, it starts their
// evaluation, and the caller must come back; or, without fuel, it returns no goal.
func (s *solver) ask(q question, args []rope.Value, fuel int32) (id goalID, ready bool) {
	id, hash := s.find(q, args)
	if id == 0 {
		if fuel < 0 {
			return 0, true
		}
		s.budget.Spend(newGoal + int64(min(s.round, 1))*deeperGoal)
		id = s.newGoal(q, args)
		s.index.Add(hash, int32(id))
		s.enter(id, fuel)
		return id, false
	}
	switch g := s.goal(id); {
	case g.status == active || g.status == provisional:
		g.flags |= watched
		s.frame().low = min(s.frame().low, g.low)
	case g.status == stale && fuel < 0:
		return 0, true
	case g.status == stale || g.flags&(open|limited) == open|limited && fuel >= 0 && (g.round < s.round || g.fuel < fuel):
		if g.status == finished || g.round < s.round {
			s.reopen(id, s.Patterns[g.pattern])
		}
		s.enter(id, fuel)
		return id, false
	}
	return id, true
}

func (s *solver) enter(id goalID, fuel int32) {
	s.visits++
	g := s.goal(id)
	g.status, g.fuel, g.round, g.low = active, fuel, s.round, s.visits
	s.frames = append(flat.Room(s.frames, 1), frame{goal: id, base: int32(len(s.stack)), pending: int32(len(s.pending)), visit: s.visits})
	s.begin()
}

// begin starts a pass over the clauses of the current goal.
func (s *solver) begin() {
	f, g := s.frame(), s.current()
	f.low, f.changed = math.MaxInt32, false
	g.flags &^= watched
	switch {
	case g.node == nowhere:
		clauses := s.Patterns[g.pattern].Empty
		for i := len(clauses) - 1; i >= 0; i-- {
			s.start(g, clauses[i], nil)
		}
	case s.forest.IsAmbiguous(g.node):
		s.startAll(g)
	default:
		var production int
		production, s.children = s.forest.First(g.node, s.children[:0])
		s.start(g, s.Productions[production], s.children)
	}
}

func (s *solver) startAll(g *goal) {
	for production, children := range s.forest.Derivations(g.node) {
		c := s.Productions[production]
		if s.start(g, c, children); !s.budget.Spend(1 + int64(size(c))/2) {
			return
		}
	}
}

// leave ends a pass. A goal that has used the answers of an active one stays
// provisional. The earliest goal of such a circle repeats its pass until no
// answer that was used has changed, and then finishes them all.
func (s *solver) leave() {
	f, g := *s.frame(), s.current()
	circle := s.pending[f.pending:]
	switch {
	case g.flags&settled == 0 && f.low < f.visit:
		g.status, g.low = provisional, f.low
		s.pending, s.frames = append(s.pending, f.goal), s.frames[:len(s.frames)-1]
		caller := s.frame()
		caller.low, caller.changed = min(caller.low, f.low), caller.changed || f.changed
		return
	case g.flags&settled != 0 || f.changed:
		for _, id := range circle {
			s.goal(id).status = stale
		}
	default:
		var shared flags
		for _, id := range circle {
			shared |= s.goal(id).flags & limited
		}
		g.flags |= shared
		for _, id := range circle {
			s.goal(id).status = finished
			s.goal(id).flags |= g.flags & limited
		}
	}
	s.pending = s.pending[:f.pending]
	if g.flags&settled == 0 && f.changed {
		s.begin()
		return
	}
	g.status, s.frames = finished, s.frames[:len(s.frames)-1]
}

// cutOff records that the current goal was not pursued to its end.
func (s *solver) cutOff() {
	s.current().flags |= limited
	s.edge = s.frame().goal
	s.frontier++
}

// conclude takes the answer that a state has come to, and removes the state.
func (s *solver) conclude(st state, proved bool) {
	f, g := s.frame(), s.current()
	if s.census != nil && s.census.goal == f.goal {
		s.count(st, proved)
		return
	}
	args, most := st.env[:st.Pattern.Arity], int32(deducedAnswers)
	if g.effort != deduce {
		if g.flags&watched == 0 {
			most = listedAnswers
		}
		most *= min(s.level, math.MaxInt32/most)
	}
	crowded := g.answers >= most
	if crowded && g.flags&vacuous != 0 {
		s.stack = s.stack[:f.base]
		return
	}
	s.budget.Spend(int64(min(g.answers, fewAnswers)))
	id, added := s.answerTo(f.goal, args)
	a := &s.answers[id]
	if added || proved && a.proof == 0 {
		f.changed = f.changed || g.flags&watched != 0
	}
	if proved && a.proof == 0 {
		a.proof = s.keepProof(st)
	}
	switch whole := a.args == g.args; {
	case a.proof != 0 && whole:
		g.flags, g.first, g.last, g.answers, a.next = settled, id, id, 1, 0
	case a.proof == 0 && whole:
		g.flags |= open | vacuous
	case a.proof == 0:
		g.flags |= open
	}
	if crowded && added && g.flags&settled == 0 {
		s.answerTo(f.goal, s.argsOf(g))
		if g.flags |= open | vacuous; g.effort != deduce {
			s.crammed = s.crammed || g.effort == enumerate && g.node != nowhere
			s.cutOff()
		}
	}
	// Nothing is added to a proof of everything, nor, without effort, to knowing nothing.
	if s.drop(st); g.flags&settled != 0 || g.flags&vacuous != 0 && (g.effort == deduce || crowded) {
		s.stack = s.stack[:f.base]
	}
}

func (s *solver) keepProof(st state) int32 {
	if s.proofs == nil {
		return 1
	}
	s.proofs = append(flat.Room(s.proofs, len(st.all)), st.all...)
	return int32(len(s.proofs))
}
