package lexicon

import (
	"strings"
	"unicode"

	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

// Skipper passes over what may stand between the symbols of one program: the
// matches of the spec's skip or, without that key, white space.
type Skipper struct {
	text string
	skip *lex.Skipper // nil for white space
}

// OpenSkipper returns a Skipper for a text. It charges the budget, so it must be
// used under [limit.Catch]. The caller should close it.
func (x *Lexicon) OpenSkipper(text string, budget *limit.Budget) *Skipper {
	s := &Skipper{text: text}
	if x.skip != nil {
		s.skip = x.skip.Open(text, budget)
	}
	return s
}

// Close releases the matchers.
func (s *Skipper) Close() {
	if s.skip != nil {
		s.skip.Close()
	}
}

// once returns the end of one piece that can be skipped from an offset, or the offset itself.
func (s *Skipper) once(at int) int {
	if s.skip == nil {
		return len(s.text) - len(strings.TrimLeftFunc(s.text[at:], unicode.IsSpace))
	}
	return s.skip.End(at)
}

// Past returns the first offset, from one on, at which nothing more can be skipped.
func (s *Skipper) Past(at int) int { return s.pass(at, func(int, int) {}) }

// pass is Past, and also reports each piece that is only white space. A symbol
// such as a line break may start in one of those, but never in a comment.
func (s *Skipper) pass(at int, blank func(from, to int)) int {
	for end := s.once(at); end > at; end = s.once(at) {
		if strings.TrimSpace(s.text[at:end]) == "" {
			blank(at, end)
		}
		at = end
	}
	return at
}

// skipSteps is ample for skip to be tried on one representation.
const skipSteps = 1 << 20

// skippedStart returns the start of a text that is skipped. It is empty if the steps run out.
func (x *Lexicon) skippedStart(text string) (skipped string) {
	limit.Catch(func() {
		s := x.OpenSkipper(text, limit.Work{}.Budget(skipSteps))
		defer s.Close()
		skipped = text[:s.once(0)]
	})
	return skipped
}

// warnOfSkipped warns of each representation that starts like a comment, and so is never read.
func (x *Lexicon) warnOfSkipped(d *diag.List) {
	if x.skip == nil {
		return
	}
	for _, t := range x.Terminals {
		for _, text := range t.Spellings {
			if strings.TrimSpace(x.skippedStart(text)) != "" {
				d.Warnf(t.Entry.Key.Pos, diag.HiddenToken, "skip takes the start of %q before it can be read as a symbol", text)
			}
		}
	}
}
