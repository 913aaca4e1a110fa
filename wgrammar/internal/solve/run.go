package solve

import (
	"strings"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/wgrammar/internal/hyper"
	"github.com/langspec/langspec/wgrammar/internal/lexicon"
	"github.com/langspec/langspec/wgrammar/internal/rope"
	"github.com/langspec/langspec/wgrammar/internal/skeleton"
)

// The default limit on steps grows with the program, so that a search without
// end is given up within a second or two, and a long program has a few seconds.
const (
	baseSteps    = 30_000_000
	stepsPerByte = 200
	mostSteps    = 120_000_000
)

// Parser gives programs their verdicts. It is safe for concurrent use.
type Parser struct {
	skeleton *skeleton.Skeleton
	lexicon  *lexicon.Lexicon
	grammar  *cfg.Reduced
	earley   *earley.Parser
}

// New prepares a skeleton for parsing.
func New(k *skeleton.Skeleton, x *lexicon.Lexicon) *Parser {
	g := cfg.Reduce(k.CFG)
	return &Parser{k, x, g, earley.New(g)}
}

// A run is one program on its way to a verdict.
type run struct {
	*solver
	parser  *Parser
	text    diag.Text
	reading *lexicon.Reading
	options engine.RunOptions
}

// Run parses a program with the skeleton, and solves along the forest.
func (p *Parser) Run(text diag.Text, o engine.RunOptions) engine.Outcome {
	budget := o.Work.Budget(min(baseSteps+stepsPerByte*int64(text.Len()), mostSteps))
	if text.Len() == 0 || strings.TrimSpace(text.String()) != "" {
		return p.run(text, o, budget)
	}
	// White space alone is the empty program, unless symbols are written so.
	empty := p.run(text.Slice(0, 0), o, budget)
	if empty.Verdict != spec.Accept {
		if other := p.run(text, o, budget); other.Verdict != spec.Reject {
			return other
		}
	}
	return empty
}

func (p *Parser) run(text diag.Text, o engine.RunOptions, budget *limit.Budget) engine.Outcome {
	s := &solver{
		Skeleton: p.skeleton, table: newTable(), store: rope.NewStore(p.skeleton.Language, budget), budget: budget,
		blames: make([]blame, 1), guesses: map[hyper.Meta]guesses{}, fillers: map[hyper.Meta][]string{},
	}
	if s.yield = s.take; o.Tree || o.Cover {
		s.proofs = []int32{}
	}
	r := run{s, p, text, p.lexicon.Cut(text.String(), s.store, budget), o}
	if err := budget.Err(); err != nil {
		return undecided(text.At(0, 0), "the program is not cut into symbols", err)
	}
	forest, failure, err := p.earley.Parse(&r.reading.Lattice, budget)
	switch {
	case err != nil:
		return undecided(text.At(0, 0), "the program is not parsed by the skeleton", err)
	case failure != nil:
		return r.syntaxError(failure)
	}
	s.forest, s.tokens = forest, r.reading.Tokens
	id := s.decide()
	switch root := &s.goals[id]; {
	case root.flags&settled != 0:
		return r.accepted(root.first)
	case root.answers > 0 || len(s.frames) > 0 || budget.Err() != nil:
		return r.unknown()
	default:
		return r.rejected(root)
	}
}
