package probe_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/probe"
)

const grammar = `
langspec: attribute-grammar
tokens: {num: '[0-9]+', id: '[a-z]+'}
functions:
  clamp(x, most): |
    if x > most or x = 13 then most else (x - 1) * 2
  pick(xs, i): |
    i in 1..length(xs) and not (i = 2) -> xs[i]
    otherwise -> {at: i, of: length(xs) <= 1}
productions:
  P -> L id: |
    P.v = [pick(L.xs, length(id.text)), id.text ++ "!", {x | x in L.xs, x >= 4}]
    condition id.text != "no"
  L -> num: |
    L.xs = [clamp(number(num.text), 20)]
  L -> L1 ',' num: |
    L.xs = L1.xs ++ [(number(num.text) - length(L1.xs))]
`

const machine = `
langspec: vdl
initial:
  s-c: run(program)
  s-out: <>
  s-sum: 0
result: s-out(xi)
instructions:
  run(xs): |
    xs = <> -> show(s-sum(xi))
    otherwise -> run(tail(xs)); add(head(xs), 2)
  add(x, y): |
    s-sum: s-sum(xi) * y - x
    s-out: append(s-out(xi), x)
  show(v): |
    s-out: cons(v, s-out(xi))
`

var programs = map[string][]string{
	grammar: {"1 a", "20 a", "21, 5 ab", "13, 5, 9 abc", "3 no", "4, 5 abcd"},
	machine: {"[]", "[1]", "[3, 5, 2]"},
}

// written returns the text of a spec with a mutant written into it.
func written(text string, m probe.Mutant) string {
	before, _, _ := diag.Excerpt(m.Pos)
	lines := strings.SplitAfter(text, "\n")
	line := &lines[m.Pos.Line()-1]
	*line = before + strings.Replace((*line)[len(before):], m.Old, m.New, 1)
	return strings.Join(lines, "")
}

// The oracle of a switch is the spec with that change written into its text.
func TestAMutantDoesWhatItsTextSays(t *testing.T) {
	for text, inputs := range programs {
		original := enginetest.Load(t, text)
		probed, table := original.Probed()
		run := table.NewRun()
		compared, differing := 0, 0
		for id, m := range table.Mutants {
			rewritten := enginetest.Parse(written(text, m))
			if len(rewritten.Errors(limit.Work{})) > 0 || testing.Short() && id%4 > 0 {
				continue
			}
			compared++
			for _, input := range inputs {
				opts := engine.RunOptions{Work: limit.Work{Steps: 20_000}}
				want := rewritten.Run(enginetest.Program(input), opts)
				opts.Probe = run
				run.Start(probe.NoMutant)
				unchanged := probed.Run(enginetest.Program(input), opts)
				isReached := run.Reaches(m.Site)
				run.Start(probe.MutantID(id))
				got := probed.Run(enginetest.Program(input), opts)
				if !got.SameMeaning(want) {
					t.Errorf("line %d, %s, on %s: the switch gives %s %v, the text %s %v", m.Pos.Line(), m.Change(), input, got.Verdict, got.Printed(), want.Verdict, want.Printed())
				}
				if !got.SameMeaning(unchanged) {
					differing++
					if !isReached {
						t.Errorf("%s changes the outcome of %s, which does not reach it", m.Change(), input)
					}
				}
			}
		}
		if compared < len(table.Mutants)/8 || differing < compared/2 {
			t.Errorf("of %d mutants, %d could be written, and they made %d differences", len(table.Mutants), compared, differing)
		}
	}
}

func TestProbesChangeNeitherOutcomesNorSteps(t *testing.T) {
	for text, inputs := range programs {
		original := enginetest.Load(t, text)
		probed, _ := original.Probed()
		for _, input := range inputs {
			opts := engine.RunOptions{Work: limit.Work{Tally: &limit.Tally{}}}
			want, wantSteps := original.Run(enginetest.Program(input), opts), opts.Work.Tally.Take()
			got, gotSteps := probed.Run(enginetest.Program(input), opts), opts.Work.Tally.Take()
			if !got.SameMeaning(want) || gotSteps != wantSteps || gotSteps == 0 {
				t.Errorf("%s: got %v in %d steps, want %v in %d", input, got.Printed(), gotSteps, want.Printed(), wantSteps)
			}
		}
	}
}

func TestBranchesAndInfection(t *testing.T) {
	probed, table := enginetest.Load(t, grammar).Probed()
	run := table.NewRun()
	probed.Run(enginetest.Program("20 a"), engine.RunOptions{Probe: run})
	var missed, infected []string
	for _, branch := range table.Branches {
		if !run.Reaches(branch.Site) {
			missed = append(missed, branch.Text)
		}
	}
	if want := []string{"most", "{at: i, of: length(xs) <= 1}"}; !slices.Equal(missed, want) {
		t.Errorf("the branches %q are not reached; want %q", missed, want)
	}
	for _, id := range run.Infected {
		infected = append(infected, table.Mutants[id].Change())
	}
	for change, want := range map[string]bool{
		"x > most => x >= most": true, // they are equal
		"x >= 4 => x > 4":       false,
		"x > most => true":      true,
		"x > most => false":     false,
		"x - 1 => (1 - x)":      true,
	} {
		if slices.Contains(infected, change) != want {
			t.Errorf("%s is infected: %v; want %v", change, !want, want)
		}
	}
}
