package generate

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
)

const (
	// drawingFuel is how many productions one change may choose freely. Empty and
	// unit productions use up no room, so room alone would not end a derivation.
	drawingFuel = 600
	// window is how many alternatives of a symbol are looked at, so that a draw takes no longer in a huge grammar.
	window = 48
	// noRoom asks for a shortest phrase, with nothing reused.
	noRoom = -1
	// bracketing is the distance at which a phrase still fits a place, with brackets around it.
	bracketing = 2
)

// drawer makes phrases of one syntax at random. Room is always the number of
// tokens that a phrase may have beyond the least possible.
type drawer struct {
	*source
	dice
	// host is the program that the phrases are for. They often repeat its names
	// and phrases: that is how a use comes to match a declaration.
	host outline
	// coined has the names that were drawn for the host, and that it may not have yet.
	coined []*phrase
	// lend, if not nil, returns a phrase from another program, or nil.
	lend func(cfg.Symbol) *phrase
	// swarm, if not nil, is the productions to keep to.
	swarm bitset
	fuel  int
}

// workOn starts a change of a program. The outline is nil for a new program.
func (d *drawer) workOn(host outline) {
	d.host = host
	d.coined = d.coined[:0]
	d.fuel = drawingFuel
}

// room returns the usual room for a new phrase.
func (d *drawer) room() int { return d.small(11) }

func (d *drawer) allows(production int32) bool { return d.swarm == nil || d.swarm.has(production) }

// someAlternatives returns all those of a symbol, or a stretch of very many.
func (d *drawer) someAlternatives(symbol cfg.Symbol) []int32 {
	all := d.Alternatives(symbol)
	switch {
	case d.shapes[symbol.Index()].wide && d.chance(80):
		return all[:poolSize]
	case len(all) > window:
		from := d.IntN(len(all))
		return all[from:min(from+window, len(all))]
	}
	return all
}

// draw returns a phrase of a symbol: one of the host, one that is lent, or a new one.
func (d *drawer) draw(symbol cfg.Symbol, room int) *phrase {
	if symbol.IsTerminal() {
		return d.token(symbol)
	}
	d.fuel--
	if d.fuel <= 0 || room == noRoom {
		return d.shortest(symbol)
	}
	const slack = 10 // a phrase that has run is worth some more tokens
	if old := d.reuse(symbol); old != nil && old.size <= d.Length(symbol)+room+slack {
		return old
	}
	l := lottery[int32]{winner: int32(d.ShortestProduction(symbol))}
	for _, p := range d.someAlternatives(symbol) {
		if d.extra(p) <= room && d.allows(p) {
			l.offer(d.dice, p, d.weight(p))
		}
	}
	return d.fill(l.winner, room-d.extra(l.winner), -1, nil)
}

// weight favours a production that leads on to other choices, or to a name or a number.
func (d *drawer) weight(production int32) int {
	if right := d.right(production); len(right) == 1 && !d.isKeyword(right[0]) {
		return 3
	}
	return 1
}

// shortest returns a shortest phrase.
func (d *drawer) shortest(symbol cfg.Symbol) *phrase {
	if symbol.IsTerminal() {
		return d.token(symbol)
	}
	if d.Length(symbol) == 0 {
		return d.stock.empty(d.source, symbol)
	}
	return d.fill(int32(d.ShortestProduction(symbol)), noRoom, -1, nil)
}

// reuse sometimes returns a phrase that the host or another program has.
func (d *drawer) reuse(symbol cfg.Symbol) *phrase {
	switch roll := d.IntN(100); {
	case roll < 15:
		i := d.pickSpot(d.host, func(p *phrase) bool { return p.symbol == symbol })
		if i < 0 {
			return nil
		}
		if d.chance(30) {
			return d.tweak(d.host[i].phrase)
		}
		return d.host[i].phrase
	case roll < 35:
		return d.borrow(symbol)
	}
	return nil
}

