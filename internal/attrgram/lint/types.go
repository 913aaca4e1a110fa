package lint

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
)

// typing holds, by attribute, the sorts of value that it can have in some tree.
type typing struct {
	g     *model.Grammar
	types []expr.Type // 0 while none is known
	d     *diag.List

	// elsewhere has what a read may also be in the other alternatives that have the
	// same rule. It is filled after the inference, so that a warning holds for them all.
	elsewhere map[diag.Pos]expr.Type

	// The worklist of the inference.
	readers [][]*model.Rule // by attribute: the rules that read it
	queue   []*model.Rule
	queued  map[*model.Rule]bool
}

// Types warns of operations that can only fail, of comparisons that cannot change,
// and of values that are evidently outside their domain.
func Types(g *model.Grammar, d *diag.List) {
	t := newTyping(g, d)
	for _, f := range g.Functions.Functions() {
		g.Functions.InferFunction(f, t.doomed)
	}
	g.Functions.WarnFunctionComparisons(d)
	for _, f := range formulas(g) {
		t.check(f)
	}
	for _, p := range g.Productions {
		for _, rule := range p.Rules {
			if rule.Target.Attribute.Domain != nil {
				t.checkDomain(p, rule, rule.Expr)
			}
		}
		for _, c := range p.Conditions {
			if sort := t.infer(&c.Test, c.Test.Expr, nil); sort&expr.BoolType == 0 {
				t.doomed(c.Test.Expr.Pos(), "a condition must be true or false, but this is "+sort.String())
			}
			if c.At != nil && c.At.Expr != nil {
				if sort := t.infer(c.At, c.At.Expr, nil); sort&expr.ObjectType == 0 {
					t.doomed(c.At.Expr.Pos(), "at takes an occurrence, or a place such as X.place, but this is "+sort.String())
				}
			}
		}
	}
	warnOfAbsentOperands(g, d)
	for _, a := range g.Start.Attributes {
		if v, given := g.Given[a]; given && a.Domain != nil && !a.Domain.Has(v) {
			d.Warnf(a.Pos, diag.OutsideDomain, "%s is given as %s, which is outside its domain, %s", a, v.Brief(), a.Domain.Name)
		}
	}
}

// doomed reports an operation that can only fail.
func (t *typing) doomed(pos diag.Pos, message string) {
	t.d.Warnf(pos, diag.AlwaysFails, "this can only fail: %s", message)
}

// newTyping infers the types of all attributes, as the least fixed point of their rules.
func newTyping(g *model.Grammar, d *diag.List) *typing {
	t := &typing{
		g:       g,
		types:   make([]expr.Type, len(g.Attributes)),
		d:       d,
		readers: make([][]*model.Rule, len(g.Attributes)),
		queued:  map[*model.Rule]bool{},
	}
	for _, p := range g.Productions {
		for _, rule := range p.AllRules() {
			t.enqueue(rule)
			for _, read := range rule.Reads {
				t.readers[read.Attribute.ID] = append(t.readers[read.Attribute.ID], rule)
			}
		}
	}
	// Start from the values that come from outside the rules.
	for _, a := range g.Attributes {
		switch {
		case (a.Symbol == g.Start || slices.Contains(g.Entries, a.Symbol)) && a.Direction == model.Inherited: // an example may give anything
			t.widen(a, expr.AnyType)
		case a.Intrinsic() && a.Name == model.Text:
			t.widen(a, expr.StringType)
		case a.Intrinsic() && a.Name == model.Place:
			t.widen(a, expr.ObjectType)
		case a.Intrinsic():
			t.widen(a, expr.IntegerType)
		}
	}
	t.propagate()
	// An attribute that still has no type waits on a cycle, which a branch may avoid.
	for _, a := range g.Attributes {
		if t.types[a.ID] == 0 {
			t.widen(a, expr.AnyType)
			t.propagate()
		}
	}
	t.findElsewhere()
	return t
}

// findElsewhere joins the types of each read over the plain productions that one
// with operators is written out as, and over the alternatives that lack its symbol.
func (t *typing) findElsewhere() {
	t.elsewhere = map[diag.Pos]expr.Type{}
	for _, p := range t.g.Productions {
		for _, f := range p.Formulas() {
			for _, read := range f.Reads {
				a := read.Attribute
				switch {
				case read.At == nil:
				case a.Kind == model.Local && p.Locals[a.Index].Generated:
					t.elsewhere[read.At.Pos()] |= expr.NullType
				case p.Origin != nil:
					t.elsewhere[read.At.Pos()] |= t.types[a.ID]
				}
			}
		}
	}
}

