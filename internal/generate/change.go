package generate

import (
	"slices"
	"strconv"

	"github.com/langspec/langspec/internal/cfg"
)

// changer makes a sentence from another, which is the host of its drawer. Each
// of its changes returns the new tree, or nil if it does not apply.
type changer struct {
	drawer
	// donor returns another program that has to do with the host, or nil.
	donor func() outline
}

// changes has each kind of change, with its share.
var changes = []struct {
	apply func(*changer) *phrase
	share int
}{
	{(*changer).redraw, 10},
	{(*changer).retoken, 10},
	{(*changer).replaceOperand, 8},
	{(*changer).wrap, 10},
	{(*changer).cut, 8},
	{(*changer).reproduce, 8},
	{(*changer).bringIn, 4},
	{(*changer).graft, 8},
	{(*changer).exchange, 6},
	{(*changer).swap, 3},
	{(*changer).move, 5},
	{(*changer).renamePhrase, 3},
	{(*changer).extendName, 1},
	{(*changer).numberApart, 2},
	{(*changer).addItem, 20},
	{(*changer).repeatItem, 10},
	{(*changer).useName, 16},
	{(*changer).introduce, 8},
	{(*changer).lengthenLists, 6},
	{(*changer).splice, 10},
	{(*changer).observe, 10},
}

// nudges are the changes that leave the shape of a program as it is.
var nudges = []func(*changer) *phrase{
	(*changer).retoken, (*changer).retoken, (*changer).reproduce, (*changer).reproduce, (*changer).reproduce,
	(*changer).replaceOperand, (*changer).introduce,
}

// changeByShare has each change as often as its share says.
var changeByShare = func() (list []func(*changer) *phrase) {
	for _, c := range changes {
		for range c.share {
			list = append(list, c.apply)
		}
	}
	return list
}()

// change makes one change of one of some kinds. It returns the tree as it is if none applies.
func (c *changer) change(host outline, kinds []func(*changer) *phrase) *phrase {
	const attempts = 12
	for range attempts {
		c.workOn(host)
		if root := pick(c.dice, kinds)(c); root != nil {
			return root
		}
	}
	return host.root()
}

// pickNode returns the index of a node of the host, more often a small one. Of
// a chain such as Expr -> Term -> Factor, which counts once, it may be any part.
func (c *changer) pickNode() int {
	i := c.pickAnyNode()
	if other := c.pickAnyNode(); c.host[other].size < c.host[i].size && c.chance(70) {
		return other
	}
	return i
}

func (c *changer) pickAnyNode() int {
	i := c.pickIndex(len(c.host), func(i int) bool {
		s := c.host[i]
		if s.size == 0 { // every operand may have several empty lists of operators
			return !c.observer.isOperand(c.source, s.symbol) || s.parent < 0 || c.chance(20)
		}
		return s.isNode() && s.passedOn() == nil
	})
	var l lottery[int]
	for top := c.host.topOfChain(i); ; i = int(c.host[i].parent) {
		l.offer(c.dice, i, 1)
		if i == top {
			return l.winner
		}
	}
}

// put returns the host with another phrase at a spot, or nil if that is nil or no change.
// Where precedence could take the phrase apart, it is sometimes put in brackets.
func (c *changer) put(i int, p *phrase) *phrase {
	if p == nil || p == c.host[i].phrase {
		return nil
	}
	if p.size > 1 && p.isNode() && c.Productions[p.production].Level != 0 && c.chance(35) {
		p = c.bracket(p)
	}
	return c.replace(c.host, i, p)
}

// bracket puts a phrase between two keywords, if a phrase of its symbol can have that form.
func (c *changer) bracket(p *phrase) *phrase {
	for _, production := range c.someAlternatives(p.symbol) {
		right := c.right(production)
		if len(right) == 3 && right[0].IsTerminal() && right[2].IsTerminal() && c.distance(right[1], p.symbol) == 0 {
			return c.fill(production, 0, 1, c.fit(right[1], p))
		}
	}
	return p
}

func (c *changer) redraw() *phrase {
	i := c.pickNode()
	return c.put(i, c.draw(c.host[i].symbol, c.room()))
}

func (c *changer) retoken() *phrase {
	i := c.pickSpot(c.host, c.varies)
	if i < 0 {
		return nil
	}
	return c.put(i, c.token(c.host[i].symbol))
}

// wrap draws a larger phrase around an old one: a statement gets a block, an operand an operator.
func (c *changer) wrap() *phrase {
	i := c.pickAnyNode()
	return c.put(i, c.surround(c.host[i].symbol, c.host[i].phrase, 1+c.IntN(9)))
}

// cut leaves an item out of a list, or puts in the place of a phrase one of its parts or a shortest one.
func (c *changer) cut() *phrase {
	if i := c.pickList(); i >= 0 && c.chance(40) {
		if l := c.open(c.host[i].phrase); len(l.items) > 0 {
			at := c.IntN(len(l.items))
			l.items = slices.Delete(l.items, at, at+1)
			return c.put(i, c.close(l))
		}
	}
	i := c.pickSpot(c.host, func(p *phrase) bool { return p.isNode() && p.size > c.Length(p.symbol) })
	if i < 0 {
		return nil
	}
	whole := c.host[i]
	inside := c.host[i:whole.end]
	part := c.pickSpot(inside, func(p *phrase) bool { return p.size < whole.size && p.isNode() && c.fits(whole.symbol, p, 0) })
	if part >= 0 && c.chance(60) {
		return c.put(i, c.fit(whole.symbol, inside[part].phrase))
	}
	return c.put(i, c.shortest(whole.symbol))
}

