package concrete

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/diag"
)

type wordKind uint8

const (
	nameWord wordKind = iota
	literalWord
	arrowWord
	barWord
	emptyWord
	precWord
	badWord // value says what is wrong
)

// A word is a token of the notation for productions.
type word struct {
	kind  wordKind
	value string // a name, or the text that a literal stands for
	text  diag.Text
	// fix is what a bad word may have been meant to be.
	fix string
}

var marks = []struct {
	text string
	kind wordKind
}{{"->", arrowWord}, {"→", arrowWord}, {"⟶", arrowWord}, {"::=", arrowWord}, {"|", barWord}}

var keywords = map[string]wordKind{"ε": emptyWord, "ϵ": emptyWord, "%empty": emptyWord, "%prec": precWord}

// scanLines cuts the text of productions into words, and drops comments and empty lines.
func (r *reader) scanLines(text diag.Text) (lines [][]word) {
	at := 0
	for line := range strings.Lines(text.String()) {
		var words []word
		for rest := line; ; {
			if rest = strings.TrimLeftFunc(rest, unicode.IsSpace); rest == "" || rest[0] == '#' {
				break
			}
			w, length := r.scanWord(rest)
			from := at + len(line) - len(rest)
			w.text = text.Slice(from, from+length)
			words, rest = append(words, w), rest[length:]
		}
		if at += len(line); len(words) > 0 {
			lines = append(lines, words)
		}
	}
	return lines
}

func (r *reader) scanWord(s string) (w word, length int) {
	for _, mark := range marks {
		if strings.HasPrefix(s, mark.text) {
			return word{kind: mark.kind}, len(mark.text)
		}
	}
	if s[0] == '\'' || s[0] == '"' {
		return scanLiteral(s)
	}
	if n := nameLength(s); n > 0 {
		return word{kind: keywords[s[:n]], value: s[:n]}, n
	}
	if n := 1 + nameLength(s[1:]); s[0] == '%' && n > 1 {
		if kind, ok := keywords[s[:n]]; ok {
			return word{kind: kind}, n
		}
		return word{kind: badWord, value: "a production may have %empty and %prec, but not " + s[:n], fix: diag.Nearest(s[:n], []string{"%empty", "%prec"})}, n
	}
	if n := bracketedLength(s); n > 0 {
		return word{value: s[1 : n-1]}, n
	}
	n := strings.IndexFunc(s[1:], func(c rune) bool { return unicode.IsSpace(c) || isNamePart(c) || c == '\'' || c == '"' }) + 1
	if n == 0 {
		n = len(s)
	}
	if _, declared := r.tokens[s[:n]]; declared {
		return word{value: s[:n]}, n
	}
	return word{kind: badWord, fix: Quote(s[:n])}, n
}

func isNamePart(c rune) bool {
	return c == '_' || unicode.IsLetter(c) || unicode.IsNumber(c) || unicode.IsMark(c)
}

// nameLength measures a name. It may hold dots and hyphens, and end in primes
// as E' does, where those cannot be the start of a literal.
func nameLength(s string) int {
	n := len(s) - len(strings.TrimLeft(s, "."))
	if c, _ := utf8.DecodeRuneInString(s[n:]); !isNamePart(c) {
		return 0
	}
	for n < len(s) {
		c, size := utf8.DecodeRuneInString(s[n:])
		if !isNamePart(c) && c != '.' && c != '′' && (c != '-' || strings.HasPrefix(s[n:], "->")) {
			break
		}
		n += size
	}
	if primes := strings.TrimLeft(s[n:], "'"); len(primes) < len(s)-n {
		rest := strings.TrimLeft(primes, "_0123456789")
		c, _ := utf8.DecodeRuneInString(rest)
		if rest == "" || unicode.IsSpace(c) || c == '→' || hasMark(rest, "|") || hasMark(rest, "->") || hasMark(rest, "::=") {
			return len(s) - len(rest)
		}
	}
	return n
}

// hasMark reports that s starts with a mark which no quote follows.
func hasMark(s, mark string) bool {
	return strings.HasPrefix(s, mark) && !strings.HasPrefix(s, mark+"'")
}

// IsName reports whether productions can write a name just as it is.
func IsName(s string) bool { return s != "" && nameLength(s) == len(s) && keywords[s] == nameWord }

// bracketedLength measures a name as BNF writes it: <simple expression>.
func bracketedLength(s string) int {
	if s[0] != '<' || nameLength(s[1:]) == 0 {
		return 0
	}
	end := 1 + strings.IndexFunc(s[1:], func(c rune) bool { return !isNamePart(c) && !strings.ContainsRune(" .-", c) })
	if s[end] != '>' {
		return 0
	}
	return end + 1
}

const escapeLetters, escaped = `ntrfvab0\'"`, "\n\t\r\f\v\a\b\x00\\'\""

func scanLiteral(s string) (w word, length int) {
	if lone := s[:1] + `\` + s[:1]; strings.HasPrefix(s, lone) && !strings.HasPrefix(s[3:], s[:1]) {
		if c, _ := utf8.DecodeRuneInString(s[3:]); len(s) == 3 || unicode.IsSpace(c) {
			return word{kind: literalWord, value: `\`}, 3
		}
	}
	var value []byte
	for i := 1; i < len(s); i++ {
		switch c := s[i]; {
		case c == s[0] && i == 1:
			return word{kind: badWord, value: "a literal cannot be empty", fix: "ε"}, 2
		case c == s[0]:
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

// Quote writes a text as a literal of a production.
func Quote(text string) string {
	quote := byte('\'')
	if strings.Contains(text, "'") && !strings.Contains(text, `"`) {
		quote = '"'
	}
	quoted := []byte{quote}
	for _, c := range []byte(text) {
		if i := strings.IndexByte(escaped, c); i >= 0 && (c == quote || c != '"' && c != '\'') {
			quoted = append(quoted, '\\', escapeLetters[i])
		} else {
			quoted = append(quoted, c)
		}
	}
	return string(append(quoted, quote))
}
