package solve

import (
	"cmp"
	"strings"
	"sync"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/lexicon"
	"github.com/langspec/langspec/internal/wgrammar/rope"
	"github.com/langspec/langspec/internal/wgrammar/sieve"
	"github.com/langspec/langspec/internal/wgrammar/skeleton"
)

// The default limit on steps is a few seconds' work, and more for a long program.
const (
	baseSteps = 80_000_000
	mostSteps = 130_000_000
	// bytesPerMillion is the length of program that earns a million steps more.
	bytesPerMillion = 20_000
)

// byWordsShare divides the limit on steps, to give those of the try by words.
const byWordsShare = 4

// A search that needs more steps than these is not linear, and makes way for the try by words.
const quickSteps, quickStepsPerByte = 1_000_000, 200

// worthSifting is the number of choices in cutting a program from which the sieve saves more than it costs.
const worthSifting = 256

// Parser gives programs their verdicts. It is safe for concurrent use.
type Parser struct {
	skeleton *skeleton.Skeleton
	lexicon  *lexicon.Lexicon
	grammar  *cfg.Reduced
	earley   *earley.Parser
	sieve    func() *sieve.Sieve
	// deliberate lacks the rules that match by accident, and is nil if there are none.
	deliberate *Parser
}

// New prepares a skeleton for parsing. deliberate, which may be nil, is the
// parser for the same skeleton less the rules that match by accident.
func New(k *skeleton.Skeleton, x *lexicon.Lexicon, deliberate *Parser) *Parser {
	g := cfg.Reduce(k.CFG)
	return &Parser{k, x, g, earley.New(g), sync.OnceValue(func() *sieve.Sieve { return sieve.New(g) }), deliberate}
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
//
// Letters can run together in so many ways, in the program or in protonotions,
// that the search is lost among them. So there is also a try by words, which
// leaves those ways out. If it accepts, that is a proof; if not, it is a hint.
func (p *Parser) Run(text diag.Text, o engine.RunOptions) engine.Outcome {
	budget := o.Work.Budget(min(baseSteps+int64(text.Len()/bytesPerMillion)*1_000_000, mostSteps))
	if text.Len() > 0 && strings.TrimSpace(text.String()) == "" {
		return p.runBlank(text, o, budget)
	}
	beside := func(steps int64) *limit.Budget { return limit.Work{Context: o.Work.Context}.Budget(max(steps, 1)) }
	spare, first := beside(budget.Left()/byWordsShare), p.deliberate != nil
	// A tree must say whether another cut gives a second one, so then the full search is not put off.
	if !first && !o.Tree && p.lexicon.HasKeywords() {
		steps := min(quickSteps+quickStepsPerByte*int64(text.Len()), spare.Left()/2)
		if quick := p.start(text, o, beside(steps)).finish(); quick.Verdict != spec.Unknown {
			return quick
		}
		spare.Spend(steps)
		first = true
	}
	var hint *engine.Outcome
	if first {
		if hint = p.byWords(text, o, spare); hint != nil && hint.Verdict == spec.Accept {
			return *hint
		}
	}
	outcome := p.start(text, o, budget).finish()
	if !first && outcome.Verdict == spec.Unknown {
		hint = p.byWords(text, o, spare)
	}
	switch {
	case hint == nil || hint.Verdict == spec.Unknown || outcome.Verdict == spec.Accept:
	case hint.Verdict == spec.Accept || outcome.Verdict == spec.Reject && p.deliberate != nil:
		return *hint
	case outcome.Verdict == spec.Unknown:
		d, cause := &outcome.Diagnostics[0], hint.Diagnostics[0]
		d.Details = append(d.Details, diag.Detail{Pos: cause.Pos, Text: "unless letters run together into other words, the program is rejected: " + cause.Message})
	}
	return outcome
}

// byWords tries a program without cutting up its keywords, and without the rules
// that match by accident. It returns nil if that would make no difference.
func (p *Parser) byWords(text diag.Text, o engine.RunOptions, budget *limit.Budget) *engine.Outcome {
	r := cmp.Or(p.deliberate, p).start(text, o, budget)
	if reading := r.reading.ByWords(text.String()); reading != nil {
		r.reading = reading
	} else if p.deliberate == nil {
		return nil
	}
	outcome := r.finish()
	return &outcome
}

// runBlank takes white space alone for the empty program, unless symbols are written so.
func (p *Parser) runBlank(text diag.Text, o engine.RunOptions, budget *limit.Budget) engine.Outcome {
	empty := p.start(text.Slice(0, 0), o, budget).finish()
	if empty.Verdict != spec.Accept {
		if other := p.start(text, o, budget).finish(); other.Verdict != spec.Reject {
			return other
		}
	}
	return empty
}

// start cuts a program into symbols.
func (p *Parser) start(text diag.Text, o engine.RunOptions, budget *limit.Budget) run {
	s := &solver{
		Skeleton: p.skeleton, table: newTable(), store: rope.NewStore(p.skeleton.Language, budget), budget: budget,
		wastable: budget.Left() / unfoldingShare,
		blames:   make([]blame, 1), guesses: map[hyper.Meta]guesses{}, fillers: map[hyper.Meta][]string{},
	}
	if s.yield = s.take; o.Tree || o.Cover {
		s.proofs = []int32{}
	}
	return run{s, p, text, p.lexicon.Cut(text.String(), s.store, budget), o}
}

// finish takes a program from its symbols to its verdict.
func (r run) finish() engine.Outcome {
	if err := r.budget.Err(); err != nil {
		return undecided(r.text.At(0, 0), "the program is not cut into symbols", err)
	}
	if failed := r.parse(); failed != nil {
		return *failed
	}
	switch root := r.goal(r.decide()); {
	case root.flags&settled != 0:
		return r.accepted(root.first)
	case root.answers > 0 || len(r.frames) > 0 || r.budget.Err() != nil:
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
