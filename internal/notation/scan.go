package notation

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/lazy"
)

type kind uint8

const (
	end        kind = iota // of a rule
	name                   // of a rule
	leaf                   // a literal, a class or prose
	defines                // = or ::=
	adds                   // =/
	terminator             // . or ;
	bar
	comma
	minus
	opening
	closing
	count    // before its operand: 1*3, 2#, or ISO's 3 *
	postfix  // ?, *, + or {2,5}
	ellipsis // between the ends of a range
	terminals
	pass
	bad
)

// A token is a sign of a notation.
type token struct {
	kind     kind
	from, to int
	// text is a name without its brackets, a bracket or operator in its usual
	// form, or what is wrong with a bad token. Otherwise it is as written.
	text string
	// expr is a leaf, or a repetition without its item.
	expr *ebnf.Expr
	// margin is the width of the white space before the first token of a line, and -1 for any other.
	margin int
	// remark is the last comment between the token before and this one.
	remark block
}

// A scanner cuts one block into tokens.
type scanner struct {
	dialect
	source   *diag.Source
	text     string // the file up to the end of the block
	at       int
	tokens   []token
	problems *diag.List

	margin int   // for the next token
	remark block // likewise
	warned map[string]bool
	// defining is how the first rule writes ::=.
	defining string
}

// scan returns the tokens of a block. The last is of the kind end.
func scan(source *diag.Source, text string, b block, d dialect, problems *diag.List) []token {
	s := &scanner{dialect: d, source: source, text: text[:b.to], at: b.from, problems: problems, warned: map[string]bool{}}
	for s.skipSpace(); s.at < len(s.text); s.skipSpace() {
		switch {
		case d.Notation == ABNF:
			s.scanABNF()
		case d.bare:
			s.scanBare()
		default:
			s.scanEBNF()
		}
	}
	s.emit(end, 0)
	if d.Notation == ISO {
		return splitExceptions(s.tokens)
	}
	return s.tokens
}

func (s *scanner) rest() string { return s.text[s.at:] }

// last returns the token before, or one of the kind end.
func (s *scanner) last() token {
	if len(s.tokens) == 0 {
		return token{}
	}
	return s.tokens[len(s.tokens)-1]
}

// restOfLine returns what is left of the line, but no more than any one token needs.
func (s *scanner) restOfLine() string {
	const longestToken = 20_000
	line, _, _ := strings.Cut(s.text[s.at:min(s.at+longestToken, len(s.text))], "\n")
	return line
}

// skipSpace passes over white space, and measures the margin of a new line.
func (s *scanner) skipSpace() {
	const tabStop = 8
	for _, c := range s.rest() {
		switch {
		case c == '\n':
			s.margin = 0
		case !unicode.IsSpace(c) && !unicode.Is(unicode.Cf, c):
			return
		case s.margin >= 0 && c == '\t':
			s.margin += tabStop - s.margin%tabStop
		case s.margin >= 0 && c != '\f':
			s.margin++
		}
		s.at += utf8.RuneLen(c)
	}
}

// emit makes a token of the next bytes.
func (s *scanner) emit(k kind, length int) *token {
	s.tokens = append(s.tokens, token{kind: k, from: s.at, to: s.at + length, text: s.rest()[:length], margin: s.margin, remark: s.remark})
	s.at += length
	s.margin = -1
	s.remark = block{}
	return &s.tokens[len(s.tokens)-1]
}

// emitLeaf makes a leaf of the next bytes, which are its spelling.
func (s *scanner) emitLeaf(e ebnf.Expr, length int) {
	t := s.emit(leaf, length)
	e.Pos = s.source.Span(t.from, t.to)
	e.Spelling = oneLine(t.text)
	if e.Kind == ebnf.Literal && e.Text == "" {
		e.Kind = ebnf.Sequence
	}
	t.expr = &e
}

// oneLine returns a text of several lines with single spaces, and any other as it is.
func oneLine(text string) string {
	if !strings.Contains(text, "\n") {
		return text
	}
	return strings.Join(strings.Fields(text), " ")
}

// fail makes a bad token of the next bytes.
func (s *scanner) fail(length int, format string, args ...any) {
	s.emit(bad, length).text = fmt.Sprintf(format, args...)
}

// failAtCharacter makes a bad token of a character that the notation does not have.
func (s *scanner) failAtCharacter() {
	c, size := utf8.DecodeRuneInString(s.rest())
	s.fail(size, "%q has no meaning in %s; a terminal needs quotes", c, titles[s.Notation])
}

