package parsing_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/spec"
)

func TestRecovery(t *testing.T) {
	statements := "L -> L S | S\nS -> id '=' E ';' | 'while' E 'do' L 'end'\nE -> E '+' T | T\nT -> id | '(' E ')'"
	for program, want := range map[string]string{
		"a = b c = d + ; e = (f;": `7 found id "c"; expected ';' or '+' (assumed that ';' is missing)
15 found ';'; expected id or '(' (assumed that id is missing)
23 found ';'; expected '+' or ')' (assumed that ')' is missing)`,
		"a = b ) ) + c;":          `7 found ')'; expected ';' or '+' (skipped ) ))`,
		"a = @;":                  `5 found "@", which starts no token; expected id or '(' (skipped @ and assumed id)`,
		"while a do b = c;\n":     `18 found the end of the program; expected id, 'while' or 'end' (assumed that 'end' is missing)`,
		"a = + + + + + + + + b;":  `5 found '+'; expected id or '(' (skipped + + + + + + + and assumed id)`,
		"whlie (a) do b = c; end": `7 found '('; expected '=' (skipped whlie and assumed 'while')`,
	} {
		// The second grammar has a conflict at the start, which calls for the general parser.
		for _, productions := range []string{statements, "P -> L | N L '!'\nN -> ε\n" + statements} {
			s := enginetest.Load(t, text(productions, "tokens: {id: '[a-z]+'}"))
			var got []string
			for _, d := range s.Run(enginetest.Program(program), engine.RunOptions{}).Diagnostics {
				got = append(got, fmt.Sprintf("%d %s (%s)", d.Pos.Column(), d.Message, strings.TrimPrefix(d.Details[0].Text, "to go on, ")))
			}
			if strings.Join(got, "\n") != want {
				t.Errorf("%q: got\n%s\nwant\n%s", program, strings.Join(got, "\n"), want)
			}
		}
	}
}

func TestMisspeltKeywordIsReadAsMeant(t *testing.T) {
	found := enginetest.Load(t, text("S -> 'while' '1' 'do' '2'")).Run(enginetest.Program("whlie 1 do 1"), engine.RunOptions{}).Diagnostics
	if len(found) != 2 || found[0].Suggestion != "while" || found[1].Pos.Column() != 12 {
		t.Errorf("got\n%s", enginetest.Describe(found))
	}
}

func TestAvalancheIsCutOff(t *testing.T) {
	s := enginetest.Load(t, text("L -> L '(' 'a' ')' | ε"))
	found := s.Run(enginetest.Program(strings.Repeat("()", 1000)), engine.RunOptions{}).Diagnostics
	if len(found) != 21 || found[20].Code != diag.TooManyErrors {
		t.Errorf("got\n%s", enginetest.Describe(found))
	}
}

// slip drops, adds, replaces or misspells one word of a line.
func slip(r *rand.Rand, line string, vocabulary []string) string {
	words := strings.Fields(line)
	at, other := r.IntN(len(words)), vocabulary[r.IntN(len(vocabulary))]
	switch word := words[at]; r.IntN(4) {
	case 0:
		words = slices.Delete(words, at, at+1)
	case 1:
		words = slices.Insert(words, at, other)
	case 2:
		words[at] = other
	default:
		words[at] = word + word[len(word)-1:]
	}
	return strings.Join(words, " ")
}

func TestSeparateMistakesGetOneReportEach(t *testing.T) {
	if testing.Short() {
		t.Skip("the proportions need many trials")
	}
	const trials = 150
	for _, name := range []string{"braces", "pascal", "json"} {
		content, _ := os.ReadFile("testdata/recovery/" + name + ".yaml")
		s, r := enginetest.Load(t, string(content)), rand.New(rand.NewPCG(12, 12))
		run := func(lines []string) engine.Outcome {
			return s.Run(enginetest.Program(strings.Join(lines, "\n")), engine.RunOptions{})
		}
		program := s.File.Examples[0].Input.String()
		clean, vocabulary := strings.Split(strings.TrimSpace(program), "\n"), strings.Fields(program)
		if run(clean).Verdict != spec.Accept {
			t.Fatalf("%s: the example is not accepted", name)
		}
		exact, avalanches := 0, 0
		for range trials {
			lines, mistakes := slices.Clone(clean), 2+r.IntN(4)
			for _, third := range r.Perm(len(lines) / 3)[:mistakes] {
				alone := slices.Clone(clean)
				for run(alone).Verdict == spec.Accept {
					alone[3*third] = slip(r, clean[3*third], vocabulary)
				}
				lines[3*third] = alone[3*third]
			}
			found := run(lines).Diagnostics
			if len(found) == mistakes {
				exact++
			} else if len(found) > mistakes+2 {
				avalanches++
			}
		}
		t.Logf("%s: %d of %d exact, %d avalanches", name, exact, trials, avalanches)
		if exact < trials*88/100 || avalanches > trials/100 {
			t.Fail()
		}
	}
}
