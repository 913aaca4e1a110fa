package rules

import (
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/vdl/syntax"
)

// survey looks over all expressions before any is compiled.
func (l *Loaded) survey(result expr.Expr) {
	l.exprs = []expr.Expr{result}
	for _, f := range l.library.Functions() {
		l.exprs = append(l.exprs, f.Body)
		l.noteLocals(f.Params, nil)
	}
	for _, first := range l.first {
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
	l.walk(func(e expr.Expr) {
		switch e := e.(type) {
		case *expr.Collection:
			l.noteGenerators(e.Clauses)
		case *expr.Where:
			l.noteLocals(nil, e.Bindings)
		}
	})
	l.narrow()
}

func (l *Loaded) surveyRight(right syntax.Right) {
	l.exprs = append(l.exprs, right.Expr)
	right.Tree.Walk(func(t *syntax.Tree) {
		l.exprs = append(l.exprs, t.Exprs()...)
		l.noteGenerators(t.Clauses)
	})
}

func (l *Loaded) noteGenerators(clauses []expr.Clause) {
	for _, clause := range clauses {
		if b, ok := clause.Expr.(*expr.Binary); ok && b.Op == "in" {
			if name, ok := b.L.(*expr.Name); ok {
				l.generators[name], l.localNames[name.Text] = true, true
			}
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

// walk visits every node of every expression.
func (l *Loaded) walk(visit func(expr.Expr)) {
	for _, e := range l.exprs {
		expr.Walk(e, func(e expr.Expr) bool { visit(e); return true })
	}
}
