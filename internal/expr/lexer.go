package expr

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// symbols lists longer ones first.
var symbols = strings.Fields(`-> := == != <= >= .. ++ ← ∪ ∩ ∉ = < > + - * / ^ @ . , ; : | ( ) [ ] { }`)

// plainSpelling translates what books print.
var plainSpelling = map[string]string{
	"μ": "mu", "µ": "mu", "μ0": "mu0", "µ0": "mu0", "μ₀": "mu0", "µ₀": "mu0", "ξ": "xi", "Ω": "null", "\u2126": "null",
	"∘": "@", "→": "->", "⟶": "->", "∨": "or", "∧": "and", "¬": "not", "≠": "!=", "≤": "<=", "≥": ">=", "∈": "in",
	"×": "*", "·": "*", "÷": "/", "↑": "^", "⟨": "<", "⟩": ">", "\u2329": "<", "\u232a": ">", "\u3008": "<", "\u3009": ">",
	"−": "-", "…": "..", "⊥": "null", "‖": "|", "∥": "|", "∣": "|",
}

// foreignOperators gives what to write for an operator of other languages.
var foreignOperators = map[rune]string{'&': "and", '!': "not", '%': "mod", '?': "if … then … else"}

func startsName(r rune) bool { return unicode.IsLetter(r) || r == '_' }

func continuesName(r rune) bool {
	return startsName(r) || unicode.IsDigit(r) || unicode.IsMark(r) || '₀' <= r && r <= '₉'
}

func firstRune(text string) rune {
	r, _ := utf8.DecodeRuneInString(text)
	return r
}

// scan returns the tokens of a text; the last is EOF, placed just after the one before.
func scan(text diag.Text, dialect Dialect, grammarSymbols []string) []Token {
	var tokens []Token
	source := text.String()
	column := 1
	indent := 0 // until the line has a token
	end := 0    // of the last token
	for offset := 0; offset < len(source); {
		rest := source[offset:]
		r, size := utf8.DecodeRuneInString(rest)
		switch {
		case r == '\n':
			column = 0 // the line break is counted below
			indent = 0
		case r == '#':
			comment, _, _ := strings.Cut(rest, "\n")
			size = len(comment)
		case !unicode.IsSpace(r):
			var token Token
			token, size = scanToken(rest, dialect, grammarSymbols)
			end = offset + size
			if indent == 0 {
				token.StartsLine = true
				indent = column
			}
			token.From, token.To = offset, end
			token.Pos = text.At(offset, end)
			token.Column = column
			token.Indent = indent
			tokens = append(tokens, token)
		}
		column += utf8.RuneCountInString(rest[:size])
		offset += size
	}
	return append(tokens, Token{Kind: EOF, From: end, To: end, Pos: text.At(end, end), StartsLine: true})
}

// scanToken reads the token that a text starts with, and returns its size in
// bytes. So do the other scan functions; none of them fills in the token's place.
func scanToken(text string, dialect Dialect, grammarSymbols []string) (Token, int) {
	if token, size := scanOccurrence(text, grammarSymbols); size > 0 {
		return token, size
	}
	switch r := firstRune(text); {
	case startsName(r):
		return scanName(text, dialect)
	case isDigitAt(text, 0):
		return scanNumber(text)
	case r == '\'' || r == '"':
		return scanString(text)
	}
	return scanSymbol(text, dialect)
}

