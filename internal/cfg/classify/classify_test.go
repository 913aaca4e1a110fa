package classify

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/cfgtest"
	"github.com/langspec/langspec/internal/cfg/parser"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
)

func TestAmbiguityAgreesWithBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 8))
	for range rounds(600) {
		g := cfgtest.Random(r)
		render := func(sentence []cfg.Symbol) (string, bool) {
			if cfgtest.Trees(g, sentence) != 2 {
				t.Fatalf("%s: the witness %s has no two trees", cfgtest.Describe(g), g.Spell(sentence))
			}
			return strings.Join(g.Names(sentence), ""), true
		}
		found := New(parser.New(cfg.Reduce(g)), render).Check(engine.CheckOptions{Work: limit.Work{Steps: 200_000}})
		if slices.ContainsFunc(found.Diagnostics, func(d diag.Diagnostic) bool { return d.Code == diag.Ambiguous }) {
			continue
		}
		for sentence := range cfgtest.Sentences(5) {
			if cfgtest.Trees(g, sentence) == 2 {
				t.Fatalf("%s: the two trees of %s were not found", cfgtest.Describe(g), g.Spell(sentence))
			}
		}
	}
}

func TestAmbiguityIsJudgedAfterPrecedence(t *testing.T) {
	r := rand.New(rand.NewPCG(11, 11))
	for range rounds(600) {
		g := cfgtest.Random(r)
		cfgtest.Rank(r, g)
		p := parser.New(cfg.Reduce(g))
		found := New(p, func([]cfg.Symbol) (string, bool) { return "", true }).Check(engine.CheckOptions{Work: limit.Work{Steps: 200_000}})
		if slices.ContainsFunc(found.Diagnostics, func(d diag.Diagnostic) bool { return d.Code == diag.Ambiguous }) {
			continue
		}
		for sentence := range cfgtest.Sentences(5) {
			for at := range len(sentence) + 1 {
				if p.Ambiguity(sentence, at, limit.Work{}.Budget(1e6)) != nil {
					t.Fatalf("%s (%+v): the two trees of %s were not found", cfgtest.Describe(g), g, g.Spell(sentence))
				}
			}
		}
	}
}

func TestAnEndedContextIsReported(t *testing.T) {
	ended, cancel := context.WithCancel(context.Background())
	cancel()
	c := New(parser.New(cfg.Reduce(cfgtest.Grammar("E=E+E E=n"))), func([]cfg.Symbol) (string, bool) { return "", true })
	warns := func(found engine.Findings, code diag.Code) bool {
		return slices.ContainsFunc(found.Diagnostics, func(d diag.Diagnostic) bool { return d.Code == code && d.Severity == diag.Warning })
	}
	if found := c.Check(engine.CheckOptions{Work: limit.Work{Context: ended}}); !warns(found, diag.Limit) {
		t.Errorf("nothing says that the search was cut short: %v", found.Diagnostics)
	}
	if found := c.Check(engine.CheckOptions{}); !warns(found, diag.Ambiguous) || warns(found, diag.Limit) {
		t.Errorf("the next check is affected: %v", found.Diagnostics)
	}
}
