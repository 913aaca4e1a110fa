package expr

import (
	"math"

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
	onNumbers = []signature{{IntegerType, IntegerType, IntegerType}, {NumberType, FractionType, NumberType}, {FractionType, NumberType, NumberType}}
	onLists   = signature{ListType, ListType, ListType}
	onSets    = signature{SetType, SetType, SetType}
	logical   = operator{"true or false", []signature{{BoolType, AnyType, BoolType}}}
	equality  = operator{"", []signature{{AnyType, AnyType, BoolType}}}
	ordering  = operator{"two numbers, two strings or two lists", []signature{{NumberType, NumberType, BoolType}, {StringType, StringType, BoolType}, {ListType, ListType, BoolType}}}
	belonging = operator{"a list, set or object on its right, or two strings", []signature{{AnyType, collectionType, BoolType}, {StringType, StringType, BoolType}}}
)

var operators = map[string]operator{
	"or": logical, "and": logical, "=": equality, "!=": equality,
	"<": ordering, "<=": ordering, ">": ordering, ">=": ordering, "in": belonging, "not in": belonging,
	"..":  {"two integers", []signature{{IntegerType, IntegerType, ListType}}},
	"+":   {"two numbers", onNumbers},
	"-":   {"two numbers or two sets", append([]signature{onSets}, onNumbers...)},
	"*":   {"two numbers", onNumbers},
	"mod": {"two numbers", onNumbers},
	"/":   {"two numbers", []signature{{NumberType, NumberType, NumberType}}},
	"div": {"two numbers", []signature{{NumberType, NumberType, IntegerType}}},
	"++":  {"two strings or two lists", []signature{onLists, {StringType, StringType, StringType}}},
	"^":   {"a number and an integer, or two lists", []signature{onLists, {NumberType, IntegerType, NumberType}}},
	"∪":   {"two sets", []signature{onSets}},
	"∩":   {"two sets", []signature{onSets}},
	"@":   {"two selectors", []signature{{AnyType &^ NullType, AnyType &^ NullType, SelectorType}}},
}

// result returns what the operator can give for operands of the given types.
func (o operator) result(left, right Type) (t Type) {
	for _, s := range o.signatures {
		if s.left&left != 0 && s.right&right != 0 {
			t |= s.result
		}
	}
	return t
}

// site is an operator at its place in a spec.
type site struct {
	operator
	op  string
	pos diag.Pos
}

func newSite(op string, pos diag.Pos) *site { return &site{operators[op], op, pos} }

func (at *site) check(m *Machine, a, b value.Value) {
	if at.result(TypeOf(a), TypeOf(b)) != 0 {
		return
	}
	hint := ""
	if at.op == "+" && operators["++"].result(TypeOf(a), TypeOf(b)) != 0 {
		hint = "; to join them, write ++"
	}
	m.Failf(at.pos, "%s takes %s, but is given %s and %s%s", at.op, at.takes, a.Brief(), b.Brief(), hint)
}

func (s *Scope) signed(e *Unary) Code {
	x, at := s.Compile(e.X), newSite(e.Op, e.Pos())
	return func(m *Machine) value.Value {
		v := x(m)
		if v.Kind() != value.NumberKind {
			m.Failf(at.pos, "%s takes a number, but is given %s", at.op, v.Brief())
		}
		if at.op == "+" {
			return v
		}
		return at.subtract(m, value.Int(0), v)
	}
}

func (s *Scope) operation(e *Binary) Code {
	l, r, at := s.Compile(e.L), s.Compile(e.R), newSite(e.Op, e.OpPos)
	switch e.Op {
	case "+":
		return func(m *Machine) value.Value { return at.add(m, l(m), r(m)) }
	case "-":
		return func(m *Machine) value.Value { return at.subtract(m, l(m), r(m)) }
	case "*":
		return func(m *Machine) value.Value { return at.multiply(m, l(m), r(m)) }
	case "/", "div", "mod":
		return func(m *Machine) value.Value { return at.divide(m, l(m), r(m)) }
	}
	return func(m *Machine) value.Value { return at.apply(m, l(m), r(m)) }
}

func ints(a, b value.Value) (x, y int64, ok bool) {
	x, okX := a.AsInt()
	y, okY := b.AsInt()
	return x, y, okX && okY
}

func (at *site) add(m *Machine, a, b value.Value) value.Value {
	if x, y, ok := ints(a, b); ok && (x+y > x) == (y > 0) {
		return value.Int(x + y)
	}
	return at.apply(m, a, b)
}

