package generate

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
)

// These are the changes that make lists longer. Most of a language's meaning
// lies in what one item does to a later one: a declaration to a use, an
// assignment to a print.

// pickList returns the index of a whole list of the host, or -1. It favours
// lists of statements, which are those whose items can show a value. A level
// of operators is a list too, but every operand has one, so it counts for little.
func (c *changer) pickList() int {
	l := lottery[int]{winner: -1}
	for i, s := range c.host {
		switch {
		case !c.isList(s.symbol) || !c.host.isOutermost(i):
		case c.observer.passesThrough(s.symbol):
			l.offer(c.dice, i, 40)
		case !c.isLink(s.phrase) && (c.observer.isOperand(c.source, s.symbol) || c.host.topOfChain(i) != i):
			l.offer(c.dice, i, 2)
		default:
			l.offer(c.dice, i, 8)
		}
	}
	return l.winner
}

// pickPosition returns a place for a new item, mostly the end.
func (c *changer) pickPosition(l list) int {
	if c.chance(65) {
		return len(l.items)
	}
	return c.IntN(len(l.items) + 1)
}

// addToSomeList adds an item, of which makePart makes a part.
func (c *changer) addToSomeList(makePart func(cfg.Symbol) *phrase) *phrase {
	i := c.pickList()
	if i < 0 {
		return nil
	}
	it, ok := c.newItem(c.host[i].symbol, makePart)
	if !ok {
		return nil
	}
	l := c.open(c.host[i].phrase)
	return c.replace(c.host, i, c.close(l.with(c.pickPosition(l), it)))
}

// addItem adds an item that is about a phrase of the host, or is borrowed, or is new.
func (c *changer) addItem() *phrase {
	return c.addToSomeList(func(symbol cfg.Symbol) (part *phrase) {
		switch roll := c.IntN(100); {
		case symbol.IsTerminal():
		case roll < 45:
			old := c.host[c.pickAnyNode()].phrase
			if c.chance(30) {
				old = c.tweak(old)
			}
			if c.chance(60) {
				part = c.grafted(symbol, old)
			} else {
				part = c.embed(symbol, old, c.small(7))
			}
		case roll < 72:
			part = c.borrow(symbol)
		}
		if part == nil {
			part = c.draw(symbol, 2+c.room())
		}
		return part
	})
}

// repeatItem repeats an item, mostly with one change.
func (c *changer) repeatItem() *phrase {
	i := c.pickList()
	if i < 0 {
		return nil
	}
	l := c.open(c.host[i].phrase)
	models := l.items
	if c.chance(30) { // from another scope
		other := c.pickSpot(c.host, func(p *phrase) bool { return p.symbol == l.symbol })
		models = c.open(c.host[other].phrase).items
	}
	if len(models) == 0 {
		return nil
	}
	it := pick(c.dice, models)
	switch roll := c.IntN(100); {
	case roll < 70:
		it = c.mapItem(it, c.tweak)
	case roll < 85:
		it = c.mapItem(it, func(p *phrase) *phrase { return c.rename(p, c.nameOrFresh) })
	}
	return c.replace(c.host, i, c.close(l.with(c.pickPosition(l), it)))
}

func (c *changer) nameOrFresh(terminal cfg.Symbol) *phrase {
	if old := c.knownName(terminal); old != nil && c.chance(40) {
		return old
	}
	return c.freshName(terminal)
}

// useName adds a small item that mentions a name of the host, by any production.
func (c *changer) useName() *phrase {
	i := c.pickSpot(c.host, func(p *phrase) bool { return c.class(p.symbol) == name })
	if i < 0 {
		return nil
	}
	swarm := c.swarm
	c.swarm = nil
	defer func() { c.swarm = swarm }()
	mention := func(symbol cfg.Symbol) *phrase { return c.embed(symbol, c.host[i].phrase, c.IntN(5)) }
	if c.observer.hasLists() || c.chance(50) {
		return c.addToSomeList(mention)
	}
	// In a language of expressions, a use takes the place of an operand.
	const smallOperand = 2
	operand := c.pickSpot(c.host, func(p *phrase) bool { return p.isNode() && p.size <= smallOperand })
	if operand < 0 {
		return nil
	}
	return c.put(operand, mention(c.host[operand].symbol))
}

