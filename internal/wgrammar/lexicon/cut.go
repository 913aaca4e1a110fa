package lexicon

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/rope"
)

// A cutter finds the tokens of one program.
type cutter struct {
	*Lexicon
	text     string
	store    *rope.Store
	budget   *limit.Budget
	skipper  *Skipper
	matchers []*lex.Matcher          // one for each pattern
	values   map[spelling]rope.Value // of the matches so far
	found    []candidate
}

// A candidate is a token, with the terminal that it is.
type candidate struct {
	symbol cfg.Symbol
	Token
}

// Cut reads a program from left to right, at each position that some token leads to.
func (x *Lexicon) Cut(text string, store *rope.Store, budget *limit.Budget) *Reading {
	c := cutter{Lexicon: x, text: text, store: store, budget: budget, values: map[spelling]rope.Value{}}
	c.skipper = x.OpenSkipper(text, budget)
	defer c.skipper.Close()
	for _, t := range x.patterns {
		matcher := t.Entry.Compiled.Open(text, budget)
		defer matcher.Close()
		c.matchers = append(c.matchers, matcher)
	}
	r := newReading(len(text), len(text))
	reached := make([]bool, len(text)+1)
	reached[0] = true
	var here []candidate
	var targets []int
	for at := range len(text) {
		if !reached[at] {
			continue
		}
		past := c.findTokensInGap(at)
		c.addTokensIn(past, past+1)
		here = append(here[:0], c.found...)
		r.noteGap(at, past)
		if slices.ContainsFunc(here, func(t candidate) bool { return t.To != here[0].To }) {
			r.Forks++
		}
		for _, t := range here {
			targets = c.appendTargets(targets[:0], int(t.To))
			for _, to := range targets {
				reached[to] = true
				r.add(earley.Edge{Terminal: t.symbol, From: int32(at), To: int32(to)}, t.Token)
			}
		}
	}
	return r
}

// appendTargets appends the positions to which a token leads that ends at an
// offset. As a rule that is past what is skipped after it. But a symbol such as a
// line break may start in that gap. The token then leads to its own end, from
// where both that symbol and the one after the gap can be read. If nothing is
// after the gap, the token must also lead to the end of the program.
func (c *cutter) appendTargets(targets []int, end int) []int {
	past := c.findTokensInGap(end)
	switch {
	case len(c.found) == 0:
		return append(targets, past)
	case past == len(c.text):
		return append(targets, end, past)
	}
	return append(targets, end)
}

// findTokensInGap passes over what is skipped from an offset, and returns where
// that ends. It sets c.found to the tokens that start in the white space on the way.
func (c *cutter) findTokensInGap(at int) (past int) {
	c.found = c.found[:0]
	return c.skipper.pass(at, c.addTokensIn)
}

// addTokensIn adds the tokens that start from one offset up to another.
func (c *cutter) addTokensIn(from, to int) {
	for at := from; at < min(to, len(c.text)); {
		c.budget.Charge(1)
		c.addTokensAt(at)
		_, size := utf8.DecodeRuneInString(c.text[at:])
		at += size
	}
}

// addTokensAt adds the tokens that start at an offset. The longest match of a
// pattern hides every shorter token, and a fixed representation of just that
// length, which is a reserved word, hides the match.
func (c *cutter) addTokensAt(from int) {
	rest := c.text[from:]
	base := len(c.found) // the tokens before this start at earlier offsets
	add := func(symbol cfg.Symbol, length int, v rope.Value) {
		c.found = append(c.found, candidate{symbol, Token{int32(from), int32(from + length), v}})
	}
	longest := 0 // of the matches
	hidden := 0  // tokens shorter than this are not read

	// First the patterns, of which only the longest matches are kept.
	for i, t := range c.patterns {
		length := c.matchers[i].End(from) - from
		if length < max(longest, 1) {
			continue
		}
		v := c.valueOf(t, rest[:length])
		if v == rope.Unknown {
			continue
		}
		if length > longest {
			c.found = c.found[:base]
			longest = length
		}
		if t.Entry.Hides {
			hidden = length
		}
		add(t.Symbol, length, v)
	}
	matches := len(c.found) - base

	// Then the fixed representations that start with the same byte.
	c.budget.Charge(int64(len(c.fixed[rest[0]])) / 16)
	for _, s := range c.fixed[rest[0]] {
		if len(s.text) < hidden || !strings.HasPrefix(rest, s.text) {
			continue
		}
		if len(s.text) == longest {
			c.found = slices.Delete(c.found, base, base+matches)
			matches = 0
		}
		add(s.symbol, len(s.text), rope.Unknown)
	}
}

// valueOf returns the symbol that a match of a pattern is, or Unknown if the key has no such value.
func (c *cutter) valueOf(t *Terminal, text string) rope.Value {
	v, known := c.values[spelling{text, t.Symbol}]
	if known {
		return v
	}
	for _, words := range t.Protonotions(text, c.budget) {
		whole := c.store.Of(strings.ReplaceAll(words, " ", ""))
		c.store.Match(t.Key, whole, make([]rope.Value, t.Key.Width()), false, func() bool {
			v = whole
			return false
		})
		if v != rope.Unknown {
			break
		}
	}
	c.values[spelling{text, t.Symbol}] = v
	return v
}

// Protonotions returns the symbols that a match of a pattern may be, with spaces
// between their words; the first that the key matches is meant. The spelling of
// the text is what the key's metanotions stand for or, failing that, all that
// comes before "symbol".
func (t *Terminal) Protonotions(text string, budget *limit.Budget) []string {
	first := slices.IndexFunc(t.Words, hyper.Item.IsVar)
	if first < 0 {
		return []string{spaced(t.Words)}
	}
	var spelled strings.Builder
	for _, char := range text {
		words := t.Entry.SpellingOf(char)
		budget.Charge(int64(len(words)) / 8)
		spelled.WriteString(" " + words + " ")
	}
	afterLast := len(t.Words)
	for !t.Words[afterLast-1].IsVar() {
		afterLast--
	}
	return []string{
		spaced(t.Words[:first]) + spelled.String() + spaced(t.Words[afterLast:]),
		spelled.String() + hyper.SymbolSuffix,
	}
}

// spaced writes words, of which none is a variable, with spaces between them.
func spaced(words hyper.Words) string {
	var texts []string
	for _, word := range words {
		texts = append(texts, word.Marks)
	}
	return strings.Join(texts, " ")
}
