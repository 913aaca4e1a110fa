package cfg

import (
	"math"
	"slices"
	"strings"
)

// Item is a useful production with a dot in its right side. Adding 1 moves the dot on.
type Item int32

// StartItem is S' -> • S $, whose production is added to every grammar.
const StartItem Item = 0

// Nothing is what follows a dot at the end of a production.
const Nothing Symbol = math.MaxInt32

// startProduction stands for the production of StartItem.
const startProduction = -1

type item struct {
	next       Symbol
	production int32
	dot        int32
	rest       int32 // the length of the shortest sentence of what follows the dot
}

// numberItems lays out the items of the useful productions in a row.
func (r *Reduced) numberItems() {
	r.firstItem = make([]Item, len(r.Productions))
	r.addItems(startProduction)
	useful := slices.Concat(r.alternatives...)
	slices.Sort(useful)
	for _, p := range useful {
		r.firstItem[p] = Item(len(r.items))
		r.addItems(p)
	}
}

func (r *Reduced) addItems(production int32) {
	right := r.right(production)
	base := len(r.items)
	for dot, s := range right {
		r.items = append(r.items, item{next: s, production: production, dot: int32(dot)})
	}
	r.items = append(r.items, item{next: Nothing, production: production, dot: int32(len(right))})
	for dot := len(right) - 1; dot >= 0; dot-- {
		r.items[base+dot].rest = int32(min(r.Length(right[dot])+int(r.items[base+dot+1].rest), Endless))
	}
}

func (r *Reduced) right(production int32) []Symbol {
	if production == startProduction {
		return []Symbol{r.Start, End}
	}
	return r.Productions[production].Right
}

// Items returns the number of items.
func (r *Reduced) Items() int { return len(r.items) }

// FirstItem returns a useful production with the dot at its start.
func (r *Reduced) FirstItem(production int32) Item { return r.firstItem[production] }

// Next returns the symbol after the dot, or Nothing.
func (r *Reduced) Next(i Item) Symbol { return r.items[i].next }

// Dot returns the number of symbols before the dot.
func (r *Reduced) Dot(i Item) int { return int(r.items[i].dot) }

// ProductionOf returns the production of an item, or -1 for that of StartItem.
func (r *Reduced) ProductionOf(i Item) int32 { return r.items[i].production }

// Rest returns the symbols after the dot.
func (r *Reduced) Rest(i Item) []Symbol { return r.right(r.items[i].production)[r.items[i].dot:] }

// RestLength returns the length of the shortest sentence of Rest(i).
func (r *Reduced) RestLength(i Item) int { return int(r.items[i].rest) }

// SpellItem returns an item as "A -> B • 'x'".
func (r *Reduced) SpellItem(i Item) string {
	it := r.items[i]
	right := r.right(it.production)
	left := r.Name(r.Start) + "′"
	if it.production == startProduction {
		right = right[:1] // textbooks leave the $ out
	} else {
		left = r.Name(r.Productions[it.production].Left)
	}
	return left + " -> " + strings.Join(slices.Insert(r.Names(right), min(int(it.dot), len(right)), "•"), " ")
}
