package expr

import (
	"strings"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/value"
)

// text returns a string's characters, or any other value as it prints.
func (c invocation) text(v value.Value) string {
	if v.Kind() == value.StringKind {
		c.spend(2 + v.Len()/2)
		s, _ := v.AsString()
		return s
	}
	s, whole := c.meter(c.pos).Print(v, MaxText)
	if !whole {
		c.Abort(c.pos, errText)
	}
	c.spend(2 + len(s))
	return s
}

func toText(c invocation, args []value.Value) value.Value {
	if args[0].Kind() == value.StringKind {
		return args[0]
	}
	return value.Str(c.text(args[0]))
}

func toNumber(c invocation, args []value.Value) value.Value {
	s, isText := args[0].AsString()
	if !isText {
		return args[0]
	}
	if len(args) > 1 {
		return c.inBase(args[0], args[1])
	}
	v, err := value.ParseNumber(strings.TrimSpace(s))
	switch _, small := v.AsInt(); {
	case err != nil:
		c.Abort(c.pos, err)
	case v.IsNull():
		c.refuse("a numeral such as 12, -0.5 or 1/3", args[0])
	case small:
		c.spend(len(s) / 8)
	case v.IsInteger():
		c.spend(len(s) + numeralSteps(v.Words()))
	default:
		c.spend(len(s) + reductionSteps(v.Words()))
	}
	return v
}

func (c invocation) inBase(numeral, radix value.Value) value.Value {
	base := clamp(radix, 37)
	if base < 2 || base > 36 {
		c.refuse("a base from 2 to 36", radix)
	}
	words := numeral.Len()*log2(base)/64 + 1
	c.spend(reductionSteps(words / 2))
	v := value.ParseInteger(strings.TrimSpace(c.text(numeral)), base)
	if v.IsNull() {
		c.refuse("a numeral in base "+radix.String(), numeral)
	}
	return c.checkNumber(c.pos, v)
}

func join(c invocation, args []value.Value) value.Value {
	var b strings.Builder
	separator, size := "", 0
	if len(args) > 1 {
		separator = c.text(args[1])
	}
	for i, item := range c.items(args[0]) {
		piece := c.text(item)
		if i > 0 {
			piece = separator + piece
			c.spend(len(separator) / 2)
		}
		size += utf8.RuneCountInString(piece)
		c.checkText(c.pos, size)
		b.WriteString(piece)
	}
	return value.Str(b.String())
}

func split(c invocation, args []value.Value) value.Value {
	s := c.text(args[0])
	pieces := strings.FieldsSeq(s)
	if len(args) > 1 {
		pieces = strings.SplitSeq(s, c.text(args[1]))
	}
	var items []value.Value
	for piece := range pieces {
		items = append(items, value.Str(piece))
		c.checkItems(c.pos, len(items))
		c.spend(2 * itemSteps)
	}
	return value.List(items...)
}

func trim(c invocation, args []value.Value) value.Value {
	if len(args) > 1 {
		c.spend(args[0].Len() * args[1].Len() / 64)
		return value.Str(strings.Trim(c.text(args[0]), c.text(args[1])))
	}
	return value.Str(strings.TrimSpace(c.text(args[0])))
}

func upper(c invocation, args []value.Value) value.Value {
	return value.Str(strings.ToUpper(c.text(args[0])))
}

func lower(c invocation, args []value.Value) value.Value {
	return value.Str(strings.ToLower(c.text(args[0])))
}

func replace(c invocation, args []value.Value) value.Value {
	s, old := c.text(args[0]), c.text(args[1])
	size := args[0].Len() + strings.Count(s, old)*(args[2].Len()-args[1].Len())
	c.checkText(c.pos, size)
	c.spend(size / 2)
	return value.Str(strings.ReplaceAll(s, old, c.text(args[2])))
}

func startsWith(c invocation, args []value.Value) value.Value {
	n, k := args[0].Len(), args[1].Len()
	return value.Bool(k <= n && c.equal(c.pos, c.part(args[0], 0, k), args[1]))
}

func endsWith(c invocation, args []value.Value) value.Value {
	n, k := args[0].Len(), args[1].Len()
	return value.Bool(k <= n && c.equal(c.pos, c.part(args[0], n-k, n), args[1]))
}

func ord(c invocation, args []value.Value) value.Value {
	if args[0].Len() != 1 {
		c.refuse("one character", args[0])
	}
	return value.Int(int64(firstRune(c.text(args[0]))))
}

func chr(c invocation, args []value.Value) value.Value {
	r := rune(clamp(args[0], utf8.MaxRune+1))
	if args[0].Sign() < 0 || !utf8.ValidRune(r) {
		c.refuse("a Unicode code point", args[0])
	}
	return value.Str(string(r))
}
