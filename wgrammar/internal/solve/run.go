package solve

import (
	"strings"
	"sync"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/wgrammar/internal/hyper"
	"github.com/langspec/langspec/wgrammar/internal/lexicon"
	"github.com/langspec/langspec/wgrammar/internal/rope"
	"github.com/langspec/langspec/wgrammar/internal/sieve"
	"github.com/langspec/langspec/wgrammar/internal/skeleton"
)

// The default limit on steps is a few seconds' work, and more for a long program.
const (
	baseSteps = 80_000_000
	mostSteps = 130_000_000
	// bytesPerMillion is the length of program that earns a million steps more.
	bytesPerMillion = 20_000
)

// worthSifting is the number of choices in cutting a program from which the sieve saves more than it costs.
const worthSifting = 256

// Parser gives programs their verdicts. It is safe for concurrent use.
type Parser struct {
	skeleton *skeleton.Skeleton
	lexicon  *lexicon.Lexicon
	grammar  *cfg.Reduced
	earley   *earley.Parser
	sieve    func() *sieve.Sieve
}

// New prepares a skeleton for parsing.
func New(k *skeleton.Skeleton, x *lexicon.Lexicon) *Parser {
	g := cfg.Reduce(k.CFG)
	return &Parser{k, x, g, earley.New(g), sync.OnceValue(func() *sieve.Sieve { return sieve.New(g) })}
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
	budget := o.Work.Budget(min(baseSteps+int64(text.Len()/bytesPerMillion)*1_000_000, mostSteps))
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
	if failed := r.parse(); failed != nil {
		return *failed
	}
	id := s.decide()
	switch root := s.goal(id); {
	case root.flags&settled != 0:
		return r.accepted(root.first)
	case root.answers > 0 || len(s.frames) > 0 || budget.Err() != nil:
		return r.unknown()
	default:
		return r.rejected(root)
	}
}

// parse finds the forest, or the outcome of a program that has none.
func (r run) parse() *engine.Outcome {
	reading, furthest := r.reading, int32(0)
	if r.reading.Forks >= worthSifting && r.parser.sieve() != nil {
		var keep []bool
		keep, furthest = r.parser.sieve().Keep(&reading.Lattice)
		reading = reading.Only(keep)
	}
	forest, failure, err := r.parser.earley.Parse(&reading.Lattice, r.budget)
	if forest != nil {
		r.forest, r.tokens = forest, reading.Tokens
		return nil
	}
	var o engine.Outcome
	if err != nil {
		o = undecided(r.text.At(0, 0), "the program is not parsed by the skeleton", err)
		return &o
	}
	if reading != r.reading {
		// The sieve looks ahead, so only the whole reading shows where the program goes wrong.
		if _, failure, _ = r.parser.earley.Parse(&r.reading.Lattice, r.budget); failure == nil {
			failure = &earley.Failure{Position: furthest}
		}
	}
	o = r.syntaxError(failure)
	return &o
}
