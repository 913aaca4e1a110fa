package notation

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg/chars"
	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/lazy"
)

const word = `[\pL_][\pL\pN_]*(?:-[\pL\pN_]+)*`

var (
	plainName  = anchored(word)
	phraseName = anchored(word + `(?:[ \t]+[\pL\pN_]+(?:-[\pL\pN_]+)*)*`)
	angledName = anchored(`[<⟨]([\pL\pN_][^<>⟨⟩\n]*)[>⟩]`)
	// label matches the number of a production, in its group, before the production's name.
	label = anchored(`(\[[A-Za-z]*\d+\w*\]|\d+\.?)[\t\p{Zs}]*(?:` + word + `|<[^<>\n]+>)\s*::=`)
	// constraint matches the XML standard's pointers to its prose.
	constraint = anchored(`(?i)\[\s*(?:wfc|vc|nsc)\s*:[^\]]*\]`)
	hexChar    = anchored(`(?:#x|0x|U\+)([[:xdigit:]]+)`)
	numeral    = anchored(`\d+`)
	isoCount   = anchored(`(\d+)\s*\*`)
	// bracedCount matches the {2}, {2,} or {2,5} of regular expressions.
	bracedCount = anchored(`\{(\d+)(, ?(\d*))?\}`)
	// nameOnTheLeft matches the rest of a left side, after some words of its name.
	nameOnTheLeft = anchored(`\s*(?:::=|=)`)
	// anyClass matches the W3C's class of characters. It may begin with ].
	anyClass     = anchored(`\[\^?\][^\]\s]*\]|\[[^\]\n]+\]`)
	escapedClass = anchored(`\[(?:[^\]\n\\]|\\.)+\]`)
	// evidentClass matches a class that cannot be mistaken for an option: [^"] or [a-zA-Z_].
	evidentClass = anchored(`\[\^|\[[_.+-]*(?:(?:[a-z]-[a-z]|[A-Z]-[A-Z]|\d-\d|#x[[:xdigit:]]+(?:-#x[[:xdigit:]]+)?)[_.+$-]*)+\]`)
	// likeEscape matches a terminal or a class that is written as if a backslash started an escape.
	likeEscape = lazy.Regexp(`^.(?:\\[nrt]|\\[xu][[:xdigit:]]{2,})+.$|^\[.*\\(?:[nrtsdw]|[xu][[:xdigit:]]{2}|p\{)`)
	// likeHexChar matches a slip for #x20, such as #20 or #X20, which must not pass for a comment.
	likeHexChar = anchored(`#(?:[xX]?\d|X[[:xdigit:]]+\b)\w*`)
)

// A sign is an operator as some notations write it.
type sign struct {
	written string
	kind    kind
	usual   string   // if that is not as written
	only    Notation // if the others lack it
}

// signs has each sign before those with which it begins.
var signs = []sign{
	{written: "::=", kind: defines}, {written: ":=", kind: defines}, {written: "=", kind: defines},
	{written: "->", kind: defines}, {written: "→", kind: defines},
	{written: "...", kind: ellipsis}, {written: "..", kind: ellipsis}, {written: "…", kind: ellipsis},
	{written: ".", kind: terminator}, {written: ";", kind: terminator},
	{"(/", opening, "[", ISO}, {"/)", closing, "]", ISO}, {"(:", opening, "{", ISO}, {":)", closing, "}", ISO},
	{written: "|", kind: bar}, {"/", bar, "|", ISO}, {"!", bar, "|", ISO},
	{",", comma, ",", ISO}, {written: "-", kind: minus}, {written: "–", kind: minus}, {written: "−", kind: minus},
	{written: "(", kind: opening}, {written: "[", kind: opening}, {written: "{", kind: opening},
	{written: ")", kind: closing}, {written: "]", kind: closing}, {written: "}", kind: closing},
	{written: "?", kind: postfix}, {written: "*", kind: postfix}, {written: "+", kind: postfix},
	{written: "@terminals", kind: terminals}, {written: "<?TOKENS?>", kind: terminals}, {written: "@pass", kind: pass},
}

