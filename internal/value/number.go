package value

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"regexp"
	"strconv"
	"strings"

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

func fromInt(i *big.Int) Value {
	if i.IsInt64() {
		return Int(i.Int64())
	}
	n := new(number)
	n.rat.SetInt64(1).Num().SetBits(i.Bits())
	if i.Sign() < 0 {
		n.rat.Neg(&n.rat)
	}
	return n.sealed()
}

func fromRat(r *big.Rat) Value {
	if r.IsInt() {
		return fromInt(r.Num())
	}
	n := new(number)
	n.rat.Set(r)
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
func Add(a, b Value) Value { return arithmetic(a, b, (*big.Int).Add, (*big.Rat).Add) }

// Sub returns a - b.
func Sub(a, b Value) Value { return arithmetic(a, b, (*big.Int).Sub, (*big.Rat).Sub) }

// Mul returns a * b.
func Mul(a, b Value) Value { return arithmetic(a, b, (*big.Int).Mul, (*big.Rat).Mul) }

func arithmetic(a, b Value, onInts func(z, x, y *big.Int) *big.Int, onRats func(z, x, y *big.Rat) *big.Rat) Value {
	if a.IsInteger() && b.IsInteger() {
		return fromInt(onInts(new(big.Int), a.integer(), b.integer()))
	}
	return fromRat(onRats(new(big.Rat), a.rat(), b.rat()))
}

// Quo returns a / b, for b other than 0.
func Quo(a, b Value) Value { return fromRat(new(big.Rat).Quo(a.rat(), b.rat())) }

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
		if zeros := x.TrailingZeroBits(); zeros > 0 { // powers of two are shifts
			odd := new(big.Int).Rsh(x, zeros)
			odd.Exp(odd, exponent, nil)
			return odd.Lsh(odd, zeros*uint(exponent.Uint64()))
		}
		return new(big.Int).Exp(x, exponent, nil)
	}
	x := a.rat()
	if n < 0 {
		x = new(big.Rat).Inv(x)
	}
	if x.IsInt() {
		return fromInt(raise(x.Num()))
	}
	// Powers of coprime numbers are coprime, so the costly reduction is skipped.
	r := big.NewRat(1, 2)
	r.Num().Set(raise(x.Num()))
	r.Denom().Set(raise(x.Denom()))
	return fromRat(r)
}

// Sqrt returns the square root, rounded down, of an integer that is not negative.
func Sqrt(a Value) Value { return fromInt(new(big.Int).Sqrt(a.integer())) }

// GCD returns the greatest common divisor of two integers.
func GCD(a, b Value) Value { return fromInt(new(big.Int).GCD(nil, nil, a.integer(), b.integer())) }

var numeral = regexp.MustCompile(`^([-+]?)(\d*)(?:/(\d+)|(?:\.(\d*))?(?:[eE]([-+]?\d+))?)$`)

// maxPlaces bounds the digits of a fraction that is read, since reducing it takes quadratic time.
const maxPlaces = 200_000

// ParseNumber reads a decimal such as -12, 0.5 or 1e-3, or a fraction such as
// 1/3. It returns null for any other text, and an error for too large a number.
func ParseNumber(s string) (Value, *limit.Error) {
	if i, err := strconv.ParseInt(s, 10, 64); err == nil {
		return Int(i), nil
	}
	m := numeral.FindStringSubmatch(s)
	if m == nil || m[2]+m[4] == "" {
		return Null, nil
	}
	sign, digits, below := m[1], m[2]+m[4], m[3]
	exponent, _ := strconv.ParseInt(m[5], 10, 32) // 0 if absent, the bound if out of range
	exponent -= int64(len(m[4]))
	switch {
	case float64(int64(len(digits))+max(exponent, 0))*math.Log2(10) > MaxBits:
		return Null, ErrNumberSize
	case max(int64(len(below)), -exponent) > maxPlaces:
		return Null, limit.Reached("the length of a fraction", maxPlaces, "digits")
	}
	v := Mul(fromInt(parseDigits(digits)), Pow(Int(10), exponent))
	if below != "" {
		d := fromInt(parseDigits(below))
		if d.Sign() == 0 {
			return Null, nil
		}
		v = Quo(v, d)
	}
	if sign == "-" {
		v = Sub(Int(0), v)
	}
	return v, nil
}

// parseDigits halves long numerals, for which SetString takes quadratic time.
func parseDigits(digits string) *big.Int {
	if len(digits) < 2000 {
		i, _ := new(big.Int).SetString(digits, 10)
		return i
	}
	half := len(digits) / 2
	high := parseDigits(digits[:half])
	high.Mul(high, Pow(Int(10), int64(len(digits)-half)).integer())
	return high.Add(high, parseDigits(digits[half:]))
}

// formatRat writes a decimal if one is exact, and else a fraction.
func formatRat(r *big.Rat) string {
	if r.IsInt() {
		return r.Num().String()
	}
	twos := int64(r.Denom().TrailingZeroBits())
	odd := new(big.Int).Rsh(r.Denom(), uint(twos))
	fives := int64(math.Ceil(float64(odd.BitLen()-1) / math.Log2(5)))
	if Pow(Int(5), fives).integer().Cmp(odd) != 0 {
		return r.String()
	}
	places := max(twos, fives)
	scaled := new(big.Int).Mul(r.Num(), Pow(Int(5), places-fives).integer())
	digits := scaled.Lsh(scaled.Abs(scaled), uint(places-twos)).String()
	digits = strings.Repeat("0", max(int(places)+1-len(digits), 0)) + digits
	point := len(digits) - int(places)
	if r.Sign() < 0 {
		return "-" + digits[:point] + "." + digits[point:]
	}
	return digits[:point] + "." + digits[point:]
}

// ParseInteger reads an integer in a base from 2 to 36, or returns null.
func ParseInteger(s string, base int) Value {
	if i, ok := new(big.Int).SetString(s, base); ok {
		return fromInt(i)
	}
	return Null
}
