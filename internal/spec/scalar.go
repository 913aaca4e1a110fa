package spec

import (
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"github.com/langspec/langspec/internal/diag"
)

// cursor turns the library's lines and columns into offsets. Nodes come in the
// order of the text, so it moves forwards and the whole walk is linear.
type cursor struct {
	s                string
	at, line, column int
}

func newCursor(s string) cursor { return cursor{s: s, line: 1, column: 1} }

func (c *cursor) offset(y *yaml.Node) int {
	if y.Line < c.line {
		*c = newCursor(c.s)
	}
	for y.Line == c.line && y.Column < c.column && c.at > 0 {
		_, size := utf8.DecodeLastRuneInString(c.s[:c.at])
		c.at, c.column = c.at-size, c.column-1
	}
	for c.at < len(c.s) && (c.line < y.Line || c.line == y.Line && c.column < y.Column) {
		r, size := utf8.DecodeRuneInString(c.s[c.at:])
		c.at, c.column = c.at+size, c.column+1
		if isBreak(r) {
			c.line, c.column = c.line+1, 1
		}
	}
	return c.at
}

// isBreak reports whether YAML 1.1 ends a line at r.
func isBreak(r rune) bool {
	return r == '\n' || r == '\r' || r == '\u0085' || r == '\u2028' || r == '\u2029'
}

func isBlank(r rune) bool { return r == ' ' || r == '\t' || isBreak(r) }

// scalar fills in a scalar's text, with the place of each of its characters.
func (c *converter) scalar(y *yaml.Node, at int, n *Node) {
	s := c.text.String()
	if y.Value == "" && y.Style&^yaml.TaggedStyle == 0 {
		n.Text, n.Pos = c.text.Slice(at, at), c.text.At(at, at)
		c.noteTraps(n, at, at)
		return
	}
	at = skipProperties(s, at)
	header := at
	var quote byte
	switch {
	case y.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0:
		n.Style, quote = Quoted, s[min(at, len(s)-1)]
		at = min(at+1, len(s))
	case y.Style&yaml.LiteralStyle != 0:
		n.Style, at = Literal, nextLine(s, at)
	case y.Style&yaml.FoldedStyle != 0:
		n.Style, at = Folded, nextLine(s, at)
	}
	end := at + len(y.Value)
	if strings.HasPrefix(s[at:], y.Value) {
		n.Text = c.text.Slice(at, end)
	} else {
		n.Text, end = align(y.Value, c.text, at, quote)
	}
	if trimmed := n.Text.Trim(); trimmed.Len() > 0 {
		n.Pos = trimmed.Pos()
	} else if n.Style >= Literal && y.Value == "" {
		n.Text = c.text.Slice(header, header) // and not the next line, which is another key's
	}
	n.quote = quote
	c.noteTraps(n, at, end)
}

// skipProperties passes the anchor and the tag that may precede a scalar.
func skipProperties(s string, at int) int {
	for at < len(s) && strings.IndexByte("&!#", s[at]) >= 0 {
		if s[at] == '#' {
			at = nextLine(s, at)
		} else if n := strings.IndexFunc(s[at:], isBlank); n >= 0 {
			at += n
		} else {
			return len(s)
		}
		at = len(s) - len(strings.TrimLeftFunc(s[at:], isBlank))
	}
	return at
}

func nextLine(s string, at int) int {
	if n := strings.IndexByte(s[at:], '\n'); n >= 0 {
		return at + n + 1
	}
	return len(s)
}

// align walks a scalar's value and its source together, from an offset, and
// returns the offset at which it ends. YAML changes only white space and
// escapes, so every other character of the value is the next one written.
func align(value string, source diag.Text, at int, quote byte) (diag.Text, int) {
	var b diag.TextBuilder
	s := source.String()
	for i, r := range value {
		width, blank := written(s[at:], quote)
		for blank && (!isBlank(r) || r == '\n' && s[at] == ' ' && s[at-1] == '\n') {
			at += width
			width, blank = written(s[at:], quote)
		}
		b.Add(value[i:i+utf8.RuneLen(r)], source.At(at, at))
		if blank == isBlank(r) {
			at += width
		}
	}
	return b.Text(), at
}

// written measures the character or escape that starts s, and reports whether it is white space.
func written(s string, quote byte) (width int, blank bool) {
	r, size := utf8.DecodeRuneInString(s)
	switch {
	case quote == '\'' && strings.HasPrefix(s, "''"):
		return 2, false
	case quote != '"' || r != '\\' || len(s) < 2:
		return size, isBlank(r)
	}
	digits := 0
	if i := strings.IndexByte("xuU", s[1]); i >= 0 {
		digits = 2 << i
	}
	width = min(2+digits, len(s))
	switch strings.ToLower(strings.TrimLeft(s[2:width], "0")) {
	case "9", "a", "d", "20", "85", "2028", "2029":
		return width, true
	}
	return width, strings.IndexByte("ntrNLP \t\n", s[1]) >= 0
}
