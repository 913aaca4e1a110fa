package skeleton

import (
	"slices"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/lexicon"
)

// clauseSteps is the price of a clause.
const clauseSteps = 128

// addClauses adds the clauses for one link of a pattern.
func (u use) addClauses() {
	for _, bound := range u.bindings() {
		switch {
		case u.Rule != nil:
			for _, a := range u.Rule.Alternatives {
				u.addClause(bound, a)
			}
		case u.Terminal != nil:
			u.addSymbolClauses(bound, u.Terminal)
		default: // the pattern has no marks, and vanishes
			u.addClause(bound, nil)
		}
	}
}

// addSymbolClauses adds a clause for a symbol as it is written, and one for it as nothing if it may be left out.
func (u use) addSymbolClauses(bound binding, t *lexicon.Terminal) {
	if t.IsWritten() {
		c := u.addClause(bound, nil)
		if c == nil {
			return
		}
		c.Terminal = t
		if t.Entry.Compiled != nil && t.Key.Width() > 0 {
			c.Token = u.pattern.Notion
		}
	}
	if t.Silent {
		u.addClause(bound, nil)
	}
}

// A clauseBuilder gives the variables of a use their slots in one clause.
type clauseBuilder struct {
	use
	bound  binding
	clause *Clause
	slots  map[hyper.Var]hyper.Var
}

// addClause adds the clause for an alternative or, without one, a clause that has
// no calls. It returns nil if a metanotion has no values, so that there is no such rule.
func (u use) addClause(bound binding, a *hyper.Alternative) *Clause {
	if !u.HasValues(u.Notion) || a != nil && !u.HasValues(slices.Concat(a.Notions()...)) {
		return nil
	}
	// The skeleton is always finished. A spent budget only stops members from being specialised.
	u.linker.Bill(clauseSteps)

	p := u.pattern
	c := &Clause{Index: int32(len(u.Clauses)), Pattern: p, Alternative: a}
	u.Clauses = append(u.Clauses, c)
	p.Clauses = append(p.Clauses, c)
	b := clauseBuilder{u, bound, c, map[hyper.Var]hyper.Var{}}
	b.toSlots(p.Notion) // the arguments take the first slots
	if a == nil {
		b.addEquations()
		return c
	}
	for _, m := range a.Members {
		b.addCall(m)
	}
	b.addEquations()
	c.Values = hyper.Substitution{}
	for _, v := range hyper.Variables(u.Notion) {
		c.Values[v.Var] = b.toSlots(bound.specialised.Apply(hyper.Notion{v}.Shift(p.Arity)))
	}
	return c
}

// toSlots renumbers the variables of a notion as slots, adding those that the clause lacks.
func (b *clauseBuilder) toSlots(n hyper.Notion) hyper.Notion {
	n = b.linker.Plain(n)
	for i, it := range n {
		if !it.IsVar() {
			continue
		}
		slot, known := b.slots[it.Var]
		if !known {
			slot = hyper.Var(len(b.clause.Slots))
			b.slots[it.Var] = slot
			b.clause.Slots = append(b.clause.Slots, it.Meta)
		}
		n[i].Var = slot
	}
	return n
}

// addCall adds a member, specialised as far as the bounds on patterns allow.
func (b *clauseBuilder) addCall(m *hyper.Member) {
	// Try the member with all values put in; then only renamed, with its
	// catch-alls narrowed; and last without even that.
	written := m.Notion.Shift(b.pattern.Arity)
	n := b.narrowed(b.bound.specialised.Apply(written), b.bound)
	if !b.admits(n, m, b.pattern) {
		n = b.narrowed(b.bound.renamed.Apply(written), b.bound)
	}
	if len(b.Patterns) >= 2*b.maxPatterns() { // even narrowing makes new patterns
		n = b.linker.Plain(b.bound.renamed.Apply(written))
	}
	_, args := b.toSlots(n).Canonical()
	b.clause.Calls = append(b.clause.Calls, Call{Member: m, Pattern: b.intern(n, m, b.pattern), Args: args})
}

// addEquations adds what the calls do not already say.
func (b *clauseBuilder) addEquations() {
	// A defined variable needs its equation if some member was not specialised
	// after all, or if the value may lie outside its metanotion.
	for _, piece := range b.bound.definitions {
		variable := piece.Right[0]
		_, used := b.slots[variable.Var]
		if used || !b.linker.Fits(b.linker.Plain(piece.Left), variable.Meta) {
			b.addEquation(b.toSlots(piece.Left), b.toSlots(piece.Right))
		}
	}
	for _, piece := range b.bound.rest {
		left, right := b.toSlots(piece.Left), b.toSlots(b.withPatterns(b.bound.specialised.Apply(piece.Right)))
		if !slices.Equal(left, right) {
			b.addEquation(left, right)
		}
	}
	if b.Guarded {
		b.clause.Equations = append(b.clause.Equations, Equation{Sides: [2]hyper.Notion{b.pattern.Notion}, Guard: true})
	}
}

// withPatterns puts into a side what another piece says that a catch-all is. With
// "TABLE = NOTETY1 NOTION NOTETY2" and "name NAME holds TYPE = NOTION", the table is
// then searched for the name, where otherwise every part of it would be tried.
func (b *clauseBuilder) withPatterns(side hyper.Notion) hyper.Notion {
	for _, piece := range b.bound.rest {
		x, single := piece.Right.Single()
		if single && len(side) > 1 && len(piece.Left) > 1 && int(x.Var) >= b.pattern.Arity && b.linker.CatchAll(x.Meta) {
			side = hyper.Substitution{x.Var: piece.Left}.Apply(side)
		}
	}
	return side
}

// addEquation adds an equation, and notes the sides whose membership need not be tested.
func (b *clauseBuilder) addEquation(left, right hyper.Notion) {
	e := Equation{Sides: [2]hyper.Notion{left, right}}
	for i, side := range e.Sides {
		x, single := side.Single()
		e.Implied[i] = single && b.linker.Fits(e.Sides[1-i], x.Meta)
	}
	b.clause.Equations = append(b.clause.Equations, e)
}