func (t *typing) enqueue(rule *model.Rule) {
	if !t.queued[rule] {
		t.queued[rule] = true
		t.queue = append(t.queue, rule)
	}
}

// widen adds sorts to the type of an attribute, and queues its readers if any is new.
func (t *typing) widen(a *model.Attribute, by expr.Type) {
	if a.Domain != nil {
		by &= a.Domain.Type
		if by == 0 {
			by = a.Domain.Type // the rule is reported, and nothing is to follow from it
		}
	}
	if by&^t.types[a.ID] == 0 {
		return
	}
	t.types[a.ID] |= by
	for _, rule := range t.readers[a.ID] {
		t.enqueue(rule)
	}
}

// propagate empties the worklist. A rule waits until all that it reads has a type.
func (t *typing) propagate() {
	untyped := func(r model.Read) bool { return t.types[r.Attribute.ID] == 0 }
	for ; len(t.queue) > 0; t.queue = t.queue[1:] {
		rule := t.queue[0]
		delete(t.queued, rule)
		if rule.Op != model.Copy || !slices.ContainsFunc(rule.Reads, untyped) {
			t.widen(rule.Target.Attribute, t.infer(&rule.Formula, rule.Expr, nil))
		}
	}
}

// infer returns the type of a part of a formula.
func (t *typing) infer(f *model.Formula, part expr.Expr, doomed func(diag.Pos, string)) expr.Type {
	switch {
	case f.Expr != nil:
		return t.g.Functions.Infer(part, t.readTypes(f), doomed)
	case f.Op == model.Copy:
		return t.types[f.Reads[0].Attribute.ID]
	}
	return generatedTypes[f.Op]
}

// generatedTypes has what the other generated formulas give. An absent occurrence
// may be anything, since the same rule also serves an alternative that has it.
var generatedTypes = map[model.Op]expr.Type{
	model.Null: expr.NullType, model.Absent: expr.AnyType,
	model.List: expr.ListType, model.Concat: expr.ListType, model.Union: expr.SetType, model.Sum: expr.NumberType,
}

// check warns of the operations in a formula that can only fail, and of the comparisons that cannot change.
func (t *typing) check(f *model.Formula) {
	t.infer(f, f.Expr, t.doomed)
	for _, read := range f.Reads {
		collects := f.Op == model.Concat || f.Op == model.Union || f.Op == model.Sum
		if sort := t.types[read.Attribute.ID]; collects && sort&generatedTypes[f.Op] == 0 {
			t.doomed(read.Attribute.Pos, fmt.Sprintf("collect needs %s for %s, but that is %s", generatedTypes[f.Op], read.Attribute, sort))
		}
	}
	if f.Expr != nil {
		t.g.Functions.WarnComparisons(f.Expr, t.readTypes(f), t.d)
	}
}

// readTypes gives the type of each attribute that a formula reads, and 0 for its other parts.
func (t *typing) readTypes(f *model.Formula) func(expr.Expr) expr.Type {
	reads := f.ByExpr()
	return func(e expr.Expr) expr.Type {
		if read, ok := reads[e]; ok {
			return t.types[read.Attribute.ID] | t.elsewhere[e.Pos()]
		}
		return 0
	}
}

// checkDomain warns if a part of a rule gives a value outside the domain of its
// target. It looks at each branch of a choice by itself. The part is nil for a copy rule.
func (t *typing) checkDomain(p *model.Production, rule *model.Rule, part expr.Expr) {
	domain := rule.Target.Attribute.Domain
	warn := func(found string) {
		pos := rule.Pos
		if part != nil {
			pos = part.Pos()
		}
		t.d.Warnf(pos, diag.OutsideDomain, "%s is given %s, which is outside its domain, %s", p.Name(rule.Target), found, domain.Name)
	}
	switch e := part.(type) {
	case *expr.Choice:
		for _, c := range e.Cases {
			t.checkDomain(p, rule, c.Value)
		}
	case *expr.Const:
		if !domain.Has(e.Value) {
			warn(e.Value.Brief())
		}
	default:
		if sort := t.infer(&rule.Formula, part, nil); sort&domain.Type == 0 {
			warn(sort.String())
		}
	}
}
