package external

import (
	"fmt"
	"runtime"
	"strings"
	"unicode"
)

// splitWords splits a command line at white space. Quotes keep a word together,
// as in a shell, and nothing is expanded. Outside single quotes, a backslash
// makes a following quote or space an ordinary character. Any other backslash
// stands for itself, so that a Windows path needs no doubling.
func splitWords(line string) ([]string, error) {
	var words []string
	var word strings.Builder
	inWord := false
	quote := rune(0) // the one that is open
	characters := []rune(line)
	for i := 0; i < len(characters); i++ {
		c := characters[i]
		switch {
		case c == '\\' && i+1 < len(characters) && isEscapable(characters[i+1], quote):
			i++
			word.WriteRune(characters[i])
		case quote != 0 && c == quote:
			quote = 0
		case quote == 0 && (c == '\'' || c == '"'):
			quote = c
		case quote == 0 && unicode.IsSpace(c):
			if inWord {
				words = append(words, word.String())
				word.Reset()
			}
			inWord = false
			continue
		default:
			word.WriteRune(c)
		}
		inWord = true
	}
	if quote != 0 {
		return nil, fmt.Errorf("a %c is not closed", quote)
	}
	if inWord {
		words = append(words, word.String())
	}
	return words, nil
}

// isEscapable reports whether a backslash before a character is an escape, within the given quote or none.
func isEscapable(c, quote rune) bool {
	switch {
	case quote == '\'':
		return false
	case c == '\\':
		return runtime.GOOS != "windows" // where a network path starts with two
	case quote == '"':
		return c == '"'
	}
	return c == '"' || c == '\'' || c == ' '
}
