package yacc

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/diag"
)

// kind tells the tokens of a yacc file apart, and the symbols that they name.
type kind uint8

const (
	endOfFile kind = iota
	identifier
	leftSide  // an identifier that a colon follows
	character // 'c'
	quoted    // "text"
	number
	tag       // <type>
	reference // [name]
	code      // { ... }
	prologue  // %{ ... %}
	directive // %token
	separator // %%
	mark      // any other character
	madeUp    // no token, but a symbol that the import adds
)

type token struct {
	kind kind
	text string // of a character or a string, what it stands for
	pos  diag.Pos
}

func (t token) is(kind kind, text string) bool { return t.kind == kind && t.text == text }

func (t token) isSymbol() bool {
	return t.kind == identifier || t.kind == character || t.kind == quoted
}

// isZero reports whether the token is the number 0, in decimal or hexadecimal.
func (t token) isZero() bool { return t.kind == number && strings.Trim(t.text, "0xX") == "" }

type scanner struct {
	source   *diag.Source
	dialect  dialect
	at       int // the offset of the next byte
	problems *diag.List
}

// scan returns the tokens up to the second %%, and whether any text follows that.
//
// The semicolon after a rule is optional, so a name is known to start the next
// rule only once its colon is seen. The colon is then dropped, and the name
// becomes a leftSide.
func scan(source *diag.Source, dialect dialect, problems *diag.List) (tokens []token, epilogue bool) {
	s := scanner{source: source, dialect: dialect, problems: problems}
	inRules := false
	for {
		t := s.next()
		switch {
		case t.kind == endOfFile, t.kind == separator && inRules:
			t.kind = endOfFile
			return append(tokens, t), strings.TrimSpace(s.rest()) != ""
		case t.kind == separator:
			inRules = true
		case t.is(mark, ":") && inRules && markLeftSide(tokens):
			continue
		}
		tokens = append(tokens, t)
	}
}

// markLeftSide makes a leftSide of the "name" or "name[reference]" that ends the tokens, if any.
func markLeftSide(tokens []token) bool {
	last := len(tokens) - 1
	if tokens[last].kind == reference {
		last--
	}
	if tokens[last].kind != identifier {
		return false
	}
	tokens[last].kind = leftSide
	return true
}

func (s *scanner) atEnd() bool { return s.at >= len(s.source.Content) }

func (s *scanner) rest() string { return s.source.Content[s.at:] }

func isNameStart(c rune) bool { return c == '_' || c == '.' || c == '$' || unicode.IsLetter(c) }
func isNamePart(c rune) bool  { return isNameStart(c) || c == '-' || unicode.IsDigit(c) }

func (s *scanner) skipWhile(holds func(rune) bool) {
	s.at = len(s.source.Content) - len(strings.TrimLeftFunc(s.rest(), holds))
}

func (s *scanner) skip(prefix string) bool {
	found := strings.HasPrefix(s.rest(), prefix)
	if found {
		s.at += len(prefix)
	}
	return found
}

// skipPast moves past the next closer, or reports at the opener that there is none.
func (s *scanner) skipPast(closer string, opener int) {
	if i := strings.Index(s.rest(), closer); i >= 0 {
		s.at += i + len(closer)
	} else {
		s.unclosed(closer, opener)
	}
}

// unclosed ends the scan. Only the first mistake is reported, since it may cause the others.
func (s *scanner) unclosed(closer string, opener int) {
	s.at = len(s.source.Content)
	if !s.problems.HasErrors() {
		s.problems.Errorf(s.source.Span(opener, opener+1), diag.RuleSyntax, "this is never closed by %s", closer)
	}
}

func (s *scanner) skipLine() { s.skipWhile(func(c rune) bool { return c != '\n' }) }

// skipSpace moves past white space, comments and #line directives.
func (s *scanner) skipSpace() {
	for {
		s.skipWhile(unicode.IsSpace)
		opener := s.at
		switch {
		case s.skip("/*"):
			s.skipPast("*/", opener)
		case s.skip("//"), s.skip("#line "):
			s.skipLine()
		default:
			return
		}
	}
}