// titles has what messages call the notations.
var titles = map[Notation]string{ABNF: "ABNF", W3C: "the W3C's EBNF", Wirth: "Wirth's EBNF", ISO: "ISO EBNF", BNF: "BNF"}

// suspect warns, once in a block, that the next bytes may not mean what their writer thinks.
func (s *scanner) suspect(length int, format string, args ...any) {
	if !s.warned[format] {
		s.warned[format] = true
		s.problems.Warnf(s.source.Span(s.at, s.at+length), diag.SuspectNotation, format, args...)
	}
}

// anchored compiles a pattern that matches only at the start of a text.
func anchored(pattern string) func() *regexp.Regexp { return lazy.Regexp(`^(?:` + pattern + `)`) }

// skipLine passes over a comment that ends with its line.
func (s *scanner) skipLine() {
	line, _, _ := strings.Cut(s.rest(), "\n")
	s.at += len(line)
}

// closingQuotes has the marks that may close each opening one. Word processors curl them.
var closingQuotes = map[rune]string{'"': `"`, '\'': `'`, '`': "`", '“': "”", '”': "”", '‘': "’", '’': "’"}

// quoted returns what stands between the quotes that open after a prefix, and
// the length of it all. If they are not closed on their line, it makes a bad token.
func (s *scanner) quoted(prefix int) (content string, length int, ok bool) {
	line := s.restOfLine()
	quote, size := utf8.DecodeRuneInString(line[prefix:])
	closer := closingQuotes[quote]
	var text strings.Builder
	for rest := line[prefix+size:]; rest != ""; {
		switch {
		case s.Notation == Wirth && quote == '"' && strings.HasPrefix(rest, `""`): // Wirth doubles a quote
			text.WriteByte('"')
			rest = rest[2:]
		case strings.HasPrefix(rest, closer):
			return text.String(), len(line) - len(rest) + len(closer), true
		case s.escapes && quote != '`' && rest[0] == '\\':
			c, size, known := unescape(rest)
			if !known {
				s.fail(len(line), "this terminal has an escape that is not known; write \\\\ for a backslash")
				return "", 0, false
			}
			text.WriteRune(c)
			rest = rest[size:]
		default:
			text.WriteByte(rest[0])
			rest = rest[1:]
		}
	}
	if s.Notation == Wirth && strings.HasPrefix(line, `"""`) { // the Oberon report's way to write a quote
		return `"`, len(`"""`), true
	}
	s.fail(len(line), "this terminal is not closed by %s on its line", closer)
	return "", 0, false
}

// unescape reads the escape at the start of a text: one of Go's, or a backslash before a sign.
func unescape(text string) (c rune, length int, known bool) {
	if len(text) > 1 && text[1] < utf8.RuneSelf && (unicode.IsPunct(rune(text[1])) || unicode.IsSymbol(rune(text[1]))) {
		return rune(text[1]), 2, true
	}
	c, _, rest, err := strconv.UnquoteChar(text, 0)
	return c, len(text) - len(rest), err == nil
}

// codePoint reads a number, and reports whether Unicode has it.
func codePoint(digits string, base int) (c rune, ok bool) {
	n, err := strconv.ParseInt(digits, base, 32)
	return rune(n), err == nil && n <= unicode.MaxRune
}

// class returns the expression for one range of characters.
func class(first, last rune) ebnf.Expr {
	return ebnf.Expr{Kind: ebnf.Class, Ranges: []ebnf.Range{{First: first, Last: last}}}
}

// emitCount makes the token for a repetition whose bounds are given in digits. A missing bound is open.
func (s *scanner) emitCount(length int, least, most string) {
	repetition := &ebnf.Expr{Kind: ebnf.Repetition, Max: ebnf.Unbounded}
	var leastErr, mostErr error
	if least != "" {
		repetition.Min, leastErr = strconv.ParseInt(least, 10, 64)
	}
	if most != "" {
		repetition.Max, mostErr = strconv.ParseInt(most, 10, 64)
	}
	switch {
	case leastErr != nil || mostErr != nil:
		s.fail(length, "a count may have at most 18 digits")
	case most != "" && repetition.Min > repetition.Max:
		s.fail(length, "this repetition asks for at least %s items and at most %s", least, most)
	default:
		s.emit(count, length).expr = repetition
	}
}
