package attrgram_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/attrgram"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/limit"
)

// exercise does all that a user can with a spec, whatever mistakes it expects.
func exercise(t *testing.T, text, program string) {
	s, work := enginetest.Parse(text), limit.Work{Steps: 100_000}
	if s.Definition == nil {
		return
	}
	found := s.Definition.Check(engine.CheckOptions{Work: work}).Diagnostics
	out := s.Definition.Run(enginetest.Program(program), engine.RunOptions{Work: work, Tree: true, Trace: true, Cover: true})
	if (out.Verdict == "accept") != (len(out.Diagnostics) == 0) {
		t.Errorf("the verdict is %s, with %d reasons", out.Verdict, len(out.Diagnostics))
	}
	for _, d := range append(found, out.Diagnostics...) {
		if d.Pos == (diag.Pos{}) {
			t.Errorf("%q has no position", d.Message)
		}
	}
	for _, used := range out.Used {
		if used >= len(s.Definition.Rules()) {
			t.Errorf("there is no rule %d", used)
		}
	}
	if d, ok := s.Definition.(*attrgram.Definition); !ok || !d.Reduced {
		return
	}
	for _, view := range s.Definition.Views() {
		sections, err := view.Build(engine.ViewOptions{Work: work})
		if view.Name == "without-left-recursion" && err == nil && !found.HasErrors() {
			enginetest.Load(t, strings.Join(sections[0].Lines, "\n")+"\n")
		}
	}
}

func FuzzSpec(f *testing.F) {
	paths, _ := filepath.Glob("testdata/acceptance/*.yaml")
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		for _, e := range enginetest.Parse(string(text)).File.Examples {
			f.Add(string(text), e.Input.String())
		}
		f.Add(string(text), "")
	}
	f.Fuzz(exercise)
}

// FuzzRules keeps the YAML and the productions sound, so that the rules are reached.
func FuzzRules(f *testing.F) {
	f.Add("S.v = L.v; L.s = 0", "L.v = L1.v + number(n.text) * L.s\nL1.s = L.s + 1", "L.v = 0; condition L.s < 3 else 'long'")
	f.Add("S.v = L.v", "L.v = x where x = (L1).v\ncondition n.line = 1", "L.v := L[\"v\"]; ; L.e ← <1>")
	f.Fuzz(func(t *testing.T, top, more, none string) {
		block := func(rules string) string { return ": |2\n    " + strings.ReplaceAll(rules, "\n", "\n    ") }
		exercise(t, source("tokens: {n: '[0-9]'}", "copy: [v]", "productions:", "  S -> L"+block(top), "  L -> L1 n"+block(more), "  L -> ε"+block(none)), "1 2")
	})
}

// FuzzOperators changes one production with operators, and its rules.
func FuzzOperators(f *testing.F) {
	f.Add("S -> first=A (op=('+' | '-') rest=A)* B?", "let k = rest.v; first.i = 1; rest.i = k; S.v = [op.text, B.place]\ncondition k = [] at op else S.text")
	f.Add("S -> {x=(A | B) g=('+' '-'?)}+", "x.i = g.line; x.before = 0; S.v = [S.after, S.all]")
	f.Add("S -> S1 ('+' | '-' A?) S2 | A", "A.i = 0; S.v = A.v")
	f.Fuzz(func(t *testing.T, production, rules string) {
		exercise(t, source("thread: {before: after}", "collect: {all: list}", "given: {before: 0}", "precedence: [left: ['+', '-']]", "productions:",
			"  "+production+": |2\n    "+strings.ReplaceAll(rules, "\n", "\n    "),
			"  A -> 'a': A.v = A.i; A.after = A.before + 1; A.all = [A.v]", "  B -> 'b':", "  B: B.v = B.text"), "a + a - b")
	})
}
