package generate

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// readingWork bounds the items of one chart. A program that needs more is only cut into tokens.
const readingWork = 200_000

// item is a rule of which some symbols have been read, with the first way in which they were.
type item struct {
	dotted
	before *item
	child  *item  // the last symbol's own item, if that is a nonterminal and not empty
	token  string // or its text
}

type dotted struct{ rule, dot, origin int }

type itemSet struct {
	items   []*item
	has     map[dotted]bool
	waiting map[int][]*item // by the symbol after the dot
}

// chart is an Earley parser that reads characters, since a W-grammar's text
// may be cut into tokens in any way. It keeps one tree, which is all that
// mutation needs; verdicts never rest on it.
type chart struct {
	*grammar
	text string
	sets []*itemSet // by offset
	work int
}

// read finds the tokens of a text and, if it is a sentence, its phrases.
func (g *grammar) read(text string) *reading {
	if len(g.rules) > 0 {
		c := chart{grammar: g, text: text, sets: make([]*itemSet, len(text)+1)}
		if root := c.parse(); root != nil {
			r := &reading{}
			c.collect(root, r)
			return r
		}
	}
	return &reading{tokens: g.split(text)}
}

func (c *chart) add(at int, it item) {
	if c.sets[at] == nil {
		c.sets[at] = &itemSet{has: map[dotted]bool{}, waiting: map[int][]*item{}}
	}
	c.work++
	if set := c.sets[at]; !set.has[it.dotted] {
		set.has[it.dotted] = true
		set.items = append(set.items, new(it))
	}
}

func (c *chart) advance(at int, it, child *item, token string) {
	c.add(at, item{dotted{it.rule, it.dot + 1, it.origin}, it, child, token})
}

func (c *chart) predict(at, id int) {
	rest := strings.TrimLeftFunc(c.text[at:], c.skips)
	mayCome := func(text string) bool { return strings.HasPrefix(rest, text) || strings.IndexFunc(text, c.skips) == 0 }
	for _, r := range c.symbols[id].rules {
		if right := c.rules[r].right; len(right) > 0 {
			if s := &c.symbols[right[0]]; s.pattern == nil && s.terminal() && !slices.ContainsFunc(s.spellings, mayCome) {
				continue
			}
		}
		c.add(at, item{dotted: dotted{r, 0, at}})
	}
}

func (c *chart) parse() (root *item) {
	c.predict(0, c.start)
	for at, set := range c.sets {
		if set == nil {
			continue
		}
		var terminals []int
		for i := 0; i < len(set.items) && c.work < readingWork; i++ {
			it := set.items[i]
			r := &c.rules[it.rule]
			if it.dot == len(r.right) {
				if it.origin == 0 && r.left == c.start && root == nil && strings.TrimFunc(c.text[at:], c.skips) == "" {
					root = it
				}
				if it.origin < at {
					for _, parent := range c.sets[it.origin].waiting[r.left] {
						c.advance(at, parent, it, "")
					}
				}
				continue
			}
			next := r.right[it.dot]
			if set.waiting[next] == nil {
				if c.predict(at, next); c.symbols[next].terminal() {
					terminals = append(terminals, next)
				}
			}
			if set.waiting[next] = append(set.waiting[next], it); c.symbols[next].least == 0 {
				c.advance(at, it, nil, "")
			}
		}
		c.scan(at, set, terminals)
	}
	return root
}

// scan reads each terminal at an offset, or after some of the white space there.
func (c *chart) scan(at int, set *itemSet, terminals []int) {
	for at < len(c.text) {
		rest := c.text[at:]
		first, size := utf8.DecodeRuneInString(rest)
		lengths, longest := make([]int, len(c.patterns)), 0
		for i, p := range c.patterns {
			lengths[i] = p.match(rest)
			longest = max(longest, lengths[i])
		}
		for _, id := range terminals {
			take := func(token string) {
				for _, it := range set.waiting[id] {
					c.advance(at+len(token), it, nil, token)
				}
			}
			s := &c.symbols[id]
			for _, text := range s.spellings {
				if len(text) >= max(longest, 1) && strings.HasPrefix(rest, text) {
					take(text)
				}
			}
			if i := slices.Index(c.patterns, s.pattern); i >= 0 && lengths[i] > 0 && !c.isSpelling(rest[:lengths[i]]) {
				take(rest[:lengths[i]])
			}
		}
		if !c.skips(first) {
			return
		}
		at += size
	}
}

// collect adds the tokens and phrases of a complete item, inner phrases first.
func (c *chart) collect(complete *item, into *reading) {
	r, from := &c.rules[complete.rule], len(into.tokens)
	steps := make([]*item, len(r.right))
	for it := complete; it.dot > 0; it = it.before {
		steps[it.dot-1] = it
	}
	for i, it := range steps {
		if it.child != nil {
			c.collect(it.child, into)
			continue
		}
		start := len(into.tokens)
		if it.token != "" {
			into.tokens = append(into.tokens, it.token)
		}
		into.phrases = append(into.phrases, phrase{r.right[i], -1, start, len(into.tokens)})
	}
	into.phrases = append(into.phrases, phrase{r.left, complete.rule, from, len(into.tokens)})
}
