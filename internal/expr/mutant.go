package expr

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/probe"
	"github.com/langspec/langspec/internal/value"
)

// A mutant is another expression, built from the compiled parts of the original
// and compiled as any other is. So it does just what its text says.

// mostStandIns bounds the other operands that are put in the place of one.
const mostStandIns = 4

// precompiled is an operand of a mutant: a part of the original, whose code is shared.
type precompiled struct {
	span
	code Code
}

// valueMutants is the mutants of one expression.
type valueMutants struct {
	first probe.MutantID
	codes []Code
	// spoilers has, for each kind of value, the mutants that change any value of that kind.
	spoilers [value.HostKind + 1][]spoiler
	// exchanges has those that give another value where two operands differ.
	exchanges []exchange
}

type spoiler struct {
	id        probe.MutantID
	leastSize int // of a list or set that it changes
}

type exchange struct {
	id   probe.MutantID
	a, b probe.Operand
}

// infect notes the mutants that would have given another value than v.
func (mutants *valueMutants) infect(run *probe.Run, v value.Value) {
	for _, s := range mutants.spoilers[v.Kind()] {
		if run.Watches(s.id) && (s.leastSize == 0 || v.Len() >= s.leastSize) {
			run.Infect(s.id)
		}
	}
	for i := range mutants.exchanges {
		x := &mutants.exchanges[i]
		if run.Watches(x.id) && areConfusable(run.Value(x.a), run.Value(x.b)) {
			run.Infect(x.id)
		}
	}
}

// areConfusable reports whether two values differ, but are of one kind. The empty object is null.
func areConfusable(a, b value.Value) bool {
	x, y := a.Kind(), b.Kind()
	areObjects := x == value.ObjectKind && y == value.NullKind || x == value.NullKind && y == value.ObjectKind
	return areObjects || x == y && a.Hash() != b.Hash()
}

// mutator makes the mutants of one expression.
type mutator struct {
	*Scope
	*valueMutants
	original Expr
	text     string
	site     probe.SiteID
	isFixed  bool
}

// valueMutants makes the mutants of an expression that has just been compiled. It returns nil if there are none.
func (s *Scope) valueMutants(e Expr, site probe.SiteID, original Code) *valueMutants {
	m := mutator{Scope: s, valueMutants: &valueMutants{first: probe.MutantID(len(s.probes.Mutants))}, original: e, text: e.Source(), site: site}
	fixed, isFixed := s.fixedValue(e)
	m.isFixed = isFixed
	spoils := !s.probes.tested[e]
	switch e := e.(type) {
	case *Choice, *Where:
		return nil // their parts have the mutants
	case *Unary:
		if e.Op == "not" {
			return nil
		}
	case *Binary:
		if isTest(e.Op) {
			return nil
		}
		m.mutateOperation(e)
	case *Call:
		m.mutateCall(e)
	case *Name:
		// To spoil a function's parameter is to spoil the argument, which has its own mutants.
		spoils = spoils && (s.Owner == nil || !s.IsLocal(e.Text))
	}
	_, isName := e.(*Name)
	if (isName || s.isSelection(e)) && !isFixed && !s.probes.tested[e] {
		m.takeOtherOperands()
	}
	if spoils {
		m.spoil(&precompiled{*e.node(), original}, fixed)
	}
	if len(m.codes) == 0 {
		return nil
	}
	return m.valueMutants
}

// add compiles a mutant, unless it has a mistake.
func (m *mutator) add(mutant Expr, text string) (id probe.MutantID, ok bool) {
	var code Code
	if !m.Aside(func() { code = m.Compile(mutant) }) {
		return probe.NoMutant, false
	}
	m.codes = append(m.codes, code)
	return m.probes.AddMutant(probe.Mutant{Pos: m.original.Pos(), Old: m.text, New: text, Site: m.site, Speculative: !m.isFixed}), true
}

// spoil adds a wrong value of each kind or, for a constant, of its own kind.
func (m *mutator) spoil(self *precompiled, fixed value.Value) {
	at, operand := self.span, asOperand(m.original)
	add := func(kind value.Kind, leastSize int, mutant Expr, text string) {
		if m.isFixed && (fixed.Kind() != kind || leastSize > 0 && fixed.Len() < leastSize) {
			return
		}
		if id, ok := m.add(mutant, text); ok {
			m.spoilers[kind] = append(m.spoilers[kind], spoiler{id, leastSize})
		}
	}
	operation := func(op string, right value.Value) Expr {
		return &Binary{span: at, Op: op, OpPos: at.Pos(), L: self, R: &Const{at, right}}
	}
	call := func(function string) Expr {
		return &Call{span: at, Fun: &Name{span: at, Text: function}, Args: []Expr{self}}
	}
	add(value.BoolKind, 0, &Unary{span: at, Op: "not", X: self}, "(not "+operand+")")
	add(value.NumberKind, 0, operation("+", value.Int(1)), "("+operand+" + 1)")
	add(value.StringKind, 0, operation("++", value.Str("x")), "("+operand+` ++ "x")`)
	add(value.ListKind, 1, call("tail"), "tail("+m.text+")")
	add(value.ListKind, 2, call("reverse"), "reverse("+m.text+")")
	add(value.SetKind, 1, &Const{at, value.EmptySet}, "{}")
	add(value.ObjectKind, 0, &Const{at, value.Null}, "null")
}

// asOperand returns the text of an expression, in brackets unless it binds tightly.
func asOperand(e Expr) string {
	switch e.(type) {
	case *Unary, *Binary, *Choice, *Where:
		return "(" + e.Source() + ")"
	}
	return e.Source()
}

