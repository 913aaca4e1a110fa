package lex

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// Skip is what may stand between tokens, any number of times. It is safe for concurrent use.
//
// Text between delimiters is tried first, so that Lua's --[[ … ]] is not taken for
// a comment that runs from -- to the end of the line. Of the patterns, the longest match wins.
type Skip struct {
	sources   []string
	patterns  automaton
	delimited []*cfg.Delimiters // the longest opening first
}

// NewSkip returns the skip of some patterns, which must have passed [CheckPattern], and some delimiters.
func NewSkip(patterns []string, delimited []*cfg.Delimiters) *Skip {
	k := &Skip{sources: patterns, delimited: slices.Clone(delimited)}
	for _, pattern := range patterns {
		k.patterns.addPattern(Stray, pattern)
	}
	slices.SortStableFunc(k.delimited, func(a, b *cfg.Delimiters) int { return cmp.Compare(len(b.From), len(a.From)) })
	return k
}

// starts returns an automaton for the texts after which skip has taken something: its patterns and its openings.
func (k *Skip) starts() *nfa {
	n := &nfa{}
	for _, pattern := range k.sources {
		n.addPattern(Stray, pattern)
	}
	for _, d := range k.delimited {
		n.addLiteral(Stray, d.From, d.FromAnyCase)
	}
	return n
}

// firstCharacters marks the ASCII characters with which a skipped piece may start, and perhaps more.
func (k *Skip) firstCharacters() (marks [utf8.RuneSelf]bool) {
	n := k.starts()
	s := newSimulator(n)
	for c := range marks {
		next, _ := s.step(n.initial(noRune), rune(c))
		marks[c] = n.asserts || len(next.threads) > 0
	}
	return marks
}

// likelyTexts returns a pattern for each item, from which its texts can be drawn. A nil Skip has none.
func (k *Skip) likelyTexts() []string {
	if k == nil {
		return nil
	}
	patterns := slices.Clone(k.sources)
	for _, d := range k.delimited {
		patterns = append(patterns, likelyTexts(d))
	}
	return patterns
}

// Skipper is a Skip at work on one text.
type Skipper struct {
	patterns *Matcher
	brackets []bracketMatcher
}

// Open returns a Skipper for a text. It charges the budget, so it must be used
// under [limit.Catch]. The caller should close it.
func (k *Skip) Open(text string, budget *limit.Budget) *Skipper {
	s := &Skipper{patterns: k.patterns.open(text, budget)}
	for _, d := range k.delimited {
		s.brackets = append(s.brackets, bracketMatcher{Delimiters: d, text: text, budget: budget})
	}
	return s
}

// Close hands the Skipper's cache on to a later text.
func (s *Skipper) Close() { s.patterns.Close() }

// End returns the end of one piece that is skipped from an offset, or that offset if there is none.
func (s *Skipper) End(at int) int {
	end, _ := s.match(at)
	return end
}

// Unclosed returns the comment that opens at an offset and is not closed, or nil.
// It must be asked about offsets in ascending order.
func (s *Skipper) Unclosed(at int) *Unclosed {
	end, unclosed := s.match(at)
	if unclosed != nil || end > at {
		return unclosed
	}
	return s.unclosedPattern(at, at)
}

// match is End, and also returns the text between delimiters that opens at the offset and is not closed.
func (s *Skipper) match(at int) (end int, unclosed *Unclosed) {
	b := s.opening(at)
	if b == nil {
		return s.patterns.End(at), nil
	}
	end, isClosed := b.end(at)
	if !isClosed {
		return at, b.unclosed(at, aComment)
	}
	return end, nil
}

// opening returns the delimiters that open at an offset, or nil.
func (s *Skipper) opening(at int) *bracketMatcher {
	for i := range s.brackets {
		if s.brackets[i].opensAt(at) {
			return &s.brackets[i]
		}
	}
	return nil
}
