package vdl_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
)

// withMain is a spec whose first instruction has the given definition.
func withMain(definition string) string {
	return `langspec: vdl
initial: {s-c: "null; main(program), keep(1), get", s-x: 0}
instructions:
  main(t): |
    ` + strings.ReplaceAll(definition, "\n", "\n    ") + `
  keep(v): |
    s-x: v
  get: |
    PASS: s-x(xi)
`
}

func withPredicates(predicates string) string {
	return "langspec: vdl\ninitial: {s-c: null}\npredicates:\n  " + strings.ReplaceAll(predicates, "\n", "\n  ") + "\n"
}

// findings lists each diagnostic as its severity's initial, its code, the word that it marks and any suggestion.
func findings(found diag.List) string {
	var list []string
	for _, d := range found {
		_, word, _ := diag.Excerpt(d.Pos)
		list = append(list, strings.TrimSpace(fmt.Sprintf("%.1s %s «%s» %s", d.Severity, d.Code, word, d.Suggestion)))
	}
	return strings.Join(list, "; ")
}

func TestCheck(t *testing.T) {
	for _, c := range []struct{ spec, want string }{
		// Trees and their indentation.
		{withMain("null;\n  keep(1);\n    get,\n    get"), ""},
		{withMain("null;\n  {keep(1);\n     get},\n  get"), ""},
		{withMain("null; get,\n      get,\n      get"), ""},
		{withMain("t = 1 ->\n  null;\n    get\notherwise -> null;\n  get"), ""},
		{withMain("null;\nget"), "e rule-syntax «get»"},
		{withMain("null;\n  keep(1);\n    get,\n  keep(2)"), "e rule-syntax «keep»"},
		{withMain("null;\n  get,\n   keep(2)"), "e rule-syntax «keep»"},
		{withMain("null;\n  keep(1); get,\n  keep(2)"), "e rule-syntax «keep»"},
		{withMain("null;\n  get\n  keep(2)"), "e rule-syntax «keep»"},
		{withMain("{get, get}; get"), "e rule-syntax «;»"},
		{withMain("t = 1 -> get;\notherwise -> null"), "e rule-syntax «otherwise»"},
		{withMain("get\ns-x: 1"), "e rule-syntax «s-x»"},
		{withMain("s-x: 1\nget"), "e rule-syntax «get»"},
		{withMain("get\nt = 1 -> null"), "e rule-syntax «get»"},
		{withMain("t = 1 -> get t = 2 -> null"), "e rule-syntax «t»"},
		{withMain("s-x:\nPASS: 1"), "e rule-syntax «s-x»"},
		{withMain("keep(v); 1: get"), "e rule-syntax «1»"},
		{withMain("# nothing"), "e rule-syntax «main»"},
		// One mistake hides no other, and causes none.
		{withMain("t = 1 -> keep(1 +)\nt = 2 -> kepe(1)\notherwise -> keep"), "e rule-syntax «)»; e undefined-name «kepe» keep; e wrong-arity «keep»"},
		{withMain("keep(v)\n  v: get"), "e rule-syntax «v»"},
		{withMain("t = 1 -> keep(y)\nwhere y = )"), "e rule-syntax «)»"},
		// Names.
		{withMain("error(1, 2)"), "e wrong-arity «error»"},
		{withMain("null(1)"), "e wrong-arity «null»"},
		{withMain("pass"), "e wrong-arity «pass»"},
		{withMain("s-c: keeep(1); get"), "e undefined-name «keeep» keep"},
		{withMain("PASS: 1 + get"), "e undefined-name «get»"},
		{withMain("is-itn(t) -> null"), "e undefined-name «is-itn» is-int"},
		{withMain("s-x: 1\ns-x: 2"), "e duplicate-name «s-x»"},
		{withMain("null") + "functions:\n  get(a): a\n", "e duplicate-name «get»"},
		{withMain("null; set(1)") + "  set(get): keep(get)\n", "e duplicate-name «get»"},
		{withMain("null") + "  keep(a, b): null\n", "e duplicate-name «keep»"},
		{"langspec: vdl\ninitial: {s-c: null, s-x: s-c(xi)}\n", "e undefined-name «xi»"},
		{"langspec: vdl\n", "e missing-key «vdl»"},
		{"langspec: vdl\ninitial: {s-x: 1}\n", "w missing-key «{s-x»"},
		// Return places.
		{withMain("keep(v + 1); v: get"), "e undefined-name «v»"},
		{withMain("keep(b); a: get"), "e undefined-name «b» a"},
		{withMain("null; keep(v), v: get"), "e undefined-name «v»"},
		{withMain("keep(1); v: get"), "w unread-place «v»"},
		{withMain("keep(v); v: keep(1)"), "w missing-pass «keep»"},
		{withMain("keep(v); v: main(t)"), "w missing-pass «main»"},
		{withMain("t = 0 -> get\notherwise -> keep(v); v: main(0), v: error"), ""},
		// Warnings.
		{withMain("otherwise -> null\nt = 1 -> get"), "w unreachable «t = 1»"},
		{withMain("null") + "  spare: spare\n", "w unreachable «spare»"},
		{withMain("s-d: later") + "  later: null\n", ""},
		{withMain("keep(s-y(xi))"), "w unknown-selector «s-y(xi)» s-c"},
		{withMain("keep(s-lefft(t))") + "program: {s-left: is-int}\n", "w unknown-selector «s-lefft» s-left"},
		{withMain("keep(s-left(t))") + "examples: {a: {object: {s-left: 1}}}\n", ""},
		{withMain("keep(s-left(t))"), ""},
		{withMain("keep(s-new(mu0(<s-new: 1>)))") + "program: is-int\n", ""},
		{withMain("s-count: 1") + "state: {s-c: is-control, s-x: is-int, s-counts: is-any}\n", "w forbidden-component «s-count» s-counts"},
		{withMain("s-count: 1") + "state: {s-c: is-control, is-string: is-int}\n", ""},
		{withMain("keep(limit)") + "given: {limit: 1}\nexamples: {a: {object: 1, given: {limt: 2}}}\n", "w unknown-key «limt» limit"},
		// Predicates.
		{withPredicates("is-a: is-b-list-set or is-'+'-list or -1 or <>\nis-b: {is-int: is-b}"), ""},
		{withPredicates("is-a: is-c-list"), "e undefined-name «is-c-list» is-a-list"},
		{withPredicates("is-a: {s-x: is-b}\nis-b: {s-x: is-b}"), "e empty-predicate «is-b»"},
		{withPredicates("is-a: {s-x: is-b, s-y: is-a}\nis-b: {s-x: is-b}"), "e empty-predicate «is-a»; e empty-predicate «is-b»"},
		{withPredicates("is-a: {s-x: is-b}\nis-b: {s-x: is-a}"), "e empty-predicate «is-a»; e empty-predicate «is-b»"},
		{withPredicates("is-a: {s-x: is-a-list}"), ""},
		{withPredicates("is-a: {s-x: is-typo}"), "e undefined-name «is-typo»"},
		{withPredicates("is-a: {s-x: is-null}"), "e empty-predicate «is-a»"},
		{withPredicates("is-a: is-a"), "e empty-predicate «is-a»"},
		{withPredicates("is-a: is-b or 1\nis-b: is-a or 2"), "w predicate-loop «is-a»"},
		{withPredicates("is-a: is-int and is-string"), "e rule-syntax «and»"},
		{withPredicates("is-a: [1, 2]"), "e bad-value «[1»"},
		{withPredicates(`is-a: "(<s-x: 1>, <s-x: 2>)"`), "e duplicate-name «s-x»"},
	} {
		found := enginetest.Parse(c.spec).Check(engine.CheckOptions{}).Diagnostics
		if got := findings(found); got != c.want {
			t.Errorf("got  %s\nwant %s\n%s%s", got, c.want, enginetest.Describe(found), c.spec)
		}
	}
}

func TestFunctionHiddenByAnInstruction(t *testing.T) {
	const last = "  last: null\n"
	found := enginetest.Parse(withMain("s-x: last(t)") + last).Check(engine.CheckOptions{ErrorsOnly: true}).Diagnostics
	if got := told(engine.Outcome{Diagnostics: found}); !strings.Contains(got, "put it in brackets") {
		t.Errorf("the cure is not named: %s", got)
	}
	if got := brief(enginetest.Load(t, machine("s-x: (last([t]))")+last).Run(enginetest.Program("5"), engine.RunOptions{})); got != "accept 5" {
		t.Errorf("the cure gives %s", got)
	}
}

func TestInstructionsView(t *testing.T) {
	s := enginetest.Load(t, withMain("t = 0 -> keep(v); v: get\notherwise -> s-c: main(0)"))
	sections, err := s.Definition.Views()[0].Build(engine.ViewOptions{})
	if err != nil {
		t.Fatal(err)
	}
	want := "[{0 2  false} {0 1  false} {0 0  true}] [main(t) get, keep main s-c, s-x s-c, s-x]"
	if got := fmt.Sprint(sections[0].Graph.Edges, sections[0].Table.Rows[0]); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
