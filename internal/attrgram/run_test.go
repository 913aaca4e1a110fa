package attrgram_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/attrgram"
	"github.com/langspec/langspec/internal/cfg/parser"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// meaning is the result of a program if it has one, and otherwise its verdict.
func meaning(s *engine.Spec, program string) string {
	out := s.Run(enginetest.Program(program), engine.RunOptions{})
	if len(out.Results) == 1 {
		return out.Results[0].String()
	}
	return string(out.Verdict)
}

func TestMeanings(t *testing.T) {
	const P, N, C = "productions:", "tokens: {n: '[0-9]'}", "expect: [circular]"
	const endless = "functions: {f(x): f(x) + 1}"
	for name, c := range map[string]struct {
		cases string // program=meaning, split by |
		lines []string
	}{
		"no attributes":            {"a=accept|b=reject", []string{"productions: S -> 'a'"}},
		"object of all":            {"a={v: 1, w: 2}", []string{P, "  S -> 'a': [S.w := 2, S.v ← 1]"}},
		"result":                   {"a=3", []string{"given: {k: 2}", "result: S.v + S.k", P, "  S -> 'a': S.v = 1; S.w = 1 / 0"}},
		"shared rules":             {"a=1|b=1", []string{P, "  S -> 'a' | 'b': S.v = 1"}},
		"token positions":          {"1\n\n é 2=[3, 4]", []string{N, P, "  S -> n1 'é' n2: S.v = [n2.line, n2.column]"}},
		"token inherits":           {"1 2=\"21\"", []string{N, P, "  S -> n1 n2: n1.x = n2.text; n2.x = n1.text; S.v = n1.x ++ n2.x"}},
		"copied text":              {"7=\"7\"", []string{N, "copy: [text]", P, "  S -> A: S.v = A.text", "  A -> n:"}},
		"copied both ways":         {"d u=5", []string{"attributes: {D: [e], E: [e], U: [e, v], V: [e, v]}", "copy: [e, v]", P, "  S -> D U: U.e = D.e; S.v = U.v", "  D -> E:", "  E -> 'd': E.e = 5", "  U -> V:", "  V -> 'u': V.v = V.e"}},
		"passed down":              {"(x)=5", []string{"copy: [e]", P, "  S -> A: A.e = 5; S.v = A.v", "  A -> '(' B ')': A.v = B.v", "  B -> C: B.v = C.v", "  C -> 'x': C.v = C.e"}},
		"passed up":                {"1+(2)=3", []string{N, "copy: [v]", P, "  S -> E:", "  E -> E1 '+' T: E.v = E1.v + T.v", "  E -> T: ~", "  T -> Sign F: null", "  Sign -> ε:", "  F -> n: F.v = number(n.text)", "  F -> '(' E ')':"}},
		"passed both ways":         {"d u=5", []string{"copy: [e]", P, "  S -> D U: U.e = D.e; S.v = U.v", "  D -> D' :", "  D' -> E:", "  E -> 'd': E.e = 5", "  U -> W: U.v = W.v", "  W -> V: W.v = V.v", "  V -> 'u': V.v = V.e"}},
		"passed from given":        {"x=5", []string{"copy: [e, v]", "given: {S.e: 5}", P, "  S -> A:", "  A -> B:", "  B -> 'x': B.v = B.e"}},
		"passed text":              {"7=\"7\"", []string{N, "copy: [text]", P, "  S -> A: S.v = A.text", "  A -> B:", "  B -> n:"}},
		"not passed to the result": {"x=accept", []string{"copy: [v]", P, "  S -> A: condition A.v > 0", "  A -> 'x': A.v = 1"}},
		"a mention goes first":     {"x y=2", []string{"copy: [v]", P, "  S -> A B:", "  A -> C:", "  C -> 'x': C.v = 1", "  B -> 'y': B.v = 2"}},
		"given by examples only":   {"a=error|b=1", []string{"examples: {e: {input: a, given: {k: 1}}}", P, "  S -> 'a': S.v = S.k", "  S -> 'b': S.v = 1"}},
		"rules in brackets":        {"a={v: 2, w: 3}|b={v: 1, w: 1}", []string{P, "  S -> 'a': [S.v = max(1, 2), S.w = 3]", "  S -> 'b': {S.v = 1; S.w = 1}"}},
		"expressions in brackets":  {"a={k: [1, \"]\"]}", []string{"functions:", "  f(x): [x, ']']  # ]", "result: {k: f(S.v)}", P, "  S -> 'a': S.v = 1"}},
		"unusual names":            {"a a=2", []string{P, "  <a list> -> a-seq: <a list>.n = a-seq.n", "  a-seq -> T′: a-seq.n = T′.n", "  T′ -> 'a' T₁′: T′.n = T₁′.n + 1", "  T′ -> ε: T′.n = 0"}},
		"declared whole":           {"a b=12", []string{"attributes: {L1: [v]}", P, "  S -> L L1_1: S.v = 10 * L.v + L1_1.v", "  L -> 'a': L.v = 1", "  L1 -> 'b': L1.v = 2"}},
		"stem is no symbol":        {"a b=12", []string{P, "  S -> A1 A2: S.v = 10 * A1.v + A2.v", "  A1 -> 'a': A1.v = 1", "  A2 -> 'b': A2.v = 2"}},
		"numbers go whole":         {"a b=12", []string{P, "  S -> A1_1 A10: S.v = 10 * A1_1.v + A10.v", "  A1 -> 'a': A1.v = 1", "  A10 -> 'b': A10.v = 2"}},
		"primes, keywords":         {"a a=2", []string{P, "  S -> T': T'.in = 0; S.true = T'.v", "  T' -> 'a' T'_1: T'_1.in = T'.in + 1; T'.v = T'_1.v", "  T' -> ε: T'.v = T'.in"}},
		"any script":               {"я=1", []string{P, "  Слово -> Корень₁: Слово.длина = Корень₁.длина", "  Корень -> 'я': Корень.длина = 2 − 1"}},
		"token like builtin":       {"4=4", []string{"tokens: {number: '[0-9]'}", P, "  S -> number: S.v = number(number.text)"}},
		"local hides symbol":       {"a=[1]", []string{P, "  S -> 'a': |", "    S.v = [S.v | S in [{v: 1}]]"}},
		"local like attribute":     {"a=[2]", []string{P, "  S -> 'a': |", "    S.v = [v + 1 | v in [1]]"}},
		"domain":                   {"2=1|3=error", []string{N, "domains: {v: integer}", P, "  S -> n: S.v = number(n.text) / 2"}},
		"false over fault":         {"0 1=reject|0 2=error|2 2=1", []string{N, P, "  S -> A n: S.v = 1; condition n.text != '1' else 1 / 0", "  A -> n: condition 1 / number(n.text) > 0"}},
		"false over limit":         {"a=reject", []string{endless, P, "  S -> 'a': condition f(1) = 1; condition false"}},
		"limit over fault":         {"a=unknown", []string{endless, P, "  S -> 'a': condition 1 / 0 = 1; condition f(1) = 1"}},
		"fault, then no end":       {"a=error", []string{endless, P, "  S -> 'a': condition 1 / 0 = 1; S.v = f(1)"}},
		"false over cycle":         {"a=reject", []string{C, P, "  S -> 'a': S.v = S.v; condition S.v = 1; condition false"}},
		"unneeded reads": {"a=[1, false, true, [], [], 2, false, 3]", []string{C, "result: S.v", P, "  S -> 'a': |", "    S.c = S.c",
			"    S.v = [S.v1, S.v2, S.v3, S.v4, S.v5, S.v6, S.v7, S.v8]", "    S.v1 = 1 where x = S.c", "    S.v2 = false and S.c", "    S.v3 = true or S.c",
			"    S.v4 = [S.c | x in []]", "    S.v5 = [y | x in [], y in S.c]", "    S.v6 = (true -> 2, S.c -> 3)", "    S.v7 = 2 < 1 < S.c", "    S.v8 = if false then S.c else 3"}},
		"several trees": {"5-1=4|9-5-1=error|9-0-1=error|3-2-2=error|1-2-3=error|1-2-0=reject", []string{N, P,
			"  E -> E1 '-' E2: E.v = E1.v - E2.v; condition E2.v != 0", "  E -> n: E.v = number(n.text)"}},
		"endlessly many trees": {"a=error", []string{P, "  S -> A: condition A.depth = 3", "  A -> 'a': A.depth = 0", "  A -> A1: A.depth = A1.depth + 1"}},
		"expected mistake":     {"a=1|b=error", []string{"expect: [missing-rule]", P, "  S -> 'a': S.v = 1", "  S -> 'b':"}},
	} {
		if testing.Short() && c.lines[0] == endless {
			continue // it makes a million calls
		}
		s := enginetest.Load(t, source(c.lines...))
		for pair := range strings.SplitSeq(c.cases, "|") {
			if program, want, _ := strings.Cut(pair, "="); meaning(s, program) != want {
				t.Errorf("%s: %q gives %s, want %s", name, program, meaning(s, program), want)
			}
		}
	}
}

