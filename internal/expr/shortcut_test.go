package expr

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/probe"
	"github.com/langspec/langspec/internal/value"
)

// drawer makes expressions over x, of the forms for which the compiler has short cuts.
type drawer struct{ *rand.Rand }

func (r drawer) pick(choices ...string) string { return choices[r.IntN(len(choices))] }

func (r drawer) constant() string {
	return r.pick("0", "1", "'a'", "'b'", "'seven b'", "true", "null")
}

func (r drawer) guard(subject string) string {
	switch r.IntN(8) {
	case 0:
		return fmt.Sprintf("%s in [%s, %s]", subject, r.constant(), r.constant())
	case 1:
		return fmt.Sprintf("%s = %s %s %s = %s", subject, r.constant(), r.pick("and", "or"), r.expression(0), r.constant())
	case 2:
		return r.expression(0) + r.pick(" = ", " != ") + r.constant()
	}
	return subject + " = " + r.constant()
}

func (r drawer) expression(depth int) string {
	if depth == 0 {
		return r.pick("x", "x.a", "x.b", "state", "reader", "same(1)", r.constant())
	}
	a, b := r.expression(depth-1), r.expression(r.IntN(depth))
	if r.IntN(2) == 0 {
		return r.pick("{a: "+a+", b: "+b+"}", "{a: "+a+", a: "+b+"}", "["+a+"]", "same("+a+")", "("+a+").a", "(x where x = "+a+")", "("+a+" + 1)")
	}
	subject := r.pick("x", "x.a")
	var cases []string
	for i := range 3 + r.IntN(4) {
		cases = append(cases, fmt.Sprintf("%s -> %s", r.guard(subject), r.pick(a, b, fmt.Sprint(i))))
	}
	return "(" + strings.Join(cases, ", ") + r.pick(", otherwise -> 'none')", ")")
}

// An expression that is compiled with probes takes no short cut: nothing is folded,
// and each guard is tried in turn. So it is the oracle for one that is compiled without.
func TestShortCutsAgreeWithPlainEvaluation(t *testing.T) {
	rounds := uint64(600)
	if testing.Short() {
		rounds = 30
	}
	// The host's one name is another value in each run, so nothing that reads it may be folded.
	host := Host{Value: func(_ *Scope, name *Name) Code {
		if name.Text != "state" {
			return nil
		}
		return func(m *Machine) value.Value { return m.Host.(value.Value) }
	}}
	states := Data(data(t, "[0, 1, a, b, seven b, true, null, [0], {a: 0}, {a: a, b: 1}, {a: seven b}]"), new(diag.List))

	outcomes := func(body string, table *probe.Table) (all []string) {
		var d diag.List
		library := NewLibrary(data(t, fmt.Sprintf("{f(x): %q, same(y): y, reader: same(state)}", body)), VDL, &d)
		library.Probe(table)
		library.Compile(host, &d)
		code := library.Expression(Parse(diag.NewText("e", "[f(state), f(1)]"), VDL, &d), host, &d)
		if d.HasErrors() {
			t.Fatal(body, d)
		}
		for state := range states.Items() {
			m := NewMachine(limit.Work{}.Budget(DefaultSteps))
			m.Host = state
			if table != nil {
				m.Probe = table.NewRun()
				m.Probe.Start(probe.NoMutant)
			}
			v, fault := m.Eval(code)
			if fault != nil {
				v = value.Str(fault.Pos.String() + fault.Message)
			}
			all = append(all, v.String())
		}
		return all
	}
	for seed := range rounds {
		body := drawer{rand.New(rand.NewPCG(seed, 1))}.expression(2)
		got, want := fmt.Sprint(outcomes(body, nil)), fmt.Sprint(outcomes(body, new(probe.Table)))
		if got != want {
			t.Fatalf("%s\n got %s\nwant %s", body, got, want)
		}
	}
}
