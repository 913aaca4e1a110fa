package wgrammar_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar"
)

// inBlocks returns a spec with these metarules and hyper-rules, in block text.
func inBlocks(metarules, hyperrules string) string {
	indent := strings.NewReplacer("\n", "\n  ")
	return "langspec: w-grammar\nstart: s\nmetarules: |\n  " + indent.Replace(metarules) + "\nhyperrules: |\n  " + indent.Replace(hyperrules) + "\nsymbols: {x symbol: x}\n"
}

const (
	tally   = "N :: i; N i."
	notions = "ALPHA :: a;b;c;d;e;f;g;h;i;j;k;l;m;n;o;p;q;r;s;t;u;v;w;x;y;z. NOTION :: ALPHA; NOTION ALPHA."
	joined  = `where NOTION1 and NOTION2 : where NOTION1, where NOTION2. where NOTION1 or NOTION2 : where NOTION1; where NOTION2.
unless NOTION1 and NOTION2 : unless NOTION1; unless NOTION2. unless NOTION1 or NOTION2 : unless NOTION1, unless NOTION2.
WHETHER MODE fits : . `
	modes = notions + " WHETHER :: where; unless. MODE :: int; short MODE."
)

// TestFindings lists each finding as its code, the marked text and the suggestion.
func TestFindings(t *testing.T) {
	for _, c := range []struct{ name, metarules, hyperrules, want string }{
		{"no metarules", "", "s : x symbol.", ""},
		{"undefined", "TALLY :: i; TALLY i.", "s : TALY t. TALLY t : x symbol.", "undefined-metanotion TALY TALLY"},
		{"run together", "AB :: a. CD :: c.", "s : ABCD t. AB CD t : x symbol.", "undefined-metanotion ABCD AB CD"},
		{"empty, once", "A :: a A. B :: A b.", "s : B t. B t : x symbol.", "empty-metanotion A"},
		{"empty through the undefined", "A :: Z a.", "s : A t. A t : x symbol.", "undefined-metanotion Z"},
		{"EMPTY again", "EMPTY :: .", "s : EMPTY x symbol.", ""},
		{"EMPTY otherwise", "EMPTY :: a.", "s : x symbol.", "duplicate-name a"},
		{"unused", "A :: a. *B :: C. C :: c.", "s : x symbol.", "unused-metanotion A"},
		{"a slip, and no more", "", "s : outer. outer : innre. inner : x symbol.", "blind-alley innre inner"},
		{"one value throughout", "A :: a; b.", "s : x symbol; where a is b. *where A is A : .", "blind-alley where a is b where A is A"},
		{"longer than itself", tally, "s : x symbol; where N is a N i. *where N is a N : .", "blind-alley where N is a N i where N is a N"},
		{"even and odd", tally, "s : x symbol; N N t. *N N i t : x symbol.", "blind-alley N N t"},
		{"not well nested", "D :: EMPTY; (D).", "s : x symbol; (() t. *D t : x symbol.", "blind-alley (() t D t"},
		{"counts down to nothing", tally, "s : x symbol; iii t. N ii t : N t. ii t : x symbol.", "blind-alley iii t"},
		{"descends for ever", tally, "s : x symbol; i t. N t : N i t.", ""},
		{"fails for some values", tally, "s : x symbol, where N odd. where i odd : . where N ii odd : where N odd.", ""},
		{"behind a list", notions, "s : x symbol; itme list. *item : x symbol. NOTION list : NOTION; NOTION list, NOTION.", "blind-alley itme list item"},
		{"behind an option", notions, "s : itme option. item : x symbol. NOTION option : NOTION; EMPTY. s : item.", "unmatched-part itme option item"},
		{"behind and", modes, joined + "s : x symbol, WHETHER MODE fits and MODE fist and MODE fits; x symbol.", "blind-alley WHETHER MODE fits and MODE fist and MODE fits WHETHER MODE fits"},
		{"sound behind and", modes, joined + "s : x symbol, WHETHER MODE fits and MODE fits or MODE fits.", ""},
		{"no representation", "", "s : x symbol; y symbol.", "no-representation y symbol"},
		{"none behind a rule", notions, "s : x token; y token. NOTION token : NOTION symbol.", "no-representation y token"},
		{"empty language", "", "s : x symbol, s.", "empty-language s"},
		{"empty once expanded", "T :: a; b.", "s : x symbol, where T one, where T two. where a one : . where b two : .", "empty-language s"},
		{"missing instance", "T :: a; b.", "s : T t. a t : x symbol.", "missing-instance T t"},
		{"a predicate owes none", "T :: a; b.", "s : x symbol, where T ok. where a ok : .", ""},
		{"unreachable", "", "s : x symbol. t : x symbol. *u : v. v : x symbol.", "unreachable t"},
		{"misnumbered", tally, "s : N t. i t : x symbol. N i t : N1 t, x symbol.", "misnumbered-metanotion N N1"},
		{"no full stop", "", "s : t\nt : x symbol.", "rule-syntax t"},
		{"stray", "", "s : x symbol | t. t : x symbol.", "rule-syntax |"},
		{"open comment", "", "s : x symbol {a {b} .", "rule-syntax {"},
		{"one colon", "A : a.", "s : A t. A t : x symbol.", "rule-syntax :"},
		{"no member", "", "s : x symbol, .", "rule-syntax ,"},
	} {
		var got []string
		for _, d := range enginetest.Parse(inBlocks(c.metarules, c.hyperrules)).Definition.Check(engine.CheckOptions{}).Diagnostics.Sorted() {
			if _, marked, _ := diag.Excerpt(d.Pos); d.Severity != diag.Note && d.Code != diag.Ambiguous {
				got = append(got, strings.TrimSpace(fmt.Sprint(d.Code, " ", marked, " ", d.Suggestion)))
			}
		}
		if got := strings.Join(got, "; "); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.want)
		}
	}
}