func TestDeepPrograms(t *testing.T) {
	depth := rounds(100_000)
	s := enginetest.Load(t, source("given: {down: 0}", "productions:",
		"  L -> 'a': L.up = L.down",
		"  L -> '(' L1 ')': L1.down = if true then L.down + 1 else 0; L.up = if true then L1.up + 1 else 0",
		"  L -> '[' L1 ']': L1.down = L.down + 1; L.up = L1.up + 1"))
	for _, brackets := range []string{"()", "[]"} {
		if got := meaning(s, strings.Repeat(brackets[:1], depth)+"a"+strings.Repeat(brackets[1:], depth)); got != fmt.Sprint(2*depth) {
			t.Errorf("%s: got %s", brackets, got)
		}
	}
}

var digits = source("tokens: {n: '[0-9]'}", "productions:",
	"  S -> L: S.v = L.v",
	"  L -> ε: L.v = 1; L.spare = 0",
	"  L -> L1 D: L.v = L1.v / D.v; L.spare = 0",
	"  D -> n: |",
	"    D.v = number(n.text)",
	"    condition D.v < 8 else n.text ++ ' is not octal'")

func TestReasons(t *testing.T) {
	s := enginetest.Load(t, digits)
	out := s.Run(enginetest.Program("9 0\n 8"), engine.RunOptions{Cover: true})
	want := "1:1: error: 9 is not octal [failed-condition]\n2:2: error: 8 is not octal [failed-condition]"
	if got := strings.TrimSpace(enginetest.Describe(out.Diagnostics)); got != want || out.Cause.Line() != 9 {
		t.Errorf("got %s, caused by %s", got, out.Cause)
	}
	if rules := s.Definition.Rules(); !slices.Equal(out.Used, []int{0, 1, 2, 3, 4}) || rules[4].Kind != engine.Condition {
		t.Errorf("used %v of %v", out.Used, rules)
	}
	out = s.Run(enginetest.Program("9 8"), engine.RunOptions{Brief: true})
	if len(out.Diagnostics) != 1 {
		t.Errorf("a brief run gives %d reasons", len(out.Diagnostics))
	}
	out = s.Run(enginetest.Program("2 0"), engine.RunOptions{Cover: true})
	if got := out.Diagnostics[0].Details[0]; out.Cause.Line() != 6 || len(out.Used) != 4 || !strings.HasSuffix(got.Text, "L1.v = 0.5 and D.v = 0") {
		t.Errorf("the fault has %q, is caused by %s, and used %v", got.Text, out.Cause, out.Used)
	}
	out = s.Run(enginetest.Program(strings.Repeat("1", 1000)), engine.RunOptions{Work: limit.Work{Steps: 5000}})
	if out.Verdict != spec.Unknown {
		t.Errorf("with few steps the verdict is %s", out.Verdict)
	}
}

