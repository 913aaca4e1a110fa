package generate

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
)

// listShape describes a nonterminal whose phrases are sequences of items. A
// link is a production that adds an item to a list, such as L -> L ',' X.
type listShape struct {
	links []int32 // empty if the nonterminal is no list
	grows direction
}

// direction says at which end of its links a list has the rest of itself.
type direction uint8

const (
	rightwards direction = iota // L -> L X
	leftwards                   // L -> X L
	bothWays                    // S -> S ';' S, where every other production is an item
)

// item is what one link adds to a list, or the phrase with which the list starts.
type item struct {
	production int32 // that it came from, or -1
	parts      []*phrase
}

// findListShape tells a list by its productions: all but two at most are links, of one direction.
func (g *source) findListShape(symbol cfg.Symbol) listShape {
	const mostStarts = 2
	var links [bothWays + 1][]int32
	for _, p := range g.Alternatives(symbol) {
		right := g.right(p)
		if len(right) < 2 || g.Length(right...) > maxTokens {
			continue
		}
		inside := slices.Contains(right[1:len(right)-1], symbol)
		switch first, last := right[0] == symbol, right[len(right)-1] == symbol; {
		case inside:
		case first && last:
			links[bothWays] = append(links[bothWays], p)
		case first:
			links[rightwards] = append(links[rightwards], p)
		case last:
			links[leftwards] = append(links[leftwards], p)
		}
	}
	if len(links[bothWays]) == 1 {
		return listShape{links[bothWays], bothWays}
	}
	for _, grows := range []direction{rightwards, leftwards} {
		if len(links[grows]) > 0 && len(g.Alternatives(symbol))-len(links[grows]) <= mostStarts {
			return listShape{links[grows], grows}
		}
	}
	return listShape{}
}

func (g *source) listShape(symbol cfg.Symbol) *listShape { return &g.shapes[symbol.Index()].list }

func (g *source) isList(symbol cfg.Symbol) bool {
	return !symbol.IsTerminal() && len(g.listShape(symbol).links) > 0
}

func (g *source) isLink(p *phrase) bool {
	return g.listShape(p.symbol).has(p.production)
}

// has reports whether a production is one of the links, which are in ascending order.
func (shape *listShape) has(production int32) bool {
	_, isLink := slices.BinarySearch(shape.links, production)
	return isLink
}

// list is a phrase that is taken apart into its items, in the order of the text.
type list struct {
	symbol cfg.Symbol
	items  []item
	// start is the innermost phrase, if that holds no item: ε, or the bracket of Rest -> ')'.
	start *phrase
}

// itemAt returns the item that a node of a list adds.
func (g *source) itemAt(p *phrase) item {
	switch grows := g.listShape(p.symbol).grows; {
	case grows == bothWays:
		return item{-1, []*phrase{p}}
	case !g.isLink(p):
		return item{p.production, p.children}
	case grows == leftwards:
		return item{p.production, p.children[:len(p.children)-1]}
	}
	return item{p.production, p.children[1:]}
}

// open takes a list apart.
func (g *source) open(p *phrase) list {
	l := list{symbol: p.symbol}
	grows := g.listShape(p.symbol).grows
	if grows == bothWays {
		if !g.isLink(p) {
			return list{symbol: p.symbol, items: []item{{-1, []*phrase{p}}}}
		}
		l.items = slices.Concat(g.open(p.children[0]).items, g.open(p.children[len(p.children)-1]).items)
		return l
	}
	for g.isLink(p) {
		l.items = append(l.items, g.itemAt(p))
		if grows == leftwards {
			p = p.children[len(p.children)-1]
		} else {
			p = p.children[0]
		}
	}
	if slices.ContainsFunc(p.children, func(child *phrase) bool { return !g.isKeyword(child.symbol) }) {
		l.items = append(l.items, item{p.production, p.children})
	} else {
		l.start = p
	}
	if grows == rightwards {
		slices.Reverse(l.items)
	}
	return l
}

// close puts a list together. It returns nil if the list cannot be empty and is.
func (d *drawer) close(l list) *phrase {
	shape := d.listShape(l.symbol)
	items := slices.Clone(l.items)
	if shape.grows == leftwards {
		slices.Reverse(items)
	}
	whole := l.start
	for _, it := range items {
		if whole == nil {
			whole = d.firstOfList(l.symbol, it)
			continue
		}
		link := it.production
		if !shape.has(link) {
			link = pick(d.dice, shape.links)
		}
		if shape.grows == leftwards {
			whole = d.refill(link, append(slices.Clip(it.parts), whole))
		} else {
			whole = d.refill(link, append([]*phrase{whole}, it.parts...))
		}
	}
	return whole
}

// firstOfList returns the list of one item.
func (d *drawer) firstOfList(symbol cfg.Symbol, it item) *phrase {
	shape := d.listShape(symbol)
	if shape.grows == bothWays {
		return it.parts[0]
	}
	l := lottery[int32]{winner: int32(d.ShortestProduction(symbol))}
	for _, p := range d.someAlternatives(symbol) {
		if !shape.has(p) && len(d.right(p)) > 0 && d.extra(p) < maxTokens {
			l.offer(d.dice, p, 1)
			if p == it.production {
				return d.node(p, it.parts)
			}
		}
	}
	return d.refill(l.winner, it.parts)
}

// with returns the list with more items at a position.
func (l list) with(at int, items ...item) list {
	l.items = slices.Concat(l.items[:at], items, l.items[at:])
	return l
}

// newItem makes an item for a list. One of its parts comes from makePart, which may return nil.
func (d *drawer) newItem(symbol cfg.Symbol, makePart func(cfg.Symbol) *phrase) (it item, ok bool) {
	shape := d.listShape(symbol)
	link := pick(d.dice, shape.links)
	for tries := 0; tries < 4 && !d.allows(link); tries++ {
		link = pick(d.dice, shape.links)
	}
	slots := d.right(link)
	if shape.grows == leftwards {
		slots = slots[:len(slots)-1]
	} else {
		slots = slots[1:]
	}
	i := d.pickIndex(len(slots), func(i int) bool { return !d.isKeyword(slots[i]) })
	if i < 0 { // the link has only keywords, as in Code -> Code 'add'
		return item{production: link}, true
	}
	part := makePart(slots[i])
	return item{link, []*phrase{part}}, part != nil
}

// mapItem returns an item with each of its parts changed, keywords apart.
func (g *source) mapItem(it item, change func(*phrase) *phrase) item {
	parts := slices.Clone(it.parts)
	for i, part := range parts {
		if !g.isKeyword(part.symbol) {
			parts[i] = change(part)
		}
	}
	return item{it.production, parts}
}
