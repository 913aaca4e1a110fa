package meta

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/limit"
)

// overlap returns the longest end of s that is the start of one of the words.
func overlap(s string, words ...string) string {
	for s != "" && !slices.ContainsFunc(words, func(word string) bool { return strings.HasPrefix(word, s) }) {
		s = s[1:]
	}
	return s
}

// Ending returns the automaton of all strings that end in a word.
func Ending(word string) *DFA { return finder(word, false) }

// Containing returns the automaton of all strings that have a word in them.
func Containing(word string) *DFA { return finder(word, true) }

// Anything returns the automaton of all strings, as a superset of some language.
func Anything() *DFA {
	d := Containing("")
	d.Exact = false
	return d
}

// finder is the automaton of Knuth, Morris and Pratt: its state is the length of
// the longest start of the word with which the text ends. If anywhere, it stays
// in the last state once it is there.
func finder(word string, anywhere bool) *DFA {
	edges := make([][]Edge, len(word)+1)
	accepting := make([]bool, len(word)+1)
	accepting[len(word)] = true
	for state := range edges {
		for b := range 256 {
			e := Edge{Byte: byte(b)}
			if anywhere && accepting[state] {
				e.To = int32(state)
			} else if strings.IndexByte(word, e.Byte) >= 0 {
				e.To = int32(len(overlap(word[:state]+string([]byte{e.Byte}), word)))
			}
			edges[state] = append(edges[state], e)
		}
	}
	return newDFA(edges, accepting, true)
}

// Restrict returns an automaton of those strings that agree with a prefix as
// far as both go, and have none of some words in them. It is a product
// construction, and its result is not minimal.
func (d *DFA) Restrict(prefix string, words []string, budget *limit.Budget) *DFA {
	type state struct {
		own     int32  // the state of d
		read    int    // the bytes of the prefix that have been read
		partial string // the longest end of what was read that starts a word
	}
	states := []state{{}}
	numbers := map[state]int32{{}: 0}
	var edges [][]Edge
	var accepting []bool
	for i := 0; i < len(states); i++ {
		from := states[i]
		budget.Charge(int64(len(d.Edges[from.own]) * (4 + len(words))))
		var out []Edge
		for _, e := range d.Edges[from.own] {
			tail := from.partial + string([]byte{e.Byte})
			leavesPrefix := from.read < len(prefix) && prefix[from.read] != e.Byte
			endsWord := slices.ContainsFunc(words, func(word string) bool { return strings.HasSuffix(tail, word) })
			if leavesPrefix || endsWord {
				continue
			}
			to := state{e.To, min(from.read+1, len(prefix)), overlap(tail, words...)}
			if _, known := numbers[to]; !known {
				numbers[to] = int32(len(states))
				states = append(states, to)
			}
			out = append(out, Edge{e.Byte, numbers[to]})
		}
		edges = append(edges, out)
		accepting = append(accepting, d.Accepting[from.own])
	}
	return newDFA(edges, accepting, false)
}