// scanEBNF reads one token or comment of a notation whose terminals are in
// quotes. These borrow from each other, so a sign that can mean only one thing is read in all.
func (s *scanner) scanEBNF() {
	rest := s.rest()
	first, size := utf8.DecodeRuneInString(rest)
	switch {
	case s.margin != 0 && likeHexChar().MatchString(rest) && !hexChar().MatchString(rest):
		s.fail(len(likeHexChar().FindString(rest)), "a character is written as #x and its number in hexadecimal, as in #x20; a comment needs a blank after its #")
	case s.skipComment():
	case closingQuotes[first] != "":
		s.scanString()
	case hexChar().MatchString(rest):
		s.scanHexChar()
	case first == 'ε' && len(plainName().FindString(rest)) == size:
		s.emitLeaf(ebnf.Expr{Kind: ebnf.Sequence}, size)
	case s.phrases && phraseName().MatchString(rest):
		s.scanPhraseName()
	case plainName().MatchString(rest):
		s.emit(name, len(plainName().FindString(rest)))
	case angledName().MatchString(rest):
		s.scanAngledName()
	case s.margin >= 0 && label().MatchString(rest):
		s.at += len(label().FindStringSubmatch(rest)[1])
	case constraint().MatchString(rest):
		s.at += len(constraint().FindString(rest))
	case first == '[' && (s.Notation == W3C || evidentClass().MatchString(rest)):
		s.scanClass()
	case first == '?' && s.Notation != W3C && !s.followsOperand() && strings.Contains(s.restOfLine()[1:]+s.nextLinesIfISO(), "?"):
		words, _, _ := strings.Cut(rest[1:], "?")
		s.emitLeaf(ebnf.Expr{Kind: ebnf.Prose, Text: strings.TrimSpace(oneLine(words))}, len(words)+len("??"))
	case s.followsOperand() && bracedCount().MatchString(rest):
		s.scanBracedCount()
	case isoCount().MatchString(rest):
		m := isoCount().FindStringSubmatch(rest)
		s.emitCount(len(m[0]), m[1], m[1])
	case s.angled && numeral().MatchString(rest):
		digits := numeral().FindString(rest)
		s.emitLeaf(ebnf.Expr{Kind: ebnf.Literal, Text: digits}, len(digits))
	default:
		s.scanSign()
	}
}

// scanPhraseName reads the words of a name as far as the end of the line.
// If the line before ended in a name, they are more of that, unless they start a rule.
func (s *scanner) scanPhraseName() {
	written := phraseName().FindString(s.rest())
	words := strings.Join(strings.Fields(written), " ")
	if s.last().kind != name || nameOnTheLeft().MatchString(s.rest()[len(written):]) {
		s.emit(name, len(written)).text = words
		return
	}
	s.at += len(written)
	s.margin = -1
	begun := &s.tokens[len(s.tokens)-1]
	begun.text += " " + words
	begun.to = s.at
}

// scanBracedCount reads a count that follows its operand.
func (s *scanner) scanBracedCount() {
	m := bracedCount().FindStringSubmatch(s.rest())
	least, most := m[1], m[3]
	if hasComma := m[2] != ""; !hasComma {
		most = least
	}
	s.emitCount(len(m[0]), least, most)
	if t := &s.tokens[len(s.tokens)-1]; t.kind == count {
		t.kind = postfix
	}
}

// splitExceptions reads letter-vowel as ISO 14977 does, as an exception. Many files in
// that notation have hyphens in their names, so it must be that no left side has one, and that both parts are defined.
func splitExceptions(tokens []token) []token {
	defined := map[string]bool{}
	for i, t := range tokens {
		if t.kind == name && tokens[i+1].kind == defines {
			if strings.Contains(t.text, "-") {
				return tokens
			}
			defined[t.text] = true
		}
	}
	var split []token
	for _, t := range tokens {
		whole, excluded, _ := strings.Cut(t.text, "-")
		if t.kind != name || !defined[whole] || !defined[excluded] {
			split = append(split, t)
			continue
		}
		hyphen := t.from + len(whole)
		split = append(split,
			token{kind: name, text: whole, from: t.from, to: hyphen, margin: t.margin, remark: t.remark},
			token{kind: minus, text: "-", from: hyphen, to: hyphen + 1, margin: -1},
			token{kind: name, text: excluded, from: hyphen + 1, to: t.to, margin: -1})
	}
	return split
}

// followsOperand reports whether the token before ends here, and could take a postfix operator.
func (s *scanner) followsOperand() bool {
	last := s.last()
	return last.to == s.at && (last.kind == name || last.kind == leaf || last.kind == closing)
}

// nextLinesIfISO returns the text in which ISO's ? prose ? may still end.
func (s *scanner) nextLinesIfISO() string {
	if s.Notation != ISO {
		return ""
	}
	const longestProse = 2000
	return s.text[s.at+1 : min(s.at+longestProse, len(s.text))]
}

func (s *scanner) scanSign() {
	for _, sign := range signs {
		if strings.HasPrefix(s.rest(), sign.written) && (sign.only == "" || sign.only == s.Notation) {
			t := s.emit(sign.kind, len(sign.written))
			if sign.usual != "" {
				t.text = sign.usual
			}
			return
		}
	}
	s.failAtCharacter()
}

