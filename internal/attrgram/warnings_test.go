package attrgram_test

import (
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
)

// Each case is the rules of S -> P n, where P and the function wrap build objects.
func TestSilentNullsAndConstantComparisons(t *testing.T) {
	const unbuilt, constant = "unknown-selector", "constant-comparison"
	for rules, want := range map[string]string{
		`S.v = '+'.line`:                                    unbuilt,
		`S.v = n.text.line`:                                 unbuilt,
		`S.v = P.v.lfet`:                                    unbuilt + " left",
		`S.v = P.v["lfet"]`:                                 unbuilt + " left",
		`S.v = P.v.lfet.kind`:                               unbuilt + " left",
		`S.v = P.v.left.knid`:                               unbuilt + " kind",
		`S.v = P.v.kind`:                                    unbuilt, // it is built, but one level down
		`S.v = [P.v].left`:                                  unbuilt,
		`S.v = [x.lfet | x in [P.v]]`:                       unbuilt + " left",
		`S.v = x.lfet where x = P.v`:                        unbuilt + " left",
		`S.v = head(append([], P.v)).lfet`:                  unbuilt + " left",
		`S.v = wrap(1).inenr`:                               unbuilt + " inner",
		`S.v = unwrap(P.v)`:                                 unbuilt,
		`S.v = put(null, n.text, P.v).a.lfet`:               unbuilt + " left",
		`S.v = put(null, n.text, P.v)[n.text].left.knid`:    unbuilt + " kind",
		`S.v = P.v.left.kind`:                               "",
		`S.v = unwrap(wrap(P.v)).left`:                      "",
		`S.v = put(P.v, n.text, 1).any`:                     "",
		`S.v = put(P.v, "more", 1).more`:                    "",
		`S.v = mu(P.v; <"more": 1>).more`:                   "",
		`S.v = mu(null; <"a" @ "b": 1>).b.a`:                "",
		`S.v = merge(P.v, {more: 1}).more`:                  "",
		`S.v = head(values(P.v)).kind`:                      "",
		`S.v = [P.v][1].left`:                               "",
		`S.v = [k.left | k in {[P.v]: 1}]`:                  "",
		`S.v = (x.inner where x = wrap(x)) where x = 1`:     "",
		`S.v = (if n.text = "1" then P.v else {a: 1}).a`:    "",
		`S.v = S.options.any.thing`:                         "",
		`S.v = n.text = 0`:                                  constant,
		`S.v = n.line = "1"`:                                constant,
		`S.v = P.word != 0`:                                 constant,
		`S.v = 1; condition n.text in [0, 1] else "no bit"`: constant,
		`S.v = number(P.word) != 0`:                         "",
		`S.v = S.options = 0`:                               "",
	} {
		s := enginetest.Parse(source("tokens: {n: '[0-9]'}", "given: {options: 1}",
			"functions:", "  wrap(x): {inner: x}", "  unwrap(x): x.inner",
			"productions:", "  P -> n: |", "    P.v = {left: {kind: 1}}; P.word = n.text", "  S -> P n: |", "    "+rules, "start: S"))
		var got []string
		for _, d := range s.Check(engine.CheckOptions{}).Diagnostics {
			if d.Code != diag.UnusedAttribute {
				got = append(got, strings.TrimSpace(string(d.Code)+" "+d.Suggestion))
			}
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("%s: got %q, want %q", rules, got, want)
		}
	}
}
