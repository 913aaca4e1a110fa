package expr

import (
	"math"
	"math/bits"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/value"
)

const (
	// MaxItems bounds a list, set or object: 16 million items fill a quarter of a gigabyte.
	MaxItems = 1 << 24
	// MaxText bounds a string, in characters, likewise.
	MaxText = 1 << 25
)

var (
	errItems = limit.Reached("the size of a list", MaxItems, "items")
	errText  = limit.Reached("the size of a text", MaxText, "characters")
)

// An operation is charged for its time or for the memory that it may keep,
// whichever is more at the rates given for DefaultSteps. The factors in this
// file are estimates of those; only how they grow with the operands is exact.
const (
	itemSteps     = 2  // an item of a list that is built at once
	entrySteps    = 12 // a member or component of a set or object that is built at once
	sequenceSteps = 8  // a new version of a list or string, before what is copied
	bigSteps      = 12 // a number that is no machine integer, before its digits
)

// log2 is the number of binary digits of n.
func log2(n int) int { return bits.Len(uint(n)) }

// tableSteps allows for the cache misses in a large table.
func tableSteps(size int) int { return log2(size) / 4 }

func lookUpSteps(in value.Value) int { return tableSteps(in.Len()) }

// updateSteps is for replacing one part of a value: a bucket is copied, and the path to it.
func updateSteps(size int) int { return sequenceSteps + min(size, 8)*2 + 4*max(log2(size)-3, 0) }

// sortSteps is for putting the members of a set or the keys of an object in order.
func sortSteps(size int) int { return size * log2(size) / 2 }

// productSteps is for multiplying or dividing integers of the given sizes in
// words. Karatsuba's method takes about n^1.6 for two of n words.
func productSteps(a, b int) int {
	longer, shorter := float64(max(a, b)), float64(min(a, b))
	return bigSteps + a + b + int(longer*math.Pow(shorter, 0.6)/6)
}

// reductionSteps is for a greatest common divisor, which takes quadratic time.
func reductionSteps(words int) int { return 2*bigSteps + 10*words + words*words/6 }

// numeralSteps is for printing or reading a number of the given size in words.
func numeralSteps(words int) int { return 3 * productSteps(words, words) }

// arithmeticSteps is for + - * / div or mod on two exact numbers.
func arithmeticSteps(op string, a, b value.Value) int {
	x, y := a.Words(), b.Words()
	switch {
	case !a.IsInteger() || !b.IsInteger():
		return fractionSteps(op, x, y, value.Reduction(a, b))
	case op == "/":
		return productSteps(x, y) + reductionSteps(min(x, y))
	case op == "+" || op == "-":
		return bigSteps + max(x, y)*2/3
	}
	return productSteps(x, y)
}

// fractionSteps takes the sizes in words of two fractions, and of what is reduced in combining them.
func fractionSteps(op string, x, y, reduced int) int {
	longer, shorter := max(x, y), min(x, y)
	switch op {
	case "+", "-":
		// Each numerator is multiplied by the part of the other denominator that is not shared.
		unshared := min(shorter, reduced+1+longer-shorter)
		return 2*(x+y) + reductionSteps(reduced) + productSteps(longer, unshared)
	case "*":
		return 2*productSteps(x, y) + reductionSteps(reduced)
	}
	return 4*productSteps(x, y) + 2*reductionSteps(shorter)
}

// floatRemainderSteps is for a long division, which takes a round for each bit of the quotient.
func floatRemainderSteps(x, y float64) int {
	_, xExponent := math.Frexp(x)
	_, yExponent := math.Frexp(y)
	return 1 + max(xExponent-yExponent, 0)/4
}

// floatPowerSteps is for repeated squaring, which takes a round for each bit of a whole exponent.
func floatPowerSteps(exponent float64) int {
	_, rounds := math.Frexp(exponent)
	return bigSteps * (1 + min(max(rounds, 0), 64))
}

func (m *Machine) checkItems(pos diag.Pos, count int) {
	if count > MaxItems {
		m.Abort(pos, errItems)
	}
}

func (m *Machine) checkText(pos diag.Pos, characters int) {
	if characters > MaxText {
		m.Abort(pos, errText)
	}
}

// checkNumber returns a number that is not too large.
func (m *Machine) checkNumber(pos diag.Pos, number value.Value) value.Value {
	if number.Bits() > value.MaxBits {
		m.Abort(pos, value.ErrNumberSize)
	}
	return number
}

// meter charges for the parts that are compared or printed, two to a step.
func (m *Machine) meter(pos diag.Pos) value.Meter {
	return func(parts int) { m.Spend(pos, (parts+1)/2) }
}

// chargeKeyParts charges for comparing a key with the equal one that a look-up
// finds. The look-up then does that work again, so a part costs a whole step.
func (m *Machine) chargeKeyParts(pos diag.Pos, in, key value.Value) {
	if key.HasParts() {
		value.Meter(func(parts int) { m.Spend(pos, parts) }).Find(in, key)
	}
}

// chargeOrder sorts a set or object that is about to be walked in order, and charges for it.
func (m *Machine) chargeOrder(pos diag.Pos, v value.Value) {
	if !v.IsOrdered() {
		m.Spend(pos, sortSteps(v.Len()))
		m.meter(pos).Order(v)
	}
}
