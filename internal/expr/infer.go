package expr

import (
	"fmt"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// Infer returns the sorts of value that an expression can have, as far as is
// evident without running it; never none. Either function may be nil.
//
// Known is asked about each name, and each selection name.key, that is not
// local to the expression. It returns a type that covers every value that it can
// have, or 0 if it is none of the caller's. A name that hides a function must not get 0.
// Doomed hears of each operation that can only fail.
func (l *Library) Infer(e Expr, known func(Expr) Type, doomed func(pos diag.Pos, message string)) Type {
	in := l.newInference(known)
	in.doomed = doomed
	return in.estimate(e).sorts
}

// InferFunction is Infer for the body of a function.
func (l *Library) InferFunction(f *Function, doomed func(pos diag.Pos, message string)) Type {
	in := l.newInference(nil)
	in.doomed = doomed
	return in.body(f).sorts
}

// inferResult returns what a function can give, and notes it in the function.
func (l *Library) inferResult(f *Function) Type {
	if f.result == 0 {
		f.result = AnyType // for the calls that it makes of itself
		f.result = l.InferFunction(f, nil)
	}
	return f.result
}

// estimate describes a superset of the values that an expression can have.
type estimate struct {
	sorts Type
	// items covers what a generator would find in the value. It is 0 if that is not known.
	items Type
	// constants lists every value that is possible. It is nil if they are not known.
	constants []value.Value
	// isCount is set if the value is an integer that is not negative.
	isCount bool
}

var anyValue = estimate{sorts: AnyType}

// itemSorts covers what a generator would find in the value.
func (e estimate) itemSorts() Type {
	switch {
	case e.sorts == StringType:
		return StringType
	case e.items == 0:
		return AnyType
	}
	return e.items
}

// maxConstants keeps the comparison of two lists of constants quick.
const maxConstants = 64

// or returns an estimate that covers two others. The zero estimate covers nothing.
func (e estimate) or(other estimate) estimate {
	if e.sorts == 0 {
		return other
	}
	either := estimate{
		sorts:   e.sorts | other.sorts,
		items:   e.itemSorts() | other.itemSorts(),
		isCount: e.isCount && other.isCount,
	}
	if e.constants != nil && other.constants != nil && len(e.constants)+len(other.constants) <= maxConstants {
		either.constants = append(either.constants, e.constants...)
		either.constants = append(either.constants, other.constants...)
	}
	return either
}

// inference is an abstract interpretation of one expression: it evaluates it on
// estimates in place of values, and takes every branch.
type inference struct {
	library  *Library
	known    func(Expr) Type
	locals   map[string]estimate    // a name that is not local has the zero estimate
	doomed   func(diag.Pos, string) // may be nil
	warnings *diag.List             // for constant comparisons; may be nil
}

func (l *Library) newInference(known func(Expr) Type) *inference {
	return &inference{library: l, known: known, locals: map[string]estimate{}}
}

// body estimates the result of a function, for any arguments.
func (in *inference) body(f *Function) estimate {
	for _, param := range f.Params {
		in.locals[param.Text] = anyValue
	}
	return in.estimate(f.Body)
}

// fail reports an operation that can only fail. It returns the widest estimate,
// so that one mistake leads to no other.
func (in *inference) fail(pos diag.Pos, format string, args ...any) estimate {
	if in.doomed != nil {
		in.doomed(pos, fmt.Sprintf(format, args...))
	}
	return anyValue
}

// test looks at an expression that must be true or false.
func (in *inference) test(e Expr) {
	sorts := in.estimate(e).sorts
	if sorts&BoolType == 0 {
		in.fail(e.Pos(), "%s must be true or false, but it is %s", e.Source(), sorts)
	}
}

// define gives a local name an estimate until the returned function is called.
func (in *inference) define(name *Name, as estimate) (undo func()) {
	outer := in.locals[name.Text]
	in.locals[name.Text] = as
	return func() { in.locals[name.Text] = outer }
}

func (in *inference) isLocal(name *Name) bool { return in.locals[name.Text].sorts != 0 }

// callersType returns the type that the caller gives e, which is base or selects from it; or 0.
func (in *inference) callersType(e, base Expr) Type {
	name, isName := base.(*Name)
	if !isName || in.isLocal(name) || in.known == nil {
		return 0
	}
	return in.known(e)
}

// estimate looks at an expression and all its parts.
func (in *inference) estimate(e Expr) estimate {
	switch e := e.(type) {
	case *Const:
		return estimate{sorts: TypeOf(e.Value), constants: []value.Value{e.Value}}
	case *Name:
		if in.isLocal(e) {
			return in.locals[e.Text]
		}
		if sorts := in.callersType(e, e); sorts != 0 {
			return estimate{sorts: sorts}
		}
	case *Field:
		if sorts := in.callersType(e, e.X); sorts != 0 {
			return estimate{sorts: sorts}
		}
	case *Index:
		from := in.estimate(e.X)
		in.estimate(e.Key)
		if from.sorts == StringType {
			return estimate{sorts: StringType | NullType}
		}
		return anyValue
	case *Unary:
		return in.unary(e)
	case *Binary:
		return in.binary(e)
	case *Call:
		return in.call(e)
	case *Collection:
		return in.collection(e)
	case *Choice:
		return in.choice(e)
	case *Where:
		return in.where(e)
	}
	return in.opaque(e)
}

// opaque looks at the operands of an expression about whose value nothing is known.
func (in *inference) opaque(e Expr) estimate {
	for _, operand := range operands(e) {
		in.estimate(operand)
	}
	return anyValue
}

func (in *inference) unary(e *Unary) estimate {
	if e.Op == "not" {
		in.test(e.X)
		return estimate{sorts: BoolType}
	}
	operand := in.estimate(e.X).sorts
	if operand&NumberType == 0 {
		return in.fail(e.Pos(), "%s takes a number, but is given %s", e.Op, operand)
	}
	return estimate{sorts: operand & NumberType}
}

// binary checks an infix operation against the signatures of its operator.
func (in *inference) binary(e *Binary) estimate {
	if e.Op == "and" || e.Op == "or" {
		in.test(e.L)
		in.test(e.R)
		return estimate{sorts: BoolType}
	}
	left := in.estimate(e.L)
	right := in.estimate(e.R)
	return in.operation(e, left, right)
}

func (in *inference) operation(e *Binary, left, right estimate) estimate {
	operator := operators[e.Op]
	result := estimate{sorts: operator.result(left.sorts, right.sorts)}
	switch {
	case result.sorts == 0:
		return in.fail(e.OpPos, "%s takes %s, but is given %s and %s", e.Op, operator.takes, left.sorts, right.sorts)
	case e.Op == "..":
		result.items = IntegerType
	case isTest(e.Op):
		in.checkComparison(e, left, right)
	}
	return result
}

// choice joins the estimates of the branches that can give a value.
func (in *inference) choice(e *Choice) estimate {
	var result estimate
	for _, c := range e.Cases {
		if c.Guard != nil {
			in.test(c.Guard)
		}
		branch := in.estimate(c.Value)
		call, isCall := c.Value.(*Call)
		if !isCall || in.builtinOf(call) != "error" {
			result = result.or(branch)
		}
	}
	if result.sorts == 0 {
		return anyValue
	}
	return result
}

func (in *inference) where(e *Where) estimate {
	// The names see each other, so each is anything until its own turn has come.
	for _, binding := range e.Bindings {
		defer in.define(binding.Name, anyValue)()
	}
	for _, binding := range e.Bindings {
		bound := in.estimate(binding.Value)
		// A named constant is a setting, and a test of it is meant to be constant.
		if len(bound.constants) == 1 {
			bound.constants = nil
		}
		in.locals[binding.Name.Text] = bound
	}
	return in.estimate(e.Body)
}

// calledName returns the name that a call applies, unless that is local or the caller's own.
func (in *inference) calledName(e *Call) string {
	name, isName := e.Fun.(*Name)
	if !isName || in.isLocal(name) || in.callersType(name, name) != 0 {
		return ""
	}
	return name.Text
}

// builtinOf returns the name of the built-in function that a call applies, or "".
func (in *inference) builtinOf(e *Call) string {
	name := in.calledName(e)
	if builtins[name] == nil || in.library.byName[name] != nil || in.library.hidden[name] {
		return ""
	}
	return name
}

// call estimates the result of a function, and checks the arguments of a built-in one.
func (in *inference) call(e *Call) estimate {
	name := in.builtinOf(e)
	if name == "" {
		in.opaque(e)
		if function := in.library.byName[in.calledName(e)]; function != nil {
			return estimate{sorts: in.library.inferResult(function)}
		}
		return anyValue
	}

	called := builtins[name]
	args := make([]estimate, len(e.Args))
	for i, arg := range e.Args {
		args[i] = in.estimate(arg)
		if args[i].sorts&called.param(i) == 0 && i < called.most {
			in.fail(e.Fun.Pos(), "%s, but is given %s", called.takes(name, i), args[i].sorts)
		}
	}

	// Of a few functions, more is known than their signature says.
	result := estimate{sorts: called.result}
	if len(args) < called.least || len(args) > called.most {
		return result
	}
	switch name {
	case "length", "size":
		result.isCount = true
	case "head", "first", "last":
		result.sorts = args[0].itemSorts()
	case "abs", "floor", "ceiling", "ceil", "truncate", "round":
		if args[0].sorts&FloatType == 0 {
			result.sorts &^= FloatType
		} else if args[0].sorts == FloatType {
			result.sorts = FloatType
		}
	case "split":
		result.items = StringType
	case "type":
		result.constants = typeNames
	case "contains":
		in.checkMembership(e, true, e.Args[1], args[1], e.Args[0], args[0])
	}
	return result
}

// collection estimates a list, set or object, with or without clauses.
func (in *inference) collection(e *Collection) estimate {
	for _, clause := range e.Clauses {
		name, source := membershipOfName(clause.Expr)
		if name == nil || in.isLocal(name) {
			in.test(clause.Expr)
			continue
		}
		// Whether the clause generates or tests, from here on the name is one of the items.
		from := in.estimate(source)
		in.operation(clause.Expr.(*Binary), in.estimate(name), from)
		defer in.define(name, estimate{sorts: from.itemSorts()})()
	}

	if e.Shape == value.ObjectKind {
		return in.object(e)
	}
	result := estimate{sorts: kindTypes[e.Shape]}
	for _, item := range e.Items {
		result.items |= in.estimate(item).sorts
	}
	return result
}

// object estimates the pairs of an object. It is null if all its components are.
func (in *inference) object(e *Collection) estimate {
	result := estimate{sorts: ObjectType | NullType}
	for _, item := range e.Items {
		pair := item.(*Pair)
		result.items |= in.estimate(pair.Key).sorts
		in.estimate(pair.Value)
		if _, isConstant := pair.Key.(*Const); !isConstant {
			// The key may be elem(1), which makes a list, or a composed selector.
			result.sorts |= ListType
			result.items = AnyType
		}
	}
	return result
}

// membershipOfName takes apart "name in source". For any other expression it returns nil.
func membershipOfName(e Expr) (name *Name, source Expr) {
	membership, isBinary := e.(*Binary)
	if !isBinary || membership.Op != "in" {
		return nil, nil
	}
	name, isName := membership.L.(*Name)
	if !isName {
		return nil, nil
	}
	return name, membership.R
}
