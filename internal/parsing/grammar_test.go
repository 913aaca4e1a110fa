package parsing_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// text makes a spec whose productions start on line 3, and whose other keys follow them.
func text(productions string, keys ...string) string {
	return "langspec: grammar\nproductions: |\n  " + strings.ReplaceAll(productions, "\n", "\n  ") + "\n" + strings.Join(keys, "\n")
}

// facts lists what a check found, in the form of the "#=" lines of the test data.
func facts(found engine.Findings) (facts []string) {
	for _, p := range found.Properties {
		facts = append(facts, fmt.Sprint("property ", p.Name, " ", []string{"null", "null", "false", "true"}[p.Truth]))
	}
	for _, f := range found.Figures {
		if f.Known {
			facts = append(facts, fmt.Sprint("figure ", f.Name, " ", f.Value))
		}
	}
	for _, d := range found.Diagnostics {
		facts = append(facts, "diagnostic "+string(d.Code))
		if d.Witness != nil {
			facts = append(facts, "witness "+string(d.Code))
		}
	}
	return facts
}

func TestSpecsInTestData(t *testing.T) {
	paths, _ := filepath.Glob("testdata/acceptance/*.yaml")
	for _, path := range paths {
		content, _ := os.ReadFile(path)
		s := enginetest.Load(t, string(content))
		found := facts(s.Check(engine.CheckOptions{}))
		for line := range strings.Lines(string(content)) {
			wish, ok := strings.CutPrefix(strings.TrimSpace(line), "#= ")
			if wish, negated := strings.CutPrefix(wish, "no-"); ok && slices.Contains(found, wish) == negated {
				t.Errorf("%s: %s does not hold: %q", path, line, found)
			}
		}
		for _, e := range s.File.Examples {
			if got := s.Run(engine.Program{Text: e.Input}, engine.RunOptions{}).Verdict; got != e.Expect {
				t.Errorf("%s: %s: got %s", path, e.Name, got)
			}
		}
	}
}

func TestFindings(t *testing.T) {
	for _, c := range []struct{ spec, want string }{
		{text("S -> Term | nmu\nTerm -> num", "tokens: [num]"), "3:15 undefined-name num"},
		{text("S -> A + A\nA -> 'a' B"), "3:10 rule-syntax '+'; 4:12 undefined-name"},
		{text("S -> 'a' T\nT : 'b'"), "4:5 rule-syntax ->"},
		{text("S -> 'a\nT -> ''"), "3:8 rule-syntax; 4:8 rule-syntax ε"},
		{text("S -> 'a' ε | %prec | %emtpy"), "3:12 rule-syntax; 3:16 rule-syntax; 3:24 rule-syntax %empty"},
		{text("S -> 'a' T -> 'b'"), "3:14 rule-syntax"},
		{text("S -> a\na -> 'b'", "tokens: [a, a]"), "4:3 duplicate-name; 5:13 duplicate-name"},
		{text("S -> 'a'", "start: T", "prefer: reduce"), "4:8 undefined-name; 5:9 bad-value"},
		{text("S -> a", "tokens: {a: '(x'}", "skip: '['"), "4:14 bad-pattern; 5:8 bad-pattern"},
		{text("S -> Trem | A | x\nTerm -> 't'\nA -> A 'a'\nB -> 'b'"), "3:8 undefined-name Term; 3:19 undefined-name; 5:3 unproductive; 6:3 unreachable"},
		{text("S = A B\nA -> 'a'\nB -> 'b'"), "3:5 rule-syntax ->"},
		{text("S -> 'a' S"), "3:3 empty-language"},
		{text("S -> a S\na S -> S a", "tokens: [a]"), "3:3 empty-language"},
		{text("S -> 'a' | A\nA -> A 'a'\nB -> 'b'"), "4:3 unproductive; 5:3 unreachable"},
		{text("S -> a b", "tokens: {a: '[a-z]+', b: 'if', c: '1*'}"), "4:23 hidden-token; 4:32 unused-token; 4:36 empty-token"},
		{text("S -> '#if'", "skip: '#.*'"), "3:8 hidden-token"},
		{text("S -> '-' S %prec NGE | 'a'", "precedence: [left: [NEG]]"), "3:20 undefined-name NEG"},
		{text("S -> '-' S %prec N | 'a'", "precedence: [lefty: [N], left: ['-', '-', S]]"), "4:14 unknown-key left; 4:39 duplicate-name; 4:43 bad-value"},
		{text("E -> E '+' E | E '*' E | 'a'", "precedence: [left: ['+']]"), "3:8 ambiguous; 3:18 ambiguous"},
		{text("S -> 'a' 'b'\n'a' 'b' -> 'b' 'a'", "prefer: shift"), "5:9 bad-value"},
		{"langspec: grammar\nproductions: {S: a}", "2:14 bad-value"},
		{"langspec: grammar\nproductions:", "2:13 bad-value"},
		{"langspec: grammar", "1:11 missing-key"},
	} {
		var got []string
		for _, d := range enginetest.Parse(c.spec).Check(engine.CheckOptions{}).Diagnostics {
			got = append(got, strings.TrimSpace(fmt.Sprintf("%d:%d %s %s", d.Pos.Line(), d.Pos.Column(), d.Code, d.Suggestion)))
		}
		if strings.Join(got, "; ") != c.want {
			t.Errorf("%s\ngot  %s\nwant %s", c.spec, strings.Join(got, "; "), c.want)
		}
	}
}

