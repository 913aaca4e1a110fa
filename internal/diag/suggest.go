package diag

import (
	"cmp"
	"slices"
	"strings"
)

// A name is a slip for another if, letter case aside, few edits turn the one
// into the other: at most one for every three letters. An edit inserts, deletes
// or replaces a letter, or swaps two neighbours (the restricted
// Damerau-Levenshtein distance).

// longestCompared bounds the quadratic comparison; no typed name is longer.
const longestCompared = 200

// Nearest returns the candidate that word is most likely a slip for, or "". Of
// equally near ones it takes the first in the alphabet. It looks at every
// candidate: where a spec can have many wrong names among many right ones, use
// a [Suggester].
func Nearest[S ~string](word string, candidates []S) string {
	table := newEditTable(word)
	best, bound := "", table.mostEdits()
	for _, choice := range candidates {
		candidate := string(choice)
		if candidate == word {
			continue
		}
		edits := table.distance(candidate, bound)
		if edits < bound || edits == bound && (best == "" || candidate < best) {
			best, bound = candidate, edits
		}
	}
	return best
}

// editTable is the dynamic-programming table of the edit distance between a
// fixed word and a candidate that is given letter by letter. For the word
// "kepe" and the candidate "keep" it is:
//
//	     k e p e
//	   0 1 2 3 4
//	k  1 0 1 2 3
//	e  2 1 0 1 2
//	e  3 2 1 1 1
//	p  4 3 2 1 1   <- the distance is 1, a swap
//
// Candidates that share a prefix share its rows.
type editTable struct {
	word      []rune
	candidate []rune // the letter of each row after the first
	cells     []int  // row by row
}

func newEditTable(word string) editTable {
	t := editTable{word: []rune(strings.ToLower(word))}
	t.cells = make([]int, 0, 4*(len(t.word)+1))
	for column := range len(t.word) + 1 {
		t.cells = append(t.cells, column)
	}
	return t
}

// mostEdits is the greatest distance that still counts as a slip.
func (t *editTable) mostEdits() int { return (len(t.word) + 1) / 3 }

// row returns the distances from the candidate's first n letters to each prefix of the word.
func (t *editTable) row(n int) []int {
	width := len(t.word) + 1
	return t.cells[n*width : (n+1)*width]
}

// setLetter makes letter the nth of the candidate, counted from 1, and forgets
// any later ones. It returns the least distance in the new row, which no longer
// candidate with this prefix can beat.
func (t *editTable) setLetter(n int, letter rune) (least int) {
	width := len(t.word) + 1
	t.candidate = append(t.candidate[:n-1], letter)
	t.cells = slices.Grow(t.cells[:n*width], width)[:(n+1)*width]
	above, row := t.row(n-1), t.row(n)
	row[0] = n
	least = n
	for j := 1; j < width; j++ {
		replace := above[j-1]
		if letter != t.word[j-1] {
			replace++
		}
		edits := min(replace, above[j]+1, row[j-1]+1)
		swapped := n > 1 && j > 1 && letter == t.word[j-2] && t.candidate[n-2] == t.word[j-1]
		if swapped {
			edits = min(edits, t.row(n - 2)[j-2]+1)
		}
		row[j] = edits
		least = min(least, edits)
	}
	return least
}

// distance returns the number of edits to a candidate if that is within the
// bound, and some greater number if not.
func (t *editTable) distance(candidate string, bound int) int {
	if len(t.word) > longestCompared+bound {
		return bound + 1
	}
	n := 0
	for _, letter := range strings.ToLower(candidate) {
		n++
		if n > longestCompared || t.setLetter(n, letter) > bound {
			return bound + 1
		}
	}
	return t.row(n)[len(t.word)]
}

// The work of a Suggester, in cells of the edit table.
const (
	// cellsPerWord is what each word may use. It is enough to find a slip of one
	// edit among thousands of names.
	cellsPerWord = 6_000
	// spareCells is shared by the words that need more, so that a spec with a
	// few wrong names has all of them searched in full.
	spareCells = 2_000_000
)

// Suggester is [Nearest] for many words and one set of names, in time linear in
// the two together. It keeps the names in a trie, and searches it by iterative
// deepening on the number of edits. A search that uses up its share of work
// gives the best name so far, or none. The zero value is ready for use, by one goroutine.
type Suggester struct {
	trie  []trieNode // in preorder, without the root
	built bool
	spare int // what is left of spareCells
}

// trieNode stands for a prefix of some names, in lower case.
type trieNode struct {
	letter rune     // the last of the prefix
	length int      // of the prefix
	after  int      // the index of the first node that does not have this prefix
	names  []string // those that end here, sorted; several if they differ only in case
}

// Nearest returns the name that word is most likely a slip for, or "". Only the
// first call asks for the names.
func (s *Suggester) Nearest(word string, names func() []string) string {
	if !s.built {
		*s = Suggester{trie: buildTrie(names()), built: true, spare: spareCells}
	}
	table := newEditTable(word)
	if len(table.word) > longestCompared+table.mostEdits() {
		return ""
	}
	cells := s.spare + cellsPerWord
	best := ""
	for bound := 0; bound <= table.mostEdits() && best == "" && cells > 0; bound++ {
		best = s.within(word, bound, &table, &cells)
	}
	s.spare = min(s.spare, max(cells, 0))
	return best
}

// within returns the first name in the alphabet that is at most bound edits
// from the word, and is not the word. It takes its work out of cells, and
// returns the best so far if they run out.
func (s *Suggester) within(word string, bound int, table *editTable, cells *int) (best string) {
	for i := 0; i < len(s.trie) && *cells > 0; {
		node := &s.trie[i]
		*cells -= len(table.word) + 1
		if table.setLetter(node.length, node.letter) > bound {
			i = node.after // no name with this prefix is near enough
			continue
		}
		i++
		if table.row(node.length)[len(table.word)] > bound {
			continue
		}
		for _, name := range node.names {
			if name != word && (best == "" || name < best) {
				best = name
			}
		}
	}
	return best
}

// buildTrie adds the names in sorted order, so that each one leaves the path of
// the one before at some point and then needs only new nodes.
func buildTrie(names []string) []trieNode {
	type entry struct{ lower, name string }
	entries := make([]entry, len(names))
	for i, name := range names {
		entries[i] = entry{strings.ToLower(name), name}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		return cmp.Or(strings.Compare(a.lower, b.lower), strings.Compare(a.name, b.name))
	})

	var trie []trieNode
	var path []int // the nodes of the name that was added last
	for _, e := range slices.Compact(entries) {
		letters := []rune(e.lower)
		if len(letters) == 0 || len(letters) > longestCompared {
			continue
		}
		shared := 0
		for shared < min(len(path), len(letters)) && trie[path[shared]].letter == letters[shared] {
			shared++
		}
		path = path[:shared]
		for _, letter := range letters[shared:] {
			path = append(path, len(trie))
			trie = append(trie, trieNode{letter: letter, length: len(path)})
		}
		for _, prefix := range path {
			trie[prefix].after = len(trie)
		}
		last := &trie[path[len(path)-1]]
		last.names = append(last.names, e.name)
	}
	return trie
}
