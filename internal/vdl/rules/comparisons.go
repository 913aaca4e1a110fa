package rules

import (
	"maps"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/predicate"
	"github.com/langspec/langspec/internal/vdl/syntax"
)

// warnComparisons finds the comparisons whose answer can never change, and those
// that can only fail, such as text(t) < 10.
func (l *Loaded) warnComparisons(found *diag.List) {
	operators, nameless := l.comparisonPositions()
	doomed := func(pos diag.Pos, message string) {
		if operators[pos] {
			found.Warnf(pos, diag.AlwaysFails, "this can only fail: %s", message)
		}
	}
	var constant diag.List
	l.library.WarnFunctionComparisons(&constant)
	for _, f := range l.library.Functions() {
		l.library.InferFunction(f, doomed)
	}
	l.eachExpression(func(e expr.Expr, assumed assumptions) {
		known := func(e expr.Expr) expr.Type { return l.knownType(e, assumed) }
		l.library.WarnComparisons(e, known, &constant)
		l.library.Infer(e, known, doomed)
	})
	for _, warning := range constant {
		// Whoever writes <> != null, with no name on either side, means to state a fact.
		if !nameless[warning.Pos] {
			*found = append(*found, warning)
		}
	}
}

// eachExpression visits each whole expression outside the functions, with what is
// known there: the predicate of the program, and those that a case's guard applies
// to names. In the action of "is-string(t) ->", t is a string.
func (l *Loaded) eachExpression(visit func(expr.Expr, assumptions)) {
	everywhere := assumptions{}
	if l.Program != nil && !l.isRedefined(programName) {
		everywhere[programName] = l.Program
	}
	check := func(assumed assumptions, list ...expr.Expr) {
		for _, e := range list {
			if e != nil {
				visit(e, assumed)
			}
		}
	}

	check(everywhere, l.resultExpr)
	for _, first := range l.firstValues {
		first.each(func(part firstValue) { check(everywhere, part.right.Exprs()...) })
	}
	for _, s := range l.sources {
		for _, binding := range s.Where {
			check(everywhere, binding.Value)
		}
		for _, c := range s.Cases {
			check(everywhere, c.Guard)
			guarded := maps.Clone(everywhere)
			l.assume(c.Guard, guarded)
			check(guarded, syntax.Right{Tree: c.Tree}.Exprs()...)
			for _, line := range c.Lines {
				check(guarded, line.Right.Exprs()...)
			}
		}
	}
}

// comparisonPositions returns the position of each comparison's operator, and that of each comparison that has no name in it.
func (l *Loaded) comparisonPositions() (operators, nameless map[diag.Pos]bool) {
	operators = map[diag.Pos]bool{}
	nameless = map[diag.Pos]bool{}
	l.walk(func(e expr.Expr) {
		if b, ok := e.(*expr.Binary); ok && mirrored[b.Op] != "" {
			operators[b.OpPos] = true
			nameless[b.Pos()] = !mentionsName(b)
		}
	})
	return operators, nameless
}

// assumptions gives a predicate that the value of a name is known to satisfy.
type assumptions map[string]*predicate.Predicate

// assume adds what a guard that is true says about names.
func (l *Loaded) assume(guard expr.Expr, assumed assumptions) {
	if connective, parts := splitConnective(guard); connective == "and" {
		for _, part := range parts {
			l.assume(part, assumed)
		}
	}
	p, argument := l.appliedPredicate(guard)
	if name, ok := argument.(*expr.Name); ok && p != nil {
		assumed[name.Text] = p
	}
}

// knownType returns the type of a name or of a selection from one, or 0 if the machine gives it no meaning.
func (l *Loaded) knownType(e expr.Expr, assumed assumptions) expr.Type {
	switch e := e.(type) {
	case *expr.Name:
		if p := assumed[e.Text]; p != nil {
			return typeOf(p.MayHoldFor)
		}
		if l.localNames[e.Text] || l.findGiven(e.Text) >= 0 {
			return expr.AnyType
		}
	case *expr.Field:
		base, ok := e.X.(*expr.Name)
		if ok && assumed[base.Text] != nil {
			return typeOf(assumed[base.Text].ComponentKinds(value.Str(e.Name.Source())))
		}
	}
	return 0
}

// typeOf returns a type that covers the values of the kinds that are possible.
func typeOf(isPossible func(value.Kind) bool) expr.Type {
	t := expr.AnyType
	for kind, sort := range sortOfKind {
		if !isPossible(kind) {
			t &^= sort
		}
	}
	return t
}

// sortOfKind gives the sorts of each kind of value.
var sortOfKind = map[value.Kind]expr.Type{
	value.NullKind:     expr.NullType,
	value.BoolKind:     expr.BoolType,
	value.NumberKind:   expr.NumberType,
	value.StringKind:   expr.StringType,
	value.ListKind:     expr.ListType,
	value.SetKind:      expr.SetType,
	value.ObjectKind:   expr.ObjectType,
	value.SelectorKind: expr.SelectorType,
	value.HostKind:     expr.HostType,
}
