package parsing_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/cfg/cfgtest"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

func TestMisusedOperators(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	for productions, want := range map[string]string{
		"S -> ( 'a' )":              "3:8 rule-syntax: ( must be in quotes",
		"S -> 'f' ()":               "3:12 rule-syntax: ( must be in quotes",
		"S -> 'f' ('a')":            "3:12 suspect-operator: these brackets only group",
		"S -> ('a' | 'b'":           "3:8 rule-syntax: ( is not closed",
		"S -> 'a') 'b'":             "3:11 rule-syntax: ) closes no bracket",
		"S -> ('a'}":                "3:8 rule-syntax: ( is not closed",
		"S -> 'a' * 'b'":            "3:12 rule-syntax: * must be in quotes",
		"S -> 'a'+S?":               "3:11 suspect-operator: + is read as an operator",
		"S -> 'a'++ 'b'":            "3:12 rule-syntax: ++ must be in quotes",
		"S -> ['a'] 'b'":            "3:8 rule-syntax: for an option, write (A B)?",
		"S -> {'a'}":                "3:8 rule-syntax: has an item, a separator and then * or +",
		"S -> {'a' ','}?":           "3:8 rule-syntax: has an item, a separator and then * or +",
		"S -> {'a' | ','}*":         "3:8 rule-syntax: has an item, a separator and then * or +",
		"S -> 'b' x = 'a'":          "3:14 rule-syntax: write it without spaces",
		"S -> x=(y='a')":            "3:8 rule-syntax: two names",
		"S -> ('a' ε)*":             "3:13 rule-syntax: must stand alone",
		"S -> ('a' %prec X)*":       "3:13 rule-syntax: cannot stand in brackets",
		"S -> x='a' T*":             "3:14 undefined-name: T has no production",
		"S -> 'a' | T+\nT -> T 'a'": "4:3 unproductive: T derives no text",
		"S -> 'a'\nT -> 'b'*":       "4:3 unreachable: T cannot be reached",
		"S -> A 'b'*\nA 'b' -> 'c'": "3:8 rule-syntax: need a context-free grammar",

		"S -> " + strings.Repeat("(", 100_000): "3:58 rule-syntax: nested more than 50 deep",
	} {
		found := enginetest.Parse(text(productions)).Check(engine.CheckOptions{ErrorsOnly: strings.Contains(want, "suspect")}).Diagnostics
		where, message, _ := strings.Cut(want, ": ")
		if len(found) != 1 || fmt.Sprintf("%d:%d %s", found[0].Pos.Line(), found[0].Pos.Column(), found[0].Code) != where || !strings.Contains(found[0].Message, message) {
			t.Errorf("%.40s: want %s, got\n%s", productions, want, enginetest.Describe(found))
		}
	}
}

func TestTreesWithOperators(t *testing.T) {
	const levels = "precedence: [left: ['+', '-'], left: ['*']]"
	const dangling = "S -> 'if' S ('else' S)? | 'x'"
	for _, c := range []struct{ spec, program, want string }{
		{text("S -> 'f' {A ','}* ('!' | '?'+)?\nA -> 'a' 'b'*"), "f a, abb ??", "(f a , (a b b) ? ?)"},
		{text("S -> (\n  'a' # the first\n  | 'b'\n)+"), "ba", "(b a)"},
		{text("S -> 'a'\n  x='b' 'c'"), "abc", "(a b c)"},
		{text("S -> (T E')* ';'\nT -> 't'\nE' -> 'e'"), "tete;", "(t e t e ;)"},
		{text("E -> E op=('+' | '-' | '*') E | 'a'", levels), "a-a*a*a+a", "((a - ((a * a) * a)) + a)"},
		{text(dangling, "precedence: [right: [if, else]]"), "if if x else x", "(if (if x else x))"},
		{text(dangling, "prefer: shift"), "if if x else x", "(if (if x else x))"},
		{text(dangling), "if if x else x", "ambiguous"},
		// A sign that is listed under tokens stays that token.
		{text("E -> E+T | T\nT -> (E) | a", "tokens: [+, (, ), a]"), "(a+a)", "(( (a + a) ))"},
		{text("S -> (a ;)* a*b", "tokens: [a, b, ;]"), "a;a b", "(a ; a b)"},
		{text("S -> { a = a ? }", "tokens: [a, '{', '}', =, '?']"), "{a=a?}", "({ a = a ? })"},
		{text("S -> T'*'T\nT -> 't'"), "t*t", "(t * t)"},
	} {
		if got := treeOrVerdict(t, c.spec, c.program); got != c.want {
			t.Errorf("%s\non %q: got %s, want %s", c.spec, c.program, got, c.want)
		}
	}
}

