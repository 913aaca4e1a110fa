package diag

import (
	"sort"
	"strings"
	"unicode/utf8"
)

// Locate returns the line and column of a position, counted within the text
// instead of its source: a program inside a spec starts at 1:1. It is the inverse
// of [Text.At], and fails for a position outside the text.
func (t Text) Locate(p Pos) (line, column int, ok bool) {
	if t.source == nil || p.source == nil || p.source.Name != t.source.Name {
		return 0, 0, false
	}
	at := sort.Search(len(t.s)+1, func(i int) bool { return t.offset(i) >= p.from })
	if at > len(t.s) || p.from < t.offset(0) {
		return 0, 0, false
	}
	before := t.s[:at]
	lineStart := strings.LastIndexByte(before, '\n') + 1
	return strings.Count(before, "\n") + 1, utf8.RuneCountInString(before[lineStart:]) + 1, true
}
