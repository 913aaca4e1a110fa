package expr

import (
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// Type is a set of sorts of value.
type Type uint16

// The sorts, and two unions of them.
const (
	NullType Type = 1 << iota
	BoolType
	IntegerType
	FractionType
	StringType
	ListType
	SetType
	ObjectType
	SelectorType
	HostType

	NumberType = IntegerType | FractionType
	AnyType    = HostType<<1 - 1
)

var kindTypes = [...]Type{NullType, BoolType, FractionType, StringType, ListType, SetType, ObjectType, SelectorType, HostType}

// TypeOf returns the one sort of a value.
func TypeOf(v value.Value) Type {
	t := kindTypes[v.Kind()]
	if t == FractionType && v.IsInteger() {
		return IntegerType
	}
	return t
}

// String describes the type, as in "a number or a list".
func (t Type) String() string {
	var words []string
	for _, sort := range []struct {
		Type
		word string
	}{
		{AnyType, "any value"}, {AnyType &^ NullType, "a value other than null"}, {BoolType, "a boolean"}, {NumberType, "a number"},
		{IntegerType, "an integer"}, {FractionType, "a fraction"}, {StringType, "a string"}, {ListType, "a list"}, {SetType, "a set"},
		{ObjectType, "an object"}, {SelectorType, "a selector"}, {HostType, "a control tree"}, {NullType, "null"},
	} {
		if t&sort.Type == sort.Type {
			words, t = append(words, sort.word), t&^sort.Type
		}
	}
	return diag.Join(words, "or")
}