func TestProperties(t *testing.T) {
	dangling := "S -> 'if' S | 'if' S 'else' S | 'x'"
	for _, c := range []struct{ spec, want string }{
		{text(dangling, "prefer: shift"), "property lalr1 false, diagnostic ambiguous"},
		{text(dangling, "precedence: [right: [if, else]]"), "property lalr1 true, property ll1 false, figure lalr1-shift-reduce 0"},
		{text(dangling, "precedence: [precedence: [if, else]]"), "figure lalr1-shift-reduce 1"},
		// Precedence refuses A -> ε before 'b', so the shortest sentence is no witness.
		{text("S -> A 'b' B\nA -> %prec N | 'b' 'a' | %prec N\nB -> ε | A B", "precedence: [nonassoc: [N], nonassoc: [b]]"), "witness ambiguous"},
		{text("S -> C 'b'\nA -> 'a' | %prec 'b' | 'b' S\nB -> A | A\nC -> B 'b'", "precedence: [nonassoc: [b]]"), "witness ambiguous"},
		{text("S -> S 'a' 'b' | 'a' | ε"), "figure chomsky-type 3, figure dfa-states 4"},
		{text("S -> 'a' A | ε\nA -> S 'b'"), "figure chomsky-type 2, property ll1 true"},
		{text("S -> A 'b' | ε\nA 'b' -> 'b' 'b'"), "figure chomsky-type 1, property ll1 null"},
		{text("S -> S 'b' | ε\nS 'b' -> 'b' 'b'"), "figure chomsky-type 0"},
		{text("S -> 'a' | 'a' B\nB -> B\nC -> C | 'a'"), "property lr0 true, property ll1 true, figure lalr1-states 3"},
	} {
		found := facts(enginetest.Parse(c.spec).Check(engine.CheckOptions{}))
		for want := range strings.SplitSeq(c.want, ", ") {
			if !slices.Contains(found, want) {
				t.Errorf("%s\nlacks %s: %q", c.spec, want, found)
			}
		}
	}
}

