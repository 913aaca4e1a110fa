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

// Source is the content of a file as UTF-8 with LF line ends.
type Source struct {
	Name    string
	Content string

	once   sync.Once
	starts []int // the offset of each line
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

func (s *Source) lineStarts() []int {
	s.once.Do(func() {
		s.starts = []int{0}
		for i := range len(s.Content) {
			if s.Content[i] == '\n' {
				s.starts = append(s.starts, i+1)
			}
		}
	})
	return s.starts
}

// Line returns the offset and the text of a line, counted from 1. Past the
// last line it returns the end of the source.
func (s *Source) Line(n int) (offset int, text string) {
	starts := s.lineStarts()
	if n > len(starts) {
		return len(s.Content), ""
	}
	offset = starts[max(n, 1)-1]
	text, _, _ = strings.Cut(s.Content[offset:], "\n")
	return offset, text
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

// Line counts from 1, and is 0 for the zero Pos.
func (p Pos) Line() int {
	if p.source == nil {
		return 0
	}
	return sort.SearchInts(p.source.lineStarts(), p.from+1)
}

// Column counts code points from 1, and is 0 for the zero Pos.
func (p Pos) Column() int {
	if p.source == nil {
		return 0
	}
	start := p.source.lineStarts()[p.Line()-1]
	return utf8.RuneCountInString(p.source.Content[start:p.from]) + 1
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
