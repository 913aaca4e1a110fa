package parser

import (
	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/limit"
)

// Sight is what the rules of a production can see of a phrase, beside what the rules of its members tell them.
type Sight struct {
	// Rules is 0 for a production without rules, and equal for two whose rules do the same.
	Rules int32
	// Spans marks the places whose text or position is read: 0 for the phrase, k for its k-th member.
	Spans []bool
}

// TreesAlike reports whether all trees of a program look the same to some rules,
// as those of [ 1 ] in JSON do to rules that never read white space. It may miss a likeness.
//
// Each phrase of the forest, and each prefix of a production, gets a number for
// what the rules see in its first derivation. If all its other derivations give
// that number too, then by induction on their height all trees are alike.
func (p *Parser) TreesAlike(one *Tree, sight func(production int32) Sight, budget *limit.Budget) (alike bool, reached *limit.Error) {
	g, reached := p.general()
	if reached != nil {
		return false, reached
	}
	f, _, reached := g.Parse(lattice(one.Tokens), budget)
	if f == nil {
		return false, reached
	}
	l := likeness{
		general: g, forest: f, sight: sight, budget: budget,
		ofNode: make([]look, f.Size()), ofPrefix: make([]look, f.Prefixes()), numbers: map[[4]int32]look{},
	}
	reached = limit.Catch(func() { alike = l.check() })
	return alike, reached
}

// A look is a number for what rules see of a part of a tree.
type look int32

const (
	unnumbered look = iota
	invisible       // the part has no rules, and none reads it
)

// A part is a phrase of the forest or, if that is 0, the first few members of a production.
type part struct {
	node       earley.Node
	prefix     earley.Prefix
	production int32
	members    int32
}

type likeness struct {
	*general
	forest           *earley.Forest
	sight            func(production int32) Sight
	budget           *limit.Budget
	ofNode, ofPrefix []look
	numbers          map[[4]int32]look
	unchecked        []part // numbered, but not yet compared with their other derivations
}

// partSteps is the cost of one derivation of a part.
const partSteps = 5

// check compares the derivations of all that the root leads to.
func (l *likeness) check() bool {
	l.number(part{node: l.forest.Root()})
	for len(l.unchecked) > 0 {
		p := l.unchecked[len(l.unchecked)-1]
		l.unchecked = l.unchecked[:len(l.unchecked)-1]
		for before, last := range l.derivations(p) {
			l.number(before)
			l.number(last)
			if l.combine(p, before, last) != *l.lookOf(p) {
				return false
			}
		}
	}
	return true
}

// derivations yields the ways to build a part: a prefix from a shorter one and a
// member, and a phrase from a whole right side and the zero part.
func (l *likeness) derivations(p part) func(yield func(before, last part) bool) {
	return func(yield func(before, last part) bool) {
		if p.node == 0 {
			for before, last := range l.forest.Splits(p.prefix) {
				if !yield(part{prefix: before, production: p.production, members: p.members - 1}, part{node: last}) {
					return
				}
			}
			return
		}
		for production, right := range l.forest.Alternatives(p.node) {
			written := l.production(production)
			if !yield(part{prefix: right, production: written, members: int32(len(l.grammar.Productions[written].Right))}, part{}) {
				return
			}
		}
	}
}

// lookOf returns where the look of a part is kept. Leaves and empty prefixes share one place.
func (l *likeness) lookOf(p part) *look {
	switch {
	case p.node > 0:
		return &l.ofNode[p.node]
	case p.prefix != earley.NoPrefix:
		return &l.ofPrefix[p.prefix]
	}
	l.ofPrefix[earley.NoPrefix] = invisible
	return &l.ofPrefix[earley.NoPrefix]
}

// number gives a part the look of its first derivation, which never leads round a cycle.
func (l *likeness) number(root part) {
	for pending := []part{root}; len(pending) > 0; {
		l.budget.Charge(partSteps)
		p := pending[len(pending)-1]
		if *l.lookOf(p) != unnumbered {
			pending = pending[:len(pending)-1]
			continue
		}
		for before, last := range l.derivations(p) {
			if *l.lookOf(before) == unnumbered || *l.lookOf(last) == unnumbered {
				pending = append(pending, before, last)
			} else {
				*l.lookOf(p) = l.combine(p, before, last)
				l.unchecked = append(l.unchecked, p)
			}
			break
		}
	}
}

// The sorts of look that are made of others.
const (
	siblings  int32 = -1 - iota // two parts that have rules, under a production that has none
	withSpan                    // a look, and where its text lies
	withRules                   // the members of a phrase, and the rules of its production
)

// combine returns the look of one derivation of a part.
func (l *likeness) combine(p, before, last part) look {
	sight := l.sight(before.production)
	earlier, member := *l.lookOf(before), *l.lookOf(last)
	switch {
	case sight.Rules == 0 && member == invisible:
		return earlier
	case sight.Rules == 0 && earlier == invisible:
		return member
	case sight.Rules == 0:
		return l.intern(siblings, int32(earlier), int32(member), 0)
	case p.node != 0:
		return l.spanned(l.intern(withRules, int32(earlier), sight.Rules, 0), p.node, sight.Spans[0])
	}
	member = l.spanned(member, last.node, sight.Spans[p.members])
	if member == invisible {
		return earlier
	}
	return l.intern(p.members, int32(earlier), int32(member), 0)
}

func (l *likeness) spanned(of look, n earley.Node, isRead bool) look {
	if !isRead {
		return of
	}
	from, to := l.forest.Span(n)
	return l.intern(withSpan, int32(of), from, to)
}

func (l *likeness) intern(sort, a, b, c int32) look {
	key := [4]int32{sort, a, b, c}
	if l.numbers[key] == unnumbered {
		l.budget.Charge(10 * partSteps)
		l.numbers[key] = invisible + look(len(l.numbers)+1)
	}
	return l.numbers[key]
}
