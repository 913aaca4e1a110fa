package vdl_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/spec"
)

// randomGuard draws a guard over t, which has no fault whatever t is.
func randomGuard(r *rand.Rand, depth int) string {
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	if depth > 0 && r.IntN(3) > 0 {
		a, b := randomGuard(r, depth-1), randomGuard(r, depth-1)
		return pick("("+a+" and "+b+")", "("+a+" or "+b+")", "(not "+a+")")
	}
	switch r.IntN(4) {
	case 0:
		return "(t " + pick("=", "!=") + " " + pick("0", "1", "'a'", "null", "true", "false", "<>") + ")"
	case 1:
		return "(is-number(t) and t " + pick("<", "<=", ">", ">=") + " " + pick("0", "1", "-1") + ")"
	}
	return pick("is-int", "is-number", "is-string", "is-bool", "is-null", "is-list", "is-int-list", "is-bit-list", "is-bit", "is-pair", "is-bits", "is-box", "is-table") + "(t)"
}

// TestShadowedCasesNeverApply runs random guards on values of every sort that
// they can tell apart. No case that is said to be dead may apply to any of them.
func TestShadowedCasesNeverApply(t *testing.T) {
	const head = `langspec: vdl
predicates:
  is-bit: 0 or 1
  is-pair: {s-l: is-int or is-pair, s-r: is-int or is-null}
  is-bits: {s-l: is-bit, s-r: is-bit}
  is-box: {s-l: is-int}
  is-table: {is-string: is-int}
initial: {s-c: "null; {try(t) | t in program}"}
instructions:
  try(t): |
`

	const values = `[-2, -1, -0.5, 0, 0.5, 1, 1.5, 2, a, b, null, true, false, [], [0], [2], [a],
  {s-l: 0}, {s-l: 0, s-r: 0}, {s-l: 2, s-r: 0}, {s-l: {s-l: 0}}, {k: 0}, {k: a}]`
	rounds := uint64(600)
	if testing.Short() {
		rounds = 60
	}
	var reported, missed int
	for seed := range rounds {
		r := rand.New(rand.NewPCG(seed, 3))
		text := head
		for range 4 {
			text += "    " + randomGuard(r, r.IntN(3)) + " -> null\n"
		}
		s := enginetest.Load(t, text+"    otherwise -> null\n")
		saidDead := map[diag.Pos]bool{}
		for _, d := range s.Check(engine.CheckOptions{}).Diagnostics {
			if d.Code == diag.Unreachable {
				saidDead[d.Pos] = true
			}
		}
		o := s.Run(enginetest.Program(values), engine.RunOptions{Cover: true})
		if o.Verdict != spec.Accept {
			t.Fatalf("%s\n%s", enginetest.Describe(o.Diagnostics), text)
		}
		for i, rule := range s.Definition.Rules() {
			applies := slices.Contains(o.Used, i)
			switch {
			case applies && saidDead[rule.Pos]:
				t.Fatalf("seed %d: %s is said to be dead, but applies\n%s", seed, rule.Text, text)
			case saidDead[rule.Pos]:
				reported++
			case !applies:
				missed++
			}
		}
	}
	t.Logf("of the cases that never applied, %d were reported and %d were not", reported, missed)
	if reported <= missed {
		t.Error("most dead cases go unreported")
	}
}

// Guards that say "n + 1 pigeons sit in n holes" take a tableau exponential time.
func TestShadowCheckSaysWhereItGivesUp(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	const holes = 9
	var guards []string
	for pigeon := range holes + 1 {
		var nowhere []string
		for hole := range holes {
			nowhere = append(nowhere, fmt.Sprintf("not t[%d][%d]", pigeon, hole))
			for other := range pigeon {
				guards = append(guards, fmt.Sprintf("t[%d][%d] and t[%d][%d]", pigeon, hole, other, hole))
			}
		}
		guards = append(guards, strings.Join(nowhere, " and "))
	}
	text := "langspec: vdl\ninitial: {s-c: try(program)}\ninstructions:\n  try(t): |\n    " + strings.Join(guards, " -> null\n    ") + " -> null\n"
	found := enginetest.Describe(enginetest.Load(t, text).Definition.Check(engine.CheckOptions{}).Diagnostics)
	if strings.Count(found, "note: from this case on, try is not checked") != 1 {
		t.Errorf("the findings are:\n%s", found)
	}
}
