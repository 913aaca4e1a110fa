package diag

import (
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Text is a string that knows where each of its bytes stands in a source.
// Offsets are byte offsets into String().
type Text struct {
	s      string
	source *Source
	base   int // the offset of s in the text that runs describes
	runs   []run
}

// A run starts a stretch of text whose bytes are consecutive in the source; its
// fields are the offsets at which that starts in each. The YAML scalar "a\tb",
// at offset 10, has a text of three bytes and the runs {0, 11} and {2, 14}.
type run struct{ text, source int }

// NewText returns a text that is a whole source of the given name.
func NewText(name, content string) Text { return NewSource(name, content).Text() }

// TextAt returns a text that no file has. All of it stands at one position.
func TextAt(content string, pos Pos) Text {
	t := Text{s: content, source: pos.source, runs: make([]run, len(content)+1)}
	for i := range t.runs {
		t.runs[i] = run{text: i, source: pos.from}
	}
	return t
}

func (t Text) String() string { return t.s }

// Len returns the length in bytes.
func (t Text) Len() int { return len(t.s) }

// Slice returns a part of the text, which keeps its positions.
func (t Text) Slice(from, to int) Text {
	return Text{s: t.s[from:to], source: t.source, base: t.base + from, runs: t.runs}
}

// Trim removes white space from both ends.
func (t Text) Trim() Text {
	from := len(t.s) - len(strings.TrimLeftFunc(t.s, unicode.IsSpace))
	return t.Slice(from, max(from, len(strings.TrimRightFunc(t.s, unicode.IsSpace))))
}

// Pos returns the position of the whole text.
func (t Text) Pos() Pos { return t.At(0, len(t.s)) }

// At returns the position of the bytes from one offset up to another.
func (t Text) At(from, to int) Pos {
	if t.source == nil {
		return Pos{}
	}
	start := t.offset(from)
	if to <= from {
		return t.source.Span(start, start)
	}
	end := t.offset(to-1) + 1
	for end < len(t.source.Content) && !utf8.RuneStart(t.source.Content[end]) {
		end++ // the source may spell the last character with more bytes
	}
	return t.source.Span(start, end)
}

// offset returns the offset in the source of a byte of the text.
func (t Text) offset(at int) int {
	at += t.base
	i := sort.Search(len(t.runs), func(i int) bool { return t.runs[i].text > at })
	r := t.runs[max(i, 1)-1]
	return r.source + at - r.text
}

// TextBuilder makes a text out of pieces of one source.
type TextBuilder struct {
	source *Source
	s      strings.Builder
	runs   []run
}

// Add appends a piece that stands for what starts at the given position.
func (b *TextBuilder) Add(piece string, at Pos) {
	b.source = at.source
	if !b.continuesAt(at.from) {
		b.runs = append(b.runs, run{text: b.s.Len(), source: at.from})
	}
	b.s.WriteString(piece)
}

// continuesAt reports whether the last run, if it went on, would be at an offset of the source.
func (b *TextBuilder) continuesAt(offset int) bool {
	if len(b.runs) == 0 {
		return false
	}
	last := b.runs[len(b.runs)-1]
	return last.source+(b.s.Len()-last.text) == offset
}

// AddText appends a text, and keeps the position of each of its bytes.
func (b *TextBuilder) AddText(t Text) {
	for i := range t.Len() {
		b.Add(t.s[i:i+1], t.At(i, i))
	}
}

// Text returns what has been added.
func (b *TextBuilder) Text() Text {
	return Text{s: b.s.String(), source: b.source, runs: b.runs}
}