// reproduce derives a phrase by another production, and keeps its parts: a + b becomes a * b.
func (c *changer) reproduce() *phrase {
	i := c.pickAnyNode()
	old := c.host[i].core()
	symbol := c.host[i].symbol
	const deepest = 20
	for range deepest {
		var l lottery[int32]
		for _, p := range c.someAlternatives(symbol) {
			if p != old.production && c.allows(p) && c.extra(p) < maxTokens {
				l.offer(c.dice, p, c.weight(p))
			}
		}
		if l.isEmpty() {
			return nil
		}
		if right := c.right(l.winner); len(right) == 1 && !right[0].IsTerminal() {
			symbol = right[0]
			continue
		}
		return c.put(i, c.fit(c.host[i].symbol, c.refill(l.winner, old.children)))
	}
	return nil
}

// bringIn adds a phrase of a production that few kept programs have, where it needs few tokens around it.
func (c *changer) bringIn() *phrase {
	const entrants = 4
	rare := int32(-1)
	for range entrants {
		p := c.Int32N(int32(len(c.Productions)))
		if c.Useful(int(p)) && c.Length(c.right(p)...) < maxTokens && (rare < 0 || c.users[p] < c.users[rare]) {
			rare = p
		}
	}
	if rare < 0 {
		return nil
	}
	p := c.fill(rare, c.small(4), -1, nil)
	if c.chance(50) {
		if root := c.addToSomeList(func(s cfg.Symbol) *phrase { return c.embed(s, p, 0) }); root != nil {
			return root
		}
	}
	nearest := c.pickNode()
	for range entrants {
		if other := c.pickNode(); c.distance(c.host[other].symbol, p.symbol) < c.distance(c.host[nearest].symbol, p.symbol) {
			nearest = other
		}
	}
	return c.put(nearest, c.embed(c.host[nearest].symbol, p, 0))
}

// graft puts a phrase, or a part of it, into a phrase of another program.
func (c *changer) graft() *phrase {
	i := c.pickNode()
	scion := c.host[i].phrase
	if c.chance(50) {
		inside := c.host[i:c.host[i].end]
		scion = inside[c.pickSpot(inside, (*phrase).isNode)].phrase
	}
	return c.put(i, c.grafted(c.host[i].symbol, scion))
}

// grafted returns a borrowed phrase of a symbol in which one part is replaced by the scion, or nil.
func (c *changer) grafted(symbol cfg.Symbol, scion *phrase) *phrase {
	if symbol.IsTerminal() {
		return nil
	}
	borrowed := c.borrow(symbol)
	if borrowed == nil {
		return nil
	}
	o := newOutline(borrowed)
	i := c.pickSpot(o, func(p *phrase) bool { return p.size < borrowed.size && p.isNode() && c.fits(p.symbol, scion, 0) })
	if i < 0 {
		return nil
	}
	return c.replace(o, i, c.fit(o[i].symbol, scion))
}

// exchange takes a phrase of another program for one of the host.
func (c *changer) exchange() *phrase {
	i := c.pickNode()
	return c.put(i, c.borrow(c.host[i].symbol))
}

// swap lets two phrases change places.
func (c *changer) swap() *phrase {
	first := c.host.topOfChain(c.pickNode())
	a := c.host[first]
	later := c.host[a.end:]
	k := c.pickSpot(later, func(p *phrase) bool { return p.symbol == a.symbol && p != a.phrase })
	if k < 0 {
		return nil
	}
	// The earlier spot keeps its index when the later one is replaced.
	half := c.replace(c.host, int(a.end)+k, a.phrase)
	o := newOutline(half)
	if first >= len(o) || o[first].phrase != a.phrase {
		return nil
	}
	return c.replace(o, first, later[k].phrase)
}

// move copies a phrase of the host to another place.
func (c *changer) move() *phrase {
	const farthest = 4
	i := c.pickNode()
	place := c.host[i]
	k := c.pickSpot(c.host, func(p *phrase) bool {
		return p.isNode() && p.core() != place.core() && c.distance(place.symbol, p.symbol) <= farthest
	})
	if k < 0 {
		return nil
	}
	return c.put(i, c.embed(place.symbol, c.host[k].phrase, c.IntN(farthest)))
}

// renamePhrase changes the names within a phrase, so that some come to clash with or hide others.
func (c *changer) renamePhrase() *phrase {
	i := c.pickAnyNode()
	return c.put(i, c.rename(c.host[i].phrase, c.token))
}

// extendName makes one name begin with another, since a definition may compare only their beginnings.
func (c *changer) extendName() *phrase {
	i := c.pickSpot(c.host, c.isName)
	if i < 0 {
		return nil
	}
	old := c.host[i].phrase
	stem := c.knownName(old.symbol).text
	longer := leaf(old.symbol, stem+stem[len(stem)-1:])
	return c.mapTokens(c.host.root(), func(token *phrase) *phrase {
		if token.symbol == old.symbol && token.text == old.text {
			return longer
		}
		return token
	})
}

// numberApart gives all numerals different values, so that a result shows which went where.
func (c *changer) numberApart() *phrase {
	first := c.IntN(3)
	next := first
	root := c.mapTokens(c.host.root(), func(token *phrase) *phrase {
		if c.class(token.symbol) != numeral {
			return token
		}
		next++
		return leaf(token.symbol, strconv.Itoa(next))
	})
	if next < first+2 {
		return nil
	}
	return root
}
