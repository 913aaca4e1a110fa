package compare_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/compare"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
)

const calculator = `
langspec: attribute-grammar
tokens: {num: '[0-9]+'}
productions:
  E -> E1 '+' T: E.v = E1.v + T.v
  E -> E1 '-' T: E.v = E1.v - T.v
  E -> T: E.v = T.v
  T -> T1 '/' F: T.v = T1.v / F.v
  T -> F: T.v = F.v
  F -> '(' E ')': F.v = E.v
  F -> num: F.v = number(num.text); condition F.v <= 1000 else "too large"
`

const counter = `
langspec: vdl
initial: {s-c: count(program)}
result: s-out(xi)
instructions:
  count(n): |
    is-int(n) and n >= 0 -> s-out: n
examples: {one: {object: 1}}
`

const programsTried = 800

// findings compares a spec with itself after some replacements, and lists the minimal programs with their verdicts.
func findings(t *testing.T, text string, results bool, replacements ...string) (string, *compare.Report) {
	specs := []*engine.Spec{enginetest.Load(t, text), enginetest.Load(t, strings.NewReplacer(replacements...).Replace(text))}
	report := compare.Specs(specs, compare.Options{Results: results, Count: programsTried})
	var lines []string
	for _, d := range report.Disagreements {
		lines = append(lines, fmt.Sprintf("%s: %s, %s", d.Program, d.Outcomes[0].Verdict, d.Outcomes[1].Verdict))
	}
	return strings.Join(lines, "; "), report
}

func TestOneMinimalProgramForEachCause(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	for _, c := range []struct {
		results      bool
		replacements []string
		want         string
	}{
		{true, nil, ""},
		{false, []string{"E1.v - T.v", "T.v - E1.v"}, ""},
		{true, []string{"E1.v - T.v", "T.v - E1.v"}, "0 - 1: accept, accept"},
		{true, []string{"E1.v - T.v", "T.v - E1.v", "E1.v + T.v", "E1.v"}, "0 + 1: accept, accept; 1 - 0: accept, accept"},
		{false, []string{"T1.v / F.v", "if F.v = 0 then 0 else T1.v / F.v"}, ""},
		{true, []string{"T1.v / F.v", "if F.v = 0 then 0 else T1.v / F.v"}, "0 / 0: error, accept"},
		{false, []string{"<= 1000", "< 1000"}, "1000: accept, reject"},
		{false, []string{"'[0-9]+'", "'0|[1-9][0-9]*'"}, "00: accept, reject"},
		{false, []string{"'(' E ')': F.v = E.v", "'(' T ')': F.v = T.v"}, "(0 + 0): accept, reject"},
	} {
		if got, report := findings(t, calculator, c.results, c.replacements...); got != c.want || report.Programs != programsTried {
			t.Errorf("%q: got %q in %d programs, want %q", c.replacements, got, report.Programs, c.want)
		}
	}
}

func TestADifferenceInResultsNamesItsRule(t *testing.T) {
	_, report := findings(t, calculator, true, "E1.v - T.v", "T.v - E1.v")
	if rule := report.Disagreements[0].Rules[1]; rule == nil || !strings.Contains(rule.Text, "'-'") {
		t.Errorf("got the rule %v", rule)
	}
}

const scopes = `
langspec: attribute-grammar
tokens: {id: '[a-z]+', num: '[0-9]+'}
copy: [env]
productions:
  Program -> Block: Block.env = null; Program.out = Block.out
  Block -> '{' Items '}': |
    Items.env = mu(Block.env; {<d.name: d.value> | d in Items.decs})
    Block.out = Items.out
    condition length({d.name | d in Items.decs}) = length(Items.decs)
  Items -> ε: Items.decs = []; Items.out = []
  Items -> Items1 Item: Items.decs = Items1.decs ++ Item.decs; Items.out = Items1.out ++ Item.out
  Item -> 'let' id '=' num: |
    Item.decs = [{name: id.text, value: number(num.text)}]; Item.out = []
  Item -> 'use' id: Item.decs = []; Item.out = [Item.env[id.text]]; condition Item.env[id.text] != null
  Item -> Block: Item.decs = []; Item.out = Block.out
`

func TestASlipOfOrderIsFound(t *testing.T) {
	got, report := findings(t, scopes, true, "Items1.out ++ Item.out", "Item.out ++ Items1.out")
	if len(report.Disagreements) != 1 || report.Disagreements[0].Tokens != 14 { // two names, declared and used
		t.Errorf("got %q", got)
	}
}

func TestNoRuleIsGuessed(t *testing.T) {
	_, report := findings(t, calculator, false, "<= 1000", "< 1000")
	if rules := report.Disagreements[0].Rules; rules[0] != nil || rules[1] == nil {
		t.Errorf("got the rules %v and %v", rules[0], rules[1])
	}
}

func TestASmallLanguageGetsAThousandPrograms(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	s := enginetest.Load(t, "langspec: grammar\nproductions: S -> 'a' 'b' | 'c'")
	if got := compare.Specs([]*engine.Spec{s, s}, compare.Options{}).Programs; got < 1000 {
		t.Errorf("got %d", got)
	}
}

func TestUnknownIsCountedApart(t *testing.T) {
	got, report := findings(t, calculator, true, "E1.v + T.v", "9^9^9^9")
	if got != "" || report.Undecided == 0 || !strings.Contains(report.Open[0].Program, "+") {
		t.Errorf("got %q and %d undecided programs", got, report.Undecided)
	}
}

