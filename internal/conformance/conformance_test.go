package conformance

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/generate"
	"github.com/langspec/langspec/internal/kinds"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

const division = `
langspec: attribute-grammar
tokens: {d: '[0-9]'}
productions:
  S -> d1 '/' d2: |
    S.v = floor(number(d1.text) / number(d2.text))
    condition d1.text != "9" else "too large"
`

// divide is the language of division, implemented apart from it.
func divide(program string) (verdict, output string) {
	text := strings.Join(strings.Fields(program), "")
	isDigit := func(c byte) bool { return '0' <= c && c <= '9' }
	switch {
	case len(text) != 3 || !isDigit(text[0]) || text[1] != '/' || !isDigit(text[2]) || text[0] == '9':
		return "reject\n", ""
	case text[2] == '0':
		return "error\n", ""
	}
	return "accept\n", string('0'+(text[0]-'0')/(text[2]-'0')) + "\n"
}

func TestAnImplementationPassesTheSuite(t *testing.T) {
	s := kinds.Parse(diag.NewSource("division.yaml", division))
	for _, count := range []int{0, 40} {
		found, err := Find(s, generate.Options{Count: count})
		if err != nil || count > 0 && len(found.Programs) != count {
			t.Fatalf("for a count of %d: %v, %v", count, found, err)
		}
		files := Files(Run(s, found.Programs, limit.Work{}), ".div")
		verdicts := map[string]bool{}
		for name, program := range files {
			stem, isProgram := strings.CutSuffix(name, ".div")
			if !isProgram {
				continue
			}
			verdict, output := divide(string(program))
			verdicts[verdict] = true
			if string(files[stem+VerdictSuffix]) != verdict || string(files[stem+OutputSuffix]) != output {
				t.Errorf("%q has %q and %q", program, files[stem+VerdictSuffix], files[stem+OutputSuffix])
			}
		}
		if len(verdicts) != 3 {
			t.Errorf("the verdicts are only %v", verdicts)
		}
	}
}

func TestEachOutputHasAFile(t *testing.T) {
	files := Files([]Test{
		{"a", engine.Outcome{Verdict: spec.Accept, Results: []value.Value{value.Int(1), value.Int(2)}}},
		{"b", engine.Outcome{Verdict: spec.Error, Partial: new(value.List(value.Str("so far")))}},
		{"c", engine.Outcome{Verdict: spec.Accept}},
	}, ".x")
	want := []string{"001.2.out", "001.out", "001.verdict", "001.x", "002.out", "002.verdict", "002.x", "003.verdict", "003.x"}
	if got := slices.Sorted(maps.Keys(files)); !slices.Equal(got, want) || string(files["001.2.out"]) != "2\n" || string(files["002.out"]) != "so far\n" {
		t.Errorf("%q", files)
	}
}
