package expr

import (
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/lazy"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

// Data returns YAML data as a value. Of plain scalars, decimal numbers, true,
// false and null are what they say, and any other is a string. One tagged !expr
// is evaluated. Mistakes are added to d.
func Data(node *spec.Node, d *diag.List) value.Value {
	r := dataReader{d: d}
	data := r.read(node)
	value.Presort(data) // runs share it
	return data
}

// Key returns the key of an entry of YAML data as a value.
func Key(entry spec.Pair, d *diag.List) value.Value {
	r := dataReader{d: d}
	return r.key(entry)
}

type dataReader struct {
	d       *diag.List
	machine *Machine // one budget serves all expressions
}

// read converts a node and all below it.
func (r *dataReader) read(node *spec.Node) value.Value {
	switch {
	case node.IsEmpty():
		return value.Null
	case node.Shape == spec.List:
		items := make([]value.Value, len(node.Items))
		for i, item := range node.Items {
			items[i] = r.read(item)
		}
		return value.List(items...)
	case node.Shape == spec.Mapping:
		var object value.Builder
		object.Grow(len(node.Pairs))
		for _, pair := range node.Pairs {
			object.Put(r.key(pair), r.read(pair.Value))
		}
		return object.Object()
	case node.Number:
		return r.number(node.Text)
	case node.Expr:
		return r.evaluate(node.Text)
	case node.Style == spec.Plain:
		return r.plain(node.Text)
	}
	return value.Str(node.Text.String())
}

var (
	decimalPattern = lazy.Regexp(`^-?[0-9]+(\.[0-9]+)?$`)
	elemPattern    = lazy.Regexp(`^elem\(-?[0-9]+\)$`)
)

// plain reads a scalar that has no quotes and no tag.
func (r *dataReader) plain(text diag.Text) value.Value {
	written := text.String()
	if v, isConstant := constants[written]; isConstant {
		return v
	}
	startsWithDigit := isDigitAt(strings.TrimPrefix(written, "-"), 0) // spares most scalars the pattern
	if !startsWithDigit || !decimalPattern().MatchString(written) {
		return value.Str(written)
	}
	return r.number(text)
}

func (r *dataReader) number(text diag.Text) value.Value {
	number, tooLarge := value.ParseNumber(text.String())
	if tooLarge != nil {
		r.d.Errorf(text.Pos(), diag.Limit, "%s", tooLarge)
	}
	return number
}

// key reads a key as it prints: 1, true and elem(1) are no strings unless they are quoted.
func (r *dataReader) key(pair spec.Pair) value.Value {
	written := pair.Key.String()
	var key value.Value
	switch {
	case pair.QuotedKey:
	case strings.HasPrefix(written, "elem(") && elemPattern().MatchString(written):
		key = r.evaluate(pair.Key)
	default:
		key = r.plain(pair.Key)
	}
	if key.IsNull() { // null cannot be a key
		return value.Str(written)
	}
	return key
}

// evaluate returns the value of an expression, which sees only the built-in
// functions. If it has a mistake or a fault, the value is null.
func (r *dataReader) evaluate(text diag.Text) value.Value {
	var mistakes diag.List
	e := Parse(spec.Tidy(text), VDL, &mistakes)
	code := NewLibrary(nil, VDL, &mistakes).Expression(e, Host{}, &mistakes)
	if mistakes != nil {
		*r.d = append(*r.d, mistakes...)
		return value.Null
	}
	if r.machine == nil {
		r.machine = NewMachine(limit.Work{}.Budget(DefaultSteps))
	}
	result, fault := r.machine.Eval(func(m *Machine) value.Value {
		v := code(m)
		m.meter(text.Pos()).Presort(v) // here, where the budget bounds the work
		return v
	})
	if fault != nil {
		*r.d = append(*r.d, fault.Diagnostic())
	}
	return result
}
