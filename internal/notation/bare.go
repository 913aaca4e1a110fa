package notation

import (
	"strings"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg/ebnf"
)

var (
	bareDefines = anchored(`::=|:=|=|→|->`)
	// bareTerminal matches up to white space, a bar or a name.
	bareTerminal = anchored(`.[^\s\p{Zs}|<⟨]*`)
	// sqlTerminal also stops at a bracket or an ellipsis.
	sqlTerminal = anchored(`[\pL\pN_-]+|.[^\s\p{Zs}|<⟨\[\]{}.]*`)
	// bracketedNames matches what may be meant as an option or a repetition.
	bracketedNames = anchored(`\[[^\]\n]*<[^\]\n]*\]|\{[^}\n]*<[^}\n]*\}`)
	// likeOperator matches a sign that may be meant for the name just before it.
	likeOperator = anchored(`[*+?](?:[\s|]|$)`)
	// likeRange matches a terminal that may be meant as a range of characters.
	likeRange = anchored(`\[?(?:\d(?:-|\.\.+)9|a(?:-|\.\.+)[fz]|A(?:-|\.\.+)[FZ])`)
)

// The SQL standard groups with braces.
var sqlBrackets = map[byte]token{
	'[': {kind: opening, text: "["}, ']': {kind: closing, text: "]"},
	'{': {kind: opening, text: "("}, '}': {kind: closing, text: ")"},
}

// scanBare reads one token of a BNF in which whatever is not a name, ::= or a bar stands for itself.
func (s *scanner) scanBare() {
	rest := s.rest()
	last := s.last()
	line := strings.TrimSpace(s.restOfLine())
	bracket, isBracket := sqlBrackets[rest[0]]
	switch {
	case angledName().MatchString(rest):
		s.scanAngledName()
	case s.followsLeftSide() && s.startsRule():
		s.emit(defines, len(bareDefines().FindString(rest)))
	case s.margin == 0 && (strings.HasPrefix(rest, "//") || rest[0] == '#' || rest[0] == ';'):
		s.skipLine()
	case strings.HasPrefix(rest, "/*") && strings.Contains(line, "*/"):
		s.skipComment()
	case last.kind == defines && utf8.RuneCountInString(line) <= 2 && line != "ε" && !strings.ContainsAny(line[1:], " |") && line != "!!":
		s.emitLeaf(ebnf.Expr{Kind: ebnf.Literal, Text: line}, len(line)) // <vertical bar> ::= |
	case rest[0] == '|':
		s.emit(bar, 1)
	case strings.HasPrefix(rest, "ε"):
		s.emitLeaf(ebnf.Expr{Kind: ebnf.Sequence}, len("ε"))
	case s.sql && strings.HasPrefix(rest, "!!"):
		s.emitLeaf(ebnf.Expr{Kind: ebnf.Prose, Text: strings.TrimSpace(line[2:])}, len(line))
	case s.sql && strings.HasPrefix(rest, "..."):
		s.emit(postfix, len("...")).text = "+"
	case s.sql && isBracket:
		s.emit(bracket.kind, 1).text = bracket.text
	case s.sql:
		text := sqlTerminal().FindString(rest)
		s.emitLeaf(ebnf.Expr{Kind: ebnf.Literal, Text: text}, len(text))
	case last.kind == bar && (strings.HasPrefix(rest, "...") || strings.HasPrefix(rest, "…")):
		s.scanSign()
	default:
		s.scanBareTerminal(line)
	}
}

// scanBareTerminal reads the terminal at the start of what is left of a line, and warns if it looks like EBNF.
func (s *scanner) scanBareTerminal(line string) {
	text := bareTerminal().FindString(s.rest())
	switch {
	case bracketedNames().MatchString(line):
		s.suspect(1, "classic BNF has no options or repetitions, so these brackets stand for themselves; if they are operators, put the terminals in quotes")
	case s.followsOperand() && likeOperator().MatchString(line):
		s.suspect(1, "classic BNF has no options or repetitions, so this %s stands for itself; if it is an operator, put the terminals in quotes", text)
	case likeRange().MatchString(text):
		s.suspect(len(text), "classic BNF has no classes of characters, so %s stands for itself; a range is written 0 | ... | 9", text)
	}
	s.emitLeaf(ebnf.Expr{Kind: ebnf.Literal, Text: text}, len(text))
}

// startsRule reports whether a defining sign comes next. The first in a file
// sets the fashion, so that <variable> := <value> may continue a rule.
func (s *scanner) startsRule() bool {
	written := bareDefines().FindString(s.rest())
	if s.defining == "" {
		s.defining = written
	}
	return written != "" && written == s.defining
}
