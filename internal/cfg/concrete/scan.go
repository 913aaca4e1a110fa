package concrete

import (
	"slices"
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
	operatorWord // one of operators, which is its value
	endWord      // nothing is left
	badWord      // value says what is wrong
)

// A word is a token of the notation for productions.
type word struct {
	kind  wordKind
	value string // a name, or the text that a literal stands for
	text  diag.Text
	// fix is what a bad word may have been meant to be.
	fix string
	// attached says that no space comes before it, and afterName that "name=" does.
	attached, afterName bool
}

// operators are the signs of EBNF. One that is listed under tokens is that token instead.
const operators = "()*+?{}="

// is reports whether a word is the given operator.
func (w word) is(operator string) bool { return w.kind == operatorWord && w.value == operator }

var marks = []struct {
	text string
	kind wordKind
}{{"->", arrowWord}, {"→", arrowWord}, {"⟶", arrowWord}, {"::=", arrowWord}, {"|", barWord}}

var keywords = map[string]wordKind{"ε": emptyWord, "ϵ": emptyWord, "%empty": emptyWord, "%prec": precWord}

// isSymbol reports whether a word can stand for a terminal or a nonterminal.
func (w word) isSymbol() bool { return w.kind == nameWord || w.kind == literalWord }

// scanLines cuts the text of productions into words, and drops comments and empty lines.
func (r *reader) scanLines(text diag.Text) (lines [][]word) {
	lineEnd := 0
	for line := range strings.Lines(text.String()) {
		lineEnd += len(line)
		var words []word
		rest := strings.TrimLeftFunc(line, unicode.IsSpace)
		previousEnd := -1
		for rest != "" && rest[0] != '#' {
			w, length := r.scanWord(rest)
			from := lineEnd - len(rest)
			w.text = text.Slice(from, from+length)
			w.attached = from == previousEnd
			w.afterName = w.attached && words[len(words)-1].is("=")
			previousEnd = from + length
			if w.kind == literalWord {
				r.checkEscapes(w.text)
			}
			words = append(words, w)
			rest = strings.TrimLeftFunc(rest[length:], unicode.IsSpace)
		}
		if len(words) > 0 {
			lines = append(lines, words)
		}
	}
	return lines
}

// scanWord reads the word with which s starts. It leaves the word's text to the caller.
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
		return word{kind: keywords[s[:n]], value: s[:n]}, n // a nameWord, unless it is ε
	}
	if n := 1 + nameLength(s[1:]); s[0] == '%' && n > 1 {
		if kind, ok := keywords[s[:n]]; ok {
			return word{kind: kind}, n
		}
		return word{kind: badWord, value: "a production may have %empty and %prec, but not " + s[:n], fix: diag.Nearest(s[:n], []string{"%empty", "%prec"})}, n
	}
	if n := bracketedLength(s); n > 0 {
		return word{kind: nameWord, value: s[1 : n-1]}, n
	}
	return r.scanSigns(s)
}

// scanSigns reads from a run of signs. The whole run is a name if it is listed under
// tokens. Otherwise it may start with an operator, or with such a name before one.
func (r *reader) scanSigns(s string) (w word, length int) {
	const longestRun = 64 // so that a run of operators takes linear time
	run := s
	for i, c := range s {
		if i > 0 && (unicode.IsSpace(c) || isNamePart(c) || c == '\'' || c == '"' || i >= max(longestRun, r.longestToken)) {
			run = s[:i]
			break
		}
	}
	if _, declared := r.tokens[run]; declared {
		return word{kind: nameWord, value: run}, len(run)
	}
	if strings.Contains(operators, run[:1]) && !slices.Contains(otherArrows, run) || run == "=" {
		return word{kind: operatorWord, value: run[:1], fix: Quote(run[:1])}, 1
	}
	if end := strings.IndexAny(run, operators); end > 0 {
		if _, declared := r.tokens[run[:end]]; declared {
			return word{kind: nameWord, value: run[:end]}, end
		}
	}
	return word{kind: badWord, fix: Quote(run)}, len(run)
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
	// Primes, and digits after them, belong to the name only if the word ends there: E' and E'1, but not E'+'.
	if primes := strings.TrimLeft(s[n:], "'"); len(primes) < len(s)-n {
		rest := strings.TrimLeft(primes, "_0123456789")
		c, _ := utf8.DecodeRuneInString(rest)
		if rest == "" || unicode.IsSpace(c) || c == '→' || hasMark(rest, "|") || hasMark(rest, "->") || hasMark(rest, "::=") || operatorsFollow(rest) {
			return len(s) - len(rest)
		}
	}
	return n
}

// operatorsFollow reports whether the text after a prime starts with operators, as
// in (T E')*, and the prime cannot open a literal since no quote is left to close it.
func operatorsFollow(rest string) bool {
	after := strings.TrimLeft(rest, ")*+?}")
	c, _ := utf8.DecodeRuneInString(after)
	return len(after) < len(rest) && (after == "" || unicode.IsSpace(c)) && strings.Count(after, "'")%2 == 0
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
