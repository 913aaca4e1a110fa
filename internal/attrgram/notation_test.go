package attrgram_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
)

const (
	prods    = "productions:"
	digit    = "tokens: {n: '[0-9]'}"
	threaded = "thread: {before: after}"
	counting = "  A -> 'a': A.after = A.before + 1"
)

func TestMeaningsOfTheNotation(t *testing.T) {
	for name, c := range map[string]struct {
		cases string // program=meaning, split by |
		lines []string
	}{
		"nested lists":       {`(12)()=[["1", "2"], []]|=[]`, []string{digit, prods, "  S -> ('(' n* ')')*: S.v = n.text"}},
		"option in a list":   {`a1a=["1", null]`, []string{digit, prods, "  S -> ('a' n?)+: S.v = n.text"}},
		"list in an option":  {`a=[]|=null`, []string{digit, prods, "  S -> ('a' n*)?: S.v = n.text"}},
		"separators":         {`1+2-3=["+", "-"]|1=[]|=[]`, []string{digit, prods, "  S -> {n op=('+' | '-')}*: S.v = op.text"}},
		"either symbol":      {`ab=[1, 3]`, []string{prods, "  S -> x=(A | B)*: x.i = 1; S.v = x.v", "  A -> 'a': A.v = A.i", "  B -> 'b': B.v = B.i + 2"}},
		"name in two arms":   {`a1="1"|2b="2"`, []string{digit, prods, "  S -> ('a' n | n 'b'): S.v = n.text"}},
		"text of a group":    {`a 1  2 b="1  2"|ab=""`, []string{digit, prods, "  S -> 'a' g=(n*) 'b': S.v = g.text"}},
		"own name still":     {`1="1"`, []string{digit, prods, "  S -> x=n: S.v = n.text"}},
		"place of a phrase":  {` ab=[2, 3, "ab"]`, []string{prods, "  S -> 'a' B: S.v = [S.column, B.place.column, S.text]", "  B -> 'b':"}},
		"own attribute wins": {`b=7`, []string{prods, "  S -> B: S.v = B.place", "  B -> 'b': B.place = 7"}},
		"token given place":  {`1=7`, []string{digit, prods, "  S -> n: n.place = 7; S.v = n.place"}},
		"declared symbol":    {`b="b"`, []string{"attributes: {S: [v], B: []}", prods, "  S -> B: S.v = B.text", "  B -> 'b':"}},
		"alike lists":        {`aa!=[1, 1]|a?=[2]`, []string{prods, "  S -> A* '!': A.i = 1; S.v = A.v", "  S -> A* '?': A.i = 2; S.v = A.v", "  A -> 'a': A.v = A.i"}},
		"copies":             {`aa=[5, 5]|b=5`, []string{"copy: [i, v]", "given: {i: 5}", prods, "  S -> A*:", "  S -> (B | C):", "  A -> 'a': A.v = A.i", "  B -> 'b': B.v = B.i", "  C -> 'c': C.v = 0"}},
		"ranked option":      {`a<1=false|a=true`, []string{digit, "precedence: [left: ['<']]", prods, "  S -> 'a' ('<' n)?: S.v = (n.text = null)"}},
		"multiplied out":     {`1+2*3=7|2*3+1=7`, []string{digit, "precedence: [left: ['+'], left: ['*']]", prods, "  E -> n: E.v = number(n.text)", `  E -> l=E (p='+' | '*') r=E: E.v = if p.text = "+" then l.v + r.v else l.v * r.v`}},

		"lets in any order": {`3=8`, []string{digit, prods, "  S -> n: S.v = b * 2; let b = a.x + 1; let a = put(null, 'x', number(n.text))"}},
		"let by need":       {`a=1`, []string{prods, "  S -> 'a': let bad = 1 / 0; S.v = if true then 1 else bad"}},
		"let as a builtin":  {`12=2`, []string{digit, prods, "  S -> n*: let length = length(n.text); S.v = length"}},
		"let is no new one": {`a=[2]`, []string{prods, "  S -> 'a': let k = 2; S.v = [y | y in [1, 2], k in [y]]"}},
		"let as a symbol":   {`a=1`, []string{prods, "  let -> at: let.v = at.v", "  at -> 'a': at.v = 1"}},

		"first item only": {`aaa=[[5, 6, 7], 8]|=[[], 5]`, []string{threaded, "result: '[S.v, S.after]'", prods, "  S -> A*: A.before = 5; S.v = A.before", counting}},
		"past an option":  {`a;a=2|a;=1|;=0`, []string{threaded, "given: {before: 0}", "result: S.after", prods, "  S -> A1? ';' B:", "  B -> A?:", counting}},
		"in separators":   {`aaa=3`, []string{threaded, "given: {before: 0}", "result: S.after", prods, "  S -> {A1 A2}+:", counting}},
		"collected":       {`(1(21))={count: 3, seen: {"1", "2"}}|()={count: 0, seen: {}}`, []string{digit, "collect: {seen: set, count: sum}", prods, "  S -> T:", "  T -> '(' T1* ')':", "  T -> n: T.seen = {n.text}; T.count = 1"}},
		"wrongly joined":  {`a=error`, []string{"collect: {v: list}", prods, "  S -> A:", "  A -> 'a': A.v = 1"}},

		"first of either": {`ba=[[null, 15], [5, null]]|ab=[[5, null], [null, 6]]`, []string{threaded, "result: S.v", prods, "  S -> (A | B)*: B.before = 5; S.v = [A.before, B.before]", counting, "  B -> 'b': B.after = B.before + 10"}},
		"one start twice": {`ba=[null, 15]`, []string{threaded, "result: S.v", prods, "  S -> (A | B)*: A.before = 5; B.before = 5; S.v = A.before", counting, "  B -> 'b': B.after = B.before + 10"}},

		"alternatives of a key": {`a=[1, null]|b=[null, 2]|c=[null, null]`, []string{prods, "  S -> A | B | 'c': A.i = 1; B.i = 2; S.v = [A.v, B.v]", "  A -> 'a': A.v = A.i", "  B -> 'b': B.v = B.i"}},
		"absent but guarded":    {`1+2+3=6|4=4`, []string{digit, prods, "  E -> E1 '+' n | n: let more = E1.v + number(n.text); E.v = if E1.v = null then number(n.text) else more"}},

		"key without arrow": {`a1=["a1", "1"]|b=["b", null]|a0=reject`, []string{digit, prods, "  S -> 'a' n | 'b':", `  S: S.v = [S.text, n.text]; condition n.text != "0"`}},
		"left side first":   {`aa="aa"`, []string{prods, "  S -> S 'a' | 'a':", "  S: S.v = S.text"}},
	} {
		s := enginetest.Load(t, source(c.lines...))
		for pair := range strings.SplitSeq(c.cases, "|") {
			if program, want, _ := strings.Cut(pair, "="); meaning(s, program) != want {
				t.Errorf("%s: %q gives %s, want %s", name, program, meaning(s, program), want)
			}
		}
		if got := summary(s.Check(engine.CheckOptions{}).Diagnostics); got != "" && name != "wrongly joined" {
			t.Errorf("%s: the check finds %s", name, got)
		}
	}
}

