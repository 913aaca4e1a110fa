package generate

import (
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/kinds"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

func programs(t *testing.T, s *engine.Spec, opts Options) *Result {
	t.Helper()
	result, err := Programs(s, opts)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func eva(t *testing.T, name string) *engine.Spec {
	s, err := kinds.Open("../../specs/eva/eva-" + name + ".yaml")
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestRareProgramsAreFound(t *testing.T) {
	for want, text := range map[string]string{
		"xyz xxyyzz xxxyyyzzz xxxxyyyyzzzz xxxxxyyyyyzzzzz": `
langspec: w-grammar
start: word
metarules: {L: x; y; z, N: i; N i}
hyperrules:
  word: N x, N y, N z
  N i L: N L, i L
  i L: L symbol
symbols: {L symbol: L}`,
		"abc aabbcc aaabbbccc aaaabbbbcccc aaaaabbbbbccccc": `
langspec: grammar
tokens: [a, b, c]
productions: |
  S -> a S B c | a b c
  c B -> B c
  b B -> b b`,
		" a b": `
langspec: grammar
productions: S -> 'a' | 'b' | ε`,
	} {
		if got := strings.Join(programs(t, enginetest.Load(t, text), Options{Count: 5}).Programs, " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestProgramsGetTheirVerdictAndCoverTheRules(t *testing.T) {
	for _, name := range []string{"w-grammar", "attribute-grammar", "vdl"} {
		for verdict, opts := range map[spec.Verdict]Options{spec.Accept: {}, spec.Reject: {NearMisses: true}} {
			s := eva(t, name)
			if name == "attribute-grammar" { // the search must also manage without
				s.File.Examples = nil
			}
			result := programs(t, s, opts)
			for _, text := range result.Programs {
				if got := s.Run(enginetest.Program(text), engine.RunOptions{}).Verdict; got != verdict {
					t.Errorf("%s: %s gets %s", name, text, got)
				}
			}
			if len(result.Programs) < DefaultCount {
				t.Errorf("%s: only %d programs get %s", name, len(result.Programs), verdict)
			}
			for _, rule := range result.Unused {
				if rule.Kind != engine.Case { // some cases are errors, which no accepted program meets
					t.Errorf("%s: no program that gets %s uses %s", name, verdict, rule.Text)
				}
			}
		}
	}
}

func TestTheSeedAloneDecides(t *testing.T) {
	s := eva(t, "attribute-grammar")
	first := programs(t, s, Options{Seed: 1}).Programs
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if again := programs(t, s, Options{Seed: 1}).Programs; !slices.Equal(first, again) {
		t.Errorf("one seed gave %q and %q", first, again)
	}
	if other := programs(t, s, Options{Seed: 2}).Programs; slices.Equal(first, other) {
		t.Errorf("two seeds gave %q", first)
	}
}

// On random grammars, whatever is drawn, enumerated or changed as a tree must
// be a sentence, and its tree must be a derivation of its tokens.
func TestSentencesOfRandomGrammars(t *testing.T) {
	random := newDice(5, 6)
	rounds := 200
	if testing.Short() {
		rounds = 30
	}
	for range rounds {
		text := "langspec: grammar\ntokens: {id: '[a-c]+'}\nproductions: |\n"
		for _, left := range "SABSABS" {
			text += "  " + string(left) + " ->"
			for range random.IntN(4) {
				text += " " + pick(random, []string{"S", "A", "B", "'x'", "'y'", "id"})
			}
			text += "\n"
		}
		s := enginetest.Parse(text)
		if len(s.Errors(limit.Work{})) > 0 {
			continue
		}
		g := NewSearch([]*engine.Spec{s}, Config{}).sources[0]
		c := &changer{drawer: drawer{source: g, dice: random}}
		check := func(words []lex.Word) {
			program, ok := g.Lexer.Spell(words)
			if !ok || len(words) < usualTokens && s.Run(enginetest.Program(program), engine.RunOptions{}).Verdict != spec.Accept {
				t.Fatalf("%q is no sentence of\n%s", program, text)
			}
		}
		for range 3 {
			c.workOn(nil)
			host, donor := newOutline(c.draw(g.Start, c.room())), newOutline(c.draw(g.Start, c.room()))
			c.donor = func() outline { return donor }
			for _, change := range changes {
				c.workOn(host)
				if root := change.apply(c); root != nil {
					checkDerivation(t, g, root, g.Start)
					check(root.words())
				}
			}
			if words, ok := g.sentences.next(&c.drawer); ok {
				check(words)
			}
		}
	}
}

func checkDerivation(t *testing.T, g *source, p *phrase, symbol cfg.Symbol) {
	t.Helper()
	if p.symbol != symbol || p.isNode() && len(p.children) != len(g.right(p.production)) {
		t.Fatalf("a phrase of %s stands for %s", g.Name(p.symbol), g.Name(symbol))
	}
	for i, child := range p.children {
		checkDerivation(t, g, child, g.right(p.production)[i])
	}
}
