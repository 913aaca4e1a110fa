package search

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/rules"
)

var machines = flag.Int("machines", 1500, "the number of random machines to try")

// hastyPace makes tiny machines meet all that long runs do.
var hastyPace = pace{quantum: 5, checkpointEvery: 3, firstLook: 1, minCommuting: 2}

func compile(t *testing.T, text string) *rules.Machine {
	t.Helper()
	var found diag.List
	file := spec.Parse(diag.NewSource("machine.yaml", text), &found)
	if found.HasErrors() {
		t.Fatalf("%s: %s\n%s", found[0].Pos, found[0].Message, text)
	}
	m := rules.Load(file, &found).Machine
	for _, d := range found {
		if d.Severity == diag.Error {
			t.Fatalf("%s: %s\n%s", d.Pos, d.Message, text)
		}
	}
	return m
}

func evaluator(m *rules.Machine, steps int64) *rules.Evaluator {
	return m.NewEvaluator(limit.Work{}.Budget(steps), value.Null, nil)
}

func explore(m *rules.Machine, opts Options, p pace, steps int64) *Graph {
	ev := evaluator(m, steps)
	return exploreAt(p, ev, NewState(ev.Initial()), opts)
}

// outcome is the verdict and the results of a search that met no limit.
func outcome(g *Graph) string {
	var results []string
	for _, r := range g.Results {
		results = append(results, r.Value.String())
	}
	slices.Sort(results)
	return fmt.Sprint("error: ", g.Fault != nil || g.Trap != nil, ", results: ", results)
}

// designer writes random machines over the components s-a, s-b and s-e, whose values stay below 3.
type designer struct {
	*rand.Rand
	instructions int
	// The chances, in per cent, of a write, of a step that touches the control, of an error, and of a loop.
	writes, jumps, errors, loops int
	// calls is the chance of a call, which saves the control on a dump. Where there are calls, to look into a tree is rare.
	calls int
}

func (d designer) chance(percent int) bool { return d.IntN(100) < percent }

func (d designer) pick(choices ...string) string { return choices[d.IntN(len(choices))] }

func (d designer) component() string { return d.pick("s-a", "s-b", "s-e") }

func (d designer) number() string {
	switch d.IntN(9) {
	case 0, 1:
		return d.component() + "(xi)"
	case 2:
		return d.pick("direct()", "handed(xi)", "local", "(if n = 1 then s-b(xi) else 0)")
	case 3:
		if d.chance(d.jumps) && (d.calls == 0 || d.chance(20)) {
			return d.pick("whole(xi)", "length(text(s-c(xi))) mod 3", "length(text(s-k(xi))) mod 3")
		}
		if d.chance(d.calls) {
			return "(if s-k @ s-k(xi) = null then 0 else 1)"
		}
		return "(n + 1) mod 3"
	}
	return d.pick("0", "1", "2", "n")
}

// tree calls mostly the instructions after the one in hand, so that most machines end.
func (d designer) tree(in, depth int, label string) string {
	if label == "" || d.chance(15) {
		label = ""
	} else {
		label = d.pick(label, label, "elem(1)("+label+")", "elem(2)("+label+")", "s-x @ elem(2)("+label+")") + ": "
	}
	argument, children := d.number(), ""
	if depth > 0 && d.chance(65) {
		var list []string
		for range 1 + d.IntN(2) + d.IntN(2)*d.IntN(2) {
			list = append(list, "{"+d.tree(in, depth-1, "v")+"}")
		}
		if d.chance(15) {
			list = append(list, "{"+d.pick("elem(k)(v): ", "v: ", "")+"pass("+d.pick("k", d.number())+") | k in 1..2}")
		}
		if children = "; " + strings.Join(list, ", "); (strings.Contains(children, "v: ") || strings.Contains(children, "(v): ")) && d.chance(80) {
			argument = "v"
		}
	}
	next := in + 1 + d.IntN(3)
	if d.chance(d.loops) {
		next = d.IntN(d.instructions)
	}
	switch {
	case argument == "v":
		return label + d.pick("fold", "fold", "keep") + "(v)" + children
	case d.chance(d.errors):
		return label + "error" + children
	case next >= d.instructions:
		return label + d.pick("null", "pass("+argument+")") + children
	}
	return fmt.Sprintf("%si%d(%s)%s", label, next, argument, children)
}

func (d designer) action(in int) string {
	if d.chance(d.loops) {
		return fmt.Sprintf("i%d(%s)", in, d.pick("n", d.number()))
	}
	if d.chance(d.calls) {
		return "s-k: mu0(<s-c: s-c(xi)>, <s-k: s-k(xi)>)\n      s-c: return; " + d.tree(in, d.IntN(2), "")
	}
	if d.chance(45) {
		return d.tree(in, 1, "")
	}
	lines := []string{"PASS: " + d.number()}
	if d.chance(d.writes) {
		lines = append(lines[:d.IntN(2)], d.component()+": "+d.number())
	}
	if d.chance(d.jumps) {
		lines = append(lines, d.pick("s-c: null", "s-c: s-c @ s-k(xi)", "s-c: s-c @ s-k @ s-k(xi)\n      s-k: s-k @ s-k @ s-k(xi)", "s-d: s-c @ s-k(xi)",
			"s-c: null; "+d.tree(in, 1, ""), "s-d: s-c(xi)",
			"s-c: s-d(xi)\n      s-d: null", "s-d: s-c(xi)\n      s-c: restore; "+d.tree(in, 0, "")))
	}
	return strings.Join(lines, "\n      ")
}

