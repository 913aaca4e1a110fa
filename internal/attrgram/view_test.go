package attrgram_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
)

// show returns the titles, lines and rows of a view, or why it does not apply.
func show(s *engine.Spec, name string) string {
	views := s.Definition.Views()
	sections, err := views[slices.IndexFunc(views, func(v engine.View) bool { return v.Name == name })].Build(engine.ViewOptions{})
	if err != nil {
		return "refused: " + err.Error()
	}
	var lines []string
	for _, section := range sections {
		if section.Title != "" {
			lines = append(lines, section.Title)
		}
		lines = append(lines, section.Lines...)
		if section.Table != nil {
			for _, row := range section.Table.Rows {
				lines = append(lines, strings.Join(row, "|"))
			}
		}
	}
	return strings.Join(lines, "\n") + "\n"
}

func TestViews(t *testing.T) {
	for _, c := range [][3]string{
		{"scopes", "attributes", "Items -> Items1 Item|Items1.env = Items.env"},
		{"scopes", "attributes", "Item.env|inherited"},
		{"conditional-cycle", "dependencies", "X.a needs Way.first, X.y (in a branch)"},
		{"binary", "dependencies", "L.s may need L.l through a context (OI)"},
		{"binary", "classes", "l-attributed: no\n  line 15: L2.s needs L2.l"},
		{"bad-both-directions", "classes", "balanced: no\n"},
		{"binary", "visits", "L|1||l\nL|2|s|v\n"},
		{"class-partitioned", "visits", "X|1|b|x\nX|2|a|y\n"},
		{"class-well-defined", "visits", "refused: the grammar is not partitioned"},
		{"class-alternating", "passes", "1|left to right|\n2|right to left|S.v, T.after, T.before\n"},
		{"binary", "functions", "Lv = λt. λs. [prod(t) = 3 → Bv(t1)(s),\n              prod(t) = 4 → Lv(t1)(s + 1) + Bv(t2)(s)]"},
		{"binary", "functions", "prod(t) = 2 → Lv(t1)(0) + Lv(t2)(W(t))]"},
		{"binary", "functions", "W = λt. [-Ll(t2)(W(t))]"},
		{"array-types", "scheme", "T -> B {C.b = B.t} C {T.t = C.t}\n"},
		{"binary", "scheme", "refused: the grammar is not L-attributed"},
		{"binary", "without-left-recursion", "refused: the grammar is not S-attributed"},
		{"calculator", "sets", "E|"},
	} {
		text, err := os.ReadFile("testdata/acceptance/" + c[0] + ".yaml")
		if err != nil {
			t.Fatal(err)
		}
		if got := show(enginetest.Parse(string(text)), c[1]); !strings.Contains(got, c[2]) {
			t.Errorf("%s of %s lacks %q:\n%s", c[1], c[0], c[2], got)
		}
	}
}

