package check

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

// The oracle lists the values that each alternative of U makes, with one more
// level of U inside. An alternative is used if one of those is a value of T, and
// must then not be reported.
func TestUnusedAlternativesAgainstAllValues(t *testing.T) {
	forms := []string{"int", "bool", "ref X", "row X", "ref int", "pair X X", "X array"}
	reported := 0
	for seed := range uint64(150) {
		r := rand.New(rand.NewPCG(seed, 2))
		metarule := func(name string) string {
			alternatives := []string{"int"}
			for range 1 + r.IntN(2) {
				alternatives = append(alternatives, strings.ReplaceAll(forms[r.IntN(len(forms))], "X", name))
			}
			return name + " :: " + strings.Join(alternatives, "; ") + ". "
		}
		metarules := metarule("T") + metarule("U")
		var d diag.List
		file := spec.Parse(diag.NewSource("spec", "langspec: w-grammar\nmetarules: '"+metarules+"'\nhyperrules: 's : T t, T ok. T t : . U ok : .'"), &d)
		lang := meta.New(hyper.Read(file, &d))
		budget := limit.Work{}.Budget(10_000_000)
		c := &Checker{Linker: xref.New(lang, nil, budget)}
		valuesOfT, _ := lang.First(0, 100, budget)
		valuesOfU, _ := lang.First(1, 10, budget)

		for _, a := range c.unusedAlternatives(c.findMatches()) {
			reported++
			alternative := lang.Metanotions[a.meta].Sources[a.index]
			if a.meta == 0 {
				t.Errorf("%s: every value of T matches 'T t', but not %s", metarules, alternative.Text)
			}
			for _, inner := range valuesOfU {
				value, _ := hyper.Substitution{0: hyper.Proto(inner)}.Apply(alternative.Notion).Ground()
				if slices.Contains(valuesOfT, value) {
					t.Errorf("%s: %s is reported, but makes %s", metarules, alternative.Text, value)
				}
			}
		}
	}
	if reported == 0 {
		t.Error("no alternative was reported")
	}
}
