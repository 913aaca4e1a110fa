package depend

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
)

// smallTree is the length up to which all trees are tried.
const smallTree = 10

// forRandomGrammars also makes sure that the test has met each of the named cases,
// except under -short, which has too few rounds for the rare ones.
func forRandomGrammars(t *testing.T, count int, test func(g *model.Grammar, a *Analysis) (met string), cases ...string) {
	r, met := rand.New(rand.NewPCG(1968, 1980)), map[string]int{}
	for range rounds(count) {
		g := randomGrammar(r)
		met[test(g, New(g, limit.Work{}))]++
		if t.Failed() {
			t.Fatal("in", spellGrammar(g))
		}
	}
	t.Log(met)
	for _, c := range cases {
		if met[c] == 0 && !testing.Short() {
			t.Errorf("no grammar was %s", c)
		}
	}
}

func expect(t *testing.T, class string, got Answer, want bool) {
	t.Helper()
	if got.Truth != engine.TruthOf(want) || (len(got.Reason) == 0) != want {
		t.Errorf("%s: got %v, want %v", class, got, want)
	}
}

func TestCircularityAgreesWithTrees(t *testing.T) {
	forRandomGrammars(t, 3000, func(g *model.Grammar, a *Analysis) string {
		answer, cycles := a.WellDefined()
		expect(t, "well-defined", answer, len(cycles) == 0)
		for _, c := range cycles {
			if !c.Shortest || !instanceGraph(parse(g, c.Witness)).cyclic() {
				t.Errorf("the witness of %v has no cycle", c.Steps)
			}
		}
		for _, sentence := range sentences([]*model.Symbol{g.Start}, smallTree) {
			if (len(cycles) == 0 || len(sentence) < len(cycles[0].Witness)) && instanceGraph(parse(g, sentence)).cyclic() {
				t.Errorf("missed a cycle in a program of %d tokens", len(sentence))
			}
		}
		switch {
		case len(cycles) > 0:
			return "circular"
		case a.AbsolutelyNoncircular().Truth == engine.False:
			return "only well-defined"
		}
		return "absolutely noncircular"
	}, "circular", "only well-defined", "absolutely noncircular")
}

func TestClassesAgreeWithTheirDefinitions(t *testing.T) {
	forRandomGrammars(t, 3000, func(g *model.Grammar, a *Analysis) string {
		absolutely, symbolwise := naiveNoncircular(g)
		ordered := naiveOrdered(g)
		partitioned := ordered || absolutely && naivePartitioned(g, nil)
		expect(t, "absolutely noncircular", a.AbsolutelyNoncircular(), absolutely)
		expect(t, "symbolwise noncircular", a.SymbolwiseNoncircular(), symbolwise)
		expect(t, "ordered", a.Ordered(), ordered)
		answer, _ := a.Partitioned()
		expect(t, "partitioned", answer, partitioned)
		expect(t, "L-attributed", a.LAttributed(), naivePasses(g, LeftToRight) == 1)
		for _, sweeps := range [][]Sweep{{LeftToRight}, {LeftToRight, RightToLeft}} {
			answer, passes := a.Passes(sweeps...)
			want := naivePasses(g, sweeps...)
			expect(t, "passes", answer, want > 0)
			if len(passes) != want {
				t.Errorf("%v: got %d passes, want %d", sweeps, len(passes), want)
			}
		}
		return fmt.Sprint(absolutely, symbolwise, partitioned, ordered)
	}, "false false false false", "true false false false", "true true false false", "true true true false", "true true true true")
}

func TestVisitSequencesReadOnlyWhatIsSet(t *testing.T) {
	forRandomGrammars(t, 1000, func(g *model.Grammar, a *Analysis) string {
		_, partition := a.Partitioned()
		if partition == nil {
			return "not partitioned"
		}
		for _, sentence := range sentences([]*model.Symbol{g.Start}, smallTree) {
			nodes, set := parse(g, sentence), map[instance]bool{}
			var visit func(node *tree, number int)
			visit = func(node *tree, number int) {
				for _, action := range Sequence(node.p, partition)[number] {
					if action.Rule == nil {
						visit(node.at[action.Place], action.Visit)
						continue
					}
					target := node.instance(action.Rule.Target)
					if set[target] || slices.ContainsFunc(action.Rule.Reads, func(r model.Read) bool { return !set[node.instance(r.Occurrence)] }) {
						t.Errorf("%s of %s is evaluated too early, or twice", node.p.Name(action.Rule.Target), node.p)
					}
					set[target] = true
				}
			}
			visit(nodes[0], 0)
			instances := 0
			for _, node := range nodes {
				instances += len(node.p.Left().Attributes)
			}
			if len(set) != instances {
				t.Errorf("%d of %d instances were evaluated", len(set), instances)
			}
		}
		return fmt.Sprint(len(partition[g.Attributes[len(g.Attributes)-1].Symbol.Index]), " visits")
	}, "1 visits", "2 visits", "3 visits")
}

// However little work is allowed, an answer is either right or undecided.
func TestALimitNeverGuesses(t *testing.T) {
	steps := int64(0)
	forRandomGrammars(t, 1000, func(g *model.Grammar, full *Analysis) string {
		steps += 37
		answers := func(a *Analysis) []Answer {
			wellDefined, _ := a.WellDefined()
			partitioned, _ := a.Partitioned()
			return []Answer{wellDefined, partitioned, a.Ordered(), a.SymbolwiseNoncircular()}
		}
		met, want := "decided", answers(full)
		for i, got := range answers(New(g, limit.Work{Steps: steps})) {
			if got.Truth == engine.Undecided && got.Limit != nil {
				met = "undecided"
			} else if got.Truth != want[i].Truth {
				t.Errorf("test %d with %d steps: got %v, want %v", i, steps, got, want[i])
			}
		}
		return met
	}, "decided", "undecided")
}

func TestPasteCrossesWords(t *testing.T) {
	small, large := newMatrix(70), newMatrix(200)
	edges := [][2]int{{0, 0}, {1, 63}, {69, 64}, {5, 69}}
	for _, e := range edges {
		small.add(e[0], e[1])
	}
	large.paste(small, 130)
	for from := range large.n {
		for to := range large.n {
			if want := slices.Contains(edges, [2]int{from - 130, to - 130}); large.has(from, to) != want {
				t.Errorf("edge from %d to %d: want %v", from, to, want)
			}
		}
	}
}