func TestIndependentMistakes(t *testing.T) {
	var got []string
	for _, d := range enginetest.Parse(readFile(t, "testdata/acceptance/bad-rules.yaml")).Definition.Check(engine.CheckOptions{}).Diagnostics.Sorted() {
		got = append(got, fmt.Sprint(d.Pos.Line(), " ", d.Code))
	}
	if want := []string{"13 empty-metanotion", "15 undefined-metanotion", "18 blind-alley", "19 no-representation", "20 unreachable"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestFiniteGrammarIsClassified(t *testing.T) {
	got := map[string]engine.Truth{}
	for _, p := range sample(t, "acceptance/sequences").Check(engine.CheckOptions{}).Properties {
		got[p.Name] = p.Truth
	}
	if got["finite"] != engine.True || got["lalr1"] != engine.True || got["ll1"] != engine.False {
		t.Errorf("got %v", got)
	}
}

func TestExpand(t *testing.T) {
	for _, c := range []struct {
		metarules, hyperrules string
		length                int
		want                  string
		complete              bool
	}{
		{"T :: a; bb.", "s : T t. T t : x symbol.", -1, "s: a t. s: bb t. a t: x symbol. bb t: x symbol.", true},
		{"T :: a; bb.", "s : T t. T t : x symbol.", 1, "s: a t. a t: x symbol.", false},
		{"N :: EMPTY; N i.", "s : N1 N2.", 1, "s: EMPTY. s: i. s: i i.", false},
		{"D :: EMPTY; (D) D.", "s : D, D.", 4, "s: EMPTY. s: (), (). s: () (), () (). s: (()), (()).", false},
		{"A :: B; a. B :: A; b.", "s : A.", -1, "s: a. s: b.", true},
	} {
		var rules []string
		d := enginetest.Parse(inBlocks(c.metarules, c.hyperrules)).Definition.(engine.Expander)
		end := d.Expand(c.length, limit.Work{}, func(rule string) bool { rules = append(rules, rule); return true })
		if got := strings.Join(rules, " "); got != c.want || end.Complete != c.complete {
			t.Errorf("%s: got %s (complete: %v)", c.hyperrules, got, end.Complete)
		}
	}
}

func TestViews(t *testing.T) {
	d := enginetest.Load(t, inBlocks("N :: i; N i. T :: b; aa. D :: EMPTY; (D).", "s : N t, where D ok. N i t : N t. i t : x symbol. where (T) ok : . where D ok : .")).Definition
	want := map[string][]string{
		"xref":        {"6|N t|6|N i t|'iit'", "6|N t|6|i t|'it'", "6|x symbol|7|x symbol|'x symbol'"},
		"metanotions": {"N|regular|i; ii; iii; …", "T|finite|b; aa", "D|self-embedding|EMPTY; (); (()); …"},
		"skeleton":    {"<N t> -> 'x'", "where D ok"},
		"bounds":      {"6|left-bound||N D|s: N t, where D ok.", "6|both|||N i t: N t.", "6|right-bound|D||where D ok: EMPTY."},
	}
	for _, v := range d.Views() {
		sections, err := v.Build(engine.ViewOptions{})
		var lines []string
		for _, s := range sections {
			if lines = append(lines, s.Lines...); s.Table != nil {
				for _, row := range s.Table.Rows {
					lines = append(lines, strings.Join(row, "|"))
				}
			}
		}
		for _, line := range want[v.Name] {
			if !slices.Contains(lines, line) {
				t.Errorf("%s (%v) lacks %q:\n%s", v.Name, err, line, strings.Join(lines, "\n"))
			}
		}
		delete(want, v.Name)
	}
	if len(want) > 0 {
		t.Errorf("views are missing: %v", want)
	}
}

func FuzzRules(f *testing.F) {
	f.Add(tally, "s : N t. i t : x symbol. N i t : N t, x symbol.", "xx")
	f.Add(modes, joined+"s : x symbol, where MODE fits and MODE fits.", "x")
	f.Add("D :: EMPTY; (D) D. *Ä :: é.", "s : D1 t {a {b}}; . D t : x symbol, (D) t; EMPTY.", "x x")
	f.Fuzz(func(t *testing.T, metarules, hyperrules, program string) {
		d := enginetest.Parse(inBlocks(metarules, hyperrules)).Definition
		w, ok := d.(*wgrammar.Definition)
		if !ok {
			return // the YAML is broken
		}
		work := limit.Work{Steps: 100_000}
		for _, found := range w.Check(engine.CheckOptions{Work: work}).Diagnostics {
			if found.Pos.Line() == 0 {
				t.Errorf("no position: %s", found.Message)
			}
		}
		w.Run(enginetest.Program(program), engine.RunOptions{Work: work, Tree: true, Cover: true})
		w.Expand(-1, work, func(string) bool { return true })
		for _, v := range w.Views() {
			v.Build(engine.ViewOptions{Work: work})
		}
	})
}
