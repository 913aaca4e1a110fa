package wgrammar_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// expansion returns the production rules of a finite grammar, and fails the test on any finding of the reader.
func expansion(t *testing.T, spec string) string {
	t.Helper()
	for _, d := range findings(spec) {
		if d.Severity == diag.Error || d.Code == diag.SuspectNotation {
			t.Errorf("%s\n%s", spec, d.Message)
		}
	}
	var rules []string
	enginetest.Parse(spec).Definition.(engine.Expander).Expand(-1, limit.Work{}, func(rule string) bool {
		rules = append(rules, rule)
		return true
	})
	slices.Sort(rules)
	return strings.Join(rules, " ")
}

// Each printed form stands for the same production rules as the plain one.
func TestPrintedNotations(t *testing.T) {
	const metarules, hyperrules = "L :: a; b; c; d.", "s : L t, L1 t. L t : x symbol."
	want := expansion(t, inBlocks(metarules, hyperrules))
	for _, c := range [][2]string{
		{"A) L :: a; b; c; d.", "a) s : L t, L1 t. b) L t : x symbol."},
		{"(M1) L :: a; b; c; d.", "(h1) s : L t, L1 t.\n(h2) L t : x symbol."},
		{"1. L :: a; b; c; d.", "2. s : L t, L1 t.\n10. L t : x symbol."},
		{"1.2.A) L :: a; b; c; d.", "{first} 4.8.1.a) s : L t, L1 t. *4.8.1.b) L t : x symbol."},
		{"[1] L :: a; b; c; d.", "a) s : L t, L1 t. a) *L t : x symbol."},
		{"1.1 L :: a; b; c; d.", "2.1 s : L t, L1 t.\n2.1.b. L t : x symbol."},
		{"A. L :: a; b; c; d.", "a. s : L t, L1 t.\nb. L t : x symbol."},
		{"A)L :: a; b; c; d.", "a)s : L t, L1 t. b)L t : x symbol."},
		{"L ⟶ a; b; c; d.", hyperrules},
		{"L ::= a; b; c; d.", "s ::= L t, L1 t. L t → x symbol."},
		{"L -> a; b; c; d.", "s->L t, L1 t. L t : x symbol."},
		{"L :: a; b; ...; d.", hyperrules},
		{"L :: a;…;c;. . .;d.", hyperrules},
		{metarules, "s : L t, L' t. L'' t : x symbol."},
		{metarules, "s : L₁ t, L′ t. L t : x symbol."},
		{metarules, "s : L t, L’ t. L t : x symbol."},
	} {
		if got := expansion(t, inBlocks(c[0], c[1])); got != want {
			t.Errorf("%s %s:\n got %s\nwant %s", c[0], c[1], got, want)
		}
	}
}

// TestNotationsMean gives the production rules of forms that have no plain twin above.
func TestNotationsMean(t *testing.T) {
	const inMapping = "langspec: w-grammar\nsymbols: {x symbol: x}\nhyperrules: {s: x symbol, '*D t': ''}\nmetarules:\n  D: "
	for spec, want := range map[string]string{
		inBlocks("L :: a; b.", "s : L1 t, L₁ t. L t : ."):     "a t: EMPTY. b t: EMPTY. s: a t, a t. s: b t, b t.",
		inBlocks("L :: sign a; ...; sign c.", "s : . *L : ."): "s: EMPTY. sign a: EMPTY. sign b: EMPTY. sign c: EMPTY.",
		inBlocks("", `s : "X"; ...; "Z".`):                    `s: "X" symbol. s: "Y" symbol. s: "Z" symbol.`,
		inMapping + "0; ...; 2":                               "0 t: EMPTY. 1 t: EMPTY. 2 t: EMPTY. s: x symbol.",
		inMapping + "[0, ..., 2]":                             "0 t: EMPTY. 1 t: EMPTY. 2 t: EMPTY. s: x symbol.",
	} {
		if got := expansion(t, spec); got != want {
			t.Errorf("%s:\n got %s\nwant %s", spec, got, want)
		}
	}
}

