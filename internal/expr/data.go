package expr

import (
	"regexp"
	"strings"

	"github.com/langspec/langspec/internal/diag"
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
		var b value.Builder
		b.Grow(len(node.Pairs))
		for _, p := range node.Pairs {
			b.Put(r.key(p), r.read(p.Value))
		}
		return b.Object()
	case node.Expr:
		return r.evaluate(node.Text)
	case node.Style == spec.Plain:
		return r.plain(node.Text)
	}
	return value.Str(node.Text.String())
}

var (
	decimal = regexp.MustCompile(`^-?[0-9]+(\.[0-9]+)?$`)
	elemKey = regexp.MustCompile(`^elem\(-?[0-9]+\)$`)
)

func (r *dataReader) plain(text diag.Text) value.Value {
	s := text.String()
	if v, ok := constants[s]; ok {
		return v
	}
	if !isDigit(strings.TrimPrefix(s, "-"), 0) || !decimal.MatchString(s) {
		return value.Str(s)
	}
	v, err := value.ParseNumber(s)
	if err != nil {
		r.d.Errorf(text.Pos(), diag.Limit, "%s", err)
	}
	return v
}

// key reads a key as it prints: 1, true and elem(1) are no strings unless they are quoted.
func (r *dataReader) key(p spec.Pair) value.Value {
	s := p.Key.String()
	var key value.Value
	switch {
	case p.QuotedKey:
	case strings.HasPrefix(s, "elem(") && elemKey.MatchString(s):
		key = r.evaluate(p.Key)
	default:
		key = r.plain(p.Key)
	}
	if key.IsNull() {
		return value.Str(s)
	}
	return key
}

func (r *dataReader) evaluate(text diag.Text) value.Value {
	var mistakes diag.List
	code := NewLibrary(nil, VDL, &mistakes).Expression(Parse(spec.Tidy(text), VDL, &mistakes), Host{}, &mistakes)
	if *r.d = append(*r.d, mistakes...); mistakes != nil {
		return value.Null
	}
	if r.machine == nil {
		r.machine = NewMachine(limit.Work{}.Budget(DefaultSteps))
	}
	v, fault := r.machine.Eval(func(m *Machine) value.Value {
		v := code(m)
		m.meter(text.Pos()).Presort(v) // here, where the budget bounds the work
		return v
	})
	if fault != nil {
		*r.d = append(*r.d, fault.Diagnostic())
	}
	return v
}
