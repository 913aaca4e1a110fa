package vdl_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/kinds"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

// machine is a spec whose first instruction has the given definition, and whose result is s-x.
func machine(definition string) string {
	return `langspec: vdl
result: s-x(xi)
functions:
  current(): s-x(xi)
  x-of(state): s-x(state)
initial: {s-c: main(program), s-x: 0}
instructions:
  main(t): |
    ` + strings.ReplaceAll(definition, "\n", "\n    ") + `
  keep(v): |
    s-x: v
  get: |
    PASS: s-x(xi)
  get-indirectly(how): |
    how = 1 -> PASS: current()
    how = 2 -> PASS: x-of(xi)
    how = 3 -> PASS: mu(xi; <s-c: null>)[s-x]
  both(a, b): |
    s-x: <a, b>
  swap: |
    s-x: s-y(xi)
    s-y: s-x(xi)
  double(v): |
    PASS: 2 * v
  stop: |
    s-c: null
  save: |
    s-d: s-c(xi)
  bump: |
    s-x: s-x(xi) + 1
  again: |
    s-x(xi) < 3 -> s-c: s-d(xi)
    otherwise -> null
  wait: |
    s-x(xi) = 1 -> null
    otherwise -> wait
  spin: spin
  count(n): count(n + 1)
  down(n): |
    n = 0 -> PASS: 0
    otherwise -> add(a, b); a: down(n - 1), b: pass(n)
  add(a, b): |
    PASS: a + b
`
}

// sized returns a size, or under -short a tenth of it.
func sized(n int64) int64 {
	if testing.Short() {
		return n / 10
	}
	return n
}

func brief(o engine.Outcome) string {
	return strings.Join(append([]string{string(o.Verdict)}, o.Printed()...), " ")
}

func TestRun(t *testing.T) {
	for _, c := range []struct{ definition, want string }{
		// Return places.
		{"both(a, b); a: pass(1), b: pass(2)", "accept [1, 2]"},
		{"both(a, a); null; a: pass(1)", "accept [1, 1]"},
		{"keep(v); v: double(v); v: pass(3)", "accept 6"},
		{"keep(t); t: double(t)", "accept 10"},
		{"keep(v); v: down(3)", "accept 6"},
		{"keep(v); v: pass(1), v: pass(2)", "accept 1 2"},
		{"keep(v); {v: pass(i) | i in 1..3, i != 2}", "accept 1 3"},
		{"keep(v); {v: pass(i) | i in <>}", "accept null"},
		{"keep(v); s-a(v): pass(1), s-b @ s-c(v): pass(2)", "accept {s-a: 1, s-c: {s-b: 2}}"},
		{"keep(v); {elem(i mod 2 + 1)(v): pass(i) | i in 1..3}", "accept [2, 1] [2, 3]"},
		{"keep(v); s-a(v): pass(1), v: pass(2)", "accept 2 {s-a: 1}"},
		{"keep(v); {elem(j)(elem(i)(v)): pass(i * j) | i in 1..2, j in 1..2}", "accept [[1, 2], [2, 4]]"},
		// Arguments are evaluated when the macro expands; lines all at once.
		{"keep(s-x(xi) + 1); keep(7)", "accept 1"},
		{"swap; swap; keep(4)", "accept 4"},
		{"s-x: s-c(xi)", "accept null"},
		{"s-x: keep(v); v: pass(t), {null; null}, null", "accept keep(v); v: pass(5), {null; null}, null"},
		{"t = 1 -> PASS: y where y = 1\nt = 5 -> s-x: y\nwhere y = t + z, z = 1, never = 1 / 0", "accept 6"},
		{"t = 1 -> s-x: 1\nT -> s-x: 2; s-y: 3", "accept 2"},
		{"T -> s-x: 1\notherwise -> s-x: 2\nwhere T = false", "accept 2"},
		{"s-x: [is-<>(<>), is-⟨⟩(⊥), is-Ω(⊥), is-Ω(<>), is-<>(t)]", "accept [true, false, true, false, false]"},
		// Races, through functions too.
		{"keep(v); v: get, keep(1)", "accept 0 1"},
		{"keep(v); keep(1), v: get-indirectly(1)", "accept 0 1"},
		{"keep(v); keep(1), v: get-indirectly(2)", "accept 0 1"},
		{"keep(v); keep(1), v: get-indirectly(3)", "accept 0 1"},
		{"keep(1), keep(2)", "accept 1 2"},
		// The control as a component.
		{"keep(9); stop, keep(1)", "accept 0 1"},
		{"again; bump; save", "accept 3"},
		{"null; stop, spin", "accept 0"},
		{"null; stop, error", "error 0"},
		{"s-c: 1", "error"},
		// Loops.
		{"null; wait, keep(1)", "accept 1"},
		{"null; wait, keep(2)", "error"},
		{"null; wait, {keep(2); keep(1)}", "error 2"},
		{"null; spin, get", "error"},
		{"null; count(0), {error; down(20)}", "error"},
		{"null; count(0), {get-indirectly(v); v: get}", "error"},
		{"null; count(0), stop", "unknown 0"},
		{"count(0)", "unknown"},
		{"keep(9 ^ 9 ^ 9 ^ 9)", "unknown"},
	} {
		o := enginetest.Load(t, machine(c.definition)).Run(enginetest.Program("5"), engine.RunOptions{Work: limit.Work{Steps: 1e6}})
		if got := brief(o); got != c.want {
			t.Errorf("%s\ngot  %s\nwant %s\n%s", c.definition, got, c.want, enginetest.Describe(o.Diagnostics))
		}
	}
}

