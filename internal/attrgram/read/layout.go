package read

import (
	"cmp"
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/ebnf"
)

// A layout says where the places of a written production stand in its right side. In
//
//	Sum -> first=Term (op=('+' | '-') rest=Term)*
//
// the places are Sum, first, op twice (for '+' and '-'), and rest.
type layout struct {
	right  *ebnf.Expr
	spans  map[*ebnf.Expr]span
	places map[string][]int // by the name that rules use
	useful bool
}

// A span is the places from one up to, but not including, another.
type span struct{ from, to int }

func (s span) has(place int) bool { return s.from <= place && place < s.to }

// productions returns all that are written, and adds those that count to the grammar.
func (r *reader) productions() []*model.Production {
	// Where it cannot be told which productions are useful, all count.
	useful := map[int]bool{}
	groups := map[*ebnf.Expr]cfg.Symbol{}
	for i, p := range r.lowered.Productions {
		if !r.Reduced || r.g.Syntax.Useful(i) {
			useful[r.lowered.Origin(i)] = true
			useful[i] = true // for one that a reader has made up, which has no origin
		}
		for k, part := range r.lowered.Parts[i] {
			groups[part] = p.Right[k]
		}
	}
	var all []*model.Production
	for i, written := range r.Concrete.Written {
		p := r.layOut(i, written.Production, groups)
		all = append(all, p)
		if useful[i] {
			r.layouts[p].useful = true
			r.countedProductions++
			r.g.AddProduction(p)
			for _, s := range p.Symbols {
				r.inUse[s.Index] = true
			}
		}
	}
	return all
}

// layOut returns a written production with its places. Groups has the helper of each named group.
func (r *reader) layOut(index int, written ebnf.Production, groups map[*ebnf.Expr]cfg.Symbol) *model.Production {
	p := &model.Production{Syntax: index, Pos: written.Pos, Right: written.Right}
	l := &layout{right: written.Right, spans: map[*ebnf.Expr]span{}, places: map[string][]int{}}
	r.layouts[p] = l
	addPlace := func(e *ebnf.Expr, symbol cfg.Symbol, name string) {
		l.places[name] = append(l.places[name], len(p.Symbols))
		p.Symbols = append(p.Symbols, r.g.Symbol(symbol))
		p.Names = append(p.Names, name)
		p.Parts = append(p.Parts, e)
	}
	var visit func(e *ebnf.Expr, name string)
	visit = func(e *ebnf.Expr, name string) {
		from := len(p.Symbols)
		switch {
		case e.IsSymbol():
			addPlace(e, r.Concrete.Symbol(e), cmp.Or(name, ownName(e)))
		case e.NamesGroup():
			addPlace(e, groups[e], e.Text)
			visit(e.Items[0], "")
		case e.Kind == ebnf.Named:
			visit(e.Items[0], e.Text)
		case e.Meaning == nil:
			for _, item := range e.Items {
				visit(item, name)
			}
		}
		l.spans[e] = span{from, len(p.Symbols)}
	}
	visit(written.Left, "")
	visit(written.Right, "")

	// An occurrence that has been given a name still answers to its own, unless another place has that.
	aliases := map[string][]int{}
	for place, e := range p.Parts {
		if e.IsSymbol() && l.places[ownName(e)] == nil {
			aliases[ownName(e)] = append(aliases[ownName(e)], place)
		}
	}
	maps.Copy(l.places, aliases)
	return p
}

// ownName returns a name as it is written, and a literal with its quotes.
func ownName(e *ebnf.Expr) string {
	if e.Kind == ebnf.Symbol {
		return e.Text
	}
	return e.String()
}

// holdsAny reports whether an expression has one of some places in it. They are in ascending order.
func (l *layout) holdsAny(e *ebnf.Expr, places []int) bool {
	s := l.spans[e]
	first, _ := slices.BinarySearch(places, s.from)
	return first < len(places) && s.has(places[first])
}

// exclusive reports whether some places are all in different alternatives, so that a phrase has at most one of them.
func (l *layout) exclusive(places []int) bool {
	if len(places) == 1 {
		return true
	}
	apart := places[0] != 0
	l.right.Walk(func(e *ebnf.Expr) bool {
		if !apart || !l.holdsAny(e, places) {
			return false
		}
		holders := 0
		if e.NamesGroup() && slices.Contains(places, l.spans[e].from) {
			holders++
		}
		for _, item := range e.Items {
			if l.holdsAny(item, places) {
				holders++
			}
		}
		apart = holders <= 1 || e.Kind == ebnf.Choice
		return apart
	})
	return apart
}

func placesOf(occurrences []model.Occurrence) []int {
	places := make([]int, len(occurrences))
	for i, o := range occurrences {
		places[i] = o.Place
	}
	return places
}