func TestMisusesOfTheNotation(t *testing.T) {
	for name, c := range map[string]struct {
		want  string
		lines []string
	}{
		"twice at once":        {"duplicate-name 4:21", []string{digit, prods, "  S -> n n?: S.v = [n.text]"}},
		"one name for two":     {"duplicate-name 4:25", []string{digit, prods, "  S -> x=n x='a': S.v = x.text"}},
		"attribute of a group": {"undefined-name 4:25", []string{digit, prods, "  S -> g=(n n): S.v = g.v"}},
		"rule for a group":     {"undefined-name 4:19", []string{digit, prods, "  S -> g=(n n): g.i = 1"}},
		"literal has no value": {"missing-rule 3:29", []string{prods, "  S -> x=(A | 'b'): S.v = x.v", "  A -> 'a': A.v = 1"}},
		"missing in a list":    {"missing-rule 4:13", []string{prods, "  S -> A: A.i = 1; S.v = A.v", "  S -> 'b' (A ',')*: S.v = 0", "  A -> 'a': A.v = A.i"}},
		"list as a number":     {"always-fails 4:20", []string{digit, prods, "  S -> n*: S.v = 1 + n.line"}},
		"second let":           {"duplicate-name 3:28", []string{prods, "  S -> 'a': let k = 1; let k = 2; S.v = k"}},
		"let of a symbol":      {"duplicate-name 4:15", []string{digit, prods, "  S -> n: let n = 1; S.v = 1"}},
		"let needs itself":     {"rule-syntax 3:17", []string{prods, "  S -> 'a': let j = k; let k = j; S.v = k"}},
		"let without a name":   {"rule-syntax 3:17", []string{prods, "  S -> 'a': let = 1"}},
		"misspelt let":         {"undefined-name 3:34 total", []string{prods, "  S -> 'a': let total = 1; S.v = totla"}},
		"unused let":           {"unused-attribute 3:18", []string{prods, "  S -> 'a'?: let k = 1; S.v = 2"}},
		"cycle through a let":  {"circular 3:25", []string{prods, "  S -> A+: let k = A.s; A.i = k; S.v = k", "  A -> 'a': A.s = A.i"}},
		"at a stranger":        {"undefined-name 3:31", []string{prods, "  S -> 'a': condition true at B"}},
		"at a number":          {"always-fails 3:31", []string{prods, "  S -> 'a': condition true at S.line"}},
		"at after else":        {"rule-syntax 3:35", []string{prods, "  S -> 'a': condition true else 1 at S"}},
		"thread has no start":  {"missing-rule 4:8", []string{threaded, prods, "  S -> A*: S.v = A.after", counting}},
		"thread in mid item":   {"bad-value 5:6 A1.before", []string{threaded, prods, "  S -> (A1 A2)+: S.v = 0", "  S: A2.before = 1; condition S.after > 0", counting, "given: {before: 0}"}},
		"thread the wrong way": {"mixed-direction 4:13", []string{threaded, prods, "  S -> 'a': S.before = 1"}},
		"misspelt thread":      {"undefined-name 2:18 after", []string{"thread: {before: aftre}", prods, "  S -> A: A.before = 0; S.v = A.after", counting}},
		"thread and copy":      {"duplicate-name 2:10", []string{threaded, "copy: [before]", prods, "  S -> A: A.before = 0; S.v = A.after", counting}},
		"thread of one name":   {"duplicate-name 2:13", []string{"thread: {v: v}", prods, "  S -> 'a': S.v = 1"}},
		"thread as a list":     {"bad-value 2:9", []string{"thread: [v, w]", prods, "  S -> 'a': S.v = 1"}},
		"collected as what":    {"bad-value 2:14 list", []string{"collect: {v: lits}", prods, "  S -> 'a': S.v = []"}},
		"nothing to collect":   {"undefined-name 2:11", []string{"collect: {names: list}", prods, "  S -> 'a': S.v = 1"}},
		"key of no symbol":     {"undefined-name 4:3 Stmt", []string{prods, "  Stmt -> 'a':", "  Stmnt: Stmnt.v = 1"}},
		"key of a token":       {"bad-value 5:3", []string{digit, prods, "  S -> n:", "  n: n.v = 1"}},
		"in no alternative":    {"undefined-name 4:12", []string{prods, "  S -> 'a' | 'b':", "  S: S.v = B.v"}},
		"under another key":    {"undefined-name 5:25", []string{digit, prods, "  S -> n: S.v = 1", "  S -> 'a' | 'b': S.v = n.text"}},
		"absent operand":       {"always-fails 4:28", []string{digit, prods, "  E -> E1 '+' n | n: E.v = E1.v + n.line"}},
		"let left out":         {"rule-syntax 3:13", []string{prods, "  S -> 'a': k = [1]; S.v = k[1] + k.x"}},
		"two starts":           {"duplicate-rule 4:38", []string{threaded, prods, "  S -> (A | A1 '!')*: A.before = 1;  A1.before = 2; S.v = A.after", counting}},
		"rule under both keys": {"duplicate-rule 4:6", []string{prods, "  S -> 'a': S.v = 1", "  S: S.v = 2"}},
	} {
		if got := summary(enginetest.Parse(source(c.lines...)).Check(engine.CheckOptions{}).Diagnostics); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestConditionsAreReportedAtTheirPlaces(t *testing.T) {
	for at, want := range map[string]string{
		"":                        "1:1",
		"at a-b":                  "1:3",
		"at ';'":                  "2:2",
		`at ";"`:                  "2:2",
		"at n":                    "1:5",
		"at B":                    "1:1",
		"at n.place[2]":           "1:7",
		"at put(null, 'line', 9)": "1:1",
		"at a-b else 'x'":         "1:3",
		"at a-b; S.unused = 0":    "1:3",
	} {
		s := enginetest.Load(t, source(digit, prods, "  S -> 'x' a-b n* B? end=';': condition false "+at, "  a-b -> 'a':", "  B -> 'b':"))
		found := s.Run(enginetest.Program("x a 1 2\n ;"), engine.RunOptions{}).Diagnostics
		if got := fmt.Sprintf("%d:%d", found[0].Pos.Line(), found[0].Pos.Column()); got != want {
			t.Errorf("%s: reported at %s, want %s", at, got, want)
		}
	}
}

func TestAMissingRuleShowsWhereItsValueWouldGo(t *testing.T) {
	for _, key := range []string{"copy: [before]", threaded} {
		s := enginetest.Parse(source(key, prods, "  S -> A: A.other = 1", "  A -> 'x' B?:", "  B -> C+:", "  C -> 'c': condition C.before = 1", "  S -> 'y' C: C.before = 1"))
		found := s.Check(engine.CheckOptions{}).Diagnostics[0]
		var got []string
		for _, step := range found.Details {
			got = append(got, fmt.Sprintf("%d:%d %s", step.Pos.Line(), step.Pos.Column(), step.Text))
		}
		want := []string{
			"5:12 it would be copied to B.before, which has no rule either in A -> 'x' B?",
			"6:8 it would be copied to C.before, which has no rule either in B -> C+",
		}
		if found.Pos.Line() != 4 || !slices.Equal(got, want) {
			t.Errorf("%s: line %d has %q", key, found.Pos.Line(), got)
		}
	}
}

var scaled = source(digit, threaded, prods,
	"  S -> k=n (op=('+' | '-') A)* B?: let scale = number(k.text); A.i = scale; A.before = 0; S.v = [A.v, op.text, B.text]",
	"  A -> n: A.v = A.i * A.before; A.after = A.before + 1",
	"  B -> 'b': condition B.line = 1 at 'b'")

func TestHelpersAreInNoTreeOrTrace(t *testing.T) {
	s := enginetest.Load(t, scaled)
	out := s.Run(enginetest.Program("2+0-0"), engine.RunOptions{Tree: true, Trace: true, Recorded: true, Cover: true})
	wantTree := []string{`S  {v = [[0, 2], ["+", "-"], null]}`, `  n "2"`, "  '+'", "  A  {before = 0; i = 2; after = 1; v = 0}", `    n "0"`, "  '-'", "  A  {before = 1; i = 2; v = 2}", `    n "0"`}
	if got := slices.Collect(out.Tree.Outline()); !slices.Equal(got, wantTree) {
		t.Errorf("the tree is\n%s", strings.Join(got, "\n"))
	}
	wantTrace := []string{`0 1:1 n.text = "2"`, "1 1:1-1:5 scale = 2", "2 1:3 A.i = 2", "0 1:3 A.before = 0", "3 1:3 A.v = 0",
		"2 1:5 A.i = 2", "1 1:3 A.after = 1", "2 1:5 A.before = 1", "3 1:5 A.v = 2", `0 1:2 '+'.text = "+"`, `0 1:4 '-'.text = "-"`,
		`4 1:1-1:5 S.v = [[0, 2], ["+", "-"], null]`}
	if !slices.Equal(out.Trace, wantTrace) {
		t.Errorf("the trace is\n%s", strings.Join(out.Trace, "\n"))
	}
	if rules := s.Definition.Rules(); len(rules) != 4 || rules[3].Text != "condition B.line = 1 at 'b'" || !slices.Equal(out.Used, []int{0, 1}) {
		t.Errorf("used %v of %v", out.Used, rules)
	}
}

func TestViewsOfTheNotation(t *testing.T) {
	s := enginetest.Load(t, scaled)
	for view, want := range map[string]string{
		"scheme":       "S -> k=n (op=('+' | '-') {let scale = number(k.text); A.i = scale; A.before = 0; A.before = the previous item's after} A)* B? {S.v = [A.v, op.text, B.text]}\n",
		"dependencies": "scale needs k.text\nA.i needs scale\n",
		"passes":       "1|left to right|A.after, A.before, A.i, A.v, S.v\n",
	} {
		if got := show(s, view); !strings.Contains(got, want) {
			t.Errorf("%s lacks %q:\n%s", view, want, got)
		}
	}
}

func TestWithoutLeftRecursionWritesOperatorsOut(t *testing.T) {
	s := enginetest.Load(t, source(digit, "collect: {all: list}", "result: '[E.v, E.all]'", "precedence: [left: ['+', '-']]", prods,
		"  E -> l=E op=('+' | '-') r=E: let both = [l.v, r.v]; E.v = [op.text, both]; condition r.v != [] at r",
		"  E -> '[' {T sep=(',' | ';')}* ']' T1?: E.v = [T.v, sep.text, T1.text]",
		"  T -> n: T.v = n.text; T.all = [n.text]"))
	rewritten := enginetest.Load(t, show(s, "without-left-recursion"))
	for _, program := range []string{"[]", "[1,2;3]4", "[1]-[]2+[3]", "[1,]"} {
		if got, want := meaning(rewritten, program), meaning(s, program); got != want {
			t.Errorf("%q gives %s, want %s", program, got, want)
		}
	}
	lost := enginetest.Load(t, source(prods, "  S -> S1 'a' | S1 'b': S.v = S1.text", "  S -> 'c': S.v = 0"))
	if got := show(lost, "without-left-recursion"); !strings.HasPrefix(got, "refused: a rule reads S.text") {
		t.Error(got)
	}
}

func TestLongLists(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	items := rounds(200_000)
	s := enginetest.Load(t, source(threaded, "collect: {count: sum}", "result: S.v", prods, "  S -> A*: A.before = 0; A.i = 1; S.v = [last(A.after), sum(A.v), S.count]", counting+"; A.v = A.i; A.count = 1"))
	if got, want := meaning(s, strings.Repeat("a", items)), fmt.Sprintf("[%d, %[1]d, %[1]d]", items); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestACycleThroughAThreadIsToldInWrittenNames(t *testing.T) {
	s := enginetest.Parse(source(threaded, prods, "  S -> A* B?: A.before = S.after; S.v = A.after", counting, "  B -> 'b': B.after = B.before"))
	found := s.Check(engine.CheckOptions{}).Diagnostics[0]
	got := []string{found.Message}
	for _, step := range found.Details {
		got = append(got, step.Text)
	}
	want := []string{"A.before can depend on itself, in S -> A* B?", "A.before needs S.after, in S -> A* B?", "S.after needs A.before, in S -> A* B?"}
	if !slices.Equal(got, want) || *found.Witness != "" {
		t.Errorf("got %q, with the witness %q", got, *found.Witness)
	}
}