// part returns a part of the original for use in a mutant. It fails for one that was not compiled on its own.
func (s *Scope) part(e Expr) (*precompiled, probe.Operand, bool) {
	site, ok := s.probes.sites[e]
	return &precompiled{*e.node(), site.code}, site.Operand, ok
}

// addExchange adds a mutant that matters where two operands differ.
func (m *mutator) addExchange(mutant Expr, text string, a, b probe.Operand) {
	if id, ok := m.add(mutant, text); ok {
		m.exchanges = append(m.exchanges, exchange{id, a, b})
	}
}

// keepOnly adds the mutant that is just one operand.
func (m *mutator) keepOnly(e Expr) {
	if part, operand, ok := m.part(e); ok {
		m.addExchange(part, asOperand(e), probe.Operand{Site: m.site}, operand)
	}
}

// mutateOperation keeps either operand alone, and swaps the two.
func (m *mutator) mutateOperation(e *Binary) {
	m.keepOnly(e.L)
	m.keepOnly(e.R)
	left, a, hasLeft := m.part(e.L)
	right, b, hasRight := m.part(e.R)
	if commutes := slices.Contains([]string{"+", "*", "∪", "∩"}, e.Op); hasLeft && hasRight && !commutes {
		swapped := &Binary{span: e.span, Op: e.Op, OpPos: e.OpPos, L: right, R: left}
		m.addExchange(swapped, "("+asOperand(e.R)+" "+e.Op+" "+asOperand(e.L)+")", a, b)
	}
}

// mutateCall keeps each argument alone, and swaps each two neighbours.
func (m *mutator) mutateCall(e *Call) {
	if m.isSelection(e) {
		return
	}
	var parts []Expr
	var operands []probe.Operand
	var texts []string
	for _, arg := range e.Args {
		m.keepOnly(arg)
		if part, operand, ok := m.part(arg); ok {
			parts = append(parts, part)
			operands = append(operands, operand)
			texts = append(texts, arg.Source())
		}
	}
	name, isName := e.Fun.(*Name)
	if !isName || len(parts) < len(e.Args) || slices.Contains([]string{"mu", "mu0", "min", "max", "union"}, name.Text) {
		return
	}
	for i := 1; i < len(parts); i++ {
		swapped := &Call{span: e.span, Fun: name, Args: withSwapped(parts, i)}
		m.addExchange(swapped, name.Source()+"("+strings.Join(withSwapped(texts, i), ", ")+")", operands[i-1], operands[i])
	}
}

// withSwapped returns a list in which an item has changed places with the one before it.
func withSwapped[T any](list []T, i int) []T {
	list = slices.Clone(list)
	list[i-1], list[i] = list[i], list[i-1]
	return list
}

// takeOtherOperands puts in the place of a name or a selection each of the last few others of the scope.
func (m *mutator) takeOtherOperands() {
	const lookedAt = 4 * mostStandIns
	taken := []string{m.text}
	operands := m.probes.operands
	for _, other := range slices.Backward(operands[max(len(operands)-lookedAt, 0):]) {
		text := other.Source()
		if len(taken) > mostStandIns || slices.Contains(taken, text) || text == "xi" || isPartOf(other, m.original) {
			continue
		}
		taken = append(taken, text)
		m.addExchange(other, text, probe.Operand{Site: m.site}, m.probes.sites[other].Operand)
	}
}

func isPartOf(part, whole Expr) (found bool) {
	Walk(whole, func(e Expr) bool {
		found = found || e == part
		return !found
	})
	return found
}

// testMutants is the mutants of one simple test: false, true and, for an ordering, the other bound.
type testMutants struct {
	first       probe.MutantID
	tests       []test
	left, right probe.Operand // of an ordering
}

// otherBound gives each ordering the one that differs just where its operands are equal.
var otherBound = map[string]string{"<": "<=", "<=": "<", ">": ">=", ">=": ">"}

// testMutants makes the mutants of a test that has just been compiled. The comparison is the same test, or nil.
func (s *Scope) testMutants(e Expr, comparison *Binary, site probe.SiteID) *testMutants {
	mutants := &testMutants{first: probe.MutantID(len(s.probes.Mutants))}
	add := func(mutant test, text string) {
		mutants.tests = append(mutants.tests, mutant)
		isNoChange := text == e.Source() // the test is a constant
		s.probes.AddMutant(probe.Mutant{Pos: e.Pos(), Old: e.Source(), New: text, Site: site, Speculative: isNoChange})
	}
	add(func(*Machine) bool { return false }, "false")
	add(func(*Machine) bool { return true }, "true")
	if comparison == nil || otherBound[comparison.Op] == "" {
		return mutants
	}
	left, a, _ := s.part(comparison.L)
	right, b, _ := s.part(comparison.R)
	op := otherBound[comparison.Op]
	var bound test
	s.Aside(func() {
		bound = s.Test(&Binary{span: comparison.span, Op: op, OpPos: comparison.OpPos, L: left, R: right})
	})
	add(bound, asOperand(comparison.L)+" "+op+" "+asOperand(comparison.R))
	mutants.left = a
	mutants.right = b
	return mutants
}

// infect notes the mutants that would have had another outcome.
func (mutants *testMutants) infect(run *probe.Run, holds bool) {
	const alwaysFalse, alwaysTrue, bound = 0, 1, 2
	if holds {
		run.Infect(mutants.first + alwaysFalse)
	} else {
		run.Infect(mutants.first + alwaysTrue)
	}
	if len(mutants.tests) > bound && run.Value(mutants.left).Hash() == run.Value(mutants.right).Hash() {
		run.Infect(mutants.first + bound)
	}
}