func (at *site) subtract(m *Machine, a, b value.Value) value.Value {
	if x, y, ok := ints(a, b); ok && (x-y < x) == (y > 0) {
		return value.Int(x - y)
	}
	return at.apply(m, a, b)
}

func (at *site) multiply(m *Machine, a, b value.Value) value.Value {
	if x, y, ok := ints(a, b); ok && math.Abs(float64(x)*float64(y)) < 1<<62 {
		return value.Int(x * y)
	}
	return at.apply(m, a, b)
}

func (at *site) divide(m *Machine, a, b value.Value) value.Value {
	if x, y, ok := ints(a, b); ok && y != 0 && x != math.MinInt64 {
		quotient, rest := x/y, x%y
		if rest != 0 && (rest < 0) != (y < 0) {
			quotient, rest = quotient-1, rest+y
		}
		if at.op == "mod" {
			return value.Int(rest)
		}
		if at.op == "div" || rest == 0 {
			return value.Int(quotient)
		}
	}
	return at.apply(m, a, b)
}

// apply is any operation but a test, on any operands.
func (at *site) apply(m *Machine, a, b value.Value) value.Value {
	at.check(m, a, b)
	switch {
	case at.op == "@":
		m.checkItems(at.pos, a.Steps()+b.Steps())
		m.Spend(at.pos, updateSteps(a.Steps()+b.Steps()))
		return value.Compose(a, b)
	case at.op == "..":
		items := make([]value.Value, m.rangeLength(at.pos, a, b))
		next := newSite("+", at.pos)
		for i := range items {
			items[i] = next.add(m, a, value.Int(int64(i)))
		}
		return value.List(items...)
	case at.op == "∪":
		return m.union(at.pos, a, b)
	case a.Kind() == value.SetKind:
		return m.sift(at.pos, a, b, at.op == "∩")
	case a.Kind() != value.NumberKind:
		return m.concat(at.pos, a, b)
	case at.op == "^":
		return m.power(at.pos, a, b)
	}
	return m.checkNumber(at.pos, at.arithmetic(m, a, b))
}

func (at *site) arithmetic(m *Machine, a, b value.Value) value.Value {
	x, y := a.Words(), b.Words()
	switch {
	case !a.IsInteger() || !b.IsInteger():
		m.Spend(at.pos, at.fractionSteps(a, b))
	case at.op == "/":
		m.Spend(at.pos, productSteps(x, y)+reductionSteps(min(x, y)))
	case at.op == "+" || at.op == "-":
		m.Spend(at.pos, bigSteps+max(x, y)*2/3)
	default:
		m.Spend(at.pos, productSteps(x, y))
	}
	switch {
	case at.op == "+":
		return value.Add(a, b)
	case at.op == "-":
		return value.Sub(a, b)
	case at.op == "*":
		return value.Mul(a, b)
	case b.Sign() == 0:
		m.Failf(at.pos, "division by zero in %s %s 0", a.Brief(), at.op)
	case at.op == "div":
		return value.Div(a, b)
	case at.op == "mod":
		return value.Mod(a, b)
	}
	return value.Quo(a, b)
}

func (at *site) fractionSteps(a, b value.Value) int {
	x, y, reduced := a.Words(), b.Words(), value.Reduction(a, b)
	switch at.op {
	case "+", "-": // each numerator is multiplied by a part of the other denominator
		return 2*(x+y) + reductionSteps(reduced) + productSteps(max(x, y), min(x, y, reduced+1+max(x-y, y-x)))
	case "*":
		return 2*productSteps(x, y) + reductionSteps(reduced)
	}
	return 4*productSteps(x, y) + 2*reductionSteps(min(x, y))
}

func (m *Machine) power(pos diag.Pos, a, b value.Value) value.Value {
	if a.Sign() == 0 && b.Sign() < 0 {
		m.Failf(pos, "division by zero in 0 ^ %s", b.Brief())
	}
	n, small := b.AsInt()
	x, isInt := a.AsInt()
	if isInt && -1 <= x && x <= 1 && b.Sign() != 0 { // only the parity of the exponent matters
		m.Spend(pos, bigSteps+b.Words())
		n, small = 2-int64(value.Mod(b, value.Int(2)).Sign()), true
	}
	if isInt && small && 0 <= n && n < 63 && int64(a.Bits())*n < 63 {
		product := int64(1)
		for range n {
			product *= x
		}
		return value.Int(product)
	}
	if !small || float64(a.Bits()-1)*math.Abs(float64(n)) > value.MaxBits {
		m.Abort(pos, value.ErrNumberSize)
	}
	if words := int(max(n, -n))*a.Bits()/64 + 1; isInt && x == 2 { // a shift
		m.Spend(pos, bigSteps+words/3)
	} else {
		m.Spend(pos, productSteps(words, words))
	}
	return m.checkNumber(pos, value.Pow(a, n))
}