// lengthenLists adds an item to two lists at once, as parameters and their arguments need.
func (c *changer) lengthenLists() *phrase {
	var lists []int
	for i, s := range c.host {
		// An operand is also a list of one, at each level of operators. Only the outermost level counts.
		if c.isList(s.symbol) && c.host.isOutermost(i) && !c.observer.passesThrough(s.symbol) && !c.observer.isOperand(c.source, s.symbol) {
			lists = append(lists, i)
		}
	}
	if len(lists) < 2 {
		return nil
	}
	c.Shuffle(len(lists), func(i, j int) { lists[i], lists[j] = lists[j], lists[i] })
	if c.chance(75) {
		lists = lists[:2]
	}
	// Going from the last to the first keeps the indexes of those to come.
	slices.Sort(lists)
	o := c.host
	for _, i := range slices.Backward(lists) {
		it, _ := c.newItem(o[i].symbol, func(symbol cfg.Symbol) *phrase {
			part := c.draw(symbol, 0)
			if c.chance(50) {
				return c.rename(part, c.freshName)
			}
			return part
		})
		l := c.open(o[i].phrase)
		o = newOutline(c.replace(o, i, c.close(l.with(len(l.items), it))))
	}
	return o.root()
}

// splice joins the host with another program. Mostly the end of the host moves
// into a scope of the other, so that it runs among the other's names.
func (c *changer) splice() *phrase {
	donor := c.donor()
	if donor == nil {
		return nil
	}
	root := c.host.root()
	other := newOutline(c.rename(donor.root(), c.nameOrFresh))
	from := c.pickIndex(len(c.host), func(i int) bool {
		s := c.host[i]
		return c.isList(s.symbol) && !c.isInsideList(c.host, i) && (c.observer.passesThrough(s.symbol) || !c.observer.hasLists())
	})
	if from < 0 || c.chance(35) {
		return c.merge(root, other.root())
	}
	own := c.open(c.host[from].phrase)
	to := c.pickIndex(len(other), func(i int) bool {
		return other[i].symbol == own.symbol && other.isOutermost(i) && c.isInsideList(other, i)
	})
	if to < 0 || len(own.items) == 0 {
		return c.merge(root, other.root())
	}
	staying := len(own.items) - 1
	if c.chance(25) {
		staying = c.IntN(len(own.items))
	}
	scope := c.open(other[to].phrase)
	receiver := c.replace(other, to, c.close(scope.with(c.pickPosition(scope), own.items[staying:]...)))
	own.items = own.items[:staying]
	if rest := c.close(own); rest != nil {
		return c.merge(c.replace(c.host, from, rest), receiver)
	}
	return c.merge(root, receiver) // the list cannot be empty, so the items are copied
}

func (g *source) isInsideList(o outline, i int) bool {
	for above := o[i].parent; above >= 0; above = o[above].parent {
		if g.isList(o[above].symbol) {
			return true
		}
	}
	return false
}

// merge joins two phrases of one symbol, list by list. Where they have no list
// in common, the first takes the place of a part of the second.
func (c *changer) merge(a, b *phrase) *phrase {
	switch {
	case a.isToken():
		return a
	case c.isList(a.symbol) && !c.observer.isOperand(c.source, a.symbol):
		l := c.open(a)
		if whole := c.close(l.with(len(l.items), c.open(b).items...)); whole != nil {
			return whole
		}
		return a
	case a.size == 0:
		return b
	case a.production == b.production && !c.observer.isOperand(c.source, a.symbol):
		children := make([]*phrase, len(a.children))
		for i := range children {
			children[i] = c.merge(a.children[i], b.children[i])
		}
		return c.node(a.production, children)
	}
	o := newOutline(b)
	i := c.pickSpot(o, func(p *phrase) bool { return p.size < b.size && p.isNode() && c.fits(p.symbol, a, bracketing) })
	if i < 0 {
		return a
	}
	return c.replace(o, i, c.fit(o[i].symbol, a))
}
