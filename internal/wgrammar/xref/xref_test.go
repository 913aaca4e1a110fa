package xref

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// The metanotions are finite, regular and self-embedding, and one may be empty.
const metarules = "F :: a; ab. E :: EMPTY; b. R :: a; R a; R b. D :: EMPTY; a D b."

// longestValue bounds the values that the oracle tries.
const longestValue = 2

func randomNotion(r *rand.Rand) string {
	items := []string{"a", "b", "ab", "F", "E", "R", "R1", "D"}
	notion := "c"
	for range 1 + r.IntN(3) {
		notion += " " + items[r.IntN(len(items))]
	}
	return notion
}

// eachAssignment yields every choice of short values for the variables of some notions.
func eachAssignment(lang *meta.Language, yield func(hyper.Substitution), notions ...hyper.Notion) {
	values := lang.Values(meta.Many, limit.Work{}.Budget(1_000_000))
	variables := hyper.Variables(notions...)
	lists := make([][]string, len(variables))
	for i, v := range variables {
		for length := range longestValue + 1 {
			lists[i] = append(lists[i], values.OfLength(v.Meta, length)...)
		}
	}
	meta.Combine(lists, func(choice []string) bool {
		s := hyper.Substitution{}
		for i, v := range variables {
			s[v.Var] = hyper.Proto(choice[i])
		}
		yield(s)
		return true
	})
}

// The oracle tries all short values. Where they make a member and a left side
// equal, the two must be linked; and the pieces of a link must hold for just those
// values. A small budget ends at any point of the search, and must change neither.
func TestLinksAgainstAllValues(t *testing.T) {
	rounds := uint64(2000)
	if testing.Short() {
		rounds = 150
	}
	solutions, refutations := 0, 0
	for seed := range rounds {
		r := rand.New(rand.NewPCG(seed, 1))
		rules := "s : " + randomNotion(r) + ". " + randomNotion(r) + " : ."
		var d diag.List
		file := spec.Parse(diag.NewSource("spec", "langspec: w-grammar\nmetarules: '"+metarules+"'\nhyperrules: '"+rules+"'"), &d)
		lang := meta.New(hyper.Read(file, &d))
		steps := []int64{1_000_000, 1 + r.Int64N(600)}[seed%2]
		linker := New(lang, nil, limit.Work{}.Budget(steps))

		member := lang.Members[1].Notion
		whole := Equation{member, lang.Rules[1].Left.Notion.Shift(member.Width())}
		links := linker.Links(member)
		if len(links) == 0 {
			refutations++
		}
		eachAssignment(lang, func(s hyper.Substitution) {
			fails := func(e Equation) bool { return !slices.Equal(s.Apply(e.Left), s.Apply(e.Right)) }
			solvesLink := len(links) > 0 && !slices.ContainsFunc(links[0].Pieces, fails)
			if solvesLink == fails(whole) {
				t.Fatalf("%s with %d steps: the values %v solve the link: %v", rules, steps, s, solvesLink)
			}
			if solvesLink {
				solutions++
			}
		}, whole.Left, whole.Right)
	}
	if solutions == 0 || refutations == 0 {
		t.Errorf("the grammars gave %d solutions and %d refutations", solutions, refutations)
	}
}
