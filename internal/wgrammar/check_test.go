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
	both = "where NOTION1 and NOTION2 : where NOTION1, where NOTION2. "
	// Each has an "and" inside a word.
	operands = notions + " KIND :: int; operand KIND; pair KIND band KIND."
	lists    = notions + " ITEM :: leaf; band ITEMS end. ITEMS :: ITEM; ITEMS ITEM."
	modes    = notions + " WHETHER :: where; unless. MODE :: int; short MODE."
)

func findings(spec string) diag.List {
	return enginetest.Parse(spec).Definition.Check(engine.CheckOptions{}).Diagnostics.Sorted()
}

// TestFindings lists each finding as its code, the marked text and the suggestion.
func TestFindings(t *testing.T) {
	for _, c := range []struct{ name, metarules, hyperrules, want string }{
		{"no metarules", "", "s : x symbol.", ""},
		{"undefined", "TALLY :: i; TALLY i.", "s : TALY t. TALLY t : x symbol.", "undefined-metanotion TALY TALLY"},
		{"misspelt, and hidden by the undefined", "NAME :: TAG.", "s : x symbol, were NAME fits. *where NAME fits : . NAME fits : .",
			"undefined-metanotion TAG; blind-alley were NAME fits where"},
		{"misspelt, beside a rule that cannot be read", "", "s : x symbol, were it fits, items. *where it fits : . items : item : . item : .",
			"blind-alley were it fits where; rule-syntax :"},
		{"a name in brackets", notions + " KIND :: int; ptr KIND. ENTRY :: <NOTION> KIND.", "s : ENTRY t. <NOTION> KIND t : x symbol, where NOTION KIND. where NOTION : .", ""},
		{"untied in one alternative", "MODE :: int; bool. MOID :: MODE; void.", "s : int t. MODE t : MOID u; x symbol, MODE t. MOID u : x symbol.", "untied-metanotion MODE MOID"},
		{"misspelt on the left", operands, both + "s : x symbol, where KIND fits and int fits. where int fits : . where operand KIND fit : .", "unreachable where operand KIND fit fits"},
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
		{"a slip behind an accident", operands, both + "s : x symbol; x symbol, where KIND fist. *where KIND fits : .", "blind-alley where KIND fist where KIND fits"},
		{"no slip beside an accident", operands, both + "s : x symbol, where KIND fits and KIND fits. where KIND fits : .", ""},
		{"a slip behind bare letters", notions, "s : x symbol; NOTION nmae. *NOTION name : x symbol. where NOTION1 isnt NOTION2 : x symbol.", "blind-alley NOTION nmae NOTION name"},
		{"a word that values hold", notions + " DRINK :: tea; DRINK with milk.", "s : DRINK with tea. NOTION1 with NOTION2 : NOTION1, NOTION2. tea : x symbol. milk : x symbol.", ""},
		{"a recursion without its base", lists, both + "s : x symbol; x symbol, where ITEMS listed. where ITEMS ITEM listed : where ITEMS listed and ITEM ok. *where ITEM listd : . where ITEM ok : .", "blind-alley where ITEMS listed and ITEM ok"},
		{"a recursion with its base", lists, both + "s : x symbol, where ITEMS listed. where ITEMS ITEM listed : where ITEMS listed and ITEM ok. where ITEM listed : . where ITEM ok : .", ""},
		{"a slip in a metarule", "T :: int; ref T. U :: int; rfe U.", "s : T t, where T ok. T t : x symbol. where U ok : .", "unused-alternative rfe U"},
		{"a slip deep in a list", "T :: int; long. TS :: T; TS plus T. U :: int; lnog. US :: U; US plus U.", "s : TS t, where TS ok. TS t : x symbol. where US ok : .", "unused-alternative lnog"},
		{"a slip in a metarule behind and", notions + " T :: int; ref T. U :: int; rfe U.", both + "s : T t, where T ok and T ok. T t : x symbol. where U ok : .", "unused-alternative rfe U"},
		{"a slip in a finite metarule", "T :: int; lnog.", "s : T t. int t : x symbol. *long t : x symbol.", "unused-alternative lnog; missing-instance T t"},
		{"a subset", "T :: int; bool; ref T. U :: int; ref U.", "s : T t, where T ok. T t : x symbol. where U ok : .", ""},
		{"a look-alike that includes", "DECS :: d; DECS d. DECSETY :: DECS; EMPTY.", "s : d t. DECS t : DECSETY u. DECSETY u : x symbol.", "untied-metanotion DECS DECSETY"},
		{"a look-alike by a letter", "TAG :: a; b. TAB :: c; d.", "s : a t. TAG t : TAB u. TAB u : x symbol.", "untied-metanotion TAG TAB"},
		{"no look-alike", "SORT :: a; b. MODE :: c; d.", "s : a t. SORT t : MODE u. MODE u : x symbol.", ""},
		{"a digit for a mark", "B :: EMPTY; B0.", "s : B t. B t : x symbol.", "suspect-notation B0 B 0"},
		{"a digit for a mark on the left", "N :: 1; N 1.", "s : N t. 1 t : x symbol. N1 t : N t, x symbol.", "misnumbered-metanotion N1 N; suspect-notation N1 N 1"},
		{"numbers in a metarule", "D :: 1; 2. P :: D1 D2.", "s : P t. P t : x symbol.", ""},
		{"epsilon", "E :: a; ε.", "s : E t. E t : x symbol.", "suspect-notation ε EMPTY"},
		{"epsilon in an alphabet", "E :: δ; ε.", "s : E t. E t : x symbol.", ""},
		{"trailing dots", "E :: a; b; ...", "s : E t. E t : x symbol.", "suspect-notation ..."},
		{"unreachable", "", "s : x symbol. t : x symbol. *u : v. v : x symbol.", "unreachable t"},
		{"misnumbered", tally, "s : N t. i t : x symbol. N i t : N1 t, x symbol.", "misnumbered-metanotion N N1"},
		{"no full stop", "", "s : t\nt : x symbol.", "rule-syntax t"},
		{"stray", "", "s : x symbol | t. t : x symbol.", "rule-syntax |"},
		{"open comment", "", "s : x symbol {a {b} .", "rule-syntax {"},
		{"one colon", "A : a.", "s : A t. A t : x symbol.", "rule-syntax :"},
		{"no member", "", "s : x symbol, .", "rule-syntax ,"},
	} {
		var got []string
		for _, d := range findings(inBlocks(c.metarules, c.hyperrules)) {
			_, marked, _ := diag.Excerpt(d.Pos)
			if d.Severity != diag.Note && d.Code != diag.Ambiguous {
				got = append(got, strings.TrimSpace(fmt.Sprint(d.Code, " ", marked, " ", d.Suggestion)))
			}
		}
		if got := strings.Join(got, "; "); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.want)
		}
	}
}

