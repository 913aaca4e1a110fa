package hyper

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/lazy"
	"github.com/langspec/langspec/internal/spec"
)

type tokenKind uint8

const (
	word        tokenKind = iota // a run of small marks
	name                         // a metanotion, with its number and primes
	quoted                       // a terminal in quotes
	stray                        // characters that have no place in a rule
	colon                        // what follows a left side: some colons, or an arrow
	ellipsis                     // the dots of a range
	punctuation                  // one of ",;.*"
)

type token struct {
	kind       tokenKind
	text       string
	from, to   int
	startsLine bool
}

func (t token) is(text string) bool { return t.kind == punctuation && t.text == text }

func isColon(t token) bool { return t.kind == colon }

func isFullStop(t token) bool { return t.is(".") }

// arrows may follow the left side of a rule of either level.
var arrows = []string{"::=", "→", "⟶", "->"}

var (
	dots = lazy.Regexp(`^(?:…|\.(?: ?\.){2,})`)
	// twoDots is how some notations write a range, as in a..z.
	twoDots = lazy.Regexp(`^\.\.[\pL\pN] *(?:[;.]|$)`)
	// quotation ends on its line and has no escapes: one kind of quote is written inside the other.
	quotation = lazy.Regexp(`^(?:"[^"\n]*"|'[^'\n]*')`)
	// foreignComment is a comment as other notations write it.
	foreignComment = lazy.Regexp(`^(?:(//|#|--|%).*|(/\*)(?s:.*?)\*/)`)
)

func isCapital(r rune) bool { return unicode.IsUpper(r) || unicode.IsTitle(r) }

func isMark(r rune) bool {
	return unicode.IsLetter(r) && !isCapital(r) || unicode.IsDigit(r) || unicode.IsMark(r) || strings.ContainsRune("()<>", r)
}

func isStray(r rune) bool {
	return !isMark(r) && !isCapital(r) && !unicode.IsSpace(r) && !strings.ContainsRune("{:,;.", r)
}

// endOfRun returns the end of the characters from an offset on that pass a test.
func endOfRun(s string, from int, test func(rune) bool) int {
	return len(s) - len(strings.TrimLeftFunc(s[from:], test))
}

// scan cuts rule text into tokens, dropping spaces and comments.
func (r *reader) scan(text diag.Text) span {
	text = spec.TidyAll(text)
	s := text.String()
	var tokens []token
	startsLine := true
	for at := 0; at < len(s); {
		c, size := utf8.DecodeRuneInString(s[at:])
		if unicode.IsSpace(c) {
			startsLine = startsLine || c == '\n'
			at += size
			continue
		}
		if end := r.skipComment(text, at); end > at {
			at = end
			continue
		}
		kind, end := nextToken(s, at)
		t := token{kind, s[at:end], at, end, startsLine}
		if kind == ellipsis && !isInRange(s, t) {
			r.d.Warnf(text.At(at, end), diag.SuspectNotation, "these dots only end the rule, and add no alternatives; write them all, or a range such as a; b; ...; z")
			t.kind = punctuation
			t.text = "."
		}
		if kind == word {
			for _, proper := range ProperWords(t.text) {
				r.g.Mentions[proper]++
			}
		}
		tokens = append(tokens, t)
		startsLine = false
		at = end
	}
	return span{text: text, tokens: tokens, fallback: text.Pos()}
}

// isInRange reports whether some dots have a semicolon after them or, as an item of a YAML list, are all of the text.
func isInRange(s string, dots token) bool {
	after := s[endOfRun(s, dots.to, unicode.IsSpace):]
	return strings.HasPrefix(after, ";") || dots.from == 0 && after == ""
}

// nextToken returns the kind and the end of the token that starts at an offset.
func nextToken(s string, at int) (kind tokenKind, end int) {
	c, size := utf8.DecodeRuneInString(s[at:])
	switch {
	case isCapital(c):
		return name, endOfName(s, at)
	case isMark(c):
		return word, endOfRun(s, at, isMark)
	}
	for _, arrow := range arrows {
		if strings.HasPrefix(s[at:], arrow) {
			return colon, at + len(arrow)
		}
	}
	if found := dots().FindString(s[at:]); found != "" {
		return ellipsis, at + len(found)
	}
	if twoDots().MatchString(s[at:]) {
		return stray, at + len("..")
	}
	before, _ := utf8.DecodeLastRuneInString(s[:at])
	isApostrophe := c == '\'' && unicode.IsLetter(before) // as in "isn't"
	switch found := quotation().FindString(s[at:]); {
	case found != "" && !isApostrophe:
		return quoted, at + len(found)
	case c == ':':
		return colon, endOfRun(s, at, func(r rune) bool { return r == ':' })
	case strings.ContainsRune(",;.*", c):
		return punctuation, at + size
	}
	return stray, endOfRun(s, at, isStray)
}

// skipComment returns the end of the comment at an offset, or the offset if there
// is none. One in another notation is reported once, not for each word in it.
func (r *reader) skipComment(text diag.Text, from int) int {
	s := text.String()
	if s[from] != '{' {
		found := foreignComment().FindStringSubmatch(s[from:])
		if found == nil {
			return from
		}
		opener := found[1] + found[2]
		r.unreadable(text.At(from, from+len(opener)), "%q cannot stand here: a comment inside rule text is written in {braces}", opener)
		return from + len(found[0])
	}
	depth := 0
	for at := from; at < len(s); at++ {
		switch s[at] {
		case '{':
			depth++
		case '}':
			depth--
		}
		if depth == 0 {
			return at + 1
		}
	}
	r.unreadable(text.At(from, from+1), "this comment is never closed by '}'")
	return len(s)
}

// cureFor says what to write in place of a token that cannot be part of a hypernotion.
func cureFor(t token) string {
	switch {
	case t.is(","):
		return "commas separate the members of a hyper-rule, and nothing else"
	case t.is(".") || t.kind == colon:
		return "a rule has one left side, and ends at its full stop"
	case t.is("*"):
		return "a star stands only before a rule that is unused on purpose; write a repetition as a recursive rule"
	case t.kind == ellipsis || t.text == "..":
		return "the dots of a range stand alone between semicolons, as in a; b; ...; z"
	case t.kind == quoted:
		return "a terminal in quotes is a whole member of a hyper-rule; put commas round it, or give it a name under symbols"
	case t.text == "|":
		return "alternatives are separated by ';'"
	case t.text == "-" || t.text == "_":
		return "write a space between the words of a notion"
	case strings.ContainsAny(t.text, "⟨⟩\u2329\u232a\u3008\u3009‹›"):
		return "write notions without these brackets, with commas between members; if the brackets are marks, write < and >"
	case strings.ContainsAny(t.text, "[]?+"):
		return "write an option or a repetition as a rule of its own, such as NOTION option: NOTION; EMPTY"
	case strings.HasPrefix(t.text, `"`):
		return "a terminal in quotes must be closed on the same line"
	}
	return "a hypernotion is made of small letters, digits, ( ) < > and metanotions in capitals"
}