// skipPredicateOpener moves past the %?{ of a semantic predicate, which may have white space before its brace.
func (s *scanner) skipPredicateOpener() bool {
	from := s.at
	if s.skip("%?") {
		s.skipWhile(unicode.IsSpace)
		if s.skip("{") {
			return true
		}
	}
	s.at = from
	return false
}

// next reads one token.
func (s *scanner) next() token {
	s.skipSpace()
	from := s.at
	c, size := utf8.DecodeRuneInString(s.rest())
	var t token
	switch {
	case size == 0:
	case s.skip(`_(`): // a string marked for translation
		s.skipWhile(unicode.IsSpace)
		t = s.literal()
		s.skipPast(")", from)
		return t
	case c == '\'' || c == '"':
		return s.literal()
	case isNameStart(c):
		t.kind = identifier
		s.skipWhile(isNamePart)
	case unicode.IsDigit(c):
		t.kind = number
		s.skipWhile(func(c rune) bool { return unicode.IsDigit(c) || unicode.IsLetter(c) })
	case s.skip("%%"):
		t.kind = separator
	case s.skip("%{"):
		t.kind = prologue
		s.skipPrologue(from)
	case s.skip("{"), s.skipPredicateOpener():
		t.kind = code
		s.skipBraced(from)
	case s.skip("%"):
		t.kind = directive
		s.skipWhile(isNamePart)
	case s.skip("<"):
		t.kind = tag
		s.skipTag(from)
	case s.skip("["):
		t.kind = reference
		s.skipPast("]", from)
	default:
		t.kind = mark
		s.at += size
	}
	t.text, t.pos = s.source.Content[from:s.at], s.source.Span(from, s.at)
	return t
}

// literal reads a character or a string that names a token. After a mistake it
// returns a tag, which the parser passes over.
func (s *scanner) literal() token {
	from, length := s.at, quotedLength(s.rest())
	if length == 0 {
		s.skipLine()
		s.problems.Errorf(s.source.Span(from, s.at), diag.RuleSyntax, "this quote is not closed on its line")
		return token{kind: tag}
	}
	s.at += length
	t := token{quoted, unescape(s.source.Content[from+1 : s.at-1]), s.source.Span(from, s.at)}
	if s.source.Content[from] == '\'' {
		t.kind = character
	}
	return t
}

// unescape reads the escapes of C.
func unescape(text string) string {
	var b strings.Builder
	for {
		before, after, found := strings.Cut(text, `\`)
		b.WriteString(before)
		if !found || after == "" {
			return b.String()
		}
		character, length := readEscape(after)
		b.WriteRune(character)
		text = after[length:]
	}
}

// readEscape reads what follows a backslash. Any character but those of C's escapes stands for itself.
func readEscape(text string) (character rune, length int) {
	const hexDigits = "0123456789abcdefABCDEF"
	digits, base, most, prefix := hexDigits, 16, len(text), 1
	switch text[0] {
	case 'x':
	case 'u':
		most = 4
	case 'U':
		most = 8
	default:
		digits, base, most, prefix = "01234567", 8, 3, 0
	}
	numeral := text[prefix:]
	count := min(len(numeral)-len(strings.TrimLeft(numeral, digits)), most)
	if code, err := strconv.ParseInt(numeral[:count], base, 32); err == nil {
		return rune(code), prefix + count
	}
	if i := strings.IndexByte("abfnrtv", text[0]); i >= 0 {
		return rune("\a\b\f\n\r\t\v"[i]), 1
	}
	return utf8.DecodeRuneInString(text)
}

// skipTag moves past the > that closes a type, such as <std::map<int, p->q>>.
func (s *scanner) skipTag(opener int) {
	for depth := 1; s.at < len(s.source.Content); {
		switch {
		case s.skip("->"):
		case s.skip("<"):
			depth++
		case s.skip(">"):
			depth--
			if depth == 0 {
				return
			}
		default:
			s.at++
		}
	}
	s.unclosed(">", opener)
}
