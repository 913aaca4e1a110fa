package lexicon

import (
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/wgrammar/rope"
)

// Token is a part of the program that is one symbol.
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

func newReading(last, edges int) *Reading {
	lattice := earley.Lattice{Edges: make([]earley.Edge, 0, edges), Last: int32(last)}
	return &Reading{Lattice: lattice, Tokens: make([]Token, 0, edges)}
}

func (r *Reading) add(e earley.Edge, t Token) {
	r.Edges = append(r.Edges, e)
	r.Tokens = append(r.Tokens, t)
}

// Only returns the reading with some of the edges.
func (r *Reading) Only(keep []bool) *Reading {
	some := newReading(int(r.Last), len(keep))
	for i, kept := range keep {
		if kept {
			some.add(r.Edges[i], r.Tokens[i])
		}
	}
	return some
}

// ByWords returns the reading that people expect, in which a keyword that stands
// as a whole word is not cut up: "end" is then no three letters. It returns r
// itself if that leaves nothing out.
func (r *Reading) ByWords(text string) *Reading {
	inWord := func(c rune) bool { return unicode.IsLetter(c) || unicode.IsDigit(c) }
	splitsWord := func(at int32) bool {
		before, _ := utf8.DecodeLastRuneInString(text[:at])
		after, _ := utf8.DecodeRuneInString(text[at:])
		return inWord(before) && inWord(after)
	}

	// Find the length of the longest keyword over each byte.
	keyword := make([]int32, len(text))
	for _, t := range r.Tokens {
		first, _ := utf8.DecodeRuneInString(text[t.From:])
		if t.Value == rope.Unknown && inWord(first) && !splitsWord(t.From) && !splitsWord(t.To) {
			for at := t.From; at < t.To; at++ {
				keyword[at] = max(keyword[at], t.To-t.From)
			}
		}
	}

	// Drop the shorter tokens that start within one.
	keep := make([]bool, len(r.Tokens))
	all := true
	for i, t := range r.Tokens {
		keep[i] = t.To-t.From >= keyword[t.From]
		all = all && keep[i]
	}
	if all {
		return r
	}
	return r.Only(keep)
}
