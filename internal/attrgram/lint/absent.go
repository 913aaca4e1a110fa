package lint

import (
	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
)

// warnOfAbsentOperands warns of a rule that alternatives share, and that fails in
// one of them because it lacks a symbol. With the rule E.v = E1.v + T.v for
// E -> E1 '+' T | T, the second alternative adds null to T.v.
//
// Lets and messages are left alone, since they may be needed only where the symbol is there.
func warnOfAbsentOperands(g *model.Grammar, d *diag.List) {
	reported := map[diag.Pos]bool{}
	for _, p := range g.Written {
		var all []*model.Formula
		for _, rule := range p.Rules {
			all = append(all, &rule.Formula)
		}
		for _, c := range p.Conditions {
			all = append(all, &c.Test)
		}
		for _, f := range all {
			for _, read := range f.Reads {
				isAbsent := read.Attribute.Kind == model.Local && p.Locals[read.Attribute.Index].Generated
				if !isAbsent || read.Conditional || reported[read.At.Pos()] {
					continue
				}
				if failure := failureOnNull(g, f, read); failure != "" {
					reported[read.At.Pos()] = true
					d.Warnf(read.At.Pos(), diag.AlwaysFails, "this can only fail in %s, where %s is null: %s; give that alternative a key of its own", p, read.Attribute.Name, failure)
				}
			}
		}
	}
}

// failureOnNull says how a formula is sure to fail just because one read is null, or returns "".
func failureOnNull(g *model.Grammar, f *model.Formula, absent model.Read) (failure string) {
	reads := f.ByExpr()
	infer := func(itsType expr.Type, doomed func(diag.Pos, string)) {
		g.Functions.Infer(f.Expr, func(e expr.Expr) expr.Type {
			if e == absent.At {
				return itsType
			}
			if _, isRead := reads[e]; isRead {
				return expr.AnyType
			}
			return 0
		}, doomed)
	}
	failsAnyway := map[diag.Pos]bool{}
	infer(expr.AnyType, func(pos diag.Pos, _ string) { failsAnyway[pos] = true })
	infer(expr.NullType, func(pos diag.Pos, message string) {
		if failure == "" && !failsAnyway[pos] {
			failure = message
		}
	})
	return failure
}