// TestVerdictsOfNotations runs programs where the rules alone do not show the meaning.
func TestVerdictsOfNotations(t *testing.T) {
	quoted := inBlocks("", `s : "go to", '"', "{.;}", “x”, "".`)
	// Brackets are marks, so these are no labels.
	bracketed := "langspec: w-grammar\nhyperrules: |\n  (i) t : (ii) t, (ii) t.\n  (ii) t : x symbol.\n  (o) t : .\nsymbols: {x symbol: x}\n"
	fromMetarule := "langspec: w-grammar\nstart: N t\nmetarules: {N: (i); EMPTY}\nhyperrules: |\n  (i) t : x symbol.\n  (ii) t : y symbol.\nsymbols: {x symbol: x, y symbol: y}\n"
	inQuotes := "langspec: w-grammar\nmetarules: {L: a}\nhyperrules: {s: L symbol}\nsymbols: {L symbol: \"'L'\"}\n"
	for _, c := range []struct {
		spec, program string
		want          spec.Verdict
	}{
		{quoted, `go to " {.;} x`, spec.Accept},
		{quoted, `goto " {.;} x`, spec.Reject},
		{bracketed, "xx", spec.Accept},
		{bracketed, "x", spec.Reject},
		{fromMetarule, "x", spec.Accept},
		{fromMetarule, "y", spec.Reject},
		{inQuotes, "'a'", spec.Accept},
	} {
		outcome := enginetest.Parse(c.spec).Definition.Run(enginetest.Program(c.program), engine.RunOptions{Tree: true})
		if outcome.Verdict != c.want {
			t.Errorf("%s%q: got %v, want %v", c.spec, c.program, outcome.Verdict, c.want)
		}
	}
}

// TestMessagesNameTheCure looks at the first finding about each text.
func TestMessagesNameTheCure(t *testing.T) {
	for _, c := range []struct{ metarules, hyperrules, want string }{
		{"", "s : ⟨t⟩. t : x symbol.", "write notions without these brackets"},
		{"", "s : go-on. go on : x symbol.", "write a space between the words"},
		{"", "s : x symbol. // It's the Start: see 2.1", "written in {braces}"},
		{"", "/* The\nStart. */ s : x symbol.", "written in {braces}"},
		{"", "s : Start. start : x symbol.", "a notion is written all in small letters"},
		{"MODE :: a.", "s : Mode t. MODE t : x symbol.", "a metanotion is written all in capitals"},
		{"", `s : "a" "b".`, "put commas round it"},
		{"", `s : "a, x symbol.`, "closed on the same line"},
		{"L :: one; ...; nine.", "s : x symbol.", "a range goes up from one letter or digit"},
		{"L :: 0; 2; ...; 8.", "s : L t. L t : x symbol.", "a range with steps must be written out"},
		{"L :: a..z.", "s : x symbol.", "as in a; b; ...; z"},
		{"", "s ⇒ x symbol. s : x symbol.", `write that in place of "⇒"`},
		{"N :: i.", "s : N_1 t. N t : x symbol.", "as in N1"},
		{"", "s : x symbol; Λ.", "the empty notion is written EMPTY"},
		{"L :: z; ...; a.", "s : x symbol.", "a range goes up"},
		{"L :: 0; ...; z.", "s : x symbol.", "a range goes up"},
		{"", "s : x symbol.\nb) t : x symbol.\nc) u : x symbol.", "give every rule a label"},
		{"", "a) s : t\nb) t : x symbol.", "a full stop is missing"},
		{"", "a) s : x symbol; t. b) t : y.", "'y' (rule b) is a blind alley"},
	} {
		found := findings(inBlocks(c.metarules, c.hyperrules))
		if len(found) == 0 || !strings.Contains(found[0].Message, c.want) {
			t.Errorf("%s %s: got %v, want %q", c.metarules, c.hyperrules, found, c.want)
		}
	}
}

func TestBNFGetsItsCure(t *testing.T) {
	found := findings("langspec: w-grammar\nhyperrules: |\n  <pair> ::= <item> <item>.\n  <item> ::= x symbol.\nsymbols: {x symbol: x}\n")
	if got := enginetest.Describe(found); !strings.Contains(got, "write commas between members") {
		t.Errorf("got %s", got)
	}
}

func TestRejectionCitesTheLabel(t *testing.T) {
	d := enginetest.Load(t, inBlocks(tally, "a) s : N t, where N even. b) i t : x symbol. c) where ii even : .")).Definition
	found := d.Run(enginetest.Program("x"), engine.RunOptions{}).Diagnostics
	if len(found) != 1 || !strings.Contains(found[0].Details[0].Text, "(rule a)") {
		t.Errorf("got %v", found)
	}
}

func TestOutlineHasEachLabelOnce(t *testing.T) {
	d := enginetest.Load(t, inBlocks("A) N :: i; i N.", "a) s : N t. b) N t : x symbol.")).Definition
	var got []string
	for _, rule := range d.(engine.Outliner).Outline(limit.Work{}).Rules {
		got = append(got, rule.Text)
	}
	if want := []string{"A) N :: i; i N.", "a) s: N t.", "b) N t: x symbol."}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
