package expr

import (
	"fmt"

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

// Infer returns the sorts of value that an expression can have, as far as is
// evident without running it; never none. For a name or a selection that is
// the caller's own, known gives the type, and otherwise 0. Doomed hears of each
// operation that can only fail. Either may be nil.
func (l *Library) Infer(e Expr, known func(Expr) Type, doomed func(pos diag.Pos, message string)) Type {
	in := inference{library: l, known: known, doomed: doomed, locals: map[string]Type{}}
	return in.of(e)
}

// InferFunction is Infer for the body of a function.
func (l *Library) InferFunction(f *Function, doomed func(pos diag.Pos, message string)) Type {
	in := inference{library: l, doomed: doomed, locals: map[string]Type{}}
	for _, param := range f.Params {
		in.locals[param.Text] = AnyType
	}
	return in.of(f.Body)
}

type inference struct {
	library *Library
	known   func(Expr) Type
	doomed  func(diag.Pos, string)
	locals  map[string]Type
}

// fail returns the widest type, so that one mistake leads to no other.
func (in *inference) fail(pos diag.Pos, format string, args ...any) Type {
	if in.doomed != nil {
		in.doomed(pos, fmt.Sprintf(format, args...))
	}
	return AnyType
}

func (in *inference) test(e Expr) {
	if t := in.of(e); t&BoolType == 0 {
		in.fail(e.Pos(), "%s must be true or false, but it is %s", e.Source(), t)
	}
}

// define gives a local name a type until the returned function is called.
func (in *inference) define(name *Name, t Type) (undo func()) {
	outer := in.locals[name.Text]
	in.locals[name.Text] = t
	return func() { in.locals[name.Text] = outer }
}

// hosts returns the type that the caller gives e, which is or selects from base.
func (in *inference) hosts(e, base Expr) Type {
	if name, ok := base.(*Name); !ok || in.locals[name.Text] != 0 || in.known == nil {
		return 0
	}
	return in.known(e)
}

func (in *inference) of(e Expr) Type {
	switch e := e.(type) {
	case *Const:
		return TypeOf(e.Value)
	case *Name:
		if t := in.locals[e.Text] | in.hosts(e, e); t != 0 {
			return t
		}
	case *Field:
		if t := in.hosts(e, e.X); t != 0 {
			return t
		}
	case *Unary:
		if e.Op == "not" {
			in.test(e.X)
			return BoolType
		}
		t := in.of(e.X)
		if t&NumberType == 0 {
			return in.fail(e.Pos(), "%s takes a number, but is given %s", e.Op, t)
		}
		return t & NumberType
	case *Binary:
		return in.binary(e)
	case *Call:
		return in.call(e)
	case *Collection:
		return in.collection(e)
	case *Choice:
		var t Type
		for _, c := range e.Cases {
			if c.Guard != nil {
				in.test(c.Guard)
			}
			t |= in.of(c.Value)
		}
		return t
	case *Where:
		for _, b := range e.Bindings {
			defer in.define(b.Name, AnyType)()
		}
		for _, b := range e.Bindings {
			in.locals[b.Name.Text] = in.of(b.Value)
		}
		return in.of(e.Body)
	}
	return in.operands(e)
}

func (in *inference) operands(e Expr) Type {
	for _, operand := range operands(e) {
		in.of(operand)
	}
	return AnyType
}

func (in *inference) binary(e *Binary) Type {
	if e.Op == "and" || e.Op == "or" {
		in.test(e.L)
		in.test(e.R)
		return BoolType
	}
	l, r, op := in.of(e.L), in.of(e.R), operators[e.Op]
	if t := op.result(l, r); t != 0 {
		return t
	}
	return in.fail(e.OpPos, "%s takes %s, but is given %s and %s", e.Op, op.takes, l, r)
}

func (in *inference) call(e *Call) Type {
	name, ok := e.Fun.(*Name)
	if !ok || builtins[name.Text] == nil || in.library.byName[name.Text] != nil || in.locals[name.Text]|in.hosts(name, name) != 0 {
		return in.operands(e)
	}
	b := builtins[name.Text]
	for i, arg := range e.Args {
		if t := in.of(arg); t&b.param(i) == 0 && i < b.most {
			in.fail(name.Pos(), "%s, but is given %s", b.takes(name, i), t)
		}
	}
	return b.result
}

func (in *inference) collection(e *Collection) Type {
	for _, clause := range e.Clauses {
		in.test(clause.Expr)
		if b, ok := clause.Expr.(*Binary); ok && b.Op == "in" {
			if name, ok := b.L.(*Name); ok && in.locals[name.Text] == 0 {
				defer in.define(name, AnyType)()
			}
		}
	}
	for _, item := range e.Items {
		in.of(item)
	}
	if e.Shape != value.ObjectKind {
		return kindTypes[e.Shape]
	}
	for _, item := range e.Items {
		if _, plainKey := item.(*Pair).Key.(*Const); !plainKey {
			return partedType
		}
	}
	return ObjectType | NullType
}
