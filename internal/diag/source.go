// Package diag holds positions and findings.
//
// A [Source] is a decoded file. A [Text] is a string taken from one, such as a
// YAML scalar, that remembers where each of its bytes stood. A [Pos] is a
// stretch of a source; lines and columns are worked out only when asked for.
package diag

import (
	"fmt"
	"sort"
	"strings"
	"sync"
	"unicode/utf8"
)

// Source is the content of a file as UTF-8. Its lines end at each LF.
type Source struct {
	Name    string
	Content string

	once   sync.Once
	starts []int // the offset of each line
	runes  []int // the number of code points before each block
}

// NewSource wraps content that is already decoded.
func NewSource(name, content string) *Source {
	return &Source{Name: name, Content: content}
}

// Text returns the whole source as a text.
func (s *Source) Text() Text {
	return Text{s: s.Content, source: s, runs: []run{{}}}
}

// Span returns the position of the bytes from one offset up to another.
func (s *Source) Span(from, to int) Pos {
	from = min(max(from, 0), len(s.Content))
	return Pos{source: s, from: from, to: min(max(to, from), len(s.Content))}
}

// lineStarts builds the tables for lines and columns at its first call, and returns the first.
func (s *Source) lineStarts() []int {
	s.once.Do(func() {
		s.starts = []int{0}
		for i := range len(s.Content) {
			if s.Content[i] == '\n' {
				s.starts = append(s.starts, i+1)
			}
		}
		s.runes = []int{0}
		for end := block; end <= len(s.Content); end += block {
			s.runes = append(s.runes, s.runes[len(s.runes)-1]+countRunes(s.Content[end-block:end]))
		}
	})
	return s.starts
}

// block is the most bytes that are scanned to find a column, however long the line.
const block = 512

// runesBefore counts the code points before an offset, once lineStarts has been called.
func (s *Source) runesBefore(offset int) int {
	return s.runes[offset/block] + countRunes(s.Content[offset-offset%block:offset])
}

// countRunes counts the code points that start in a text, which may be cut anywhere.
func countRunes(text string) (n int) {
	for i := range len(text) {
		if utf8.RuneStart(text[i]) {
			n++
		}
	}
	return n
}

// Line returns the offset and the text of a line, counted from 1. Past the
// last line it returns the end of the source.
func (s *Source) Line(n int) (offset int, text string) {
	starts := s.lineStarts()
	if n > len(starts) {
		return len(s.Content), ""
	}
	offset = starts[n-1]
	if n == len(starts) {
		return offset, s.Content[offset:]
	}
	return offset, s.Content[offset : starts[n]-1]
}

// Pos is a stretch of a source. The zero Pos is nowhere. Positions compare with ==.
type Pos struct {
	source   *Source
	from, to int
}

// File returns the name of the file, or "" for the zero Pos.
func (p Pos) File() string {
	if p.source == nil {
		return ""
	}
	return p.source.Name
}

// Source returns the file, or nil for the zero Pos.
func (p Pos) Source() *Source { return p.source }

// Offsets returns the bytes of its source that p covers.
func (p Pos) Offsets() (from, to int) { return p.from, p.to }

// Line counts from 1, and is 0 for the zero Pos.
func (p Pos) Line() int {
	if p.source == nil {
		return 0
	}
	return sort.SearchInts(p.source.lineStarts(), p.from+1)
}

// LineFrom writes the line for a reader who has one file in mind: as "12" if p is
// in that file, and else as "other.yaml:12".
func (p Pos) LineFrom(file string) string {
	if p.File() == file {
		return fmt.Sprint(p.Line())
	}
	return fmt.Sprintf("%s:%d", p.File(), p.Line())
}

// Column counts code points from 1, and is 0 for the zero Pos.
func (p Pos) Column() int {
	if p.source == nil {
		return 0
	}
	start := p.source.lineStarts()[p.Line()-1]
	return p.source.runesBefore(p.from) - p.source.runesBefore(start) + 1
}

// String returns file:line:column.
func (p Pos) String() string {
	return fmt.Sprintf("%s:%d:%d", p.File(), p.Line(), p.Column())
}

// Excerpt splits the line on which p starts around the part that p covers.
func Excerpt(p Pos) (before, word, after string) {
	if p.source == nil {
		return "", "", ""
	}
	start, line := p.source.Line(p.Line())
	from, to := p.from-start, min(p.to-start, len(line))
	return line[:from], line[from:to], line[to:]
}

// Compare orders positions by file name, then by offset.
func Compare(a, b Pos) int {
	if c := strings.Compare(a.File(), b.File()); c != 0 {
		return c
	}
	return a.from - b.from
}
