package attrgram_test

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
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/value"
)

// source makes a spec of lines, the first of which is line 2.
func source(lines ...string) string {
	return "langspec: attribute-grammar\n" + strings.Join(lines, "\n") + "\n"
}

// summary lists the errors and warnings as "code line:column", with the suggestion if there is one.
func summary(found diag.List) string {
	var words []string
	for _, d := range found {
		if d.Severity != diag.Note {
			words = append(words, strings.TrimSpace(fmt.Sprintf("%s %d:%d %s", d.Code, d.Pos.Line(), d.Pos.Column(), d.Suggestion)))
		}
	}
	return strings.Join(words, ", ")
}

// classes gives the properties and figures as the JSON report does.
func classes(f engine.Findings) map[string]string {
	all := map[string]string{}
	for _, p := range f.Properties {
		all[p.Name] = [...]string{"null", "null", "false", "true"}[p.Truth]
	}
	for _, figure := range f.Figures {
		all[figure.Name] = "null"
		if figure.Known {
			all[figure.Name] = fmt.Sprint(figure.Value)
		}
	}
	return all
}

func TestFindings(t *testing.T) {
	const P, N = "productions:", "tokens: {n: '[0-9]'}"
	for name, c := range map[string]struct {
		want  string
		lines []string
	}{
		"missing synthesized":    {"missing-rule 4:3", []string{P, "  S -> 'a': S.v = 1", "  S -> 'b':"}},
		"missing inherited":      {"missing-rule 4:12", []string{P, "  S -> A: A.i = 1; S.v = A.v", "  S -> 'b' A: S.v = A.v", "  A -> 'a': A.v = A.i"}},
		"no rule anywhere":       {"missing-rule 4:3", []string{P, "  S -> A: S.v = A.w", "  A -> 'a':", "  A -> 'b':"}},
		"misspelt read":          {"missing-rule 3:28 size", []string{P, "  S -> A: S.v = A.size + A.szie", "  A -> 'a': A.size = 1"}},
		"misspelt target":        {"missing-rule 4:13 S.size", []string{P, "  S -> 'a': S.size = 1", "  S -> 'b': S.szie = 1", "  S -> 'c': S.size = 1"}},
		"undeclared target":      {"undefined-name 4:15 size", []string{"attributes: {S: [size]}", P, "  S -> 'a': S.szie = 1"}},
		"root not given":         {"missing-rule 3:21", []string{P, "  S -> 'a': S.v = S.i"}},
		"recursive root":         {"missing-rule 3:21", []string{P, "  S -> 'a': S.v = S.i", "  S -> 'b' S1: S1.i = 1; S.v = S1.v"}},
		"token without a value":  {"missing-rule 4:19", []string{N, P, "  S -> n: S.v = n.val"}},
		"rule for a token text":  {"mixed-direction 4:11", []string{N, P, "  S -> n: n.text = 1; S.v = 1"}},
		"given and synthesized":  {"mixed-direction 4:13", []string{"given: {v: 1}", P, "  S -> 'a': S.v = 1"}},
		"against a declaration":  {"mixed-direction 4:11", []string{"attributes: {A: {syn: [i]}}", P, "  S -> A: A.i = 1; S.v = A.i", "  A -> 'a':"}},
		"stray direction":        {"mixed-direction 3:11", []string{P, "  S -> A: A.x = 1; S.v = A.x", "  A -> 'a': A.x = 1", "  A -> 'b': A.x = 2"}},
		"two children to copy":   {"missing-rule 5:3", []string{"copy: [v]", P, "  S -> 'a': S.v = 1", "  S -> '(' S1 S2 ')':"}},
		"nothing to copy":        {"missing-rule 4:10", []string{"copy: [e]", P, "  S -> A B: A.e = 1; S.v = A.v", "  B -> A:", "  A -> 'a': A.v = A.e"}},
		"declared without it":    {"missing-rule 6:8", []string{"copy: [e]", "attributes: {B: [v]}", P, "  S -> B: S.v = B.v", "  B -> A: B.v = A.v", "  A -> 'a': A.v = A.e", "  A -> 'b' A1: A1.e = 1; A.v = A1.v"}},
		"two ways up":            {"missing-rule 5:3", []string{"copy: [v]", P, "  S -> A: S.w = A.v", "  A -> B1 B2:", "  B -> C:", "  C -> 'c': C.v = 1"}},
		"nothing to pass up":     {"missing-rule 7:3", []string{"copy: [v]", P, "  S -> A: S.w = A.v", "  A -> B:", "  B -> C:", "  B -> 'b':", "  C -> 'c': C.v = 1"}},
		"misspelt copy":          {"undefined-name 2:8 value", []string{"copy: [valeu]", P, "  S -> 'a': S.value = 1", "  S -> 'b' S1:"}},
		"wrong number":           {"undefined-name 4:22 S1", []string{P, "  S -> 'a': S.v = 1", "  S -> 'b' S1: S.v = S2.v"}},
		"unnumbered":             {"duplicate-name 4:15", []string{P, "  S -> 'a': S.v = 1", "  S -> 'b' S: S.v = S.v"}},
		"bare token":             {"undefined-name 4:17 n.text", []string{N, P, "  S -> n: S.v = n"}},
		"result of another":      {"undefined-name 2:9 S", []string{"result: A.v", P, "  S -> A:", "  A -> 'a': A.v = 1"}},
		"joined as in a book":    {"rule-syntax 3:23", []string{P, "  S -> 'a': S.v = 'a' || 'b'"}},
		"rules run together":     {"rule-syntax 3:21", []string{P, "  S -> 'a': S.v = 1 S.w = 2", "  S -> 'b': S.v = 1; S.w = 2"}},
		"mistakes in two rules":  {"rule-syntax 3:19, undefined-name 3:28", []string{P, "  S -> 'a': S.v = ); S.w = qqq"}},
		"undefined symbol":       {"undefined-name 3:8", []string{P, "  S -> A: S.v = A.v"}},
		"cycle beside a mistake": {"circular 3:13, missing-rule 4:3", []string{P, "  S -> 'a': S.v = S.v", "  S -> 'b':"}},
		"two cycles":             {"circular 3:13, circular 4:13", []string{P, "  S -> 'a': S.v = S.v", "  S -> 'b': S.v = S.v"}},
		"useless production":     {"unreachable 4:3", []string{P, "  S -> 'a': S.v = 1", "  U -> S: S.v = U.x; U.x = U.x + S.w"}},
		"unused":                 {"unused-attribute 4:24", []string{P, "  S -> A: S.v = A.v", "  A -> 'a': A.v = 1; A.w = 2"}},
		"needed by a message":    {"", []string{P, "  S -> A: condition true else A.w", "  A -> 'a': A.w = 2"}},
		"outside the domain":     {"outside-domain 4:39", []string{"domains: {v: [1, 2]}", P, "  S -> 'a': S.v = if true then 1 else 3"}},
		"number joined to list":  {"always-fails 3:21", []string{P, "  S -> A: S.v = [1] ++ A.n", "  A -> 'a': A.n = 1", "  A -> A1 'a': A.n = A1.n + 1"}},
		"sometimes a list":       {"", []string{P, "  S -> A: S.v = [1] ++ A.n", "  A -> 'a': A.n = 1", "  A -> 'b': A.n = []"}},
		"number as a condition":  {"always-fails 3:23", []string{P, "  S -> 'a': condition 1"}},
	} {
		if got := summary(enginetest.Parse(source(c.lines...)).Check(engine.CheckOptions{}).Diagnostics); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

// TestAcceptance holds each spec to its examples, and to its comment lines that start with #=.
func TestAcceptance(t *testing.T) {
	paths, _ := filepath.Glob("testdata/acceptance/*.yaml")
	if len(paths) == 0 {
		t.Fatal("no specs")
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		s := enginetest.Parse(string(text))
		found, fails := s.Check(engine.CheckOptions{}), false
		for line := range strings.Lines(string(text)) {
			wish, held := strings.Fields(line), true
			if len(wish) < 2 || wish[0] != "#=" {
				continue
			}
			switch wish[1] {
			case "fails":
				fails = true
			case "property", "figure":
				held = classes(found)[wish[2]] == wish[3]
			default:
				held = slices.ContainsFunc(found.Diagnostics, func(d diag.Diagnostic) bool {
					return string(d.Code) == wish[2] && (len(wish) == 3 || fmt.Sprint(d.Pos.Line()) == wish[3]) && (wish[1] != "witness" || d.Witness != nil)
				})
			}
			if !held {
				t.Errorf("%s: not so: %s", path, line)
			}
		}
		if errors := s.Errors(limit.Work{}); (len(errors) > 0) != fails {
			t.Errorf("%s: the errors are %q", path, summary(errors))
		}
		for _, e := range s.File.Examples {
			out, _ := s.RunExample(e, engine.RunOptions{})
			if out.Verdict != e.Expect || e.HasResults && !value.Equal(out.Results[0], expr.Data(e.Results[0], new(diag.List))) {
				t.Errorf("%s: %s gives %s %v", path, e.Name, out.Verdict, out.Results)
			}
		}
	}
}

func TestCircularExplains(t *testing.T) {
	found := enginetest.Parse(source("productions:",
		"  S -> '(' '(' X ')' ')': X.i = if true then X.s else 0; S.v = X.s",
		"  X -> 'a' 'b' 'c': X.s = X.i",
		"  X -> 'd': X.s = 0",
		"  X -> Y 'e': Y.i = X.i; X.s = Y.s",
		"  Y -> ε: Y.s = Y.i",
	)).Check(engine.CheckOptions{}).Diagnostics
	d := found[slices.IndexFunc(found, func(d diag.Diagnostic) bool { return d.Code == diag.Circular })]
	var lines []int
	for _, step := range d.Details {
		lines = append(lines, step.Pos.Line())
	}
	if !slices.Equal(lines, []int{3, 6, 7, 6, 0}) || !strings.Contains(d.Details[4].Text, "expect: [circular]") {
		t.Errorf("the steps are %v", d.Details)
	}
	if got := strings.ReplaceAll(*d.Witness, " ", ""); got != "((e))" {
		t.Errorf("the witness is %q", got)
	}
}

func TestClassesAtTheEdges(t *testing.T) {
	// The textbook exercise: sets of rules for A -> B C D, where each symbol may have i and s.
	exercise := func(rules string) []string {
		return []string{"given: {i: 0}", "productions:", "  A -> B C D: " + rules, "  B -> 'b': B.s = 1", "  C -> 'c': C.s = 1", "  D -> 'd': D.s = 1"}
	}
	for _, c := range []struct {
		want  string
		lines []string
	}{
		{"s-attributed=true passes=1", []string{"productions: S -> 'a'"}},
		{"s-attributed=false l-attributed=false passes=null", []string{"productions:", "  S -> 'a': S.v = S.v"}},
		{"s-attributed=true well-defined=true", []string{"productions:", "  S -> 'a': S.v = 1", "  U -> U1: U1.i = U1.s; U.s = U.i"}},
		{"l-attributed=true", []string{"productions:", "  S -> A: A.j = A.i; A.i = 1; S.v = A.v", "  A -> 'a': A.v = A.j"}},
		{"l-attributed=false passes=1", []string{"tokens: [n]", "productions:", "  S -> A n: A.i = n.text; S.v = A.v", "  A -> 'a': A.v = A.i"}},
		{"balanced=false well-defined=null passes=null lalr1=true", []string{"productions:", "  S -> 'a': S.v = 1; S.v = 2"}},
		{"l-attributed=true s-attributed=false passes=1", exercise("B.i = 0; A.s = B.i + C.s")},
		{"l-attributed=true ordered=true", exercise("B.i = 0; A.s = B.i + C.s; D.i = A.i + B.s")},
		{"l-attributed=true s-attributed=true", exercise("A.s = B.s + D.s")[1:]},
		{"well-defined=false passes=null", exercise("A.s = D.i; B.i = A.s + C.s; C.i = B.s; D.i = B.i + C.i")},
		{"passes=3 alternating-passes=2", []string{"productions:", "  S -> A B C: A.i = B.s; B.i = C.s; S.v = A.s", "  A -> 'a': A.s = A.i", "  B -> 'b': B.s = B.i", "  C -> 'c': C.s = 1"}},
		{"passes=2 alternating-passes=2 ordered=true l-attributed=false", []string{"productions:", // every leaf is replaced by the least
			"  R -> T: T.least = T.min; R.t = T.t", "  T -> 'x': T.min = 1; T.t = T.least",
			"  T -> '(' T1 T2 ')': T.min = min(T1.min, T2.min); T1.least = T.least; T2.least = T.least; T.t = [T1.t, T2.t]"}},
		{"passes=2 alternating-passes=3", []string{"copy: [all]", "productions:", // a count from the left that needs a total
			"  S -> T: T.all = T.n; T.before = 0; S.v = T.after", "  T -> 'x': T.n = 1; T.after = T.before + T.all",
			"  T -> '(' T1 T2 ')': T.n = T1.n + T2.n; T1.before = T.before; T2.before = T1.after; T.after = T2.after"}},
		{"balanced=null", []string{"productions:", "  S -> 'a': S.v = ("}},
	} {
		got := classes(enginetest.Parse(source(c.lines...)).Check(engine.CheckOptions{}))
		for wish := range strings.FieldsSeq(c.want) {
			if name, want, _ := strings.Cut(wish, "="); got[name] != want {
				t.Errorf("%q: %s is %s, want %s", c.lines, name, got[name], want)
			}
		}
	}
}

func TestCheckOutOfSteps(t *testing.T) {
	found := enginetest.Parse(source("productions:", "  S -> 'a': S.v = S.v")).Check(engine.CheckOptions{Work: limit.Work{Steps: 1}})
	if got := classes(found)["well-defined"]; got != "null" || !strings.HasPrefix(summary(found.Diagnostics), "limit") {
		t.Errorf("well-defined is %s, with %s", got, summary(found.Diagnostics))
	}
}
