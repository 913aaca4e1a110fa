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
	selector string // of a component; empty for a part
	pos      diag.Pos
	shape    spec.Shape

	right    syntax.Right // of a scalar; empty for a constant
	quoted   bool         // YAML took quotes off the right side
	constant value.Value

	parts []firstValue // of a list or a mapping
	key   value.Value  // of a part of a mapping
}

// each visits the value and all its parts.
func (f firstValue) each(visit func(firstValue)) {
	visit(f)
	for _, part := range f.parts {
		part.each(visit)
	}
}

// readInitial reads the first state, and declares its components.
func (l *Loaded) readInitial() {
	node := l.file.Root.Get("initial")
	if node.IsEmpty() {
		l.incomplete = true
		l.found.Errorf(l.file.Pos, diag.MissingKey, "a vdl spec needs the key initial, with the first control tree under s-c")
		return
	}
	l.Pos = node.Pos
	if node.Get(syntax.Control) == nil {
		l.incomplete = true
		if node.Shape == spec.Mapping {
			l.found.Warnf(node.Pos, diag.MissingKey, "the first state has no control tree s-c, so every run ends at once")
		}
	}
	for _, pair := range node.AsMapping("initial", l.found) {
		selector := spec.Tidy(pair.Key).String()
		first := l.readFirst(pair.Value, selector)
		first.selector = selector
		first.pos = pair.Key.Pos()
		l.firstValues = append(l.firstValues, first)
		l.write(selector, first.pos)
	}
}

// readFirst reads the value of a component, or with no selector a part of one.
func (l *Loaded) readFirst(node *spec.Node, selector string) firstValue {
	first := firstValue{shape: node.Shape}
	switch {
	case node.IsEmpty():
		// The constant is null.
	case selector == syntax.Control && node.Shape != spec.Scalar:
		node.AsText("a control tree", l.found) // reports the mistake
		l.incomplete = true
		first.shape = spec.Scalar
	case node.Shape == spec.List:
		for _, item := range node.Items {
			first.parts = append(first.parts, l.readFirst(item, ""))
		}
	case node.Shape == spec.Mapping:
		for _, pair := range node.Pairs {
			part := l.readFirst(pair.Value, "")
			part.key = expr.Key(pair, l.found)
			first.parts = append(first.parts, part)
		}
	case node.Style == spec.Quoted && !node.Expr && (selector == "" || node.Text.Trim().Len() == 0):
		// Inside brackets, or around nothing, the quotes were those of a string.
		first.constant = value.Intern(node.Text.String())
	default:
		right, ok := l.parser(nil).Right(spec.Tidy(node.Text), selector)
		if !ok {
			l.incomplete = true
			break
		}
		first.right = right
		first.quoted = node.Style == spec.Quoted
	}
	return first
}

// compileInitial compiles the first state as an action with a line for each component.
func (l *Loaded) compileInitial() {
	c := compiler{Loaded: l, scope: l.library.NewScope(l.hostWithoutState(), l.found), uses: &l.Start}
	for _, first := range l.firstValues {
		l.initial = append(l.initial, line{target: l.target(first.selector), pos: first.pos, code: c.compileFirst(first)})
	}
	l.initialFrame = c.scope.Frame()
}

// compileFirst compiles a component of the first state, or a part of one.
func (c compiler) compileFirst(first firstValue) expr.Code {
	parts := make([]expr.Code, len(first.parts))
	for i, part := range first.parts {
		parts[i] = c.compileFirst(part)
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
		return func(*expr.Machine) value.Value { return value.EmptySet }
	case first.shape == spec.Mapping:
		return func(m *expr.Machine) value.Value {
			var b value.Builder
			for i, part := range parts {
				b.Put(first.parts[i].key, part(m))
			}
			return b.Object()
		}
	case first.right != syntax.Right{}:
		before := len(*c.found)
		code := c.rightSide(first.right)
		name, isName := first.right.Expr.(*expr.Name)
		if isName && first.quoted && len(*c.found) > before {
			(*c.found)[before].Message += fmt.Sprintf("; YAML takes off the outer quotes, so for a string write \"'%s'\"", name.Text)
		}
		return code
	}
	return func(*expr.Machine) value.Value { return first.constant }
}
