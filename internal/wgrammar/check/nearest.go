package check

import (
	"math"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

// What it costs to edit one hypernotion into another, word by word.
const (
	samePrice    = 0
	relatedPrice = 1 // a metanotion for another, or for a word that can be part of its values
	slipPrice    = 2 // a misspelt word
	wordPrice    = 5 // a word or a metanotion put in, left out or replaced
	// longestCompared bounds the quadratic comparison, in words.
	longestCompared = 40
)

// nearest returns the left side or the symbol that a dead end is most likely a
// slip for, or nil if none is near.
func (c *Checker) nearest(n hyper.Notion) *xref.Head {
	symbol := c.Symbolic(n) == xref.All
	words := c.words(n)
	if len(words) > longestCompared || !c.Budget().Spend(int64(len(c.Heads)*len(words))) {
		return nil
	}
	var best *xref.Head
	least := math.MaxInt
	for _, h := range c.Heads {
		if other := c.words(h.Notion); len(other) > 0 && len(other) <= longestCompared && symbol == (h.Terminal != nil) {
			if d := c.distance(words, other); d < least && sharesWord(words, other) {
				best, least = h, d
			}
		}
	}
	if least > slipPrice && least > wordPrice*len(words)/3 {
		return nil
	}
	return best
}

// words cuts a notion into metanotions and the words that it is spelled with.
func (c *Checker) words(n hyper.Notion) []hyper.Item {
	var words []hyper.Item
	for _, it := range n {
		if it.IsVar() {
			words = append(words, hyper.Item{Meta: it.Meta})
		}
		for word := range strings.FieldsSeq(c.Spell(it.Marks)) {
			words = append(words, hyper.Item{Marks: word})
		}
	}
	return words
}

func isSlip(a, b string) bool { return diag.Nearest(a, []string{b}) != "" }

// sharesWord keeps a left side of metanotions alone from being near to everything.
func sharesWord(a, b []hyper.Item) bool {
	for _, x := range a {
		for _, y := range b {
			if !x.IsVar() && x.Marks != hyper.SymbolSuffix && (x == y || isSlip(x.Marks, y.Marks)) {
				return true
			}
		}
	}
	return false
}

func (c *Checker) distance(a, b []hyper.Item) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j * wordPrice
	}
	for i, x := range a {
		diagonal := row[0]
		row[0] = (i + 1) * wordPrice
		for j, y := range b {
			diagonal, row[j+1] = row[j+1], min(diagonal+c.replacement(x, y), row[j]+wordPrice, row[j+1]+wordPrice)
		}
	}
	return row[len(b)]
}

func (c *Checker) replacement(x, y hyper.Item) int {
	if !y.IsVar() {
		x, y = y, x
	}
	switch {
	case x == y:
		return samePrice
	case !y.IsVar() && isSlip(x.Marks, y.Marks):
		return slipPrice
	case !y.IsVar() || c.HasSegments(hyper.Notion{y}):
	case x.IsVar() || c.DFA(y.Meta, meta.Forward).Run(0, x.Marks) != meta.Dead:
		return relatedPrice
	}
	return wordPrice
}
