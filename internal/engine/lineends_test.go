package engine_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/spec"
)

// twoLines gives, for each kind, a spec of the language "a", a line end, "a", a
// line end. The line end is written with the escapes that YAML and RE2 share.
func twoLines(t *testing.T, lineEnd string) map[string]string {
	tokens := "skip: ''\ntokens: {end: '" + lineEnd + "'}\n"
	attributed := "langspec: attribute-grammar\n" + tokens + "productions:\n  S -> 'a' end 'a' end: S.v = 1\n"
	translator := filepath.Join(t.TempDir(), "translator.yaml")
	if err := os.WriteFile(translator, []byte(attributed), 0o666); err != nil {
		t.Fatal(err)
	}
	const hyperrules = "langspec: w-grammar\nstart: s\nhyperrules: {s: 'a symbol, end symbol, a symbol, end symbol'}\n"
	return map[string]string{
		"grammar":           "langspec: grammar\n" + tokens + "productions: S -> 'a' end 'a' end\n",
		"attribute grammar": attributed,
		"VDL":               "langspec: vdl\ninitial: {s-c: 'null'}\ntranslator: '" + translator + "'\n",
		"W-grammar":         hyperrules + "symbols: {a symbol: a, end symbol: \"" + lineEnd + "\"}\n",
	}
}

func TestLineEndsInEveryKind(t *testing.T) {
	for _, c := range []struct {
		lineEnd, key string
		verdicts     map[string]spec.Verdict
	}{
		{`\n`, "", map[string]spec.Verdict{"a\r\na\r\n": spec.Accept, "a\ra": spec.Accept, "\ufeffa\na\n\n": spec.Accept, "aa": spec.Reject}},
		{`\n`, "line-ends: exact\n", map[string]spec.Verdict{"a\na\n": spec.Accept, "a\na": spec.Reject, "\ufeffa\na\n": spec.Reject, "a\ra\r": spec.Reject}},
		{`\r\n`, "", map[string]spec.Verdict{"a\r\na\r\n": spec.Accept, "\ufeffa\r\na": spec.Accept, "a\na\n": spec.Reject}},
		{`\r\n`, "line-ends: any\n", map[string]spec.Verdict{"a\r\na\r\n": spec.Reject}},
		{`\r\n`, "line-ends: exact\n", map[string]spec.Verdict{
			"a\r\na\r\n": spec.Accept, "a\r\na": spec.Reject, "\xff\xfea\x00\r\x00\n\x00a\x00\r\x00\n\x00": spec.Accept,
		}},
	} {
		for kind, text := range twoLines(t, c.lineEnd) {
			s := enginetest.Load(t, text+c.key)
			path := filepath.Join(t.TempDir(), "program")
			for program, want := range c.verdicts {
				if err := os.WriteFile(path, []byte(program), 0o666); err != nil {
					t.Fatal(err)
				}
				got, err := s.RunExample(spec.Example{File: path}, engine.RunOptions{})
				if got.Verdict != want || err != nil {
					t.Errorf("%s with the line end %s and %q: %q is %s (%v), want %s", kind, c.lineEnd, c.key, program, got.Verdict, err, want)
				}
			}
		}
	}
}

func TestAnOptionalCRLeavesLineEndsOpen(t *testing.T) {
	s := enginetest.Load(t, "langspec: grammar\nskip: '\\r'\ntokens: {end: '\\r?\\n', any: '[^a]'}\nproductions: S -> 'a' end any\n")
	if got := s.LineEnds(); got != spec.AnyLineEnds {
		t.Errorf("got %d, want CRLF read as LF", got)
	}
}
