package value

import (
	"cmp"
	"math/big"
	"math/bits"

	"github.com/langspec/langspec/internal/limit"
)

// MaxBits bounds a numerator or denominator. It allows over a million digits,
// which still multiply and print within a second.
const MaxBits = 1 << 22

// ErrNumberSize is the limit that MaxBits sets.
var ErrNumberSize = limit.Reached("the size of a number", MaxBits, "bits")

// number is one that does not fit an int64.
type number struct {
	rat  big.Rat
	hash uint64
}

var one = big.NewInt(1)

func fromInt(i *big.Int) Value { return fraction(i, one) }

// fraction takes a numerator and a positive denominator in lowest terms, and shares their digits.
func fraction(above, below *big.Int) Value {
	if above.IsInt64() && below.BitLen() == 1 {
		return Int(above.Int64())
	}
	n := new(number)
	n.rat.SetInt64(1) // so that Denom is a reference
	n.rat.Denom().SetBits(below.Bits())
	if n.rat.Num().SetBits(above.Bits()); above.Sign() < 0 {
		n.rat.Num().Neg(n.rat.Num())
	}
	return n.sealed()
}

func (n *number) sealed() Value {
	n.hash = uint64(n.rat.Sign())
	for _, part := range []*big.Int{n.rat.Num(), n.rat.Denom()} {
		var h uint64
		for _, word := range part.Bits() {
			h = bits.RotateLeft64(h+uint64(word), 23) * base
		}
		n.hash = Mix(n.hash, h)
	}
	return box(bigForm, n)
}

// rat returns a number, which must not be changed.
func (v Value) rat() *big.Rat {
	if v.isInt() {
		return new(big.Rat).SetInt64(int64(v.n))
	}
	return &v.big().rat
}

// integer returns an integer, which must not be changed.
func (v Value) integer() *big.Int {
	if v.isInt() {
		return big.NewInt(int64(v.n))
	}
	return v.big().rat.Num()
}

// IsInteger reports whether the value is a whole number, of any size.
func (v Value) IsInteger() bool { return v.isInt() || v.form() == bigForm && v.big().rat.IsInt() }

// Sign returns -1, 0 or 1 for a number.
func (v Value) Sign() int {
	if i, ok := v.AsInt(); ok {
		return cmp.Compare(i, 0)
	}
	return v.big().rat.Sign()
}

// Bits returns the length of the longer of a number's numerator and denominator.
func (v Value) Bits() int {
	if i, ok := v.AsInt(); ok {
		return bits.Len64(uint64(max(i, -i)))
	}
	return max(v.rat().Num().BitLen(), v.rat().Denom().BitLen())
}

// Words is Bits in 64-bit words, at least one. It measures the cost of arithmetic.
func (v Value) Words() int { return v.Bits()/64 + 1 }

// Fraction returns a number's numerator and denominator, in lowest terms.
func (v Value) Fraction() (numerator, denominator Value) {
	return fromInt(v.rat().Num()), fromInt(v.rat().Denom())
}

func compareNumbers(a, b Value) int {
	if a.IsInteger() && b.IsInteger() {
		return a.integer().Cmp(b.integer())
	}
	return a.rat().Cmp(b.rat())
}

// Add returns a + b.
func Add(a, b Value) Value { return addition(a, b, (*big.Int).Add) }

// Sub returns a - b.
func Sub(a, b Value) Value { return addition(a, b, (*big.Int).Sub) }

// addition and product look for common factors before they multiply.
// The divisors are then as small as the smaller operand, so that
// adding to a long fraction digit by digit does not take cubic time.
func addition(a, b Value, op func(z, x, y *big.Int) *big.Int) Value {
	if a.IsInteger() && b.IsInteger() {
		return fromInt(op(new(big.Int), a.integer(), b.integer()))
	}
	x, y := a.rat(), b.rat()
	common := gcd(x.Denom(), y.Denom())
	xRest, yRest := quotient(x.Denom(), common), quotient(y.Denom(), common)
	total := op(new(big.Int), times(x.Num(), yRest), times(y.Num(), xRest))
	if total.Sign() == 0 {
		return Int(0)
	}
	common = gcd(total, common)
	return fraction(quotient(total, common), times(xRest, quotient(y.Denom(), common)))
}

