package generate

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/spec"
)

// A wrong value is only noticed if it reaches the result. So the search looks
// for the shortest program whose result shows a value that is written in it,
// such as "print 73;". That is the observer. Any other phrase can then be shown
// by putting it in the place of the value, which is the observer's hole.

// markers are values that no result is likely to show by chance.
var markers = []string{"73", "73.5", "7", `"qz"`, `'qz'`, `"q"`, `'q'`}

// mostLooks bounds the ways in which one program is looked into.
const mostLooks = 20

// observer is a program that shows what stands in its hole. A nil observer has no hole and no lists.
type observer struct {
	outline
	specimen *specimen
	hole     int          // the outermost spot that has only the marker
	marker   *phrase      // the token
	lists    []cfg.Symbol // those between the root and the hole
	endings  []ending     // by side: how it ends, and so how any program should
}

// markerToken returns a token that can mark the hole, or nil. A name will not
// do, since a result may show it in a message that it is undefined.
func (g *source) markerToken() *phrase {
	for _, text := range markers {
		for t := range g.vocabulary {
			terminal := cfg.Symbol(t)
			if g.class(terminal) > name && g.distance(g.Start, terminal) != unreachable && g.Lexer.IsText(text, terminal) {
				return leaf(terminal, text)
			}
		}
	}
	return nil
}

// showsMarker reports whether the outcome of a program shows its marker.
func showsMarker(o engine.Outcome, marker *phrase) bool {
	const longestResult = 1000
	if o.Verdict != spec.Accept || len(o.Results) == 0 {
		return false
	}
	return strings.Contains(o.Results[0].Shortened(longestResult), strings.Trim(marker.text, `"'`))
}

// newObserver takes a program that shows its marker. It returns nil unless the marker is in it just once.
func (g *source) newObserver(p *specimen, marker *phrase, endings []ending) *observer {
	o := &observer{outline: p.read(g).outline, specimen: p, marker: marker, hole: -1, endings: endings}
	for i, s := range o.outline {
		if s.symbol == marker.symbol && s.text == marker.text {
			if o.hole >= 0 {
				return nil
			}
			o.hole = i
		}
	}
	if o.hole < 0 {
		return nil
	}
	// The hole is as wide as can be, but in "print 73" it is one operand and not the list of all.
	for above := o.outline[o.hole].parent; above >= 0 && o.outline[above].size == 1; above = o.outline[above].parent {
		isRecursive := g.distance(o.outline[o.hole].symbol, o.outline[above].symbol) != unreachable
		if o.outline[o.hole].isNode() && !isRecursive && g.isList(o.outline[above].symbol) {
			break
		}
		o.hole = int(above)
	}
	for above := o.outline[o.hole].parent; above >= 0; above = o.outline[above].parent {
		if symbol := o.outline[above].symbol; g.isList(symbol) {
			o.lists = append(o.lists, symbol)
		}
	}
	return o
}

func (o *observer) holeSymbol() cfg.Symbol { return o.outline[o.hole].symbol }

func (o *observer) hasLists() bool { return o != nil && len(o.lists) > 0 }

// passesThrough reports whether the items of a list can show a value.
func (o *observer) passesThrough(list cfg.Symbol) bool {
	return o != nil && slices.Contains(o.lists, list)
}

// isOperand reports whether a symbol is a level of operators: its phrases fit the hole as they are, or after one operand.
func (o *observer) isOperand(g *source, symbol cfg.Symbol) bool {
	return o != nil && g.distance(o.holeSymbol(), symbol) <= 1
}

// canShow reports whether a phrase fits the hole, in brackets if need be.
func (c *changer) canShow(p *phrase) bool {
	return p.size > 0 && !c.isKeyword(p.symbol) && c.distance(c.observer.holeSymbol(), p.symbol) <= bracketing
}

// shown returns a phrase of a symbol that shows a subject, or nil. It is the observer's own phrase of that symbol.
func (c *changer) shown(symbol cfg.Symbol, subject *phrase) *phrase {
	o := c.observer.outline
	p := c.fit(c.observer.holeSymbol(), subject)
	for i := c.observer.hole; p != nil && o[i].parent >= 0; i = int(o[i].parent) {
		p = c.withChild(o[o[i].parent].phrase, int(o[i].at), p)
		if p.symbol == symbol {
			return p
		}
	}
	return nil
}

