package spec

import (
	"fmt"
	"strings"

	"gopkg.in/yaml.v3"
)

// Inside brackets, the YAML library takes every ? for the mark of a key, and
// every : that starts a word for the mark of a value. So it reads [?x] as
// [{x: null}], and refuses [a?] and [:x]. In YAML 1.2 they are plain text.
//
// Such a character is hidden from the library behind one of private use, and put
// back in the scalars that it returns. The library counts columns in characters,
// so positions do not move. Where the library would have been right, as in
// quotes or outside brackets, hiding changes nothing.

// mask has the stand-ins for ? and :. The zero mask hides nothing.
type mask struct{ question, colon string }

// hideIndicators returns the text that the library should read.
func hideIndicators(text string) (string, mask) {
	var m mask
	var b strings.Builder
	copied := 0
	for at := range len(text) {
		if c := text[at]; c != '?' && c != ':' || !isPlainText(text, at) {
			continue
		}
		if m == (mask{}) {
			m = newMask(text)
		}
		b.WriteString(text[copied:at])
		if text[at] == '?' {
			b.WriteString(m.question)
		} else {
			b.WriteString(m.colon)
		}
		copied = at + 1
	}
	if copied == 0 {
		return text, m
	}
	return b.String() + text[copied:], m
}

// isPlainText reports whether the ? or : at an offset is surely no indicator, though the library may think so.
func isPlainText(text string, at int) bool {
	before, after := text[:at], text[at+1:]
	endsWord := after == "" || isBlank(rune(after[0]))
	previous := byte('\n') // the last character before it that is no space
	trimmed := strings.TrimRight(before, " \t")
	if trimmed != "" {
		previous = trimmed[len(trimmed)-1]
	}
	spaced := len(trimmed) < len(before)
	startsItem := strings.IndexByte("[{,", previous) >= 0
	if text[at] == ':' {
		startsValue := spaced && previous == ':'
		return (startsItem || startsValue) && !endsWord && strings.IndexByte(",]}", after[0]) < 0
	}
	// The mark of a key is a ? on its own, where a key can start.
	startsKey := startsItem || previous == '\n' || spaced && strings.IndexByte("-?:", previous) >= 0
	return !startsKey || !endsWord
}

// newMask picks two characters of private use that the text has neither as they
// are nor as an escape. Should a text have all 256 that are tried, nothing is
// hidden.
func newMask(text string) mask {
	const first, last = 0xF0000, 0xF00FF
	lower := strings.ToLower(text)
	var free []string
	for r := rune(first); r <= last && len(free) < 2; r++ {
		if !strings.ContainsRune(text, r) && !strings.Contains(lower, fmt.Sprintf(`\u%08x`, r)) {
			free = append(free, string(r))
		}
	}
	if len(free) < 2 {
		return mask{"?", ":"}
	}
	return mask{question: free[0], colon: free[1]}
}

// restore puts the hidden characters back into a node and all below it.
func (m mask) restore(y *yaml.Node) {
	if m == (mask{}) {
		return
	}
	y.Value = strings.ReplaceAll(strings.ReplaceAll(y.Value, m.question, "?"), m.colon, ":")
	for _, child := range y.Content {
		m.restore(child)
	}
}
