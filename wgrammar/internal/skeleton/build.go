package skeleton

import (
	"slices"

	"github.com/langspec/langspec/wgrammar/internal/hyper"
	"github.com/langspec/langspec/wgrammar/internal/lexicon"
	"github.com/langspec/langspec/wgrammar/internal/meta"
	"github.com/langspec/langspec/wgrammar/internal/xref"
)

// Past any of these bounds a member is called as it is written, and an equation
// passes the value at run time. That loosens the skeleton and changes no verdict.
const (
	maxPatterns = 20000
	// maxVariants bounds the patterns that one member gives rise to; one with a
	// catch-all, such as that of "NOTION option", may have maxNotions.
	maxVariants = 64
	maxNotions  = 1024
	// maxGrowth is how often a member may lead to a longer instance of itself.
	maxGrowth = 2
	// maxSize bounds a specialised pattern, in bytes.
	maxSize = 1024
)

type builder struct {
	*Skeleton
	linker   *xref.Linker
	known    map[string]*Pattern
	variants map[*hyper.Member]int
}

// Build compiles what the start notion reaches, and what some more rules reach.
// The grammar must have a start notion.
func Build(linker *xref.Linker, terminals []*lexicon.Terminal, more ...*hyper.Rule) *Skeleton {
	b := builder{&Skeleton{Language: linker.Language}, linker, map[string]*Pattern{}, map[*hyper.Member]int{}}
	root := &Pattern{Member: b.Members[0]}
	b.Patterns = []*Pattern{root}
	for _, rule := range append([]*hyper.Rule{b.Start}, more...) {
		b.use(root, xref.Link{Head: &xref.Head{Rule: rule}})
	}
	for i := 1; i < len(b.Patterns); i++ {
		for _, link := range linker.Links(b.Patterns[i].Notion) {
			b.use(b.Patterns[i], link)
		}
	}
	b.classify()
	b.derive(terminals)
	return b.Skeleton
}

// A binding is what a link says of the variables of a head.
type binding struct {
	renamed hyper.Substitution // those that are simply an argument of the pattern
	special hyper.Substitution // those, and the ones worth putting into members
	defined []xref.Equation    // the pieces that special adds
	rest    []xref.Equation
}

func (b *builder) bind(link xref.Link) binding {
	bound := binding{renamed: hyper.Substitution{}, special: hyper.Substitution{}}
	for _, piece := range link.Pieces {
		x, single := piece.Right.Single()
		y, alone := piece.Left.Single()
		_, taken := bound.special[x.Var]
		switch {
		case !single || taken:
			bound.rest = append(bound.rest, piece)
		case alone && x.Meta == y.Meta:
			bound.renamed[x.Var], bound.special[x.Var] = piece.Left, piece.Left
		case b.worthPutting(piece.Left, x.Meta):
			bound.special[x.Var], bound.defined = piece.Left, append(bound.defined, piece)
		default:
			bound.rest = append(bound.rest, piece)
		}
	}
	return bound
}

// worthPutting reports whether members should show that a variable over m is n:
// to choose their rules by it, or to keep its parts apart, since one may be
// known long before another.
func (b *builder) worthPutting(n hyper.Notion, m hyper.Meta) bool {
	_, single := n.Single()
	switch info := b.Info[m]; {
	case slices.Contains(meta.Used(n), m):
		return false
	case info.Class == meta.Finite || !info.Recursive && len(hyper.Variables(n)) > 1:
		return b.linker.Fits(n, m)
	}
	return b.linker.CatchAll(m) && (!single || b.linker.Fits(n, m))
}

// use adds the clauses for one link of a pattern.
func (b *builder) use(p *Pattern, link xref.Link) {
	bound := b.bind(link)
	switch t := link.Terminal; {
	case link.Rule != nil:
		for _, a := range link.Rule.Alternatives {
			b.clause(p, link, bound, a)
		}
	case t != nil:
		if len(t.Spellings) > 0 || t.Entry.Regexp != nil {
			if c := b.clause(p, link, bound, nil); c != nil {
				if c.Terminal = t; t.Entry.Regexp != nil && t.Key.Width() > 0 {
					c.Token = p.Notion
				}
			}
		}
		if t.Silent {
			b.clause(p, link, bound, nil)
		}
	default:
		b.clause(p, link, bound, nil)
	}
}