func TestReportsSpeakOfWhatIsWritten(t *testing.T) {
	s := enginetest.Load(t, text("S -> S ';' {A ','}+ | ε\nA -> 'a' 'b'? | 'c'"))
	out := s.Run(enginetest.Program("; a, ab"), engine.RunOptions{Trace: true, Cover: true})
	var reductions []string
	for _, line := range out.Trace {
		if _, action, found := strings.Cut(line, "reduce "); found {
			reductions = append(reductions, action)
		}
	}
	if want := []string{"S -> ε", "A -> 'a' 'b'?", "A -> 'a' 'b'?", "S -> S ';' {A ','}+"}; !slices.Equal(reductions, want) {
		t.Errorf("the trace reduces %q", reductions)
	}
	if rules := s.Definition.Rules(); len(rules) != 4 || rules[0].Text != "S -> S ';' {A ','}+" || !slices.Equal(out.Used, []int{0, 1, 2}) {
		t.Errorf("used %v of %v", out.Used, rules)
	}
	found := enginetest.Parse(text("S -> A*\nA -> 'a'+")).Check(engine.CheckOptions{}).Diagnostics
	if len(found) != 1 || found[0].Witness == nil || *found[0].Witness != "a a" {
		t.Fatal(enginetest.Describe(found))
	}
	details := fmt.Sprint(found[0].Details)
	if !strings.Contains(details, "A*[A['a'] A['a']]") || !strings.Contains(details, "shift the 'a' in 'a'+") {
		t.Error(details)
	}
}

// A transcriber makes a random grammar with operators, and writes it out as a
// person would: with a nonterminal, whose name starts with H, for each distinct part.
type transcriber struct {
	*rand.Rand
	names             map[string]string
	bottomUp, topDown []string // the productions of those nonterminals, with left and with right recursion
}

// factor returns a random factor, and the symbol for it.
func (w *transcriber) factor(depth int) (written, symbol string) {
	if depth == 0 || w.IntN(2) == 0 {
		symbol = []string{"'a'", "'b'", "'c'", "'a'", "'b'", "T", "T", "S"}[w.IntN(8)]
		return symbol, symbol
	}
	x, xs := w.sequence(depth - 1)
	y, ys := w.factor(0)
	forms := [][3]string{
		{"(%[1]s | %[2]s)", "@ -> %[1]s | %[2]s", "@ -> %[1]s | %[2]s"},
		{"(%[1]s %[2]s)?", "@ -> ε | %[1]s %[2]s", "@ -> ε | %[1]s %[2]s"},
		{"(%[1]s %[2]s)*", "@ -> ε | @ %[1]s %[2]s", "@ -> ε | %[1]s %[2]s @"},
		{"(%[1]s %[2]s)+", "@ -> %[1]s %[2]s | @ %[1]s %[2]s", "@ -> %[1]s %[2]s @x\n@x -> ε | %[1]s %[2]s @x"},
		{"{%[2]s 'c'}+%.0[1]s", "@ -> %[2]s | @ 'c' %[2]s%.0[1]s", "@ -> %[2]s @x\n@x -> ε | 'c' %[2]s @x%.0[1]s"},
	}
	form := forms[w.IntN(len(forms))]
	written = fmt.Sprintf(form[0], x, y)
	if w.names[written] == "" {
		name := fmt.Sprint("H", len(w.names))
		w.names[written] = name
		w.bottomUp = append(w.bottomUp, strings.ReplaceAll(fmt.Sprintf(form[1], xs, ys), "@", name))
		w.topDown = append(w.topDown, strings.ReplaceAll(fmt.Sprintf(form[2], xs, ys), "@", name))
	}
	return written, w.names[written]
}

