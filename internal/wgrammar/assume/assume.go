// Package assume tests what a W-grammar assumes against what its rules say.
//
// It is random testing, with a fixed seed. For a claim about a predicate, it draws
// small values, and asks both the solver by words, which trusts the claim, and the
// rules. For cycles it asks the rules about one cycle in two spellings. For all claims
// together, it looks for a short program on which the two solvers differ. A
// counterexample is certain. That none is found proves nothing.
package assume

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/lexicon"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/skeleton"
	"github.com/langspec/langspec/internal/wgrammar/solve"
	"github.com/langspec/langspec/internal/wgrammar/words"
)

const (
	// samples is how often a predicate is tried, and sampleSteps what each solver gets for one try.
	samples     = 128
	sampleSteps = 150_000
	// mostUndecided is how often in a row the solver by letters may fail on a predicate before it is asked no more.
	mostUndecided = 4
	// mostSkipped bounds the samples of one claim that come to no answer.
	mostSkipped = 32
)

// Tester tests the assumptions of one grammar.
type Tester struct {
	Language *meta.Language
	Lexicon  *lexicon.Lexicon
	Work     limit.Work
	// Skeleton compiles the grammar by letters, with another start.
	Skeleton func(*meta.Language) *skeleton.Skeleton
}

func (t *Tester) budget() *limit.Budget {
	work := t.Work
	work.Steps = sampleSteps
	return work.Budget(sampleSteps)
}

// Predicates reports each assumption about a predicate that the rules contradict, or that could not be tested.
func (t *Tester) Predicates(d *diag.List) {
	var claims []*hyper.Assumption
	for _, a := range t.Language.Assumptions {
		if a.Claim != hyper.ByWords && a.Claim != hyper.Set {
			claims = append(claims, a)
		}
	}
	if len(claims) == 0 {
		return
	}
	// One skeleton serves all: its start has each predicate as an alternative.
	lang := t.changed(func(g *hyper.Grammar) { g.Start = startWith(claims) })
	byLetters := t.Skeleton(lang)
	trusting := words.NewProver(lang, t.Lexicon, lang.Assumptions)
	var tests []*predicateTest
	for i, a := range claims {
		test := &predicateTest{Tester: t, claim: a, alternative: lang.Start.Alternatives[i], byLetters: byLetters, trusting: trusting}
		test.doubting = sync.OnceValue(func() *words.Prover {
			others := slices.DeleteFunc(slices.Clone(lang.Assumptions), func(other *hyper.Assumption) bool { return t.isDoubted(other, a) })
			return words.NewProver(lang, t.Lexicon, others)
		})
		test.run(d)
		tests = append(tests, test)
	}
	for _, test := range tests {
		if test.claim.Claim == hyper.Cycle && !d.HasErrors() {
			test.unroll(tests, d)
		}
	}
}

// changed returns the language with a copy of its grammar that has another start, or other assumptions.
func (t *Tester) changed(change func(*hyper.Grammar)) *meta.Language {
	lang, grammar := *t.Language, *t.Language.Grammar
	change(&grammar)
	lang.Grammar = &grammar
	return &lang
}

// isDoubted reports whether an assumption must be left out to test another by words.
// A predicate's own rules are of no use while values are put in normal form, and
// what judges a cycle is often the equality of terms, so that is left out for it too.
func (t *Tester) isDoubted(other, tested *hyper.Assumption) bool {
	return other == tested || tested.Claim == hyper.Cycle && t.comparesTerms(other) ||
		other.Claim == hyper.Set || other.Claim == hyper.SameSet || other.Claim == hyper.Cycle
}

// startWith returns a start rule with one alternative for each claim, whose one member is its predicate.
func startWith(claims []*hyper.Assumption) *hyper.Rule {
	rule := &hyper.Rule{Index: -1}
	for _, a := range claims {
		written := a.Written
		written.Notion = a.Notion.Shift(len(rule.Vars))
		written.Words = hyper.Words(hyper.Notion(a.Words).Shift(len(rule.Vars)))
		rule.Vars = append(rule.Vars, a.Vars...)
		alternative := &hyper.Alternative{Index: -1, Rule: rule, Pos: a.Pos}
		alternative.Members = []*hyper.Member{{Written: written, Alternative: alternative}}
		rule.Alternatives = append(rule.Alternatives, alternative)
	}
	return rule
}

// A predicateTest is the test of one claim.
type predicateTest struct {
	*Tester
	claim       *hyper.Assumption
	alternative *hyper.Alternative
	byLetters   *skeleton.Skeleton
	trusting    *words.Prover
	doubting    func() *words.Prover // by words, without this claim
	undecided   int                  // tries in a row, by letters
}

// run tries the samples until one is a counterexample.
func (t *predicateTest) run(d *diag.List) {
	s := sampler{lang: t.Language, random: rand.New(rand.NewPCG(1, 1))}
	decided := 0
	for i := 0; i < samples && i-decided < mostSkipped; i++ {
		values, ok := s.sample(t.claim)
		if !ok || t.Work.Stopped() != nil {
			continue
		}
		// Every value that is no cycle is well formed. Any other claim is what the trusting solver does.
		claimed := spec.Accept
		if t.claim.Claim != hyper.Cycle {
			claimed = t.trusting.Holds(t.alternative, values, t.budget())
		}
		actual := t.byRules(values)
		if claimed == spec.Unknown || actual == spec.Unknown {
			continue
		}
		decided++
		if claimed != actual {
			t.contradict(values, actual, d)
			return
		}
	}
	if decided == 0 {
		d.Notef(t.claim.Pos, diag.Assumed, "what is assumed of '%s' is not tested: the rules decided none of its samples", t.claim.Text)
	}
}

// byRules decides a sample by letters if that is possible, and otherwise by words, with the other assumptions.
func (t *predicateTest) byRules(values []string) spec.Verdict {
	if t.undecided < mostUndecided {
		verdict := solve.Holds(t.byLetters, t.alternative, values, t.budget())
		if verdict != spec.Unknown {
			t.undecided = 0
			return verdict
		}
		t.undecided++
	}
	verdict := t.doubting().Holds(t.alternative, values, t.budget())
	// Rules that take words apart letter by letter refute nothing by words.
	if verdict == spec.Reject && (t.Language.Assumed(hyper.ByWords) == nil || t.doubting().HasCatchAll(t.alternative)) {
		return spec.Unknown
	}
	return verdict
}

func (t *predicateTest) contradict(values []string, actual spec.Verdict, d *diag.List) {
	claim := fmt.Sprintf("it does not mean %s", t.claim.Claim)
	switch t.claim.Claim {
	case hyper.Table:
		claim = "entries with other keys do matter"
	case hyper.Cycle:
		claim = "it does not tell the well-formed values"
	}
	d.Errorf(t.claim.Pos, diag.FalseAssumption, "by the rules %s, so %s", t.fact(values, actual), claim)
}

// fact says what the rules make of an instance of the predicate.
func (t *predicateTest) fact(values []string, actual spec.Verdict) string {
	instance := t.Language.Write(t.claim.Notion, func(it hyper.Item) string { return values[it.Var] })
	return fmt.Sprintf("'%s' %s", instance, map[spec.Verdict]string{spec.Accept: "holds", spec.Reject: "does not hold"}[actual])
}