// clause returns nil if a metanotion has no values, so that there is no such rule.
func (b *builder) clause(p *Pattern, link xref.Link, bound binding, a *hyper.Alternative) *Clause {
	if !b.HasValues(link.Notion) || a != nil && !b.HasValues(slices.Concat(a.Notions()...)) {
		return nil
	}
	b.linker.Budget().Spend(16)
	c := &Clause{Index: int32(len(b.Clauses)), Pattern: p, Alternative: a}
	b.Clauses, p.Clauses = append(b.Clauses, c), append(p.Clauses, c)
	slots := map[hyper.Var]hyper.Var{}
	place := func(n hyper.Notion) hyper.Notion {
		n = slices.Clone(n)
		for i, it := range n {
			if !it.IsVar() {
				continue
			}
			if _, ok := slots[it.Var]; !ok {
				slots[it.Var], c.Slots = hyper.Var(len(c.Slots)), append(c.Slots, it.Meta)
			}
			n[i].Var = slots[it.Var]
		}
		return n
	}
	place(p.Notion)
	if a != nil {
		for _, m := range a.Members {
			written := m.Notion.Shift(p.Arity)
			n := bound.special.Apply(written)
			if !b.admits(n, m, p) {
				n = bound.renamed.Apply(written)
			}
			canonical, args := place(n).Canonical()
			c.Calls = append(c.Calls, Call{Member: m, Pattern: b.pattern(canonical, m, p), Args: args})
		}
	}
	for _, piece := range bound.defined {
		if _, used := slots[piece.Right[0].Var]; used || !b.linker.Fits(piece.Left, piece.Right[0].Meta) {
			c.Equations = append(c.Equations, b.equation(piece.Left, place(piece.Right)))
		}
	}
	for _, piece := range bound.rest {
		if right := place(bound.special.Apply(piece.Right)); !slices.Equal(piece.Left, right) {
			c.Equations = append(c.Equations, b.equation(piece.Left, right))
		}
	}
	if link.Guarded {
		c.Equations = append(c.Equations, Equation{Sides: [2]hyper.Notion{p.Notion}, Guard: true})
	}
	if a != nil {
		c.Values = hyper.Substitution{}
		for _, v := range hyper.Variables(link.Notion) {
			c.Values[v.Var] = place(bound.special.Apply(hyper.Notion{v}.Shift(p.Arity)))
		}
	}
	return c
}

func (b *builder) equation(left, right hyper.Notion) Equation {
	e := Equation{Sides: [2]hyper.Notion{left, right}}
	for i, side := range e.Sides {
		x, single := side.Single()
		e.Implied[i] = single && b.linker.Fits(e.Sides[1-i], x.Meta)
	}
	return e
}

// admits reports whether a member of a pattern may be specialised to n.
func (b *builder) admits(n hyper.Notion, m *hyper.Member, caller *Pattern) bool {
	canonical, _ := n.Canonical()
	if _, ok := b.known[canonical.Key()]; ok {
		return true
	}
	growth := 0
	for p := caller; p != nil; p = p.parent {
		if p.Member == m && p.Notion.Size() < n.Size() {
			growth++
		}
	}
	most := maxVariants
	if slices.ContainsFunc(meta.Used(m.Notion), b.linker.CatchAll) {
		most = maxNotions
	}
	return len(b.Patterns) < maxPatterns && b.variants[m] < most && growth <= maxGrowth && n.Size() <= maxSize &&
		b.linker.Budget().Err() == nil
}

func (b *builder) pattern(canonical hyper.Notion, m *hyper.Member, caller *Pattern) *Pattern {
	key := canonical.Key()
	p, ok := b.known[key]
	if !ok {
		p = &Pattern{Index: int32(len(b.Patterns)), Notion: canonical, Arity: canonical.Width(), Member: m, parent: caller}
		b.known[key], b.Patterns = p, append(b.Patterns, p)
		b.variants[m]++
	}
	return p
}
