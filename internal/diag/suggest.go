package diag

import (
	"strconv"
	"strings"
)

// longestCompared bounds the quadratic comparison; no typed name is longer.
const longestCompared = 200

// Nearest returns the candidate that word is most likely a slip for, or "".
// The choice does not depend on the order of the candidates.
func Nearest[S ~string](word string, candidates []S) string {
	w := []rune(strings.ToLower(word))
	best, bound := "", (len(w)+1)/3
	for _, choice := range candidates {
		candidate := string(choice)
		c := []rune(strings.ToLower(candidate))
		if candidate == word || len(c) > longestCompared || max(len(c)-len(w), len(w)-len(c)) > bound {
			continue
		}
		if d := distance(w, c); d < bound || d == bound && (best == "" || candidate < best) {
			best, bound = candidate, d
		}
	}
	return best
}

// distance counts insertions, deletions, replacements and swaps of neighbours.
func distance(a, b []rune) int {
	older, last, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range last {
		last[j] = j
	}
	for i := 1; i <= len(a); i++ {
		row[0] = i
		for j := 1; j <= len(b); j++ {
			replace := last[j-1]
			if a[i-1] != b[j-1] {
				replace++
			}
			row[j] = min(replace, last[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
		older, last, row = last, row, older
	}
	return last[len(b)]
}

// Join lists words as prose does: "a", "a or b", "a, b or c".
func Join[S ~string](words []S, conjunction string) string {
	var b strings.Builder
	for i, word := range words {
		switch {
		case i == 0:
		case i == len(words)-1:
			b.WriteString(" " + conjunction + " ")
		default:
			b.WriteString(", ")
		}
		b.WriteString(string(word))
	}
	return b.String()
}

// Count writes a number with its noun: "1 rule", "2 rules".
func Count[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.FormatInt(int64(n), 10) + " " + noun
}
