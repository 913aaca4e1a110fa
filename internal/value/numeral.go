package value

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/langspec/langspec/internal/lazy"
	"github.com/langspec/langspec/internal/limit"
)

// numeralPattern has the groups sign, whole part, denominator, decimals and exponent.
var numeralPattern = lazy.Regexp(`^([-+]?)(\d*)(?:/(\d+)|(?:\.(\d*))?(?:[eE]([-+]?\d+))?)$`)

// maxPlaces bounds the digits of a fraction that is read, since reducing it takes quadratic time.
const maxPlaces = 200_000

// ParseNumber reads a decimal such as -12, 0.5 or 1e-3, or a fraction such as
// 1/3. It returns null for any other text, and an error for too large a number.
func ParseNumber(text string) (Value, *limit.Error) {
	if i, err := strconv.ParseInt(text, 10, 64); err == nil {
		return Int(i), nil
	}
	groups := numeralPattern().FindStringSubmatch(text)
	if groups == nil {
		return Null, nil
	}
	sign, whole, denominator, decimals, written := groups[1], groups[2], groups[3], groups[4], groups[5]

	// The number is digits × 10^exponent / denominator: 1.25e1 is 125 × 10^-1.
	digits := whole + decimals
	exponent, _ := strconv.ParseInt(written, 10, 32) // 0 if absent, the bound if out of range
	exponent -= int64(len(decimals))
	switch {
	case digits == "":
		return Null, nil
	case float64(int64(len(digits))+max(exponent, 0))*math.Log2(10) > MaxBits:
		return Null, ErrNumberSize
	case max(int64(len(denominator)), -exponent) > maxPlaces:
		return Null, limit.Reached("the length of a fraction", maxPlaces, "digits")
	}

	number := Mul(fromInt(parseDigits(digits)), Pow(Int(10), exponent))
	if denominator != "" {
		divisor := fromInt(parseDigits(denominator))
		if divisor.Sign() == 0 {
			return Null, nil
		}
		number = Quo(number, divisor)
	}
	if sign == "-" {
		number = Sub(Int(0), number)
	}
	return number, nil
}

// parseDigits reads decimal digits by divide and conquer, since SetString takes quadratic time.
func parseDigits(digits string) *big.Int {
	const quickDigits = 2000
	if len(digits) < quickDigits {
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
	// A decimal is exact if the denominator is 2^twos × 5^fives. Only one power
	// of five has the length of the odd part, so only that one is tried.
	odd, twos := withoutTwos(r.Denom())
	fives := int(math.Ceil(float64(odd.BitLen()-1) / math.Log2(5)))
	if powerOfFive(fives).Cmp(odd) != 0 {
		return r.String()
	}

	// Widen the denominator to 10^places: 3/40 is 75/1000.
	places := max(int(twos), fives)
	scaled := times(r.Num(), powerOfFive(places-fives))
	scaled.Abs(scaled)
	scaled.Lsh(scaled, uint(places)-twos)

	digits := scaled.String()
	digits = strings.Repeat("0", max(places+1-len(digits), 0)) + digits
	point := len(digits) - places
	decimal := digits[:point] + "." + digits[point:]
	if r.Sign() < 0 {
		return "-" + decimal
	}
	return decimal
}

func powerOfFive(n int) *big.Int { return Pow(Int(5), int64(n)).integer() }

// ParseInteger reads an integer in a base from 2 to 36, or returns null.
func ParseInteger(text string, base int) Value {
	if i, ok := new(big.Int).SetString(text, base); ok {
		return fromInt(i)
	}
	return Null
}