// skipComment passes over a comment, if one starts here.
func (s *scanner) skipComment() bool {
	rest := s.rest()
	switch {
	case strings.HasPrefix(rest, "/*"):
		s.skipBetween("/*", "*/", false)
	case strings.HasPrefix(rest, "(*"):
		s.skipBetween("(*", "*)", true)
	case strings.HasPrefix(rest, "//"), rest[0] == '#' && !hexChar().MatchString(rest), rest[0] == ';' && s.angled:
		s.skipLine()
	default:
		return false
	}
	return true
}

// skipBetween passes over a comment in brackets of two characters, and keeps it as a remark.
func (s *scanner) skipBetween(opener, closer string, nests bool) {
	rest := s.rest()
	depth := 1
	for i := len(opener); i < len(rest); i++ {
		switch {
		case strings.HasPrefix(rest[i:], closer):
			depth--
			i++
		case nests && strings.HasPrefix(rest[i:], opener):
			depth++
			i++
		}
		if depth == 0 {
			s.remark = block{s.at, s.at + i + 1}
			s.at += i + 1
			return
		}
	}
	s.fail(len(opener), "this comment is not closed by %s", closer)
	s.at = len(s.text)
}

func (s *scanner) scanAngledName() {
	m := angledName().FindStringSubmatch(s.rest())
	s.emit(name, len(m[0])).text = strings.Join(strings.Fields(m[1]), " ")
}

func (s *scanner) scanString() {
	if text, length, ok := s.quoted(0); ok {
		s.checkBackslash(length)
		s.emitLeaf(ebnf.Expr{Kind: ebnf.Literal, Text: text}, length)
	}
}

// checkBackslash warns of \n in the next bytes, where it is two characters.
func (s *scanner) checkBackslash(length int) {
	if written := s.rest()[:length]; !s.escapes && written[0] != '`' && likeEscape().MatchString(written) {
		s.suspect(length, "%s has no escapes, so a backslash stands for itself; a tab is #x9, a line feed #xA and a carriage return #xD", titles[s.Notation])
	}
}

func (s *scanner) scanHexChar() {
	m := hexChar().FindStringSubmatch(s.rest())
	switch c, ok := codePoint(m[1], 16); {
	case !ok:
		s.fail(len(m[0]), "%s is no code point: the last is #x10FFFF", m[0])
	case utf16.IsSurrogate(c):
		s.emitLeaf(class(c, c), len(m[0]))
	default:
		s.emitLeaf(ebnf.Expr{Kind: ebnf.Literal, Text: string(c)}, len(m[0]))
	}
}

// scanClass reads [a-z#xE9] or [^<&].
func (s *scanner) scanClass() {
	written := anyClass().FindString(s.restOfLine())
	if s.escapes {
		written = escapedClass().FindString(s.restOfLine())
	}
	if written == "" {
		s.fail(len(s.restOfLine()), "this class of characters is empty, or is not closed by ] on its line")
		return
	}
	members, negated := strings.CutPrefix(written[1:len(written)-1], "^")
	if members == "" {
		members = "^"
		negated = false
	}
	var ranges []ebnf.Range
	for members != "" {
		first, rest, ok := s.classMember(members)
		last := first
		if ok && len(rest) > 1 && rest[0] == '-' {
			last, rest, ok = s.classMember(rest[1:])
		}
		switch {
		case !ok:
			s.fail(len(written), "this class has a code point beyond #x10FFFF, or an escape that is not known")
			return
		case first > last:
			s.fail(len(written), "the range %s runs backwards; a hyphen that stands for itself comes first or last", members[:len(members)-len(rest)])
			return
		}
		ranges = append(ranges, ebnf.Range{First: first, Last: last})
		members = rest
	}
	set := chars.Of(ranges...)
	if negated {
		set = set.Complement()
	}
	s.checkBackslash(len(written))
	s.emitLeaf(ebnf.Expr{Kind: ebnf.Class, Ranges: set}, len(written))
}

// classMember reads one character at the start of the members of a class.
func (s *scanner) classMember(members string) (c rune, rest string, ok bool) {
	if m := hexChar().FindStringSubmatch(members); m != nil && members[0] == '#' {
		c, ok = codePoint(m[1], 16)
		return c, members[len(m[0]):], ok
	}
	if s.escapes && members[0] == '\\' {
		c, length, ok := unescape(members)
		return c, members[length:], ok
	}
	c, size := utf8.DecodeRuneInString(members)
	return c, members[size:], true
}
