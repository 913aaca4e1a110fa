package expr

import (
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// Type is a set of sorts of value. The sorts are the kinds, with numbers divided into three.
type Type uint16

// The sorts, and two unions of them.
const (
	NullType Type = 1 << iota
	BoolType
	IntegerType
	FractionType // an exact number that is not whole
	FloatType
	StringType
	ListType
	SetType
	ObjectType
	SelectorType
	HostType

	NumberType = exactType | FloatType
	AnyType    = HostType<<1 - 1
)

// The other unions that operators and built-in functions take.
const (
	exactType      = IntegerType | FractionType
	keyType        = AnyType &^ NullType
	sequenceType   = ListType | StringType
	listOrSetType  = ListType | SetType
	compositeType  = ListType | ObjectType | NullType // what VDL calls a composite object
	collectionType = listOrSetType | compositeType
	walkableType   = collectionType | StringType // what a generator can walk
)

var kindTypes = [...]Type{
	value.NullKind:     NullType,
	value.BoolKind:     BoolType,
	value.NumberKind:   NumberType,
	value.StringKind:   StringType,
	value.ListKind:     ListType,
	value.SetKind:      SetType,
	value.ObjectKind:   ObjectType,
	value.SelectorKind: SelectorType,
	value.HostKind:     HostType,
}

// TypeOf returns the one sort of a value.
func TypeOf(v value.Value) Type {
	if _, isSmall := v.AsInt(); isSmall {
		return IntegerType
	}
	switch t := kindTypes[v.Kind()]; {
	case t != NumberType:
		return t
	case v.IsInteger():
		return IntegerType
	case v.IsFloat():
		return FloatType
	}
	return FractionType
}

// typePhrases lists each union before its parts.
var typePhrases = []struct {
	sorts  Type
	phrase string
}{
	{AnyType, "any value"},
	{keyType, "a value other than null"},
	{BoolType, "a boolean"},
	{NumberType, "a number"},
	{exactType, "a number"},
	{IntegerType, "an integer"},
	{FractionType, "a fraction"},
	{FloatType, "a float"},
	{StringType, "a string"},
	{ListType, "a list"},
	{SetType, "a set"},
	{ObjectType, "an object"},
	{SelectorType, "a selector"},
	{HostType, "a control tree"},
	{NullType, "null"},
}

// String describes the type, as in "a number or a list".
func (t Type) String() string {
	var phrases []string
	for _, entry := range typePhrases {
		if t&entry.sorts == entry.sorts {
			phrases = append(phrases, entry.phrase)
			t &^= entry.sorts
		}
	}
	return diag.Join(phrases, "or")
}
