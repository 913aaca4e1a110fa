package expr

import (
	"strings"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/value"
)

// text returns a string's characters, a float's digits, or any other value as it prints.
func (c invocation) text(v value.Value) string {
	if v.Kind() == value.StringKind {
		c.spend(2 + v.Len()/2)
		characters, _ := v.AsString()
		return characters
	}
	if f, isFloat := v.AsFloat(); isFloat {
		c.spend(bigSteps)
		return value.FloatText(f)
	}
	printed, whole := c.meter(c.pos).Print(v, MaxText)
	if !whole {
		c.Abort(c.pos, errText)
	}
	c.spend(2 + len(printed))
	return printed
}

func toText(c invocation, args []value.Value) value.Value {
	if args[0].Kind() == value.StringKind {
		return args[0]
	}
	return value.Str(c.text(args[0]))
}

func toNumber(c invocation, args []value.Value) value.Value {
	switch {
	case args[0].Kind() == value.NumberKind:
		return c.exact(args[0])
	case len(args) > 1:
		return c.readInBase(args[0], args[1])
	}
	return c.readNumeral(args[0])
}

// readNumeral returns the exact number that a string stands for. What that cost is known only afterwards.
func (c invocation) readNumeral(numeral value.Value) value.Value {
	text, _ := numeral.AsString()
	number, tooLarge := value.ParseNumber(strings.TrimSpace(text))
	switch _, small := number.AsInt(); {
	case tooLarge != nil:
		c.Abort(c.pos, tooLarge)
	case number.IsNull():
		c.refuse("a numeral such as 12, -0.5 or 1/3", numeral)
	case small:
		c.spend(len(text) / 8)
	case number.IsInteger():
		c.spend(len(text) + numeralSteps(number.Words()))
	default:
		c.spend(len(text) + reductionSteps(number.Words()))
	}
	return number
}

func (c invocation) readInBase(numeral, radix value.Value) value.Value {
	const maxBase = 36
	base := clamp(radix, maxBase+1)
	if base < 2 || base > maxBase {
		c.refuse("a base from 2 to 36", radix)
	}
	words := numeral.Len()*log2(base)/64 + 1
	c.spend(reductionSteps(words / 2)) // this too takes quadratic time
	number := value.ParseInteger(strings.TrimSpace(c.text(numeral)), base)
	if number.IsNull() {
		c.refuse("a numeral in base "+radix.String(), numeral)
	}
	return c.checkNumber(c.pos, number)
}

// join puts the texts of some items together, with a separator between each two.
func join(c invocation, args []value.Value) value.Value {
	separator := ""
	if len(args) > 1 {
		separator = c.text(args[1])
	}
	var joined strings.Builder
	characters := 0
	for i, item := range c.items(args[0]) {
		piece := c.text(item)
		if i > 0 {
			piece = separator + piece
			c.spend(len(separator) / 2)
		}
		characters += utf8.RuneCountInString(piece)
		c.checkText(c.pos, characters)
		joined.WriteString(piece)
	}
	return value.Str(joined.String())
}

func split(c invocation, args []value.Value) value.Value {
	text := c.text(args[0])
	pieces := strings.FieldsSeq(text)
	if len(args) > 1 {
		pieces = strings.SplitSeq(text, c.text(args[1]))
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
	if len(args) == 1 {
		return value.Str(strings.TrimSpace(c.text(args[0])))
	}
	text, unwanted := args[0], args[1]
	c.spend(text.Len() * unwanted.Len() / 64) // each character may be looked for among all the unwanted
	return value.Str(strings.Trim(c.text(text), c.text(unwanted)))
}

func upper(c invocation, args []value.Value) value.Value {
	return value.Str(strings.ToUpper(c.text(args[0])))
}

func lower(c invocation, args []value.Value) value.Value {
	return value.Str(strings.ToLower(c.text(args[0])))
}

// replace checks the size of its result before it builds it.
func replace(c invocation, args []value.Value) value.Value {
	text := c.text(args[0])
	old := c.text(args[1])
	growth := args[2].Len() - args[1].Len()
	characters := args[0].Len() + strings.Count(text, old)*growth
	c.checkText(c.pos, characters)
	c.spend(characters / 2)
	return value.Str(strings.ReplaceAll(text, old, c.text(args[2])))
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
