package expr

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/langspec/langspec/internal/value"
)

func isDigitAt(text string, i int) bool { return i < len(text) && '0' <= text[i] && text[i] <= '9' }

func isAnyAt(text string, i int, bytes string) bool {
	return i < len(text) && strings.IndexByte(bytes, text[i]) >= 0
}

// skipDigits returns the offset of the first byte from i on that is no digit.
func skipDigits(text string, i int) int {
	for isDigitAt(text, i) {
		i++
	}
	return i
}

// scanNumber reads a numeral. A point or an "e" belongs to it only if digits follow, so 1..3 is a range.
func scanNumber(text string) (Token, int) {
	end := skipDigits(text, 0)
	if isAnyAt(text, end, ".") && isDigitAt(text, end+1) {
		end = skipDigits(text, end+1)
	}
	if isAnyAt(text, end, "eE") {
		exponent := end + 1
		if isAnyAt(text, exponent, "+-") {
			exponent++
		}
		if isDigitAt(text, exponent) {
			end = skipDigits(text, exponent)
		}
	}
	number, tooLarge := value.ParseNumber(text[:end])
	if tooLarge != nil {
		return Token{Kind: Invalid, Text: tooLarge.Message, tooLarge: true}, end
	}
	return Token{Kind: Literal, Text: text[:end], Value: number}, end
}

// scanString reads a string, which ends with the quote that it starts with, on the same line.
func scanString(text string) (Token, int) {
	var content strings.Builder
	quote := text[0]
	end := 1
	for end < len(text) && text[end] != '\n' {
		switch text[end] {
		case quote:
			return Token{Kind: Literal, Text: text[:end+1], Value: value.Intern(content.String())}, end + 1
		case '\\':
			r, size := readEscape(text[end:])
			content.WriteRune(r)
			end += size
		default:
			content.WriteByte(text[end])
			end++
		}
	}
	return Token{Kind: Invalid, Text: fmt.Sprintf("this string has no closing %c on its line", quote)}, end
}

// escapes gives what the character after a backslash stands for.
var escapes = map[rune]rune{'\'': '\'', '"': '"', '\\': '\\', '/': '/', 'b': '\b', 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t'}

// readEscape reads one of JSON's escapes, or \'. Any other backslash stands for itself.
func readEscape(text string) (r rune, size int) {
	if meant, isEscape := escapes[firstRune(text[1:])]; isEscape {
		return meant, 2
	}
	unit, isUnit := readCodeUnit(text)
	if !isUnit {
		return '\\', 1
	}
	if low, isPair := readCodeUnit(text[codeUnitSize:]); isPair && utf16.IsSurrogate(unit) && utf16.IsSurrogate(low) {
		return utf16.DecodeRune(unit, low), 2 * codeUnitSize
	}
	return unit, codeUnitSize
}

const codeUnitSize = len(`\uXXXX`)

// readCodeUnit reads the \uXXXX that a text starts with, if it does.
func readCodeUnit(text string) (rune, bool) {
	if len(text) < codeUnitSize || !strings.HasPrefix(text, `\u`) {
		return 0, false
	}
	unit, err := strconv.ParseUint(text[len(`\u`):codeUnitSize], 16, 16)
	return rune(unit), err == nil
}
