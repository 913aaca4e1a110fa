package lexicon

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/rope"
)

// Token is a stretch of the program that is one symbol.
type Token struct {
	From, To int32
	Value    rope.Value // the protonotion, if a pattern was matched
}

// Reading is every way to cut a program into symbols. Positions are byte offsets.
type Reading struct {
	earley.Lattice
	Tokens []Token // one for each edge
	Forks  int     // how many positions have tokens of different lengths
}

// Only returns the reading with some of the edges.
func (r *Reading) Only(keep []bool) *Reading {
	some := newReading(int(r.Last), len(keep))
	for i, kept := range keep {
		if kept {
			some.Edges, some.Tokens = append(some.Edges, r.Edges[i]), append(some.Tokens, r.Tokens[i])
		}
	}
	return some
}

// ByWords returns the reading that people expect, in which a representation
// that stands as a whole word is not cut up: "end" is then no three letters. It
// returns nil if that leaves nothing out.
func (r *Reading) ByWords(text string) *Reading {
	inWord := func(c rune) bool { return unicode.IsLetter(c) || unicode.IsDigit(c) }
	splitsWord := func(at int32) bool {
		before, _ := utf8.DecodeLastRuneInString(text[:at])
		after, _ := utf8.DecodeRuneInString(text[at:])
		return inWord(before) && inWord(after)
	}
	word := make([]int32, len(text)) // the length of the longest such token over each byte
	for _, t := range r.Tokens {
		if !splitsWord(t.From) && !splitsWord(t.To) {
			for at := t.From; at < t.To; at++ {
				word[at] = max(word[at], t.To-t.From)
			}
		}
	}
	keep := make([]bool, len(r.Tokens))
	for i, t := range r.Tokens {
		keep[i] = t.To-t.From >= word[t.From]
	}
	if !slices.Contains(keep, false) {
		return nil
	}
	return r.Only(keep)
}

func newReading(last, edges int) *Reading {
	return &Reading{Lattice: earley.Lattice{Edges: make([]earley.Edge, 0, edges), Last: int32(last)}, Tokens: make([]Token, 0, edges)}
}

type cutter struct {
	*Lexicon
	text   string
	store  *rope.Store
	budget *limit.Budget
	values map[spelling]rope.Value
	found  []candidate
	reader strings.Reader
}

type candidate struct {
	symbol cfg.Symbol
	Token
}

// SkipSpace returns the first offset, from one on, that is not white space.
func SkipSpace(text string, at int) int {
	return len(text) - len(strings.TrimLeftFunc(text[at:], unicode.IsSpace))
}

// Cut reads a program. The reading is incomplete if the budget runs out.
func (x *Lexicon) Cut(text string, store *rope.Store, budget *limit.Budget) *Reading {
	c := cutter{Lexicon: x, text: text, store: store, budget: budget, values: map[spelling]rope.Value{}}
	r := newReading(len(text), len(text))
	reached := make([]bool, len(text)+1)
	reached[0] = true
	var here []candidate
	for at := 0; at < len(text) && budget.Err() == nil; at++ {
		if !reached[at] {
			continue
		}
		here = append(here[:0], c.near(at, true)...)
		if slices.ContainsFunc(here, func(t candidate) bool { return t.To != here[0].To }) {
			r.Forks++
		}
		for _, t := range here {
			// A token leads past the white space after it, unless a symbol may start in that.
			to := SkipSpace(text, int(t.To))
			targets := []int{to}
			if to > int(t.To) && len(c.near(int(t.To), false)) > 0 {
				if targets = []int{int(t.To)}; to == len(text) {
					targets = append(targets, to)
				}
			}
			for _, to := range targets {
				reached[to] = true
				r.Edges = append(r.Edges, earley.Edge{Terminal: t.symbol, From: int32(at), To: int32(to)})
				r.Tokens = append(r.Tokens, t.Token)
			}
		}
	}
	return r
}

// near returns the tokens that start in the white space at an offset and, if
// asked, those just after it.
func (c *cutter) near(at int, after bool) []candidate {
	c.found = c.found[:0]
	end := SkipSpace(c.text, at)
	for at < len(c.text) && (at < end || after && at == end) && c.budget.Spend(1) {
		c.at(at)
		_, size := utf8.DecodeRuneInString(c.text[at:])
		at += size
	}
	return c.found
}

// at adds the tokens that start at an offset.
func (c *cutter) at(from int) {
	rest, base, longest := c.text[from:], len(c.found), 0
	add := func(symbol cfg.Symbol, length int, v rope.Value) {
		c.found = append(c.found, candidate{symbol, Token{int32(from), int32(from + length), v}})
	}
	for _, t := range c.patterns {
		// A reader shows how far the pattern has looked, which may be far beyond its match.
		c.reader.Reset(rest)
		match := t.Entry.Regexp.FindReaderIndex(&c.reader)
		c.budget.Spend(2 + int64(len(rest)-c.reader.Len()))
		if match == nil || match[1] < max(longest, 1) {
			continue
		}
		length := match[1]
		if v := c.spell(t, rest[:length]); v != rope.Unknown {
			if length > longest {
				c.found, longest = c.found[:base], length
			}
			add(t.Symbol, length, v)
		}
	}
	matched := len(c.found)
	c.budget.Spend(int64(len(c.fixed[rest[0]])) / 16)
	for _, s := range c.fixed[rest[0]] {
		if len(s.text) >= longest && strings.HasPrefix(rest, s.text) {
			if len(s.text) == longest { // a reserved word
				c.found, matched = slices.Delete(c.found, base, matched), base
			}
			add(s.symbol, len(s.text), rope.Unknown)
		}
	}
}

// spell returns the symbol that a match of a pattern is, or Unknown if the key
// has no such value. The spelling is what the key's metanotions stand for or,
// failing that, all that comes before "symbol".
func (c *cutter) spell(t *Terminal, text string) rope.Value {
	v, ok := c.values[spelling{text, t.Symbol}]
	if ok {
		return v
	}
	marks, ground := t.Key.Ground()
	tries := []string{marks}
	if !ground {
		if !c.budget.Spend(int64(len(text) * len(t.Entry.Spell) / 8)) {
			return rope.Unknown
		}
		var b strings.Builder
		for _, r := range text {
			b.WriteString(strings.ReplaceAll(t.Entry.Spell, "$", string(r)))
		}
		tries = []string{t.Key[0].Marks + b.String() + t.Key[len(t.Key)-1].Marks, b.String() + hyper.SymbolSuffix}
	}
	for _, marks := range tries {
		whole := c.store.Of(marks)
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
