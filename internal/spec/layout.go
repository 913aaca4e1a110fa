package spec

import (
	"strings"
	"unicode"
)

// mendLayout ends the last line, and makes plain the typeset spaces that YAML
// would take for text: in indentation, after a key, and at the end of a line.
func mendLayout(s string) string {
	if !strings.HasSuffix(s, "\n") {
		s += "\n"
	}
	if !strings.ContainsFunc(s, isTypesetSpace) {
		return s
	}
	var mended strings.Builder
	for line := range strings.Lines(s) {
		mendLine(&mended, line)
	}
	return mended.String()
}

func isTypesetSpace(r rune) bool { return typeset[r] == " " }

// mendLine is mendLayout for one line. With _ for a no-break space, it turns
// "__- a_b:_c_d_" into "  - a_b: c_d ".
func mendLine(mended *strings.Builder, line string) {
	contentEnd := len(strings.TrimRightFunc(line, unicode.IsSpace))
	inIndent := true    // only spaces and the dashes of lists have been seen
	inKey := true       // the next colon may end a key
	afterColon := false // only spaces have been seen since that colon
	for i, r := range line {
		if isTypesetSpace(r) && (inIndent || afterColon || i >= contentEnd) {
			r = ' '
		}
		mended.WriteRune(r)

		inIndent = inIndent && (r == ' ' || r == '-')
		switch {
		case r == ':' && inKey:
			afterColon = true
			inKey = strings.HasPrefix(line[i+1:], "'") // the literal ':' in a production ends no key
		case r == '"':
			afterColon = false
			inKey = false // a colon in a string ends no key either
		case r != ' ':
			afterColon = false
		}
	}
}