func brackets(t *engine.Tree) string {
	if len(t.Children) == 0 {
		return strings.Trim(t.Label, "'")
	}
	var parts []string
	for _, child := range t.Children {
		parts = append(parts, brackets(child))
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return "(" + strings.Join(parts, " ") + ")"
}

// treeOrVerdict returns the one tree of a program in brackets, or "ambiguous", or else its verdict.
func treeOrVerdict(t *testing.T, spec, program string) string {
	t.Helper()
	out := enginetest.Load(t, spec).Run(enginetest.Program(program), engine.RunOptions{Tree: true})
	switch {
	case out.Ambiguous:
		return "ambiguous"
	case out.Tree != nil:
		return brackets(out.Tree)
	}
	return string(out.Verdict)
}

func TestRun(t *testing.T) {
	const operators = "E -> E '<' E | E '-' E | E '^' E | '-' E %prec NEG | 'a'"
	const levels = "precedence: [nonassoc: ['<'], left: ['-'], precedence: [NEG], right: ['^']]"
	const conflict = "S -> A 'x' 'y' E | B 'x' 'z' E\nA -> ε\nB -> ε\n"
	for _, c := range []struct{ spec, program, want string }{
		{text(operators, levels), "-a^a^a-a-a", "(((- (a ^ (a ^ a))) - a) - a)"},
		{text(operators, levels), "a<a<a", "reject"},
		{text(conflict+operators, levels), "xz -a^a^a-a-a", "(B x z (((- (a ^ (a ^ a))) - a) - a))"},
		{text(conflict+operators, levels), "xz a<a<a", "reject"},
		{text(conflict+"E -> E '-' E | 'a'", "prefer: shift"), "xy a-a-a", "(A x y (a - (a - a)))"},
		{text(conflict+"E -> 'a'", "prefer: shift"), "xz a", "reject"},
		{text("E -> E '-' E | 'a'"), "a-a-a", "ambiguous"},
		{text("E -> T E'\nE' -> '+' T E' |\nT -> 'a'"), "a+a", "(a (+ a E))"},
		{text("<a list> ::= <item>\n  | <a list> ',' <item> # a comment\n<item>\n  → \"'\" | '\\' | '#'"), `',\,#`, `(("'" , \\) , #)`},
		{text("Größe → ‘a’\u00a0Größe1 | %empty\nGröße1 -> '−'"), "a −", "(a −)"},
		{text("S -> ( a 'a' )", "tokens: [a, (, )]"), "(a a)", "(( a a ))"},
		{text(`S -> w '\n' w`, "tokens: {w: '\\w+'}"), "a \n b", `(w "a" \n w "b")`},
		{text("S -> n n", "tokens: {n: '^[0-9]+'}"), "1 2", `(n "1" n "2")`},
		{text("S -> 'a' 'b' S | ε\n'a' 'b' -> 'b' 'a'"), "aabb", "reject"},
		{text("S -> 'a' 'b' S | ε\n'a' 'b' -> 'b' 'a'"), "ba", "(=> 'a' 'b' S => 'b' 'a' S => 'b' 'a)"},
		{text("S -> A 'a'\nA -> A A | ε\nA 'a' -> 'a' A", "limits: {steps: 10000}"), "aa", "unknown"},
		{text("S -> A 'a' 'a'\nA 'a' -> A | 'b'"), "", "reject"},
	} {
		if got := treeOrVerdict(t, c.spec, c.program); got != c.want {
			t.Errorf("%s\non %q: got %s, want %s", c.spec, c.program, got, c.want)
		}
	}
}

func TestLongProgramsOfType1(t *testing.T) {
	if testing.Short() {
		t.Skip("the programs are long")
	}
	s := enginetest.Load(t, text("S -> a S B A | a b A\nb B -> b b\nA -> a\nA B -> Y B\nY B -> Y Z\nY Z -> B Z\nB Z -> B A", "tokens: [a, b]"))
	for last, want := range map[int]spec.Verdict{40: spec.Accept, 37: spec.Reject, 43: spec.Reject} {
		program := strings.Repeat("a", 40) + strings.Repeat("b", 40) + strings.Repeat("a", last)
		if got := s.Run(enginetest.Program(program), engine.RunOptions{Trace: true}); got.Verdict != want || (len(got.Trace) > 0) != (want == spec.Accept) {
			t.Errorf("%s: got %s with %d steps", program, got.Verdict, len(got.Trace))
		}
	}
	huge := enginetest.Program(strings.Repeat("a", 300_000) + strings.Repeat("b", 300_000) + strings.Repeat("a", 300_000))
	if got := s.Run(huge, engine.RunOptions{Work: limit.Work{Steps: 1000}}).Verdict; got != spec.Unknown {
		t.Errorf("a huge program: got %s", got)
	}
	if got := s.Run(enginetest.Program("aba"), engine.RunOptions{Tree: true, Trace: true, Recorded: true}); got.Verdict != spec.Accept || got.Tree != nil || got.Trace != nil {
		t.Errorf("a derivation is recorded: %+v", got)
	}
}

func TestSmallestAmbiguousPhrase(t *testing.T) {
	s := enginetest.Load(t, text("E -> E '-' E | '(' E ')' | 'a'"))
	d := s.Run(enginetest.Program("(a) - (a - a - a) - a"), engine.RunOptions{}).Diagnostics[0]
	if _, phrase, _ := diag.Excerpt(d.Pos); phrase != "a - a - a" || len(d.Details) != 2 || d.Details[0].Text[3:] == d.Details[1].Text[3:] {
		t.Errorf("got %q and %v", phrase, d.Details)
	}
}

func TestTrace(t *testing.T) {
	for _, c := range []struct{ productions, program, want string }{
		{"S -> 'a' S | ε", "a", "S | a $ | predict S -> 'a' S; S 'a' | a $ | match; S | $ | predict S -> ε; ε | $ | accept"},
		{"S -> S 'a' | ε", "a", "ε | a $ | reduce S -> ε; S | a $ | shift; S 'a' | $ | reduce S -> S 'a'; S | $ | accept"},
		{"S -> S 'a' | 'b'", "bb", "ε | b b $ | shift; 'b' | b $ | error"},
	} {
		trace := enginetest.Load(t, text(c.productions)).Run(enginetest.Program(c.program), engine.RunOptions{Trace: true}).Trace
		if got := strings.Join(strings.Fields(strings.Join(trace, "; ")), " "); got != c.want {
			t.Errorf("%s: got %s", c.productions, got)
		}
	}
}

func TestViews(t *testing.T) {
	const expressions = "E -> E '+' T | T\nT -> T '*' F | F\nF -> '(' E ')' | 'id'"
	for _, c := range []struct {
		productions, view string
		method            engine.Method
		want              string
	}{
		{expressions, "sets", "", "[T no '(' 'id' '+' '*' ')' $]"},
		{expressions, "table", engine.SLR1, "[2 r2 s7  r2  r2   ]"},
		{expressions, "table", engine.LR0, "[2 r2 s7/r2 r2 r2 r2 r2   ]"},
		{expressions, "table", engine.LL1, "[E   1/2  1/2 ]"},
		{expressions, "items", engine.LALR1, "E -> T •  ['+' ')' $]"},
		{expressions, "items", engine.LR1, "E -> T •  ['+' $]"},
		{"S -> C C\nC -> 'c' C | 'd'", "table", engine.LR1, "[[0 s3 s4  1 2] [1   acc  ] [2 s6 s7   5]"},
		{expressions, "automaton", "", "{0 1 E true}"},
		{expressions, "dfa", "", "not type 3: E -> E '+' T is neither"},
		{"S -> 'a' S | 'a'", "dfa", "", "[[0  1] [1 yes 1]]"},
	} {
		views := enginetest.Load(t, text(c.productions)).Definition.Views()
		sections, err := views[slices.IndexFunc(views, func(v engine.View) bool { return v.Name == c.view })].Build(engine.ViewOptions{Method: c.method})
		got := fmt.Sprint(err)
		for _, s := range sections {
			got += fmt.Sprint(s.Lines, s.Table, s.Graph)
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s %s lacks %s: %s", c.view, c.method, c.want, got)
		}
	}
}

func TestRulesAndSyntax(t *testing.T) {
	s := enginetest.Load(t, text("S -> 'a' S | n | ε", "tokens: {n: '[0-9]'}"))
	used := s.Run(enginetest.Program("aa"), engine.RunOptions{Cover: true}).Used
	if rules := s.Definition.Rules(); !slices.Equal(used, []int{0, 2}) || rules[1].Text != "S -> n" || rules[1].Pos.Column() != 16 {
		t.Errorf("used %v of %v", used, rules)
	}
	derivation := s.Definition.Syntax(limit.Work{}).Parse("a 7", limit.Work{}.Budget(1000))
	if got := fmt.Sprint(*derivation); got != "{[{2 a} {1 7}] [1 0]}" {
		t.Errorf("got %s", got)
	}
}

func TestDeepNesting(t *testing.T) {
	depth := 100_000
	if testing.Short() {
		depth = 1000
	}
	program := enginetest.Program(strings.Repeat("(", depth) + strings.Repeat(")", depth))
	for _, productions := range []string{"S -> '(' S ')' | ε", "S -> A '(' S ')' | B '(' 'x' | ε\nA -> ε\nB -> ε"} {
		if got := enginetest.Load(t, text(productions)).Run(program, engine.RunOptions{Tree: true}).Verdict; got != spec.Accept {
			t.Errorf("%s: got %s", productions, got)
		}
	}
}

func FuzzGrammar(f *testing.F) {
	f.Add("E -> E '+' E | '-' E %prec N | id E'\nE' ::= ε | <a b>\n<a b> → E", "tokens: {id: '[a-z]+'}\nprecedence: [left: ['+'], right: [N]]", "a + -b c")
	f.Add("S -> A A S 'b' | 'x' | S\nA -> | 'a'", "prefer: shift\nskip: ' |#.*'", "a x b b")
	f.Add("S -> a S B | ε\na B -> B a\nB -> b", "tokens: [a, b]", "abba")
	f.Add("S -> x={A (',' | ';')}* ('!' | y=(A A)+)?\nA -> A ('+' | '*') A | 'a' E'*\nE' -> (ε | 'e')", "precedence: [left: ['+'], left: ['*']]", "a+a*a, a e !")
	f.Fuzz(func(t *testing.T, productions, keys, program string) {
		s, work := enginetest.Parse(strings.ToValidUTF8(text(productions, keys), "?")), limit.Work{Steps: 20_000}
		found := s.Check(engine.CheckOptions{Work: work}).Diagnostics
		if len(s.Errors(work)) == 0 {
			found = append(found, s.Run(enginetest.Program(program), engine.RunOptions{Work: work, Tree: true, Trace: true, Cover: true}).Diagnostics...)
			s.Definition.Syntax(work)
			for _, v := range s.Definition.Views() {
				v.Build(engine.ViewOptions{Work: work})
			}
		}
		if slices.ContainsFunc(found, func(d diag.Diagnostic) bool { return d.Code == diag.InternalError }) {
			t.Fatal(found)
		}
	})
}