// Each production spells its own phrase, so equal results mean equal trees.
func TestWithoutLeftRecursionMeansTheSame(t *testing.T) {
	r, rewritten := rand.New(rand.NewPCG(1974, 2)), 0
	programs := []string{""}
	for i := 0; len(programs[i]) < 5; i++ {
		programs = append(programs, programs[i]+"a", programs[i]+"b")
	}
	for round := range rounds(450) {
		lines := []string{"start: S", "attributes: {S: [t, size], T: [t, size], U: [t, size]}", "domains: {size: [0, 1, 2, 3, 4, 5, 6]}", "productions:"}
		for number := range 4 + r.IntN(3) {
			left := "STU"[number%3 : number%3+1]
			key, text, size := left+" ->", fmt.Sprint(number), "1"
			for place := range r.IntN(4) {
				if symbol := r.IntN(5 + 2*place); symbol < 3 {
					name := fmt.Sprintf("%c%d", "STU"[symbol], place+1)
					key, text, size = key+" "+name, text+", "+name+".t", size+" + "+name+".size"
				} else {
					key += " '" + "ab"[symbol%2:symbol%2+1] + "'"
				}
			}
			lines = append(lines, fmt.Sprintf("  - %s: %s.t = [%s]; %[2]s.size = %[4]s; condition %[2]s.size != 4", key, left, text, size))
		}
		sides := []string{"left", "right", "nonassoc", "precedence"}
		switch round % 3 {
		case 1:
			lines = append(lines, fmt.Sprintf("precedence: [%s: ['a'], %s: ['b']]", sides[r.IntN(4)], sides[r.IntN(4)]))
		case 2:
			lines = append(lines, "prefer: shift")
		}
		before := enginetest.Parse(source(lines...))
		if before.Check(engine.CheckOptions{ErrorsOnly: true}).Diagnostics.HasErrors() {
			continue
		}
		text := show(before, "without-left-recursion")
		if strings.HasPrefix(text, "refused") {
			if !strings.Contains(text, "can be empty") && (round%3 == 0 || !strings.Contains(text, "precedence")) {
				t.Fatalf("%s\nfor\n%s", text, source(lines...))
			}
			continue
		}
		after := enginetest.Load(t, text)
		if got := classes(after.Check(engine.CheckOptions{}))["l-attributed"]; got != "true" {
			t.Fatalf("l-attributed is %s, with %v, for\n%s", got, after.Check(engine.CheckOptions{}).Diagnostics, text)
		}
		if strings.Contains(text, "_after_") {
			rewritten++
		}
		for _, program := range programs {
			if got, want := meaning(after, program), meaning(before, program); got != want {
				t.Fatalf("%q gives %s, want %s, for\n%s\n%s", program, got, want, source(lines...), text)
			}
		}
	}
	if rewritten < rounds(10) {
		t.Errorf("only %d grammars had indirect left recursion", rewritten)
	}
}

func TestWithoutLeftRecursionKeepsTheOtherKeys(t *testing.T) {
	before := enginetest.Load(t, source("tokens: {n: '[0-9]'}", "skip: '_'", "copy: [v]", "result: twice(E.v)",
		"functions:", "  twice(x): |", "    x = 0 -> 'none'", "    2 * x", "productions:",
		"  E -> E1 '+' E_rest: |", "    E.v = a + b  # a comment", "      where a = E1.v", "        b = E_rest.v",
		"  E -> E_rest <no more>:", "  <no more> -> ε:", "  E_rest -> n: E_rest.v = number(n.text)", "  Useless -> '7':"))
	after := enginetest.Load(t, show(before, "without-left-recursion"))
	for program, want := range map[string]string{"1_+_2+3": "12", "0": `"none"`, "7": "reject", "1 + 2": "reject"} {
		if got := meaning(after, program); got != want || meaning(before, program) != want {
			t.Errorf("%q gives %s, and gave %s; want %s", program, got, meaning(before, program), want)
		}
	}
}

func TestWithoutLeftRecursionSpellsOutPrecedence(t *testing.T) {
	lines := []string{"prefer: shift", "precedence: [nonassoc: ['<'], left: ['+', '-'], precedence: [NEG], right: ['^'], left: ['!']]", "productions:",
		"  S -> E: S.t = E.t", "  S -> '?' S1: S.t = [S1.t]", "  S -> '?' S1 ':' S2: S.t = [S1.t, S2.t]",
		"  E -> 'x': E.t = 0", "  E -> '-' E1 %prec NEG: E.t = ['-', E1.t]", "  E -> E1 '!': E.t = [E1.t, '!']"}
	for _, op := range "<+-^" {
		lines = append(lines, fmt.Sprintf("  E -> E1 '%c' E2: E.t = [E1.t, '%[1]c', E2.t]", op))
	}
	before := enginetest.Load(t, source(lines...))
	after := enginetest.Load(t, show(before, "without-left-recursion"))
	r, accepted := rand.New(rand.NewPCG(1975, 8)), 0
	for range rounds(2000) {
		program := ""
		for range r.IntN(5) {
			program += []string{"", "", "-", "?", "??"}[r.IntN(5)] + "x" + []string{"<", "+", "-", "^", "!^", ":"}[r.IntN(6)]
		}
		got, want := meaning(after, program+"x"), meaning(before, program+"x")
		if got != want {
			t.Fatalf("%sx gives %s, want %s", program, got, want)
		}
		if want != "reject" {
			accepted++
		}
	}
	if accepted < rounds(500) {
		t.Errorf("only %d programs were accepted", accepted)
	}
}
