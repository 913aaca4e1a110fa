package report

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/suite"
)

func written(t *testing.T, format Format, r Report) string {
	t.Helper()
	var out strings.Builder
	if err := Write(&out, Style{Format: format, Level: diag.Note}, r); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// oneSpec is the report of a spec whose check passes.
func oneSpec(cases ...suite.Case) Suite {
	result := &suite.SpecResult{Path: "s.yaml", Check: suite.Case{Name: "check"}, Cases: cases}
	return Suite{Result: &suite.Result{Specs: []*suite.SpecResult{result}}, Tested: true}
}

func TestJUnitNamesAreUnique(t *testing.T) {
	var cases []suite.Case
	for _, name := range []string{"check (2)", "check", "check", "a\ufffe", "a\uffff"} {
		cases = append(cases, suite.Case{Name: name})
	}
	var report junitSuites
	if err := xml.Unmarshal([]byte(written(t, JUnit, oneSpec(cases...))), &report); err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, c := range report.Suites[0].Cases {
		got = append(got, c.Name)
	}
	if want := []string{"check", "check (2)", "check (2) (2)", "check (3)", "a\ufffd", "a\ufffd (2)"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestJUnitCountsSkippedCasesOnlyOnASuite(t *testing.T) {
	got := written(t, JUnit, oneSpec(suite.Case{Name: "a", Status: suite.Undecided}, suite.Case{Name: "b", Status: suite.Failed}))
	for _, want := range []string{
		`<testsuites name="langspec" tests="3" failures="1" errors="0">`,
		`<testsuite name="s.yaml" tests="3" failures="1" errors="0" skipped="1">`,
	} {
		if !strings.Contains(got, want) {
			t.Errorf("no %s in\n%s", want, got)
		}
	}
}

func TestTheGitHubLogHasNoCommandsFromASpec(t *testing.T) {
	var found diag.List
	found.Errorf(diag.NewText("p.txt", "x ##[group]").At(0, 1), diag.Fault, "failed").Details = []diag.Detail{{Text: "::stop-commands::t"}}
	got := written(t, GitHub, oneSpec(suite.Case{Name: "a", Status: suite.Failed, Verdict: "error", Diagnostics: found}))
	const want = `::error file=p.txt,line=1,col=1,endColumn=2,title=fault::failed%0A::stop-commands::t
p.txt:1:1: error: failed [fault]
  1 | x ##\[group]
    | ^
  \::stop-commands::t
FAIL    s.yaml (1 example, 1 failed)
`
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestDOT(t *testing.T) {
	graph := &engine.Graph{
		Nodes: []engine.Vertex{{Label: "a \"b\"\n&c\\"}, {Label: "end", Marked: true}},
		Edges: []engine.Edge{{From: 0, To: 1, Label: "x", Dashed: true}},
	}
	got := written(t, DOT, View{Name: "g", Sections: []engine.Section{{Graph: graph}, {Title: "no graph"}, {Title: "again", Graph: graph}}})
	const want = `digraph "g" {
  node [shape=box];
  n0 [label="a \"b\"\l&amp;c\\\l"];
  n1 [label="end", peripheries=2];
  n0 -> n1 [label="x", style=dashed];
  subgraph cluster_2 {
    label="again";
    n2 [label="a \"b\"\l&amp;c\\\l"];
    n3 [label="end", peripheries=2];
    n2 -> n3 [label="x", style=dashed];
  }
}
`
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestLongLabelsAreWrappedWithNothingLost(t *testing.T) {
	for _, label := range []string{strings.Repeat("word ", 5000), strings.Repeat("語", 9000)} {
		lines := strings.Split(strings.Trim(dotString(label), `"`), `\l`)
		if strings.Join(lines, "") != label {
			t.Errorf("%.20s has changed", label)
		}
		for _, line := range lines {
			if len(line) > longestLabelLine || !utf8.ValidString(line) || strings.Count(line, "word") != strings.Count(line, " ") {
				t.Fatalf("a line is %q", line)
			}
		}
	}
}
