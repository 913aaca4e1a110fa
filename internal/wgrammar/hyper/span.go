package hyper

import (
	"strings"

	"github.com/langspec/langspec/internal/diag"
)

// A span is some consecutive tokens of one text.
type span struct {
	text     diag.Text
	tokens   []token
	fallback diag.Pos // its position if it has no tokens, or if they are made up
	madeUp   bool     // it is an alternative that a range stands for
}

func (s span) place(t token) diag.Pos { return s.text.At(t.from, t.to) }

func (s span) pos() diag.Pos {
	if len(s.tokens) == 0 || s.madeUp {
		return s.fallback
	}
	return s.text.At(s.tokens[0].from, s.tokens[len(s.tokens)-1].to)
}

// String returns the tokens on one line, with a space wherever anything stood between two.
func (s span) String() string {
	var b strings.Builder
	for i, t := range s.tokens {
		if i > 0 && s.tokens[i-1].to < t.from {
			b.WriteByte(' ')
		}
		b.WriteString(t.text)
	}
	return b.String()
}

// isOne reports whether the span is a single token of a kind.
func (s span) isOne(kind tokenKind) bool { return len(s.tokens) == 1 && s.tokens[0].kind == kind }

// slice returns some of the tokens. If they are none, they stand at the token before them.
func (s span) slice(from, to int) span {
	if from > 0 && !s.madeUp {
		s.fallback = s.place(s.tokens[from-1])
	}
	s.tokens = s.tokens[from:to]
	return s
}

// from returns the tokens from an index on.
func (s span) from(index int) span { return s.slice(index, len(s.tokens)) }

// split returns the parts between the occurrences of a punctuation mark.
func (s span) split(separator string) []span {
	var parts []span
	from := 0
	for i, t := range s.tokens {
		if t.is(separator) {
			parts = append(parts, s.slice(from, i))
			from = i + 1
		}
	}
	return append(parts, s.from(from))
}

// withoutLast drops the last token if it passes a test.
func (s span) withoutLast(test func(token) bool) span {
	last := len(s.tokens) - 1
	if last >= 0 && test(s.tokens[last]) {
		return s.slice(0, last)
	}
	return s
}

// withoutStar drops a leading star, and reports whether there was one.
func (s span) withoutStar() (_ span, starred bool) {
	if len(s.tokens) > 0 && s.tokens[0].is("*") {
		return s.from(1), true
	}
	return s, false
}
