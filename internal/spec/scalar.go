package spec

import (
	"strconv"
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

// offset returns the offset at which a node starts.
func (c *cursor) offset(y *yaml.Node) int {
	if y.Line < c.line {
		*c = newCursor(c.s)
	}
	// Go back along the line if the node starts before the cursor, and else forwards.
	for y.Line == c.line && y.Column < c.column && c.at > 0 {
		_, size := utf8.DecodeLastRuneInString(c.s[:c.at])
		c.at -= size
		c.column--
	}
	for c.at < len(c.s) && (c.line < y.Line || c.line == y.Line && c.column < y.Column) {
		r, size := utf8.DecodeRuneInString(c.s[c.at:])
		c.at += size
		c.column++
		if isBreak(r) {
			c.line++
			c.column = 1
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
	if nothingWritten := y.Value == "" && y.Style&^yaml.TaggedStyle == 0; nothingWritten {
		n.Text = c.text.Slice(at, at)
		n.Pos = n.Text.Pos()
		c.noteTraps(n, at, at)
		return
	}

	// Find where the content starts: after a quote, or on the line after | or >.
	at = skipProperties(s, at)
	header := at
	switch {
	case y.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0:
		n.Style = Quoted
		n.quote = s[min(at, len(s)-1)]
		at = min(at+1, len(s))
	case y.Style&yaml.LiteralStyle != 0:
		n.Style = Literal
		at = nextLine(s, at)
	case y.Style&yaml.FoldedStyle != 0:
		n.Style = Folded
		at = nextLine(s, at)
	}

	// Most scalars stand in the source just as they are.
	end := at + len(y.Value)
	if strings.HasPrefix(s[at:], y.Value) {
		n.Text = c.text.Slice(at, end)
	} else {
		n.Text, end = align(y.Value, c.text, at, n.quote)
	}
	if trimmed := n.Text.Trim(); trimmed.Len() > 0 {
		n.Pos = trimmed.Pos()
	} else if n.Style >= Literal && y.Value == "" {
		// An empty block is placed at its | or >, since the next line belongs to another key.
		n.Text = c.text.Slice(header, header)
	}
	c.checkNextLine(at, end)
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

// nextLine returns the offset past the next LF, or the end of the text.
func nextLine(s string, at int) int {
	if n := strings.IndexByte(s[at:], '\n'); n >= 0 {
		return at + n + 1
	}
	return len(s)
}

// align gives each character of a scalar's value its place in the source, where
// the scalar starts at an offset, and returns the offset at which it ends.
//
// It walks the two together. YAML changes only white space and escapes, so the
// next character of the value that is not white space is the next such one
// written. For the value "a b" of
//
//	key: a
//	  b
//
// the space is placed on the line break, and the indentation is passed over.
func align(value string, source diag.Text, at int, quote byte) (diag.Text, int) {
	var b diag.TextBuilder
	s := source.String()
	for i, r := range value {
		// Pass over white space that the value does not have. An LF of the value
		// is not placed on indentation, since an empty line may follow that.
		width, blank := measureWritten(s[at:], quote)
		for blank && (!isBlank(r) || r == '\n' && s[at] == ' ' && s[at-1] == '\n') {
			at += width
			width, blank = measureWritten(s[at:], quote)
		}
		b.Add(value[i:i+utf8.RuneLen(r)], source.At(at, at))
		// White space that only the value has takes nothing from the source.
		if blank == isBlank(r) {
			at += width
		}
	}
	return b.Text(), at
}

// measureWritten returns the length of the character or escape that starts s,
// inside the given quotes or none, and whether it stands for white space.
func measureWritten(s string, quote byte) (width int, blank bool) {
	r, size := utf8.DecodeRuneInString(s)
	switch {
	case quote == '\'' && strings.HasPrefix(s, "''"):
		return 2, false
	case quote != '"' || r != '\\' || len(s) < 2:
		return size, isBlank(r)
	}
	var hexDigits int
	switch s[1] {
	case 'x':
		hexDigits = 2
	case 'u':
		hexDigits = 4
	case 'U':
		hexDigits = 8
	default:
		return 2, strings.IndexByte("ntrNLP \t\n", s[1]) >= 0
	}
	width = min(2+hexDigits, len(s))
	code, err := strconv.ParseInt(s[2:width], 16, 32)
	return width, err == nil && isBlank(rune(code))
}
