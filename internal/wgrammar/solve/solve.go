// Package solve is the solver by letters. It decides whether a forest of the
// skeleton holds a derivation of the W-grammar, however marks may run together.
//
// The method is tabling, as in SLG resolution. A goal is a pattern, a node of the
// forest, and those of the pattern's arguments that are known. Each goal is
// evaluated once, to a set of answers, and kept in a table; nothing backtracks
// into it. Answers always cover every solution, so a goal without any is refuted.
// Goals that need themselves are evaluated to a least fixed point.
//
// A clause solves an equation as soon as one side is known, and asks its members
// in whatever order their values allow, so values flow down, up and sideways. A
// member that needs a value which is not yet known gives an open answer: it
// passes up what it could find, such as the names that it declares, and is asked
// again later.
//
// What could go on for ever (a notion that grows, a set of answers, a guess) is
// cut off with an open answer, at a level that rises from round to round.
//
// The files:
//
//	table.go, tabling.go   the core: goals, answers, fixed points and rounds
//	state.go               a clause on its way to an answer
//	equation.go, call.go   what a state can do for certain
//	growth.go              notions that grow without reading the program
//	stuck.go               what is tried, in order, when nothing certain is left
//	unfold.go, regular.go  two of those: symbolic unfolding, and a regular approximation
//	blame.go, explain.go   why a program is not accepted
//	tree.go, census.go     its tree, and whether there is a second
package solve

import (
	"unsafe"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/lexicon"
	"github.com/langspec/langspec/internal/wgrammar/parse"
	"github.com/langspec/langspec/internal/wgrammar/rope"
	"github.com/langspec/langspec/internal/wgrammar/skeleton"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

// Solver gives programs their verdicts. It is safe for concurrent use: all that a run learns is its own.
type Solver struct {
	skeleton *skeleton.Skeleton
	parser   *parse.Parser
}

// New prepares a skeleton.
func New(k *skeleton.Skeleton, x *lexicon.Lexicon) *Solver {
	return &Solver{skeleton: k, parser: parse.New(k.CFG, x)}
}

// A search is the work on one program.
type search struct {
	*skeleton.Skeleton
	*parse.Program
	table
	store  *rope.Store
	budget *limit.Budget

	// The evaluation under way.
	frames      []frame
	stack       stateStack // the states of all frames
	provisional []goalID
	visits      int32 // how many evaluations have begun
	census      *census

	// The round under way.
	round, level int32
	cutOffs      int          // how often it has cut something off
	lastCutOff   goalID       // the goal in which it last did
	overflowed   bool         // some phrase has had more answers than are kept
	fixedLimit   *limit.Error // a limit that cut something off, and that no round raises

	// What is kept for the outcome.
	blames     []blame
	keepProofs bool
	proofs     stateStack

	// What is kept for states that are stuck.
	linker         *xref.Linker // made when an equation must be cut again
	unfoldingSteps int64        // what is left for unfoldings and approximations that come to nothing
	guesses        map[hyper.Meta]guesses

	// Room to work in.
	args     []rope.Value // of the call in hand
	env      []rope.Value
	original stateStack // the state that is being branched
	children []earley.Node
	matcher
}

// Run parses a program with the skeleton, and solves along the forest.
func (v *Solver) Run(text diag.Text, o engine.RunOptions, budget *limit.Budget) engine.Outcome {
	s := newSearch(v.skeleton, budget)
	s.keepProofs = o.Tree || o.Cover
	cut := func() *lexicon.Reading { return v.parser.Lexicon.Cut(text.String(), s.store, budget) }
	program, failed := v.parser.Parse(text, cut, budget, o.Brief)
	if program == nil {
		return failed
	}
	s.Program = program
	var root *goal
	if err := limit.Catch(func() { root = s.goal(s.decide(question{node: s.Forest.Root(), effort: guess}, nil)) }); err != nil {
		return s.unknown(err)
	}
	switch {
	case root.has(settled):
		return s.accepted(root.first, o)
	case root.answers == 0:
		return s.rejected(root, o.Brief)
	case s.fixedLimit != nil:
		return s.unknown(s.fixedLimit)
	}
	return s.unknown(limit.Reached("the depth of a search", int64(s.level), "levels"))
}

func newSearch(k *skeleton.Skeleton, budget *limit.Budget) *search {
	s := &search{
		Skeleton:       k,
		table:          newTable(),
		store:          rope.NewStore(k.Language, budget),
		budget:         budget,
		blames:         make([]blame, 1),
		unfoldingSteps: budget.Left() / unfoldingShare,
		guesses:        map[hyper.Meta]guesses{},
	}
	s.onSolution = s.keepFirst
	return s
}

// sizeOf returns the memory that a slice holds.
func sizeOf[T any](s []T) int { return cap(s) * int(unsafe.Sizeof(*new(T))) }

// bytes returns the memory that the search holds, beside the forest.
func (s *search) bytes() int {
	return s.table.bytes() + s.stack.bytes() + s.proofs.bytes() + sizeOf(s.frames) + sizeOf(s.blames) + s.store.Bytes()
}