// borrow returns a phrase from another program, mostly with the host's names, or nil.
func (d *drawer) borrow(symbol cfg.Symbol) *phrase {
	if d.lend == nil {
		return nil
	}
	p := d.lend(symbol)
	if p != nil && d.chance(65) {
		return d.rename(p, d.token)
	}
	return p
}

// rename gives all mentions of each name in a phrase one other name.
func (d *drawer) rename(p *phrase, newName func(cfg.Symbol) *phrase) *phrase {
	var from, to []*phrase
	return d.mapTokens(p, func(token *phrase) *phrase {
		if !d.isName(token) {
			return token
		}
		i := slices.IndexFunc(from, func(old *phrase) bool { return old.symbol == token.symbol && old.text == token.text })
		if i < 0 {
			i = len(from)
			from = append(from, token)
			to = append(to, newName(token.symbol))
		}
		return to[i]
	})
}

// fill returns a node of a production. If at is not negative, the child there is given.
func (d *drawer) fill(production int32, room, at int, given *phrase) *phrase {
	right := d.right(production)
	children := make([]*phrase, len(right))
	for i, symbol := range right {
		if i == at {
			children[i] = given
			continue
		}
		share := room
		if room > 0 && len(right) > 1 && d.chance(50) {
			share = d.IntN(room + 1)
		}
		children[i] = d.draw(symbol, share)
		if room > 0 {
			room = max(room-(children[i].size-d.Length(symbol)), 0)
		}
	}
	return d.node(production, children)
}

// refill returns a node of a production, made as far as possible of old phrases, in their order.
func (d *drawer) refill(production int32, old []*phrase) *phrase {
	right := d.right(production)
	children := make([]*phrase, len(right))
	unused := slices.Clone(old)
	for i, symbol := range right {
		k := slices.IndexFunc(unused, func(p *phrase) bool { return p.symbol == symbol })
		if k < 0 && !symbol.IsTerminal() {
			k = slices.IndexFunc(unused, func(p *phrase) bool { return p.size > 0 && d.fits(symbol, p, 0) })
		}
		if k < 0 {
			children[i] = d.draw(symbol, 0)
			continue
		}
		children[i] = d.fit(symbol, unused[k])
		unused = slices.Delete(unused, k, k+1)
	}
	return d.node(production, children)
}

// fits reports whether a phrase, or its core, can stand for a symbol with so many tokens around it.
func (g *source) fits(symbol cfg.Symbol, p *phrase, around int) bool {
	return !g.isKeyword(p.symbol) && g.distance(symbol, p.core().symbol) <= around || p.symbol == symbol
}

// fit returns a shortest phrase of a symbol that has p or its core inside it, or nil.
func (d *drawer) fit(symbol cfg.Symbol, p *phrase) *phrase {
	if symbol != p.symbol {
		p = p.core()
	}
	if symbol == p.symbol {
		return p
	}
	if d.distance(symbol, p.symbol) == unreachable {
		return nil
	}
	via := d.routes[d.slot(p.symbol)]()[symbol.Index()]
	inner := d.fit(d.right(via.production)[via.at], p)
	return d.fill(via.production, 0, int(via.at), inner)
}

// embed returns a phrase of a symbol that has p inside it, by a random way that
// needs up to so many more tokens than the shortest way, or nil.
func (d *drawer) embed(symbol cfg.Symbol, p *phrase, detour int) *phrase {
	d.fuel--
	switch {
	case symbol == p.symbol:
		return p
	case d.distance(symbol, p.symbol) == unreachable:
		return nil
	case d.fuel > 0:
		if outer := d.surround(symbol, p, d.distance(symbol, p.symbol)+detour); outer != nil {
			return outer
		}
	}
	return d.fit(symbol, p)
}

