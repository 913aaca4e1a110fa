package expr

import (
	"math"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// exactArithmetic is + - * / div or mod, on exact numbers of any size.
func (site *operatorSite) exactArithmetic(m *Machine, a, b value.Value) value.Value {
	m.Spend(site.pos, arithmeticSteps(site.op, a, b))
	switch site.op {
	case "+":
		return value.Add(a, b)
	case "-":
		return value.Sub(a, b)
	case "*":
		return value.Mul(a, b)
	}
	if b.Sign() == 0 {
		m.Failf(site.pos, "division by zero in %s %s 0", a.Brief(), site.op)
	}
	switch site.op {
	case "div":
		return value.Div(a, b)
	case "mod":
		return value.Mod(a, b)
	}
	return value.Quo(a, b)
}

// floatArithmetic is + - * / div mod or ^, on numbers of which one at least is a float. It never fails.
func (site *operatorSite) floatArithmetic(m *Machine, a, b value.Value) value.Value {
	x := m.nearestFloat(site.pos, a)
	y := m.nearestFloat(site.pos, b)
	switch site.op {
	case "+":
		return value.Float(x + y)
	case "-":
		return value.Float(x - y)
	case "*":
		return value.Float(x * y)
	case "/":
		return value.Float(x / y)
	case "div":
		m.Spend(site.pos, floatRemainderSteps(x, y))
		return value.Float(value.FloatDiv(x, y))
	case "mod":
		m.Spend(site.pos, floatRemainderSteps(x, y))
		return value.Float(value.FloatMod(x, y))
	}
	m.Spend(site.pos, floatPowerSteps(y))
	return value.Float(value.FloatPow(x, y))
}

// nearestFloat is [value.Value.NearestFloat], charged for.
func (m *Machine) nearestFloat(pos diag.Pos, number value.Value) float64 {
	if number.HasParts() {
		m.Spend(pos, bigSteps+number.Words())
	}
	return number.NearestFloat()
}

// power raises an exact number to an integer. A result that would be far too
// large is refused before it is worked out.
func (m *Machine) power(pos diag.Pos, base, exponent value.Value) value.Value {
	if base.Sign() == 0 && exponent.Sign() < 0 {
		m.Failf(pos, "division by zero in 0 ^ %s", exponent.Brief())
	}
	x, baseFits := base.AsInt()
	n, exponentFits := exponent.AsInt()

	// For -1, 0 and 1, any odd exponent does what 1 does, and any even one what 2 does.
	if baseFits && -1 <= x && x <= 1 && exponent.Sign() != 0 {
		m.Spend(pos, bigSteps+exponent.Words())
		if isEven := value.Mod(exponent, value.Int(2)).Sign() == 0; isEven {
			return value.Int(x * x)
		}
		return base
	}

	// The result has at most n times the bits of the base, so it may be a machine integer.
	if baseFits && exponentFits && 0 <= n && n < 63 && int64(base.Bits())*n < 63 {
		product := int64(1)
		for range n {
			product *= x
		}
		return value.Int(product)
	}

	if leastBits := float64(base.Bits()-1) * math.Abs(float64(n)); !exponentFits || leastBits > value.MaxBits {
		m.Abort(pos, value.ErrNumberSize)
	}
	words := int(max(n, -n))*base.Bits()/64 + 1
	if baseFits && x == 2 { // a shift
		m.Spend(pos, bigSteps+words/3)
	} else {
		m.Spend(pos, productSteps(words, words))
	}
	return m.checkNumber(pos, value.Pow(base, n))
}

// rangeLength counts and charges for the integers of from..to.
func (m *Machine) rangeLength(pos diag.Pos, from, to value.Value) int {
	if value.Compare(from, to) > 0 {
		return 0
	}
	minus := operatorSite{operator: subtraction, op: "-", pos: pos}
	distance, fits := minus.subtract(m, to, from).AsInt()
	if !fits || distance >= MaxItems {
		m.Abort(pos, errItems)
	}
	m.Spend(pos, sequenceSteps+int(distance)*itemSteps)
	return int(distance) + 1
}

// rangeList builds from..to.
func (m *Machine) rangeList(pos diag.Pos, from, to value.Value) value.Value {
	items := make([]value.Value, m.rangeLength(pos, from, to))
	plus := newOperatorSite("+", pos)
	for i := range items {
		items[i] = plus.add(m, from, value.Int(int64(i)))
	}
	return value.List(items...)
}

// bounds compiles from..to for a use that needs no list. It returns nil for any other expression.
func (s *Scope) bounds(e Expr) func(*Machine) (from, to value.Value) {
	interval, isBinary := e.(*Binary)
	if !isBinary || interval.Op != ".." {
		return nil
	}
	left := s.Compile(interval.L)
	right := s.Compile(interval.R)
	site := newOperatorSite(interval.Op, interval.OpPos)
	return func(m *Machine) (from, to value.Value) {
		from, to = left(m), right(m)
		site.checkOperands(m, from, to)
		return from, to
	}
}
