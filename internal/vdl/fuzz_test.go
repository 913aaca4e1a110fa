package vdl_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// try checks a spec and runs it, even with errors, as "expect" allows. Every finding must have a place.
func try(t *testing.T, text, program string) {
	s := enginetest.Parse(text)
	found := s.Check(engine.CheckOptions{}).Diagnostics
	o := s.Run(enginetest.Program(program), engine.RunOptions{Work: limit.Work{Steps: 5000}, Tree: true, Cover: true})
	if o.Verdict != spec.Accept && len(o.Diagnostics) == 0 {
		t.Fatalf("%s without a reason\n%s", o.Verdict, text)
	}
	for _, d := range append(found, o.Diagnostics...) {
		if d.Code == diag.InternalError || d.Pos.Line() == 0 {
			t.Fatalf("%s\n%v\n%s", d.Message, d.Details, text)
		}
	}
}

func FuzzDefinition(f *testing.F) {
	for _, seed := range []string{
		"t = 1 -> keep(v);\n  v: get,\n  {elem(i)(v): pass(i) | i in 1..t, i != 2}\notherwise -> error('no')",
		"is-int(y) and not t < 2 → PASS ← y\n  s-c ← null; save, again\nwhere y = μ(ξ; ⟨s-x: t⟩)",
		"both(a, b); s-a @ s-b(a): down(t), {b: double(b); b: get, wait}, stop",
		"s-d: keep(v); v: spin\ns-c: s-d(xi)",
	} {
		f.Add(seed, "3")
	}
	f.Fuzz(func(t *testing.T, definition, program string) {
		try(t, machine(definition), program)
		try(t, "langspec: vdl\ninitial:\n  s-c: |\n    "+strings.ReplaceAll(definition, "\n", "\n    ")+"\n", program)
	})
}

func FuzzPredicate(f *testing.F) {
	f.Add("is-int or 'b' or -3 or is-p-list or is-'+'-set", "[1, [b]]")
	f.Add("(⟨s-l: is-p ∨ Ω⟩, ⟨elem(2): <>⟩, ⟨is-string: is-q⟩)", "{s-l: {x: 1}}")
	f.Add("({<id: is-q> || is-string(id)}) or {s-a: (true or is-p)}", "{a: {s-a: 2}}")
	f.Fuzz(func(t *testing.T, predicate, program string) {
		try(t, fmt.Sprintf("langspec: vdl\nprogram: is-p\nstate: is-q\npredicates:\n  is-p: %q\n  is-q: {%[1]q: is-p, s-c: is-control}\ninitial: {s-c: null, s-x: program}\n", predicate), program)
	})
}
