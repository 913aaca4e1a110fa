package wgrammar

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg/lex"
)

// NeedsCR implements engine.Lexical. Each spelling of a symbol counts as a token, and so does each pattern.
func (w *definition) NeedsCR() bool {
	for _, symbol := range w.lang.Symbols {
		if slices.ContainsFunc(symbol.Spellings, func(s string) bool { return strings.Contains(s, "\r") }) {
			return true
		}
		if symbol.Pattern == "" {
			continue
		}
		if pattern, err := lex.Compile(symbol.Pattern); err == nil && pattern.NeedsCR() {
			return true
		}
	}
	return false
}
