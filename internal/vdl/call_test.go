package vdl_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/limit"
)

// withCalls is a machine with a dump, whose procedure body(n) has the given definition.
func withCalls(main, body string) string {
	return machine(main) + `  body(n): |
    ` + strings.ReplaceAll(body, "\n", "\n    ") + `
  call(n): |
    s-k: mu0(<s-c: s-c(xi)>, <s-k: s-k(xi)>)
    s-c: return; body(n)
  return: |
    s-c: s-c @ s-k(xi)
    s-k: s-k @ s-k(xi)
  nothing: null
`
}

func TestCallsBesideSiblings(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	const main = "null; nothing, call(t)"
	for _, c := range []struct{ main, body, want string }{
		// Each state of a sibling would otherwise double the work, at each of 200 levels.
		{main, "n = 0 -> null\notherwise -> bump; nothing, call(n - 1)", "accept 200"},
		{main, "n = 0 -> null\notherwise -> bump; call(n - 1), get", "accept 200"},
		{main, "n = 0 -> keep(1), keep(2)\notherwise -> bump; get, call(n - 1)", "accept 201 202"},
		// A callee runs undisturbed.
		{"null; bump, call(t)", "keep(v); v: double(v); v: get", "accept 1 2"},
		{"null; keep(1), call(t)", "wait", "error 1"},
		// A callee that does not come back, or that keeps what was saved.
		{"keep(9); bump, call(t)", "stop", "accept 0 1"},
		{"null; error, call(t)", "count(0)", "error"},
		{main, "n = 0 -> error\notherwise -> null; nothing, call(n - 1)", "error"},
		{"bump; nothing, call(2)", "n = 2 -> keep(5); nothing, call(1)\notherwise -> s-c: s-c @ s-k @ s-k(xi)", "accept 1"},
		{"again; bump; nothing, call(t)", "s-d: s-c @ s-k(xi)", "accept 3"},
		// A callee that looks into what was saved.
		{main, "s-x: text(s-c @ s-k(xi))", `accept "null" "null; nothing" "null; null"`},
		{main, "s-x: length({s-c @ s-k(xi), s-c(xi)})", "accept 2"},
		{main, "n > 0 -> body(0); body(-1)\nn < 0 -> s-d: null; nothing\notherwise -> s-x: [s-k(xi)][1].s-c = s-d(xi)", "accept false true"},
	} {
		o := enginetest.Load(t, withCalls(c.main, c.body)).Run(enginetest.Program("200"), engine.RunOptions{Work: limit.Work{Steps: 3e6}})
		if got := brief(o); got != c.want {
			t.Errorf("%s\n%s\ngot  %s\nwant %s\n%s", c.main, c.body, got, c.want, enginetest.Describe(o.Diagnostics))
		}
	}
}

func TestRunsPartWithinACallee(t *testing.T) {
	o := enginetest.Load(t, withCalls("null; call(t), nothing", "keep(1), keep(2)")).Run(enginetest.Program("0"), engine.RunOptions{})
	const want = `two runs first part at step 4, where s-c is return; null; keep(1), keep(2)
the run to 1 goes on with keep(2) gives s-x: 2
the run to 2 goes on with keep(1) gives s-x: 1
a shortest run to 1 (10 steps): main(0), call(0), body(0), keep(2), keep(1), null, return, nothing, null, null`
	if got := told(o); !strings.Contains(got, want) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestDeepRecursionBesideARace(t *testing.T) {
	text := withCalls("both(a, b); a: body(t), b: double(2), keep(1)", "n = 0 -> get\notherwise -> add(v, 1); v: body(n - 1)")
	depth := sized(20_000)
	o := enginetest.Load(t, text).Run(enginetest.Program(fmt.Sprint(depth)), engine.RunOptions{Work: limit.Work{Steps: 1000 * depth}})
	if got, want := brief(o), fmt.Sprintf("accept [%d, 4] [%d, 4]", depth, depth+1); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