func TestASpecThatNeverAnswersIsGivenUp(t *testing.T) {
	s := enginetest.Load(t, strings.Replace(calculator, "number(num.text)", "9^9^9^9", 1))
	if report := compare.Specs([]*engine.Spec{s, s}, compare.Options{}); report.Undecided < 100 || report.Programs > 1500 {
		t.Errorf("%d of %d programs stayed undecided", report.Undecided, report.Programs)
	}
}

func TestMachinesWithoutTranslatorsAreComparedOnObjects(t *testing.T) {
	if got, _ := findings(t, counter, true, "n >= 0", "n > 0"); got != "0: accept, error" {
		t.Errorf("got %q", got)
	}
}

func TestDifferencesThatNoSentenceShowsByChance(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	const calls = `
langspec: attribute-grammar
tokens: {id: '[a-z]+', num: '[0-9]+'}
skip: '\s+'
productions:
  S -> id '(' num ')': |
    S.v = if id.text = "sqr" then number(num.text) ^ 2 else 0
    condition length(id.text) <= 31
`
	for _, c := range []struct{ right, wrong, want string }{
		{"^ 2", "* 2", `sqr \(1\): accept, accept`},
		{"<= 31", "<= 32", `a{32} \(0\): reject, accept`},
		{`'\s+'`, `'\s+|#[^\n]*'`, `(a\(0\)#|#\na\(0\)): reject, accept`},
		{`'\s+'`, `'[ \r\n]+'`, `\t?a\t?\(\t?0\t?\)\t?: accept, reject`},
	} {
		if got, _ := findings(t, calls, true, c.right, c.wrong); !regexp.MustCompile("^" + c.want + "$").MatchString(got) {
			t.Errorf("%s: got %q, want %q", c.wrong, got, c.want)
		}
	}
}

func TestWhatWasNotReachedIsReported(t *testing.T) {
	const text = `
langspec: attribute-grammar
tokens: {num: '[0-9]+'}
productions:
  S -> num: |
    S.v = number(num.text) * (2 - 1)
    S.unused = 0
    condition length(num.text) > 0
result: S.v
`
	_, report := findings(t, text, true)
	column := report.Columns[0]
	if unused := column.Unused(); len(unused) != 1 || unused[0].Kind != engine.Condition {
		t.Errorf("the rules that never ran are %v", unused)
	}
	var survivors []string
	for _, m := range column.Survivors {
		survivors = append(survivors, m.Change())
	}
	if !slices.Contains(survivors, "num.text => (num.text ++ \"x\")") || slices.Contains(survivors, "2 - 1 => (1 - 2)") {
		t.Errorf("the survivors are %q", survivors)
	}
}

func TestProgramsThatNoSpecDecidesAreCountedApart(t *testing.T) {
	endless := strings.Replace(calculator, "T1.v / F.v", "9^9^9^9", 1)
	if _, report := findings(t, endless, true); report.Undecided == 0 || report.Endless != report.Undecided {
		t.Errorf("of %d undecided programs, %d count as endless", report.Undecided, report.Endless)
	}
	if _, report := findings(t, calculator, true, "T1.v / F.v", "9^9^9^9"); report.Undecided == 0 || report.Endless != 0 {
		t.Errorf("of %d programs that one spec decides, %d count as endless", report.Undecided, report.Endless)
	}
}

func TestNothingAccepted(t *testing.T) {
	if _, report := findings(t, strings.Replace(calculator, "<= 1000", "< 0", 1), true); !report.NothingAccepted() {
		t.Errorf("the verdicts are %+v", report.Columns[0])
	}
	if _, report := findings(t, calculator, true); report.NothingAccepted() {
		t.Error("the calculator accepts nothing")
	}
}

func TestDifferencesBetweenLexers(t *testing.T) {
	const blocks = `
langspec: grammar
tokens: {num: '[0-9]+', str: '"[^"]*"'}
any-case: [begin, end]
productions: S -> 'begin' (num | str) 'end'
`
	for _, c := range []struct{ right, wrong, want string }{
		{"[begin, end]", "[begin]", `begin \d (?i:end): accept, reject`},
		{"[0-9]+", "[0-9]{1,40}", `begin \d{41} end: accept, reject`},
		{`[^"]`, `[^"\x07]`, `begin "\a" end: accept, reject`},
	} {
		if got, _ := findings(t, blocks, false, c.right, c.wrong); !regexp.MustCompile("^" + c.want + "$").MatchString(got) {
			t.Errorf("%s: got %q, want %q", c.wrong, got, c.want)
		}
	}
}

// panicking is a definition with a defect.
type panicking struct{ engine.Definition }

func (p panicking) Run(program engine.Program, opts engine.RunOptions) engine.Outcome {
	if program.Text.String() == "b" {
		panic("a defect")
	}
	return p.Definition.Run(program, opts)
}

func TestADefectIsNotTakenForALimit(t *testing.T) {
	s := enginetest.Load(t, "langspec: grammar\nproductions: S -> 'a' | 'b'")
	s.Definition = panicking{s.Definition}
	report := compare.Specs([]*engine.Spec{s, s}, compare.Options{Count: 20})
	if report.Defect == nil || report.Defect.Program != "b" {
		t.Errorf("the defect is %+v", report.Defect)
	}
}
