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

// bigNumber is an exact number that does not fit an int64.
type bigNumber struct {
	rat  big.Rat
	hash uint64
}

var bigOne = big.NewInt(1)

func fromInt(i *big.Int) Value { return fraction(i, bigOne) }

// fraction takes a numerator and a positive denominator in lowest terms, and shares their digits.
func fraction(numerator, denominator *big.Int) Value {
	if numerator.IsInt64() && denominator.BitLen() == 1 {
		return Int(numerator.Int64())
	}
	// SetFrac would copy the digits and reduce them again, so the parts are set in place.
	number := new(bigNumber)
	number.rat.SetInt64(1) // until a Rat is set, Denom returns a copy
	number.rat.Denom().SetBits(denominator.Bits())
	number.rat.Num().SetBits(numerator.Bits())
	if numerator.Sign() < 0 {
		number.rat.Num().Neg(number.rat.Num())
	}
	number.hash = Mix(Mix(uint64(numerator.Sign()), hashDigits(numerator)), hashDigits(denominator))
	return box(bigForm, number)
}

func hashDigits(i *big.Int) uint64 {
	var hash uint64
	for _, word := range i.Bits() {
		hash = bits.RotateLeft64(hash+uint64(word), 23) * hashBase
	}
	return hash
}

// rat returns an exact number, which must not be changed.
func (v Value) rat() *big.Rat {
	if v.isInt() {
		return new(big.Rat).SetInt64(v.small())
	}
	return &v.big().rat
}

// integer returns an integer, which must not be changed.
func (v Value) integer() *big.Int {
	if v.isInt() {
		return big.NewInt(v.small())
	}
	return v.big().rat.Num()
}

// IsInteger reports whether the value is an exact whole number, of any size.
func (v Value) IsInteger() bool { return v.isInt() || v.form() == bigForm && v.big().rat.IsInt() }

// Sign returns -1, 0 or 1 for an exact number.
func (v Value) Sign() int {
	if v.isInt() {
		return cmp.Compare(v.small(), 0)
	}
	return v.big().rat.Sign()
}

// Bits returns the length of the longer of a number's numerator and denominator. It is 0 for a float.
func (v Value) Bits() int {
	switch v.form() {
	case intForm:
		return bits.Len64(uint64(max(v.small(), -v.small())))
	case floatForm:
		return 0
	}
	return max(v.rat().Num().BitLen(), v.rat().Denom().BitLen())
}

// Words is Bits in 64-bit words, at least one. It measures the cost of arithmetic.
func (v Value) Words() int { return v.Bits()/64 + 1 }

// Fraction returns an exact number's numerator and denominator, in lowest terms.
func (v Value) Fraction() (numerator, denominator Value) {
	return fromInt(v.rat().Num()), fromInt(v.rat().Denom())
}

func compareExact(a, b Value) int {
	if a.IsInteger() && b.IsInteger() {
		return a.integer().Cmp(b.integer())
	}
	return a.rat().Cmp(b.rat())
}

// The arithmetic below takes exact numbers only.

// Add returns a + b.
func Add(a, b Value) Value { return addOrSubtract(a, b, (*big.Int).Add) }

// Sub returns a - b.
func Sub(a, b Value) Value { return addOrSubtract(a, b, (*big.Int).Sub) }

// addOrSubtract is Henrici's addition of fractions, which takes common factors
// out before it multiplies. The greatest common divisors are then as small as the
// smaller operand, so adding to a long fraction digit by digit does not take cubic time.
//
// For 7/66 + 17/12, the denominators share 6, and the sum is (7·2 + 17·11)/(11·12).
// Its numerator, 201, can share a factor only with that 6. It shares 3, which leaves 67/44.
func addOrSubtract(a, b Value, op func(z, x, y *big.Int) *big.Int) Value {
	if a.IsInteger() && b.IsInteger() {
		return fromInt(op(new(big.Int), a.integer(), b.integer()))
	}
	x, y := a.rat(), b.rat()
	shared := gcd(x.Denom(), y.Denom())
	xOnly := divideExactly(x.Denom(), shared)
	yOnly := divideExactly(y.Denom(), shared)
	numerator := op(new(big.Int), times(x.Num(), yOnly), times(y.Num(), xOnly))
	if numerator.Sign() == 0 {
		return Int(0)
	}
	cancelled := gcd(numerator, shared)
	return fraction(divideExactly(numerator, cancelled), times(xOnly, divideExactly(y.Denom(), cancelled)))
}

