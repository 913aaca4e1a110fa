package check

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

// What it costs to edit one hypernotion into another, word by word.
const (
	samePrice    = 0
	relatedPrice = 1 // a metanotion for another, or for a word that can start its values
	slipPrice    = 2 // a misspelt word
	wordPrice    = 5 // a word or a metanotion put in, left out or replaced
	// longestCompared bounds the quadratic comparison, in words.
	longestCompared = 40
	// mostCompared bounds the heads that one dead end is compared with.
	mostCompared = 100
)

// headIndex is an inverted index from words to the heads that have them.
type headIndex struct {
	words     [][]hyper.Item   // of each head
	headsWith map[string][]int // in the order of Heads
	suggester diag.Suggester   // of the keys of headsWith
}

func (c *Checker) indexHeads() *headIndex {
	index := &headIndex{headsWith: map[string][]int{}}
	for i, h := range c.Heads {
		words := c.words(h.Notion)
		index.words = append(index.words, words)
		for _, word := range words {
			if !word.IsVar() && len(words) <= longestCompared {
				index.headsWith[word.Marks] = append(index.headsWith[word.Marks], i)
			}
		}
	}
	return index
}

// candidates returns, in order, the heads that have one of the words or the
// word that it is nearest to. If they are too many, those that share the rarest
// words are kept.
func (index *headIndex) candidates(words []hyper.Item) []int {
	vocabulary := func() []string { return slices.Collect(maps.Keys(index.headsWith)) }
	var lists [][]int
	for _, word := range words {
		if !word.IsVar() {
			meant := index.suggester.Nearest(word.Marks, vocabulary)
			lists = append(lists, index.headsWith[word.Marks], index.headsWith[meant])
		}
	}
	slices.SortStableFunc(lists, func(a, b []int) int { return len(a) - len(b) })
	var heads []int
	for _, list := range lists {
		heads = append(heads, list[:min(len(list), mostCompared-len(heads))]...)
	}
	slices.Sort(heads)
	return slices.Compact(heads)
}

// nearest returns the left side or the symbol that a dead end is most likely a
// slip for, or nil if none is near.
func (c *Checker) nearest(n hyper.Notion) *xref.Head {
	words := c.words(n)
	if len(words) > longestCompared {
		return nil
	}
	if c.headIndex == nil {
		c.headIndex = c.indexHeads()
	}
	isSymbol := c.Symbolic(n) == xref.All
	var best *xref.Head
	least := math.MaxInt
	for _, i := range c.headIndex.candidates(words) {
		head := c.Heads[i]
		other := c.headIndex.words[i]
		if isSymbol != (head.Terminal != nil) {
			continue
		}
		price := c.distance(words, other)
		if price < least && sharesWord(words, other) {
			best = head
			least = price
		}
	}
	// One misspelt word is always near enough. Otherwise a third of the words may differ.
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

// distance is the price of the cheapest edit of a into b: the Levenshtein
// distance over words, computed in one row of the table.
func (c *Checker) distance(a, b []hyper.Item) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j * wordPrice
	}
	for i, x := range a {
		diagonal := row[0]
		row[0] = (i + 1) * wordPrice
		for j, y := range b {
			above := row[j+1]
			row[j+1] = min(diagonal+c.replacement(x, y), row[j]+wordPrice, above+wordPrice)
			diagonal = above
		}
	}
	return row[len(b)]
}

// replacement is the price of writing one word or metanotion for another.
func (c *Checker) replacement(x, y hyper.Item) int {
	if !y.IsVar() {
		x, y = y, x // if either is a metanotion, y is
	}
	switch {
	case x == y:
		return samePrice
	case !y.IsVar() && isSlip(x.Marks, y.Marks):
		return slipPrice
	case !y.IsVar() || c.IsDerived(y):
		return wordPrice
	case x.IsVar() || c.DFA(y.Meta, meta.Forward).Run(0, x.Marks) != meta.Dead:
		return relatedPrice
	}
	return wordPrice
}
