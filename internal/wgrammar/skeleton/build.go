package skeleton

import (
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/lexicon"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

// Past any of these bounds a member is called as it is written, and an equation
// passes the value at run time. That loosens the skeleton and changes no verdict.
const (
	// basePatterns and patternsPerMember bound the patterns in all.
	basePatterns, patternsPerMember = 2000, 8
	// maxVariants bounds the patterns that one member gives rise to; one with a
	// catch-all, such as that of "NOTION option", may have maxNotions.
	maxVariants = 64
	maxNotions  = 1024
	// maxGrowth bounds growth.
	maxGrowth = 2
	// maxSize bounds a specialised pattern, in bytes.
	maxSize = 1024
)

type builder struct {
	*Skeleton
	linker   *xref.Linker
	futile   Futile
	variants map[*hyper.Member]int
}

// Futile reports whether a rule is proved to derive nothing once some of its
// variables, numbered from shift, are replaced.
type Futile func(rule *hyper.Rule, s hyper.Substitution, shift int) bool

// Build compiles what the start notion reaches. The grammar must have one.
// Given futile, which is costly and may be nil, it leaves out more of the rules
// that match only by accident.
func Build(linker *xref.Linker, terminals []*lexicon.Terminal, futile Futile) *Skeleton {
	s := explore(linker, futile, map[string]*Pattern{}, linker.Start)
	s.classify()
	s.derive(terminals)
	return s
}

// Reached returns the rules that the skeleton uses, and those that some more rules lead to.
func (s *Skeleton) Reached(linker *xref.Linker, more []*hyper.Rule) map[*hyper.Rule]bool {
	reached := map[*hyper.Rule]bool{}
	for _, c := range slices.Concat(s.Clauses, explore(linker, nil, maps.Clone(s.known), more...).Clauses) {
		if c.Alternative != nil {
			reached[c.Alternative.Rule] = true
		}
	}
	return reached
}

// explore makes the clauses of some rules, and of each pattern that they lead to and that is not yet known.
func explore(linker *xref.Linker, futile Futile, known map[string]*Pattern, rules ...*hyper.Rule) *Skeleton {
	root := &Pattern{Member: linker.Members[0]}
	b := &builder{&Skeleton{Language: linker.Language, Patterns: []*Pattern{root}, known: known}, linker, futile, map[*hyper.Member]int{}}
	for _, rule := range rules {
		use{b, xref.Link{Head: &xref.Head{Rule: rule}}, root}.add()
	}
	for i := 1; i < len(b.Patterns); i++ {
		for _, link := range linker.Links(b.Patterns[i].narrow) {
			use{b, link, b.Patterns[i]}.add()
		}
	}
	return b.Skeleton
}

// add adds the clauses for one link of a pattern.
func (u use) add() {
	for _, bound := range u.bindings() {
		switch t := u.Terminal; {
		case u.Rule != nil:
			for _, a := range u.Rule.Alternatives {
				u.clause(bound, a)
			}
		case t != nil:
			if len(t.Spellings) > 0 || t.Entry.Regexp != nil {
				if c := u.clause(bound, nil); c != nil {
					if c.Terminal = t; t.Entry.Regexp != nil && t.Key.Width() > 0 {
						c.Token = u.pattern.Notion
					}
				}
			}
			if t.Silent {
				u.clause(bound, nil)
			}
		default:
			u.clause(bound, nil)
		}
	}
}

// clause returns nil if a metanotion has no values, so that there is no such rule.
func (u use) clause(bound binding, a *hyper.Alternative) *Clause {
	if !u.HasValues(u.Notion) || a != nil && !u.HasValues(slices.Concat(a.Notions()...)) {
		return nil
	}
	u.linker.Budget().Spend(128)
	p := u.pattern
	c := &Clause{Index: int32(len(u.Clauses)), Pattern: p, Alternative: a}
	u.Clauses, p.Clauses = append(u.Clauses, c), append(p.Clauses, c)
	slots := map[hyper.Var]hyper.Var{}
	place := func(n hyper.Notion) hyper.Notion {
		n = u.linker.Plain(n)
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
			n := u.narrowed(bound.special.Apply(written), bound)
			if !u.admits(n, m, p) {
				n = u.narrowed(bound.renamed.Apply(written), bound)
			}
			if len(u.Patterns) >= 2*u.maxPatterns() {
				n = u.linker.Plain(bound.renamed.Apply(written))
			}
			_, args := place(n).Canonical()
			c.Calls = append(c.Calls, Call{Member: m, Pattern: u.intern(n, m, p), Args: args})
		}
	}
	for _, piece := range bound.defined {
		if _, used := slots[piece.Right[0].Var]; used || !u.linker.Fits(u.linker.Plain(piece.Left), piece.Right[0].Meta) {
			c.Equations = append(c.Equations, u.equation(place(piece.Left), place(piece.Right)))
		}
	}
	for _, piece := range bound.rest {
		if left, right := place(piece.Left), place(bound.special.Apply(piece.Right)); !slices.Equal(left, right) {
			c.Equations = append(c.Equations, u.equation(left, right))
		}
	}
	if u.Guarded {
		c.Equations = append(c.Equations, Equation{Sides: [2]hyper.Notion{p.Notion}, Guard: true})
	}
	if a != nil {
		c.Values = hyper.Substitution{}
		for _, v := range hyper.Variables(u.Notion) {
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

func (b *builder) maxPatterns() int { return basePatterns + patternsPerMember*len(b.Members) }

// admits reports whether a member of a pattern may be specialised to n.
func (b *builder) admits(n hyper.Notion, m *hyper.Member, caller *Pattern) bool {
	canonical, _ := n.Canonical()
	if _, ok := b.known[canonical.Key()]; ok {
		return true
	}
	most := maxVariants
	if slices.ContainsFunc(meta.Used(m.Notion), b.linker.CatchAll) {
		most = maxNotions
	}
	return len(b.Patterns) < b.maxPatterns() && b.variants[m] < most && growth(n, m, caller) <= maxGrowth && n.Size() <= maxSize &&
		b.linker.Budget().Err() == nil
}

// growth counts how often, on the way to an instance of a member, some member has led to a longer instance of itself.
func growth(n hyper.Notion, m *hyper.Member, caller *Pattern) int {
	for p := caller; p != nil; p = p.parent {
		if p.Member == m {
			if p.Notion.Size() < n.Size() {
				return caller.growth + 1
			}
			break
		}
	}
	return caller.growth
}

func (b *builder) intern(n hyper.Notion, m *hyper.Member, caller *Pattern) *Pattern {
	n, args := n.Canonical()
	p, ok := b.known[n.Key()]
	if !ok {
		p = &Pattern{Index: int32(len(b.Patterns)), Notion: b.linker.Plain(n), Arity: len(args), Member: m, parent: caller, narrow: n}
		p.Metas = meta.Used(hyper.Variables(p.Notion))
		if written, _ := m.Notion.Canonical(); !slices.Equal(n, written) {
			p.growth = growth(n, m, caller)
		}
		b.known[n.Key()], b.Patterns = p, append(b.Patterns, p)
		b.variants[m]++
	}
	return p
}
