package unify

import (
	"slices"
	"strings"
)

// Matching by words misses nothing if letters cannot run together. That is so when
//
//   - the words are a comma-free code: in a row of them, none can be read but where it stands; and
//   - each catch-all gets its value from a protonotion that is such a row, and between words of it.
//
// Then every protonotion of a derivation is a row of words, by induction from the start notion.

// A Code collects the words of some hypernotions, to tell whether that holds.
type Code struct {
	*Grammar
	used      WordSet
	seen      map[Sort]bool
	undivided bool // two catch-alls have no word between them, and so may share one
}

// NewCode returns a code without words.
func NewCode(g *Grammar) *Code { return &Code{Grammar: g, used: g.newWordSet(), seen: map[Sort]bool{}} }

// Add takes in a hypernotion, and the metarules that it needs.
func (c *Code) Add(items []Item) {
	afterCatchAll := false
	for _, it := range items {
		if it.IsWord() {
			c.used.add(it)
			afterCatchAll = false
			continue
		}
		info := &c.sorts[it.Sort()]
		c.undivided = c.undivided || afterCatchAll && c.startsWithAnyWord(it.Sort(), nil)
		afterCatchAll = info.catchAll || afterCatchAll && info.nullable
		// What takes any words has none of its own.
		if !c.seen[it.Sort()] && !info.anyWords {
			c.seen[it.Sort()] = true
			for _, a := range info.alternatives {
				c.Add(a)
			}
		}
	}
}

// startsWithAnyWord reports whether a sort's values may start with a catch-all's, by way of none of some outer sorts.
func (c *Code) startsWithAnyWord(sort Sort, outer []Sort) bool {
	info := &c.sorts[sort]
	if info.anyWords || !info.catchAll || slices.Contains(outer, sort) {
		return info.anyWords
	}
	for _, a := range info.alternatives {
		for _, it := range a {
			if it.IsVariable() && c.startsWithAnyWord(it.Sort(), append(slices.Clip(outer), sort)) {
				return true
			}
			if it.IsWord() || !c.sorts[it.Sort()].nullable {
				break
			}
		}
	}
	return false
}

// IsCommaFree reports whether each word can be read only where it stands, and each catch-all ends at one.
func (c *Code) IsCommaFree() bool {
	var words []string
	for word, text := range c.words {
		if c.used.Has(Item(word)) {
			words = append(words, text)
		}
	}
	// startsRow reports whether some marks are the start of a row of words.
	known := map[string]bool{"": true}
	var startsRow func(marks string) bool
	startsRow = func(marks string) bool {
		if _, asked := known[marks]; !asked {
			known[marks] = slices.ContainsFunc(words, func(word string) bool {
				rest, within := strings.CutPrefix(marks, word)
				return strings.HasPrefix(word, marks) || within && startsRow(rest)
			})
		}
		return known[marks]
	}
	for _, host := range words {
		for from := range len(host) {
			// Another word, or the same one further on, is read from here: inside the host, or on into the next words.
			for _, word := range words {
				rest, runsOn := strings.CutPrefix(word, host[from:])
				if (from > 0 || word != host) && (strings.HasPrefix(host[from:], word) || runsOn && startsRow(rest)) {
					return false
				}
			}
		}
	}
	return !c.undivided
}
