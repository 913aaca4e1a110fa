package read

import (
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/value"
)

// formula finds the reads and the mistakes of an expression, by compiling it with
// a host that takes note of each name. The code itself is thrown away.
func (n *ruleReader) formula(text diag.Text, e expr.Expr) model.Formula {
	f := model.Formula{Text: text, Expr: e}
	// The host returns this for a name that it has dealt with, and nil for one that it leaves to the compiler.
	handled := func(*expr.Machine) value.Value { return value.Null }
	free := freeNames(e)
	n.g.Functions.Expression(e, expr.Host{
		Component: func(s *expr.Scope, base *expr.Name, key value.Value, at expr.Expr) expr.Code {
			if n.places[base.Text] == nil && n.g.Functions.Function(base.Text) != nil {
				return nil
			}
			name, _ := key.AsString()
			pos := at.Pos()
			if field, ok := at.(*expr.Field); ok {
				pos = field.Name.Pos()
			}
			if o, ok := n.occurrence(base.Text, base.Pos(), name, pos); ok {
				f.Reads = append(f.Reads, model.Read{Occurrence: o, At: at, Conditional: s.Conditional()})
				n.noteRead(o, pos)
			}
			return handled
		},
		Value: func(_ *expr.Scope, name *expr.Name) expr.Code {
			if free[name] || n.g.Functions.Function(name.Text) != nil {
				return nil
			}
			if n.reportHalfOccurrence(name) {
				return handled
			}
			return nil
		},
	}, n.d)
	return f
}

// freeNames returns the names that may be spelt like a symbol or an attribute
// without meaning it: those of functions, and those that a clause generates.
func freeNames(e expr.Expr) map[expr.Expr]bool {
	free := map[expr.Expr]bool{}
	expr.Walk(e, func(e expr.Expr) bool {
		switch e := e.(type) {
		case *expr.Call:
			free[e.Fun] = true
		case *expr.Collection:
			for _, clause := range e.Clauses {
				if b, ok := clause.Expr.(*expr.Binary); ok && b.Op == "in" {
					free[b.L] = true
				}
			}
		}
		return true
	})
	return free
}

func (n *ruleReader) noteRead(o model.Occurrence, pos diag.Pos) {
	if !n.counts {
		return
	}
	f := &n.facts[o.Attribute.ID]
	if f.reads == 0 {
		f.firstRead = site{place{n.p, o.Place}, pos}
	}
	f.reads++
}

// reportHalfOccurrence reports a name that is a symbol without an attribute, or
// an attribute without a symbol. It returns false if the name is neither.
func (n *ruleReader) reportHalfOccurrence(name *expr.Name) bool {
	if places := n.places[name.Text]; places != nil {
		found := n.d.Errorf(name.Pos(), diag.UndefinedName, "%s is a symbol and has no value; name one of its attributes", name.Text)
		if s := n.p.Symbols[places[0]]; s.Terminal {
			found.Suggestion = name.Text + "." + model.Text
		} else if len(s.Attributes) == 1 {
			found.Suggestion = name.Text + "." + s.Attributes[0].Name
		}
		return true
	}
	for place, s := range n.p.Symbols {
		if s.Attribute(name.Text) != nil {
			found := n.d.Errorf(name.Pos(), diag.UndefinedName, "%s is an attribute; say whose it is", name.Text)
			found.Suggestion = n.p.Names[place] + "." + name.Text
			return true
		}
	}
	return false
}

// occurrence resolves symbol.name. If it cannot, it reports why, and the result
// still has the symbol's place, or anywhere if that is not known either.
func (n *ruleReader) occurrence(symbol string, symbolPos diag.Pos, name string, namePos diag.Pos) (model.Occurrence, bool) {
	at := n.placeOf(symbol, symbolPos)
	if at == anywhere {
		return model.Occurrence{Place: anywhere}, false
	}
	if !n.counts {
		return model.Occurrence{Place: at, Attribute: &model.Attribute{Name: name}}, true
	}
	a := n.attribute(n.p.Symbols[at], name, namePos)
	return model.Occurrence{Place: at, Attribute: a}, a != nil
}

// placeOf returns the one place of the production that has a name. If there is
// none, or several, it reports that and returns anywhere.
func (n *ruleReader) placeOf(symbol string, pos diag.Pos) int {
	places := n.places[symbol]
	switch {
	case len(places) == 1:
		return places[0]
	case len(places) > 1:
		if !n.repeated[symbol] {
			n.repeated[symbol] = true
			n.d.Errorf(pos, diag.DuplicateName, "%s stands more than once in %s; number its occurrences, as in %[3]s1 and %[3]s2",
				symbol, n.p, n.p.Symbols[places[0]].Name)
		}
	case n.p.Syntax == resultProduction:
		found := n.d.Errorf(pos, diag.UndefinedName, "%s is not the start symbol, and result sees no other", symbol)
		found.Suggestion = n.p.Names[0]
	default:
		found := n.d.Errorf(pos, diag.UndefinedName, "%s does not stand in %s", symbol, n.p)
		found.Suggestion = n.nearestSymbol(symbol)
	}
	return anywhere
}

// nearestSymbol suggests a name in the production, above all the same with another number.
func (n *ruleReader) nearestSymbol(symbol string) string {
	for _, name := range slices.Backward(n.p.Names) {
		if stem(name) == stem(symbol) {
			return name
		}
	}
	return n.suggest(symbol, nameList{kind: symbolsOfProduction, place: place{n.p, anywhere}}, func() []string { return n.p.Names })
}
