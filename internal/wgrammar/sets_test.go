package wgrammar_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// setRules read sets and lists in the order of the text, and compare them in any order.
const setRules = `langspec: w-grammar
start: start
symbols: {cross symbol: x, open symbol: "<", close symbol: ">", red symbol: r, blue symbol: b}
metarules: |
  HUE :: red; blue.
  MOOD :: HUE; set MOODS end.
  MOODS :: MOOD; MOODS MOOD.
hyperrules: |
  item HUE: HUE symbol.
  item set MOODS end: open symbol, row MOODS, close symbol.
  row MOOD: item MOOD.
  row MOODS MOOD: row MOODS, item MOOD.
  where HUE matches HUE: EMPTY.
  where set MOODS1 end matches set MOODS2 end: where MOODS1 like MOODS2.
  where MOOD has MOODS: where set MOODS end matches MOOD.
  where MOODS1 like MOODS2: where MOODS1 within MOODS2, where MOODS2 within MOODS1.
  where MOOD1 within MOOD2: where MOOD1 matches MOOD2.
  where MOOD1 within MOODS MOOD2: where MOOD1 matches MOOD2; where MOOD1 within MOODS.
  where MOODS MOOD within MOODS2: where MOOD within MOODS2, where MOODS within MOODS2.
`

// randomSets returns some rules that pass sets and lists among phrases and predicates, and a way to draw programs.
func randomSets(r *rand.Rand) typedGrammar {
	d := typedDraft{random: r}
	d.symbols = []*notionKind{
		{template: "cross symbol", texts: []string{"x"}},
		{template: "item <MOOD>", texts: []string{"r", "<rb>", "<br>", "<br>", "<rbr>"}},
		{template: "row <MOODS>", texts: []string{"r", "rb", "br", "br", "rbr"}},
	}
	d.predicates = []*notionKind{{template: "where <MOOD> matches <MOOD>"}, {template: "where <MOODS> like <MOODS>"}, {template: "where <MOOD> has <MOODS>"}}
	d.phrases = []*notionKind{{template: "mark <MOOD>"}, {template: "tuft <MOODS>"}}
	d.kinds = []template{"mark <MOOD>", "tuft <MOODS>", "item <MOOD>", "row <MOODS>"}
	for _, kind := range d.phrases {
		d.addRule(kind, slices.Concat(d.some(d.symbols, 1), d.some(d.predicates, r.IntN(2))))
	}
	start := &notionKind{template: "start"}
	members := slices.Concat(d.some(slices.Concat(d.symbols[1:], d.phrases), 2), d.some(d.predicates, r.IntN(2)))
	r.Shuffle(len(members), func(i, j int) { members[i], members[j] = members[j], members[i] })
	d.addRule(start, members)
	d.draw = func(r *rand.Rand) string { return strings.Join(start.sentence(r, 3), " ") }
	return d.typedGrammar
}

// TestSetsLoseNoProgram checks that what the rules derive is not rejected once sets are assumed. More
// may be accepted then, since a variable that occurs twice may have its set in two orders.
func TestSetsLoseNoProgram(t *testing.T) {
	const claims = "assume:\n  words: true\n  set: set MOODS end\n  predicates: {where MOOD1 matches MOOD2: equal, where MOODS1 like MOODS2: same-set}\n"
	options := engine.RunOptions{Work: limit.Work{Steps: 30_000}, Brief: true}
	derived, accepted := 0, 0
	for seed := range rounds() {
		r := rand.New(rand.NewPCG(seed, 5))
		g := randomSets(r)
		text := setRules + g.rules + claims + g.hints(r)
		plain, guided := parse(setRules+g.rules), parse(text)
		for range 6 {
			input := g.draw(r)
			if plain.RunByLetters(enginetest.Program(input), options).Verdict != spec.Accept {
				continue
			}
			derived++
			switch guided.RunByWords(enginetest.Program(input), options).Verdict {
			case spec.Accept:
				accepted++
			case spec.Reject:
				t.Fatalf("seed %d: %q is derived, but rejected by words\n%s", seed, input, text)
			}
		}
	}
	t.Logf("%d programs derived, of which %d are accepted by words", derived, accepted)
	if accepted <= derived/2 {
		t.Error("too little is decided by words")
	}
}
