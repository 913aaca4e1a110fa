package value

import (
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/langspec/langspec/internal/limit"
)

var numeral = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^([-+]?)(\d*)(?:/(\d+)|(?:\.(\d*))?(?:[eE]([-+]?\d+))?)$`)
})

// maxPlaces bounds the digits of a fraction that is read, since reducing it takes quadratic time.
const maxPlaces = 200_000

// ParseNumber reads a decimal such as -12, 0.5 or 1e-3, or a fraction such as
// 1/3. It returns null for any other text, and an error for too large a number.
func ParseNumber(s string) (Value, *limit.Error) {
	if i, err := strconv.ParseInt(s, 10, 64); err == nil {
		return Int(i), nil
	}
	m := numeral().FindStringSubmatch(s)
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