func (d designer) machine() string {
	var b strings.Builder
	fmt.Fprintf(&b, `langspec: vdl
functions:
  direct(): s-a(xi)
  handed(st): inner(st)
  inner(st): s-e(st)
  whole(st): length(selectors(st)) mod 3
initial: {s-a: 0, s-b: 0, s-e: 0, s-c: "keep(v); v: i0(0)%s"}
result: "[s-a(xi), s-b(xi), s-e(xi), s-o(xi), s-k(xi)]"
`, d.pick("", ", i1(1)", ", v: i1(0), i2(2)"))
	if d.chance(20) {
		state := "(<s-c: %s>, <s-d: is-control>, <s-o: is-any>, <s-k: is-any>, <s-e: is-int>, <s-a: %s>, <s-b: %s>)"
		fmt.Fprintf(&b, "state: %q\n", fmt.Sprintf(state, "is-control", d.pick("0", "0 or 1"), "is-int")+
			d.pick("", " or "+fmt.Sprintf(state, d.pick("is-control", "is-null"), "is-int", d.pick("1 or 2", "0"))))
	}
	b.WriteString(`instructions:
  fold(v): |
    PASS: length(text(v)) mod 3
  keep(v): |
    s-o: v
  restore: |
    s-c: s-d(xi)
    s-d: null
  return: |
    s-c: s-c @ s-k(xi)
    s-k: s-k @ s-k(xi)
`)
	for in := range d.instructions {
		fmt.Fprintf(&b, "  i%d(n): |\n", in)
		for range d.IntN(3) {
			fmt.Fprintf(&b, "    %s = %d -> %s\n", d.number(), d.IntN(3), d.action(in))
		}
		fmt.Fprintf(&b, "    %s -> %s\n    where local = s-b(xi)\n", d.pick("otherwise", "otherwise", "otherwise", "true", "n < 3"), d.action(in))
	}
	return b.String()
}

// follows reports whether a path can be taken again, step by step, to the state that it claims.
func follows(g *Graph, from int, path []Edge, to int) bool {
	end, steps := *g.State(from), int64(0)
	for step := range g.Replay(evaluator(g.Machine, 1e7), from, path) {
		end, steps = step.After, steps+1
	}
	for _, e := range path {
		steps -= e.Steps
	}
	return steps == 0 && end.Equal(g.State(to))
}

func shortestRuns(g *Graph) map[string]int64 {
	routes, shortest := g.Routes(), map[string]int64{}
	for _, r := range g.Results {
		shortest[r.Value.String()] = routes.Steps[slices.MinFunc(r.Vertices, func(a, b int) int { return int(routes.Steps[a] - routes.Steps[b]) })]
	}
	return shortest
}

func checkWitnesses(t *testing.T, g *Graph, text string) {
	t.Helper()
	routes := g.Routes()
	for _, r := range g.Results {
		if v := r.Vertices[0]; !follows(g, 0, routes.To(v), v) {
			t.Fatalf("the run to %s cannot be taken again\n%s", r.Value, text)
		}
	}
	if trap := g.Trap; trap != nil && !(follows(g, 0, routes.To(trap.Vertex), trap.Vertex) && follows(g, trap.Vertex, trap.Loop, trap.Vertex)) {
		t.Fatalf("the loop cannot be taken again\n%s", text)
	}
	if f := g.Fault; f != nil && f.Offset != NoLeaf {
		if _, ok := Take(evaluator(g.Machine, 1e7), *g.State(f.Vertex), f.Offset); ok || !follows(g, 0, routes.To(f.Vertex), f.Vertex) {
			t.Fatalf("the run to the fault cannot be taken again\n%s", text)
		}
	}
}

func TestReducedSearchAgreesWithPlainSearch(t *testing.T) {
	const steps = 150_000
	count := *machines
	if testing.Short() {
		count = 100
	}
	seen := map[string]int{}
	for seed := range uint64(count) {
		r := rand.New(rand.NewPCG(seed, 5))
		d := designer{r, 3 + r.IntN(4), 15 * r.IntN(5), 12 * r.IntN(3), 12 * r.IntN(2), 6 * r.IntN(3), 30 * r.IntN(2)}
		text := d.machine()
		m := compile(t, text)
		for _, one := range []bool{false, true} {
			plain := explore(m, Options{Plain: true, OneSchedule: one}, usualPace, steps)
			if plain.Limit != nil {
				continue
			}
			for _, p := range []pace{usualPace, hastyPace} {
				reduced := explore(m, Options{OneSchedule: one}, p, 100*steps)
				if reduced.Limit != nil || outcome(reduced) != outcome(plain) {
					t.Fatalf("seed %d, pace %v, one schedule %v, limit %v:\nreduced %s\nplain   %s\n%s", seed, p, one, reduced.Limit, outcome(reduced), outcome(plain), text)
				}
				if got, want := fmt.Sprint(shortestRuns(reduced)), fmt.Sprint(shortestRuns(plain)); got != want {
					t.Fatalf("seed %d: the shortest runs have the lengths %s, not %s\n%s", seed, got, want, text)
				}
				checkWitnesses(t, reduced, text)
				for trait, has := range map[string]bool{
					"a fault": plain.Fault != nil, "a trap": plain.Trap != nil, "several results": len(plain.Results) > 1,
					"an error beside results": plain.Fault != nil && len(plain.Results) > 0,
					"races, but fewer states": reduced.Branched && 2*reduced.Len() < plain.Len(),
					"summarised calls":        reduced.callEdges != nil && len(*reduced.callEdges) > 0,
					"forks, but one path":     plain.Branched && !reduced.Branched,
				} {
					if !one && p == usualPace {
						seen[trait] += map[bool]int{true: 1}[has]
					}
				}
			}
		}
	}
	for trait, n := range seen {
		t.Log(trait, n)
		if n < count/200 {
			t.Errorf("only %d machines have %s", n, trait)
		}
	}
}
