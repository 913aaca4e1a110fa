package expr

import (
	"math"
	"strings"

	"github.com/langspec/langspec/internal/value"
)

// extreme makes min or max: an item replaces the best so far if it stands to it as wanted.
func extreme(wanted relation) implementation {
	return func(c invocation, args []value.Value) value.Value {
		items := c.spread(args)
		if len(items) == 0 {
			c.refuse("something that is not empty", args[0])
		}
		site := operatorSite{operator: ordering, op: c.name.Text, pos: c.pos}
		best := items[0]
		for _, item := range items[1:] {
			found := site.relate(c.Machine, item, best)
			if found == equivalent && (item.IsFloat() || best.IsFloat()) {
				// As -0 and 0, they may still differ. The order of the items must not matter.
				found = relationOf(c.meter(c.pos).Compare(item, best))
			}
			if found == wanted || holdsNaN(item) {
				best = item
			}
		}
		return best
	}
}

// fold makes sum or product, which combine numbers from left to right.
func fold(op string, neutral int64) implementation {
	return func(c invocation, args []value.Value) value.Value {
		site := newOperatorSite(op, c.pos)
		total := value.Int(neutral)
		for _, item := range c.spread(args) {
			switch {
			case item.Kind() != value.NumberKind:
				c.refuse("numbers", item)
			case op == "+":
				total = site.add(c.Machine, total, item)
			default:
				total = site.multiply(c.Machine, total, item)
			}
		}
		return total
	}
}

// quantifier makes all or any: one false item decides the first, and one true item the second.
func quantifier(decisive bool) implementation {
	return func(c invocation, args []value.Value) value.Value {
		answer := !decisive
		for _, item := range c.spread(args) {
			truth, isBool := item.AsBool()
			if !isBool {
				c.refuse("true or false", item)
			}
			if truth == decisive {
				answer = decisive
			}
		}
		return value.Bool(answer)
	}
}

func (c invocation) negate(number value.Value) value.Value {
	return newOperatorSite("-", c.pos).negate(c.Machine, number)
}

func abs(c invocation, args []value.Value) value.Value {
	if f, isFloat := args[0].AsFloat(); isFloat {
		return value.Float(math.Abs(f))
	}
	if args[0].Sign() < 0 {
		return c.negate(args[0])
	}
	return args[0]
}

func sign(c invocation, args []value.Value) value.Value {
	switch f, isFloat := args[0].AsFloat(); {
	case !isFloat:
		return value.Int(int64(args[0].Sign()))
	case f < 0:
		return value.Int(-1)
	case f > 0:
		return value.Int(+1)
	case math.IsNaN(f):
		c.refuse("a number other than NaN", args[0])
	}
	return value.Int(0)
}

// rounding defines a function that takes an exact number to an integer, and a float to a whole float.
func rounding(ofExact func(invocation, value.Value) value.Value, ofFloat func(float64) float64) *builtin {
	run := func(c invocation, args []value.Value) value.Value {
		if f, isFloat := args[0].AsFloat(); isFloat {
			return value.Float(ofFloat(f))
		}
		return ofExact(c, args[0])
	}
	return define(run, IntegerType|FloatType, NumberType)
}

func (c invocation) floor(exact value.Value) value.Value {
	return newOperatorSite("div", c.pos).divide(c.Machine, exact, value.Int(1))
}

func (c invocation) ceiling(exact value.Value) value.Value { return c.negate(c.floor(c.negate(exact))) }

func (c invocation) truncate(exact value.Value) value.Value {
	if exact.Sign() < 0 {
		return c.ceiling(exact)
	}
	return c.floor(exact)
}

// round takes a half away from zero.
func (c invocation) round(exact value.Value) value.Value {
	if exact.Sign() < 0 {
		return c.negate(c.round(c.negate(exact)))
	}
	half := value.Pow(value.Int(2), -1)
	return c.floor(newOperatorSite("+", c.pos).add(c.Machine, exact, half))
}

// exact returns the exact number that a number stands for, and refuses NaN and the infinities.
func (c invocation) exact(number value.Value) value.Value {
	exact, isFinite := number.Exact()
	if !isFinite {
		c.refuse("a finite number", number)
	}
	if number.IsFloat() {
		c.spend(bigSteps + exact.Words())
	}
	return exact
}

func numerator(c invocation, args []value.Value) value.Value {
	c.spend(bigSteps + args[0].Words())
	above, _ := c.exact(args[0]).Fraction()
	return above
}

func denominator(c invocation, args []value.Value) value.Value {
	c.spend(bigSteps + args[0].Words())
	_, below := c.exact(args[0]).Fraction()
	return below
}

func gcd(c invocation, args []value.Value) value.Value {
	c.spend(reductionSteps(max(args[0].Words(), args[1].Words())))
	return value.GCD(args[0], args[1])
}

func isqrt(c invocation, args []value.Value) value.Value {
	square := args[0]
	if square.Sign() < 0 {
		c.refuse("an integer that is not negative", square)
	}
	// Newton's method doubles the right digits with each division.
	c.spend(log2(square.Bits()) * productSteps(square.Words(), square.Words()))
	return value.Sqrt(square)
}

// bitwise defines a function on the bits of two integers.
func bitwise(op func(a, b value.Value) value.Value) *builtin {
	run := func(c invocation, args []value.Value) value.Value {
		if _, _, small := machineIntegers(args[0], args[1]); !small {
			c.spend(bigSteps + max(args[0].Words(), args[1].Words()))
		}
		return c.checkNumber(c.pos, op(args[0], args[1]))
	}
	return define(run, IntegerType, IntegerType, IntegerType)
}

func wrap(c invocation, args []value.Value) value.Value {
	integer, width := args[0], args[1]
	if width.Sign() <= 0 {
		c.refuse("a width of at least 1 bit", width)
	}
	if integer.HasParts() {
		c.spend(bigSteps + integer.Words())
	}
	return value.Wrap(integer, clamp(width, value.MaxBits+1)) // any number fits that width
}

// toFloat takes a number, a numeral, or the text of any float.
func toFloat(c invocation, args []value.Value) value.Value {
	if args[0].Kind() == value.NumberKind {
		return value.Float(c.nearestFloat(c.pos, args[0]))
	}
	text := strings.TrimSpace(c.text(args[0]))
	if named, ok := value.NamedFloat(text); ok {
		return named
	}
	nearest := c.nearestFloat(c.pos, c.readNumeral(args[0]))
	if strings.HasPrefix(text, "-") {
		nearest = math.Copysign(nearest, -1) // the exact number that -0.0 stands for has no sign
	}
	return value.Float(nearest)
}

func sqrt(c invocation, args []value.Value) value.Value {
	return value.Float(math.Sqrt(c.nearestFloat(c.pos, args[0])))
}

func holdsNaN(v value.Value) bool {
	f, isFloat := v.AsFloat()
	return isFloat && math.IsNaN(f)
}

func isNaN(_ invocation, args []value.Value) value.Value { return value.Bool(holdsNaN(args[0])) }

func isInf(_ invocation, args []value.Value) value.Value {
	f, isFloat := args[0].AsFloat()
	return value.Bool(isFloat && math.IsInf(f, 0))
}
