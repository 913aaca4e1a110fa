package value

import "math/big"

// The operations here take integers of any size, in two's complement: a
// negative one has endless ones to the left.

// BitAnd returns the bits that both integers have.
func BitAnd(a, b Value) Value {
	if a.isInt() && b.isInt() {
		return Int(a.small() & b.small())
	}
	return fromInt(new(big.Int).And(a.integer(), b.integer()))
}

// BitOr returns the bits that either integer has.
func BitOr(a, b Value) Value {
	if a.isInt() && b.isInt() {
		return Int(a.small() | b.small())
	}
	return fromInt(new(big.Int).Or(a.integer(), b.integer()))
}

// BitXor returns the bits that just one of the integers has.
func BitXor(a, b Value) Value {
	if a.isInt() && b.isInt() {
		return Int(a.small() ^ b.small())
	}
	return fromInt(new(big.Int).Xor(a.integer(), b.integer()))
}

// Wrap reads the lowest bits of an integer as a signed one: 200 in 8 bits is
// -56. The width must be at least 1.
func Wrap(a Value, width int) Value {
	if a.Bits() < width {
		return a
	}
	if a.isInt() {
		// Shifting back to the right copies the sign bit.
		spare := 64 - width
		return Int(a.small() << spare >> spare)
	}
	modulus := new(big.Int).Lsh(bigOne, uint(width))
	low := new(big.Int).Sub(modulus, bigOne)
	low.And(low, a.integer())
	if low.Bit(width-1) == 1 {
		low.Sub(low, modulus)
	}
	return fromInt(low)
}
