package main

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/spec"
)

// page is in the markup of the Report's HTML edition, but its rules are made up.
const page = `<h3><a name=1></a>1.1. Syntax</h3>
<a name=11A></a>A) <b>COLOUR :: red ; green.</b> <br>
<a name=11a></a>a) <b>COLOUR flag</b> {<a href="#12a">12a</a>, b } <b>: pole {1.2} ,
COLOUR cloth {-}.</b> {A flag flies.}
<p>b) This paragraph is no rule.
<a name=11c></a>c) * <b>banner : red flag &amp; pole.</b>
<pre>{Examples:
a) <b>not : read.</b>}</pre>
<H4>1.2. Semantics</H4>
a) <b>nor : this.</b>`

func folder(first string) fstest.MapFS {
	files := fstest.MapFS{"report_1.html": {Data: []byte(first)}}
	for n := 2; n <= 5; n++ {
		files[fmt.Sprintf("report_%d.html", n)] = &fstest.MapFile{}
	}
	return files
}

func TestReadAndAdapt(t *testing.T) {
	rules, err := readReport(folder(page))
	if err != nil {
		t.Fatal(err)
	}
	rules, err = adapt(rules, []change{{"1.1.a", "cloth", "silk", "a misprint"}})
	if err != nil {
		t.Fatal(err)
	}
	var b strings.Builder
	writeRules(&b, "metarules", rules, true)
	writeRules(&b, "hyperrules", rules, false)
	const want = `metarules: |
  1.1.A) COLOUR :: red; green.
hyperrules: |
  {1.1.a: the Report has 'cloth' here; a misprint}
  1.1.a) COLOUR flag : pole, COLOUR silk.
  1.1.c) * banner : red flag & pole.
`
	if b.String() != want {
		t.Errorf("got\n%s", b.String())
	}
}

func TestOtherInputIsRefused(t *testing.T) {
	for want, files := range map[string]fstest.MapFS{
		"there is no report_1.html":                {},
		"rule 7.3.1.k is missing":                  folder(page),
		"report_1.html: rule 1.1.a cannot be read": folder("<h3>1.1. Syntax</h3>\na) <b>no colon.</b>"),
		`rule 7.3.1.k does not have "suhset"`:      folder("<h3>7.3.1. Syntax</h3>\nk) <b>a : b.</b>"),
	} {
		if _, err := makeSpec(files); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func FuzzPage(f *testing.F) {
	f.Add(page)
	f.Fuzz(func(t *testing.T, text string) {
		rules, _ := readPage(text)
		if slices.ContainsFunc(rules, func(r rule) bool { return strings.Count(r.text, ".") != 1 || strings.Contains(r.text, "{") }) {
			t.Errorf("a rule is not one sentence: %v", rules)
		}
	})
}

func TestPragment(t *testing.T) {
	pattern := regexp.MustCompile("^" + pragment("CO"))
	pattern.Longest()
	for text, want := range map[string]string{
		"CO a CO; CO b CO":            "CO a CO",
		"CO COMPL C, DISCO CO2 CO x ": "CO COMPL C, DISCO CO2 CO",
		"COMPL z; CO a CO":            "",
		"CO never closed":             "",
	} {
		if got := pattern.FindString(text); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

// TestPreludeIsConsistent checks what the solver cannot: that no entry is there twice, and that each dyadic operator has a priority.
func TestPreludeIsConsistent(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	entries := prelude()
	if unique := slices.Compact(slices.Sorted(slices.Values(entries))); len(unique) != len(entries) {
		t.Errorf("%d entries are there twice", len(entries)-len(unique))
	}
	withPriority := strings.Fields(strings.Join(priorities, " "))
	dyadic := 0
	for _, entry := range entries {
		// Of the identifiers, only those of transput have two parameters.
		if strings.Count(entry, " parameter ") != 2 || strings.Contains(entry, "union of") {
			continue
		}
		dyadic++
		if !slices.ContainsFunc(withPriority, func(name string) bool { return strings.HasSuffix(entry, " "+spellOperator(name)) }) {
			t.Errorf("no priority for %s", entry)
		}
	}
	if dyadic < len(withPriority) {
		t.Errorf("only %d dyadic operators were looked at", dyadic)
	}
}

// loadReport returns the definition of ALGOL 68. That needs the Report, which is not part of the project.
func loadReport(t *testing.T) engine.Definition {
	t.Helper()
	report := os.Getenv("LANGSPEC_ALGOL68")
	if report == "" || testing.Short() {
		t.Skip("set LANGSPEC_ALGOL68 to a folder with the HTML edition of the Revised Report")
	}
	text, err := makeSpec(os.DirFS(report))
	if err != nil {
		t.Fatal(err)
	}
	return enginetest.Load(t, text).Definition
}

func TestPrograms(t *testing.T) {
	d := loadReport(t)
	programs, err := os.ReadFile("testdata/programs.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(programs)) {
		want, isProgram := map[byte]spec.Verdict{'+': spec.Accept, '-': spec.Reject}[line[0]]
		if !isProgram {
			continue
		}
		if o := d.Run(enginetest.Program(line[1:]), engine.RunOptions{}); o.Verdict != want {
			t.Errorf("%sgot %s\n%s", line, o.Verdict, enginetest.Describe(o.Diagnostics))
		}
	}
}

// TestMessagesPointAtTheCause has programs with one mistake, for which other readings fail too.
func TestMessagesPointAtTheCause(t *testing.T) {
	d := loadReport(t)
	for program, want := range map[string]string{
		"BEGIN REAL x; PROC f = (INT n) INT: n; f (x) END": `1:43: error: "x" cannot be derived from 'strong integral NEST unit'`,
		"BEGIN COMPL p; z OF p END":                        "1:16: error: the predicate 'where MODE field letter z resides in",
		"BEGIN INT i; MODE B = C, C = B; SKIP END":         `1:30: error: "B" cannot be derived from`,
		"BEGIN v; PRIO X = 8; PRIO Y = 8; SKIP END":        "1:7: error: the predicate 'where MOID letter v identified in NEST'",
		"BEGIN INT i; MODE E = UNION (INT, E); i := 1 END": `1:23: error: "UNION (INT, E)" cannot be derived from`,
	} {
		o := d.Run(enginetest.Program(program), engine.RunOptions{})
		if got := enginetest.Describe(o.Diagnostics); !strings.HasPrefix(got, want) {
			t.Errorf("%s\n got %s\nwant %s", program, got, want)
		}
	}
}