// rangeLength counts and charges for the integers from a to b.
func (m *Machine) rangeLength(pos diag.Pos, a, b value.Value) int {
	if value.Compare(a, b) > 0 {
		return 0
	}
	n, small := newSite("-", pos).subtract(m, b, a).AsInt()
	if !small || n >= MaxItems {
		m.Abort(pos, errItems)
	}
	m.Spend(pos, sequenceSteps+int(n)*itemSteps)
	return int(n) + 1
}

func (s *Scope) comparison(e *Binary) func(*Machine) bool {
	l, at := s.Compile(e.L), newSite(e.Op, e.OpPos)
	if e.Op == "in" || e.Op == "not in" {
		return s.membership(l, at, e.R)
	}
	r := s.Compile(e.R)
	if e.Op == "=" || e.Op == "!=" {
		want := e.Op == "="
		return func(m *Machine) bool { return m.equal(at.pos, l(m), r(m)) == want }
	}
	less, same, more := e.Op[0] == '<', len(e.Op) == 2, e.Op[0] == '>'
	return func(m *Machine) bool {
		a, b := l(m), r(m)
		x, y, ok := ints(a, b)
		if !ok {
			x, y = int64(at.order(m, a, b)), 0
		}
		return less && x < y || same && x == y || more && x > y
	}
}

func (at *site) order(m *Machine, a, b value.Value) int {
	at.check(m, a, b)
	switch {
	case a.Kind() != value.NumberKind:
		return m.meter(at.pos).Compare(a, b)
	case a.IsInteger() && b.IsInteger():
		m.Spend(at.pos, 2+min(a.Words(), b.Words())/16)
	default:
		m.Spend(at.pos, productSteps(a.Words(), b.Words()))
	}
	return value.Compare(a, b)
}

func (s *Scope) membership(item Code, at *site, in Expr) func(*Machine) bool {
	want := at.op == "in"
	if bounds := s.bounds(in); bounds != nil {
		return func(m *Machine) bool {
			x := item(m)
			from, to := bounds(m)
			return want == (x.IsInteger() && value.Compare(from, x) <= 0 && value.Compare(x, to) <= 0)
		}
	}
	if object := s.selectorsOf(in); object != nil {
		return func(m *Machine) bool {
			x, c := item(m), object(m)
			m.Spend(at.pos, lookUpSteps(c))
			m.seek(at.pos, c, x)
			return want == hasSelector(c, x)
		}
	}
	collection := s.Compile(in)
	return func(m *Machine) bool {
		x, c := item(m), collection(m)
		at.check(m, x, c)
		return want == m.contains(at.pos, c, x)
	}
}

// selectorsOf compiles the x of selectors(x), for a use that needs no set: a
// table that is asked at each of its versions would take quadratic time. It
// returns nil for any other expression.
func (s *Scope) selectorsOf(e Expr) Code {
	call, ok := e.(*Call)
	if !ok || len(call.Args) != 1 {
		return nil
	}
	name, ok := call.Fun.(*Name)
	if !ok || name.Text != "selectors" && name.Text != "keys" || s.library.byName[name.Text] != nil || s.lookUp(name) != nil || s.predicate(name) != nil {
		return nil
	}
	return s.Compile(call.Args[0])
}

func hasSelector(v, key value.Value) bool {
	if i, ok := key.AsElem(); ok && v.Kind() == value.ListKind {
		return 1 <= i && i <= int64(v.Len())
	}
	return v.Kind() == value.ObjectKind && v.Has(key)
}

// bounds compiles a..b for a use that needs no list. It returns nil for any other expression.
func (s *Scope) bounds(e Expr) func(*Machine) (from, to value.Value) {
	b, ok := e.(*Binary)
	if !ok || b.Op != ".." {
		return nil
	}
	l, r, at := s.Compile(b.L), s.Compile(b.R), newSite(b.Op, b.OpPos)
	return func(m *Machine) (from, to value.Value) {
		from, to = l(m), r(m)
		at.check(m, from, to)
		return from, to
	}
}
