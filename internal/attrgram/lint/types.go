package lint

import (
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
)

// typing holds, by attribute, the sorts of value that it can have in some tree.
type typing struct {
	g     *model.Grammar
	types []expr.Type
	d     *diag.List
}

// Types warns of operations that can only fail, and of values that are evidently outside their domain.
func Types(g *model.Grammar, d *diag.List) {
	t := &typing{g: g, types: make([]expr.Type, len(g.Attributes)), d: d}
	t.solve()
	for _, f := range g.Functions.Functions() {
		g.Functions.InferFunction(f, t.doomed)
	}
	g.Functions.WarnFunctionComparisons(d)
	if g.Result != nil {
		t.check(g.Result)
	}
	for _, p := range g.Productions {
		for _, f := range p.Formulas() {
			t.check(f)
		}
		for _, rule := range p.Rules {
			if rule.Target.Attribute.Domain != nil {
				t.checkDomain(p, rule, rule.Expr)
			}
		}
		for _, c := range p.Conditions {
			if sort := t.infer(&c.Test, c.Test.Expr, nil); sort&expr.BoolType == 0 {
				t.doomed(c.Test.Expr.Pos(), "a condition must be true or false, but this is "+sort.String())
			}
		}
	}
	for _, a := range g.Start.Attributes {
		if v, given := g.Given[a]; given && a.Domain != nil && !a.Domain.Has(v) {
			d.Warnf(a.Pos, diag.OutsideDomain, "%s is given as %s, which is outside its domain, %s", a, v.Brief(), a.Domain.Name)
		}
	}
}

func (t *typing) doomed(pos diag.Pos, message string) {
	t.d.Warnf(pos, diag.AlwaysFails, "this can only fail: %s", message)
}

// solve finds the least types. A rule waits until all that it reads has one.
func (t *typing) solve() {
	readers := make([][]*model.Rule, len(t.types))
	var queue []*model.Rule
	for _, p := range t.g.Productions {
		for _, rule := range p.Rules {
			queue = append(queue, rule)
			for _, read := range rule.Reads {
				if list := readers[read.Attribute.ID]; len(list) == 0 || list[len(list)-1] != rule {
					readers[read.Attribute.ID] = append(list, rule)
				}
			}
		}
	}
	queued := map[*model.Rule]bool{}
	widen := func(a *model.Attribute, by expr.Type) {
		if a.Domain != nil {
			if by &= a.Domain.Type; by == 0 {
				by = a.Domain.Type // the rule is reported, and nothing is to follow from it
			}
		}
		if by&^t.types[a.ID] != 0 {
			t.types[a.ID] |= by
			for _, rule := range readers[a.ID] {
				if !queued[rule] {
					queued[rule], queue = true, append(queue, rule)
				}
			}
		}
	}
	settle := func() {
		for ; len(queue) > 0; queue = queue[1:] {
			rule := queue[0]
			delete(queued, rule)
			if !slices.ContainsFunc(rule.Reads, func(r model.Read) bool { return t.types[r.Attribute.ID] == 0 }) {
				widen(rule.Target.Attribute, t.infer(&rule.Formula, rule.Expr, nil))
			}
		}
	}
	for _, a := range t.g.Attributes {
		switch {
		case a.Symbol == t.g.Start && a.Direction == model.Inherited: // an example may give anything
			widen(a, expr.AnyType)
		case a.Intrinsic() && a.Name == model.Text:
			widen(a, expr.StringType)
		case a.Intrinsic():
			widen(a, expr.IntegerType)
		}
	}
	settle()
	for _, a := range t.g.Attributes {
		if t.types[a.ID] == 0 { // it waits on a cycle, which a branch may avoid
			widen(a, expr.AnyType)
			settle()
		}
	}
}

// infer returns the type of a part of a formula.
func (t *typing) infer(f *model.Formula, part expr.Expr, doomed func(diag.Pos, string)) expr.Type {
	if f.Expr == nil {
		return t.types[f.Reads[0].Attribute.ID]
	}
	return t.g.Functions.Infer(part, t.readTypes(f), doomed)
}

// check warns of the operations in a formula that can only fail, and of the comparisons that cannot change.
func (t *typing) check(f *model.Formula) {
	t.infer(f, f.Expr, t.doomed)
	if f.Expr != nil {
		t.g.Functions.WarnComparisons(f.Expr, t.readTypes(f), t.d)
	}
}

// readTypes gives the type of each attribute that a formula reads, and 0 for its other parts.
func (t *typing) readTypes(f *model.Formula) func(expr.Expr) expr.Type {
	reads := f.ByExpr()
	return func(e expr.Expr) expr.Type {
		if read, ok := reads[e]; ok {
			return t.types[read.Attribute.ID]
		}
		return 0
	}
}

// checkDomain looks at each branch of a rule by itself.
func (t *typing) checkDomain(p *model.Production, rule *model.Rule, part expr.Expr) {
	domain, pos, found := rule.Target.Attribute.Domain, rule.Pos, ""
	switch e := part.(type) {
	case *expr.Choice:
		for _, c := range e.Cases {
			t.checkDomain(p, rule, c.Value)
		}
	case *expr.Const:
		if !domain.Has(e.Value) {
			found = e.Value.Brief()
		}
	default:
		if sort := t.infer(&rule.Formula, part, nil); sort&domain.Type == 0 {
			found = sort.String()
		}
	}
	if part != nil {
		pos = part.Pos()
	}
	if found != "" {
		t.d.Warnf(pos, diag.OutsideDomain, "%s is given %s, which is outside its domain, %s", p.Name(rule.Target), found, domain.Name)
	}
}
