package lex

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// neverClosed stands in place of the end of a text between delimiters.
const neverClosed = -1

// A bracketMatcher finds the texts between one pair of delimiters in a program.
type bracketMatcher struct {
	*cfg.Delimiters
	text   string
	budget *limit.Budget
	// ends has, for each offset, the end of the delimited text that has one level
	// open there, or neverClosed. It is nil until the first opening is met.
	ends []int32
}

// opensAt reports whether the opening delimiter stands at an offset.
func (b *bracketMatcher) opensAt(at int) bool { return hasPrefix(b.text[at:], b.From, b.FromAnyCase) }

func hasPrefix(text, prefix string, anyCase bool) bool {
	if anyCase && len(text) >= len(prefix) {
		return strings.EqualFold(text[:len(prefix)], prefix)
	}
	return strings.HasPrefix(text, prefix)
}

// end returns the end of the text that opens at an offset, if it is closed.
func (b *bracketMatcher) end(at int) (end int, isClosed bool) {
	if b.ends == nil {
		b.findEnds()
	}
	end = int(b.ends[at+len(b.From)])
	return end, end != neverClosed
}

// findEnds fills b.ends from right to left, by dynamic programming. Counting
// levels from each opening would take quadratic time where many are not closed.
// A closing delimiter goes before an opening one that starts at the same offset.
func (b *bracketMatcher) findEnds() {
	b.budget.Charge(int64(len(b.text)))
	ends := make([]int32, len(b.text)+1)
	ends[len(b.text)] = neverClosed
	if b.To == "\n" { // the last line needs no line break
		ends[len(b.text)] = int32(len(b.text))
	}
	for at := len(b.text) - 1; at >= 0; at-- {
		switch {
		case hasPrefix(b.text[at:], b.To, b.ToAnyCase):
			ends[at] = int32(at + len(b.To))
		case b.Nested && b.opensAt(at):
			// Pass over the inner text, and go on from its end.
			ends[at] = ends[at+len(b.From)]
			if ends[at] != neverClosed {
				ends[at] = ends[ends[at]]
			}
		default:
			ends[at] = ends[at+1]
		}
	}
	b.ends = ends
}

// unclosed describes the text that opens at an offset and runs to the end of the program.
func (b *bracketMatcher) unclosed(at int, what string) *Unclosed {
	message := fmt.Sprintf("found %s that is not closed; expected %q", what, b.To)
	inside := b.text[at+len(b.From):]
	if b.Nested && strings.Contains(inside, b.To) {
		message += fmt.Sprintf(", since each %q inside it needs one of its own", b.From)
	}
	return &Unclosed{OpeningEnd: at + len(b.From), End: len(b.text), Message: message}
}

// likelyTexts returns a pattern from which texts between delimiters can be drawn.
// It is not exact, so the lexer must be asked about each.
func likelyTexts(d *cfg.Delimiters) string {
	from := regexp.QuoteMeta(d.From)
	to := regexp.QuoteMeta(d.To)
	if d.Nested {
		return from + `(?s:.)*(?:` + from + `(?s:.)*` + to + `)*` + to
	}
	return from + `(?s:.)*` + to
}
