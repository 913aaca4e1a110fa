package skeleton

import (
	"slices"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

// maxCases bounds the clauses that one alternative becomes for one pattern.
const maxCases = 8

// A use is a pattern together with one of its links. The pattern's variables are
// numbered first, then those of the rule or symbol, which is called the head.
type use struct {
	*builder
	xref.Link
	pattern *Pattern
}

// A binding is what a link says of the variables of a head. If the pattern
// "TAG name list" uses "NOTION list", the one piece is TAG name = NOTION. That
// defines NOTION, so the members are specialised to it, and no equation is left.
type binding struct {
	renamed     hyper.Substitution // the variables that are simply an argument of the pattern
	specialised hyper.Substitution // those, and the ones whose values are put into the members
	definitions []xref.Equation    // the pieces that gave those values
	rest        []xref.Equation    // the pieces that are left to the solver
}

func (u use) isOfHead(v hyper.Var) bool { return int(v) >= u.pattern.Arity }

// selects reports whether an item is an infinite variable of the head whose
// value chooses the rules that the members use, as NOTION does in "NOTION list".
func (u use) selects(it hyper.Item) bool {
	if !it.IsVar() || !u.isOfHead(it.Var) || u.Info[it.Meta].Class == meta.Finite {
		return false
	}
	return u.linker.Selects(u.Rule, it.Var-hyper.Var(u.pattern.Arity))
}

// bindings returns one binding or, for "where A and B and C", one for each way
// to split it. Only the first piece that can be split is.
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
			if pieces, solvable := u.piecesInCase(i, s); solvable {
				all = append(all, u.bind(pieces))
			}
		}
		return all
	}
	return []binding{u.bind(u.Pieces)}
}

// cases splits an equation, if every case that can lead anywhere splits it
// between its variables. A case that cuts inside a value cannot become a clause:
// it must be proved futile, or the equation stays whole.
func (u use) cases(piece xref.Equation) (cases []hyper.Substitution, ok bool) {
	fresh := xref.NoSegments
	if u.futile != nil {
		fresh = hyper.Var(u.pattern.Arity + len(u.Rule.Vars))
	}
	for _, s := range u.linker.Cases(piece, u.selects, fresh) {
		switch {
		case s == nil:
			return nil, false
		case !u.linker.CutsInside(s):
			cases = append(cases, s)
		case u.futile == nil || !u.futile(u.Rule, s, u.pattern.Arity):
			return nil, false
		}
	}
	return cases, len(cases) <= maxCases
}

// piecesInCase returns the pieces of the link, with piece i replaced by one for
// each variable that a case defines, and by what is then left of it.
func (u use) piecesInCase(i int, s hyper.Substitution) (pieces []xref.Equation, solvable bool) {
	split := u.Pieces[i]
	pieces = slices.Delete(slices.Clone(u.Pieces), i, i+1)
	for _, v := range hyper.Variables(split.Right) {
		if value, defined := s[v.Var]; defined {
			pieces = append(pieces, xref.Equation{Left: value, Right: hyper.Notion{v}})
		}
	}
	remainder, solvable := u.linker.Cut(xref.Equation{Left: split.Left, Right: s.Apply(split.Right)})
	return append(pieces, remainder...), solvable
}

// bind sorts the pieces of a link into those that define a variable of the head, and the rest.
func (u use) bind(pieces []xref.Equation) binding {
	bound := binding{renamed: hyper.Substitution{}, specialised: hyper.Substitution{}}
	for _, piece := range pieces {
		variable, isVariable := piece.Right.Single()
		argument, isArgument := u.linker.Plain(piece.Left).Single()
		_, hasValue := bound.specialised[variable.Var]
		switch {
		case !isVariable || hasValue || !u.isOfHead(variable.Var):
			// It defines nothing: its right side is not a variable of the head that is still free.
			bound.rest = append(bound.rest, piece)
		case isArgument && variable.Meta == argument.Meta:
			// MODE = MODE' only gives an argument another name.
			bound.renamed[variable.Var] = piece.Left
			bound.specialised[variable.Var] = piece.Left
		case u.isWorthSpecialising(variable, piece.Left):
			bound.specialised[variable.Var] = piece.Left
			bound.definitions = append(bound.definitions, piece)
		default:
			bound.rest = append(bound.rest, piece)
		}
	}
	return bound
}

// isWorthSpecialising reports whether the members should show the value of a variable.
func (u use) isWorthSpecialising(variable hyper.Item, value hyper.Notion) bool {
	info := u.Info[variable.Meta]
	_, isOneVariable := value.Single()
	switch {
	case info.Class == meta.Finite:
		// This makes only finitely many patterns.
		return u.linker.Fits(value, variable.Meta)
	case u.selects(variable):
		// The members choose their rules by the value.
		return !isOneVariable || u.linker.Fits(value, variable.Meta)
	}
	// A tuple such as "SORT MOID" for SOID is kept in its parts, since one may be known long before another.
	isTuple := !info.Recursive && len(hyper.Variables(value)) > 1
	return isTuple && !u.linker.CatchAll(variable.Meta) && u.linker.Fits(value, variable.Meta)
}

// narrowed returns a member in which each catch-all that was not specialised
// ranges only over what the pattern can give it. See [xref.Linker.Narrow].
func (u use) narrowed(member hyper.Notion, bound binding) hyper.Notion {
	member = slices.Clone(member)
	for _, piece := range slices.Concat(bound.definitions, bound.rest) {
		// The pattern's side of the piece is all that a variable on the other side can hold.
		for at, variable := range piece.Right {
			if !slices.Contains(member, variable) || len(piece.Left) == 0 || !u.selects(variable) {
				continue
			}
			leading := at == 0 && member[0] == variable
			narrow := hyper.Item{Var: variable.Var, Meta: u.linker.Narrow(variable.Meta, piece.Left, leading)}
			member = hyper.Substitution{variable.Var: {narrow}}.Apply(member)
		}
	}
	return member
}
