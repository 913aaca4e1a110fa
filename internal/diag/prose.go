package diag

import (
	"strconv"
	"strings"
)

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

// Truncate keeps the first most characters of a text, and adds "…" if that
// leaves any out. Its cost does not depend on the length of the text.
func Truncate(text string, most int) string {
	kept := 0
	for at := range text {
		if kept == most {
			return text[:at] + "…"
		}
		kept++
	}
	return text
}
