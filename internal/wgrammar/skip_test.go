package wgrammar_test

import (
	"fmt"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
)

// skipping is a grammar of two equal letters, with a minus or a line break between them.
func skipping(skip string) string {
	return `langspec: w-grammar
metarules: {L: a; b}
hyperrules:
  s: "L1 symbol, sign, L2 name, where L1 is L2"
  L name: L symbol
  sign: minus symbol; break symbol
  where L is L: EMPTY
symbols: {L symbol: L, minus symbol: "-", break symbol: "\n"}
skip: ` + skip + "\n"
}

func TestSkip(t *testing.T) {
	const comments = `['\s+', '--.*', '/\*(?s:.*?)\*/']`
	for _, c := range []struct{ skip, program, want string }{
		{comments, "a - a", "accept"},
		{comments, "/* b */ a/**/-/* - */a -- b", "accept"},
		{comments, "a -- b\n a", "accept"},
		{comments, "a /* \n */ a", `reject 2:5 "a"`}, // no symbol starts in a comment
		{comments, "/* x */ -", `reject 1:9 "-"`},
		{comments, "a - /* x */", `reject 1:4 ""`},
		{comments, "/* x */ a - b /* y */", `reject 1:9 "a - b"`},
		{comments, "a /* - a", `reject 1:3 "/*"`}, // it is not closed
		{`[' ', {from: '-{', to: '}', nested: true}]`, "a -{ -{ } b } - a", "accept"},
		{`[' ', {from: '-{', to: '}', nested: true}]`, "a -{ -{ } - a", `reject 1:3 "-{"`},
		{`'_'`, "_a__-a_", "accept"},
		{`'_'`, "a -a", `reject 1:2 " "`},
		{`''`, "a-a", "accept"},
		{`''`, "a- a", `reject 1:3 " "`},
	} {
		outcome := enginetest.Load(t, skipping(c.skip)).Definition.Run(enginetest.Program(c.program), engine.RunOptions{})
		got := fmt.Sprint(outcome.Verdict)
		for _, d := range outcome.Diagnostics {
			_, marked, _ := diag.Excerpt(d.Pos)
			got += fmt.Sprintf(" %d:%d %q", d.Pos.Line(), d.Pos.Column(), marked)
		}
		if got != c.want {
			t.Errorf("skip %s, %q: got %s, want %s", c.skip, c.program, got, c.want)
		}
	}
}

func TestFaultySkip(t *testing.T) {
	for skip, want := range map[string]diag.Code{`'-.*'`: diag.HiddenToken, `[' ', '(']`: diag.BadPattern} {
		found := enginetest.Parse(skipping(skip)).Definition.Check(engine.CheckOptions{}).Diagnostics
		if len(found) == 0 || found[0].Code != want {
			t.Errorf("skip %s: got %v, want %s", skip, found, want)
		}
	}
}
