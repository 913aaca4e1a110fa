package vdl_test

import (
	"fmt"
	"testing"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// In each round, term gets the same arguments. Its guards read the state in
// several ways: through a name of its "where", a function, and the subject of a dispatch.
const repeating = `langspec: vdl
initial: {s-c: rounds(program), s-n: 0, s-sum: 0}
result: s-sum(xi)
functions:
  odd(): s-n(xi) mod 2 = 1
instructions:
  rounds(n): |
    s-n(xi) = n -> null
    otherwise   -> rounds(n); add(a, b, c); a: term("fixed"), b: term("parity"), c: term("third")
  term(t): |
    t = "fixed"            -> PASS: 1
    t = "parity" and odd() -> PASS: 10
    t = "parity"           -> PASS: 0
    otherwise              -> third
  third: |
    rest = 0 -> PASS: 1000
    rest = 1 -> PASS: 0
    rest = 2 -> PASS: 0
    where rest = s-n(xi) mod 3
  add(a, b, c): |
    s-sum: s-sum(xi) + a + b + c
    s-n: s-n(xi) + 1
`

func TestMemoisedStepsStillSeeTheState(t *testing.T) {
	const rounds = 600
	o := enginetest.Load(t, repeating).Run(enginetest.Program(fmt.Sprint(rounds)), engine.RunOptions{})
	if got, want := fmt.Sprint(o.Results), fmt.Sprint([]int{rounds + rounds/2*10 + rounds/3*1000}); got != want {
		t.Errorf("got %s %s, want %s", o.Verdict, got, want)
	}
}

// Memos are hashed by address, which differs from run to run. The steps that a run is charged must not.
func TestMemosDoNotMakeStepsVary(t *testing.T) {
	ends := func(steps int64) bool {
		o := enginetest.Load(t, repeating).Run(enginetest.Program("300"), engine.RunOptions{Work: limit.Work{Steps: steps}})
		return o.Verdict == spec.Accept
	}
	tooFew, enough := int64(1), int64(1<<16)
	for enough-tooFew > 1 {
		if middle := (tooFew + enough) / 2; ends(middle) {
			enough = middle
		} else {
			tooFew = middle
		}
	}
	for range 5 {
		if ends(tooFew) || !ends(enough) {
			t.Fatalf("%d steps are not always just enough", enough)
		}
	}
}