// Mul returns a * b.
func Mul(a, b Value) Value {
	if a.IsInteger() && b.IsInteger() {
		return fromInt(times(a.integer(), b.integer()))
	}
	return multiplyFractions(a.rat(), b.rat())
}

// Quo returns a / b, for b other than 0.
func Quo(a, b Value) Value { return multiplyFractions(a.rat(), new(big.Rat).Inv(b.rat())) }

// multiplyFractions cancels crosswise first, so that the product is in lowest terms.
func multiplyFractions(x, y *big.Rat) Value {
	if x.Sign() == 0 || y.Sign() == 0 {
		return Int(0)
	}
	first := gcd(x.Num(), y.Denom())
	second := gcd(y.Num(), x.Denom())
	numerator := times(divideExactly(x.Num(), first), divideExactly(y.Num(), second))
	denominator := times(divideExactly(x.Denom(), second), divideExactly(y.Denom(), first))
	return fraction(numerator, denominator)
}

func times(x, y *big.Int) *big.Int { return new(big.Int).Mul(x, y) }

// withoutTwos splits a number other than 0 into an odd one and a power of two.
func withoutTwos(x *big.Int) (odd *big.Int, twos uint) {
	twos = x.TrailingZeroBits()
	if twos == 0 {
		return x, 0
	}
	return new(big.Int).Rsh(x, twos), twos
}

// divideExactly divides by a positive factor of x. Its powers of two are shifted out, in linear time.
func divideExactly(x, factor *big.Int) *big.Int {
	odd, twos := withoutTwos(factor)
	quotient := new(big.Int).Rsh(x, twos)
	if odd.BitLen() == 1 {
		return quotient
	}
	return quotient.Quo(quotient, odd)
}

// gcd takes numbers other than 0. With a power of two, it takes linear time.
func gcd(x, y *big.Int) *big.Int {
	xOdd, xTwos := withoutTwos(x)
	yOdd, yTwos := withoutTwos(y)
	divisor := big.NewInt(1)
	if xOdd.BitLen() > 1 && yOdd.BitLen() > 1 {
		divisor.GCD(nil, nil, xOdd, yOdd)
	}
	return divisor.Lsh(divisor, min(xTwos, yTwos))
}

// Reduction returns the size in words of the numbers of which adding or
// multiplying two fractions takes a greatest common divisor, in quadratic time.
func Reduction(a, b Value) int {
	return max(min(oddDenominatorWords(a), b.Words()), min(oddDenominatorWords(b), a.Words()))
}

// oddDenominatorWords is the size of a denominator without its factors of two.
func oddDenominatorWords(v Value) int {
	if v.IsInteger() {
		return 0
	}
	denominator := v.rat().Denom()
	return (denominator.BitLen() - int(denominator.TrailingZeroBits())) / 64
}

// Div returns a / b rounded down, for b other than 0.
func Div(a, b Value) Value {
	x, y := a.rat(), b.rat()
	dividend := times(x.Num(), y.Denom())
	divisor := times(x.Denom(), y.Num())
	// Euclidean division, which big.Int does, rounds down if the divisor is positive.
	if divisor.Sign() < 0 {
		dividend.Neg(dividend)
		divisor.Neg(divisor)
	}
	return fromInt(dividend.Div(dividend, divisor))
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