// surround is embed by at least one production, with a bound on the tokens that the way needs.
func (d *drawer) surround(symbol cfg.Symbol, p *phrase, most int) *phrase {
	var l lottery[rightSidePart]
	for _, production := range d.someAlternatives(symbol) {
		if !d.allows(production) {
			continue
		}
		for at, part := range d.right(production) {
			way := rightSidePart{production, int32(at)}
			if distance := d.distance(part, p.symbol); distance <= most && d.around(way)+distance <= most {
				l.offer(d.dice, way, 1)
			}
		}
	}
	if l.isEmpty() {
		return nil
	}
	way := l.winner
	part := d.right(way.production)[way.at]
	detour := most - d.around(way) - d.distance(part, p.symbol)
	if d.chance(50) {
		detour /= 2
	}
	room := 0
	if d.chance(40) {
		room = d.room()
	}
	return d.fill(way.production, room, int(way.at), d.embed(part, p, detour))
}

// token draws a token of a terminal.
func (d *drawer) token(terminal cfg.Symbol) *phrase {
	v := &d.vocabulary[terminal]
	if len(v.usual) == 0 { // no text is known, and the program will not be spelt
		return leaf(terminal, "")
	}
	if v.class <= choice {
		return leaf(terminal, pick(d.dice, v.usual))
	}
	// A language whose operations are names has many that are wanted, and needs them often.
	share := 4
	if v.class == name {
		share = min(2+3*len(v.wanted), 50)
	}
	if len(v.wanted) > 0 && d.chance(share) {
		return leaf(terminal, pick(d.dice, v.wanted))
	}
	switch roll := d.IntN(100); {
	case roll < 70 && v.class == name:
		if old := d.knownName(terminal); old != nil && (d.isName(old) || d.chance(30)) {
			return old
		}
	case roll < 94:
	case roll < 97:
		return leaf(terminal, pick(d.dice, v.Plain))
	case roll < 99 && len(v.Odd) > 0:
		return leaf(terminal, pick(d.dice, v.Odd))
	case len(v.mentioned) > 0:
		return leaf(terminal, pick(d.dice, v.mentioned))
	}
	token := leaf(terminal, pick(d.dice, v.usual))
	if v.class == name {
		d.coined = append(d.coined, token)
	}
	return token
}

// knownName returns a name of the host, or one that was coined for it, or nil.
func (d *drawer) knownName(terminal cfg.Symbol) *phrase {
	i := d.pickIndex(len(d.host)+len(d.coined), func(i int) bool { return d.known(i).symbol == terminal })
	if i < 0 {
		return nil
	}
	return d.known(i)
}

func (d *drawer) known(i int) *phrase {
	if i < len(d.host) {
		return d.host[i].phrase
	}
	return d.coined[i-len(d.host)]
}

// freshName returns a name that is not yet known, if there is a plain one.
func (d *drawer) freshName(terminal cfg.Symbol) *phrase {
	for _, text := range d.vocabulary[terminal].Plain {
		inHost := slices.ContainsFunc(d.host, func(s spot) bool { return s.text == text })
		if !inHost && !slices.ContainsFunc(d.coined, func(p *phrase) bool { return p.text == text }) {
			d.coined = append(d.coined, leaf(terminal, text))
			return d.coined[len(d.coined)-1]
		}
	}
	return d.token(terminal)
}

// varies reports whether a phrase is a token that could have another text.
func (g *source) varies(p *phrase) bool { return g.class(p.symbol) != keyword }

// tweak changes one token or one small phrase.
func (d *drawer) tweak(p *phrase) *phrase {
	const smallPhrase = 3
	o := newOutline(p)
	if i := d.pickSpot(o, d.varies); i >= 0 && d.chance(65) {
		return d.replace(o, i, d.token(o[i].symbol))
	}
	if i := d.pickSpot(o, func(q *phrase) bool { return q.isNode() && q.size <= smallPhrase && q != p }); i >= 0 {
		return d.replace(o, i, d.draw(o[i].symbol, d.IntN(smallPhrase+1)))
	}
	return p
}
