package expr

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// Dialect says what a hyphen means.
type Dialect uint8

// The dialects.
const (
	Attributes Dialect = iota // a hyphen is always minus
	VDL                       // a hyphen before a letter continues a name; s-x is a selector
)

// TokenKind is the class of a token.
type TokenKind uint8

// The kinds of token.
const (
	EOF     TokenKind = iota
	Word              // a name or a keyword, null, true and false included
	Literal           // a number or a string
	Symbol
	Invalid // Text says what is wrong
)

// Token is a word of an expression, or of a notation around expressions.
type Token struct {
	Kind TokenKind
	// Text is the plain spelling: "->" for →, "or" for ∨, "xi" for ξ, "<" for ⟨.
	Text string
	// Value is that of a literal, or the constant in a name such as is-'+'.
	Value      value.Value
	Pos        diag.Pos
	From, To   int  // offsets in the text
	StartsLine bool // no token comes before it on its line
	Column     int  // in code points from 1, within the text
	Indent     int  // the Column of the first token on its line
	tooLarge   bool // of an invalid token: a limit was reached
}

// Is reports whether the token is the given word or symbol.
func (t Token) Is(text string) bool { return t.Text == text && (t.Kind == Word || t.Kind == Symbol) }

// symbols lists longer ones first.
var symbols = strings.Fields(`-> := == != <= >= .. ++ ← ∪ ∩ ∉ = < > + - * / ^ @ . , ; : | ( ) [ ] { }`)

// printed gives the plain spelling of what books print.
var printed = map[string]string{
	"μ": "mu", "µ": "mu", "μ0": "mu0", "µ0": "mu0", "μ₀": "mu0", "µ₀": "mu0", "ξ": "xi", "Ω": "null", "\u2126": "null",
	"∘": "@", "→": "->", "⟶": "->", "∨": "or", "∧": "and", "¬": "not", "≠": "!=", "≤": "<=", "≥": ">=", "∈": "in",
	"×": "*", "·": "*", "÷": "/", "↑": "^", "⟨": "<", "⟩": ">", "\u2329": "<", "\u232a": ">", "\u3008": "<", "\u3009": ">",
	"−": "-", "…": "..", "⊥": "null", "‖": "|", "∥": "|", "∣": "|",
}

func startsName(r rune) bool { return unicode.IsLetter(r) || r == '_' }

func continuesName(r rune) bool {
	return startsName(r) || unicode.IsDigit(r) || unicode.IsMark(r) || '₀' <= r && r <= '₉'
}

func firstRune(s string) rune {
	r, _ := utf8.DecodeRuneInString(s)
	return r
}

// scan returns the tokens of a text; the last is EOF, placed just after the one before.
func scan(text diag.Text, dialect Dialect, grammarSymbols []string) []Token {
	var tokens []Token
	s, column, indent, end := text.String(), 1, 0, 0
	for at := 0; at < len(s); {
		r, size := utf8.DecodeRuneInString(s[at:])
		switch {
		case r == '\n':
			column, indent = 0, 0
		case r == '#':
			size = lineLength(s[at:])
		case !unicode.IsSpace(r):
			var t Token
			if t, size = scanOccurrence(s[at:], grammarSymbols); size == 0 {
				t, size = scanToken(s[at:], dialect)
			}
			if t.StartsLine = indent == 0; t.StartsLine {
				indent = column
			}
			end = at + size
			t.From, t.To, t.Pos, t.Column, t.Indent = at, end, text.At(at, end), column, indent
			tokens = append(tokens, t)
		}
		column += utf8.RuneCountInString(s[at : at+size])
		at += size
	}
	return append(tokens, Token{From: end, To: end, Pos: text.At(end, end), StartsLine: true})
}

func lineLength(s string) int {
	line, _, _ := strings.Cut(s, "\n")
	return len(line)
}

// maxOccurrence is the length in bytes past which a name must be an ordinary one, so that scanning stays linear.
const maxOccurrence = 100

// scanOccurrence reads a symbol of a grammar, if a dot and an attribute follow
// and it is no ordinary name. Otherwise the size is 0.
func scanOccurrence(s string, grammarSymbols []string) (Token, int) {
	if grammarSymbols == nil {
		return Token{}, 0
	}
	written, rest, _ := strings.Cut(s[:min(len(s), maxOccurrence)], ".")
	name := written
	if strings.HasPrefix(name, "<") && strings.HasSuffix(name, ">") {
		name = name[1 : len(name)-1]
	}
	unusual := strings.ContainsFunc(written, func(r rune) bool { return !continuesName(r) })
	if !unusual || !startsName(firstRune(name)) || !startsName(firstRune(rest)) || !slices.Contains(grammarSymbols, name) {
		return Token{}, 0
	}
	return Token{Kind: Word, Text: name}, len(written)
}

