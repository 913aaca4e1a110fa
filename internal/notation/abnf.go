package notation

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg/ebnf"
)

var (
	abnfName   = anchored(`[A-Za-z][\w-]*`)
	abnfHead   = anchored(`<([A-Za-z][\w-]*)>\s*=`)
	abnfRepeat = anchored(`(\d*)[*#](\d*)|(\d+)`)
	abnfString = anchored(`(%[sSiI])?["'“”]`)
	abnfNumber = anchored(`%([bdxBDX])(\w+)(?:-(\w+)|((?:\.\w+)+))?`)
)

var abnfSigns = map[byte]kind{'=': defines, '/': bar, '(': opening, '[': opening, ')': closing, ']': closing}

// scanABNF reads one token or comment of RFC 5234 and RFC 7405, or the # of RFC 9110.
func (s *scanner) scanABNF() {
	rest := s.rest()
	sign, isSign := abnfSigns[rest[0]]
	switch {
	case rest[0] == ';':
		s.skipLine()
	case strings.HasPrefix(rest, "=/") && s.margin >= 0 && !s.followsLeftSide():
		s.emit(bar, 2) // RFC 2812 leaves the name out
	case strings.HasPrefix(rest, "=/"):
		s.emit(adds, 2)
	case isSign:
		s.emit(sign, 1)
	case abnfName().MatchString(rest):
		s.emit(name, len(abnfName().FindString(rest)))
	case abnfString().MatchString(rest):
		s.scanABNFString()
	case rest[0] == '%':
		s.scanNumber()
	case abnfRepeat().MatchString(rest):
		s.scanRepeat()
	case rest[0] == '<':
		s.scanProseValue()
	case rest[0] == '|':
		s.suspect(1, "| is read as /, with which ABNF separates alternatives; the white space that RFC 2616 implies between words is not")
		s.emit(bar, 1)
	case strings.HasPrefix(rest, "::=") || strings.HasPrefix(rest, ":="):
		length := strings.IndexByte(rest, '=') + 1
		s.suspect(length, "%s is read as =, with which ABNF defines a rule", rest[:length])
		s.emit(defines, length)
	case (rest[0] == '-' || strings.HasPrefix(rest, "..")) && s.last().kind == leaf:
		s.fail(1, "ABNF has no differences, and writes a range as one value, such as %%x30-39")
	case (rest[0] == '+' || rest[0] == '?') && s.followsOperand():
		s.fail(1, "ABNF has no operators after an element; write 1*A for A+, and [A] for A?")
	default:
		s.failAtCharacter()
	}
}

// scanRepeat reads what stands before a repeated element: 1*3, 1#3, or an exact count.
func (s *scanner) scanRepeat() {
	m := abnfRepeat().FindStringSubmatch(s.rest())
	written, least, most, exactly := m[0], m[1], m[2], m[3]
	if exactly != "" {
		least = exactly
		most = exactly
	}
	if s.followsOperand() && strings.HasPrefix(s.rest(), "* ") {
		s.suspect(1, "this * repeats the element after it; to repeat the one before, write *A for A*")
	}
	s.emitCount(len(written), least, most)
}

// followsLeftSide reports whether the last token is a name that starts its line.
func (s *scanner) followsLeftSide() bool { return s.last().kind == name && s.last().margin >= 0 }

// scanABNFString reads "a", %i"a" or %s"a". As in the OData standard, 'a' is %s"a".
func (s *scanner) scanABNFString() {
	prefix := strings.ToLower(abnfString().FindStringSubmatch(s.rest())[1])
	exact := prefix == "%s" || prefix == "" && s.rest()[0] == '\''
	if text, length, ok := s.quoted(len(prefix)); ok {
		hasCase := strings.ContainsFunc(text, func(c rune) bool { return c < utf8.RuneSelf && unicode.IsLetter(c) })
		s.emitLeaf(ebnf.Expr{Kind: ebnf.Literal, Text: text, AnyCase: hasCase && !exact}, length)
	}
}