// A blind alley that only the search by words finds must not keep a stored spec from running.
func TestBlindAlleyByWordsIsAWarning(t *testing.T) {
	spec := inBlocks(lists, both+"s : x symbol; y; x symbol, where ITEMS listed. where ITEMS ITEM listed : where ITEMS listed and ITEM ok. where ITEM ok : .")
	var severities []diag.Severity
	for _, d := range enginetest.Parse(spec + "expect: {blind-alley: 1}\n").Check(engine.CheckOptions{}).Diagnostics.Sorted() {
		severities = append(severities, d.Severity)
	}
	if want := []diag.Severity{diag.Error, diag.Warning}; !slices.Equal(severities, want) {
		t.Errorf("got %v, want the expected error for y, and one warning", severities)
	}
}

// TestAmbiguousMatch counts the notes, without and with the spec's expecting them.
func TestAmbiguousMatch(t *testing.T) {
	const tags = "TAG :: a; b; TAG a; TAG b. "
	for _, c := range []struct {
		name, metarules, hyperrules string
		notes, expected             int
	}{
		{"a sum", tally, "s : N t. i t : x symbol. N1 N2 t : N1 t, N2 t.", 0, 1},
		{"items with a mark", tags + "TAGS :: EMPTY; TAGS name TAG.", "s : x symbol, TAG in TAGS. TAG in TAGS1 name TAG TAGS2 : .", 0, 1},
		{"items that run together", tags + "TAGS :: EMPTY; TAGS TAG.", "s : x symbol, TAG in TAGS. TAG in TAGS1 TAG TAGS2 : .", 1, 1},
		{"joined and taken apart", tags, "s : TAG1 t, TAG2 t, TAG1 TAG2 same. TAG TAG same : . TAG t : x symbol.", 1, 1},
		{"joined and not used", tags, "s : x symbol, TAG1 TAG2 ok. TAG1 TAG2 ok : .", 0, 1},
	} {
		for key, want := range map[string]int{"": c.notes, "expect: [ambiguous-match]\n": c.expected} {
			found := findings(inBlocks(c.metarules, c.hyperrules) + key)
			notes := slices.DeleteFunc(found, func(d diag.Diagnostic) bool { return d.Code != diag.AmbiguousMatch })
			if len(notes) != want {
				t.Errorf("%s %s: got %d notes, want %d", c.name, key, len(notes), want)
			}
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

// TestExpand lists the production rules up to a length, or with -1 up to the one that expand chooses.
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

// TestViews looks for some lines of each view, with the cells of a row joined by bars.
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
			lines = append(lines, s.Lines...)
			if s.Table != nil {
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

// FuzzRules asks that no rules make any command fail, and that every finding has a position.
func FuzzRules(f *testing.F) {
	f.Add(tally, "s : N t. i t : x symbol. N i t : N t, x symbol.", "xx")
	f.Add(modes, joined+"s : x symbol, where MODE fits and MODE fits.", "x")
	f.Add("D :: EMPTY; (D) D. *Ä :: é.", "s : D1 t {a {b}}; . D t : x symbol, (D) t; EMPTY.", "x x")
	f.Add("A) L ::= a; ...; c. B) N :: ε; N1; ...", "(h1) s → L' t, \"x\", L₁ t.\n*1.2.b) L t -> 'y'; \"a\"; …; \"c\". // c", "x")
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