// showInList returns the host with the items that show a subject at a position
// of a list, or at its end if that is negative. With no subject they are the observer's tail.
func (c *changer) showInList(i, at int, subject *phrase) *phrase {
	l := c.open(c.host[i].phrase)
	if at < 0 {
		at = len(l.items)
	}
	if subject == nil {
		return c.replace(c.host, i, c.close(l.with(at, c.observer.tail(c.source)...)))
	}
	o := c.observer.outline
	whole := c.replace(o, c.observer.hole, c.fit(c.observer.holeSymbol(), subject))
	if whole == nil {
		return nil
	}
	// The observer's innermost list of this symbol has the items.
	model := o[c.observer.hole].parent
	for o[model].symbol != l.symbol || !o.isOutermost(int(model)) {
		model = o[model].parent
	}
	// Its place in the new tree is reached by the same children.
	var path []int32
	for step := model; step > 0; step = o[step].parent {
		path = append(path, o[step].at)
	}
	for _, child := range slices.Backward(path) {
		whole = whole.children[child]
	}
	return c.replace(c.host, i, c.close(l.with(at, c.open(whole).items...)))
}

// showInPlace turns the statement around a phrase into one that shows it: "f(x);" becomes "print f(x);".
func (c *changer) showInPlace(i int) *phrase {
	for above := c.host[i].parent; above >= 0; above = c.host[above].parent {
		if c.observer.passesThrough(c.host[above].symbol) && c.isLink(c.host[above].phrase) {
			return nil // the other items would be lost
		}
		if p := c.shown(c.host[above].symbol, c.host[i].phrase); p != nil {
			return c.replace(c.host, int(above), p)
		}
	}
	return nil
}

// observe shows some name or phrase of the host.
func (c *changer) observe() *phrase {
	if c.observer == nil {
		return nil
	}
	if i := c.pickSpot(c.host, c.canShow); i >= 0 && c.chance(30) {
		for c.host[i].parent >= 0 && c.canShow(c.host[c.host[i].parent].phrase) && c.chance(85) {
			i = int(c.host[i].parent)
		}
		if root := c.showInPlace(i); root != nil {
			return root
		}
	}
	subject := c.subject()
	i := c.pickIndex(len(c.host), func(i int) bool { return c.observer.passesThrough(c.host[i].symbol) && c.host.isOutermost(i) })
	if i >= 0 {
		at := -1
		if c.chance(25) {
			at = c.IntN(len(c.open(c.host[i].phrase).items) + 1)
		}
		if len(c.observer.tail(c.source)) > 0 && c.chance(60) {
			subject = nil
		}
		return c.showInList(i, at, subject)
	}
	// There is no list to add to. The value of the program is what shows, so the subject becomes an operand.
	i = c.pickSpot(c.host, func(p *phrase) bool { return p.isNode() && c.canShow(p) })
	if i < 0 {
		return nil
	}
	return c.put(i, c.fit(c.host[i].symbol, subject))
}

// subject picks something to show: a phrase or a name of the host, or a small phrase around one.
func (c *changer) subject() *phrase {
	hole := c.observer.holeSymbol()
	var p *phrase
	if i := c.pickSpot(c.host, c.canShow); i >= 0 && c.chance(55) {
		p = c.host[i].phrase
		if c.chance(15) {
			p = c.tweak(p)
		}
	} else if i := c.pickSpot(c.host, func(p *phrase) bool { return c.class(p.symbol) == name && c.canShow(p) }); i >= 0 && c.chance(85) {
		p = c.host[i].phrase
	} else {
		p = c.draw(hole, c.IntN(3))
	}
	if !hole.IsTerminal() && c.chance(30) {
		if larger := c.surround(hole, p, c.distance(hole, p.symbol)+2+c.IntN(3)); larger != nil {
			return larger
		}
	}
	return p
}

// look is one way to show something in a program.
type look struct {
	// list counts, among the lists that can show a value, the one at whose end the subject is shown.
	// If it is -1, the subject takes the place of the operand at a spot, or with no subject that spot is shown where it is.
	list, spot int
	subject    *phrase
}

