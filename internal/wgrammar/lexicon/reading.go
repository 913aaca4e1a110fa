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

	// gaps says where the skipped text ends, for the few positions that stand before some.
	gaps map[int32]int32
}

func newReading(last, edges int) *Reading {
	lattice := earley.Lattice{Edges: make([]earley.Edge, 0, edges), Last: int32(last)}
	return &Reading{Lattice: lattice, Tokens: make([]Token, 0, edges)}
}

func (r *Reading) add(e earley.Edge, t Token) {
	r.Edges = append(r.Edges, e)
	r.Tokens = append(r.Tokens, t)
}

// noteGap records that the text from a position up to an offset is skipped.
func (r *Reading) noteGap(position, past int) {
	if past == position {
		return
	}
	if r.gaps == nil {
		r.gaps = map[int32]int32{}
	}
	r.gaps[int32(position)] = int32(past)
}

// StartAfter returns the offset at which the text goes on from a position, past anything that is skipped.
func (r *Reading) StartAfter(position int32) int {
	return int(max(position, r.gaps[position]))
}

// EndBefore returns the offset at which the last symbol before a position ends.
// It looks at every edge, so it is meant for messages.
func (r *Reading) EndBefore(position int32) int {
	var end int32
	for i, e := range r.Edges {
		if e.To == position {
			end = max(end, r.Tokens[i].To)
		}
	}
	return int(end)
}

// Only returns the reading with some of the edges.
func (r *Reading) Only(keep []bool) *Reading {
	some := newReading(int(r.Last), len(keep))
	some.gaps = r.gaps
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
