package concrete

import (
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
)

// Each literal is given with a part of its warning, or "" for none.
func TestUnknownEscapes(t *testing.T) {
	for literal, want := range map[string]string{
		`'caf\u00e9'`:  `no escape \u00e9, so this is a backslash and u00e9; write é itself`,
		`"\x1b["`:      `give a token the pattern '\x{1b}'`,
		`'\u{1F600}'`:  `write 😀 itself`,
		`'\033'`:       `a NUL character and 33; for that character, give a token the pattern '\x{1b}'`,
		`'\\\section'`: `no escape \s, so this is a backslash and s; double the backslash`,
		`'\\u00e9'`:    "",
		`'\r\n\0\''`:   "",
		`'\/'`:         "",
		`'\'`:          "",
	} {
		r := reader{Syntax: &Syntax{}}
		r.scanLines(diag.NewText("spec", "S -> "+literal))
		switch {
		case want == "" && len(r.problems) > 0:
			t.Errorf("%s: got %s", literal, r.problems[0].Message)
		case want != "" && (len(r.problems) != 1 || !strings.Contains(r.problems[0].Message, want) || r.problems.HasErrors()):
			t.Errorf("%s: got %v, want a warning with %s", literal, r.problems, want)
		}
	}
}
