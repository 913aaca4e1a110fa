package read

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/cfg/ebnf"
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
	roles := nameRoles(e)
	noted := map[expr.Expr]bool{}
	add := func(s *expr.Scope, read model.Read, at expr.Expr) {
		if !noted[at] {
			noted[at] = true
			read.At = at
			read.Conditional = s.Conditional()
			f.Reads = append(f.Reads, read)
		}
	}
	n.g.Functions.Expression(e, expr.Host{
		Component: func(s *expr.Scope, base *expr.Name, key value.Value, at expr.Expr) expr.Code {
			if !n.isOccurrence(base.Text) && (n.lets[base.Text] != nil || n.g.Functions.Function(base.Text) != nil) {
				return nil
			}
			name, _ := key.AsString()
			pos := at.Pos()
			if field, ok := at.(*expr.Field); ok {
				pos = field.Name.Pos()
			}
			if read, ok := n.readOf(base.Text, base.Pos(), name, pos); ok {
				add(s, read, at)
			}
			return handled
		},
		Names: n.letNames,
		Value: func(s *expr.Scope, name *expr.Name) expr.Code {
			if let := n.lets[name.Text]; let != nil && roles[name] != called {
				add(s, model.Read{Occurrence: let.Target}, name)
				return handled
			}
			if roles[name] != 0 || n.g.Functions.Function(name.Text) != nil {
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

// A role is why a name may be spelt like a symbol or an attribute without meaning it.
type role uint8

const (
	called    role = iota + 1 // it is that of a function
	generated                 // a clause may generate it
)

// nameRoles returns the names in an expression that have a role.
func nameRoles(e expr.Expr) map[expr.Expr]role {
	roles := map[expr.Expr]role{}
	expr.Walk(e, func(e expr.Expr) bool {
		switch e := e.(type) {
		case *expr.Call:
			roles[e.Fun] = called
		case *expr.Collection:
			for _, clause := range e.Clauses {
				if b, ok := clause.Expr.(*expr.Binary); ok && b.Op == "in" {
					roles[b.L] = generated
				}
			}
		}
		return true
	})
	return roles
}

func (n *ruleReader) noteRead(o model.Occurrence, pos diag.Pos) {
	if !n.counts {
		return
	}
	f := n.factsOf(o.Attribute)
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
		if s := n.p.Symbols[places[0]]; s.Terminal || s.Helper {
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

// isOccurrence reports whether a name is that of an occurrence, in this alternative or in another that shares the rules.
func (n *ruleReader) isOccurrence(name string) bool {
	return n.places[name] != nil || n.key.names[name]
}

// isElsewhere reports whether a name is that of an occurrence in other alternatives only.
func (n *ruleReader) isElsewhere(name string) bool {
	return n.places[name] == nil && n.isOccurrence(name) && name != n.key.symbol
}

// readOf returns the read of symbol.name. That of a symbol in another alternative reads a local name that is null.
func (n *ruleReader) readOf(symbol string, symbolPos diag.Pos, name string, namePos diag.Pos) (model.Read, bool) {
	if n.isElsewhere(symbol) {
		whole := strings.TrimSuffix(symbol+"."+name, "."+model.Phrase)
		if n.absent[whole] == nil {
			n.absent[whole] = n.g.AddLocal(n.p, whole, namePos)
			n.absent[whole].Generated = true
		}
		return model.Read{Occurrence: n.absent[whole].Target}, true
	}
	occurrences, ok := n.occurrences(symbol, symbolPos, name, namePos, reading)
	if !ok {
		return model.Read{}, false
	}
	for _, o := range occurrences {
		n.noteRead(o, namePos)
	}
	return model.Read{Occurrence: occurrences[0], Others: occurrences[1:]}, true
}

// A use is what a rule does with an occurrence.
type use bool

const (
	reading  use = false
	defining use = true
)

// occurrences resolves symbol.name, at each place that has the symbol. If it cannot,
// it reports why, and the result still has those places, or anywhere if they are not known either.
func (n *ruleReader) occurrences(symbol string, symbolPos diag.Pos, name string, namePos diag.Pos, u use) (found []model.Occurrence, ok bool) {
	places := n.placesOf(symbol, symbolPos)
	if places == nil {
		return []model.Occurrence{{Place: anywhere}}, false
	}
	ok = true
	for _, at := range places {
		a := n.attributeAt(at, name, namePos, u)
		found = append(found, model.Occurrence{Place: at, Attribute: a})
		ok = ok && a != nil
	}
	return found, ok
}

// attributeAt resolves a mention of an attribute at a place, or reports why not and returns nil.
func (n *ruleReader) attributeAt(at int, name string, pos diag.Pos, u use) *model.Attribute {
	s := n.p.Symbols[at]
	isGroup := at > 0 && n.p.Parts[at].Kind == ebnf.Named
	readsPosition := u == reading && slices.Contains(positional, name)
	// A symbol whose attributes are declared cannot be given one of that name by a rule that comes later.
	isSettled := isGroup || n.declared[s] && s.Attribute(name) == nil && !n.isTokenWith(s, name)
	switch {
	case name == model.Phrase || readsPosition && isSettled:
		return n.g.Positional(s, name, pos)
	case isGroup:
		found := n.d.Errorf(pos, diag.UndefinedName, "%s names a group, which has only %s to be read; name a symbol inside it", n.p.Names[at], diag.Join(positional, "and"))
		found.Suggestion = diag.Nearest(name, positional)
		return nil
	case !n.counts:
		return &model.Attribute{Symbol: s, Name: name}
	}
	return n.attribute(s, name, pos)
}

// placesOf returns the place of the production that has a name, or several that
// exclude each other. If there is none, or several at once, it reports that and returns nil.
func (n *ruleReader) placesOf(symbol string, pos diag.Pos) []int {
	places := n.places[symbol]
	switch {
	case symbol == n.key.symbol:
		return []int{0}
	case places != nil:
		return n.unlessRepeated(symbol, pos)
	case n.p.Syntax == resultProduction:
		found := n.d.Errorf(pos, diag.UndefinedName, "%s is not the start symbol, and result sees no other", symbol)
		found.Suggestion = n.p.Names[0]
	case n.key.symbol != "":
		found := n.d.Errorf(pos, diag.UndefinedName, "%s stands in no production of %s", symbol, n.key.symbol)
		found.Suggestion = n.suggest(symbol, nameList{kind: symbolsOfProduction, key: n.key}, n.key.sortedNames)
	case n.key.users > 1:
		found := n.d.Errorf(pos, diag.UndefinedName, "%s stands in none of these alternatives of %s", symbol, n.p.Left().Name)
		found.Suggestion = n.suggest(symbol, nameList{kind: symbolsOfProduction, key: n.key}, n.key.sortedNames)
	default:
		found := n.d.Errorf(pos, diag.UndefinedName, "%s does not stand in %s", symbol, n.p)
		found.Suggestion = n.nearestSymbol(symbol)
	}
	return nil
}

// unlessRepeated returns the places of a name, unless a phrase can have two of them. That is reported once.
func (n *ruleReader) unlessRepeated(symbol string, pos diag.Pos) []int {
	places := n.places[symbol]
	repeated, known := n.repeated[symbol]
	if !known {
		repeated = !n.layouts[n.p].exclusive(places)
		n.repeated[symbol] = repeated
	}
	last := places[len(places)-1]
	switch {
	case !repeated:
		return places
	case known:
	case n.p.Names[last] == ownName(n.p.Parts[last]) && n.p.Parts[last].Kind == ebnf.Symbol:
		n.d.Errorf(pos, diag.DuplicateName, "%s stands more than once in %s; number its occurrences, as in %[3]s1 and %[3]s2",
			symbol, n.p, n.p.Symbols[places[0]].Name)
	default:
		n.d.Errorf(pos, diag.DuplicateName, "%s stands more than once in %s; give each occurrence a name of its own, and use that", symbol, n.p)
	}
	return nil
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
