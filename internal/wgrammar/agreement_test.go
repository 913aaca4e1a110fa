package wgrammar_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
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

// parse loads a grammar, even one with blind alleys.
func parse(text string) *wgrammar.Definition {
	return enginetest.Parse(text).Definition.(*wgrammar.Definition)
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
		plain, hinted := parse(text), parse(hintedText)
		for _, input := range allStrings("xy", 3) {
			program := enginetest.Program(input)
			options := engine.RunOptions{Work: work, Tree: true, Recorded: true}
			want := plain.RunByLetters(program, options)
			if want.Verdict == spec.Unknown {
				continue
			}
			byLetters++
			got := plain.RunByWords(program, options)
			gotWithHints := hinted.RunByWords(program, engine.RunOptions{Work: work, Cover: true})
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

// profiles are the kinds of typed grammar. None has both general rules and arguments of any
// words: the assumption of words excludes that a member and a left side each take the other's words.
var profiles = map[string]profile{
	"recursion":   {sorts: []string{"HUE"}, arities: []int{0, 0, 0, 1}, predicates: 8, facts: 6, longest: 8},
	"choices":     {sorts: []string{"HUE"}, arities: []int{1, 1, 2}, phrases: 3, predicates: 2, facts: 100, longest: 5, constants: true},
	"terms":       {sorts: []string{"HUE", "TERM"}, arities: []int{0, 1, 2}, phrases: 3, predicates: 3, facts: 50, longest: 3, compounds: 2},
	"sequences":   {sorts: []string{"HUES"}, arities: []int{0, 1, 1, 2}, phrases: 1, predicates: 3, facts: 70, longest: 3, compounds: 1},
	"tables":      {sorts: []string{"HUE", "NAME", "LIST"}, arities: []int{1, 2}, phrases: 2, predicates: 2, facts: 50, longest: 3, compounds: 2},
	"catch-alls":  {sorts: []string{"NOTION"}, arities: []int{1, 2, 2}, phrases: 1, predicates: 2, facts: 80, longest: 3, compounds: 1},
	"connectives": {sorts: []string{"HUE"}, arities: []int{0, 1}, phrases: 1, predicates: 3, facts: 50, longest: 3, compounds: 1, general: []generalRule{optionRule, andRule, elseRule}},
	"paths":       {sorts: []string{"HUE", "PATH"}, arities: []int{0, 1}, phrases: 2, predicates: 1, facts: 100, longest: 3, general: []generalRule{sequenceRule, thenRule}},
}

// TestSolversAgreeOnTypedGrammars is TestSolversAgree for grammars with predicates, lists and nests, and with true assumptions.
func TestSolversAgreeOnTypedGrammars(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	generators := map[string]func(*rand.Rand) typedGrammar{"ranges": randomRanges}
	for name, p := range profiles {
		generators[name] = p.generate
	}
	for name, generate := range generators {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			compareSolvers(t, generate, rounds()/4)
		})
	}
}

