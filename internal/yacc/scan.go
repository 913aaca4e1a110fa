package yacc

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/diag"
)

type kind uint8

const (
	endOfFile kind = iota
	identifier
	leftSide // an identifier that a colon follows
	character
	quoted
	number
	tag       // <type>
	reference // [name]
	code      // { ... }
	prologue  // %{ ... %}
	directive // %token
	separator // %%
	mark      // any other character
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

type scanner struct {
	source   *diag.Source
	at       int
	problems *diag.List
}

// scan returns the tokens up to the second %%, and whether any text follows that.
func scan(source *diag.Source, problems *diag.List) (tokens []token, epilogue bool) {
	s := scanner{source: source, problems: problems}
	for separators := 0; ; {
		t := s.next()
		if t.kind == separator {
			if separators++; separators == 2 {
				t.kind = endOfFile
			}
		}
		if t.is(mark, ":") {
			last := len(tokens) - 1
			if last > 0 && tokens[last].kind == reference {
				last--
			}
			if last >= 0 && tokens[last].kind == identifier && separators > 0 {
				tokens[last].kind = leftSide
				continue
			}
		}
		if tokens = append(tokens, t); t.kind == endOfFile {
			return tokens, strings.TrimSpace(s.rest()) != ""
		}
	}
}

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

func (s *scanner) unclosed(closer string, opener int) {
	if s.at = len(s.source.Content); !s.problems.HasErrors() {
		s.problems.Errorf(s.source.Span(opener, opener+1), diag.RuleSyntax, "this is never closed by %s", closer)
	}
}

func (s *scanner) skipLine() { s.skipWhile(func(c rune) bool { return c != '\n' }) }

func (s *scanner) skipComment() bool {
	switch {
	case s.skip("/*"):
		s.skipPast("*/", s.at-2)
	case s.skip("//"):
		s.skipLine()
	default:
		return false
	}
	return true
}

func (s *scanner) next() token {
	for s.skipWhile(unicode.IsSpace); ; s.skipWhile(unicode.IsSpace) {
		if s.skip("#line ") {
			s.skipLine()
		} else if !s.skipComment() {
			break
		}
	}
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
		s.skipCode("%}", from)
	case s.skip("{"), s.skip("%?{"):
		t.kind = code
		s.skipCode("}", from)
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
		t.kind, s.at = mark, s.at+size
	}
	t.text, t.pos = s.source.Content[from:s.at], s.source.Span(from, s.at)
	return t
}

// quotedLength measures a C string or character, or returns 0 if its line does not close it.
func quotedLength(s string) int {
	for i := 1; i < len(s) && s[i] != '\n'; i++ {
		if s[i] == s[0] {
			return i + 1
		}
		if s[i] == '\\' {
			i++
		}
	}
	return 0
}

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
func unescape(s string) string {
	var b strings.Builder
	for {
		before, after, found := strings.Cut(s, `\`)
		if b.WriteString(before); !found || after == "" {
			return b.String()
		}
		digits, base, most, start := "01234567", 8, 3, 0
		if i := strings.IndexByte("xuU", after[0]); i >= 0 {
			digits, base, most, start = "0123456789abcdefABCDEF", 16, []int{2, 4, 8}[i], 1
		}
		end := start + min(len(after[start:])-len(strings.TrimLeft(after[start:], digits)), most)
		if n, err := strconv.ParseInt(after[start:end], base, 32); err == nil {
			b.WriteRune(rune(n))
		} else if i := strings.IndexByte("abfnrtv", after[0]); i >= 0 {
			b.WriteByte("\a\b\f\n\r\t\v"[i])
			end = 1
		} else {
			b.WriteByte(after[0])
			end = 1
		}
		s = after[end:]
	}
}

// skipCode moves past a closer that is not in a comment, a string or, for a brace, inner braces.
func (s *scanner) skipCode(closer string, opener int) {
	for depth := 0; s.at < len(s.source.Content); {
		switch rest := s.rest(); {
		case depth == 0 && s.skip(closer):
			return
		case s.skipComment():
		case strings.HasPrefix(rest, `R"`) && s.skipRawString():
		case s.skip("`"): // Go and D
			s.skipPast("`", s.at-1)
		case rest[0] == '"':
			s.at += max(quotedLength(rest), 1)
		case rest[0] == '\'': // it may also part digits, as in 1'000
			const longest = len(`'\U00000000'`)
			if previous := rune(s.source.Content[s.at-1]); unicode.IsDigit(previous) && !strings.HasSuffix(s.source.Content[:s.at], "u8") {
				s.at++
			} else {
				s.at += max(quotedLength(rest[:min(len(rest), longest)]), 1)
			}
		default:
			if s.at++; closer == "}" && rest[0] == '{' {
				depth++
			} else if closer == "}" && rest[0] == '}' {
				depth--
			}
		}
	}
	s.unclosed(closer, opener)
}

// skipRawString moves past R"x(...)x" of C++.
func (s *scanner) skipRawString() bool {
	const longestDelimiter = 16
	rest := s.rest()[2:]
	delimiter, _, ok := strings.Cut(rest[:min(len(rest), longestDelimiter+1)], "(")
	if ok = ok && !strings.ContainsAny(delimiter, "\" \n\\)") && !unicode.IsLetter(rune(s.source.Content[s.at-1])); ok {
		s.skipPast(")"+delimiter+`"`, s.at)
	}
	return ok
}

func (s *scanner) skipTag(opener int) {
	for depth := 1; s.at < len(s.source.Content); {
		switch {
		case s.skip("->"):
		case s.skip("<"):
			depth++
		case s.skip(">"):
			if depth--; depth == 0 {
				return
			}
		default:
			s.at++
		}
	}
	s.unclosed(">", opener)
}