func scanToken(s string, dialect Dialect) (Token, int) {
	r, size := utf8.DecodeRuneInString(s)
	switch {
	case startsName(r):
		return scanName(s, dialect)
	case isDigit(s, 0):
		return scanNumber(s)
	case r == '\'' || r == '"':
		return scanString(s)
	}
	if plain, ok := printed[s[:size]]; ok {
		if startsName(firstRune(plain)) {
			return Token{Kind: Word, Text: plain}, size
		}
		return Token{Kind: Symbol, Text: plain}, size
	}
	if dialect == Attributes && strings.HasPrefix(s, "||") { // in VDL it is part of the notation for predicates
		return Token{Kind: Invalid, Text: "|| has no meaning in an expression; write ++ to join strings, and or for booleans"}, 2
	}
	for _, symbol := range symbols {
		if strings.HasPrefix(s, symbol) {
			return Token{Kind: Symbol, Text: symbol}, len(symbol)
		}
	}
	message := fmt.Sprintf("%q has no meaning in an expression", r)
	if meant, ok := map[rune]string{'&': "and", '!': "not", '%': "mod", '?': "if … then … else"}[r]; ok {
		message += "; write " + meant
	}
	return Token{Kind: Invalid, Text: message}, size
}

func scanName(s string, dialect Dialect) (Token, int) {
	t, n := Token{Kind: Word}, 0
	for n < len(s) {
		r, size := utf8.DecodeRuneInString(s[n:])
		hyphen := r == '-' && dialect == VDL
		if hyphen && s[:n] == "is" && strings.ContainsRune(`'"`, firstRune(s[n+1:])) {
			quoted, length := scanString(s[n+1:])
			if quoted.Kind == Invalid {
				return quoted, n + 1 + length
			}
			t.Value, size = quoted.Value, 1+length
		} else if empty := emptyList(s[n+size:]); hyphen && s[:n] == "is" && empty > 0 {
			return Token{Kind: Word, Text: "is-<>", Value: value.EmptyList}, n + size + empty
		} else if !continuesName(r) && !(hyphen && unicode.IsLetter(firstRune(s[n+1:]))) {
			break
		}
		n += size
	}
	if dialect == Attributes && !slices.Contains(keywords, s[:n]) {
		n += primes(s[n:])
	}
	t.Text = s[:n]
	if plain, ok := printed[t.Text]; ok {
		t.Text = plain
	}
	return t, n
}

// emptyList measures the <> that a text starts with, if it does.
func emptyList(s string) int {
	for _, spelling := range []string{"<>", "⟨⟩", "\u2329\u232a", "\u3008\u3009"} {
		if strings.HasPrefix(s, spelling) {
			return len(spelling)
		}
	}
	return 0
}

// primes measures the end of an occurrence such as T' or T'_1. Only a dot and
// an attribute after it tell it from the start of a string.
func primes(s string) int {
	rest := strings.TrimLeft(s, "'′")
	if len(rest) == len(s) {
		return 0
	}
	rest = strings.TrimLeft(rest, "_0123456789₀₁₂₃₄₅₆₇₈₉")
	if !strings.HasPrefix(rest, ".") || !startsName(firstRune(rest[1:])) {
		return 0
	}
	return len(s) - len(rest)
}

func isDigit(s string, i int) bool { return i < len(s) && '0' <= s[i] && s[i] <= '9' }

func scanNumber(s string) (Token, int) {
	digits := func(n int) int {
		for isDigit(s, n) {
			n++
		}
		return n
	}
	n := digits(0)
	if isDigit(s, n+1) && s[n] == '.' {
		n = digits(n + 1)
	}
	if n+1 < len(s) && (s[n] == 'e' || s[n] == 'E') {
		if isDigit(s, n+1) || (s[n+1] == '-' || s[n+1] == '+') && isDigit(s, n+2) {
			n = digits(n + 2)
		}
	}
	v, err := value.ParseNumber(s[:n])
	if err != nil {
		return Token{Kind: Invalid, Text: err.Message, tooLarge: true}, n
	}
	return Token{Kind: Literal, Text: s[:n], Value: v}, n
}

// scanString reads JSON's escapes and \'. Any other backslash stands for itself.
func scanString(s string) (Token, int) {
	var b strings.Builder
	n := 1
	for ; n < len(s) && s[n] != '\n'; n++ {
		switch {
		case s[n] == s[0]:
			return Token{Kind: Literal, Text: s[:n+1], Value: value.Str(b.String())}, n + 1
		case s[n] != '\\' || n+1 == len(s):
			b.WriteByte(s[n])
		case strings.IndexByte(`'"\/bfnrt`, s[n+1]) >= 0:
			n++
			b.WriteByte("'\"\\/\b\f\n\r\t"[strings.IndexByte(`'"\/bfnrt`, s[n])])
		default:
			r, size := unicodeEscape(s[n:])
			if low, more := unicodeEscape(s[n+size:]); utf16.IsSurrogate(r) && utf16.IsSurrogate(low) {
				r, size = utf16.DecodeRune(r, low), size+more
			}
			b.WriteRune(r)
			n += size - 1
		}
	}
	return Token{Kind: Invalid, Text: fmt.Sprintf("this string has no closing %c on its line", s[0])}, n
}

// unicodeEscape reads \uXXXX, or else one backslash.
func unicodeEscape(s string) (rune, int) {
	if len(s) >= 6 && s[:2] == `\u` {
		if code, err := strconv.ParseUint(s[2:6], 16, 16); err == nil {
			return rune(code), 6
		}
	}
	return '\\', 1
}
