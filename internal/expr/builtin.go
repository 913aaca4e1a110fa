package expr

import (
	"math"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// builtin is a predefined function.
type builtin struct {
	params []Type // the last is repeated if there may be any number
	least  int
	most   int
	result Type
	run    func(c invocation, args []value.Value) value.Value
}

const anyNumber = math.MaxInt

// invocation is a call of a builtin.
type invocation struct {
	*Machine
	name *Name
	pos  diag.Pos
}

func fixed(run func(invocation, []value.Value) value.Value, result Type, params ...Type) *builtin {
	return &builtin{params, len(params), len(params), result, run}
}

func (b *builtin) optional() *builtin { b.least--; return b }
func (b *builtin) repeated() *builtin { b.most = anyNumber; return b }

func (b *builtin) param(i int) Type { return b.params[min(i, len(b.params)-1)] }

const (
	sequenceType   = ListType | StringType
	groupType      = ListType | SetType
	partedType     = ListType | ObjectType | NullType
	collectionType = groupType | partedType
)

var builtins = map[string]*builtin{
	"length":     fixed(length, IntegerType, collectionType|StringType),
	"size":       fixed(length, IntegerType, collectionType|StringType),
	"head":       fixed(first, AnyType, sequenceType|SetType),
	"first":      fixed(first, AnyType, sequenceType|SetType),
	"last":       fixed(last, AnyType, sequenceType|SetType),
	"tail":       fixed(tail, sequenceType, sequenceType),
	"allbutlast": fixed(allButLast, sequenceType, sequenceType),
	"take":       fixed(take, sequenceType, sequenceType, IntegerType),
	"drop":       fixed(drop, sequenceType, sequenceType, IntegerType),
	"slice":      fixed(slice, sequenceType, sequenceType, IntegerType, IntegerType),
	"append":     fixed(appendItem, ListType, ListType, AnyType),
	"cons":       fixed(cons, ListType, AnyType, ListType),
	"concat":     fixed(concat, sequenceType, sequenceType).repeated(),
	"reverse":    fixed(reverse, sequenceType, sequenceType),
	"repeat":     fixed(repeat, sequenceType, sequenceType, IntegerType),
	"sort":       fixed(sorted, ListType, groupType),
	"index":      fixed(indexOf, IntegerType|NullType, sequenceType, AnyType),
	"contains":   fixed(contains, BoolType, collectionType|StringType, AnyType),
	"list":       fixed(toList, ListType, collectionType|StringType),

	"set":          fixed(toSet, SetType, collectionType|StringType),
	"union":        fixed(union, SetType, groupType).repeated(),
	"intersection": fixed(intersection, SetType, SetType, SetType),
	"difference":   fixed(difference, SetType, SetType, SetType),
	"subset":       fixed(subset, BoolType, SetType, SetType),

	"selectors": fixed(selectors, SetType, AnyType),
	"keys":      fixed(selectors, SetType, AnyType),
	"values":    fixed(components, ListType, partedType),
	"elem":      fixed(elem, SelectorType, IntegerType),
	"put":       fixed(put, AnyType, AnyType, AnyType&^NullType, AnyType),
	"merge":     fixed(merge, partedType, partedType, partedType),
	"mu":        fixed(nil, AnyType, AnyType).repeated(),
	"mu0":       fixed(nil, partedType, AnyType).optional().repeated(),

	"min":         fixed(extreme(-1), AnyType, groupType|NumberType|StringType).repeated(),
	"max":         fixed(extreme(+1), AnyType, groupType|NumberType|StringType).repeated(),
	"sum":         fixed(fold("+", 0), NumberType, groupType|NumberType).repeated(),
	"product":     fixed(fold("*", 1), NumberType, groupType|NumberType).repeated(),
	"all":         fixed(quantifier(false), BoolType, groupType|BoolType).repeated(),
	"any":         fixed(quantifier(true), BoolType, groupType|BoolType).repeated(),
	"abs":         fixed(abs, NumberType, NumberType),
	"sign":        fixed(sign, IntegerType, NumberType),
	"floor":       fixed(floor, IntegerType, NumberType),
	"ceiling":     fixed(ceiling, IntegerType, NumberType),
	"ceil":        fixed(ceiling, IntegerType, NumberType),
	"truncate":    fixed(truncate, IntegerType, NumberType),
	"round":       fixed(round, IntegerType, NumberType),
	"gcd":         fixed(gcd, IntegerType, IntegerType, IntegerType),
	"isqrt":       fixed(isqrt, IntegerType, IntegerType),
	"numerator":   fixed(numerator, IntegerType, NumberType),
	"denominator": fixed(denominator, IntegerType, NumberType),

	"number":     fixed(toNumber, NumberType, StringType|NumberType, IntegerType).optional(),
	"text":       fixed(toText, StringType, AnyType),
	"join":       fixed(join, StringType, groupType, StringType).optional(),
	"split":      fixed(split, ListType, StringType, StringType).optional(),
	"trim":       fixed(trim, StringType, StringType, StringType).optional(),
	"upper":      fixed(upper, StringType, StringType),
	"lower":      fixed(lower, StringType, StringType),
	"replace":    fixed(replace, StringType, StringType, StringType, StringType),
	"startswith": fixed(startsWith, BoolType, sequenceType, sequenceType),
	"endswith":   fixed(endsWith, BoolType, sequenceType, sequenceType),
	"ord":        fixed(ord, IntegerType, StringType),
	"chr":        fixed(chr, StringType, IntegerType),

	"type":  fixed(typeName, StringType, AnyType),
	"error": fixed(raise, AnyType, AnyType, AnyType).optional().optional(),
}

func (s *Scope) callBuiltin(name *Name, e *Call) Code {
	b := builtins[name.Text]
	switch {
	case name.Text == "mu0":
		return s.mutation(e, nil, e.Args)
	case name.Text == "mu" && len(e.Args) > 0:
		return s.mutation(e, s.Compile(e.Args[0]), e.Args[1:])
	}
	args, pos := s.arguments(name, e.Args, b.least, b.most), name.Pos()
	if args == nil {
		return unreadable(e)
	}
	return func(m *Machine) value.Value {
		base := m.reserve(len(args))
		for i, arg := range args {
			v := arg(m)
			if TypeOf(v)&b.param(i) == 0 {
				m.Failf(pos, "%s, but is given %s", b.takes(name.Text, i), v.Brief())
			}
			m.slots[base+i] = v
		}
		v := b.run(invocation{m, name, pos}, m.slots[base:])
		m.slots = m.slots[:base]
		return v
	}
}

// takes says what the builtin wants as an argument.
func (b *builtin) takes(name string, i int) string {
	text := name + " takes " + b.param(i).String()
	if len(b.params) > 1 {
		text += " as its " + [...]string{"first", "second", "third"}[i] + " argument"
	}
	return text
}

func (c invocation) spend(steps int) { c.Spend(c.pos, steps) }

// refuse raises a fault about an argument that has the right type.
func (c invocation) refuse(takes string, given value.Value) {
	c.Failf(c.pos, "%s takes %s, but is given %s", c.name.Text, takes, given.Brief())
}

// spread returns the items of a lone list or set, or else the arguments.
func (c invocation) spread(args []value.Value) []value.Value {
	if len(args) > 1 || TypeOf(args[0])&groupType == 0 {
		return args
	}
	return c.items(args[0])
}

func (c invocation) items(v value.Value) []value.Value {
	c.order(c.pos, v)
	c.checkItems(c.pos, v.Len())
	c.spend(sequenceSteps + v.Len()*itemSteps)
	items := make([]value.Value, 0, v.Len())
	for item := range v.Items() {
		items = append(items, item)
	}
	return items
}

func typeName(_ invocation, args []value.Value) value.Value {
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

// typeNames holds what type(x) gives, by kind.
var typeNames = []value.Value{
	value.Str("null"), value.Str("boolean"), value.Str("number"), value.Str("string"), value.Str("list"),
	value.Str("set"), value.Str("object"), value.Str("selector"), value.Str("control"),
}
