package hyper

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/diag"
)

type tokenKind uint8

const (
	word        tokenKind = iota // a run of small marks
	name                         // a metanotion, with its digits
	stray                        // characters that have no place in a rule
	colon                        // ":" or "::"
	punctuation                  // one of ",;.*"
)

type token struct {
	kind     tokenKind
	text     string
	from, to int
	newLine  bool // it is the first on its line
}

func (t token) is(text string) bool { return t.kind == punctuation && t.text == text }

func isCapital(r rune) bool { return unicode.IsUpper(r) || unicode.IsTitle(r) }

func isMark(r rune) bool {
	return unicode.IsLetter(r) && !isCapital(r) || unicode.IsDigit(r) || unicode.IsMark(r) || strings.ContainsRune("()<>", r)
}

func isStray(r rune) bool {
	return !isMark(r) && !isCapital(r) && !unicode.IsSpace(r) && !strings.ContainsRune("{:,;.", r)
}

// run returns the end of the characters from offset i on that satisfy ok.
func run(s string, i int, ok func(rune) bool) int {
	if n := strings.IndexFunc(s[i:], func(r rune) bool { return !ok(r) }); n >= 0 {
		return i + n
	}
	return len(s)
}

// nameEnd returns the end of the metanotion that starts at offset i.
func nameEnd(s string, i int) int {
	return run(s, run(s, i, func(r rune) bool { return isCapital(r) || unicode.IsMark(r) }), unicode.IsDigit)
}

// scan cuts rule text into tokens, dropping spaces and comments.
func (r *reader) scan(text diag.Text) []token {
	var tokens []token
	s, newLine := text.String(), true
	for i := 0; i < len(s); {
		c, size := utf8.DecodeRuneInString(s[i:])
		kind, end := punctuation, i+size
		switch {
		case unicode.IsSpace(c):
			i, newLine = end, newLine || c == '\n'
			continue
		case c == '{':
			i = r.skipComment(text, i)
			continue
		case isCapital(c):
			kind, end = name, nameEnd(s, i)
		case isMark(c):
			kind, end = word, run(s, i, isMark)
		case c == ':':
			kind, end = colon, run(s, i, func(r rune) bool { return r == ':' })
		case !strings.ContainsRune(",;.*", c):
			kind, end = stray, run(s, i, isStray)
		}
		tokens = append(tokens, token{kind, s[i:end], i, end, newLine})
		i, newLine = end, false
	}
	return tokens
}

func (r *reader) skipComment(text diag.Text, from int) int {
	s, depth := text.String(), 0
	for i := from; i < len(s); i++ {
		switch s[i] {
		case '{':
			depth++
		case '}':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	r.d.Errorf(text.At(from, from+1), diag.RuleSyntax, "this comment is never closed by '}'")
	r.g.Partial = true
	return len(s)
}

// Fill replaces the metanotions that a representation names by their values.
func Fill(text string, value func(name string) (string, bool)) string {
	var b strings.Builder
	for i := 0; i < len(text); {
		c, size := utf8.DecodeRuneInString(text[i:])
		piece := text[i : i+size]
		if isCapital(c) {
			piece = text[i:nameEnd(text, i)]
		}
		i += len(piece)
		if marks, ok := value(piece); ok {
			piece = marks
		}
		b.WriteString(piece)
	}
	return b.String()
}
