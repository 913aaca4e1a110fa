package assume

import (
	"math/rand/v2"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// cycleSamples is how many cycles are tried.
const cycleSamples = 16

// comparesTerms reports whether a claim is that a predicate is the equality of two self-embedding values, such as modes.
// One of any two notions compares their spellings, and is given only normal forms.
func (t *Tester) comparesTerms(a *hyper.Assumption) bool {
	isFlat := func(v hyper.Variable) bool { return t.Language.Info[v.Meta].Class != meta.SelfEmbedding }
	return a.Claim == hyper.Equal && !slices.ContainsFunc(a.Vars, isFlat)
}

// unroll tests that a cycle is the same value when it is unrolled once. The rules must find both
// spellings well formed or neither and, if they do, each predicate that is assumed to mean equality must hold of the two.
func (t *predicateTest) unroll(all []*predicateTest, d *diag.List) {
	s := sampler{lang: t.Language, random: rand.New(rand.NewPCG(3, 3))}
	tried, decided := 0, 0
	for i := 0; i < samples && tried < cycleSamples && t.Work.Stopped() == nil; i++ {
		rolled, unrolled, ok := s.cycle(t.claim)
		if !ok || !s.isValue(t.claim.Vars[0].Meta, rolled) {
			continue
		}
		tried++
		wellFormed := t.byRules([]string{rolled})
		if wellFormed == spec.Unknown {
			continue
		}
		decided++
		// agrees reports a counterexample unless the rules say of some values what they say of the cycle.
		agrees := func(test *predicateTest, values ...string) bool {
			actual := test.byRules(values)
			if actual == wellFormed || actual == spec.Unknown {
				return true
			}
			d.Errorf(t.claim.Pos, diag.FalseAssumption, "by the rules %s but %s, so a cycle is not the same when it is unrolled",
				t.fact([]string{rolled}, wellFormed), test.fact(values, actual))
			return false
		}
		if s.isValue(t.claim.Vars[0].Meta, unrolled) && !agrees(t, unrolled) {
			return
		}
		for _, other := range all {
			applies := wellFormed == spec.Accept && t.comparesTerms(other.claim) &&
				s.isValue(other.claim.Vars[0].Meta, rolled) && s.isValue(other.claim.Vars[1].Meta, unrolled)
			if applies && !agrees(other, rolled, unrolled) {
				return
			}
		}
	}
	if decided == 0 {
		d.Notef(t.claim.Pos, diag.Assumed, "what is assumed of cycles is not tested: the rules decided '%s' for none", t.claim.Text)
	}
}
