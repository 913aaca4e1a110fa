package wgrammar_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// randomCode returns a grammar with general rules, whose few short words are apt to be found in one another.
func randomCode(r *rand.Rand) string {
	words := make([]string, 4)
	for i := range words {
		for range 2 + r.IntN(2) {
			words[i] += oneOf(r, "e", "k", "n", "u", "v")
		}
	}
	notion := func(variables ...string) string {
		var parts []string
		for range 1 + r.IntN(3) {
			parts = append(parts, oneOf(r, append(variables, words...)...))
		}
		return strings.Join(parts, " ")
	}
	rules := fmt.Sprintf("start: %s; %s. %s: p symbol. %s: q symbol.\n", notion("ROW"), notion("ROW"), words[0], notion())
	for range 1 + r.IntN(2) {
		rules += "  " + oneOf(r,
			"NOTION "+oneOf(r, words...)+" NOTION1: NOTION, NOTION1.",
			"NOTION "+oneOf(r, words...)+": NOTION; p symbol.",
			oneOf(r, words...)+" NOTION: q symbol, NOTION.",
			"NOTION ROW: NOTION, q symbol.",
			notion("NOTION", "NOTION1")+": "+notion("NOTION")+".",
		) + "\n"
	}
	const text = "langspec: w-grammar\nsymbols: {p symbol: x, q symbol: y}\nmetarules: |\n" +
		"  ALPHA :: a; b; ...; z. NOTION :: ALPHA; NOTION ALPHA.\n  ROW :: %s; ROW %s.\nhyperrules: |\n  %s"
	return fmt.Sprintf(text, notion(), notion(), rules)
}

// TestProvedWordsLoseNoProgram checks that the solver by words, where it claims to be complete, rejects nothing that is derived.
func TestProvedWordsLoseNoProgram(t *testing.T) {
	options := engine.RunOptions{Work: limit.Work{Steps: 30_000}, Brief: true}
	compared := 0
	for seed := range 2 * rounds() {
		text := randomCode(rand.New(rand.NewPCG(seed, 6)))
		d := parse(text)
		if !d.WordsAreProved() {
			continue
		}
		for _, input := range allStrings("xy", 3) {
			if d.RunByWords(enginetest.Program(input), options).Verdict != spec.Reject {
				continue
			}
			compared++
			if d.RunByLetters(enginetest.Program(input), options).Verdict == spec.Accept {
				t.Fatalf("seed %d: %q is derived, but rejected by words\n%s", seed, input, text)
			}
		}
	}
	t.Logf("%d rejections compared", compared)
	if compared == 0 {
		t.Error("words were never proved to be enough")
	}
}

// TestWordsAreProved has grammars that derive "x", most of them only by letters.
func TestWordsAreProved(t *testing.T) {
	for _, c := range []struct {
		hyperrules string
		proved     bool
	}{
		{"go: tea with cake. NOTION with NOTION1: p symbol.", true},
		{"go: tea cake. teacake: p symbol.", false},
		{"go: vector. NOTION to NOTION1: p symbol.", false},
		{"go: tea cake. NOTION aca NOTION1: p symbol.", false},
		{"go: fit tea. fit NOTION NOTION1: p symbol.", false},
		{"go: fit NOTION. fit tea: p symbol.", false},
	} {
		d := parse("langspec: w-grammar\nsymbols: {p symbol: x}\nmetarules: {ALPHA: a; b; ...; z, NOTION: ALPHA; NOTION ALPHA}\nhyperrules: |\n  " + c.hyperrules)
		if got := d.WordsAreProved(); got != c.proved {
			t.Errorf("%s: got %t", c.hyperrules, got)
		}
		if got := d.Run(enginetest.Program("x"), engine.RunOptions{}).Verdict; got != spec.Accept {
			t.Errorf("%s: got %s", c.hyperrules, got)
		}
	}
}
