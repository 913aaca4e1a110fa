package lint

import (
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/limit"
)

// flowSteps bounds the flow analysis, which is cubic at worst, to well under a second.
const flowSteps = 3_000_000

// Components warns of each selection x.name that is always null, because nothing
// that x can be is built with such a component. The rules must have no mistakes.
func Components(g *model.Grammar, work limit.Work, d *diag.List) {
	if !hasSelection(g) {
		return
	}
	a := &flowAnalysis{
		grammar:    g,
		budget:     limit.Work{Context: work.Context}.Budget(flowSteps),
		attributes: make([]flow, len(g.Attributes)),
		functions:  map[*expr.Function]*functionFlow{},
	}
	if reached := limit.Catch(a.solve); reached != nil {
		if work.Stopped() == nil {
			reached = limit.Reached("following objects through the rules", flowSteps, "steps")
		}
		d.Notef(a.firstPos(), diag.Limit, "components that nothing builds are not looked for: %s", reached)
		return
	}
	types := newTyping(g, d)
	// Alternatives that share their rules have a selection each at one position.
	// It is a mistake only if it is null in all of them.
	meaningful := map[diag.Pos]bool{}
	for _, s := range a.selections {
		if s.mayBeBuilt() && types.mayBeObject(s) {
			meaningful[s.pos] = true
		}
	}
	reported := map[diag.Pos]bool{}
	for _, s := range a.selections {
		if meaningful[s.pos] || reported[s.pos] {
			continue
		}
		reported[s.pos] = true
		// Selections are listed from the inside out, and in x.a.b only the first wrong name is a mistake.
		if inner, isSelection := selectorPos(s.object); !isSelection || !reported[inner] {
			types.warnUnbuilt(s)
		}
	}
}

// firstPos returns where the start symbol is defined.
func (a *flowAnalysis) firstPos() diag.Pos { return a.grammar.Start.Productions[0].Pos }

// selectorPos returns the position of the name or key in x.name or x[key].
func selectorPos(e expr.Expr) (pos diag.Pos, isSelection bool) {
	switch e := e.(type) {
	case *expr.Field:
		return e.Name.Pos(), true
	case *expr.Index:
		return e.Key.Pos(), true
	}
	return diag.Pos{}, false
}

// hasSelection reports whether a grammar selects anything besides attributes.
func hasSelection(g *model.Grammar) bool {
	selections := 0
	count := func(e expr.Expr) bool {
		if _, isSelection := selectorPos(e); isSelection {
			selections++
		}
		return true
	}
	for _, f := range g.Functions.Functions() {
		expr.Walk(f.Body, count)
	}
	for _, f := range formulas(g) {
		if f.Expr != nil {
			expr.Walk(f.Expr, count)
			for _, read := range f.Reads {
				if _, isSelection := selectorPos(read.At); isSelection {
					selections--
				}
			}
		}
	}
	return selections > 0
}

// mayBeBuilt reports whether a component that can reach a selection may have its name.
func (s selection) mayBeBuilt() bool {
	return slices.ContainsFunc(s.from.components, func(c *component) bool { return c.computed || c.name == s.name })
}

// objectType returns the type of what is selected from. In a function it is not worked out.
func (t *typing) objectType(s selection) expr.Type {
	if s.in == nil {
		return expr.AnyType
	}
	return t.infer(s.in, s.object, nil)
}

// mayBeObject tells a list of objects from an object, which the flows do not.
func (t *typing) mayBeObject(s selection) bool { return t.objectType(s)&expr.ObjectType != 0 }

// warnUnbuilt reports a selection that is always null, with what the object does have.
func (t *typing) warnUnbuilt(s selection) {
	if !t.mayBeObject(s) {
		found := t.d.Warnf(s.pos, diag.UnknownSelector, "%s is %s, which has no component %s, so this is always null", s.object.Source(), t.objectType(s), s.name)
		if _, isLiteral := constantString(s.object); isLiteral && slices.Contains([]string{model.Text, model.Line, model.Column, model.Place}, s.name) {
			found.Details = []diag.Detail{{Text: "to read the text or the place of a literal, give its occurrence a name, as in op='+'"}}
		}
		return
	}
	var names []string
	for _, c := range s.from.components {
		if c.name != "" {
			names = append(names, c.name)
		}
	}
	found := t.d.Warnf(s.pos, diag.UnknownSelector, "nothing builds a component %s for %s, so this is always null", s.name, s.object.Source())
	found.Suggestion = diag.Nearest(s.name, names)
}
