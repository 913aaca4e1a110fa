package generate

import (
	"slices"
	"strings"
)

// Many values have no literal: a negative number, a fraction, a function. The
// search collects the shortest phrases that the observer has shown, a few for
// each look of result, and uses them as operands. So "0 - 1" comes to be divided.

const (
	// largestOperand bounds such a phrase, in tokens.
	largestOperand = 7
	// mostLooksOfResults and operandsPerLook bound how many are kept.
	mostLooksOfResults, operandsPerLook = 40, 3
)

// operands has phrases by the look of their value.
type operands struct {
	byLook map[string]int // an index into groups
	groups [][]*phrase
}

// shownOperand is a phrase that a program shows, as the observer does its marker.
type shownOperand struct {
	look   string
	phrase *phrase
}

// operandOf returns what a program has in the observer's hole, if it is the observer in all else.
func (g *source) operandOf(f *finding, root *phrase) *shownOperand {
	const longestLook = 60
	o, results := g.observer, f.Outcomes[g.spec].Results
	if o == nil || !f.Clean || len(results) == 0 {
		return nil
	}
	hole := o.outline[o.hole]
	size := root.size - o.root().size + 1
	if size < 1 || size > largestOperand {
		return nil
	}
	own, model := root.words(), o.root().words()
	if !slices.Equal(own[:hole.from], model[:hole.from]) || !slices.Equal(own[int(hole.from)+size:], model[hole.from+1:]) {
		return nil
	}
	// Numbers differ in look by their sign and their form, and 0 from the others.
	look := strings.Map(func(r rune) rune {
		if '1' <= r && r <= '9' {
			return '1'
		}
		return r
	}, results[0].Shortened(longestLook))
	for _, s := range newOutline(root) {
		if s.from == hole.from && s.size == size && s.symbol == hole.symbol {
			return &shownOperand{look, s.core()}
		}
	}
	return nil
}

// add keeps a phrase if it is among the shortest of its look.
func (o *operands) add(shown *shownOperand) {
	at, isKnown := o.byLook[shown.look]
	if !isKnown {
		if len(o.groups) == mostLooksOfResults {
			return
		}
		if o.byLook == nil {
			o.byLook = map[string]int{}
		}
		at = len(o.groups)
		o.byLook[shown.look] = at
		o.groups = append(o.groups, nil)
	}
	group := append(o.groups[at], shown.phrase)
	slices.SortStableFunc(group, func(a, b *phrase) int { return a.size - b.size })
	o.groups[at] = group[:min(len(group), operandsPerLook)]
}

// replaceOperand puts a phrase with another look of value in the place of a small operand.
func (c *changer) replaceOperand() *phrase {
	const smallOperand = 3
	if len(c.operands.groups) == 0 {
		return nil
	}
	group := tournament(c.dice, c.operands.groups, 2, func(group []*phrase) int { return group[0].size })
	operand := pick(c.dice, group)
	i := c.pickSpot(c.host, func(p *phrase) bool {
		return p.isNode() && p.size <= smallOperand && p.core() == p && c.canShow(p)
	})
	if i < 0 {
		return nil
	}
	// The outermost node of its chain needs the fewest brackets.
	i = c.host.topOfChain(i)
	return c.put(i, c.fit(c.host[i].symbol, operand))
}
