package concrete

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/lazy"
)

// A backslash and one of escapeLetters stand for the character at the same place in escaped.
const (
	escapeLetters = `ntrfvab0\'"`
	escaped       = "\n\t\r\f\v\a\b\x00\\'\""
)

// scanLiteral reads the literal with which s starts.
func scanLiteral(s string) (w word, length int) {
	quote := s[:1]
	// '\' before white space is a backslash, as books print it, and not an unclosed literal.
	if after, ok := strings.CutPrefix(s, quote+`\`+quote); ok {
		next, _ := utf8.DecodeRuneInString(after)
		if after == "" || unicode.IsSpace(next) {
			return word{kind: literalWord, value: `\`}, len(s) - len(after)
		}
	}
	var value []byte
	for i := 1; i < len(s); i++ {
		switch c := s[i]; {
		case c == quote[0] && i == 1:
			return word{kind: badWord, value: "a literal cannot be empty", fix: "ε"}, 2
		case c == quote[0]:
			return word{kind: literalWord, value: string(value)}, i + 1
		case c == '\\' && i+1 < len(s) && strings.IndexByte(escapeLetters, s[i+1]) >= 0:
			i++
			value = append(value, escaped[strings.IndexByte(escapeLetters, s[i])])
		default:
			value = append(value, c)
		}
	}
	return word{kind: badWord, value: "this quote is not closed on its line"}, len(strings.TrimRight(s, "\n"))
}

// escapeLike matches a backslash with what follows it: a character's number as other languages write that, or one character.
var escapeLike = lazy.Regexp(`\\(?:[xu]\{[[:xdigit:]]+\}|x[[:xdigit:]]{2}|u[[:xdigit:]]{4}|U[[:xdigit:]]{8}|[0-7]{2,3}|.)`)

// checkEscapes warns of the first thing in a literal that looks like an escape and is not read as one.
// A backslash before a sign, as in '\/', is left alone: languages have such operators.
func (r *reader) checkEscapes(literal diag.Text) {
	for _, at := range escapeLike().FindAllStringIndex(literal.String(), -1) {
		escape := literal.String()[at[0]:at[1]]
		letter, _ := utf8.DecodeRuneInString(escape[1:])
		isKnown := len(escape) == 2 && strings.ContainsRune(escapeLetters, letter)
		if isKnown || letter >= utf8.RuneSelf || !unicode.IsLetter(letter) && !unicode.IsDigit(letter) {
			continue
		}
		meaning := "a backslash and " + escape[1:]
		if letter == '0' {
			meaning = "a NUL character and " + escape[2:]
		}
		advice := `double the backslash if it is meant`
		if c, ok := numberedCharacter(escape); ok && unicode.IsPrint(c) {
			advice = fmt.Sprintf("write %c itself", c)
		} else if ok {
			advice = fmt.Sprintf(`for that character, give a token the pattern '\x{%x}'`, c)
		}
		r.problems.Warnf(literal.At(at[0], at[1]), diag.UnknownEscape, "a literal has no escape %s, so this is %s; %s", escape, meaning, advice)
		return
	}
}

// numberedCharacter returns the character that an escape such as \x1b, \u{e9} or \033 means elsewhere.
func numberedCharacter(escape string) (rune, bool) {
	digits := escape[1:]
	base := 8
	if strings.ContainsAny(digits[:1], "xuU") {
		digits = strings.Trim(digits[1:], "{}")
		base = 16
	}
	number, err := strconv.ParseInt(digits, base, 32)
	return rune(number), err == nil && utf8.ValidRune(rune(number))
}

// Quote writes a text as a literal of a production.
func Quote(text string) string {
	quote := byte('\'')
	otherQuote := byte('"')
	if strings.Contains(text, "'") && !strings.Contains(text, `"`) {
		quote, otherQuote = otherQuote, quote
	}
	quoted := []byte{quote}
	for _, c := range []byte(text) {
		if i := strings.IndexByte(escaped, c); i >= 0 && c != otherQuote {
			quoted = append(quoted, '\\', escapeLetters[i])
		} else {
			quoted = append(quoted, c)
		}
	}
	return string(append(quoted, quote))
}
