package spec

import (
	"strings"

	"github.com/langspec/langspec/internal/diag"
)

// AsExpression is AsRules for a place where a list or a mapping means nothing.
// There, [a, b] and {k: v} are expressions as they were typed, although YAML has taken them apart.
func (n *Node) AsExpression(what string, d *diag.List) (diag.Text, bool) {
	if text, ok := n.Bracketed(); ok {
		return text, true
	}
	return n.AsRules(what, d)
}

// Bracketed returns the tidied text of a list or mapping that is written in brackets, with them.
func (n *Node) Bracketed() (diag.Text, bool) {
	if n == nil || n.flow == nil {
		return diag.Text{}, false
	}
	s, open := n.flow.String(), 0
	for i := 0; i < len(s); i++ {
		switch c := s[i]; {
		case c == '[' || c == '{':
			open++
		case c == ']' || c == '}':
			if open--; open == 0 {
				return Tidy(n.flow.Slice(0, i+1)), true
			}
		case open == 0: // a tag or an anchor
			return diag.Text{}, false
		case c == '#' && isBlank(rune(s[i-1])):
			i = nextLine(s, i) - 1
		case (c == '"' || c == '\'') && strings.IndexByte("[{(<,:=+' \t\n", s[i-1]) >= 0:
			for i++; i < len(s) && s[i] != c; i++ {
				if s[i] == '\\' {
					i++
				}
			}
		}
	}
	return diag.Text{}, false
}
