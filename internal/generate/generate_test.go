package generate

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/kinds"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/probe"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

// TestMain collects less often, as the command does: these runs make much garbage and keep little.
func TestMain(m *testing.M) {
	debug.SetGCPercent(800)
	m.Run()
}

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

// language opens one of those that have slips planted in them.
func language(t *testing.T, name string) *engine.Spec {
	s, err := kinds.Open("../compare/testdata/slips/" + name + "/" + name + ".yaml")
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// Each of these languages has few programs, and chance would not find them.
func TestProgramsThatOnlyTheSpecReveals(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	const header = "langspec: attribute-grammar\ntokens: {id: '[a-z]+', num: '[0-9]+', quoted: '\"[^\"]*\"'}\nproductions:\n  S -> "
	for text, want := range map[string]string{
		header + `'func' id: condition id.text = "main"`:                            "func main",
		header + `id1 id2: condition id1.text = "one" and id2.text in ["two"]`:      "one two",
		header + `quoted: condition trim(quoted.text, '"') = "open sesame"`:         `"open sesame"`,
		header + `num: condition num.text = text(4711) and number(num.text) = 4711`: "4711",
		header + `id: condition length(id.text) = 31 and id.text < "ab"`:            strings.Repeat("a", 31),
		"langspec: grammar\ntokens: {doc: '#[^\\n]*'}\nproductions: S -> doc 'a'":   "#\na",
		"langspec: grammar\ntokens: {c: '<.*?>'}\nproductions: S -> c c":            "<> <>",
		`langspec: attribute-grammar
tokens: {d: '[0-9]'}
productions:
  S -> d1 d2 d3: condition number(d1.text)^2 + number(d2.text)^2 = number(d3.text)^2 and 0 < number(d1.text) * number(d2.text)`: "3 4 5",
	} {
		if got := programs(t, enginetest.Load(t, text), Options{Count: 1}).Programs; !slices.Equal(got, []string{want}) {
			t.Errorf("got %q, want %q, for\n%s", got, want, text)
		}
	}
}

func TestProgramsRunAndShowSomething(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes a few seconds")
	}
	const count = 400
	s, printing := language(t, "lox"), 0
	for _, text := range programs(t, s, Options{Count: count}).Programs {
		result := s.Run(enginetest.Program(text), engine.RunOptions{}).Results[0]
		if result.Select(value.Str("out")).Len() > 0 && result.Select(value.Str("error")).IsNull() {
			printing++
		}
	}
	// The others are there for the rules that report errors.
	if printing < count*9/10 {
		t.Errorf("only %d of %d programs print something and end without an error", printing, count)
	}
}

func TestAMutantIsHuntedDown(t *testing.T) {
	s := enginetest.Load(t, `
langspec: attribute-grammar
tokens: {num: '[0-9]+'}
productions:
  E -> num: E.v = number(num.text)
  E -> E1 '%' num: E.v = if number(num.text) < 100 then E1.v else E1.v * 1`+" + 1")
	_, table := s.Probed()
	find := func(change string) probe.MutantID {
		return probe.MutantID(slices.IndexFunc(table.Mutants, func(m probe.Mutant) bool { return m.Change() == change }))
	}
	bound, equivalent := find("number(num.text) < 100 => number(num.text) <= 100"), find("E1.v * 1 => E1.v")
	search := NewSearch([]*engine.Spec{s}, Config{Results: true})
	search.Hunt([]probe.MutantID{bound, equivalent}, Second/20)
	if witness := search.Witness(bound); witness == nil || witness.Text != "0 % 100" {
		t.Errorf("the witness of the bound is %v", witness)
	}
	if witness := search.Witness(equivalent); witness != nil {
		t.Errorf("an equivalent mutant has the witness %q", witness.Text)
	}
}

func TestWorkIsInProportionToTheGrammar(t *testing.T) {
	tried := func(alternatives int) int {
		text := "langspec: grammar\nproductions: |\n  S -> S T | T\n"
		for i := range alternatives {
			text += fmt.Sprintf("  T -> 'k%d' ';'\n", i)
		}
		result := programs(t, enginetest.Load(t, text), Options{})
		if len(result.Unused) > 0 {
			t.Errorf("%d of %d alternatives are not used", len(result.Unused), alternatives)
		}
		return result.Tried
	}
	if few, many := tried(100), tried(1000); many > 10*few {
		t.Errorf("%d programs are tried for 100 alternatives, and %d for 1000", few, many)
	}
}

// The shortest phrase of D40 has 2^40 tokens.
func TestHugePhrasesAreLeftAlone(t *testing.T) {
	text := "langspec: grammar\nproductions: |\n  S -> 'a' | S 'b' | S D40 | D40 'c'\n  D0 -> 'd'\n"
	for i := range 40 {
		text += fmt.Sprintf("  D%d -> D%d D%[2]d\n", i+1, i)
	}
	search := NewSearch([]*engine.Spec{enginetest.Load(t, text)}, Config{Strays: true, Work: limit.Work{Steps: 2000}})
	var texts []string
	for range 10 {
		for _, trial := range search.Next() {
			texts = append(texts, trial.Text)
		}
	}
	if !slices.Contains(texts, "abb") {
		t.Errorf("got %q", texts)
	}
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
	for _, name := range []string{"attribute-grammar", "w-grammar", "vdl"} {
		if testing.Short() && name != "attribute-grammar" {
			break
		}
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
	s, rounds := language(t, "stack"), 16
	if testing.Short() {
		rounds = 2
	}
	tried := func(seed uint64, cores int) (texts []string, work int64) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		search := NewSearch([]*engine.Spec{s}, Config{Seed: seed, Results: true, Strays: true, Layout: true})
		for range rounds {
			for _, trial := range search.Next() {
				texts = append(texts, trial.Text)
			}
		}
		return texts, search.Spent()
	}
	first, work := tried(1, 1)
	if again, workAgain := tried(1, 5); !slices.Equal(first, again) || work != workAgain {
		t.Errorf("one seed gave %d programs in %d steps on one core, and %d others in %d on five", len(first), work, len(again), workAgain)
	}
	rounds = 1
	if other, _ := tried(2, 2); slices.Equal(first[:len(other)], other) {
		t.Errorf("two seeds gave %q", other)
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
