package value

import (
	"cmp"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// NearestFloat returns the IEEE 754 double that is nearest to a number, with
// ties to even. Too large a number gives an infinity.
func (v Value) NearestFloat() float64 {
	switch v.form() {
	case floatForm:
		return v.float()
	case intForm:
		return float64(v.small())
	}
	nearest, _ := v.rat().Float64()
	return nearest
}

// Exact returns the exact number that a number stands for. There is none for NaN or an infinity.
func (v Value) Exact() (Value, bool) {
	if !v.IsFloat() {
		return v, true
	}
	exact := new(big.Rat).SetFloat64(v.float())
	if exact == nil {
		return Null, false
	}
	return fraction(exact.Num(), exact.Denom()), true
}

// compareWithFloat orders two numbers of which one at least is a float.
//
// This is a total order, which IEEE's < is not. Numbers go by their exact size,
// and NaN is last. Of one size, the exact number is first, and -0 precedes 0.
func compareWithFloat(a, b Value) int {
	if !a.IsFloat() {
		return -compareWithFloat(b, a)
	}
	x := a.float()
	if y, isFloat := b.AsFloat(); isFloat {
		return cmp.Compare(floatRank(x), floatRank(y))
	}
	exact, finite := a.Exact()
	switch {
	case math.IsInf(x, -1):
		return -1
	case !finite:
		return +1
	}
	return cmp.Or(compareExact(exact, b), +1)
}

// floatRank maps floats to integers in the totalOrder of IEEE 754. The one NaN has no sign, so it is last.
func floatRank(f float64) int64 {
	rank := int64(math.Float64bits(f))
	if rank < 0 {
		return rank ^ math.MaxInt64 // the larger its magnitude, the earlier a negative float comes
	}
	return rank
}

// FloatText writes a float with the fewest digits that read back as it. The
// layout is that of JavaScript's Number.prototype.toString, but -0 keeps its sign.
func FloatText(f float64) string {
	switch size := math.Abs(f); {
	case math.IsNaN(f):
		return "NaN"
	case math.IsInf(f, +1):
		return "Infinity"
	case math.IsInf(f, -1):
		return "-Infinity"
	case size == 0 || 1e-6 <= size && size < 1e21:
		return strconv.FormatFloat(f, 'f', -1, 64)
	}
	// Go pads the exponent to two digits, as in 1e-07.
	return strings.Replace(strconv.FormatFloat(f, 'e', -1, 64), "e-0", "e-", 1)
}

// floatSource writes an expression whose value is the float.
func floatSource(f float64) string {
	text := FloatText(f)
	if _, isNamed := NamedFloat(text); isNamed {
		return `float("` + text + `")`
	}
	return "float(" + text + ")"
}

// NamedFloat reads the text of one of the four floats that no exact number is nearest to.
func NamedFloat(text string) (Value, bool) {
	switch text {
	case "NaN":
		return Float(math.NaN()), true
	case "Infinity":
		return Float(math.Inf(+1)), true
	case "-Infinity":
		return Float(math.Inf(-1)), true
	case "-0":
		return Float(math.Copysign(0, -1)), true
	}
	return Null, false
}

// FloatMod is the remainder of a division that rounds down, so it has the sign of y.
func FloatMod(x, y float64) float64 {
	remainder := math.Mod(x, y) // exact, with the sign of x
	switch {
	case remainder == 0:
		return math.Copysign(0, y)
	case (remainder < 0) != (y < 0):
		return remainder + y
	}
	return remainder
}

// FloatDiv is x / y rounded down. It agrees with [FloatMod], as rounding the
// rounded quotient would not: 1 / 0.1 is 10, but 0.1 goes into 1 only 9 times.
func FloatDiv(x, y float64) float64 {
	remainder := math.Mod(x, y)
	if math.IsNaN(remainder) || x == 0 {
		return x / y // an infinity, NaN or a zero
	}
	quotient := math.Round((x - remainder) / y) // a whole number, but for the error of rounding
	if remainder != 0 && (remainder < 0) != (y < 0) {
		quotient--
	}
	return math.Copysign(quotient, x/y)
}

// FloatPow is the pow of IEEE 754. A whole exponent is worked out by repeated
// squaring with spare bits and rounded once, because math.Pow can be several
// units off in the last place: it misses 1e308.
func FloatPow(x, y float64) float64 {
	const precision = 256
	isWhole := y == math.Trunc(y) && math.Abs(y) < 1<<62
	if !isWhole || x == 0 || math.IsNaN(x) || math.IsInf(x, 0) {
		return math.Pow(x, y)
	}
	power := big.NewFloat(1).SetPrec(precision)
	square := big.NewFloat(x).SetPrec(precision)
	for n := uint64(math.Abs(y)); n > 0; n /= 2 {
		if n%2 == 1 {
			power.Mul(power, square)
		}
		square.Mul(square, square)
	}
	if y < 0 {
		power.Quo(big.NewFloat(1), power)
	}
	nearest, _ := power.Float64()
	return nearest
}
