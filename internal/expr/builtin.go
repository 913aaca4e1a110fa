package expr

import (
	"math"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// builtin is a predefined function.
type builtin struct {
	params      []Type // the last is repeated if there may be any number
	least, most int    // how many arguments it takes
	result      Type
	run         implementation
}

// implementation is given arguments of the right number and types. It must not keep the slice.
type implementation func(c invocation, args []value.Value) value.Value

const anyNumber = math.MaxInt

// define describes a function that takes one argument for each parameter.
func define(run implementation, result Type, params ...Type) *builtin {
	return &builtin{params: params, least: len(params), most: len(params), result: result, run: run}
}

// optional lets the last so many arguments be left out.
func (b *builtin) optional(count int) *builtin {
	b.least -= count
	return b
}

// variadic lets the last argument be repeated.
func (b *builtin) variadic() *builtin {
	b.most = anyNumber
	return b
}

// param returns the type of the argument at an index.
func (b *builtin) param(i int) Type { return b.params[min(i, len(b.params)-1)] }

// takes says what the function wants as the argument at an index.
func (b *builtin) takes(name string, i int) string {
	text := name + " takes " + b.param(i).String()
	if len(b.params) > 1 {
		text += " as its " + [...]string{"first", "second", "third"}[i] + " argument"
	}
	return text
}

// builtins gives each function's implementation, result and parameters.
var builtins = map[string]*builtin{
	// Lists and strings.
	"length":     define(length, IntegerType, walkableType),
	"size":       define(length, IntegerType, walkableType),
	"head":       define(first, AnyType, sequenceType|SetType),
	"first":      define(first, AnyType, sequenceType|SetType),
	"last":       define(last, AnyType, sequenceType|SetType),
	"tail":       define(tail, sequenceType, sequenceType),
	"allbutlast": define(allButLast, sequenceType, sequenceType),
	"take":       define(take, sequenceType, sequenceType, IntegerType),
	"drop":       define(drop, sequenceType, sequenceType, IntegerType),
	"slice":      define(slice, sequenceType, sequenceType, IntegerType, IntegerType),
	"append":     define(appendItem, ListType, ListType, AnyType),
	"cons":       define(cons, ListType, AnyType, ListType),
	"concat":     define(concat, sequenceType, sequenceType).variadic(),
	"reverse":    define(reverse, sequenceType, sequenceType),
	"repeat":     define(repeat, sequenceType, sequenceType, IntegerType),
	"sort":       define(sorted, ListType, listOrSetType),
	"index":      define(indexOf, IntegerType|NullType, sequenceType, AnyType),
	"contains":   define(contains, BoolType, walkableType, AnyType),
	"startswith": define(startsWith, BoolType, sequenceType, sequenceType),
	"endswith":   define(endsWith, BoolType, sequenceType, sequenceType),
	"list":       define(toList, ListType, walkableType),

	// Sets.
	"set":          define(toSet, SetType, walkableType),
	"union":        define(union, SetType, listOrSetType).variadic(),
	"intersection": define(intersection, SetType, SetType, SetType),
	"difference":   define(difference, SetType, SetType, SetType),
	"subset":       define(subset, BoolType, SetType, SetType),

	// Objects. The arguments of mu and mu0 are not values, so callBuiltin compiles those two itself.
	"selectors": define(selectors, SetType, AnyType),
	"keys":      define(selectors, SetType, AnyType),
	"values":    define(components, ListType, compositeType),
	"elem":      define(elem, SelectorType, IntegerType),
	"put":       define(put, AnyType, AnyType, keyType, AnyType),
	"merge":     define(merge, compositeType, compositeType, compositeType),
	"mu":        define(nil, AnyType, AnyType).variadic(),
	"mu0":       define(nil, compositeType, AnyType).optional(1).variadic(),

	// Folds, over the arguments or over one list or set.
	"min":     define(extreme(less), AnyType, listOrSetType|NumberType|StringType).variadic(),
	"max":     define(extreme(greater), AnyType, listOrSetType|NumberType|StringType).variadic(),
	"sum":     define(fold("+", 0), NumberType, listOrSetType|NumberType).variadic(),
	"product": define(fold("*", 1), NumberType, listOrSetType|NumberType).variadic(),
	"all":     define(quantifier(false), BoolType, listOrSetType|BoolType).variadic(),
	"any":     define(quantifier(true), BoolType, listOrSetType|BoolType).variadic(),

	// Numbers.
	"abs":         define(abs, NumberType, NumberType),
	"sign":        define(sign, IntegerType, NumberType),
	"floor":       rounding(invocation.floor, math.Floor),
	"ceiling":     rounding(invocation.ceiling, math.Ceil),
	"ceil":        rounding(invocation.ceiling, math.Ceil),
	"truncate":    rounding(invocation.truncate, math.Trunc),
	"round":       rounding(invocation.round, math.Round),
	"numerator":   define(numerator, IntegerType, NumberType),
	"denominator": define(denominator, IntegerType, NumberType),
	"gcd":         define(gcd, IntegerType, IntegerType, IntegerType),
	"isqrt":       define(isqrt, IntegerType, IntegerType),
	"bitand":      bitwise(value.BitAnd),
	"bitor":       bitwise(value.BitOr),
	"bitxor":      bitwise(value.BitXor),
	"wrap":        define(wrap, IntegerType, IntegerType, IntegerType),
	"float":       define(toFloat, FloatType, NumberType|StringType),
	"sqrt":        define(sqrt, FloatType, NumberType),
	"isnan":       define(isNaN, BoolType, NumberType),
	"isinf":       define(isInf, BoolType, NumberType),

	// Text.
	"number":  define(toNumber, exactType, StringType|NumberType, IntegerType).optional(1),
	"text":    define(toText, StringType, AnyType),
	"join":    define(join, StringType, listOrSetType, StringType).optional(1),
	"split":   define(split, ListType, StringType, StringType).optional(1),
	"trim":    define(trim, StringType, StringType, StringType).optional(1),
	"upper":   define(upper, StringType, StringType),
	"lower":   define(lower, StringType, StringType),
	"replace": define(replace, StringType, StringType, StringType, StringType),
	"ord":     define(ord, IntegerType, StringType),
	"chr":     define(chr, StringType, IntegerType),

	"type":  define(typeName, StringType, AnyType),
	"error": define(raise, AnyType, AnyType, AnyType).optional(2),
}

// invocation is a running call of a built-in function.
type invocation struct {
	*Machine
	*builtinSite
}

// builtinSite is a place in the spec where a built-in function is called.
type builtinSite struct {
	name *Name
	pos  diag.Pos
}

func (c invocation) spend(steps int) { c.Spend(c.pos, steps) }

// refuse raises a fault about an argument that has the right type.
func (c invocation) refuse(takes string, given value.Value) {
	c.Failf(c.pos, "%s takes %s, but is given %s", c.name.Text, takes, given.Brief())
}

// spread returns the items of a lone list or set, or else the arguments.
func (c invocation) spread(args []value.Value) []value.Value {
	if len(args) > 1 || TypeOf(args[0])&listOrSetType == 0 {
		return args
	}
	return c.items(args[0])
}

// items returns a new slice of what a generator would walk.
func (c invocation) items(v value.Value) []value.Value {
	c.chargeOrder(c.pos, v)
	c.checkItems(c.pos, v.Len())
	c.spend(sequenceSteps + v.Len()*itemSteps)
	items := make([]value.Value, 0, v.Len())
	for item := range v.Items() {
		items = append(items, item)
	}
	return items
}

// typeNames holds what type(x) gives: for each kind, and last for a float.
var typeNames = []value.Value{
	value.Intern("null"), value.Intern("boolean"), value.Intern("number"), value.Intern("string"), value.Intern("list"),
	value.Intern("set"), value.Intern("object"), value.Intern("selector"), value.Intern("control"), value.Intern("float"),
}

func typeName(_ invocation, args []value.Value) value.Value {
	if args[0].IsFloat() {
		return typeNames[len(typeNames)-1]
	}
	return typeNames[args[0].Kind()]
}

// raise is error(), error(message) or error(message, place).
func raise(c invocation, args []value.Value) value.Value {
	fault := &Fault{Pos: c.pos, Message: "error() was reached", Calls: c.openCalls()}
	if len(args) > 0 {
		fault.Message = messageText(args[0])
		fault.SpecMessage = fault.Message
	}
	if len(args) > 1 && !args[1].IsNull() {
		place, ok := PlaceOf(args[1])
		if !ok {
			c.refuse("a place such as {line: 1, column: 1} as its second argument", args[1])
		}
		fault.Place = place
	}
	c.Raise(fault)
	return value.Null
}

// messageText returns the start of a string as it is, or of any other value as it prints.
func messageText(v value.Value) string {
	const longest = 1000
	if v.Kind() != value.StringKind {
		return v.Shortened(longest)
	}
	text, _ := v.Slice(0, min(v.Len(), longest)).AsString()
	return text
}
