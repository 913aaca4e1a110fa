package wgrammar_test

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

var randomGrammars = flag.Int("grammars", 200, "how many random W-grammars to try")

const randomMetarules = `metarules:
  F: a; b; ab
  N: EMPTY; N a
  W: a; b; p; q; W W
  D: EMPTY; a D b
`

// isValue says what the metarules say, in another way.
var isValue = map[byte]func(string) bool{
	'F': regexp.MustCompile(`^(a|b|ab)$`).MatchString,
	'N': regexp.MustCompile(`^a*$`).MatchString,
	'W': regexp.MustCompile(`^[abpq]+$`).MatchString,
	'D': func(s string) bool { return s == strings.Repeat("a", len(s)/2)+strings.Repeat("b", len(s)/2) },
}

// A toy is a grammar as lists of words: each alternative is its left side, then its members.
type toy [][][]string

// toyPools are the pairs of variables that a toy may use.
var toyPools = [][]string{{"F", "F1"}, {"N", "N1"}, {"N", "F"}, {"D", "N"}, {"W", "F"}, {"W", "W1"}, {"D", "D1"}}

// randomToy draws a few left sides, and alternatives whose members are apt to match them.
func randomToy(r *rand.Rand, pools [][]string) (g toy, finite bool) {
	pool := pools[r.IntN(len(pools))]
	notion := func() []string {
		var words []string
		for range r.IntN(3) {
			words = append(words, []string{"a", "b", pool[0], pool[0], pool[1]}[r.IntN(5)])
		}
		if len(words) > 0 && r.IntN(8) == 0 {
			return words
		}
		return slices.Insert(words, len(words)*r.IntN(4)/3, []string{"p", "q"}[r.IntN(2)])
	}
	var lefts [][]string
	for len(lefts) < 2 || r.IntN(4) > 0 && len(lefts) < 5 {
		if left := notion(); slices.ContainsFunc(left, func(w string) bool { return w[0] != 'N' && w[0] != 'D' }) {
			lefts = append(lefts, left)
		}
	}
	// A member is mostly a left side with one word put in, left out or replaced.
	call := func() []string {
		words := slices.Clone(lefts[r.IntN(len(lefts))])
		at := r.IntN(len(words))
		words = slices.Replace(words, at, at+r.IntN(2), []string{"a", "b", pool[0], pool[1]}[r.IntN(4):][:r.IntN(2)]...)
		if len(words) == 0 {
			return notion()
		}
		return words
	}
	g = toy{[][]string{{"start"}, call(), call()}[:2+r.IntN(2)]}
	for _, left := range lefts {
		for range 1 + r.IntN(2) {
			a := [][]string{left}
			for range r.IntN(4) {
				a = append(a, [][]string{{"a", "symbol"}, {"b", "symbol"}, {pool[0], "symbol"}, call(), call(), call()}[r.IntN(6)])
			}
			g = append(g, a)
		}
	}
	return g, pool[0] == "F"
}

func (g toy) spec() string {
	return "langspec: w-grammar\nstart: start\n" + randomMetarules + g.hyperrules() + "symbols:\n  a symbol: x\n  b symbol: [y, xx]\n"
}

func (g toy) hyperrules() string {
	var b strings.Builder
	b.WriteString("hyperrules: |\n")
	for _, a := range g {
		var members []string
		for _, m := range a[1:] {
			members = append(members, strings.Join(m, " "))
		}
		fmt.Fprintf(&b, "  %s : %s.\n", strings.Join(a[0], " "), strings.Join(members, ", "))
	}
	return b.String()
}

func allStrings(alphabet string, most int) []string {
	all := []string{""}
	for i := 0; len(all[i]) < most; i++ {
		for _, c := range alphabet {
			all = append(all, all[i]+string(c))
		}
	}
	return all
}

// expand returns production rules: all of them, if the grammar is finite.
func (g toy) expand() (rules [][]string) {
	values := map[byte][]string{}
	for m, ok := range isValue {
		for _, s := range allStrings("abpq", map[byte]int{'F': 2, 'N': 4, 'W': 2, 'D': 4}[m]) {
			if ok(s) {
				values[m] = append(values[m], s)
			}
		}
	}
	var instantiate func(a [][]string)
	instantiate = func(a [][]string) {
		words := slices.Concat(a...)
		at := slices.IndexFunc(words, func(w string) bool { return w != "" && isValue[w[0]] != nil })
		if at < 0 {
			var rule []string
			for _, n := range a {
				rule = append(rule, strings.Join(n, ""))
			}
			rules = append(rules, rule)
			return
		}
		for _, value := range values[words[at][0]] {
			var next [][]string
			for _, n := range a {
				n = slices.Clone(n)
				for i := range n {
					if n[i] == words[at] {
						n[i] = value
					}
				}
				next = append(next, n)
			}
			instantiate(next)
		}
	}
	for _, a := range g {
		instantiate(a)
	}
	return rules
}