// compareSolvers gives programs to the solver by letters, and to the solver by words with and
// without hints. No two may contradict each other, so a program that the first leaves unknown still counts.
func compareSolvers(t *testing.T, generate func(*rand.Rand) typedGrammar, grammars uint64) {
	const programsEach, longest = 24, 60
	work := limit.Work{Steps: 30_000}
	agreed := map[spec.Verdict]int{}
	all := 0
	for seed := range grammars {
		r := rand.New(rand.NewPCG(seed, 3))
		g := generate(r)
		texts := []string{g.spec(), g.guidedSpec(r), g.guidedSpec(r)}
		var definitions []*wgrammar.Definition
		for _, text := range texts {
			definitions = append(definitions, parse(text))
		}
		referee := g.referee()
		tried := map[string]bool{}
		for range programsEach {
			input := g.draw(r)
			if tried[input] || len(input) > longest {
				continue
			}
			tried[input] = true
			all++
			program := enginetest.Program(input)
			verdicts := []spec.Verdict{definitions[0].RunByLetters(program, engine.RunOptions{Work: work, Brief: true}).Verdict}
			for _, d := range definitions {
				verdicts = append(verdicts, d.RunByWords(program, engine.RunOptions{Work: work}).Verdict)
			}
			verdicts = append(verdicts, oneOf(r, definitions...).RunWithShortTails(1+r.IntN(3), program, engine.RunOptions{Work: work, Cover: true}).Verdict)
			// What is accepted by words alone must have a derivation.
			if verdicts[1] == spec.Accept && verdicts[0] != spec.Accept {
				o := definitions[0].RunByWords(program, engine.RunOptions{Work: limit.Work{Steps: 100 * work.Steps}, Tree: true, Proofs: true})
				if o.Tree == nil {
					t.Fatalf("seed %d: %q is accepted without a tree: %s\n%s", seed, input, enginetest.Describe(o.Diagnostics), texts[0])
				}
				if text, ok := referee.yield(o.Tree); !ok || text != strings.ReplaceAll(input, " ", "") {
					t.Fatalf("seed %d: this is no derivation of %q:\n%s\n%s", seed, input, strings.Join(slices.Collect(o.Tree.Outline()), "\n"), texts[0])
				}
			}
			decided := slices.DeleteFunc(slices.Clone(verdicts), func(v spec.Verdict) bool { return v == spec.Unknown })
			if slices.Contains(decided, spec.Accept) && slices.Contains(decided, spec.Reject) {
				t.Fatalf("seed %d: %q gets %s by letters, and %v by words with these specs:\n%s", seed, input, verdicts[0], verdicts[1:], strings.Join(texts, "\n"))
			}
			if len(decided) > 1 {
				agreed[decided[0]]++
			}
		}
	}
	t.Logf("of %d programs, these got one verdict in two ways: %v", all, agreed)
	if agreed[spec.Accept] < all/10 || agreed[spec.Reject] < all/20 {
		t.Error("too little is compared")
	}
}

// TestWrongVerdictsNameTheirAssumption assumes a meaning that a predicate does not have. A verdict may then be wrong, but must say what it rests on.
func TestWrongVerdictsNameTheirAssumption(t *testing.T) {
	options := engine.RunOptions{Work: limit.Work{Steps: 100_000}}
	wrong := 0
	for seed := range rounds() {
		r := rand.New(rand.NewPCG(seed, 4))
		g := profiles[oneOf(r, "choices", "terms", "sequences")].generate(r)
		if len(g.claims["predicates"]) == 0 {
			continue
		}
		predicate, _, _ := strings.Cut(oneOf(r, g.claims["predicates"]...), ":")
		meaning := oneOf(r, "equal", "equal", "different", "prefix", "no-prefix", "infix", "no-infix")
		misledText := g.spec() + fmt.Sprintf("  predicates: {%s: %s}\n", predicate, meaning)
		plain, misled := parse(g.spec()), parse(misledText)
		for range 8 {
			input := g.draw(r)
			want, got := plain.RunByWords(enginetest.Program(input), options), misled.RunByWords(enginetest.Program(input), options)
			if got.Verdict == want.Verdict || got.Verdict == spec.Unknown || want.Verdict == spec.Unknown {
				continue
			}
			wrong++
			namesIt := func(d diag.Diagnostic) bool {
				return d.Code == diag.Assumed && strings.HasSuffix(d.Message, " "+meaning)
			}
			if !slices.ContainsFunc(got.Diagnostics, namesIt) {
				t.Fatalf("seed %d: %q gets %s in place of %s, with\n%s\n%s", seed, input, got.Verdict, want.Verdict, enginetest.Describe(got.Diagnostics), misledText)
			}
		}
	}
	t.Logf("%d wrong verdicts", wrong)
	if wrong == 0 {
		t.Error("no false assumption changed a verdict")
	}
}
