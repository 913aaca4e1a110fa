package wgrammar_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/wgrammar"
)

// Every word is one letter, so words cannot run together. T is a term, and L a list of terms.
const wordMetarules = `metarules:
  F: a; b; a b
  N: EMPTY; N a
  W: a; b; p; q; W W
  D: EMPTY; a D b
  T: a; b T; c L d
  L: T; L T
`

// randomHints returns some hints of every kind, about the left sides and members of a grammar.
func randomHints(r *rand.Rand, g toy) string {
	var b strings.Builder
	b.WriteString("hints:\n")
	for _, kind := range []string{"wait", "forget", "context"} {
		fmt.Fprintf(&b, "  %s:\n", kind)
		seen := map[string]bool{}
		for range r.IntN(3) {
			alternative := g[r.IntN(len(g))]
			words := alternative[r.IntN(len(alternative))]
			variable := words[r.IntN(len(words))]
			if r.IntN(4) == 0 {
				words = []string{variable}
			}
			if notion := strings.Join(words, " "); variable[0] <= 'Z' && !seen[notion] {
				seen[notion] = true
				fmt.Fprintf(&b, "    %s: %s\n", notion, variable)
			}
		}
	}
	return b.String()
}

func outline(o engine.Outcome) string {
	if o.Ambiguous || o.Tree == nil {
		return fmt.Sprint("ambiguous: ", o.Ambiguous)
	}
	return strings.Join(slices.Collect(o.Tree.Outline()), "\n")
}

// TestSolversAgree compares the solver by words with the solver by letters, on
// random grammars in which words cannot run together. Hints may cost a verdict, but never change one.
func TestSolversAgree(t *testing.T) {
	pools := append([][]string{{"T", "T1"}, {"T", "L"}, {"L", "L1"}, {"T", "N"}}, toyPools...)
	work := limit.Work{Steps: 50_000}
	var decided, byLetters, withHints, accepted, trees int
	for seed := range rounds() {
		r := rand.New(rand.NewPCG(seed, 2))
		g, _ := randomToy(r, pools)
		text := "langspec: w-grammar\nstart: start\n" + wordMetarules + g.hyperrules() + "symbols: {a symbol: x, b symbol: y}\nassume: {words: true}\n"
		hintedText := text + randomHints(r, g)
		plain, hinted := enginetest.Parse(text).Definition, enginetest.Parse(hintedText).Definition
		for _, input := range allStrings("xy", 3) {
			program := enginetest.Program(input)
			options := engine.RunOptions{Work: work, Tree: true, Recorded: true}
			want := plain.(*wgrammar.Definition).RunByLetters(program, options)
			if want.Verdict == spec.Unknown {
				continue
			}
			byLetters++
			got := plain.Run(program, options)
			gotWithHints := hinted.Run(program, engine.RunOptions{Work: work, Cover: true})
			for _, verdict := range []spec.Verdict{got.Verdict, gotWithHints.Verdict} {
				if verdict != want.Verdict && verdict != spec.Unknown {
					t.Fatalf("seed %d: %q gets %s by letters, %s by words, and %s with hints\n%s", seed, input, want.Verdict, got.Verdict, gotWithHints.Verdict, hintedText)
				}
			}
			if got.Verdict != spec.Unknown {
				decided++
			}
			if gotWithHints.Verdict != spec.Unknown {
				withHints++
			}
			if got.Verdict == spec.Accept {
				accepted++
			}
			// Either search for a second tree may end early. But if neither finds one, there is one tree.
			if got.Verdict == spec.Accept && !got.Ambiguous && !want.Ambiguous {
				trees++
				if outline(got) != outline(want) {
					t.Fatalf("seed %d: the tree of %q by words is\n%s\nand by letters\n%s\n%s", seed, input, outline(got), outline(want), text)
				}
			}
		}
	}
	t.Logf("%d verdicts by letters, %d by words, %d with hints; %d accepted, %d with one tree", byLetters, decided, withHints, accepted, trees)
	if decided < byLetters*97/100 || withHints < byLetters*95/100 || accepted < byLetters/50 || trees == 0 {
		t.Error("too little is decided by words")
	}
}
