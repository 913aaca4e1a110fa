package specs_test

import (
	"context"
	"errors"
	"io/fs"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/langspec/langspec/specs"
)

// library has a machine whose translator and programs lie in other folders.
var library = fstest.MapFS{
	"syntax/number.yaml": {Data: []byte(`langspec: attribute-grammar
tokens: {num: '[0-9]+'}
given: {offset: 0}
productions:
  N -> num: N.v = number(num.text) + N.offset
`)},
	"machines/scale.yaml": {Data: []byte(`langspec: vdl
translator: ../syntax/number.yaml
given: {factor: 2}
initial: {s-c: count(program), s-out: 0}
result: s-out(xi)
instructions:
  count(n): |
    n = 0     -> null
    otherwise -> count(n - 1); add
  add: |
    s-out: s-out(xi) + factor
examples:
  all: {files: programs/**/*.txt}
`)},
	"machines/programs/deep/one.txt": {Data: []byte("1")},
	"machines/astray.yaml":           {Data: []byte("langspec: vdl\ntranslator: ../../starters/attribute-grammar.yaml\ninitial: {s-c: 'null'}\n")},
}

func load(t *testing.T, name string) *specs.Spec {
	t.Helper()
	s, err := specs.LoadFS(library, name)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestLoadFSReadsEveryFileFromThere(t *testing.T) {
	s := load(t, "machines/scale.yaml")
	if found := s.Check(t.Context()).Diagnostics; len(found) > 0 || s.Kind() != "vdl" {
		t.Errorf("kind %q, findings %v", s.Kind(), found)
	}
	if _, err := specs.LoadFS(library, "starters/vdl.yaml"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a file that is only on disk: got %v", err)
	}
	_, err := load(t, "machines/astray.yaml").Run(t.Context(), "1")
	if err == nil || !strings.Contains(err.Error(), "machines/astray.yaml:2:13") {
		t.Errorf("a translator outside the file system: got %v", err)
	}
}

func TestGivenValues(t *testing.T) {
	for _, c := range []struct{ spec, name, value, result, mistake string }{
		{"machines/scale.yaml", "factor", "!expr 1/3", "7/3", ""},
		{"syntax/number.yaml", "offset", "10", "17", ""},
		{"machines/scale.yaml", "facter", "1", "", `did you mean "factor"?`},
		{"syntax/number.yaml", "ofset", "1", "", `did you mean "offset"?`},
		{"syntax/number.yaml", "offset", "[1", "", "RunOptions.Given: offset: "},
	} {
		outcome, err := load(t, c.spec).RunWith(t.Context(), "7", specs.RunOptions{Given: map[string]string{c.name: c.value}})
		if c.mistake == "" && (err != nil || !slices.Equal(outcome.Results, []string{c.result})) {
			t.Errorf("%v: got %v, %v", c, outcome, err)
		}
		if c.mistake != "" && (err == nil || !strings.Contains(err.Error(), c.mistake)) {
			t.Errorf("%v: got %v", c, err)
		}
	}
}

func TestLimitsNameNoFlag(t *testing.T) {
	s := load(t, "machines/scale.yaml")
	late, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	for want, ctx := range map[string]context.Context{"RunOptions.MaxSteps": t.Context(), "deadline": late} {
		outcome, err := s.RunWith(ctx, "100000", specs.RunOptions{MaxSteps: 1000})
		if err != nil || outcome.Verdict != specs.Unknown {
			t.Fatalf("got %v, %v", outcome, err)
		}
		if message := outcome.Diagnostics[0].Message; !strings.Contains(message, want) || strings.Contains(message, "--") {
			t.Errorf("want %q and no flag in %q", want, message)
		}
	}
}

// The first run looks for errors in the spec. If its context has ended it must
// not do that work, nor leave the spec looking sound or broken to the next run.
func TestFirstRunHonoursItsContext(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	sound, broken := load(t, "machines/scale.yaml"), load(t, "machines/astray.yaml")
	for _, s := range []*specs.Spec{sound, broken} {
		if outcome, err := s.Run(ended, "1"); err != nil || outcome.Verdict != specs.Unknown {
			t.Errorf("with an ended context: got %v, %v", outcome, err)
		}
	}
	if outcome, err := sound.Run(t.Context(), "1"); err != nil || outcome.Verdict != specs.Accept {
		t.Errorf("the sound spec afterwards: got %v, %v", outcome, err)
	}
	if _, err := broken.Run(t.Context(), "1"); err == nil {
		t.Error("the broken spec afterwards: no error")
	}
}