func (w *transcriber) sequence(depth int) (written, symbols string) {
	written, symbols = w.factor(depth)
	for w.IntN(3) == 0 {
		factor, symbol := w.factor(depth)
		written += " " + factor
		symbols += " " + symbol
	}
	return written, symbols
}

// withoutHelpers writes a tree in brackets, less the nodes whose names start with H.
func withoutHelpers(t *engine.Tree) string {
	var children string
	for _, child := range t.Children {
		children += withoutHelpers(child)
	}
	if t.Label[0] == 'H' {
		return children
	}
	return t.Label + "[" + children + "]"
}

// only returns the facts about a spec that contain one of some words.
func only(s *engine.Spec, words ...string) []string {
	return slices.DeleteFunc(facts(s.Check(engine.CheckOptions{Work: limit.Work{Steps: 1000}})), func(fact string) bool {
		return !slices.ContainsFunc(words, func(word string) bool { return strings.Contains(fact, word) })
	})
}

func TestOperatorsAgreeWithTheGrammarWrittenOut(t *testing.T) {
	r := rand.New(rand.NewPCG(14, 977))
	programs := []string{""}
	for i := 0; len(programs[i]) < 4; i++ {
		programs = append(programs, programs[i]+"a", programs[i]+"b", programs[i]+"c")
	}
	met := map[string]int{}
	for range cfgtest.Rounds(200) {
		w := &transcriber{Rand: r, names: map[string]string{}}
		var written, plain []string
		for _, left := range []string{"S", "T"} {
			right, symbols := w.sequence(2)
			written = append(written, left+" -> "+right+" | 'c'")
			plain = append(plain, left+" -> "+symbols+" | 'c'")
		}
		open := func(productions ...[]string) *engine.Spec {
			return enginetest.Load(t, text(strings.Join(slices.Concat(productions...), "\n"), "tokens: [a, b, c]"))
		}
		s, bottomUp := open(written), open(plain, w.bottomUp)
		got := only(s, "ll1", "lr0", "lr1 ", "lalr1-")
		if want := append(only(open(plain, w.topDown), "ll1"), only(bottomUp, "lr0", "lr1 ", "lalr1-")...); !slices.Equal(got, want) {
			t.Fatalf("%q:\ngot  %q\nwant %q", written, got, want)
		}
		for _, fact := range got {
			met[fact]++
		}
		for _, program := range programs {
			options := engine.RunOptions{Tree: true, Brief: true}
			got, want := s.Run(enginetest.Program(program), options), bottomUp.Run(enginetest.Program(program), options)
			switch {
			case got.Verdict != want.Verdict || got.Ambiguous != want.Ambiguous:
				t.Fatalf("%q on %q: got %s, want %s", written, program, got.Verdict, want.Verdict)
			case got.Verdict == spec.Reject && got.Diagnostics[0].Message != want.Diagnostics[0].Message:
				t.Fatalf("%q on %q: got %s, want %s", written, program, got.Diagnostics[0].Message, want.Diagnostics[0].Message)
			case got.Verdict == spec.Accept && !got.Ambiguous && withoutHelpers(got.Tree) != withoutHelpers(want.Tree):
				t.Fatalf("%q on %q: got %s, want %s", written, program, withoutHelpers(got.Tree), withoutHelpers(want.Tree))
			}
		}
	}
	for _, fact := range []string{"ll1 true", "ll1 false", "lalr1 true", "lalr1 false"} {
		if met["property "+fact] == 0 {
			t.Errorf("no grammar had %s", fact)
		}
	}
}
