package expr

import (
	"math"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// signature is a pair of operand types that an operator takes, and what it then gives.
type signature struct{ left, right, result Type }

// operator describes an infix operator for the evaluator and for Infer.
type operator struct {
	takes      string // for messages
	signatures []signature
}

var (
	onLists   = []signature{{ListType, ListType, ListType}}
	onSets    = []signature{{SetType, SetType, SetType}}
	onStrings = []signature{{StringType, StringType, StringType}}
	// With one float, the other operand is converted.
	onFloats  = []signature{{FloatType, NumberType, FloatType}, {NumberType, FloatType, FloatType}}
	onNumbers = slices.Concat([]signature{
		{IntegerType, IntegerType, IntegerType},
		{exactType, FractionType, exactType},
		{FractionType, exactType, exactType},
	}, onFloats)

	subtraction = operator{"two numbers or two sets", slices.Concat(onNumbers, onSets)}
	logical     = operator{"true or false", []signature{{BoolType, AnyType, BoolType}}}
	equality    = operator{"any values", []signature{{AnyType, AnyType, BoolType}}}
	ordering    = operator{"two numbers, two strings or two lists", []signature{
		{NumberType, NumberType, BoolType},
		{StringType, StringType, BoolType},
		{ListType, ListType, BoolType},
	}}
	membership = operator{"a list, set or object on its right, or two strings", []signature{
		{AnyType, collectionType, BoolType},
		{StringType, StringType, BoolType},
	}}
)

var operators = map[string]operator{
	"or": logical, "and": logical,
	"=": equality, "!=": equality,
	"<": ordering, "<=": ordering, ">": ordering, ">=": ordering,
	"in": membership, "not in": membership,

	"..":  {"two integers", []signature{{IntegerType, IntegerType, ListType}}},
	"+":   {"two numbers", onNumbers},
	"-":   subtraction,
	"*":   {"two numbers", onNumbers},
	"mod": {"two numbers", onNumbers},
	"/":   {"two numbers", slices.Concat([]signature{{exactType, exactType, exactType}}, onFloats)},
	"div": {"two numbers", slices.Concat([]signature{{exactType, exactType, IntegerType}}, onFloats)},
	"^":   {"a number and an integer, or two lists", slices.Concat([]signature{{exactType, IntegerType, exactType}}, onFloats, onLists)},
	"++":  {"two strings or two lists", slices.Concat(onStrings, onLists)},
	"∪":   {"two sets", onSets},
	"∩":   {"two sets", onSets},
	"@":   {"two selectors", []signature{{keyType, keyType, SelectorType}}},
}

// result returns what the operator can give for operands of the given types; 0 if it can only fail.
func (o operator) result(left, right Type) Type {
	var result Type
	for _, s := range o.signatures {
		if s.left&left != 0 && s.right&right != 0 {
			result |= s.result
		}
	}
	return result
}

// operatorSite is an operator at its place in a spec.
type operatorSite struct {
	operator
	op  string
	pos diag.Pos
}

func newOperatorSite(op string, pos diag.Pos) *operatorSite {
	return &operatorSite{operator: operators[op], op: op, pos: pos}
}

// checkOperands raises a fault unless the operator takes such values.
func (site *operatorSite) checkOperands(m *Machine, a, b value.Value) {
	left, right := TypeOf(a), TypeOf(b)
	for _, s := range site.signatures {
		if s.left&left != 0 && s.right&right != 0 {
			return
		}
	}
	hint := ""
	if site.op == "+" && operators["++"].result(left, right) != 0 {
		hint = "; to join them, write ++"
	}
	m.Failf(site.pos, "%s takes %s, but is given %s and %s%s", site.op, site.takes, a.Brief(), b.Brief(), hint)
}

// signed compiles unary plus or minus.
func (s *Scope) signed(e *Unary) Code {
	operand := s.Compile(e.X)
	site := newOperatorSite(e.Op, e.Pos())
	return func(m *Machine) value.Value {
		v := operand(m)
		if v.Kind() != value.NumberKind {
			m.Failf(site.pos, "%s takes a number, but is given %s", site.op, v.Brief())
		}
		if site.op == "+" {
			return v
		}
		return site.negate(m, v)
	}
}

// operation compiles an infix operation that is not a test.
func (s *Scope) operation(e *Binary) Code {
	left := s.Operand(e.L)
	right := s.Operand(e.R)
	site := newOperatorSite(e.Op, e.OpPos)
	switch e.Op {
	case "+":
		return func(m *Machine) value.Value { return site.add(m, left.Value(m), right.Value(m)) }
	case "-":
		return func(m *Machine) value.Value { return site.subtract(m, left.Value(m), right.Value(m)) }
	case "*":
		return func(m *Machine) value.Value { return site.multiply(m, left.Value(m), right.Value(m)) }
	case "/", "div", "mod":
		return func(m *Machine) value.Value { return site.divide(m, left.Value(m), right.Value(m)) }
	}
	return func(m *Machine) value.Value { return site.apply(m, left.Value(m), right.Value(m)) }
}

// Each of the next methods is apply for its own operators, with a short cut for
// machine integers whose result is one too.

func machineIntegers(a, b value.Value) (x, y int64, ok bool) {
	x, xFits := a.AsInt()
	y, yFits := b.AsInt()
	return x, y, xFits && yFits
}

func (site *operatorSite) add(m *Machine, a, b value.Value) value.Value {
	// A sum that overflows moves the wrong way from x.
	if x, y, ok := machineIntegers(a, b); ok && (x+y > x) == (y > 0) {
		return value.Int(x + y)
	}
	return site.apply(m, a, b)
}

func (site *operatorSite) subtract(m *Machine, a, b value.Value) value.Value {
	if x, y, ok := machineIntegers(a, b); ok && (x-y < x) == (y > 0) {
		return value.Int(x - y)
	}
	return site.apply(m, a, b)
}

// negate needs the site of a minus.
func (site *operatorSite) negate(m *Machine, number value.Value) value.Value {
	if f, isFloat := number.AsFloat(); isFloat {
		return value.Float(-f) // 0 - f would never give -0
	}
	return site.subtract(m, value.Int(0), number)
}

func (site *operatorSite) multiply(m *Machine, a, b value.Value) value.Value {
	// The estimate is rounded, so it must keep well clear of 2^63.
	if x, y, ok := machineIntegers(a, b); ok && math.Abs(float64(x)*float64(y)) < 1<<62 {
		return value.Int(x * y)
	}
	return site.apply(m, a, b)
}

// divide is /, div or mod.
func (site *operatorSite) divide(m *Machine, a, b value.Value) value.Value {
	x, y, ok := machineIntegers(a, b)
	if !ok || y == 0 || x == math.MinInt64 {
		return site.apply(m, a, b)
	}
	// Go's division rounds toward zero, and ours rounds down.
	quotient, remainder := x/y, x%y
	if remainder != 0 && (remainder < 0) != (y < 0) {
		quotient--
		remainder += y
	}
	switch {
	case site.op == "mod":
		return value.Int(remainder)
	case site.op == "div" || remainder == 0:
		return value.Int(quotient)
	}
	return site.apply(m, a, b) // the quotient is a fraction
}

// apply is any operation but a test, on any operands. Once those are checked,
// the kind of the left one tells apart the meanings of - and of ^.
func (site *operatorSite) apply(m *Machine, a, b value.Value) value.Value {
	site.checkOperands(m, a, b)
	switch {
	case site.op == "@":
		m.checkItems(site.pos, a.Steps()+b.Steps())
		m.Spend(site.pos, updateSteps(a.Steps()+b.Steps()))
		return value.Compose(a, b)
	case a.IsFloat() || b.IsFloat():
		return site.floatArithmetic(m, a, b)
	case site.op == "..":
		return m.rangeList(site.pos, a, b)
	case site.op == "∪":
		return m.union(site.pos, a, b)
	case site.op == "∩":
		return m.intersection(site.pos, a, b)
	case a.Kind() == value.SetKind:
		return m.difference(site.pos, a, b)
	case a.Kind() != value.NumberKind:
		return m.concat(site.pos, a, b)
	case site.op == "^":
		return m.power(site.pos, a, b)
	}
	return m.checkNumber(site.pos, site.exactArithmetic(m, a, b))
}
