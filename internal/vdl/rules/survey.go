package rules

import (
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/vdl/syntax"
)

// survey looks over all expressions before any is compiled. It collects them
// in l.exprs, and notes which names are local somewhere.
func (l *Loaded) survey() {
	l.exprs = []expr.Expr{l.resultExpr}
	for _, f := range l.library.Functions() {
		l.exprs = append(l.exprs, f.Body)
		l.noteLocals(f.Params, nil)
	}
	for _, first := range l.firstValues {
		first.each(func(part firstValue) { l.surveyRight(part.right) })
	}
	for _, s := range l.sources {
		l.noteLocals(s.params, s.Where)
		for _, binding := range s.Where {
			l.exprs = append(l.exprs, binding.Value)
		}
		for _, c := range s.Cases {
			l.surveyRight(syntax.Right{Tree: c.Tree, Expr: c.Guard})
			for _, line := range c.Lines {
				l.surveyRight(line.Right)
			}
		}
	}

	// Expressions define names of their own, too.
	l.walk(func(e expr.Expr) {
		switch e := e.(type) {
		case *expr.Collection:
			l.noteGenerators(e.Clauses)
		case *expr.Where:
			l.noteLocals(nil, e.Bindings)
		}
	})
}

func (l *Loaded) surveyRight(right syntax.Right) {
	l.exprs = append(l.exprs, right.Exprs()...)
	right.Tree.Walk(func(t *syntax.Tree) { l.noteGenerators(t.Clauses) })
}

// noteGenerators notes each x of a clause "x in e".
func (l *Loaded) noteGenerators(clauses []expr.Clause) {
	for _, clause := range clauses {
		membership, ok := clause.Expr.(*expr.Binary)
		if !ok || membership.Op != "in" {
			continue
		}
		if name, ok := membership.L.(*expr.Name); ok {
			l.generators[name] = true
			l.localNames[name.Text] = true
		}
	}
}

func (l *Loaded) noteLocals(params []*expr.Name, bindings []expr.Binding) {
	for _, param := range params {
		l.localNames[param.Text] = true
	}
	for _, binding := range bindings {
		l.localNames[binding.Name.Text] = true
	}
}

// walk visits every node of every expression, each before its operands.
func (l *Loaded) walk(visit func(expr.Expr)) {
	for _, e := range l.exprs {
		expr.Walk(e, func(e expr.Expr) bool {
			visit(e)
			return true
		})
	}
}

// isRedefined reports whether a function, or a local name anywhere in the spec, may hide the usual meaning of a name.
func (l *Loaded) isRedefined(name string) bool {
	return l.localNames[name] || l.library.Function(name) != nil
}

func isName(e expr.Expr, text string) bool {
	name, ok := e.(*expr.Name)
	return ok && name.Text == text
}

// selection takes apart s-a(x), x.s-a and x[s-a].
func selection(e expr.Expr) (selector mention, from expr.Expr, ok bool) {
	key, from := keyAndBase(e)
	name, ok := key.(*expr.Name)
	if !ok || !isSelector(name.Text) {
		return mention{}, nil, false
	}
	return mention{name.Text, name.Pos()}, from, true
}

// keyAndBase takes apart base.key, base[key] and key(base). For anything else it returns nil.
func keyAndBase(e expr.Expr) (key, base expr.Expr) {
	switch e := e.(type) {
	case *expr.Field:
		return e.Name, e.X
	case *expr.Index:
		return e.Key, e.X
	case *expr.Call:
		if len(e.Args) == 1 {
			return e.Fun, e.Args[0]
		}
	}
	return nil, nil
}