// language returns the short programs that some production rules derive.
func language(rules [][]string, longest int) map[string]bool {
	derives := map[string]map[string]bool{"": {"": true}, "asymbol": {"x": true}, "bsymbol": {"y": true, "xx": true}}
	for grown := true; grown; {
		grown = false
		for _, rule := range rules {
			texts := map[string]bool{"": true}
			for _, member := range rule[1:] {
				longer := map[string]bool{}
				for a := range texts {
					for b := range derives[member] {
						if len(a+b) <= longest {
							longer[a+b] = true
						}
					}
				}
				texts = longer
			}
			if derives[rule[0]] == nil {
				derives[rule[0]] = map[string]bool{}
			}
			before := len(derives[rule[0]])
			maps.Copy(derives[rule[0]], texts)
			grown = grown || len(derives[rule[0]]) > before
		}
	}
	return derives["start"]
}

// referee returns a judge of the toy's trees.
func (g toy) referee() referee {
	return referee{
		alternatives: g,
		isValue:      func(variable, marks string) bool { return isValue[variable[0]](marks) },
		symbolOf: func(text string) string {
			return map[string]string{"x": "asymbol", "y": "bsymbol", "xx": "bsymbol"}[text]
		},
	}
}

// longestProgram bounds the programs that the oracle derives.
const longestProgram = 6

// rounds returns how many random grammars a test tries.
func rounds() uint64 {
	if testing.Short() {
		return uint64(*randomGrammars / 10)
	}
	return uint64(*randomGrammars)
}

// samplePrograms returns every short program, and some longer ones: derived, and not.
func samplePrograms(r *rand.Rand, derived map[string]bool) []string {
	const short, some = 3, 4
	programs := allStrings("xy", short)
	longer := allStrings("xy", longestProgram)[len(programs):]
	r.Shuffle(len(longer), func(i, j int) { longer[i], longer[j] = longer[j], longer[i] })
	taken := map[bool]int{}
	for _, text := range longer {
		if taken[derived[text]] < some {
			taken[derived[text]]++
			programs = append(programs, text)
		}
	}
	return programs
}

// checkBlindAlleys fails if a member that is reported as dead derives something.
func (g toy) checkBlindAlleys(t *testing.T, d engine.Definition) {
	for _, found := range d.Check(engine.CheckOptions{ErrorsOnly: true}).Diagnostics {
		if found.Code != diag.BlindAlley && found.Code != diag.EmptyLanguage {
			continue
		}
		_, member, _ := diag.Excerpt(found.Pos)
		probe := append(toy{{{"start"}, strings.Fields(member)}}, g[1:]...)
		if member == "start" {
			probe = g
		}
		if len(language(probe.expand(), 3)) > 0 {
			t.Fatalf("%s, yet it derives something\n%s", found.Message, g.spec())
		}
	}
}

// TestRandomGrammars checks each accept against its tree, and each reject and
// each blind alley against a bounded expansion. Each program is also run without
// a tree, which takes the quick search, since "x" starts the keyword "xx".
func TestRandomGrammars(t *testing.T) {
	work := limit.Work{Steps: 100_000}
	count := map[spec.Verdict]int{}
	missed, all := 0, 0
	for seed := range rounds() {
		r := rand.New(rand.NewPCG(seed, 1))
		g, finite := randomToy(r, toyPools)
		d := enginetest.Parse(g.spec()).Definition
		g.checkBlindAlleys(t, d)
		derived := language(g.expand(), longestProgram)
		for _, text := range samplePrograms(r, derived) {
			plain := d.Run(enginetest.Program(text), engine.RunOptions{Work: work})
			full := d.Run(enginetest.Program(text), engine.RunOptions{Work: work, Tree: true, Proofs: true})
			fail := func(what string) {
				t.Fatalf("seed %d: %q gets %s, and %s with a tree: %s\n%s", seed, text, plain.Verdict, full.Verdict, what, g.spec())
			}
			if full.Verdict == spec.Accept {
				if got, ok := g.referee().yield(full.Tree); !ok || got != text {
					fail("this is no derivation:\n" + strings.Join(slices.Collect(full.Tree.Outline()), "\n"))
				}
			}
			for _, verdict := range []spec.Verdict{plain.Verdict, full.Verdict} {
				switch {
				case verdict == spec.Reject && (derived[text] || plain.Verdict == spec.Accept || full.Verdict == spec.Accept):
					fail("it is derived")
				case finite && (verdict == spec.Unknown || verdict == spec.Accept && !derived[text]):
					fail("the expansion is whole")
				case verdict == spec.Unknown && derived[text]:
					missed++
				}
				count[verdict]++
				all++
			}
		}
	}
	t.Logf("verdicts: %v; unknown although derived: %d", count, missed)
	if count[spec.Accept] < all/50 || count[spec.Unknown] > all/20 || missed > all/500 {
		t.Errorf("too little is decided: %v, and %d programs that are derived are unknown", count, missed)
	}
}