func TestOneSchedule(t *testing.T) {
	for definition, want := range map[string]string{
		"null; keep(1), keep(2)":    "accept 2",
		"null; stop, error":         "accept 0",
		"null; keep(1), wait":       "accept 1",
		"null; wait, keep(1)":       "error",
		"null; {bump | i in 1..50}": "accept 50",
	} {
		o := enginetest.Load(t, machine(definition)).Run(enginetest.Program("0"), engine.RunOptions{OneSchedule: true})
		if got := brief(o); got != want {
			t.Errorf("%s: got %s, want %s", definition, got, want)
		}
	}
}

func TestFirstState(t *testing.T) {
	s := enginetest.Load(t, `langspec: vdl
given: {k: 2}
initial:
  s-c: null
  s-list: [k + 1, 'k', []]
  s-object: {a: program}
  s-set: {}
  s-text: ""
  s-none:
`)
	want := `accept {s-list: [3, "k", []], s-object: {a: 7}, s-set: {}, s-text: ""}`
	if got := brief(s.Run(enginetest.Program("7"), engine.RunOptions{})); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestProgramPredicate(t *testing.T) {
	for _, c := range []struct{ predicate, program, want string }{
		{"is-int or 'b'", "b", ""},
		{"is-int", "1.5", "1:1 program is 1.5, but expected is-int"},
		{"'+'", "+", ""},
		{"is-int-list", "null", "1:1 program is null, but expected is-int-list"},
		{"is-int-list", "[1, x]", `1:5 elem(2)(program) is "x", but expected is-int`},
		{"is-int-set", "!expr '{1, true}'", "1:8 program has the member true, but expected is-int"},
		{"{s-a: is-int or is-null}", "null", "1:1 program is null, but expected an object"},
		{"{is-string: is-int}", "{}", ""},
		{"{is-string: is-int}", "[]", "1:1 program is [], but expected an object"},
		{"{is-string: is-int}", "{1: 2}", "1:2 1(program) is a component that this predicate does not allow"},
		{"{s-a: is-bool, is-string: is-int}", "{s-a: true, b: 1}", ""},
		{"{s-a: is-int, s-b: is-int}", "{s-a: 1}", "1:1 s-b(program) is missing, but expected is-int"},
		{"{s-a: {s-b: is-int}}", "s-a:\n  s-b: x", `2:3 s-b @ s-a(program) is "x", but expected is-int`},
		{`"(<elem(1): is-int>, <elem(2): is-string>)"`, "[1, a]", ""},
		{`"({<n: is-bool> || is-int(n)})"`, "{1: true, 2: 3}", "1:11 2(program) is 3, but expected is-bool"},
		{`"({⟨n: is-<>⟩ ‖ is-int(n)}) ∨ is-Ω"`, "{1: []}", ""},
		{`"{s-op: 'a', s-v: is-int} or {s-op: 'b', s-v: is-bool}"`, "{s-op: b, s-v: 1}", "1:11 s-v(program) is 1, but expected is-bool"},
	} {
		s := enginetest.Load(t, "langspec: vdl\ninitial: {s-c: null}\nprogram: "+c.predicate)
		o, got := s.Run(enginetest.Program(c.program), engine.RunOptions{}), ""
		if o.Verdict == spec.Reject {
			d := o.Diagnostics[0]
			got = fmt.Sprintf("%d:%d %s", d.Pos.Line(), d.Pos.Column(), strings.TrimPrefix(d.Message, "the program fails its predicate: "))
		}
		if got != c.want || got == "" && o.Verdict != spec.Accept {
			t.Errorf("%s on %s: %s\ngot  %s\nwant %s", c.predicate, c.program, o.Verdict, got, c.want)
		}
	}
}

func told(o engine.Outcome) string {
	lines := slices.Clone(o.Trace)
	for _, d := range o.Diagnostics {
		_, word, _ := diag.Excerpt(d.Pos)
		lines = append(lines, "«"+word+"» "+d.Message)
		for _, detail := range d.Details {
			lines = append(lines, detail.Text)
		}
	}
	return strings.Join(lines, "\n")
}

func TestExplanations(t *testing.T) {
	const state = "state: {s-c: is-control, s-x: is-int or is-int-list}\n"
	for _, c := range []struct {
		spec string
		opts engine.RunOptions
		want string
	}{
		{machine("keep(v); v: add(1, w); w: double('a')"), engine.RunOptions{}, `«*» * takes two numbers, but is given 2 and "a"
in the instruction double("a")
under add(1, w)
under keep(v)`},
		{machine("is-int(t) and t > 9 -> null\nnot t < 6 or s-x(xi) = t -> null"), engine.RunOptions{}, `«main» no case of main applies
is-int(t) and t > 9 is false: t is 5
not t < 6 or s-x(xi) = t is false: t is 5; s-x(xi) is 0
in the instruction main(5)`},
		{machine("keep(0); both(1, 'a')") + state, engine.RunOptions{}, `«s-x» the state fails its predicate: elem(2) @ s-x(xi) is "a", but expected is-int
as this predicate requires
in the instruction both(1, "a")
under keep(0)`},
		{machine("null; keep(1), keep(2)"), engine.RunOptions{}, `«keep» the order of steps matters: there are 2 results
two runs first part at step 2, where s-c is null; keep(1), keep(2)
the run to 1 goes on with keep(2) gives s-x: 2
the run to 2 goes on with keep(1) gives s-x: 1
a shortest run to 1 (4 steps): main(5), keep(2), keep(1), null
a shortest run to 2 (4 steps): main(5), keep(1), keep(2), null`},
		{machine("spin"), engine.RunOptions{}, `«spin» the machine reaches a state from which no run can end: it comes back to that state after 1 step
spin
the state has s-x: 0, s-c: spin`},
		{machine("keep(v); v: double(t)"), engine.RunOptions{Trace: true}, `s-x: 0
s-c: main(5)
1. main(5)
    s-c: keep(v); v: double(5)
2. double(5)
    PASS: 10
    s-c: keep(10)
3. keep(10)
    s-x: 10
    s-c: null`},
		{machine("null; wait, keep(1)"), engine.RunOptions{Trace: true, Recorded: true}, `s-x: 0
s-c: main(5)
main(5)
    s-c: null; wait, keep(1)
wait
    s-c: null; wait, keep(1)`},
	} {
		if got := told(enginetest.Load(t, c.spec).Run(enginetest.Program("5"), c.opts)); got != c.want {
			t.Errorf("got\n%s\nwant\n%s", got, c.want)
		}
	}
}

func TestStateGraphHasEveryInterleaving(t *testing.T) {
	g := enginetest.Load(t, machine("null; pass(1), pass(2), pass(3)")).Run(enginetest.Program("0"), engine.RunOptions{States: true}).States
	// A cube, with a step before it and one after.
	if len(g.Nodes) != 8+2 || len(g.Edges) != 12+2 {
		t.Errorf("%d states and %d steps", len(g.Nodes), len(g.Edges))
	}
}

// TestWorkIsInProportion gives each machine a budget that quadratic work would exhaust.
func TestWorkIsInProportion(t *testing.T) {
	n := sized(20_000)
	const more = `  fill(n): |
    n = 0 -> s-x: length(s-cells(xi))
    otherwise -> fill(n - 1); put(n)
  put(n): |
    s-cells: mu(s-cells(xi); <n: n>)
    s-log: <n> ^ (if s-log(xi) = null then <> else s-log(xi))
  call(n): |
    n = 0 -> null
    otherwise -> s-d: mu0(<s-c: s-c(xi)>, <s-d: s-d(xi)>)
                 s-c: return; bump; call(n - 1)
  return: |
    s-c: s-c @ s-d(xi)
    s-d: s-d @ s-d(xi)
  nest(n, e): |
    n = 0 -> walk(e, 0)
    otherwise -> nest(n - 1, mu0(<s-in: e>))
  walk(e, n): |
    is-int(e) -> keep(n)
    is-nest(e) -> walk(s-in(e), n + 1)
  size(list): keep(length(list))
state: {s-c: is-control, s-x: is-int, s-cells: {is-int: is-int}, s-log: is-int-list or null, s-d: is-dump}
predicates:
  is-dump: "null or (<s-c: is-control>, <s-d: is-dump>)"
  is-nest: {s-in: is-nest or is-int}
`
	for definition, want := range map[string]int64{
		"fill(t)":                                n,
		"call(t)":                                n,
		"nest(t, 0)":                             n,
		"keep(v); v: down(t)":                    n * (n + 1) / 2,
		"fill(t); keep(1), keep(2)":              n,
		"size(v); {elem(i)(v): get | i in 1..t}": n,
	} {
		s := enginetest.Load(t, machine(definition)+more)
		o := s.Run(enginetest.Program(fmt.Sprint(n)), engine.RunOptions{Work: limit.Work{Steps: 600 * n}})
		if got := brief(o); got != fmt.Sprint("accept ", want) {
			t.Errorf("%s: %s\n%s", definition, got, enginetest.Describe(o.Diagnostics))
		}
	}
}

func TestLimitKeepsTheResultsSoFar(t *testing.T) {
	o := open(t, "race.yaml").Run(enginetest.Program("20"), engine.RunOptions{Work: limit.Work{Steps: 200_000}})
	if o.Verdict != spec.Unknown || len(o.Results) == 0 || o.Diagnostics[0].Code != diag.Limit || o.Diagnostics[0].Pos.Line() == 0 {
		t.Errorf("%s\n%s", brief(o), enginetest.Describe(o.Diagnostics))
	}
}

func open(t *testing.T, name string) *engine.Spec {
	t.Helper()
	s, err := kinds.Open(filepath.Join("testdata", "acceptance", name))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestTranslator(t *testing.T) {
	s := open(t, "while.yaml")
	o := s.Run(enginetest.Program("x := y"), engine.RunOptions{Cover: true, Tree: true})
	var used []string
	for _, i := range o.Used {
		used = append(used, s.Definition.Rules()[i].Text)
	}
	for text, want := range map[string]bool{"value(e): otherwise": true, "value(e): is-int(e)": false, "Atom -> id": true, "Atom -> num": false} {
		if slices.Contains(used, text) != want {
			t.Errorf("%s is used: want %v, but the used rules are %q", text, want, used)
		}
	}
	if _, word, _ := diag.Excerpt(o.Cause); word != "error" || s.Definition.Syntax(limit.Work{}) == nil {
		t.Errorf("the cause is %q, or there is no syntax", word)
	}
	if got, want := strings.Join(slices.Collect(o.Tree.Outline()), "|"), `program|  elem(1)|    s-value: "y"|    s-var: "x"`; got != want {
		t.Errorf("the tree is %s, not %s", got, want)
	}
}

func TestExamplesOfTestData(t *testing.T) {
	for _, name := range []string{"blocks", "busy-wait", "expression", "objects", "race", "tickets", "while"} {
		s := open(t, name+".yaml")
		if found := s.Check(engine.CheckOptions{}).Diagnostics; len(found) > 0 && name != "objects" { // which selects what is absent on purpose
			t.Errorf("%s:\n%s", name, enginetest.Describe(found))
		}
		for _, e := range s.File.Examples {
			o, err := s.RunExample(e, engine.RunOptions{})
			var want []value.Value
			for _, node := range e.Results {
				want = append(want, expr.Data(node, new(diag.List)))
			}
			if err != nil || o.Verdict != e.Expect || e.HasResults && !value.Equal(value.Set(want...), value.Set(o.Results...)) {
				t.Errorf("%s, %s: %s, %v", name, e.Name, brief(o), err)
			}
		}
	}
	want := "e undefined-name «is-sume» is-sum; e empty-predicate «is-stream»; e undefined-name «kepe» keep; e wrong-arity «keep»; e undefined-name «b» a"
	if got := findings(open(t, "bad-definitions.yaml").Check(engine.CheckOptions{}).Diagnostics); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
