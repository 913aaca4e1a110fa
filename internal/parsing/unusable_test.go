package parsing_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
)

func TestUnusableProductions(t *testing.T) {
	const emptyFirst = "S -> X 'a' | 'a' 'b' 'c'\nX -> ε %prec 'a'"
	for name, c := range map[string]struct {
		spec string
		want []string
	}{
		"a shift loses": {text(emptyFirst, "precedence: [left: ['a']]"),
			[]string{"S -> 'a' 'b' 'c', because of precedence; it chooses to reduce X -> •"}},
		"a reduction loses, and its user is not reported too": {text(emptyFirst, "precedence: [right: ['a']]"),
			[]string{"X -> ε, because of precedence; it chooses to shift in S -> • 'a' 'b' 'c'"}},
		"both lose": {text(emptyFirst, "precedence: [nonassoc: ['a']]"), []string{
			"S -> 'a' 'b' 'c', because of precedence; nonassoc makes that a syntax error",
			"X -> ε, because of precedence; nonassoc makes that a syntax error"}},
		"the conflict stays": {text(emptyFirst, "precedence: [precedence: ['a']]"), nil},
		"prefer takes the shift": {text("S -> X 'a' | 'a' 'b'\nX -> ε", "prefer: shift"),
			[]string{"X -> ε, because of prefer: shift; it chooses to shift in S -> • 'a' 'b'"}},
		"prefer takes the earlier production": {text("S -> A | B\nA -> 'x'\nB -> 'x'", "prefer: shift"),
			[]string{"B -> 'x', because of prefer: shift; it chooses to reduce A -> 'x' •"}},
		// L takes every 'a', so none is left for S. Bison is silent, since a state does reduce by that production.
		"reduced only on a way that cannot be taken": {text("S -> L 'a' | L 'b'\nL -> 'a' L | 'a'", "prefer: shift"),
			[]string{"S -> L 'a', because of prefer: shift"}},
		"operators":     {text("E -> E '<' E | E '+' E | '-' E | 'n'", "precedence: [nonassoc: ['<'], left: ['+'], right: ['-']]"), nil},
		"dangling else": {text("S -> 'if' S | 'if' S 'else' S | 'x'", "prefer: shift"), nil},
	} {
		var got []string
		for _, d := range enginetest.Parse(c.spec).Check(engine.CheckOptions{}).Diagnostics {
			if d.Code != diag.UnusableProduction {
				continue
			}
			words := strings.TrimPrefix(d.Message, "no program can use ")
			if len(d.Details) > 1 {
				words += "; " + d.Details[1].Text
			}
			got = append(got, words)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
