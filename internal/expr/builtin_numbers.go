package expr

import "github.com/langspec/langspec/internal/value"

func extreme(direction int) func(invocation, []value.Value) value.Value {
	return func(c invocation, args []value.Value) value.Value {
		items := c.spread(args)
		if len(items) == 0 {
			c.refuse("something that is not empty", args[0])
		}
		best := items[0]
		for _, item := range items[1:] {
			at := site{ordering, c.name.Text, c.pos}
			if at.order(c.Machine, item, best) == direction {
				best = item
			}
		}
		return best
	}
}

func fold(op string, start int64) func(invocation, []value.Value) value.Value {
	return func(c invocation, args []value.Value) value.Value {
		total, at := value.Int(start), newSite(op, c.pos)
		for _, item := range c.spread(args) {
			switch {
			case item.Kind() != value.NumberKind:
				c.refuse("numbers", item)
			case op == "+":
				total = at.add(c.Machine, total, item)
			default:
				total = at.multiply(c.Machine, total, item)
			}
		}
		return total
	}
}

// quantifier makes a function whose answer is decisive if that is among its items.
func quantifier(decisive bool) func(invocation, []value.Value) value.Value {
	return func(c invocation, args []value.Value) value.Value {
		answer := !decisive
		for _, item := range c.spread(args) {
			if b, ok := item.AsBool(); !ok {
				c.refuse("true or false", item)
			} else if b == decisive {
				answer = decisive
			}
		}
		return value.Bool(answer)
	}
}

func (c invocation) negate(v value.Value) value.Value {
	return newSite("-", c.pos).subtract(c.Machine, value.Int(0), v)
}

func (c invocation) floor(v value.Value) value.Value {
	return newSite("div", c.pos).divide(c.Machine, v, value.Int(1))
}

// symmetric applies f to the size of a number, and keeps its sign.
func (c invocation) symmetric(v value.Value, f func(value.Value) value.Value) value.Value {
	if v.Sign() < 0 {
		return c.negate(f(c.negate(v)))
	}
	return f(v)
}

func abs(c invocation, args []value.Value) value.Value {
	if args[0].Sign() < 0 {
		return c.negate(args[0])
	}
	return args[0]
}

func sign(_ invocation, args []value.Value) value.Value  { return value.Int(int64(args[0].Sign())) }
func floor(c invocation, args []value.Value) value.Value { return c.floor(args[0]) }

func ceiling(c invocation, args []value.Value) value.Value {
	return c.negate(c.floor(c.negate(args[0])))
}

func truncate(c invocation, args []value.Value) value.Value { return c.symmetric(args[0], c.floor) }

func round(c invocation, args []value.Value) value.Value {
	half := value.Pow(value.Int(2), -1)
	return c.symmetric(args[0], func(v value.Value) value.Value {
		return c.floor(newSite("+", c.pos).add(c.Machine, v, half))
	})
}

func gcd(c invocation, args []value.Value) value.Value {
	c.spend(reductionSteps(max(args[0].Words(), args[1].Words())))
	return value.GCD(args[0], args[1])
}

func isqrt(c invocation, args []value.Value) value.Value {
	if args[0].Sign() < 0 {
		c.refuse("an integer that is not negative", args[0])
	}
	c.spend(log2(args[0].Bits()) * productSteps(args[0].Words(), args[0].Words()))
	return value.Sqrt(args[0])
}

func numerator(c invocation, args []value.Value) value.Value {
	c.spend(bigSteps + args[0].Words())
	above, _ := args[0].Fraction()
	return above
}

func denominator(c invocation, args []value.Value) value.Value {
	c.spend(bigSteps + args[0].Words())
	_, below := args[0].Fraction()
	return below
}
