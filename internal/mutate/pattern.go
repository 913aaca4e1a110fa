package mutate

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/lazy"
)

// A patternEdit puts some text in the place of a stretch of a pattern.
type patternEdit struct {
	from, to int
	text     string
}

func (e patternEdit) apply(pattern string) string { return pattern[:e.from] + e.text + pattern[e.to:] }

// patternEdits lists the small changes of an RE2 pattern:
//
//	a|b      an alternative is left out
//	[a-z_]   an item of a class is left out
//	x?  x*   is left out, or must be there
//	x+  x*   is not repeated; x+ may also be missing
//	x{2,4}   a bound is moved by one
//
// It works on the text, since a parsed pattern does not print as the user wrote it.
func patternEdits(pattern string) []patternEdit {
	s := patternScanner{pattern: pattern}
	for s.at < len(pattern) {
		s.alternatives()
		s.at++ // past a stray closing bracket
	}
	return s.edits
}

// patternScanner goes through a pattern by recursive descent, and notes edits on its way.
type patternScanner struct {
	pattern string
	at      int
	edits   []patternEdit
}

var (
	groupStart = lazy.Regexp(`^\((\?(P?<\w+>|[a-zA-Z-]*:?))?`)
	// single matches what stands for one character or one class, or names a fragment, in more than one character.
	single     = lazy.Regexp(`^(?s:\\[pPx]\{[^}]*\}|\\[pP].|\\x..|\\[0-7]{2,3}|\\Q.*?(\\E|$)|\\.|\{[\pL_][\pL\pN_-]*\})`)
	namedClass = lazy.Regexp(`^\[:\^?[a-z]+:\]`)
	counts     = lazy.Regexp(`^\{([0-9]{1,4})(,([0-9]{0,4}))?\}`)
)

func (s *patternScanner) rest() string { return s.pattern[min(s.at, len(s.pattern)):] }

func (s *patternScanner) sees(text string) bool { return strings.HasPrefix(s.rest(), text) }

func (s *patternScanner) add(from, to int, text string) {
	s.edits = append(s.edits, patternEdit{from, to, text})
}

// alternatives reads up to a closing bracket or the end.
func (s *patternScanner) alternatives() {
	first := s.at
	s.sequence()
	if s.sees("|") {
		s.add(first, s.at+1, "")
	}
	for s.sees("|") {
		bar := s.at
		s.at++
		s.sequence()
		s.add(bar, s.at, "")
	}
}

func (s *patternScanner) sequence() {
	for s.rest() != "" && !s.sees("|") && !s.sees(")") {
		start := s.at
		s.atom()
		s.quantifier(start)
	}
}

func (s *patternScanner) atom() {
	switch {
	case s.sees("("):
		s.at += len(groupStart().FindString(s.rest()))
		s.alternatives()
		s.skip(")")
	case s.sees("["):
		s.class()
	default:
		s.character()
	}
}

func (s *patternScanner) skip(text string) {
	if s.sees(text) {
		s.at += len(text)
	}
}

func (s *patternScanner) character() {
	_, size := utf8.DecodeRuneInString(s.rest())
	s.at += max(size, len(single().FindString(s.rest())))
}

// class reads a class in square brackets. A closing bracket that comes first is an ordinary character.
func (s *patternScanner) class() {
	s.skip("[")
	s.skip("^")
	var drops []patternEdit
	for s.rest() != "" && (len(drops) == 0 || !s.sees("]")) {
		start := s.at
		s.classItem()
		drops = append(drops, patternEdit{from: start, to: s.at})
	}
	s.skip("]")
	if len(drops) > 1 {
		s.edits = append(s.edits, drops...)
	}
}

func (s *patternScanner) classItem() {
	if name := namedClass().FindString(s.rest()); name != "" {
		s.at += len(name)
		return
	}
	s.character()
	if s.sees("-") && !s.sees("-]") {
		s.at++
		s.character()
	}
}

// quantifier reads what follows the atom that began at start, if anything does.
func (s *patternScanner) quantifier(start int) {
	sign := s.at
	bounds := counts().FindStringSubmatch(s.rest())
	switch {
	case bounds != nil:
		s.at += len(bounds[0])
		s.moveBounds(sign, bounds)
		s.skip("?")
		return
	case !s.sees("?") && !s.sees("*") && !s.sees("+"):
		return
	}
	s.at++
	s.skip("?")                                     // which makes it lazy
	isWhole := start == 0 && s.at == len(s.pattern) // a token is never empty, so then it makes no difference whether it may be
	switch s.pattern[sign] {
	case '?':
		s.add(start, s.at, "")
		s.add(sign, s.at, "")
	case '*':
		s.add(sign, sign+1, "?")
		if !isWhole {
			s.add(sign, sign+1, "+")
		}
	case '+':
		s.add(sign, s.at, "")
		if !isWhole {
			s.add(sign, sign+1, "*")
		}
	}
}

// moveBounds takes the submatches of counts, which begin at from and have just been read.
func (s *patternScanner) moveBounds(from int, bounds []string) {
	least, _ := strconv.Atoi(bounds[1])
	most := least
	isOpen := bounds[2] == ","
	if bounds[3] != "" {
		most, _ = strconv.Atoi(bounds[3])
	}
	add := func(least, most int) {
		switch {
		case least < 0:
		case isOpen:
			s.add(from, s.at, fmt.Sprintf("{%d,}", least))
		case least <= most:
			s.add(from, s.at, fmt.Sprintf("{%d,%d}", least, most))
		}
	}
	add(least-1, most)
	add(least+1, most)
	if !isOpen {
		add(least, most-1)
		add(least, most+1)
	}
}
