package generate

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// In a language with declarations and types, one change seldom leads from a
// good program to another: a new parameter needs an argument, and that needs a
// variable. So a program that fails a condition is changed again, at the place
// that the spec points to.

const (
	// repairAttempts bounds the programs that are tried in repairing one.
	repairAttempts = 6
	// mostDeclarations bounds those that are known of one list.
	mostDeclarations = 200
)

// declaration is an item that has the first mention of a name which is used again after it.
type declaration struct {
	list cfg.Symbol
	item item
	name *phrase
}

// addDeclarations takes those of a program that ends well into the stock.
func (s *stock) addDeclarations(g *source, o outline) {
	for i, token := range o {
		isSame := func(other spot) bool { return other.symbol == token.symbol && other.text == token.text }
		if !g.isName(token.phrase) || slices.ContainsFunc(o[:i], isSame) {
			continue
		}
		// The item is the part of the nearest list that is no operand.
		link := token.parent
		for link >= 0 && (!g.isList(o[link].symbol) || g.observer.isOperand(g, o[link].symbol)) {
			link = o[link].parent
		}
		if link < 0 {
			continue
		}
		it := g.itemAt(o[link].phrase)
		size, hash := 0, uint64(it.production)
		for _, part := range it.parts {
			size += part.size
			hash += s.add(g, part)
		}
		isAfter := func(other spot) bool { return isSame(other) && other.from >= token.from+int32(size) }
		if size <= largestStocked && !s.has[^hash] && len(s.declarations) < mostDeclarations && slices.ContainsFunc(o[i:], isAfter) {
			s.has[^hash] = true
			s.declarations = append(s.declarations, declaration{o[link].symbol, it, token.phrase})
		}
	}
}

// declare returns a tree with a known declaration of a name, or nil.
func (c *changer) declare(o outline, declared *phrase) *phrase {
	if len(c.stock.declarations) == 0 {
		return nil
	}
	d := tournament(c.dice, c.stock.declarations, 2, func(d declaration) (size int) {
		for _, part := range d.item.parts {
			size += part.size
		}
		return size
	})
	i := c.pickIndex(len(o), func(i int) bool { return o[i].symbol == d.list && o.isOutermost(i) })
	if i < 0 || d.name.symbol != declared.symbol {
		return nil
	}
	it := c.mapItem(d.item, func(part *phrase) *phrase {
		return c.mapTokens(part, func(token *phrase) *phrase {
			if token.symbol == d.name.symbol && token.text == d.name.text {
				return declared
			}
			return token
		})
	})
	// A declaration mostly has to come before its uses.
	l := c.open(o[i].phrase)
	return c.replace(o, i, c.close(l.with(c.small(len(l.items)), it)))
}

// introduce puts a new name in the place of a small phrase, and declares it.
func (c *changer) introduce() *phrase { return c.introduceIn(0) }

// introduceIn is introduce within the phrase at a spot.
func (c *changer) introduceIn(within int) *phrase {
	const smallPhrase = 2
	if len(c.stock.declarations) == 0 {
		return nil
	}
	fresh := c.freshName(pick(c.dice, c.stock.declarations).name.symbol)
	inside := c.host[within:c.host[within].end]
	i := c.pickSpot(inside, func(p *phrase) bool { return p.size <= smallPhrase && c.distance(p.symbol, fresh.symbol) == 0 })
	if i < 0 {
		return nil
	}
	return c.declare(newOutline(c.replace(c.host, within+i, c.fit(inside[i].symbol, fresh))), fresh)
}

// mend makes one small change of a phrase that fails a condition, or of another mention of one of its names.
func (c *changer) mend(failing int) *phrase {
	inside := c.host[failing:c.host[failing].end]
	mention := c.pickSpot(inside, c.isName)
	switch roll := c.IntN(100); {
	case roll < 20:
		return c.introduceIn(failing)
	case roll < 35 && mention >= 0:
		return c.declare(c.host, inside[mention].phrase)
	case roll < 50 && mention >= 0:
		return c.put(failing+mention, c.nameOrFresh(inside[mention].symbol))
	case roll < 60 && mention >= 0:
		first := slices.IndexFunc(c.host, func(s spot) bool { return s.text == inside[mention].text })
		failing = int(c.host[first].parent)
		inside = c.host[failing:c.host[failing].end]
	case roll < 70:
		// A list gets one item more, or one fewer.
		if i := c.pickSpot(inside, func(p *phrase) bool { return c.isList(p.symbol) && !c.observer.isOperand(c.source, p.symbol) }); i >= 0 {
			l := c.open(inside[i].phrase)
			it, _ := c.newItem(l.symbol, func(symbol cfg.Symbol) *phrase { return c.draw(symbol, 0) })
			if len(l.items) > 1 && c.chance(50) {
				l.items = l.items[1:]
				return c.put(failing+i, c.close(l))
			}
			return c.put(failing+i, c.close(l.with(len(l.items), it)))
		}
	}
	i := c.pickSpot(inside, func(p *phrase) bool { return p.isNode() && p.size < max(inside[0].size, 2) })
	if i < 0 {
		return nil
	}
	return c.put(failing+i, c.draw(inside[i].symbol, c.IntN(2)))
}

// failure returns the place in a program of the first condition that it fails, and how many it fails.
func failure(t *Trial) (pos diag.Pos, count int) {
	for _, o := range t.Outcomes {
		if o.Verdict == spec.Reject && !o.IsSyntaxError() && len(o.Diagnostics) > 0 && o.Diagnostics[0].Pos.File() == ProgramName {
			return o.Diagnostics[0].Pos, len(o.Diagnostics)
		}
	}
	return diag.Pos{}, 0
}

// spotAt returns the smallest node that covers a position in a program.
func (g *source) spotAt(o outline, text string, pos diag.Pos) int {
	before, covered, _ := diag.Excerpt(pos)
	lines := strings.SplitAfter(text, "\n")
	from := int32(len(strings.Join(lines[:pos.Line()-1], "")) + len(before))
	first, last := int32(0), int32(0)
	for _, token := range g.Lexer.Cut(text) {
		if token.To <= from {
			first++
		}
		if token.From < from+int32(len(covered)) {
			last++
		}
	}
	smallest := 0
	for i, s := range o {
		if s.isNode() && s.size > 0 && s.from <= first && last <= s.from+int32(s.size) && s.size < o[smallest].size {
			smallest = i
		}
	}
	return smallest
}

// repair changes a program that fails a condition until it fails none, and
// returns the finding of that program or nil. It goes on from a change that
// moves the failure elsewhere without adding others.
func (w *worker) repair(c *changer, broken *specimen) *finding {
	swarm := c.swarm
	c.swarm = nil
	defer func() { c.swarm = swarm }()
	for tried, drafts := 0, 0; tried < repairAttempts && drafts < 3*repairAttempts; drafts++ {
		pos, failures := failure(broken.Trial)
		host := broken.read(c.source)
		if failures == 0 || host.outline == nil {
			return nil
		}
		c.workOn(host.outline)
		root := c.mend(c.spotAt(host.outline, broken.Text, pos))
		if root == nil || !w.filter.passes(w.dice, c.newTraits(root, host)) {
			continue
		}
		f := w.tryTree(c.source, root)
		if f == nil {
			continue
		}
		tried++
		if f.InLanguage() {
			return f
		}
		if _, now := failure(f.Trial); now > 0 && (now < failures || now == failures && f.Outcomes[c.spec].Cause != broken.Outcomes[c.spec].Cause) {
			broken = f.specimen
		}
	}
	return nil
}
