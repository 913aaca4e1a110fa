package rules

import (
	"fmt"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/syntax"
)

// firstValue is a component of the first state, or a part of one. YAML takes
// apart an expression that starts with [ or {, and this puts it together again.
type firstValue struct {
	selector string
	pos      diag.Pos
	shape    spec.Shape
	right    syntax.Right // of a scalar; empty for a constant
	quoted   bool
	constant value.Value
	parts    []firstValue
	key      value.Value // of a part of a mapping
}

func (f firstValue) each(visit func(firstValue)) {
	visit(f)
	for _, part := range f.parts {
		part.each(visit)
	}
}

func (l *Loaded) readInitial() {
	node := l.file.Root.Get("initial")
	if node.IsEmpty() {
		l.incomplete = true
		l.d.Errorf(l.file.Pos, diag.MissingKey, "a vdl spec needs the key initial, with the first control tree under s-c")
		return
	}
	l.Pos = node.Pos
	if node.Shape == spec.Mapping && node.Get(syntax.Control) == nil {
		l.d.Warnf(node.Pos, diag.MissingKey, "the first state has no control tree s-c, so every run ends at once")
	}
	l.incomplete = l.incomplete || node.Get(syntax.Control) == nil
	for _, pair := range node.AsMapping("initial", l.d) {
		selector := spec.Tidy(pair.Key).String()
		first := l.readFirst(pair.Value, selector)
		first.selector, first.pos = selector, pair.Key.Pos()
		l.first = append(l.first, first)
		l.write(selector, first.pos)
	}
}

// readFirst reads the value of a component, or with no selector a part of one.
func (l *Loaded) readFirst(node *spec.Node, selector string) (first firstValue) {
	switch first.shape = node.Shape; {
	case node.IsEmpty():
	case selector == syntax.Control && node.Shape != spec.Scalar:
		node.AsText("a control tree", l.d)
		l.incomplete, first.shape = true, spec.Scalar
	case node.Shape == spec.List:
		for _, item := range node.Items {
			first.parts = append(first.parts, l.readFirst(item, ""))
		}
	case node.Shape == spec.Mapping:
		for _, pair := range node.Pairs {
			part := l.readFirst(pair.Value, "")
			part.key = expr.Key(pair, l.d)
			first.parts = append(first.parts, part)
		}
	case node.Style == spec.Quoted && !node.Expr && (selector == "" || node.Text.Trim().Len() == 0):
		first.constant = value.Str(node.Text.String())
	default:
		if right, ok := l.parser(nil).Right(spec.Tidy(node.Text), selector); ok {
			first.right, first.quoted = right, node.Style == spec.Quoted
		} else {
			l.incomplete = true
		}
	}
	return first
}

func (l *Loaded) compileInitial() {
	c := compiler{Loaded: l, scope: l.library.NewScope(l.host(false), l.d), uses: &l.Start}
	for _, first := range l.first {
		l.initial = append(l.initial, line{l.target(first.selector), first.pos, c.firstValue(first)})
	}
	l.initialSize = c.scope.Frame()
}

func (c compiler) firstValue(first firstValue) expr.Code {
	parts := make([]expr.Code, len(first.parts))
	for i, part := range first.parts {
		parts[i] = c.firstValue(part)
	}
	switch {
	case first.shape == spec.List:
		return func(m *expr.Machine) value.Value {
			items := make([]value.Value, len(parts))
			for i, part := range parts {
				items[i] = part(m)
			}
			return value.List(items...)
		}
	case first.shape == spec.Mapping && len(parts) == 0:
		first.constant = value.EmptySet
	case first.shape == spec.Mapping:
		return func(m *expr.Machine) value.Value {
			var b value.Builder
			for i, part := range parts {
				b.Put(first.parts[i].key, part(m))
			}
			return b.Object()
		}
	case first.right != syntax.Right{}:
		before := len(*c.d)
		code := c.right(first.right)
		if name, ok := first.right.Expr.(*expr.Name); ok && first.quoted && len(*c.d) > before {
			(*c.d)[before].Message += fmt.Sprintf("; YAML takes off the outer quotes, so for a string write \"'%s'\"", name.Text)
		}
		return code
	}
	return func(*expr.Machine) value.Value { return first.constant }
}