// showingLists returns the indexes of the lists of the host that can show a value.
func (c *changer) showingLists() (lists []int) {
	for i, s := range c.host {
		if c.observer.passesThrough(s.symbol) && c.host.isOutermost(i) {
			lists = append(lists, i)
		}
	}
	return lists
}

// looks returns the ways to show each name and phrase of the host at the end of each of its lists, or some of them, short ones first.
func (c *changer) looks() (looks []look) {
	subjects := append(c.subjects(), c.observer.marker) // the marker shows that a place is reached
	for list := range c.showingLists() {
		for _, subject := range subjects {
			looks = append(looks, look{list: list, subject: subject})
		}
		// The observer may consist of several items, as "73 ." does. The later ones then show what the program has left.
		if len(c.observer.tail(c.source)) > 0 {
			looks = append(looks, look{list: list}, look{list: list}, look{list: list})
		}
	}
	for i, s := range c.host {
		switch {
		case !s.isNode() || !c.canShow(s.phrase):
		case c.observer.hasLists():
			if s.parent >= 0 && !c.canShow(c.host[s.parent].phrase) {
				looks = append(looks, look{list: -1, spot: i})
			}
		case s.size == 1 && c.host.topOfChain(i) == i:
			for _, subject := range subjects {
				looks = append(looks, look{list: -1, spot: i, subject: subject})
			}
		}
	}
	c.Shuffle(len(looks), func(i, j int) { looks[i], looks[j] = looks[j], looks[i] })
	size := func(l look) int {
		if l.subject == nil {
			return 0
		}
		return l.subject.size
	}
	looks = looks[:min(len(looks), mostLooks)]
	slices.SortStableFunc(looks, func(a, b look) int { return size(a) - size(b) })
	return looks
}

// take returns the host with a look at the end of a list, or the original, whose spots the looks name, with any other.
func (c *changer) take(l look, original outline) *phrase {
	if l.list < 0 {
		c.workOn(original)
		if l.subject == nil {
			return c.showInPlace(l.spot)
		}
		return c.put(l.spot, c.fit(c.host[l.spot].symbol, l.subject))
	}
	lists := c.showingLists()
	if l.list >= len(lists) {
		return nil
	}
	return c.showInList(lists[l.list], -1, l.subject)
}

// tail returns the items of the observer that come after that of its hole.
func (o *observer) tail(g *source) []item {
	for above := o.outline[o.hole].parent; above >= 0; above = o.outline[above].parent {
		if g.isList(o.outline[above].symbol) && o.isOutermost(int(above)) {
			items := g.open(o.outline[above].phrase).items
			hasMarker := func(it item) bool {
				return slices.ContainsFunc(it.parts, func(p *phrase) bool {
					return slices.ContainsFunc(p.words(), func(word lex.Word) bool { return word.Text == o.marker.text })
				})
			}
			return items[slices.IndexFunc(items, hasMarker)+1:]
		}
	}
	return nil
}

// subjects lists the names of the host, and the phrases with a name that can be shown, each once.
func (c *changer) subjects() (subjects []*phrase) {
	for i, s := range c.host {
		hasName := slices.ContainsFunc(c.host[i:s.end], func(inner spot) bool { return c.class(inner.symbol) == name })
		if !hasName || !c.canShow(s.phrase) {
			continue
		}
		words := s.words()
		if !slices.ContainsFunc(subjects, func(old *phrase) bool { return old.size == s.size && slices.Equal(old.words(), words) }) {
			subjects = append(subjects, s.phrase)
		}
	}
	return subjects
}

// mark writes a marker into the host, in the place of a value or a small phrase. If it has one, the host is cut down.
func (c *changer) mark(marker *phrase) *phrase {
	const smallPhrase = 3
	if slices.ContainsFunc(c.host, func(s spot) bool { return s.text == marker.text }) {
		return c.cut()
	}
	i := c.pickSpot(c.host, func(p *phrase) bool { return p.size <= smallPhrase && c.distance(p.symbol, marker.symbol) == 0 })
	if i < 0 {
		return nil
	}
	return c.replace(c.host, i, c.fit(c.host[i].symbol, marker))
}