func TestTreeAndTrace(t *testing.T) {
	s := enginetest.Load(t, digits)
	for recorded, want := range map[bool][]string{false: {"spare not needed", "v = 0.5"}, true: {"v = 0.5"}} {
		if got := s.Run(enginetest.Program("2"), engine.RunOptions{Tree: true, Recorded: recorded}).Tree.Children[0].Notes; !slices.Equal(got, want) {
			t.Errorf("the notes are %q, want %q", got, want)
		}
	}
	want := []string{"0 1:1 n.text = \"2\"", "1 1:1 D.v = 2", "0 1:1 L.v = 1", "2 1:1 L.v = 0.5", "3 1:1 S.v = 0.5"}
	if got := s.Run(enginetest.Program("2"), engine.RunOptions{Trace: true, Recorded: true}).Trace; !slices.Equal(got, want) {
		t.Errorf("the trace is %q", got)
	}
}

func TestGivenByAnExample(t *testing.T) {
	s := enginetest.Load(t, source("given: {width: 1, depth: 2}", "productions:", "  S -> 'a': S.v = [S.width, S.depth]", "examples:",
		"  right: {input: a, given: {width: 5}}", "  wrong: {input: a, given: {widht: 5}}"))
	if out, _ := s.RunExample(s.File.Examples[0], engine.RunOptions{}); fmt.Sprint(out.Results) != "[[5, 2]]" || meaning(s, "a") != "[1, 2]" {
		t.Errorf("got %v, and then %s", out.Results, meaning(s, "a"))
	}
	if out, _ := s.RunExample(s.File.Examples[1], engine.RunOptions{}); summary(out.Diagnostics) != "undefined-name 7:29 width" {
		t.Errorf("got %s", summary(out.Diagnostics))
	}
}

func TestEachTreeComesOnce(t *testing.T) {
	syntax := enginetest.Load(t, source("productions: E -> E E | 'a'")).Definition.(*attrgram.Definition).Concrete
	for i, catalan := range []int{2, 5, 14, 42, 132} {
		one, trees, count := syntax.Parse(enginetest.Program(strings.Repeat("a", i+3)).Text, engine.RunOptions{}).Tree, map[string]bool{}, 0
		err := syntax.EachTree(one, limit.Work{}.Budget(1_000_000), func(tree *parser.Tree) bool {
			trees[fmt.Sprint(tree.Kids)], count = true, count+1
			return true
		})
		if err != nil || count != catalan || len(trees) != catalan {
			t.Errorf("%d tokens: %d trees, %d of them different, want %d (%v)", i+3, count, len(trees), catalan, err)
		}
	}
}
