package expr

import (
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/value"
)

func TestLimitHasItsPlaceAndCalls(t *testing.T) {
	var d diag.List
	library := LoadFunctions(data(t, testFunctions), VDL, Host{}, &d)
	code := library.Expression(Parse(diag.NewText("e", "forever(0)"), VDL, &d), Host{}, &d)
	m := NewMachine(limit.Work{}.Budget(100))
	_, fault := m.Eval(code)
	if fault == nil || !fault.Limit || fault.Pos.String() != "data:4:17" {
		t.Fatalf("got %+v", fault)
	}
	if len(fault.Calls) != shownCalls+1 || !strings.HasPrefix(fault.Calls[0].Text, "in the call forever(") {
		t.Errorf("the calls are %v", fault.Calls)
	}
	if m.stackTop() != NewMachine(nil).stackTop() {
		t.Errorf("the machine is left at %+v", m.stackTop())
	}
}

// Constants of a spec are shared by all its runs, so the first must not pay for sorting them.
func TestStepsDoNotDependOnEarlierRuns(t *testing.T) {
	for _, text := range []string{"first({5, 3, 1, 4, 2})", "values(given.a)", "list(given.b[1])", "text(given)", "given.c < given.d"} {
		var d diag.List
		given := Data(data(t, `{a: {z: 1, y: 2, x: 3}, b: !expr "[{3, 2, 1}]", c: [{p: 1, q: 2}], d: [{p: 1, q: 3}]}`), &d)
		host := Host{Value: func(_ *Scope, name *Name) Code {
			if name.Text != "given" {
				return nil
			}
			return constant(given)
		}}
		code := NewLibrary(nil, VDL, &d).Expression(Parse(diag.NewText("e", text), VDL, &d), host, &d)
		var left [2]int64
		for run := range left {
			budget := limit.Work{}.Budget(1000)
			result, fault := NewMachine(budget).Eval(code)
			if d != nil || fault != nil || value.Equal(result, value.Null) {
				t.Fatal(text, d, fault)
			}
			left[run] = budget.Left()
		}
		if left[0] != left[1] {
			t.Errorf("%s left %d steps the first time, and %d the second", text, left[0], left[1])
		}
	}
}
