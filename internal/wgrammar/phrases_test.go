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
	"github.com/langspec/langspec/internal/wgrammar"
)

// phraseMetarules have whole words, none of which can be spelled from others, and a catch-all.
const phraseMetarules = `metarules: |
  ALPHA :: a; b; ...; z.
  NOTION :: ALPHA; NOTION ALPHA.
  HUE :: red; blue; pink.
  TERM :: HUE; box TERM.
  PATH :: HUE; HUE to PATH.
`

func oneOf(r *rand.Rand, choices ...string) string { return choices[r.IntN(len(choices))] }

// randomPhrases returns hyper-rules in which a few notions need each other in
// every way, and in which each has several rules, so that its goals have several answers.
func randomPhrases(r *rand.Rand) string {
	notion := func() string {
		value := oneOf(r, "HUE", "HUE", "HUE1", "TERM", "PATH", "red", "blue", "pink", "box TERM", "HUE to PATH", "NOTION")
		return "(" + value + ") " + oneOf(r, "mark", "pin", "group")
	}
	var b strings.Builder
	fmt.Fprintf(&b, "hyperrules: |\n  start: %s, %s, %s.\n", notion(), notion(), notion())
	for range 9 + r.IntN(6) {
		var members []string
		switch r.IntN(6) {
		case 0:
			members = []string{"EMPTY"}
		case 1, 2:
			members = []string{oneOf(r, "x symbol", "y symbol")}
		case 3, 4:
			members = []string{notion()}
		default:
			members = []string{notion(), notion()}
		}
		fmt.Fprintf(&b, "  %s: %s.\n", notion(), strings.Join(members, ", "))
	}
	return b.String()
}

// randomPhraseHints returns one hint of each kind, which is as likely wrong as right.
func randomPhraseHints(r *rand.Rand) string {
	text := "hints:\n"
	for _, kind := range []string{"wait", "forget", "context"} {
		variable := oneOf(r, "HUE", "TERM", "PATH", "NOTION")
		text += fmt.Sprintf("  %s: {(%s) %s: %s}\n", kind, variable, oneOf(r, "mark", "pin", "group"), variable)
	}
	return text
}

// TestSolversAgreeOnPhrases is TestSolversAgree for grammars with words of several letters and with much mutual recursion.
func TestSolversAgreeOnPhrases(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	options := engine.RunOptions{Work: limit.Work{Steps: 50_000}, Brief: true}
	compared := map[spec.Verdict]int{}
	for seed := range rounds() {
		r := rand.New(rand.NewPCG(seed, 3))
		text := "langspec: w-grammar\n" + phraseMetarules + randomPhrases(r) + "symbols: {x symbol: x, y symbol: y}\nassume: {words: true}\n"
		hintedText := text + randomPhraseHints(r)
		plain, hinted := enginetest.Parse(text).Definition, enginetest.Parse(hintedText).Definition
		for _, input := range allStrings("xy", 3) {
			program := enginetest.Program(input)
			want := plain.(*wgrammar.Definition).RunByLetters(program, options).Verdict
			if want == spec.Unknown {
				continue
			}
			for _, d := range []engine.Definition{plain, hinted} {
				got := d.Run(program, options).Verdict
				compared[got]++
				if got != want && got != spec.Unknown {
					t.Fatalf("seed %d: %q gets %s by letters, and %s by words (with hints: %t)\n%s", seed, input, want, got, d == hinted, hintedText)
				}
			}
		}
	}
	t.Log(compared)
	if compared[spec.Accept] == 0 || compared[spec.Reject] == 0 || compared[spec.Unknown] > compared[spec.Accept]+compared[spec.Reject] {
		t.Error("too little is decided by words")
	}
}