var bases = map[string]int{"b": 2, "d": 10, "x": 16}

// scanNumber reads %x41, %x41-5A or %x0D.0A, in any of the three bases.
func (s *scanner) scanNumber() {
	m := abnfNumber().FindStringSubmatch(s.rest())
	if m == nil {
		s.fail(1, `%% starts a character such as %%x41, %%d65 or %%b1000001, or a string such as %%s"a"`)
		return
	}
	base := bases[strings.ToLower(m[1])]
	numbers := strings.Split(m[2]+m[4], ".")
	if m[3] != "" {
		numbers = append(numbers, m[3])
	}
	var points []rune
	for _, digits := range numbers {
		c, ok := codePoint(digits, base)
		if !ok {
			s.fail(len(m[0]), "%s is no code point: it must be a number in base %d, and at most %%x10FFFF", digits, base)
			return
		}
		points = append(points, c)
	}
	last := points[len(points)-1]
	switch {
	case m[3] != "" && points[0] > last:
		s.fail(len(m[0]), "the range %s runs backwards", m[0])
	case m[3] != "":
		s.emitLeaf(class(points[0], last), len(m[0]))
	case slices.ContainsFunc(points, utf16.IsSurrogate):
		s.emitLeaf(ebnf.Expr{Kind: ebnf.Class}, len(m[0])) // no text holds a surrogate
	default:
		s.emitLeaf(ebnf.Expr{Kind: ebnf.Literal, Text: string(points)}, len(m[0]))
	}
}

// scanProseValue reads <words>, which RFCs let run over several lines, or a rule's own name in angle brackets.
func (s *scanner) scanProseValue() {
	rest := s.rest()
	if m := abnfHead().FindStringSubmatch(rest); m != nil && s.margin >= 0 {
		s.emit(name, len(m[1])+len("<>")).text = m[1]
		return
	}
	const longestProse = 2000
	words, _, closed := strings.Cut(rest[1:min(len(rest), longestProse)], ">")
	_, laterLines, _ := strings.Cut(words, "\n")
	if !closed || head().MatchString(laterLines) {
		s.fail(len(s.restOfLine()), "this prose is not closed by >")
		return
	}
	s.emitLeaf(ebnf.Expr{Kind: ebnf.Prose, Text: oneLine(words)}, len(words)+len("<>"))
}

// listSeparator returns what stands between the items of a # list: the OWS "," OWS of RFC 9110, section 5.6.1.1.
func listSeparator(at *ebnf.Expr) *ebnf.Expr {
	space := func() *ebnf.Expr {
		blank := &ebnf.Expr{Kind: ebnf.Class, Pos: at.Pos, Ranges: []ebnf.Range{{First: '\t', Last: '\t'}, {First: ' ', Last: ' '}}, Spelling: "WSP"}
		return &ebnf.Expr{Kind: ebnf.Repetition, Pos: at.Pos, Items: []*ebnf.Expr{blank}, Max: ebnf.Unbounded, Spelling: "OWS"}
	}
	sign := &ebnf.Expr{Kind: ebnf.Literal, Pos: at.Pos, Text: ","}
	return &ebnf.Expr{Kind: ebnf.Sequence, Pos: at.Pos, Items: []*ebnf.Expr{space(), sign, space()}}
}

// coreRules are those of RFC 5234, appendix B.1. None uses another, so a file that defines one changes only that one.
const coreRules = `
ALPHA  = %x41-5A / %x61-7A
BIT    = %x30-31
CHAR   = %x01-7F
CR     = %x0D
CRLF   = %x0D.0A
CTL    = %x00-1F / %x7F
DIGIT  = %x30-39
DQUOTE = %x22
HEXDIG = %x30-39 / %x41-46 / %x61-66
HTAB   = %x09
LF     = %x0A
LWSP   = *( [ %x0D.0A ] ( %x20 / %x09 ) )
OCTET  = %x00-FF
SP     = %x20
VCHAR  = %x21-7E
WSP    = %x20 / %x09
`
