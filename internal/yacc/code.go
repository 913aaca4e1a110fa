package yacc

import (
	"strings"
	"unicode"

	"github.com/langspec/langspec/internal/lazy"
)

// This file skips the code in actions and prologues. Only its comments, strings
// and braces matter, since they decide where it ends.

// dialect says which quotes the code in a file has.
type dialect uint8

const (
	// plainC is what Bison assumes of any language: "..." and '...', each on one line.
	plainC dialect = iota
	// extended adds what other tools take: the raw strings of Go and C++, and
	// quotes that close nothing, as in 1'000.
	extended
)

// goPackage matches the package clause in the prologue of a grammar for goyacc.
var goPackage = lazy.Regexp(`%\{(?s:.*)\n[ \t]*package \w+[ \t]*(//.*)?\n`)

// spliceLength measures the line splices, each a backslash at the end of a
// line, that start a text. C removes them before it reads anything else.
func spliceLength(text string) int {
	rest := text
	for strings.HasPrefix(rest, `\`) {
		next, spliced := strings.CutPrefix(strings.TrimLeft(rest[1:], " \t\f\v"), "\n")
		if !spliced {
			break
		}
		rest = next
	}
	return len(text) - len(rest)
}

// skipPair moves past two characters, such as /*, that a line splice may separate.
func (s *scanner) skipPair(pair string) bool {
	rest := s.rest()
	if rest == "" || rest[0] != pair[0] {
		return false
	}
	second := 1 + spliceLength(rest[1:])
	if !strings.HasPrefix(rest[second:], pair[1:]) {
		return false
	}
	s.at += second + 1
	return true
}

// skipBraced moves past the brace that closes an action. The digraphs <% and %>
// count as braces, but only } can end the action.
func (s *scanner) skipBraced(opener int) {
	for depth := 1; !s.atEnd(); {
		switch {
		case s.skipCodeComment(), s.skipCodeString():
		case s.skipPair("<<"): // so that <<% is no digraph
		case s.skip("{"), s.skipPair("<%"):
			depth++
		case s.skipPair("%>"):
			depth--
		case s.skip("}"):
			depth--
			if depth <= 0 {
				return
			}
		default:
			s.at++
		}
	}
	s.unclosed("}", opener)
}

// skipPrologue moves past the %} that closes a prologue.
func (s *scanner) skipPrologue(opener int) {
	for !s.atEnd() {
		switch {
		case s.skipCodeComment(), s.skipCodeString():
		case s.skip("%}"):
			return
		default:
			s.at++
		}
	}
	s.unclosed("%}", opener)
}

// skipCodeComment moves past a comment, if one starts here. In code, unlike
// between rules, a line splice continues a // comment.
func (s *scanner) skipCodeComment() bool {
	opener := s.at
	switch {
	case s.skipPair("/*"):
		for !s.skipPair("*/") {
			if s.atEnd() {
				s.unclosed("*/", opener)
				break
			}
			s.at++
		}
	case s.skipPair("//"):
		for !s.atEnd() && s.rest()[0] != '\n' {
			s.at += max(spliceLength(s.rest()), 1)
		}
	default:
		return false
	}
	return true
}

// skipCodeString moves past a string or a character, if one starts here.
func (s *scanner) skipCodeString() bool {
	if s.dialect == extended && (s.skipRawString() || s.skipLoneQuote()) {
		return true
	}
	rest := s.rest()
	if rest[0] != '"' && rest[0] != '\'' {
		return false
	}
	length := quotedLength(rest)
	if length == 0 && s.dialect == plainC {
		s.unclosed(rest[:1], s.at)
		return true
	}
	s.at += max(length, 1)
	return true
}

// skipRawString moves past `...` of Go or R"x(...)x" of C++, if one starts here.
func (s *scanner) skipRawString() bool {
	const longestDelimiter = 16
	opener := s.at
	if s.skip("`") {
		s.skipPast("`", opener)
		return true
	}
	rest, isRaw := strings.CutPrefix(s.rest(), `R"`)
	if !isRaw || unicode.IsLetter(rune(s.source.Content[s.at-1])) {
		return false
	}
	delimiter, _, hasParenthesis := strings.Cut(rest[:min(len(rest), longestDelimiter+1)], "(")
	if !hasParenthesis || strings.ContainsAny(delimiter, "\" \n\\)") {
		return false
	}
	s.skipPast(")"+delimiter+`"`, opener)
	return true
}

// skipLoneQuote moves past a ' that starts no character: one that separates
// digits, or has no partner nearby.
func (s *scanner) skipLoneQuote() bool {
	const longestCharacter = len(`'\U00000000'`)
	before, rest := s.source.Content[:s.at], s.rest()
	if rest[0] != '\'' {
		return false
	}
	afterDigit := unicode.IsDigit(rune(before[len(before)-1])) && !strings.HasSuffix(before, "u8")
	if !afterDigit && quotedLength(rest[:min(len(rest), longestCharacter)]) > 0 {
		return false
	}
	s.at++
	return true
}

// quotedLength measures the C string or character that starts a text, or
// returns 0 if its line does not close it.
func quotedLength(text string) int {
	escaped := false
	for i := 1; i < len(text) && text[i] != '\n'; {
		if splice := spliceLength(text[i:]); splice > 0 {
			i += splice
			continue
		}
		if text[i] == text[0] && !escaped {
			return i + 1
		}
		escaped = !escaped && text[i] == '\\'
		i++
	}
	return 0
}
