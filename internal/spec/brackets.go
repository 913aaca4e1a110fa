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

// Bracketed returns the tidied text of a list or mapping that is written in
// brackets, with them. The YAML library does not say where it ends, so this
// counts brackets outside comments and strings.
func (n *Node) Bracketed() (diag.Text, bool) {
	if n == nil || n.flow == nil {
		return diag.Text{}, false
	}
	s := n.flow.String()
	depth := 0
	for i := 0; i < len(s); i++ {
		switch c := s[i]; {
		case c == '[' || c == '{':
			depth++
		case c == ']' || c == '}':
			depth--
			if depth == 0 {
				return Tidy(n.flow.Slice(0, i+1)), true
			}
		case depth == 0: // a tag or an anchor comes before the bracket
			return diag.Text{}, false
		case c == '#' && isBlank(rune(s[i-1])):
			i = nextLine(s, i) - 1
		case (c == '"' || c == '\'') && strings.IndexByte(beforeString, s[i-1]) >= 0:
			i = closingQuoteOfExpression(s, i)
		}
	}
	return diag.Text{}, false
}

// beforeString has the characters after which a quote starts a string. After any other it is a prime, as in x'.
const beforeString = "[{(<,:=+' \t\n"

// closingQuoteOfExpression returns the offset of the quote that closes the one at an offset, or one past the text.
func closingQuoteOfExpression(s string, opener int) int {
	at := opener + 1
	for at < len(s) && s[at] != s[opener] {
		if s[at] == '\\' {
			at++
		}
		at++
	}
	return at
}
