package engine

import (
	"slices"
	"testing"

	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

func TestOutputs(t *testing.T) {
	accepted := func(results ...value.Value) Outcome { return Outcome{Verdict: spec.Accept, Results: results} }
	a := value.Str("a")
	for _, c := range []struct {
		outcome Outcome
		want    []string
	}{
		{accepted(value.Str("a\n\"b\"")), []string{"a\n\"b\""}},
		{accepted(value.List(a, value.Int(1), value.List(a))), []string{"a\n1\n[\"a\"]\n"}},
		{accepted(value.List()), []string{""}},
		{accepted(value.True, value.Null), []string{"true", "null"}},
		{accepted(), []string{""}},
		{Outcome{Verdict: spec.Error, Results: []value.Value{value.Int(1)}, Partial: &a}, []string{"a"}},
		{Outcome{Verdict: spec.Error, Results: []value.Value{value.Int(1)}}, []string{""}},
	} {
		if got := c.outcome.Outputs(); !slices.Equal(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestOnlyOneFinalLineBreakIsNoDifference(t *testing.T) {
	if !SameOutput("a\n", "a") || SameOutput("a\n\n", "a\n") || SameOutput("a ", "a") {
		t.Fail()
	}
}
