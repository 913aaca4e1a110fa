// Package words is the solver by words. Where the solver by letters knows a value
// in full or not at all, this one computes with hypernotions: values with
// variables in them, which package unify matches word by word.
//
// Every derivation that it finds is one of the grammar, so its accept is proved.
// It misses those in which letters run together into other words, so its reject
// counts only if there can be none, or the spec assumes so.
//
// The rules are compiled to clauses, and to a context-free skeleton that parses
// the program. A goal is a pattern, a node of the forest, and arguments. Goals
// are tabled up to the names of their variables, and those that need themselves
// are evaluated to a least fixed point. An answer gives values to a goal's
// variables. The answers always cover every solution, so a goal without any is
// refuted. An open answer is one that is not proved: it passes up what could be
// found, and the goal is asked again when more is known.
//
// Take "BEGIN A x := 1; MODE A = INT; x := 2 END". The block is first walked with
// its nest unknown. The look-ups and the units wait, and the open answer is the
// declarations, with holes for their modes. It is walked again with that nest,
// and the look-ups fill the holes. The third walk has the whole nest, and proves
// the units.
//
// The files:
//
//	compile.go, pattern.go, skeleton.go   from rules to clauses and a skeleton
//	suffice.go                            the proof that words are enough, where there is one
//	hints.go                              where hints and assumptions apply
//	table.go                              goals and fixed points
//	answer.go, tail.go                    how an answer is made and taken, and how long ones are shared
//	attempt.go, call.go                   one clause on its way to an answer
//	general.go                            what is known of a NOTION, before it is asked for
//	stuck.go                              what is tried, in order, when nothing certain is left
//	assumed.go                            the predicates whose meaning is assumed
//	order.go                              why a set is not taken apart before its members are read
//	merge.go                              one answer in place of many open ones
//	blame.go                              which member answers for a failure
//	explain.go, spell.go, tree.go         the outcome
package words

import (
	"math"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/flat"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/lexicon"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/parse"
	"github.com/langspec/langspec/internal/wgrammar/rope"
	"github.com/langspec/langspec/internal/wgrammar/unify"
)

// compileSteps bounds the compilation, at many times what ALGOL 68 needs. It is fixed, so that every run has the same clauses.
const compileSteps = 60_000_000

// Solver gives programs their verdicts. It is safe for concurrent use: all that a run learns is its own.
type Solver struct {
	*compiled
	parser    *parse.Parser
	longValue int
	err       *limit.Error // what kept the grammar from being compiled
}

// New compiles a grammar that has a start notion. It reports the assumptions that do not fit the metarules, and leaves them out.
func New(lang *meta.Language, x *lexicon.Lexicon, d *diag.List) *Solver {
	v := &Solver{longValue: longValue}
	v.err = limit.Catch(func() {
		v.compiled = compile(lang, x, lang.Assumptions, (*compiler).addStart, limit.Work{}.Budget(compileSteps), d)
		v.parser = parse.New(v.skeleton, x)
	})
	if v.err != nil {
		v.err = limit.Reached("the compilation of a W-grammar by words", compileSteps, "steps")
	}
	return v
}

// WithLongValue returns the solver as it would be if values counted as long from so many items, so that tests need no long programs.
func (v Solver) WithLongValue(items int) *Solver {
	v.longValue = items
	return &v
}

// A search is the work on one program.
type search struct {
	*compiled
	*parse.Program
	store  *unify.Store
	marks  *rope.Store // of the tokens
	budget *limit.Budget

	goals       []*goal
	index       flat.Index
	bytes       int
	stack       []*goal // the goals under way, outermost first
	provisional []*goal
	innermost   []*goal // by pattern, the last of its goals that is under way
	visits      int     // how many evaluations have begun
	changes     int     // how many answers have been added to goals that others had already used

	level      int // rises from round to round, and bounds whatever could go on for ever
	keepProofs bool
	longValue  int // see the constant
	tokens     map[tokenID]*unify.Value
	assumed    map[hyper.Claim]bool // the assumptions that have been used
}

// A tokenID is a match of a pattern symbol.
type tokenID struct {
	terminal    cfg.Symbol
	protonotion rope.Value
}

func newSearch(c *compiled, budget *limit.Budget) *search {
	s := &search{
		compiled:  c,
		store:     unify.NewStore(c.grammar, budget),
		budget:    budget,
		longValue: longValue,
		goals:     []*goal{nil},
		innermost: make([]*goal, len(c.patterns)),
		tokens:    map[tokenID]*unify.Value{},
		assumed:   map[hyper.Claim]bool{},
	}
	for _, sort := range c.contexts {
		s.store.Share(sort)
	}
	return s
}

// Run parses a program with the skeleton, and solves along the forest.
func (v *Solver) Run(text diag.Text, o engine.RunOptions, budget *limit.Budget) engine.Outcome {
	if v.err != nil {
		return parse.Undecided(text.At(0, 0), "the program is not tried", v.err)
	}
	s := newSearch(v.compiled, budget)
	s.marks = rope.NewStore(v.lang, budget)
	s.keepProofs = o.Tree || o.Cover
	s.longValue = v.longValue
	if o.Tree {
		s.longValue = math.MaxInt // a tree needs every value in every proof
	}
	cut := func() *lexicon.Reading {
		return v.parser.Lexicon.Cut(text.String(), s.marks, budget).ByWords(text.String())
	}
	program, outcome := v.parser.Parse(text, cut, budget, o.Brief)
	if program != nil {
		s.Program = program
		outcome = s.outcome(o)
	}
	s.nameAssumptions(&outcome, text)
	return outcome
}

// outcome solves a program that has been parsed.
func (s *search) outcome(o engine.RunOptions) engine.Outcome {
	var root *goal
	err := limit.Catch(func() { root = s.decide(s.patterns[0], s.Forest.Root(), nil) })
	if err == nil && root.settled {
		return s.accepted(root, o)
	}
	s.store.ChargeTo(unlimited()) // a message is bounded by its size
	switch {
	case err != nil && s.level > 1:
		// Later rounds guess at values. What the first one had to wait for says more than the last guess.
		return s.stuck(s.goals[1], err)
	case err != nil:
		return s.unknown(err)
	case len(root.answers) == 0:
		return s.rejected(root, o.Brief)
	}
	return s.stuck(root, &limit.Error{Message: "it waits for values that nothing brings; a hint may be wrong"})
}
