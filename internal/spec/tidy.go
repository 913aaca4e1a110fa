package spec

import (
	"strings"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/diag"
)

// typeset maps what a PDF or a word processor makes of plain characters back to them.
var typeset = map[rune]string{
	'\u00a0': " ", '\u2002': " ", '\u2003': " ", '\u2004': " ", '\u2005': " ", '\u2006': " ", '\u2007': " ",
	'\u2008': " ", '\u2009': " ", '\u200a': " ", '\u202f': " ", '\u205f': " ", '\u3000': " ",
	'\u00ad': "", '\u200b': "", '\u2060': "", '\ufeff': "",
	'ﬀ': "ff", 'ﬁ': "fi", 'ﬂ': "fl", 'ﬃ': "ffi", 'ﬄ': "ffl", 'ﬅ': "st", 'ﬆ': "st",
	'−': "-", '‐': "-", '‑': "-", '–': "-", '∗': "*",
	'‘': "'", '’': "'", '“': `"`, '”': `"`,
}

// Tidy undoes typesetting in rule text: no-break spaces, ligatures, curly
// quotes and the Unicode minus become plain, outside strings. Positions are kept.
func Tidy(t diag.Text) diag.Text { return tidy(t, true) }

// TidyAll is Tidy for a notation that has no strings.
func TidyAll(t diag.Text) diag.Text { return tidy(t, false) }

// tidy replaces each typeset character, except between the quotes of a string if the notation has strings.
func tidy(t diag.Text, hasStrings bool) diag.Text {
	s := t.String()
	if !strings.ContainsFunc(s, func(r rune) bool { _, ok := typeset[r]; return ok }) {
		return t
	}
	var b diag.TextBuilder
	// Of the latest string: the offsets of its closing quote, and past that.
	closer, pastCloser := 0, 0
	for i, r := range s {
		next := i + utf8.RuneLen(r)
		piece, isTypeset := typeset[r]
		if !isTypeset || i < closer {
			piece = s[i:next]
		}
		if hasStrings && i >= pastCloser && (piece == "'" || piece == `"`) {
			closer, pastCloser = stringEnd(s, next, piece, isTypeset)
		}
		b.Add(piece, t.At(i, next))
	}
	return b.Text()
}

// stringEnd returns the offsets of the quote that closes a string on its line and
// past it, or from twice if there is none. Only a string that a curly quote opened
// can be closed by one.
func stringEnd(s string, from int, quote string, curly bool) (closer, pastCloser int) {
	escaped := false
	for i, r := range s[from:] {
		switch {
		case r == '\n':
			return from, from
		case !escaped && (string(r) == quote || curly && typeset[r] == quote):
			return from + i, from + i + utf8.RuneLen(r)
		}
		escaped = !escaped && r == '\\'
	}
	return from, from
}
