package mutate

import (
	"slices"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

func TestPatternEdits(t *testing.T) {
	for pattern, want := range map[string][]string{
		`[0-9]+`:           {`[0-9]`},
		`a|b|c`:            {`b|c`, `a|c`, `a|b`},
		`-?\d+`:            {`\d+`, `-\d+`, `-?\d`, `-?\d*`},
		`"[^"\\]*?"`:       {`"[^\\]*?"`, `"[^"]*?"`, `"[^"\\]??"`, `"[^"\\]+?"`},
		`[]a-c[:alpha:]-]`: {`[a-c[:alpha:]-]`, `[][:alpha:]-]`, `[]a-c-]`, `[]a-c[:alpha:]]`},
		`(?i:x|y)\+`:       {`(?i:y)\+`, `(?i:x)\+`},
		`\p{Greek}{2}`:     {`\p{Greek}{1,2}`, `\p{Greek}{2,3}`},
		`{digit}{1,}`:      {`{digit}{0,}`, `{digit}{2,}`},
		`\Q|+\E`:           nil,
	} {
		var got []string
		for _, edit := range patternEdits(pattern) {
			got = append(got, edit.apply(pattern))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: %q", pattern, got)
		}
	}
}

func FuzzPatternEdits(f *testing.F) {
	f.Add(`(?:[a-z_]|\x{41}){2,3}?|b*)[`)
	f.Fuzz(func(t *testing.T, pattern string) {
		for _, edit := range patternEdits(pattern) {
			if edit.apply(pattern) == pattern {
				t.Errorf("%v changes nothing", edit)
			}
		}
	})
}

func TestValuesAreWrittenSoThatTheyReadBack(t *testing.T) {
	for _, text := range []string{`1 / 3`, `"12"`, `"a\nb, \"c\" # d"`, `{1, 2}`, `<<>, null>`, `mu0(<s-a: "x y">, <1: true>)`, `float(0.1)`, `-2.5`} {
		var problems diag.List
		v := expr.Data(&spec.Node{Text: diag.NewText("", text), Expr: true}, &problems)
		written := "{result: " + asData(v) + "}"
		again := expr.Data(spec.ParseData(diag.NewText("", written), &problems).Get("result"), &problems)
		if problems != nil || !value.Equal(v, again) {
			t.Errorf("%s is written as %s: %v", text, written, problems)
		}
	}
}
