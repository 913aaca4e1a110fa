package skeleton

import (
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

// maxCases bounds the clauses that one alternative becomes for one pattern.
const maxCases = 8

// A binding is what a link says of the variables of a head. If the pattern
// "TAG name list" uses "NOTION list", the one piece is TAG name = NOTION. That
// defines NOTION, so the members are specialised to it, and no equation is left.
type binding struct {
	renamed hyper.Substitution // the variables that are simply an argument of the pattern
	special hyper.Substitution // those, and the ones whose values are put into the members
	defined []xref.Equation    // the pieces that gave those values
	rest    []xref.Equation    // the pieces that are left to the solver
}

// A use is a link of a pattern. The pattern's variables are numbered first, then the head's.
type use struct {
	*builder
	xref.Link
	pattern *Pattern
}

// selects reports whether an item is an infinite variable of the head whose
// value chooses the rules that the members use, as NOTION does in "NOTION list".
func (u use) selects(it hyper.Item) bool {
	if !it.IsVar() || int(it.Var) < u.pattern.Arity || u.Info[it.Meta].Class == meta.Finite {
		return false
	}
	return u.linker.Selects(u.Rule, it.Var-hyper.Var(u.pattern.Arity))
}

// bindings returns one binding or, for "where A and B and C", one for each way to split it.
func (u use) bindings() []binding {
	for i, piece := range u.Pieces {
		if len(piece.Right) < 2 || !slices.ContainsFunc(piece.Right, u.selects) {
			continue
		}
		cases, ok := u.cases(piece)
		if !ok {
			u.Loose = true
			continue
		}
		var all []binding
		for _, s := range cases {
			// The piece is replaced by one for each variable that the case defines, and by what is left of it.
			pieces := slices.Delete(slices.Clone(u.Pieces), i, i+1)
			rest, ok := u.linker.Cut(xref.Equation{Left: piece.Left, Right: s.Apply(piece.Right)})
			for _, v := range hyper.Variables(piece.Right) {
				if n, ok := s[v.Var]; ok {
					pieces = append(pieces, xref.Equation{Left: n, Right: hyper.Notion{v}})
				}
			}
			if ok {
				all = append(all, u.bind(append(pieces, rest...)))
			}
		}
		return all
	}
	return []binding{u.bind(u.Pieces)}
}

// cases splits an equation, if every case that can lead anywhere splits it between its variables.
func (u use) cases(piece xref.Equation) (cases []hyper.Substitution, ok bool) {
	fresh := -1 // the first free variable number; without one, no case cuts inside a value
	if u.futile != nil {
		fresh = u.pattern.Arity + len(u.Rule.Vars)
	}
	for _, s := range u.linker.Cases(piece, u.selects, fresh) {
		switch {
		case s == nil:
			return nil, false
		case !u.linker.HasSegments(slices.Collect(maps.Values(s))...):
			cases = append(cases, s)
		case u.futile == nil || !u.futile(u.Rule, s, u.pattern.Arity):
			return nil, false
		}
	}
	return cases, len(cases) <= maxCases
}

// bind sorts the pieces of a link into those that define a variable of the head, and the rest.
func (u use) bind(pieces []xref.Equation) binding {
	bound := binding{renamed: hyper.Substitution{}, special: hyper.Substitution{}}
	for _, piece := range pieces {
		x, single := piece.Right.Single()
		y, alone := u.linker.Plain(piece.Left).Single()
		_, taken := bound.special[x.Var]
		switch {
		case !single || taken || int(x.Var) < u.pattern.Arity:
			bound.rest = append(bound.rest, piece)
		case alone && x.Meta == y.Meta:
			bound.renamed[x.Var], bound.special[x.Var] = piece.Left, piece.Left
		case u.worthPutting(piece.Left, x):
			bound.special[x.Var] = piece.Left
			bound.defined = append(bound.defined, piece)
		default:
			bound.rest = append(bound.rest, piece)
		}
	}
	return bound
}

// worthPutting reports whether members should show that a variable is n: to
// choose their rules by it, or to keep its parts apart, since one may be known
// long before another.
func (u use) worthPutting(n hyper.Notion, x hyper.Item) bool {
	_, single := n.Single()
	switch info := u.Info[x.Meta]; {
	case info.Class == meta.Finite:
		return u.linker.Fits(n, x.Meta)
	case u.selects(x):
		return !single || u.linker.Fits(n, x.Meta)
	default:
		return !info.Recursive && len(hyper.Variables(n)) > 1 && !u.linker.CatchAll(x.Meta) && u.linker.Fits(n, x.Meta)
	}
}

// narrowed returns a member with what is still known of the catch-alls that it has kept.
func (u use) narrowed(n hyper.Notion, bound binding) hyper.Notion {
	n = slices.Clone(n)
	for _, piece := range slices.Concat(bound.defined, bound.rest) {
		for at, x := range piece.Right {
			if !slices.Contains(n, x) || len(piece.Left) == 0 || !u.selects(x) {
				continue
			}
			narrow := x
			narrow.Meta = u.linker.Narrow(x.Meta, piece.Left, at == 0 && n[0] == x)
			n = hyper.Substitution{x.Var: {narrow}}.Apply(n)
		}
	}
	return n
}
