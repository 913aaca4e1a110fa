package spec

import (
	"encoding/json"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/diag"
)

// JSON has a reader of its own, because the YAML library is no reader of JSON
// as RFC 8259 defines it. It refuses \/, surrogate pairs, DEL, tabs between
// values and long keys, and it folds U+0085 inside a string into a space.

// jsonReader is a recursive-descent reader of text that is known to be valid
// JSON. It makes the nodes that YAML would, within the same limits.
type jsonReader struct {
	builder
	at int // the offset of the next byte
}

// parseJSON reports whether a text is JSON. If so it returns the root, or nil
// and the reason in d.
func parseJSON(text diag.Text, d *diag.List) (root *Node, isJSON bool) {
	content := strings.TrimPrefix(text.String(), byteOrderMark)
	if !json.Valid([]byte(content)) {
		return nil, false
	}
	r := jsonReader{builder: builder{text: text, d: d}, at: text.Len() - len(content)}
	root = r.value(0)
	if r.stopped {
		return nil, true
	}
	return root, true
}

// peek moves to the next byte that matters and returns it. In valid JSON,
// commas and colons say no more than white space does.
func (r *jsonReader) peek() byte {
	s := r.text.String()
	for strings.IndexByte(" \t\n\r,:", s[r.at]) >= 0 {
		r.at++
	}
	return s[r.at]
}

// value reads the next value, which stands inside depth arrays and objects.
func (r *jsonReader) value(depth int) *Node {
	first := r.peek()
	start := r.at
	n := &Node{}
	if !r.grow(expansion{nodes: 1}, depth, start) {
		return n
	}
	switch first {
	case '[', '{':
		n.Pos, n.flow = r.word(start), new(r.text.Slice(start, r.text.Len()))
		r.collection(n, depth)
	case '"':
		n.Style, n.quote = Quoted, '"'
		n.Text = r.string()
		n.Pos = r.text.At(start, r.at)
		if trimmed := n.Text.Trim(); trimmed.Len() > 0 {
			n.Pos = trimmed.Pos()
		}
	default: // a number, true, false or null
		rest := r.text.String()[start:]
		length := strings.IndexAny(rest, " \t\n\r,]}")
		if length < 0 {
			length = len(rest)
		}
		r.at += length
		n.Text = r.text.Slice(start, r.at)
		n.Pos = n.Text.Pos()
		n.Number = first == '-' || '0' <= first && first <= '9'
	}
	return n
}

// collection reads an array or an object into n, brackets and all.
func (r *jsonReader) collection(n *Node, depth int) {
	n.Shape = List
	if r.peek() == '{' {
		n.Shape = Mapping
	}
	r.at++
	keys := map[string]diag.Pos{}
	for !r.stopped && r.peek() != ']' && r.peek() != '}' {
		next := r.value(depth + 1)
		if n.Shape == List {
			n.Items = append(n.Items, next)
		} else if !r.stopped {
			r.noteKey(keys, next)
			n.Pairs = append(n.Pairs, Pair{Key: next.Text, Value: r.value(depth + 1), QuotedKey: true})
		}
	}
	r.at++
}

// string reads a string, and returns what it stands for.
func (r *jsonReader) string() diag.Text {
	s := r.text.String()
	var b diag.TextBuilder
	r.at++
	for start := r.at; ; {
		// Take all up to the next escape or the closing quote.
		from := r.at
		r.at += strings.IndexAny(s[from:], `"\`)
		closed := s[r.at] == '"'
		if closed && from == start {
			r.at++
			return r.text.Slice(from, r.at-1)
		}
		if r.at > from {
			b.AddText(r.text.Slice(from, r.at))
		}
		if closed {
			r.at++
			return b.Text()
		}
		pos := r.text.At(r.at, r.at)
		b.Add(string(r.escape()), pos)
	}
}

// escape reads one escape, or the two that spell a character beyond U+FFFF.
func (r *jsonReader) escape() rune {
	const unitLength = len(`\u0000`)
	start := r.at
	rest := r.text.String()[start:]
	if rest[1] != 'u' {
		r.at += 2
		return rune("\"\\/\b\f\n\r\t"[strings.IndexByte(`"\/bfnrt`, rest[1])])
	}
	unit := func(escape string) rune {
		code, _ := strconv.ParseUint(escape[2:unitLength], 16, 16) // valid JSON has four hex digits here
		return rune(code)
	}
	first := unit(rest)
	r.at += unitLength
	if !utf16.IsSurrogate(first) {
		return first
	}
	if strings.HasPrefix(rest[unitLength:], `\u`) {
		if whole := utf16.DecodeRune(first, unit(rest[unitLength:])); whole != utf8.RuneError {
			r.at += unitLength
			return whole
		}
	}
	// The grammar of JSON allows this, so it is a limit of ours and no mistake (RFC 8259, sections 8.2 and 9).
	r.d.Errorf(r.text.At(start, r.at), diag.Limit, "%s is half of a surrogate pair, and a string can hold only whole Unicode characters", rest[:unitLength])
	return utf8.RuneError
}