// Mul returns a * b.
func Mul(a, b Value) Value {
	if a.IsInteger() && b.IsInteger() {
		return fromInt(times(a.integer(), b.integer()))
	}
	return product(a.rat(), b.rat())
}

// Quo returns a / b, for b other than 0.
func Quo(a, b Value) Value { return product(a.rat(), new(big.Rat).Inv(b.rat())) }

func product(x, y *big.Rat) Value {
	if x.Sign() == 0 || y.Sign() == 0 {
		return Int(0)
	}
	g, h := gcd(x.Num(), y.Denom()), gcd(y.Num(), x.Denom())
	return fraction(times(quotient(x.Num(), g), quotient(y.Num(), h)), times(quotient(x.Denom(), h), quotient(y.Denom(), g)))
}

func times(x, y *big.Int) *big.Int { return new(big.Int).Mul(x, y) }

// withoutTwos splits a number other than 0 into an odd one and a power of two.
func withoutTwos(x *big.Int) (odd *big.Int, twos uint) {
	if twos = x.TrailingZeroBits(); twos == 0 {
		return x, 0
	}
	return new(big.Int).Rsh(x, twos), twos
}

// quotient divides by a factor.
func quotient(x, factor *big.Int) *big.Int {
	odd, twos := withoutTwos(factor)
	if x = new(big.Int).Rsh(x, twos); odd.BitLen() == 1 {
		return x
	}
	return x.Quo(x, odd)
}

// gcd takes numbers other than 0. With a power of two, it takes linear time.
func gcd(x, y *big.Int) *big.Int {
	x, xTwos := withoutTwos(x)
	y, yTwos := withoutTwos(y)
	g := big.NewInt(1)
	if x.BitLen() > 1 && y.BitLen() > 1 {
		g.GCD(nil, nil, x, y)
	}
	return g.Lsh(g, min(xTwos, yTwos))
}

// Reduction returns the size in words of the numbers of which adding or
// multiplying two fractions takes a greatest common divisor, in quadratic time.
func Reduction(a, b Value) int {
	odd := func(v Value) int {
		if v.IsInteger() {
			return 0
		}
		below := v.rat().Denom()
		return (below.BitLen() - int(below.TrailingZeroBits())) / 64
	}
	return max(min(odd(a), b.Words()), min(odd(b), a.Words()))
}

// Div returns a / b rounded down, for b other than 0.
func Div(a, b Value) Value {
	x, y := a.rat(), b.rat()
	n, d := new(big.Int).Mul(x.Num(), y.Denom()), new(big.Int).Mul(x.Denom(), y.Num())
	if d.Sign() < 0 {
		n.Neg(n)
		d.Neg(d)
	}
	return fromInt(n.Div(n, d))
}

// Mod returns a - b * (a div b), for b other than 0.
func Mod(a, b Value) Value { return Sub(a, Mul(b, Div(a, b))) }

// Pow returns a to the power n. If n is negative, a must not be 0.
func Pow(a Value, n int64) Value {
	exponent := new(big.Int).Abs(big.NewInt(n))
	raise := func(x *big.Int) *big.Int {
		odd, twos := withoutTwos(x) // a power of two is a shift
		power := new(big.Int).Exp(odd, exponent, nil)
		return power.Lsh(power, twos*uint(exponent.Uint64()))
	}
	x := a.rat()
	if n < 0 {
		x = new(big.Rat).Inv(x)
	}
	return fraction(raise(x.Num()), raise(x.Denom()))
}

// Sqrt returns the square root, rounded down, of an integer that is not negative.
func Sqrt(a Value) Value { return fromInt(new(big.Int).Sqrt(a.integer())) }

// GCD returns the greatest common divisor of two integers.
func GCD(a, b Value) Value { return fromInt(new(big.Int).GCD(nil, nil, a.integer(), b.integer())) }
