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

// expressions declares predicates that include each other.
const expressions = `predicates:
  is-e: is-int or is-p
  is-p: {s-l: is-e, s-r: is-e}
  is-q: {s-l: is-int, s-r: is-p}
  is-op: "'+' or '-'"
`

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
		{withMain("error(1, 2, 3)"), "e wrong-arity «error»"},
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
		// Cases that an earlier one shadows, and their look-alikes that can apply.
		{withMain("is-int(t) -> null\nis-int( t ) -> null"), "w unreachable «is-int( t )»"},
		{withMain("is-any(t) -> null\nis-string(t) -> null"), "w unreachable «is-string(t)»"},
		{withMain("is-number(t) -> null\nis-int(t) -> null"), "w unreachable «is-int(t)»"},
		{withMain("is-int(t) -> null\nis-number(t) -> null"), ""},
		{withMain("is-int(t) -> null\nt = 0 -> null"), "w unreachable «t = 0»"},
		{withMain("t = 0 -> null\nis-int(t) -> null"), ""},
		{withMain("t = 0 -> null\n0 = t -> null"), "w unreachable «0 = t»"},
		{withMain("t > 0 -> null\nt > 5 -> null"), "w unreachable «t > 5»"},
		{withMain("t > 5 -> null\nt > 0 -> null"), ""},
		{withMain("t < 1 -> null\nt > 0 and t < 1 -> null"), "w unreachable «t > 0 and t < 1»"},
		{withMain("t <= 0 -> null\nt >= 1 -> null\nt > 0 -> null"), ""},
		{withMain("t != 0 -> null\nt = 1 -> null"), "w unreachable «t = 1»"},
		{withMain("t in {1, 2} -> null\nt = 2 -> null"), "w unreachable «t = 2»"},
		{withMain("t in {1, 2} -> null\nt = 3 -> null"), ""},
		{withMain("t in 1..3 -> null\nt = 5 -> null"), ""},
		{withMain("t in {1..3} -> null\nt = 5 -> null"), ""},
		{withMain("t = 1 -> null\nt = 2 -> null\nt = 1 or t = 2 -> null"), "w unreachable «t = 1 or t = 2»"},
		{withMain("is-int(t) -> null\nis-int(t) and t > s-x(xi) -> null"), "w unreachable «is-int(t) and t > s-x(xi)»"},
		{withMain("is-int(t) and t > s-x(xi) -> null\nis-int(t) -> null"), ""},
		{withMain("t < s-x(xi) -> null\nxi.s-x > t -> null"), "w unreachable «xi.s-x > t»"},
		{withMain("t < s-x(xi) -> null\nt > s-x(xi) -> null"), ""},
		{withMain("is-int(t) -> null\nis-int(s-x(xi)) -> null"), ""},
		{withMain("is-int(t) -> null\nnot is-int(t) -> null\nt = s-x(xi) -> null"), "w unreachable «t = s-x(xi)»"},
		{withMain("t < 0 -> null\nt >= 0 -> null\notherwise -> null"), ""},
		{withMain("t = 1 -> null\nfalse -> null"), "w unreachable «false»"},
		{withMain("is-e(t) -> null\nis-p(t) -> null") + expressions, "w unreachable «is-p(t)»"},
		{withMain("is-p(t) -> null\nis-e(t) -> null") + expressions, ""},
		{withMain("is-p(t) -> null\nis-int(t) -> null\nis-e(t) -> null") + expressions, "w unreachable «is-e(t)»"},
		{withMain("is-p(t) -> null\nis-q(t) -> null") + expressions, "w unreachable «is-q(t)»"},
		{withMain("is-q(t) -> null\nis-p(t) -> null") + expressions, ""},
		{withMain("is-e-list(t) -> null\nis-int-list(t) -> null") + expressions, "w unreachable «is-int-list(t)»"},
		{withMain("is-e-list(t) -> null\nt = <> -> null") + expressions, "w unreachable «t = <>»"},
		{withMain("is-list(t) -> null\nis-e-list(t) -> null") + expressions, "w unreachable «is-e-list(t)»"},
		{withMain("t = '+' -> null\nt = '-' -> null\nis-op(t) -> null") + expressions, "w unreachable «is-op(t)»"},
		{withMain("t = '+' -> null\nis-op(t) -> null") + expressions, ""},
		// Components without s-.
		{withMain("keep(t.lfet)") + "program: {left: is-int, right: is-int}\n", "w unknown-selector «lfet» left"},
		{withMain("keep(t['lfet'])") + "program: {left: is-int, right: is-int}\n", "w unknown-selector «'lfet'» left"},
		{withMain("keep(t.middle)") + "program: {left: is-int, right: is-int}\n", "w unknown-selector «middle»"},
		{withMain("keep(t.left + t['right'])") + "program: {left: is-int, right: is-int}\n", ""},
		{withMain("keep(mu0(<'new': 1>).new)") + "program: {left: is-int, right: is-int}\n", ""},
		{withMain("keep(mu0(<t.left: 1>).main)") + "program: {left: is-int, right: is-int}\n", ""},
		{withMain("keep(s-x(program))") + "program: {left: is-int, right: is-int}\n", "w unknown-selector «s-x»"},
		{withMain("keep(t.lfet)"), ""},
		// Comparisons that cannot change.
		{withMain("text(t) = 0 -> null"), "w constant-comparison «text(t) = 0»"},
		{withMain("keep(length(t) < 0)"), "w constant-comparison «length(t) < 0»"},
		{withMain("is-string(t) -> keep(t = 0)\notherwise -> keep(t = 1)"), "w constant-comparison «t = 0»"},
		{withMain("keep(program.left = '1')") + "program: {left: is-int, right: is-int}\n", "w constant-comparison «program.left = '1'»"},
		{withMain("keep(program.left = 1)") + "program: {left: is-int, right: is-int}\n", ""},
		{withMain("keep(<> != null)"), ""},
		{withMain("keep(f(t))") + "functions:\n  f(a): <> != null and text(a) = 1\n", "w constant-comparison «text(a) = 1»"},
		{withMain("text(t) < 10 -> null"), "w always-fails «<»"},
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