// scanSymbol reads an operator or a bracket, or else one character as an invalid token.
func scanSymbol(text string, dialect Dialect) (Token, int) {
	r, size := utf8.DecodeRuneInString(text)
	if plain, isPrinted := plainSpelling[text[:size]]; isPrinted {
		if startsName(firstRune(plain)) {
			return Token{Kind: Word, Text: plain}, size
		}
		return Token{Kind: Symbol, Text: plain}, size
	}
	if dialect == Attributes && strings.HasPrefix(text, "||") { // in VDL it is part of the notation for predicates
		return Token{Kind: Invalid, Text: "|| has no meaning in an expression; write ++ to join strings, and or for booleans"}, len("||")
	}
	for _, symbol := range symbols {
		if strings.HasPrefix(text, symbol) {
			return Token{Kind: Symbol, Text: symbol}, len(symbol)
		}
	}
	message := fmt.Sprintf("%q has no meaning in an expression", r)
	if meant, isForeign := foreignOperators[r]; isForeign {
		message += "; write " + meant
	}
	return Token{Kind: Invalid, Text: message}, size
}

// maxOccurrence is the length in bytes past which a name must be an ordinary one, so that scanning stays linear.
const maxOccurrence = 100

// scanOccurrence reads a symbol of a grammar that is no ordinary name, if a dot
// and an attribute follow, as in stmt-list.v or <a list>.v. Otherwise the size is 0.
func scanOccurrence(text string, grammarSymbols []string) (Token, int) {
	if grammarSymbols == nil {
		return Token{}, 0
	}
	written, attribute, _ := strings.Cut(text[:min(len(text), maxOccurrence)], ".")
	name := written
	if strings.HasPrefix(name, "<") && strings.HasSuffix(name, ">") {
		name = name[1 : len(name)-1]
	}
	isOrdinary := !strings.ContainsFunc(written, func(r rune) bool { return !continuesName(r) })
	if isOrdinary || !startsName(firstRune(name)) || !startsName(firstRune(attribute)) || !slices.Contains(grammarSymbols, name) {
		return Token{}, 0
	}
	return Token{Kind: Word, Text: name}, len(written)
}

// scanName reads a name or a keyword. In VDL, "is-" may be followed by a
// constant, as in is-'+', is-'+'-list and is-<>; the token then has that value.
func scanName(text string, dialect Dialect) (Token, int) {
	token := Token{Kind: Word}
	end := 0
	if rest, isPredicate := strings.CutPrefix(text, "is-"); isPredicate && dialect == VDL {
		if size := emptyListSize(rest); size > 0 {
			return Token{Kind: Word, Text: "is-<>", Value: value.EmptyList}, len("is-") + size
		}
		if r := firstRune(rest); r == '\'' || r == '"' {
			quoted, size := scanString(rest)
			end = len("is-") + size
			if quoted.Kind == Invalid {
				return quoted, end
			}
			token.Value = quoted.Value
		}
	}
	end += nameSize(text[end:], dialect)
	if dialect == Attributes && !slices.Contains(keywords, text[:end]) {
		end += primesSize(text[end:])
	}
	token.Text = text[:end]
	if plain, isPrinted := plainSpelling[token.Text]; isPrinted {
		token.Text = plain
	}
	return token, end
}

// nameSize measures how much of a text can belong to a name.
func nameSize(text string, dialect Dialect) int {
	for offset, r := range text {
		joinsWords := dialect == VDL && r == '-' && unicode.IsLetter(firstRune(text[offset+1:]))
		if !continuesName(r) && !joinsWords {
			return offset
		}
	}
	return len(text)
}

// emptyListSize measures the <> that a text starts with, if it does.
func emptyListSize(text string) int {
	for _, spelling := range []string{"<>", "⟨⟩", "\u2329\u232a", "\u3008\u3009"} {
		if strings.HasPrefix(text, spelling) {
			return len(spelling)
		}
	}
	return 0
}

// primesSize measures the end of an occurrence such as T' or T'_1. Only a dot and
// an attribute after it tell it from the start of a string.
func primesSize(text string) int {
	rest := strings.TrimLeft(text, "'′")
	if len(rest) == len(text) {
		return 0
	}
	rest = strings.TrimLeft(rest, "_0123456789₀₁₂₃₄₅₆₇₈₉")
	if !strings.HasPrefix(rest, ".") || !startsName(firstRune(rest[1:])) {
		return 0
	}
	return len(text) - len(rest)
}
