package generate

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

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

// On random grammars, what is drawn, enumerated or mutated phrase by phrase must
// be a sentence, and reading must agree with the real parser.
func TestSentencesOfRandomGrammars(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 150 {
		text := "langspec: grammar\nproductions: |\n"
		for _, left := range "SABSAB" {
			text += "  " + string(left) + " ->"
			for range random.IntN(4) {
				text += " " + pick(random, []string{"S", "A", "B", "'x'", "'y'"})
			}
			text += "\n"
		}
		s := enginetest.Parse(text)
		if len(s.Errors(limit.Work{})) > 0 {
			continue
		}
		search := NewSearch([]*engine.Spec{s}, 0, limit.Work{})
		from := search.sources[0]
		accepts := func(tokens []string) bool {
			return s.Run(enginetest.Program(from.write(tokens)), engine.RunOptions{}).Verdict == spec.Accept
		}
		for range 4 {
			drawn := search.draw(from)
			m := search.mutator(from, from.read(from.write(drawn)))
			for _, tokens := range [][]string{drawn, search.enumerate(from), m.grow(), m.prune(), m.redraw(), m.copyPhrase(), m.swapPhrases()} {
				if tokens != nil && !accepts(tokens) {
					t.Fatalf("%q is no sentence of\n%s", tokens, text)
				}
			}
			if tokens := m.drop(); accepts(tokens) != (from.read(from.write(tokens)).phrases != nil) {
				t.Fatalf("%q is misread in\n%s", tokens, text)
			}
		}
	}
}

func FuzzPattern(f *testing.F) {
	for _, seed := range []string{`[a-z]\w*`, `"([^"\\]|\\.)*"`, `(?i)0x[0-9a-f]{2,4}|\pL+`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, source string) {
		p := newPattern(source)
		// Assertions about neighbours, and classes that hold nothing, are not followed in drawing.
		if p == nil || strings.ContainsAny(source, "$^bBAzP{") {
			return
		}
		random := rand.New(rand.NewPCG(0, 0))
		for how := range wild + 1 {
			if text := p.sample(random, how); len(text) < maxTokens && p.match(text) != len(text) {
				t.Errorf("%q does not match %s", text, source)
			}
		}
	})
}
